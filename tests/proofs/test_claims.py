"""Users' claims: the verdicts, the counter-examples and the command."""

import json
import os
import subprocess
import sys
import time
from fractions import Fraction
from itertools import islice
from pathlib import Path
from random import Random

import pytest
from support.books import ROOT
from support.claims import by_python, check_refutation, decide, worked_by_hand

from aswproof.market.errors import InputError
from aswproof.proofs.claims import deciding, reasoning
from aswproof.proofs.claims.drawing import WIDE, drawn
from aswproof.proofs.claims.examples import described
from aswproof.proofs.claims.hypotheses import hypotheses_of
from aswproof.proofs.claims.names import NAMES, Topic
from aswproof.proofs.claims.parsing import parse
from aswproof.proofs.claims.postfix import RELATIONS
from aswproof.proofs.claims.questions import Question

EXAMPLES = int(os.environ.get("ASWPROOF_EXAMPLES", "10"))
SCALING = "mva_asw == par_asw * 100 / dirty_price"
TRUE = [
    (SCALING, "single"),
    ("floater_premium == 0", "single"),
    ("yield_accrete * mean_notional == 100 * par_asw", "single"),
    ("par_asw * mva_asw >= 0", "single"),
    ("par_asw^2 + mva_asw**2 >= 2 * par_asw * mva_asw", "single"),
    ("par_asw > -dirty_price / (100 * annuity)", "single"),
    ("par_asw == (curve_price - dirty_price - 100 * floater_premium) / (100 * annuity)", "dual"),
    (
        "mva_asw - par_asw*100/dirty_price"
        " == (100 - dirty_price)*floater_premium/(dirty_price*annuity)",
        "dual",
    ),
    ("dirty_price == clean_price + accrued", "dual"),
    ("annuity^2 - annuity + 1 > 0", "dual"),
    ("mean_notional != 0", "dual"),
    ("0.1 + 0.2 == 0.3", "dual"),
    ("-2^2 == 2^-1 * -8", "dual"),
    (SCALING, "dual", "dirty_price == 100"),
    (SCALING, "dual", "floater_premium == 0"),
    ("mva_asw / par_asw == 100 / dirty_price", "single", "par_asw != 0"),
    ("mva_asw < par_asw", "single", "par_asw > 0", "dirty_price > 100"),
    ("par_asw != 0 implies mva_asw / par_asw > 0", "single"),
    ("accrued == 0 or accrued / accrued == 1", "single"),
    ("not (annuity <= 0 or abs(accrued) < 0)", "dual"),
    ("accrued != 0", "single", "1 / accrued > 5"),
]
FALSE = [
    (SCALING, "dual"),
    (f"{SCALING} + 1e-40", "single"),
    ("mva_asw == par_asw * 100.0000000000000000000000000000000000000001 / dirty_price", "single"),
    ("mva_asw == par_asw * 100 / clean_price", "single"),
    ("yield_accrete * mean_notional == 100 * par_asw", "dual"),
    ("(yield_accrete - par_asw) * (mva_asw - yield_accrete) >= 0", "single"),
    ("par_asw * mva_asw >= 0", "dual"),
    ("par_asw * mva_asw > 0", "single"),
    ("par_asw != 0.001234", "single"),
    ("yield_accrete != 0.01", "dual"),
    ("mean_notional == dirty_price", "single"),
    ("accrued >= 0", "single"),
    ("annuity < 1e30", "single"),
    ("curve_price > 1e-30", "single"),
    ("(dirty_price - 101.2345)^2 >= 1e-80", "single"),
    ("(dirty_price - 97.5)^2 + (annuity - 7)^2 > 0", "single"),
    ("(annuity^2 - 2)^2 > 1e-8", "single"),
    ("1 + 1e-400 == 1", "single"),
    ("mva_asw < par_asw", "single", "dirty_price > 100"),
    ("par_asw == 0", "dual", "dirty_price == 123.456"),
    ("accrued > -1000", "single"),
    ("annuity < 0 and accrued / accrued == 1", "single", "accrued == 0"),
    ("yield_accrete == mva_asw", "dual", "mean_notional == dirty_price"),
    ("z_spread_bp != 123.456", "single", "clean_price == 101.5"),
    ("forward_price == dirty_price - interim_coupons", "single", "repo_years < 0.01"),
    ("forward_asw_bp != 17", "dual", "repo_years == 0.25", "interim_coupons > 0"),
]


NATURAL = [
    [cell.strip() for cell in line.split("|")]
    for line in Path(__file__).with_name("natural-claims.txt").read_text("utf-8").splitlines()
    if line and not line.startswith("#")
]


