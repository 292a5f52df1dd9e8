"""From the lines that a hand draws to outlines. Points are rows of x and y in metres."""
