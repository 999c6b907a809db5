"""Eliminating a frame storey by storey, with dense LAPACK blocks.

Nearly every unknown of a frame's floor is coupled to the next floor, so a sparse factor fills in anyway, and works
several times slower than dense products do.
"""

from itertools import pairwise

import numpy as np
from scipy.linalg import lapack

from femseis.arrays import Floats, Ints, Sparse

_FEWEST = 600  # unknowns; below this, SuperLU has less overhead
_SLENDER = 0.4  # the fewest storeys, over the root of a floor's unknowns; in a lower frame the floor's sparsity wins
_MOST_ENTRIES = 2e8  # in all the blocks
_COUPLED = 0.5  # the least share of unknowns that touch another storey


def suits(matrix: Sparse, storeys: Ints) -> bool:
    """Whether the matrix is block tridiagonal by the storeys of its unknowns, and worth treating so."""
    sizes = np.bincount(storeys)
    if len(storeys) < _FEWEST or len(sizes) < _SLENDER * np.sqrt(sizes.max()) or sizes @ sizes > _MOST_ENTRIES:
        return False
    rows, columns = matrix.tocoo().coords
    gaps = np.abs(storeys[rows] - storeys[columns])
    return bool(gaps.max() <= 1 and np.count_nonzero(np.bincount(rows[gaps > 0])) >= _COUPLED * len(storeys))


class StoreyFactor:
    """Keeps the flexibility of each storey's unknowns, with those below condensed and those above held.

    Raises:
        LinAlgError: The matrix is not positive definite.
    """

    def __init__(self, matrix: Sparse, storeys: Ints) -> None:
        self._order = np.argsort(storeys, kind="stable")
        ordered = matrix.tocsr()[self._order][:, self._order]
        ends = np.unique(np.cumsum([0, *np.bincount(storeys)])).tolist()
        self._blocks = [slice(*pair) for pair in pairwise(ends)]
        self._from_below = [ordered[storey, below] for below, storey in pairwise(self._blocks)]
        self._flexibility: list[Floats] = []
        for n, storey in enumerate(self._blocks):
            stiffness = ordered[storey, storey].toarray()
            if n:
                coupling = self._from_below[n - 1]
                stiffness -= coupling @ (coupling @ self._flexibility[-1]).T
            self._flexibility.append(_inverse(stiffness))
        self._from_above = [coupling.T.tocsr() for coupling in self._from_below]

    def solve(self, loads: Floats) -> Floats:
        motion, blocks = loads[self._order], self._blocks
        for n, storey in enumerate(blocks):
            if n:
                motion[storey] -= self._from_below[n - 1] @ motion[blocks[n - 1]]
            motion[storey] = self._flexibility[n] @ motion[storey]
        for n in reversed(range(len(blocks) - 1)):
            motion[blocks[n]] -= self._flexibility[n] @ (self._from_above[n] @ motion[blocks[n + 1]])
        result = np.empty_like(motion)
        result[self._order] = motion
        return result


def _inverse(matrix: Floats) -> Floats:
    """The inverse of a symmetric matrix, which is overwritten."""
    factor, failed = lapack.dpotrf(matrix.T, overwrite_a=True)
    if failed:
        raise np.linalg.LinAlgError
    upper = lapack.dpotri(factor, overwrite_c=True)[0]
    whole = upper.T + upper
    np.fill_diagonal(whole, upper.diagonal())
    return np.ascontiguousarray(whole)
