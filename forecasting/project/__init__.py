"""One analysis as a value, and its saved form."""
