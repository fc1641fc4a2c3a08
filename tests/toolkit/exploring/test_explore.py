import io
import runpy

import numpy as np
import polars as pl
import pytest
from support.books import BOND, CURVE, EXAMPLES

import aswproof
from aswproof.exploring import sweeps
from aswproof.exploring.studies import STUDIES

TREASURY = EXAMPLES / "treasury.csv", "--curve", EXAMPLES / "treasury-curve.csv"


def table(run, *arguments):
    result = run("explore", *arguments, "--format", "csv")
    assert result.status == 0, result.err
    return pl.read_csv(io.StringIO(result.out))


def test_coupons_from_4_to_10_move_par_par_by_34_6_and_mva_by_7_7(run):
    found = table(run, "--study", "coupon", "--vary", "coupon=4:10")
    assert [round(np.ptp(found[name].to_numpy()), 1) for name in found.columns[1:]] == [
        34.6,
        7.7,
        0,
        0,
    ]


def test_exposure_runs_down_for_par_builds_up_for_mva_and_stays_near_zero_for_yield_accrete(run):
    found = table(run, "--study", "exposure", "--vary", "days_later=0:3287:2")
    assert found.row(0)[1:] == pytest.approx((-38.6087, 0, 0), abs=1e-4)
    assert found.row(1)[1:] == pytest.approx(
        ((4.877873 - 10) / 1.055, (7.00135 - 10 + 38.6087) / 1.055, 0), abs=1e-4
    )


def test_the_residual_vanishes_with_no_basis_or_at_par(run):
    found = table(
        run,
        "--study",
        "projection-basis",
        "--vary",
        "index_basis_bp=0:30:2",
        "--vary",
        "clean_price=80:100:2",
    )
    assert [abs(value) > 1e-9 for value in found["residual_bp"]] == [False, False, True, False]


@pytest.mark.parametrize("price", ["clean_price", "price"])
def test_a_sweep_of_a_users_bond_agrees_with_price(run, price):
    found = table(run, *TREASURY, "--vary", f"{price}=90:100:3")
    assert (
        found["mva_asw_bp"][1]
        == aswproof.price(TREASURY[0], TREASURY[2], set={"clean_price": 95})["mva_asw_bp"][0]
    )


def test_a_200_by_200_sweep_is_one_call_of_the_fast_route(run, monkeypatch):
    sizes, evaluate = [], sweeps.evaluate
    monkeypatch.setattr(
        sweeps, "evaluate", lambda book, names: sizes.append(len(book)) or evaluate(book, names)
    )
    assert (
        len(
            table(run, *TREASURY, "--vary", "coupon=0:9:200", "--vary", "curve_shift_bp=-99:99:200")
        )
        == 40_000
    )
    assert [size for size in sizes if size > 1] == [40_000]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--vary", "coupon=5:5"], "empty"),
        (["--vary", "cupon=1:2"], "coupon, clean_price"),
        (["--study", "x"], "market-level"),
        ([], "--vary"),
        (["--vary", "years=0:5"], "not after settlement"),
        (["--vary", "coupon=1:2", "--measures", "forward_asw_bp"], "forward_days and repo_rate"),
    ],
)
def test_a_bad_sweep_gets_a_clear_error(run, arguments, words):
    result = run("explore", *arguments)
    assert (result.status, words in result.err) == (2, True), result.err


@pytest.mark.parametrize("study", STUDIES)
def test_each_study_makes_a_page_with_typeset_formulas(run, study, tmp_path):
    assert run("explore", "--study", study, "-o", "study.html").status == 0
    assert (tmp_path / "study.html").read_text(encoding="utf-8").count("<img") > 3


def test_pictures_open(run, tmp_path):
    for name in ("out.png", "out.svg"):
        run("explore", "--vary", "coupon=1:9:5", "-o", name)
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")
    assert "coupon (%)" in (tmp_path / "out.svg").read_text(encoding="utf-8")


def test_the_example_script_runs(capsys):
    runpy.run_path(str(EXAMPLES / "explore.py"))
    assert "d MVA / d price = -B/(A*P**2)" in capsys.readouterr().out


def test_exposure_strikes_a_swap_for_each_bond_of_the_sweep(run):
    found = table(run, "--study", "exposure", "--vary", "coupon=1:9:2", "--vary", "years=1:2:2")
    prices = [101 / 1.05, 1 / 1.05 + 101 / 1.05**2, 109 / 1.05, 9 / 1.05 + 109 / 1.05**2]
    assert list(found["par swap"]) == pytest.approx([100 - price for price in prices])
    assert list(found["mva swap"]) == pytest.approx([0] * 4, abs=1e-9)


def test_exposure_lets_the_market_move_after_the_swap_is_struck(run):
    found = table(run, "--study", "exposure", "--vary", "curve_shift_bp=0:100:2")
    assert found["mva swap"][0] == pytest.approx(0, abs=1e-9)
    assert found["mva swap"][1] > 1  # the buyer pays fixed


def test_a_row_that_cannot_be_read_is_not_dropped_in_silence():
    rows = [BOND, BOND | {"coupon": "x"}]
    with pytest.warns(aswproof.InputWarning, match="row 2, column coupon"):
        aswproof.explore(rows, CURVE, vary={"coupon": (1, 2, 2)}, keep_going=True)
