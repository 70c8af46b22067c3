"""Timing and peak memory of a command, for all the benchmarks. Needs GNU time."""

import argparse
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Measured:
    """The median wall time and the highest peak memory of some runs, with the last output."""

    seconds: float
    megabytes: float
    stdout: str


def arguments(description: str | None) -> argparse.ArgumentParser:
    """Return a parser that knows `--binary`."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/safecase")
    return parser


def measure(
    command: Sequence[str | Path],
    runs: int = 5,
    exits: Sequence[int] = (0,),
    timeout: int = 600,
) -> Measured:
    """Run a command and measure it. Raise TimeoutError if one run takes over `timeout` seconds."""
    seconds, kilobytes, stdout = [], 0, ""
    with tempfile.NamedTemporaryFile("r") as usage:
        for _ in range(runs):
            wrapped = ["timeout", str(timeout), "time", "-q", "-f", "%M", "-o", usage.name]
            start = time.perf_counter()
            done = subprocess.run([*wrapped, *command], capture_output=True, text=True, check=False)
            seconds.append(time.perf_counter() - start)
            if done.returncode == 124:
                raise TimeoutError(command)
            if done.returncode not in exits:
                raise RuntimeError(f"{command} exited {done.returncode}: {done.stderr[:500]}")
            kilobytes = max(kilobytes, int(Path(usage.name).read_text()))
            stdout = done.stdout
    return Measured(statistics.median(seconds), kilobytes / 1024, stdout)
