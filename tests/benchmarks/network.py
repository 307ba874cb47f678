"""The network solver beside SciPy's BDF with a sparse Jacobian, on a heated plate.

Run with ``python tests/benchmarks/network.py`` in the course's environment.
Each size runs in a process of its own, so that the peak memory is that size's.
"""

import sys
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import psutil
from scipy import sparse
from scipy.integrate import solve_ivp

from coursekit.constants import MODERN
from coursekit.tables import Table
from coursekit.thermal.network import Network

# 1 m² of aluminium, 2 mm thick. Each cell radiates to space and to one far node.
CAPACITY, CONDUCTANCE, TO_SPACE, TO_FAR = 2700 * 900 * 0.002, 167 * 0.002, 0.8, 0.1
FAR_CAPACITY, POWER, START, SPACE = 500.0, 20.0, 293.15, 3.0
TIMES = np.arange(0, 5401, 60.0)


def ours(side):
    count = side * side
    cells, plate = np.arange(count).reshape(side, side), Network()
    plate.add_nodes(cells, CAPACITY / count, START)
    plate.add_node("far", FAR_CAPACITY, START)
    plate.add_boundary("space", SPACE)
    plate.add_power(0, POWER)
    plate.conduct(cells[:-1], cells[1:], CONDUCTANCE)
    plate.conduct(cells[:, :-1], cells[:, 1:], CONDUCTANCE)
    plate.radiate(cells, "space", TO_SPACE / count)
    plate.radiate(cells, "far", TO_FAR / count)
    return plate.transient(TIMES)


def ours_link_by_link(side):
    count, plate = side * side, Network()
    plate.add_node("far", FAR_CAPACITY, START)
    plate.add_boundary("space", SPACE)
    for cell in range(count):
        plate.add_node(cell, CAPACITY / count, START, 0.0 if cell else POWER)
        if cell >= side:
            plate.conduct(cell - side, cell, CONDUCTANCE)
        if cell % side:
            plate.conduct(cell - 1, cell, CONDUCTANCE)
        plate.radiate(cell, "space", TO_SPACE / count)
        plate.radiate(cell, "far", TO_FAR / count)
    return plate.transient(TIMES)


def bdf(side, rtol=1e-4):
    count, sigma = side * side, MODERN.sigma
    difference = sparse.diags([-1.0, 1.0], [0, 1], shape=(side - 1, side))
    row = CONDUCTANCE * difference.T @ difference
    linear = sparse.block_diag([sparse.kronsum(row, row), [[0.0]]])
    to_far = np.full((count, 1), -TO_FAR / count)
    own = sparse.eye(count) * (TO_SPACE + TO_FAR) / count
    quartic = sigma * sparse.bmat([[own, to_far], [to_far.T, [[TO_FAR]]]])
    capacity = np.append(np.full(count, CAPACITY / count), FAR_CAPACITY)
    load = np.append(np.full(count, sigma * TO_SPACE / count * SPACE**4), 0)
    load[0] += POWER
    linear, quartic = ((sparse.diags(1 / capacity) @ part).tocsr() for part in (linear, quartic))
    return solve_ivp(
        lambda _, kelvin: load / capacity - linear @ kelvin - quartic @ kelvin**4,
        (0, TIMES[-1]),
        np.full(count + 1, START),
        "BDF",
        TIMES,
        jac=lambda _, kelvin: (-linear - quartic @ sparse.diags(4 * kelvin**3)).tocsc(),
        rtol=rtol,
    ).y


def timed(solve, side):
    """The best of five, or one run of the largest size."""
    seconds = []
    for _ in range(5 if side <= 100 else 1):
        start = time.perf_counter()
        result = solve(side)
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def peak_megabytes():
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def measure(side):
    seconds, history = timed(ours, side)
    megabytes = peak_megabytes()
    by_link = timed(ours_link_by_link, side)[0]
    peer, theirs = timed(bdf, side)
    errors = "-", "-"
    if side <= 100:  # a fine run of the peer is the truth; beyond this size it takes too long
        mine, truth = (
            np.array([history[name] for name in [*range(side**2), "far"]]),
            bdf(side, 1e-8),
        )
        errors = abs(mine - truth).max(), abs(theirs - truth).max()
    return side * side, seconds, peer, peer / seconds, peer / by_link, *errors, megabytes


if __name__ == "__main__":
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        rows = list(pool.map(measure, map(int, sys.argv[1:] or [32, 100, 317])))
    header = ["Nodes", "s", "BDF, s", "Ratio", "Link by link", "Error, K", "BDF's, K", "MB"]
    print(Table(header, rows, ["", ".3f", ".2f", ".1f", ".1f", ".3f", ".3f", ".0f"]))
