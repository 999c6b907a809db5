"""The measures behind the result tables, built when first asked for and shared by every case."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from femseis.analysis import measures
from femseis.analysis.drift import DriftPoints
from femseis.analysis.masses import Masses, safe_ratio
from femseis.analysis.measures import Measure
from femseis.analysis.structure import Structure
from femseis.arrays import Floats, Ints, sum_from_top
from femseis.mesh.floors.plan_shape import PlanShape, plan_shapes
from femseis.mesh.storeys.continuity import Continuity, find_continuity
from femseis.mesh.storeys.cuts import Cut, WallCuts, confining_columns, storey_cuts
from femseis.mesh.storeys.uprights import Uprights
from femseis.messages import msg
from femseis.model import validate as v
from femseis.model.geometry import points_on
from femseis.model.layout import level_name, storey_number


class Supports(NamedTuple):
    names: list[str]
    origins: Floats  # (supports, xyz), about which moments are taken
    measure: Measure  # six reactions a support


class Probes:
    def __init__(self, structure: Structure, masses: Masses) -> None:
        self.structure, self.masses = structure, masses
        self.mesh = structure.mesh
        self.building = structure.mesh.building

    @cached_property
    def drift(self) -> DriftPoints:
        return DriftPoints(self.structure, self.masses)

    @cached_property
    def storey_origins(self) -> Floats:
        """(storeys, xyz): the point under the centre of all the mass above each storey."""
        masses, mesh = self.masses, self.mesh
        above = sum_from_top(masses.by_storey(masses.deck_mass))[:, None]
        moment = sum_from_top(masses.by_storey(masses.deck_mass[:, None] * (masses.deck_centre - mesh.origin)))
        return np.column_stack([mesh.origin + safe_ratio(moment, above), mesh.elevations[:-1]])

    @cached_property
    def storey_forces(self) -> Measure:
        return measures.cut_forces(self.structure, storey_cuts(self.mesh), self.storey_origins)

    @cached_property
    def storey_wall_forces(self) -> list[Measure]:
        return [measures.cut_forces(self.structure, storey_cuts(self.mesh, walls_along=axis)) for axis in (0, 1)]

    @cached_property
    def uprights(self) -> Uprights:
        return Uprights(self.mesh)

    @cached_property
    def upright_forces(self) -> list[Measure]:
        return measures.upright_forces(self.structure, self.uprights)

    @cached_property
    def continuity(self) -> Continuity:
        return find_continuity(self.uprights)

    @cached_property
    def plans(self) -> list[PlanShape | None]:
        return plan_shapes(self.uprights)

    @cached_property
    def piers(self) -> tuple[list[Cut], Measure]:
        return self._cuts(WallCuts(self.mesh).piers())

    @cached_property
    def spandrels(self) -> tuple[list[Cut], Measure]:
        return self._cuts(WallCuts(self.mesh).spandrels())

    def _cuts(self, unordered: Iterable[Cut]) -> tuple[list[Cut], Measure]:
        cuts = sorted(unordered, key=lambda cut: (cut.name, cut.storey))
        return cuts, measures.cut_forces(self.structure, cuts)

    @cached_property
    def _supported(self) -> Ints:
        return np.flatnonzero((self.mesh.fixed | (self.mesh.springs > 0)).any(axis=1))

    @cached_property
    def total_reaction(self) -> Supports:
        joints, origin = self._supported, self.storey_origins[:1]
        measure = measures.reactions(self.structure, joints, np.zeros(len(joints), int), origin)
        return Supports([msg("all")], origin, measure)

    @cached_property
    def reactions(self) -> Supports:
        """A row for each wall that stands on supports, and one for every other supported joint."""
        mesh, joints = self.mesh, self._supported
        feet = mesh.planes.bottom
        wall, row, _ = points_on(mesh.xyz[joints], feet)
        own_row = (mesh.kind == "column") & ~np.isin(mesh.frames.member, confining_columns(mesh)[:, 1])
        in_wall = ~np.isin(joints[row], mesh.frames.joints[own_row, 0])
        walls, wall_row = np.unique(wall[in_wall], return_inverse=True)
        under_walls = joints[row[in_wall]]
        single = np.setdiff1d(joints, under_walls)
        names = [self.building.grid.name((x, y)) for x, y in mesh.xyz[single, :2].tolist()]
        origins = np.vstack([mesh.xyz[single], feet[walls].mean(axis=1)])
        rows = np.concatenate([np.arange(len(single)), len(single) + wall_row])
        measure = measures.reactions(self.structure, np.concatenate([single, under_walls]), rows, origins)
        return Supports(names + [mesh.walls[w].name for w in walls], origins, measure)

    def member(self, name: str, storey: int | str, at: Iterable[float] | float | None) -> tuple[Floats, Measure]:
        """Positions along a member, and the forces there."""
        mesh, number = self.mesh, storey_number(self.building, storey)
        if not isinstance(name, str) or (number, name) not in mesh.member_index:
            known = (other for level, other in mesh.member_index if level == number)
            v.choice(f"The member on {level_name(self.building, number)}", name, known)
        frames = mesh.frames
        elements = np.flatnonzero(frames.member == mesh.member_index[number, name])
        start, length = frames.position[elements], frames.length[elements]
        if at is None:
            row, position = _stations(start, length, frames.offsets[elements])
        else:
            whole = start[-1] + length[-1]
            what = f"A position along {name!r}"
            position = np.array([v.number(what, x, low=0, high=whole + 1e-9) for x in v.one_or_many("at", at)])
            row = np.searchsorted(start, position, side="right") - 1
        return position, measures.section_forces(self.structure, elements[row], position - start[row])


def _stations(start: Floats, length: Floats, offsets: Floats) -> tuple[Ints, Floats]:
    """Tenths of the clear length, and both sides of every joint along it, where forces jump."""
    faces = np.column_stack([start + offsets[:, 0], start + length - offsets[:, 1]])
    clear = np.flatnonzero(np.diff(faces)[:, 0] > 0.02 * length)
    clear = clear if len(clear) else np.arange(len(length))
    tenths = np.linspace(faces[clear[0], 0], faces[clear[-1], 1], 11)
    groups = [[a, *tenths[(tenths > a + 1e-6) & (tenths < b - 1e-6)], b] for a, b in faces[clear]]
    return np.repeat(clear, [len(group) for group in groups]), np.concatenate(groups)
