"""Cells to dates, and dates to the periods of one calendar."""
