"""The time to fit a fleet of 1000 units, against its budget of 0.2 s, and the prior's coverage.

Needs `pip install scipy`. All fleets are simulated, from fixed seeds.
"""

import json
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

from measure import arguments, measure

BUDGET_SECONDS = 0.2
EXPOSURE = 10_000
UNITS = {"rates": "h", "demands": "demands"}
SPREADS = ["shape 0.2", "shape 0.5", "shape 1", "shape 3", "shape 30", "factor 3", "factor 10"]


def population(spread: str, unit: str, failures: float) -> Any:  # noqa: ANN401
    """Return the law of units' values: gamma or beta by shape, or lognormal by error factor."""
    family, figure = spread.split()
    size, mean = float(figure), failures / EXPOSURE
    if family == "factor":
        sigma = np.log(size) / stats.norm.isf(0.05)
        return stats.lognorm(sigma, scale=mean * np.exp(-(sigma**2) / 2))
    return stats.gamma(size, scale=mean / size) if unit == "h" else stats.beta(size, size / mean)


def records(values: list[float], unit: str, source: np.random.Generator) -> list[tuple[int, int]]:
    """Return the failures and the exposure of units with these values."""
    spans = source.integers(EXPOSURE // 2, 3 * EXPOSURE // 2, len(values))
    if unit == "h":
        counts = source.poisson(spans * np.array(values))
    else:
        counts = source.binomial(spans, np.minimum(values, 1))
    return list(zip(counts.tolist(), spans.tolist(), strict=True))


def write(folder: Path, fleets: list[list[tuple[int, int]]], unit: str, fit: str) -> list[str]:
    """Write a case with one quantity for each fleet, and return their names."""
    quantities = {}
    for index, fleet in enumerate(fleets):
        rows = "".join(f"{exposure},{failures}\n" for failures, exposure in fleet)
        (folder / f"{index}.csv").write_text(f"exposure ({unit}),failures\n{rows}")
        prior = {"kind": "fleet", "file": f"{index}.csv", "fit": fit, "cumulative": False}
        quantities[f"q{index}"] = {"prior": prior}
    target = {"of": "q0", "below": "1e-4/h" if unit == "h" else 1e-4, "confidence": 0.99}
    claims = {"G1": {"text": "The new unit is reliable", "target": target}}
    case = {"format": 1, "title": "Benchmark", "claims": claims, "quantities": quantities}
    (folder / "case.yaml").write_text(json.dumps(case, indent=1))
    return list(quantities)


def points(binary: Path, folder: Path, names: list[str]) -> list[float]:
    """Return the 99 % point of each quantity."""
    run = measure([binary, "eval", folder, *names, "--json"], runs=1)
    return [value["quantiles"]["0.99"] for value in json.loads(run.stdout)["values"].values()]


def coverage(binary: Path, folder: Path, count: int, fit: str) -> None:
    """Print the share of new units above the 99 % point, at the worst of three failure counts."""
    cells = [(title, size) for title in UNITS for size in (5, 10, 20)]
    print("| Spread | " + " | ".join(f"{size}, {title}" for title, size in cells) + " |")
    print("|---" * (len(cells) + 1) + "|")
    source = np.random.default_rng(1)
    for spread in SPREADS:
        row = []
        for title, size in cells:
            unit, shares = UNITS[title], []
            for failures in (0.5, 3, 30):
                law = population(spread, unit, failures)
                values = law.rvs((count, size), random_state=source)
                names = write(folder, [records(own, unit, source) for own in values], unit, fit)
                shares.append(statistics.mean(law.sf(points(binary, folder, names))))
            row.append(f"{max(shares):.1%}")
        print(f"| {spread} | " + " | ".join(row) + " |", flush=True)


def speed(binary: Path, folder: Path) -> bool:
    """Print the times for 1000 units, and return whether every fit is within the budget."""
    print("| 1000 units | `check` | `plan` |\n|---|--:|--:|")
    source, slowest = np.random.default_rng(1), 0.0
    for title, unit in UNITS.items():
        for failures, label in [(3, "3 failures each on average"), (1e-9, "no failures")]:
            values = population("shape 1", unit, failures).rvs(1000, random_state=source)
            write(folder, [records(values, unit, source)], unit, "hierarchical")
            check, plan = (measure([binary, verb, folder]).seconds for verb in ("check", "plan"))
            print(f"| {title}, {label} | {check:.3f} s | {plan:.3f} s |")
            slowest = max(slowest, check)
    return slowest < BUDGET_SECONDS


def main() -> int:
    """Run the timings, or the study of coverage."""
    parser = arguments(__doc__)
    parser.add_argument("--coverage", type=int, metavar="N", help="simulate N fleets of each kind")
    parser.add_argument("--fit", choices=["hierarchical", "point"], default="hierarchical")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if options.coverage:
            coverage(options.binary, Path(scratch), options.coverage, options.fit)
            return 0
        return int(not speed(options.binary, Path(scratch)))


if __name__ == "__main__":
    sys.exit(main())
