"""A model that is written on one day accepts the same causes on another, and nothing else."""

import json
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from support.books import ROOT, sloping_curve, write_rows
from support.days import LATER, MONDAY, PAR, ids
from support.toy import toy_price

import aswproof
from aswproof.market.errors import InputError
from aswproof.stored.models import read_model
from aswproof.validation.diagnosis import model_file
from aswproof.validation.diagnosis.choices.catalogue import OPTIONS
from aswproof.validation.diagnosis.model import Model, Step
from aswproof.validation.diagnosis.rows import Scope

FAULTS = ["annuity-from-last-coupon", "float-day-count"]
FROZEN = ROOT / "tests" / "frozen" / "model-1.toml"
CLEAN = {"choice": "dirty_price", "value": "clean"}


def model_of(*causes):
    return {"format": 1, "cause": list(causes)}


def causes_in(path):
    return sorted(ids(tomllib.loads(Path(path).read_text(encoding="utf-8")).get("cause", [])))


def verdict(marks, model, **options):
    return LATER.validate(marks, model=model, diagnose=False, **options).verdict


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "theirs.toml"
    assert MONDAY.validate(MONDAY.marks(FAULTS), write_model=path).verdict == "fail"
    assert causes_in(path) == FAULTS
    return path


@pytest.fixture
def marks():
    return LATER.marks(FAULTS)


def test_another_days_marks_pass_and_the_verdict_counts_the_errors(run, model, marks):
    result = run("validate", *LATER.files(marks), "--model", model, "--junit", "out.xml")
    assert result.status == 0
    assert "beyond the model's 2 causes, of which 1 is an error" in result.out
    suite = ElementTree.parse("out.xml").find("testsuite")
    assert [suite.get(key) for key in ("failures", "errors", "skipped")] == ["0", "0", "1"]


@pytest.mark.parametrize(
    "fault", ["clean-as-dirty", "float-frequency", "payment-roll", "settlement-date", "sign"]
)
def test_any_new_fault_fails(model, fault):
    assert verdict(LATER.marks([*FAULTS, fault]), model) == "fail"


@pytest.mark.parametrize("error", [0.02, float("nan")])
def test_one_wrong_cell_fails_alone(model, marks, error):
    marks[5][PAR] += error
    assert ids(LATER.validate(marks, model=model, diagnose=False).failures) == ["B5"]


def test_a_pricer_that_has_been_mended_passes(model):
    assert verdict(LATER.marks([]), model) == "pass"


def test_a_new_cause_comes_first_and_rewriting_keeps_what_did_not_show_today(run, model):
    idle = '\n[[cause]]\nchoice = "roll"\nvalue = "none"\nwhere = { desk = ["repo"] }\n'
    Path("m.toml").write_text(model.read_text(encoding="utf-8") + idle, encoding="utf-8")
    files = LATER.files(LATER.marks([*FAULTS, "clean-as-dirty"]))
    result = run("validate", *files, "--model=m.toml", "--write-model=m.toml", "--format=json")
    findings = [(f["id"], f["known"]) for f in json.loads(result.out)["findings"]]
    assert findings == [("clean-as-dirty", False), *((cause, True) for cause in FAULTS)]
    assert causes_in("m.toml") == sorted([*FAULTS, "clean-as-dirty", "payment-roll"])
    assert run("validate", *files, "--model", "m.toml").status == 0


def test_price_gives_their_numbers(model, marks):
    found = aswproof.price(LATER.rows, LATER.curve, model=model, measures=PAR)[PAR]
    assert np.abs(found - [row[PAR] for row in marks]).max() < 1e-6


@pytest.mark.parametrize("quote", ["yield_pct", PAR])
def test_a_model_holds_from_any_quote(model, quote):
    marks = LATER.marks(FAULTS, [PAR, "mva_asw_bp", "yield_pct"])
    options = {"quote": quote, "tolerance": {"clean_price": 1e-5}}
    assert verdict(marks, None, **options) == "fail"
    assert verdict(marks, model, **options) == "pass"
    marks[3]["clean_price"] += 0.01
    assert verdict(marks, model, **options) == "fail"


def test_an_identity_that_an_accepted_cause_breaks_is_accepted_with_it():
    marks = LATER.marks(["mva-on-clean"], [PAR, "mva_asw_bp"])
    option = next(option for option in OPTIONS if option.cause == "mva-on-clean")
    model = model_of({"choice": option.choice, "value": option.value})
    report = LATER.validate(marks, model=model).to_dict()
    assert report["verdict"] == "pass"
    assert report["identities"][0]["failed"] == 0 < report["identities"][0]["accepted"]


