"""The reference route: dated cash flows, valued in interval arithmetic.

Every result is an exact fraction or an interval that is proved to hold the true value.
Nothing here imports the derivations or the fast route.
"""
