"""Read a claim into postfix order. No part of it is ever run as Python."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from fractions import Fraction
from typing import NoReturn

from aswproof.market.errors import InputError, quoted

NAMES = (
    "par_asw",
    "mva_asw",
    "yield_accrete",
    "dirty_price",
    "clean_price",
    "accrued",
    "curve_price",
    "annuity",
    "mean_notional",
    "floater_premium",
)
RELATIONS = ("==", "!=", "<=", ">=", "<", ">")
MAX_LENGTH, MAX_DEPTH, MAX_POWER, MAX_SCALE = 2000, 40, 100, 1000
# Limits on each power do not stop ((x^99)^99)^99, so the digits of the whole are bounded too.
MAX_DIGITS, _DIGITS_OF_A_NAME = 20_000, 20

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE](?P<scale>[+-]?[0-9]+))?)"
    r"|[A-Za-z_][A-Za-z_0-9]*|\*\*|[=!<>]=|\S"
)
_TYPESET = str.maketrans({"−": "-", "×": "*", "≤": "<=", "≥": ">=", "≠": "!="})

# Numbers, names, the operators + - * / ^ and "negate", each after its operands.
Postfix = tuple[Fraction | str, ...]


@dataclass(frozen=True)
class Claim:
    text: str
    left: Postfix
    relation: str
    right: Postfix


def parse(text: str) -> Claim:
    if len(text) > MAX_LENGTH:
        raise InputError(f"the claim has {len(text):,} characters; cut it to {MAX_LENGTH:,}")
    return _Parser(" ".join(text.translate(_TYPESET).split())).claim()


class _Parser:
    """Each rule appends to `output` and returns a bound on the digits of its value."""

    def __init__(self, text: str) -> None:
        self.text, self.tokens, self.at = text, list(_TOKEN.finditer(text)), 0
        self.output: list[Fraction | str] = []

    @property
    def next(self) -> str:
        return self.tokens[self.at][0] if self.at < len(self.tokens) else ""

    def take(self, *wanted: str) -> str:
        if self.next not in wanted:
            return ""
        self.at += 1
        return self.tokens[self.at - 1][0]

    def fail(self, remedy: str) -> NoReturn:
        place = "its end"
        if self.next:
            place = f"{quoted(self.next)} (character {self.tokens[self.at].start() + 1})"
        raise InputError(f"cannot read {quoted(self.text)} at {place}; {remedy}")

    def claim(self) -> Claim:
        left = self.side()
        if not (relation := self.take(*RELATIONS)):
            self.fail(
                f"put one of + - * / ^ between terms, and {' '.join(RELATIONS)} between sides"
            )
        right = self.side()
        if self.next in RELATIONS:
            self.fail("make one comparison at a time")
        if self.next:
            self.fail("put one of + - * / ^ between terms, and write rates as decimals")
        return Claim(self.text, left, relation, right)

    def side(self) -> Postfix:
        self.output = []
        if self.sum(0) > MAX_DIGITS:
            raise InputError(
                f"{quoted(self.text)} may work out to over {MAX_DIGITS:,} digits; use lower powers"
            )
        return tuple(self.output)

    def sum(self, depth: int) -> int:
        digits = self.product(depth)
        while operator := self.take("+", "-"):
            digits += self.product(depth)
            self.output.append(operator)
        return digits

    def product(self, depth: int) -> int:
        digits = self.factor(depth)
        while operator := self.take("*", "/"):
            digits += self.factor(depth)
            self.output.append(operator)
        return digits

    def factor(self, depth: int) -> int:
        if depth > MAX_DEPTH:
            self.fail(f"nest brackets and signs no more than {MAX_DEPTH} deep")
        if sign := self.take("+", "-"):
            digits = self.factor(depth + 1)
            self.output += ["negate"] * (sign == "-")
            return digits
        digits = self.operand(depth)
        if self.take("^", "**"):
            power = self.power()
            self.output += [power, "^"]
            digits *= max(abs(int(power)), 1)
            if self.next in ("^", "**"):
                self.fail("write the exponent as one number")
        return digits

    def power(self) -> Fraction:
        bracket, sign = self.take("("), self.take("+", "-")
        remedy = f"an exponent must be a whole number from -{MAX_POWER} to {MAX_POWER}"
        power = self.number()
        if power is None or power.denominator != 1 or power > MAX_POWER:
            self.fail(remedy)
        self.at += 1
        if bracket and not self.take(")"):
            self.fail(remedy)
        return -power if sign == "-" else power

    def number(self) -> Fraction | None:
        if not self.next or not self.tokens[self.at]["number"]:
            return None
        if abs(int(self.tokens[self.at]["scale"] or 0)) > MAX_SCALE:
            self.fail(f"keep the power of ten from -{MAX_SCALE} to {MAX_SCALE}")
        return Fraction(self.next)

    def operand(self, depth: int) -> int:
        if self.take("("):
            digits = self.sum(depth + 1)
            if not self.take(")"):
                self.fail("close the bracket, or put one of + - * / ^ between terms")
            return digits
        if (number := self.number()) is not None:
            self.at += 1
            self.output.append(number)
            return 1 + (number.numerator * number.denominator).bit_length() // 3
        if self.next not in NAMES:
            close = get_close_matches(self.next.lower(), NAMES, 1)
            hint = f"did you mean {close[0]}? Write" if close else "write"
            self.fail(f"{hint} a number, a bracket or one of {', '.join(NAMES)}")
        self.output.append(self.take(*NAMES))
        return _DIGITS_OF_A_NAME
