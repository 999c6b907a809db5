"""The performance level that a push reaches under each earthquake, against an objective."""

import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from femseis.analysis.table import Table, column, table_of_rows
from femseis.arrays import Floats
from femseis.assessment.assessor import Assessor
from femseis.assessment.targets import PerformancePoint
from femseis.messages import joined, msg, term, warning
from femseis.model import validate as v
from femseis.nonlinear.model.backbones import STATES
from femseis.nonlinear.pushover.record import Curve, HingeRecord

Grading: TypeAlias = Literal["vision2000", "vision2000_drift", "asce41"]
# From the mildest to the worst.
VISION = (msg("fully operational"), msg("operational"), msg("life safe"), msg("near collapse"), msg("collapse"))
ASCE = (msg("immediate occupancy"), msg("life safety"), msg("collapse prevention"), msg("collapse"))
LEVELS: dict[Any, tuple[str, ...]] = {msg("vision2000"): VISION, msg("vision2000_drift"): VISION, msg("asce41"): ASCE}
NO_POINT = msg("no performance point")

_SECTORS = (0.0, 0.3, 0.6, 0.8)  # of the plastic displacement
_DRIFTS = (0.002, 0.005, 0.015, 0.025)
# The level asked for at each return period, in years. ASCE 41's are its objectives for new and existing buildings.
_OBJECTIVES: dict[tuple[str, ...], dict[str, dict[int, int]]] = {
    VISION: {
        "basic": {43: 0, 72: 1, 475: 2, 970: 3},
        "essential": {43: 0, 72: 0, 475: 1, 970: 2},
        "critical": {43: 0, 72: 0, 475: 0, 970: 1},
    },
    ASCE: {"basic": {475: 1, 2475: 2}, "essential": {475: 0, 2475: 1}, "existing": {225: 1, 975: 2}},
}
_PASS, _FAIL, _NOT_CHECKED = msg("pass"), msg("fail"), msg("not_checked")


class Performance(Table):
    """A row for each earthquake. Its numbers are NaN where there is no performance point."""

    return_period: Floats = column("Years", "years")
    demand: tuple[str, ...] = column("Demand", "text")
    roof: Floats = column("Roof", "displacement")
    shear: Floats = column("Base shear", "force")
    storey_drift: Floats = column("Storey drift", "drift")
    worst_hinge: tuple[str, ...] = column("Worst hinge", "text")
    level: tuple[str, ...] = column("Level", "text")
    objective: tuple[str, ...] = column("Objective", "text")
    status: tuple[str, ...] = column("Status", "text")
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return "\n".join([super().__repr__(), *(textwrap.fill(note, 110) for note in self.notes)])


def _objectives(grading: Grading, objective: object) -> dict[float, str]:
    """The level asked for at each return period, from the name of an objective or the user's own."""
    levels = LEVELS[grading]
    if isinstance(objective, Mapping):
        return {
            v.positive("A return period in the objective", years): v.choice("A level", level, levels[:-1])
            for years, level in objective.items()
        }
    named = _OBJECTIVES[levels]
    return {years: levels[n] for years, n in named[v.choice("objective", objective, named)].items()}


def _usual_scale(years: float) -> float:
    """The factor on the code's earthquake, taken as that of 475 years: two thirds of that of 2475, as in ASCE 41."""
    return min((years / 475) ** 0.4, 1.5 * max(years / 2475, 1) ** 0.4)


class _Row(NamedTuple):
    """One earthquake, in the columns of `Performance`."""

    return_period: float
    demand: str
    roof: float = np.nan
    shear: float = np.nan
    storey_drift: float = np.nan
    worst_hinge: str = "-"
    level: str = "-"
    objective: str = "-"
    status: str = _NOT_CHECKED


