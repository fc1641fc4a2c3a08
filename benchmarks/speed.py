"""Speed and memory against QuantLib, as ratios within one run, with the values checked.

Name the parts to run, or none for all. Times are CPU times of the whole process, the least of a
few tries, unless a line says that they are by the clock.
"""

import argparse
import os
import platform
import subprocess
import sys
import tempfile
import time
import warnings
from functools import partial
from itertools import count
from pathlib import Path
from unittest.mock import patch

import numpy as np
import polars as pl
import QuantLib as ql
from books import CURVE, MEASURES, book, callable_book, first_rows
from yardstick import Yardstick

import aswproof
from aswproof.numeric.fast import engine
from aswproof.numeric.fast.plain.compiled import COMPILER

BOOK_ROWS, COMPARED_ROWS, CERTIFIED_ROWS, FILE_ROWS = 200_000, 500, 100, 1_000_000
AGREEMENT_BP = 1e-5
CANCELLABLE = "cancellable_asw_bp"
# QuantLib need only come this near to our spreads, whose own stated error is about 1e-7 bp.
EUROPEAN_ERROR_BP, BERMUDAN_ERROR_BP = 0.001, 0.02
# Steps in time and in the short rate, cheapest first.
GRIDS = [(100, 200), (200, 200), (400, 400)]
# A child's peak memory starts from its parent's, so a small process in between measures it.
MEASURE_A_CHILD = """
import resource, subprocess, sys
done = subprocess.run(sys.argv[1:], capture_output=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(done.returncode, b"unexplained" in done.stdout, used.ru_utime + used.ru_stime, used.ru_maxrss)
"""
FIRST_CALL = """
import time, speed
work = speed.on_one_thread(speed.ours(speed.book(speed.BOOK_ROWS)))
start = time.process_time()
work()
print(time.process_time() - start)
"""


def race(*works, tries=5, clock=time.process_time):
    """The results, and the best times. The works take turns, so that all meet the same load."""
    results, best = [None] * len(works), [np.inf] * len(works)
    for _ in range(tries):
        for place, work in enumerate(works):
            start = clock()
            results[place] = work()
            best[place] = min(best[place], clock() - start)
    return results, best


def quantlib(rows):
    yardstick = Yardstick()
    return lambda: dict(
        zip(MEASURES, np.transpose([yardstick.four_measures(row) for row in rows]), strict=True)
    )


def ours(bonds, curve=CURVE, measures=MEASURES, **options):
    return partial(aswproof.price, bonds, curve, measures=measures, **options)


def worst_gap_bp(these, those):
    """Over the rows of `those`."""
    gaps = []
    for name in MEASURES:
        gap = np.abs(these[name][: len(those[name])].astype(float) - those[name].astype(float))
        gaps.append(gap.max() * (100 if name == "yield_pct" else 1))
    return np.max(gaps)


def on_one_thread(work):
    def run():
        with patch.object(engine, "_MOST_THREADS", 1):
            return work()

    return run


def in_arrays(work):
    def run():
        with patch.object(COMPILER, "may_serve", lambda rows: False):
            return work()

    return run


def one_bond():
    rows = first_rows(book(BOOK_ROWS), 100)

    def each(curve, measures=MEASURES):
        found = [ours(row, curve, measures)() for row in rows]
        return {name: np.concatenate([one[name] for one in found]) for name in MEASURES}

    works = quantlib(rows), partial(each, aswproof.Curve(CURVE)), partial(each, CURVE)
    (theirs, *found), (yardstick, reused, again, usual) = race(
        *works, partial(each, CURVE, measures=None)
    )
    assert all(worst_gap_bp(one, theirs) < AGREEMENT_BP for one in found)
    print(f"one bond a call: {reused / yardstick:.1f} x QuantLib's time with a Curve,", end=" ")
    print(f"{again / yardstick:.1f} x with a table ({1e3 * again / len(rows):.1f} ms)")
    print(f"  with the default measures, which take the arrays: {usual / yardstick:.1f} x")


def whole_book():
    plain = book(BOOK_ROWS)
    theirs, size = quantlib(first_rows(plain, COMPARED_ROWS)), BOOK_ROWS / COMPARED_ROWS
    mixed = ours(book(BOOK_ROWS, mixed=True))
    works = ours(plain), in_arrays(ours(plain)), mixed, ours(plain, measures="accrued")
    (expected, found, again, *_), (yardstick, four, arrays, varied, accrued) = race(
        theirs, *map(on_one_thread, works), tries=9
    )
    assert worst_gap_bp(found, expected) < AGREEMENT_BP
    assert worst_gap_bp(found, again) == 0
    print(f"QuantLib: {COMPARED_ROWS / yardstick:,.0f} bonds a second")
    print(f"{BOOK_ROWS:,} bonds on one core: {size * yardstick / four:.0f} x QuantLib's rate")
    _, (yardstick, threaded) = race(theirs, ours(plain), clock=time.perf_counter)
    print(f"  on all cores, by the clock: {size * yardstick / threaded:.0f} x")
    print(f"  on one core without numba: {size * yardstick / arrays:.0f} x")
    first = subprocess.check_output([sys.executable, "-c", FIRST_CALL], cwd=Path(__file__).parent)
    print(
        f"  as a process's first call, which loads numba: {float(first) / arrays:.1f} x that time"
    )
    print(f"  with calendars, stubs, ex-dividend and many dates: {varied / four:.2f} x the time")
    print(f"  accrued alone: {accrued / four:.2f} x the time")


