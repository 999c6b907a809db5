"""Which of an analysis's results a plot along a direction shows."""

from femseis.analysis.case import Direction, axis_of
from femseis.codes.base import Code
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.report.naming import distinct
from femseis.workflow.direction import DirectionResult
from femseis.workflow.result import Analysis, Comparison, results_along


def source(analysis: Analysis, direction: Direction, case: str | None) -> DirectionResult | str:
    """The code's results; or the name of a case, if one is asked for or there is no code."""
    axis_of(direction)
    if case is not None:
        return analysis.case(case).name
    if analysis.code is not None:
        return results_along(analysis, direction)
    cases = analysis.spectrum_cases
    if direction not in cases.direction:
        raise InputError(
            f"{analysis.name!r} has no spectrum case along {direction}, and no code was given. "
            "Use fs.analyse(building, code), or add a spectrum case."
        )
    return cases.name[cases.direction.index(direction)]


def by_code(comparison: Comparison, direction: Direction) -> dict[str, tuple[Analysis, DirectionResult]]:
    axis_of(direction)
    codes = [v.instance("An analysis's code", a.code, Code, "fs.analyse a list of codes") for a in comparison]
    names = distinct(code.title for code in codes)
    return {name: (a, results_along(a, direction)) for name, a in zip(names, comparison, strict=True)}
