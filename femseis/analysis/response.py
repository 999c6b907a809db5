"""Responses: anything that can bound a measure, from one static solution to an envelope of spectral ones.

Each quantity is formed mode by mode and only then combined.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np

from femseis.analysis.measures import Measure
from femseis.arrays import Floats, dot
from femseis.model.parts import ModalCombination

Bounds: TypeAlias = tuple[Floats, Floats]


def larger_end(low: Floats, high: Floats) -> Floats:
    """The end of each range that is larger in size; the high one if only round-off tells them apart."""
    return np.where(np.abs(low) > np.abs(high) * (1 + 1e-8), low, high)


@dataclass(frozen=True, eq=False)
class ModalRule:
    """How the peaks of the modes combine: CQC, SRSS, their absolute sum, or a weighted sum of the last two."""

    omega: Floats
    combination: ModalCombination
    damping: float

    @cached_property
    def correlation(self) -> Floats:
        """Der Kiureghian's coefficients for equal damping."""
        r, damping = self.omega[:, None] / self.omega, self.damping
        return 8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)

    def __call__(self, values: Floats) -> Floats:
        """The peak of each row, from its value in each mode."""
        if self.combination == "cqc":
            return np.sqrt(np.maximum(dot(values @ self.correlation, values), 0))
        weights = self.combination
        absolute, quadratic = weights if isinstance(weights, tuple) else {"abs": (1, 0), "srss": (0, 1)}[weights]
        peak = quadratic * np.sqrt(dot(values, values))
        return peak + absolute * np.abs(values).sum(axis=1) if absolute else peak


class Response:
    """What a case does to the building, from which any measure can be read."""

    def bounds(self, measure: Measure) -> Bounds:
        """The least and greatest value of each row."""
        raise NotImplementedError

    def peak(self, measure: Measure) -> Floats:
        return np.abs(self.bounds(measure)).max(axis=0)

    def variants(self) -> Sequence["Response"]:
        """The separate analyses that this response envelopes, one for each sense of the eccentricity."""
        return (self,)

    def centred(self) -> "Response":
        """This response with no accidental eccentricity and no earthquake across it."""
        return self


@dataclass(frozen=True, eq=False)
class Static(Response):
    """The displacements `basis @ factors`. With `loaded`, the basis is the structure's own load patterns."""

    basis: Floats
    factors: Floats
    loaded: bool = False

    def bounds(self, measure: Measure) -> Bounds:
        values = measure.matrix @ (self.basis @ self.factors)
        if self.loaded and measure.loads is not None:
            values = values + measure.loads @ self.factors
        return values, values


@dataclass(frozen=True, eq=False)
class Spectral(Response):
    """The modes' peak displacements are the columns of `basis @ factors`."""

    basis: Floats
    factors: Floats
    rule: ModalRule

    def bounds(self, measure: Measure) -> Bounds:
        factors, rule = self._uncoupled
        peak = rule(measure.of(self.basis, factors))
        return -peak, peak

    @cached_property
    def _uncoupled(self) -> tuple[Floats, ModalRule]:
        """The excited modes and their rule. CQC becomes SRSS of mixed modes, which saves a product a measure."""
        excited = self.factors.any(axis=0)
        factors, rule = self.factors[:, excited], replace(self.rule, omega=self.rule.omega[excited])
        if rule.combination != "cqc":
            return factors, rule
        values, vectors = np.linalg.eigh(rule.correlation)
        return factors @ (vectors * np.sqrt(np.maximum(values, 0))), replace(rule, combination="srss")


@dataclass(frozen=True)
class Scaled(Response):
    """A response times a factor for each kind of measure."""

    response: Response
    force: float
    displacement: float
    nominal: float = 1.0

    def bounds(self, measure: Measure) -> Bounds:
        factor = getattr(self, measure.kind)
        low, high = (factor * values for values in self.response.bounds(measure))
        return (low, high) if factor >= 0 else (high, low)

    def variants(self) -> Sequence[Response]:
        return [replace(self, response=variant) for variant in self.response.variants()]

    def centred(self) -> Response:
        return replace(self, response=self.response.centred())


@dataclass(frozen=True)
class Sum(Response):
    terms: Sequence[Response]

    def bounds(self, measure: Measure) -> Bounds:
        low, high = np.sum([term.bounds(measure) for term in self.terms], axis=0)
        return low, high


@dataclass(frozen=True)
class Envelope(Response):
    terms: Sequence[Response]

    def bounds(self, measure: Measure) -> Bounds:
        both = np.array([term.bounds(measure) for term in self.terms])
        return both[:, 0].min(axis=0), both[:, 1].max(axis=0)


@dataclass(frozen=True)
class Srss(Response):
    terms: Sequence[Response]

    def bounds(self, measure: Measure) -> Bounds:
        peak = np.linalg.norm([term.peak(measure) for term in self.terms], axis=0)
        return -peak, peak


@dataclass(frozen=True)
class Shifted(Envelope):
    """The envelope over positions of the masses, the first being their own."""

    def bounds(self, measure: Measure) -> Bounds:
        return self.terms[0].bounds(measure) if measure.kind == "nominal" else super().bounds(measure)

    def variants(self) -> Sequence[Response]:
        return self.terms

    def centred(self) -> Response:
        return self.terms[0]


@dataclass(frozen=True)
class Twisted(Response):
    """A response together with accidental torques of either sign."""

    response: Response
    torques: Response

    def bounds(self, measure: Measure) -> Bounds:
        low, high = self.response.bounds(measure)
        extra = 0.0 if measure.kind == "nominal" else self.torques.peak(measure)
        return low - extra, high + extra

    def variants(self) -> Sequence[Response]:
        return [Sum([self.response, Scaled(self.torques, sign, sign, 0.0)]) for sign in (1.0, -1.0)]

    def centred(self) -> Response:
        return self.response


@dataclass(frozen=True)
class Accompanied(Response):
    """A response together with part of the earthquake across it, by SRSS or by adding the latter's size."""

    response: Response
    across: Response
    srss: bool

    def bounds(self, measure: Measure) -> Bounds:
        low, high = self.response.bounds(measure)
        if measure.kind == "nominal":
            return low, high
        extra = self.across.peak(measure)
        return (-np.hypot(low, extra), np.hypot(high, extra)) if self.srss else (low - extra, high + extra)

    def variants(self) -> Sequence[Response]:
        return [replace(self, response=variant) for variant in self.response.variants()]

    def centred(self) -> Response:
        return self.response.centred()


def has_range(response: Response) -> bool:
    """Whether a response's values are peaks or an envelope, rather than one state of the building."""
    if isinstance(response, Scaled):
        return has_range(response.response)
    if isinstance(response, Sum):
        return any(map(has_range, response.terms))
    return not isinstance(response, Static)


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
