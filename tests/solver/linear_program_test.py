"""Solves the CSV export with SciPy, which knows nothing of our solver. Usage: linear_program_test.py AOI"""

import json
import subprocess
import sys
import tempfile
from typing import Any

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_matrix, vstack


def aoi(arguments: str) -> Any:
    return json.loads(
        subprocess.run([sys.argv[1], *arguments.split(), "--json"], check=True, capture_output=True).stdout
    )


def least_average_cost(path: str, budget: float | None) -> float:
    """Over the long-run shares of the (state, action) pairs. A chain is an MDP with one action."""
    table: Any = np.genfromtxt(path, delimiter=",", names=True)
    state, successor = table["state"].astype(int), table["successor"].astype(int)
    actions = 2 if "action" in table.dtype.names else 1
    choice = state * actions + (table["action"].astype(int) if actions == 2 else 0)
    states = state.max() + 1
    choices = np.arange(states * actions)
    cost = np.zeros(len(choices))
    cost[choice] = table["cost"]

    leaving = csr_matrix((np.ones(len(choices)), (choices // actions, choices)))
    entering = csr_matrix((table["probability"], (successor, choice)), shape=leaving.shape)
    result = linprog(
        cost,
        A_eq=vstack([leaving - entering, np.ones((1, len(choices)))]),
        b_eq=np.append(np.zeros(states), 1),
        A_ub=[choices % 2] if budget else None,
        b_ub=[budget] if budget else None,
        options={"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10},
    )
    assert result.success, result.message
    return float(result.fun)


def check(flags: str, budget: float | None = None) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        aoi(f"export {flags} --format csv --out {folder}/model")
        theirs = least_average_cost(f"{folder}/model.transitions.csv", budget)
    ours = aoi(f"evaluate {flags}" + (f" --max-rate {budget}" if budget else ""))["objective"]
    print(f"{flags}: ours {ours:.10f}, linear program {theirs:.10f}")
    return bool(abs(ours - theirs) < 1e-7 * ours)


if __name__ == "__main__":
    results = [
        check("--gamma 0.4 --mu 0.2 --cap 12"),
        check("--gamma 0.7 --mu 0.5 --cap 10 --same-slot promote --request-cost 2 --penalty power:2"),
        check("--gamma 0.7 --mu 0.4 --cap 12", budget=0.15),
        check("--reverse uniform:1:3 --forward pmf:0.6,0,0.4 --cap 10"),
        check("--gamma 0.4 --mu 0.3 --cap 8 --policy timeout:1:3 --request-cost 1"),
        check("--gamma 0.6 --mu 0.4 --forward-loss 0.2 --cap 10"),
        check("--gamma 0.7 --mu 0.5 --reverse-loss 0.2:4 --forward-queue fifo:2 --cap 7 --request-cost 1"),
        check(
            "--reverse pmf:0.7,0,0.3 --reverse-queue preempt "
            "--mu 0.5 --forward-queue none --forward-loss 0.1:3 --cap 9",
            budget=0.2,
        ),
    ]
    sys.exit(0 if all(results) else 1)
