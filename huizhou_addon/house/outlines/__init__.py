"""A house on any outline: ranges by the usual templates, and lean-tos and yards for what they leave."""
