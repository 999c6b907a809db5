"""The record of a design's checks: the worst case of each rule, and every part that fails one."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np

from femseis.designing.remedies import REMEDIES
from femseis.rules.check import SLACK, Check
from femseis.rules.working import Case, Working
from femseis.units import display_unit

SPANDRELS = "Spandrels", "21.9.9", "the parts over openings are not designed"
_NAMED = 4

# A check's working: one for all its cases, one for each along the last axis, or a function of the worst case.
Shown: TypeAlias = Working | Sequence[Working] | Callable[[Case], Working]


class Part(NamedTuple):
    kind: str
    name: str
    storey: str

    def __str__(self) -> str:
        if self.kind == "storey":
            return f"storey {self.name}"
        return f"{self.name}, storey {self.storey}" if self.storey else self.name


class Failure(NamedTuple):
    ratio: float
    reason: str


class Checker(Protocol):
    def __call__(
        self, name: str, clause: str, demand: Any, limit: Any, quantity: str = "", *, shown: Shown
    ) -> None: ...


class Ledger:
    def __init__(self, units: str) -> None:
        self._units = units
        self._worst: dict[str, tuple[float, Check]] = {}
        self._left: dict[tuple[str, str, str], list[Part]] = defaultdict(list)
        self.failures: dict[Part, dict[str, Failure]] = defaultdict(dict)
        self.notes: list[str] = []
        self.quantities: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])

    def check(
        self,
        name: str,
        clause: str,
        parts: Sequence[Part],
        demand: Any,
        limit: Any,
        quantity: str = "",
        *,
        shown: Shown,
    ) -> None:
        """`demand` and `limit` have a row for each part, of any number of values. NaN does not apply.

        The values in `shown` broadcast with them, and only the worst case's are kept.
        """
        if not parts:
            return
        rows = np.zeros((len(parts), *[1] * (max(np.ndim(demand), np.ndim(limit)) - 1)))
        both = np.broadcast_arrays(demand + rows, limit + rows)
        demands, limits = (np.reshape(a, (len(parts), -1)) for a in both)
        ratios = np.nan_to_num(demands / np.maximum(limits, 1e-12), nan=-1.0, posinf=np.inf)
        ratios[ratios > 1e6] = np.inf
        at = np.arange(len(parts)), ratios.argmax(axis=1)
        demands, limits, ratios = demands[at], limits[at], ratios[at]
        (unit, size), remedy = display_unit(self._units, quantity), REMEDIES[name]
        for row in np.flatnonzero(ratios > SLACK).tolist():
            sizes = f"{demands[row] / size:.4g} against {limits[row] / size:.4g} {unit}".replace("inf", "unbounded")
            failure = Failure(float(ratios[row]), f"{name} ({clause}): {sizes.strip()}. {remedy}")
            self.failures[parts[row]][name] = max(failure, self.failures[parts[row]].get(name, failure))
        row = int(ratios.argmax())
        if ratios[row] > self._worst.get(name, (-1.0,))[0]:
            case = (row, *map(int, np.unravel_index(at[1][row], both[0].shape[1:])))
            check = Check(
                name=name,
                clause=clause,
                demand=float(demands[row]),
                limit=float(limits[row]),
                quantity=quantity,
                location=str(parts[row]),
                _working=working_of(shown, case),
            )
            self._worst[name] = float(ratios[row]), check

    def on(self, parts: Sequence[Part]) -> Checker:
        """`check`, for several rules on the same parts."""

        def check(name: str, clause: str, demand: Any, limit: Any, quantity: str = "", *, shown: Shown) -> None:
            self.check(name, clause, parts, demand, limit, quantity, shown=shown)

        return check

    def leave(self, name: str, clause: str, note: str, parts: Iterable[Part] | None = None) -> None:
        """What is not checked: in general, or for some parts if there are any."""
        found = [] if parts is None else list(parts)
        if parts is None or found:
            self._left[name, clause, note] += found

    def note(self, text: str, parts: Sequence[Part] | None = None) -> None:
        if parts is None or parts:
            self.notes.append(_about(text, parts or ()))

    def count(self, item: str, concrete: float, steel_volume: float) -> None:
        self.quantities[item][0] += concrete
        self.quantities[item][1] += 7850 * steel_volume

    def columns(self, parts: Sequence[Part]) -> dict[str, Any]:
        """The first columns of a table of parts."""
        left = set(chain(*self._left.values()))
        status = ["fail" if part in self.failures else "incomplete" if part in left else "pass" for part in parts]
        return {"name": [part.name for part in parts], "storey": [part.storey for part in parts], "status": status}

    @property
    def checks(self) -> list[Check]:
        made = [check for _, check in self._worst.values()]
        return made + [Check(name=n, clause=c, note=_about(note, parts)) for (n, c, note), parts in self._left.items()]


def working_of(shown: Shown, case: Case) -> Working:
    if not isinstance(shown, Working):
        shown = shown(case) if callable(shown) else shown[case[-1]]
    return shown.at(case)


def named(parts: Sequence[Part]) -> str:
    """The first few, and how many more."""
    unique = list(dict.fromkeys(parts))
    more = f"; and {len(unique) - _NAMED} more" if len(unique) > _NAMED else ""
    return "; ".join(map(str, unique[:_NAMED])) + more


def _about(text: str, parts: Sequence[Part]) -> str:
    return f"{text}: {named(parts)}" if parts else text
