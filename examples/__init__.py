"""Example files. `aswproof examples` copies them out."""
