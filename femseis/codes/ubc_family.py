"""The procedure that NEC and NSR-10 both take from the United States codes."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from femseis.arrays import Floats
from femseis.codes import cautions
from femseis.codes.irregularity import TORSION
from femseis.codes.national import NationalCode
from femseis.codes.outcome import HEIGHT_EXPONENT, Facts, Outcome, Review, Scaling, StaticAction, height_exponent
from femseis.model import validate as v
from femseis.rules.check import Check, Irregularity
from femseis.rules.working import Working, working
from femseis.units import g


@dataclass(frozen=True, kw_only=True)
class UbcFamily(NationalCode):
    amplify_torsion: bool = True

    _IRREGULAR_SHARE: ClassVar[float]  # of the static shear, that an irregular building is scaled to

    def __post_init__(self) -> None:
        super().__post_init__()
        v.flag("amplify_torsion", self.amplify_torsion)

    @property
    @abstractmethod
    def _regular(self) -> bool: ...

    @property
    @abstractmethod
    def _period_coefficients(self) -> tuple[float, float]:
        """Ct and alpha."""

    @property
    @abstractmethod
    def _period_cap(self) -> float:
        """On a computed period, over the empirical one."""

    def _empirical_period(self, facts: Facts) -> float:
        ct, alpha = self._period_coefficients
        return ct * facts.height**alpha

    def _longest_period(self, facts: Facts) -> float:
        return self._period_cap * self._empirical_period(facts)

    def _rayleigh_period(self, facts: Facts) -> float:
        return facts.rayleigh_period(facts.shares_by_height(min(facts.modal_period, self._longest_period(facts))))

    def _period(self, facts: Facts) -> float:
        if self.period == "empirical":
            return self._empirical_period(facts)
        computed = self._rayleigh_period(facts) if self.period == "rayleigh" else facts.modal_period
        return self._given_period(facts) or min(computed, self._longest_period(facts))

    def _period_checks(self, outcome: Outcome, clause: str) -> list[Check]:
        """A period that the engineer gives is not capped, but checked."""
        if (given := self._given_period(outcome.facts)) is None:
            return []
        longest = self._longest_period(outcome.facts)
        name, shown = f"Period {outcome.facts.label}", outcome.working("T <= T_max", "T_max = _cap * T_a")
        return [Check(name=name, clause=clause, demand=given, limit=longest, _working=shown)]

    def _direction_working(self, facts: Facts, static: StaticAction | None) -> Working:
        """Of T, k and V_min. The subclass adds `_cap`, V and `_amplifier`."""
        assert static is not None
        rules = {"empirical": "T = T_a", "modal": "T = min(T_1, _cap * T_a)", "rayleigh": "T = min(T_R, _cap * T_a)"}
        (ct, alpha), empirical = self._period_coefficients, self._empirical_period(facts)
        values = {"T_a": empirical, "T_1": facts.modal_period, "k": height_exponent(static.period)}
        if self.period == "rayleigh":
            values["T_R"] = self._rayleigh_period(facts)
        return working(
            *[rules[self.period]] if isinstance(self.period, str) else [],
            "T_a = C_t * h_n ** alpha_T @ N-m",
            HEIGHT_EXPONENT,
            f"V_min = {self._least_share} * V",
            C_t=ct,
            alpha_T=alpha,
            h_n=facts.height,
            W=facts.weight,
            **values,
            **self.parameters,
        )

    def _static_action(self, facts: Facts) -> StaticAction:
        period = self._period(facts)
        shear = self.design_spectrum()(period, fundamental=True) / g * facts.weight
        return StaticAction(period, shear, facts.shares_by_height(period))

    @property
    def _least_share(self) -> float:
        return 0.8 if self._regular else self._IRREGULAR_SHARE

    def _scaling(self, facts: Facts, static: StaticAction | None, modal_shear: float) -> Scaling:
        """Forces and displacements alike: NSR-10 says so in A.5.4.5, and NEC's 6.2.2 b exempts nothing."""
        assert static is not None
        minimum = self._least_share * static.shear
        factor = self._raise_to(minimum, modal_shear)
        return Scaling(minimum, force=factor, displacement=factor)

    def _p_delta_factor(self, stability: float) -> float:
        """1 / (1 - Q) from Q = 0.10. Past 0.30 the check fails; the factor is only kept finite."""
        return 1 / (1 - min(stability, 0.9)) if stability >= 0.10 else 1.0

    def _directional(self) -> Literal["envelope", "srss"]:
        return "srss"

    def _torsion_amplification(self, outcome: Outcome, found: Sequence[Irregularity]) -> Floats | None:
        """Ax, from the static displacements of each floor's ends. An eccentricity that the engineer gives is kept."""
        twists = any((item.name, item.status) == (TORSION, "present") for item in found)
        if not (twists and self.amplify_torsion) or self.eccentricity is not None:
            return None
        sway = outcome.static_sway
        assert sway is not None
        ratio = sway.worst_by_storey(sway.displacement_twist() * sway.rigid)[outcome.ground :]
        return np.clip((ratio / 1.2) ** 2, 1.0, 3.0)

    def _review_system(self, outcome: Outcome, review: Review) -> None:
        review.notes += [*cautions.walls_in_frame(outcome, self._system), *cautions.half_a_dual(outcome, self._system)]
        review.symbols[outcome.facts.axis] = {"R": self.parameters["R"], "Ax": outcome.torsion_factor}
