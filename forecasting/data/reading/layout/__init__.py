"""Where the series lie on a sheet, and what they are called."""
