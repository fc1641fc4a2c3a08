"""Bonds in their own types skip the parsing, and must read exactly as they would with it."""

import random
import warnings
from datetime import date, datetime
from decimal import Decimal

import numpy as np
import pytest
from support.books import BOND, CURVE

import aswproof
from aswproof.inputs import jobs
from aswproof.inputs.options import Options
from aswproof.reading.bonds import from_flags
from aswproof.reading.bonds.typed import typed_table

# The first of each is ordinary. The others are odd, or wrong.
CELLS = {
    "settlement": [date(2026, 12, 23), "2026-12-23", "20261223", datetime(2026, 12, 23, 9), None],
    "maturity": [
        *(date(2036, 3, 15), np.datetime64("2030-06-30"), date(2026, 1, 1), date(2300, 1, 1)),
        *(date(2067, 12, 18), date(2026, 12, 26), "perp", 46_000, np.datetime64("NaT", "D")),
    ],
    "coupon": [
        4.5,
        4,
        0.045,
        -1.0,
        float("nan"),
        "4.5%",
        Decimal("4.125"),
        "4.1",
        True,
        None,
        10**400,
    ],
    "clean_price": [101.25, 101, 101.125, 0.0, float("inf"), 1e13, "101-08", "101,25", "101.250"],
    "yield_pct": [4.0, float("nan"), 0.04, None],
    "frequency": [2, 4, "annual", 5, 2.0, "none", "", True, None],
    "day_count": [
        "30E/360",
        "ACT/365",
        "30/360 NON-EOM",
        1,
        "n/a",
        "what",
        '{"asw": 1}',
        "1.000e0",
    ],
    "end_of_month": [True, False, 1, "maybe"],
    "market": ["uk-gilt", "za-government", "mars", None],
    "float_frequency": [4, "bond"],
    "issue_date": [date(2026, 10, 1), date(2027, 1, 1), None],
    "price_date": [date(2026, 12, 21), "soon"],
    "redemption": [100, float("nan"), 0],
    "id": ["A", 7, " A ", "1.250e0", 1.25, None],
    "issuer": ["Treasury"],
}
OPTIONS = [
    *({}, {}, {}, {"keep_going": True}, {"skip_matured": True}, {"thirty_seconds": True}),
    *({"decimal": "comma"}, {"digits": 30}),
    *({"set": {"frequency": 1}}, {"default": {"coupon": 3}}, {"where": "frequency=2"}),
    *({"scale": {"coupon": 100}}, {"values": {"day_count": {"what": "ACT/360"}}}),
]


def priced(bonds, options):
    result = aswproof.price(bonds, CURVE, measures="dirty_price,par_asw_bp", **options)
    return {name: (column.dtype, repr(column.tolist())) for name, column in result.items()}


def validated(bonds, options):
    options = {name: value for name, value in options.items() if name != "digits"}
    report = aswproof.validate(bonds, CURVE, diagnose=False, **options)
    return str(report), repr(report.to_dict()["measures"])


def outcome(work, bonds, options):
    with warnings.catch_warnings(record=True, action="always") as warned:
        try:
            shown = work(bonds, options)
        except aswproof.InputError as error:
            shown = str(error)
    return shown, [str(warning.message) for warning in warned]


def assert_read_alike(monkeypatch, bonds, options, work=priced):
    direct = outcome(work, bonds, options)
    with monkeypatch.context() as patch:
        patch.setattr(jobs, "typed_table", lambda *_: None)
        patch.setattr(from_flags, "typed_columns", lambda *_: None)
        assert direct == outcome(work, bonds, options), (bonds, options)
    return typed_table(bonds, "bonds", Options()) is not None


def some_row(rng, names, oddness):
    return {n: rng.choice(CELLS[n]) if rng.random() < oddness else CELLS[n][0] for n in names}


def some_names(rng):
    return [name for name in CELLS if rng.random() < (0.98 if name in BOND else 0.2)]


