#!/usr/bin/env python3
"""Holds the predictions of `aoi advise` against the AoI that real sockets get on emulated paths.

Each wire is a pair of network namespaces with wirefilter between them, and no route to anywhere else. All wires go
through three stages side by side: probes, the rule that is recommended from them, and stop-and-wait. The result is a
Markdown table, which docs/evidence/validation.md explains. Exits with 1 if a wire fails, and with 2 if the
experiment does.

Needs root, and the packages of `scripts/need wire`.
"""

import argparse
import csv
import json
import math
import os
import re
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
POLLER = [sys.executable, str(ROOT / "examples" / "poller.py")]
ADDRESS = {"controller": "198.51.100.1", "sampler": "198.51.100.2"}
MAC = {"controller": "02:a0:10:00:00:01", "sampler": "02:a0:10:00:00:02"}
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)

TOLERANCE = 0.10
STAGE_S = 320  # in a quarter of this, bursts of loss alone can move a prediction past the tolerance
BATCHES = 10
STALL_S = 0.002  # a wake-up this late counts as a stall
STALL_LIMIT = 0.01  # the share of a stage that stalls may take without a warning


@dataclass(frozen=True)
class Wire:
    """A path, in wirefilter's commands.

    `delay A+B` is uniform on A ± B ms, or normal with a deviation of B/3 if N follows. Each value holds in both
    directions, unless it starts with LR (requests) or RL (updates). `lostburst` counts packets, so its spells last
    longer for a slower sender. Spells in time need the Markov chain: it steps every `markov-time` ms, `setedge` gives
    its chances in percent, and [n] ties a value to state n. Packets keep one order across both directions, so a
    request waits behind a slower update, unless `fifo 0` lets them overtake.
    """

    name: str
    probe_ms: int
    commands: str
    one_way: bool = False  # probe with the poller, which times each direction, instead of ping
    counts: bool = True  # towards the exit status


LOPSIDED = "delay LR10+3; delay RL45+10; loss 1; fifo 0"
WIRES = (
    Wire("steady", 10, "delay 12+4N"),
    Wire("lossy", 25, "delay 18+6; loss 15"),
    Wire("bursty", 20, "delay 20+5; loss 6; lostburst 4"),
    Wire(
        "outages",
        20,
        "markov-numnodes 2; markov-time 20; setedge 0,1,2; setedge 1,0,20; delay 22+6[0]; delay 22+6[1]; loss 100[1]",
    ),
    Wire("narrow", 40, "delay 10+3; bandwidth 4K"),
    Wire("long", 50, "delay 150+20; loss 1"),
    Wire(
        "spells",
        25,
        "markov-numnodes 2; markov-time 40; setedge 0,1,4; setedge 1,0,12; delay 12+3[0]; delay 55+15[1]",
    ),
    Wire("reordering", 15, "delay 40+30; fifo 0"),
    Wire("sparse", 200, "delay 9+3; loss 2"),
    Wire("asymmetric", 20, LOPSIDED, one_way=True),
    # No round trip shows how it is split, so this one measures what the even split costs.
    Wire("asymmetric-ping", 20, LOPSIDED, counts=False),
)


class ExperimentError(Exception):
    """The experiment could not be carried out, which says nothing of the advice."""


@dataclass(frozen=True)
class Measurement:
    aoi_ms: float
    standard_error_ms: float
    requests_per_s: float


