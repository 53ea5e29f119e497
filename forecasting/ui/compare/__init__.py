"""The Compare page: choose models and origins, run the backtest, and read it."""
