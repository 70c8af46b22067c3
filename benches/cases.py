"""Assess the flagship case, and generated arguments of 10,000 and 100,000 claims."""

import tempfile
from pathlib import Path

from measure import ROOT, arguments, measure


def argument(claims: int, branches: int, shared: int | None = None) -> str:
    """Return a tree of claims. Each leaf has a document of its own, or one of `shared`."""
    lines, documents = ["format: 1", "title: Generated", "claims:"], set()
    for claim in range(claims):
        first = claim * branches + 1
        support = [f"G{child}" for child in range(first, min(first + branches, claims))]
        if not support:
            document = claim % shared if shared else claim
            support = [f"E{document}"]
            documents.add(document)
        lines.append(f"  G{claim}:\n    text: Part {claim} of the system is acceptably safe")
        lines.append(f"    supported_by: [{', '.join(support)}]")
    evidence = [f"  E{n}: {{kind: document, ref: DOC-{n}}}" for n in sorted(documents)]
    return "\n".join([*lines, "evidence:", *evidence, ""])


def main() -> None:
    """Print a row for each case, after the start-up time as a baseline."""
    binary = arguments(__doc__).parse_args().binary
    with tempfile.TemporaryDirectory() as scratch:
        commands: dict[str, list[str | Path]] = {
            "start-up (--version)": ["--version"],
            "flagship": ["assess", ROOT / "cases/dual-channel"],
            "flagship, --json": ["assess", ROOT / "cases/dual-channel", "--json"],
        }
        for name, claims, branches, shared in [
            ("10,000 claims, 100 documents", 10_000, 4, 100),
            ("100,000 claims, 100 documents", 100_000, 4, 100),
            ("10,000 claims, 7,500 documents", 10_000, 4, None),
            ("100,000 claims, 75,000 documents", 100_000, 4, None),
            ("chain of 10,000", 10_000, 1, None),
        ]:
            case = Path(scratch, f"{claims}-{branches}-{shared}.yaml")
            case.write_text(argument(claims, branches, shared))
            commands[name] = ["assess", case]
            commands[f"{name}, --json"] = ["assess", case, "--json"]
        for name, command in commands.items():
            found = measure([binary, *command], runs=11)
            print(f"{name:42}{found.seconds * 1000:9.1f} ms{found.megabytes:7.0f} MB")


if __name__ == "__main__":
    main()
