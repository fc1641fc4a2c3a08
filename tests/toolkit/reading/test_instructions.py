"""What the user's flags do to a table of bonds, as the report and the errors tell it."""

import warnings

import numpy as np
import pytest
from support.books import BOND, CURVE

import aswproof
from aswproof import InputError
from aswproof.reading.tables import Table

ACCRUED = 2.25 * 99 / 181


@pytest.fixture(autouse=True)
def said():
    with warnings.catch_warnings(record=True, action="always") as caught:
        yield lambda: " ".join(str(warning.message) for warning in caught)


def report(*rows, curve=None, **options):
    marks = [BOND | {"accrued": ACCRUED} | row for row in rows]
    return aswproof.validate(marks, curve, diagnose=False, **options).to_dict()


def accrued(*rows, **options):
    return aswproof.price(list(rows), measures="accrued", **options)["accrued"].tolist()


def without(*names):
    return {name: cell for name, cell in BOND.items() if name not in names}


def test_the_rows_that_a_condition_leaves_out_are_counted():
    rows = [{"desk": desk} for desk in "abb"]
    assert report(*rows, where="desk=a")["notes"] == ["--where 'desk=a' leaves out 2 of the rows."]
    assert report(*rows, where="desk=a,b")["notes"] == []


def test_a_condition_that_misses_shows_twelve_values_or_forty_headers(said):
    accrued(*(BOND | {"desk": f"d{number:02}"} for number in range(1, 14)), where="desk=d01,zz")
    assert said().endswith("'d11', 'd12'")
    with pytest.raises(InputError, match=r"has no column 'desk'; choose from .*'x39', 'x40'$"):
        accrued(BOND | {f"x{number}": 1 for number in range(5, 42)}, where="desk=a")


def test_a_column_that_is_set_is_no_longer_read_and_has_no_rival():
    rivals = {"Cpn": 9, "Maturity Date": "2030-01-01"}
    found = report({"coupon": 7} | rivals, set={"coupon": 4.5})
    assert (found["verdict"], list(found["read_as"].values()).count("coupon")) == ("pass", 0)
    assert found["read_as"]["maturity"] == "maturity"
    assert found["assumed"]["coupon"] == "4.5, in place of the column 'coupon'"
    assert "and not 'Maturity Date'" in found["assumed"]["maturity"]


def test_a_column_that_a_rule_fills_throughout_is_still_read():
    found = report({"coupon": None}, default={"coupon": 4.5})
    assert (found["read_as"]["coupon"], "coupon" in found["assumed"]) == ("coupon", False)


def test_a_term_that_the_index_gives_is_not_called_a_default():
    found = report({"par_asw_bp": 1.5}, curve=CURVE, index="sofr")["assumed"]
    assert "frequency" in found
    assert not found.keys() & {"float_frequency", "float_day_count"}


def test_only_a_result_with_no_cell_is_said_to_be_empty():
    assert report({"dv01": None})["assumed"].keys() & {"dv01", "accrued", "clean_price"} == {"dv01"}


AUCTION = without("settlement") | {"Auction Date": "2026-12-17", "Issue Date": "2026-12-23"}


def test_an_auction_settles_at_issue_unless_a_settlement_is_given():
    row = AUCTION | {"Dated Date": "2026-09-15"}
    assert accrued(row, set={"frequency": 2}) == pytest.approx([ACCRUED])
    later = pytest.approx([2.25 * 100 / 181])
    assert accrued(row | {"settlement": "2026-12-24"}) == later
    assert accrued(row, default={"settlement": "2026-12-24"}) == later


def test_an_auction_with_no_dated_date_reopens_a_running_period():
    assert accrued(AUCTION) == pytest.approx([ACCRUED])


def test_a_price_date_beside_a_full_settlement_has_no_say_in_the_order_of_dates():
    row = BOND | {"maturity": "03/15/2036", "price_date": "21/12/2026"}
    assert accrued(row) == pytest.approx([ACCRUED])
    assert "settlement" not in report({"price_date": "2026-12-21", "market": "uk-gilt"})["assumed"]


def test_a_bill_needs_no_column_of_coupons():
    assert accrued(without("coupon") | {"instrument_type": "bill"}) == [0]


@pytest.mark.parametrize(
    ("quotes", "advice"),
    [
        (["clean_price"], "clean_price, or leave such rows out with --where 'clean_price!='"),
        (["clean_price", "yield_pct"], "clean_price or yield_pct"),
        (
            ["clean_price", "dirty_price", "yield_pct", "z_spread_bp"],
            "clean_price or dirty_price or yield_pct",
        ),
    ],
)
def test_a_row_with_no_quote_is_told_which_columns_to_fill(quotes, advice):
    with pytest.raises(InputError, match=f"is empty; fill in {advice}$"):
        accrued(BOND, BOND | dict.fromkeys(quotes))


TICKS = [90 + number + (number + 1) / 100 for number in range(12)]


@pytest.mark.parametrize(
    ("column", "cells", "warns"),
    [
        ("clean_price", TICKS, True),
        ("clean_price", [*TICKS[:11], 89.0], False),
        ("clean_price", [*TICKS[:6], *(100.1 + number / 100 for number in range(6))], False),
        ("z_spread_bp", TICKS, False),
    ],
)
def test_twelve_prices_mostly_away_from_par_may_be_thirty_seconds(said, column, cells, warns):
    accrued(*(without("clean_price") | {column: cell} for cell in cells), curve=CURVE)
    assert ("--thirty-seconds" in said()) == warns


