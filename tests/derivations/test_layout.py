"""How expressions, steps and sheets are shown, on formulas small enough to write out."""

from dataclasses import replace

import pytest
import sympy as sp

from aswproof.derivations import sheets
from aswproof.derivations.approximating import Approximation, Simplification, about, series
from aswproof.derivations.catalogue import EVERYTHING, variants
from aswproof.derivations.derivatives import Derivative, primed
from aswproof.derivations.display import latex, text
from aswproof.derivations.kinds import Definition, Root, Slope
from aswproof.derivations.sheets import Sheet, listing, scale
from aswproof.derivations.solving import Derivation, equation, tidy
from aswproof.derivations.sums import split_sums
from aswproof.derivations.symbols import A, B, P, R, a, d, h, i, n, r, s, s_par, y
from aswproof.derivations.trades import Flow

TOTAL = sp.Sum(a[i], (i, 1, n))
GAP = Definition("gap", "A gap", "", s_par, "Subtract", B - P)


def lines(entry):
    return [(step.text, text(step.expression)) for step in entry.steps]


@pytest.mark.parametrize(
    ("expression", "plain", "typeset"),
    [
        (equation(P, R**2), "P = R^2", "P = R^{2}"),
        (sp.Ge(P, R), "P >= R", r"P \geq R"),
        (about(P, R), "P ~ R", r"P \approx R"),
        (TOTAL, "sum(a[i], i=1..n)", r"\sum_{i=1}^{n} {a}_{i}"),
        (s, "s", "s"),
        (sp.Symbol("up"), "up", r"\mathrm{up}"),
        (sp.Symbol("AI"), "AI", "AI"),
        (sp.Symbol("theta"), "theta", r"\theta"),
        (primed(s_par, 2), "s_par''", "s_{par}''"),
        (primed(P, 1) ** 2, "P'^2", r"\left(P'\right)^{2}"),
        (primed(d[i], 1), "d'[i]", "d_{i}'"),
        (sp.IndexedBase("d_mid")[i], "d_mid[i]", "d_{i}^{mid}"),
        (sp.IndexedBase("d_mid")[i] ** 2, "d_mid[i]^2", r"\left(d_{i}^{mid}\right)^{2}"),
    ],
    ids=str,
)
def test_an_expression_is_shown_as_text_and_as_latex(expression, plain, typeset):
    assert (text(expression), latex(expression)) == (plain, typeset)


@pytest.mark.parametrize(
    ("expression", "shown"),
    [
        (P * (R + 1), "P*R + P"),
        (P / A + R / A, "(P + R)/A"),
        (-(P - B) / A, "(B - P)/A"),
        (P / 2 + R / 2, "(P + R)/2"),
        (-3 * P / 2, "-3*P/2"),
    ],
)
def test_a_formula_is_shown_as_one_fraction(expression, shown):
    assert text(tidy(expression)) == shown


@pytest.mark.parametrize("limits", [(0, n), (1, 2 * n), (n, n + 1)], ids=str)
def test_a_sum_that_is_not_from_a_period_to_a_count_is_left_whole(limits):
    total = sp.Sum(2 * a[i], (i, *limits))
    assert split_sums(total) == total


def test_a_sum_that_stops_two_short_loses_its_last_two_terms():
    assert split_sums(sp.Sum(a[i], (i, 1, n - 2))) == TOTAL - a[n] - a[n - 1]


def test_a_series_has_each_power_up_to_its_order():
    assert series(sp.exp(2 * y), y, 3) == 1 + 2 * y + 2 * y**2 + 4 * y**3 / 3


def test_a_derivation_lists_its_flows_names_its_sums_and_solves():
    flows = [Flow("Gets", s * TOTAL), Flow("Pays", -P)]
    assert lines(Derivation("one", "", "", s_par, flows, {A: TOTAL}))[2:] == [
        ("A fair trade is worth nothing", "-P + s*sum(a[i], i=1..n) = 0"),
        ("Name a sum", "A = sum(a[i], i=1..n)"),
        ("In those terms", "A*s - P = 0"),
        ("Solve", "s_par = P/A"),
    ]


