"""The charts of the Decompose page."""
