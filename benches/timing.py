"""Response-time analysis beside pyRTA, and the speed and coverage of pwcet.

Needs `pip install response-time-analysis scipy`. Stops with an error if a response differs from
pyRTA's. safecase is timed as a whole process, with the growth factor; pyRTA's analysis alone.
pyRTA gets tasks in random order until its time is up, and that time is scaled up to all tasks.
"""

import json
import random
import statistics
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from response_time_analysis import edf, fp, model
from scipy import optimize, stats

from measure import Measured, arguments, measure


@dataclass(frozen=True)
class Mixture:
    """Runs of a usual law, of which a share follow a slower one."""

    usual: Any
    slow: Any
    share: float

    def rvs(self, size: int, random_state: np.random.Generator) -> Iterable[float]:
        """Draw some runs."""
        usual, slow = (law.rvs(size, random_state=random_state) for law in (self.usual, self.slow))
        return list(np.where(random_state.random(size) < self.share, slow, usual))

    def isf(self, chance: float) -> float:
        """Return the time that is passed with this chance."""

        def excess(at: float) -> float:
            return float((1 - self.share) * self.usual.sf(at) + self.share * self.slow.sf(at))

        return float(optimize.brentq(lambda at: excess(at) - chance, 0, self.slow.isf(chance)))


EXCEEDANCE = 1e-9
LAWS = {
    "exponential": stats.expon(800, 20),
    "Gumbel": stats.gumbel_r(1000, 12),
    "gamma, shape 3": stats.gamma(3, 800, 16),
    "normal": stats.norm(1000, 20),
    "Weibull, shape 2": stats.weibull_min(2, 800, 100),
    "lognormal, sigma 0.25": stats.lognorm(0.25, 0, 1000),
    "gamma, shape 0.5": stats.gamma(0.5, 800, 16),
    "lognormal, sigma 0.35": stats.lognorm(0.35, 0, 1000),
    "lognormal, sigma 0.5": stats.lognorm(0.5, 0, 1000),
    "2 % at twice the scale": Mixture(stats.expon(800, 20), stats.expon(800, 40), 0.02),
    "1 % at three times": Mixture(stats.expon(800, 20), stats.expon(800, 60), 0.01),
    "5 % later by 100 us": Mixture(stats.norm(1000, 20), stats.norm(1100, 20), 0.05),
    "lognormal, sigma 0.7": stats.lognorm(0.7, 0, 1000),
    "lognormal, sigma 1": stats.lognorm(1, 0, 1000),
    "Pareto, index 5": stats.pareto(5, 0, 1000),
}


@dataclass(frozen=True)
class Task:
    """Times in nanoseconds."""

    wcet: int
    period: int
    deadline: int


def task_set(count: int, load: float, decades: float) -> list[Task]:
    """Return tasks in order of deadline, with periods spread over some decades from 10 ms."""
    source = random.Random(count)
    shares = [source.expovariate(1) for _ in range(count)]
    tasks = []
    for share in shares:
        period = int(1e7 * 10 ** (decades * source.random()))
        wcet = max(1, int(period * load * share / sum(shares)))
        tasks.append(Task(wcet, period, int(period * source.uniform(0.8, 1.2))))
    return sorted(tasks, key=lambda task: task.deadline)


def run(binary: Path, folder: Path, models: dict[str, Any], runs: int) -> Measured:
    """Assess a case with one claim on each model."""
    claims = {f"G_{name}": {"text": "It holds", "supported_by": name} for name in models}
    case = {"format": 1, "title": "Benchmark", "claims": claims, "models": models}
    (folder / "case.yaml").write_text(json.dumps(case, indent=1))
    return measure([binary, "assess", folder, "--json"], runs=runs, exits=(0, 1))


def peer(tasks: list[Task], policy: str, preemptive: bool, seconds: float) -> dict[int, int]:
    """Return pyRTA's responses of the tasks that it starts on within these seconds."""
    execution = model.FullyPreemptive if preemptive else model.FullyNonPreemptive
    theirs = [
        model.Task(
            model.Periodic(task.period),
            execution(model.WCET(task.wcet)),
            model.Deadline(task.deadline),
            model.Priority(len(tasks) - place),
        )
        for place, task in enumerate(tasks)
    ]
    analysis, whole = (edf if policy == "edf" else fp), model.taskset(*theirs)
    responses: dict[int, int] = {}
    end = time.process_time() + seconds
    for place in random.Random(0).sample(range(len(tasks)), len(tasks)):
        result = analysis.rta(whole, theirs[place], model.IdealProcessor())
        responses[place] = result.response_time_bound
        if time.process_time() > end:
            break
    return responses


