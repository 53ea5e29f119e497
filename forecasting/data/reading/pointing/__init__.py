"""This package reads the cells that the user has marked as dates, names and values."""
