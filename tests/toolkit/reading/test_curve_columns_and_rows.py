"""Which columns and rows of a curve's table are read. Curves are dated Monday 2026-12-21."""

import warnings
from datetime import date
from fractions import Fraction as F

import pytest
from support.books import BOND

import aswproof
from aswproof import InputError
from aswproof.inputs.options import Options
from aswproof.market.dates import day_number
from aswproof.reading.curves.account import first_few
from aswproof.reading.curves.outputs import read_output
from aswproof.reading.curves.reader import CurveSource

TODAY = date(2026, 12, 21)


@pytest.fixture(autouse=True)
def said():
    with warnings.catch_warnings(record=True, action="always") as caught:
        yield lambda: " ".join(str(warning.message) for warning in caught)


def rows_of(text):
    header, *rows = (line.split(",") for line in text.split())
    return [{name: cell or None for name, cell in zip(header, row, strict=True)} for row in rows]


def opened(text, role="curve", **given):
    options = Options.of({"curve_date": TODAY} | given)
    return CurveSource(rows_of(text), role, options).pick(role, options, {})


def values(text, **given):
    return [quote.value for quote in opened(text, **given).on(TODAY).quotes]


def faults(text, **given):
    with pytest.raises(InputError) as caught:
        values(text, **given)
    return [(p.row, p.column, p.message.partition(";")[0]) for p in caught.value.problems]


def test_twenty_names_are_listed_and_the_rest_counted():
    assert first_few(["x"] * 21) == "x, " * 19 + "x and 1 more"


def test_a_column_holds_the_curve_only_if_most_of_it_is_numbers():
    text = "tenor,Mid,Memo 1Y,3,7 2Y,4,old"
    assert values(text, curve_kind="zero_rate") == [F(3, 100), F(4, 100)]
    with pytest.raises(InputError, match="choose from 'Mid', 'Memo'"):
        opened(f"{text} 3Y,5,8", curve_kind="zero_rate")


def test_a_column_that_is_ignored_does_not_hold_the_curve():
    given = {"curve_kind": "zero_rate", "column": {"Bid": ""}}
    assert values("tenor,Bid,Mid 1Y,2,3", **given) == [F(3, 100)]


def test_a_curve_with_no_flags_of_its_own_is_told_to_name_its_column():
    with pytest.raises(InputError, match="as in --column Bid=discount_factor, or another kind"):
        opened("tenor,Bid,Mid 1Y,2,3", "float_projection")


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Time,zero_rate 2027-12-21,3 2028-12-21,3 soon,3", (3, "Time (date)")),
        ("Time,zero_rate 2027-12-21,3 soon,3", (None, "date or tenor")),
        ("Time,zero_rate 1Y,3 2Y,3 soon,3", (3, "Time (tenor)")),
        ("Time,zero_rate 1Y,3 soon,3", (None, "date or tenor")),
        ("Memo,zero_rate 1Y,3 2Y,3", (None, "date or tenor")),
        ("tenor,df 1Y,0.9 2Y,0", (2, "df (discount_factor)")),
        ("tenor,date,par_rate 1Y,,3 12M,,4", (2, "tenor")),
        ("tenor,date,par_rate 1Y,,3 ,2027-12-21,4", (2, "date")),
    ],
)
def test_a_fault_names_the_column_that_places_the_pillar(text, fault):
    assert [found[:2] for found in faults(text)] == [fault]


def test_a_discount_factor_of_zero_is_not_positive():
    assert faults("tenor,discount_factor 1Y,0") == [(1, "discount_factor", "is not positive")]


def test_a_column_of_terms_is_found_beside_a_chosen_column():
    given = {"curve_column": "Mid", "curve_kind": "zero_rate"}
    assert values("Time,Bid,Mid 1Y,2,3", **given) == [F(3, 100)]


