"""One-way slabs, a span at a time. Forces and areas are for one joist, or for one metre of solid slab."""

from dataclasses import dataclass
from typing import Protocol

from femseis.arrays import Floats
from femseis.model.slabs import RibbedSlab
from femseis.rules import Rules
from femseis.standards.bending import Flexure


@dataclass(frozen=True, kw_only=True)
class BareSpan:
    """A span and its forces, before it has bars. Pairs are for hogging and for sagging."""

    ribbed: bool
    section: Flexure  # its flange is a pair
    width: float
    depth: float
    d: float
    length: float
    is_cantilever: bool
    continuous_ends: int
    on_one_support: bool  # whether that is all that its whole strip has
    moments: Floats
    shear: float  # at the face of the support where it is larger
    load: float  # factored, for each metre


@dataclass(frozen=True, kw_only=True)
class Span(BareSpan):
    """With its bars."""

    steel: Floats
    made_solid: bool  # whether a joist's blocks are left out next to the support


class SlabProvisions(Protocol):
    RULES: Rules[Span]
    JOIST_RULES: Rules[RibbedSlab]
    LEFT_OUT_RULES: Rules[None]  # its parts are the floors that are not designed
    COVER: float

    def end_restraint(self, load: float, clear_span: float) -> float:
        """The least hogging moment at a support."""

    def shrinkage_ratio(self, fy: float) -> float: ...

    def least_steel(self, span: BareSpan) -> float: ...

    def design_shear(self, span: BareSpan) -> float: ...

    def web_strength(self, span: BareSpan) -> float:
        """The design strength in shear, with no hoops."""
