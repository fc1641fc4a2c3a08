import json

import pytest
import sympy as sp
from support.books import ROOT

from aswproof.derivations import generate
from aswproof.derivations.approximating import Approximation
from aswproof.derivations.catalogue import DERIVATIONS, EVERYTHING
from aswproof.derivations.sums import split_sums, with_atoms
from aswproof.derivations.symbols import E_N, A, B, N_mean, P, a, d, epsilon, i, n
from aswproof.derivations.trades import total


def normal_form(expression):
    """A ratio of polynomials in lowest terms. Zero here means zero for every length of sum."""
    return with_atoms(sp.cancel, split_sums(expression))


@pytest.mark.parametrize("name", generate.SOURCES)
def test_the_committed_kernels_are_what_the_derivations_generate(name):
    assert (ROOT / "numeric" / "fast" / name).read_text(encoding="utf-8") == generate.SOURCES[
        name
    ]()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("par-par", (B - P - 100 * epsilon) / (100 * A)),
        ("mva", (B - P - P * epsilon) / (P * A)),
        ("yield-accrete", (B - P - E_N) / (N_mean * A)),
    ],
)
def test_the_cash_flows_give_the_known_formulas(name, expected):
    assert sp.cancel(DERIVATIONS[name].formula - expected) == 0


@pytest.mark.parametrize("name", DERIVATIONS)
def test_each_formula_makes_its_flows_worth_nothing(name):
    derivation = DERIVATIONS[name]
    formula = derivation.stages[0] if isinstance(derivation, Approximation) else derivation.formula
    for symbol, meaning in reversed(derivation.names.items()):
        formula = formula.xreplace({symbol: meaning})
    value = normal_form(total(derivation.flows))
    assert normal_form(value.xreplace({derivation.unknown: formula})) == 0


@pytest.mark.parametrize(("low", "high"), [(1, n), (3, n), (1, n + 2), (2, n - 1), (2, 4)])
def test_the_normal_form_keeps_a_sums_value(low, high):
    expression = sp.Sum(P * a[i] * (d[i] + 2) + 3, (i, low, high))
    assert sp.expand((normal_form(expression) - expression).subs(n, 5).doit()) == 0


def test_derive_shows_the_steps_as_text_latex_and_json(run):
    text = run("derive", "par-par").out
    assert "Receives index plus spread" in text
    assert "s_par = (B - P - 100*epsilon)/(100*A)" in text
    assert r"\sum_{i=1}^{n}" in run("derive", "mva", "--format", "latex").out
    assert [
        entry["name"] for entry in json.loads(run("derive", "--format", "json").out)["derivations"]
    ] == list(EVERYTHING)


def test_the_generator_writes_its_files_into_the_folder_that_it_is_given(tmp_path, monkeypatch):
    monkeypatch.setattr(generate, "SOURCES", {"one.py": lambda: "x = 1\n"})
    generate.write_all(tmp_path)
    assert (tmp_path / "one.py").read_text(encoding="utf-8") == "x = 1\n"
