"""Find the smallest set of causes under which we reproduce another pricer."""
