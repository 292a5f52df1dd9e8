"""Procedural materials. They use no images, so a saved file renders anywhere."""
