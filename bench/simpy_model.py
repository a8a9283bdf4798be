"""A peer: the system as SimPy processes, under the policy `always`. Usage: simpy_model.py GAMMA MU SLOTS"""

import json
import math
import random
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import simpy

# In one slot a sample arrives before an update lands, which is the same-slot rule `replace`.
REQUEST_ENDS, UPDATE_ENDS = 0.7, 0.8


class Link:
    """One server and one buffer, with preemption in waiting. A packet is its time of birth."""

    def __init__(self, env: Any, rate: float, ends_at: float, deliver: Callable[[int], None]) -> None:
        self.env = env
        self.waiting: int | None = None
        self.wake = env.event()
        env.process(self.serve(rate, ends_at, deliver))

    def accept(self, packet: int) -> None:
        self.waiting = packet
        if not self.wake.triggered:
            self.wake.succeed()

    def serve(self, rate: float, ends_at: float, deliver: Callable[[int], None]) -> Iterator[Any]:
        while True:
            while self.waiting is None:
                self.wake = self.env.event()
                yield self.wake
            packet, self.waiting = self.waiting, None
            first_slot = round(self.env.now)
            failures = int(random.expovariate(-math.log1p(-rate)))
            yield self.env.timeout(first_slot + failures + ends_at - self.env.now)
            deliver(packet)


def main(gamma: float, mu: float, slots: int) -> None:
    random.seed(1)
    env = simpy.Environment()
    freshest, total = -1, 0

    def receive(born: int) -> None:
        nonlocal freshest
        freshest = born

    forward = Link(env, mu, UPDATE_ENDS, receive)
    reverse = Link(env, gamma, REQUEST_ENDS, lambda _: forward.accept(round(env.now)))

    def controller() -> Iterator[Any]:
        nonlocal total
        for slot in range(slots):
            reverse.accept(slot)
            yield env.timeout(1)
            total += slot + 1 - freshest

    start = time.perf_counter()
    env.run(env.process(controller()))
    print(json.dumps({"average_aoi": total / slots, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main(float(sys.argv[1]), float(sys.argv[2]), int(float(sys.argv[3])))
