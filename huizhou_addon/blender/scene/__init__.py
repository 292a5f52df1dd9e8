"""Our things as objects of a scene: make them, read them back, and keep them true to their records."""
