"""The columns, braces and straight runs of wall that cross each storey, and how they are arranged."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from femseis.arrays import NONE, Bools, Floats, Ints, norm
from femseis.mesh.data import Mesh
from femseis.mesh.storeys.cuts import storey_cuts
from femseis.model.geometry import at_height, components, groups_of, parallel
from femseis.model.grid import TOLERANCE
from femseis.model.materials import Concrete

_APART = 1000.0  # m between storeys, when they are pulled apart to search them all at once
_SAME_LINE = 0.05  # m
_AS_WALL = 5.0  # m of wall that a column or a brace counts as, in choosing the main axes


@dataclass(frozen=True)
class Lines:
    """The frames and walls that act along one direction: uprights in one plane, or tied by skew beams."""

    of_upright: Ints
    storey: Ints
    across: Floats  # the mean plan coordinate across the direction
    bays: Floats  # between columns tied by beams; a wall counts its length over its height, and a brace a half


class _FrameColumns(NamedTuple):
    """One row for each column and straight chain of beams that ties its head to another upright; sorted by chain."""

    column: Ints
    chain: Ints
    degrees: Ints  # of the chain, from X


class Uprights:
    """The lateral system: a row for each column and brace, and then for each straight run of wall.

    A column in pieces has one row, which describes the lowest.
    """

    foot: Floats  # (n, 2, 2), a segment in plan; a member's has no length
    head: Floats
    base: Floats  # the elevation of the foot
    along: Floats  # (n, 2), the plan direction of a wall or brace, or of a column's depth
    size: Floats  # (n, 2): a member's depth and width, or a wall's length and thickness
    openings: Floats  # the length of a wall that they interrupt

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.cuts = storey_cuts(mesh)
        frames, planes = mesh.frames, mesh.planes

        cut_elements = np.concatenate([cut.frame_ends for cut in self.cuts])[:, 0]
        cut_elements = cut_elements[frames.member[cut_elements] != NONE]
        member_numbers, first = np.unique(frames.member[cut_elements], return_index=True)
        members, elements = [mesh.members[index] for index in member_numbers], cut_elements[first]
        ends = np.reshape([(m.start, m.end) for m in members], (-1, 2, 3))
        ends = np.where((ends[:, 0, 2] > ends[:, 1, 2])[:, None, None], ends[:, ::-1], ends)  # the lower first
        is_column = mesh.kind[elements] == "column"
        member_along = np.where(is_column[:, None], frames.axes[elements, 1, :2], (ends[:, 1] - ends[:, 0])[:, :2])

        run_of_wall = wall_runs(mesh, ["solid" if wall.pier else None for wall in mesh.walls])
        runs = list(groups_of(run_of_wall).values())
        panels = [[mesh.walls[index] for index in run] for run in runs]
        first_panel = np.array([run[0] for run in runs], int)
        walls = [mesh.walls[index] for index in first_panel]
        wall_lines = np.reshape([planes.extent(run) for run in runs], (-1, 2, 2))

        self.name = [m.name for m in members] + [w.name for w in walls]
        self.storey: Ints = np.array([m.storey for m in members] + [w.storey for w in walls], int)
        self.kind = np.array([m.type.kind for m in members] + ["wall" if w.pier else "spandrel" for w in walls])
        self.foot = np.concatenate([ends[:, :1, :2].repeat(2, axis=1), wall_lines])
        self.head = np.concatenate([ends[:, 1:, :2].repeat(2, axis=1), wall_lines])
        self.base = np.append(ends[:, 0, 2], planes.bottom[first_panel, 0, 2])
        along = np.concatenate([member_along, planes.tangent[first_panel]])
        self.along = along / np.maximum(norm(along), 1e-12)[:, None]
        wall_sizes = np.column_stack([norm(wall_lines[:, 1] - wall_lines[:, 0]), [wall.thickness for wall in walls]])
        self.size = np.concatenate([np.reshape([m.type.section.size for m in members], (-1, 2)), wall_sizes])
        concrete = [all(isinstance(panel.material, Concrete) for panel in run) for run in panels]
        self.concrete_wall: Bools = np.array([False] * len(members) + concrete, bool)
        cut_out = [sum(panel.length - panel.solid_length for panel in run) for run in panels]
        self.openings = np.append(np.zeros(len(members)), cut_out)

        # The row of each member, wall and element, or NONE. An added last item serves the index NONE.
        of_member = np.full(len(mesh.members) + 1, NONE)
        of_member[member_numbers] = np.arange(len(members))
        for lower, upper in _splices(mesh):
            if of_member[upper] == NONE:
                of_member[upper] = of_member[lower]
        self.of_wall = np.append(run_of_wall + len(members), NONE)
        self.of_frame = np.where(frames.member != NONE, of_member[frames.member], self.of_wall[frames.wall])
        self.of_shell = self.of_wall[mesh.shells.wall]
        self._planar = np.isin(self.kind, ("wall", "brace"))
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
        """Degrees, -45 to 44, from X to the axes that most frames and walls follow."""
        of_frames = self._frame_columns.degrees
        degrees = np.append(of_frames, plan_degrees(self.along[self._planar]))
        lengths = np.where(self.kind == "wall", self.size[:, 0], _AS_WALL)[self._planar]
        weights = np.append(np.full(len(of_frames), _AS_WALL), lengths)
        return int(_from_nearest_axis(np.bincount(degrees % 90, weights, minlength=1).argmax()))

    @cached_property
    def skew(self) -> Floats:
        """Degrees, 0 to 45, from those axes to a wall, a brace, or the frames that a column is part of."""
        framed = self._frame_columns
        skew = np.where(self._planar, np.abs(_from_nearest_axis(plan_degrees(self.along) - self.main_angle)), 0)
        np.maximum.at(skew, framed.column, np.abs(_from_nearest_axis(framed.degrees - self.main_angle)))
        return skew

    def lines(self, axis: int) -> Lines:
        """The resisting lines along X (0) or Y (1)."""
        if axis not in self._lines:
            self._lines[axis] = self._find_lines(axis)
        return self._lines[axis]

    def _find_lines(self, axis: int) -> Lines:
        across = (self.foot + self.head).mean(axis=1)[:, 1 - axis] / 2
        acting = np.flatnonzero((self.kind == "column") | _acts_along(plan_degrees(self.along), axis))
        order = acting[np.lexsort((across[acting], self.storey[acting]))]
        coplanar = _neighbours(order)[np.diff(across[order] + _APART * self.storey[order]) ** 2 < _SAME_LINE**2]

        framed = self._frame_columns
        along_axis = _acts_along(framed.degrees, axis)
        column, chain = framed.column[along_axis], framed.chain[along_axis]
        tied = _neighbours(column)[(np.diff(chain) == 0) & (np.diff(self.storey[column]) == 0)]
        line = components(len(self), np.vstack([coplanar, tied]))
        count = np.bincount(line)

        planar = acting[self._planar[acting]]
        heights = np.diff(self.mesh.elevations)[self.storey[planar] - 1]
        planar_bays = np.where(self.kind[planar] == "wall", self.size[planar, 0] / heights, 0.5)
        line_of_bay = line[np.concatenate([tied[:, 1], planar])]
        return Lines(
            of_upright=line,
            storey=np.bincount(line, self.storey).astype(int) // count,
            across=np.bincount(line, across) / count,
            bays=np.bincount(line_of_bay, np.append(np.ones(len(tied)), planar_bays), len(count)),
        )

    @cached_property
    def _frame_columns(self) -> _FrameColumns:
        mesh, frames = self.mesh, self.mesh.frames
        pinned = frames.released[:, :2].all(axis=1)
        beams = np.flatnonzero((mesh.kind == "beam") & ~pinned)
        # A node is a joint and a direction in plan, so that only beams in one line are chained.
        keys = frames.joints[beams] * 180 + plan_degrees(frames.axes[beams, 0, :2])[:, None]
        nodes, links = np.unique(keys.ravel(), return_inverse=True)
        joint, degrees = np.divmod(nodes, 180)
        chain = components(len(nodes), links.reshape(-1, 2))

        heads = mesh.find(at_height(self.head, mesh.elevations[self.storey, None]).reshape(-1, 3)).reshape(-1, 2)
        supports = np.bincount(chain, np.isin(joint, heads[np.isin(self.kind, ("column", "wall"))]))
        columns = np.flatnonzero(self.kind == "column")
        column_at = np.full(len(mesh.xyz) + 1, NONE)
        column_at[heads[columns, 0]] = columns
        column = column_at[joint]
        rows = np.flatnonzero((column != NONE) & (supports[chain] > 1))
        rows = rows[np.lexsort((self.storey[column[rows]], chain[rows]))]
        return _FrameColumns(column[rows], chain[rows], degrees[rows])


def _splices(mesh: Mesh) -> list[tuple[int, int]]:
    """Each column that starts between levels on the head of another, after that other; the lowest first."""
    columns = np.flatnonzero(mesh.kind == "column")
    members, joints = mesh.frames.member[columns], mesh.frames.joints[columns]
    below = np.full(len(mesh.xyz), NONE)
    below[joints[:, 1]] = members
    feet = joints[:, 0]
    spliced = np.flatnonzero((mesh.frames.position[columns] == 0) & (mesh.level[feet] == NONE) & (below[feet] != NONE))
    spliced = spliced[np.argsort(mesh.xyz[feet[spliced], 2])]
    return list(zip(below[feet[spliced]].tolist(), members[spliced].tolist(), strict=True))


def plan_degrees(direction: Floats) -> Ints:
    """Whole degrees, 0 to 179, from X to lines in these plan directions."""
    return np.round(np.degrees(np.arctan2(direction[:, 1], direction[:, 0]))).astype(int) % 180


def _from_nearest_axis(degrees: Any) -> Any:
    return (degrees + 45) % 90 - 45


def _acts_along(degrees: Ints, axis: int) -> Bools:
    return (degrees - 90 * axis + 45) % 180 < 90


def _neighbours(items: Ints) -> Ints:
    return np.column_stack([items[:-1], items[1:]])


def wall_runs(mesh: Mesh, kinds: Sequence[object]) -> Ints:
    """Label the wall panels of a storey that continue one another in a straight line and are of one kind, not None."""
    planes = mesh.planes
    ends = at_height(planes.plan, _APART * planes.storey[:, None]).reshape(-1, 3)
    pairs = KDTree(ends).query_pairs(2 * TOLERANCE, output_type="ndarray") // 2
    alike = np.array([kinds[a] is not None and kinds[a] == kinds[b] for a, b in pairs.tolist()], bool)
    in_line = parallel(planes.tangent[pairs[:, 0]], planes.tangent[pairs[:, 1]])
    return components(len(mesh.walls), pairs[alike & in_line])
