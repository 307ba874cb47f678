"""Where to put the boxes of a graph on a sheet. Lengths are inches, and nothing is random."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import shortest_path

from coursekit._checks import Array

_LINK = 1.7  # the length that a link would like
_STARTS, _SWEEPS, _GRID = 12, 4, 0.2
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def arrange(halves: Array, pairs: Sequence[tuple[int, int]], room: Array) -> Array:
    """Centres for boxes of these half sizes, at most `room` from the sheet's middle."""
    linked = _linked(len(halves), pairs)
    reach = room - halves.max(axis=0)
    tries = [_fit(points, reach) for points in _springs(linked)]
    tries.sort(key=lambda points: round(_total(points, halves, linked), 6))
    tidied = [_tidy(points, halves, linked, room, range(len(halves))) for points in tries[:3]]
    return min(tidied, key=lambda points: round(_total(points, halves, linked), 6))


def complete(
    halves: Array, pairs: Sequence[tuple[int, int]], room: Array, given: Mapping[int, Array]
) -> Array:
    """The same, around some centres that are given in any unit."""
    placed, free = list(given), [box for box in range(len(halves)) if box not in given]
    points, reach = np.zeros_like(halves), room - halves.max(axis=0)
    spots = np.array(list(given.values()))
    spots -= (spots.min(axis=0) + spots.max(axis=0)) / 2
    extent = abs(spots).max(axis=0)
    if extent.any():
        apart = np.linalg.norm(spots[:, None] - spots, axis=-1)
        fitting = (reach[extent > 0] / extent[extent > 0]).min() * (0.7 if free else 1)
        points[placed] = spots * min(fitting, 1.5 * _LINK / apart[apart > 0].min())
    return _tidy(points, halves, _linked(len(halves), pairs), room, free, loyalty=0)


def hits(start: Array, end: Array, centres: Array, halves: Array) -> NDArray[np.bool_]:
    """Whether lines pass through boxes; the arguments broadcast."""
    half, offset = (end - start) / 2, (end + start) / 2 - centres
    near = abs(offset) < abs(half) + halves
    across = abs(half[..., 0]) * halves[..., 1] + abs(half[..., 1]) * halves[..., 0]
    return near[..., 0] & near[..., 1] & (abs(_cross(half, offset)) <= across)


def crosses(a: Array, b: Array, c: Array, d: Array) -> NDArray[np.bool_]:
    """Whether the lines from a to b cross those from c to d, other than at an end."""
    first = _cross(b - a, c - a) * _cross(b - a, d - a)
    return (first < -1e-9) & (_cross(d - c, a - c) * _cross(d - c, b - c) < -1e-9)


def _cross(u: Array, v: Array) -> Array:
    return u[..., 0] * v[..., 1] - u[..., 1] * v[..., 0]


def _linked(count: int, pairs: Sequence[tuple[int, int]]) -> NDArray[np.bool_]:
    linked = np.zeros((count, count), bool)
    for i, j in pairs:
        linked[i, j] = linked[j, i] = True
    return linked


def _starts(linked: NDArray[np.bool_]) -> Array:
    """Rings in several orders, with each box that has one link outside the box it hangs from."""
    boxes = np.arange(len(linked))
    turns = _GOLDEN_ANGLE * np.outer(np.arange(1, _STARTS + 1), boxes**1.5) % (2 * np.pi)
    is_leaf = (linked.sum(axis=1) == 1) & (linked @ linked.sum(axis=1) > 1)
    ranks = turns[:, ~is_leaf].argsort(axis=1, kind="stable")
    turns[:, ~is_leaf] = 2 * np.pi * ranks / ranks.shape[1]
    turns[:, is_leaf] = turns[:, linked.argmax(axis=1)[is_leaf]] + (turns[:, is_leaf] - np.pi) / 10
    return np.stack([np.cos(turns), np.sin(turns)], axis=-1) * (1 + is_leaf[:, None])


def _springs(linked: NDArray[np.bool_]) -> Array:
    """Several layouts in which distance follows the length of the path (stress majorisation)."""
    count = len(linked)
    # Links within a tight group, such as a box's walls, need room to cross.
    common = linked.astype(float) @ linked
    wanted = shortest_path(linked * _LINK * (1 + 0.15 * common))
    wanted[np.isinf(wanted)] = max(wanted[np.isfinite(wanted)].max(), _LINK)
    weights = (1 - np.eye(count)) / (wanted + np.eye(count)) ** 2
    weights *= 1 + linked * common**2  # and stiffness, to keep the group round
    spread = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights)
    points = _starts(linked)
    for _round in range(150):
        apart = points[:, :, None] - points[:, None]
        pull = weights * wanted / (np.linalg.norm(apart, axis=-1) + 1e-9)
        points = spread @ np.einsum("sij,sijx->six", pull, apart)
    return points


def _fit(points: Array, reach: Array) -> Array:
    """Lay the longest side across the sheet, with the first box to the left and above."""
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    points *= np.where(points[0] * [1, -1] > 0, -1, 1)
    return points * np.minimum(reach / (abs(points).max(axis=0) + 1e-9), [1.4, 1.0])


def _faults(
    box: int, spots: Array, points: Array, halves: Array, linked: NDArray[np.bool_]
) -> Array:
    """How badly the picture would read with one box at each of these spots."""
    others = np.arange(len(points)) != box
    padded = halves + 0.08
    gaps = (abs(spots[:, None] - points) - halves - halves[box]).max(axis=-1)
    wanted = np.where(linked[box], 0.6, 0.2)  # a link needs room for its label
    cost = (200 * (gaps < 0.06) + 25 * np.maximum(wanted - gaps, 0))[:, others].sum(axis=1)
    first, second = np.nonzero(np.triu(linked) & others & others[:, None])
    a, b, here = points[first], points[second], spots[:, None]
    cost += 50 * hits(a, b, here, padded[box]).sum(axis=1)
    for friend in np.flatnonzero(linked[box]):
        rest = others & (np.arange(len(points)) != friend)
        cost += 50 * hits(here, points[friend], points[rest], padded[rest]).sum(axis=1)
        cost += 0.7 * crosses(here, points[friend], a, b).sum(axis=1)
    return cost


def _total(points: Array, halves: Array, linked: NDArray[np.bool_]) -> float:
    return sum(_faults(i, points[[i]], points, halves, linked)[0] for i in range(len(points)))


def _tidy(
    points: Array,
    halves: Array,
    linked: NDArray[np.bool_],
    room: Array,
    free: Sequence[int],
    loyalty: float = 2.5,
) -> Array:
    """Move one box at a time to its best spot, which `loyalty` keeps near where it began."""
    homes, points = points, points.copy()
    axes = (_GRID * np.arange(-(side // _GRID), side // _GRID + 1) for side in room)
    grid = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    for _sweep in range(_SWEEPS):
        before = points.copy()
        for box in free:
            spots = np.vstack([points[box], grid[(abs(grid) + halves[box] <= room).all(axis=1)]])
            cost = (loyalty + 0.01) * ((spots - homes[box]) ** 2).sum(axis=1)
            if not loyalty:
                lengths = np.linalg.norm(spots[:, None] - points[linked[box]], axis=-1)
                cost += ((lengths - _LINK) ** 2).sum(axis=1)
            hopeful = cost <= cost[0] + _faults(box, spots[:1], points, halves, linked)[0]
            spots, cost = spots[hopeful], cost[hopeful]
            cost += _faults(box, spots, points, halves, linked)
            points[box] = spots[np.argmin(cost.round(6))]
        if np.array_equal(before, points):
            break
    return points
