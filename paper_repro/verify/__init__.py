"""The framework that turns a claim and its check into a verdict. `sections/` holds the claims."""
