"""NSR-10's procedure.

The code analyses under the unreduced spectrum and divides forces by R. Here, as under the other codes, the spectrum
is divided by R and drifts are multiplied by it, which gives the same forces and drifts.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from femseis.codes.irregularity import MASS, SOFT_STOREY, VERTICAL_GEOMETRY
from femseis.codes.nsr10 import irregularities, rules, tables
from femseis.codes.nsr10.tables import SYSTEMS
from femseis.codes.outcome import Facts, Outcome, Review, StaticAction, Strengths
from femseis.codes.ubc_family import UbcProvisions
from femseis.model.mass import MassSource
from femseis.rules.check import Irregularity
from femseis.rules.working import Working, working

if TYPE_CHECKING:
    from femseis.codes.nsr10.code import NSR10  # noqa: F401


class Nsr10Provisions(UbcProvisions["NSR10"]):
    direction_rules = rules.DIRECTION
    building_rules = rules.BUILDING
    irregular_share = 0.9  # A.5.4.5

    @property
    def hazard(self) -> str:
        return tables.hazard(self.code.aa, self.code.av)

    @property
    def regular(self) -> bool:
        return self.code.phi_a == self.code.phi_p == 1

    def mass_source(self) -> MassSource:
        """A.4.0."""
        return MassSource(live=0.0, storage=0.25, tank=1.0)

    @property
    def period_coefficients(self) -> tuple[float, float]:
        return SYSTEMS[self.system].ct, SYSTEMS[self.system].alpha

    @property
    def period_cap(self) -> float:
        """Cu, A.4.2.1."""
        return max(1.75 - 1.2 * self.code.av * self.parameters["Fv"], 1.2)

    def code_drift_factor(self, period: float) -> float:
        importance = 1.0 if self.code.importance_in_drift else tables.IMPORTANCE[self.code.category]
        return self.code._parameter("R") / importance * (0.7 if self.code.reduce_cracked_drift else 1.0)

    def code_drift_limit(self, period: float) -> float:
        return SYSTEMS[self.system].drift_limit

    def working(self, facts: Facts, static: StaticAction | None) -> Working:
        amplifier = "0.7 * R" if self.code.reduce_cracked_drift else "R"
        return super().working(facts, static)(
            "",
            "_cap = C_u",
            "C_u = max(1.75 - 1.2 * Av * Fv, 1.2)",
            "_descent = 1.2 * Av * Fv * I / T if T <= TL else 1.2 * Av * Fv * TL * I / T ** 2",
            "S_a = 2.5 * Aa * Fa * I if T <= TC else _descent @ N-m",
            "R = phi_a * phi_p * phi_r * R0",
            "V = S_a * W / R",
            f"_amplifier = {amplifier}" if self.code.importance_in_drift else f"_amplifier = {amplifier} / I",
            C_u=self.period_cap,
        )

    def setback(self, outcome: Outcome) -> Working:
        """A.6.5.2."""
        storeys = outcome.facts.storeys
        of_three, of_more = tables.SETBACKS[self.code.neighbour]
        share = 0.0 if storeys < 3 or self.hazard == "low" else of_three if storeys == 3 else of_more
        return working(f"s_min = {share} * h_x" if share else "s_min = 0", h_x=outcome.facts.heights)

    def irregularities(self, outcomes: Sequence[Outcome], strengths: Strengths) -> list[Irregularity]:
        tabulated = irregularities.find(outcomes, strengths)
        if self.code.detailing == "DMI" or all(system.endswith("masonry") for system in self.systems):
            return tabulated
        phi_p = self.code.phi_p if self.is_declared("phi_p") else self.model_factors(tabulated)["phi_p"]
        return [*tabulated, irregularities.redundancy(outcomes, regular_plan=phi_p == 1)]

    def is_long_on_soft_soil(self, review: Review) -> bool:
        """A.3.4.2.2 e."""
        period = max(outcome.facts.modal_period for outcome in review.outcomes)
        return self.code.soil in ("D", "E") and period > 2 * self.parameters["TC"]

    def static_method_allowed(self, review: Review) -> bool:
        """A.3.4.2."""
        if self.hazard == "low" or (self.hazard == "intermediate" and self.code.category == "I"):
            return True
        if self.is_long_on_soft_soil(review) or review.has(SOFT_STOREY, MASS, VERTICAL_GEOMETRY):
            return False
        storeys, height = (20, 60) if self.regular else (6, 18)
        return review.facts.storeys <= storeys and review.facts.height <= height + 1e-9

    def site_class(self) -> str:
        return self.code.soil
