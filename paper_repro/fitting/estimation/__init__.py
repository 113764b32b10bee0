"""Choose the parameters, by likelihood or by cross-validation. `estimate.estimate` is the entry."""
