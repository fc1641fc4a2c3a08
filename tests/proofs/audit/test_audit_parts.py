"""The audit's functions, tables and wording, on a paper small enough to check by eye."""

from fractions import Fraction as F

import pytest

from aswproof.market.errors import InputError
from aswproof.numeric.reference.intervals import bounds
from aswproof.proofs.audit import page, report
from aswproof.proofs.audit.bands import Band
from aswproof.proofs.audit.functions import add, annuity, real
from aswproof.proofs.audit.reading import parse
from aswproof.proofs.audit.verdicts import audit, judge

HEAD = '''
citation = "Author 2000, A title"
[one]
where = "here"
exact = { day = "2020-01-31", later = "2020-03-31" }
rounded = { x = "2.0" }
table = """
term flow
0 -
2 5.0
4 9.0
6 7.0"""
[one.unsaid]
u = { assumption = "u is 98", allowed = "It may be more.", readings = ["98", "110"] }
w = { withheld = "the rate", allowed = "It may be 2.", readings = ["0", "2"] }
[one.figures]
'''


def paper(*lines, name="test"):
    return parse(name, HEAD + "\n".join(lines))


def figure(formula, name="y", **fields):
    fields = {"what": name, "verdict": "reproduced", "formula": formula, **fields}
    return "\n".join(f'{name}.{key} = "{text}"' for key, text in fields.items())


def finding(formula, **fields):
    small = paper(figure(formula, **fields))
    return judge(small, small.figures[0])


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("discount(25, 2)", "0.64"),
        ("annuity(25, 2)", "1.44"),
        ("annuity(0, 3)", "3"),
        ("bond_price(10, 25, 2)", "78.4"),
        ("days(day, later)", "60"),
        ("days(day, after(later, 2))", "62"),
        ("years_30_360(day, later)", "1/6"),
        ("sum(t for t in span(2, 4))", "9"),
        ("sum(flow[k] * term[k] for k in rows)", "88"),
        ("peak(flow[k] for k in rows)", "2"),
        ("k", "0"),
    ],
)
def test_each_function_of_a_formula_is_exact(formula, value):
    assert finding(formula, printed="1").computed == F(value)


def test_an_enclosed_rate_gives_the_annuitys_own_range():
    found = annuity(add(real.around(real(0), real(F(25, 2))), F(25, 2)), F(2))  # 0% to 25%
    assert bounds(found) == pytest.approx((1.44, 2))


def test_a_band_is_scaled_end_by_end_and_meets_what_touches_it():
    band = Band(F(1), F(2))
    assert band.scaled(F(-3)) == Band(F(-6), F(-3))
    assert (band.meets(Band(F(2), F(3))), band.meets(Band(F(0), F(1)))) == (True, True)


def test_a_column_is_a_figure_for_each_cell_and_only_its_labels_are_exact():
    found = audit(paper(figure("2 * term[k] + 1", "flow"), 'flow.row.3.note = "Odd."'))
    assert [(x.figure.what, x.verdict, x.gap, x.figure.note) for x in found] == [
        ("flow, 2", "reproduced", 0, ""),
        ("flow, 4", "reproduced", 0, ""),
        ("flow, 6", "contradicted", -6, "Odd."),
    ]
    assert (found[0].band, found[0].claimed) == (Band(5, 5), Band(F("4.95"), F("5.05")))


def test_a_name_may_be_defined_only_once():
    with pytest.raises(InputError, match=r"one\.u is defined twice"):
        paper(figure("1", "u", printed="1"))
    twice = 'citation="c"\n[one]\nwhere="w"\nexact={x="2"}\nrounded={x="3.0"}\n[one.figures]'
    with pytest.raises(InputError, match=r"one\.x is defined twice"):
        parse("t", twice)


@pytest.mark.parametrize("fields", [{}, {"printed": "1", "damaged": "l"}], ids=str)
def test_a_figure_is_printed_in_exactly_one_way(fields):
    with pytest.raises(InputError, match="needs one of"):
        paper(figure("1", **fields))


@pytest.mark.parametrize(
    ("formula", "printed", "verdict"),
    [
        ("u", "100.00", "approximate"),
        ("u", "100.01", "undetermined"),
        ("u / 60", "2", "approximate"),
    ],
)
def test_a_first_reading_is_near_if_within_two_percent_or_the_rounding(formula, printed, verdict):
    assert finding(formula, printed=printed).verdict == verdict


