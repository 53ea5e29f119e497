"""Adding a file to a project: later periods, revised values and more series."""
