"""Read a live pricer's cash flows."""

from collections.abc import Sequence
from typing import Any

from aswproof.inputs.config import configured
from aswproof.inputs.jobs import Inputs, id_list
from aswproof.inputs.keywords import checks_keywords
from aswproof.inputs.options import OPTION_NAMES, Options
from aswproof.market.bond import Bond
from aswproof.market.errors import InputError, quoted
from aswproof.market.phrases import listed
from aswproof.numeric.work import ALONE, Workers
from aswproof.pricers.targets import TIMEOUT, Command, Target, open_target
from aswproof.validation.live.adapting import Adapted
from aswproof.validation.live.cases import Case
from aswproof.validation.live.keys import Keys
from aswproof.validation.probing.cases import case_of
from aswproof.validation.probing.flows import PAR, PROBED
from aswproof.validation.probing.outcome import Probe
from aswproof.validation.probing.probes import Prober, unprobed


@checks_keywords([*OPTION_NAMES, "projection"])
def probe(
    pricer: Target | None = None,
    bonds: Any = None,
    curve: Any = None,
    *,
    command: Command | None = None,
    cells: Any = None,
    measure: str | None = None,
    ids: str | Sequence[str] = (),
    key: str | None = None,
    timeout: float = TIMEOUT,
    _workers: Workers = ALONE,
    **options: Any,
) -> Probe:
    """Recover the dates, cash and accruals that a pricer uses, and compare them with ours.

    `pricer`, `command`, `cells` and `timeout` are as for `check`; `bonds`, `curve` and `options`
    are as for `price`.

    `measure` is the spread to read, by default the first that the pricer gives of par/par,
    MVA and the Z-spread, and `key` is its name in the replies if that is not ours. `ids` picks
    bonds. The result is true if all flows are ours; its `bonds` and `to_dict()` hold them.
    """
    projection = options.pop("projection", None)
    read, given = configured(options, curve=curve, projection=projection)
    if bonds is None or (given["curve"] is None and read.flat_rate is None):
        raise InputError("probing needs bonds and a curve; give --bonds and --curve")
    if given["projection"] is not None:
        raise InputError("a live pricer is given one curve; leave out --projection")
    if measure not in (None, *PROBED):
        raise InputError(f"{quoted(measure)} cannot be probed; choose from {', '.join(PROBED)}")
    job = Inputs(bonds, given["curve"], None, read).job([measure or PAR]).only(id_list(ids))
    job.require_rows()
    job.warn_of_rows_left_out()
    job.warn_of_problems()
    keys, entries = Keys({key: measure or PAR} if key else {}), []
    config = options.get("config")
    with open_target(pricer, command=command, cells=cells, timeout=timeout, config=config) as live:
        prober = Prober(
            lambda case: keys.read(live.ask(case)),
            _workers.progress,
            [measure] if measure else PROBED,
        )
        for row, name in enumerate(job.ids):
            bond = job.book.bond(row)
            if reason := _obstacle(bond):
                entries.append(unprobed(name, reason))
                continue
            case = case_of(name, bond)
            sent, beyond = _as_sent(case, live.pricer, {*read.set, *read.default})
            if beyond:
                entries.append(unprobed(name, f"the pricer does not take {listed(beyond)}"))
                continue
            label = f"probing bond {row + 1} of {len(job.book)}"
            entries.append(prober.probe(sent, _as_read(case), label))
    entries += [unprobed(name, "we do not price it") for name in job.ids_at(job.set_aside)]
    return Probe(live.name, entries, is_whole=not job.problems)


def _obstacle(bond: Bond) -> str | None:
    if bond.base_index is not None:
        return "a case cannot hold the price index of an index-linked bond"
    if bond.calendar.own_holidays or bond.float_calendar.own_holidays:
        return "a case cannot hold a file of holidays"
    return None


def _as_sent(case: Case, pricer: Adapted, told: set[str]) -> tuple[Case, list[str]]:
    """With what it holds that the pricer does not support.

    As in `check`, a column that we were `told` to set says what the pricer does by itself, and so
    is kept from one that does not take it.
    """
    if pricer.brought:  # a workbook declines for itself
        return case, []
    declaration = pricer.declared(case)
    ours_alone = told.intersection(declaration.unread(case))
    sent = {name: cell for name, cell in case.items() if name not in ours_alone}
    return sent, declaration.beyond(sent)


def _as_read(case: Case) -> Bond:
    """So that our flows are those of the very case that the pricer is given."""
    return Inputs([case], None, None, Options()).job([PAR]).book.bond(0)
