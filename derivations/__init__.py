"""Trades as symbolic cash flows, the formulas that follow from them, and the kernel generator."""
