from typing import Any

import click

from . import UNDECIDED, destinations, shared
from .helping import Command

_UNITS = {"pillars": "bp of each pillar's continuous zero rate", "quotes": "bp of each par rate"}


@click.command(
    "sensitivity",
    cls=Command,
    examples=[
        f"sensitivity {shared.A_BOND} --of par_asw_bp --wrt coupon",
        "sensitivity treasury.csv --curve treasury-curve.csv --of par_asw_bp --wrt pillars",
    ],
    common="--of --wrt --hold --curve --flat-rate --output --format",
)
@click.argument("bonds", type=shared.FILE, required=False)
@click.option(
    "--of",
    required=True,
    metavar="MEASURE",
    help="A price, yield_pct, or a main spread such as par_asw_bp.",
)
@click.option(
    "--wrt",
    required=True,
    metavar="INPUT",
    help="clean_price, coupon, repo_rate, curve_shift_bp, pillars or quotes.",
)
@click.option(
    "--hold",
    default="price",
    metavar="WHAT",
    help="What stays fixed: price (the default), yield or z-spread.",
)
@shared.output_flags()
@shared.bond_flags
@shared.market_flags
def command(
    bonds: str | None,
    curve: str | None,
    projection: str | None,
    of: str,
    wrt: str,
    hold: str,
    form: str | None,
    output: str | None,
    **options: Any,
) -> None:
    """Give a measure's exact first and second derivatives for each bond.

    Give a file of BONDS, or one bond's flags as for price.
    """
    from aswproof.api.sensitivity import HELD, run
    from aswproof.inputs.bond_flags import input_named, take_bonds
    from aswproof.inputs.options import Options
    from aswproof.output.writing import render, write

    source, wrt = take_bonds(bonds, options), input_named(wrt)
    destinations.guard_outputs([output], shared.input_paths(bonds, curve, projection, options))
    job, frame = run(source, curve, projection, of, wrt, hold, Options.of(options))
    unit = _UNITS.get(wrt, f"unit of {wrt}")
    held = "everything else" if wrt == "clean_price" else HELD[hold]
    click.echo(f"{of} per {unit}, with {held} held", err=True)
    form = destinations.form_of(form, output)
    write(render(frame, form, beside=shared.assumed(job, form)), output)
    shared.finish(job.problems, UNDECIDED if len(job.set_aside) else 0)
