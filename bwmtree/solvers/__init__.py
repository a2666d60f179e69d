"""One group of criteria: judgments, models, consistency, panels. No graph, no files."""
