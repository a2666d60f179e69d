"""The criteria DAG, solving it, the result and its analyses. No files."""
