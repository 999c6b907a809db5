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
    slabs: dict[int, Any] = {}
    for floor in building.parts.floors:
        if floor.bends:
            slabs[floor.storey] = floor.polygon.buffer(TOLERANCE).union(slabs.get(floor.storey, floor.polygon))
    columns = [m for m in members if slabs and m.type.kind == "column" and min(m.type.section.size) > 0.1]
    heads = [(c, c.end, c.storey) for c in columns] + [(c, c.start, c.storey - 1) for c in columns]
    heads = [h for h in heads if h[2] in slabs and abs(h[1][2] - building.elevations[h[2]]) <= TOLERANCE]
    points, head = merge(np.reshape([point for _, point, _ in heads], (-1, 3)))
    beams = lines[[member.type.kind == "beam" for member in members]]
    done = set(points_on(points, np.concatenate([beams, planes.top, planes.bottom]))[1].tolist())

    found, owners, graded = [np.empty((0, 2, 3))], [], [np.empty((0, 3))]
    for (column, centre, level), index in zip(heads, head.tolist(), strict=True):
        if index in done:
            continue
        done.add(index)
        rim, *outer = (centre + ring for ring in _rings(column, 2 * building.mesh_size))
        spokes = np.stack([np.broadcast_to(centre, (4, 3)), rim[::2]], axis=1)
        stiff = np.concatenate([spokes, np.stack([rim, np.roll(rim, 1, axis=0)], axis=1)])
        found.append(stiff[shapely.covers(slabs[level], shapely.linestrings(stiff[..., :2]))])
        owners += [column] * len(found[-1])
        graded += outer
    return Footprints(np.concatenate(found), owners, np.concatenate(graded))


def _rings(column: Member, size: float) -> list[Floats]:
    """Eight points around the rectangle of the column's area and proportions, then ever wider rings."""
    section, cos, sin = column.type.section, np.cos(column.type.angle), np.sin(column.type.angle)
    half = np.array(section.size) / 2 * min(1.0, np.sqrt(section.properties.area / np.prod(section.size)))
    gaps, step = [0.0], float(half.min()) * _FIRST
    while step < size:
        gaps.append(gaps[-1] + step)
        step *= _GROWTH
    return [_RING * (half + gap) @ [[cos, sin, 0], [-sin, cos, 0]] for gap in gaps]
