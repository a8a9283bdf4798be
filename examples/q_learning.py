"""Tabular Q-learning on twoway_aoi/Poll-v0, with the exact gap between what it has learnt and the optimum."""

import gymnasium
import numpy as np

import twoway_aoi as aoi
from twoway_aoi.envs import PollVectorEnv

DISCOUNT = 0.98
EXPLORING = 0.15
COPIES = 512

system = aoi.System(gamma=0.7, mu=0.5, request_cost=3)
envs = gymnasium.make_vec("twoway_aoi/Poll-v0", COPIES, system=system, memory=aoi.Memory(newest_age=10, older_ages=10))
assert isinstance(envs, PollVectorEnv) and isinstance(envs.single_observation_space, gymnasium.spaces.MultiDiscrete)
shape = tuple(envs.single_observation_space.nvec)
values = np.zeros((np.prod(shape), 2))
updates = np.zeros(values.size)
random = np.random.default_rng(1)

observations = envs.reset(seed=1)[0]
states = np.ravel_multi_index(tuple(observations.T), shape)
for step in range(1, 4097):
    explores = random.random(COPIES) < EXPLORING
    actions = np.where(explores, random.integers(2, size=COPIES), values[states].argmax(axis=1))
    observations, rewards = envs.step(actions)[:2]
    successors = np.ravel_multi_index(tuple(observations.T), shape)

    # Rewards are taken from their mean, so that a value of 0 flatters no untried action.
    errors = rewards - rewards.mean() + DISCOUNT * values[successors].max(axis=1) - values[states, actions]
    # The copies that made the same choice share one update.
    choices, which, counts = np.unique(2 * states + actions, return_inverse=True, return_counts=True)
    updates[choices] += 1
    values.flat[choices] += np.bincount(which, errors) / counts / updates[choices] ** 0.6
    states = successors

    if step in (16, 64, 256, 1024, 4096):
        # Where it has never been, it requests only if nothing is in flight, which keeps it from stalling.
        idle_links = ~np.indices(shape)[1:3].any(axis=0).ravel()
        greedy = np.where(updates.reshape(-1, 2).all(axis=1), values.argmax(axis=1), idle_links)
        learnt = aoi.evaluate(system, envs.policy(greedy.reshape(shape)))
        print(f"{step * COPIES:>9,} slots: cost {learnt.objective:.4f}, {learnt.above_optimum:.2%} above the optimum")
