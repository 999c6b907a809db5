"""Lognormal fragility curves, and the drift limit that follows from one."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, Literal, NamedTuple, Self, TypeVar, overload

import numpy as np
from scipy.special import ndtr, ndtri

from femseis import door
from femseis.analysis.table import format_numbers, lay_out
from femseis.arrays import Floats
from femseis.assessment.hazus_point import HazusPoint, Point
from femseis.assessment.targets import PerformancePoint
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.units import cm, mm

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STATES = ("slight", "moderate", "extensive", "complete")
DISPLACEMENT = v.Range(1e-5, 3.0, "m", {"cm": cm, "mm": mm})
_LARGEST_DRIFT = 0.15  # about twice any tabulated threshold, and below most drifts typed in per cent
_RISK_UE = ((0.25, 0.07), (0.20, 0.18), (0.10, 0.40), (0.15, 0.50))  # dispersion = a + b ln(Du / Dy)

P = TypeVar("P")  # a probability, or an array of them


class Exceedance(NamedTuple, Generic[P]):
    """The probability of each state or a worse one."""

    slight: P
    moderate: P
    extensive: P
    complete: P

    def __repr__(self) -> str:
        return _percentages("Reached or exceeded", self._asdict())


class Shares(NamedTuple, Generic[P]):
    """The probability of ending in each state: the share of a group of like buildings that does."""

    none: P
    slight: P
    moderate: P
    extensive: P
    complete: P

    def __repr__(self) -> str:
        return _percentages("Damage", self._asdict())


@dataclass(frozen=True, init=False, repr=False)
class Fragility:
    """Lognormal curves for slight, moderate, extensive and complete damage.

    Args:
        medians: The demand at which half the buildings reach each state. Any measure, if demands are given in it too.
        dispersion: The standard deviation of the logarithm: one value, or one for each state.
        name: A heading.
    """

    medians: tuple[float, ...]
    dispersion: tuple[float, ...]  # one for each state
    name: str

    def __init__(
        self, medians: Iterable[float], *, dispersion: float | Iterable[float], name: str = "Fragility"
    ) -> None:
        betas = tuple(_dispersion(beta) for beta in one_or_each("dispersion", dispersion, len(STATES)))
        object.__setattr__(self, "medians", thresholds("medians", medians))
        object.__setattr__(self, "dispersion", betas)
        object.__setattr__(self, "name", v.text("Fragility name", name))

    @classmethod
    def from_capacity(
        cls,
        yield_displacement: float,
        ultimate_displacement: float,
        *,
        dispersion: float | Iterable[float] | None = None,
    ) -> Self:
        """Risk-UE's curves for a bilinear capacity spectrum, in m. Its dispersions follow from the ductility."""
        dy = v.plausible("yield_displacement", yield_displacement, DISPLACEMENT)
        du = v.plausible("ultimate_displacement", ultimate_displacement, DISPLACEMENT)
        if du < dy:
            raise InputError(f"ultimate_displacement is {du:g} m. Give at least the yield_displacement, {dy:g} m.")
        if dispersion is None:
            dispersion = [a + b * math.log(du / dy) for a, b in _RISK_UE]
        medians = (0.7 * dy, dy, dy + 0.25 * (du - dy), du)
        return cls(medians, dispersion=dispersion, name="Risk-UE thresholds, displacement in m")

    @staticmethod
    def total_dispersion(*, capacity: float, demand: float, threshold: float) -> float:
        """The root of the sum of squares, as for independent sources. HAZUS convolves the first two instead."""
        parts = {"capacity": capacity, "demand": demand, "threshold": threshold}
        return math.hypot(*(v.number(f"The {name} dispersion", beta, low=0, high=3) for name, beta in parts.items()))

    @overload
    def exceedance(self, demand: float) -> Exceedance[float]: ...
    @overload
    def exceedance(self, demand: Iterable[float]) -> Exceedance[Floats]: ...
    def exceedance(self, demand: float | Iterable[float]) -> Exceedance[float] | Exceedance[Floats]:
        """The probability of reaching each state under a demand, or under each of several."""
        curves = self._curves(demand)
        return Exceedance(*(curves.T if isinstance(demand, Iterable) else curves[0].tolist()))

    @overload
    def shares(self, demand: float) -> Shares[float]: ...
    @overload
    def shares(self, demand: Iterable[float]) -> Shares[Floats]: ...
    def shares(self, demand: float | Iterable[float]) -> Shares[float] | Shares[Floats]:
        """The probability of no damage and of each state. None is negative, and they add to 1."""
        shares = 0.0 - np.diff(self._curves(demand), prepend=1, append=0)
        shares.flags.writeable = False
        return Shares(*(shares.T if isinstance(demand, Iterable) else shares[0].tolist()))

    def plot(self, *, ax: "Axes | None" = None, lang: Literal["en", "es"] = "en") -> "Axes":
        """The probability of reaching each state, against the demand."""
        return door.plot_fragility(self, ax, lang)

    def _curves(self, demand: object) -> Floats:
        if demand is None:
            raise InputError("The demand is None. If it came from a performance point, none was found: check `.found`.")
        with np.errstate(divide="ignore"):  # no demand, no damage
            curves = ndtr((np.log(amounts("demand", demand))[:, None] - np.log(self.medians)) / self.dispersion)
        # Unequal dispersions make curves cross. Raising the milder one understates no state; lowering the worse would.
        curves = np.maximum.accumulate(curves[:, ::-1], axis=1)[:, ::-1]
        curves.flags.writeable = False
        return curves

    def __repr__(self) -> str:
        medians, betas = format_numbers(np.array(self.medians)), [f"{beta:.2f}" for beta in self.dispersion]
        rows = [("State", "Median", "Dispersion"), *zip(STATES, medians, betas, strict=True)]
        return f"{self.name}\n{lay_out(rows, [True, False, False])}"


