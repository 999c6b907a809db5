"""What the superseded codes share."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

from femseis.codes.drift_code import DriftCode, DriftProvisions
from femseis.codes.outcome import Facts, StaticAction
from femseis.codes.provisions import Provisions
from femseis.messages import msg
from femseis.model import validate as v
from femseis.rules.working import Working


@dataclass(frozen=True, kw_only=True)
class HistoricCode(DriftCode):
    _CHOICES: ClassVar[Mapping[str, Collection[object]]] = {}
    _RANGES: ClassVar[Mapping[str, tuple[float, float]]] = {}
    _STUDY: ClassVar[str] = ""  # the soil that has no values
    _RECALLED: ClassVar[tuple[str, ...]] = ()  # what the source lacks
    _AMPLIFIER: ClassVar[str] = "R"  # the formulas of `amplification` and `least_shear`, in the `parameters`
    _LEAST_SHEAR: ClassVar[str] = ""

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, options in self._CHOICES.items():
            study = f" ({self._STUDY} needs a site study)" if name == "soil" and self._STUDY else ""
            v.choice(f"The {self.name} {name}{study}", getattr(self, name), options)
        for name, (low, high) in self._RANGES.items():
            v.number(f"{type(self).__name__} {name}", getattr(self, name), low=low, high=high)

    @property
    def unconfirmed(self) -> tuple[str, ...]:
        return (msg("every value, which comes from a thesis and not from the standard"), *self._RECALLED)

    def _provisions(self) -> Provisions[Any]:
        return HistoricProvisions(self)


H = TypeVar("H", bound=HistoricCode)


class HistoricProvisions(DriftProvisions[H]):
    def working(self, facts: Facts, static: StaticAction | None) -> Working:
        code, general = self.code, super().working(facts, static)
        formulas = [f"_amplifier = {code._AMPLIFIER}"]
        if general.formulas and code._LEAST_SHEAR and code.minimum_shear is None:
            formulas.append(f"V_min = {code._LEAST_SHEAR} * W")
        return general("", *formulas, **self.parameters, R_T=code.reduction(self.period(facts)))
