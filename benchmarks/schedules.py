"""What a book costs when one row in five has a schedule, as a ratio to the same book of bullets."""

import time

import numpy as np
import polars as pl
from books import CURVE, MEASURES, book
from speed import in_arrays

import aswproof

SIZE, REPEATS, MOST = 100_000, 9, 2.0
KINDS = ("coupon_schedule", "redemption_schedule", "call_schedule")


def with_schedules(bullets):
    """The three kinds in turn, on the last anniversaries of maturity. Calls run to worst."""
    rng, cells = np.random.default_rng(2), {kind: [None] * SIZE for kind in KINDS}
    for row in range(0, SIZE, 5):
        maturity, kind = bullets["maturity"][row], KINDS[row // 5 % len(KINDS)]
        amounts = {
            "coupon_schedule": bullets["coupon"][row] + np.arange(1, 4) / 2,
            "redemption_schedule": np.full(4, rng.integers(5, 21)),
            "call_schedule": 100 + np.arange(3, -1, -1) * rng.integers(1, 9) / 8,
        }[kind]
        first = maturity.year - len(amounts)
        cells[kind][row] = " ".join(
            f"{maturity.replace(year=first + k)}={amount}" for k, amount in enumerate(amounts)
        )
    columns = (pl.Series(kind, cells[kind], pl.String) for kind in KINDS)
    return bullets.with_columns(*columns, workout=pl.lit("worst"))


def cpu_seconds(frame):
    start = time.process_time()
    found = aswproof.price(frame, CURVE, measures=MEASURES)
    spent = time.process_time() - start
    assert all(np.isfinite(found[name]).all() for name in MEASURES)
    return spent


def compare(frames, route):
    plain, mixed = np.transpose([list(map(cpu_seconds, frames)) for _ in range(REPEATS)])
    ratio = np.median(mixed / plain)  # of neighbouring runs, which meet the same load
    print(f"{SIZE:,} bullets {route}: {plain.min():.2f} s of CPU")
    print(f"  With one row in five scheduled: {mixed.min():.2f} s, or {ratio:.2f} times as long")
    return ratio


def main():
    # Every schedule needs a date still to come, and one that falls in every year.
    late = pl.col("maturity").dt.offset_by("1y")
    bullets = pl.DataFrame(book(SIZE)).with_columns(
        maturity=pl.date(late.dt.year(), late.dt.month(), late.dt.day().clip(1, 27))
    )
    frames = bullets, with_schedules(bullets)
    ratio = in_arrays(lambda: compare(frames, "in the arrays"))()
    print(f"  The limit is {MOST:g}")
    compare(frames, "with the compiled loop, which takes only the bullets")
    raise SystemExit(int(not ratio <= MOST))


if __name__ == "__main__":
    main()
