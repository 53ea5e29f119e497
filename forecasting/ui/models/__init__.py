"""The Models page: ways to build a model, preview it and keep it as a candidate."""