@dataclass(frozen=True)
class Grader:
    """Grades a push by one scale of levels."""

    push: Assessor
    steps: Curve
    hinges: HingeRecord
    grading: Grading

    def table(
        self, hazards: Mapping[float, Any] | None, objective: object, point_under: Callable[[Any], PerformancePoint]
    ) -> Performance:
        """As `Pushover.performance`."""
        objectives = _objectives(v.choice("levels", self.grading, LEVELS), objective)
        demands = {years: _usual_scale(years) for years in objectives} if hazards is None else hazards
        v.instance("hazards", demands, dict, "a dict such as {475: 1.0}")
        periods = v.listed("hazards", [v.positive("A return period", years) for years in demands])
        points = {years: point_under(demands[years]) for years in periods}
        rows = [self._row(years, points.get(years), objectives.get(years)) for years in sorted({*points, *objectives})]
        method = points[periods[0]].method
        title = msg("Performance ({method}; levels {levels})", method=method, levels=term(self.grading))
        notes = [*map(warning, self._warnings(rows, points.values())), *self._hazard_notes(scaled=hazards is None)]
        return replace(table_of_rows(Performance, title, self.steps.units, rows), notes=tuple(notes))

    def _row(self, years: float, point: PerformancePoint | None, objective: str | None) -> _Row:
        push, scale = self.push, LEVELS[self.grading]
        asked = objective or "-"
        if point is None:
            return _Row(years, msg("none given"), objective=asked)
        if point.roof is None or point.shear is None:
            status = _FAIL if objective and push.reached_limit else _NOT_CHECKED
            return _Row(years, point.demand, level=NO_POINT, objective=asked, status=status)
        drift = float(np.interp(point.roof, self.steps.roof, self.steps.storey_drift))
        worst_state = int(self.hinges.states(point.roof).max())
        level = self._level(point.roof, drift, worst_state)
        met = objective is not None and scale.index(level) <= scale.index(objective)
        if met:
            status = _NOT_CHECKED if push.unmodelled or point._too_weak else _PASS
        else:
            status = _FAIL if objective else _NOT_CHECKED
        # The sectors of a curve that ends early are too short, which can prove a pass and nothing else.
        if self.grading == "vision2000" and not push.reached_limit and level != scale[0]:
            level, status = (msg("{level} or better", level=level), status) if met else ("-", _NOT_CHECKED)
        return _Row(years, point.demand, point.roof, point.shear, drift, STATES[worst_state], level, asked, status)

    def _level(self, roof: float, drift: float, worst_state: int) -> str:
        if self.grading == "asce41":
            return ASCE[max(worst_state - 1, 0)]
        if self.grading == "vision2000_drift":
            return VISION[np.searchsorted(_DRIFTS, drift)]
        curve = self.push.curve
        yielding = curve.bilinear("asce41", curve.at_peak).yield_displacement
        return VISION[np.searchsorted(yielding + np.array(_SECTORS) * (curve.ultimate - yielding), roof)]

    def _warnings(self, rows: list[_Row], points: Iterable[PerformancePoint]) -> Iterator[str]:
        if not self.push.reached_limit:
            yield msg(
                "The curve ends at {cause}, not at a structural limit, so what depends on that end is not checked.",
                cause=self.push.early_end,
            )
        if self.push.unmodelled:
            yield msg("No objective can be said to be met: {reasons}.", reasons=joined("; ", self.push.unmodelled))
        if any(point._too_weak for point in points):
            yield msg("A point past the peak may break ASCE 41's limit on the strength ratio, so it cannot pass.")
        if any(row.status == _PASS and row.worst_hinge == STATES[-1] for row in rows):
            yield msg("These levels pass although a hinge is beyond CP. See levels='asce41'.")

    def _hazard_notes(self, *, scaled: bool) -> Iterator[str]:
        if scaled:
            yield msg("The code's spectrum is taken as that of 475 years and scaled; give hazards= for the site's own.")
        parameters = self.push.code.parameters if self.push.code else {}
        if (importance := parameters.get("U", parameters.get("I", 1))) != 1:
            yield msg(
                "The code's spectrum includes its importance factor, {factor:g}; the site's own hazard does not.",
                factor=importance,
            )