@pytest.fixture
def short_search(monkeypatch):
    """For claims that no search can refute."""
    monkeypatch.setattr(deciding, "_WIDE_TRADES", 5)
    monkeypatch.setattr(deciding, "_STEEP_TRADES", 5)
    monkeypatch.setattr(reasoning, "_STARTING_POINTS", 1)


@pytest.mark.parametrize("case", TRUE, ids=str)
def test_true_claims_are_proved(case):
    assert decide(*case)["verdict"] == "proved"


@pytest.mark.parametrize("case", FALSE, ids=str)
def test_false_claims_have_no_proof_and_a_counter_example_that_checks_by_hand(case):
    check_refutation(decide(*case), *case)
    assert not is_provable(*case)


def is_provable(text, curves, *assumed):
    """Asks z3 even where a trade would have refuted the claim first."""
    question = Question.read(text, curves, assumed)
    reasoner = reasoning.Reasoner(curves, question.topics, time.monotonic() + 60)
    return reasoner.proves(question.claim, question.assumed)


def test_a_claim_that_fails_only_on_a_steep_curve_is_refuted(monkeypatch):
    monkeypatch.setattr(deciding, "_WIDE_TRADES", 0)
    monkeypatch.setattr(reasoning, "_STARTING_POINTS", 1)
    case = "par_asw_bp >= z_spread_bp", "single", "dirty_price > 100", "z_spread_bp > 0"
    check_refutation(decide(*case), *case)


@pytest.mark.parametrize("case", Random(0).sample(NATURAL, min(EXAMPLES, len(NATURAL))), ids=str)
def test_natural_claims_are_decided(case):
    truth, curves, text, *assumed = case
    entry = decide(text, curves, *assumed)
    if truth == "true":
        assert entry["verdict"] == "proved"
    else:
        check_refutation(entry, text, curves, *assumed)
        assert not is_provable(text, curves, *assumed)


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (("par_asw / par_asw == 1",), "--assume 'par_asw != 0'"),
        (("0 * (1 / (dirty_price - 100)) == 0",), "(dirty_price - 100) is zero"),
        (("accrued^-1 * accrued == 1",), "accrued is zero"),
        (("annuity / annuity >= sign(1 / accrued)",), "accrued is zero"),
        (("not 1 / accrued == 0",), "accrued is zero"),
        (("1 / sign(accrued) != 0",), "sign(accrued) is zero"),
        (("1 / (1 + 1 / floater_premium) == 0",), "floater_premium is zero"),
        (("1 / (dirty_price - clean_price - accrued) > 0",), "is zero"),
        (("annuity^2 != 2",), "irrational"),
        (("1 == 2", "single", "annuity < 0"), "No trade has 'annuity < 0',"),
        (("1 == 1", "single", "1 / floater_premium > 0"), "No trade has"),
        (("annuity < 0 implies 1 == 2",), "No trade has 'annuity < 0',"),
        (
            ("accrued > 0", "single", "z_spread > 0", "annuity > 1", "par_asw < 0"),
            "No trade has 'z_spread > 0' together with 'par_asw < 0',",
        ),
        (("annuity > 1", "single", "annuity^2 == 2"), "no trade was found that meets them"),
    ],
    ids=str,
)
@pytest.mark.usefixtures("short_search")
def test_zero_divisors_irrational_exceptions_and_impossible_assumptions_are_undecided(case, words):
    entry = decide(*case)
    assert (entry["verdict"], entry["counterexample"]) == ("undecided", None)
    assert words in entry["steps"][0]


@pytest.mark.usefixtures("short_search")
def test_totals_from_z3_refute_nothing_unless_a_trade_has_them(monkeypatch):
    monkeypatch.setattr(reasoning, "built", lambda totals: islice(drawn(WIDE, "single"), 1))
    assert decide("dirty_price != 101.2345")["verdict"] == "undecided"


def test_no_time_for_z3_gives_no_proof():
    entry = deciding.decide(Question.read(SCALING, "single", []), 0)
    assert (entry["verdict"], "time limit" in entry["steps"][0]) == ("undecided", True)


def random_side(random, names, depth):
    if depth == 0 or random.random() < 0.2:
        return random.choice([*names, *names, "0", "1", "100", "0.5"])
    left, right = (random_side(random, names, depth - 1) for _ in range(2))
    shapes = [f"({left} {operation} {right})" for operation in "+-**/"]
    shapes += [f"({left})^2", f"({left})^-1", f"abs({left})", f"sign({left})"]
    return random.choice([*shapes, f"min({left}, {right})", f"max({left}, {right})"])