def test_a_baseline_accepts_what_the_model_leaves(model, marks):
    right = LATER.marks([])[0][PAR]
    marks[0][PAR] = right + 7
    baseline = {"format": 1, "accepted": [{"id": "B0", "measure": PAR, "difference": 7}]}
    report = LATER.validate(marks, model=model, baseline=baseline)
    assert report, report
    assert "The baseline accepts 1 known" in str(report)


def test_a_model_excuses_neither_bad_rows_nor_rows_that_are_set_aside(model, marks):
    bad, floater = marks[0] | {"coupon": "?"}, marks[0] | {"instrument_type": "FRN"}
    assert verdict([bad, *marks], model, keep_going=True) == "incomplete"
    assert verdict([floater, *marks], model) == "undecided"


@pytest.mark.parametrize(
    ("scope", "picks"),
    [
        ({"where": {"desk": "credit"}}, lambda row: row["desk"] == "credit"),
        ({"where_not": {"desk": ["credit"]}}, lambda row: row["desk"] != "credit"),
        ({"where": {"day_count": "30e/360"}}, lambda row: row["day_count"] == "30E/360"),
        ({"where": {"frequency": ["annual", 4]}}, lambda row: row["frequency"] != 2),
    ],
)
def test_a_cause_with_where_is_accepted_only_there(scope, picks):
    model = model_of(CLEAN | scope)
    marks = LATER.marks(lambda row: ["clean-as-dirty"] * picks(row))
    left_out = [marks[0] | {"instrument_type": "FRN"}, *marks]
    assert verdict(marks, None) == "fail"
    assert verdict(left_out, model, where="instrument_type!=floating") == "pass"
    assert verdict(LATER.marks(["clean-as-dirty"]), model) == "fail"


def test_a_model_that_picks_by_a_column_which_the_file_lacks_says_so(marks):
    with pytest.raises(InputError, match="'region', which the bonds lack"):
        verdict(marks, model_of(CLEAN | {"where": {"region": "EU"}}))


def test_a_config_file_names_a_model_from_its_own_folder_and_price_says_so(run, model, marks):
    Path("desk").mkdir()
    Path("desk/m.toml").write_bytes(model.read_bytes())
    Path("desk/c.toml").write_text('model = "m.toml"\n', encoding="utf-8")
    assert run("validate", *LATER.files(marks), "--config", "desk/c.toml").status == 0
    assert LATER.validate(marks, config="desk/c.toml")
    arguments = ("price", *LATER.files(LATER.rows))
    assert "that pricer's numbers" in run(*arguments, "--config", "desk/c.toml").err
    assert run(*arguments, "--model", model, "--format", "csv").err == ""


def test_the_fixtures_take_a_model(aswproof_validate, aswproof_check, model, marks):
    def pricer(faults):
        return lambda case: {PAR: toy_price(case, PAR, faults)}

    cases = {"examples": 6, "only": {"day_count": "30E/360", "float_day_count": "ACT/360"}}
    cases["skip"] = (
        "coupon-dates,day-31,leap-day,month-ends,stubs,ex-dividend,last-period,negative-rates,"
        "far-from-par,zero-or-long,options,forwards"
    )
    assert aswproof_validate(marks, LATER.curve, model=model).to_dict()["model"]["accepted"] == 16
    assert aswproof_check(pricer(FAULTS), model=model, **cases).to_dict()["model"]["accepted"]
    with pytest.raises(pytest.fail.Exception, match="FAIL"):
        aswproof_check(pricer([*FAULTS, "sign"]), model=model, **cases)


def test_the_frozen_model_opens_and_a_newer_format_is_refused(run):
    theirs = sloping_curve(LATER.curve[0][0], short=0.021 + 0.5e-4, rise=0.025)
    marks = []
    for row in LATER.rows:
        case = row | {"curve": theirs, "clean_price": row["clean_price"] - 1 / 32}
        faults = ["clean-as-dirty", *["float-day-count"] * (row["desk"] == "credit")]
        marks.append(row | {PAR: round(toy_price(case, PAR, faults), 6)})
    assert verdict(marks, FROZEN) == "pass"
    newer = FROZEN.read_text(encoding="utf-8").replace("format = 1", "format = 2")
    Path("m.toml").write_text(newer, encoding="utf-8")
    result = run("validate", *LATER.files(marks), "--model", "m.toml")
    assert result.status == 2
    assert "upgrade aswproof" in result.err


def test_every_option_and_any_label_is_read_back_as_it_was_written():
    scope = Scope('a "b"\n[[cause]]', ("\x1b[2J\x7f", "'''\\", "é"), negated=True)
    for option in OPTIONS:
        model = Model((Step(option, (scope,)),))
        assert read_model(tomllib.loads(model_file.as_toml(model).decode())) == model


