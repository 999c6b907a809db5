"""The procedure that NEC and NSR-10 both take from the United States codes."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, TypeVar

import numpy as np

from femseis.arrays import Floats
from femseis.codes.irregularity import TORSION
from femseis.codes.national import NationalCode, NationalProvisions
from femseis.codes.outcome import HEIGHT_EXPONENT, Facts, Outcome, Scaling, StaticAction, height_exponent
from femseis.model import validate as v
from femseis.rules import Working, working
from femseis.rules.check import Irregularity
from femseis.units import g

_PERIODS = {"empirical": "T = T_a", "modal": "T = min(T_1, _cap * T_a)", "rayleigh": "T = min(T_R, _cap * T_a)"}


@dataclass(frozen=True, kw_only=True)
class UbcFamily(NationalCode):
    amplify_torsion: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        v.flag("amplify_torsion", self.amplify_torsion)


U = TypeVar("U", bound=UbcFamily)


class UbcProvisions(NationalProvisions[U]):
    irregular_share: ClassVar[float]  # of the static shear, that an irregular building is scaled to

    @property
    @abstractmethod
    def period_coefficients(self) -> tuple[float, float]:
        """Ct and alpha."""

    @property
    @abstractmethod
    def period_cap(self) -> float:
        """On a computed period, over the empirical one."""

    def _empirical_period(self, facts: Facts) -> float:
        ct, alpha = self.period_coefficients
        return ct * facts.height**alpha

    def _capped(self, period: float, facts: Facts) -> float:
        return min(period, self.period_cap * self._empirical_period(facts))

    def _rayleigh_period(self, facts: Facts) -> float:
        return facts.rayleigh_period(self._capped(facts.modal_period, facts))

    def period(self, facts: Facts) -> float:
        if self.code.period == "empirical":
            return self._empirical_period(facts)
        computed = self._rayleigh_period(facts) if self.code.period == "rayleigh" else facts.modal_period
        return self.given_period(facts.axis) or self._capped(computed, facts)

    def static_action(self, facts: Facts) -> StaticAction:
        period = self.period(facts)
        shear = self.code.design_spectrum()(period, fundamental=True) / g * facts.weight
        return StaticAction(period, shear, facts.shares_by_height(period))

    @property
    def _minimum_share(self) -> float:
        return 0.8 if self.regular else self.irregular_share

    def scaling(self, facts: Facts, static: StaticAction | None, modal_shear: float) -> Scaling:
        """Forces and displacements alike: NSR-10 says so in A.5.4.5, and NEC's 6.2.2 b exempts nothing."""
        assert static is not None
        return self.scaled_up_to(self._minimum_share * static.shear, modal_shear)

    def p_delta_factor(self, stability: float) -> float:
        """1 / (1 - Q) from Q = 0.10. Past 0.30 the check fails; the factor is only kept finite."""
        return 1 / (1 - min(stability, 0.9)) if stability >= 0.10 else 1.0

    def working(self, facts: Facts, static: StaticAction | None) -> Working:
        """Of T, k and V_min. The subclass adds `_cap`, V and `_amplifier`."""
        assert static is not None
        formulas = ["T_a = C_t * h_n ** alpha_T @ N-m", HEIGHT_EXPONENT, f"V_min = {self._minimum_share} * V"]
        if isinstance(self.code.period, str):
            formulas.append(_PERIODS[self.code.period])
        ct, alpha = self.period_coefficients
        values = {"T_a": self._empirical_period(facts), "T_1": facts.modal_period, "k": height_exponent(static.period)}
        if self.code.period == "rayleigh":
            values["T_R"] = self._rayleigh_period(facts)
        return working(*formulas, C_t=ct, alpha_T=alpha, h_n=facts.height, W=facts.weight, **values, **self.parameters)

    def direction_parameters(self, outcome: Outcome) -> dict[str, float]:
        return {"R": self.parameters["R"], "Ax": outcome.torsion_factor}

    def directional(self) -> Literal["envelope", "srss"]:
        return "srss"

    def torsion_amplification(self, outcome: Outcome, irregularities: Sequence[Irregularity]) -> Floats | None:
        """Ax, from the static displacements of each floor's ends. An eccentricity that the engineer gives is kept."""
        twists = any(item.name == TORSION and item.status == "present" for item in irregularities)
        if not (twists and self.code.amplify_torsion) or self.code.eccentricity is not None:
            return None
        sway = outcome.static_sway
        assert sway is not None
        ratio = sway.worst_by_storey(sway.displacement_twist() * sway.rigid)[outcome.ground :]
        return np.clip((ratio / 1.2) ** 2, 1.0, 3.0)
