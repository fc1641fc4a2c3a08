"""Headers and cells that look like one thing and are another."""

import json
import warnings
from fractions import Fraction as F

import openpyxl
import pytest
from support.books import BOND

import aswproof

TICKS = [(90 + k, (5 * k) % 32, k % 8) for k in range(16)]


def newspaper(written):
    return [BOND | {"clean_price": written(f"{p}.{t:02}{e}0")} for p, t, e in TICKS]


@pytest.mark.parametrize("written", [str, float])
def test_thirty_seconds_behind_a_point_draw_a_warning_whose_remedy_reads_them(written):
    with pytest.warns(aswproof.InputWarning, match="give --thirty-seconds"):
        aswproof.price(newspaper(written))
    found = aswproof.price(newspaper(written), thirty_seconds=True)["clean_price"]
    assert list(found) == pytest.approx([p + F(t, 32) + F(e, 256) for p, t, e in TICKS], abs=1e-12)


@pytest.mark.parametrize(
    ("cell", "price"), [("99.1", 99.3125), ("99.0", 99), ("99-16+", 99.515625)]
)
def test_lost_zeros_and_hyphens_are_thirty_seconds_too(cell, price):
    found = aswproof.price([BOND | {"clean_price": cell}], thirty_seconds=True)
    assert found["clean_price"][0] == pytest.approx(price, abs=1e-12)


@pytest.mark.parametrize("cell", ["99.5", "99,5", "$99.5", "99.128", "99.1234"])
def test_a_decimal_among_thirty_seconds_is_refused(cell):
    with pytest.raises(aswproof.InputError, match="row 1"):
        aswproof.price([BOND | {"clean_price": cell}], thirty_seconds=True)


@pytest.mark.parametrize(
    "prices",
    [
        [100 + k / 100 for k in range(1, 30)],
        [*(90.1 + k for k in range(20)), 99.33],
        [90.1 + k for k in range(11)],
        [90.0 + k for k in range(20)],
    ],
    ids=["just above par", "one larger fraction", "too few", "whole points"],
)
def test_ordinary_prices_draw_no_such_warning(prices):
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        aswproof.price([BOND | {"clean_price": price} for price in prices])
    assert not given


@pytest.mark.parametrize("never", ["99991231", 99991212, "31-Dec-9999", "12/31/9999", "9999-01-01"])
def test_a_date_in_the_year_9999_marks_a_perpetual(never):
    rows = [BOND | {"maturity": 20300615, "accrued": 0.0}, BOND | {"maturity": never}]
    (aside,) = aswproof.validate(rows, diagnose=False).to_dict()["set_aside"]
    assert aside["reason"].startswith("perpetual")


def test_years_to_maturity_give_way_to_the_date():
    row = {name: cell for name, cell in BOND.items() if name != "maturity"}
    row |= {"maturity": "3.477", "Maturity Date": BOND["maturity"]}
    assert aswproof.price([row])["yield_pct"][0] == aswproof.price([BOND])["yield_pct"][0]


@pytest.mark.parametrize("cells", [{"Accrual Date": "2020-06-15"}, {"Real Duration": 3.2}])
def test_a_header_that_is_only_spelt_like_ours_draws_no_advice(cells):
    assert len(aswproof.price([BOND | cells])["id"]) == 1  # a warning would be raised


@pytest.mark.parametrize(("command", "flag"), [("curve", "--curve-sheet"), ("price", "--sheet")])
def test_an_error_on_a_sheet_that_we_chose_names_the_others(run, command, flag):
    book = openpyxl.Workbook()
    book.active.title = "info"
    for row in (["Maturity", "Tenor", "Ticker"], ["2030-06-15", "1Y", "EUSA1"]):
        book.active.append(row)
    book.create_sheet("data").append(["x", "y"])
    book.save("book.xlsx")
    said = " ".join(run(command, "book.xlsx").err.split())
    assert f"'info' is read; if it is the wrong one, give {flag} with one of 'data'" in said
    assert "wrong one" not in run(command, "book.xlsx", flag, "info").err


def test_a_table_of_prices_says_what_was_assumed(run, tmp_path):
    row = {name: cell for name, cell in BOND.items() if name != "frequency"}
    (tmp_path / "bonds.json").write_text(json.dumps([row]))
    assert "frequency 2" in " ".join(run("price", "bonds.json").err.split())
    assert not run("price", "bonds.json", "--format", "csv").err


def test_accrued_of_zero_is_not_blamed_on_a_lack_of_dates():
    rows = [BOND | {"maturity": f"203{k}-0{k}-15", "accrued": 0} for k in range(1, 10)]
    (finding,) = aswproof.validate(rows).to_dict()["findings"]
    assert finding["does"] == "report accrued as zero"


def test_thirty_seconds_are_read_however_the_number_is_written():
    cells = ["99,16", "99,160", "$99.16", "99,16 €", "+99.16", "99.16%", "9.916e1", "99\uff0e16"]
    found = aswproof.price(BOND | {"clean_price": cells}, thirty_seconds=True)
    assert list(found["clean_price"]) == pytest.approx([99.5] * len(cells), abs=1e-12)
