"""The shipped figures, the command and the errata page."""

import csv
import io
import json
from dataclasses import replace
from fractions import Fraction

import pytest
from support.books import ROOT, flat_annual_curve, whole_year_bond

import aswproof
from aswproof.numeric.reference.intervals import bounds
from aswproof.proofs.audit import page, reading
from aswproof.proofs.audit.figures import Cause, Verdict
from aswproof.proofs.audit.formulas import Evaluation
from aswproof.proofs.audit.verdicts import audit, judge

MORGAN = "morgan-stanley-2006"


@pytest.fixture(scope="module")
def papers():
    return {name: reading.load(name) for name in reading.paper_names()}


@pytest.fixture(scope="module")
def findings(papers):
    return [found for paper in papers.values() for found in audit(paper)]


def named(findings, name):
    (found,) = [f for f in findings if f.figure.printed and f.figure.printed.name == name]
    return found


def annuity(rate, years):
    return (1 - (1 + rate) ** -years) / rate


def test_every_figure_of_five_papers_has_its_recorded_verdict(papers, findings):
    assert len(papers) == 5
    assert sum(found.verdict is Verdict.REPRODUCED for found in findings) >= 150
    assert [found.figure for found in findings if not found.as_recorded] == []


def test_no_figure_is_listed_twice(findings):
    places = [(found.figure.paper, found.figure.where, found.figure.what) for found in findings]
    assert len(set(places)) == len(places)


def test_every_verdict_short_of_reproduced_is_explained(findings):
    for found in findings:
        figure = found.figure
        if found.verdict is Verdict.CONTRADICTED:
            assert figure.cause not in (None, Cause.EXTRACTION), figure
        if found.verdict is Verdict.APPROXIMATE:
            assert figure.assumption or figure.convention, figure
        elif found.verdict is not Verdict.REPRODUCED:
            assert figure.note, figure


def test_slips_are_small_and_errors_are_not(findings):
    def sizes(cause):
        return [abs(f.gap / f.computed) for f in findings if f.figure.cause is cause]

    assert max(sizes(Cause.SLIP)) < Fraction(3, 1000) < min(sizes(Cause.ERROR))


def test_every_witness_is_inside_the_rounding_and_gives_the_figure(papers, findings):
    moved = [found for found in findings if found.witness]
    assert moved
    for found in moved:
        figure, witness = found.figure, found.witness
        assert all(abs(value - n.value) < n.radius for n, value in witness.items())
        at_witness = Evaluation(papers[figure.paper], lambda n, w=witness: w.get(n, n.value))
        for end in bounds(at_witness.of(figure, figure.formula)):
            assert abs(end - figure.printed.value) <= figure.printed.radius


def test_no_reproduced_figure_survives_being_altered(papers, findings):
    for found in findings:
        printed = found.figure.printed
        if found.verdict is Verdict.REPRODUCED and printed and found.figure.row <= 2:
            wrong = replace(printed, value=printed.value + abs(printed.value) + 1)
            altered = judge(papers[found.figure.paper], replace(found.figure, printed=wrong))
            assert altered.verdict is not Verdict.REPRODUCED, found.figure


def test_the_flat_curve_slips_agree_with_the_reference(findings):
    ours = aswproof.price([whole_year_bond(10, 10, yield_pct=5)], flat_annual_curve(5.5), digits=20)
    for name, measure in (("ex13.spread", "par_asw_bp"), ("ex14.spread", "mva_asw_bp")):
        assert float(named(findings, name).computed) == pytest.approx(float(ours[measure][0]))


def one_percent_spread_bp(govt):
    def price(rate):
        return annuity(rate, 40) + 100 * (1 + rate) ** -40

    return 100 * (price(govt + 0.005) - price(govt)) / annuity(govt + 0.005, 40)


