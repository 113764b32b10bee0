"""Notebook 2: the inverse."""
