"""How far each floor's plan is from a full convex one: notches, openings and narrow sections."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from femseis.arrays import norm
from femseis.mesh.data import Mesh
from femseis.mesh.storeys.uprights import Uprights
from femseis.model.geometry import polygons, ring_edges
from femseis.model.grid import TOLERANCE

_PROJECTION = 0.10  # of a floor's area; a cut with less on one side crosses a balcony or a stair, not the floor
_CUTS = 200


@dataclass(frozen=True)
class PlanShape:
    """Ratios for one level; the worst, if it has separate floors."""

    area: float
    notch: float = 0.0  # the lesser side of a re-entrant corner, over the plan's size that way
    openings: float = 0.0  # over the area within the outline
    voids: float = 0.0  # openings and notches, over the convex hull's area
    net_section: float = 1.0  # the least along either axis, over the plan's size that way


def plan_shapes(uprights: Uprights) -> list[PlanShape | None]:
    """For each storey's top level, in the building's own axes.

    A level with no outline takes that of its beams and walls, if they close one.
    """
    mesh, angle = uprights.mesh, np.radians(uprights.main_angle)
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    known: dict[bytes, PlanShape | None] = {}
    shapes = []
    for level in range(1, len(mesh.elevations)):
        floors = [f.polygon for f in mesh.building.parts.floors if f.storey == level and f.polygon is not None]
        plan = shapely.union_all(floors or _enclosed(mesh, level), grid_size=TOLERANCE / 10)
        held = shapely.convex_hull(shapely.multipoints(uprights.head[uprights.storey == level].reshape(-1, 2)))
        if (key := plan.wkb + held.wkb) not in known:
            plan, held = shapely.transform([plan, held], lambda points: (points - mesh.origin) @ turn)
            known[key] = _shape(polygons(plan), held)
        shapes.append(known[key])
    return shapes


def _enclosed(mesh: Mesh, level: int) -> list[Any]:
    joints = mesh.frames.joints[mesh.kind == "beam"]
    beams = mesh.xyz[joints[(mesh.level[joints] == level).all(axis=1)], :2]
    lines = np.concatenate([beams, mesh.planes.plan[mesh.planes.storey == level]])
    noded = shapely.union_all(shapely.linestrings(lines), grid_size=TOLERANCE) if len(lines) else None
    return polygons(shapely.polygonize([noded]))


def _shape(parts: list[Any], held: Any) -> PlanShape | None:
    if not parts:
        return None
    area = float(shapely.area(parts).sum())
    ratios = np.array([_ratios(part, held) for part in parts if part.area >= _PROJECTION * shapely.area(parts).max()])
    notch, openings, voids, _ = ratios.max(axis=0).tolist()
    return PlanShape(area, notch, openings, voids, float(ratios[:, 3].min()))


def _ratios(plan: Any, held: Any) -> tuple[float, float, float, float]:
    """`held` is the hull of the columns and walls. What projects beyond it, as a balcony does, makes no notch."""
    hull, filled = plan.convex_hull, shapely.Polygon(plan.exterior)
    if plan.area > hull.area * (1 - 1e-9):
        return 0.0, 0.0, 0.0, 1.0
    body = max(polygons(filled.intersection(held)), key=shapely.area, default=filled)
    body = body if shapely.area(body) > (1 - 2 * _PROJECTION) * filled.area else filled
    around = shapely.convex_hull(body)
    notch = max((_notch(piece, around) for piece in polygons(around.difference(body))), default=0.0)
    net = min(_net_section(plan, hull, axis) for axis in (0, 1))
    return notch, 1 - plan.area / filled.area, 1 - plan.area / hull.area, net


def _notch(piece: Any, hull: Any) -> float:
    """Measured along and across the notch's longest inner side, so that the plan may lie at any angle."""
    edges = ring_edges(piece)
    spans = edges[:, 1] - edges[:, 0]
    inner = ~shapely.dwithin(hull.exterior, shapely.points(edges.mean(axis=1)), TOLERANCE)
    x, y = spans[np.argmax(norm(spans) * inner)]
    own, whole = (np.ptp(shapely.get_coordinates(shape) @ [[x, -y], [y, x]], axis=0) for shape in (piece, hull))
    return float((own / whole).min())


def _net_section(plan: Any, hull: Any, axis: int) -> float:
    """Among the cuts square to an axis that cross a notch or an opening."""
    low, high = np.reshape(plan.bounds, (2, 2))
    stations = np.union1d(shapely.get_coordinates(plan)[:, axis], np.linspace(low[axis], high[axis], _CUTS))
    widths = np.diff(stations)
    cuts = np.tile([low - 1, high + 1], (len(widths), 1, 1))
    cuts[:, :, axis] = (stations[:-1] + widths / 2)[:, None]
    net, full = (shapely.length(shapely.intersection(shape, shapely.linestrings(cuts))) for shape in (plan, hull))
    behind = np.cumsum(net * widths) / plan.area
    counted = (net < full - TOLERANCE) & (widths > TOLERANCE) & (np.abs(behind - 0.5) <= 0.5 - _PROJECTION)
    return float(net[counted].min(initial=np.inf).clip(max=(high - low)[1 - axis]) / (high - low)[1 - axis])
