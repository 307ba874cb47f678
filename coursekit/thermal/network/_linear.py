"""Matrices given as lists of entries, and their factorisation."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dgetrf, dgetrs
from scipy.sparse.linalg import splu

from coursekit._checks import Array
from coursekit.thermal.network._parts import Indices

Solve: TypeAlias = Callable[[Array], Array]

SMALL = 100  # nodes: up to here a full matrix is quicker than the bookkeeping of a sparse one
_MOST_HUBS = 16


class Entries(NamedTuple):
    """Entries of a matrix. Those in one place add up."""

    rows: Indices
    columns: Indices
    values: Array

    def where(self, keep: Any) -> Entries:
        return Entries(self.rows[keep], self.columns[keep], self.values[keep])

    def times(self, factor: Any) -> Entries:
        return Entries(self.rows, self.columns, self.values * factor)

    def full(self, height: int, width: int) -> Array:
        places = self.rows * width + self.columns
        return np.bincount(places, self.values, height * width).astype(float).reshape(height, width)

    def compressed(self, height: int, width: int) -> Any:
        places = self.rows.astype(np.int32), self.columns.astype(np.int32)
        return sparse.csr_array((self.values, places), shape=(height, width))

    def matrix(self, height: int, width: int) -> Any:
        return (self.full if height <= SMALL else self.compressed)(height, width)


def join(*lists: Entries) -> Entries:
    return Entries(*map(np.concatenate, zip(*lists, strict=True)))


def diagonal(values: Array) -> Entries:
    places = np.arange(len(values))
    return Entries(places, places, values)


def factorise(entries: Entries, size: int) -> Solve:
    """A function that solves the system. A singular matrix gives values that are not finite."""
    if size <= SMALL:
        return _factorise_full(entries.full(size, size))
    matrix = entries.compressed(size, size)
    # A hub, linked to a large share of the nodes, would make the search for an ordering quadratic.
    degree = np.diff(matrix.indptr) + np.bincount(matrix.indices, minlength=size)
    hubs = np.flatnonzero(degree > 20 * size**0.5)
    hubs = hubs[np.argsort(-degree[hubs])[:_MOST_HUBS]]
    return _factorise_around(matrix, hubs) if hubs.size else _factorise_sparse(matrix)


def _factorise_full(matrix: Array) -> Solve:
    factors, pivots, _singular = dgetrf(matrix)
    return lambda right: dgetrs(factors, pivots, right)[0]


def _factorise_sparse(matrix: Any) -> Solve:
    # Links make the pattern symmetric and the diagonal heavy, so rows are seldom exchanged.
    # SuperLU's transposed solve is its quicker one.
    options = {"panel_size": 2, "relax": 4, "options": {"SymmetricMode": True}}
    try:
        factors = splu(matrix.T, "MMD_AT_PLUS_A", diag_pivot_thresh=1e-3, **options)
    except RuntimeError:
        return lambda right: np.full_like(right, np.nan)
    return lambda right: factors.solve(right, "T")


def _factorise_around(matrix: Any, hubs: Indices) -> Solve:
    """Factorise without the hubs, and solve for those through their Schur complement."""
    rows, columns = matrix[hubs].toarray(), matrix[:, hubs].toarray()
    corner = columns[hubs]
    rows[:, hubs] = columns[hubs] = 0
    is_hub = np.zeros(matrix.shape[0], bool)
    is_hub[hubs] = True
    matrix.data[is_hub[matrix.indices] | np.repeat(is_hub, np.diff(matrix.indptr))] = 0
    solve_rest = _factorise_sparse(matrix + sparse.diags_array(1.0 * is_hub, format="csr"))
    response = solve_rest(columns).T.copy()
    solve_hubs = _factorise_full(corner - rows @ response.T)

    def solve(right: Array) -> Array:
        result = solve_rest(right)
        # einsum, since BLAS would wake its threads for these thin products.
        at_hubs = solve_hubs(right[hubs] - np.einsum("hn,n->h", rows, result))
        result -= np.einsum("hn,h->n", response, at_hubs)
        result[hubs] = at_hubs
        return result

    return solve
