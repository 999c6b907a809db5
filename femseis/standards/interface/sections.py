"""What holds for any reinforced section, and for the hoops of any member."""

from collections.abc import Hashable
from typing import Any, NamedTuple, Protocol

import numpy as np

from femseis.arrays import Floats
from femseis.standards.bending import Flexure, StressBlock


class SectionStrength(Protocol):
    """A section under axial load and bending. Compression is positive, and moments are pairs (M3, M2)."""

    fc: float
    area: float
    squash: float  # the nominal strength in pure compression
    tension: float  # and in pure tension

    @property
    def balanced(self) -> float:
        """The least balanced load, about either axis."""

    def tensile_strain(self, axial: Floats, moments: Floats) -> Floats:
        """In the farthest bar, at the nominal strength under an axial load and towards a moment."""


class HoopSet(NamedTuple):
    """The hoops of some beams or columns, with a row for each."""

    diameter: Floats
    bar_area: Floats
    legs: Floats  # that have room, and a bar to hook; a column has them along its depth and along its width
    end_spacing: Floats
    spacing: Floats
    end_length: Floats

    def spacing_over(self, length: Floats) -> Floats:
        """The widest within that length of an end: where the close hoops stop short, the others must serve."""
        return np.where(self.end_length >= length - 1e-9, self.end_spacing, self.spacing)


class SectionProvisions(Hashable, Protocol):
    PHI_FLEXURE: float  # in bending alone, with no more than `most_steel`

    def stress_block(self, fc: Any) -> StressBlock: ...

    def most_steel(self, section: Flexure, d: Any, area2: Any = 0.0, d2: Any = 0.0) -> Floats:
        """In tension at the depth `d`, with compression steel at `d2`."""

    def hinge_stress(self, ductility: str) -> float:
        """The stress in the bars of a frame's hinges, over fy, for the shear that they cause."""

    def phi(self, section: SectionStrength, axial: Floats, moments: Floats) -> Floats:
        """The strength reduction factor under factored loads: by the axial load, or by the strain of the steel."""

    def most_compression(self, section: SectionStrength) -> float:
        """The cap on the design axial strength."""

    def least_hoop(self, bar: Any) -> Floats:
        """The diameter of hoops around bars of a diameter."""

    def widest_bars(self, thickness: float) -> float:
        """The spacing of the bars of a wall, a slab or a footing."""
