"""Drive a live pricer with generated cases."""
