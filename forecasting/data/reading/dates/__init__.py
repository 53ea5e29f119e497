"""This package reads cells as dates, and puts the dates in the periods of one calendar."""