@pytest.mark.parametrize(
    ("name", "right"),
    [
        ("inflation.fixed_leg", 100 * 1.032**5),
        ("cds.percent", 0.1),
        ("ex5.margin", -46.38 / 0.97622583),
        ("ex13.running", 94.3 / annuity(0.055, 10)),
        ("rally.locked", one_percent_spread_bp(0.05) - one_percent_spread_bp(0.04)),
        ("rally.worth", 5.05 * annuity(0.04, 40)),
        ("synthetic.high_weight", 0.4022),
        ("synthetic.high_yield", 0.4022 * 11.25),
        ("synthetic.low_yield", 1.1096 * 4),
    ],
)
def test_contradictions_agree_with_closed_forms(findings, name, right):
    found = named(findings, name)
    assert found.verdict is Verdict.CONTRADICTED
    assert float(found.computed) == pytest.approx(right)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("tonge-2001", "(fair(1) * A)", "A"),
        ("burgess-2016", "adjustment + difference", "adjustment - difference"),
        (MORGAN, "(y - x)", "(x - y)"),
        ("redington-2010", "curve.par[10]", "curve.zero[10]"),
        ("redington-2010", '"100 - price"', '"(100 - price) * discount(rate, n)"'),
        (MORGAN, "locked * annuity(govt, n)", "locked * annuity(libor, n)"),
        (MORGAN, "excess / annuity(flat.libor,", "excess / annuity(flat.govt,"),
    ],
)
def test_mending_the_likely_cause_ends_the_contradiction(name, old, new):
    mended = reading.parse(name, reading.paper_text(name).replace(old, new))
    suspects = [figure for figure in mended.figures if figure.recorded is Verdict.CONTRADICTED]
    assert sum(not judge(mended, figure).as_recorded for figure in suspects) == 1


def test_the_errata_page_is_current(papers, findings):
    written = (ROOT / "docs" / "errata.md").read_text(encoding="utf-8")
    assert written == page.page(list(papers.values()), findings), (
        "run: python -m aswproof.proofs.audit.page docs/errata.md"
    )


def test_the_page_writer_asks_for_a_path(capsys):
    assert page.main([]) == 2
    assert "docs/errata.md" in capsys.readouterr().err


def test_json_has_the_documented_shape(run):
    result = run("audit", "--format", "json")
    document = json.loads(result.out)
    assert (result.status, result.err, document["format"]) == (0, "", 1)
    keys = {"paper", "where", "what", "printed", "computed", "verdict"}
    assert all(keys <= figure.keys() for figure in document["figures"])
    (slip,) = [figure for figure in document["figures"] if figure["printed"] == -62.22]
    assert (round(slip["computed"], 4), slip["verdict"]) == (-62.2127, "contradicted")


def test_a_published_witness_holds_in_plain_arithmetic(run):
    figures = json.loads(run("audit", "--paper", "tonge-2001", "--format", "json").out)["figures"]
    (carry,) = [figure for figure in figures if figure["what"].startswith("Oct-05 carry")]
    spot, wibor, repo = (carry["witness"][f"carry.{n}"] for n in ("oct_spot", "wibor", "oct_repo"))
    assert (round(spot), round(wibor, 1), round(repo, 2)) == (8, 14.0, 13.5)
    assert round((spot + 100 * (wibor - repo)) / 12) == 4


def test_csv_is_chosen_by_the_name_of_the_output(run, tmp_path, papers):
    result = run("audit", "--paper", "okane-2000", "-o", "figures.csv")
    rows = list(csv.DictReader(io.StringIO((tmp_path / "figures.csv").read_text("utf-8"))))
    assert (result.status, result.out, len(rows)) == (0, "", len(papers["okane-2000"].figures))
    assert (float(rows[0]["computed"]), rows[0]["verdict"]) == (234375, "reproduced")


def test_the_table_puts_contradictions_before_the_other_figures(run):
    short, long = (run("audit", "--paper", "tonge-2001", *more).out for more in ([], ["--all"]))
    assert "stray s" in short
    assert "liquidity premium" not in short
    assert long.index("stray s") < long.index("liquidity premium")


def test_a_changed_verdict_is_named_and_exits_1(run, monkeypatch):
    text = reading.paper_text("okane-2000").replace("234,375", "234,376")
    monkeypatch.setattr(reading, "paper_text", lambda name: text)
    result = run("audit", "--paper", "okane-2000")
    assert result.status == 1
    assert "accrued interest, $ is contradicted, but recorded as reproduced" in result.err


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [(["--paper", "hull"], "choose from burgess-2016"), (["-o", "no/x.csv"], "another path")],
)
def test_bad_input_gets_a_remedy(run, arguments, remedy):
    result = run("audit", *arguments)
    assert (result.status, result.out) == (2, "")
    assert remedy in result.err
