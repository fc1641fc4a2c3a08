"""Read a claim into postfix order. No part of it is ever run as Python."""

import re
from collections.abc import Callable
from difflib import get_close_matches
from fractions import Fraction
from functools import cache
from typing import NoReturn

from aswproof.market.errors import InputError, quoted
from aswproof.market.measures import MEASURES

from .names import NAMES
from .postfix import RELATIONS, Claim, Postfix

MAX_LENGTH, MAX_DEPTH, MAX_POWER, MAX_SCALE = 2000, 40, 100, 1000
# Limits on each power do not stop ((x^99)^99)^99, so the digits of the whole are bounded too.
MAX_DIGITS, _DIGITS_OF_A_NAME = 20_000, 20

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE](?P<scale>[+-]?[0-9]+))?)"
    r"|[A-Za-z_][A-Za-z_0-9]*|\*\*|[=!<>]=|\S"
)
_TYPESET = str.maketrans({"−": "-", "×": "*", "≤": "<=", "≥": ">=", "≠": "!="})
_OF_ONE, _OF_SEVERAL = ("abs", "sign"), ("min", "max")
_COMPARISONS = (*RELATIONS, "=")
_NESTING = {"(": 1, ")": -1}
_CLOSE_ENOUGH = 0.65
_BETWEEN_TERMS = "put one of + - * / ^ between terms"


def parse(text: str) -> Claim:
    if len(text) > MAX_LENGTH:
        raise InputError(f"the claim has {len(text):,} characters; cut it to {MAX_LENGTH:,}")
    return _Parser(" ".join(text.translate(_TYPESET).split())).claim()


@cache
def definition_of(name: str) -> Postfix:
    parser = _Parser(NAMES[name].definition)
    parser.sum(0)
    return tuple(parser.output)


