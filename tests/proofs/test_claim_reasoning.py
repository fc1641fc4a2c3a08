"""The steps of a decision, each on the smallest question that shows it."""

import json
import subprocess
import time
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import pytest
import sympy as sp
import z3

from aswproof.derivations.symbols import a, i, n
from aswproof.market.errors import InputError
from aswproof.proofs.claims.deciding import decide
from aswproof.proofs.claims.drawing import ORDINARY, drawn
from aswproof.proofs.claims.hypotheses import ONE_CURVE
from aswproof.proofs.claims.induction import Lemma, holds
from aswproof.proofs.claims.names import Topic
from aswproof.proofs.claims.questions import Question
from aswproof.proofs.claims.solving import model_of
from aswproof.proofs.claims.steering import steered
from aswproof.proofs.claims.timed import decide_within

SUM = sp.Sum(a[i], (i, 1, n))
COUNTING = Lemma(Topic.SPOT, "terms", "", n, {"annuity": SUM, "coupon": n}, i, (a[i] >= 1,))


def soon():
    return time.monotonic() + 60


@pytest.mark.parametrize(
    ("says", "change", "proved"),
    [
        ("annuity >= coupon", {}, True),
        ("annuity >= coupon", {"may_be_empty": True}, True),
        ("annuity >= 1", {}, True),
        ("annuity >= 1", {"may_be_empty": True}, False),
        ("annuity >= 2", {}, False),
        ("coupon <= 2", {}, False),
        ("annuity >= coupon", {"each": (a[i] >= 0,)}, False),
        ("2 * annuity == coupon * (coupon + 1)", {"each": (sp.Eq(a[i], i),)}, True),
        ("annuity > 0", {"each": (sp.Implies(i > 0, a[i] > 0),)}, False),
        ("annuity >= 1", {"totals": {"annuity": sp.Sum(a[i], (i, 2, n))}}, False),
        ("annuity >= 1", {"totals": {"annuity": sp.Sum(a[i], (i, 1, n - 1))}}, False),
    ],
    ids=str,
)
def test_induction_needs_both_its_base_and_its_step(says, change, proved):
    assert holds(replace(COUNTING, says=says, **change), soon()) is proved


def test_z3_gives_values_or_none_or_runs_out_of_time():
    x = z3.Real("x")
    assert model_of([2 * x == 3], soon())[x].as_fraction() == Fraction(3, 2)
    assert model_of([x * x < 0], soon()) is None
    with pytest.raises(TimeoutError):
        model_of([x > 0], time.monotonic())


@pytest.mark.parametrize(("curves", "listed"), [("single", True), ("dual", False)])
def test_one_curve_is_a_hypothesis_only_when_it_is_asked_for(curves, listed):
    entry = Question.read("1 > 0", curves, ["accrued > 0"]).answer("proved")
    assert (ONE_CURVE in entry["hypotheses"], entry["hypotheses"][-1]) == (listed, "accrued > 0")


@pytest.mark.parametrize(
    ("claim", "assumed", "mentioned"),
    [
        ("annuity > 0", [], False),
        ("annuity > 0", ["annuity > 1"], True),
        ("annuity > 1 implies annuity > 0", [], True),
    ],
)
def test_a_proof_says_that_its_conditions_can_be_met_if_it_has_any(claim, assumed, mentioned):
    entry = decide(Question.read(claim, "dual", assumed), 60)
    assert (entry["verdict"], "do not conflict" in entry["steps"][-1]) == ("proved", mentioned)


def test_steering_keeps_what_is_required_and_otherwise_takes_short_decimals():
    (near,) = islice(drawn(ORDINARY, "single"), 1)
    conditions = [3 * z3.Real("annuity") == 10, z3.Real("dirty_price") > 155]
    totals = steered(conditions, frozenset({Topic.SPOT}), near, soon())
    assert (totals["annuity"], totals["redemption"]) == (Fraction(10, 3), 100)
    assert totals["clean_price"] == totals["dirty_price"] in range(156, 161)


def answering(monkeypatch, status, out=b"", err=b""):
    done = subprocess.CompletedProcess([], status, out, err)
    monkeypatch.setattr(subprocess, "run", lambda *arguments, **options: done)


def test_the_answer_is_the_last_line_that_the_checker_prints(monkeypatch):
    answering(monkeypatch, 0, b'a warning\nanother\n{"verdict": "proved"}\n')
    assert decide_within(5, "1 > 0", "single") == {"verdict": "proved"}


def test_the_checkers_complaint_about_the_input_is_an_input_error(monkeypatch):
    answering(monkeypatch, 0, json.dumps({"error": "it divides by zero"}).encode())
    with pytest.raises(InputError, match="it divides by zero"):
        decide_within(5, "1 > 0", "single")


@pytest.mark.parametrize(("words", "shown"), [("MemoryError",) * 2, ("x" * 300, "x" * 200)])
def test_a_checker_that_dies_decides_nothing_and_its_last_words_are_shown(
    monkeypatch, words, shown
):
    answering(monkeypatch, 1, b'{"verdict": "proved"}', f"Traceback\nline 1\n{words}\n".encode())
    entry = decide_within(5, "1 > 0", "single")
    assert entry["verdict"] == "undecided"
    assert entry["steps"] == [f"The checker stopped with status 1: '{shown}'."]
