"""The land round a village: its ground, streams, paths, fields and woods. All follow from the site and a seed."""
