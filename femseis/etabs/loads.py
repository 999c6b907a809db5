"""Loads on points, lines and areas, and the lateral loads that ETABS generates."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from femseis.arrays import Floats, norm
from femseis.etabs.context import Context
from femseis.etabs.drawing import Shape
from femseis.etabs.expressions import Call, call, rounded, unless
from femseis.etabs.patterns import Patterns
from femseis.etabs.records import Record, merged, quoted
from femseis.messages import msg
from femseis.model.geometry import lever_rule

DOWN = np.array([0.0, 0.0, -1.0])
_GLOBAL = {"GRAV": DOWN, **dict(zip("XYZ", np.eye(3), strict=True))}
_VERTICAL = ("GRAV", "Z", "GRAVPROJ", "ZPROJ")
_SENSE = re.compile(r"[XY]([+-]ECC)?")  # of a generated seismic load
_ACTIONS = ("FX", "FY", "FZ", "MX", "MY", "MZ")


@dataclass(frozen=True, eq=False)
class LineLoad:
    """A load along part of a line, in SI."""

    case: str
    direction: Floats
    extent: tuple[float, float]  # shares of the line's length
    intensity: tuple[float, float]  # at each end of the extent
    line: int


class Loads:
    """Turns loads into calls, which wait until `finish`, since a later load may yet take their pattern away."""

    def __init__(self, context: Context, patterns: Patterns) -> None:
        self.context, self.patterns = context, patterns
        self._sets = context.source.grouped("SHELLUNIFORMLOADSET")
        self._waiting: list[tuple[str, Callable[[], None]]] = []  # each with its case

    def _add(self, case: str, made: Call, line: int, storey: int, **plural: object) -> None:
        self._waiting.append((case, partial(self.context.program.add, "Loads", made, line, storey, **plural)))

    def finish(self) -> None:
        for case, add in self._waiting:
            if case not in self.patterns.incomplete:
                add()

    def at_point(self, case: str, point: Floats, action: Floats, line: int) -> None:
        """Load a point with an `action`: three forces and three moments, in SI and global axes."""
        context = self.context
        level, drop = context.levels.under(float(point[2]))
        if level == 0:
            level, drop = 1, context.levels.heights[0]
        moment = unless(tuple(rounded(x) for x in action[3:]), (0, 0, 0))
        parts = _components(action[:3]) or ([(None, 0.0)] if moment else [])
        for n, (direction, size) in enumerate(parts):
            options = {"case": case, "direction": direction, "moment": None if n else moment, "drop": drop or None}
            made = call("add_point_load", context.units.load(size), **options)
            self._add(case, made, line, level, at=context.plan.place(point))

    def along(self, load: LineLoad, storey: int, where: str | Floats, *, clear: bool = False) -> None:
        """Load the member of that name, or only its `clear` length; or a line between two points of a level."""
        units, place = self.context.units, self.context.plan.place
        for direction, share in _components(load.direction):
            a, b = (units.load(share * value, 1) for value in load.intensity)
            if not (a.number or b.number):
                continue
            size, options = a if a == b else (a, b), {"case": load.case, "direction": direction}
            if isinstance(where, str):
                extent = "clear" if clear else unless(tuple(rounded(x) for x in load.extent), (0, 1))
                made = call("add_line_load", size, **options, extent=extent)
                self._add(load.case, made, load.line, storey, members=where)
            else:
                start, end = (place(where[0] + x * (where[1] - where[0])) for x in load.extent)
                self._add(load.case, call("add_line_load", size, start=start, end=end, **options), load.line, storey)

    def at_ends(self, load: LineLoad, ends: Floats) -> None:
        length = norm(ends[1] - ends[0])
        shares = lever_rule(np.array([load.extent]), np.array([load.intensity]), np.ones(1))[0] * length
        for point, share in zip(ends, shares, strict=True):
            self.at_point(load.case, point, np.append(share * load.direction, np.zeros(3)), load.line)

    def of_line(self, shape: Shape, axes: Floats) -> list[LineLoad]:
        """A line's distributed loads. Its point loads are placed at once."""
        units, distributed = self.context.units, []
        for record in shape.loads:
            kind, name, case = record.word("TYPE"), record.word("DIR", ""), self.patterns.case(record)
            direction = (_GLOBAL | dict(zip("123", axes, strict=True))).get(name.removesuffix("PROJ"))
            if direction is None or kind not in ("UNIFF", "TRAPF", "POINTF", "POINTM"):
                described = f"{quoted(kind)} {name}".strip()
                self.patterns.skip(msg("line loads of type {text}", text=described), record)
                continue
            if kind.startswith("POINT"):
                point = shape.points[0] + _share(record, "RDIST") * (shape.points[1] - shape.points[0])
                force = units.si(record.number("FVAL", 0), force=1) if kind == "POINTF" else 0.0
                moment = units.si(record.number("MVAL", 0), force=1, length=1) if kind == "POINTM" else 0.0
                self.at_point(case, point, np.concatenate([force * direction, moment * direction]), record.line)
            else:
                scale = units.si(
                    float(norm(np.cross(axes[0], direction))) if name.endswith("PROJ") else 1.0, force=1, length=-1
                )
                keys = ("FVAL", "FVAL") if kind == "UNIFF" else ("FSTART", "FEND")
                a, b = (scale * record.number(key) for key in keys)
                extent = (0.0, 1.0) if kind == "UNIFF" else (_share(record, "RDSTART"), _share(record, "RDEND"))
                distributed.append(LineLoad(case, direction, extent, (a, b), record.line))
            self.context.account.read(msg("line loads"), record.line)
            for key in record.unread():
                self.patterns.skip(msg("line loads with {name}", name=quoted(key)), record)
        return distributed

    def of_area(self, shape: Shape, flatness: float) -> dict[str, float]:
        """An area's downward pressure in each case. `flatness` is its area in plan over its own."""
        pressures: dict[str, float] = defaultdict(float)
        for record in shape.loads:
            kind, name = record.word("TYPE"), record.word("DIR", "")
            if kind == "UNIFLOADSET":
                if (named := record.values("TYPE")[-1]) not in self._sets:
                    raise record.error(f"names the load set {quoted(named)}, which the file does not define")
                for line in (line for line in self._sets[named] if "LOADPAT" in line):
                    pressures[self.patterns.case(line, line.text("LOADPAT"))] += line.number("VALUE")
                self.context.account.read(msg("area loads"), record.line)
            elif kind == "UNIFF" and (name in _VERTICAL or (name == "3" and flatness == 1)):
                factor = (1 if name.startswith("GRAV") else -1) * (flatness if name.endswith("PROJ") else 1)
                pressures[self.patterns.case(record)] += factor * record.number("FVAL")
                self.context.account.read(msg("area loads"), record.line)
                for key in record.unread():
                    self.patterns.skip(msg("area loads with {name}", name=quoted(key)), record)
            else:
                self.patterns.skip(msg("area loads that are not uniform and vertical"), record)
        return {case: self.context.units.si(value, force=1, length=-2) for case, value in pressures.items() if value}

    def read_point_loads(self) -> None:
        context = self.context
        for record in context.source.each("POINTLOAD"):
            point = np.array(context.drawing.joint(record))
            if record.word("TYPE") != "FORCE":
                self.patterns.skip(msg("point loads of type {name}", name=quoted(record.word("TYPE"))), record)
                continue
            action = [context.units.si(record.number(key, 0), force=1, length=n // 3) for n, key in enumerate(_ACTIONS)]
            self.at_point(self.patterns.case(record), point, np.array(action), record.line)
            record.values("XDIM"), record.values("YDIM")  # the size of the load, for punching
            context.account.read(msg("point loads"), record.line)
            for key in record.unread():
                self.patterns.skip(msg("point loads with {name}", name=quoted(key)), record)

    def read_generated(self) -> None:
        patterns = self.patterns
        for keyword, what in (("WIND", msg("generated wind loads")), ("NOTIONAL", msg("generated notional loads"))):
            for name, lines in self.context.source.grouped(keyword).items():
                patterns.skip(what, lines[0], name)
        for name, lines in self.context.source.grouped("SEISMIC").items():
            record, case = merged(lines), patterns.case(lines[0], name)
            kind = record.name(1).upper().replace("_", " ")
            senses = record.word("DIR", "").split() if kind == "USER COEFFICIENT" else []
            if not senses or "ECCOVERWRITE" in record or not all(map(_SENSE.fullmatch, senses)):
                patterns.skip(msg("generated seismic loads of {name}", name=quoted(record.name(1))), record, name)
                continue
            for sense, step in zip(senses, patterns.split(name, senses) if len(senses) > 1 else [case], strict=True):
                if step != case:
                    self.context.program.add("Load cases", call("add_load_case", step), record.line)
                self._coefficient(record, sense, step)

    def _coefficient(self, record: Record, sense: str, case: str) -> None:
        drawing, levels = self.context.drawing, self.context.levels
        low, high = (
            levels.under(drawing.elevations[drawing.level(record, record.text(key))])[0]
            for key in ("BOTTOMSTORY", "TOPSTORY")
        )
        made = call(
            "add_seismic_load",
            record.number("SHEARCOEFF"),
            case=case,
            direction=sense[0].lower(),
            exponent=unless(record.number("HEIGHTEXPONENT", 1), 1),
            eccentricity=record.number("ECC", 0) * (1 if "+" in sense else -1) if sense[1:] else None,
        )
        self.context.account.read(msg("seismic coefficients"), record.line)
        for storey in range(low + 1, high + 1):
            self._add(case, made, record.line, storey)


def _components(vector: Floats) -> list[tuple[str | None, float]]:
    """A vector's parts along X and Y, and down, which needs no name."""
    parts = zip(("x", "y", None), (vector * [1, 1, -1]).tolist(), strict=True)
    return [(direction, size) for direction, size in parts if abs(size) > 1e-9 * norm(vector)]


def _share(record: Record, key: str) -> float:
    if not -1e-6 <= (share := record.number(key)) <= 1 + 1e-6:
        raise record.error(f"has {key} {share:g}, which must be from 0 to 1", key)
    return min(max(share, 0.0), 1.0)
