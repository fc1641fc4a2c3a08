"""How often seeded single and paired faults are named exactly, and how often wrongly."""

import argparse
import random
import sys
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.books import CURVE
from support.planting import CAUSES_OF, PROJECTION, marked, named, varied_book

import aswproof


def visible(rows, measure, faults, projection):
    """Each fault moves some mark past the tolerance; one that does not is no fault of the marks."""
    limit = (1e-4 if measure == "yield_pct" else 0.01) * (0.01 if "units" in faults else 1)

    def values(some):
        return [float(row[measure]) for row in marked(rows, measure, some, 10, projection)]

    both = values(faults)
    return all(
        max(abs(a - b) for a, b in zip(both, values(faults - {fault}), strict=True)) > 2 * limit
        for fault in faults
    )


def trial(seed):
    """Seeds take turns: one fault, two faults, and every eleventh, noise."""
    warnings.simplefilter("ignore")
    rng, rows = random.Random(seed), varied_book(48, seed)
    while True:
        measure, decimals = rng.choice(list(CAUSES_OF)), rng.choice([4, 6, 8])
        faults = set() if seed % 11 == 10 else set(rng.sample(CAUSES_OF[measure], 1 + seed % 2))
        projection = PROJECTION if "single-curve" in faults else None
        if visible(rows, measure, faults, projection):
            break
    decimals += 2 * (measure == "yield_pct") + 2 * ("units" in faults)
    marks = marked(rows, measure, faults, decimals, projection)
    if not faults:
        size = rng.choice([0.02, 0.3, 5]) * (0.01 if measure == "yield_pct" else 1)
        marks = [
            {**row, measure: f"{float(row[measure]) + rng.gauss(0, size):.{decimals - 2}f}"}
            for row in marks
        ]
    report = aswproof.validate(marks, CURVE, projection=projection)
    sure = {
        cause["id"]
        for entry in report.diagnoses
        if not entry["ambiguous"]
        for cause in entry["causes"]
    }
    outcome = (
        "wrongly"
        if sure - faults
        else "exactly"
        if named(report) == faults == sure
        else "in part or not"
    )
    return (
        ("noise", "single", "pair")[len(faults)],
        outcome,
        f"seed {seed}: {measure} {sorted(faults)} named {sorted(named(report))}",
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=550)
    counts = Counter()
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for kind, outcome, text in pool.map(trial, range(parser.parse_args().trials)):
            counts[kind, outcome] += 1
            if outcome != "exactly":
                print(f"{outcome}: {text}", flush=True)
    for kind in ("single", "pair", "noise"):
        print(kind, {outcome: count for (of, outcome), count in counts.items() if of == kind})
