"""Beams. Arrays have a row for each beam; those marked (m, 2, 3) are also by face in tension and by third."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from femseis.arrays import Bools, Floats, Ints
from femseis.model.bars import Bars
from femseis.rules import Rules
from femseis.standards.bending import Flexure
from femseis.standards.interface.sections import HoopSet

TOP, BOTTOM = 0, 1  # the faces
ENDS, MIDDLE = 0, 1  # the zones of hoops


def opposite_face(values: Floats) -> Floats:
    return values[:, ::-1]


class AtSupports(NamedTuple):
    """(m, 2, 3): strengths or areas at the faces of the supports, where a beam can hinge."""

    largest: Floats  # in the span of each third
    hogging: Floats  # for the bottom at a support, that of the top there; otherwise zero


class Stations(NamedTuple):
    """What makes the design shear at some sections of the beams."""

    beam: Ints
    gravity: Floats  # as in a simple span, under the gravity load that goes with the earthquake
    end_moments: Floats  # the `hinge_moment` of the span's two ends, added in the worse sense
    clear_span: Floats
    amplified: Floats  # with the earthquake times `earthquake_factor`
    analysis: Floats  # the largest of the combinations
    hinged: Bools  # whether an end of the span can hinge
    coupling: Bools  # whether the span joins two concrete walls


@dataclass(frozen=True, kw_only=True)
class BareBeam:
    """Beams and their forces, before they have bars."""

    ductility: str
    depth: Floats
    web: Floats
    gross_area: Floats
    fc: Floats
    fy: Floats
    flexure: Flexure  # it broadcasts to (m, 2, 3)
    section_modulus: Floats  # (m, 2): of the gross section, to each face
    hinged: Bools  # whether it can hinge at a support as the frame sways
    coupling: Bools  # whether a span of it joins two concrete walls
    frame_span: Floats  # the shortest clear span that hinges at both ends and couples no walls, or infinite
    column_depth: Floats  # along the beam, of the shallowest column at which it hinges, or infinite
    through_depth: Floats  # the same, of the columns that its bars run through
    column_width: Floats  # across the beam, of the narrowest
    over_opening: Bools  # whether it lies in a wall with openings
    under_wide_column: Bools  # whether it carries a wall that is modelled as one
    moment: Floats  # (m, 2, 3), factored
    lateral_moment: Floats
    torsion: Floats
    axial: Floats  # the largest, of either sign
    tension: Floats


@dataclass(frozen=True, kw_only=True)
class BarredBeam(BareBeam):
    """With their bars."""

    cover: Floats
    smallest_bar: Floats
    largest_bar: Floats
    steel: Floats  # (m, 2, 3), like the next six
    d: Floats
    layers: Ints
    in_first_layer: Ints
    neutral_depth: Floats
    strength: Floats  # the nominal moment
    hinge_moment: Floats  # the same with its bars at the `hinge_stress`
    at_supports: AtSupports  # of `strength`

    @property
    def compression_depth(self) -> Floats:
        """(m, 2, 3): of the steel on the opposite face, from the compressed one."""
        return self.depth[:, None, None] - opposite_face(self.d)


@dataclass(frozen=True, kw_only=True)
class Beam(BarredBeam):
    """With their hoops too."""

    hoops: HoopSet
    stations: Stations  # all of them
    governing: Stations  # (m, 2): that with the most shear, within the close hoops and beyond them


class BarGaps(NamedTuple):
    """Clear, between a beam's bars."""

    in_layer: float
    between_layers: float


class BeamSpacings(NamedTuple):
    """(m, 2): the widest spacings of hoops, in each zone."""

    for_strength: Floats
    allowed: Floats


class BeamProvisions(Hashable, Protocol):
    RULES: Rules[Beam]

    def earthquake_factor(self, ductility: str) -> float:
        """On the earthquake, for the shear that may cap that of the beam's strength."""

    def bar_gaps(self, bars: Bars) -> BarGaps: ...

    def needed_strength(self, beam: BareBeam) -> Floats:
        """(m, 2, 3): the nominal moment."""

    def least_steel(self, section: Flexure, d: Any) -> Floats: ...

    def in_proportion(self, beam: BareBeam, at_supports: AtSupports) -> Floats:
        """(m, 2, 3): the strengths, or areas, that must go with those at the supports."""

    def thickest_bar(self, beam: BareBeam) -> Floats: ...

    def design_shear(self, beam: BareBeam, stations: Stations) -> Floats: ...

    def confined_length(self, beam: BareBeam) -> Floats:
        """Of the close hoops, from each face that hinges."""

    def least_legs(self, beam: BarredBeam) -> Floats: ...

    def hoop_spacings(self, beam: Beam) -> BeamSpacings:
        """For the size and the legs of its hoops."""
