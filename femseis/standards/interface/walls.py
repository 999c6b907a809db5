"""Concrete walls, one storey of one straight wall at a time. Arrays are by leg; a wall with no openings has one."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from femseis.arrays import Bools, Floats
from femseis.model.reinforcement import WallSteel
from femseis.rules import Rules
from femseis.standards.interface.building import Systems


@dataclass(frozen=True, kw_only=True)
class BareWall:
    """A wall and its forces, before it has steel."""

    systems: Systems
    fc: float
    thickness: float
    lengths: Floats
    storey_height: float
    height: float  # of the whole wall
    roof_drift: float  # the design displacement of its top, over that height
    pierced: bool
    uniform: bool  # whether it is solid and of one length on every storey
    overstressed_below: bool = False  # whether the storey below is `overstressed`
    dead_load: Floats  # at its foot
    gravity_load: Floats  # factored, at its foot
    gravity_shear: Floats
    least_axial: Floats  # in the seismic combinations, like the next three
    most_axial: Floats
    seismic_shear: Floats
    seismic_moment: Floats

    @property
    def areas(self) -> Floats:
        return self.lengths * self.thickness


@dataclass(frozen=True, kw_only=True)
class ReinforcedWall(BareWall):
    """With its steel."""

    steel: WallSteel
    hinging: bool  # whether it may yield on this storey
    amplification: float  # of its seismic shear
    interaction_ratio: float
    neutral_depth: Floats  # under the largest axial load, that of a flange in tension included
    to_confine: Floats  # by `confined_lengths`
    end_pitch: float  # between the pairs of end bars


class WebRatios(NamedTuple):
    horizontal: float
    vertical: float


class WallProvisions(Protocol):
    RULES: Rules[ReinforcedWall]
    COVER: float  # that a design gives
    THINNEST_CONFINED: float  # a thinner wall takes no hoops
    SETBACK: float  # of its length below; a wall that is cut to less may yield again there
    WIDEST_PITCH: float  # between end bars

    def hinge_height(self, wall: BareWall, floors_above: Floats) -> float:
        """Over which a wall may yield, above a critical section, from which those floors are measured."""

    def amplification(self, overstrength: float, reduction: float, *, hinging: bool) -> float:
        """Of the seismic shear, from Mn / Mu at the critical section and the seismic code's R."""

    def design_shear(self, wall: BareWall, amplification: float) -> Floats: ...

    def shear_stress(self, fc: Any, fy: Any, aspect: Any, ratio: Any) -> Floats:
        """The nominal strength over the web's area, for a height over length and a ratio of horizontal steel."""

    def design_strength(self, wall: ReinforcedWall) -> Floats:
        """In shear."""

    def least_ratios(self, wall: BareWall, shear: Floats, fy: float) -> WebRatios: ...

    def least_layers(self, wall: BareWall, shear: Floats) -> int: ...

    def flange_reach(self, height: float) -> float:
        """How far a flange works with its web, on each side."""

    def overstressed(self, wall: BareWall) -> Bools:
        """The legs whose ends their stress alone confines."""

    def confined_lengths(self, wall: BareWall, neutral_depth: Floats, *, hinging: bool) -> Floats:
        """At each end; zero where none is asked."""

    def widest_hoops(self, wall: BareWall, steel: WallSteel, hoop: str, *, confined: bool) -> float: ...

    def cross_legs(self, pairs: int, pitch: float) -> int:
        """The fewest legs through the thickness, for so many pairs of end bars."""
