"""Models that split a series into parts, and give each part to another model."""
