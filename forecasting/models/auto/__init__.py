"""The recommended combination."""
