"""The storeys and the grid of the imported building."""

from bisect import bisect_left, bisect_right
from contextlib import suppress
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from femseis.arrays import Floats
from femseis.errors import InputError
from femseis.etabs.account import Account
from femseis.etabs.drawing import Drawing, snapped
from femseis.etabs.expressions import Call, call, evaluate
from femseis.etabs.records import Record, Source
from femseis.etabs.units import Units
from femseis.messages import msg
from femseis.model.grid import TOLERANCE, Grid, Place, Point
from femseis.model.layout import BASE
from femseis.model.validate import allow_unusual_magnitudes


class Cut(NamedTuple):
    """The part of a stretch of height that lies in one storey."""

    storey: int
    bottom: float
    top: float


class Levels:
    """The file's storeys, cut down to the height of the `points` of the structure."""

    def __init__(self, drawing: Drawing, points: Floats, account: Account) -> None:
        low, high = float(points[:, 2].min()), float(points[:, 2].max())
        drawn = drawing.elevations
        first, last = bisect_right(drawn, low + TOLERANCE), bisect_left(drawn, high - TOLERANCE)
        self.elevations = [low, *drawn[first:last], high]
        records = drawing.storeys
        names = [*(record.name() for record in records), f"Over {records[-1].name()}"][first : last + 1]
        self.names = [f"{name} level" if name == BASE or not name.strip() else name for name in names]
        for record, z in zip(records, drawn, strict=True):
            if low - TOLERANCE <= z <= high + TOLERANCE:
                account.read(msg("levels"), record.line)
            else:
                account.needless(msg("levels that the structure does not reach"), record.line)
        for z, record in ((low, records[max(first - 1, 0)]), (high, records[min(last, len(records) - 1)])):
            if min(abs(z - other) for other in drawn) > TOLERANCE:
                account.approximated(msg("the base or the roof, which is put where the structure ends"), record.line)

    @property
    def heights(self) -> list[float]:
        return [snapped(b - a) for a, b in pairwise(self.elevations)]

    def under(self, z: float) -> tuple[int, float]:
        """The level at or above an elevation, and the drop from it."""
        level = min(bisect_left(self.elevations, z - TOLERANCE), len(self.elevations) - 1)
        drop = self.elevations[level] - z
        return level, snapped(drop) if drop > TOLERANCE and level else 0.0

    def cuts(self, low: float, high: float) -> list[Cut]:
        """The storeys that a stretch of height crosses, each with its part of it."""
        inner = [z for z in self.elevations if low + 2 * TOLERANCE < z < high - 2 * TOLERANCE]
        cuts = []
        for bottom, top in pairwise([low, *inner, high]):
            level, _ = self.under(max(top - 2 * TOLERANCE, (bottom + top) / 2))
            cuts.append(Cut(max(level, 1), bottom, top))
        return cuts


class Plan:
    """The grid: the lines of the file's first square system, or else the edges of the structure."""

    def __init__(self, source: Source, units: Units, points: Floats, account: Account) -> None:
        systems = source.each("GRIDSYSTEM", "COORDSYSTEM")
        square = [s for s in systems if s.word("TYPE", "CARTESIAN") == "CARTESIAN" and not s.number("RZ", 0)]
        lines: dict[str, dict[float, Record]] = {"X": {}, "Y": {}}
        for record in source.each("GRID", "GENGRID"):
            axis, at = _axis_and_coordinate(record)
            if square and record.name() == square[0].name() and axis in lines:
                lines[axis].setdefault(snapped((at + square[0].number(f"U{axis}", 0)) * units.length), record)
            else:
                account.needless(msg("skew grid lines and further grid systems"), record.line)
        files_grid = _first_valid([_grid(lines, points, labelled=True), _grid(lines, points, labelled=False)])
        for record in (*lines["X"].values(), *lines["Y"].values()):
            (account.read if files_grid else account.needless)(msg("grid lines"), record.line)
        chosen = files_grid or _first_valid([_grid({"X": {}, "Y": {}}, points, labelled=False)])
        assert chosen is not None
        self.grid, grid = chosen
        self._names = _crossings(grid) if {"x_labels", "y_labels"} <= dict(self.grid.options).keys() else {}

    def place(self, point: Floats | tuple[float, ...]) -> Place:
        xy = snapped(point[0]), snapped(point[1])
        return self._names.get(xy, xy)


def _crossings(grid: Grid) -> dict[Point, str]:
    """The name of each crossing, unless a line has it too."""
    names = map("".join, product(grid.x_labels, grid.y_labels))
    labels = grid.x_labels + grid.y_labels
    return {point: name for point, name in zip(product(grid.x, grid.y), names, strict=True) if name not in labels}


def _axis_and_coordinate(record: Record) -> tuple[str | None, float]:
    """Of a grid line. A skew one has no axis."""
    if record.keyword == "GRID":
        return record.word("DIR"), record.number("COORD", 0)
    for axis in "XY":
        if record.number(f"{axis}1", 0) == record.number(f"{axis}2", 0):
            return axis, record.number(f"{axis}1", 0)
    return None, 0.0


def _first_valid(options: list[Call]) -> tuple[Call, Grid] | None:
    """The first of these grids that can be made. A file may repeat labels, and crowd its lines."""
    for made in options:
        with suppress(InputError), allow_unusual_magnitudes():
            return made, evaluate(made, {})
    return None


def _grid(lines: dict[str, dict[float, Record]], points: Floats, *, labelled: bool) -> Call:
    options: dict[str, object] = {}
    for axis, (name, records) in enumerate(lines.items()):
        low, high = float(np.min(points[:, axis])), float(np.max(points[:, axis]))
        at = sorted(records) or ([low, high] if high - low > 2 * TOLERANCE else [low])
        options[name.lower()] = at
        if labelled and records:
            options[f"{name.lower()}_labels"] = [records[x].text("LABEL", "") for x in at]
    return call("Grid", **options)
