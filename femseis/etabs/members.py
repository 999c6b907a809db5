"""Columns, beams and braces. One that crosses a level becomes a member on each storey."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from femseis.arrays import Floats, dot, norm
from femseis.etabs.confining import Column
from femseis.etabs.context import Context
from femseis.etabs.drawing import Shape, snapped
from femseis.etabs.expressions import call, rounded, unless
from femseis.etabs.loads import DOWN, LineLoad, Loads
from femseis.etabs.records import Record
from femseis.etabs.reinforcement import Reinforcement
from femseis.etabs.sections import FrameSection, FrameSections, unknown_shape
from femseis.messages import msg
from femseis.model.geometry import local_axes
from femseis.model.grid import TOLERANCE, Point
from femseis.model.sections import LSection, TSection

_HARMLESS = (
    r"MAXSTASPC|MINNUMSTA|.*MESH.*|SPANDREL|DESIGN.*|COLSPLICE.*|REBARRATIO.*|CONSIDERFLOORCRACKING|HINGE.*"
    r"|RDISTANCE|LIMIT(TENSION|COMPRESSION)|MIRROR[23]|LINECONSTRAINT|OFFSETSYS"
)
_PLURALS = {"column": msg("columns"), "beam": msg("beams"), "brace": msg("braces")}
_LEAST = 1e-6  # the least stiffness modifier
_ACTIONS = {"M3": "moment_major", "M2": "moment_minor", "T": "torsion"}
_PINNED = "M2I M3I M2J M3J TI"
_PIN = ("moment_major", "moment_minor")
_NAMED_RELEASES = {((), ()): None, (_PIN, ()): "start", ((), _PIN): "end", (_PIN, _PIN): "both"}
# Each modifier's name on a section, and on a member.
_MODIFIERS = {"A": "A", "A2": "A2", "A3": "A3", "J": "T", "I2": "I22", "I3": "I33", "M": "M", "W": "W"}


@dataclass(frozen=True, eq=False)
class _Piece:
    """The part of a line that is in one storey."""

    storey: int
    extent: tuple[float, float]  # shares of the whole line
    ends: Floats  # (end, xyz)


class Members:
    """Makes members of lines, and gathers their ends in `lines`. `walled` are the storeys that have walls."""

    def __init__(self, context: Context, loads: Loads, walled: set[int]) -> None:
        self.context, self.loads, self.account = context, loads, context.account
        self.sections, self.reinforcement = FrameSections(context), Reinforcement(context)
        self.lines: list[Floats] = []
        self.columns: dict[int, dict[Point, Column]] = defaultdict(dict)  # by storey and place
        zones = Counter(shape.record.number("RIGIDZONE", 0) for shape in context.drawing.lines if shape.section_name)
        self.rigid_zone = max((zone for zone in zones if 0 <= zone <= 1), key=zones.__getitem__, default=0.0)
        shapes = []
        for shape in context.drawing.lines:
            if math.dist(*shape.points.tolist()) <= 4 * TOLERANCE:
                self.account.lost(msg("lines shorter than 2 cm"), shape.line)
            else:
                shapes.append((shape, self._pieces(shape)))
        self._standing = walled | {
            p.storey for s, pieces in shapes for p in pieces if s.section_name and _kind(s) != "beam"
        }
        for (shape, pieces), axes, angle in zip(shapes, *_orientations([shape for shape, _ in shapes]), strict=True):
            self._place(shape, pieces, axes, angle)
            context.close(shape.record, _HARMLESS if shape.section_name else "(?!.*(SPRING|MASS|LINK)).*")
        self.sections.close()

    def _pieces(self, shape: Shape) -> list[_Piece]:
        start, end = shape.points
        rise, pieces = end[2] - start[2], []
        for cut in self.context.levels.cuts(*sorted(shape.points[:, 2].tolist())):
            a, b = sorted((z - start[2]) / rise for z in (cut.bottom, cut.top)) if rise else (0.0, 1.0)
            pieces.append(_Piece(cut.storey, (a, b), start + np.outer((a, b), end - start)))
        return pieces

    def _place(self, shape: Shape, pieces: list[_Piece], axes: Floats, angle: float) -> None:
        record = shape.record
        line_loads = self.loads.of_line(shape, axes)
        if shape.section_name is None:
            self._load_floor(shape, line_loads)
            return
        if (section := self.sections.of(record)) is None:
            self.account.lost(unknown_shape(self.context, record), shape.line)
            for key in record.unread():
                record.values(key)
            return
        kind = _kind(shape)
        if any(record.values(key) for key in ("PIER", "SPANDREL")) and kind != "column":
            self.account.skipped(
                msg("pier and spandrel labels on beams and braces, which report their own forces"), shape.line
            )
        self.account.read(_PLURALS[kind], shape.line)
        if kind != "column" and len(pieces) > 1:
            self.account.approximated(msg("beams and braces that cross a level, which get a joint on it"), shape.line)
        modifiers, excess_mass = self._modifiers(record, section, kind, math.dist(*shape.points.tolist()))
        shared = {"angle": self._angle(record, section, angle), "shift": self._shift(record, section, axes)}
        for piece in pieces:
            # A sloping beam is a brace if nothing else stands in its storey.
            braces = kind == "beam" and piece.storey not in self._standing and np.ptp(piece.ends[:, 2]) > TOLERANCE
            role = "brace" if braces else kind
            name = self.context.free_name("member", piece.storey, shape.name)
            where, ends = self._where(role, piece), self._ends(record, piece)
            made = call(f"add_{role}", section.variable, **where, name=name, modifiers=modifiers, **shared, **ends)
            if role == "brace" and ends["releases"] is None:  # a brace is pinned unless told
                made = made.adding(releases=None)
            self.context.program.add(f"{role.capitalize()}s", made, shape.line, piece.storey)
            self.reinforcement.give(section, role, name, piece.storey)
            self.lines.append(piece.ends)
            if role == "column" and not where["rise"]:
                x, y, _ = piece.ends[0]
                self.columns[piece.storey][x, y] = Column(record.text("PIER", "").strip(), shape.line)
            for load in filter(None, (_within(whole, piece.extent) for whole in line_loads)):
                self.loads.along(load, piece.storey, name)
            for case, weight in excess_mass.items():
                mass_load = LineLoad(case, DOWN, (0.0, 1.0), (weight, weight), shape.line)
                self.loads.along(mass_load, piece.storey, name, clear=role == "beam")

    def _load_floor(self, shape: Shape, line_loads: list[LineLoad]) -> None:
        """Place the loads of a line with no section, which does nothing but carry them."""
        level, drop = self.context.levels.under(float(shape.points[:, 2].min()))
        self.account.read(msg("lines with no section"), shape.line)
        for line_load in line_loads:
            if level and not drop and np.ptp(shape.points[:, 2]) <= TOLERANCE:
                self.loads.along(line_load, level, shape.points)
            else:
                self.account.approximated(
                    msg("loads on lines with no section that are not on a floor, put at their ends"), line_load.line
                )
                self.loads.at_ends(line_load, shape.points)

    def _where(self, kind: str, piece: _Piece) -> dict[str, Any]:
        below, level = self.context.levels.elevations[piece.storey - 1 : piece.storey + 1]
        height = snapped(level - below)
        points = piece.ends.tolist()
        first, second = (snapped(min(level - z, height)) if level - z > TOLERANCE else 0.0 for _, _, z in points)
        start, end = map(self.context.plan.place, points)
        if kind == "beam":
            return {"start": start, "end": end, "drop": unless((first, second), (0, 0))}
        ends = {"at": start, "top": unless(end, start)} if kind == "column" else {"start": start, "end": end}
        return ends | {"rise": snapped(height - first) if height - first > TOLERANCE else None, "drop": second or None}

    def _modifiers(
        self, record: Record, section: FrameSection, kind: str, length: float
    ) -> tuple[Any, dict[str, float]]:
        """A member's `modifiers`, and its `excess_mass` per length. A section's modifiers and a member's multiply."""
        factor = {
            key: section.record.number(f"{key}MOD", 1) * record.number(f"PROPMOD{member_key}", 1)
            for key, member_key in _MODIFIERS.items()
        }
        if factor["A2"] != factor["A3"]:
            self.account.approximated(
                msg("unequal shear modifiers, of which that along axis 2 serves for both"), record.line
            )
        share = section.weighed_area / section.geometry.properties.area
        # femseis weighs a beam over its clear length and the others over their full length, as ETABS does unless told.
        whole = record.pick("SELFWEIGHTOPTION", {"AUTO": None, "FULL LENGTH": True, "CLEAR LENGTH": False}, "AUTO")
        if whole == (kind == "beam"):
            if (offsets := self._offsets(record)) and sum(offsets) < length:
                share *= (1 - sum(offsets) / length) ** (-1 if whole else 1)
            elif not offsets:
                self.account.approximated(
                    msg("the length that is weighed: clear in beams, full in columns"), record.line
                )
        slides = bool({"PI", "PJ"} & set(record.word("RELEASE", "").split()))
        values = {
            "axial": 0 if slides else factor["A"] * section.weighed_area / section.geometry.properties.area,
            "shear": factor["A2"],
            "bending_major": factor["I3"],
            "bending_minor": factor["I2"],
        }
        values = {name: max(value, _LEAST) if value >= 0 else value for name, value in values.items()}
        values |= {"torsion": factor["J"], "weight": factor["W"] * share}
        options = {name: unless(rounded(value), 1) for name, value in values.items()}
        made = call("Modifiers", **options)
        modifiers = self.context.program.define("Sections", "modifiers", made, record.line) if made.options else None
        area, material = section.geometry.properties.area * share, section.material
        weight, mass_weight = area * material.weight * factor["W"], area * material.mass_weight * factor["M"]
        return modifiers, self.loads.patterns.excess_mass(weight, mass_weight)

    def _offsets(self, record: Record) -> tuple[float, float] | None:
        first, second = (snapped(self.context.units.length * record.number(f"LENGTHOFF{end}", 0)) for end in "IJ")
        return (first, second) if "LENGTHOFFI" in record or "LENGTHOFFJ" in record else None

    def _ends(self, record: Record, piece: _Piece) -> dict[str, Any]:
        words = record.word("RELEASE", "").replace("PINNED", _PINNED).split()
        if any(word[:-1] not in (*_ACTIONS, "P") or word[-1] not in "IJ" for word in words):
            self.account.lost(msg("releases of shear"), record.line_of("RELEASE"))
        has_i, has_j = piece.extent[0] < 1e-9, piece.extent[1] > 1 - 1e-9  # the line's own ends
        start = tuple(action for key, action in _ACTIONS.items() if has_i and f"{key}I" in words)
        end = tuple(action for key, action in _ACTIONS.items() if has_j and f"{key}J" in words)
        offsets = self._offsets(record)
        return {
            "releases": _NAMED_RELEASES.get((start, end), call("Releases", start=start or None, end=end or None)),
            "rigid_zone": unless(record.number("RIGIDZONE", 0), self.rigid_zone),
            "end_offsets": offsets and (offsets[0] * has_i, offsets[1] * has_j),
        }

    def _angle(self, record: Record, section: FrameSection, angle: float) -> float | None:
        if isinstance(section.geometry, TSection | LSection):
            angle += 180 * (section.record.yes("MIRROR3") != record.yes("MIRROR3"))
            if isinstance(section.geometry, LSection) and record.yes("MIRROR2") != record.yes("MIRROR3"):
                self.account.approximated(msg("the mirroring of L sections on members"), record.line)
        return round(angle % 360, 4) % 360 or None

    def _shift(self, record: Record, section: FrameSection, axes: Floats) -> tuple[float, ...] | None:
        """From the joints to the centroid, if the stiffness is to follow the insertion point."""
        local = record.word("OFFSETSYS", "") == "LOCAL"
        offsets = [[record.number(f"OFFSET{a}{end}", 0) for a in "XYZ"] for end in "IJ"]
        point = int(record.number("CARDINALPT", 10))
        if not record.yes("TRANSFORMSTIFF"):
            return None
        ends = self.context.units.length * np.array(offsets)
        ends = ends @ axes if local else ends
        if 1 <= point <= 9:
            (depth, width), (c2, c3) = section.geometry.size, section.geometry.properties.centroid
            row, column = divmod(point - 1, 3)  # of the nine cardinal points, from the bottom left
            ends += (c2 - (row - 1) * depth / 2) * axes[1] + (c3 + (column - 1) * width / 2) * axes[2]
        if norm(ends[1] - ends[0]) > TOLERANCE or abs(ends[0] @ axes[0]) > TOLERANCE:
            self.account.approximated(msg("joint offsets, of which the mean across the member is kept"), record.line)
        return unless(tuple(snapped(x) for x in ends.mean(axis=0)), (0, 0, 0))