def random_claim(random, names, depth):
    left, right = random_side(random, names, depth), random_side(random, names, depth - 1)
    return f"{left} {random.choice([*RELATIONS])} {right}"


@pytest.mark.parametrize("curves", ["single", "dual"])
def test_verdicts_on_random_claims_agree_with_exact_evaluation(curves):
    """A proof must hold on every trade seen, including those aimed at other claims' edges."""
    random, every_topic = Random(curves), frozenset(Topic)
    trades = [
        worked_by_hand(described(x, parse("0 > 1"), frozenset(), every_topic), curves)
        for x in islice(drawn(WIDE, curves), 8)
    ]
    usable, proved, refuted = sorted(trades[0]), [], 0
    for tried in range(10 * EXAMPLES):
        if tried >= EXAMPLES and min(len(proved), refuted) >= 2:
            break  # most random claims are false, so it can take longer to meet two true ones
        names = random.sample(usable, 3)
        text = random_claim(random, names, 2)
        if random.random() < 0.4:
            text += f" {random.choice(['or', 'and', 'implies'])} {random_claim(random, names, 1)}"
        assumed = [random_claim(random, names, 1) for _ in range(random.choice([0, 0, 1, 2]))]
        try:
            entry = decide(text, curves, *assumed)
        except InputError as error:
            assert "divides by zero" in str(error)  # noqa: PT017
            continue
        if entry["verdict"] == "proved":
            proved.append((text, assumed))
        elif entry["verdict"] == "refuted":
            refuted += 1
            assert not is_provable(text, curves, *assumed), text
            trades.append(worked_by_hand(entry["counterexample"], curves))
            assert truth_of(text, trades[-1]) is not True, text
            assert False not in [truth_of(assumption, trades[-1]) for assumption in assumed], text
    for text, assumed in proved:
        for values in trades:
            if all(truth_of(assumption, values) for assumption in assumed):
                assert truth_of(text, values) is not False, (text, assumed)
    assert min(len(proved), refuted) >= 2


def truth_of(text, values):
    """None if the trade lacks a name or Python meets a zero divisor."""
    try:
        return by_python(text, values)
    except (KeyError, ZeroDivisionError):
        return None


@pytest.mark.parametrize(
    "arguments",
    [
        ["--curves", "dual"],
        ["floater-level", "--claim", SCALING],
        ["--claim", SCALING, "--timeout", "nan"],
        ["--claim", SCALING, "--assume", "nonsense"],
    ],
)
def test_flags_that_do_not_fit_exit_2(run, arguments):
    assert run("prove", *arguments).status == 2


def test_json_keeps_its_keys_and_gives_a_trade(run):
    result = run("prove", "--claim", SCALING, "--curves", "dual", "--format", "json")
    (entry,) = json.loads(result.out)["theorems"]
    assert result.status == 1
    assert entry.keys() >= {"name", "statement", "hypotheses", "steps", "notation"}
    check_refutation(entry, SCALING, "dual")
    sides = [Fraction(entry["counterexample"][side]) for side in ("left", "right")]
    values = worked_by_hand(entry["counterexample"], "dual")
    assert sides == [by_python(side.strip(), values) for side in SCALING.split("==")]


def test_z3_is_not_imported_for_theorems_or_for_a_claim_that_an_ordinary_trade_refutes():
    script = (
        "import sys, aswproof.commands.prove, aswproof.proofs.book\n"
        "from aswproof.proofs.claims import deciding, questions\n"
        "entry = deciding.decide(questions.Question.read('par_asw > 1', 'single', []), 60)\n"
        "print(entry['verdict'], 'z3' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["refuted", "False"]


def test_the_manual_lists_every_name_and_hypothesis():
    manual = (ROOT / "docs" / "claims.md").read_text(encoding="utf-8")
    hypotheses = [given.text for given in hypotheses_of("single", frozenset(Topic))]
    assert [x for x in (*(f"`{name}`" for name in NAMES), *hypotheses) if x not in manual] == []


def test_the_time_limit_ends_in_undecided_and_leaves_no_process(run, monkeypatch):
    started = []

    class Recorded(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            started.append(self)

    monkeypatch.setattr(subprocess, "Popen", Recorded)
    terms = "par_asw + mva_asw + yield_accrete + annuity + clean_price"
    claim = f"({terms})^90 + annuity > 0"
    result = run("prove", "--claim", claim, "--curves", "dual", "--timeout", 1.5)
    assert (result.status, "time limit" in result.out) == (3, True)
    assert [process.returncode is not None for process in started] == [True]
