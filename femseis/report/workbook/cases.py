"""The output cases of some analyses, and which of them a workbook has room for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from femseis.analysis.response import Accompanied, Envelope, Response, Scaled, Spectral, Srss, Sum, Twisted, has_range
from femseis.analysis.response_cache import cached
from femseis.analysis.solution import Solution
from femseis.model.loading import CODE_CASES
from femseis.report.workbook.style import Coded, Style
from femseis.workflow.result import responses_of, solution_of

SINGLE, PEAK, RANGE = ("",), ("Max",), ("Max", "Min")


@dataclass(frozen=True, eq=False)
class Case:
    """An output case under one code."""

    code: str
    name: str
    steps: tuple[str, ...]  # ETABS's step types
    solution: Solution
    response: Response

    @property
    def is_code_static(self) -> bool:
        return self.name in CODE_CASES and self.name.startswith("static")

    @property
    def rank(self) -> int:
        """Its turn for room. Envelopes say most in the fewest rows; then the cases that combinations are made of."""
        combination = self.solution.building.parts.combinations.get(self.name)
        if self.name == "seismic" or (combination and combination.kind == "envelope"):
            return 0
        return 3 if self.is_code_static else 2 if combination else 1


def cases_of(analyses: Coded) -> list[Case]:
    known: dict[int, Response] = {}
    return [
        Case(code, name, _steps(responses_of(one)[name]), solution_of(one), cached(responses_of(one)[name], known))
        for code, one in analyses
        for name in one.cases
    ]


def fitting(cases: Sequence[Case], rows_a_step: int, most_rows: float) -> list[Case]:
    """Whole cases by rank, each under every code before the next; at least one."""
    order = {name: n for n, name in enumerate(dict.fromkeys(case.name for case in cases))}
    kept: set[Case] = set()
    for case in sorted(cases, key=lambda case: (case.rank, order[case.name])):
        most_rows -= rows_a_step * len(case.steps)
        if kept and most_rows < 0:
            break
        kept.add(case)
    return [case for case in cases if case in kept]


def omissions(style: Style, cases: Sequence[Case], kept: Sequence[Case]) -> Iterator[str]:
    """Sentences that name the cases left out: one for each code, or one for all if they lack the same."""
    missing: dict[str, list[str]] = {}
    for case in (case for case in cases if case not in kept):
        missing.setdefault(case.code, []).append(case.name)
    lists = {code: ", ".join(names) for code, names in missing.items()}
    if len(set(lists.values())) == 1 and set(lists) == {case.code for case in cases}:
        lists = {"": lists.popitem()[1]}
    for code, names in lists.items():
        lead = style.say("Cases left out to keep the workbook quick, which save_csv and to_pandas give")
        yield f"{lead} ({code}): {names}" if code else f"{lead}: {names}"


def _steps(response: Response) -> tuple[str, ...]:
    """One value, a peak that holds in either sense, or a range."""
    if not has_range(response):
        return SINGLE
    if isinstance(response, Spectral | Srss):
        return PEAK
    if isinstance(response, Scaled):
        return _steps(response.response)
    if isinstance(response, Twisted | Accompanied):
        return PEAK if _steps(response.response) == PEAK else RANGE
    if isinstance(response, Sum | Envelope) and all(_steps(term) == PEAK for term in response.terms):
        return PEAK
    return RANGE