def test_a_root_makes_its_flows_worth_nothing():
    root = Root("one", "", "", y, [Flow("Gets", sp.exp(y)), Flow("Pays", -P)])
    assert text(root.conclusion) == "-P + exp(y) = 0"


def test_an_approximation_shows_each_term_that_it_drops_and_their_total():
    simplifications = Simplification("Drop", {r: 0, R: 1}), Simplification("Take", {B: P})
    flows = [Flow("Gets", s), Flow("Pays", -B - r - R)]
    rule = Approximation("one", "", "", s_par, flows, {}, simplifications=simplifications)
    assert lines(rule)[3:] == [
        ("Solve exactly", "s = B + R + r"),
        ("Drop", "r ~ 0"),
        ("and", "R ~ 1"),
        ("That drops", "e_1 = R + r - 1"),
        ("Take", "B ~ P"),
        ("That drops", "e_2 = B - P"),
        ("The rule's whole error is", "s - s_par = e_1 + e_2"),
        ("What is left is the rule", "s_par = P + 1"),
    ]


@pytest.mark.parametrize(
    ("order", "often", "slope"), [(1, "once", -2 * P), (2, "twice", 4 * P)], ids=str
)
@pytest.mark.parametrize("times", [1 / R, -1 / R], ids=str)
def test_a_slope_says_how_often_it_differentiates(order, often, slope, times):
    entry = Slope("one", "", "", s, [Flow("Gets", P * sp.exp(-2 * h))], times, "Scale", order)
    assert entry.formula == slope * times
    assert lines(entry)[1] == (f"Differentiate the total {often} in h, at h = 0", text(slope))


def test_a_derivatives_steps_are_named_by_their_order():
    entry = Derivation("one", "", "", s_par, [Flow("Gets", s), Flow("Pays", -(P**3))], {})
    assert lines(Derivative(entry, "clean_price"))[1:] == [
        ("First derivative", "s_par' = 3*P^2"),
        ("Second derivative", "s_par'' = 6*P"),
    ]


@pytest.mark.parametrize(
    ("measure", "times"), [("par_asw_bp", 10_000), ("yield_pct", 100), ("accrued", 1)]
)
def test_a_column_is_its_formula_times_its_unit(measure, times):
    entry = replace(GAP, measure=measure)
    assert scale(measure) == Sheet(entry, entry.steps).as_data()["scale"] == times


def test_a_sheet_numbers_its_steps_from_one_and_lines_up_its_symbols():
    shown = Sheet(GAP, GAP.steps).as_text().splitlines()
    assert shown[:7] == [
        "A gap",
        "It follows by definition. Amounts are per 100 and rates are decimals.",
        "",
        " 1. Subtract",
        "      s_par = B - P",
        "",
        "where",
    ]
    assert shown[-1] == "  s_par      par/par spread"


@pytest.mark.parametrize(("letters", "whole"), [(98, True), (99, False)])
def test_a_sheets_prose_is_wrapped_at_a_hundred_columns(letters, whole):
    entry = replace(GAP, note="a" * letters + " b")
    assert (entry.note in Sheet(entry, entry.steps).as_text()) is whole


def test_a_latex_sheet_has_its_steps_its_column_and_its_symbols():
    entry = replace(GAP, measure="par_asw_bp")
    shown = Sheet(entry, entry.steps).as_latex().splitlines()
    assert r"\item Subtract \[ s_{par} = B - P \]" in shown
    assert r"The column \texttt{par\_asw\_bp} is $s_{par}$ times 10,000, in basis points." in shown
    assert shown[-2:] == [r"\item[$s_{par}$] par/par spread", r"\end{description}"]


@pytest.mark.parametrize(
    ("name", "others"), [("mva", ["proceeds"]), ("proceeds", []), ("par-par", [])]
)
def test_only_a_usual_formula_points_to_others_for_its_own_measure(name, others):
    assert [other.name for other in variants(EVERYTHING[name])] == others


def test_the_listing_gives_each_formula_under_its_title(monkeypatch):
    monkeypatch.setattr(sheets, "TOPICS", {"Gaps": (replace(GAP, measure="par_asw_bp"),)})
    assert listing().splitlines() == [
        "Gaps:",
        "gap                   A gap [par_asw_bp]",
        "                        s_par = B - P",
    ]
