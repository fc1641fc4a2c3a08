"""A report as a workbook and as a table of every row, from the command line and from Python."""

import csv
import json
import os
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from support.books import write_rows
from support.two_years import ANNUITY, CURVE, PAR, mark

import aswproof

FORMULA = '=HYPERLINK("x","y")'
FAILURE_COLUMNS = ["id", "measure", "theirs", "reference", "difference", "cause"]


def validate(run, rows, *flags):
    write_rows("curve.csv", [{"date": day, "discount_factor": factor} for day, factor in CURVE])
    return run("validate", write_rows("marks.csv", rows), "--curve", "curve.csv", *flags)


def test_a_pass_gives_every_row_while_the_csv_of_failures_stays_empty(run):
    result = validate(run, [mark(FORMULA), mark("b", 0.004)], "--format", "csv", "--rows", "r.csv")
    assert (result.status, result.out) == (0, ",".join(FAILURE_COLUMNS) + "\n")
    with open("r.csv", encoding="utf-8") as file:
        first, second = csv.DictReader(file)
    assert list(first) == [*FAILURE_COLUMNS, "status", "tolerance", "unit"]
    assert (first["id"], first["status"], second["status"]) == (f"'{FORMULA}", "pass", "pass")
    assert float(second["reference"]) == pytest.approx(PAR, abs=1e-9)
    assert float(second["difference"]) == pytest.approx(0.004, abs=1e-9)
    assert "--rows FILE" in validate(run, [mark("a")], "--format", "csv").err


def test_the_frame_gives_each_cell_its_status_in_the_order_of_the_file():
    rows = [mark("agrees"), mark("differs", 5), mark("known", 7), mark("empty"), mark("frn")]
    rows[3]["par_asw_bp"], rows[4]["instrument_type"] = None, "floating"
    known = {"format": 1, "accepted": [{"id": "known", "measure": "par_asw_bp", "difference": 7}]}
    frame = aswproof.validate(rows, CURVE, baseline=known, diagnose=False).to_frame()
    assert frame["id"].to_list() == [row["id"] for row in rows]
    assert frame["status"].to_list() == ["pass", "fail", "accepted", "not checked", "set aside"]


def test_the_workbook_has_the_pages_sections_real_values_and_no_formula(run):
    rows = [mark(FORMULA, 10, Notional=10**6, **{FORMULA: "x"}), mark("007", Notional=5)]
    rows[1][FORMULA] = "y"
    assert validate(run, rows, "--no-diagnosis", "-o", "r.xlsx").status == 1
    book = openpyxl.load_workbook("r.xlsx")
    cells = {sheet.title: [cell for row in sheet.rows for cell in row] for sheet in book}
    values = {title: [cell.value for cell in own] for title, own in cells.items()}
    assert book.sheetnames == [
        *("Summary", "Results", "Money at stake", "Cash flows", "Inputs", "Method", "Limits"),
        *("Record", "Sign-off", "Rows"),
    ]
    assert "f" not in {cell.data_type for own in cells.values() for cell in own}
    assert all(FORMULA in values[title] for title in ("Results", "Inputs", "Rows"))
    assert "FAIL" in values["Summary"]
    assert pytest.approx(-ANNUITY * 1000) in values["Summary"]
    assert datetime(2026, 1, 15) in values["Inputs"]
    header, _, passing = book["Rows"].values
    line = dict(zip(header, passing, strict=True))
    assert (line["id"], line["status"], line["reference"]) == ("007", "pass", pytest.approx(PAR))


def test_each_flag_that_writes_is_a_keyword_of_both_functions(run):
    files = {"junit": "j.xml", "rows": "r.json", "output": Path("o.txt"), "write_baseline": "b"}
    aswproof.validate([mark("a", 5)], CURVE, diagnose=False, format="json", **files)
    assert json.loads(Path("o.txt").read_text(encoding="utf-8"))["verdict"] == "fail"
    assert json.loads(Path("r.json").read_text(encoding="utf-8"))["rows"][0]["status"] == "fail"
    assert aswproof.validate([mark("a", 5)], CURVE, baseline="b")
    assert sorted(os.listdir()) == ["b", "j.xml", "o.txt", "r.json"]
    aswproof.check(lambda case: None, examples=2, rows="c.csv", html="c.html")
    assert Path("c.csv").read_text(encoding="utf-8").count("not checked") == 2
    assert ">UNDECIDED<" in Path("c.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"html": "marks.csv"}, "is also an input"),
        ({"html": "a", "rows": "a"}, "another output"),
        ({"html": True}, "give the path"),
        ({"rows": "a.pdf"}, "--rows cannot write pdf"),
        ({"output": "a.html"}, "--html"),
        ({"output": "a", "format": "pdf"}, "xlsx"),
    ],
)
def test_a_file_that_cannot_be_written_is_refused_before_any_work(run, files, message):
    Path("marks.csv").write_text("not read", encoding="utf-8")
    with pytest.raises(aswproof.InputError, match=message):
        aswproof.validate("marks.csv", **files)
    assert os.listdir() == ["marks.csv"]


@pytest.mark.parametrize("keyword", ["html", "save", "write_model", "write_baseline"])
def test_no_file_written_from_python_replaces_the_pricer(run, keyword):
    Path("mine.py").write_text("def price(case): ...", encoding="utf-8")
    with pytest.raises(aswproof.InputError, match="the pricer's files"):
        aswproof.check("mine:price", examples=1, **{keyword: "mine.py"})


@pytest.mark.parametrize(
    ("written", "read"),
    [("save", "config"), ("save", "model"), ("save", "baseline"), ("write_model", "holidays")],
)
def test_no_file_written_by_a_check_replaces_one_that_it_reads(run, written, read):
    Path("kept").write_text("format = 1", encoding="utf-8")
    with pytest.raises(aswproof.InputError, match="is also an input"):
        aswproof.check(lambda case: None, examples=1, **{written: "kept", read: "kept"})


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("r.pdf", "warning: r.pdf: will hold HTML, and not pdf; end the name in .html\n"),
        ("r.HTM", ""),
        ("r.2026", ""),
    ],
)
def test_a_page_under_another_formats_name_is_written_with_a_warning(
    run, monkeypatch, name, warning
):
    monkeypatch.setattr("aswproof.output.reports.page.report_page", lambda report: b"the page")
    result = validate(run, [mark("a")], "--html", name)
    assert (result.status, result.err, Path(name).read_bytes()) == (0, warning, b"the page")


def test_python_warns_of_such_names_too(run, monkeypatch):
    monkeypatch.setattr("aswproof.output.reports.page.report_page", lambda report: b"the page")
    with pytest.warns(aswproof.InputWarning, match="will hold XML, and not json"):
        report = aswproof.validate([mark("a")], CURVE, junit=Path("r.json"))
    with pytest.warns(aswproof.InputWarning, match="will hold HTML, and not pdf"):
        report.to_html("r.pdf")
