"""A folder for each notebook: its claims, its written proofs and its figures."""
