"""Ecuador: NEC-SE-DS 2015."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from femseis.codes.base import Code, left_to_the_engineer, shares_by_height
from femseis.codes.check import Check
from femseis.codes.facts import Facts, Outcome, Scaling, StaticAction
from femseis.model import validate as v
from femseis.model.layout import Layout
from femseis.model.mass import MassSource
from femseis.model.materials import Masonry
from femseis.model.modifiers import Cracking
from femseis.model.spectrum import Spectrum
from femseis.model.wall_sizes import wall_sizes
from femseis.units import g

_Z = {"I": 0.15, "II": 0.25, "III": 0.30, "IV": 0.35, "V": 0.40, "VI": 0.50}  # Table 1
# Tables 3 to 5: Fa, Fd and Fs in zones I to VI.
_SITE = {
    "A": ((0.90,) * 6, (0.90,) * 6, (0.75,) * 6),
    "B": ((1.00,) * 6, (1.00,) * 6, (0.75,) * 6),
    "C": (
        (1.40, 1.30, 1.25, 1.23, 1.20, 1.18),
        (1.36, 1.28, 1.19, 1.15, 1.11, 1.06),
        (0.85, 0.94, 1.02, 1.06, 1.11, 1.23),
    ),
    "D": (
        (1.60, 1.40, 1.30, 1.25, 1.20, 1.12),
        (1.62, 1.45, 1.36, 1.28, 1.19, 1.11),
        (1.02, 1.06, 1.11, 1.19, 1.28, 1.40),
    ),
    "E": (
        (1.80, 1.40, 1.25, 1.10, 1.00, 0.85),
        (2.10, 1.75, 1.70, 1.65, 1.60, 1.50),
        (1.50, 1.60, 1.70, 1.80, 1.90, 2.00),
    ),
}
_ETA = {"coast": 1.80, "sierra": 2.48, "esmeraldas": 2.48, "galapagos": 2.48, "oriente": 2.60}  # 3.3.1
_I = {"essential": 1.5, "special": 1.3, "other": 1.0}  # Table 6
_CRACKING = Cracking(beams=0.5, columns=0.8, walls=0.6)  # 6.1.6
_PERIOD_CAP = 1.3  # on method 1's period, 6.3.3


class _System(NamedTuple):
    r: float  # Tables 15 and 16
    ct: float  # 6.3.3
    alpha: float
    drift_limit: float = 0.02  # 4.2.2
    storeys: int | None = None  # Table 16's systems of limited ductility


_SYSTEMS = {
    "concrete_frame": _System(8, 0.055, 0.90),
    "concrete_dual": _System(8, 0.055, 0.75),
    "concrete_wall": _System(5, 0.055, 0.75),
    "band_beam_frame": _System(5, 0.055, 0.90),
    "band_beam_dual": _System(7, 0.055, 0.75),
    "steel_smf": _System(8, 0.072, 0.80),
    "steel_dual": _System(8, 0.073, 0.75),
    "limited_ductility_frame": _System(3, 0.055, 0.90, storeys=2),
    "limited_ductility_wall": _System(3, 0.055, 0.75, storeys=4),
    "confined_masonry": _System(3, 0.055, 0.75, 0.01, storeys=2),
    "reinforced_masonry": _System(3, 0.055, 0.75, 0.01, storeys=2),
    "unreinforced_masonry": _System(1, 0.055, 0.75, 0.01, storeys=1),
}


def _shape(period: float, *, eta: float, t0: float, tc: float, r: float) -> float:
    """Sa / (Z Fa), 3.3.1. With `t0` = 0 there is no rising branch, as for the fundamental mode."""
    if period < t0:
        return 1 + (eta - 1) * period / t0
    return eta if period <= tc else eta * (tc / period) ** r


@dataclass(frozen=True, kw_only=True)
class NEC(Code):
    """Ecuador's NEC-SE-DS 2015. See `Code` for the options that all codes share.

    Args:
        zone: "I" to "VI".
        soil: "A" to "E".
        region: "coast", "sierra", "esmeraldas", "galapagos" or "oriente".
        category: "essential", "special" or "other".
        system: Such as "concrete_frame", "concrete_dual" or "concrete_wall".
        phi_p: The factor for irregularity in plan, as the engineer declares it.
        phi_e: The factor for irregularity in elevation.
        z: The zone factor, in place of Table 1's; in zone VI it may exceed 0.50.
        r: The reduction, in place of that of Tables 15 and 16.
    """

    zone: str
    soil: str
    region: str
    category: str
    system: str
    phi_p: float = 1.0
    phi_e: float = 1.0
    z: float | None = None
    r: float | None = None

    _INPUTS = ("phi_p", "phi_e")
    _DIRECTIONAL = "srss"  # 3.5.1

    def __post_init__(self) -> None:
        super().__post_init__()
        v.choice("The NEC zone", self.zone, _Z)
        v.choice("The NEC soil (F needs a site study)", self.soil, _SITE)
        v.choice("The NEC region", self.region, _ETA)
        v.choice("The NEC category", self.category, _I)
        v.choice("The NEC system", self.system, _SYSTEMS)
        v.number("NEC phi_p", self.phi_p, low=0.8, high=1)
        v.number("NEC phi_e", self.phi_e, low=0.8, high=1)
        self._check_optional(z=(0.05, 1), r=(1, 10))

    @property
    def name(self) -> str:
        return "NEC-SE-DS-2015"

    @property
    def parameters(self) -> dict[str, float]:
        fa, fd, fs = (row[list(_Z).index(self.zone)] for row in _SITE[self.soil])
        return {
            "Z": self.z or _Z[self.zone],
            "I": _I[self.category],
            "eta": _ETA[self.region],
            "Fa": fa,
            "Fd": fd,
            "Fs": fs,
            "T0": 0.10 * fs * fd / fa,
            "Tc": 0.55 * fs * fd / fa,
            "r": 1.5 if self.soil == "E" else 1.0,
            "R": self.r or _SYSTEMS[self.system].r,
            "phiP": self.phi_p,
            "phiE": self.phi_e,
        }

    def _spectrum(self, kind: str, factor: float) -> Spectrum:
        p = self.parameters
        shape = partial(_shape, eta=p["eta"], tc=p["Tc"], r=p["r"])
        return Spectrum(
            partial(shape, t0=p["T0"]),
            fundamental=partial(shape, t0=0.0),
            unit=factor * p["I"] * p["Z"] * p["Fa"] * g,
            name=f"{self.name} {kind}",
        )

    @property
    def _reduction(self) -> float:
        return self.parameters["R"] * self.phi_p * self.phi_e

    def elastic_spectrum(self) -> Spectrum:
        return self._spectrum("elastic", 1.0)

    def design_spectrum(self, *, period: float | None = None) -> Spectrum:
        """I Sa / (R phiP phiE). Its rising branch is for higher modes only."""
        return self._spectrum("design", 1 / self._reduction)

    def _vertical_spectrum(self) -> Spectrum:
        """3.4.2."""
        return self._spectrum("vertical", 2 / 3 / self._reduction)

    def _mass_source(self) -> MassSource:
        """6.1.7. What a tank holds is taken as permanent."""
        return MassSource(live=0.0, storage=0.25, tank=1.0)

    def _cracking(self) -> Cracking:
        return _CRACKING

    def _wall_cracking(self, building: Layout) -> list[float]:
        """6.1.6: concrete cracks in the first basement and two storeys, or as high as the wall is long."""
        factors = []
        for wall, (length, height) in zip(building.parts.walls.values(), wall_sizes(building), strict=True):
            storey = wall.storey - building.basements
            if isinstance(wall.material, Masonry):
                factors.append(float(np.interp(height / length, [1.5, 3.0], [1.0, 0.5])))
            elif storey >= 0 and (storey <= 2 or building.elevations[wall.storey - 1] < length):
                factors.append(_CRACKING.walls)
            else:
                factors.append(1.0)
        return factors

    def _empirical_period(self, facts: Facts) -> float:
        """6.3.3, method 1."""
        system = _SYSTEMS[self.system]
        return system.ct * facts.height**system.alpha

    def _period(self, facts: Facts) -> float:
        empirical = self._empirical_period(facts)
        computed = min(facts.modal_period, _PERIOD_CAP * empirical)
        if self.period == "rayleigh":
            return min(facts.rayleigh_period(shares_by_height(facts, computed)), _PERIOD_CAP * empirical)
        return self._given_period(facts) or (computed if self.period == "modal" else empirical)

    def _static_action(self, facts: Facts) -> StaticAction:
        """6.3.2 and 6.3.5."""
        period = self._period(facts)
        shear = self.design_spectrum()(period, fundamental=True) / g * facts.weight
        return StaticAction(period, shear, shares_by_height(facts, period))

    def _scaling(self, facts: Facts, static: StaticAction, modal_shear: float) -> Scaling:
        """6.2.2 b, which exempts nothing from the scaling."""
        minimum = (0.80 if self.phi_p == self.phi_e == 1 else 0.85) * static.shear
        factor = self._raise_to(minimum, modal_shear)
        return Scaling(minimum, force=factor, displacement=factor)

    def _p_delta_factor(self, stability: float) -> float:
        """6.3.8. Past 0.30 the check fails; the factor is only kept finite."""
        return 1 / (1 - min(stability, 0.9)) if stability >= 0.10 else 1.0

    def _drift_factor(self) -> float:
        """6.3.9: R alone, without the factors for irregularity."""
        return 0.75 * self.parameters["R"]

    def _direction_checks(self, outcome: Outcome) -> list[Check]:
        limit = self.drift_limit or _SYSTEMS[self.system].drift_limit
        worst = int(np.argmax(outcome.stability))
        checks = [
            outcome.drift_check("Drift", "4.2.2, 6.3.9", limit, outcome.drifts),
            Check(
                name=f"Stability index {outcome.facts.label}",
                clause="6.3.8",
                demand=float(outcome.stability[worst]),
                limit=0.30,
                location=f"storey {outcome.storey_names[worst]}",
            ),
            outcome.shear_check("6.2.2 b"),
            outcome.mass_check("6.2.2 e"),
        ]
        if (given := self._given_period(outcome.facts)) is not None:
            longest = _PERIOD_CAP * self._empirical_period(outcome.facts)
            checks.append(Check(name=f"Period {outcome.facts.label}", clause="6.3.3", demand=given, limit=longest))
        return checks

    def _building_checks(self, storeys: int) -> list[Check]:
        checks = []
        if (most := _SYSTEMS[self.system].storeys) is not None:
            checks.append(Check(name="Storeys allowed", clause="Table 16", demand=storeys, limit=most))
            checks.append(Check(name="Importance allowed", clause="Table 16", demand=_I[self.category], limit=1.0))
        declared = f"phiP = {self.phi_p:g} and phiE = {self.phi_e:g} are as declared"
        checks.append(Check(name="Irregularities", clause="5.2.3", note=declared))
        return checks + left_to_the_engineer(
            ("Amplified accidental torsion", "6.3.7"),
            ("Whether the static method is allowed", "section 6"),
            ("Vertical action", "3.4"),
            ("Separation", "section 5"),
        )
