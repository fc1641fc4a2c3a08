"""The loop over plain bonds, interpreted and compiled, against the arrays: bit for bit.

Other tests hold the arrays against the reference and against QuantLib.
"""

import random
import subprocess
import sys
from datetime import date, timedelta
from fractions import Fraction
from functools import cache, partial

import numpy as np
import pytest
from support.books import BOND, CURVE, book_of, random_book, sloping_curve
from support.choices import CONVENTIONS, CURVE_DATE, SLIPS, at_the_edges
from support.hard_cases import AWKWARD_DAYS

from aswproof.market.book import Book, Coded, Dates
from aswproof.market.dates import add_months
from aswproof.numeric.fast import engine
from aswproof.numeric.fast.plain import books, compiled
from aswproof.numeric.fast.plain.books import evaluate_plain
from aswproof.numeric.fast.plain.groups import groups_of
from aswproof.numeric.fast.plain.plans import MEASURES

NAMES = sorted(MEASURES)
DAY_COUNTS = ["ACT/360", "ACT/365F", "30E/360", "30/360 US", "30/360 Bond Basis", "ACT/ACT ISDA"]
ROLLS = ["none", "following", "modified-following", "preceding"]
pytestmark = pytest.mark.filterwarnings("ignore::aswproof.InputWarning")


def conventions(rng):
    day_count = rng.choice([*DAY_COUNTS, "ACT/ACT ICMA", "ACT/ACT ICMA"])
    return {
        "frequency": rng.choice([1, 2, 3, 4, 12]),
        "day_count": day_count,
        "level_coupons": day_count.startswith("30") and rng.random() < 0.5,
        "end_of_month": rng.random() < 0.5,
        "calendar": rng.choice(["weekends", "target"]),
        "roll": rng.choice(ROLLS),
        "ex_dividend": rng.choice(["none", "6BD", "40D"]),
        "yield_convention": rng.choice(["compound", "street", "annual"]),
        "float_frequency": rng.choice([1, 2, 4]),
        "float_day_count": rng.choice(DAY_COUNTS),
        "float_roll": rng.choice(ROLLS),
        "float_payment_lag": rng.choice([0, 2]),
    }


def terms(rng, frequency):
    """Few dates, so that floating legs recur, and often at a coupon or a month's end."""
    coupon_day = rng.choice([*AWKWARD_DAYS, date(2027, 6, 19)])
    settlement = coupon_day - timedelta(rng.choice([0, 1, -1, 7, 45]))
    months = 12 // frequency
    maturity = add_months(coupon_day, months * rng.choice([1, 2, 3, 9]), rng.choice([None, 31]))
    row = {
        "settlement": settlement,
        "maturity": maturity,
        "coupon": rng.randrange(60) / 8,
        "redemption": rng.choice([100, 101.5]),
        "first_fixing": rng.choice([None, None, 3.1]),
    }
    if rng.random() < 0.4:
        row["issue_date"] = settlement - timedelta(rng.choice([0, 3, 100, 400]))
        if rng.random() < 0.5:
            row["first_coupon_date"] = add_months(coupon_day, rng.choice([0, months]))
    if rng.random() < 0.2:
        row["last_coupon_date"] = maturity - timedelta(rng.choice([1, 20, 31 * months]))
    return row


@cache
def plain_book(kinds, each, two_curves=False):
    rng, rows = random.Random(kinds), []
    for _ in range(kinds):
        shared, quote = conventions(rng), rng.choice(["clean_price", "dirty_price"])
        for _ in range(each):
            rows.append(shared | terms(rng, shared["frequency"]) | {quote: rng.uniform(99, 102)})
    options = {"z_day_count": "30/360 US"} if two_curves else {}
    projection = sloping_curve(CURVE_DATE, 0.04) if two_curves else None
    return book_of(rows, sloping_curve(CURVE_DATE), projection, keep_going=True, **options)


def alone(book, row):
    return book.take(np.array([row]))


def assert_same(found, expected, rows=slice(None)):
    for name, values in found.items():
        np.testing.assert_array_equal(values, expected[name][rows], name)


