"""The product's version, recorded in every export."""

__version__ = "0.1.0"
