import click

from aswproof.market.errors import InputError, quoted

from . import shared

_FORMS = ("text", "latex", "json", "table")


@click.command("derive")
@click.argument("name", required=False)
@click.option("--latex", is_flag=True, help="The same as --format latex.")
@shared.output_flags(*_FORMS)
def command(name: str | None, latex: bool, form: str | None, output: str | None) -> None:
    """Show a derivation step by step, or with no NAME list them."""
    from aswproof.derivations import display
    from aswproof.derivations.catalogue import DERIVATIONS

    from ..output import as_json, write

    shared.guard_outputs([output])
    form = "latex" if latex else shared.form_of(form, output, _FORMS)
    if name is not None and name not in DERIVATIONS:
        raise InputError(
            f"{quoted(name)} is not a derivation; choose from {', '.join(DERIVATIONS)}"
        )
    chosen = [DERIVATIONS[name]] if name else list(DERIVATIONS.values())
    if form == "json":
        entries = [
            {
                "name": d.name,
                "title": d.title,
                "source": d.source,
                "steps": display.as_data(d.steps),
            }
            for d in chosen
        ]
        write(as_json({"format": 1, "derivations": entries}), output)
    elif name is None and form != "latex":
        lines = (
            f"{d.name:22}{d.title}\n{'':24}{display.text(d.steps[-1].expression)}\n" for d in chosen
        )
        write("".join(lines).encode(), output)
    else:
        show = display.as_latex if form == "latex" else display.as_text
        write("\n".join(show(d.title, d.source, d.steps) for d in chosen).encode(), output)
