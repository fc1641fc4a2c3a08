"""The fast route: a whole book at once, in numpy.

Two-dimensional arrays hold one period in each row and one bond in each column. Shorter bonds
are padded with periods of no length. Sums run down the columns, in order, so padding adds
exact zeros and a bond's result does not depend on its neighbours.
"""
