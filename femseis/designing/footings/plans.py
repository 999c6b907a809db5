"""The plan of a footing: the smallest that the soil bears, with a uniform pressure on the effective area."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import shapely

from femseis.arrays import Floats
from femseis.designing.footings.feet import Foot
from femseis.designing.interaction import clipped
from femseis.designing.job import Job
from femseis.designing.spacing import round_up
from femseis.model.geometry import polygons
from femseis.model.soil import Soil
from femseis.standards.interface.footings import Bearing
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
    bearing: Bearing
    allowed: Floats  # the pressure, in each service combination
    strips: bool = False


def on_area(load: Any, sides: Floats) -> Floats:
    """The pressure on a rectangle; infinite if there is none of it."""
    area = sides.prod(axis=-1)
    return np.where(area > 0, load / np.maximum(area, 1e-9), np.inf)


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


class Planner:
    """Finds a footing's plan. Where none bears the earthquake, it gives the one for gravity alone, to be reported."""

    def __init__(self, job: Job, soil: Soil, foot: Foot) -> None:
        self._soil, self._foot, self._provisions = soil, foot, job.standards.soil
        self._service = foot.service(job.concrete.footings.SERVICE)

    def choose(self) -> Plan:
        return self._strips() if len(self._foot.sizes) > 1 else self._rectangle()

    def _bearing(self, load: Floats, pressure: Floats, width: Floats, length: Floats) -> Bearing:
        leaning = np.degrees(np.arctan2(self._service.push, np.maximum(load, 1e-9)))
        return Bearing(self._soil, self._service.seismic, load, leaning, pressure, width, length)

    def _on_rectangles(self, sides: Floats) -> Bearing:
        load = self._service.load + BURIED * self._soil.depth * sides.prod(axis=-1)
        effective = self._provisions.effective_sides(load, self._service.moments, sides)
        along, across = np.moveaxis(effective, -1, 0)
        return self._bearing(load, on_area(load, effective), np.minimum(along, across), np.maximum(along, across))

    def _rectangle(self) -> Plan:
        support, overhangs = self._foot.sizes[0], _OVERHANGS[:, None]
        if self._foot.wall:
            along, across = (grid.ravel() for grid in np.meshgrid(np.append(0, _OVERHANGS), _OVERHANGS))
            overhangs = np.column_stack([along, across])[along <= across + 1.0]
        trials = np.maximum(round_up(support + 2 * overhangs), _NARROWEST)
        volumes = trials.prod(axis=1) * (0.5 + overhangs.max(axis=1))  # a long overhang needs a thick footing
        trials = trials[np.argsort(volumes, kind="stable")]

        tried = self._on_rectangles(trials[:, None])
        bears = tried.pressure <= self._provisions.allowable_pressure(tried)
        under_gravity = bears[:, ~tried.seismic].all(axis=1)
        sides = trials[next((int(fits.argmax()) for fits in (bears.all(axis=1), under_gravity) if fits.any()), -1)]
        bearing = self._on_rectangles(sides)
        shape = shapely.box(*-sides / 2, *sides / 2)
        return Plan(shape, sides, (sides - support) / 2, bearing, self._provisions.allowable_pressure(bearing))

    def _strips(self) -> Plan:
        """With one overhang all round. The walls make them one rigid footing."""
        overhangs = _OVERHANGS[self._foot.sizes[:, 1].min() + 2 * _OVERHANGS >= _NARROWEST - 1e-9]
        plan = cache(self._strips_with)

        def narrowest(cases: Any) -> int:
            def bears(overhang: float) -> bool:
                return bool((plan(overhang).bearing.pressure <= plan(overhang).allowed)[cases].all())

            return bisect_left(overhangs, True, key=bears)

        best = narrowest(slice(None))
        return plan(overhangs[best if best < len(overhangs) else min(narrowest(~self._service.seismic), best - 1)])

    def _strips_with(self, overhang: float) -> Plan:
        lengths, thicknesses = self._foot.sizes.T
        widths = thicknesses + 2 * overhang
        strips = shapely.buffer(shapely.linestrings(self._foot.lines), widths / 2, cap_style="square")
        shape = shapely.union_all(strips).simplify(1e-6)
        weight = BURIED * self._soil.depth * shape.area
        load = self._service.load + weight
        moments = self._service.moments + weight * shapely.get_coordinates(shape.centroid)
        each = np.ones(len(load))
        bearing = self._bearing(load, uniform_pressure(shape, load, moments), widths.min() * each, np.inf * each)
        sides, allowed = np.array([lengths.sum(), widths.max()]), self._provisions.allowable_pressure(bearing)
        return Plan(shape, sides, np.full(2, overhang), bearing, allowed, strips=True)
