"""E.030's procedure. Clause numbers in comments are those of 2018 unless they say otherwise."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

import numpy as np

from femseis.analysis.case import DIRECTIONS
from femseis.arrays import Floats
from femseis.codes.e030 import irregularities, rules, site
from femseis.codes.e030.editions import BEARING_WALLS, EDITIONS, System
from femseis.codes.national import NationalProvisions
from femseis.codes.outcome import (
    HEIGHT_EXPONENT,
    Facts,
    Orthogonal,
    Outcome,
    Review,
    Scaling,
    StaticAction,
    Strengths,
    height_exponent,
)
from femseis.messages import msg
from femseis.model.mass import MassSource
from femseis.model.spectrum import Spectrum
from femseis.rules.check import Irregularity
from femseis.rules.working import Working, working

if TYPE_CHECKING:
    from femseis.codes.e030.code import E030  # noqa: F401

_PERIODS = {"empirical": "T = h_n / C_T @ N-m", "rayleigh": "T = 0.85 * T_R", "modal": "T = T_1"}


class E030Provisions(NationalProvisions["E030"]):
    direction_rules = rules.DIRECTION
    building_rules = rules.BUILDING

    @property
    def edition(self) -> int:
        return self.code.edition

    @property
    def site(self) -> site.Site:
        return self.code._site

    @property
    def regular(self) -> bool:
        return self.code.ia == self.code.ip == 1

    @property
    def _tabulated(self) -> System:
        return EDITIONS[self.edition].systems[self.system]

    def mass_source(self) -> MassSource:
        """Art. 26."""
        return MassSource(live=0.25 if self.code.category in ("C", "D") else 0.5, roof=0.25, storage=0.8, tank=1.0)

    def _ct(self, facts: Facts) -> float:
        """28.4.1: a concrete frame has its 35 only along a direction with no walls."""
        walls = facts.standing("wall") & facts.uprights.concrete_wall
        return self.code.ct or (45 if self.system == "concrete_frame" and walls.any() else self._tabulated.ct or 1.0)

    def period(self, facts: Facts) -> float:
        """28.4. The model has no partitions, so Rayleigh's period takes the 0.85 of 28.4.3; "modal" does not."""
        if self.code.period == "empirical":
            return facts.height / self._ct(facts)
        if self.code.period == "rayleigh":
            return 0.85 * facts.rayleigh_period(facts.shares_by_height(0.85 * facts.modal_period))
        return super().period(facts)

    def static_action(self, facts: Facts) -> StaticAction:
        """28.2 and 28.3, never with a rising branch. Displacements do without the floor on C/R (31.2)."""
        p, period = self.parameters, self.period(facts)
        c_over_r = site.amplification(period, tp=p["TP"], tl=p["TL"]) / p["R"]
        floored = max(c_over_r, EDITIONS[self.edition].least_c_over_r)
        shear = p["Z"] * p["U"] * p["S"] * floored * facts.weight
        return StaticAction(period, shear, facts.shares_by_height(period), displacement_scale=c_over_r / floored)

    @property
    def _minimum_share(self) -> float:
        return 0.8 if self.regular else 0.9

    def scaling(self, facts: Facts, static: StaticAction | None, modal_shear: float) -> Scaling:
        """29.4: everything is scaled except displacements."""
        assert static is not None
        minimum = self._minimum_share * static.shear
        return Scaling(minimum, force=self.factor_to_minimum(minimum, modal_shear), displacement=1.0)

    @property
    def _share_of_r(self) -> float:
        """31.1."""
        return 0.75 if self.regular else EDITIONS[self.edition].irregular_amplification

    def code_drift_factor(self, period: float) -> float:
        return self._share_of_r * self.code._parameter("R")

    def code_drift_limit(self, period: float) -> float:
        return self._tabulated.drift_limit

    def working(self, facts: Facts, static: StaticAction | None) -> Working:
        assert static is not None
        p, period = self.parameters, static.period
        return working(
            *[_PERIODS[self.code.period]] if isinstance(self.code.period, str) else [],
            HEIGHT_EXPONENT,
            "C = 2.5 if T < TP else 2.5 * TP / T if T < TL else 2.5 * TP * TL / T ** 2",
            "R = R0 * Ia * Ip",
            f"V = Z * U * S * max(C / R, {EDITIONS[self.edition].least_c_over_r}) * P",
            f"V_min = {self._minimum_share} * V",
            "_amplifier = R" if self._share_of_r == 1 else f"_amplifier = {self._share_of_r} * R",
            h_n=facts.height,
            C_T=self._ct(facts),
            T_R=period / 0.85,
            T_1=facts.modal_period,
            k=height_exponent(period),
            C=site.amplification(period, tp=p["TP"], tl=p["TL"]),
            P=facts.weight,
            **p,
        )

    def direction_parameters(self, outcome: Outcome) -> dict[str, float]:
        return {"R": self.parameters["R"]}

    def setback(self, outcome: Outcome) -> Working:
        """Art. 33."""
        rate = "0.02 * Z * S" if self.edition == 2026 else "0.006"
        formulas = f"s_joint = max({rate} * h_x, 0.03 * m)", "s_min = max(2 / 3 * D_max, s_joint / 2)"
        return working(*formulas, h_x=outcome.facts.heights, D_max=outcome.peak_displacements, **self.parameters)

    def line_factors(self, outcome: Outcome) -> Floats:
        """Art. 34: a frame or wall with 30 % of a storey's shear is designed for 125 % of its forces."""
        return np.where(rules.line_shares(outcome) >= rules.HEAVILY_LOADED, 1.25, 1.0)

    def orthogonal(self) -> Orthogonal | None:
        """2026: 28.1, 33.3 and Art. 43."""
        if self.edition != 2026:
            return None
        return Orthogonal(0.3, srss=self.code.orthogonal == "srss", counts_in_shear=self.code.shear_after_orthogonal)

    def directional(self) -> Literal["envelope", "srss"]:
        """24.1: the SRSS covers an irregular building's worst direction."""
        return "envelope" if self.regular or self.edition == 2026 else "srss"

    def vertical_spectrum(self) -> Spectrum:
        """29.2.2, with the lower of the two directions' R."""
        reduction = min(self.along(direction).parameters["R"] for direction in DIRECTIONS)
        name = msg("{code} vertical", code=self.code.name)
        return self.code._spectrum(name, 2 / 3 / reduction, rising=self.edition != 2016)

    def irregularities(self, outcomes: Sequence[Outcome], strengths: Strengths) -> list[Irregularity]:
        gates = [self.along(direction)._torsion_gate() for direction in DIRECTIONS]
        return irregularities.find(self.edition, outcomes, strengths, gates)

    def _torsion_gate(self) -> float:
        """Half the drift limit. A milder drift_factor or drift_limit must not hide an irregularity, and so raise R."""
        unchanged = self.code_drift_limit(0.0) * self.drift_factor(0.0) / self.code_drift_factor(0.0)
        return min(self.drift_limit(0.0), unchanged) / 2

    def static_method_allowed(self, review: Review) -> bool:
        bearing_walls = all(system in BEARING_WALLS for system in self.systems)
        tallest = 30 if self.regular else 15 if bearing_walls else 0
        return self.code.zone == 1 or review.facts.height <= tallest + 1e-9

    def site_class(self) -> str:
        classes = "BCDDEF" if self.edition == 2026 else "BCDEF"  # from S0
        return classes[int(self.site.profile[1])]
