"""The smallest and the oddest files are laid out as surely as usual ones."""

import io
import warnings
import zipfile

import pandas as pd
import pytest

from aswproof import InputError, InputWarning
from aswproof.inputs.options import Options
from aswproof.market import limits
from aswproof.reading.bonds.columns import BONDS
from aswproof.reading.curves.words import CURVES
from aswproof.reading.formats.encodings import as_utf8
from aswproof.reading.formats.files import read_bytes, read_sheet
from aswproof.reading.formats.header_rows import find_header
from aswproof.reading.formats.layout import only_data
from aswproof.reading.formats.nested import with_inner_values
from aswproof.reading.formats.values import from_value

HEADER = "id,maturity,coupon,price,nominal"
ROW = "Bond 1,2030-06-15,4.5,99,500"


def opened(data, vocabulary=BONDS, unnamed=()):
    data = data.encode() if isinstance(data, str) else data
    return read_sheet(data, "file", vocabulary.recognises, Options(), unnamed)


def read(*lines, vocabulary=BONDS):
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return only_data(opened("\n".join(lines), vocabulary), "file", vocabulary.name_of)


def test_each_stray_byte_needs_over_four_good_letters_to_pass_for_utf8():
    with pytest.warns(InputWarning, match="read as cp1252"):
        as_utf8("é ".encode() * 8 + b"\xe9 \xe9", None, "file")
    with pytest.warns(InputWarning, match="read as UTF-8, but line 2 is not"):
        as_utf8(b"\n" + "é ".encode() * 9 + b"\xe9 \xe9", None, "file")


def test_a_nul_in_a_short_file_does_not_make_it_utf16():
    with pytest.raises(InputError, match="line 2 has a NUL"):
        opened("id,coupon,price\nA\0,1,99")


def test_a_file_that_cannot_be_read_says_why(tmp_path):
    with pytest.raises(InputError, match=r"^cannot be read \(No such file or directory\);"):
        read_bytes(tmp_path / "none.csv")
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(2**30 + 1)
    with pytest.raises(InputError, match="is larger than 1 GiB"):
        read_bytes(tmp_path / "huge.csv")


def test_a_zip_archive_with_a_password_is_named():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("bonds.csv", HEADER)
        archive.infolist()[0].flag_bits |= 1
    with pytest.raises(InputError, match="a zip archive with a password"):
        opened(data.getvalue())


def test_much_padding_before_the_header_is_not_an_empty_file():
    assert read(" " * 5000, HEADER, ROW).lines.tolist() == [3]


def test_json_rows_may_start_with_a_number():
    sheet = opened("[[46000,1]]", CURVES, ["date", "discount_factor"])
    assert [column.to_list() for column in sheet.columns] == [[46000], [1]]


@pytest.mark.parametrize(
    ("text", "names", "places"),
    [
        ("Gilts\n,,Dirty\nmaturity,coupon,Price", "maturity,coupon,Dirty Price", [1, 2]),
        ("x,y,z\nu,1,2\n1,2,3", "x,y,z", [0]),
        ("maturity,coupon\nsoon,Rate", "maturity,coupon", [0]),
        ("id,cpn,Clean,Memo\n,,Price,Memo", "id,cpn,Clean Price,Memo", [0, 1]),
        ("id,cpn,Clean,Memo\n,,Price,text", "id,cpn,Clean Price,Memo", [0, 1]),
    ],
)
def test_a_header_takes_only_the_rows_that_belong_to_it(text, names, places):
    header = find_header([line.split(",") for line in text.split("\n")], BONDS.recognises)
    assert (",".join(header.names), list(header.rows)) == (names, places)


def test_a_pillar_above_the_header_of_two_columns_is_refused():
    with pytest.raises(InputError, match="line 1 looks like a row of data"):
        read("2026-12-21,1", "date,discount_factor", "2030-12-21,0.9", vocabulary=CURVES)


@pytest.mark.parametrize(
    ("lines", "kept", "note"),
    [
        (["tenor,par_rate", "1Y,3", "2Y,4", "Average,3.5"], [2, 3], "line 4 is taken for a total"),
        (["tenor,par_rate", "1Y,3", "2Y,4", "Rows:,2"], [2, 3], "line 4 is taken for a note"),
        (["par_rate,tenor", "3,1Y", "4,2Y", "3.5,Mean"], [2, 3, 4], ""),
        (["tenor,par_rate", "1Y,3", "1Y,3", "Total,3Y"], [2, 3, 4], ""),
        (["tenor,par_rate", "1Y,3", "tenor,par_rate", "EUR 6M", "1Y,4"], [2, 4, 5], "header again"),
    ],
)
def test_what_is_skipped_from_a_curve_of_two_columns(lines, kept, note):
    sheet = read(*lines, vocabulary=CURVES)
    assert (sheet.lines.tolist(), len(sheet.notes)) == (kept, bool(note))
    assert note in "".join(sheet.notes)


@pytest.mark.parametrize(
    ("lines", "kept"),
    [
        ([HEADER, ROW, "Acme", HEADER, ROW], [2, 3, 5]),  # only a curve has such a title
        (["id,price,nominal", "A,99,5", "B,98,7", "Total,,12"], [2, 3]),
        (["id,price,nominal", "A,99,5", "B,98,7", "Total,98.5,12"], [2, 3, 4]),
        (["lots,maturity,coupon", "5,2030-06-15,4", "7,2031-06-15,4", "12"], [2, 3, 4]),
        (["maturity,lots,coupon", "2030-06-15,5,4", "2031-06-15,7,4", ",12"], [2, 3]),
        ([HEADER, "Ask us"], []),
        ([HEADER, ROW, ROW, "Rows:,2026-12-21", ROW], [2, 3, 4, 5]),
    ],
)
def test_a_row_is_skipped_only_if_it_cannot_be_a_bond(lines, kept):
    assert read(*lines).lines.tolist() == kept


