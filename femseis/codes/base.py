"""What every seismic code provides, and the options that all of them share."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import MISSING, dataclass, fields, replace
from typing import ClassVar, Literal, Self, TypeAlias

import numpy as np

from femseis.analysis.case import Direction, axis_of
from femseis.arrays import Floats
from femseis.codes.displacement import DisplacementSpectrum, displacement_of
from femseis.codes.outcome import Facts, Orthogonal, Outcome, Review, Scaling, StaticAction, Strengths
from femseis.model import validate as v
from femseis.model.layout import Layout
from femseis.model.loading import check_spectral_options
from femseis.model.mass import MassSource
from femseis.model.modifiers import Cracking
from femseis.model.parts import EccentricityMethod, ModalCombination
from femseis.model.spectrum import Spectrum
from femseis.rules.check import Irregularity
from femseis.rules.working import Working
from femseis.units import g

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

    The methods whose names start with an underscore are how the analysis asks for the code's rules. To add a code,
    subclass `DriftCode`.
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

    def __post_init__(self) -> None:
        check_spectral_options(self.combination, self.damping, self.eccentricity or 0, self.eccentricity_method)
        v.flag("scale_shear", self.scale_shear)
        v.flag("scale_each_position", self.scale_each_position)
        if self.label is not None:
            v.text("label", self.label)
        for name, kind in (("mass_source", MassSource), ("cracking", Cracking)):
            if getattr(self, name) is not None:
                v.instance(name, getattr(self, name), kind, f"fs.{kind.__name__}(...)")
        for spectrum in () if self.spectrum is None else for_each_direction("spectrum", self.spectrum):
            v.instance("spectrum", spectrum, Spectrum, "fs.Spectrum(...), or a tuple of two")
        if isinstance(self.period, str):
            v.choice("period (a rule, or a value in s)", self.period, self._PERIOD_RULES)
        else:
            for period in for_each_direction("period", self.period):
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
    def title(self) -> str:
        """The name, and the label if there is one."""
        return f"{self.name}, {self.label}" if self.label else self.name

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

    @property
    def unconfirmed(self) -> tuple[str, ...]:
        """The values in use that were not confirmed against the standard's text. An analysis may add more."""
        return ()

    def along(self, direction: Direction) -> Self:
        """This code as it applies along "x" or "y", where the two have different systems or spectra."""
        axis = axis_of(direction)
        return replace(self, spectrum=self.spectrum[axis]) if isinstance(self.spectrum, tuple) else self

    @abstractmethod
    def elastic_spectrum(self) -> Spectrum:
        """The spectrum with the importance factor and no reduction."""

    @abstractmethod
    def design_spectrum(self, *, period: float | None = None) -> Spectrum:
        """The reduced spectrum. Only NCh433 needs the building's `period`."""

    def displacement_spectrum(self) -> DisplacementSpectrum:
        """The elastic displacement spectrum, at 5 % damping."""
        return DisplacementSpectrum(f"{self.name} elastic", self._elastic_displacement)

    def expected_displacement_spectrum(self) -> DisplacementSpectrum:
        """What the drift check takes as the displacement of a building with one mode: reduced, scaled, amplified."""
        return DisplacementSpectrum(f"{self.name} expected", self._expected_displacement)

    def _elastic_displacement(self, period: float) -> float:
        return displacement_of(self.elastic_spectrum()(period, fundamental=True), period)

    def _expected_displacement(self, period: float) -> float:
        if not period:
            return 0.0
        reduced = (self._given_spectrum(0) or self.design_spectrum(period=period))(period, fundamental=True)
        least = g * self._least_coefficient(period) * self.scale_shear
        return self._amplification(period) * displacement_of(max(reduced, least), period)

    # For a pushover.

    def _demand_spectrum(self) -> Spectrum:
        """The elastic spectrum from which target displacements are found."""
        return self.elastic_spectrum()

    def _site_class(self) -> str:
        """The nearest of ASCE 41's, erring on the soft side."""
        return "D"

    # The model.

    @abstractmethod
    def _mass_source(self) -> MassSource: ...

    def _cracking(self) -> Cracking:
        return Cracking()

    def _wall_cracking(self, building: Layout) -> list[float]:
        return [1.0] * len(building.parts.walls)

    # The analysis along one direction, asked of `along(direction)`.

    def _period(self, facts: Facts) -> float:
        return self._given_period(facts) or facts.modal_period

    def _eccentricity(self, facts: Facts, *, torques: bool) -> Floats:
        """The accidental eccentricity of each floor, as a share of its size."""
        return np.full(facts.storeys, 0.05)

    def _modal_spectrum(self, facts: Facts) -> Spectrum:
        return self._given_spectrum(facts.axis) or self.design_spectrum(period=self._period(facts))

    @abstractmethod
    def _static_action(self, facts: Facts) -> StaticAction | None: ...

    @abstractmethod
    def _scaling(self, facts: Facts, static: StaticAction | None, modal_shear: float) -> Scaling: ...

    def _least_coefficient(self, period: float) -> float:
        """The base shear, over the weight, that drifts are scaled to whatever the building's height."""
        return 0.0

    def _p_delta_factor(self, stability: float) -> float:
        """On forces and displacements, from the largest stability index, when the analysis has no P-Delta."""
        return 1.0

    @abstractmethod
    def _drift_factor(self, period: float) -> float: ...

    @abstractmethod
    def _drift_limit(self, period: float) -> float: ...

    @abstractmethod
    def _review_direction(self, outcome: Outcome, review: Review) -> None: ...

    def _direction_working(self, facts: Facts, static: StaticAction | None) -> Working:
        """For the report: the formulas of T, V and V_min, and of `_amplifier`, the factor on elastic drift."""
        return Working()

    # Both directions together.

    def _orthogonal(self) -> Orthogonal | None:
        return None

    def _directional(self) -> Literal["envelope", "srss"]:
        return "envelope"

    def _vertical_spectrum(self) -> Spectrum | None:
        return None

    def _irregularities(self, outcomes: Sequence[Outcome], strengths: Strengths) -> list[Irregularity]:
        return []

    def _with_factors(self, found: Sequence[Irregularity] | None) -> Self:
        """The code with the factors that those irregularities set, or itself if none changes. None resets them."""
        return self

    def _as_found(self) -> Self:
        """With the factors that were lowered held as if declared, so that one copied from a result is not lost."""
        return self

    def _torsion_amplification(self, outcome: Outcome, found: Sequence[Irregularity]) -> Floats | None:
        """The factor on each floor's accidental eccentricity."""
        return None

    @abstractmethod
    def _review_building(self, review: Review) -> None: ...

    # The overrides, applied.

    def _amplification(self, period: float) -> float:
        return self.drift_factor or self._drift_factor(period)

    def _limit(self, period: float) -> float:
        return self.drift_limit or self._drift_limit(period)

    def _given_period(self, facts: Facts) -> float | None:
        return None if isinstance(self.period, str) else for_each_direction("period", self.period)[facts.axis]

    def _given_spectrum(self, axis: int) -> Spectrum | None:
        return None if self.spectrum is None else for_each_direction("spectrum", self.spectrum)[axis]

    def _raise_to(self, minimum: float, modal_shear: float) -> float:
        return max(1.0, minimum / modal_shear) if self.scale_shear else 1.0


def for_each_direction(what: str, value: v.T | tuple[v.T, v.T]) -> list[v.T]:
    return v.listed(f"{what} (for X and for Y)", value, size=2) if isinstance(value, tuple) else [value, value]
