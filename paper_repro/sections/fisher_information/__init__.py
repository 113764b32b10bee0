"""Notebook 4: the Fisher information."""
