"""Formulas and their values: what a rule evaluates is what the calculation report shows."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import chain, repeat
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from femseis.arrays import Bools, Floats
from femseis.rules.formula import FUNCTIONS, Arithmetic, Formula, parse
from femseis.rules.symbols import SYMBOLS, UNITS, unit_of

Case: TypeAlias = tuple[int, ...]  # a place in arrays


class Sides(NamedTuple):
    """Those of a claim, in one shape that has at least one row."""

    demand: Floats
    limit: Floats
    applies: Bools


@dataclass(frozen=True)
class Working:
    """Formulas, the SI values of their names, and the claim "demand <= limit".

    A formula is "name = expression", in Python's arithmetic with min, max, abs and sqrt. `rules.symbols` gives each
    name its symbol and quantity. Only the formulas that the claim leads to are evaluated and shown.

    - Values may be arrays. The first axis is the part, or the storey; one with fewer axes holds for all the rest.
    - Of `a if condition else b`, only the branch that is taken is shown. A condition is read in SI.
    - A name that starts with "_" stands for its expression, and has no line of its own. As a side of the claim, it is
      shown as a bare number.
    - `3 * cm` is a constant with a unit. An empirical formula ends with the units that it needs: "@ kgf-cm".
    - A name that has a formula may have a value too, where a procedure found it: that value is used. If the two
      disagree, as they may where a subclass replaces a provision, only the value is shown.
    """

    formulas: tuple[str, ...] = ()
    values: Mapping[str, Any] = field(default_factory=dict)
    claim: str = "_ <= _"
    spelling: Mapping[str, str] = field(default_factory=dict)  # the names that a standard writes with another symbol
    applies: Any = True  # to which of the cases
    location: str = ""
    note: str = ""

    def __call__(self, claim: str = "", /, *formulas: str, **values: Any) -> "Working":
        """With a claim, and with more formulas and values, which replace those of the same name."""
        formulas, values = self.formulas + formulas, {**self.values, **values}
        return Working(formulas, values, claim or self.claim, self.spelling, self.applies, self.location, self.note)

    def where(self, applies: Any) -> "Working":
        """For only some of the cases that it applies to."""
        return replace(self, applies=(np.asarray(self.applies).T & np.asarray(applies).T).T)

    def noted(self, note: str = "", *, location: str = "") -> "Working":
        """With what its check says beside the numbers."""
        return replace(self, note=note, location=location)

    def spelt(self, **spelling: str) -> "Working":
        return replace(self, spelling={**self.spelling, **spelling})

    def given(self, *names: str) -> "Working":
        """With these as plain values, where their own working is shown elsewhere."""
        return replace(self, formulas=tuple(text for text in self.formulas if parse(text).name not in names))

    def at(self, index: Case) -> "Working":
        """One case, in plain numbers."""
        return replace(self, values={name: _pick(value, index) for name, value in self.values.items()}, applies=True)

    def __getitem__(self, expression: str) -> Floats:
        """The value of a name, or of an expression."""
        with np.errstate(all="ignore"):  # both branches of a condition are computed
            return np.asarray(_Evaluation(self).of(expression)).T

    def evaluate(self, expression: str, /, **values: Any) -> Floats:
        """The same with more values, whose arrays are matched as NumPy does it: by their last axes."""
        arrays = {name: value for name, value in values.items() if getattr(value, "ndim", 0)}
        axes = max((array.ndim for array in arrays.values()), default=0)
        return self(**values | {name: np.array(array, ndmin=axes) for name, array in arrays.items()})[expression]

    def demand(self) -> Floats:
        """The left side of the claim; NaN where it does not apply."""
        return np.where(np.asarray(self.applies).T, self[self.claim.split(" <= ")[0]].T, np.nan).T

    def sides(self) -> Sides:
        assert self.claim.count(" <= ") == 1, f'A claim is "demand <= limit", and not {self.claim!r}.'
        with np.errstate(all="ignore"):
            demand, limit = map(_Evaluation(self).of, self.claim.split(" <= "))
        applies = np.asarray(self.applies).T
        zeros = np.zeros(np.broadcast(demand, limit, applies).shape or 1)
        return Sides((demand + zeros).T, (limit + zeros).T, (applies + zeros).T > 0)


claim = Working()


def working(*formulas: str, **values: Any) -> Working:
    """With no claim yet."""
    return Working(formulas, values)


class _Evaluation:
    """A working's values in SI, each found once. They are transposed, since NumPy matches arrays by their last axes."""

    functions = FUNCTIONS

    def __init__(self, working: Working) -> None:
        self.working = working
        self.formulas = _by_name(working.formulas)
        self._found: dict[str, Any] = {}

    def of(self, expression: str) -> Any:
        return parse(f"_ = {expression}").compute(self)

    def holds(self, condition: Arithmetic) -> Any:
        return condition(self)

    def value(self, name: str) -> Any:
        if name not in self._found:
            self._found[name] = self._find(name)
        return self._found[name]

    def _find(self, name: str) -> Any:
        if name in self.working.values:
            return np.asarray(self.working.values[name]).T[()]  # a NumPy number if it is no array
        if name in UNITS:
            return UNITS[name].size
        formula = self.formulas[name]
        if not formula.own_units:
            return formula.compute(self)
        scope = _InOwnUnits(self, formula.own_units)
        return formula.compute(scope) * scope.unit(name)


class _InOwnUnits:
    """The same values, in the units of an empirical formula."""

    functions = FUNCTIONS

    def __init__(self, in_si: _Evaluation, system: str) -> None:
        self._in_si, self._system = in_si, system

    def holds(self, condition: Arithmetic) -> Any:
        return condition(self._in_si)

    def value(self, name: str) -> Any:
        if name.startswith("_"):
            return self._in_si.formulas[name].compute(self)
        return self._in_si.value(name) / self.unit(name)

    def unit(self, name: str) -> float:
        named = UNITS.get(name) or SYMBOLS[self._in_si.working.spelling.get(name, name)]
        _, size = unit_of(named.quantity, self._system, own=True)
        return size


@lru_cache(maxsize=512)
def _by_name(formulas: tuple[str, ...]) -> Mapping[str, Formula]:
    return {formula.name: formula for formula in map(parse, formulas)}


def _pick(value: Any, index: Case) -> float:
    if type(value) in (float, int):
        return value
    array = np.asarray(value)
    places = zip(array.shape, chain(index, repeat(0)), strict=False)
    return array.item(*[n if size > 1 else 0 for size, n in places])
