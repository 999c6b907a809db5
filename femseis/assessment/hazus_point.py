"""HAZUS's capacity spectrum method: the capacity curve, the demand reduced for damping, and where they meet."""

import math
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from femseis.assessment.demand import elastic_spectrum, reductions
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.model.spectrum import Spectrum
from femseis.units import g

_STEPS = 300
_MOST_DAMPING = 0.40  # beyond it, both reductions pass ATC-40's caps for the fullest loops. HAZUS has no cap.


class Point(NamedTuple):
    """Spectral displacement in m, and spectral acceleration in m/s2."""

    displacement: float
    acceleration: float


@dataclass(frozen=True)
class Curve:
    """A line to yield, an ellipse tangent to it, and a plateau. It exists if Du / Dy - 1 > 2 (Au / Ay - 1)."""

    yielding: Point
    ultimate: Point

    def at(self, displacement: float) -> tuple[float, float]:
        """The acceleration and the slope."""
        (dy, ay), (du, au) = self.yielding, self.ultimate
        if displacement <= dy:
            return ay * displacement / dy, ay / dy
        if displacement >= du or au == ay:
            return au, 0.0
        # The semi-axes, in units of the yield point, of the ellipse that is level at Du and has the line's slope at Dy.
        run, rise = du / dy - 1, au / ay - 1
        wide = dy * (run - rise) * math.sqrt(run / (run - 2 * rise))
        tall = ay * rise * (run - rise) / (run - 2 * rise)
        x = (du - displacement) / wide
        y = math.sqrt(max(1 - x * x, 1e-30))
        return au - tall * x * x / (1 + y), tall * x / (wide * y)

    def period(self, displacement: float) -> float:
        """The secant period."""
        displacement = max(displacement, self.yielding.displacement)
        return 2 * math.pi * math.sqrt(displacement / self.at(displacement)[0])

    def reach(self, period: float, end: float) -> float:
        """The displacement, up to `end`, at which the secant period grows past `period`."""
        if self.period(end) <= period:
            return end
        if self.period(0) >= period:
            return 0.0
        return brentq(lambda d: self.period(d) - period, self.yielding.displacement, end)

    def loop_damping(self, displacement: float) -> float:
        """Area / (2 pi D A) of the parallelogram through +-(D, A) whose sides have the elastic and tangent slopes."""
        acceleration, tangent = self.at(displacement)
        elastic = self.yielding.acceleration / self.yielding.displacement
        if tangent >= elastic * (1 - 1e-9):
            return 0.0
        area = (
            4 * (elastic * displacement - acceleration) * (acceleration - tangent * displacement) / (elastic - tangent)
        )
        return area / (2 * math.pi * displacement * acceleration)


@dataclass(frozen=True, kw_only=True, repr=False)
class HazusPoint:
    """Where the damped demand meets the capacity curve. If it is not `found`, every number is None."""

    title: str
    displacement: float | None = None  # spectral, m
    acceleration: float | None = None  # spectral, m/s2
    period: float | None = None  # secant, s
    damping: float | None = None  # effective ratio
    drift: float | None = None  # the roof's displacement over the height
    notes: tuple[str, ...] = ()

    @property
    def found(self) -> bool:
        """Whether the demand meets the curve before its end."""
        return self.displacement is not None

    def __repr__(self) -> str:
        line = "No performance point"
        if self.acceleration is not None:
            line = (
                f"Sd {self.displacement:.4f} m, Sa {self.acceleration / g:.3f} g, secant period {self.period:.2f} s, "
                f"damping {self.damping:.3f}, roof drift {self.drift:.4f}"
            )
        return "\n  ".join([self.title, line, *self.notes])


def duration_of(magnitude: float) -> str:
    return "short" if magnitude <= 5.5 else "moderate" if magnitude < 7.5 else "long"


def demand_of(demand: object, sa03_g: object, sa10_g: object, magnitude: float | None) -> tuple[Spectrum, float]:
    """The elastic spectrum, and TVD, where HAZUS's own shape turns to constant displacement."""
    if (demand is None) == (sa03_g is None and sa10_g is None):
        raise InputError("Give the demand once: a code, an fs.Spectrum, or both sa03_g= and sa10_g=, in g.")
    if demand is None:
        short = v.number("sa03_g (in g, not m/s2)", sa03_g, low=1e-4, high=5)
        long = v.number("sa10_g (in g, not m/s2)", sa10_g, low=1e-4, high=4)
        corner = 10.0 if magnitude is None else 10 ** ((magnitude - 5) / 2)
        name = f"{short:g} g at 0.3 s and {long:g} g at 1 s"
        return Spectrum(partial(_standard_shape, short, long, corner), unit=g, name=name), corner
    return elastic_spectrum(demand, "a code, an elastic fs.Spectrum, or sa03_g= and sa10_g="), math.inf


def _standard_shape(sa03_g: float, sa10_g: float, corner: float, period: float) -> float:
    return min(sa03_g, sa10_g / period, sa10_g * corner / period**2) if period else sa03_g


def intersect(
    curve: Curve, spectrum: Spectrum, *, corner: float, elastic: float, kappa: float, end: float, arm: float, title: str
) -> HazusPoint:
    """The last point of the curve, up to `end`, that meets the demand at its own damping. `arm` is Sd over drift."""
    dy, du = curve.yielding.displacement, curve.ultimate.displacement
    periods = np.linspace(0, curve.period(end), _STEPS)
    peaks = np.maximum.accumulate(spectrum(periods.tolist(), fundamental=True))
    at_corner = curve.reach(corner, end)  # beyond TVD the reduction stays what it was there

    def damping(d: float) -> float:
        return elastic + kappa * curve.loop_damping(d)

    def excess(d: float) -> float:
        period = curve.period(d)
        ordinate = spectrum(period, fundamental=True)
        # The highest ordinate so far stands for the plateau, which gives HAZUS's rule for a spectrum of any shape.
        plateau = max(ordinate, peaks[np.searchsorted(periods, period, side="right") - 1])
        (ra, _), (_, rv) = reductions(damping(d)), reductions(damping(min(d, at_corner)))
        return min(plateau / ra, ordinate / rv) - curve.at(d)[0]

    # Bracketing, since the usual iteration on the damping can cycle, and cannot tell one crossing from several.
    grid = [0.0, *np.geomspace(min(dy, end), end, _STEPS).tolist()]
    exceeds = np.array([True, *(excess(d) > 0 for d in grid[1:])])
    roots = [brentq(excess, grid[n], grid[n + 1], xtol=1e-14) for n in np.flatnonzero(exceeds[:-1] & ~exceeds[1:])]
    notes = [f"The curves also meet earlier, at {d:.4f} m." for d in (roots if exceeds[-1] else roots[:-1])]
    if exceeds[-1]:
        reason = f"The demand still exceeds the capacity at {end:.4f} m, a roof drift of {end / arm:.4f}."
        return HazusPoint(title=title, notes=(reason, *notes))
    d = roots[-1]
    if d > du:
        notes.append(f"Past the ultimate point, {du:.4f} m, where HAZUS assumes no loss of strength.")
    if damping(d) > _MOST_DAMPING:
        notes.append("The damping reduces the demand by more than ATC-40 allows, so the displacement may be low.")
    return HazusPoint(
        title=title,
        displacement=d,
        acceleration=curve.at(d)[0],
        period=curve.period(d),
        damping=damping(d),
        drift=d / arm,
        notes=tuple(notes),
    )