@pytest.fixture
def loaded(monkeypatch):
    pytest.importorskip("numba")
    monkeypatch.setattr(books, "COMPILER", compiler := one_compiler())
    assert compiler.is_ready_for(compiled.SUMS_WORTH_LOADING)


one_compiler = cache(compiled.Compiler)


@pytest.mark.parametrize("two_curves", [False, True])
def test_a_bond_alone_has_the_bits_that_it_has_in_a_book(two_curves):
    book = plain_book(250, 3, two_curves)
    expected, taken = engine.by_arrays(book, NAMES), 0
    for row in range(len(book)):
        results, (done,) = evaluate_plain(alone(book, row), NAMES, 1)
        taken += done
        if done:
            assert_same(results, expected, [row])
    assert taken > 0.85 * len(book)


def long_bonds():
    """At yields so high that the first guess is poor, and every term of the series counts."""
    prices = [400, 190, *range(150, 45, -3), 30, 12]
    rows = [BOND | {"maturity": "2056-03-15", "clean_price": price} for price in prices]
    return book_of(rows)


@pytest.mark.parametrize("bonds", [partial(plain_book, 1, 40), long_bonds], ids=["short", "long"])
def test_the_interpreted_loop_keeps_the_bonds_of_a_batch_apart(bonds):
    """A call has one bond a group, but the compiled loop runs this same code on many."""
    book = bonds()
    (group,) = groups_of(book, NAMES)
    looped = books.Looped({name: np.empty(len(book)) for name in NAMES}, np.zeros(len(book), bool))
    books._price_groups(book, books._interpreted, looped, [group])
    assert looped.done.mean() > 0.7
    found = {name: values[looped.done] for name, values in looped.results.items()}
    assert_same(found, engine.by_arrays(book, NAMES), looped.done)


@pytest.mark.parametrize("name", NAMES)
def test_each_measure_alone_is_what_it_is_among_the_others(name):
    book = book_of(random_book(4))
    results, done = evaluate_plain(book, [name], 1)
    assert done.all()
    assert_same(results, engine.by_arrays(book, NAMES))


@pytest.mark.parametrize("choice", [*CONVENTIONS, *SLIPS])
def test_no_convention_or_slip_is_lost_on_a_bond_alone(choice):
    book = at_the_edges(choice, (CONVENTIONS | SLIPS)[choice])
    expected = engine.by_arrays(book, NAMES)
    for row in range(len(book)):
        if looped := evaluate_plain(alone(book, row), NAMES, 1):
            assert_same(looped.results if looped.done[0] else {}, expected, [row])
    assert_same(engine.evaluate(alone(book, len(book) - 1), NAMES), expected, [-1])


@pytest.mark.parametrize(
    ("cells", "options"),
    [
        ({"yield_pct": 4.2, "clean_price": None}, {}),
        ({}, {"z_compounding": "annual"}),
        ({}, {"z_day_count": "bond"}),
        ({"coupon_schedule": "2030-03-15=6"}, {}),
        ({"day_count": "ACT/365F", "level_coupons": True}, {}),
        ({"maturity": "2027-03-15", "yield_convention": "street"}, {}),
        ({"clean_price": 1e-3}, {}),
        ({"maturity": "2066-03-15", "clean_price": 25}, {}),
        ({"settlement": "2027-03-30", "maturity": "2027-03-31", "day_count": "30E/360"}, {}),
    ],
)
def test_a_bond_that_the_loop_cannot_finish_goes_to_the_arrays(cells, options):
    book = book_of([BOND | cells], **options)
    looped = evaluate_plain(book, NAMES, 1)
    assert looped is None or not looped.done[0]
    assert_same(engine.evaluate(book, NAMES), engine.by_arrays(book, NAMES))


def test_dates_out_of_order_never_reach_the_loop():
    book = book_of([BOND])
    for edit in (
        {"settlement": book.maturity},
        {"settlement": Dates.of([None])},
        {"last_coupon_date": book.maturity},
    ):
        assert evaluate_plain(book.replace(**edit), NAMES, 1) is None


def test_a_workout_leaves_a_bond_plain_only_if_it_has_no_call():
    book = book_of([BOND, BOND | {"call_date": "2028-03-15"}], set={"workout": "worst"})
    assert evaluate_plain(book, NAMES, 1).done.tolist() == [True, False]
    assert_same(engine.evaluate(book, NAMES), engine.by_arrays(book, NAMES))


