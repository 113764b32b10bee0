"""Read the LaTeX of a statement back, and hold it against what the claim's check compares."""
