"""Time a log of a million rows, in four dialects, beside Python's `csv` module.

The baseline only splits the plain file and adds up two columns. It checks nothing.
Each result is compared with the sums that were written.
"""

import json
import math
import random
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from measure import arguments, measure

CASE = """format: 1
title: A long log
evidence:
  rig: {kind: operational-test, log: log.csv}
quantities:
  rate: {evidence: rig}
"""

BASELINE = """
import csv, sys
hours = failures = 0
for row in csv.DictReader(open(sys.argv[1], newline="")):
    hours += float(row["exposure (h)"])
    failures += int(row["failures"])
print((failures + 1) / hours)
"""

# Tenths of an hour, and failures.
Runs = list[tuple[int, int]]


def plain(runs: Runs) -> bytes:
    """Write UTF-8 with commas."""
    rows = (f"{number},2.10,{tenths / 10},{count}" for number, (tenths, count) in enumerate(runs))
    return lines("run,version,exposure (h),failures", rows, "\n").encode()


def german(runs: Runs) -> bytes:
    """Write UTF-16 with CRLF, semicolons, decimal commas, thousands and a totals row."""
    marks = str.maketrans(",.", ".,")
    labelled = [*enumerate(runs), ("Summe", totals(runs))]
    rows = (f"{label};{tenths / 10:,.1f};{count}" for label, (tenths, count) in labelled)
    return lines("Lauf;Exposure [h];Failures", rows, "\r\n").translate(marks).encode("utf-16")


def quoted(runs: Runs) -> bytes:
    """Write every cell in quotes, with the unit in the cell."""
    rows = (f'"{number}","{run[0] * 6} min","{run[1]}"' for number, run in enumerate(runs))
    return lines('"run","exposure","failures"', rows, "\n").encode()


def annotated(runs: Runs) -> bytes:
    """Add notes, and dates under an unknown header, of which every cell must be looked at."""
    rows = (
        f"{2000 + number // 336 % 26}-{number // 28 % 12 + 1:02}-{number % 28 + 1:02},"
        f"{tenths / 10},{count},run {number}"
        for number, (tenths, count) in enumerate(runs)
    )
    return lines("fecha,exposure (h),failures,notes", rows, "\n").encode()


def lines(header: str, rows: Iterable[str], end: str) -> str:
    """Join a header and its rows."""
    return end.join([header, *rows, ""])


def totals(runs: Runs) -> tuple[int, int]:
    """Add up both columns."""
    return sum(run[0] for run in runs), sum(run[1] for run in runs)


def main() -> None:
    """Print a Markdown table."""
    parser = arguments(__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    options = parser.parse_args()
    draw = random.Random(1)
    runs = [(draw.randint(1, 20_000), int(draw.random() < 1e-3)) for _ in range(options.rows)]
    tenths, failures = totals(runs)
    expected = (failures + 1) / (tenths / 10)
    dialects: dict[str, Callable[[Runs], bytes]] = {
        "plain": plain,
        "UTF-16, decimal commas, totals row": german,
        "quoted, units in the cells": quoted,
        "with columns that are not read": annotated,
    }
    print(f"| Log of {options.rows:,} rows | Seconds | MB |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        case, log = Path(folder, "case.yaml"), Path(folder, "log.csv")
        case.write_text(CASE)
        for name, write in dialects.items():
            log.write_bytes(write(runs))
            done = measure([options.binary, "eval", case, "rate", "--json"])
            rate = json.loads(done.stdout)["values"]["rate"]
            per_hour = rate["mean"] * {"/h": 1, "/min": 60}[rate["unit"]]
            if not math.isclose(per_hour, expected, rel_tol=1e-9):
                sys.exit(f"{name}: {per_hour} is not {expected}")
            print(f"| {name} | {done.seconds:.2f} | {done.megabytes:.0f} |")
        log.write_bytes(plain(runs))
        done = measure([sys.executable, "-c", BASELINE, log])
        print(f"| baseline: Python's `csv`, plain | {done.seconds:.2f} | {done.megabytes:.0f} |")


if __name__ == "__main__":
    main()
