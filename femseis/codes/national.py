"""What the codes in force share: a system for each direction, irregularity factors, and separation."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

from femseis.analysis.case import DIRECTIONS, Direction, axis_of
from femseis.codes import cautions
from femseis.codes.base import Code, for_each_direction
from femseis.codes.outcome import Facts, Review
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.rules.check import Check, Irregularity
from femseis.rules.working import claim


class FromModel(float):
    """An irregularity factor that the engineer did not declare: 1 until an analysis finds it."""


UNDECLARED = FromModel(1.0)


@dataclass(frozen=True, kw_only=True)
class NationalCode(Code):
    """A code that is applied in full.

    Args:
        system: The structural system, or one for X and one for Y.
        setback: The distance from the building to the lot line, or one along X and one along Y.
    """

    system: str | tuple[str, str]
    setback: float | tuple[float, float] | None = None

    _FACTORS: ClassVar[Mapping[str, str]] = {}  # the field that holds each irregularity factor, by its symbol

    def _check_inputs(self, title: str, systems: Iterable[str], least_factors: Sequence[float] = ()) -> None:
        if isinstance(self.system, list):
            object.__setattr__(self, "system", tuple(self.system))
        for system in self._systems:
            v.choice(f"The {title} system", system, systems)
        for setback in () if self.setback is None else for_each_direction("setback", self.setback):
            v.number("setback (in m)", setback, low=0, high=100)
        for name, low in zip(self._FACTORS.values(), least_factors, strict=True):
            if getattr(self, name) is None:
                object.__setattr__(self, name, UNDECLARED)
            v.number(f"{type(self).__name__} {name}", getattr(self, name), low=low, high=1)

    @property
    def overrides(self) -> dict[str, object]:
        inputs = ("setback", *self._FACTORS.values())
        return {name: value for name, value in super().overrides.items() if name not in inputs}

    @property
    def _systems(self) -> list[str]:
        return for_each_direction("system", self.system)

    @property
    def _system(self) -> str:
        x, y = self._systems
        if x != y:
            raise InputError(f"This {self.name} has {x!r} along X and {y!r} along Y. Choose one with code.along('x').")
        return x

    def along(self, direction: Direction) -> Self:
        axis, code = axis_of(direction), super().along(direction)
        if isinstance(self.system, str):
            return code
        return replace(code, system=self._systems[axis], **self._shared_reduction(axis))

    def _shared_reduction(self, axis: int) -> dict[str, Any]:
        """The fields that carry what the other direction's system does to this one's R."""
        return {}

    @property
    def parameters(self) -> dict[str, float]:
        if isinstance(self.system, str):
            return self._parameters()
        x, y = (self.along(direction).parameters for direction in DIRECTIONS)
        merged: dict[str, float] = {}
        for symbol in x:
            same = x[symbol] == y[symbol]
            merged |= {symbol: x[symbol]} if same else {f"{symbol} X": x[symbol], f"{symbol} Y": y[symbol]}
        return merged

    @abstractmethod
    def _parameters(self) -> dict[str, float]:
        """For a single system."""

    def _parameter(self, symbol: str) -> float:
        """One that must be the same in both directions."""
        return self.parameters[symbol] if symbol in self.parameters else self._parameters()[symbol]

    def _declared(self, symbol: str) -> bool:
        return not isinstance(getattr(self, self._FACTORS[symbol]), FromModel)

    def _factor(self, symbol: str, present: Sequence[Irregularity]) -> float:
        return min((item.factor for item in present if item.symbol == symbol), default=1.0)

    def _model_factors(self, found: Sequence[Irregularity]) -> dict[str, float]:
        present = [item for item in found if item.status == "present"]
        return {symbol: self._factor(symbol, present) for symbol in self._FACTORS}

    def _with_factors(self, found: Sequence[Irregularity] | None) -> Self:
        """A given spectrum already holds a reduction that cannot be known, so nothing feeds back into it."""
        if found is None or self.spectrum is not None:
            factors = dict.fromkeys(self._FACTORS, 1.0)
        else:
            factors = {s: min(f, getattr(self, self._FACTORS[s])) for s, f in self._model_factors(found).items()}
        changes: dict[str, Any] = {
            name: FromModel(factors[symbol])
            for symbol, name in self._FACTORS.items()
            if not self._declared(symbol) and factors[symbol] != getattr(self, name)
        }
        return replace(self, **changes) if changes else self

    def _as_found(self) -> Self:
        changes: dict[str, Any] = {
            name: float(getattr(self, name)) for name in self._FACTORS.values() if getattr(self, name) < 1
        }
        return replace(self, **changes) if changes else self

    def _review_model(self, review: Review) -> None:
        """Warn of what makes the results doubtful under any code."""
        review.notes += cautions.about_model(review.outcomes, self._systems)
        ratios = [self._given_over_own(outcome.facts) for outcome in review.outcomes if self.spectrum is not None]
        if any(ratio > 1.05 for ratio in ratios):
            review.notes.append(
                "WARNING: the given spectrum is above the code's, which still sets the static and minimum shear."
            )
        if any(ratio < 0.95 for ratio in ratios):
            review.notes.append(
                "WARNING: the given spectrum is below the code's, so drifts may pass that the code's would fail. "
                "Check that it holds the same site and R."
            )
        if review.facts.has_light_top and self.period == "empirical":
            review.notes.append(
                f"The light top storey counts in the height ({review.facts.height:g} m) of the empirical period, "
                "which may lower the minimum shear. If it is a roof housing, give the period of the rest with period=."
            )

    def _given_over_own(self, facts: Facts) -> float:
        """The given spectrum over the code's own, at the building's period."""
        code = self.along(DIRECTIONS[facts.axis])
        given, own = (
            c._modal_spectrum(facts)(facts.modal_period, fundamental=True) for c in (code, replace(code, spectrum=None))
        )
        return given / own

    def _review_factors(self, review: Review, clause: str) -> None:
        """Warn where the model and the factors in use disagree, and say what could not be looked for."""
        doubts = []
        for symbol, found in self._model_factors(review.irregularities).items():
            name = self._FACTORS[symbol]
            used = getattr(self, name)
            if used > found + 1e-9:
                present = (item.name.lower() for item in review.present if item.symbol == symbol and item.factor < 1)
                why = "is declared" if self._declared(symbol) else "was kept, because the spectrum is given"
                review.notes.append(
                    f"WARNING: {symbol} = {used:g} {why}, but the model has {', '.join(present)}, which makes it "
                    f"{found:g}. " + (f"Drop {name}= to use that." if self.spectrum is None else f"Declare {name}=.")
                )
                doubts.append(f"the model finds {symbol} = {found:g}")
            elif used < found - 1e-9:
                review.notes.append(f"{symbol} = {used:g} is declared, though the model finds only {found:g}.")
        doubts += [item.name.lower() for item in review.irregularities if item.status == "not_checked"]
        if doubts:
            review.leave("Irregularities", clause, "; ".join(doubts))

    def _review_separation(self, review: Review, clause: str, measured: str = "to the lot line") -> None:
        if self.setback is None:
            needs = " and ".join(f"{need.max():.3f} m along {'XY'[axis]}" for axis, need in review.setbacks.items())
            review.leave("Separation", clause, f"needs {needs} {measured}; give setback=")
            return
        for axis, need in review.setbacks.items():
            check = Check(
                name=f"Separation {'XY'[axis]}",
                clause=clause,
                demand=float(need.max()),
                limit=for_each_direction("setback", self.setback)[axis],
                quantity="length",
                location=f"{review.outcomes[0].storey_name(need.argmax())}, {measured}",
                _working=review.setback_workings.get(axis, claim)("s_min <= s_lot").at((int(need.argmax()),)),
            )
            review.checks.append(check)
