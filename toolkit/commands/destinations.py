"""Where a command's output may go, and in which format."""

import os
import sys
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

import click

from aswproof.market.errors import InputError, Problem, warn

TABLE_FORMS = ("table", "csv", "json", "xlsx")
_FORM_OF_ENDING = {"tex": "latex", "htm": "html"}
# Endings that promise a format. Any other, such as .txt, .log or a date, promises nothing.
_FORMATS = {
    "data": "csv tsv tab psv json jsonl ndjson xml yaml yml toml parquet pq arrow feather ipc avro"
    " orc h5 hdf5 nc pkl pickle npy npz mat rds rdata dta sav sas7bdat db sqlite duckdb sql",
    "workbooks": "xlsx xlsm xlsb xls xltx ods fods numbers",
    "documents": "html xhtml mhtml pdf ps latex doc docx odt rtf ppt pptx odp epub ipynb",
    "pictures": "png svg svgz jpg jpeg gif bmp tif tiff webp eps emf",
    "archives": "zip gz tgz bz2 xz zst lz4 7z rar tar",
}
_PROMISING = {ending for endings in _FORMATS.values() for ending in endings.split()}
_FLAG_THAT_WRITES = {"html": "html", "xml": "junit"}


def _ending(output: str | None) -> str:
    ending = Path(output or "").suffix.lower().lstrip(".")
    return _FORM_OF_ENDING.get(ending, ending)


def form_of(form: str | None, output: str | None, forms: Sequence[str] = TABLE_FORMS) -> str:
    return form or (_ending(output) if _ending(output) in forms else forms[0])


def guard_outputs(outputs: Iterable[str | None], inputs: Iterable[Any] = ()) -> None:
    """Refuse, before any work, an output that has no folder or would replace a file in use.

    The running command's -o is also refused if its name promises a format that it would not get.
    """
    taken = {_identity(path) for path in inputs if isinstance(path, str)}
    for output in outputs:
        if output is None or output == "-":
            continue
        path = os.path.realpath(output)
        if os.path.isdir(path) or not os.path.isdir(os.path.dirname(path)):
            raise InputError(
                Problem("is not a file in an existing folder; choose another path", output)
            )
        is_device = os.path.exists(path) and Path(path).is_char_device()
        if _identity(path) in taken and not is_device:
            raise InputError(
                Problem("is also an input or another output; choose another name", output)
            )
        taken.add(_identity(path))
    if context := click.get_current_context(silent=True):
        _guard_format(context)


def is_same_file(one: str, other: str) -> bool:
    return _identity(one) == _identity(other)


def _identity(path: str) -> tuple[int, int] | str:
    """The same for every name of a file: through links, or in another case where that is alike."""
    try:
        status = os.stat(path)
    except OSError:
        return os.path.normcase(os.path.realpath(path))
    return status.st_dev, status.st_ino


def _guard_format(context: click.Context) -> None:
    kinds = {str(flag.name): flag.type for flag in context.command.params}
    choice, output = kinds.get("form"), context.params.get("output")
    if not isinstance(choice, click.Choice):
        return
    if not context.params["form"]:
        guard_ending(output, list(choice.choices), kinds)
    elif context.params["form"] == "xlsx" and output in (None, "-") and sys.stdout.isatty():
        raise InputError("a workbook cannot be shown on a terminal; give -o a name ending in .xlsx")


def guard_ending(
    output: str | None, forms: Sequence[str], others: Collection[str] = (), flag: str = "-o"
) -> None:
    """Refuse a name that promises a format beyond `forms`. `others` are the command's flags."""
    ending = _ending(output)
    if ending in forms or ending not in _PROMISING:
        return
    other = _FLAG_THAT_WRITES.get(ending)
    if other in others:
        remedy = f"give this name to --{other} instead"
    else:
        endings = [f".{form}" for form in forms if form in _PROMISING]
        remedy = f"end the name in {' or '.join([*endings, '.txt'])}"
        if flag == "-o":
            remedy += f", or keep it and add --format {forms[0]}"
    raise InputError(Problem(f"{flag} cannot write {ending} here; {remedy}", str(output)))


def warn_of_ending(path: Any, form: str) -> None:
    """For a file that has only one format, which it gets whatever its name promises."""
    ending = _ending(path)
    if ending != form and ending in _PROMISING:
        message = f"will hold {form.upper()}, and not {ending}; end the name in .{form}"
        warn(Problem(message, str(path)))
