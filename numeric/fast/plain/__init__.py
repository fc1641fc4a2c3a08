"""Plain bonds one at a time, where arrays are slow: for a single bond, and compiled for many.

The loop does what the arrays do, operation for operation, so it gives the same bits and the choice
between them never shows in a result. Any row that it does not take is left to the arrays.
"""
