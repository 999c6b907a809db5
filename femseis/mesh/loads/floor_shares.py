"""Each unmeshed floor's load, shared among the bearers and posts of its level."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from femseis.arrays import Floats, cross, dot
from femseis.errors import InputError
from femseis.mesh.data import Geometry
from femseis.mesh.loads.bearers import Bearers, Landed
from femseis.mesh.loads.tributary import tributary
from femseis.mesh.soundness.checker import ModelChecker
from femseis.messages import msg
from femseis.model.geometry import ring_edges
from femseis.model.parts import Floor

_LONGEST_OVERHANG = 5.0  # m
_GRID_OVERHANG = 0.5  # m; a frame that leaves more of the grid empty probably needs its floor's outline


class FloorShare(NamedTuple):
    widths: Landed  # tributary widths on the bearers
    post_areas: Floats
    open_area: float  # not enclosed by supports


def share_floor(
    geometry: Geometry, floor: Floor, bearers: Bearers, checker: ModelChecker, known: dict[object, FloorShare]
) -> FloorShare:
    """Share out a floor. `known` keeps the result, for the storeys that are alike."""
    building = geometry.building
    level = shapely.union_all([f.polygon for f in building.parts.floors if f.storey == floor.storey and not f.bends])
    supports = bearers.lines.tobytes(), bearers.post_points.tobytes()
    key = floor.polygon.wkb, level.wkb, floor.span, floor.covers_grid, supports
    if key in known:
        return known[key]
    what = msg("The floor on storey {storey}", storey=building.storey_names[floor.storey - 1])
    framed = any(member.storey == floor.storey for member in geometry.members)
    checker.run(_overhangs, what, floor, bearers, framed)
    zones = tributary(floor.polygon, level, bearers.lines, bearers.post_points, floor.span)
    if zones.stranded is not None:
        mistake = msg(
            "{floor} rests on nothing within the bounds {bounds}. "
            "Draw its outline to the axes of the beams, walls or columns that carry it.",
            floor=what,
            bounds=zones.stranded.bounds,
        )
        raise InputError(mistake)
    widths = bearers.land(zones.strips)
    # Slivers within the tolerance are dropped along the way; scaling puts their load back.
    scale = floor.polygon.area / (widths.total + zones.posts.sum())
    if abs(scale - 1) > 0.02:
        mistake = msg(
            "{floor} could not be shared among its supports ({placed:.1%} of its load was placed). "
            "Simplify its outline, or make it a meshed slab.",
            floor=what,
            placed=1 / scale,
        )
        raise InputError(mistake)
    known[key] = FloorShare(replace(widths, intensity=scale * widths.intensity), scale * zones.posts, zones.open_area)
    return known[key]


def _overhangs(what: str, floor: Floor, bearers: Bearers, framed: bool) -> Iterator[str]:
    points = np.concatenate([bearers.lines.reshape(-1, 2), bearers.post_points])
    corners = shapely.get_coordinates(floor.polygon)
    gaps = shapely.distance(shapely.convex_hull(shapely.multipoints(points)), shapely.points(corners))
    if gaps.max() > (_GRID_OVERHANG if floor.covers_grid and framed else _LONGEST_OVERHANG):
        x, y = corners[gaps.argmax()]
        remedy = msg("It covers the whole grid: give its outline=") if floor.covers_grid else msg("Correct its outline")
        yield msg(
            "{floor} overhangs its beams, walls and columns by {overhang:.3g} m at ({x:g}, {y:g}). "
            "{remedy}, or add supports. A sloping roof is no floor: put line loads on its beams.",
            floor=what,
            overhang=gaps.max(),
            x=x,
            y=y,
            remedy=remedy,
        )


def lost_moments(polygon: Any, points: Floats, areas: Floats, origin: Floats) -> Floats:
    """What must be added to a lumped floor to restore its centroid, and at least its own polar moment."""
    edges = ring_edges(shapely.orient_polygons(polygon)) - origin
    a, b = edges[:, 0], edges[:, 1]
    twice_area = cross(a, b)  # of the triangle from the origin to each edge
    first = twice_area @ (a + b) / 6
    polar = twice_area @ (dot(a, a) + dot(a, b) + dot(b, b)) / 12
    lumped_first, lumped_polar = areas @ points, areas @ dot(points, points)
    from_moving_centroid = (first @ first - lumped_first @ lumped_first) / areas.sum()
    return np.array([*(first - lumped_first), max(polar - lumped_polar, from_moving_centroid)])
