"""Making the frame that stands for shell walls as stiff as they are."""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import brentq

from femseis.analysis.masses import Masses, find_masses
from femseis.analysis.solution import Solution
from femseis.analysis.structure import Structure
from femseis.arrays import NONE, Floats
from femseis.mesh.data import Mesh
from femseis.messages import msg
from femseis.model.mass import MassSource
from femseis.nonlinear.model.equivalent_frame import EquivalentFrame

_FACTORS = 0.5, 3.0  # beyond these, the difference has some other cause


def match_shells(frame: EquivalentFrame, shells: Solution, source: MassSource, axis: int) -> None:
    """Scale the in-plane bending and shear of its walls and spandrels, so that forces that grow with height do the
    same work on both models. Wide columns are softer, since they meet columns and flanges only at the floors.
    """
    mesh, original = frame.mesh, shells.mesh
    if (original.shells.floor != NONE).any():  # a slab's stiffness is not the walls' to make up
        return
    spandrels = [mesh.member_index[key] for key in frame.spandrels]
    scaled = (mesh.frames.wall != NONE) | np.isin(mesh.frames.member, spandrels)
    forces = shells.storey_mass * np.maximum(mesh.elevations[1:], 0)
    masses, wanted = find_masses(mesh, mesh.mass_shares(source)), _work(shells.structure, shells.masses, forces, axis)

    def stiffened(factor: float) -> Mesh:
        rigidity = mesh.frames.rigidity.copy()
        rigidity[np.ix_(scaled, [2, 4])] *= factor  # major bending and shear
        return replace(mesh, frames=replace(mesh.frames, rigidity=rigidity))

    @cache
    def excess(softness: float) -> float:
        return _work(Structure(stiffened(1 / softness), {}), masses, forces, axis) / wanted - 1

    low, high = 1 / _FACTORS[1], 1 / _FACTORS[0]
    if wanted > 0 and abs(excess(1.0)) > 0.005 and excess(low) < 0 < excess(high):
        factor = 1 / brentq(excess, low, high, rtol=0.005)
        frame.mesh = stiffened(factor)
        note = msg("The in-plane stiffness of walls is multiplied by {by:.2f}, to match their shells.", by=factor)
        frame.notes.append(note)


def _work(structure: Structure, masses: Masses, forces: Floats, axis: int) -> float:
    loads = structure.expand.T @ (masses.operator.T @ masses.spread(masses.deck_forces(forces), np.eye(2)[axis]))
    return float(loads @ structure.factor.solve(loads[:, None])[:, 0])
