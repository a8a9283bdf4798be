"""A peer: relative value iteration on SciPy's sparse matrices. Usage: scipy_rvi.py TRANSITIONS.csv EPSILON

It reads the MDP that `aoi export` wrote, and times only its sweeps.
"""

import json
import sys
import time

import numpy as np
from scipy.sparse import csr_matrix


def main(path: str, epsilon: float) -> None:
    state, action, successor, probability, cost = np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)
    count = int(state.max()) + 1
    choice = (action * count + state).astype(int)
    moves = csr_matrix((probability, (choice, successor.astype(int))), shape=(2 * count, count))
    costs = np.zeros(2 * count)
    costs[choice] = cost

    start = time.perf_counter()
    values = np.zeros(count)
    change = np.inf
    while change > epsilon:
        updated = (costs + moves @ values).reshape(2, count).min(axis=0) - values[0]
        change = np.abs(updated - values).max()
        values = updated
    print(json.dumps({"average_aoi": values[0], "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
