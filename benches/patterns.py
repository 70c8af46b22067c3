"""Time `pattern simulate`, and show that its memory does not grow with the number of demands.

The baseline is the method of Armoush (2010), section 5.5, in NumPy: one Boolean input space for
each version, held in memory. Needs numpy.
"""

import json
import sys

from measure import arguments, measure

DEMANDS = 10**7
LIMIT_SECONDS = 1.0
VERSIONS = ["--failure", "0.05"]
TESTED = [*VERSIONS, "--false-accept", "0.1", "--false-reject", "0.02"]
PATTERNS = {
    "n-version-programming:n=3": VERSIONS,
    "recovery-block:n=3": TESTED,
    "acceptance-voting:n=3": TESTED,
    "n-self-checking:n=4": VERSIONS,
    "recovery-block-backup-voting:n=3": TESTED,
}
BASELINE = f"""
import numpy
wrong = numpy.random.default_rng(1).random((3, {DEMANDS}), dtype=numpy.float32) < 0.05
print((wrong.sum(axis=0, dtype=numpy.int8) >= 2).mean())
"""


def main() -> None:
    """Print one row for each run. Exit 1 if a run is slow, grows, or misses its formula."""
    binary = arguments(__doc__).parse_args().binary
    first = next(iter(PATTERNS))
    runs = [(name, DEMANDS) for name in PATTERNS] + [(first, 10**5), (first, 10**9)]
    problems, memory = [], []
    print("| Pattern | Demands | Seconds | Peak MB | Simulated unreliability | Formula |")
    print("|---|---|---|---|---|---|")
    for name, demands in runs:
        command = [binary, "pattern", "simulate", name, *PATTERNS[name], "--json"]
        command += ["--demands", str(demands), "--confidence", "99.99%"]
        measured = measure(command, runs=5 if demands <= DEMANDS else 1)
        result = json.loads(measured.stdout)["runs"][0]["unreliability"]
        print(
            f"| {name} | {demands:.0e} | {measured.seconds:.3f} | {measured.megabytes:.1f} "
            f"| {result['simulated']:.4e} | {result['formula']:.4e} |"
        )
        memory.append(measured.megabytes)
        if demands == DEMANDS and measured.seconds >= LIMIT_SECONDS:
            problems.append(f"{name} took {measured.seconds:.2f} s")
        if not result["low"] <= result["formula"] <= result["high"]:
            problems.append(f"the interval of {name} misses its formula")
    if max(memory) > min(memory) + 2:
        problems.append("memory grows with the number of demands")
    baseline = measure([sys.executable, "-c", BASELINE])
    print(
        f"| NumPy, {first} | {DEMANDS:.0e} | {baseline.seconds:.3f} | {baseline.megabytes:.1f} "
        f"| {float(baseline.stdout):.4e} | |"
    )
    sys.exit("\n".join(problems) or None)


if __name__ == "__main__":
    main()
