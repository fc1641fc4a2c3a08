"""A pricer is asked only what it supports, and is handed what it needs."""

import sys
from contextlib import closing
from threading import Event
from types import SimpleNamespace

import pytest
from support import two_years
from support.parts import PAR, without_curve

from aswproof.validation.live.adapting import Adapted
from aswproof.validation.live.declarations import Declaration
from aswproof.validation.live.pricers import Function, Program, PythonProgram
from aswproof.validation.live.replies import PricerError

CASE = two_years.BOND | {"curve": two_years.CURVE}
BOND = without_curve(two_years.BOND).bond(0)
# It counts the lines that it has read, and may answer the first with a declaration.
COUNTING = """
import json, sys
for count, line in enumerate(sys.stdin, 1):
    case = json.loads(line)
    if count == 1 and sys.argv[1:]:
        print(sys.argv[1], flush=True)
    else:
        print(case.get("say") or json.dumps({"count": count, "keys": len(case)}), flush=True)
"""


def program(*arguments, source=COUNTING, timeout=30):
    return Program([sys.executable, "-S", "-c", source, *arguments], timeout)


def adapted(pricer, **configured):
    return closing(Adapted(pricer, configured, lambda cases: [BOND]))


def test_what_a_function_was_handed_is_no_result_of_its_own():
    def price(case):
        found = {PAR: case["discount"](1)} if case["coupon"] else {}
        return found | {"dirty_price": case["dirty_price"]}

    price.needs, price.supports = ["dirty_price", "discount"], {"frequency": [1]}
    with adapted(Function(price, 30)) as pricer:
        assert pricer.completed(CASE) == CASE | {"dirty_price": 100, "discount": None}
        assert pricer.ask(CASE) == {PAR: pytest.approx(0.96)}
        assert pricer.ask(CASE | {"coupon": 0}) is None
        assert pricer.ask(CASE | {"frequency": 2}) is None


def test_a_pricer_that_brings_a_declaration_declines_for_itself():
    brought = Declaration(only={"frequency": [4]}, needs=["redemption", "discount"])
    own = SimpleNamespace(declaration=brought, ask=lambda case: {PAR: case["discount"][365]})
    assert Adapted(own, {}, lambda cases: [BOND]).ask(CASE) == {PAR: pytest.approx(0.96)}


@pytest.mark.parametrize(
    ("arguments", "configured", "reply"),
    [
        ([], {}, {"count": 1, "keys": 7}),
        (['{"needs": ["times"]}'], {}, {"count": 2, "keys": 8}),
        (['{"needs": ["times"]}'], {"supports": {}}, {"count": 2, "keys": 7}),
        ([], {"needs": ["times"]}, {"count": 1, "keys": 8}),
    ],
)
def test_a_program_is_asked_again_only_after_a_declaration(arguments, configured, reply):
    with adapted(program(*arguments), **configured) as pricer:
        assert pricer.ask(CASE) == reply


def test_only_a_first_line_declares_and_an_answer_serves_only_its_own_case():
    with closing(program()) as pricer:
        assert pricer.introduce({"first": 1}) == {}
        assert pricer.ask({}) == {"count": 2, "keys": 0}
        assert pricer.ask({"say": '{"needs": 1}'}) == {"needs": 1}
        assert pricer.said == {}


def failure(pricer, case):
    with pytest.raises(PricerError) as caught:
        pricer.ask(case)
    return caught.value.kind, str(caught.value)


def test_rubbish_in_place_of_a_declaration_ends_the_run_whatever_is_asked_next():
    with closing(program("hello")) as pricer:
        pricer.introduce({"first": 1})
        kind, text = failure(pricer, {})
    assert (kind, text[:15]) == ("rubbish", "printed 'hello'")


@pytest.mark.parametrize(
    ("log", "ending"),
    [("", "status 7"), ("one\ntwo\n" + "x" * 500, "status 7, saying: " + "x" * 400)],
)
def test_a_death_is_told_with_the_end_of_the_last_line_logged(log, ending):
    source = "import sys; sys.stderr.write(sys.argv[1]); sys.exit(7)"
    with closing(program(log, source=source)) as pricer:
        assert failure(pricer, {}) == ("raised", f"died with exit {ending}")


def test_a_program_gets_twice_the_time_for_its_first_answer():
    with closing(program(source="input(); input()", timeout=0.01)) as pricer:
        kind, text = failure(pricer, {})
    assert (kind, "within 0.02 s" in text) == ("hung", True)


def test_a_function_cannot_change_the_case_and_a_long_error_is_cut_short():
    def price(case):
        case["curve"].clear()
        raise ValueError("x" * 600)

    case = {"curve": [1]}
    assert failure(Function(price, 30), case) == ("raised", "raised ValueError('" + "x" * 488)
    assert case == {"curve": [1]}


def test_a_function_that_runs_out_of_time_is_stopped():
    running, stopped, released = Event(), Event(), Event()

    def price(case):
        try:
            running.set()
            while not released.wait(0.001):
                pass
        finally:
            stopped.set()

    try:
        assert failure(Function(price, 0.02), {})[0] == "hung"
        assert not running.is_set() or stopped.wait(5)
    finally:
        released.set()


@pytest.mark.parametrize("size", [2**20 - 1, 2**20])
def test_a_reply_may_take_a_megabyte_with_its_line_end(size):
    source = f"input(); print('{{\"accrued\": 1}}'.ljust({size}))"
    with closing(program(source=source)) as pricer:
        if size < 2**20:
            assert pricer.ask({}) == {"accrued": 1}
        else:
            assert "too long, at over 1,048,576 bytes" in failure(pricer, {})[1]


def test_a_python_pricer_may_print_and_read_without_touching_the_conversation(tmp_path):
    (tmp_path / "chatty.py").write_text(
        "import sys\n"
        "def price(case):\n"
        "    print('working')\n"
        "    return {'read': len(sys.stdin.read()), 'arguments': len(sys.argv[1:])}\n"
    )
    with closing(PythonProgram(f"{tmp_path / 'chatty.py'}:price", 10, 60, {})) as pricer:
        assert pricer.ask({}) == {"read": 0, "arguments": 1}