@pytest.mark.parametrize("printed", ["2.049", "1.951", "2.013", "2.000001"])
def test_a_witness_lies_strictly_inside_the_rounding(printed):
    (moved,) = finding("x", printed=printed).witness.values()
    assert abs(moved - 2) < F("0.05")
    assert abs(moved - F(printed)) <= F(5, 10 ** (len(printed) - 1))


def test_an_input_at_the_very_edge_of_its_rounding_is_no_witness():
    assert finding("x", printed="2.10±0.05").verdict == "undetermined"


@pytest.mark.parametrize(
    ("formula", "fields", "printed", "computed", "band"),
    [
        ("x / 3", {"printed": "0.67"}, "0.67", "0.6667", "0.6500 to 0.6833"),
        ("5 / 4", {"printed": "1.25"}, "1.25", "1.25", "1.25"),
        ("5 / 4", {"printed": "1.2"}, "1.2", "1.250", "1.250"),
        ("2000", {"printed": "2000"}, "2000", "2000", "2000"),
        ("2000", {"printed": "2,000"}, "2,000", "2,000", "2,000"),
        ("2000", {"printed_formula": "1 / 3"}, "0.333", "2,000.0", "2,000.0"),
        ("-1 / 1000", {"printed": "0"}, "0", "0.00", "0.00"),
        ("3", {"damaged": "B"}, "B", "3.0", "3.0"),
        ("w", {"printed": "1"}, "1", "0 to 2", "0 to 2"),
    ],
)
def test_our_number_has_the_figures_decimals_and_two_more_if_it_needs_them(
    formula, fields, printed, computed, band
):
    found = finding(formula, **fields)
    texts = report.printed_text(found), report.computed_text(found), report.band_text(found)
    assert texts == (printed, computed, band)


def test_a_record_shows_a_formula_as_printed_and_has_no_gap_without_both_numbers():
    records = [
        report.record(finding("3", printed_formula="2 + 2")),
        report.record(finding("3", damaged="B")),
        report.record(finding("w", printed="1.0")),
    ]
    assert [(x["as_printed"], x["gap"]) for x in records] == [
        ("2 + 2", 1),
        ("B", None),
        ("1.0", None),
    ]


@pytest.mark.parametrize(
    ("formula", "heading"), [("100", "restated"), ("u", "approximate"), ("1", "contradicted")]
)
def test_a_copy_is_counted_apart_only_if_it_is_right(formula, heading):
    (found,) = audit(paper(figure(formula, printed="100"), "y.restates = true"))
    assert report.counted_as(found) == heading


def test_the_counts_have_a_total_only_for_several_papers():
    first, second = (audit(paper(figure("1", printed="1"), name=name)) for name in "ab")
    assert report.counts(first)[1] == [["a", "1", "0", "0", "0", "1", "0", "0", "0"]]
    assert report.counts(first + second)[1][-1] == ["all", "2", "0", "0", "0", "2", "0", "0", "0"]


def test_the_page_shows_the_worst_cell_of_a_column_and_the_bands_that_hide_a_tenth():
    small = paper(
        figure("(u - 98) / 2 + 5", "flow"),
        figure("1 + 5 * w", "loose", printed="10.0"),
        figure("1 + 5 * w", "tight", printed="9.9"),
        figure("1", "wrong", printed="10", cause="error"),
    )
    before, _, limits = page.page([small], audit(small)).partition("## Limits of the audit")
    assert [f"| flow, {term} |" in before for term in (2, 4, 6)] == [False, True, False]
    assert (
        "| Author 2000, here | flow, 4 | 9.0 | 5.0 | 5.0 to 11.0 | We assume that u is 98. |"
        in before
    )
    assert [f"| {name} |" in limits for name in ("loose", "tight", "wrong")] == [True, False, False]


@pytest.fixture
def one_small_paper(monkeypatch):
    monkeypatch.setattr(page, "paper_names", lambda: ["test"])
    monkeypatch.setattr(page, "load", lambda name: paper(figure("1", printed="1")))


@pytest.mark.usefixtures("one_small_paper")
def test_the_page_is_written_to_the_one_path_that_is_named(tmp_path):
    path = tmp_path / "errata.md"
    assert page.main([str(path), str(path)]) == 2
    assert page.main([str(path)]) == 0
    assert "| test | Author 2000, A title |" in path.read_text(encoding="utf-8")


@pytest.mark.usefixtures("one_small_paper")
def test_a_path_that_cannot_be_written_is_named_with_a_remedy(tmp_path, capsys):
    path = tmp_path / "absent" / "errata.md"
    assert page.main([str(path)]) == 2
    said = capsys.readouterr().err
    assert said.startswith(f"error: {path}: ")
    assert said.endswith("; choose another path\n")
