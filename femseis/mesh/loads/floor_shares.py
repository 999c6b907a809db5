"""Each unmeshed floor's load, shared among the bearers and posts of its level."""

from typing import Any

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


class FloorShares:
    def __init__(self, geometry: Geometry, checker: ModelChecker) -> None:
        self.geometry, self.checker = geometry, checker
        self.shares: dict[tuple[object, ...], tuple[Landed, Floats, float]] = {}

    def of(self, floor: Floor, bearers: Bearers) -> tuple[Landed, Floats, float]:
        """Tributary widths on the bearers, areas on the posts and the open area. Like storeys share the work."""
        floors = self.geometry.building.parts.floors
        level = shapely.union_all([f.polygon for f in floors if f.storey == floor.storey and not f.bends])
        key = (
            floor.polygon.wkb,
            level.wkb,
            floor.span,
            floor.covers_grid,
            bearers.lines.tobytes(),
            bearers.post_points.tobytes(),
        )
        if key not in self.shares:
            what = msg("The floor on storey {storey}", storey=self.geometry.building.storey_names[floor.storey - 1])
            framed = any(m.storey == floor.storey for m in self.geometry.members)
            self.checker.run(_check_overhang, what, floor, bearers, framed=framed)
            found = tributary(floor.polygon, level, bearers.lines, bearers.post_points, floor.span)
            if found.stranded is not None:
                raise InputError(
                    msg(
                        "{floor} rests on nothing within the bounds {bounds}. "
                        "Draw its outline to the axes of the beams, walls or columns that carry it.",
                        floor=what,
                        bounds=found.stranded.bounds,
                    )
                )
            landed = bearers.land(found.strips)
            # Slivers within the tolerance are dropped along the way; scaling puts their load back.
            scale = floor.polygon.area / (landed.total + found.posts.sum())
            if abs(scale - 1) > 0.02:
                raise InputError(
                    msg(
                        "{floor} could not be shared among its supports ({placed:.1%} of its load was placed). "
                        "Simplify its outline, or make it a meshed slab.",
                        floor=what,
                        placed=1 / scale,
                    )
                )
            landed = Landed(landed.bearer, landed.extent, scale * landed.intensity)
            self.shares[key] = landed, scale * found.posts, found.open_area
        return self.shares[key]


def _check_overhang(what: str, floor: Floor, bearers: Bearers, *, framed: bool) -> None:
    points = np.concatenate([bearers.lines.reshape(-1, 2), bearers.post_points])
    corners = shapely.get_coordinates(floor.polygon)
    gaps = shapely.distance(shapely.convex_hull(shapely.multipoints(points)), shapely.points(corners))
    if gaps.max() > (_GRID_OVERHANG if floor.covers_grid and framed else _LONGEST_OVERHANG):
        x, y = corners[gaps.argmax()]
        remedy = msg("It covers the whole grid: give its outline=") if floor.covers_grid else msg("Correct its outline")
        raise InputError(
            msg(
                "{floor} overhangs its beams, walls and columns by {overhang:.3g} m at ({x:g}, {y:g}). "
                "{remedy}, or add supports. A sloping roof is no floor: put line loads on its beams.",
                floor=what,
                overhang=gaps.max(),
                x=x,
                y=y,
                remedy=remedy,
            )
        )


def lost_moments(polygon: Any, points: Floats, areas: Floats, origin: Floats) -> Floats:
    """What must be added to a lumped floor to restore its centroid, and at least its own polar moment."""
    edges = ring_edges(shapely.orient_polygons(polygon)) - origin
    a, b = edges[:, 0], edges[:, 1]
    twice = cross(a, b)
    area = areas.sum()
    first, polar = twice @ (a + b) / 6, twice @ (dot(a, a) + dot(a, b) + dot(b, b)) / 12
    lumped_first, lumped_polar = areas @ points, areas @ dot(points, points)
    moved = (first @ first - lumped_first @ lumped_first) / area
    return np.array([*(first - lumped_first), max(polar - lumped_polar, moved)])
