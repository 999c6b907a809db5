"""Vectorised geometry of points and straight segments, with the model's tolerance.

An array of segments has the axes (segment, end, coordinate).
"""

from itertools import chain
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from femseis.arrays import Bools, Floats, Ints, as_bytes, cross, dot, norm
from femseis.model.grid import TOLERANCE

_PARALLEL = np.sin(np.radians(2))


class PointsOnSegments(NamedTuple):
    """One row for each point that lies on a segment, sorted along each segment."""

    segment: Ints
    point: Ints
    along: Floats  # from the segment's start


def components(count: int, links: Ints) -> Ints:
    """Label the connected groups among `count` things, given (n, 2) links."""
    if not len(links):
        return np.arange(count)
    graph = coo_array((np.ones(len(links)), (links[:, 0], links[:, 1])), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def merge(points: Floats) -> tuple[Floats, Ints]:
    """The distinct points, each where it first appears, and the index of every point among them."""
    # Most repeats are exact, and n of those would make n * n pairs.
    _, first, copy_of = np.unique(as_bytes(points), return_index=True, return_inverse=True)
    by_appearance = np.argsort(first)
    unrepeated = points[first[by_appearance]]
    cluster = components(len(unrepeated), KDTree(unrepeated).query_pairs(TOLERANCE, output_type="ndarray"))
    _, first_of_cluster = np.unique(cluster, return_index=True)
    return unrepeated[first_of_cluster], cluster[np.argsort(by_appearance)[copy_of]]


def points_on(points: Floats, segments: Floats) -> PointsOnSegments:
    """Which points lie on which segments, their ends included."""
    if not len(points) or not len(segments):
        return PointsOnSegments(np.empty(0, int), np.empty(0, int), np.empty(0))
    start, span = segments[:, 0], segments[:, 1] - segments[:, 0]
    length = norm(span)
    candidates = KDTree(points).query_ball_point(start + span / 2, length / 2 + 2 * TOLERANCE)
    segment = np.repeat(np.arange(len(segments)), [len(near) for near in candidates])
    point = np.fromiter(chain.from_iterable(candidates), int, len(segment))
    offset, tangent = points[point] - start[segment], (span / length[:, None])[segment]
    along = np.clip(dot(offset, tangent), 0, length[segment])
    hits = np.flatnonzero(norm(offset - along[:, None] * tangent) <= TOLERANCE * (1 + 1e-6))
    hits = hits[np.lexsort((along[hits], segment[hits]))]
    return PointsOnSegments(segment[hits], point[hits], along[hits])


def split(points: Floats, segments: Floats) -> tuple[Ints, Ints]:
    """Cut segments at the points on them: the segment and the two points of each piece."""
    segment, point, _ = points_on(points, segments)
    piece = np.flatnonzero(segment[1:] == segment[:-1])
    return segment[piece], np.column_stack([point[piece], point[piece + 1]])


def crossings(segments: Floats, groups: Ints) -> Floats:
    """The points where two 3D segments of one group cross, away from the ends of both."""
    start, span = segments[:, 0], segments[:, 1] - segments[:, 0]
    length = norm(span)
    tangent = span / length[:, None]
    i, j = _overlapping_in_plan(segments, groups)
    cosine = dot(tangent[i], tangent[j])
    oblique = np.abs(cosine) < 1 - 1e-6
    i, j, cosine = i[oblique], j[oblique], cosine[oblique]

    # Where the lines of segments i and j come closest, measured along each.
    gap = start[j] - start[i]
    gap_i, gap_j = dot(gap, tangent[i]), dot(gap, tangent[j])
    along_i = (gap_i - cosine * gap_j) / (1 - cosine**2)
    along_j = (cosine * gap_i - gap_j) / (1 - cosine**2)
    inside = (along_i > TOLERANCE) & (along_i < length[i] - TOLERANCE)
    inside &= (along_j > TOLERANCE) & (along_j < length[j] - TOLERANCE)
    on_i = start[i[inside]] + along_i[inside, None] * tangent[i[inside]]
    on_j = start[j[inside]] + along_j[inside, None] * tangent[j[inside]]
    return on_i[norm(on_i - on_j) <= TOLERANCE]


def _overlapping_in_plan(segments: Floats, groups: Ints) -> Ints:
    """(2, n): the pairs of segments of one group whose bounding boxes overlap."""
    low, high = segments[..., :2].min(axis=1) - TOLERANCE, segments[..., :2].max(axis=1) + TOLERANCE
    # Laying the groups side by side lets one tree serve them all.
    shift = groups * (high[:, 0].max() - low[:, 0].min() + 1)
    boxes = shapely.box(low[:, 0] + shift, low[:, 1], high[:, 0] + shift, high[:, 1])
    pairs = shapely.STRtree(boxes).query(boxes)
    return pairs[:, pairs[0] < pairs[1]]


def divisions(length: float, size: float) -> int:
    """How many equal parts keep each within `size`; a little slack stops round-off from adding one."""
    return max(1, int(np.ceil(length / size - 0.02)))


def inner_points(segments: Floats, size: float) -> Floats:
    """The points that divide each segment into equal parts within `size`."""
    inner = [np.linspace(a, b, divisions(float(norm(b - a)), size) + 1)[1:-1] for a, b in segments]
    return np.concatenate([np.empty((0, segments.shape[-1])), *inner])


def at_height(plan: Floats, z: float | Floats) -> Floats:
    """Plan points (..., 2) lifted to 3D."""
    return np.concatenate([plan, np.broadcast_to(z, plan.shape[:-1])[..., None]], axis=-1)


def ring_edges(polygon: object) -> Floats:
    """The edges of every ring of a polygon or multipolygon, as (n, 2, 2)."""
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(polygon))]
    edges = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    return edges[norm(edges[:, 1] - edges[:, 0]) > 1e-9]


