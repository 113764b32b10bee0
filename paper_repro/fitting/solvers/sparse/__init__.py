"""Two dimensions with any holes and any noise per cell, by sparse factorisation.

docs/holes.md has the method, and the modules follow it in this order: bands, dissection, factor
with cholesky and orthogonal, least_squares, engine and kriging.
"""
