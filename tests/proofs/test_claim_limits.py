"""Where the reading of a claim stops, and what it keeps of the text."""

import re

import pytest

from aswproof.market.errors import InputError
from aswproof.proofs.claims.parsing import parse

NESTINGS = {
    "brackets": lambda n: "(" * n + "1" + ")" * n + " > 0",
    "signs": lambda n: "-" * n + "1 > 0",
    "nots": lambda n: "not " * n + "1 > 0",
    "conditions": lambda n: "(" * n + "1 > 0" + ")" * n,
    "functions": lambda n: "abs(" * n + "1" + ")" * n + " > 0",
    "later values": lambda n: "min(1, " * n + "1" + ")" * n + " > 0",
}
LARGEST = "(coupon^100)^10"  # a name counts as 20 digits


@pytest.mark.parametrize("nested", NESTINGS.values(), ids=NESTINGS)
def test_a_claim_may_be_nested_forty_deep_and_no_deeper(nested):
    assert parse(nested(40)).postfix
    with pytest.raises(InputError, match="no more than 40 deep"):
        parse(nested(41))


@pytest.mark.parametrize(
    "side",
    [
        f"{LARGEST} + 0",
        f"{LARGEST} * 0",
        f"min(1, {LARGEST}) - 0",
        f"({LARGEST})^0 + 0",
        "(coupon^-100)^-11",
        "1e1000^21",
        "1e-1000^21",
    ],
)
def test_every_part_of_a_side_counts_towards_its_digits(side):
    with pytest.raises(InputError, match="over 20,000 digits"):
        parse(f"{side} > 0")


@pytest.mark.parametrize(
    "side", [f"({LARGEST})^1", f"max({LARGEST}, {LARGEST})", "1e1000^18", "((1^100)^100)^2"]
)
def test_a_side_within_the_limit_on_digits_is_read(side):
    assert parse(f"{side} > 0").postfix


def test_divisors_and_premises_are_kept_as_they_were_written():
    claim = parse("1 / (coupon - 2) * 3 > 0 or annuity^-2 > 1 implies 4 / -accrued * 5 > 0")
    assert claim.divisors == ("(coupon - 2)", "annuity", "-accrued")
    assert claim.premises == ("1 / (coupon - 2) * 3 > 0 or annuity^-2 > 1",)
    assert claim.names == {"coupon", "annuity", "accrued"}


@pytest.mark.parametrize(
    ("text", "postfix"),
    [
        ("+1 = -2", "1 2 negate =="),
        ("(1 + 2) * 3 < 4", "1 2 + 3 * 4 <"),
        ("((1) < 2) or (3) > 4", "1 2 < 3 4 > or"),
        ("2^(+3) > 2**-1", "2 3 ^ 2 -1 ^ >"),
        ("1 < 2 + 3 < 4", "1 2 3 + < 2 3 + 4 < and"),
        ("max(1, 2, 3) > 0", "1 2 max 3 max 0 >"),
    ],
)
def test_each_operation_follows_its_operands(text, postfix):
    assert " ".join(map(str, parse(text).postfix)) == postfix


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 =< 2", "at '<' (character 4); write <= or >= to compare"),
        ("1 == < 2", "(character 6); write a number"),
        ("1 >", "at its end; write a number"),
        ("2^", "at its end; an exponent must be a whole number from -100 to 100"),
        ("2^1.5 > 0", "(character 3); an exponent"),
        ("2^(3 + 1) > 0", "(character 6); an exponent"),
        ("min(1) > 0", "(character 6); give min two or more values"),
        ("abs(1, 2) > 0", "(character 6); close the bracket"),
        ("Anuity > 0", "(character 1); did you mean annuity? Write a number"),
        ("|1| > 0", "write abs(x)"),
        ("if 1 > 0", "write CONDITION implies"),
    ],
)
def test_a_fault_has_its_own_place_and_remedy(text, words):
    with pytest.raises(InputError, match=re.escape(words)):
        parse(text)