def test_one_row_gives_the_same_results_errors_and_warnings(monkeypatch):
    rng, direct = random.Random(0), 0
    for _ in range(200):
        row = some_row(rng, some_names(rng), 0.25)
        lists = {name: [cell] for name, cell in row.items()}
        direct += assert_read_alike(
            monkeypatch, rng.choice([row, [row], lists]), rng.choice(OPTIONS)
        )
    assert direct > 100


@pytest.mark.parametrize(
    "mark", [3, 3.5, "3", "3.50", Decimal("3.125"), float("nan"), None, np.array([3.5, 3.25])]
)
def test_a_verdict_and_its_tolerance_do_too(monkeypatch, mark):
    rng = random.Random(repr(mark))
    for _ in range(6):
        row = some_row(rng, some_names(rng), 0.1) | {"par_asw_bp": mark}
        options = rng.choice([*OPTIONS, {"rounded": {"clean_price": 2}}])
        assert_read_alike(monkeypatch, row, options, validated)


def test_one_bond_by_keywords_does_too(monkeypatch):
    rng = random.Random(1)
    for _ in range(40):
        assert_read_alike(monkeypatch, None, some_row(rng, [*BOND, "frequency", "day_count"], 0.2))


def test_arrays_do_too(monkeypatch):
    rng, direct = random.Random(2), 0
    for _ in range(80):
        columns = some_row(rng, some_names(rng), 0)
        for name, first in columns.items():
            alike = [cell for cell in CELLS[name] if type(cell) is type(first)]
            cells = [rng.choice([*alike, *[first] * 9]) for _ in range(5)]
            if name == "maturity" or rng.random() < 0.8:
                columns[name] = np.array(cells, "datetime64[D]" if type(first) is date else None)
        direct += assert_read_alike(monkeypatch, columns, rng.choice(OPTIONS))
    assert direct > 20


@pytest.mark.parametrize(
    "columns",
    [
        {"frequency": np.array([4, 1, 4, 2] * 5)},
        {"day_count": np.array(["ACT/360", "30E/360", "ACT/365F", "30E/360"] * 10)[::2]},
        {"accrued_decimals": np.arange(20)},
        {"coupon": np.arange(20)},
        {"coupon": np.full(20, 4.1, np.float32)},
        {"coupon": np.full(19, 4.0)},
        {"coupon": np.full((20, 1), 4.0)},
        {"coupon": np.full(20, 4.0, ">f8")[::-1].astype(float)[::-1]},
        {"settlement": np.full(20, "2026-12-23T10", "datetime64[h]")},
        {"settlement": np.full(20, "1899-12-31", "datetime64[D]")},
    ],
)
def test_unusual_arrays_do_too(monkeypatch, columns):
    maturities = np.datetime64("2030-01-31") + np.arange(20)
    assert_read_alike(monkeypatch, BOND | {"maturity": maturities} | columns, {})


def test_words_that_share_a_checksum_are_not_taken_for_one():
    def read(*words):
        return typed_table(BOND | {"day_count": np.array(words)}, "bonds", Options())

    assert read("UZJIPXA", "SHYNUKE") is None
    assert read("UZJIPXA", "ACT/360") is not None


def test_the_callers_arrays_are_left_alone_and_not_shared_with_the_result():
    prices = np.array([101.25, 99.0])
    result = aswproof.price(BOND | {"clean_price": prices}, measures="clean_price")
    assert prices.flags.writeable
    assert not np.shares_memory(prices, result["clean_price"])
    assert result["clean_price"].tolist() == [101.25, 99.0]


@pytest.mark.parametrize("kind", [str, Decimal])
def test_a_decimal_keeps_the_digits_that_a_float_would_lose(kind):
    price = "101.2500000000000000000001"
    result = aswproof.price(BOND | {"clean_price": kind(price)}, measures="clean_price", digits=25)
    assert result["clean_price"][0] == Decimal(price)
