"""Many series at once: which are totals of which, and forecasts that add up."""
