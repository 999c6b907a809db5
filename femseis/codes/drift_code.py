"""A code that is no more than a spectrum and a drift limit."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import partial
from numbers import Real
from typing import ClassVar

import numpy as np

from femseis.arrays import Floats
from femseis.codes.base import Code, PeriodRule
from femseis.codes.outcome import Facts, Outcome, Review, Scaling, StaticAction
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.model.mass import MassSource
from femseis.model.spectrum import Spectrum
from femseis.rules.check import Check
from femseis.rules.working import Working, working
from femseis.units import g


@dataclass(frozen=True, kw_only=True)
class DriftCode(Code):
    """Base of the codes that give spectra and a drift check, and nothing else. Subclass it to add a code.

    A subclass sets `name` and defines `ordinate`, `reduction`, `amplification` and `allowed_drift`; the other
    methods and class attributes below are optional. See `Code` for the options that all codes share.

    Args:
        minimum_shear: The least base shear, over the weight, in place of `least_shear`'s.
        floor_spectrum: True imposes that minimum on the reduced spectrum's ordinates, not on the base shear.
    """

    minimum_shear: float | None = None
    floor_spectrum: bool = False
    period: PeriodRule = "modal"

    accidental_eccentricity: ClassVar[float] = 0.05
    drift_clause: ClassVar[str] = "drift limit"
    _PERIOD_RULES = ("modal",)

    def __post_init__(self) -> None:
        super().__post_init__()
        v.text(f"The name of {type(self).__name__}", self.name)
        v.flag("floor_spectrum", self.floor_spectrum)
        self._check_optional(minimum_shear=(0, 1))

    @abstractmethod
    def ordinate(self, period: float) -> float:
        """The elastic pseudo-acceleration in g, with the importance factor."""

    def higher_mode_ordinate(self, period: float) -> float:
        """The same, for the modes shorter than the one with the most mass."""
        return self.ordinate(period)

    @abstractmethod
    def reduction(self, period: float) -> float:
        """What divides the ordinate at a period."""

    @abstractmethod
    def amplification(self, period: float) -> float:
        """The factor from reduced drifts to those that are checked, for a building of this period."""

    @abstractmethod
    def allowed_drift(self, period: float) -> float:
        """The limit on the amplified drift ratio, for a building of this period."""

    def least_shear(self, period: float) -> float:
        """The base shear, over the weight, that forces and drifts are scaled up to."""
        return 0.0

    @property
    def parameters(self) -> dict[str, float]:
        """By default, the numbers among the subclass's own fields."""
        own = (getattr(self, name) for name in self._own_fields)
        pairs = zip(self._own_fields, own, strict=True)
        return {name: float(x) for name, x in pairs if isinstance(x, Real) and not isinstance(x, bool)}

    @property
    def overrides(self) -> dict[str, object]:
        return {name: value for name, value in super().overrides.items() if name not in self._own_fields}

    @property
    def _own_fields(self) -> list[str]:
        shared = {spec.name for spec in fields(DriftCode)}
        return [spec.name for spec in fields(self) if spec.name not in shared]

    def elastic_spectrum(self) -> Spectrum:
        return Spectrum(self.higher_mode_ordinate, fundamental=self.ordinate, unit=g, name=f"{self.name} elastic")

    def design_spectrum(self, *, period: float | None = None) -> Spectrum:
        return self._reduced_spectrum(None)

    def _reduced_spectrum(self, building_period: float | None) -> Spectrum:
        """With `building_period`, every mode takes that period's reduction."""
        higher, fundamental = (
            partial(self._reduced, ordinate, building_period) for ordinate in (self.higher_mode_ordinate, self.ordinate)
        )
        return Spectrum(higher, fundamental=fundamental, unit=g, name=f"{self.name} design")

    def _reduced(self, ordinate: Callable[[float], float], building_period: float | None, period: float) -> float:
        return ordinate(period) / self.reduction(building_period or period)

    def _modal_spectrum(self, facts: Facts) -> Spectrum:
        spectrum = super()._modal_spectrum(facts)
        if not self.floor_spectrum:
            return spectrum
        least = g * self._least_coefficient(self._period(facts))
        higher, fundamental = (partial(_floored, spectrum, least, mode) for mode in (False, True))
        return Spectrum(higher, fundamental=fundamental, unit=1, name=f"{spectrum.name}, floored")

    def _ask(self, method: Callable[[float], float], period: float, low: float, high: float) -> float:
        """The answer of a method that a user may have written."""
        what = f"{type(self).__name__}.{method.__name__}({period:.3g})"
        try:
            answer = method(period)
        except InputError:
            raise
        except Exception as error:
            raise InputError(f"{what} fails: {error!r}. Fix that method.") from error
        return v.number(what, answer, low=low, high=high)

    def _mass_source(self) -> MassSource:
        return MassSource()

    def _eccentricity(self, facts: Facts, *, torques: bool) -> Floats:
        share = v.number("accidental_eccentricity", self.accidental_eccentricity, low=0, high=0.5)
        return np.full(facts.storeys, share)

    def _static_action(self, facts: Facts) -> None:
        return None

    def _least_coefficient(self, period: float) -> float:
        return self._ask(self.least_shear, period, 0, 1) if self.minimum_shear is None else self.minimum_shear

    def _scaling(self, facts: Facts, static: StaticAction | None, modal_shear: float) -> Scaling:
        minimum = 0.0 if self.floor_spectrum else self._least_coefficient(self._period(facts)) * facts.weight
        factor = self._raise_to(minimum, modal_shear)
        return Scaling(minimum, force=factor, displacement=factor)

    def _direction_working(self, facts: Facts, static: StaticAction | None) -> Working:
        least = 0.0 if self.floor_spectrum else self._least_coefficient(self._period(facts))
        return working("V_min = C_min * W", C_min=least, W=facts.weight) if least else Working()

    def _drift_factor(self, period: float) -> float:
        return self._ask(self.amplification, period, 0.1, 20)

    def _drift_limit(self, period: float) -> float:
        return self._ask(self.allowed_drift, period, 1e-4, 0.05)

    def _drift_checks(self, outcome: Outcome) -> list[Check]:
        return [outcome.drift_check("Drift", self.drift_clause, self._limit(self._period(outcome.facts)))]

    def _review_direction(self, outcome: Outcome, review: Review) -> None:
        review.checks += self._drift_checks(outcome)
        if outcome.scaling.minimum:
            review.checks.append(outcome.shear_check("minimum force"))
        review.checks.append(outcome.mass_check("modes"))

    def _review_building(self, review: Review) -> None:
        review.leave("Everything but drift", "all", f"femseis has only the spectra and the drift limit of {self.name}")


def _floored(spectrum: Spectrum, least: float, fundamental: bool, period: float) -> float:
    return max(spectrum(period, fundamental=fundamental), least)
