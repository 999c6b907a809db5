"""What every part of a design works from: the analysis, its combinations (E.060 9.2), and the options."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, TypeVar

import numpy as np

from femseis.analysis.case import DIRECTIONS
from femseis.analysis.measures import Measure
from femseis.analysis.response import Response, Sum
from femseis.analysis.solution import Solution
from femseis.analysis.table import Table, table_of_rows
from femseis.arrays import NONE, Floats, Ints, largest_by, least_by
from femseis.codes.national import NationalCode
from femseis.codes.outcome import Review
from femseis.codes.provisions import provisions_of
from femseis.designing.ledger import Ledger, Part
from femseis.designing.options import Options
from femseis.model.materials import Concrete
from femseis.model.parts import Member, Wall
from femseis.model.reinforcement import settled
from femseis.model.sections import Section

T = TypeVar("T", bound=Table)

P, V2, V3, TORSION, M3, M2 = range(6)
SPACING_STEP = 0.025
_ORDER, _SIGNS = [0, 1, 2, 3, 5, 4], np.array([-1, 1, 1, 1, 1, -1])
LEAST_CRACKED = 0.35  # of the gross stiffness, 10.11.1
_DUAL_I = 0.60  # of the base shear in walls, 21.1
_LIMITED = "limited_ductility_wall"
_ACROSS = 0.3  # a cosine; a wall that is more nearly across an axis is no part of its system


@dataclass(frozen=True)
class Actions:
    """P, V2, V3, T, M3 and M2 at some sections. `quakes` has the peaks of each earthquake, which take any signs."""

    dead: Floats  # (n, 6)
    live: Floats
    quakes: Floats  # (q, n, 6)

    def __getitem__(self, rows: Any) -> "Actions":
        return Actions(self.dead[rows], self.live[rows], self.quakes[:, rows])

    @property
    def gravity(self) -> Floats:
        return 1.4 * self.dead + 1.7 * self.live

    @property
    def with_quakes(self) -> Floats:
        """(2, n, 6): the gravity parts of the seismic combinations."""
        return np.array([1.25 * (self.dead + self.live), 0.9 * self.dead])

    def seismic_range(self, scale: Any = 1.0) -> tuple[Floats, Floats]:
        peak = scale * self.quakes.max(axis=0)
        return self.with_quakes.min(axis=0) - peak, self.with_quakes.max(axis=0) + peak

    def envelope(self) -> tuple[Floats, Floats]:
        low, high = self.seismic_range()
        return np.minimum(low, self.gravity), np.maximum(high, self.gravity)

    def largest(self, scale: Any = 1.0) -> Floats:
        return np.abs([*self.seismic_range(scale), self.gravity]).max(axis=0)

    def factored(self) -> Floats:
        """(n, combinations, 3): P, M3 and M2 under gravity, and then at the `corners`."""
        return np.concatenate([self.gravity[:, None, [P, M3, M2]], self.corners()], axis=1)

    def corners(self, bases: Floats | None = None, scale: float = 1.0) -> Floats:
        """(n, combinations, 3): P, M3 and M2 with every sign of each earthquake's peaks."""
        signs = np.array(list(product((1, -1), repeat=3)))
        gravity = (self.with_quakes if bases is None else bases)[..., [P, M3, M2]]
        points = gravity[:, None, None] + scale * signs[:, None, :] * self.quakes[:, None][..., [P, M3, M2]]
        return points.reshape(np.prod(points.shape[:3]), len(self.dead), 3).swapaxes(0, 1)


