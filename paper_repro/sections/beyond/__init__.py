"""Notebook 6: beyond the paper."""
