"""NSR-10's parameters and procedure.

The code analyses under the unreduced spectrum and divides forces by R. Here, as under the other codes, the spectrum
is divided by R and drifts are multiplied by it, which gives the same forces and drifts.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np

from femseis.codes.base import PeriodRule
from femseis.codes.irregularity import TORSION
from femseis.codes.national import UNDECLARED
from femseis.codes.nsr10 import irregularities, tables
from femseis.codes.nsr10.tables import SYSTEMS
from femseis.codes.outcome import Facts, Outcome, Review, StaticAction, Strengths
from femseis.codes.ubc_family import UbcFamily
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.model.mass import MassSource
from femseis.model.modifiers import Cracking
from femseis.model.spectrum import Spectrum
from femseis.rules.check import Check, Irregularity, importance_check, storeys_check
from femseis.rules.working import Working, claim, working
from femseis.units import g


def _shape(period: float, *, t0: float, tc: float, tl: float) -> float:
    """Sa over its plateau, A.2.6.1. With `t0` = 0 there is no rising branch, as for the fundamental mode."""
    if period < t0:
        return 0.4 + 0.6 * period / t0
    return 1.0 if period <= tc else tc / period * min(tl / period, 1.0)


@dataclass(frozen=True, kw_only=True)
class NSR10(UbcFamily):
    """Colombia's NSR-10. See `Code` for the options that all codes share. Shears and forces are divided by R.

    Args:
        aa: The site's coefficient of peak acceleration, 0.05 to 0.50.
        av: Its coefficient of peak velocity.
        soil: "A" to "E".
        category: The use group, "I" to "IV".
        system: Such as "concrete_frame", "concrete_combined", "concrete_dual" or "concrete_wall"; or one for X and
            one for Y.
        detailing: "DES", "DMO" or "DMI".
        setback: The distance to the lot line, or one along X and one along Y.
        neighbour: The building next door: "not_level" or "level" by its slabs, or "none" if it is absent or set back.
        phi_a: The factor for irregularity in height, to declare it. By default the analysis finds it.
        phi_p: The same, in plan.
        phi_r: The same, for lack of redundancy.
        r0: The basic reduction, in place of the tables'.
        amplify_torsion: False leaves out Ax.
        importance_in_drift: False takes I = 1 for drifts, as A.6.2.1.2 allows.
        reduce_cracked_drift: True multiplies drifts by 0.7, as A.6.4.1.1 allows with `cracking`.
    """

    aa: float
    av: float
    soil: str
    category: str
    detailing: Literal["DES", "DMO", "DMI"]
    neighbour: Literal["none", "level", "not_level"] = "not_level"
    phi_a: float = UNDECLARED
    phi_p: float = UNDECLARED
    phi_r: float = UNDECLARED
    r0: float | None = None
    importance_in_drift: bool = True
    reduce_cracked_drift: bool = False
    period: PeriodRule = "modal"

    _INPUTS = ("neighbour",)
    _FACTORS = {"phi_a": "phi_a", "phi_p": "phi_p", "phi_r": "phi_r"}
    _IRREGULAR_SHARE = 0.9  # A.5.4.5

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("aa", "av"):
            v.number(f"NSR10 {name}", getattr(self, name), low=0.05, high=0.5)
        v.choice("The NSR-10 soil (F needs a site study)", self.soil, tables.SOILS)
        v.choice("The NSR-10 category", self.category, tables.IMPORTANCE)
        v.choice("neighbour", self.neighbour, tables.SETBACKS)
        self._check_inputs("NSR-10", SYSTEMS, (0.8, 0.8, 0.75))
        for system in self._systems:
            v.choice(f"The detailing of {system!r}", self.detailing, SYSTEMS[system].by_detailing)
        self._check_optional(r0=(1, 10))
        v.flag("importance_in_drift", self.importance_in_drift)
        if v.flag("reduce_cracked_drift", self.reduce_cracked_drift) and (self.cracking or Cracking()) == Cracking():
            raise InputError("reduce_cracked_drift=True is for cracked sections. Give cracking=fs.Cracking(...) too.")

    @property
    def name(self) -> str:
        return "NSR-10"

    @property
    def _hazard(self) -> str:
        return tables.hazard(self.aa, self.av)

    def _shared_reduction(self, axis: int) -> dict[str, Any]:
        """A.3.2.5."""
        both = [SYSTEMS[system].by_detailing[self.detailing].r0 for system in self._systems]
        return {"r0": self.r0 or min(both[axis], 1.25 * min(both))}

    def _parameters(self) -> dict[str, float]:
        fa, fv = tables.site_coefficients(self.soil, self.aa, self.av)
        ratio = self.av * fv / (self.aa * fa)
        r0 = self.r0 or SYSTEMS[self._system].by_detailing[self.detailing].r0
        factors = {symbol: float(getattr(self, symbol)) for symbol in self._FACTORS}
        return {
            "Aa": self.aa,
            "Av": self.av,
            "Fa": fa,
            "Fv": fv,
            "I": tables.IMPORTANCE[self.category],
            "T0": 0.1 * ratio,
            "TC": 0.48 * ratio,
            "TL": 2.4 * fv,
            "R0": r0,
            **factors,
            "R": r0 * math.prod(factors.values()),
        }

    def _spectrum(self, kind: str, factor: float) -> Spectrum:
        p = self.parameters
        shape = partial(_shape, tc=p["TC"], tl=p["TL"])
        plateau = 2.5 * p["Aa"] * p["Fa"] * p["I"] * g
        name = f"{self.name} {kind}"
        return Spectrum(
            partial(shape, t0=p["T0"]), fundamental=partial(shape, t0=0.0), unit=factor * plateau, name=name
        )

    def elastic_spectrum(self) -> Spectrum:
        return self._spectrum("elastic", 1.0)

    def design_spectrum(self, *, period: float | None = None) -> Spectrum:
        """Sa / R. Its rising branch is for higher modes only."""
        return self._spectrum("design", 1 / self._parameter("R"))

    def _site_class(self) -> str:
        return self.soil

    def _mass_source(self) -> MassSource:
        """A.4.0."""
        return MassSource(live=0.0, storage=0.25, tank=1.0)

    @property
    def _period_coefficients(self) -> tuple[float, float]:
        return SYSTEMS[self._system].ct, SYSTEMS[self._system].alpha

    @property
    def _period_cap(self) -> float:
        """Cu, A.4.2.1."""
        return max(1.75 - 1.2 * self.av * self.parameters["Fv"], 1.2)

    @property
    def _regular(self) -> bool:
        return self.phi_a == self.phi_p == 1

    def _direction_working(self, facts: Facts, static: StaticAction | None) -> Working:
        return super()._direction_working(facts, static)(
            "",
            "_cap = C_u",
            "C_u = max(1.75 - 1.2 * Av * Fv, 1.2)",
            "_descent = 1.2 * Av * Fv * I / T if T <= TL else 1.2 * Av * Fv * TL * I / T ** 2",
            "S_a = 2.5 * Aa * Fa * I if T <= TC else _descent @ N-m",
            "R = phi_a * phi_p * phi_r * R0",
            "V = S_a * W / R",
            f"_amplifier = {'0.7 * ' * self.reduce_cracked_drift}R{' / I' * (not self.importance_in_drift)}",
            C_u=self._period_cap,
        )

    def _drift_factor(self, period: float) -> float:
        importance = 1.0 if self.importance_in_drift else tables.IMPORTANCE[self.category]
        return self._parameter("R") / importance * (0.7 if self.reduce_cracked_drift else 1.0)

    def _drift_limit(self, period: float) -> float:
        return SYSTEMS[self._system].drift_limit

    def _irregularities(self, outcomes: Sequence[Outcome], strengths: Strengths) -> list[Irregularity]:
        found = irregularities.find(outcomes, strengths)
        if self.detailing == "DMI" or all(system.endswith("masonry") for system in self._systems):
            return found
        phi_p = self.phi_p if self._declared("phi_p") else self._model_factors(found)["phi_p"]
        return [*found, irregularities.redundancy(outcomes, regular_plan=phi_p == 1)]

    def _review_direction(self, outcome: Outcome, review: Review) -> None:
        facts = outcome.facts
        may_twist = any(item.name == TORSION and item.status != "absent" for item in review.irregularities)
        drifts = outcome.sway.vector_drifts() if may_twist else None
        # A floor with no diaphragm has no centre that speaks for it.
        centre = not may_twist and bool(outcome.sway.rigid.all())
        review.checks += [
            outcome.drift_check("Drift", "A.6.3.1, A.6.4.1", self._limit(facts.modal_period), drifts, centre=centre),
            outcome.stability_check("A.6.2.3"),
            outcome.shear_check("A.5.4.5"),
            outcome.mass_check("A.5.4.2"),
            *self._period_checks(outcome, "A.4.2.1"),
        ]
        self._review_system(outcome, review)
        if self._system == "concrete_dual":
            note = f"design the frames alone for 25 % and the walls for 75 %; they take {outcome.base_wall_share:.0%}"
            review.leave(f"Dual system {facts.label}", "A.3.2.1.4", note)
        share = self._setback_share(facts)
        review.setbacks[facts.axis] = share * facts.heights
        review.setback_workings[facts.axis] = working(
            f"s_min = {share} * h_x" if share else "s_min = 0", h_x=facts.heights
        )

    def _setback_share(self, facts: Facts) -> float:
        """Of a floor's height, A.6.5.2."""
        needed = facts.storeys > 2 and self._hazard != "low"
        return needed * tables.SETBACKS[self.neighbour][facts.storeys > 3]

    def _review_building(self, review: Review) -> None:
        facts, p = review.facts, self.parameters
        self._review_model(review)
        zone = tables.HAZARDS.index(self._hazard)
        tallest = min(SYSTEMS[system].by_detailing[self.detailing].heights[zone] for system in self._systems)
        if np.isfinite(tallest):
            note = "" if tallest else f"{self.detailing} is barred in {self._hazard} hazard"
            allowed = partial(Check, name="Height allowed", clause="Tables A.3-1 to A.3-4", quantity="length")
            review.checks.append(allowed(demand=facts.height, limit=tallest, note=note, _working=claim("h_n <= _")))
        if "confined_masonry" in self._systems:
            review.checks.append(importance_check("Table A.3-1", p["I"]))
            if self._hazard == "high":
                review.checks.append(storeys_check("Table A.3-1", facts.storeys, 2))
        self._review_factors(review, "A.3.3")
        if review.found("Lack of redundancy") and not self._declared("phi_r"):
            review.notes.append("phi_r is 0.75 by the rule of two bays a side. If A.3.3.8.2 a to d hold, give phi_r=1.")
        self._review_separation(review, "A.6.5")
        if "steel_frame" in self._systems and self.detailing != "DMI" and self.r0 is None:
            r0 = 0.9 * SYSTEMS["steel_frame"].by_detailing[self.detailing].r0  # Table A.3-3, note 3
            review.notes.append(f"If the steel frames' connections are welded on site, give r0={r0:g}.")
        review.leave(
            "Overstrength", "A.3.3.9", "on brittle elements, connections, and what carries an offset column or wall"
        )
        review.leave("Vertical action", "A.3.6.13")
        if self.category in ("III", "IV"):
            review.leave("Damage threshold", "A.12")
        soft = self.soil in ("D", "E") and max(o.facts.modal_period for o in review.outcomes) > 2 * p["TC"]
        if soft:
            review.leave("Soil-structure interaction", "A.3.4.2.2 e", "the period exceeds 2 TC on soft soil")
        storeys, height = (20, 60) if self._regular else (6, 18)
        dynamic = soft or review.found("Soft storey", "Mass", "Vertical geometry")
        review.static_allowed = (  # A.3.4.2
            self._hazard == "low"
            or (self._hazard == "intermediate" and self.category == "I")
            or (facts.storeys <= storeys and facts.height <= height + 1e-9 and not dynamic)
        )
