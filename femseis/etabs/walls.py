"""Walls, spandrels and their openings."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from femseis.arrays import Bools, Floats, cross, norm
from femseis.etabs.confining import Column, FullWall, confined
from femseis.etabs.context import Context
from femseis.etabs.drawing import Shape, snapped
from femseis.etabs.expressions import Call, call
from femseis.etabs.loads import DOWN, LineLoad, Loads
from femseis.etabs.shells import AreaSection, own_mesh_size, shell_modifiers, within_limits
from femseis.messages import msg
from femseis.model.grid import TOLERANCE, Point

_SLACK = 2 * TOLERANCE


@dataclass(frozen=True, eq=False)
class _Panel:
    """A rectangle of one storey, with heights from the level below. An opening has no section."""

    shape: Shape
    section: AreaSection | None
    ends: Floats  # (end, xy)
    low: float
    high: float

    @property
    def length(self) -> float:
        return float(norm(self.ends[1] - self.ends[0]))

    def in_line(self, ends: Floats) -> Bools:
        """Which of the panels with these (..., 2, 2) ends lie along this one's line."""
        return np.abs(cross(self.ends[1] - self.ends[0], ends - self.ends[0])).max(axis=-1) <= _SLACK * self.length

    def stretch(self, other: "_Panel") -> tuple[float, float] | None:
        """Where another lies along this one's line, if it does."""
        tangent, arms = (self.ends[1] - self.ends[0]) / self.length, other.ends - self.ends[0]
        a, b = sorted((arms @ tangent).tolist())
        return (a, b) if self.in_line(other.ends) else None

    def at(self, along: float) -> Floats:
        return self.ends[0] + along / self.length * (self.ends[1] - self.ends[0])


class Foot(NamedTuple):
    """The bottom edge of a wall."""

    storey: int
    name: str
    corners: Floats  # (end, xyz)


class _Hole(NamedTuple):
    """The part of an opening that is in one panel: along the panel, and up from the level below."""

    start: float
    end: float
    low: float
    high: float

    def opening(self) -> Call:
        width, height = snapped(self.end - self.start), snapped(self.high - self.low)
        return call("Opening", offset=snapped(self.start), width=width, height=height, sill=snapped(self.low))


def rectangle(points: Floats) -> Floats | None:
    """The ends in plan of an area that is an upright rectangle."""
    far = points[norm(points[:, :2] - points[0, :2]).argmax(), :2]
    first = points[norm(points[:, :2] - far).argmax(), :2]
    length, height = float(norm(far - first)), float(np.ptp(points[:, 2]))
    if min(length, height) <= 2 * _SLACK or np.abs(cross(far - first, points[:, :2] - first)).max() > _SLACK * length:
        return None
    flat = np.column_stack([(points[:, :2] - first) @ (far - first) / length, points[:, 2] - points[0, 2]])
    area = abs(cross(flat, np.roll(flat, -1, axis=0)).sum()) / 2
    return np.array([first, far]) if abs(area - length * height) <= TOLERANCE * (length + height) else None


