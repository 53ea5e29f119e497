"""Metrics, backtests, intervals, tuning and tests on a series."""
