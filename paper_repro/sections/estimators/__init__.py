"""Notebook 5: the two estimators."""