def test_terms_that_share_no_id_are_refused_with_the_first_id():
    rows = [BOND | {"cusip": "C1", "id": "A"}, BOND | {"cusip": "C2", "id": "B"}]
    with pytest.raises(InputError, match="has no id of bonds, such as 'A';"):
        accrued(*rows, terms={"id": ["Y", "Z"], "frequency": 1})


def test_terms_are_joined_on_ids_and_never_on_another_column():
    terms = {"id": ["A", "Z"], "coupon": 4.5, "frequency": [2, 1]}
    rows = BOND | {"id": "A"}, BOND | {"id": "B"}
    assert accrued(*rows, terms=terms) == pytest.approx([ACCRUED] * 2)


def test_of_the_types_in_the_marks_and_the_terms_the_less_plain_counts():
    rows = [{"id": "A", "instrument_type": "fixed"}, {"id": "B", "instrument_type": "floating"}]
    terms = {"id": [*"ABC"], "instrument_type": ["pik", "fixed", "fixed"]}
    found = report(*rows, {"id": "C"}, terms=terms)["set_aside"]
    assert [(row["id"], row["reason"].partition(":")[0]) for row in found] == [
        ("A", "pik"),
        ("B", "floating"),
    ]


@pytest.mark.parametrize(
    ("header", "cell", "options"),
    [
        ("Kupon per 1000", 45, {"Kupon per 1000": "coupon"}),
        ("Ours (bp)", 450, {"Ours (bp)": "coupon"}),
    ],
)
def test_a_header_that_is_mapped_keeps_the_unit_that_it_states(header, cell, options):
    assert accrued(without("coupon") | {header: cell}, column=options) == pytest.approx([ACCRUED])


def test_a_spread_that_is_headed_in_bp_is_read_as_it_stands():
    row = without("clean_price") | {"Z spread (bp)": 50}
    assert aswproof.price([row], CURVE)["z_spread_bp"] == pytest.approx([50])


def test_the_more_direct_of_two_headers_is_read():
    """A mapped header, then our own name, then a plain synonym, then a vague word."""
    headers = {"Price": 1, "Clean Px": 2, "clean_price": 3, "Mine": 4}
    for count in (2, 3, 4):
        row = without("clean_price") | dict(list(headers.items())[:count])
        found = aswproof.price([row], column={"Mine": "clean_price"}, measures="clean_price")
        assert found["clean_price"] == pytest.approx([count])


def test_a_header_of_ours_that_is_dismissed_is_not_read():
    row = BOND | {"frequency": 1}
    assert accrued(row, column={"frequency": ""}) == pytest.approx([ACCRUED])


def test_a_mapped_header_is_read_even_if_it_is_empty():
    row = BOND | {"frequency": 1, "Mine": None}
    assert accrued(row, column={"Mine": "frequency"}) == pytest.approx([ACCRUED])


def test_words_under_our_own_name_for_a_number_are_refused():
    with pytest.raises(InputError, match="column redemption: 'par' is not a number"):
        accrued(BOND | {"redemption": "par"})


def test_a_fault_shows_sixty_characters_of_an_id_and_of_a_header():
    with pytest.raises(InputError, match=r"\(id i{60}\), column h{60} \(coupon\)"):
        accrued(without("coupon") | {"id": "i" * 61, "h" * 61: "x"}, column={"h" * 61: "coupon"})


def test_faults_past_two_thousand_are_counted_with_the_last():
    with pytest.raises(InputError) as caught:
        aswproof.price(BOND | {"coupon": ["x"] * 2003})
    assert [problem.unlisted for problem in caught.value.problems[-2:]] == [0, 3]


def test_one_bond_is_told_the_flag_for_a_column_that_it_lacks():
    with pytest.raises(InputError, match="default_loss needs --set recovery;"):
        aswproof.price(**BOND, measures="default_loss")


def test_a_column_that_is_missing_is_named_before_the_faults_of_other_columns():
    with pytest.raises(InputError, match="default_loss needs the column recovery;"):
        aswproof.price([BOND | {"coupon": "x"}], measures="default_loss")


def test_a_coupon_per_thousand_is_a_tenth_in_percent():
    assert accrued(without("coupon") | {"Coupon per 1000": 45}) == pytest.approx([ACCRUED])


def test_small_numbers_give_way_to_another_header_only_among_dates():
    assert accrued(BOND | {"Cpn": "9%"}) == pytest.approx([ACCRUED])


def test_a_column_that_only_our_own_code_sets_is_not_read_from_a_file():
    assert accrued(BOND | {"cycle_anchor": "2030-01-01"}) == pytest.approx([ACCRUED])


def test_faults_are_listed_by_row_whichever_column_is_read_first():
    faults = [{"clean_price": "x"}, {"coupon": "x", "clean_price": "x"}, {"maturity": "x"}]
    with pytest.raises(InputError) as caught:
        accrued(*(BOND | cells for cells in faults))
    assert [(problem.row, problem.column) for problem in caught.value.problems] == [
        (1, "clean_price"),
        (2, "coupon"),
        (2, "clean_price"),
        (3, "maturity"),
    ]


def test_a_fault_of_a_whole_column_comes_before_that_of_the_first_row():
    table = Table("bonds", 1, {})
    table.reject(np.array([0]), "coupon", "is empty")
    table.problems.append(table.remark("maturity", "is missing"))
    assert [problem.column for problem in table.all_problems()] == ["maturity", "coupon"]
