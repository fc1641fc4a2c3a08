"""The two numeric routes. They share the market's descriptions and no formula."""