@pytest.mark.parametrize(
    ("given", "warns"),
    [({}, True), ({"curve_kind": "discount_factor"}, False), ({"curve_column": "df"}, False)],
)
def test_a_second_kind_of_value_draws_a_warning_unless_one_was_chosen(said, given, warns):
    opened("tenor,df,zero_rate 1Y,0.9,3", **given).warn_of_defaults()
    assert ("discount_factor is used, and zero_rate ignored" in said()) == warns


def test_a_futures_row_is_a_zero_rate_only_if_the_header_says_so():
    text = "type,tenor,{} future,1Y,3 swap,2Y,4"
    for header in ("zero_rate", "SOFRZero"):
        assert values(text.format(header)) == [F(3, 100), F(4, 100)]
    with pytest.raises(InputError, match="no curve is built from the futures"):
        opened(text.format("Mid"), curve_kind="zero_rate")


@pytest.mark.parametrize(
    ("kind", "skip", "unread"),
    [("par_rate", None, ()), ("zero_rate", None, ("type",)), ("zero_rate", "deposit", ())],
)
def test_a_column_of_types_counts_as_read_where_it_matters(kind, skip, unread):
    account = opened(f"type,tenor,{kind} deposit,1M,3 swap,2Y,4", curve_skip=skip).account()
    assert (account.unread_columns, account.pillars) == (unread, 0)


@pytest.mark.parametrize(("quote", "rate"), [("50", 50), ("50.5", "49.5"), ("49.5", "49.5")])
def test_a_futures_quote_is_a_price_from_fifty_up(quote, rate):
    assert values(f"type,tenor,par_rate,convexity_bp future,ERH7,{quote},0") == [F(rate) / 100]


HISTORY = "Date,OIS_1Y,OIS_2Y,OIS_5Y,IBOR_1Y,IBOR_2Y 2026-12-21,1,2,3,4,5"


def test_a_series_of_a_history_is_chosen_by_its_name():
    assert values(HISTORY, curve_column="ibor", curve_kind="zero_rate") == [F(4, 100), F(5, 100)]
    with pytest.raises(InputError, match="what the columns 'OIS_1Y' to 'OIS_5Y' hold"):
        opened(HISTORY, curve_column="ois")


@pytest.mark.parametrize(
    "text", ["tenor,Mid,2Y,5Y 1Y,3,x,x", "date,zero_rate,2Y,5Y 2028-01-01,3,x,x"]
)
def test_tenors_in_other_headers_do_not_make_a_history_of_pillars(text):
    assert values(text, curve_kind="zero_rate") == [F(3, 100)]


def test_a_history_with_no_date_is_faulted_from_its_first_row():
    found = faults("curve_date,2Y,5Y soon,3,4 later,3,4", curve_kind="zero_rate")
    assert [row for row, _, _ in found] == [1, 2]


def test_a_day_that_the_file_lacks_has_no_curve():
    assert opened("tenor,df 1Y,0.9").on(date(2026, 12, 22)) is None


def test_a_curves_own_column_does_not_choose_the_projection_from_its_file():
    options = Options.of({"curve_date": TODAY, "projection_column": "B"})
    given = aswproof.Curve(rows_of("tenor,A,B 0D,1,1 1Y,0.9,0.8"), curve_column="A")
    source = CurveSource(given, "curve", options)
    found = [source.pick(role, options, {}).on(TODAY) for role in ("curve", "projection")]
    assert [curve.quotes[0].value for curve in found] == [F("0.9"), F("0.8")]


def test_a_curves_own_scale_calls_it_the_curve_in_any_role():
    options = Options.of({"curve_date": TODAY})
    given = aswproof.Curve(rows_of("tenor,zero_rate 1Y,0.03"), scale={"curve": 100})
    curve = CurveSource(given, "projection", options).pick("projection", options, {}).on(TODAY)
    assert curve.quotes[0].value == F(3, 100)


@pytest.mark.parametrize(
    ("rows", "refused"),
    [
        ("A,1Y,3 A,2Y,3 B,1Y,4 B,2Y,4 B,3Y,4", True),
        ("A,1Y,3 A,2Y,3 B,1Y,4 B,2Y,4 B,3Y,4 B,4Y,4", False),
    ],
)
def test_any_label_tells_curves_apart_if_over_half_the_pillars_clash(rows, refused):
    found = faults(f"Desk,tenor,zero_rate {rows}")
    assert ("holds several curves" in found[0][2]) == refused


