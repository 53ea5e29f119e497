"""The study of one model on one series: its data, each method's working, and its scores."""
