"""Footings, one at a time: on the soil, and as concrete. Pairs are along the wall, or column's depth, and across."""

from typing import Any, NamedTuple, Protocol

from femseis.arrays import Bools, Floats
from femseis.model.soil import Soil
from femseis.rules import Rules
from femseis.standards.bending import Flexure
from femseis.standards.interface.building import Combinations


class Bearing(NamedTuple):
    """A footing on the soil. Arrays have a last axis of service combinations, and may hold several trial plans."""

    soil: Soil
    seismic: Bools
    load: Floats  # with the footing and its fill
    leaning: Floats  # the load's, in degrees from the vertical
    pressure: Floats  # on the effective area; infinite where the footing would tip or lift
    width: Floats  # effective: the shorter side
    length: Floats  # effective; infinite under walls that meet


class SoilProvisions(Protocol):
    name: str
    RULES: Rules[Bearing]
    SITE_RULES: Rules[Soil]

    def effective_sides(self, load: Any, moments: Any, sides: Any) -> Floats:
        """Of a rectangle; the last axis is along its two sides. Zero where it would tip or lift."""

    def allowable_pressure(self, bearing: Bearing) -> Floats: ...

    def breaking_pressure(self, allowed: float) -> float:
        """The most that the soil can exert, from what it is allowed under gravity loads."""


class FootingSlab(NamedTuple):
    """The slab of a footing in shear. Arrays are for one effective depth, or several trial ones."""

    fc: float
    support: Floats  # the sides of its column or wall
    d: Any
    one_way: Any  # the factored stress
    punching: Any


class Footing(NamedTuple):
    slab: FootingSlab
    section: Flexure  # one metre wide
    moments: Floats  # factored, each way
    steel: Floats


class Foundation(NamedTuple):
    """Its parts are the footings, and the supports that have none."""

    overlapping: Bools
    without_footing: Bools


class FootingProvisions(Protocol):
    RULES: Rules[Footing]
    FOUNDATION_RULES: Rules[Foundation]
    SERVICE: Combinations  # for the pressure on the soil
    COVER: float
    LEAST_DEPTH: float  # over the bars
    LEAST_FC: float

    def moment_arm(self, overhang: Floats, masonry_thickness: float) -> Floats:
        """From the edge to the critical section for bending. The thickness is zero under concrete."""

    def shear_arm(self, overhang: Any, d: Any) -> Floats:
        """From the edge to the critical section for one-way shear."""

    def punching_stress(self, column: Floats, sides: Floats, d: Floats, load: Floats, moments: Floats) -> Floats:
        """The largest over some factored combinations, for each depth."""

    def bears_shear(self, slab: FootingSlab) -> Bools: ...

    def short_way_factor(self, sides: Floats) -> float:
        """On the steel that runs the short way under a column, if it is evenly spaced."""