def schedules(binary: Path, folder: Path, peer_seconds: float) -> None:
    """Print the time for each policy beside pyRTA's."""
    print("| Policy | Tasks | Load | safecase | Memory | pyRTA | Ratio |\n" + "|---" * 7 + "|")
    for policy, count, load, decades in [("fixed-priority", 1000, 0.8, 2), ("edf", 100, 0.95, 1)]:
        tasks = task_set(count, load, decades)
        written = {
            f"t{place}": {key: f"{value} ns" for key, value in vars(task).items()}
            for place, task in enumerate(tasks)
        }
        for preemptive in (True, False):
            keys = {"policy": policy, "preemptive": preemptive, "tasks": written}
            ours = run(binary, folder, {"cpu": {"kind": "schedulability", **keys}}, runs=5)
            values = json.loads(ours.stdout)["values"]
            start = time.process_time()
            responses = peer(tasks, policy, preemptive, peer_seconds)
            seconds = (time.process_time() - start) * count / len(responses)
            for place, theirs in responses.items():
                # pyRTA takes one nanosecond off the blocking by a job that cannot be preempted.
                excess = round(values[f"cpu.response.t{place}"]["mean"]) - theirs
                if not 0 <= excess <= (0 if preemptive else 1):
                    raise RuntimeError(f"{policy}: t{place} differs from pyRTA by {excess} ns")
            scaled = "" if len(responses) == count else f", from {len(responses)} tasks"
            print(
                f"| {policy}{'' if preemptive else ', non-preemptive'} | {count} | {load:.0%} "
                f"| {ours.seconds:.3f} s | {ours.megabytes:.0f} MB "
                f"| {seconds:.1f} s{scaled} | {seconds / ours.seconds:.0f} |"
            )


def pwcet(folder: Path, name: str, times: Iterable[float]) -> dict[str, Any]:
    """Write a trace and return its model."""
    (folder / f"{name}.csv").write_text("time\n" + "".join(f"{each:.3f}\n" for each in times))
    return {"kind": "pwcet", "samples": f"{name}.csv", "unit": "us", "exceedance": EXCEEDANCE}


def long_trace(binary: Path, folder: Path) -> None:
    """Print the cost of a million samples."""
    times = LAWS["Gumbel"].rvs(1_000_000, random_state=np.random.default_rng(1))
    ours = run(binary, folder, {"run": pwcet(folder, "long", times)}, runs=5)
    print(f"\npwcet on 1,000,000 samples: {ours.seconds:.3f} s, {ours.megabytes:.0f} MB")


def coverage(binary: Path, folder: Path, samples: int, runs: int) -> None:
    """Print how often the 95 % bound covers the true point, and how often a miss goes unnoticed."""
    print(f"\n{samples} samples of {runs} runs from each law, at an exceedance of {EXCEEDANCE}\n")
    print("| Law | Bound covers | Median bound / true | Model holds | Holds, too low |")
    print("|---" * 5 + "|")
    for seed, (title, law) in enumerate(LAWS.items()):
        source = np.random.default_rng(seed)
        names = [f"run{index}" for index in range(samples)]
        models = {name: pwcet(folder, name, law.rvs(runs, random_state=source)) for name in names}
        result = json.loads(run(binary, folder, models, runs=1).stdout)
        true_point = law.isf(EXCEEDANCE)
        ratios = [result["values"][f"{name}.bound"]["mean"] / true_point for name in names]
        holds = [result["claims"][f"G_{name}"]["status"] == "supported" for name in names]
        covered = sum(ratio >= 1 for ratio in ratios)
        unnoticed = sum(held and ratio < 1 for held, ratio in zip(holds, ratios, strict=True))
        print(
            f"| {title} | {covered / samples:.1%} | {statistics.median(ratios):.2f} "
            f"| {sum(holds) / samples:.1%} | {unnoticed / samples:.1%} |"
        )


def main() -> None:
    """Run the timings, or the study of coverage."""
    parser = arguments(__doc__)
    parser.add_argument(
        "--peer-seconds", type=float, default=25, help="pyRTA's time for each task set, or inf"
    )
    parser.add_argument(
        "--coverage", type=int, metavar="N", help="measure pwcet on N samples of each law instead"
    )
    parser.add_argument("--runs", type=int, default=5000, help="the runs in each of those samples")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if options.coverage:
            coverage(options.binary, Path(scratch), samples=options.coverage, runs=options.runs)
        else:
            schedules(options.binary, Path(scratch), options.peer_seconds)
            long_trace(options.binary, Path(scratch))


if __name__ == "__main__":
    main()
