"""Notebook 3: asymptotic approximations."""
