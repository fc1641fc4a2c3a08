import sys
from typing import Any

import click

from aswproof.market.errors import InputError, quoted

from . import UNDECIDED, shared


@click.command("prove")
@click.argument("name", required=False)
@shared.output_flags()
def command(name: str | None, form: str | None, output: str | None) -> None:
    """Check the theorems for any number of periods."""
    from aswproof.proofs.book import entry
    from aswproof.proofs.theorems import THEOREMS

    shared.guard_outputs([output])
    if name is not None and name not in THEOREMS:
        raise InputError(f"{quoted(name)} is not a theorem; choose from {', '.join(THEOREMS)}")
    entries = [entry(theorem) for theorem in ([THEOREMS[name]] if name else THEOREMS.values())]
    _write(entries, shared.form_of(form, output), output, detailed=name is not None)
    verdicts = {found["verdict"] for found in entries}
    sys.exit(1 if "refuted" in verdicts else UNDECIDED if "undecided" in verdicts else 0)


def _write(entries: list[dict[str, Any]], form: str, output: str | None, detailed: bool) -> None:
    import polars as pl

    from ..output import as_csv, as_json, as_table, write

    if form == "json":
        write(as_json({"format": 1, "theorems": entries}), output)
    elif form == "csv":
        rows = [
            {
                k: "; ".join(_lines(e[k]))
                for k in ("name", "statement", "hypotheses", "verdict", "counterexample")
            }
            for e in entries
        ]
        write(as_csv(pl.DataFrame(rows)), output)
    elif detailed:
        (found,) = entries
        lines = [f"{found['verdict'].upper()}: {found['statement']}", found["summary"]]
        for title in ("source", "hypotheses", "steps", "counterexample"):
            lines += [
                f"\n{title.capitalize()}",
                *(f"  {line}" for line in _lines(found[title])),
            ] * bool(found[title])
        write("\n".join([*lines, ""]).encode(), output)
    else:
        write(
            as_table(
                pl.DataFrame([{k: e[k] for k in ("verdict", "name", "summary")} for e in entries])
            ),
            output,
        )


def _lines(value: Any) -> list[str]:
    if isinstance(value, dict):
        return [f"{name} = {number}" for name, number in value.items()]
    return list(value) if isinstance(value, list) else [value or ""]
