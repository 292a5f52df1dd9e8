"""Pailou archways, after Cai et al.: graph → layout chart → L-system string → turtle → Assembly."""
