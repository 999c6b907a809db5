"""Chile: NCh433 Of.96, modified in 2009, with DS61 (2011)."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from femseis.arrays import Floats
from femseis.codes.base import Code, PeriodRule, left_to_the_engineer
from femseis.codes.check import Check
from femseis.codes.facts import Facts, Outcome, Scaling, StaticAction
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.model.mass import MassSource
from femseis.model.spectrum import Spectrum
from femseis.units import g


class _Soil(NamedTuple):
    s: float
    t0: float
    t_prime: float
    n: float
    p: float


_A0 = {1: 0.20, 2: 0.30, 3: 0.40}  # Table 6.2, in g
_I = {"I": 0.6, "II": 1.0, "III": 1.2, "IV": 1.2}  # Table 6.1
_SOILS = {  # Table 6.3
    "A": _Soil(0.90, 0.15, 0.20, 1.00, 2.0),
    "B": _Soil(1.00, 0.30, 0.35, 1.33, 1.5),
    "C": _Soil(1.05, 0.40, 0.45, 1.40, 1.6),
    "D": _Soil(1.20, 0.75, 0.85, 1.80, 1.0),
    "E": _Soil(1.30, 1.20, 1.35, 1.80, 1.0),
}
_R_R0 = {  # Table 5.1
    "concrete_frame": (7, 11),
    "concrete_dual": (7, 11),
    "concrete_wall": (7, 11),
    "concrete_wall_with_masonry": (6, 9),  # concrete walls take at least half of every storey's shear
    "confined_masonry": (4, 4),
    "grouted_masonry": (4, 4),
    "reinforced_masonry": (3, 3),
    "timber": (5.5, 7),
    "steel_smf": (7, 11),
    "steel_imf": (5, 6),
    "steel_omf": (4, 5),
    "steel_stmf": (6, 10),
    "steel_scbf": (5.5, 8),
    "steel_ocbf": (3, 5),
    "steel_ebf": (6, 10),
}
_CMAX = {2: 0.90, 3: 0.60, 4: 0.55, 5.5: 0.40, 6: 0.35, 7: 0.35}  # Table 6.4, by R, times S A0 / g


def _alpha(period: float, *, t0: float, p: float) -> float:
    """6.3.5.2."""
    return (1 + 4.5 * (period / t0) ** p) / (1 + (period / t0) ** 3)


def _r_star(period: float, *, t0: float, r0: float) -> float:
    """6.3.5.3."""
    return 1 + period / (0.10 * t0 + period / r0)


@dataclass(frozen=True, kw_only=True)
class NCh433(Code):
    """Chile's NCh433 with DS61. See `Code` for the options that all codes share; `period` is T*.

    Args:
        zone: 1 to 3.
        soil: "A" to "E".
        category: "I" to "IV".
        system: Such as "concrete_frame", "concrete_wall" or "confined_masonry".
        crowded: Whether crowds are usual, which puts half the live load in the mass. By default, category III.
        cap_shear: False keeps member forces above the maximum base shear of 6.3.7.2.
        r: The static method's reduction, in place of Table 5.1's.
        r0: The modal reduction, in place of Table 5.1's.
    """

    zone: int
    soil: str
    category: str
    system: str
    crowded: bool | None = None
    cap_shear: bool = True
    r: float | None = None
    r0: float | None = None
    period: PeriodRule = "modal"

    _PERIOD_RULES = ("modal",)
    _INPUTS = ("crowded",)

    def __post_init__(self) -> None:
        super().__post_init__()
        v.choice("The NCh433 zone", self.zone, _A0)
        v.choice("The NCh433 soil (F needs a special study)", self.soil, _SOILS)
        v.choice("The NCh433 category", self.category, _I)
        v.choice("The NCh433 system", self.system, _R_R0)
        v.flag("cap_shear", self.cap_shear)
        if self.crowded is not None:
            v.flag("crowded", self.crowded)
        self._check_optional(r=(1, 10), r0=(1, 15))

    @property
    def name(self) -> str:
        return "NCh433-DS61"

    @property
    def parameters(self) -> dict[str, float]:
        soil, (r, r0) = _SOILS[self.soil], _R_R0[self.system]
        site = dict(zip(("S", "T0", "T'", "n", "p"), soil, strict=True))
        return {"A0": _A0[self.zone], "I": _I[self.category], **site, "R": self.r or r, "R0": self.r0 or r0}

    @property
    def _peak(self) -> float:
        """I S A0, in g."""
        return _I[self.category] * _SOILS[self.soil].s * _A0[self.zone]

    def _spectrum(self, kind: str, reduction: float) -> Spectrum:
        soil = _SOILS[self.soil]
        shape = partial(_alpha, t0=soil.t0, p=soil.p)
        return Spectrum(shape, unit=self._peak * g / reduction, name=f"{self.name} {kind}")

    def elastic_spectrum(self) -> Spectrum:
        return self._spectrum("elastic", 1.0)

    def design_spectrum(self, *, period: float | None = None) -> Spectrum:
        """Sa = I S A0 alpha / R*, 6.3.5.1, for a building whose T* is `period`."""
        if period is None:
            raise InputError("NCh433's reduction R* depends on the building. Give its period: period=0.5.")
        reduction = _r_star(v.positive("period", period), t0=_SOILS[self.soil].t0, r0=self.parameters["R0"])
        return self._spectrum(f"design, R* = {reduction:.3f}", reduction)

    def _period(self, facts: Facts) -> float:
        return self._given_period(facts) or facts.modal_period

    def _modal_spectrum(self, facts: Facts) -> Spectrum:
        return self.design_spectrum(period=self._period(facts))

    def _mass_source(self) -> MassSource:
        """5.5.1, which counts crowds of things with crowds of people. The roof's live load is kept."""
        crowded = self.category == "III" if self.crowded is None else self.crowded
        return MassSource(live=0.5 if crowded else 0.25, roof=0.25, storage=0.5, tank=1.0)

    def _eccentricity(self, facts: Facts, *, torques: bool) -> Floats:
        """6.2.8 and 6.3.4."""
        return 0.10 * facts.heights / facts.height if torques else super()._eccentricity(facts, torques=False)

    def _limits(self, facts: Facts) -> tuple[float, float | None]:
        """The least and greatest base shear. Table 6.4 has no entry for R = 5, which so has no ceiling."""
        ceiling = _CMAX.get(self.parameters["R"])
        return self._peak * facts.weight / 6, ceiling and ceiling * self._peak * facts.weight

    def _static_action(self, facts: Facts) -> StaticAction:
        """6.2.3 and 6.2.5."""
        soil, period = _SOILS[self.soil], self._period(facts)
        shear = 2.75 * self._peak / self.parameters["R"] * (soil.t_prime / period) ** soil.n * facts.weight
        shares = -np.diff(np.sqrt(1 - np.append(0.0, facts.heights) / facts.height)) * facts.weights
        return StaticAction(period, float(np.clip(shear, *self._limits(facts))), shares / shares.sum())

    def _scaling(self, facts: Facts, static: StaticAction, modal_shear: float) -> Scaling:
        """6.3.7: the minimum scales displacements too; the maximum scales forces alone."""
        minimum, maximum = self._limits(facts)
        up = self._raise_to(minimum, modal_shear)
        down = min(1.0, maximum / modal_shear) if maximum and self.cap_shear and self.scale_shear else 1.0
        return Scaling(minimum, force=up * down, displacement=up, maximum=maximum)

    def _drift_factor(self) -> float:
        """5.9.1: drifts are those of the reduced action."""
        return 1.0

    def _direction_checks(self, outcome: Outcome) -> list[Check]:
        limit = self.drift_limit or 0.002
        return [
            outcome.drift_check("Drift at the centre of mass", "5.9.2", limit, outcome.drifts, centre=True),
            outcome.drift_check("Drift beyond the centre's", "5.9.3", 0.001, outcome.drift_excess()),
            outcome.shear_check("6.3.7.1"),
            outcome.mass_check("6.3.3"),
        ]

    def _building_checks(self, storeys: int) -> list[Check]:
        return left_to_the_engineer(
            ("Diaphragms and walls without them", "5.5.2, 5.9.4"),
            ("Whether the static method is allowed", "6.2.1"),
            ("Vertical action", "5.8.2"),
            ("Design roof displacement", "5.9.5"),
            ("Separation", "5.10"),
            ("Footings in compression", "7.2.1"),
        )
