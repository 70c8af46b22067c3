"""Time `plan` against its budget of 100 ms, with `assess` of the same case as the baseline."""

import json
import sys

from measure import ROOT, arguments, measure

BUDGET_SECONDS = 0.1
# Whether each is held to the budget. The others need quadrature at every step of every search.
CASES = {"dual-channel": True, "conservative-prior": False, "reactor-trip": False}


def main() -> int:
    """Print a table, and fail if the flagship case is over its budget or has no plan."""
    binary = arguments(__doc__).parse_args().binary
    print("| case | targets planned | assess (ms) | plan (ms) | plan (MB) |")
    print("|---|---|---|---|---|")
    failed = False
    for name, budgeted in CASES.items():
        case = ROOT / "cases" / name
        assess = measure([binary, "assess", case], runs=21, exits=(0, 1))
        plan = measure([binary, "plan", case, "--json"], runs=21)
        planned = sum(
            bool(claim["quantities"]) for claim in json.loads(plan.stdout)["plans"].values()
        )
        times = f"{assess.seconds * 1e3:.1f} | {plan.seconds * 1e3:.1f}"
        print(f"| {name} | {planned} | {times} | {plan.megabytes:.1f} |")
        failed |= budgeted and (plan.seconds > BUDGET_SECONDS or planned == 0)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
