"""The performance level under each earthquake, against an objective."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from femseis.analysis.table import table_of_rows
from femseis.assessment import levels
from femseis.assessment.assessor import Assessor
from femseis.assessment.levels import Grading, Performance
from femseis.assessment.targets import PerformancePoint
from femseis.model import validate as v
from femseis.nonlinear.pushover.tables import Curve, HingeRecord
from femseis.nonlinear.solvers.hinge_law import STATES

_NO_NUMBERS = (np.nan, np.nan, np.nan, "-")


@dataclass(frozen=True)
class Grader:
    assessor: Assessor
    steps: Curve
    hinges: HingeRecord
    grading: Grading

    def table(
        self, hazards: Mapping[float, Any] | None, objective: object, point: Callable[[Any], PerformancePoint]
    ) -> Performance:
        asked = levels.objectives(v.choice("levels", self.grading, levels.LEVELS), objective)
        given = {years: levels.usual_scale(years) for years in asked} if hazards is None else hazards
        years = [
            v.positive("A return period", t) for t in v.instance("hazards", given, dict, "a dict such as {475: 1.0}")
        ]
        points = {t: point(given[t]) for t in v.listed("hazards", years)}
        rows = [
            (t, *self._row(points[t], asked.get(t)))
            if t in points
            else (t, "none given", *_NO_NUMBERS, "-", asked[t], "not_checked")
            for t in sorted({*points, *asked})
        ]
        title = f"Performance ({points[years[0]].method}; levels {self.grading})"
        table = table_of_rows(Performance, title, self.steps.units, rows)
        notes = tuple(self._notes(table, points.values(), scaled=hazards is None))
        return Performance(title=title, units=table.units, notes=notes, **table.to_dict())

    def _row(self, point: PerformancePoint, wanted: str | None) -> tuple[Any, ...]:
        curve, ended, names = self.assessor.curve, self.assessor.reached_limit, levels.LEVELS[self.grading]
        if point.roof is None:
            return (
                point.demand,
                *_NO_NUMBERS,
                levels.NO_POINT,
                wanted or "-",
                "fail" if wanted and ended else "not_checked",
            )
        drift = float(np.interp(point.roof, self.steps.roof, self.steps.storey_drift))
        worst, fit = int(self.hinges.states(point.roof).max()), curve.bilinear("asce41", curve.at_peak)
        level = {
            "vision2000": levels.by_sector(point.roof, fit.yield_displacement, curve.ultimate),
            "vision2000_drift": levels.by_drift(drift),
            "asce41": levels.by_hinges(worst),
        }[self.grading]
        met = wanted is not None and names.index(level) <= names.index(wanted)
        doubtful = bool(self.assessor.gaps) or point._too_weak
        status = "not_checked" if wanted is None or (met and doubtful) else "pass" if met else "fail"
        # The sectors of a curve that ends early are too short, which can prove a pass and nothing else.
        if self.grading == "vision2000" and not ended and level != names[0]:
            level, status = (f"{level} or better", status) if met else ("-", "not_checked")
        return point.demand, point.roof, point.shear, drift, STATES[worst], level, wanted or "-", status

    def _notes(self, table: Performance, points: Iterable[PerformancePoint], *, scaled: bool) -> Iterator[str]:
        assessor = self.assessor
        if not assessor.reached_limit:
            yield f"WARNING: The {assessor.ending}, so what depends on that end is not checked."
        if assessor.gaps:
            yield f"WARNING: No objective can be said to be met: {'; '.join(assessor.gaps)}."
        if any(point._too_weak for point in points):
            yield "WARNING: A point past the peak may break ASCE 41's limit on the strength ratio, so it cannot pass."
        if ("pass", STATES[-1]) in zip(table.status, table.worst_hinge, strict=True):
            yield "WARNING: These levels pass although a hinge is beyond CP. See levels='asce41'."
        if scaled:
            yield "The code's spectrum is taken as that of 475 years and scaled; give hazards= for the site's own."
        parameters = assessor.analysis.code.parameters if assessor.analysis and assessor.analysis.code else {}
        if (importance := parameters.get("U", parameters.get("I", 1))) != 1:
            yield f"The code's spectrum includes its importance factor, {importance:g}; the site's own hazard does not."
