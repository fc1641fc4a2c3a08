"""Bonds, curves and a plain pricer that the tests and benchmarks share."""
