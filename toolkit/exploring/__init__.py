"""Sweeps of one or two inputs, and the named studies."""
