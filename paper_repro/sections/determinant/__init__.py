"""Notebook 1: the model and its determinant."""
