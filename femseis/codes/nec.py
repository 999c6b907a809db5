"""Ecuador: NEC-SE-DS 2015."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from femseis.codes import irregularity as measure
from femseis.codes.national import UNDECLARED
from femseis.codes.outcome import Facts, Outcome, Review, StaticAction, Strengths
from femseis.codes.ubc_family import UbcFamily
from femseis.model import validate as v
from femseis.model.layout import Layout
from femseis.model.mass import MassSource
from femseis.model.materials import Masonry
from femseis.model.modifiers import Cracking
from femseis.model.spectrum import Spectrum
from femseis.model.wall_sizes import wall_sizes
from femseis.rules.check import Irregularity, importance_check, storeys_check
from femseis.rules.working import Working, working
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
_APART = (measure.NON_PARALLEL, "Soft storey")  # these multiply the least of the other factors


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


def elastic_shape(period: float, *, eta: float, t0: float, tc: float, r: float) -> float:
    """Sa / (Z Fa), 3.3.1. With `t0` = 0 there is no rising branch, as for the fundamental mode."""
    if period < t0:
        return 1 + (eta - 1) * period / t0
    return eta if period <= tc else eta * (tc / period) ** r


@dataclass(frozen=True, kw_only=True)
class NEC(UbcFamily):
    """Ecuador's NEC-SE-DS 2015. See `Code` for the options that all codes share.

    Args:
        zone: "I" to "VI".
        soil: "A" to "E".
        region: "coast", "sierra", "esmeraldas", "galapagos" or "oriente".
        category: "essential", "special" or "other".
        system: Such as "concrete_frame", "concrete_dual" or "concrete_wall"; or one for X and one for Y, which then
            both take the lower R.
        setback: The building's share of a joint with another part of it, or one along X and one along Y.
        phi_p: The factor for irregularity in plan, to declare it. By default the analysis finds it.
        phi_e: The same, in elevation.
        amplify_torsion: False leaves out Ax.
        z: The zone factor, in place of Table 1's; in zone VI it may exceed 0.50.
        r: The reduction, in place of that of Tables 15 and 16.
    """

    zone: str
    soil: str
    region: str
    category: str
    phi_p: float = UNDECLARED
    phi_e: float = UNDECLARED
    z: float | None = None
    r: float | None = None

    _FACTORS = {"phiP": "phi_p", "phiE": "phi_e"}
    _IRREGULAR_SHARE = 0.85  # 6.2.2 b

    def __post_init__(self) -> None:
        super().__post_init__()
        v.choice("The NEC zone", self.zone, _Z)
        v.choice("The NEC soil (F needs a site study)", self.soil, _SITE)
        v.choice("The NEC region", self.region, _ETA)
        v.choice("The NEC category", self.category, _I)
        self._check_inputs("NEC", _SYSTEMS, (0.8, 0.8))
        self._check_optional(z=(0.05, 1), r=(1, 10))

    @property
    def name(self) -> str:
        return "NEC-SE-DS-2015"

    @property
    def unconfirmed(self) -> tuple[str, ...]:
        limited = any(_SYSTEMS[system].storeys for system in self._systems)
        applies = {
            "the SRSS of directions": True,
            "the share of a joint": True,
            "Table 16": limited,
            "the lower R for both directions": len(set(self._systems)) > 1,
        }
        return tuple(name for name, used in applies.items() if used)

    def _shared_reduction(self, axis: int) -> dict[str, Any]:
        return {"r": self.r or min(_SYSTEMS[system].r for system in self._systems)}

    def _parameters(self) -> dict[str, float]:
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
            "R": self._shared_reduction(0)["r"],
            "phiP": float(self.phi_p),
            "phiE": float(self.phi_e),
        }

    def _spectrum(self, kind: str, factor: float) -> Spectrum:
        p = self.parameters
        shape = partial(elastic_shape, eta=p["eta"], tc=p["Tc"], r=p["r"])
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

    def _site_class(self) -> str:
        return self.soil

    def _elastic_displacement(self, period: float) -> float:
        """3.3.2."""
        corner = 2.4 * self.parameters["Fd"]
        return super()._elastic_displacement(min(period, corner, 4.0 if self.soil in ("D", "E") else corner))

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

    @property
    def _period_coefficients(self) -> tuple[float, float]:
        """6.3.3, method 1."""
        return _SYSTEMS[self._system].ct, _SYSTEMS[self._system].alpha

    @property
    def _period_cap(self) -> float:
        """6.3.3, method 2."""
        return 1.3

    @property
    def _regular(self) -> bool:
        return self.phi_p == self.phi_e == 1

    def _direction_working(self, facts: Facts, static: StaticAction | None) -> Working:
        return super()._direction_working(facts, static)(
            "",
            f"_cap = {self._period_cap}",
            "S_a = eta * Z * Fa if T <= Tc else eta * Z * Fa * (Tc / T) ** r",
            "V = I * S_a * W / (R * phiP * phiE)",
            "_amplifier = 0.75 * R",
        )

    def _drift_factor(self, period: float) -> float:
        """6.3.9: R alone, without the factors for irregularity."""
        return 0.75 * self.parameters["R"]

    def _drift_limit(self, period: float) -> float:
        return _SYSTEMS[self._system].drift_limit

    def _irregularities(self, outcomes: Sequence[Outcome], strengths: Strengths) -> list[Irregularity]:
        first = outcomes[0]
        in_plan = partial(measure.judge, clause="Table 13", symbol="phiP", factor=0.9)
        in_height = partial(measure.judge, clause="Table 14", symbol="phiE", factor=0.9)
        discouraged = partial(measure.judge, clause="section 5", symbol="phiE", factor=1.0)
        return [
            in_plan(measure.TORSION, readings=measure.static_torsion(outcomes, 1.2)),
            in_plan("Re-entrant corner", readings=measure.plan(first, "notch", 0.15)),
            in_plan("Diaphragm", readings=measure.voids_or_stiffness(first, 0.50)),
            in_plan(measure.NON_PARALLEL, readings=measure.non_parallel(outcomes, measure.LEAST_SKEW, 0)),
            in_height("Soft storey", readings=measure.soft_storey(outcomes, 0.70, 0.80)),
            in_height("Mass", readings=measure.mass(first, 1.5, heavy_roof=True)),
            in_height("Vertical geometry", readings=measure.vertical_geometry(outcomes, 1.3)),
            discouraged("Offset in plane", readings=measure.offsets(first, out_of_plane=False)),
            discouraged("Offset out of plane", readings=measure.offsets(first, out_of_plane=True)),
            discouraged("Weak storey", readings=measure.weak_storey(outcomes, strengths, 0.70)),
        ]

    def _factor(self, symbol: str, present: Sequence[Irregularity]) -> float:
        apart = [item.factor for item in present if item.symbol == symbol and item.name in _APART]
        return round(math.prod(apart) * super()._factor(symbol, [i for i in present if i.name not in _APART]), 9)

    def _review_direction(self, outcome: Outcome, review: Review) -> None:
        facts = outcome.facts
        review.checks += [
            outcome.drift_check("Drift", "4.2.2, 6.3.9", self._limit(facts.modal_period)),
            outcome.stability_check("6.3.8"),
            outcome.shear_check("6.2.2 b"),
            outcome.mass_check("6.2.2 e"),
            *self._period_checks(outcome, "6.3.3"),
        ]
        self._review_system(outcome, review)
        review.setbacks[facts.axis] = outcome.peak_displacements / 2
        review.setback_workings[facts.axis] = working("s_min = D_max / 2", D_max=outcome.peak_displacements)

    def _review_building(self, review: Review) -> None:
        self._review_model(review)
        if most := min((n for system in self._systems if (n := _SYSTEMS[system].storeys)), default=None):
            review.checks += [
                storeys_check("Table 16", review.facts.storeys, most),
                importance_check("Table 16", _I[self.category]),
            ]
        if "limited_ductility_frame" in self._systems:
            review.leave("Use and spans allowed", "Table 16", "only houses, with spans up to 5 m")
        self._review_factors(review, "5.2.3")
        if discouraged := [item.name.lower() for item in review.present if item.factor == 1]:
            review.notes.append(
                f"WARNING: the model has {', '.join(discouraged)}, which NEC discourages though it sets no factor."
            )
        review.leave("Short columns", "section 5")
        self._review_separation(review, "section 5", "as its share of a joint")
        review.leave("Vertical action", "3.4")
        review.static_allowed = self._regular
        outcomes, building = review.outcomes, review.outcomes[0].building
        applies = {
            "where walls crack": bool(building.parts.walls) and self.cracking is None,
            "the P-Delta factor": any(outcome.p_delta > 1 for outcome in outcomes),
            "the amplified torsion Ax": any(outcome.torsion_factor > 1 for outcome in outcomes),
            "the vertical spectrum": building.vertical_mass,
        }
        review.unconfirmed += [name for name, used in applies.items() if used]
