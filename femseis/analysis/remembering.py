"""Measuring each solution once, for the writers that read every case and combination."""

from dataclasses import replace

from femseis.analysis.measures import Measure
from femseis.analysis.response import Bounds, Response, Spectral, Static


class _Remembered(Response):
    def __init__(self, response: Response) -> None:
        self.response = response
        self.found: dict[int, tuple[Measure, Bounds]] = {}  # holding the measure keeps its matrix's id in use

    def bounds(self, measure: Measure) -> Bounds:
        if id(measure.matrix) not in self.found:
            self.found[id(measure.matrix)] = measure, self.response.bounds(measure)
        return self.found[id(measure.matrix)][1]


def cached(response: Response, known: dict[int, Response]) -> Response:
    """The same response, whose solutions are each measured once however many combinations hold them."""
    if id(response) not in known:
        if isinstance(response, Static | Spectral):
            known[id(response)] = _Remembered(response)
        else:
            parts: dict[str, object] = {
                name: [cached(term, known) for term in part] if name == "terms" else cached(part, known)
                for name, part in vars(response).items()
                if name == "terms" or isinstance(part, Response)
            }
            known[id(response)] = replace(response, **parts)  # type: ignore[type-var]
    return known[id(response)]