class Job:
    def __init__(
        self,
        solution: Solution,
        responses: Mapping[str, Response],
        review: Review,
        code: NationalCode,
        options: Options,
    ) -> None:
        self.solution, self.review, self.code, self.options = solution, review, code, options
        self.mesh, self.building, self.ledger = solution.mesh, solution.building, Ledger(solution.building.units)
        kinds = self.building.parts.load_cases
        self._dead, self._live = (
            [responses[name] for name in kinds if kinds[name] == kind] for kind in ("dead", "live")
        )
        self.axes = [outcome.facts.axis for outcome in review.outcomes]
        self.by_axis = [responses[f"seismic_{DIRECTIONS[axis]}"] for axis in self.axes]
        self.systems = provisions_of(code).systems
        together = provisions_of(code).directional() == "srss"
        self._quakes = [responses["seismic"]] if together else self.by_axis
        self._quake_axes = [self.axes] if together else [[axis] for axis in self.axes]
        framed = any(outcome.base_wall_share < _DUAL_I for outcome in review.outcomes)
        self.special = framed if options.ductility is None else options.ductility == "special"
        self.stability = np.max([outcome.stability for outcome in self.review.outcomes], axis=0)
        self.sway_magnifiers = self._sway_magnifiers()
        self.required: dict[tuple[int, str], Floats] = {}  # unrounded steel, of the members whose bars are chosen

    def _sway_magnifiers(self) -> Floats:
        """For each storey: the second-order effect of 10.13.4.1, bounded by taking every member as cracked to 0.35."""
        index = self.stability * 1.25 / LEAST_CRACKED
        wanted = self.options.slenderness and not self.solution.has_p_delta
        return 1 / (1 - np.clip(index, 0, 0.99) * wanted)

    def limited_ductility(self, tangent: Any = (1.0, 1.0)) -> bool:
        """Whether 21.10's lighter rules hold along a direction, or along both: no system there may ask for more."""
        systems = [system for system, cosine in zip(self.systems, tangent, strict=True) if abs(cosine) > _ACROSS]
        return _LIMITED in self.systems and all(s == _LIMITED or s.endswith("masonry") for s in systems)

    def part(self, thing: Member | Wall, *more: Wall) -> Part:
        """A member, or the panels of one wall."""
        kind = thing.type.kind if isinstance(thing, Member) else "wall"
        return Part(
            kind, " + ".join(each.name for each in (thing, *more)), self.building.storey_names[thing.storey - 1]
        )

    def given(self, thing: Member | Wall, cover: float | None = None) -> Any:
        """Its steel, if it has any, with the design's grade, and cover, where it has none of its own."""
        parts = self.building.parts
        steel = (parts.wall_steel if isinstance(thing, Wall) else parts.member_steel).get((thing.storey, thing.name))
        return steel and settled(steel, cover or self.options.cover, self.options.rebar)

    def require(self, members: Sequence[Member], groups: Ints, areas: Floats) -> None:
        """Those of a group share the most. An area that no bars could give is left to the bars that were placed."""
        for member, area in zip(members, shared(groups, np.nan_to_num(areas, nan=np.inf)), strict=True):
            if not self.given(member) and np.isfinite(area).all():
                self.required[member.storey, member.name] = area

    def table(self, kind: type[T], title: str, parts: Sequence[Part], **columns: Any) -> T:
        return kind(title=title, units=self.building.units, **self.ledger.columns(parts), **columns)

    def table_of_rows(self, kind: type[T], title: str, parts: Sequence[Part], rows: Sequence[Sequence[Any]]) -> T:
        first = zip(*self.ledger.columns(parts).values(), strict=True)
        return table_of_rows(kind, title, self.building.units, [(*a, *b) for a, b in zip(first, rows, strict=True)])

    def actions(self, measure: Measure, factors: Floats | None = None) -> Actions:
        """From six values a section. `factors` (2 axes, n) multiply the earthquake along each axis."""
        dead, live = (_by_section(Sum(cases).bounds(measure)[1]) * _SIGNS for cases in (self._dead, self._live))
        peaks = peaks_of(measure, self._quakes)
        if factors is not None:
            peaks *= np.array([factors[covered].max(axis=0) for covered in self._quake_axes])[..., None]
        return Actions(dead, live, peaks)

    def upright_factors(self, rows: Ints) -> Floats:
        """(2, n): the code's factor for lack of redundancy, on uprights; NONE is a part that is not one."""
        factors = np.ones((2, len(rows)))
        for axis, by_line in self.review.line_factors.items() if self.options.redundancy else ():
            line = self.solution.probes.uprights.lines(axis).of_upright
            factors[axis] = np.where(rows == NONE, 1.0, by_line[line[rows]])
        return factors

    def beam_factors(self, storeys: Ints, middles: Floats, tangents: Floats) -> Floats:
        """The same, on the beams in the plane of such a line."""
        factors = np.ones((2, len(storeys)))
        for axis, by_line in self.review.line_factors.items() if self.options.redundancy else ():
            lines = self.solution.probes.uprights.lines(axis)
            for line in np.flatnonzero(by_line > 1):
                on = (storeys == lines.storey[line]) & (np.abs(middles[:, 1 - axis] - lines.across[line]) < 0.3)
                factors[axis, on & (np.abs(tangents[:, axis]) > 0.7)] = by_line[line]
        return factors

    def groups(self, members: Sequence[Member], apart: Sequence[bool]) -> Ints:
        """A label for each member; those that are to be reinforced alike share one. `apart` keeps one alone."""
        labels: dict[object, int] = {}
        alone = self.options.group is None
        keys = (
            n if alone or own else (m.storey, m.type.section)
            for n, (m, own) in enumerate(zip(members, apart, strict=True))
        )
        return np.array([labels.setdefault(key, len(labels)) for key in keys], int)


def _by_section(values: Floats) -> Floats:
    return values.reshape(-1, 6)[:, _ORDER]


def peaks_of(measure: Measure, quakes: Sequence[Response]) -> Floats:
    """(q, n, 6), in the order of `Actions`."""
    return np.array([_by_section(quake.peak(measure)) for quake in quakes])


def shared(groups: Ints, values: Floats) -> Floats:
    """Each row's values, raised to the largest in its group."""
    return largest_by(groups, values, len(groups), -np.inf)[groups]


def shared_least(groups: Ints, values: Floats) -> Floats:
    return least_by(groups, values, len(groups))[groups]


def rows_by(keys: Iterable[object]) -> list[Ints]:
    """The rows that have each key, less those whose key is None."""
    found: dict[object, list[int]] = {}
    for row, key in enumerate(keys):
        if key is not None:
            found.setdefault(key, []).append(row)
    return [np.array(rows) for rows in found.values()]


def concrete_strengths(sections: Iterable[Section]) -> Floats:
    return np.array([section.material.fc for section in sections if isinstance(section.material, Concrete)])


def round_down(spacing: Any, least: float = 0.05) -> Floats:
    return np.maximum(np.floor(spacing / SPACING_STEP + 1e-6) * SPACING_STEP, least).round(3)


def round_up(length: Any, step: float = 0.05) -> Floats:
    return (np.ceil(length / step - 1e-6) * step).round(3)
