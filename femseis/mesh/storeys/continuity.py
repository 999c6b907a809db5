"""Which columns and walls do not carry on into the storey below."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from femseis.arrays import NONE, Bools, Floats, Ints, cross, dot
from femseis.mesh.storeys.uprights import Uprights
from femseis.model.geometry import at_height, parallel
from femseis.model.grid import TOLERANCE

_ALIGNED = 0.25  # of a member's size; the codes that give a figure give this one
_OBLONG = 1.2  # a column's long side over its short one


@dataclass(frozen=True)
class Continuity:
    """How each upright stands on the storey below."""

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
    is_column, is_wall = uprights.kind == "column", uprights.kind == "wall"
    support = np.full(count, NONE)
    for storey in range(2, len(mesh.elevations)):
        standing, below = (uprights.storey == storey) & ~grounded, uprights.storey == storey - 1
        columns_below, walls_below = np.flatnonzero(below & is_column), np.flatnonzero(below & is_wall)
        if len(columns := np.flatnonzero(standing & is_column)):
            offset[columns], support[columns] = _column_offsets(uprights, columns, columns_below, walls_below)
        if len(walls := np.flatnonzero(standing & is_wall)):
            offset[walls], support[walls] = _wall_offsets(uprights, walls, walls_below)
            out_of_plane[walls] = ~_in_plane(uprights, walls, np.concatenate([columns_below, walls_below]))
        on_interrupted = (support[standing] != NONE) & interrupted[support[standing]]
        interrupted[standing] = (offset[standing] > _ALIGNED) | on_interrupted
    return Continuity(offset, out_of_plane, interrupted)


def _in_plane(uprights: Uprights, walls: Ints, below: Ints) -> Bools:
    """Whether any of the uprights `below` lies within a thickness of each wall's plane."""
    gaps = cross(uprights.along[walls, None, None], uprights.head[below] - uprights.foot[walls, None, :1])
    return np.any(np.abs(gaps).max(axis=2) <= uprights.size[walls, 1, None], axis=1)


def _column_offsets(uprights: Uprights, rows: Ints, columns: Ints, walls: Ints) -> tuple[Floats, Ints]:
    """The offset of each column in `rows`, and which of the `columns` and `walls` below it stands on."""
    foot, along, size = uprights.foot[rows, 0], uprights.along[rows], np.maximum(uprights.size[rows], 0.01)
    offset, support = np.ones(len(rows)), np.full(len(rows), NONE)
    if len(columns):
        support = columns[KDTree(uprights.head[columns, 0]).query(foot)[1]]
        to_axis = uprights.head[support, 0] - foot
        shift = np.abs(np.column_stack([dot(to_axis, along), cross(along, to_axis)])) / size
        offset = np.where(_turned(uprights, rows, support), 1.0, np.minimum(shift.max(axis=1), 1.0))
    if len(walls):
        from_start = foot[:, None] - uprights.head[walls, 0]  # (rows, walls, 2)
        length, thickness = uprights.size[walls].T
        on_wall = np.abs(cross(uprights.along[walls], from_start)) <= thickness / 2
        on_wall &= np.abs(dot(from_start, uprights.along[walls]) - length / 2) <= length / 2 + TOLERANCE
        better = on_wall.any(axis=1) & (offset > _ALIGNED)
        offset[better] = 0.0
        support[better] = walls[on_wall.argmax(axis=1)][better]
    return offset, support


def _turned(uprights: Uprights, upper: Ints, lower: Ints) -> Bools:
    """Whether an oblong column lies across the oblong one under it."""
    sizes = uprights.size[[upper, lower]]
    along = uprights.along[[upper, lower]]
    long_axis = np.where((sizes[..., 0] >= sizes[..., 1])[..., None], along, along[..., ::-1] * [-1, 1])
    oblong = (sizes.max(axis=2) > _OBLONG * sizes.min(axis=2)).all(axis=0)
    overhangs = sizes[0].max(axis=1) > sizes[1].min(axis=1)
    return oblong & overhangs & (np.abs(cross(*long_axis)) > 0.5)


def _wall_offsets(uprights: Uprights, rows: Ints, walls: Ints) -> tuple[Floats, Ints]:
    """The share of each wall's length that has no wall under it, and the wall that carries the most."""
    if not len(walls):
        return np.ones(len(rows)), np.full(len(rows), NONE)
    along = uprights.along[rows, None]
    length, thickness = uprights.size[rows].T[..., None]
    gap = uprights.head[walls] - uprights.foot[rows, None, :1]  # (rows, walls, end, 2)
    position = np.clip(dot(gap, along[:, :, None]), 0, length[..., None])
    aligned = parallel(along, uprights.along[walls]) & (np.abs(cross(along, gap.mean(axis=2))) <= _ALIGNED * thickness)
    # A wall below that is mostly opening carries only with what is left of it, unless this one is as open.
    open_below, open_above = (uprights.openings[some] / uprights.size[some, 0] for some in (walls, rows))
    solid = np.where(open_below - open_above[:, None] > 0.5, 1 - open_below, 1.0)
    carried = np.ptp(position, axis=2) * aligned * solid / length
    return np.maximum(1 - carried.sum(axis=1), 0.0), walls[carried.argmax(axis=1)]
