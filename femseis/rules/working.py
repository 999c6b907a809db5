"""Formulas and their values: what a rule evaluates is what the calculation report shows."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np

from femseis.arrays import Floats
from femseis.rules.formula import evaluate, parse
from femseis.rules.symbols import SYMBOLS, UNITS, unit_of

Case: TypeAlias = tuple[int, ...]  # a place in arrays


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
        return replace(
            self, formulas=self.formulas + formulas, values={**self.values, **values}, claim=claim or self.claim
        )

    def where(self, applies: Any) -> "Working":
        """For only some of the cases."""
        return replace(self, applies=applies)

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

    def __getitem__(self, name: str) -> Floats:
        """The value of a name."""
        with np.errstate(all="ignore"):  # both branches of a condition are computed
            return np.asarray(_Evaluation(self).value(name)).T

    def sides(self) -> list[Floats]:
        """The demand and the limit, in one shape. Both are NaN where the claim does not apply."""
        evaluation = _Evaluation(self)
        with np.errstate(all="ignore"):
            sides = [evaluation.of(parse(f"_ = {text}").expression) for text in self.claim.split(" <= ")]
        applies = np.asarray(self.applies).T
        return [side.T for side in np.broadcast_arrays(*(np.where(applies, side, np.nan) for side in sides))]


claim = Working()


def working(*formulas: str, **values: Any) -> Working:
    """With no claim yet."""
    return Working(formulas, values)


class _Evaluation:
    """A working's values, each found once. They are transposed, since NumPy matches arrays by their last axes."""

    def __init__(self, working: Working) -> None:
        self._working = working
        self._formulas = {formula.name: formula for formula in map(parse, working.formulas)}
        self._found: dict[str, Any] = {}

    def value(self, name: str) -> Any:
        """In SI."""
        if name in UNITS:
            return UNITS[name].size
        if name not in self._found:
            if name in self._working.values:
                self._found[name] = np.asarray(self._working.values[name]).T
            else:
                _, expression, own_units = self._formulas[name]
                self._found[name] = self.of(expression, own_units) * self._unit_size(name, own_units)
        return self._found[name]

    def of(self, expression: ast.expr, own_units: str = "") -> Any:
        if not own_units:
            return evaluate(expression, self.value, self.of)

        def in_own_units(name: str) -> Any:
            if name.startswith("_"):
                return self.of(self._formulas[name].expression, own_units)
            return self.value(name) / self._unit_size(name, own_units)

        return evaluate(expression, in_own_units, self.of)

    def _unit_size(self, name: str, own_units: str) -> float:
        if not own_units:
            return 1.0
        named = UNITS.get(name) or SYMBOLS[self._working.spelling.get(name, name)]
        return unit_of(named.quantity, own_units, own=True)[1]


def _pick(value: Any, index: Case) -> float:
    if type(value) in (float, int):
        return value
    array = np.asarray(value)
    own = index[len(index) - array.ndim :]
    return array.item(*[n if size > 1 else 0 for n, size in zip(own, array.shape, strict=True)])
