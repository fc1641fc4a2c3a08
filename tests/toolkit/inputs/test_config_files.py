"""What a config file may hold, and how it gives way to what is typed."""

import pytest
from support.books import BOND, CURVE, random_book
from support.planting import marked, named

import aswproof
from aswproof.inputs.config import merged, read_config


@pytest.fixture
def config(tmp_path):
    def save(text):
        (tmp_path / "run.toml").write_text(text, encoding="utf-8")
        return tmp_path / "run.toml"

    return save


@pytest.mark.parametrize(
    ("text", "diagnosed"),
    [
        ("", True),
        ("diagnose = true", True),
        ("no_diagnosis = false", True),
        ("diagnose = false", False),
        ("no-diagnosis = true", False),
        ("diagnose = true\nno_diagnosis = true", False),
    ],
)
def test_either_spelling_turns_the_diagnosis_off(config, text, diagnosed):
    marks = marked(random_book(8), "par_asw_bp", ["sign"])
    report = aswproof.validate(marks, CURVE, config=config(text))
    assert (report.verdict, named(report)) == ("fail", {"sign"} if diagnosed else set())


def test_a_path_starts_from_the_files_folder_and_a_dash_is_no_path(config, tmp_path):
    assert read_config(config('curve = "c.csv"'))["curve"] == str(tmp_path / "c.csv")
    assert read_config(config('curve = "-"'))["curve"] == "-"


def test_format_is_a_version_as_a_number_and_the_outputs_as_text(config):
    assert read_config(config("format = 1")) == {}
    assert read_config(config('format = "json"')) == {"form": "json"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('config = "other.toml"', "'config' is not an option"),
        ('keep_going = "yes"', "write true or false"),
        ('index = ["sofr"]', "index takes one value"),
        ("[index]\nname = 'sofr'", "index takes one value"),
        ("[[set_where]]\nset = {frequency = 2}", "is not a rule"),
        ("[[set_where]]\nwhere = 'id=A'\nsets = {frequency = 2}", "is not a rule"),
        ("[[set_where]]\nwhere = 'id=A'\nset = 2", "is not a rule"),
        ("set_where = [['id=A', 'frequency']]", "is not a rule"),
        ("set_where = [['id=A', 'frequency=2', 'roll=none']]", "is not a rule"),
        ("set_where = [7]", "is not a rule"),
    ],
)
def test_a_line_of_the_wrong_shape_is_refused_with_the_files_name(config, text, message):
    with pytest.raises(aswproof.InputError, match=f"run.toml.*{message}"):
        aswproof.price([BOND], config=config(text))


def test_switches_and_lists_are_taken_where_they_belong(config):
    found = read_config(config('keep_going = true\nmeasures = ["accrued", "yield_pct"]'))
    assert found == {"keep_going": True, "measures": ["accrued", "yield_pct"]}


def test_a_typed_header_takes_its_column_from_a_stored_one_and_leaves_the_others():
    stored = {"column": {"Bid": "clean_price", "Cpn": "coupon", "Note": ""}}
    found = merged(stored, {"column": {"Ask": "clean_price", "Memo": ""}})
    assert found["column"] == {"Cpn": "coupon", "Note": "", "Ask": "clean_price", "Memo": ""}


def test_a_typed_condition_replaces_only_the_stored_one_on_its_column():
    rows = [BOND | {"id": f"{d}{b}", "desk": d, "book": b} for d in "xy" for b in "12"]
    found = merged({"where": ["desk=x", "book=1"]}, {"where": ["desk=y"]})
    assert list(aswproof.price(rows, **found)["id"]) == ["y1"]


def test_a_rule_may_both_set_and_default(config):
    text = "[[set_where]]\nwhere = 'id=A'\nset = {frequency = 1}\ndefault = {day_count = 'ACT/360'}"
    found = aswproof.price([BOND | {"id": "A"}], config=config(text))
    assert found["accrued"][0] == pytest.approx(4.5 * 283 / 360)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format = 2", "has format 2, and this release reads up to 1"),
        ("curv = 1", "did you mean curve?"),
        ("rounded = 3", "rounded is not a table"),
    ],
)
def test_a_later_format_an_unknown_key_and_a_missing_table_are_refused(config, text, message):
    with pytest.raises(aswproof.InputError, match=message):
        read_config(config(text))


def test_a_tolerance_may_be_a_bare_number(config):
    assert read_config(config("tolerance = 0.5")) == {"tolerance": 0.5}


@pytest.mark.parametrize(("word", "price"), [('"false"', 101.25), ('"true"', 101 + 25 / 32)])
def test_a_switch_in_quotes_means_the_same_in_python_as_to_a_command(config, word, price):
    found = aswproof.price(
        [BOND | {"clean_price": "101.25"}], config=config(f"thirty_seconds = {word}")
    )
    assert found["clean_price"][0] == price


@pytest.mark.parametrize(
    ("text", "call", "words"),
    [
        ('thirty_seconds = "maybe"', aswproof.price, "write true or false"),
        ("measures = [1]", aswproof.price, "'1' is not a measure"),
        ("notional = 3", aswproof.validate, "--notional names '3'"),
        ("skip = [1]", aswproof.check, "--skip '1'"),
        ("skip = 1", aswproof.check, "--skip '1'"),
    ],
)
def test_a_value_of_the_wrong_kind_is_bad_input(config, text, call, words):
    with pytest.raises(aswproof.InputError, match=words):
        call([BOND | {"Desk": "rates"}], config=config(text))
