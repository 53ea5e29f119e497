"""The range around a forecast."""
