"""The columns, braces and straight runs of wall that cross each storey, and how they are arranged."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from femseis.arrays import NONE, Bools, Floats, Ints, dot, norm
from femseis.mesh.data import Mesh
from femseis.mesh.storeys.cuts import storey_cuts
from femseis.model.geometry import at_height, components, groups_of, parallel
from femseis.model.grid import TOLERANCE
from femseis.model.materials import Concrete

_APART = 1000.0  # m between storeys, when they are pulled apart to search them all at once
_SAME_LINE = 0.05  # m


@dataclass(frozen=True)
class Lines:
    """The frames and walls that act along one direction: uprights in one plane, or tied by skew beams."""

    of_upright: Ints
    storey: Ints
    across: Floats  # the mean plan coordinate across the direction
    bays: Floats  # between columns tied by beams; a wall counts its length over its height, and a brace a half


class Uprights:
    """One row for each. `along` is the plan direction of a wall or brace, or of a column's depth.

    A column in pieces has one row, which describes the lowest.
    """

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.cuts = storey_cuts(mesh)
        frames, planes = mesh.frames, mesh.planes
        cut = np.concatenate([c.frame_ends for c in self.cuts])[:, 0]
        self._members, first = np.unique(frames.member[cut], return_index=True)
        first, self._members = cut[first[self._members != NONE]], self._members[self._members != NONE]
        members = [mesh.members[index] for index in self._members]
        ends = np.reshape([(m.start, m.end) for m in members], (-1, 2, 3))
        ends = np.where((ends[:, 0, 2] > ends[:, 1, 2])[:, None, None], ends[:, ::-1], ends)
        column = mesh.kind[first] == "column"
        along = np.where(column[:, None], frames.axes[first, 1, :2], (ends[:, 1] - ends[:, 0])[:, :2])

        run = wall_runs(mesh, [wall.pier and "solid" for wall in mesh.walls])
        runs = list(groups_of(run).values())
        leading = np.array([panels[0] for panels in runs], int)
        tangent = planes.tangent[leading]
        feet = np.reshape([_extent(planes.plan[p], t) for p, t in zip(runs, tangent, strict=True)], (-1, 2, 2))
        walls = [mesh.walls[index] for index in leading]

        self.name = [part.name for part in (*members, *walls)]
        self.storey = np.array([part.storey for part in (*members, *walls)], int)
        self.kind = np.array([m.type.kind for m in members] + ["wall" if w.pier else "spandrel" for w in walls])
        self.foot = np.concatenate([ends[:, :1, :2].repeat(2, axis=1), feet])  # (n, 2, 2), a segment in plan
        self.head = np.concatenate([ends[:, 1:, :2].repeat(2, axis=1), feet])
        self.base = np.append(ends[:, 0, 2], planes.bottom[leading, 0, 2])  # the elevation of its foot
        along = np.concatenate([along, tangent])
        self.along = along / np.maximum(norm(along), 1e-12)[:, None]
        wall_sizes = np.column_stack([norm(feet[:, 1] - feet[:, 0]), [wall.thickness for wall in walls]])
        self.size = np.concatenate([np.reshape([m.type.section.size for m in members], (-1, 2)), wall_sizes])
        concrete = [all(isinstance(mesh.walls[p].material, Concrete) for p in panels) for panels in runs]
        self.concrete_wall: Bools = np.array([False] * len(members) + concrete, bool)

        cut_out = [sum(wall.length - wall.solid_length for wall in (mesh.walls[p] for p in panels)) for panels in runs]
        self.openings = np.append(np.zeros(len(members)), cut_out)  # the length of a wall that they interrupt

        of_member = np.full(len(mesh.members) + 1, NONE)
        of_member[self._members] = np.arange(len(members))
        for lower, upper in _splices(mesh):
            if of_member[upper] == NONE:
                of_member[upper] = of_member[lower]
        of_wall = self.of_wall = np.append(run + len(members), NONE)
        self.of_frame = np.where(frames.member != NONE, of_member[frames.member], of_wall[frames.wall])
        self.of_shell = of_wall[mesh.shells.wall]
        self._lines: dict[int, Lines] = {}

    def __len__(self) -> int:
        return len(self.name)

    def extents(self) -> Floats:
        """(storeys, 2): the plan size of each storey's lateral system along X and Y, between axes."""
        points = np.concatenate([self.foot, self.head], axis=1)
        storeys = range(1, len(self.mesh.elevations))
        return np.array([np.ptp(points[self.storey == storey].reshape(-1, 2), axis=0) for storey in storeys])

    @cached_property
    def main_angle(self) -> int:
        """Degrees, -45 to 44, from X to the axes that most frames and walls follow. A column counts as 5 m of wall."""
        frames, planar = self._frames[2], np.isin(self.kind, ("wall", "brace"))
        weights = np.append(np.full(len(frames), 5.0), np.where(self.kind == "wall", self.size[:, 0], 5.0)[planar])
        main = np.bincount(np.append(frames, plan_degrees(self.along[planar])) % 90, weights, minlength=1).argmax()
        return int((main + 45) % 90 - 45)

    @cached_property
    def skew(self) -> Floats:
        """Degrees, 0 to 45, from those axes to a wall, a brace, or the frames that a column is part of."""
        column, _, frames = self._frames
        own, framed = (np.abs((angle - self.main_angle + 45) % 90 - 45) for angle in (plan_degrees(self.along), frames))
        skew = own * np.isin(self.kind, ("wall", "brace"))
        np.maximum.at(skew, column, framed)
        return skew

    def lines(self, axis: int) -> Lines:
        if axis not in self._lines:
            self._lines[axis] = self._find_lines(axis)
        return self._lines[axis]

    def _find_lines(self, axis: int) -> Lines:
        across = (self.foot + self.head).mean(axis=1)[:, 1 - axis] / 2
        acting = np.flatnonzero((self.kind == "column") | _acts_along(plan_degrees(self.along), axis))
        order = acting[np.lexsort((across[acting], self.storey[acting]))]
        coplanar = np.diff(across[order] + _APART * self.storey[order]) ** 2 < _SAME_LINE**2
        column, chain, angle = self._frames
        chosen = _acts_along(angle, axis)
        column, chain = column[chosen], chain[chosen]
        tied = (np.diff(chain) == 0) & (np.diff(self.storey[column]) == 0)
        links = np.vstack([_neighbours(order)[coplanar], _neighbours(column)[tied]])
        line = components(len(self), links)
        count = np.bincount(line)
        walls = acting[np.isin(self.kind[acting], ("wall", "brace"))]
        heights = np.diff(self.mesh.elevations)[self.storey[walls] - 1]
        panels = np.where(self.kind[walls] == "wall", self.size[walls, 0] / heights, 0.5)
        bays = np.bincount(
            line[np.concatenate([column[1:][tied], walls])], np.append(np.ones(tied.sum()), panels), len(count)
        )
        return Lines(line, np.bincount(line, self.storey).astype(int) // count, np.bincount(line, across) / count, bays)

    @cached_property
    def _frames(self) -> tuple[Ints, Ints, Ints]:
        """A column, a straight chain of beams that ties its head to another upright, and the chain's angle."""
        mesh, frames = self.mesh, self.mesh.frames
        beams = np.flatnonzero((mesh.kind == "beam") & ~frames.released[:, :2].all(axis=1))
        keys = frames.joints[beams] * 180 + plan_degrees(frames.axes[beams, 0, :2])[:, None]
        stops, links = np.unique(keys.ravel(), return_inverse=True)
        chain = components(len(stops), links.reshape(-1, 2))
        heads = mesh.find(at_height(self.head, mesh.elevations[self.storey, None]).reshape(-1, 3)).reshape(-1, 2)
        joints = stops // 180
        supports = np.bincount(chain, np.isin(joints, heads[np.isin(self.kind, ("column", "wall"))]))
        column_at = np.full(len(mesh.xyz) + 1, NONE)
        columns = np.flatnonzero(self.kind == "column")
        column_at[heads[columns, 0]] = columns
        found = np.flatnonzero((column_at[joints] != NONE) & (supports[chain] > 1))
        found = found[np.lexsort((self.storey[column_at[joints[found]]], chain[found]))]
        return column_at[joints[found]], chain[found], stops[found] % 180


def _splices(mesh: Mesh) -> list[tuple[int, int]]:
    """Each column that starts between levels on the head of another, after that other; the lowest first."""
    columns = np.flatnonzero(mesh.kind == "column")
    members, joints = mesh.frames.member[columns], mesh.frames.joints[columns]
    below = np.full(len(mesh.xyz), NONE)
    below[joints[:, 1]] = members
    feet = joints[:, 0]
    found = np.flatnonzero((mesh.frames.position[columns] == 0) & (mesh.level[feet] == NONE) & (below[feet] != NONE))
    found = found[np.argsort(mesh.xyz[feet[found], 2])]
    return list(zip(below[feet[found]].tolist(), members[found].tolist(), strict=True))


def plan_degrees(direction: Floats) -> Ints:
    return np.round(np.degrees(np.arctan2(direction[:, 1], direction[:, 0]))).astype(int) % 180


def _acts_along(degrees: Ints, axis: int) -> Bools:
    return (degrees - 90 * axis + 45) % 180 < 90


def _neighbours(items: Ints) -> Ints:
    return np.column_stack([items[:-1], items[1:]])


def _extent(segments: Floats, tangent: Floats) -> Floats:
    points = segments.reshape(-1, 2)
    position = dot(points, tangent)
    return points[[position.argmin(), position.argmax()]]


def wall_runs(mesh: Mesh, kinds: Sequence[object]) -> Ints:
    """Label the wall panels of a storey that continue one another in a straight line and are of one kind, not None."""
    planes = mesh.planes
    ends = at_height(planes.plan, _APART * planes.storey[:, None]).reshape(-1, 3)
    pairs = KDTree(ends).query_pairs(2 * TOLERANCE, output_type="ndarray") // 2
    alike = np.array([kinds[a] is not None and kinds[a] == kinds[b] for a, b in pairs.tolist()], bool)
    return components(
        len(mesh.walls), pairs[alike & parallel(planes.tangent[pairs[:, 0]], planes.tangent[pairs[:, 1]])]
    )
