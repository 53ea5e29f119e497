"""One set of results for the Forecast page and every export, and the words for them."""
