"""Open any source of rows as a table whose columns have our names."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from aswproof.inputs.options import Options
from aswproof.market.errors import InputError
from aswproof.validation.lookalikes import named_like

from .formats.files import read_bytes, read_sheet
from .formats.layout import only_data
from .formats.nested import with_inner_values
from .formats.values import from_value
from .headers import Vocabulary
from .naming import named
from .tables import Table


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def load(
    source: Any, label: str, vocabulary: Vocabulary, options: Options, unnamed: Sequence[str] = ()
) -> Table:
    """`label` names a source that is not a file. `unnamed` gives the columns of bare rows."""
    name = str(source) if is_path(source) else label
    vocabulary = vocabulary.renaming(options.column)
    try:
        if is_path(source):
            sheet = read_sheet(read_bytes(source), name, vocabulary.recognises, options, unnamed)
        else:
            sheet = from_value(source, unnamed, vocabulary.recognises)
        from_json = sheet.from_json
        sheet = with_inner_values(sheet, named_like)
        sheet = only_data(sheet, name, vocabulary.name_of, options.decimal)
        table = named(sheet, name, vocabulary, options)
        table.from_json = from_json
    except InputError as error:
        raise InputError(replace(p, source=p.source or name) for p in error.problems) from None
    if not table.size:
        raise table.error("has no rows; put one under the header")
    return table
