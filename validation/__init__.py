"""Compare another pricer with ours, and say why it differs."""
