"""Runs the product and its peers in turn on the same work, and prints ratios. Usage: ratios.py BUILD [NAME ...]"""

import importlib.util
import os
import random
import sys
import tempfile
from pathlib import Path

from inputs import chequered_table, exact_grid, numbered_log
from timing import Timed, fastest, in_turn, peak_megabytes, run

HERE = Path(__file__).resolve().parent
LINKS = "--gamma 0.4 --mu 0.2"


def report(work: str, ratio: float, target: str, detail: str) -> None:
    decimals = sum(ratio < bound for bound in (100, 3, 0.1))
    print(f"| {work} | {ratio:,.{decimals}f} | {target} | {detail} |", flush=True)


def times(first: Timed, second: Timed) -> str:
    return " against ".join(
        f"{t.seconds * 1e3:.3g} ms" if t.seconds < 1 else f"{t.seconds:.3g} s" for t in (first, second)
    )


def require_same_aoi(ours: Timed, peer: Timed, tolerance: float) -> None:
    values = ours.result["average_aoi"], peer.result["average_aoi"]
    if abs(values[0] / values[1] - 1) > tolerance:
        sys.exit(f"the peer did other work: AoI {values[1]} against our {values[0]}")


def report_memory(work: str, first: str, second: str, target: str) -> None:
    sizes = peak_megabytes(first), peak_megabytes(second)
    report(work, sizes[0] / sizes[1], target, f"{sizes[0]:.3g} MB against {sizes[1]:.3g} MB")


def solve() -> None:
    fast = "aoi solve --gamma 0.1 --mu 0.1 --cap 150 --json"
    rvi, textbook = f"{fast} --method rvi", "textbook solve 0.1 0.1 150 5e-4"
    by_rvi, peer = in_turn(rvi, textbook, rounds=2)
    [ours] = in_turn(fast, rounds=50)
    require_same_aoi(ours, peer, 1e-4)
    require_same_aoi(by_rvi, peer, 1e-9)
    report("`solve`, γ = μ = 0.1, cap 150, whole process", peer.seconds / ours.seconds, "≥ 1,000", times(ours, peer))
    report("the same with `--method rvi`", peer.seconds / by_rvi.seconds, "≥ 4", times(by_rvi, peer))
    report_memory("its memory", rvi, textbook, "≤ 0.25")


def slow_links() -> None:
    commands = [f"aoi solve --gamma {rate} --mu {rate} --json" for rate in ("1e-3", "1e-4", "1e-5")]
    timed = in_turn(*commands, rounds=5)
    for i, name in enumerate(("1e-4 against 1e-3", "1e-5 against 1e-4")):
        target = "≲ 10" if i == 0 else ""
        report(
            f"`solve`, no cap, γ = μ = {name}: time",
            timed[i + 1].seconds / timed[i].seconds,
            target,
            times(timed[i + 1], timed[i]),
        )
        report_memory("memory", commands[i + 1], commands[i], target)


def against_textbook(work: str, target: str, flags: str, slots: str, peer_flags: str = "0.4 0.2 5e7 2 4 0") -> None:
    ours, peer = in_turn(f"aoi simulate {flags} --slots {slots} --threads 1 --json", f"textbook simulate {peer_flags}")
    our_ns = ours.processor_seconds / ours.result["slots"] * 1e9
    peer_ns = peer.processor_seconds / float(peer_flags.split()[2]) * 1e9
    report(work, peer_ns / our_ns, target, f"{our_ns:.3g} ns a slot against {peer_ns:.3g}")


def simulate() -> None:
    against_textbook("`simulate`, optimal, γ = 0.4, μ = 0.2, one thread", "≥ 40", LINKS, "3e9")
    slow = "--gamma 0.001 --mu 0.001 --policy threshold:400:700:100"
    against_textbook("`threshold:400:700:100`, γ = μ = 0.001", "≥ 40", slow, "1e10", "0.001 0.001 5e7 400 700 100")
    against_textbook("the packet engine, γ = 0.4, μ = 0.2", "≥ 1", f"{LINKS} --engine packet", "5e7")