class _Parser:
    """Each rule appends to `output`. A rule for a number returns a bound on its digits."""

    def __init__(self, text: str) -> None:
        self.text, self.tokens, self.at = text, list(_TOKEN.finditer(text)), 0
        self.output: list[Fraction | str] = []
        self.divisors: list[str] = []
        self.premises: list[str] = []

    @property
    def next(self) -> str:
        return self.tokens[self.at][0] if self.at < len(self.tokens) else ""

    def take(self, *wanted: str) -> str:
        if self.next not in wanted:
            return ""
        self.at += 1
        return self.tokens[self.at - 1][0]

    def since(self, start: int) -> str:
        return self.text[self.tokens[start].start() : self.tokens[self.at - 1].end()]

    def fail(self, remedy: str) -> NoReturn:
        place = "its end"
        if self.next:
            place = f"{quoted(self.next)} (character {self.tokens[self.at].start() + 1})"
        raise InputError(f"cannot read {quoted(self.text)} at {place}; {remedy}")

    def limit(self, depth: int) -> None:
        if depth > MAX_DEPTH:
            self.fail(f"nest brackets and signs no more than {MAX_DEPTH} deep")

    def close(self) -> None:
        if not self.take(")"):
            self.fail(f"close the bracket, or {_BETWEEN_TERMS}")

    def claim(self) -> Claim:
        self.implication(0)
        if self.next:
            self.fail(
                f"{_BETWEEN_TERMS}, and write no units: par_asw is in decimals and par_asw_bp in"
                " basis points"
            )
        return Claim(self.text, tuple(self.output), tuple(self.divisors), tuple(self.premises))

    def implication(self, depth: int) -> None:
        start = self.at
        self.joined("or", self.conjunction, depth)
        if self.next != "implies":
            return
        self.premises.append(self.since(start))
        self.take("implies")
        self.output.append("not")
        self.joined("or", self.conjunction, depth)
        self.output.append("or")
        if self.next == "implies":
            self.fail("write one implies, and join its conditions with and")

    def conjunction(self, depth: int) -> None:
        self.joined("and", self.condition, depth)

    def joined(self, word: str, rule: Callable[[int], None], depth: int) -> None:
        rule(depth)
        while self.take(word):
            rule(depth)
            self.output.append(word)

    def condition(self, depth: int) -> None:
        self.limit(depth)
        if self.take("not"):
            self.condition(depth + 1)
            self.output.append("not")
        elif self.at_bracketed_condition():
            self.take("(")
            self.implication(depth + 1)
            self.close()
        else:
            self.comparison(depth)

    def at_bracketed_condition(self) -> bool:
        """A bracket holds a condition, not a number, if there is a comparison inside it."""
        open_brackets = 0
        for token in self.tokens[self.at :]:
            open_brackets += _NESTING.get(token[0], 0)
            if open_brackets <= 0:
                return False
            if token[0] in _COMPARISONS:
                return True
        return False

    def comparison(self, depth: int) -> None:
        """A chain such as 0 < x < 9 is read as 0 < x and x < 9."""
        self.side(depth)
        right = self.compared(depth)
        while self.next in _COMPARISONS:
            self.output += right
            right = self.compared(depth)
            self.output.append("and")

    def compared(self, depth: int) -> Postfix:
        relation = self.take(*_COMPARISONS)
        if not relation:
            self.fail(f"{_BETWEEN_TERMS}, and {' '.join(RELATIONS)} between sides")
        if relation == "=" and self.next in ("<", ">"):
            self.fail("write <= or >= to compare, or the word implies")
        right = self.side(depth)
        self.output.append("==" if relation == "=" else relation)
        return right

    def side(self, depth: int) -> Postfix:
        start = len(self.output)
        if self.sum(depth) > MAX_DIGITS:
            raise InputError(
                f"{quoted(self.text)} may work out to over {MAX_DIGITS:,} digits; use lower powers"
            )
        return tuple(self.output[start:])

    def sum(self, depth: int) -> int:
        digits = self.product(depth)
        while operator := self.take("+", "-"):
            digits += self.product(depth)
            self.output.append(operator)
        return digits

    def product(self, depth: int) -> int:
        digits = self.factor(depth)
        while operator := self.take("*", "/"):
            start = self.at
            digits += self.factor(depth)
            self.output.append(operator)
            if operator == "/":
                self.divisors.append(self.since(start))
        return digits

    def factor(self, depth: int) -> int:
        self.limit(depth)
        if sign := self.take("+", "-"):
            digits = self.factor(depth + 1)
            if sign == "-":
                self.output.append("negate")
            return digits
        start = self.at
        digits = self.operand(depth)
        base = self.since(start)
        if self.take("^", "**"):
            power = self.power()
            self.output += [power, "^"]
            digits *= max(abs(int(power)), 1)
            if power < 0:
                self.divisors.append(base)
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
            self.close()
            return digits
        if function := self.take(*_OF_ONE, *_OF_SEVERAL):
            return self.call(function, depth)
        if (number := self.number()) is not None:
            self.at += 1
            self.output.append(number)
            return 1 + (number.numerator * number.denominator).bit_length() // 3
        if self.next not in NAMES:
            self.fail(_remedy_for(self.next))
        self.output.append(self.take(self.next))
        return _DIGITS_OF_A_NAME

    def call(self, function: str, depth: int) -> int:
        if not self.take("("):
            self.fail(f"put brackets round what {function} applies to")
        digits = self.sum(depth + 1)
        if function in _OF_ONE:
            self.output.append(function)
        elif self.next != ",":
            self.fail(f"give {function} two or more values, with commas between them")
        while function in _OF_SEVERAL and self.take(","):
            digits = max(digits, self.sum(depth + 1))
            self.output.append(function)
        self.close()
        return digits


def _remedy_for(word: str) -> str:
    functions = (*_OF_ONE, *_OF_SEVERAL)
    choices = f"a number, a bracket, {', '.join(functions)} or one of {', '.join(NAMES)}"
    if word in MEASURES:
        return f"a claim cannot use that measure. Write {choices}"
    if word == "|":
        return "write abs(x) for the size of x"
    if word == "if":
        return "write CONDITION implies CONCLUSION, or give the condition with --assume"
    if close := get_close_matches(word.lower(), [*NAMES, *functions], 1, _CLOSE_ENOUGH):
        return f"did you mean {close[0]}? Write {choices}"
    return f"write {choices}"
