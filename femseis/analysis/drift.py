"""Where each floor's displacement and drift are read."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from femseis.analysis.masses import Masses, carried
from femseis.analysis.measures import Measure, displacements
from femseis.analysis.structure import Structure
from femseis.arrays import NONE, Bools, Floats, Ints, Sparse, dot
from femseis.mesh.data import Mesh
from femseis.model.geometry import groups_of, pair_keys
from femseis.model.grid import TOLERANCE


@dataclass(frozen=True)
class DriftMeasures:
    """Measures with a row for every point, followed by one for the centre of each deck in `DriftPoints.decks`."""

    displacement: Measure
    drift: Measure
    low_end: Bools  # which of `DriftPoints.rows` are at one end of their deck's plan, across the direction
    high_end: Bools


class DriftPoints:
    """The points where drift is read: every column and wall line, and the corners of rigid floors.

    Drift is read along a vertical: a diaphragm's motion is carried to the point over or under it.
    """

    def __init__(self, structure: Structure, masses: Masses) -> None:
        self.structure, self.masses = structure, masses
        mesh = structure.mesh
        lines = _lines(mesh)
        by_deck = groups_of(_deck_of(mesh, lines[:, 1]))
        self.decks = np.array(list(by_deck))
        pairs, points = [], []
        self._columns: list[Ints] = []
        for deck, rows in by_deck.items():
            verticals = lines[rows]  # (n, 2): the bottom and top joints
            plan = mesh.xyz[verticals[:, 1], :2]
            self._columns.append(verticals)
            if (tied := verticals[mesh.tied[verticals[:, 1]]]).size:
                # A loose foot cannot be carried to a corner, as the top is.
                firm = mesh.tied[tied[:, 0]] | (mesh.deck[tied[:, 0]] == NONE)
                carriers = tied[firm] if firm.any() else tied
                corners = mesh.decks[deck].outline
                nearest = KDTree(mesh.xyz[carriers[:, 1], :2]).query(corners)[1]
                verticals = np.vstack([verticals, carriers[nearest]])
                plan = np.vstack([plan, corners])
            pairs.append(verticals)
            points.append(plan)
        self._pairs, self.points = np.vstack(pairs), np.vstack(points)
        counts = np.array([len(plan) for plan in points])[:, None]
        first = np.cumsum(counts, axis=0) - counts
        self.rows = first + np.arange(counts.max()) % counts  # (decks, n): each one's points, repeated to fill its row
        self.levels = masses.deck_level[self.decks]
        self._measures: dict[int, DriftMeasures] = {}

    def along(self, axis: int) -> DriftMeasures:
        if axis not in self._measures:
            self._measures[axis] = self._build(axis)
        return self._measures[axis]

    def _build(self, axis: int) -> DriftMeasures:
        mesh, masses = self.structure.mesh, self.masses
        centres = masses.deck_centre[self.decks]
        lower, upper = (self._carried(joints, self.points, axis) for joints in self._pairs.T)
        upper = sparse.vstack([upper, masses.at(self.decks, centres, axis) @ masses.operator], format="csr")
        under = [self._under(lines, centre, axis) for lines, centre in zip(self._columns, centres, strict=True)]
        heights = np.concatenate([np.diff(mesh.xyz[self._pairs, 2])[:, 0], np.diff(mesh.elevations)[self.levels - 1]])
        drift = sparse.diags_array(1 / heights) @ (upper - sparse.vstack([lower, *under], format="csr"))
        across = self.points[self.rows, 1 - axis]
        return DriftMeasures(
            displacements(self.structure, upper),
            displacements(self.structure, drift),
            across <= across.min(axis=1, keepdims=True) + TOLERANCE,
            across >= across.max(axis=1, keepdims=True) - TOLERANCE,
        )

    def _carried(self, joints: Ints, points: Floats, axis: int) -> Sparse:
        mesh = self.structure.mesh
        arm = (points - mesh.xyz[joints, :2]) * mesh.tied[joints, None]
        return carried(6 * joints + axis, 6 * joints + 5, arm, axis, self.structure.size)

    def _under(self, lines: Ints, centre: Floats, axis: int) -> Sparse:
        """The motion under a deck's centre: that of the deck most of its columns stand on, or the base's mean."""
        mesh, masses = self.structure.mesh, self.masses
        decks = mesh.deck[feet := lines[:, 0]]
        if (decks == NONE).all():
            mean = np.full(len(feet), 1 / len(feet)), (np.zeros(len(feet), int), 6 * feet + axis)
            return sparse.csr_array(mean, (1, self.structure.size))
        deck = np.bincount(decks[decks != NONE]).argmax()
        carrying = feet[mesh.tied[lines[:, 1]]]
        if mesh.decks[deck].rigid and 2 * np.count_nonzero(mesh.tied[carrying]) < len(carrying):
            # On split levels, this floor's columns pass by the one below: fit a rigid motion to their own joints.
            across = mesh.xyz[carrying, 1 - axis]
            arm = across - across.mean()
            weights = 1 / len(arm) + arm * (centre[1 - axis] - across.mean()) / max(dot(arm, arm), TOLERANCE)
            return sparse.csr_array((weights, (np.zeros(len(arm), int), 6 * carrying + axis)), (1, self.structure.size))
        return masses.at(np.array([deck]), centre[None], axis) @ masses.operator


def _lines(mesh: Mesh) -> Ints:
    """The bottom and top joints of columns and of the mesh lines of walls; of braces where there is neither."""
    z, shells = mesh.elevations, mesh.shells
    upright = {m.storey for m in mesh.members if m.type.kind == "column"} | {wall.storey for wall in mesh.walls}
    ends = [
        (member.start, member.end)
        for member in mesh.members
        if member.type.kind == ("column" if member.storey in upright else "brace")
    ]
    wall_ends = np.stack([mesh.planes.bottom, mesh.planes.top], axis=2).reshape(-1, 2, 3)
    tops = np.unique(shells.joints[shells.wall != NONE, 2:])
    tops = tops[mesh.level[tops] > 0]
    edges = np.repeat(mesh.xyz[tops, None], 2, axis=1)
    edges[:, 0, 2] = z[mesh.level[tops] - 1]
    lines = mesh.find(np.concatenate([np.reshape(ends, (-1, 2, 3)), wall_ends, edges]))
    lines = _chained(mesh, lines[(lines != NONE).all(axis=1)])
    return lines[np.sort(np.unique(pair_keys(lines), return_index=True)[1])]


def _chained(mesh: Mesh, lines: Ints) -> Ints:
    """Join the pieces that meet end to end within a storey: each alone drifts more or less than the storey does."""
    splices = np.intersect1d(lines[:, 0], lines[:, 1])
    for joint in splices[mesh.level[splices] == NONE]:
        under, over = lines[:, 1] == joint, lines[:, 0] == joint
        joined = [(foot, head) for foot in lines[under, 0] for head in lines[over, 1] if foot != head]
        lines = np.vstack([lines[~(under | over)], np.array(joined, int).reshape(-1, 2)])
    return lines


def _deck_of(mesh: Mesh, joints: Ints) -> Ints:
    """A joint that stops short of its level goes with the nearest deck there."""
    decks = mesh.deck[joints]
    for row in np.flatnonzero(decks == NONE):
        level = np.flatnonzero(mesh.level == mesh.storey[joints[row]])
        decks[row] = mesh.deck[level[np.linalg.norm(mesh.xyz[level] - mesh.xyz[joints[row]], axis=1).argmin()]]
    return decks
