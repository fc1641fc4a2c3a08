"""The theorems, and users' own claims."""

from collections.abc import Sequence
from copy import deepcopy
from difflib import get_close_matches
from typing import Any

from aswproof.inputs.keywords import checks_keywords
from aswproof.market.errors import InputError, choose, quoted
from aswproof.output import proofs
from aswproof.output.proofs import Entry, Lists
from aswproof.output.showing import in_notebook

_LONGEST_WAIT = 86_400  # seconds


class Proof:
    """What the checker found. It is true only if `verdict` is "proved"."""

    def __init__(self, lists: Lists, whole_book: bool = False) -> None:
        self._lists, self._whole_book = lists, whole_book

    @property
    def verdict(self) -> str:
        """One of proved, refuted and undecided.

        The whole book is proved when each statement has its recorded verdict, which for some is
        that they are false.
        """
        expected = {
            "theorems": "proved",
            "refutations": "refuted" if self._whole_book else "proved",
        }
        others = {
            entry["verdict"]
            for key, entries in self._lists.items()
            for entry in entries
            if entry["verdict"] != expected[key]
        }
        if not others:
            return "proved"
        return "undecided" if others == {"undecided"} else "refuted"

    @property
    def counterexample(self) -> dict[str, str] | None:
        """Values at which the one statement asked about is false, exactly and as text."""
        if self._whole_book:
            return None
        return deepcopy(self._only["counterexample"]) or None

    def to_dict(self) -> dict[str, Any]:
        """What `--format json` gives: each statement with its hypotheses, steps and verdict."""
        return {"format": 1, **deepcopy(self._lists)}

    @property
    def _only(self) -> Entry:
        (entry,) = (entry for entries in self._lists.values() for entry in entries)
        return entry

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __repr__(self) -> str:
        return proofs.book_text(self._lists) if self._whole_book else proofs.text(self._only)

    def _repr_html_(self) -> str:
        return in_notebook(
            proofs.book_html(self._lists) if self._whole_book else proofs.html(self._only)
        )


@checks_keywords(instead=dict.fromkeys(("output", "format"), "call to_dict() on the result"))
def prove(
    name: str | None = None,
    *,
    claim: str | None = None,
    curves: str | None = None,
    assume: Sequence[str] | str = (),
    timeout: float | None = None,
) -> Proof:
    """Check the theorem `name`, a `claim` of your own, or with neither all the theorems.

    A claim is an equation or inequality, such as "mva_asw == par_asw * 100 / dirty_price". `curves`
    is "single" (the default) or "dual", `assume` lists further hypotheses, and after `timeout`
    seconds the claim is left undecided. The result has `verdict`, `counterexample` and `to_dict()`.
    """
    assumptions = [assume] if isinstance(assume, str) else list(assume or ())
    if claim is None:
        if curves or assumptions or timeout is not None:
            raise InputError("--curves, --assume and --timeout apply to a claim; add --claim")
        return Proof(_check_book(name), whole_book=name is None)
    if name is not None:
        raise InputError("give a theorem's NAME or --claim, not both; put a claim in quotes")
    return Proof({"theorems": [_decide(claim, curves or "single", assumptions, timeout)]})


def _check_book(name: str | None) -> Lists:
    from aswproof.proofs.book import entry
    from aswproof.proofs.theorems import REFUTATIONS, THEOREMS

    names = [*THEOREMS, *REFUTATIONS]
    if name is not None and name not in names:
        close = get_close_matches(str(name), names)
        hint = f"did you mean {' or '.join(close)}? " if close else ""
        raise InputError(
            f"{quoted(name)} is not a theorem; {hint}`aswproof prove` lists them, and --claim"
            " takes a statement of your own (claim= in Python)"
        )
    return {
        key: [entry(theorem) for theorem in book.values() if name in (None, theorem.name)]
        for key, book in (("theorems", THEOREMS), ("refutations", REFUTATIONS))
    }


def _decide(claim: str, curves: str, assumptions: list[str], timeout: float | None) -> Entry:
    from aswproof.proofs.claims.timed import TIME_LIMIT, decide_within

    for statement in (claim, *assumptions):
        if not isinstance(statement, str):
            raise InputError(f"{quoted(statement)} is not text; put the statement in quotes")
    seconds = TIME_LIMIT if timeout is None else timeout
    if not (isinstance(seconds, int | float) and 0 < seconds <= _LONGEST_WAIT):
        shown = f"{seconds:g}" if isinstance(seconds, int | float) else quoted(seconds)
        raise InputError(f"--timeout is {shown}; give over 0 and up to {_LONGEST_WAIT} seconds")
    return decide_within(
        seconds, claim, choose("--curves", curves, ("single", "dual")), assumptions
    )