def output_of(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise ExperimentError(f"{' '.join(map(str, command))}: {done.stderr.strip()}")
    return done.stdout


class Testbed:
    """The two hosts of one wire. `cleanup` takes down all that is started here."""

    def __init__(self, wire: Wire, logs: Path, cleanup: ExitStack) -> None:
        self.wire = wire
        self.folder = logs / wire.name
        self.folder.mkdir(parents=True, exist_ok=True)
        self.cleanup = cleanup
        self.namespace = {host: f"aoi-{os.getpid()}-{wire.name}-{host}" for host in ADDRESS}
        self.add_host("controller", peer="sampler")
        self.add_host("sampler", peer="controller")

        # wirefilter can open a tap at its right end only, so a hub holds the left one.
        hub = Path(cleanup.enter_context(tempfile.TemporaryDirectory())) / "hub"
        settings = self.folder / "wirefilter.rc"
        settings.write_text(wire.commands.replace("; ", "\n") + "\n")
        self.services = {"hub": self.start("controller", "hub", "vde_switch", "--hub", "--tap", "wire", "--sock", hub)}
        self.wait_for(hub / "ctl")
        self.services["filter"] = self.start(
            "sampler", "filter", "wirefilter", "-f", settings, "-v", f"{hub}:tap://wire"
        )
        self.services["serve"] = self.start("sampler", "serve", *POLLER, "serve", "--bind", ADDRESS["sampler"])
        self.wait_for(self.log("serve"), "Listening")

    def add_host(self, host: str, peer: str) -> None:
        name = self.namespace[host]
        self.cleanup.callback(lambda: subprocess.run(["ip", "netns", "delete", name], capture_output=True))
        output_of("ip", "netns", "add", name)
        # With no ARP and no IPv6, nothing but the experiment's packets takes the wire's bandwidth and losses.
        for step in (
            "tuntap add dev wire mode tap",
            f"link set dev wire address {MAC[host]} addrgenmode none",
            f"address add {ADDRESS[host]} peer {ADDRESS[peer]} dev wire",
            "link set dev wire up",
            f"neighbour add {ADDRESS[peer]} lladdr {MAC[peer]} dev wire nud permanent",
        ):
            output_of("ip", "-netns", name, *step.split())

    def log(self, job: str) -> Path:
        return self.folder / f"{job}.txt"

    def start(self, host: str, job: str, *command: str | Path) -> subprocess.Popen[bytes]:
        with self.log(job).open("w") as log:
            process = subprocess.Popen(
                ["ip", "netns", "exec", self.namespace[host], "chrt", "--rr", "1", *command],
                stdin=subprocess.PIPE,  # the hub and wirefilter quit at the end of their input
                stdout=log,
                stderr=log,
                env={**os.environ, "LC_ALL": "C"},
                start_new_session=True,
            )
        self.cleanup.enter_context(process)
        self.cleanup.callback(process.kill)
        return process

    def wait_for(self, path: Path, text: str = "") -> None:
        for _ in range(500):
            self.check(self.services, healthy=None)
            if path.exists() and (not text or text in path.read_text()):
                return
            time.sleep(0.02)
        raise ExperimentError(f"{self.wire.name} did not come up")

    def check(self, jobs: dict[str, subprocess.Popen[bytes]], healthy: int | None) -> None:
        """`healthy` is the exit status that each job should have, or None if it should be running."""
        for job, process in jobs.items():
            if process.poll() != healthy:
                said = self.log(job).read_text().strip().splitlines()[-2:]
                raise ExperimentError(f"{self.wire.name}: {job} ended with {process.returncode}: {' '.join(said)}")

    def poll_command(self, job: str, rule: str, seconds: float) -> list[str]:
        updates = self.folder / f"{job}.csv"
        return [*POLLER, "poll", ADDRESS["sampler"], rule, "--seconds", str(seconds), "--out", str(updates)]

    def probe_command(self, seconds: float) -> list[str]:
        if self.wire.one_way:
            return self.poll_command("probes", f"periodic:{self.wire.probe_ms}ms", seconds)
        interval = self.wire.probe_ms / 1e3
        return ["ping", "-D", "-n", "-i", str(interval), "-c", str(math.ceil(seconds / interval)), ADDRESS["sampler"]]


def run_stage(job: str, commands: dict[Testbed, list[str]]) -> str:
    """Runs a command on each controller, and says how much the machine stalled a process of the same priority."""
    print(f"{job} ...", file=sys.stderr)
    running = {}
    for bed, command in commands.items():
        running[bed] = bed.start("controller", job, *command)
        time.sleep(0.1)  # interpreters that start together would hold up the wires that already run

    nap, stalled, longest = 0.005, 0.0, 0.0
    start = before = time.monotonic()
    while any(process.poll() is None for process in running.values()):
        time.sleep(nap)
        now = time.monotonic()
        late, before = now - before - nap, now
        longest = max(longest, late)
        stalled += late if late > STALL_S else 0

    for bed, process in running.items():
        bed.check(bed.services, healthy=None)
        bed.check({job: process}, healthy=0)
    share = stalled / (time.monotonic() - start)
    warning = " The machine was too busy for these figures to be trusted." if share > STALL_LIMIT else ""
    return f"- {job}: stalls took {share:.2%} of the time, and the longest {longest * 1e3:.1f} ms.{warning}"


def write_one_way_delays(updates: Path, interval_ms: float, delays: Path) -> float:
    """Makes a table for `aoi advise` of the poller's log, and returns the longest round trip in ms."""
    with updates.open() as file:
        answered = {int(row["request"]): row for row in csv.DictReader(file)}
    rows: list[tuple[float, float | None, float | None]] = []
    origin = float(answered[min(answered)]["requested_ms"])
    for number in range(min(answered), max(answered) + 1):
        if row := answered.get(number):
            asked, made, got = (float(row[f"{event}_ms"]) - origin for event in ("requested", "generated", "received"))
            rows.append((round(asked, 3), round(made - asked, 3), round(got - made, 3)))
        else:
            rows.append((round(rows[-1][0] + interval_ms, 3), None, None))
    with delays.open("w", newline="") as file:
        csv.writer(file).writerows([("time_ms", "reverse_ms", "forward_ms"), *rows])
    return max((reverse or 0) + (forward or 0) for _, reverse, forward in rows)


def advise(aoi: Path, bed: Testbed) -> tuple[dict[str, Any], str]:
    """The recommended row, and the name of the stop-and-wait rule to hold it against."""
    if bed.wire.one_way:
        log, flags = bed.folder / "delays.csv", ["--reverse-column", "reverse_ms", "--forward-column", "forward_ms"]
        longest_ms = write_one_way_delays(bed.folder / "probes.csv", bed.wire.probe_ms, log)
    else:
        log, flags = bed.log("probes"), []
        longest_ms = max(map(float, re.findall(r"time=([\d.]+) ms", log.read_text())))
    advice = output_of(aoi, "advise", log, *flags, "--json")
    (bed.folder / "advice.json").write_text(advice)
    return json.loads(advice)["recommended"], f"retry:0ms:{math.ceil(2 * longest_ms)}ms"


def measure(aoi: Path, bed: Testbed, job: str) -> Measurement:
    """The AoI of a run, with a standard error by the method of batch means."""

    def average_ms(path: Path) -> float:
        return float(json.loads(output_of(aoi, "measure", path, "--json"))["average_aoi"])

    updates = bed.folder / f"{job}.csv"
    header, *rows = updates.read_text().splitlines()
    if len(rows) < 2 * BATCHES:
        raise ExperimentError(f"{bed.wire.name}: {len(rows)} updates are too few to measure; raise --seconds")
    means = []
    with tempfile.TemporaryDirectory() as folder:
        batch = Path(folder) / "batch.csv"
        for i in range(BATCHES):  # neighbours share a row, so that no gap between updates is left out
            batch.write_text("\n".join([header, *rows[len(rows) * i // BATCHES : len(rows) * (i + 1) // BATCHES + 1]]))
            means.append(average_ms(batch))
    rate = float(bed.log(job).read_text().split(" requests a second")[0].split()[-1])
    return Measurement(average_ms(updates), statistics.stdev(means) / math.sqrt(BATCHES), rate)


def judge(wire: Wire, row: dict[str, Any], got: Measurement, plain: Measurement) -> tuple[list[str], bool]:
    """The cells of a wire's line in the table, and whether it passed."""
    predicted, low, high = row["average_aoi_ms"], row["low_ms"], row["high_ms"]
    error = got.aoi_ms / predicted - 1
    allowance = 2 * math.hypot(got.standard_error_ms, plain.standard_error_ms)
    faults = []
    if abs(error) > TOLERANCE and not low <= got.aoi_ms <= high:
        faults.append("prediction missed")
    if got.aoi_ms > plain.aoi_ms + allowance:
        faults.append("worse than stop-and-wait")
    verdict = ", ".join(faults) or ("pass" if got.aoi_ms <= plain.aoi_ms else f"pass, by allowance of {allowance:.1f}")
    cells = [
        wire.name,
        f"`{row['name']}`",
        f"{predicted:.1f} ({low:.1f}–{high:.1f})",
        f"{got.aoi_ms:.1f} ± {got.standard_error_ms:.1f}",
        f"{error:+.1%}",
        f"{plain.aoi_ms:.1f} ± {plain.standard_error_ms:.1f}",
        f"{got.requests_per_s:.1f}",
        verdict if wire.counts else f"{verdict} (not counted)",
    ]
    return cells, not faults


def experiment(aoi: Path, beds: list[Testbed], seconds: float) -> bool:
    stalls = [run_stage("probes", {bed: bed.probe_command(seconds) for bed in beds})]
    rows = {}
    rules: dict[str, dict[Testbed, str]] = {"recommended": {}, "stop-and-wait": {}}
    for bed in beds:
        rows[bed], rules["stop-and-wait"][bed] = advise(aoi, bed)
        rules["recommended"][bed] = rows[bed]["name"]
    for job, rule in rules.items():
        stalls.append(run_stage(job, {bed: bed.poll_command(job, rule[bed], seconds) for bed in beds}))

    print("| Wire | Rule | Predicted (low–high) | Measured | Error | Stop-and-wait | Requests/s | Verdict |")
    print("| --- " * 8 + "|")
    all_passed = True
    for bed in beds:
        cells, passed = judge(bed.wire, rows[bed], measure(aoi, bed, "recommended"), measure(aoi, bed, "stop-and-wait"))
        print(f"| {' | '.join(cells)} |")
        all_passed &= passed or not bed.wire.counts
    print("\nAverage AoI in ms, ± one standard error.\n", *stalls, sep="\n")
    return all_passed


def prepare(aoi: Path) -> None:
    if os.geteuid() != 0:
        raise ExperimentError("network namespaces need root")
    if missing := [tool for tool in ("ip", "ping", "chrt", "vde_switch", "wirefilter") if not shutil.which(tool)]:
        raise ExperimentError(f"not found: {', '.join(missing)}; run `scripts/need wire`")
    if not shutil.which(aoi):
        raise ExperimentError(f"{aoi} is no program; run `scripts/build aoi`, or give --aoi")
    output_of(aoi, "advise", "--help")
    try:  # to watch for stalls at the wires' priority, which `aoi` should not inherit
        os.sched_setscheduler(0, os.SCHED_RR | os.SCHED_RESET_ON_FORK, os.sched_param(1))
    except PermissionError:
        raise ExperimentError("real-time priority is not permitted here, and the timing needs it") from None


def ignore_stop_signals() -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)


def main() -> int:
    names = [wire.name for wire in WIRES]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--aoi", type=Path, default=ROOT / "build" / "aoi", help="the program (default: build/aoi)")
    parser.add_argument("--seconds", type=float, default=STAGE_S, help="of each stage (default: %(default)s)")
    parser.add_argument(
        "--wire", action="append", choices=names, metavar="NAME", help=f"only these: {', '.join(names)}"
    )
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the logs and the advice there")
    args = parser.parse_args()
    if not 1 <= args.seconds <= 86400:
        parser.error("--seconds must be from 1 to 86400")

    for number in STOP_SIGNALS:
        signal.signal(number, signal.default_int_handler)
    try:
        prepare(args.aoi)
        with ExitStack() as cleanup:
            try:
                logs = args.keep or Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
                beds = [Testbed(wire, logs, cleanup) for wire in WIRES if wire.name in (args.wire or names)]
                passed = experiment(args.aoi, beds, args.seconds)
            finally:
                ignore_stop_signals()  # a second Ctrl-C must not cut the cleanup short
    except (ExperimentError, OSError) as error:
        print(f"wire.py: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
