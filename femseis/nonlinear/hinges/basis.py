"""What the hinges of every kind of part are made from, and the form in which each kind offers them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from femseis.analysis.measures import section_forces
from femseis.analysis.response import Response
from femseis.analysis.structure import Structure
from femseis.arrays import NONE, Floats, Ints
from femseis.mesh.frames.spans import Spans
from femseis.model.bars import Hoops, Rebar
from femseis.nonlinear.model.equivalent_frame import EquivalentFrame, Key
from femseis.nonlinear.solvers.hinge_law import Limits
from femseis.units import MPa

START, END, SPAN = range(3)
PLACES = ("start", "end", "span")


@dataclass
class Site:
    """The elastic model under gravity, and under the push. It gathers what the hinges refer to."""

    frame: EquivalentFrame
    structure: Structure
    gravity: Response
    pushed: Response
    edition: int
    factors: tuple[float, float]  # on f'c and fy
    hardening: float
    required: Mapping[Key, Any]  # areas of steel in place of those of the bars
    surfaces: list[tuple[Floats, tuple[float, float], Floats]] = field(default_factory=list)
    sections: list[Any] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.mesh = self.structure.mesh
        self.knees = np.full((len(self.mesh.frames), 5), np.inf)

    def forces(self, response: Response, element: Ints, at: Floats) -> Floats:
        """(n, 5): compression, the shears along axes 2 and 3, and the moments about 3 and 2."""
        values = response.bounds(section_forces(self.structure, element, at))[1].reshape(-1, 6)
        return values[:, [0, 1, 2, 5, 4]] * [-1, 1, 1, 1, 1]

    def rebar(self, rebar: Rebar) -> Rebar:
        return replace(rebar, fy=rebar.fy * self.factors[1], fu=None)


@dataclass(frozen=True)
class Offer:
    """Every hinge that some parts might need, as columns. A strength that is not known is NaN."""

    limits: Limits
    element: Ints
    at: Floats
    action: Ints
    strength: Floats  # (n, 2)
    place: Ints
    span: Ints  # labels the hinges of one clear span
    share: Floats  # of that span, from its first face
    clear: Floats
    surface: Any = NONE
    fibres: Any = NONE
    squash: Any = np.inf
    hardens: Any = True


def hinge_spacing(hoops: Hoops, depth: float) -> float:
    """The mean spacing within one depth of a face, since close hoops that stop short do not confine a whole hinge."""
    close, wide = hoops.spacings
    share = hoops.end_length / depth
    return close if share >= 1 else 1 / (share / close + (1 - share) / wide)


def cracking_torque(fc: Any, area: Any, perimeter: Any) -> Floats:
    """ACI 318's."""
    return 0.33 * np.sqrt(fc / MPa) * MPa * area**2 / perimeter


def places(spans: Spans) -> Ints:
    """Of each station, as its own member runs."""
    place = np.full(len(spans.x), SPAN)
    place[spans.ends] = (spans.sense[spans.ends] < 0) ^ np.array([False, True])
    return place