def test_the_loops_tables_reach_the_last_years_allowed():
    book = book_of(
        [BOND | {"settlement": "2290-01-10", "maturity": "2298-03-15"}],
        None,
        measures=["yield_pct"],
    )
    results, done = evaluate_plain(book, ["yield_pct"], 1)
    assert done.all()
    assert_same(results, engine.by_arrays(book, ["yield_pct"]))


def test_a_price_needs_no_curve():
    book = book_of([BOND], None, measures=["yield_pct"])
    assert evaluate_plain(book, ["yield_pct", "accrued"], 1).done.all()
    assert [evaluate_plain(book, [name], 1) for name in ("z_spread_bp", "par_asw_bp")] == [None] * 2


@pytest.mark.usefixtures("loaded")
@pytest.mark.parametrize(("two_curves", "threads"), [(False, 1), (True, 3)])
def test_the_compiled_loop_has_the_same_bits(two_curves, threads):
    book = plain_book(60, 60, two_curves)
    book = book.take(np.random.default_rng(0).integers(len(book), size=21_000))
    assert evaluate_plain(book, NAMES, threads).done.mean() > 0.85
    assert_same(engine.evaluate(book, NAMES, threads), engine.by_arrays(book, NAMES))


@pytest.mark.usefixtures("loaded")
def test_a_book_of_long_bonds_on_two_curves_with_odd_rows_among_them():
    one, other = (book_of(random_book(600), curve) for curve in (CURVE, sloping_curve(short=0.02)))
    bonds = [(one, other)[row % 2].bond(row) for row in range(600)] * 3
    bonds[::7] = [bond.replace(price_error=Fraction(1, 2)) for bond in bonds[::7]]
    book = Book.of(bonds).replace(day_count=Coded.constant(bonds[0].day_count, len(bonds)))
    done = evaluate_plain(book, NAMES, 1).done
    assert not done[::7].any()
    assert done.mean() > 0.7
    assert_same(engine.evaluate(book, NAMES), engine.by_arrays(book, NAMES))


def test_only_large_books_add_up_to_loading_numba(monkeypatch):
    loads = []
    monkeypatch.setattr(compiled, "_jitted_loop", lambda: loads.append(1) or print)
    monkeypatch.setattr(compiled, "find_spec", str)
    compiler = compiled.Compiler()
    assert [compiler.may_serve(rows) for rows in (19_999, 20_000)] == [False, True]
    assert [compiler.is_ready_for(sums) for sums in (499_999, 1, 0)] == [False, True, True]
    assert [compiler.may_serve(rows) for rows in (999, 1000)] == [False, True]
    assert loads == [1]


def absent(*_):
    raise ImportError("not for this numpy\nwith a long account")


def test_without_a_working_numba_the_arrays_give_the_results(monkeypatch):
    book = book_of(random_book(50)).take(np.arange(20_000) % 50)
    expected = engine.by_arrays(book, ["yield_pct"])
    monkeypatch.setattr(compiled, "find_spec", str)
    monkeypatch.setattr(compiled, "SUMS_WORTH_LOADING", 20_000)

    monkeypatch.setattr(compiled, "_jitted_loop", absent)
    monkeypatch.setattr(books, "COMPILER", compiled.Compiler())
    assert_same(engine.evaluate(book, ["yield_pct"]), expected)

    monkeypatch.setattr(compiled, "_jitted_loop", lambda: absent)
    monkeypatch.setattr(books, "COMPILER", compiled.Compiler())
    message = r"numba failed \(ImportError: not for this numpy\), so numpy gives the same results"
    with pytest.warns(RuntimeWarning, match=message) as warned:
        assert_same(engine.evaluate(book, ["yield_pct"], threads=1), expected)
    assert len(warned) == 1
    assert not books.COMPILER.may_serve(10**6)


def test_a_small_run_never_imports_numba():
    code = (
        f"import sys, aswproof; bond = {BOND}\n"
        "for rows in (1, 5000): aswproof.price([bond] * rows, measures='yield_pct')\n"
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
