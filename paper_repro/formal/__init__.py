"""The link between the printed formulas and the Coq proofs in formal/."""
