"""What the analyst knows and the model cannot: adjustments to a forecast."""
