"""The rigour index of Andrade Insúa (2004): the drift that a code computes, over the drift that it allows."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from femseis import door
from femseis.analysis.table import format_numbers, lay_out
from femseis.arrays import Floats
from femseis.codes.base import Code
from femseis.codes.provisions import Provisions, provisions_of
from femseis.errors import InputError
from femseis.model import validate as v

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TIE = 1e-9
_ROWS_SHOWN = 16


class Crossing(NamedTuple):
    """At `period`, the code `rising` becomes stricter than the code `falling`."""

    period: float
    rising: str
    falling: str


class Lead(NamedTuple):
    """The strictest code between two periods; several, if they tie."""

    start: float
    end: float
    codes: tuple[str, ...]


@dataclass(frozen=True, eq=False, repr=False)
class RigourCurves:
    """The index of a building with one mode, against its period. Print it for a summary.

    Codes go by their name, followed by their label if they have one.
    """

    periods: Floats
    index: dict[str, Floats]
    relative_to: str | None
    crossings: tuple[Crossing, ...]  # every change in the ranking
    strictest: tuple[Lead, ...]
    _height: float = field(repr=False)

    def plot(self, *, ax: "Axes | None" = None, lang: Literal["en", "es"] = "en") -> "Axes":
        """Each code's index against the period."""
        return door.plot_rigour(self, ax, lang)

    def __repr__(self) -> str:
        rows = np.unique(np.linspace(0, len(self.periods) - 1, _ROWS_SHOWN).round().astype(int))
        columns = [["T, s", *(f"{period:.2f}" for period in self.periods[rows])]]
        columns += [[name, *format_numbers(values[rows])] for name, values in self.index.items()]
        basis = (
            f"relative to {self.relative_to}" if self.relative_to else f"at an effective height of {self._height:g} m"
        )
        leads = (f"  {lead.start:.3f} to {lead.end:.3f} s: {' and '.join(lead.codes)}" for lead in self.strictest)
        table = lay_out(list(zip(*columns, strict=True)), [False] * len(columns))
        return "\n".join([f"Rigour index {basis}", table, "", "Strictest", *leads])


def rigour_curves(
    codes: Iterable[Code],
    *,
    periods: Iterable[float] | None = None,
    relative_to: Code | None = None,
    height: float = 1.0,
) -> RigourCurves:
    """Rank codes by the stiffness that their drift checks demand, from their spectra alone.

    The index is the code's expected displacement over `height` times its drift limit.

    Args:
        codes: Any codes; give labels to tell apart two of one name.
        periods: In s, increasing; 0.05 to 3 by default. Crossings are sought between them, then refined.
        relative_to: Divide by this code's index, which makes `height` cancel.
        height: The effective height in m: the building's, over its participation and drift concentration factors.
    """
    listed = [v.instance("An item of codes", code, Code, "a code from fs.codes") for code in v.listed("codes", codes)]
    names = titles(listed)
    grid = np.arange(5, 301) / 100 if periods is None else _checked_periods(periods)
    provisions = [provisions_of(code) for code in listed]
    values = np.array([_curve(one, grid) for one in provisions])  # code, period
    effective = v.positive("height", height)
    reference = None if relative_to is None else v.instance("relative_to", relative_to, Code, "a code from fs.codes")
    index = values / (effective if reference is None else _curve(provisions_of(reference), grid))
    crossings: list[Crossing] = []
    for a, b in combinations(range(len(listed)), 2):
        crossings += _crossings(provisions[a], provisions[b], grid, values[a], values[b])
    return RigourCurves(
        periods=grid,
        index=dict(zip(names, index, strict=True)),
        relative_to=reference.title if reference else None,
        crossings=tuple(sorted(crossings)),
        strictest=_leads(provisions, grid, values),
        _height=effective,
    )


def titles(codes: Sequence[Code]) -> list[str]:
    """The codes' titles, which must differ."""
    names = [code.title for code in codes]
    for name in (name for name in names if names.count(name) > 1):
        raise InputError(f"Two codes are both called {name!r}. Tell them apart with label=.")
    return names


def _checked_periods(periods: Iterable[float]) -> Floats:
    grid = np.array([v.positive("A period", period) for period in v.listed("periods", periods)])
    for row in np.flatnonzero(np.diff(grid) <= 0):
        raise InputError(f"Period {grid[row + 1]:g} follows {grid[row]:g}. Give increasing periods.")
    return grid


def _index(provisions: Provisions[Code], period: float) -> float:
    """The index at an effective height of 1 m."""
    what = f"The expected displacement under {provisions.code.title} at {period:.3g} s"
    return v.positive(what, provisions.expected_displacement(period)) / provisions.drift_limit(period)


def _curve(provisions: Provisions[Code], grid: Floats) -> list[float]:
    return [_index(provisions, period) for period in grid.tolist()]


def _stricter(a: Provisions[Code], b: Provisions[Code], period: float) -> bool:
    return _index(a, period) > _index(b, period) * (1 + _TIE)


def _edge(holds: Callable[[float], bool], inside: float, outside: float) -> float:
    """Where something stops holding. Bisection, since limits jump and curves may tie over a range."""
    for _ in range(30):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return round(outside, 7)


def _crossings(a: Provisions[Code], b: Provisions[Code], grid: Floats, of_a: Floats, of_b: Floats) -> list[Crossing]:
    """Where one code passes the other; after a tie, at its end."""
    sign = np.sign(of_a - of_b) * (np.abs(of_a / of_b - 1) > _TIE)
    apart = np.flatnonzero(sign)
    crossings = []
    for row in apart[1:][np.diff(sign[apart]) != 0]:
        rising, falling = (a, b) if sign[row] > 0 else (b, a)
        period = _edge(partial(_stricter, rising, falling), float(grid[row]), float(grid[row - 1]))
        crossings.append(Crossing(period, rising.code.title, falling.code.title))
    return crossings


def _leaders(codes: Sequence[Provisions[Code]], period: float) -> tuple[str, ...]:
    """The titles of the strictest codes at a period."""
    indices = {one.code.title: _index(one, period) for one in codes}
    return tuple(title for title, index in indices.items() if index >= max(indices.values()) * (1 - _TIE))


def _led_by(codes: Sequence[Provisions[Code]], leaders: tuple[str, ...], period: float) -> bool:
    return _leaders(codes, period) == leaders


def _leads(codes: Sequence[Provisions[Code]], grid: Floats, values: Floats) -> tuple[Lead, ...]:
    top = values >= values.max(axis=0) * (1 - _TIE)
    changes = np.flatnonzero((top[:, 1:] != top[:, :-1]).any(axis=0)).tolist()
    leaders = [_leaders(codes, float(grid[row])) for row in (*changes, -1)]
    ends = [
        _edge(partial(_led_by, codes, leader), float(grid[row]), float(grid[row + 1]))
        for row, leader in zip(changes, leaders, strict=False)
    ]
    leads = map(Lead, [float(grid[0]), *ends], [*ends, float(grid[-1])], leaders)
    # Two curves that cross exactly on a given period tie there, but over no range.
    return tuple(lead for lead in leads if lead.end - lead.start > 1e-6 or len(grid) == 1)


def effective_height(curves: RigourCurves) -> float:
    """The effective height of the building that the curves stand for."""
    return curves._height
