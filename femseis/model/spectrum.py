"""Response spectra."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Self, overload

import numpy as np

from femseis.arrays import Floats
from femseis.errors import InputError
from femseis.messages import msg
from femseis.model import validate as v
from femseis.units import g

_HIGHEST = 15 * g
_FORMULA, _TABLE = msg("formula"), msg("table")  # the names of spectra that are given none


@dataclass(frozen=True, init=False, repr=False)
class Spectrum:
    """Pseudo-acceleration against period. Calling it with periods in s gives accelerations in m/s2.

    `function` maps one period to one ordinate, and `unit` is the size of that ordinate: `units.g`, or 1 for m/s2.
    `fundamental`, if given, replaces `function` for the mode with the most mass and those longer than it.
    """

    name: str
    _function: Callable[[float], float]
    _fundamental: Callable[[float], float]
    _unit: float

    def __init__(
        self,
        function: Callable[[float], float],
        *,
        unit: float,
        name: str = _FORMULA,
        fundamental: Callable[[float], float] | None = None,
    ) -> None:
        if not callable(function):
            raise InputError(f"Spectrum got {function!r}. Give a function of the period, or use Spectrum.from_table.")
        if fundamental and not callable(fundamental):
            raise InputError(f"Spectrum got fundamental={fundamental!r}. Give a function of the period.")
        object.__setattr__(self, "name", v.text("Spectrum name", name))
        object.__setattr__(self, "_function", function)
        object.__setattr__(self, "_fundamental", fundamental or function)
        object.__setattr__(self, "_unit", v.positive("Spectrum unit", unit))

    def __repr__(self) -> str:
        return f"Spectrum({self.name!r})"

    @classmethod
    def from_table(
        cls, periods: Iterable[float], ordinates: Iterable[float], *, unit: float, name: str = _TABLE
    ) -> Self:
        """A spectrum interpolated linearly in period. A period beyond either end of the table is an error."""
        v.check_ordered("Spectrum ordinates", ordinates)
        x = [v.number("A spectrum period", t, low=0) for t in v.listed("Spectrum periods", periods)]
        y = [v.number("A spectrum ordinate", a, low=0) for a in v.listed("Spectrum ordinates", ordinates)]
        if len(x) != len(y) or len(x) < 2:
            raise InputError(
                f"The spectrum has {len(x)} periods and {len(y)} ordinates. Give as many of each, at least two."
            )
        for row in np.flatnonzero(np.diff(x) <= 0):
            raise InputError(f"Spectrum period {x[row + 1]:g} follows {x[row]:g}. Give increasing periods.")
        return cls(_Table(name, tuple(x), tuple(y)), unit=unit, name=name)

    @overload
    def __call__(self, period: float, *, fundamental: bool = False) -> float: ...
    @overload
    def __call__(self, period: Iterable[float], *, fundamental: bool = False) -> Floats: ...
    def __call__(self, period: float | Iterable[float], *, fundamental: bool = False) -> float | Floats:
        if isinstance(period, Iterable):
            return np.array([self(t, fundamental=fundamental) for t in period])
        period = v.number("The period", period, low=0)
        try:
            ordinate = (self._fundamental if fundamental else self._function)(period)
        except InputError:
            raise
        except Exception as error:
            raise InputError(f"Spectrum {self.name!r} fails at {period:.3g} s: {error!r}. Fix its function.") from error
        if isinstance(ordinate, np.ndarray) and ordinate.size == 1:  # what np.where returns
            ordinate = ordinate.item()
        value = v.number(f"Spectrum {self.name!r} at {period:.3g} s", ordinate, low=0) * self._unit
        if value > _HIGHEST:
            raise InputError(
                f"Spectrum {self.name!r} gives {value / g:.3g} g at {period:.3g} s. Check its `unit`: "
                "units.g for ordinates in g, 1 for m/s2, units.cm for cm/s2."
            )
        return value


@dataclass(frozen=True)
class _Table:
    name: str
    periods: tuple[float, ...]
    ordinates: tuple[float, ...]

    def __call__(self, period: float) -> float:
        first, last = self.periods[0], self.periods[-1]
        if not first <= period <= last:
            raise InputError(
                msg(
                    "Spectrum {name!r} covers {first:g} to {last:g} s, but is needed at {period:.4g} s. "
                    "Extend the table; it should start at 0 s.",
                    name=self.name,
                    first=first,
                    last=last,
                    period=period,
                )
            )
        return float(np.interp(period, self.periods, self.ordinates))
