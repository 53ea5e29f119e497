"""This package reads cells as numbers."""
