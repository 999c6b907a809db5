"""A one-way slab as continuous strips on knife-edge supports."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from femseis.arrays import Floats
from femseis.mesh.data import Mesh
from femseis.model.grid import TOLERANCE
from femseis.standards.interface.building import Combination

_EDGE = 0.05  # m from the edge of a band to its first joist
_NARROWEST = 0.3  # m; a narrower band between changes in the supports holds no joist of its own


@dataclass(frozen=True)
class Strip:
    across: float
    ends: tuple[float, float]
    supports: tuple[float, ...]
    widths: tuple[float, ...]  # of the supports
    loads: tuple[tuple[float, float, float], ...]  # on each overhang and span: the least dead, most dead and most live
    band: float  # the width of floor that has this same strip


class SpanForces(NamedTuple):
    """The factored forces in a span, or an overhang."""

    start: float
    length: float
    is_cantilever: bool
    hogging: Floats  # at the faces of its two supports
    sagging: float
    shear: float  # at the face where it is larger
    load: float  # for each metre, in the combination that gives that shear


def find_strips(mesh: Mesh, level: int, panels: Sequence[Any], loads: Floats, angle: float) -> list[Strip]:
    """The distinct ones, in axes along and across the span. `loads` are each panel's dead and live ones.

    Ends that run on past a support's face overhang. Where supports are skew, a band has a strip at each edge.
    """
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    z = mesh.elevations[level]
    beams = [
        m for m in mesh.members if m.type.kind == "beam" and max(abs(m.start[2] - z), abs(m.end[2] - z)) <= TOLERANCE
    ]
    lines = [(m.start[:2], m.end[:2], getattr(m.type.section, "web_thickness", m.type.section.size[1])) for m in beams]
    lines += [(wall.start, wall.end, wall.thickness) for wall in mesh.walls if wall.storey == level]
    ends = np.reshape([line[:2] for line in lines], (-1, 2, 2)) @ turn
    widths = np.array([line[2] for line in lines])
    panels = shapely.transform(panels, lambda points: points @ turn)
    breaks = np.unique(np.append(ends[..., 1], shapely.get_coordinates(panels)[:, 1]).round(3))
    distinct: dict[Strip, Strip] = {}  # by the same strip, wherever it lies
    for low, band in zip(breaks[:-1], np.diff(breaks), strict=True):
        if band < _NARROWEST:
            continue
        near, far = (_strips_at(across, ends, widths, panels, loads) for across in (low + _EDGE, low + band - _EDGE))
        alike = [replace(strip, across=0) for strip in near] == [replace(strip, across=0) for strip in far]
        for strip in [replace(each, across=low + band / 2) for each in near] if alike else near + far:
            anywhere = replace(strip, across=0)
            first = distinct.get(anywhere, strip)
            distinct[anywhere] = replace(first, band=first.band + (band if alike else band / 2))
    return list(distinct.values())


def _strips_at(across: float, lines: Floats, widths: Floats, panels: Any, loads: Floats) -> list[Strip]:
    met = (lines[:, 0, 1] - across) * (lines[:, 1, 1] - across) < 0
    a, b = lines[met, 0], lines[met, 1]
    at = a[:, 0] + (across - a[:, 1]) * (b[:, 0] - a[:, 0]) / (b[:, 1] - a[:, 1])
    at, first = np.unique(at.round(3), return_index=True)
    left, _, right, _ = shapely.total_bounds(panels)
    cuts = shapely.intersection(panels, shapely.LineString([(left - 1, across), (right + 1, across)]))
    pieces, panel = shapely.get_parts(cuts[~shapely.is_empty(cuts)], return_index=True)
    reach, piece_loads = shapely.bounds(pieces)[:, ::2].round(3), loads[~shapely.is_empty(cuts)][panel]
    stretches: list[list[float]] = []
    for start, end in sorted(reach.tolist()):
        if stretches and start <= stretches[-1][1] + 2 * TOLERANCE:
            stretches[-1][1] = max(stretches[-1][1], end)
        else:
            stretches.append([start, end])
    strips = []
    for start, end in stretches:
        on = (at >= start - 2 * TOLERANCE) & (at <= end + 2 * TOLERANCE)
        stops = np.array([start, *at[on], end])
        covers = np.minimum(reach[:, 1], stops[1:, None]) - np.maximum(reach[:, 0], stops[:-1, None]) > 2 * TOLERANCE
        spans = tuple(
            (piece_loads[c, 0].min(), *piece_loads[c].max(axis=0)) if c.any() else (0.0, 0.0, 0.0) for c in covers
        )
        strips.append(
            Strip(across, (start, end), tuple(at[on].tolist()), tuple(widths[met][first][on].tolist()), spans, 0)
        )
    return strips


def span_forces(
    strip: Strip, width: float, combinations: Sequence[Combination], restraint: Callable[[float, float], float]
) -> Iterator[SpanForces]:
    """The envelope over the combinations and every arrangement of the live load, on a `width` of the strip.

    `restraint` gives the least hogging moment from the load and the clear span, since knife edges give none at an end.
    """
    halves, count = np.array(strip.widths) / 2, len(strip.supports)
    lengths = np.diff([strip.ends[0], *strip.supports, strip.ends[1]]).clip(min=0)
    faces = np.column_stack([np.append(0, halves), np.append(halves, 0)])  # from each end of each span
    least_dead, most_dead, live = width * np.array(strip.loads).T[..., None]
    on_dead, on_live = np.array([(each.dead, each.live) for each in combinations]).T
    # These are (spans, combinations).
    always, full = least_dead * on_dead, most_dead * on_dead + live * on_live

    def envelope(influence: Floats) -> list[Floats]:
        """The least and the greatest, (points, combinations), from the effects of a unit load on each span."""
        return [influence @ always + np.clip(influence, *side) @ (full - always) for side in ((None, 0), (0, None))]

    at_supports = _support_moments(lengths)
    for n in np.flatnonzero(lengths > faces.sum(axis=1) + 0.05).tolist():
        span, is_cantilever, unit_load = lengths[n], n in (0, count), np.eye(len(lengths))[n]
        left, right = at_supports[n : n + 2]
        if is_cantilever:
            left, right = -unit_load * span**2 / 2 * (n == count), -unit_load * span**2 / 2 * (n == 0)
        x = np.linspace(faces[n, 0], span - faces[n, 1], 41)[:, None]
        least, most = envelope(left + (right - left) * x / span + unit_load * x * (span - x) / 2)
        shears = np.abs(envelope((right - left) / span + unit_load * (span / 2 - x))).max(axis=(0, 1))
        restrained = 0.0 if is_cantilever else restraint(full[n].max(), span - faces[n].sum())
        yield SpanForces(
            start=strip.ends[0] + lengths[:n].sum(),
            length=span,
            is_cantilever=is_cantilever,
            hogging=np.maximum(-least[[0, -1]].min(axis=1), restrained),
            sagging=max(most.max(), 0.0),
            shear=shears.max(),
            load=full[n, shears.argmax()],
        )


def _support_moments(lengths: Floats) -> Floats:
    """By the three-moment equations: a row for each tip and support, and a column for a unit load on each length.

    The first and the last of the lengths are overhangs.
    """
    spans, count = lengths[1:-1], len(lengths) - 1
    moments = np.zeros((count + 2, len(lengths)))
    if count == 1:  # it balances on its one support, and each side bends alone
        return moments
    matrix, loads = np.eye(count), np.zeros((count, len(lengths)))
    loads[0, 0], loads[-1, -1] = -(lengths[0] ** 2) / 2, -(lengths[-1] ** 2) / 2
    for n in range(1, count - 1):
        matrix[n, n - 1 : n + 2] = spans[n - 1], 2 * (spans[n - 1] + spans[n]), spans[n]
        loads[n, n : n + 2] = -(spans[n - 1 : n + 1] ** 3) / 4
    moments[1:-1] = np.linalg.solve(matrix, loads)
    return moments