def other_links() -> None:
    lumpy = "--reverse uniform:1:5 --forward lognormal:4:0.5 --policy timeout:1:5"
    against_textbook("`simulate`, the lumpy system", "≥ 12", lumpy, "1e9")
    against_textbook("the same with `--engine packet`", "≥ 2", f"{lumpy} --engine packet", "2e8")
    wider = "--reverse uniform:1:50 --forward lognormal:40:0.5 --policy timeout:10:50"
    against_textbook("ten times the support, by the engine that `auto` picks", "", wider, "5e8")
    report_memory(
        "its memory, against the lumpy system's", f"aoi simulate {wider} --json", f"aoi simulate {lumpy} --json", ""
    )
    lossy = f"{LINKS} --forward-loss 0.1 --policy periodic:3"
    for queue in ("latest", "none", "preempt"):
        work = f"`periodic:3` with a loss of 0.1 and the queue `{queue}`"
        against_textbook(work, "≥ 25", f"{lossy} --forward-queue {queue}", "1e9")


def long_jobs() -> None:
    jobs = (
        ("compare --reverse lognormal:2:0.5 --forward lognormal:3:0.6", ""),
        ("compare --reverse lognormal:20:0.5 --forward lognormal:30:0.6", "≤ 4, in 200 MB"),
        ("compare --gamma 1e-4 --mu 1e-4", "≤ 2"),
        ("solve --reverse fixed:2 --forward uniform:1:80", ""),
        ("solve --reverse fixed:2 --forward uniform:1:800", "≤ 3"),
        (f"solve {LINKS} --forward-loss 0.1", "≤ 2"),
    )
    for job, target in jobs:
        with tempfile.NamedTemporaryFile("r") as memory:
            timed = f"/usr/bin/time -f %M -o {memory.name} aoi {job} --json"
            ours, unit = in_turn(timed, "textbook simulate 0.4 0.2 1e8 2 4 0", rounds=1)
            megabytes = int(memory.read()) / 1024
        detail = f"{ours.processor_seconds:.3g} s against {unit.processor_seconds:.3g} s, in {megabytes:.0f} MB"
        report(f"`{job}`, in units", ours.processor_seconds / unit.processor_seconds, target, detail)


def policies() -> None:
    for name in ("two-packet", "one-packet", "zero-wait-2", "always", "periodic:3", "random:0.3", "timeout:2:5"):
        against_textbook(f"`{name}`", "≥ 10", f"{LINKS} --policy {name}", "1e9")
    against_textbook(
        "a reduced table that is no threshold rule", "≥ 10", f"{LINKS} --policy {chequered_table()}", "5e8"
    )
    against_textbook("the randomised optimum of `--max-rate 0.05`", "≥ 10", f"{LINKS} --max-rate 0.05", "5e8")


def threads() -> None:
    command = f"aoi simulate {LINKS} --json --slots"
    two, one = in_turn(f"{command} 4e9 --threads 2", f"{command} 4e9 --threads 1")
    report("two threads against one", one.seconds / two.seconds, "≥ 1.8", times(two, one))
    report_memory("memory for 1e10 slots against 1e8", f"{command} 1e10", f"{command} 1e8", "≈ 1")


def python_peers() -> None:
    if importlib.util.find_spec("scipy"):
        run("aoi export --gamma 0.1 --mu 0.1 --cap 55 --format csv --out mdp --json")
        ours, peer = in_turn(
            "aoi solve --gamma 0.1 --mu 0.1 --method rvi --json",
            f"{sys.executable} {HERE}/scipy_rvi.py mdp.transitions.csv 5e-4",
        )
        require_same_aoi(ours, peer, 1e-9)
        peer.seconds = peer.result["seconds"]
        report(
            "`--method rvi`, cap 55, against the sweeps alone in SciPy",
            peer.seconds / ours.seconds,
            "",
            times(ours, peer),
        )
    if importlib.util.find_spec("simpy"):
        ours, peer = in_turn(
            f"aoi simulate {LINKS} --policy always --slots 1e9 --threads 1 --json",
            f"{sys.executable} {HERE}/simpy_model.py 0.4 0.2 3e5",
        )
        require_same_aoi(ours, peer, 0.03)
        peer_ns = peer.result["seconds"] / 3e5 * 1e9
        report(
            "`always`, one thread, against SimPy",
            peer_ns / ours.seconds,
            "",
            f"{ours.seconds:.3g} ns a slot against {peer_ns:,.0f}",
        )