def periods():
    forward = {"forward_date": "2027-06-01", "repo_rate": 3}
    for measure in ("yield_accrete_bp", "forward_asw_bp"):
        works = (ours(book(10_000, years=n), measures=measure, set=forward) for n in (10, 80))
        _, (short, long) = race(*map(on_one_thread, works), tries=3)
        print(f"{measure}: 8 x the periods take {long / short:.1f} x the time")


def certified():
    rows = first_rows(book(BOOK_ROWS), CERTIFIED_ROWS)
    (theirs, exact), (yardstick, spent) = race(quantlib(rows), ours(rows, digits=50))
    errors = worst_gap_bp(ours(rows)(), exact), worst_gap_bp(theirs, exact)
    assert max(errors) < AGREEMENT_BP
    print(f"certified to 50 digits: {spent / yardstick:.1f} x QuantLib's time")
    print("  worst error against it: ours {:.0e} bp, QuantLib's {:.0e} bp".format(*errors))
    rows, tries = first_rows(book(BOOK_ROWS), COMPARED_ROWS), count(1)

    def on_a_new_curve():
        nudge = 1e-10 * next(tries)
        curve = [(day, factor ** (1 + nudge)) for day, factor in CURVE]
        return ours(rows, curve, digits=50)()

    _, (yardstick, spent) = race(quantlib(rows), on_a_new_curve)
    print(f"  on a curve that the process has not met: {spent / yardstick:.1f} x QuantLib's time")


def against_an_engine(rows, copies, engine_for, accuracy_bp, tries):
    """Our rate over QuantLib's, and its worst error. We solve many copies of each of its rows."""
    yardstick = Yardstick("30E/360")
    (theirs, found), (their_time, our_time) = race(
        lambda: [yardstick.cancellable_bp(row, engine_for, accuracy_bp) for row in rows],
        on_one_thread(ours(pl.DataFrame(rows * copies), measures=CANCELLABLE)),
        tries=tries,
    )
    return copies * their_time / our_time, np.abs(found[CANCELLABLE] - theirs * copies).max()


def callables():
    european = first_rows(callable_book(200, bermudan=False), 200)
    ratio, gap = against_an_engine(european, 25, ql.JamshidianSwaptionEngine, 1e-5, tries=3)
    assert gap < EUROPEAN_ERROR_BP
    print(f"one call date: {ratio:.0f} x the rate of QuantLib's closed form, within {gap:.0e} bp")
    bermudan = first_rows(callable_book(8, bermudan=True), 8)
    for steps in GRIDS:
        ratio, gap = against_an_engine(
            bermudan,
            12,
            lambda model, steps=steps: ql.FdHullWhiteSwaptionEngine(model, *steps),
            BERMUDAN_ERROR_BP / 10,
            tries=1,
        )
        print(f"Bermudan: {ratio:.0f} x the rate of its {steps} grid, which errs by {gap:.3f} bp")
        if gap < BERMUDAN_ERROR_BP:
            return
    raise AssertionError("no grid of QuantLib's comes near our spreads")


def marks_file(folder, **fault):
    columns, path = book(FILE_ROWS), Path(folder, "marks.csv")
    marks = pl.DataFrame(columns | ours(columns, set=fault)())
    marks.write_csv(path, float_precision=8)
    curve = pl.DataFrame(CURVE, ["date", "discount_factor"], orient="row")
    curve.write_csv(path.with_name("curve.csv"))
    return path


def validate_process(path, status):
    """CPU seconds and peak memory in MB of the whole process."""
    command = ["-m", "aswproof", "validate", path, "--curve", path.with_name("curve.csv")]
    output = subprocess.check_output(
        [sys.executable, "-c", MEASURE_A_CHILD, sys.executable, *command], text=True
    )
    code, unexplained, seconds, peak = output.split()
    assert (int(code), unexplained) == (status, "False"), output
    return float(seconds), int(peak) / (2**20 if sys.platform == "darwin" else 2**10)


def memory():
    _, (yardstick,) = race(quantlib(first_rows(book(BOOK_ROWS), COMPARED_ROWS)))
    with tempfile.TemporaryDirectory() as folder:
        seconds, peak = validate_process(marks_file(folder), 0)
        wrong = validate_process(marks_file(folder, float_day_count="ACT/365F"), 1)
    rate = FILE_ROWS / COMPARED_ROWS * yardstick / seconds
    print(f"validate {FILE_ROWS:,} rows: {rate:.0f} x QuantLib's rate, in {peak:.0f} MB")
    print(f"  every row wrong, diagnosed: {wrong[0] / seconds:.1f} x the time, {wrong[1]:.0f} MB")


PARTS = {
    "one": one_bond,
    "book": whole_book,
    "certified": certified,
    "callable": callables,
    "periods": periods,
    "memory": memory,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"{', '.join(unknown)} is no part; choose from {', '.join(PARTS)}")
    warnings.simplefilter("ignore", aswproof.InputWarning)  # of tiny coupons and an old curve
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()},"
        f" numpy {np.__version__}, QuantLib {ql.__version__}"
    )
    for part in parts:
        PARTS[part]()


if __name__ == "__main__":
    main()
