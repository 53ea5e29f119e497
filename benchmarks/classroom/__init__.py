"""A class of visitors on one server: ``python -m benchmarks.classroom --help``."""