def test_labels_that_are_numbers_do_not_tell_curves_apart():
    found = faults("Lot,tenor,zero_rate 1,1Y,3 1,2Y,3 2,1Y,4 2,2Y,4")
    assert [row for row, _, _ in found] == [3, 4]


@pytest.mark.parametrize(("where", "warns"), [("Curve=A,B", False), ("Desk=X", True)])
def test_parts_of_a_curve_that_were_chosen_by_name_draw_no_warning(said, where, warns):
    opened("Curve,Desk,tenor,zero_rate A,X,1Y,3 A,X,2Y,3 B,X,3Y,4 B,X,4Y,4", curve_where=where)
    assert ("is read as one curve" in said()) == warns


def test_another_systems_column_yields_to_one_of_our_name():
    curve = opened("tenor,df 2Y,0.9").on(TODAY)
    rows = rows_of("date,zero_rate,OtherZero,Memo 2027-12-21,3,4,x")
    output = read_output(rows, curve, Options())
    assert (output.columns["zero_rate"].values.tolist(), output.unread) == ([3], ["OtherZero"])
    assert output.starts.tolist() == [day_number(TODAY)]


def test_another_systems_row_with_no_date_has_that_one_fault():
    curve = opened("tenor,df 2Y,0.9").on(TODAY)
    with pytest.raises(InputError) as caught:
        read_output(rows_of("start_date,date,zero_rate 2027-01-21,,3"), curve, Options())
    assert [problem.column for problem in caught.value.problems] == ["date"]


def test_a_curve_file_is_read_once_and_an_iterator_each_time(tmp_path, monkeypatch):
    picks, pick = [], CurveSource.pick
    monkeypatch.setattr(CurveSource, "pick", lambda *given: picks.append(1) or pick(*given))
    path = tmp_path / "curve.csv"
    path.write_text("date,df\n2026-12-21,1\n2040-12-21,0.6\n")
    for curve in (path, path, *(iter([(TODAY, 1), ("2040-12-21", 0.6)]) for _ in range(2))):
        aswproof.price(BOND, curve, measures="z_spread_bp")
    assert len(picks) == 3


@pytest.mark.parametrize(
    ("types", "advice"),
    [
        ("swap FXswap", "other rows, or --column type= if every row is a par rate from spot"),
        ("swap bond", "give --curve-skip bond to build it from the other rows"),
        ("bond bond", "swaps, or --column type= if every row is a par rate from spot"),
    ],
)
def test_a_column_of_types_is_doubted_if_it_is_unknown_or_leaves_no_row(types, advice):
    with pytest.raises(InputError, match=f"{advice}$"):
        opened("type,tenor,par_rate {},1Y,3 {},2Y,4".format(*types.split()))


@pytest.mark.parametrize(
    "text", ["Memo,tenor,par_rate bond,1Y,3 x,2Y,4", "Name,tenor,par_rate bond,1Y,3 bond,2Y,4"]
)
def test_only_a_column_of_names_that_differ_tells_a_rows_instrument(text):
    assert values(text) == [F(3, 100), F(4, 100)]


def test_rows_of_unknown_type_can_be_skipped_but_a_misspelt_type_cannot():
    text = "type,tenor,par_rate swap,1Y,3 FXswap,2Y,4"
    assert values(text, curve_skip="unknown") == [F(3, 100)]
    with pytest.raises(InputError, match="is not a list of types"):
        opened(text, curve_skip="futrue")


def test_bare_tenors_look_like_months_if_all_the_long_ones_are_whole_quarters():
    with pytest.raises(InputError, match="look like months"):
        opened("tenor,zero_rate 18,3 24,4")
    assert len(values("tenor,zero_rate 20,3 24,4")) == 2
