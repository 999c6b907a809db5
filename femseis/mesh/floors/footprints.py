"""Where a column meets a meshed slab with no beam or wall.

As in a wall, a moment on a single slab node has no converged answer, so the slab is made rigid over the column.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from femseis.arrays import Floats
from femseis.mesh.walls.planes import WallPlanes
from femseis.model.geometry import merge, points_on
from femseis.model.grid import TOLERANCE
from femseis.model.layout import Layout
from femseis.model.parts import Member

_RING = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)], float)
_FIRST, _GROWTH = 0.5, 1.4  # the first ring's distance, in half column sizes, and the ratio of each to the last


@dataclass(frozen=True)
class Footprints:
    lines: Floats  # (n, 2, 3): spokes and rims to be made stiff
    columns: list[Member]  # of each line
    graded: Floats  # points that grade the mesh from the columns' size up to the slab's


def find_footprints(building: Layout, members: Sequence[Member], lines: Floats, planes: WallPlanes) -> Footprints:
    """One footprint for each joint at which only columns meet a slab that bends."""
    slabs: dict[int, Any] = {}  # by level
    for floor in building.parts.floors:
        if floor.bends:
            slabs[floor.storey] = floor.polygon.buffer(TOLERANCE).union(slabs.get(floor.storey, floor.polygon))
    columns = [m for m in members if slabs and m.type.kind == "column" and min(m.type.section.size) > 0.1]
    heads = [(column, column.end, column.storey) for column in columns]
    feet = [(column, column.start, column.storey - 1) for column in columns]
    z = building.elevations
    ends = [(c, at, level) for c, at, level in heads + feet if level in slabs and abs(at[2] - z[level]) <= TOLERANCE]
    points, point_of_end = merge(np.reshape([at for _, at, _ in ends], (-1, 3)))
    beams = lines[[member.type.kind == "beam" for member in members]]
    done = set(points_on(points, np.concatenate([beams, planes.top, planes.bottom])).point.tolist())

    stiff_lines, owners, graded = [np.empty((0, 2, 3))], [], [np.empty((0, 3))]
    for (column, centre, level), point in zip(ends, point_of_end.tolist(), strict=True):
        if point in done:
            continue
        done.add(point)
        rim, *outer_rings = (centre + ring for ring in _rings(column, 2 * building.mesh_size))
        spokes = np.stack([np.broadcast_to(centre, (4, 3)), rim[::2]], axis=1)
        wheel = np.concatenate([spokes, np.stack([rim, np.roll(rim, 1, axis=0)], axis=1)])
        on_slab = wheel[shapely.covers(slabs[level], shapely.linestrings(wheel[..., :2]))]
        stiff_lines.append(on_slab)
        owners += [column] * len(on_slab)
        graded += outer_rings
    return Footprints(np.concatenate(stiff_lines), owners, np.concatenate(graded))


def _rings(column: Member, size: float) -> list[Floats]:
    """Eight points around the rectangle of the column's area and proportions, then ever wider rings."""
    section, cos, sin = column.type.section, np.cos(column.type.angle), np.sin(column.type.angle)
    half = np.array(section.size) / 2 * min(1.0, np.sqrt(section.properties.area / np.prod(section.size)))
    gaps, step = [0.0], float(half.min()) * _FIRST
    while step < size:
        gaps.append(gaps[-1] + step)
        step *= _GROWTH
    return [_RING * (half + gap) @ [[cos, sin, 0], [-sin, cos, 0]] for gap in gaps]
