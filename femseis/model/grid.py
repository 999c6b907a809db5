"""The plan grid, and the ways of naming a place on it."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import TypeAlias

from femseis.errors import InputError
from femseis.model import limits
from femseis.model import validate as v

TOLERANCE = 0.005  # m; points closer than this are one point

Point: TypeAlias = tuple[float, float]
Place: TypeAlias = str | tuple[float | str, float | str]


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _coordinates(axis: str, values: Iterable[float]) -> tuple[float, ...]:
    given = v.listed(f"Grid {axis}", values)
    limits.GRID_LINES.enforce(len(given), f"Grid {axis} has")
    result = tuple(v.number(f"A grid {axis} coordinate", value) for value in given)
    for before, after in pairwise(result):
        if after - before <= TOLERANCE:
            raise InputError(
                f"Grid {axis} has {before:g} followed by {after:g}. "
                "Give the coordinate of each line (not the bay widths), increasing, with no repeats."
            )
        v.plausible(f"The grid spacing in {axis}", after - before, v.SPAN)
    return result


def _labels(axis: str, given: Iterable[str] | None, default: list[str]) -> tuple[str, ...]:
    if given is None:
        return tuple(default)
    labels = v.listed(f"Grid {axis}_labels", given, size=len(default))
    return tuple(v.text(f"A label in {axis}_labels", label) for label in labels)


class Grid:
    """Grid lines at the given coordinates: A, B, C... along X and 1, 2, 3... along Y, unless labelled."""

    def __init__(
        self,
        x: Iterable[float],
        y: Iterable[float],
        *,
        x_labels: Iterable[str] | None = None,
        y_labels: Iterable[str] | None = None,
    ) -> None:
        self.x = _coordinates("x", x)
        self.y = _coordinates("y", y)
        self.x_labels = _labels("x", x_labels, [_letters(i) for i in range(len(self.x))])
        self.y_labels = _labels("y", y_labels, [str(i + 1) for i in range(len(self.y))])
        self._lines = (
            dict(zip(self.x_labels, self.x, strict=True)),
            dict(zip(self.y_labels, self.y, strict=True)),
        )
        self._crossings = {a + b: (x, y) for a, x in self._lines[0].items() for b, y in self._lines[1].items()}
        self._names = {point: name for name, point in self._crossings.items()}
        labels = self.x_labels + self.y_labels
        if len(set(labels)) < len(labels) or len(self._crossings) < len(self.x) * len(self.y):
            raise InputError(
                f"The grid labels {labels} are ambiguous. Give every line, and so every crossing, its own name."
            )

    def __repr__(self) -> str:
        return f"Grid(x={list(self.x)}, y={list(self.y)})"

    def point(self, place: Place) -> Point:
        """The coordinates of a place: "B2", ("B", "2"), (5.0, 2.5) or ("B", 2.5)."""
        if isinstance(place, str):
            return self._crossings[v.choice("The grid point", place, self._crossings)]
        x, y = v.listed("A place (a grid point such as 'B2', or an (x, y) pair)", place, size=2)
        for label, other, axis in ((x, y, 1), (y, x, 0)):
            if isinstance(label, str) and isinstance(other, int) and str(other) in self._lines[axis]:
                raise InputError(
                    f"The place {place!r} is ambiguous. Write '{other}' for the grid line "
                    f"or {other}.0 for the coordinate."
                )
        return self._coordinate(0, x), self._coordinate(1, y)

    def _coordinate(self, axis: int, value: float | str) -> float:
        if isinstance(value, str):
            return self._lines[axis][v.choice(f"The {'xy'[axis]} grid line", value, self._lines[axis])]
        coordinate = v.number(f"The {'xy'[axis]} coordinate", value, low=-1e8, high=1e8)
        return coordinate if abs(coordinate) > 1e-12 else 0.0  # such as what cos(90 degrees) leaves

    def name(self, point: Point) -> str:
        """The label of the crossing at a point, or its coordinates if there is none."""
        if point in self._names:
            return self._names[point]
        x, y = (
            next((label for label, at in lines.items() if abs(at - value) <= TOLERANCE), None)
            for lines, value in zip(self._lines, point, strict=True)
        )
        return x + y if x and y else f"({round(point[0], 3) + 0:.12g}, {round(point[1], 3) + 0:.12g})"


def window(grid: Grid, within: tuple[Place, Place] | None) -> tuple[Point, Point]:
    """The low and high corners of the rectangle between two places; by default, the whole grid."""
    if within is None:
        return (grid.x[0], grid.y[0]), (grid.x[-1], grid.y[-1])
    a, b = (grid.point(place) for place in v.listed("within (two opposite corners)", within, size=2))
    return (min(a[0], b[0]), min(a[1], b[1])), (max(a[0], b[0]), max(a[1], b[1]))


def lines_within(grid: Grid, within: tuple[Place, Place] | None) -> tuple[list[float], list[float]]:
    low, high = window(grid, within)
    return (
        [x for x in grid.x if low[0] - TOLERANCE <= x <= high[0] + TOLERANCE],
        [y for y in grid.y if low[1] - TOLERANCE <= y <= high[1] + TOLERANCE],
    )


def points(grid: Grid, what: str, places: Place | Iterable[Place]) -> list[Point]:
    """One place or a list of places. A tuple of two numbers or two line labels is one place."""
    items = v.one_or_many(what, places)
    lines = grid.x_labels + grid.y_labels
    is_coordinate = (item in lines if isinstance(item, str) else not isinstance(item, Iterable) for item in items)
    if len(items) == 2 and all(is_coordinate):
        v.check_ordered(what, places)
        return [grid.point((items[0], items[1]))]
    return [grid.point(item) for item in items]


def same_point(a: Iterable[float], b: Iterable[float]) -> bool:
    return math.dist(a, b) <= TOLERANCE
