"""A Python pricer is called as it is written, and a printed script calls it in the same way."""

import datetime
import sys
from datetime import date

import pytest
from support.parts import PAR

from aswproof.validation.live.calling import Caller, discount_function
from aswproof.validation.live.reproduction import function_script, program_script
from aswproof.validation.live.worker import load

# The factor falls by a tenth over ten days, then halves over a year, then falls by a fifth.
CURVE = [["2027-01-01", 1], ["2027-01-11", 0.9], ["2028-01-11", 0.45], ["2029-01-10", 0.36]]
CASE = {"settlement": "2027-01-06", "maturity": "2029-01-10", "coupon": 4, "curve": CURVE}


@pytest.mark.parametrize(
    ("when", "factor"),
    [
        ("2027-01-06", 0.9**0.5),
        (date(2027, 1, 1), 1),
        ("2026-12-22", 1 / 0.9),
        (78 / 365, 0.9 * 0.5**0.2),
        (date(2029, 1, 10), 0.36),
        ("2030-01-10", 0.36 * 0.8),
    ],
)
def test_discount_is_log_linear_from_settlement_and_keeps_its_slope_beyond_the_ends(when, factor):
    assert discount_function(CASE)(when) == pytest.approx(factor / 0.9**0.5)


@pytest.mark.parametrize(
    ("function", "configured", "by_name"),
    [
        (lambda case: case, None, False),
        (lambda coupon: coupon, None, False),
        (lambda case, verbose=False: case, None, False),
        (lambda coupon, verbose=False: coupon, None, True),
        (lambda *, coupon: coupon, None, True),
        (lambda rate: rate, {"arguments": {"rate": "coupon"}}, True),
        (dict, None, False),
    ],
)
def test_a_function_gets_the_whole_case_or_its_terms_by_name(function, configured, by_name):
    assert Caller(function, configured)(CASE) == (4 if by_name else CASE)


def test_named_arguments_are_dates_of_the_type_asked_for_and_lacking_ones_are_none():
    def price(
        settlement: datetime.date,
        maturity: datetime.datetime,
        curve: str,
        coupon_dates,
        issue_date,
        roll,
        redemption=100,
    ):
        return locals()

    assert Caller(price)(CASE | {"coupon_dates": ["2028-01-10"], "issue_date": "2020-01-10"}) == {
        "settlement": date(2027, 1, 6),
        "maturity": datetime.datetime(2029, 1, 10),
        "curve": list(map(tuple, CURVE)),
        "coupon_dates": [date(2028, 1, 10)],
        "issue_date": date(2020, 1, 10),
        "roll": None,
        "redemption": 100,
    }


@pytest.mark.parametrize(
    ("answer", "reply"), [(1.5, {PAR: 1.5}), (None, None), ({"accrued": 2}, {"accrued": 2})]
)
def test_only_a_bare_number_is_given_the_declared_name(answer, reply):
    assert Caller(lambda case: answer, {"returns": PAR})(CASE) == reply


def test_the_users_declaration_replaces_a_functions_key_by_key():
    def price(case): ...

    price.needs, price.returns, price.supports = ["times"], "accrued", lambda: "a method"
    assert Caller(price, {"returns": PAR}).said == {"needs": ["times"], "returns": PAR}


SOURCE = """
def price(case):
    return {"asw": case["coupon"] / 100}

def by_name(maturity, discount):
    return discount(maturity)

class Desk:
    price = staticmethod(price)
"""


@pytest.fixture
def desk(tmp_path, monkeypatch):
    (tmp_path / "our_desk.py").write_text(SOURCE)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    yield
    sys.modules.pop("our_desk", None)


@pytest.mark.parametrize("where", ["our_desk", "our_desk.py"])
@pytest.mark.parametrize("name", ["price", "Desk.price"])
def test_a_script_imports_the_function_and_fails_outside_the_tolerance(desk, where, name):
    def script(reference):
        expected = {"measure": PAR, "key": "asw", "factor": 100, "tolerance": 0.1}
        return function_script(CASE, expected | {"reference": reference}, f"{where}:{name}", {})

    assert load(f"{where}:{name}")(CASE) == {"asw": 0.04}
    exec(script(4.09), {})
    with pytest.raises(AssertionError, match=r"should be 4\.110000"):
        exec(script(4.11), {})


@pytest.mark.parametrize("where", ["our_desk", "our_desk.py"])
def test_the_pricers_own_folder_comes_first_on_the_import_path(desk, tmp_path, where):
    sys.path[0] = "elsewhere"
    load(f"{where}:price")
    assert sys.path[:2] == [str(tmp_path), "elsewhere"]


def test_a_script_brings_its_own_discount_function(desk):
    said = Caller(load("our_desk:by_name"), {"returns": PAR}).said
    names = {}
    exec(function_script(CASE | {"discount": None}, None, "our_desk:by_name", said), names)
    assert names["result"] == {PAR: pytest.approx(0.36 / 0.9**0.5)}


@pytest.mark.parametrize(
    ("case", "said"), [(CASE, {"parameters": {}}), (CASE | {"discount": None}, {})]
)
def test_a_script_that_needs_dates_imports_them_first(case, said):
    assert function_script(case, None, "desk:price", said).startswith("import datetime\n")


@pytest.mark.parametrize("declares", [False, True])
def test_a_programs_script_reads_past_its_declaration(declares):
    echo = "import sys\nfor n, line in enumerate(sys.stdin): print('{\"accrued\": %d}' % n)"
    expected = {"measure": "accrued", "reference": int(declares), "tolerance": 0}
    script = program_script(CASE, expected, [sys.executable, "-S", "-c", echo], declares)
    names = {}
    exec(script, names)
    assert (names["case"], names["result"]) == (CASE, {"accrued": declares})
    assert "assert abs(float(result['accrued'])" in script


@pytest.mark.parametrize("answer", [{"spreads": {"asw": 4}}, {"spreads.asw": 4}])
def test_a_script_finds_a_result_that_lies_inside_an_object(answer):
    def run(reference):
        expected = {"measure": PAR, "key": "spreads.asw", "reference": reference, "tolerance": 0}
        exec(function_script(CASE, expected, None, {}), {"pricer": lambda case: answer})

    run(4)
    with pytest.raises(AssertionError, match="should be 5"):
        run(5)