def accepted_drift(median: float, *, dispersion: float, exceedance: float) -> float:
    """The drift at which a damage state is reached with an accepted probability.

    Args:
        median: The drift ratio at which half the buildings reach the state. The limit is a drift of the same kind.
        dispersion: The standard deviation of its logarithm.
        exceedance: The accepted probability, such as 0.1.
    """
    if not 0 < v.number("exceedance", exceedance) < 1:
        raise InputError(f"exceedance is {exceedance:g}. Give a probability above 0 and below 1: 0.1 for 10 %.")
    return drift_ratio("median", median) * math.exp(_dispersion(dispersion) * ndtri(exceedance))


def drift_ratio(what: str, value: object) -> float:
    if (drift := v.positive(what, value)) > _LARGEST_DRIFT:
        raise InputError(f"{what} is {drift:g}. Give a drift ratio of at most {_LARGEST_DRIFT:g}: 0.02 for 2 %.")
    return drift


def thresholds(what: str, values: object) -> tuple[float, ...]:
    refuse_mapping(what, values)
    medians = [v.positive(f"An item of {what}", value) for value in v.listed(what, values, size=len(STATES))]
    if medians != sorted(medians):
        raise InputError(f"{what} is {medians}. Give them from slight to complete, none below the one before.")
    return tuple(medians)


def one_or_each(what: str, values: object, count: int) -> list[object]:
    refuse_mapping(what, values)
    return v.listed(what, values, size=count) if isinstance(values, Iterable) else [values] * count


def amounts(what: str, values: object) -> Floats:
    """One number or a list of them, none negative."""
    if isinstance(values, np.ndarray):
        values = values.tolist()
    refuse_mapping(what, values)
    _refuse_point(what, values)
    items = v.one_or_many(what, values)
    for item in items:
        _refuse_point(f"An item of {what}", item)
    return np.array([v.number(what, item, low=0) for item in items])


def refuse_mapping(what: str, values: object) -> None:
    """It would be read as its keys."""
    if isinstance(values, Mapping):
        raise InputError(f"{what} is the mapping {values!r}. Give a list, such as that of its `.values()`.")


def _refuse_point(what: str, value: object) -> None:
    if isinstance(value, HazusPoint | PerformancePoint):
        number = "roof" if isinstance(value, PerformancePoint) else "displacement"
        raise InputError(f"{what} is a performance point. Give its `.{number}`.")
    if isinstance(value, Point):  # a tuple, whose acceleration would pass for a second displacement
        raise InputError(f"{what} is a point of a capacity curve. Give its `.displacement`.")


def _dispersion(value: object) -> float:
    return v.number("dispersion (of the logarithm, such as 0.7)", value, low=0.01, high=3)


def _percentages(title: str, values: dict[str, Any]) -> str:
    columns = [[name, *(f"{100 * p:.1f}" for p in np.atleast_1d(column))] for name, column in values.items()]
    return f"{title}, %\n{lay_out(list(zip(*columns, strict=True)), [False] * len(columns))}"