def _orientations(shapes: list[Shape]) -> tuple[Floats, list[float]]:
    """ETABS's local axes of each line, and their angle in degrees from femseis's own."""
    ends = np.reshape([shape.points for shape in shapes], (-1, 2, 3))
    spans = ends[:, 1] - ends[:, 0]
    axes = local_axes(spans, False, np.radians([shape.record.number("ANG", 0) for shape in shapes]))
    # A leaning column's axes are not ETABS's.
    default = local_axes(spans, np.array([_kind(shape) == "column" for shape in shapes], bool))
    return axes, np.degrees(np.arctan2(dot(axes[:, 1], default[:, 2]), dot(axes[:, 1], default[:, 1]))).tolist()


def _kind(shape: Shape) -> str:
    """Column, beam or brace: by the geometry where that is plain, since any tool may draw a truss or a stub."""
    dx, dy, rise = (shape.points[1] - shape.points[0]).tolist()
    if rise > 0 and math.hypot(dx, dy) <= rise * (1 if shape.kind == "COLUMN" else 1e-3):
        return "column"
    return "beam" if abs(rise) <= TOLERANCE or (shape.kind == "BEAM" and math.hypot(dx, dy) > abs(rise)) else "brace"


def _within(load: LineLoad, piece: tuple[float, float]) -> LineLoad | None:
    """The part of a load that lies on a piece of its line."""
    a, b = max(load.extent[0], piece[0]), min(load.extent[1], piece[1])
    if b - a < 1e-6:
        return None
    first, second = np.interp((a, b), load.extent, load.intensity).tolist()
    size = piece[1] - piece[0]
    return replace(load, extent=((a - piece[0]) / size, (b - piece[0]) / size), intensity=(first, second))
