"""The XML of a town (Liu et al. 2006): the form of Appendix B, and the border layout of section 5.1."""
