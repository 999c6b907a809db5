"""Measuring each solution once, for the writers that read every case and combination."""

from dataclasses import replace

from femseis.analysis.measures import Measure
from femseis.analysis.response import Bounds, Response, Spectral, Static


class _Cached(Response):
    def __init__(self, response: Response) -> None:
        self.response = response
        self.measured: dict[int, tuple[Measure, Bounds]] = {}  # holding the measure keeps its matrix's id in use

    def bounds(self, measure: Measure) -> Bounds:
        if id(measure.matrix) not in self.measured:
            self.measured[id(measure.matrix)] = measure, self.response.bounds(measure)
        return self.measured[id(measure.matrix)][1]


def cached(response: Response, known: dict[int, Response]) -> Response:
    """The same response, whose solutions are each measured once however many combinations hold them."""
    if id(response) not in known:
        if isinstance(response, Static | Spectral):
            known[id(response)] = _Cached(response)
        else:
            parts: dict[str, object] = {
                name: [cached(term, known) for term in part] if name == "terms" else cached(part, known)
                for name, part in vars(response).items()
                if name == "terms" or isinstance(part, Response)
            }
            known[id(response)] = replace(response, **parts)  # type: ignore[type-var]
    return known[id(response)]
