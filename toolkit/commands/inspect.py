import os
from typing import Any

import click

from aswproof.market.errors import InputError, warn

from . import destinations, shared
from .helping import Command

_FORMS = ("table", "json", "toml")


@click.command(
    "inspect",
    cls=Command,
    examples=["inspect desk.csv --set market=us-treasury", "inspect --columns"],
    common="--curve --column --output --columns",
)
@click.argument("file", type=shared.FILE, required=False)
@click.option("--columns", is_flag=True, help="List the columns that a file can have.")
@shared.output_flags(*_FORMS)
@shared.market_flags
def command(
    file: str | None,
    columns: bool,
    curve: str | None,
    projection: str | None,
    form: str | None,
    output: str | None,
    **options: Any,
) -> None:
    """Show how a file of bonds, marks or a curve would be read, and what is missing.

    With -o aswproof.toml, it also writes a config file to start from.
    """
    from aswproof.inspecting.findings import inspect
    from aswproof.inspecting.starter import starter_config
    from aswproof.inspecting.summary import as_text
    from aswproof.output.writing import as_json, write
    from aswproof.reading.bonds.page import column_document, column_help

    if columns == (file is not None):
        raise InputError("give either a FILE to inspect, or --columns")
    destinations.guard_outputs([output], shared.input_paths(file, curve, projection, options))
    form = destinations.form_of(form, output, _FORMS)
    if file is None:
        if form == "toml":
            warn("--columns has no TOML form, so it is written as text; give --format json")
        write(as_json(column_document()) if form == "json" else column_help().encode(), output)
        return
    findings = inspect(file, curve, projection, options)
    text = as_text(findings).encode(errors="replace")
    match form:
        case "json":
            write(as_json(findings.document()), output)
        case "toml":
            given = {"curve": curve, "projection": projection, **options}
            config = starter_config(findings, given, os.path.dirname(output or ""))
            write(config.encode(errors="replace"), output)
            if output not in (None, "-"):
                write(text, None)
        case _:
            write(text, output)