CAUSE = "format = 1\n[[cause]]\n"
ROLL = CAUSE + 'choice = "roll"\nvalue = "none"\n'
BAD_MODELS = {
    "": "has no format",
    "format = ": "is not valid TOML",
    "format = " + "9" * 5000: "is not valid TOML",
    "format = 1\nx = " + "[" * 5000: "is not valid TOML",
    'format = "2"': "write format = 1",
    "format = 1\n[[causes]]": "no part of a model",
    "format = 1\ncause = 3": "not a list of tables",
    CAUSE + 'id = "sign"': "needs a choice and a value",
    CAUSE + 'choice = "rol"\nvalue = "none"': "did you mean roll?",
    CAUSE + 'choice = "offset"\nvalue = 5': "is not a choice",
    CAUSE + "choice = \"roll\"\nvalue = \"open('ran', 'w')\"": "is not a value of roll",
    CAUSE + "choice = \"price_offset\"\nvalue = \"open('ran', 'w')\"": "is not a number",
    CAUSE + 'choice = "price_offset"\nvalue = nan': "is not a number",
    CAUSE + 'choice = "curve_shift"\nvalue = { years = [5, 1], bp = [1, 2] }': "do not pair up",
    CAUSE + 'choice = "printing"\nvalue = { rule = "up", step = 0 }': "not a way of rounding",
    ROLL + 'id = "sign"': "belongs to another cause",
    ROLL + 'wher = { desk = "a" }': "is not a key",
    ROLL + "measures = []": "is not a measure",
    ROLL + 'where = "desk=a"': "is not a table",
    ROLL + "where = { coupon = 5 }": "cannot pick rows by coupon",
    ROLL + 'where = { day_count = "ACT/36" }': "day_count: 'ACT/36'",
    ROLL + 'where = { settles_from = "soon" }': "is not one date",
    ROLL + ROLL.removeprefix("format = 1"): "cause 2: roll is chosen twice",
}


@pytest.mark.parametrize("text", BAD_MODELS, ids=BAD_MODELS.values())
def test_a_bad_model_gets_a_clear_error_and_is_never_evaluated(run, text):
    Path("m.toml").write_text(text, encoding="utf-8")
    result = run("price", write_rows("bonds.csv", LATER.rows[:1]), "--model", "m.toml")
    assert result.status == 2
    assert "m.toml" in result.err
    assert BAD_MODELS[text] in result.err
    assert not Path("ran").exists()


def test_no_output_replaces_an_input_or_the_model(run, model, marks):
    files = LATER.files(marks)
    Path("m.toml").write_bytes(model.read_bytes())
    before = {path: path.read_bytes() for path in Path().iterdir()}
    for flags in (
        ["--write-model", "marks.csv"],
        ["--write-model", "curve.csv"],
        ["--write-model", "m.toml", "--no-diagnosis"],
        ["--model", "m.toml", "--junit", "m.toml"],
        ["--model", "m.toml", "--write-baseline", "m.toml"],
    ):
        assert run("validate", *files, *flags).status == 2
    for name in ("marks.csv", Path("curve.csv")):
        with pytest.raises(InputError, match="also an input"):
            aswproof.validate("marks.csv", "curve.csv", write_model=name)
    with pytest.raises(InputError, match="also an input"):
        aswproof.check(
            "quantlib", replay=ROOT / "tests/frozen/case-1.json", save="x", write_model="x"
        )
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_an_interrupt_leaves_the_old_model(run, model, marks, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("aswproof.validation.evidence.diagnose", interrupted)
    Path("m.toml").write_bytes(model.read_bytes())
    assert run("validate", *LATER.files(marks), "--write-model", "m.toml").status == 130
    assert Path("m.toml").read_bytes() == model.read_bytes()


def test_a_model_with_no_cause_is_not_offered_as_a_remedy(run):
    result = run("validate", *LATER.files(LATER.marks([])), "--write-model", "m.toml")
    assert "would accept nothing" in result.out
    assert causes_in("m.toml") == []


@pytest.mark.parametrize(("negated", "values"), [(True, ("a", "b", "c")), (False, ("b",))])
def test_two_scopes_by_one_label_are_written_as_one_that_picks_the_same_rows(negated, values):
    scopes = Scope("desk", ("a", "b"), negated), Scope("desk", ("b", "c"), negated)
    written = model_file.as_toml(Model((Step(OPTIONS[0], scopes),)))
    (step,) = read_model(tomllib.loads(written.decode())).steps
    assert step.scopes == (Scope("desk", values, negated),)
