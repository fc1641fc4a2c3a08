"""Short columns are read in plain Python, since polars takes longer to start than they do."""

import polars as pl

_FEW_ROWS = 32


def is_short(column: pl.Series) -> bool:
    return len(column) <= _FEW_ROWS


def may_hold(column: pl.Series, text: str) -> bool:
    """False only if no cell holds the text. It spares a short column a closer search."""
    if column.dtype != pl.String:
        return False
    return not is_short(column) or any(text in cell for cell in column.to_list() if cell)


def may_be_padded(column: pl.Series) -> bool:
    """False only if no cell starts or ends with white space."""
    if column.dtype != pl.String:
        return False
    return not is_short(column) or any(cell != cell.strip() for cell in column.to_list() if cell)
