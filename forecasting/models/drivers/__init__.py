"""Forecasts from other columns of the table."""
