"""Our own formats: site files, town XML, archway graphs, styles and learned models."""