class Walls:
    """Makes walls of upright panels. `feet` gathers the walls' bottom edges, and `corners` those of every panel."""

    def __init__(self, context: Context, loads: Loads) -> None:
        self.context, self.loads = context, loads
        self.feet: list[Foot] = []
        self.corners: list[Floats] = []
        self._panels: dict[int, list[_Panel]] = defaultdict(list)
        self._piers: set[str] = set()
        self._full: list[FullWall] = []  # those of the storey in hand

    @property
    def storeys(self) -> set[int]:
        return {storey for storey, panels in self._panels.items() if any(panel.section for panel in panels)}

    def take(self, shape: Shape, section: AreaSection | None, ends: Floats) -> None:
        levels = self.context.levels
        self.context.account.read(msg("wall panels") if section else msg("openings"), shape.line)
        self._piers.add(shape.record.text("PIER", ""))
        pressures = self.loads.of_area(shape, 0.0) if section else {}
        if section:
            self.corners.append(shape.points)
            pressures |= self.loads.patterns.excess_mass(section.weight, section.mass_weight)
        for storey, low, high in levels.cuts(float(shape.points[:, 2].min()), float(shape.points[:, 2].max())):
            floor = levels.elevations[storey - 1]
            self._panels[storey].append(_Panel(shape, section, ends, snapped(low - floor), snapped(high - floor)))
            for case, pressure in pressures.items():
                self.context.account.approximated(
                    msg("loads and mass modifiers on walls, which act at the floors and ignore openings"), shape.line
                )
                upper = ((low + high) / 2 - floor) / levels.heights[storey - 1]
                for level, share in ((storey, upper), (storey - 1, 1 - upper)):
                    load = LineLoad(case, DOWN, (0.0, 1.0), (share * pressure * (high - low),) * 2, shape.line)
                    if level:
                        self.loads.along(load, level, ends)
                    else:
                        self.loads.at_ends(load, np.column_stack([ends, [floor] * 2]))

    def place(self, columns: Mapping[int, Mapping[Point, Column]]) -> None:
        for storey, panels in sorted(self._panels.items()):
            height = self.context.levels.heights[storey - 1]
            openings, partial = [panel for panel in panels if not panel.section], []
            self._labels = Counter(panel.shape.record.text("SPANDREL", "") for panel in panels)
            tree = shapely.STRtree([shapely.linestrings(opening.ends) for opening in openings])
            for panel in (panel for panel in panels if panel.section):
                near = tree.query(shapely.linestrings(panel.ends), predicate="dwithin", distance=2 * _SLACK)
                holes = _holes(panel, [openings[n] for n in sorted(near)])
                # An opening as long as its panel, or one that reaches the floor above, parts the panel.
                pierced_only = all(
                    hole.end - hole.start < panel.length - 2 * _SLACK and hole.high < height - _SLACK for hole in holes
                )
                if pierced_only and panel.low <= _SLACK and panel.high >= height - _SLACK:
                    self._wall(storey, panel, panel.ends, openings=tuple(hole.opening() for hole in holes) or None)
                else:
                    partial.append(panel)
            for in_line in _lines(partial, openings):
                self._strips(storey, in_line)
            tied = confined(self._full, columns.get(storey, {}), self.context.account)
            for wall, has_columns in zip(self._full, tied, strict=True):
                made = wall.call.adding(confining_columns=True) if has_columns else wall.call
                self.context.program.add("Walls", made, wall.line, storey)
            self._full = []

    def _strips(self, storey: int, panels: list[_Panel]) -> None:
        """Part-height panels in one line: each upright strip of them is a wall, or a lintel and a parapet."""
        height, account = self.context.levels.heights[storey - 1], self.context.account
        first = panels[0]
        stretches = {panel: stretch for panel in panels if (stretch := first.stretch(panel))}
        for left, right in pairwise(_distinct([x for stretch in stretches.values() for x in stretch])):
            strip = [panel for panel, (start, end) in stretches.items() if start < (left + right) / 2 < end]
            heights = _distinct([0.0, height, *(z for panel in strip for z in (panel.low, panel.high))])
            layers = [[p for p in strip if p.low < (low + high) / 2 < p.high] for low, high in pairwise(heights)]
            solid = [bool(layer) and all(panel.section for panel in layer) for layer in layers]
            if not any(solid):
                continue
            used = [layer[0] for layer, filled in zip(layers, solid, strict=True) if filled]
            main = max(used, key=lambda p: ("SPANDREL" in p.shape.record and not all(solid), p.high - p.low))
            ends = np.array([first.at(left), first.at(right)])
            if len({(p.section.record, *p.section.factors.values()) for p in used if p.section}) > 1:
                account.approximated(
                    msg("unlike panels over one another in a storey, which follow the tallest"), main.shape.line
                )
            if all(solid):
                self._wall(storey, main, ends)
                continue
            bottom, top = solid.index(False), len(solid) - solid[::-1].index(False)
            if any(solid[bottom:top]):
                account.lost(msg("bands of wall that touch neither floor"), main.shape.line)
            sill, depth = heights[bottom], snapped(height - heights[top])
            if max(sill, depth) > _SLACK:
                self._wall(storey, main, ends, depth=depth if depth > _SLACK else 0.0, sill=sill or None)

    def _wall(self, storey: int, panel: _Panel, ends: Floats, **gaps: Any) -> None:
        """A full-height wall with its `openings`; or a spandrel, which has a `depth` and a `sill`."""
        context, record, section = self.context, panel.shape.record, panel.section
        spandrel = "depth" in gaps
        assert section is not None
        label, name = record.text("SPANDREL", ""), panel.shape.name
        if label and spandrel:
            name = label if self._labels[label] == 1 else f"{label} {name}"
        name = context.free_name("wall", storey, f"wall {name}" if name in self._piers else name)
        if spandrel and "PIER" in record:
            context.account.approximated(
                msg("part-height panels of piers, which are reported as spandrels"), record.line
            )
        turned = round(record.number("ANG", 0) / 90) % 2 == 1
        governing_axis = "11" if (spandrel or bool(label)) != turned else "22"
        made = call(
            "add_spandrel" if spandrel else "add_wall",
            start=context.plan.place(ends[0]),
            end=context.plan.place(ends[1]),
            thickness=section.thickness,
            material=section.material.variable,
            name=name,
            **gaps,
            pier=None if spandrel else record.text("PIER", "").strip() or None,
            modifiers=shell_modifiers(context, section, record.line, governing_axis),
            mesh_size=self._mesh_size(panel, bool(gaps.get("openings"))),
        )
        if spandrel:
            context.program.add("Walls", made, record.line, storey)
        else:
            pier, masonry = record.text("PIER", "").strip(), section.material.kind == "Masonry"
            self._full.append(FullWall(ends, pier, masonry, made, record.line))
        if not spandrel or gaps["sill"]:
            floor = context.levels.elevations[storey - 1]
            self.feet.append(Foot(storey, name, np.column_stack([ends, [floor] * 2])))

    def _mesh_size(self, panel: _Panel, pierced: bool) -> float | None:
        """The size of its shells. Unless told, ETABS leaves a straight wall with no openings as one element."""
        record, kind = panel.shape.record, panel.shape.record.word("OBJMESHTYPE", "DEFAULT")
        if "MESHVERT" in record or "MESHHORIZ" in record:
            height = (panel.high - panel.low) / record.positive("MESHVERT", 1)
            width = panel.length / record.positive("MESHHORIZ", 1)
            return within_limits(min(height, width))
        if pierced or kind not in ("DEFAULT", "NOAUTOMESH"):
            return within_limits(own_mesh_size(self.context, record, "WALLMESHMAXSIZE"))
        self.context.account.approximated(
            msg("walls of one element, which are divided where other parts meet them and keep their tops straight"),
            record.line,
        )
        return None


def _lines(walls: list[_Panel], openings: list[_Panel]) -> Iterator[list[_Panel]]:
    """Each wall not yet taken, with the other such walls and the openings that lie in its line."""
    panels = walls + openings
    ends, free = np.array([panel.ends for panel in panels]), np.ones(len(panels), bool)
    for index, first in enumerate(walls):
        if free[index]:
            in_line = np.flatnonzero(free & first.in_line(ends))
            free[in_line[in_line < len(walls)]] = False
            yield [panels[n] for n in in_line]


def _holes(panel: _Panel, openings: list[_Panel]) -> list[_Hole]:
    holes = []
    for opening in openings:
        if stretch := panel.stretch(opening):
            start, end = max(stretch[0], 0.0), min(stretch[1], panel.length)
            low, high = max(opening.low, panel.low), min(opening.high, panel.high)
            if min(end - start, high - low) > _SLACK:
                holes.append(_Hole(start, end, low, high))
    return holes


def _distinct(values: list[float]) -> list[float]:
    kept: list[float] = []
    for value in sorted(values):
        if not kept or value - kept[-1] > _SLACK:
            kept.append(value)
    return kept
