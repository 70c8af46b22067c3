"""Time `diff` on the flagship case, beside checking out the old revision and assessing both.

The repository also holds many unrelated files, which `diff` should not have to read.
"""

import json
import shutil
import subprocess
import tempfile
from pathlib import Path

from measure import ROOT, arguments, measure

TARGET_SECONDS = 0.1
BY_HAND = 'git -C "$1" archive HEAD | tar -x -C "$2"; "$0" assess "$2/case"; "$0" assess "$1/case"'


def commit_flagship(repository: Path, other_files: int) -> None:
    """Commit the flagship case with some other files, then add a failure to its log."""
    shutil.copytree(ROOT / "cases/dual-channel", repository / "case")
    for number in range(other_files):
        file = repository / f"src/{number // 100}/{number}.c"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(f"int f{number}(void);\n" * 50)
    git = ["git", "-C", str(repository), "-c", "user.name=Bench", "-c", "user.email=b@example.com"]
    for step in (["init"], ["add", "-A"], ["-c", "gc.auto=0", "commit", "-m", "Add the case"]):
        subprocess.run([*git, *step], check=True, capture_output=True)
    with (repository / "case/evidence/soak.csv").open("a") as log:
        log.write("2026-08-31,2.1,100,1\n")


def main() -> None:
    """Print a table, and exit 1 if `diff` misses its target."""
    binary = arguments(__doc__).parse_args().binary.resolve()
    slowest = 0.0
    print("| Other files | diff (ms) | Memory (MB) | git archive, then assess twice (ms) |")
    print("|---|---|---|---|")
    for other_files in (0, 5000):
        with tempfile.TemporaryDirectory() as new, tempfile.TemporaryDirectory() as old:
            commit_flagship(Path(new), other_files)
            diff = measure([binary, "diff", f"{new}/case", "--from", "HEAD", "--json"], 11, [1])
            if json.loads(diff.stdout)["claims"]["G2"]["causes"] != ["soak"]:
                raise RuntimeError("the new failure was not traced to its test")
            baseline = measure(["sh", "-c", BY_HAND, binary, new, old], exits=[1])
        slowest = max(slowest, diff.seconds)
        figures = (other_files, 1000 * diff.seconds, diff.megabytes, 1000 * baseline.seconds)
        print("| " + " | ".join(f"{figure:.0f}" for figure in figures) + " |")
    if slowest >= TARGET_SECONDS:
        raise SystemExit(f"diff took more than {1000 * TARGET_SECONDS:.0f} ms")


if __name__ == "__main__":
    main()
