"""Real ground: each reader gives heights as its file has them, and one placer makes them a site's survey."""
