"""How a unit floor load reaches the beams, walls and columns under it. Pure plan geometry."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from femseis.arrays import Floats, dot, norm
from femseis.mesh.segments import divisions, polygons, ring_edges
from femseis.model.grid import TOLERANCE

_SAMPLE = 0.25  # m between the points that stand for a support in an irregular panel


@dataclass(frozen=True)
class Tributary:
    strips: Floats  # (n, 6): a line load's two ends (x, y, x, y), and the width of floor it carries at each
    posts: Floats  # the area each post carries
    open_area: float  # not enclosed by supports
    stranded: Any  # a part of the floor that touches no support, or None


def tributary(floor: Any, lines: Floats, posts: Floats, span: float | None) -> Tributary:
    """Share out `floor` among support `lines` (n, 2, 2), which meet only at their ends, and `posts` (k, 2).

    Two-way load goes to the nearest support. One-way load goes to the nearest one along the `span`.
    """
    supports = _Supports(lines, posts)
    panels = shapely.get_parts(shapely.polygonize(supports.shapes))
    outside = polygons(floor.difference(shapely.union_all(panels)))
    pieces = [*outside, *(p for part in shapely.intersection(panels, floor) for p in polygons(part))]
    strips, carried = [np.empty((0, 6))], np.zeros(len(posts))
    for piece in shapely.simplify(np.array(pieces, object), 1e-7):
        edges, near = supports.touching(piece)
        if not len(edges) and not len(near):
            return Tributary(strips[0], carried, 0.0, piece)
        rest = piece
        if span is not None:
            loads, rest = _one_way(piece, edges, span)
            strips.append(loads)
        elif not len(near) and _is_framed_convex(piece, edges):
            strips.append(_convex(shapely.get_coordinates(shapely.orient_polygons(piece))))
            continue
        if not rest.is_empty:
            loads, areas = _nearest(rest, edges, posts[near])
            strips.append(loads)
            carried[near] += areas
    return Tributary(np.concatenate(strips), carried, float(sum(shapely.area(outside))), None)


class _Supports:
    def __init__(self, lines: Floats, posts: Floats) -> None:
        self.shapes = shapely.linestrings(lines)
        self._lines = shapely.STRtree(self.shapes)
        self._posts = shapely.STRtree(shapely.points(posts))

    def touching(self, piece: Any) -> tuple[Floats, Any]:
        """The stretches of line under or along a piece of floor, and the posts under it that are on none."""
        reach = piece.buffer(TOLERANCE, join_style="mitre")
        parts = shapely.get_parts(shapely.intersection(self.shapes[self._lines.query(reach)], reach))
        parts = parts[shapely.length(parts) > 4 * TOLERANCE]
        edges = np.stack([shapely.get_coordinates(shapely.get_point(parts, i)) for i in (0, -1)], axis=1)
        posts = self._posts.query(reach, predicate="intersects")
        if len(parts):
            gaps = shapely.distance(self._posts.geometries[posts], shapely.multilinestrings(parts))
            posts = posts[gaps > TOLERANCE]
        return edges, posts


def _is_framed_convex(piece: Any, edges: Floats) -> bool:
    """Whether a piece is convex, supported all round, and supported nowhere else."""
    if piece.convex_hull.area > piece.area * (1 + 1e-9):
        return False
    on_rim = shapely.dwithin(piece.exterior, shapely.points(edges.mean(axis=1)), 1e-6)
    return bool(on_rim.all()) and norm(edges[:, 1] - edges[:, 0]).sum() > piece.length - 1e-6


def _convex(ring: Floats) -> Floats:
    """Exact zones of a convex panel (counter-clockwise, closed): trapezoids and triangles in a rectangle."""
    starts, tangents = ring[:-1], np.diff(ring, axis=0)
    lengths = norm(tangents)
    tangents = tangents / lengths[:, None]
    normals = tangents[:, ::-1] * [-1, 1]
    strips = []
    for i, length in enumerate(lengths):
        # Above side i, the point at (s, d) is as near to side j when d = a[j] + b[j] s.
        others = np.flatnonzero(normals @ normals[i] < 1 - 1e-12)
        scale = 1 - normals[others] @ normals[i]
        a, b = dot(normals[others], starts[i] - starts[others]) / scale, normals[others] @ tangents[i] / scale
        slopes = b[:, None] - b
        kinks = (a - a[:, None])[np.abs(slopes) > 1e-9] / slopes[np.abs(slopes) > 1e-9]
        s = np.unique(np.concatenate([[0, length], kinks[(kinks > 1e-9) & (kinks < length - 1e-9)]]).round(9))
        depth = np.maximum((a + b * s[:, None]).min(axis=1), 0)
        points = starts[i] + s[:, None] * tangents[i]
        strips.append(np.column_stack([points[:-1], points[1:], depth[:-1], depth[1:]]))
    return np.concatenate(strips)


def _nearest(piece: Any, edges: Floats, posts: Floats) -> tuple[Floats, Floats]:
    """Zones of any shape, from the Voronoi cells of points along the supports."""
    cuts = [np.linspace(a, b, divisions(float(norm(b - a)), _SAMPLE) + 1) for a, b in edges]
    parts = np.concatenate([np.empty((0, 2, 2)), *(np.stack([c[:-1], c[1:]], axis=1) for c in cuts)])
    sites = np.concatenate([parts.mean(axis=1), posts])
    # Sites on a regular grid are cocircular, which GEOS handles reliably only on rounded, local coordinates.
    origin = np.array(piece.bounds[:2])
    local = shapely.transform(piece, lambda points: points - origin)
    if len(sites) == 1:
        areas = np.array([piece.area])
    else:
        cells = shapely.voronoi_polygons(shapely.multipoints((sites - origin).round(6)), extend_to=local, ordered=True)
        areas = shapely.area(shapely.intersection(shapely.make_valid(shapely.get_parts(cells)), local))
    width = areas[: len(parts)] / norm(parts[:, 1] - parts[:, 0])
    return np.column_stack([parts.reshape(-1, 4), width, width])[width > 0], areas[len(parts) :]


def _one_way(piece: Any, edges: Floats, span: float) -> tuple[Floats, Any]:
    """Exact loads from strips along the span, and the part of the piece whose strips meet no support."""
    to_plan = np.array([[np.sin(span), -np.cos(span)], [np.cos(span), np.sin(span)]])  # rows: across, along
    rim, bearers = ring_edges(piece) @ to_plan.T, edges @ to_plan.T
    bearers = bearers[np.abs(bearers[:, 1, 0] - bearers[:, 0, 0]) > 0.02 * norm(bearers[:, 1] - bearers[:, 0])]
    breaks = np.unique(np.concatenate([rim[..., 0], bearers[..., 0]]).round(7))
    strips, rest = [], []
    for u in map(np.array, pairwise(breaks)):
        bounds, under = _heights(rim, u), _heights(bearers, u)
        for low, high in zip(bounds[::2], bounds[1::2], strict=True):
            met = [v for v in under if low.mean() - 2 * TOLERANCE <= v.mean() <= high.mean() + 2 * TOLERANCE]
            if not met:
                rest.append(shapely.Polygon(np.column_stack([u[[0, 1, 1, 0]], [*low, *high[::-1]]]) @ to_plan))
                continue
            limits = [low, *((a + b) / 2 for a, b in pairwise(met)), high]
            for v, (below, above) in zip(met, pairwise(limits), strict=True):
                ends = np.column_stack([u, v]) @ to_plan
                strips.append([*ends.ravel(), *((above - below) * (u[1] - u[0]) / norm(ends[1] - ends[0]))])
    leftover = shapely.union_all(shapely.make_valid(np.array(rest, object)))
    return np.reshape(strips, (-1, 6)), shapely.MultiPolygon(polygons(leftover))


def _heights(segments: Floats, u: Floats) -> Floats:
    """Where the segments that span the slice from u[0] to u[1] cross its two sides, lowest first."""
    a, b = segments[:, 0], segments[:, 1]
    across = (a[:, 0] - u.mean()) * (b[:, 0] - u.mean()) < 0
    a, b = a[across], b[across]
    v = a[:, 1:] + (u - a[:, :1]) * (b[:, 1:] - a[:, 1:]) / (b[:, :1] - a[:, :1])
    return v[np.argsort(v.sum(axis=1))]
