"""Times whole processes."""

import json
import resource
import shlex
import subprocess
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any


@dataclass
class Timed:
    seconds: float
    result: dict[str, Any]
    processor_seconds: float


def children_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def run(command: str) -> Timed:
    start, used_before = time.perf_counter(), children_seconds()
    done = subprocess.run(shlex.split(command), check=True, capture_output=True, text=True)
    return Timed(time.perf_counter() - start, json.loads(done.stdout), children_seconds() - used_before)


def fastest(runs: Iterable[Timed]) -> Timed:
    return min(runs, key=lambda timed: timed.seconds)


def in_turn(*commands: str, rounds: int = 3) -> list[Timed]:
    """The best time of each command. They take turns, so that a busy spell of the machine meets them all."""
    runs = [[run(command) for command in commands] for _ in range(rounds)]
    return [fastest(column) for column in zip(*runs, strict=True)]


def peak_megabytes(command: str) -> float:
    """Through GNU time, since a child of Python would count the pages that it shared with Python."""
    with tempfile.NamedTemporaryFile("r") as report:
        run(f"/usr/bin/time -f %M -o {report.name} {command}")
        return int(report.read()) / 1024
