"""Write the fast route's kernels from the derived formulas. `make kernels` runs this."""

import sys
from pathlib import Path

import sympy as sp
from sympy.printing.numpy import NumPyPrinter

from . import spreads
from .catalogue import DERIVATIONS
from .sums import solve_linear
from .symbols import GLOSSARY, P_F, Expr, P, symbols_in

_HEADER = '''"""Generated from the derivations by `make kernels`. Do not edit."""

from aswproof.market.book import Floats
'''


def _code(expression: Expr) -> str:
    names = {symbol: sp.Symbol(GLOSSARY[symbol].name) for symbol in symbols_in(expression)}
    return str(NumPyPrinter().doprint(expression.xreplace(names)))


def _kernel(name: str, summary: str, expression: Expr) -> str:
    arguments = "".join(f"    {GLOSSARY[x].name}: Floats,\n" for x in symbols_in(expression))
    body = f'    """{summary}."""\n    return {_code(expression)}\n'
    return f"\n\ndef {name}(\n    *,\n{arguments}) -> Floats:\n{body}"


def kernels_source() -> str:
    parts = [_HEADER]
    for derivation in DERIVATIONS.values():
        parts.append(
            _kernel(GLOSSARY[derivation.result].name, derivation.title, derivation.formula)
        )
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
    return "".join(parts)


SOURCES = {"kernels.py": kernels_source}

if __name__ == "__main__":
    for file_name, source in SOURCES.items():
        Path(sys.argv[1], file_name).write_text(source(), encoding="utf-8", newline="\n")
