"""Factoring a stiffness matrix, and finding its mechanism if it has one."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from femseis.arrays import Floats, Sparse
from femseis.errors import AnalysisError

# A mechanism's stiffness, on a unit diagonal, is round-off (1e-16); the slenderest real models have 1e-11.
_SINGULAR = 2e-14
_UNBALANCED = 1e-4
_BATCH = 32  # loads solved at a time, to bound memory


class MechanismError(Exception):
    def __init__(self, motion: Floats) -> None:
        self.motion = motion


class Factor:
    def __init__(self, stiffness: Sparse) -> None:
        diagonal = stiffness.diagonal()
        if (diagonal <= 0).any():
            raise MechanismError((diagonal <= 0).astype(float))
        self._scale = 1 / np.sqrt(diagonal)
        scale = sparse.diags_array(self._scale)
        self._matrix = (scale @ stiffness @ scale).tocsc()
        try:
            self._lu = _factor(self._matrix)
        except RuntimeError:  # exactly singular; a nudge lets the search below find the motion
            self._lu = _factor(self._matrix + sparse.eye_array(len(diagonal)) * (_SINGULAR / 4))
        motion = np.random.default_rng(0).standard_normal(len(diagonal))
        for _ in range(2):
            motion = self._lu.solve(motion)
            motion /= np.linalg.norm(motion) or 1.0
        if len(motion) and not abs(motion @ (self._matrix @ motion)) > _SINGULAR:
            raise MechanismError(np.nan_to_num(self._scale * motion))

    def is_positive_definite(self) -> bool:
        return bool((self._lu.U.diagonal() > 0).all())

    def solve(self, loads: Floats, *, check: bool = True) -> Floats:
        """Displacements under each column of loads."""
        displacements = np.empty(loads.shape)
        for start in range(0, loads.shape[1], _BATCH):
            batch = slice(start, start + _BATCH)
            scaled = self._scale[:, None] * loads[:, batch]
            solution = self._lu.solve(scaled)
            if check:
                self._check_equilibrium(solution, scaled)
            displacements[:, batch] = self._scale[:, None] * solution
        return displacements

    def _check_equilibrium(self, solution: Floats, loads: Floats) -> None:
        left = np.linalg.norm(self._matrix @ solution - loads, axis=0)
        if not (left <= _UNBALANCED * np.linalg.norm(loads, axis=0)).all():
            raise AnalysisError(
                "The solution is out of equilibrium, because stiffnesses differ too widely. "
                "Bring very large or very small modifiers and springs closer to the rest."
            )


def _factor(matrix: Sparse) -> Sparse:
    """Symmetric elimination with no pivoting, so that U's diagonal has the signs of the eigenvalues."""
    # Relaxed supernodes can multiply the fill in symmetric mode (six times, on meshed slabs) and never help here.
    options = {"SymmetricMode": True}
    return splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, relax=1, options=options)
