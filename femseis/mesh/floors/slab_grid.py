"""Dividing slabs into shells that share nodes with the beams, walls and columns they meet."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from femseis.arrays import Bools, Floats, Ints, cross, dot, norm
from femseis.model.geometry import divisions, inner_points, merge, pair_keys, polygons, ring_edges, split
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


def triangulate(points: Floats, edges: Ints) -> Ints:
    """Anticlockwise Delaunay triangles, constrained to cross none of the (n, 2) `edges`. No point is added."""
    triangles = Delaunay(points - points.mean(axis=0)).simplices
    for start, end in edges[~np.isin(pair_keys(edges), pair_keys(_sides(triangles)))].tolist():
        triangles = _with_edge(points, triangles, start, end)
    corners = points[triangles]
    anticlockwise = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) > 0
    return np.where(anticlockwise[:, None], triangles, triangles[:, ::-1])[_real(corners)]


def _sides(triangles: Ints) -> Ints:
    return triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)


def _real(corners: Floats) -> Bools:
    """Nodes along a skew edge are collinear only to round-off, which leaves needles between them."""
    sides = corners - np.roll(corners, 1, axis=1)
    return np.abs(cross(sides[:, 0], sides[:, 1])) / norm(sides).max(axis=1) > 0.8 * TOLERANCE


def _with_edge(points: Floats, triangles: Ints, start: int, end: int) -> Ints:
    """Take out the triangles that an edge crosses, and fill the gap on each side of it."""
    span, arms = points[end] - points[start], points - points[start]
    along, across = arms @ span / (span @ span), cross(span, arms)
    sides = _sides(triangles)
    crossing = np.flatnonzero(across[sides].prod(axis=1) < 0)
    a, b = sides[crossing].T
    at = (along[a] * across[b] - along[b] * across[a]) / (across[b] - across[a])
    crossing = crossing[np.argsort(at)][(np.sort(at) > 0) & (np.sort(at) < 1)]
    if not _real(points[triangles[crossing // 3]]).any():
        return triangles
    ends = sides[crossing]
    filling = []
    for bank in (ends[across[ends] > 0], ends[across[ends] < 0]):
        filling += _fill(points, [start, *(point for point, _ in groupby(bank.tolist())), end])
    return np.concatenate([np.delete(triangles, crossing // 3, axis=0), filling])


def _fill(points: Floats, chain: list[int]) -> list[tuple[int, int, int]]:
    """Between a chain and its chord. The point that sees the chord widest makes a Delaunay triangle with it."""
    triangles, chains = [], [chain]
    while chains:
        if len(chain := chains.pop()) > 2:
            first, last = (points[end] - points[chain[1:-1]] for end in (chain[0], chain[-1]))
            apex = 1 + int(np.arctan2(np.abs(cross(first, last)), dot(first, last)).argmax())
            triangles.append((chain[0], chain[apex], chain[-1]))
            chains += [chain[: apex + 1], chain[apex:]]
    return triangles
