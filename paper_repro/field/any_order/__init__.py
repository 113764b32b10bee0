"""A regular grid at any smoothness. The modules beside this folder are its fast path for 3/2."""
