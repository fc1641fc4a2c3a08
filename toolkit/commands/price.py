from typing import Any

import click
from click.core import ParameterSource

from . import UNDECIDED, destinations, progress, shared
from .helping import Command


@click.command(
    "price",
    cls=Command,
    examples=[
        f"price {shared.A_BOND}",
        "price treasury.csv --curve treasury-curve.csv -o prices.csv",
    ],
    common="--curve --flat-rate --measures --digits --output --format",
)
@click.argument("bonds", type=shared.FILE, required=False)
@click.option(
    "--measures",
    metavar="A,B",
    help="Such as yield_pct,par_asw_bp. By default prices, yield and the main spreads.",
)
@click.option("--digits", type=int, metavar="N", help="Give N certified significant digits.")
@click.option("--model", type=shared.FILE, help="Give what the pricer in this model would give.")
@shared.output_flags()
@shared.bond_flags
@shared.market_flags
@shared.worker_flags
def command(
    bonds: str | None,
    curve: str | None,
    projection: str | None,
    measures: str | None,
    digits: int | None,
    model: str | None,
    form: str | None,
    output: str | None,
    jobs: int | None,
    scheduler: str | None,
    **options: Any,
) -> None:
    """Work out prices, yields and spreads for each bond.

    Give a file of BONDS, or one bond's --settlement, --maturity, --coupon and --price. Spreads need
    --curve or --flat-rate.
    """
    from aswproof.api import price as pricing
    from aswproof.inputs.accounting import assumptions
    from aswproof.inputs.bond_flags import take_bonds
    from aswproof.inputs.options import Options
    from aswproof.output import frames
    from aswproof.output.showing import DECIMALS
    from aswproof.output.writing import render, write
    from aswproof.validation.coverage import Reading
    from aswproof.validation.summary import reading_text

    source = take_bonds(bonds, options)
    destinations.guard_outputs(
        [output], [*shared.input_paths(bonds, curve, projection, options), model]
    )
    form = destinations.form_of(form, output)
    if click.get_current_context().get_parameter_source("model") is not ParameterSource.COMMANDLINE:
        pricing.warn_of_stored_model(model)
    with progress.workers(jobs, scheduler) as workers:
        prices = pricing.run(
            source, curve, projection, measures, digits, Options.of(options), workers, model
        )
    if form == "table" and prices.job.is_one_bond:
        write(f"{prices.result()!r}\n".encode(), output)
    else:
        frame = frames.price_frame(prices, with_inputs=form != "table", exact_text=form == "csv")
        write(render(frame, form, DECIMALS, shared.assumed(prices.job, form)), output)
        if form == "table" and (assumed := assumptions(prices.job)):  # a person is reading
            click.echo(reading_text(Reading(assumed=assumed)), err=True)
    whole = prices.certain and not len(prices.job.set_aside)
    shared.finish(prices.job.problems, 0 if whole else UNDECIDED)
