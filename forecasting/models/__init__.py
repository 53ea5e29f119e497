"""One file per forecasting method, and the hybrids and combinations that hold them."""
