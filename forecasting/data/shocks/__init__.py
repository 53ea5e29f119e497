"""Spans in which a series was not itself: marking them, and finding them."""
