"""Constrained Delaunay triangulation of points in plan."""

from itertools import groupby

import numpy as np
from scipy.spatial import Delaunay

from femseis.arrays import Bools, Floats, Ints, cross, dot, norm
from femseis.model.geometry import pair_keys
from femseis.model.grid import TOLERANCE


def triangulate(points: Floats, edges: Ints) -> Ints:
    """Anticlockwise triangles on the points, none of which crosses one of the (n, 2) `edges`. No point is added."""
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
