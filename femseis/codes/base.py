"""A seismic code as the user gives it: the options that all codes share, and their spectra."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import MISSING, dataclass, fields, replace
from typing import Any, ClassVar, Literal, Self, TypeAlias, overload

import numpy as np

from femseis.analysis.case import Direction, axis_of
from femseis.arrays import Floats
from femseis.codes.provisions import Provisions, for_each_direction
from femseis.messages import msg
from femseis.model import validate as v
from femseis.model.loading import check_spectral_options
from femseis.model.mass import MassSource
from femseis.model.modifiers import Cracking
from femseis.model.parts import EccentricityMethod, ModalCombination
from femseis.model.spectrum import Spectrum

PeriodRule: TypeAlias = Literal["empirical", "modal", "rayleigh"] | float | tuple[float, float]


@dataclass(frozen=True, repr=False)
class DisplacementSpectrum:
    """Displacement against period. Calling it with periods in s gives displacements in m."""

    name: str
    _function: Callable[[float], float]

    def __repr__(self) -> str:
        return f"DisplacementSpectrum({self.name!r})"

    @overload
    def __call__(self, period: float) -> float: ...
    @overload
    def __call__(self, period: Iterable[float]) -> Floats: ...
    def __call__(self, period: float | Iterable[float]) -> float | Floats:
        if isinstance(period, Iterable) and not isinstance(period, str):
            return np.array([self(t) for t in period])
        return float(self._function(v.number("The period", period, low=0)))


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

    To add a code, subclass `DriftCode`.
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
        return DisplacementSpectrum(msg("{code} elastic", code=self.name), self._provisions().elastic_displacement)

    def expected_displacement_spectrum(self) -> DisplacementSpectrum:
        """What the drift check takes as the displacement of a building with one mode: reduced, scaled, amplified."""
        return DisplacementSpectrum(msg("{code} expected", code=self.name), self._provisions().expected_displacement)

    @abstractmethod
    def _provisions(self) -> Provisions[Any]:
        """What the procedures use, through `provisions_of`."""
