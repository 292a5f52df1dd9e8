"""What the features' operators and panels are made of."""
