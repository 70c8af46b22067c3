"""Write reports of the flagship case and of generated arguments, each beside a plain `assess`."""

import tempfile
from pathlib import Path

from cases import argument
from measure import ROOT, arguments, measure


def main() -> None:
    """Print a row for each case and format."""
    parser = arguments(__doc__)
    parser.add_argument("--no-pdf", action="store_true", help="for a build without that feature")
    options = parser.parse_args()
    flagship = ROOT / "cases/dual-channel"
    pdf = [] if options.no_pdf else ["pdf"]
    with tempfile.TemporaryDirectory() as scratch:
        cases: list[tuple[str, list[str | Path], list[str]]] = [
            ("flagship, preliminary", [flagship, "--stage", "preliminary"], ["html"]),
            ("flagship, interim", [flagship, "--stage", "interim"], ["html"]),
            ("flagship, operational", [flagship], ["html", "md", *pdf]),
        ]
        for name, claims, branches, formats in [
            ("1,000 claims", 1_000, 4, ["html", *pdf]),
            ("10,000 claims", 10_000, 4, ["html", "md"]),
            ("100,000 claims", 100_000, 4, ["html"]),
            ("chain of 10,000", 10_000, 1, ["html"]),
            ("10,000 under one goal", 10_000, 10_000, ["html"]),
        ]:
            case = Path(scratch, f"{claims}-{branches}.yaml")
            case.write_text(argument(claims, branches))
            cases.append((name, [case], formats))

        print(f"{'':30}{'assess':>12}{'report':>12}{'memory':>10}{'size':>11}")
        for name, what, formats in cases:
            baseline = measure([options.binary, "assess", *what], runs=3)
            for ending in formats:
                out = Path(scratch, f"report.{ending}")
                found = measure([options.binary, "report", *what, "--out", out])
                print(
                    f"{name:25}{ending:5}{baseline.seconds * 1000:9.1f} ms"
                    f"{found.seconds * 1000:9.1f} ms{found.megabytes:7.0f} MB"
                    f"{out.stat().st_size / 1e6:8.2f} MB"
                )


if __name__ == "__main__":
    main()
