"""twoway_aoi/Poll-v0 on the paper's links in plain Python, with the same observations and rewards."""

import random


class PlainPoll:
    def __init__(self, gamma: float, mu: float, oldest: int, seed: int) -> None:
        self.gamma, self.mu, self.oldest = gamma, mu, oldest
        self.draw = random.Random(seed).random
        self.aoi = 1
        self.requests = 0
        self.ages: list[int] = []  # of the update in service, then of the one that waits

    def step(self, action: int) -> tuple[tuple[int, ...], float, bool, bool, dict[str, int]]:
        if action and self.requests < 2:
            self.requests += 1
        sampled = self.requests > 0 and self.draw() < self.gamma
        landed = bool(self.ages) and self.draw() < self.mu
        self.aoi += 1
        ages = self.ages = [age + 1 for age in self.ages]
        if sampled:
            self.requests -= 1
            ages[1:] = [0]
        if landed:
            self.aoi = ages.pop(0)
        oldest = self.oldest
        waiting = min(ages[1], oldest) if len(ages) == 2 else 0
        serving = min(ages[0], oldest) if ages else 0
        observation = (min(self.aoi, oldest), self.requests, len(ages), waiting, serving, 0, 0, 0, 0, 0)
        return observation, -float(self.aoi), False, False, {"aoi": self.aoi}
