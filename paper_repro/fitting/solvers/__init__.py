"""The linear algebra at given parameters. `engine.condition_on` chooses the method.

A series goes to the Kalman filter (`line`), a grid to one eigendecomposition per axis
(`kronecker`), and a two-dimensional grid with many holes to a sparse factorisation (`sparse`).
"""
