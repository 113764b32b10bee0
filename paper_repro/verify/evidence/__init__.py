"""The kinds of check that the sections share."""
