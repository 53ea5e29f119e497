"""The bytes of a file to sheets of raw cells."""
