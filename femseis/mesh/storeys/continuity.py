"""Which columns and walls do not carry on into the storey below."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from femseis.arrays import NONE, Bools, Floats, Ints, cross, dot
from femseis.mesh.storeys.uprights import Uprights
from femseis.model.geometry import at_height, groups_of, parallel
from femseis.model.grid import TOLERANCE

_ALIGNED = 0.25  # of a member's size; the codes that give a figure give this one
_OBLONG = 1.2


@dataclass(frozen=True)
class Continuity:
    """For each upright."""

    offset: Floats  # over its size: from the axis below, or the length of wall with none under it; 1 at most
    out_of_plane: Bools  # a wall with no column or wall anywhere in its plane below
    interrupted: Bools  # it, or what it stands on, is offset

    @property
    def broken(self) -> Bools:
        return self.offset > _ALIGNED


def find_continuity(uprights: Uprights) -> Continuity:
    mesh, count = uprights.mesh, len(uprights)
    offset, out_of_plane, interrupted = np.zeros(count), np.zeros(count, bool), np.zeros(count, bool)
    feet = mesh.find(at_height(uprights.foot, uprights.base[:, None]).reshape(-1, 3))
    grounded = np.all(mesh.grounded[feet].reshape(-1, 2), axis=1)
    columns, walls = (groups_of(np.where(uprights.kind == k, uprights.storey, NONE)) for k in ("column", "wall"))
    nothing = np.empty(0, int)
    for storey in range(2, len(mesh.elevations)):
        under = columns.get(storey - 1, nothing), walls.get(storey - 1, nothing)
        for group, stand in ((columns, _columns), (walls, _walls)):
            rows = group.get(storey, nothing)
            if len(rows := rows[~grounded[rows]]):
                offset[rows], support = stand(uprights, rows, *under)
                interrupted[rows] = (offset[rows] > _ALIGNED) | ((support != NONE) & interrupted[support])
        rows = walls.get(storey, nothing)
        gaps = cross(
            uprights.along[rows, None, None], uprights.head[np.concatenate(under)] - uprights.foot[rows, None, :1]
        )
        in_plane = np.any(np.abs(gaps).max(axis=2) <= uprights.size[rows, 1, None], axis=1)
        out_of_plane[rows] = ~in_plane & ~grounded[rows]
    return Continuity(offset, out_of_plane, interrupted)


def _columns(uprights: Uprights, rows: Ints, columns: Ints, walls: Ints) -> tuple[Floats, Ints]:
    """Each column's offset, and what it stands on."""
    foot, along, size = uprights.foot[rows, 0], uprights.along[rows], np.maximum(uprights.size[rows], 0.01)
    offset, support = np.ones(len(rows)), np.full(len(rows), NONE)
    if len(columns):
        support = columns[KDTree(uprights.head[columns, 0]).query(foot)[1]]
        gap = uprights.head[support, 0] - foot
        shift = np.abs(np.column_stack([dot(gap, along), cross(along, gap)])) / size
        offset = np.where(_turned(uprights, rows, support), 1.0, np.minimum(shift.max(axis=1), 1.0))
    if len(walls):
        gap = foot[:, None] - uprights.head[walls, 0]
        position, (length, thickness) = dot(gap, uprights.along[walls]), uprights.size[walls].T
        on = (np.abs(cross(uprights.along[walls], gap)) <= thickness / 2) & (
            np.abs(position - length / 2) <= length / 2 + TOLERANCE
        )
        better = on.any(axis=1) & (offset > _ALIGNED)
        offset[better], support[better] = 0.0, walls[on.argmax(axis=1)][better]
    return offset, support


def _turned(uprights: Uprights, upper: Ints, lower: Ints) -> Bools:
    """Whether an oblong column lies across the oblong one under it."""
    sizes = uprights.size[[upper, lower]]
    along = uprights.along[[upper, lower]]
    long_axis = np.where((sizes[..., 0] >= sizes[..., 1])[..., None], along, along[..., ::-1] * [-1, 1])
    oblong = (sizes.max(axis=2) > _OBLONG * sizes.min(axis=2)).all(axis=0)
    overhangs = sizes[0].max(axis=1) > sizes[1].min(axis=1)
    return oblong & overhangs & (np.abs(cross(*long_axis)) > 0.5)


def _walls(uprights: Uprights, rows: Ints, _columns: Ints, walls: Ints) -> tuple[Floats, Ints]:
    """The share of each wall's length that has no wall under it, and the wall that carries the most."""
    if not len(walls):
        return np.ones(len(rows)), np.full(len(rows), NONE)
    along, (length, thickness) = uprights.along[rows, None], uprights.size[rows].T[..., None]
    gap = uprights.head[walls] - uprights.foot[rows, None, :1]
    position = np.clip(dot(gap, along[:, :, None]), 0, length[..., None])
    aligned = parallel(along, uprights.along[walls]) & (np.abs(cross(along, gap.mean(axis=2))) <= _ALIGNED * thickness)
    # A wall below that is mostly opening carries only with what is left of it, unless this one is as open.
    below, own = (uprights.openings[some] / uprights.size[some, 0] for some in (walls, rows))
    solid = np.where(below - own[:, None] > 0.5, 1 - below, 1.0)
    carried = np.ptp(position, axis=2) * aligned * solid / length
    return np.maximum(1 - carried.sum(axis=1), 0.0), walls[carried.argmax(axis=1)]
