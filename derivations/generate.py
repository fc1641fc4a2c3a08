"""Write the fast route's kernels from the derived formulas. `make kernels` runs this."""

import sys
from pathlib import Path

import sympy as sp
from sympy.codegen.cfunctions import log1p
from sympy.printing.numpy import NumPyPrinter

from . import spreads
from .catalogue import DERIVATIONS, DIFFERENTIABLE, EVERYTHING
from .derivatives import at_rest, primed, taylor
from .kinds import Root
from .solving import Formula
from .sums import solve_linear
from .symbols import GLOSSARY, P_F, Expr, P, symbols_in

_HEADER = '"""Generated from the derivations by `make kernels`. Do not edit."""\n\n'
_LEFT, _RIGHT = sp.symbols("left right")
# What the sums behind the formulas are made of.
_OPERATIONS = {
    "product": _LEFT * _RIGHT,
    "quotient": _LEFT / _RIGHT,
    "exponential": sp.exp(_LEFT),
    "log_of_one_plus": log1p(_LEFT),
}


def _named(expression: Expr) -> tuple[list[Expr], Expr]:
    """The arguments of an expression, and the expression, under the names that code uses."""
    names = {symbol: sp.Symbol(GLOSSARY[symbol].name) for symbol in symbols_in(expression)}
    named = expression.xreplace(names)
    return sorted(named.free_symbols, key=str), named


def _code(expression: Expr) -> str:
    return str(NumPyPrinter().doprint(expression))


def _function(name: str, summary: str, arguments: list[Expr], kind: str, body: list[str]) -> str:
    lines = [
        f"def {name}(",
        "    *,",
        *(f"    {argument}: {kind}," for argument in arguments),
        f") -> {kind}:",
        f'    """{summary}."""',
        *(f"    {line}" for line in body),
    ]
    return "\n\n" + "\n".join(lines) + "\n"


def _kernel(name: str, summary: str, expression: Expr) -> str:
    arguments, value = _named(expression)
    return _function(name, summary, arguments, "Floats", [f"return {_code(value)}"])


def _has_kernel(entry: Formula) -> bool:
    """Roots and sums over flows are the fast route's own work."""
    return entry.kernel and not isinstance(entry, Root) and not entry.formula.has(sp.Indexed)


def kernels_source() -> str:
    parts = [
        _kernel(GLOSSARY[entry.result].name, entry.title, entry.formula)
        for entry in EVERYTHING.values()
        if _has_kernel(entry)
    ]
    for derivation, price in (
        (spreads.PAR_PAR, P),
        (spreads.MVA, P),
        (spreads.FORWARD, P_F),
        (spreads.FORWARD_PRICE, P),
    ):
        name = f"{GLOSSARY[price].name}_from_{GLOSSARY[derivation.result].name}"
        inverse = solve_linear(derivation.balance, price)
        parts.append(
            _kernel(name, f"The flows of `{derivation.name}`, solved for the price", inverse)
        )
    functions = "".join(parts)
    numpy = "import numpy\n\n" if "numpy." in functions else ""
    return _HEADER + numpy + "from aswproof.market.book import Floats\n" + functions


def _derivative_kernel(name: str, expression: Expr) -> str:
    arguments, value = _named(expression)
    plain = {primed(x, order): sp.Symbol(f"{x}_{order}") for x in arguments for order in (1, 2)}
    moving = value.xreplace({x: taylor(x) for x in arguments})
    orders = [value, *(at_rest(moving, order).xreplace(plain) for order in (1, 2))]
    shared, results = sp.cse(orders, sp.numbered_symbols("shared_"))
    body = [f"{x}, {x}_1, {x}_2 = {x}_jet" for x in arguments]
    body += [f"{symbol} = {_code(meaning)}" for symbol, meaning in shared]
    body += ["return (", *(f"    {_code(result)}," for result in results), ")"]
    return _function(
        name,
        "The value and its first two derivatives",
        [f"{x}_jet" for x in arguments],
        "Parts",
        body,
    )


def derivative_kernels_source() -> str:
    formulas = {
        GLOSSARY[d.result].name: d.formula
        for name, d in DERIVATIONS.items()
        if name in DIFFERENTIABLE
    }
    head = _HEADER + "from typing import Any\n\nimport numpy\n\nParts = tuple[Any, Any, Any]\n"
    return head + "".join(_derivative_kernel(*entry) for entry in (_OPERATIONS | formulas).items())


SOURCES = {"kernels.py": kernels_source, "derivative_kernels.py": derivative_kernels_source}


def write_all(folder: Path) -> None:
    for file_name, source in SOURCES.items():
        (folder / file_name).write_text(source(), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    _, destination = sys.argv
    write_all(Path(destination))
