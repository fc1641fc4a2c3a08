import click

from . import destinations, progress, shared
from .helping import Command

_FORMS = ("json", "csv")


@click.command(
    "vectors",
    cls=Command,
    examples=["vectors --count 26 -o vectors.json"],
    common="--count --digits --output --format",
)
@click.option(
    "--seed", type=int, default=0, show_default=True, help="Another seed gives other cases."
)
@click.option("--count", type=int, default=130, show_default=True, help="How many cases.")
@click.option(
    "--digits", type=int, default=20, show_default=True, help="Certified significant digits."
)
@shared.scope_flags
@shared.output_flags(*_FORMS)
@shared.worker_flags
def command(
    seed: int,
    count: int,
    digits: int,
    only: dict[str, str],
    skip: tuple[str, ...],
    form: str | None,
    output: str | None,
    jobs: int | None,
    scheduler: str | None,
) -> None:
    """Write reference cases for other projects' test suites."""
    from aswproof.api.check import Scope
    from aswproof.output.writing import write
    from aswproof.stored.vectors import vectors

    destinations.guard_outputs([output])
    form = destinations.form_of(form, output, _FORMS)
    with progress.workers(jobs, scheduler) as workers:
        data = vectors(seed, count, digits, Scope.of(only, skip), form, workers)
    write(data, output)