def test_two_of_our_names_among_six_columns_are_no_second_header():
    header, row = f"{HEADER},settlement,frequency", f"{ROW},2026-12-23,2"
    assert read(header, row, "isin,yield", row).lines.tolist() == [2, 3, 4]
    with pytest.raises(InputError, match="line 3 starts a second table"):
        read(header, row, "isin,yield,coupon", row)


def test_a_repeated_header_may_differ_in_case_and_spacing():
    sheet = read(HEADER, ROW, "I.D.,MATURITY,Coupon,Price,Nominal", ROW)
    assert sheet.notes == ("line 3 is taken for the header again",)


@pytest.mark.parametrize(("length", "kept"), [(80, [2, 3, 4]), (81, [2, 3])])
def test_a_description_of_over_eighty_characters_is_a_note(length, kept):
    description = "The 4.5% bond of 2030 by ".ljust(length, "x")
    assert read(HEADER, ROW, ROW, description).lines.tolist() == kept


def test_a_title_is_not_taken_for_a_header_with_spaces_between_its_columns():
    assert read("coupon and maturity", "x,y", "1,2").headers == ["x", "y"]
    assert read("coupon and maturity", "price", "99").headers == ["price"]


def test_a_quote_left_open_in_a_title_does_not_swallow_the_header():
    sheet = read('"Curve', "date,discount_factor", "2026-12-21,1", vocabulary=CURVES)
    assert (sheet.headers, sheet.lines.tolist()) == (["date", "discount_factor"], [3])


def test_a_quote_that_swallows_one_row_of_two_cells_is_refused():
    with pytest.raises(InputError, match="line 2: a quoted cell runs on"):
        read("date,discount_factor", '"x', '2026-12-21,1"', vocabulary=CURVES)


def test_columns_from_inner_values_count_towards_the_limit(monkeypatch):
    sheet = from_value([{"id": "A", "r": {"a": 1, "b": 2}}, {"id": "B"}])
    monkeypatch.setattr(limits, "COLUMNS", 4)
    assert with_inner_values(sheet, bool).headers == ["id", "r", "r.a", "r.b"]
    monkeypatch.setattr(limits, "COLUMNS", 3)
    with pytest.raises(InputError, match="more than 3 columns"):
        with_inner_values(sheet, bool)


def test_the_index_of_a_frame_is_a_column_only_if_it_has_a_name_of_its_own():
    frame = pd.DataFrame({"id": ["A"], "coupon": [4]})
    for given in (frame, frame.set_index("id"), frame.set_index("id", drop=False)):
        assert from_value(given).headers == ["id", "coupon"]


def ods(*tables):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "style", "table", "text")
    )
    styles = "".join(
        f'<style:style style:name="{shown}">'
        f'<style:table-properties table:display="{shown}"/></style:style>'
        for shown in ("true", "false")
    )
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces} xmlns:calc="
            '"urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0">'
            f"{styles}<office:body><office:spreadsheet>{''.join(tables)}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return data.getvalue()


def table(*rows, name="Bonds", shown="true"):
    body = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    return f'<table:table table:name="{name}" table:style-name="{shown}">{body}</table:table>'


def cell(text, attributes=""):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


NAMES = [cell("id"), cell("coupon"), cell("price")]


def test_a_hidden_sheet_of_an_ods_workbook_is_passed_over():
    sheet = opened(ods(table(NAMES, name="Old", shown="false"), table(NAMES)))
    assert sheet.notes == ("of 2 sheets, 'Bonds' is read",)


def test_an_ods_workbook_keeps_its_errors_merges_and_row_numbers():
    error = 'calc:value-type="error"'
    merged = [cell("B"), cell("7", 'table:number-columns-spanned="2"')]
    sheet = opened(ods(table([], NAMES, [cell("A"), cell("#N/A", error), cell("", error)], merged)))
    assert [column.to_list() for column in sheet.columns[1:]] == [["#N/A", "7"], ["#VALUE!", "7"]]
    assert sheet.lines.tolist() == [3, 4]


def test_a_workbook_may_unpack_to_the_limit_and_no_more(monkeypatch):
    data = ods(table(NAMES), " " * 2**20)
    size = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
    monkeypatch.setattr(limits, "UNPACKED_WORKBOOK_BYTES", size)
    assert opened(data).headers == ["id", "coupon", "price"]
    monkeypatch.setattr(limits, "UNPACKED_WORKBOOK_BYTES", size - 1)
    with pytest.raises(InputError, match="unpacks to more than 1 MiB"):
        opened(data)


def test_twelve_other_sheets_are_offered():
    others = [table(name=f"S{number}") for number in range(1, 14)]
    assert opened(ods(table(NAMES), *others)).other_sheets.endswith("'S11', 'S12'")


def test_a_sheet_that_is_not_read_may_be_too_wide():
    wide = table([cell("x", 'table:number-columns-repeated="501"')], name="Wide")
    assert opened(ods(wide, table(NAMES))).headers == ["id", "coupon", "price"]
