"""Time 20,000 requirements traced to 100,000 tests, from a table, `needs.json` and ReqIF.

Each requirement has five tests: two have its id in their names, two in a property, and one is
named by the requirement. One test in a thousand fails. The count of those verified is checked.
"""

import json
import tempfile
from pathlib import Path

from measure import arguments, measure

TEXT = "The valve shall close within 50 ms of a demand, at any pressure up to 200 bar."

CASE = """format: 1
title: Many requirements
claims:
  G1: {{text: Every requirement is verified, supported_by: spec}}
evidence:
  unit: {{kind: junit, file: unit.xml}}
  spec: {{kind: requirements, file: {file}, verified_by: unit}}
"""


def results(count: int) -> tuple[str, int]:
    """Write JUnit XML, and count the requirements that have no failing test."""
    tests: list[str] = []
    failed = set()
    for number in range(count):
        named = f'<properties><property name="requirement" value="SR_{number}"/></properties>'
        for name, inner in [
            (f"test_SR_{number}_closes", ""),
            (f"test_closes[SR_{number}]", ""),
            (f"test_cold_{number}", named),
            (f"test_hot_{number}", named),
            (f"test_seat_{number}", ""),
        ]:
            failure = "<failure/>" if len(tests) % 1000 == 999 else ""
            if failure:
                failed.add(number)
            head = f'<testcase classname="tests.valve" name="{name}" time="0.01">'
            tests.append(f"{head}{inner}{failure}</testcase>\n")
    suite = f'<testsuite tests="{len(tests)}" failures="{len(failed)}">'
    return f"{suite}\n{''.join(tests)}</testsuite>\n", count - len(failed)


def table(count: int) -> str:
    """Write CSV."""
    rows = (f'SR_{number},"{TEXT}",test_seat_{number}\n' for number in range(count))
    return "id,text,tests\n" + "".join(rows)


def needs(count: int) -> str:
    """Write the fields that sphinx-needs writes when it leaves out its defaults."""
    usual = {"content": TEXT, "docname": "index", "lineno": 4, "sections": ["Valve"], "type": "req"}
    every = {
        f"SR_{number}": {"id": f"SR_{number}", "tests": f"test_seat_{number}", **usual}
        for number in range(count)
    }
    return json.dumps({"current_version": "1", "versions": {"1": {"needs": every}}})


def reqif(count: int) -> str:
    """Write ReqIF with three attributes."""
    names = ["ReqIF.ForeignID", "ReqIF.Text", "Tests"]
    definition = "ATTRIBUTE-DEFINITION-STRING"
    types = "".join(f'<{definition} IDENTIFIER="{name}" LONG-NAME="{name}"/>' for name in names)

    def one(number: int) -> str:
        values = "".join(
            f'<ATTRIBUTE-VALUE-STRING THE-VALUE="{value}"><DEFINITION><{definition}-REF>{name}'
            f"</{definition}-REF></DEFINITION></ATTRIBUTE-VALUE-STRING>"
            for name, value in zip(
                names, [f"SR_{number}", TEXT, f"test_seat_{number}"], strict=True
            )
        )
        return f'<SPEC-OBJECT IDENTIFIER="o{number}"><VALUES>{values}</VALUES></SPEC-OBJECT>\n'

    objects = "".join(map(one, range(count)))
    return (
        f"<REQ-IF><SPEC-TYPES>{types}</SPEC-TYPES><SPEC-OBJECTS>{objects}</SPEC-OBJECTS></REQ-IF>"
    )


def main() -> None:
    """Print a Markdown table."""
    parser = arguments(__doc__)
    parser.add_argument("--requirements", type=int, default=20_000)
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    count = options.requirements
    junit, verified = results(count)
    print("| Requirements from | Time | Memory |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "unit.xml").write_text(junit)
        for label, file, write in [
            ("A table", "spec.csv", table),
            ("`needs.json`", "needs.json", needs),
            ("ReqIF", "spec.reqif", reqif),
        ]:
            (folder / file).write_text(write(count))
            (folder / "case.yaml").write_text(CASE.format(file=file))
            command = [options.binary, "assess", folder / "case.yaml", "--json"]
            run = measure(command, runs=options.runs, exits=(0, 1))
            if f"{verified} of {count} requirements verified" not in run.stdout:
                raise RuntimeError(f"{label}: not {verified} of {count} verified")
            print(f"| {label} | {run.seconds:.2f} s | {run.megabytes:.0f} MB |")


if __name__ == "__main__":
    main()
