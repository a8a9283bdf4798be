"""Runs two builds of the command in turn on the same work. Usage: against.py NEW OLD [WORD ...]"""

import os
import sys
import tempfile
from pathlib import Path

from inputs import chequered_table, exact_grid, numbered_log, ping_log
from timing import peak_megabytes, run

LINKS = "--gamma 0.4 --mu 0.2"
LUMPY_LINKS = "--reverse lognormal:2:0.5 --forward lognormal:3:0.6"
LEAST_ROUNDS = 5
LEAST_SECONDS = 3


def jobs() -> list[str]:
    """The work that every release can do."""
    policies = ("two-packet", "one-packet", "zero-wait-2", "always", "periodic:3", "random:0.3", "timeout:2:5")
    simulations = [
        f"{LINKS} --slots 2e9",
        "--gamma 0.001 --mu 0.001 --policy threshold:400:700:100 --slots 1e10",
        f"{LINKS} --engine packet --slots 5e7",
        *(f"{LINKS} --policy {policy} --slots 1e9" for policy in (*policies, chequered_table())),
        f"{LINKS} --max-rate 0.05 --slots 5e8",
        f"{LUMPY_LINKS} --engine packet --slots 2e7",
    ]
    return [
        "solve --gamma 0.1 --mu 0.1 --cap 150",
        "solve --gamma 0.1 --mu 0.1 --cap 150 --method rvi",
        "solve --gamma 0.1 --mu 0.1 --method rvi",
        *(f"solve --gamma {rate} --mu {rate}" for rate in ("1e-3", "1e-4", "1e-5")),
        "solve --reverse lognormal:10:0.5 --forward lognormal:10:0.5 --request-cost 50",
        *(f"simulate {flags} --threads 1" for flags in simulations),
        f"evaluate {LUMPY_LINKS} --policy timeout:2:6",
        f"compare {LINKS}",
        f"compare {LUMPY_LINKS}",
        f"run {exact_grid(10_000)}",
        f"fit {numbered_log(1)}",
        f"fit {ping_log()}",
    ]


def command(program: Path, job: str) -> str:
    folder = f"--out {tempfile.mkdtemp(dir='.')}" if job.startswith("run") else ""  # else it would reuse the points
    return f"{program} {job} {folder} --json"


def compare(job: str, new: Path, old: Path) -> None:
    rounds: list[list[float]] = []
    while len(rounds) < LEAST_ROUNDS or sum(map(sum, rounds)) < LEAST_SECONDS:
        rounds.append([run(command(program, job)).processor_seconds for program in (new, old)])
    new_time, old_time = map(min, zip(*rounds, strict=True))
    new_size, old_size = (peak_megabytes(command(program, job)) for program in (new, old))
    detail = f"{new_time:.3g} s against {old_time:.3g}, {new_size:.3g} MB against {old_size:.3g}"
    print(f"| `{job}` | {new_time / old_time:.2f} | {new_size / old_size:.2f} | {detail} |", flush=True)


def main(new: Path, old: Path, words: list[str]) -> None:
    print("| Work | Processor time | Memory | Measured |\n| --- | ---: | ---: | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for job in jobs():
            if not words or any(word in job for word in words):
                compare(job, new, old)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), sys.argv[3:])
