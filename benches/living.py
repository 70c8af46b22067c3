"""Time `assess` and `history` on ten years of daily rows for 300 units, in 120 files.

The data is invented. The baseline adds up the same files with Python's `csv`, and checks nothing.
"""

import calendar
import json
import math
import random
import sys
import tempfile
from pathlib import Path

from measure import arguments, measure

UNITS = 300
YEARS = range(2015, 2025)
TARGET_SECONDS = 1.5
TARGET_MEGABYTES = 300
TARGET_RATIO = 3
CASE = """\
format: 1
title: Ten years in service
claims:
  G1: {text: The rate is low, target: {of: lifetime, below: 1e-5/h, confidence: 95 %}}
  G2: {text: It was low last year, target: {of: lately, below: 2e-5/h, confidence: 90 %}}
evidence:
  fleet: {kind: operational-test, log: logs/*.csv}
quantities:
  lifetime: {evidence: fleet}
  lately: {evidence: fleet, window: 12 months}
"""
BASELINE = """\
import csv, glob, sys
files = glob.glob(sys.argv[1] + "/logs/*.csv")
print(sum(float(row["exposure (h)"]) for file in files for row in csv.DictReader(open(file))))
"""


def write_fleet(folder: Path) -> float:
    """Write the case and its logs, and return the mean rate that they give."""
    draw = random.Random(1)
    hours, failures = 0.0, 0
    (folder / "logs").mkdir()
    (folder / "case.yaml").write_text(CASE)
    for year in YEARS:
        for month in range(1, 13):
            rows = ["date,source,exposure (h),failures"]
            for day in range(1, calendar.monthrange(year, month)[1] + 1):
                for unit in range(UNITS):
                    run = draw.randrange(80, 240) / 10
                    failed = int(draw.random() < 4e-6 * run)
                    hours, failures = hours + run, failures + failed
                    rows.append(f"{year}-{month:02}-{day:02},U{unit:03},{run},{failed}")
            (folder / f"logs/{year}-{month:02}.csv").write_text("\n".join(rows) + "\n")
    return (failures + 1) / hours


def main() -> None:
    """Print a table, and exit 1 if a target is missed."""
    binary = arguments(__doc__).parse_args().binary.resolve()
    day = ["--as-of", f"{YEARS[-1]}-12-31", "--json"]
    with tempfile.TemporaryDirectory() as folder:
        rate = write_fleet(Path(folder))
        assess = measure([binary, "assess", folder, *day], exits=[0, 1])
        history = measure([binary, "history", folder, *day])
        baseline = measure([sys.executable, "-c", BASELINE, folder], runs=3)
    if not math.isclose(json.loads(assess.stdout)["values"]["lifetime"]["mean"], rate):
        raise RuntimeError("the rate is not that of the rows")
    if len(json.loads(history.stdout)["months"]) != 12 * len(YEARS):
        raise RuntimeError("the history lacks some months")
    print("| Command | Time | Memory |\n|---|--:|--:|")
    for name, run in (("`assess`", assess), ("`history`", history), ("Baseline", baseline)):
        print(f"| {name} | {run.seconds:.2f} s | {run.megabytes:.0f} MB |")
    if assess.seconds >= TARGET_SECONDS or assess.megabytes >= TARGET_MEGABYTES:
        raise SystemExit(f"assess took more than {TARGET_SECONDS} s or {TARGET_MEGABYTES} MB")
    if history.seconds > TARGET_RATIO * assess.seconds:
        raise SystemExit(f"history took more than {TARGET_RATIO} times as long as assess")


if __name__ == "__main__":
    main()
