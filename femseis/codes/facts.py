"""What passes between the analysis and a code, for one direction. Arrays cover the storeys above ground."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from femseis.analysis.tables import Drifts
from femseis.arrays import Floats
from femseis.codes.check import Check


@dataclass(frozen=True)
class Facts:
    axis: int
    heights: Floats  # of each floor above the ground
    weights: Floats
    modal_period: float  # of the mode with the most mass in this direction
    rayleigh_period: Callable[[Floats], float]  # under given floor forces

    @property
    def label(self) -> str:
        return "XY"[self.axis]

    @property
    def weight(self) -> float:
        return float(self.weights.sum())

    @property
    def height(self) -> float:
        return float(self.heights[-1])


@dataclass(frozen=True)
class StaticAction:
    period: float
    shear: float
    shares: Floats  # of the shear, on each floor
    displacement_scale: float = 1.0


@dataclass(frozen=True)
class Scaling:
    """Limits on the modal base shear, and the factors that meet them."""

    minimum: float
    force: float
    displacement: float
    maximum: float | None = None


@dataclass(frozen=True)
class Outcome:
    facts: Facts
    scaling: Scaling
    modal_shear: float
    mass_ratio: float  # reached by the modes, in the worst position of the masses
    predominant_modes: int | None  # None if every mode of the model was used
    drifts: Drifts  # amplified as the code says
    drift_excess: Callable[[], Drifts]  # the same, less the drift at the centre of mass
    stability: Floats  # P Delta / (V h), on every storey
    storey_names: tuple[str, ...]

    def mass_check(self, clause: str) -> Check:
        note = "" if self.mass_ratio >= 0.9 else "ask for more with Building(..., modes=)"
        return Check(name=f"Modal mass {self.facts.label}", clause=clause, demand=0.9, limit=self.mass_ratio, note=note)

    def shear_check(self, clause: str) -> Check:
        factor = self.scaling.force
        return Check(
            name=f"Minimum base shear {self.facts.label}",
            clause=clause,
            demand=self.scaling.minimum,
            limit=factor * self.modal_shear,
            quantity="force",
            note="" if factor == 1 else f"forces scaled by {factor:.3f}",
        )

    def drift_check(self, name: str, clause: str, limit: float, table: Drifts, *, centre: bool = False) -> Check:
        values = table.centre if centre else table.worst
        row = int(np.argmax(values))
        where = "centre of mass" if centre else table.worst_at[row]
        return Check(
            name=f"{name} {self.facts.label}",
            clause=clause,
            demand=float(values[row]),
            limit=limit,
            location=f"storey {table.storey[row]}, {where}",
        )
