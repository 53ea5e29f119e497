"""Documents in Word."""
