"""The linear algebra at given parameters. `engine.condition_on` chooses the method.

A series goes to the Kalman filter (`line`), a grid to one eigendecomposition per axis
(`kronecker`), and a two-dimensional grid with many holes to a sparse factorisation (`sparse`).
Predictions from exact data on a complete grid need only `interpolant`. `process` is one axis at
any smoothness, and `kalman` and `smoother` are its fast path for 3/2.
"""
