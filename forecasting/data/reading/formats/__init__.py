"""Turning the bytes of a file into sheets of raw cells."""