def polygons(geometry: object) -> list[object]:
    """The polygons in a geometry, less slivers thinner than the tolerance."""
    parts = shapely.get_parts(geometry)
    return list(parts[shapely.area(parts) > TOLERANCE * shapely.length(parts) / 2])


def groups_of(labels: Ints) -> dict[int, Ints]:
    """The indices that carry each label."""
    order = np.argsort(labels, kind="stable")
    values, starts = np.unique(labels[order], return_index=True)
    return dict(zip(values.tolist(), np.split(order, starts[1:]), strict=False))


def pair_keys(pairs: Ints) -> Ints:
    """One number for each unordered pair of indices."""
    return pairs.min(axis=1).astype(np.int64) << 32 | pairs.max(axis=1)


def local_axes(span: Floats, upright: Bools | bool = False, angle: Floats | float = 0.0) -> Floats:
    """(n, 3, 3): local axes 1, 2 and 3, as rows, of elements that run along `span`.

    Axis 2 points up or, in an upright element, towards X; `angle` then turns it about axis 1.
    """
    first = span / norm(span)[:, None]
    upright = upright | (norm(first[:, :2]) < 1e-3)
    reference = np.where(upright[:, None], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0])
    third = np.cross(first, reference)
    third /= norm(third)[:, None]
    second = np.cross(third, first)
    cos, sin = np.reshape(np.cos(angle), (-1, 1)), np.reshape(np.sin(angle), (-1, 1))
    return np.stack([first, cos * second + sin * third, cos * third - sin * second], axis=1)


def parallel(a: Floats, b: Floats) -> Bools:
    """Whether unit plan vectors are within two degrees of parallel."""
    return np.abs(cross(a, b)) < _PARALLEL


def lever_rule(extent: Floats, intensity: Floats, length: Floats) -> Floats:
    """The share (n, 2) of each linearly varying load that goes to each end of a simple span."""
    start, end = extent.T
    at_start, at_end = intensity.T
    total = (end - start) * (at_start + at_end) / 2
    far = (end - start) * (at_start * (2 * start + end) + at_end * (start + 2 * end)) / (6 * length)
    return np.column_stack([total - far, far])
