"""The Decompose page: choosing groups of components by eye."""
