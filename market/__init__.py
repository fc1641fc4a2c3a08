"""What is traded: dates, day counts, calendars, bonds, curves and conventions."""
