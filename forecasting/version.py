"""The product's version, recorded in every export."""

__version__ = "0.2.0"
