"""A bank of repairable parts as an activity network, built and solved by safecase and by Storm.

Each program runs as a whole process: it reads the model, finds the states and computes the chance
that half the parts are down after 100 h. The parts are independent, so the exact answer is known.
Needs stormpy 2 from PyPI.
"""

import json
import math
import sys
import tempfile
from pathlib import Path

from measure import Measured, arguments, measure

HOURS = 100
REPAIR = 0.1
STORM = """
import sys, stormpy
program = stormpy.parse_prism_program(sys.argv[1])
properties = stormpy.parse_properties(sys.argv[2], program)
model = stormpy.build_model(program, properties)
result = stormpy.model_checking(model, properties[0], only_initial_states=True)
print(model.nr_states, result.get_value(model.initial_states[0]))
"""


def failure_rate(part: int) -> float:
    """Return a part's failures per hour. No two are alike, so no states can be merged."""
    return (1000 + 50 * part) / 1e6


def failed(parts: int) -> str:
    """Return the condition that half the parts are down, as both languages write it."""
    return " + ".join(f"p{part}" for part in range(parts)) + f" >= {parts // 2}"


def case(parts: int) -> str:
    """Return the bank as a safecase case."""
    activities = {}
    for part in range(parts):
        for name, down, rate in (("fail", 0, failure_rate(part)), ("mend", 1, REPAIR)):
            activities[f"{name}{part}"] = {
                "when": f"p{part} == {down}",
                "rate": f"{rate}/h",
                "set": {f"p{part}": 1 - down},
            }
    bank = {
        "kind": "activity-network",
        "time": f"{HOURS} h",
        "places": {f"p{part}": 0 for part in range(parts)},
        "failed": failed(parts),
        "activities": activities,
    }
    return json.dumps({"format": 1, "title": "Bank", "models": {"bank": bank}}, indent=1)


def prism(parts: int) -> str:
    """Return the bank in the PRISM language."""
    lines = ["ctmc", "module bank", *(f"p{part}: [0..1] init 0;" for part in range(parts))]
    for part in range(parts):
        lines.append(f"<> p{part}=0 -> {failure_rate(part)}: (p{part}'=1);")
        lines.append(f"<> p{part}=1 -> {REPAIR}: (p{part}'=0);")
    return "\n".join([*lines, "endmodule", f'label "failed" = {failed(parts)};', ""])


def exact(parts: int) -> float:
    """Return the answer from the distribution of the number of parts that are down."""
    counts = [1.0]
    for part in range(parts):
        total = failure_rate(part) + REPAIR
        down = failure_rate(part) / total * -math.expm1(-total * HOURS)
        pairs = zip([*counts, 0.0], [0.0, *counts], strict=True)
        counts = [same * (1 - down) + fewer * down for same, fewer in pairs]
    return sum(counts[parts // 2 :])


def row(parts: int, program: str, run: Measured, states: int, value: float) -> None:
    """Print one line of the table."""
    if states != 2**parts:
        sys.exit(f"{program} found {states} states, not 2^{parts}")
    error = abs(value / exact(parts) - 1)
    print(f"| 2^{parts} | {program} | {run.seconds:.2f} | {run.megabytes:.0f} | {error:.1e} |")


def main() -> None:
    """Run both programs on each size."""
    parser = arguments(__doc__)
    parser.add_argument("--parts", type=int, nargs="+", default=[18, 20])
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    print("| states | program | seconds | MB | relative error |\n|---|---|---|---|---|")
    speedups = []
    with tempfile.TemporaryDirectory() as folder:
        ours_file, storm_file = Path(folder, "bank.yaml"), Path(folder, "bank.prism")
        for parts in options.parts:
            ours_file.write_text(case(parts))
            command = [options.binary, "eval", ours_file, "bank.states", "bank.unavailability"]
            ours = measure([*command, "--json"], options.runs)
            values = json.loads(ours.stdout)["values"]
            states, value = (
                values[f"bank.{name}"]["mean"] for name in ("states", "unavailability")
            )
            row(parts, "safecase", ours, round(states), value)

            storm_file.write_text(prism(parts))
            question = f'P=? [F[{HOURS},{HOURS}] "failed"]'
            storm = measure([sys.executable, "-c", STORM, storm_file, question], options.runs)
            states, value = storm.stdout.splitlines()[-1].split()
            row(parts, "Storm", storm, int(states), float(value))
            speedups.append(f"{storm.seconds / ours.seconds:.1f} times at 2^{parts}")
    print(f"\nSpeed against Storm: {', '.join(speedups)}.")


if __name__ == "__main__":
    main()
