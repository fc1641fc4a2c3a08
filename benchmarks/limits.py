"""Try each stated limit, and one step past it, under a cap on memory and time. POSIX only."""

import os
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from datetime import date, timedelta
from pathlib import Path

from aswproof.market import limits

MEMORY_BYTES, SECONDS = 6 * 2**30, 300
HEADER, ROW = "settlement,maturity,coupon,clean_price", "2026-12-23,2031-03-15,4.5,101.25"


def sparse(path):
    with open(path, "wb") as file:
        file.truncate(limits.FILE_BYTES + 1)


def bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * (limits.UNPACKED_WORKBOOK_BYTES + 1))


def cases(over):
    """Each limit's bonds file, curve file and flags."""
    one, today = f"{HEADER}\n{ROW}\n", date(2026, 12, 21)
    wide, last = range(limits.COLUMNS - 4 + over), 2026 + limits.YEARS_TO_MATURITY + over
    daily = "".join(
        f"{today + timedelta(k)},{0.9999**k:.12f}\n" for k in range(limits.CURVE_PILLARS + over)
    )
    par = "".join(
        f"2026-12-21,{4 * (k + 1)}M,{3 + k / 200}\n" for k in range(limits.PAR_QUOTES + over)
    )
    yield "rows", f"{HEADER}\n" + f"{ROW}\n" * (limits.ROWS + 100 * over), None, "-o out.csv"
    yield (
        "columns",
        HEADER + "".join(f",c{k}" for k in wide) + f"\n{ROW}" + ",x" * len(wide),
        None,
        "",
    )
    yield (
        "years and digits",
        f"{HEADER},frequency\n2026-12-23,{last}-12-20,4.5,101.25,12",
        "tenor,discount_factor,curve_date\n10Y,0.7,2026-12-21",
        f"--extrapolate --digits {limits.DIGITS}",
    )
    yield "digits", one, None, f"--digits {limits.DIGITS + over}"
    yield (
        "number length",
        one.strip() + "1" * (limits.NUMBER_LENGTH - 6 + over),
        None,
        "--digits 50",
    )
    yield "pillars", one, "date,discount_factor\n" + daily, "--interpolation log-cubic --digits 20"
    yield "par quotes", one, "curve_date,tenor,par_rate\n" + par, "--index sofr --digits 20"
    if over:
        yield "file size", sparse, None, ""
        yield "workbook size", bomb, None, ""


def cap():
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for over in (0, 1):
            for name, bonds, curve, flags in cases(over):
                bonds(Path("bonds")) if callable(bonds) else Path("bonds").write_text(bonds)
                Path("curve").write_text(curve or "")
                command = [
                    sys.executable,
                    "-m",
                    "aswproof",
                    "price",
                    "bonds",
                    *["--curve", "curve"] * bool(curve),
                    *flags.split(),
                ]
                start = time.perf_counter()
                done = subprocess.run(
                    command, capture_output=True, text=True, timeout=SECONDS, preexec_fn=cap
                )
                print(
                    f"{name}, {'past' if over else 'at'} the limit: exit {done.returncode} in"
                    f" {time.perf_counter() - start:.0f} s",
                    flush=True,
                )
                assert done.returncode == 2 * over, done.stderr[-500:]
