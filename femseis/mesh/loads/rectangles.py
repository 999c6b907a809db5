"""The usual panel, a rectangle framed all round that spans two ways, for a whole floor at once."""

from typing import Any

import numpy as np
import shapely

from femseis.arrays import Bools, Floats, dot, norm
from femseis.model.grid import TOLERANCE


def plain_rectangles(panels: Any, floor: Any, supports: Any) -> tuple[Bools, Floats]:
    """Which panels are rectangles under the floor with no support within, and their corners (n, 4, 2), in order."""
    shapes = shapely.simplify(panels, 1e-7)
    chosen = (shapely.get_num_coordinates(shapes) == 5) & shapely.covers(floor, panels)
    corners = shapely.get_coordinates(shapes[chosen]).reshape(-1, 5, 2)[:, :4]
    sides = np.roll(corners, -1, axis=1) - corners
    tangents = sides / norm(sides)[..., None]
    square = (np.abs(dot(tangents, np.roll(tangents, 1, axis=1))) < 1e-9).all(axis=1)
    square &= norm(sides).min(axis=1) > 10 * TOLERANCE
    inner = shapely.polygons(corners + TOLERANCE * (tangents - np.roll(tangents, 1, axis=1)))
    square[shapely.STRtree(supports).query(inner, predicate="intersects")[0]] = False
    chosen[chosen] = square
    return chosen, corners[square]


def rectangle_strips(corners: Floats) -> Floats:
    """Triangles on the short sides and trapezoids on the long ones, as (n, 6): two ends, and the width at each."""
    sides = np.roll(corners, -1, axis=1) - corners
    lengths = norm(sides)
    depth = np.broadcast_to(lengths.min(axis=1, keepdims=True) / 2, lengths.shape)
    along = np.stack([0 * depth, depth, lengths - depth, lengths], axis=-1)
    points = corners[:, :, None] + (along / lengths[..., None])[..., None] * sides[:, :, None]
    widths = depth[..., None, None] * np.array([[0], [1], [1], [0]])
    strips = np.concatenate([points[:, :, :-1], points[:, :, 1:], widths[:, :, :-1], widths[:, :, 1:]], axis=-1)
    return strips[np.diff(along) > 1e-9]
