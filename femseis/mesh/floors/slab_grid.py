"""Dividing slabs into shells that share nodes with the beams, walls and columns they meet."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from femseis.arrays import Floats, Ints, dot, norm
from femseis.mesh.floors.triangles import triangulate
from femseis.model.geometry import divisions, inner_points, merge, polygons, ring_edges, split
from femseis.model.grid import TOLERANCE

_SLIVER = 0.04  # m
_CLEARANCE = 0.45  # of the mesh size, between a free point and any line
_WORST_COSINE = 0.72  # two triangles become a quadrilateral if its angles are within about 45 to 135 degrees


def grid_slabs(outlines: Sequence[Any], lines: Floats, points: Floats, extra: Floats, size: float) -> list[Floats]:
    """The plan corners (n, 4, 2) of the shells of each slab on a level. A triangle repeats its last corner.

    Shell edges follow `lines`, and every one of `points` on a slab becomes a node; so do the `extra` ones,
    unless they would make slivers.
    """
    region = shapely.union_all([outline.buffer(TOLERANCE, join_style="mitre") for outline in outlines])
    shapely.prepare(region)
    first_border = len(lines)
    lines = np.concatenate([lines, *map(ring_edges, outlines)])
    points = merge(np.concatenate([points, lines.reshape(-1, 2)]))[0]
    points = merge(np.concatenate([points, _clear_of(extra, lines, points)]))[0]
    line, pieces = split(points, lines)
    edges = points[np.unique(np.sort(pieces, axis=1), axis=0)]
    borders = points[pieces[line >= first_border]]

    on_lines = np.concatenate([points, inner_points(edges, size)])
    required = on_lines[shapely.contains_xy(region, *on_lines.T)]
    nodes = merge(np.concatenate([required, _free_points(region, edges, required, size)]))[0]
    fixed_edges = set(map(frozenset, split(nodes, edges)[1].tolist()))

    triangles = triangulate(nodes, split(nodes, borders)[1])
    centres = nodes[triangles].mean(axis=1)
    return [
        nodes[_pair_up(nodes, triangles[shapely.intersects_xy(outline, *centres.T)], fixed_edges)]
        for outline in outlines
    ]


def _clear_of(extra: Floats, lines: Floats, points: Floats) -> Floats:
    """The `extra` points that make no sliver: on a line or well away from it, and away from other points."""
    gaps = shapely.distance(shapely.multilinestrings(lines), shapely.points(extra))
    crowded = KDTree(points).query(extra)[0] < _SLIVER
    crowded[KDTree(extra).query_pairs(_SLIVER, output_type="ndarray")[:, 1]] = True
    return extra[((gaps < 1e-6) | (gaps > _SLIVER)) & ~crowded]


def _free_points(region: Any, edges: Floats, points: Floats, size: float) -> Floats:
    """A lattice in each panel, aligned with it, so that rectangular panels get rectangular shells."""
    lines = shapely.linestrings(edges)
    lattices = [np.empty((0, 2))]
    for panel in polygons(shapely.polygonize(lines)):
        a, b, _, d = shapely.get_coordinates(shapely.oriented_envelope(panel))[:4]
        u, v = (np.linspace(0, 1, divisions(float(norm(side)), size) + 1)[1:-1] for side in (b - a, d - a))
        lattice = (a + u[:, None, None] * (b - a) + v[:, None] * (d - a)).reshape(-1, 2)
        lattices.append(lattice[shapely.intersects_xy(panel, *lattice.T) & shapely.intersects_xy(region, *lattice.T)])
    free = np.concatenate(lattices)
    obstacles = shapely.STRtree(np.concatenate([lines, shapely.points(points)]))
    crowded = obstacles.query(shapely.points(free), predicate="dwithin", distance=_CLEARANCE * size)[0]
    return np.delete(free, crowded, axis=0)


def _pair_up(points: Floats, triangles: Ints, fixed_edges: set[frozenset[int]]) -> Ints:
    """Merge neighbouring triangles into quadrilaterals, the squarest first."""
    opposite: dict[tuple[int, int], tuple[int, int]] = {}  # the triangle and apex on each directed side
    pairs, quads = [], []
    for t, (a, b, c) in enumerate(triangles.tolist()):
        for start, end, apex in ((a, b, c), (b, c, a), (c, a, b)):
            opposite[start, end] = t, apex
            if (end, start) in opposite and frozenset((start, end)) not in fixed_edges:
                other, other_apex = opposite[end, start]
                pairs.append((t, other))
                quads.append((start, other_apex, end, apex))
    corners = points[np.array(quads, int).reshape(-1, 4)]
    sides = np.roll(corners, -1, axis=1) - corners
    sides /= norm(sides)[..., None]
    worst = np.abs(dot(sides, np.roll(sides, 1, axis=1))).max(axis=1)
    single = np.ones(len(triangles), bool)
    merged = []
    for index in np.argsort(worst.round(6), kind="stable"):
        first, second = pairs[index]
        if worst[index] < _WORST_COSINE and single[first] and single[second]:
            single[[first, second]] = False
            merged.append(quads[index])
    return np.concatenate([np.array(merged, int).reshape(-1, 4), triangles[single][:, [0, 1, 2, 2]]])
