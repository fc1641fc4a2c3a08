"""Reference cases for other projects' test suites."""

import json
from functools import partial

import polars as pl

from aswproof.api.check import Scope, check_count
from aswproof.api.price import check_digits
from aswproof.inputs.live_cases import CASE_FORMAT, read_cases
from aswproof.market.measures import MAIN_MEASURES
from aswproof.numeric.reference.certify import certify
from aswproof.numeric.work import Workers
from aswproof.output.showing import digits_text
from aswproof.output.writing import as_csv
from aswproof.validation.live.draws import fixed_cases

_RESULTS = [name for name in MAIN_MEASURES if name != "clean_price"]


def vectors(seed: int, count: int, digits: int, scope: Scope, form: str, workers: Workers) -> bytes:
    """Each row has its inputs, its curve, our values as text, and empty cells for another's."""
    check_count("--count", count)
    check_digits(digits)
    cases = fixed_cases(scope.places, count, seed, scope.only)
    bonds = map(read_cases(cases).bond, range(count))
    values = workers.map(
        "certifying", partial(certify, measures=_RESULTS, digits=digits), bonds, count
    )
    rows = [
        {
            **case,
            **{f"expected_{name}": digits_text(found[name].value) for name in _RESULTS},
            **dict.fromkeys(_RESULTS),
        }
        for case, found in zip(cases, values, strict=True)
    ]
    if form == "csv":
        flat = [
            {"vector_format": CASE_FORMAT, **row, "curve": json.dumps(row["curve"])} for row in rows
        ]
        return as_csv(pl.DataFrame(flat, infer_schema_length=None))
    head = json.dumps({"format": CASE_FORMAT, "seed": seed, "digits": digits}).removesuffix("}")
    return (f'{head}, "rows": [\n' + ",\n".join(map(json.dumps, rows)) + "\n]}\n").encode()
