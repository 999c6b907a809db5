"""Vectorised geometry of points and straight segments, with the model's tolerance."""

from itertools import chain

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from femseis.arrays import Bools, Floats, Ints, as_bytes, cross, dot, norm
from femseis.model.grid import TOLERANCE

_PARALLEL = np.sin(np.radians(2))


def components(count: int, links: Ints) -> Ints:
    """Label the connected groups among `count` things, given (n, 2) links."""
    if not len(links):
        return np.arange(count)
    graph = coo_array((np.ones(len(links)), (links[:, 0], links[:, 1])), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def merge(points: Floats) -> tuple[Floats, Ints]:
    """The distinct points, each where it first appears, and the index of every point among them."""
    # Most repeats are exact, and n of those would make n * n pairs.
    _, first, exact = np.unique(as_bytes(points), return_index=True, return_inverse=True)
    order = np.argsort(first)
    distinct = points[first[order]]
    label = components(len(distinct), KDTree(distinct).query_pairs(TOLERANCE, output_type="ndarray"))
    return distinct[np.unique(label, return_index=True)[1]], label[np.argsort(order)[exact]]


def points_on(points: Floats, segments: Floats) -> tuple[Ints, Ints, Floats]:
    """Segment, point and distance along for every point on a segment, sorted along each segment."""
    if not len(points) or not len(segments):
        return np.empty(0, int), np.empty(0, int), np.empty(0)
    start, span = segments[:, 0], segments[:, 1] - segments[:, 0]
    length = norm(span)
    near = KDTree(points).query_ball_point(start + span / 2, length / 2 + 2 * TOLERANCE)
    segment = np.repeat(np.arange(len(segments)), [len(found) for found in near])
    point = np.fromiter(chain.from_iterable(near), int, len(segment))
    offset, tangent = points[point] - start[segment], (span / length[:, None])[segment]
    along = np.clip(dot(offset, tangent), 0, length[segment])
    on = np.flatnonzero(norm(offset - along[:, None] * tangent) <= TOLERANCE * (1 + 1e-6))
    on = on[np.lexsort((along[on], segment[on]))]
    return segment[on], point[on], along[on]


def split(points: Floats, segments: Floats) -> tuple[Ints, Ints]:
    """Cut segments at the points on them: the segment and the two points of each piece."""
    segment, point, _ = points_on(points, segments)
    piece = np.flatnonzero(segment[1:] == segment[:-1])
    return segment[piece], np.column_stack([point[piece], point[piece + 1]])


def crossings(segments: Floats, groups: Ints) -> Floats:
    """The points where two 3D segments of one group cross, away from the ends of both."""
    if not len(segments):
        return np.empty((0, 3))
    low, high = segments[..., :2].min(axis=1) - TOLERANCE, segments[..., :2].max(axis=1) + TOLERANCE
    # Laying the groups side by side lets one tree serve them all.
    shift = groups * (high[:, 0].max() - low[:, 0].min() + 1)
    boxes = shapely.box(low[:, 0] + shift, low[:, 1], high[:, 0] + shift, high[:, 1])
    pairs = shapely.STRtree(boxes).query(boxes)
    i, j = pairs[:, pairs[0] < pairs[1]]
    span = segments[:, 1] - segments[:, 0]
    length = norm(span)
    tangent = span / length[:, None]
    cosine = dot(tangent[i], tangent[j])
    oblique = np.abs(cosine) < 1 - 1e-6
    i, j, cosine = i[oblique], j[oblique], cosine[oblique]
    gap = segments[j, 0] - segments[i, 0]
    a, b = dot(gap, tangent[i]), dot(gap, tangent[j])
    s, t = (a - cosine * b) / (1 - cosine**2), (cosine * a - b) / (1 - cosine**2)
    inside = (s > TOLERANCE) & (s < length[i] - TOLERANCE) & (t > TOLERANCE) & (t < length[j] - TOLERANCE)
    i, j, s, t = i[inside], j[inside], s[inside], t[inside]
    on_first, on_second = segments[i, 0] + s[:, None] * tangent[i], segments[j, 0] + t[:, None] * tangent[j]
    return on_first[norm(on_first - on_second) <= TOLERANCE]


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
    """Axis 2 points up or, in an upright element, towards X; `angle` then turns it about axis 1."""
    first = span / norm(span)[:, None]
    upright = upright | (norm(first[:, :2]) < 1e-3)
    reference = np.where(upright[:, None], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0])
    third = np.cross(first, reference)
    third /= norm(third)[:, None]
    second = np.cross(third, first)
    cos, sin = np.reshape(np.cos(angle), (-1, 1)), np.reshape(np.sin(angle), (-1, 1))
    return np.stack([first, cos * second + sin * third, cos * third - sin * second], axis=1)


def parallel(a: Floats, b: Floats) -> Bools:
    return np.abs(cross(a, b)) < _PARALLEL


def lever_rule(extent: Floats, intensity: Floats, length: Floats) -> Floats:
    """The share (n, 2) of each linearly varying load that goes to each end of a simple span."""
    (a, b), (p, q) = extent.T, intensity.T
    total = (b - a) * (p + q) / 2
    far = (b - a) * (p * (2 * a + b) + q * (a + 2 * b)) / (6 * length)
    return np.column_stack([total - far, far])
