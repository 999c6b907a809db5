"""Dividing walls into shells whose nodes match across corners, crossings and storeys."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from femseis.arrays import Floats, Ints, distinct_rows, dot, norm
from femseis.mesh.walls.planes import SLIVER, Embedment, WallPlanes
from femseis.model.geometry import at_height, components, divisions, groups_of, merge, points_on
from femseis.model.grid import TOLERANCE


def grid_walls(planes: WallPlanes, points: Floats, embedded: Sequence[Embedment], sizes: Floats) -> tuple[Floats, Ints]:
    """The corners (n, 4, 3) of every wall shell, and its wall. Mesh lines pass through the `points` on walls."""
    meshed = np.flatnonzero(~planes.wide)
    if not len(meshed):
        return np.empty((0, 4, 3)), np.empty(0, int)
    wall, point, _ = planes.locate(points)
    heights = {index: points[point[rows], 2] for index, rows in groups_of(wall).items()}
    stations = _stations(planes, points[point, :2], embedded)
    on_wall = _stations_by_wall(planes, stations)
    columns = _vertical_lines(stations, {index: on_wall[index] for index in meshed.tolist()}, sizes[:, 0])
    corners, owners = [], []
    for group in _joined(planes, meshed, on_wall):
        rows = _horizontal_lines(planes, group, heights, float(sizes[group, 1].min()))
        for index in group:
            corners.append(_quads(planes, index, columns[index], rows))
            owners.append(np.full(len(corners[-1]), index))
    return np.concatenate(corners), np.concatenate(owners)


def _stations(planes: WallPlanes, required: Floats, embedded: Sequence[Embedment]) -> Floats:
    """The plan points that mesh lines pass through, shared by all storeys so that walls match vertically."""
    jambs = [
        planes.point(index, along, 0.0)[:2]
        for index, wall in enumerate(planes.walls)
        for hole in wall.holes
        for along in (hole.left, min(hole.right, wall.length))
    ]
    everything = np.concatenate([planes.plan.reshape(-1, 2), required, np.reshape(jambs, (-1, 2))])
    stations = merge(everything)[0]
    if embedded:
        for end in distinct_rows(np.concatenate([e.line[:, :2] for e in embedded]))[0]:
            if norm(stations - end).min() > SLIVER:
                stations = np.vstack([stations, end])
    return stations


def _stations_by_wall(planes: WallPlanes, stations: Floats) -> list[Ints]:
    """The stations on each wall, in order along it."""
    lines, line_of = distinct_rows(planes.plan.reshape(-1, 4))
    line, station, _ = points_on(stations, lines.reshape(-1, 2, 2))
    rows = groups_of(line)
    return [station[rows[index]] for index in line_of.tolist()]


def _vertical_lines(stations: Floats, on_wall: dict[int, Ints], sizes: Floats) -> dict[int, Floats]:
    """The plan points of each wall's vertical mesh lines. A stretch is divided alike on every storey."""
    finest: dict[frozenset[int], float] = {}
    for index, stops in on_wall.items():
        for stretch in map(frozenset, pairwise(stops.tolist())):
            finest[stretch] = min(finest.get(stretch, np.inf), sizes[index])
    known: dict[bytes, Floats] = {}
    for stops in on_wall.values():
        if stops.tobytes() not in known:
            lines = [stations[stops[:1]]]
            for a, b in pairwise(stops.tolist()):
                count = divisions(float(norm(stations[b] - stations[a])), finest[frozenset((a, b))])
                lines.append(np.linspace(stations[a], stations[b], count + 1)[1:])
            known[stops.tobytes()] = np.concatenate(lines)
    return {index: known[stops.tobytes()] for index, stops in on_wall.items()}


def _joined(planes: WallPlanes, meshed: Ints, on_wall: list[Ints]) -> list[Ints]:
    """Groups of walls that touch within a storey, and so must share horizontal mesh lines."""
    first: dict[tuple[int, int], int] = {}
    links = [
        (i, first.setdefault((int(planes.storey[index]), station), i))
        for i, index in enumerate(meshed)
        for station in on_wall[index].tolist()
    ]
    return [meshed[rows] for rows in groups_of(components(len(meshed), np.array(links))).values()]


def _horizontal_lines(planes: WallPlanes, group: Ints, heights: dict[int, Floats], size: float) -> Floats:
    """The elevations of a group's horizontal mesh lines, which pass through `heights` and the edges of openings."""
    bottom, top = planes.bottom[group[0], 0, 2], planes.top[group[0], 0, 2]
    inner = [bottom + z for index in group for hole in planes.walls[index].holes for z in (hole.bottom, hole.top)]
    inner += [z for index in group for z in heights.get(index, ())]
    breaks = [bottom]
    for z in sorted(inner):
        if breaks[-1] + TOLERANCE < z < top - TOLERANCE:
            breaks.append(z)
    parts = [np.linspace(a, b, divisions(b - a, size) + 1)[1:] for a, b in pairwise([*breaks, top])]
    return np.concatenate([[bottom], *parts])


def _quads(planes: WallPlanes, index: int, columns: Floats, rows: Floats) -> Floats:
    """The corners (n, 4, 3) of one wall's shells, less those in its openings."""
    nodes = at_height(np.broadcast_to(columns, (len(rows), *columns.shape)), rows[:, None])
    quads = np.stack([nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]], axis=2).reshape(-1, 4, 3)
    centre = quads.mean(axis=1)
    along, up = dot(centre[:, :2] - planes.plan[index, 0], planes.tangent[index]), centre[:, 2] - rows[0]
    solid = np.ones(len(quads), bool)
    for hole in planes.walls[index].holes:
        solid &= ~((hole.left < along) & (along < hole.right) & (hole.bottom < up) & (up < hole.top))
    return quads[solid]
