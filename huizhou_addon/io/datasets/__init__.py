"""Tables and city models to learn from."""
