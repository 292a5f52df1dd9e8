"""The Bayesian network that says which features go together."""
