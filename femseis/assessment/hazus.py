"""HAZUS's model concrete buildings: capacity, performance point and fragility."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, overload

import numpy as np

from femseis.arrays import Floats
from femseis.assessment import hazus_tables as tables
from femseis.assessment.fragility import DISPLACEMENT, Fragility, amounts, drift_ratio, one_or_each, thresholds
from femseis.assessment.hazus_point import Curve, HazusPoint, Point, demand_of, duration_of, intersect
from femseis.codes.base import Code
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.model.spectrum import Spectrum
from femseis.units import g

_RANGES = {
    "height": (2, 300),
    "period": (0.02, 10),
    "mass_ratio": (0.3, 1),
    "height_ratio": (0.3, 1),
    "design_coefficient": (0.005, 1.5),
    "overstrength": (0.5, 10),
    "ultimate_overstrength": (1, 10),
    "ductility": (1, 30),
    "damping": (0.05, 0.2),  # the method only reduces the 5 % spectrum
}


@dataclass(frozen=True, init=False, repr=False)
class HazusBuilding:
    """A HAZUS model building: a class of like buildings, not a model of one. Each option replaces one table value.

    Args:
        building_type: "C1" (frames), "C2" (walls) or "C3" (infilled frames), then "L" (1 to 3 storeys), "M" (4 to 7)
            or "H".
        design_level: "high", "moderate", "low" or "pre_code". C3 has only the last two.
        height: To the roof, in m. It does not change the period.
        period: Elastic, in s (Te).
        mass_ratio: The first mode's share of the weight (alpha 1).
        height_ratio: Spectral over roof displacement (alpha 2).
        design_coefficient: Design base shear over weight (Cs).
        overstrength: Yield over design strength (gamma).
        ultimate_overstrength: Ultimate over yield strength (lambda).
        ductility: Ultimate displacement over lambda times the yield displacement (mu).
        damping: The elastic ratio.
        degradation: The share of the loop's area that damps (kappa): one value, or one for each duration.
        drifts: The roof drift ratios at the four structural damage states.
        nonstructural_drifts: The same for drift-sensitive non-structural parts.
    """

    building_type: str
    design_level: str
    height: float
    period: float
    mass_ratio: float
    height_ratio: float
    design_coefficient: float
    overstrength: float
    ultimate_overstrength: float
    ductility: float
    damping: float
    degradation: tuple[float, ...]
    drifts: tuple[float, ...]
    nonstructural_drifts: tuple[float, ...]
    overrides: tuple[str, ...]  # the options that were given

    def __init__(
        self,
        building_type: str,
        *,
        design_level: str,
        height: float | None = None,
        period: float | None = None,
        mass_ratio: float | None = None,
        height_ratio: float | None = None,
        design_coefficient: float | None = None,
        overstrength: float | None = None,
        ultimate_overstrength: float | None = None,
        ductility: float | None = None,
        damping: float | None = None,
        degradation: float | Iterable[float] | None = None,
        drifts: Iterable[float] | None = None,
        nonstructural_drifts: Iterable[float] | None = None,
    ) -> None:
        options = dict(locals())
        kind = v.choice("building_type", building_type, tables.TYPES)
        level = v.choice(f"design_level of {kind}", design_level, (b for a, b in tables.DESIGNS if a == kind))
        values: dict[str, Any] = tables.TYPES[kind]._asdict() | tables.DESIGNS[kind, level]._asdict()
        values |= {"damping": tables.DAMPING, "nonstructural_drifts": tables.NONSTRUCTURAL_DRIFTS}
        given = {name: options[name] for name in values if options.get(name) is not None}
        checked = _checked(values | given)
        for name, value in {"building_type": kind, "design_level": level, "overrides": tuple(given), **checked}.items():
            object.__setattr__(self, name, value)

    @property
    def yield_point(self) -> Point:
        """Where the capacity curve stops being straight."""
        acceleration = self.overstrength * self.design_coefficient / self.mass_ratio * g
        return Point(acceleration * (self.period / (2 * math.pi)) ** 2, acceleration)

    @property
    def ultimate_point(self) -> Point:
        """Where the capacity curve becomes flat."""
        displacement, acceleration = self.yield_point
        gain = self.ultimate_overstrength
        return Point(gain * self.ductility * displacement, gain * acceleration)

    @overload
    def capacity(self, displacement: float) -> float: ...
    @overload
    def capacity(self, displacement: Iterable[float]) -> Floats: ...
    def capacity(self, displacement: float | Iterable[float]) -> float | Floats:
        """The capacity curve: spectral acceleration in m/s2 at spectral displacements in m."""
        curve = Curve(self.yield_point, self.ultimate_point)
        values = [curve.at(d)[0] for d in amounts("displacement", displacement).tolist()]
        return np.array(values) if isinstance(displacement, Iterable) else values[0]

    def performance_point(
        self,
        demand: Code | Spectrum | None = None,
        *,
        sa03_g: float | None = None,
        sa10_g: float | None = None,
        duration: Literal["short", "moderate", "long"] | None = None,
        magnitude: float | None = None,
        up_to: float | None = None,
    ) -> HazusPoint:
        """The peak response by the capacity spectrum method. Check `.found`.

        Args:
            demand: A code, for its elastic spectrum, or an elastic spectrum at 5 % damping.
            sa03_g: Instead, HAZUS's standard spectrum from the site's ordinate at 0.3 s, in g, soil factor included.
            sa10_g: And the same at 1 s.
            duration: Of the shaking. By default, from the magnitude.
            magnitude: The moment magnitude. It also sets where the standard spectrum's displacement stops growing.
            up_to: The spectral displacement in m at which the curve ends. By default, the median of complete
                structural damage, or the ultimate point if that is further.
        """
        if magnitude is not None:
            magnitude = v.number("magnitude", magnitude, low=4, high=10)
        spectrum, corner = demand_of(demand, sa03_g, sa10_g, magnitude)
        implied = duration_of(magnitude) if duration is None and magnitude is not None else duration
        shaking = v.choice("duration (or give magnitude=)", implied, tables.DURATIONS)
        arm = self.height_ratio * self.height
        usual_end = max(self.ultimate_point.displacement, self.drifts[-1] * arm)
        return intersect(
            Curve(self.yield_point, self.ultimate_point),
            spectrum,
            corner=corner,
            elastic=self.damping,
            kappa=self.degradation[tables.DURATIONS.index(shaking)],
            end=usual_end if up_to is None else v.plausible("up_to", up_to, DISPLACEMENT),
            arm=arm,
            title=f"{self._title} under {spectrum.name}, {shaking} shaking",
        )

    def fragility(
        self,
        *,
        component: Literal["structural", "nonstructural"] = "structural",
        dispersion: float | Iterable[float] | None = None,
    ) -> Fragility:
        """Curves against spectral displacement in m, with HAZUS's total dispersions for the type unless given.

        "nonstructural" is for the parts that drift damages, such as partitions.
        """
        structural = v.choice("component", component, ("structural", "nonstructural")) == "structural"
        if dispersion is None:
            dispersion = getattr(tables.DESIGNS[self.building_type, self.design_level], component)
        drifts = self.drifts if structural else self.nonstructural_drifts
        medians = [drift * self.height_ratio * self.height for drift in drifts]
        return Fragility(medians, dispersion=dispersion, name=f"{self._title}: {component} damage, Sd in m")

    @property
    def _title(self) -> str:
        changed = f" (own {', '.join(self.overrides)})" if self.overrides else ""
        return f"HAZUS {self.building_type}, {self.design_level} design level{changed}"

    def __repr__(self) -> str:
        points = {"Yield": self.yield_point, "Ultimate": self.ultimate_point}
        lines = (f"{name:9}Sd {d:.4f} m, Sa {a / g:.3f} g" for name, (d, a) in points.items())
        return "\n  ".join([self._title, *lines])


def _checked(values: dict[str, Any]) -> dict[str, Any]:
    checked: dict[str, Any] = {name: v.number(name, values[name], low=a, high=b) for name, (a, b) in _RANGES.items()}
    kappas = one_or_each("degradation", values["degradation"], len(tables.DURATIONS))
    checked["degradation"] = tuple(v.number("degradation", kappa, low=0, high=1) for kappa in kappas)
    for name in ("drifts", "nonstructural_drifts"):
        checked[name] = tuple(drift_ratio(f"An item of {name}", drift) for drift in thresholds(name, values[name]))
    ductility, gain = checked["ductility"], checked["ultimate_overstrength"]
    if gain > 1 and ductility <= (least := 2 - 1 / gain) + 1e-9:
        raise InputError(
            f"ductility is {ductility:g}, too low for an ellipse to join the yield and ultimate points with "
            f"ultimate_overstrength {gain:g}. Give more than {least:.3f}, or less ultimate_overstrength."
        )
    return checked