def sweep() -> None:
    best = []
    for grid in (exact_grid(10_000), exact_grid(1_000)):
        runs = [run(f"aoi run {grid} --out {grid}-{attempt} --json") for attempt in range(3)]
        best.append(fastest(runs))
    report("`run`, 10,000 exact points against 1,000", best[0].seconds / best[1].seconds, "≈ 10", times(*best))


def measured_links() -> None:
    # The cost makes the table wide.
    command = "aoi solve --reverse lognormal:10:0.5 --forward lognormal:10:0.5 --request-cost 50 --json"
    ours, peer = in_turn(command, "textbook solve 0.1 0.1 55 5e-4")
    detail = f"{times(ours, peer)}, in {peak_megabytes(command):.3g} MB"
    report(
        "`solve`, 64 slots of support on each link, against the textbook's geometric links at cap 55",
        ours.seconds / peer.seconds,
        "seconds, < 1 GB",
        detail,
    )

    long, short = in_turn(*(f"aoi fit {numbered_log(millions)} --json" for millions in (10, 1)))
    report("`fit`, ten million rows against one million", long.seconds / short.seconds, "≈ 10", times(long, short))


def advice() -> None:
    for probes in (100_000, 1_000_000):
        delays = ("NA" if random.random() < 0.02 else f"{random.lognormvariate(3, 0.3):.3f}" for _ in range(probes))
        Path(f"{probes}.csv").write_text("\n".join(["rtt_ms", *delays, ""]))
    large, small = in_turn(*(f"aoi advise {probes}.csv --interval 20ms --json" for probes in (1_000_000, 100_000)))
    report("`advise`, a million probes against 100,000", large.seconds / small.seconds, "≲ 10", times(large, small))


def in_process() -> None:
    command = "in_process --benchmark_format=json --benchmark_repetitions=5 --benchmark_min_time=0.2"
    results = run(command).result["benchmarks"]
    best: dict[str, float] = {}
    for result in results:
        if result["run_type"] == "iteration":
            best[result["name"]] = min(result["cpu_time"], best.get(result["name"], float("inf")))
    generator, solve_ns = best.pop("generator"), best.pop("solve")
    for name, nanoseconds in best.items():
        report(
            f"the {name.split('/')[1]} kernel against the widest generator alone",
            nanoseconds / generator,
            "",
            f"{nanoseconds:.3g} ns a slot against {generator:.3g}",
        )
    [peer] = in_turn("textbook solve 0.4 0.2 55 5e-4")
    report(
        "`aoi::solve` in a program, γ = 0.4, μ = 0.2",
        peer.result["seconds"] * 1e9 / solve_ns,
        "",
        f"{solve_ns / 1e3:.3g} µs against {peer.result['seconds'] * 1e3:.3g} ms at cap 55",
    )


def main(build: Path, names: list[str]) -> None:
    every = (solve, slow_links, simulate, policies, threads, python_peers, sweep, measured_links, advice, in_process)
    benchmarks = {f.__name__: f for f in (*every, other_links, long_jobs)}
    if not set(names) <= set(benchmarks):
        sys.exit(f"choose from: {', '.join(benchmarks)}")
    os.environ["PATH"] = os.pathsep.join([str(build), str(build / "bench"), os.environ["PATH"]])
    print("| Work | Ratio | Target | Measured |\n| --- | ---: | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name in names or benchmarks:
            benchmarks[name]()


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])
