"""Files to tidy tables; gaps and shocks."""
