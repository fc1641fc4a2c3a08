"""The proof checker and the theorems."""
