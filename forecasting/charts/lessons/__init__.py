"""The charts of the Learn page."""
