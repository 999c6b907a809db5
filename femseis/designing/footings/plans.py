"""The plan of a footing: the smallest that the soil bears, with a uniform pressure on the effective area."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import shapely

from femseis.arrays import Floats
from femseis.designing import e050
from femseis.designing.footings.feet import Foot
from femseis.designing.interaction import clipped
from femseis.designing.job import round_up
from femseis.model.geometry import polygons
from femseis.model.soil import Soil
from femseis.units import kgf

BURIED = 2100 * kgf  # the unit weight of a footing and the fill on it, together
_OVERHANGS = np.arange(0.10, 3.001, 0.05)
_NARROWEST = 0.50  # m, to be dug
_TURNS = np.linspace(0, 2 * np.pi, 96, endpoint=False)
_CUTS = np.append(np.geomspace(0.002, 1, 60), 1e4)  # from the far edge, of the plan's extent


@dataclass(frozen=True)
class Plan:
    shape: Any  # a polygon, in the foot's axes
    sides: Floats  # under walls that meet, their whole length and the widest strip
    overhang: Floats
    pressure: Floats  # in each service combination; infinite where the footing would tip or lift
    allowed: Floats
    load: Floats
    leaning: Floats  # the load's, in degrees
    effective: Floats  # the sides that set the bearing capacity, in each combination
    strips: bool = False


def on_rectangle(load: Any, moments: Any, sides: Any) -> tuple[Floats, Floats]:
    """The pressure on the effective area (E.050 23.3), and that area's sides."""
    effective = e050.effective_sides(load, moments, sides)
    area = effective.prod(axis=-1)
    return np.where(area > 0, load / np.maximum(area, 1e-9), np.inf), effective


def uniform_pressure(shape: Any, load: Floats, moments: Floats) -> Floats:
    """On the part of any shape that lies beyond a straight line and has its centroid under the load.

    It is the largest, over all lines, of the load's moment about the line over that of the area beyond it.
    """
    oriented = polygons(shapely.orient_polygons(shape))
    rings = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(oriented)]
    corners = np.vstack(rings)
    normals = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]) / np.ptp(corners, axis=0)
    reach = normals @ corners.T
    edge = reach.max(axis=1, keepdims=True)
    levels = edge - np.ptp(reach, axis=1, keepdims=True) * _CUTS
    length = np.linalg.norm(normals, axis=1, keepdims=True)
    parts = [clipped(ring, normals / length, np.maximum(levels, reach.min()) / length) for ring in rings]
    resisting = sum(np.einsum("tnj,tj->tn", first, normals) - area * levels for area, first in parts)
    turning = (moments @ normals.T)[..., None]
    stands = (turning < load[:, None, None] * edge).all(axis=(1, 2))
    return np.where(stands, ((turning - load[:, None, None] * levels) / resisting).max(axis=(1, 2)), np.inf)


def choose_plan(soil: Soil, foot: Foot) -> Plan:
    """Where none bears the earthquake, the one for gravity alone, for the check to report."""
    return _strips(soil, foot) if len(foot.sizes) > 1 else _rectangle(soil, foot)


def _leaning(load: Floats, push: Floats) -> Floats:
    return np.degrees(np.arctan2(push, np.maximum(load, 1e-9)))


def _allowed(soil: Soil, leaning: Floats, effective: Floats) -> Floats:
    seismic = np.arange(leaning.shape[-1]) > 0
    return e050.allowable_pressure(soil, effective[..., 0], effective[..., 1], leaning, seismic)


def _rectangle(soil: Soil, foot: Foot) -> Plan:
    pairs = np.stack(np.meshgrid(np.append(0, _OVERHANGS), _OVERHANGS), axis=-1).reshape(-1, 2)
    overhangs = pairs[pairs[:, 0] <= pairs[:, 1] + 1.0] if foot.wall else _OVERHANGS[:, None]
    sides = np.maximum(round_up(foot.sizes[0] + 2 * overhangs), _NARROWEST)
    # A long overhang needs a thick footing.
    sides = sides[np.argsort(sides.prod(axis=1) * (0.5 + overhangs.max(axis=1)), kind="stable"), None]
    load, moments, push = foot.service()
    load = load + BURIED * soil.depth * sides.prod(axis=2)
    pressure, effective = on_rectangle(load, moments, sides)
    leaning = _leaning(load, push)
    allowed = _allowed(soil, leaning, effective)
    bears = pressure <= allowed
    best = next((int(fits.argmax()) for fits in (bears.all(axis=1), bears[:, 0]) if fits.any()), -1)
    own = sides[best, 0]
    cases = pressure[best], allowed[best], load[best], leaning[best], effective[best]
    return Plan(shapely.box(*-own / 2, *own / 2), own, (own - foot.sizes[0]) / 2, *cases)


def _strips(soil: Soil, foot: Foot) -> Plan:
    """With one overhang all round. The walls make them one rigid footing."""
    lines, (load, moments, push) = shapely.linestrings(foot.lines), foot.service()
    overhangs = _OVERHANGS[foot.sizes[:, 1].min() + 2 * _OVERHANGS >= _NARROWEST - 1e-9]

    @cache
    def plan(overhang: float) -> Plan:
        widths = foot.sizes[:, 1] + 2 * overhang
        shape = shapely.union_all(shapely.buffer(lines, widths / 2, cap_style="square")).simplify(1e-6)
        weight = BURIED * soil.depth * shape.area
        pressure = uniform_pressure(shape, load + weight, moments + weight * shapely.get_coordinates(shape.centroid))
        leaning, effective = _leaning(load + weight, push), np.tile([widths.min(), np.inf], (len(load), 1))
        allowed = _allowed(soil, leaning, effective)
        sides = np.array([foot.sizes[:, 0].sum(), widths.max()])
        return Plan(
            shape, sides, np.full(2, overhang), pressure, allowed, load + weight, leaning, effective, strips=True
        )

    def first(cases: slice) -> int:
        return bisect_left(overhangs, True, key=lambda n: bool((plan(n).pressure <= plan(n).allowed)[cases].all()))

    best = first(slice(None))
    return plan(overhangs[best if best < len(overhangs) else min(first(slice(1)), best - 1)])
