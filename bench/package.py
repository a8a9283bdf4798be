"""Holds the installed Python package against the command and against plain Python, in CPU time."""

import json
import resource
import subprocess
import sys
import sysconfig
import time
from collections.abc import Callable

import gymnasium
import numpy as np
from plain_environment import PlainPoll

import twoway_aoi as aoi

SYSTEM = aoi.System(gamma=0.4, mu=0.2)


def cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def in_turn(*jobs: Callable[[], float], tolerance: float, rounds: int = 15) -> list[float]:
    """The best time of each job. Each gives an average AoI, to show that they did the same work."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        ages = []
        for index, job in enumerate(jobs):
            start = cpu_seconds()
            ages.append(job())
            best[index] = min(best[index], cpu_seconds() - start)
        if max(ages) > min(ages) * (1 + tolerance):
            sys.exit(f"the jobs did different work: AoI {ages}")
    return best


def command(flags: str) -> float:
    words = [sysconfig.get_path("scripts") + "/aoi", *flags.split(), "--gamma=0.4", "--mu=0.2", "--json"]
    return float(json.loads(subprocess.run(words, check=True, capture_output=True).stdout)["average_aoi"])


def simulate(engine: str, slots: float) -> None:
    ours, theirs = in_turn(
        lambda: aoi.simulate(SYSTEM, slots=slots, engine=engine, threads=1).average_aoi,
        lambda: command(f"simulate --slots {slots} --engine {engine} --threads 1"),
        tolerance=0,
    )
    detail = f"{ours:.3f} s against {theirs:.3f} s for {slots:.0e} slots"
    print(f"| `simulate`, {engine} engine, time against the command's | {ours / theirs:.3f} | ≤ 1.05 | {detail} |")


def own_policy() -> None:
    memory = aoi.Memory(newest_age=12, counts_unanswered=True)
    own = aoi.Policy.at_sink(lambda view: view.unanswered == 0 and view.aoi >= 12, memory)
    ours, built_in = in_turn(
        lambda: aoi.simulate(SYSTEM, own, slots=1e9, threads=1).average_aoi,
        lambda: aoi.simulate(SYSTEM, "wait-1:12", slots=1e9, threads=1).average_aoi,
        tolerance=0,
    )
    detail = f"{ours:.3f} s against {built_in:.3f} s"
    print(f"| a policy written in Python, time against the same built in | {ours / built_in:.3f} | | {detail} |")


def solve() -> None:
    calls = 500
    ours, process = in_turn(
        lambda: max(aoi.solve(SYSTEM).average_aoi for _ in range(calls)), lambda: command("solve"), tolerance=0
    )
    detail = f"{ours / calls * 1e3:.2f} ms a call against {process * 1e3:.1f} ms"
    print(f"| `solve`, time against the command's | {ours / calls / process:.3f} | under 1 ms | {detail} |")


def environment(copies: int) -> None:
    actions = (np.random.default_rng(1).random((2**19 // copies, copies)) < 0.25).astype(np.int64)
    listed = actions.ravel().tolist()
    envs = gymnasium.make_vec(
        "twoway_aoi/Poll-v0", copies, system=SYSTEM, memory=aoi.Memory(newest_age=30, older_ages=30)
    )
    envs.reset(seed=1)
    plain = PlainPoll(0.4, 0.2, oldest=30, seed=1)
    ours, theirs = in_turn(
        lambda: -float(np.mean([envs.step(row)[1] for row in actions])),
        lambda: -sum(plain.step(action)[1] for action in listed) / len(listed),
        tolerance=0.03,
    )
    detail = f"{actions.size / ours / 1e6:.1f} million steps a second against {actions.size / theirs / 1e6:.2f} million"
    target = "≥ 20" if copies >= 256 else ""  # with few, the one call from Python is most of a step
    print(f"| {copies} environments, speed against plain Python | {theirs / ours:.1f} | {target} | {detail} |")


if __name__ == "__main__":
    print("| Work | Ratio | Target | Measured |\n| --- | ---: | --- | --- |")
    solve()
    for count in (64, 256, 1024):
        environment(count)
    simulate("vector", 2e9)
    simulate("packet", 2e7)
    own_policy()
