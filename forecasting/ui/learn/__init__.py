"""The lessons of the Learn page, one to a file."""
