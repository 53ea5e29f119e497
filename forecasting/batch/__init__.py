"""The same models on every series of a table: here, on all cores, or on a cluster."""
