"""What every seismic code provides, and the options that all of them share."""

from abc import ABC, abstractmethod
from dataclasses import MISSING, dataclass, fields
from typing import ClassVar, Literal, TypeAlias

import numpy as np

from femseis.arrays import Floats
from femseis.codes.check import Check
from femseis.codes.facts import Facts, Outcome, Scaling, StaticAction
from femseis.model import validate as v
from femseis.model.layout import Layout
from femseis.model.loading import check_spectral_options
from femseis.model.mass import MassSource
from femseis.model.modifiers import Cracking
from femseis.model.parts import EccentricityMethod, ModalCombination
from femseis.model.spectrum import Spectrum

PeriodRule: TypeAlias = Literal["empirical", "modal", "rayleigh"] | float | tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Code(ABC):
    """Base of the codes. Each option replaces what the code would do, and results list it as an override.

    Args:
        label: A heading for this analysis, to tell apart two under the same code.
        mass_source: The seismic weight.
        cracking: Factors on gross inertia; `fs.Cracking()` for gross sections.
        eccentricity: The accidental eccentricity, as a share of the plan size, on every floor.
        eccentricity_method: "shifted_masses", or static "torques" as in ETABS.
        combination: "cqc", "srss", "abs", or weights (a, b) for a * ABS + b * SRSS.
        damping: The ratio in CQC's correlation. It does not change the spectrum.
        spectrum: The reduced spectrum of the modal analysis, or one for X and one for Y.
        period: The building's period in the code's formulas: "empirical", "modal", "rayleigh", a value in s,
            or one for X and one for Y.
        scale_shear: False only checks the minimum base shear, without scaling to it.
        scale_each_position: True scales each model with shifted masses by its own base shear, not by the unshifted
            model's. The codes do not say which; this is the more cautious.
        drift_factor: The factor from elastic drift to the drift that is checked.
        drift_limit: The limit on that drift.

    The methods whose names start with an underscore are how the analysis asks for the code's rules.
    """

    label: str | None = None
    mass_source: MassSource | None = None
    cracking: Cracking | None = None
    eccentricity: float | None = None
    eccentricity_method: EccentricityMethod = "shifted_masses"
    combination: ModalCombination = "cqc"
    damping: float = 0.05
    spectrum: Spectrum | tuple[Spectrum, Spectrum] | None = None
    period: PeriodRule = "empirical"
    scale_shear: bool = True
    scale_each_position: bool = False
    drift_factor: float | None = None
    drift_limit: float | None = None

    _PERIOD_RULES: ClassVar[tuple[str, ...]] = ("empirical", "modal", "rayleigh")
    _INPUTS: ClassVar[tuple[str, ...]] = ()  # optional fields that describe the building rather than override
    _DIRECTIONAL: ClassVar[Literal["envelope", "srss"]] = "envelope"

    def __post_init__(self) -> None:
        check_spectral_options(self.combination, self.damping, self.eccentricity or 0, self.eccentricity_method)
        v.flag("scale_shear", self.scale_shear)
        v.flag("scale_each_position", self.scale_each_position)
        if self.label is not None:
            v.text("label", self.label)
        for name, kind in (("mass_source", MassSource), ("cracking", Cracking)):
            if getattr(self, name) is not None:
                v.instance(name, getattr(self, name), kind, f"fs.{kind.__name__}(...)")
        for spectrum in () if self.spectrum is None else _for_each_direction("spectrum", self.spectrum):
            v.instance("spectrum", spectrum, Spectrum, "fs.Spectrum(...), or a tuple of two")
        if isinstance(self.period, str):
            v.choice("period (a rule, or a value in s)", self.period, self._PERIOD_RULES)
        else:
            for period in _for_each_direction("period", self.period):
                v.number("period (in s)", period, low=0.01, high=20)
        self._check_optional(drift_factor=(0.1, 20), drift_limit=(1e-4, 0.05))

    def _check_optional(self, **ranges: tuple[float, float]) -> None:
        for name, (low, high) in ranges.items():
            if getattr(self, name) is not None:
                v.number(f"{type(self).__name__} {name}", getattr(self, name), low=low, high=high)

    @property
    @abstractmethod
    def name(self) -> str:
        """The code and its edition, such as "E.030-2018"."""

    @property
    @abstractmethod
    def parameters(self) -> dict[str, float]:
        """The values taken from the code's tables, by the code's own symbols."""

    @property
    def overrides(self) -> dict[str, object]:
        """The options that were changed from what the code does by default."""
        return {
            spec.name: getattr(self, spec.name)
            for spec in fields(self)
            if spec.default is not MISSING
            and spec.name not in ("label", *self._INPUTS)
            and getattr(self, spec.name) != spec.default
        }

    @abstractmethod
    def elastic_spectrum(self) -> Spectrum:
        """The spectrum with the importance factor and no reduction."""

    @abstractmethod
    def design_spectrum(self, *, period: float | None = None) -> Spectrum:
        """The reduced spectrum. Only NCh433 needs the building's `period`."""

    @abstractmethod
    def _mass_source(self) -> MassSource: ...

    def _cracking(self) -> Cracking:
        return Cracking()

    def _wall_cracking(self, building: Layout) -> list[float]:
        return [1.0] * len(building.parts.walls)

    def _eccentricity(self, facts: Facts, *, torques: bool) -> Floats:
        """The accidental eccentricity of each floor, as a share of its size."""
        return np.full(len(facts.heights), 0.05)

    def _modal_spectrum(self, facts: Facts) -> Spectrum:
        return self.design_spectrum()

    def _vertical_spectrum(self) -> Spectrum | None:
        return None

    @abstractmethod
    def _static_action(self, facts: Facts) -> StaticAction: ...

    @abstractmethod
    def _scaling(self, facts: Facts, static: StaticAction, modal_shear: float) -> Scaling: ...

    def _p_delta_factor(self, stability: float) -> float:
        """On forces and displacements, from the largest stability index, when the analysis has no P-Delta."""
        return 1.0

    @abstractmethod
    def _drift_factor(self) -> float: ...

    @abstractmethod
    def _direction_checks(self, outcome: Outcome) -> list[Check]: ...

    @abstractmethod
    def _building_checks(self, storeys: int) -> list[Check]: ...

    def _given_period(self, facts: Facts) -> float | None:
        return None if isinstance(self.period, str) else _for_each_direction("period", self.period)[facts.axis]

    def _given_spectrum(self, facts: Facts) -> Spectrum | None:
        return None if self.spectrum is None else _for_each_direction("spectrum", self.spectrum)[facts.axis]

    def _raise_to(self, minimum: float, modal_shear: float) -> float:
        return max(1.0, minimum / modal_shear) if self.scale_shear else 1.0


def _for_each_direction(what: str, value: v.T | tuple[v.T, v.T]) -> list[v.T]:
    return v.listed(f"{what} (for X and for Y)", value, size=2) if isinstance(value, tuple) else [value, value]


def height_exponent(period: float) -> float:
    """k in the distribution of static forces: E.030-2018 28.3 and NEC-SE-DS 6.3.5 agree."""
    return min(max(0.75 + 0.5 * period, 1.0), 2.0)


def shares_by_height(facts: Facts, period: float) -> Floats:
    shares = facts.weights * facts.heights ** height_exponent(period)
    return shares / shares.sum()


def left_to_the_engineer(*items: tuple[str, str]) -> list[Check]:
    """Requirements, each a name and a clause, that femseis does not check."""
    return [Check(name=name, clause=clause, note="not made by femseis") for name, clause in items]
