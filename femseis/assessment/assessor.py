"""A capacity curve against its code: R, and performance points."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import get_args

import numpy as np

from femseis.analysis.table import table_of_rows
from femseis.assessment import reduction, targets
from femseis.assessment.capacity import Bilinear, Capacity
from femseis.assessment.demand import Demand, elastic_spectrum
from femseis.assessment.reduction import Ground, Reductions, ResponseFactors
from femseis.assessment.targets import Oscillator, PerformancePoint
from femseis.codes.base import Code
from femseis.codes.provisions import provisions_of
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.units import g
from femseis.workflow.result import Analysis

_LEAST_SHARE = 0.05  # of the base shear, for a frame or wall to count as a line
_VY_CANCELS = (
    "ve_vy: Vy cancels, so this R is the elastic over the design shear, times the redundancy. It comes from the code's "
    "own rules and says nothing about the pushover."
)


@dataclass(frozen=True)
class Assessor:
    curve: Capacity
    oscillator: Oscillator
    analysis: Analysis | None
    direction: str
    stop_reason: str
    gaps: tuple[str, ...]  # the ways to fail that the model lacks

    @property
    def reached_limit(self) -> bool:
        return self.curve.fell or self.stop_reason == "collapse"

    @property
    def ending(self) -> str:
        cause = "a solver failure" if self.stop_reason == "solver_failure" else "the drift asked for"
        return f"curve ends at {cause}, not at a structural limit"

    def code(self, what: str) -> Code:
        if self.analysis is None or self.analysis.code is None:
            raise InputError(f"This pushover has no code, which {what}. Use fs.pushover(building, code).")
        return self.analysis.code

    def response_factors(
        self, fit: Bilinear, elastic_shear: float | None, ground: Ground | None, redundancy: float | None
    ) -> ResponseFactors:
        code, curve, mode = self.code("R needs for its design shear"), self.curve, self.oscillator
        assert self.analysis is not None
        usual: Ground = "rock" if provisions_of(code).site_class() in "AB" else "alluvium"
        ground = usual if ground is None else v.choice("ground", ground, get_args(Ground))
        result, layout = self.analysis.directions[self.direction], self.analysis._solution.building
        shares = result.lines.share[np.array(result.lines.storey) == layout.storey_names[layout.basements]]
        lines = int((shares >= min(_LEAST_SHARE, shares.max() / 2)).sum())
        notes = [*self._doubts(fit), f"miranda_bertero is for {ground}."]
        if redundancy is None and lines < 2:
            notes.append("ATC-19 gives no redundancy factor for one line, so this is that of two.")
        factor = (
            reduction.redundancy_factor(lines)
            if redundancy is None
            else v.number("redundancy", redundancy, low=0.1, high=2)
        )
        ductility, period = max(curve.ultimate / fit.yield_displacement, 1.0), mode.effective_period(fit.stiffness)
        corner, overstrength = Demand(code.elastic_spectrum()).corner, curve.peak / result.design_shear
        rows = [
            ("newmark_hall", overstrength, reduction.newmark_hall(ductility, period, corner)),
            ("krawinkler_nassar", overstrength, reduction.krawinkler_nassar(ductility, period, fit.hardening)),
            ("miranda_bertero", overstrength, reduction.miranda_bertero(ductility, period, ground, corner)),
        ]
        if elastic_shear is not None:
            rows.append(("ve_vy", fit.yield_shear / result.design_shear, elastic_shear / fit.yield_shear))
            notes.append(_VY_CANCELS)
        longest = max(result.static_period or 0.0, mode.period)
        p695_yield = mode.roof_factor * curve.peak / mode.weight * g * (longest / 2 / math.pi) ** 2
        table = [(*row, factor, row[1] * row[2] * factor) for row in rows]
        return ResponseFactors(
            table=table_of_rows(Reductions, "Response modification factor (ATC-19)", curve.units, table),
            ductility=ductility,
            period=period,
            line_count=lines,
            p695_overstrength=overstrength,
            p695_ductility=curve.ultimate / p695_yield,
            reliable=not self._doubts(fit),
            notes=tuple(notes),
        )

    def _doubts(self, fit: Bilinear) -> list[str]:
        doubts = {
            f"The {self.ending}, so the ductility and the R from it are lower bounds.": not self.reached_limit,
            f"These factors may be far too high: {'; '.join(self.gaps)}.": bool(self.gaps),
            "The curve is straight up to the bilinear's end, so its Vy is not a strength.": not fit.yielded,
        }
        return [f"WARNING: {text}" for text, holds in doubts.items() if holds]

    def demand(self, given: object) -> Demand:
        scale = 1.0
        if isinstance(given, Real):
            scale = v.number("The demand's factor", given, low=0.01, high=10)
            given = self.code("a factor would scale; give a code or an fs.Spectrum as the demand")
        spectrum = elastic_spectrum(given, "a factor on the code's spectrum, a code, or an elastic fs.Spectrum")
        return Demand(spectrum, scale, given.elastic_spectrum() if isinstance(given, Code) else None)

    def point(self, given: object, method: str, site_class: str | None, behaviour: str) -> PerformancePoint:
        demand = self.demand(given)
        code = given if isinstance(given, Code) else self.analysis and self.analysis.code
        site = v.choice(
            "site_class", site_class or (provisions_of(code).site_class() if code else "D"), targets.SITE_CLASSES
        )
        rules: dict[str, tuple[str, Callable[..., targets.Asked]]] = {
            "asce41": (f"ASCE 41, site class {site}", partial(targets.coefficient_method, site_class=site)),
            "fema440": ("FEMA 440", targets.fema440),
            "atc40": (f"ATC-40, type {behaviour}", partial(targets.atc40, behaviour=behaviour)),
            "n2": ("N2", targets.n2),
        }
        v.choice("behaviour", behaviour, targets.BEHAVIOURS)
        title, rule = rules[v.choice("method", method, rules)]
        if method == "n2" and math.isnan(self.oscillator.n2_mass):
            raise InputError("N2 takes its shape from the pattern, which has no force on the roof. Give it one.")
        named = partial(PerformancePoint, method=title, demand=demand.name, units=self.curve.units)
        if (found := targets.first_meeting(self.curve, partial(rule, self.curve, self.oscillator, demand))) is None:
            return named(
                note="The demand exceeds the ultimate displacement." if self.reached_limit else f"The {self.ending}."
            )
        return named(roof=found[0], shear=self.curve.shear_at(found[0]), parameters=found[1])
