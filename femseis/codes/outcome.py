"""What passes between the analysis and a code. Arrays cover the storeys above ground unless they say otherwise."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np

import femseis.codes.symbols  # noqa: F401  declares the names in its formulas
from femseis.analysis.solution import Solution
from femseis.analysis.sway import Sway
from femseis.analysis.tables import Drifts
from femseis.analysis.tiers import LIGHT, Tiers
from femseis.arrays import Bools, Floats, Index
from femseis.model.layout import Layout
from femseis.rules.check import Check, Irregularity
from femseis.rules.working import Working, claim

Strengths: TypeAlias = Mapping[tuple[int, int], float]  # in shear, by storey and axis, where known


@dataclass(frozen=True)
class Facts:
    """The building along one direction, before the code's analysis."""

    solution: Solution
    axis: int
    heights: Floats  # of each floor above the ground
    weights: Floats
    modal_period: float  # of the mode with the most mass in this direction
    rayleigh_period: Callable[[Floats], float]  # under given floor forces
    concrete_wall_shares: Callable[[], Floats]  # of each storey's shear, in the direction where it is less

    @property
    def label(self) -> str:
        return "XY"[self.axis]

    @property
    def weight(self) -> float:
        return float(self.weights.sum())

    @property
    def height(self) -> float:
        return float(self.heights[-1])

    @property
    def storeys(self) -> int:
        return len(self.heights)

    @property
    def has_light_top(self) -> bool:
        return self.storeys > 1 and bool(self.weights[-1] < LIGHT * self.weights[-2])

    @cached_property
    def tiers(self) -> Tiers:
        return Tiers(self.solution)

    def standing(self, *kinds: str) -> Bools:
        """The uprights of these kinds in the lowest storey above ground that act along this direction."""
        uprights = self.solution.probes.uprights
        acting = (uprights.kind == "column") | (uprights.along[:, self.axis] ** 2 > 0.49)  # within 45 degrees
        return np.isin(uprights.kind, kinds) & acting & (uprights.storey == self.solution.building.basements + 1)

    def shares_by_height(self, period: float) -> Floats:
        """Of the static shear, by w h^k."""
        shares = self.weights * self.heights ** height_exponent(period)
        return shares / shares.sum()


def height_exponent(period: float) -> float:
    """k, which is the same in E.030, NEC and NSR-10."""
    return min(max(0.75 + 0.5 * period, 1.0), 2.0)


HEIGHT_EXPONENT = "k = min(max(0.75 + 0.5 * T, 1), 2) @ N-m"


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
class Orthogonal:
    """The share of the earthquake across a direction that acts together with it."""

    share: float
    srss: bool  # in the modal analysis; the static one always adds
    counts_in_shear: bool  # whether the base shear is held against its minimum after the combination


@dataclass(frozen=True)
class Outcome:
    """The code's analysis along one direction."""

    facts: Facts
    static: StaticAction | None
    scaling: Scaling
    modal_shear: float
    mass_ratio: float  # reached by the modes, in the worst position of the masses
    predominant_modes: int | None  # None if every mode of the model was used
    stability: Floats  # P Delta / (V h), on every storey
    p_delta: float  # the factor on results that stands for P-Delta
    eccentricity: float  # the largest, as a share of the plan size
    torsion_factor: float  # the largest on the accidental eccentricity
    sway: Sway
    static_sway: Sway | None  # under the static forces and their accidental torques
    working: Working = field(default_factory=Working)  # of the base shear, its scaling, and the drift factor
    stability_working: Working = field(default_factory=Working)  # on every storey

    @property
    def building(self) -> Layout:
        return self.facts.solution.building

    @property
    def ground(self) -> int:
        """The index of the lowest storey above ground."""
        return self.building.basements

    @property
    def tiers(self) -> Tiers:
        return self.facts.tiers

    def storey_name(self, index: Index) -> str:
        """Of a storey counted from 0 at the ground."""
        return f"storey {self.building.storey_names[self.ground + index]}"

    @property
    def base_wall_share(self) -> float:
        return float(self.sway.wall_share[self.ground])

    @property
    def peak_displacements(self) -> Floats:
        """At each floor's worst point, amplified as the code says."""
        return self.sway.worst_by_storey(np.abs(self.sway.displacements.worst))[self.ground :]

    def mass_check(self, clause: str) -> Check:
        note = "" if self.mass_ratio >= 0.9 else "ask for more with Building(..., modes=)"
        name, shown = f"Modal mass {self.facts.label}", claim("_ <= modal_mass")
        return Check(name=name, clause=clause, demand=0.9, limit=self.mass_ratio, note=note, _working=shown)

    def shear_check(self, clause: str) -> Check:
        factor = self.scaling.force
        return Check(
            name=f"Minimum base shear {self.facts.label}",
            clause=clause,
            demand=self.scaling.minimum,
            limit=factor * self.modal_shear,
            quantity="force",
            note="" if factor == 1 else f"forces scaled by {factor:.3f}",
            _working=self.working.given("V")("V_min <= f_s * V_t"),
        )

    def drift_check(
        self, name: str, clause: str, limit: float, table: Drifts | None = None, *, centre: bool = False
    ) -> Check:
        table = self.sway.drifts if table is None else table
        values = table.centre if centre else table.worst
        row = int(np.argmax(values))
        where = "centre of mass" if centre else table.worst_at[row]
        return Check(
            name=f"{name} {self.facts.label}",
            clause=clause,
            demand=float(values[row]),
            limit=limit,
            location=f"storey {table.storey[row]}, {where}",
            _working=self.drift_working(float(values[row])).spelt(**{"drift": "drift_cm"} if centre else {}),
        )

    def drift_working(self, drift: float) -> Working:
        """Of a drift that has been amplified as the code says."""
        factor = self.sway.drift_factor
        return self.working("drift <= _", *["drift = _amplifier * drift_e"] * (factor != 1), drift_e=drift / factor)

    def stability_check(self, clause: str) -> Check:
        worst = int(np.argmax(self.stability))
        return Check(
            name=f"Stability index {self.facts.label}",
            clause=clause,
            demand=float(self.stability[worst]),
            limit=0.30,
            location=self.storey_name(worst - self.ground),
            _working=self.stability_working.at((worst,)),
        )


@dataclass
class Review:
    """What a code concludes from its outcomes. The dictionaries are by axis."""

    outcomes: Sequence[Outcome]
    irregularities: Sequence[Irregularity] = ()
    checks: list[Check] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unconfirmed: list[str] = field(default_factory=list)
    static_allowed: bool | None = None
    symbols: dict[int, dict[str, float]] = field(default_factory=dict)
    setbacks: dict[int, Floats] = field(default_factory=dict)
    setback_workings: dict[int, Working] = field(default_factory=dict)  # of s_min, on every floor
    line_factors: dict[int, Floats] = field(default_factory=dict)

    @property
    def facts(self) -> Facts:
        """For what is the same in both directions."""
        return self.outcomes[0].facts

    @property
    def present(self) -> list[Irregularity]:
        return [item for item in self.irregularities if item.status == "present"]

    def found(self, *names: str) -> bool:
        return any(item.name in names for item in self.present)

    def leave(self, name: str, clause: str, note: str = "not made by femseis") -> None:
        """Record a requirement that is left to the engineer."""
        self.checks.append(Check(name=name, clause=clause, note=note))
