"""The lines and areas of a model, placed in space."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from femseis.arrays import Floats
from femseis.errors import InputError
from femseis.etabs.records import EXPORT, Record, Source, merged
from femseis.etabs.units import Units
from femseis.model.parts import Point3

_FARTHEST = 1e7  # m, which leaves room for map coordinates
_MOST_STOREYS = 500
_LINES = ("COLUMN", "BEAM", "BRACE", "LINE")
_AREAS = ("FLOOR", "PANEL", "RAMP", "AREA")


def snapped(value: float) -> float:
    """A length to a tenth of a millimetre, which undoes the rounding of inches."""
    return round(float(value), 4) + 0.0


@dataclass(frozen=True, eq=False)
class Shape:
    """A line or an area on one storey."""

    record: Record  # its assignments
    kind: str
    points: Floats  # (corner, xyz)
    loads: list[Record]

    @property
    def name(self) -> str:
        return self.record.name()

    @property
    def line(self) -> int:
        return self.record.line

    @property
    def section_name(self) -> str | None:
        name = self.record.text("SECTION", "NONE")
        return None if name.upper() == "NONE" else name


@dataclass(frozen=True)
class _Template:
    """A line or an area as it is drawn in plan, for any storey."""

    record: Record
    kind: str
    corners: list[tuple[str, int]]  # each one's point, and how many storeys down it is


class Drawing:
    """The file's storeys, from the base up, and its points, lines and areas in metres."""

    def __init__(self, source: Source, units: Units) -> None:
        self._units = units
        self.storeys = source.each("STORY")[::-1]
        if not 2 <= len(self.storeys) <= _MOST_STOREYS:
            line = self.storeys[0].line if self.storeys else 1
            raise InputError(
                f"{source.file}, line {line}: The file has {len(self.storeys)} STORY lines, and a model needs from 2 "
                f"to {_MOST_STOREYS}. {EXPORT}"
            )
        heights = [self._length(record, record.positive("HEIGHT")) for record in self.storeys[1:]]
        units.settle(heights)
        base = self._length(self.storeys[0], self.storeys[0].number("ELEV"))
        self.elevations = [snapped(z) for z in accumulate(heights, initial=base)]
        self._levels = {record.name(): level for level, record in enumerate(self.storeys)}
        for level, record in enumerate(self.storeys):
            if self._levels[record.name()] != level:
                raise record.error("is defined twice")
        self._points = {record.name(): self._position(record) for record in source.each("POINT")}
        self.lines = self._shapes(source, "LINE", _LINES)
        self.areas = self._shapes(source, "AREA", _AREAS)

    def _length(self, record: Record, value: float) -> float:
        if abs(metres := value * self._units.length) > _FARTHEST:
            raise record.error(f"has a length of {metres:g} m")
        return metres

    def _position(self, record: Record) -> list[float]:
        """A POINT's x, y and depth below its storey's level."""
        depth = record.name(3) if len(record.names) > 3 else "0"
        return [self._length(record, record.parse(text)) for text in (record.name(1), record.name(2), depth)]

    def level(self, record: Record, storey: str) -> int:
        return record.look_up("storey", storey, self._levels)

    def point(self, record: Record, name: str, level: int) -> Point3:
        x, y, below = record.look_up("point", name, self._points)
        return snapped(x), snapped(y), snapped(self.elevations[level] - below)

    def joint(self, record: Record) -> Point3:
        return self.point(record, record.name(), self.level(record, record.name(1)))

    def _shapes(self, source: Source, keyword: str, kinds: tuple[str, ...]) -> list[Shape]:
        templates = {name: _template(record, kinds) for name, record in source.objects(keyword).items()}
        assigned, loads = source.assigned(f"{keyword}ASSIGN"), source.assigned(f"{keyword}LOAD")
        shapes = []
        for (name, storey), lines in (loads | assigned).items():
            if (name, storey) in assigned:
                record = merged(lines)
            else:  # an object with no section may appear among the loads alone
                record = Record(source.file, lines[0].line, f"{keyword}LOAD", [name, storey])
            if name not in templates:
                raise record.error(f"names a {keyword} that the file does not define")
            template, level = templates[name], self.level(record, storey)
            if any(not 0 <= level - down < len(self.storeys) for _, down in template.corners):
                raise record.error(f"reaches beyond the storeys, by its {keyword} on line {template.record.line}")
            points = np.array([self.point(template.record, point, level - down) for point, down in template.corners])
            shapes.append(Shape(record, template.kind, points, loads.get((name, storey), [])))
        return shapes


def _template(record: Record, kinds: tuple[str, ...]) -> _Template:
    kind = next((kind for kind in kinds if kind in record), None)
    if kind is None:
        raise record.error(f"is none of {', '.join(kinds)}")
    values = record.values(kind)
    if record.keyword == "LINE":
        names, downs = values[:2], [*values[2:], "0"]
        whole = len(values) == 3
    else:
        count = int(record.parse(record.text(kind), kind))
        names, downs = values[1 : count + 1], values[count + 1 :] or ["0"] * min(count, len(values))
        whole = count >= 3 and len(names) == len(downs) == count
    if not whole:
        raise record.error("has too few or too many points")
    corners = [(name, int(record.parse(down, kind))) for name, down in zip(names, downs, strict=True)]
    return _Template(record, kind, corners)
