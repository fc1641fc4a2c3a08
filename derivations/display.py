"""Derivations as plain text and as LaTeX."""

from collections.abc import Sequence
from textwrap import indent

import sympy as sp
from sympy.printing.str import StrPrinter

from .solving import Step
from .symbols import GLOSSARY, Expr, symbols_in


class _Printer(StrPrinter):  # type: ignore[misc]
    def _print_Sum(self, total: Expr) -> str:
        ((index, low, high),) = total.limits
        return f"sum({self._print(total.function)}, {index}={low}..{high})"

    def _print_Relational(self, relation: Expr) -> str:
        sign = "=" if relation.rel_op == "==" else relation.rel_op
        return f"{self._print(relation.lhs)} {sign} {self._print(relation.rhs)}"


def text(expression: Expr) -> str:
    """One line of ASCII."""
    return str(_Printer().doprint(expression)).replace("**", "^")


def latex(expression: Expr) -> str:
    return str(sp.latex(expression))


def notation(steps: Sequence[Step]) -> list[tuple[Expr, str]]:
    used = symbols_in(sp.Tuple(*(step.expression for step in steps)))
    return [(symbol, GLOSSARY[symbol].text) for symbol in used]


def as_data(steps: Sequence[Step]) -> list[dict[str, str]]:
    return [
        {"step": s.text, "text": text(s.expression), "latex": latex(s.expression)} for s in steps
    ]


def as_text(title: str, source: str, steps: Sequence[Step]) -> str:
    lines = [title, f"After {source}. Amounts are per 100 and rates are decimals.", ""]
    for number, step in enumerate(steps, 1):
        lines += [f"{number:2}. {step.text}", indent(text(step.expression), " " * 6)]
    lines += ["", "where", *(f"  {symbol!s:10} {meaning}" for symbol, meaning in notation(steps))]
    return "\n".join(lines) + "\n"


def as_latex(title: str, source: str, steps: Sequence[Step]) -> str:
    """A fragment to include in a document."""
    lines = [rf"\subsection*{{{title}}}", f"After {source}.", r"\begin{enumerate}"]
    lines += [rf"\item {step.text} \[ {latex(step.expression)} \]" for step in steps]
    lines += [r"\end{enumerate}", r"\begin{description}"]
    lines += [rf"\item[${latex(symbol)}$] {meaning}" for symbol, meaning in notation(steps)]
    return "\n".join([*lines, r"\end{description}"]) + "\n"
