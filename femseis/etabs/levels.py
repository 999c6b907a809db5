"""The storeys and the grid of the imported building."""

from bisect import bisect_left, bisect_right
from contextlib import suppress
from itertools import pairwise

import numpy as np

from femseis.arrays import Floats
from femseis.errors import InputError
from femseis.etabs.account import Account
from femseis.etabs.drawing import Drawing, snapped
from femseis.etabs.expressions import Call, call, evaluate
from femseis.etabs.records import Record, Source
from femseis.etabs.units import Units
from femseis.messages import msg
from femseis.model.grid import TOLERANCE, Grid, Place
from femseis.model.layout import BASE
from femseis.model.validate import allow_unusual_magnitudes


class Levels:
    """The file's storeys, cut down to the height of the `points` of the structure."""

    def __init__(self, drawing: Drawing, points: Floats, account: Account) -> None:
        low, high = float(points[:, 2].min()), float(points[:, 2].max())
        own = drawing.elevations
        first, last = bisect_right(own, low + TOLERANCE), bisect_left(own, high - TOLERANCE)
        self.elevations = [low, *own[first:last], high]
        records = drawing.storeys
        self.names = [
            records[n].name() if n < len(records) else f"Over {records[-1].name()}" for n in range(first, last + 1)
        ]
        self.names = [f"{name} level" if name == BASE or not name.strip() else name for name in self.names]
        for record, z in zip(records, own, strict=True):
            if low - TOLERANCE <= z <= high + TOLERANCE:
                account.read(msg("levels"), record.line)
            else:
                account.needless(msg("levels that the structure does not reach"), record.line)
        for z, record in ((low, records[max(first - 1, 0)]), (high, records[min(last, len(records) - 1)])):
            if min(abs(z - other) for other in own) > TOLERANCE:
                account.approximated(msg("the base or the roof, which is put where the structure ends"), record.line)

    @property
    def heights(self) -> list[float]:
        return [snapped(b - a) for a, b in pairwise(self.elevations)]

    def under(self, z: float) -> tuple[int, float]:
        """The level at or above an elevation, and the drop from it."""
        level = min(bisect_left(self.elevations, z - TOLERANCE), len(self.elevations) - 1)
        drop = self.elevations[level] - z
        return level, snapped(drop) if drop > TOLERANCE and level else 0.0

    def cuts(self, low: float, high: float) -> list[tuple[int, float, float]]:
        """The storeys that a stretch of height crosses, each with its part of it."""
        inner = [z for z in self.elevations if low + 2 * TOLERANCE < z < high - 2 * TOLERANCE]
        return [
            (max(self.under(max(b - 2 * TOLERANCE, (a + b) / 2))[0], 1), a, b) for a, b in pairwise([low, *inner, high])
        ]


class Plan:
    """The grid: the lines of the file's first square system, or else the edges of the structure."""

    def __init__(self, source: Source, units: Units, points: Floats, account: Account) -> None:
        systems = source.each("GRIDSYSTEM", "COORDSYSTEM")
        square = [s for s in systems if s.word("TYPE", "CARTESIAN") == "CARTESIAN" and not s.number("RZ", 0)]
        lines: dict[str, dict[float, Record]] = {"X": {}, "Y": {}}
        for record in source.each("GRID", "GENGRID"):
            axis, at = _line(record)
            if square and record.name() == square[0].name() and axis in lines:
                lines[axis].setdefault(snapped((at + square[0].number(f"U{axis}", 0)) * units.length), record)
            else:
                account.needless(msg("skew grid lines and further grid systems"), record.line)
        found = _first_valid([_grid(lines, points, labelled=True), _grid(lines, points, labelled=False)])
        for record in (*lines["X"].values(), *lines["Y"].values()):
            (account.read if found else account.needless)(msg("grid lines"), record.line)
        found = found or _first_valid([_grid({"X": {}, "Y": {}}, points, labelled=False)])
        assert found is not None
        self.grid, grid = found
        labels, named = grid.x_labels + grid.y_labels, {"x_labels", "y_labels"} <= dict(self.grid.options).keys()
        self._names = {point: name for point, name in grid._names.items() if named and name not in labels}

    def place(self, point: Floats | tuple[float, ...]) -> Place:
        xy = snapped(point[0]), snapped(point[1])
        return self._names.get(xy, xy)


def _line(record: Record) -> tuple[str | None, float]:
    if record.keyword == "GRID":
        return record.word("DIR"), record.number("COORD", 0)
    for axis in "XY":
        if record.number(f"{axis}1", 0) == record.number(f"{axis}2", 0):
            return axis, record.number(f"{axis}1", 0)
    return None, 0.0


def _first_valid(options: list[Call]) -> tuple[Call, Grid] | None:
    """A file may repeat labels, and crowd its lines."""
    for made in options:
        with suppress(InputError), allow_unusual_magnitudes():
            return made, evaluate(made, {})
    return None


def _grid(lines: dict[str, dict[float, Record]], points: Floats, *, labelled: bool) -> Call:
    options: dict[str, object] = {}
    for axis, (name, found) in enumerate(lines.items()):
        low, high = float(np.min(points[:, axis])), float(np.max(points[:, axis]))
        at = sorted(found) or [low, high][: 1 + (high - low > 2 * TOLERANCE)]
        options[name.lower()] = at
        if labelled and found:
            options[f"{name.lower()}_labels"] = [found[x].text("LABEL", "") for x in at]
    return call("Grid", **options)
