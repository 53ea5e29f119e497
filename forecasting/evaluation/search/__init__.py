"""The search for a window and groups."""
