"""The Many series page."""
