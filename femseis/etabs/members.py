"""Columns, beams and braces. One that crosses a level becomes a member on each storey."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from femseis.arrays import Floats, dot, norm
from femseis.etabs.context import Context
from femseis.etabs.drawing import Shape, snapped
from femseis.etabs.expressions import call, rounded, unless
from femseis.etabs.loads import DOWN, Loads, Spread
from femseis.etabs.records import Record
from femseis.etabs.reinforcement import Steels
from femseis.etabs.sections import Profile, Profiles, unknown_shape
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
_PINNED = ["M2I", "M3I", "M2J", "M3J"]


@dataclass(frozen=True, eq=False)
class _Piece:
    storey: int
    extent: tuple[float, float]  # shares of the whole line
    ends: Floats


class Members:
    """`lines` gathers the ends of what is placed. `walled` are the storeys that have walls."""

    def __init__(self, context: Context, loads: Loads, walled: set[int]) -> None:
        self.context, self.loads, self.account = context, loads, context.account
        self.profiles, self.steels = Profiles(context), Steels(context)
        self.lines: list[Floats] = []
        self.columns: dict[int, dict[Point, tuple[str, int]]] = defaultdict(dict)  # with each one's pier and line
        zones = Counter(shape.record.number("RIGIDZONE", 0) for shape in context.drawing.lines if shape.section)
        self.rigid_zone = max((zone for zone in zones if 0 <= zone <= 1), key=zones.__getitem__, default=0.0)
        shapes = []
        for shape in context.drawing.lines:
            if math.dist(*shape.points.tolist()) <= 4 * TOLERANCE:
                self.account.lost(msg("lines shorter than 2 cm"), shape.line)
            else:
                shapes.append((shape, self._pieces(shape)))
        self._standing = walled | {p.storey for s, pieces in shapes for p in pieces if s.section and _kind(s) != "beam"}
        for (shape, pieces), axes, angle in zip(shapes, *_orientations([shape for shape, _ in shapes]), strict=True):
            self._place(shape, pieces, axes, angle)
            context.close(shape.record, _HARMLESS if shape.section else "(?!.*(SPRING|MASS|LINK)).*")
        self.profiles.close()

    def _pieces(self, shape: Shape) -> list[_Piece]:
        start, end = shape.points
        rise, pieces = end[2] - start[2], []
        for storey, *heights in self.context.levels.cuts(*sorted(shape.points[:, 2].tolist())):
            a, b = sorted((z - start[2]) / rise for z in heights) if rise else (0.0, 1.0)
            pieces.append(_Piece(storey, (a, b), start + np.outer((a, b), end - start)))
        return pieces

    def _place(self, shape: Shape, pieces: list[_Piece], axes: Floats, angle: float) -> None:
        record = shape.record
        spreads = self.loads.of_line(shape, axes)
        if shape.section is None:
            self._load_floor(shape, spreads)
            return
        if (profile := self.profiles.of(record)) is None:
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
        modifiers, weight, mass_weight = self._modifiers(record, profile, kind, math.dist(*shape.points.tolist()))
        excess = self.loads.patterns.excess_mass(weight, mass_weight)
        shared = {"angle": self._angle(record, profile, angle), "shift": self._shift(record, profile, axes)}
        for piece in pieces:
            own = (
                "brace"
                if kind == "beam" and piece.storey not in self._standing and np.ptp(piece.ends[:, 2]) > TOLERANCE
                else kind
            )
            name = self.context.free_name("member", piece.storey, shape.name)
            options = (
                self._where(own, piece) | {"name": name, "modifiers": modifiers} | shared | self._ends(record, piece)
            )
            made = call(f"add_{own}", profile.variable, **options)
            if own == "brace" and options["releases"] is None:
                made = replace(made, options=(*made.options, ("releases", None)))
            self.context.program.add(f"{own.capitalize()}s", made, shape.line, piece.storey)
            self.steels.give(profile, own, name, piece.storey)
            self.lines.append(piece.ends)
            if own == "column" and not options["rise"]:
                self.columns[piece.storey][piece.ends[0, 0], piece.ends[0, 1]] = (
                    record.text("PIER", "").strip(),
                    shape.line,
                )
            for spread in filter(None, (_within(spread, piece.extent) for spread in spreads)):
                self.loads.along(spread, piece.storey, name)
            if excess:
                spread = Spread(excess[0], DOWN, (0.0, 1.0), (excess[1],) * 2, shape.line)
                self.loads.along(spread, piece.storey, name, clear=own == "beam")

    def _load_floor(self, shape: Shape, spreads: list[Spread]) -> None:
        """A line with no section only carries loads."""
        level, drop = self.context.levels.under(float(shape.points[:, 2].min()))
        self.account.read(msg("lines with no section"), shape.line)
        for spread in spreads:
            if level and not drop and np.ptp(shape.points[:, 2]) <= TOLERANCE:
                self.loads.along(spread, level, shape.points)
            else:
                self.account.approximated(
                    msg("loads on lines with no section that are not on a floor, put at their ends"), spread.line
                )
                self.loads.at_ends(spread, shape.points)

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

    def _modifiers(self, record: Record, profile: Profile, kind: str, length: float) -> tuple[Any, float, float]:
        """The option, then the weight per length and that of the mass. A section's and a member's multiply."""
        keys = {"A": "A", "A2": "A2", "A3": "A3", "J": "T", "I2": "I22", "I3": "I33", "M": "M", "W": "W"}
        factor = {a: profile.record.number(f"{a}MOD", 1) * record.number(f"PROPMOD{b}", 1) for a, b in keys.items()}
        if factor["A2"] != factor["A3"]:
            self.account.approximated(
                msg("unequal shear modifiers, of which that along axis 2 serves for both"), record.line
            )
        share = profile.weighed_area / profile.section.properties.area
        # femseis weighs a beam over its clear length and the others over their full length, as ETABS does unless told.
        whole = record.pick("SELFWEIGHTOPTION", {"AUTO": None, "FULL LENGTH": True, "CLEAR LENGTH": False}, "AUTO")
        if whole == (kind == "beam"):
            if (offsets := self._offsets(record)) and sum(offsets) < length:
                share *= (1 - sum(offsets) / length) ** (-1 if whole else 1)
            elif not offsets:
                self.account.approximated(
                    msg("the length that is weighed: clear in beams, full in columns"), record.line
                )
        free = bool({"PI", "PJ"} & set(record.word("RELEASE", "").split()))
        values = {
            "axial": 0 if free else factor["A"] * profile.weighed_area / profile.section.properties.area,
            "shear": factor["A2"],
            "bending_major": factor["I3"],
            "bending_minor": factor["I2"],
        }
        values = {name: max(value, _LEAST) if value >= 0 else value for name, value in values.items()}
        values |= {"torsion": factor["J"], "weight": factor["W"] * share}
        options = {name: unless(rounded(value), 1) for name, value in values.items()}
        area, made = profile.section.properties.area * share, call("Modifiers", **options)
        return (
            self.context.program.define("Sections", "modifiers", made, record.line) if made.options else None,
            area * profile.material.weight * factor["W"],
            area * profile.material.mass_weight * factor["M"],
        )

    def _offsets(self, record: Record) -> tuple[float, float] | None:
        first, second = (snapped(self.context.units.length * record.number(f"LENGTHOFF{end}", 0)) for end in "IJ")
        return (first, second) if "LENGTHOFFI" in record or "LENGTHOFFJ" in record else None

    def _ends(self, record: Record, piece: _Piece) -> dict[str, Any]:
        words = record.word("RELEASE", "").replace("PINNED", " ".join([*_PINNED, "TI"])).split()
        if any(word[:-1] not in (*_ACTIONS, "P") or word[-1] not in "IJ" for word in words):
            self.account.lost(msg("releases of shear"), record.line_of("RELEASE"))
        outer = piece.extent[0] < 1e-9, piece.extent[1] > 1 - 1e-9
        start, end = (
            tuple(a for key, a in _ACTIONS.items() if at and key + side in words)
            for side, at in zip("IJ", outer, strict=True)
        )
        pin = ("moment_major", "moment_minor")
        named = {((), ()): None, (pin, ()): "start", ((), pin): "end", (pin, pin): "both"}
        offsets = self._offsets(record)
        return {
            "releases": named.get((start, end), call("Releases", start=start or None, end=end or None)),
            "rigid_zone": unless(record.number("RIGIDZONE", 0), self.rigid_zone),
            "end_offsets": offsets and (offsets[0] * outer[0], offsets[1] * outer[1]),
        }

    def _angle(self, record: Record, profile: Profile, angle: float) -> float | None:
        if isinstance(profile.section, TSection | LSection):
            angle += 180 * (profile.record.yes("MIRROR3") != record.yes("MIRROR3"))
            if isinstance(profile.section, LSection) and record.yes("MIRROR2") != record.yes("MIRROR3"):
                self.account.approximated(msg("the mirroring of L sections on members"), record.line)
        return round(angle % 360, 4) % 360 or None

    def _shift(self, record: Record, profile: Profile, axes: Floats) -> tuple[float, ...] | None:
        """From the joints to the centroid, if the stiffness is to follow the insertion point."""
        local = record.word("OFFSETSYS", "") == "LOCAL"
        offsets = [[record.number(f"OFFSET{a}{end}", 0) for a in "XYZ"] for end in "IJ"]
        point = int(record.number("CARDINALPT", 10))
        if not record.yes("TRANSFORMSTIFF"):
            return None
        ends = self.context.units.length * np.array(offsets)
        ends = ends @ axes if local else ends
        if 1 <= point <= 9:
            (depth, width), (c2, c3) = profile.section.size, profile.section.properties.centroid
            ends += (c2 - ((point - 1) // 3 - 1) * depth / 2) * axes[1] + (
                c3 + ((point - 1) % 3 - 1) * width / 2
            ) * axes[2]
        if norm(ends[1] - ends[0]) > TOLERANCE or abs(ends[0] @ axes[0]) > TOLERANCE:
            self.account.approximated(msg("joint offsets, of which the mean across the member is kept"), record.line)
        return unless(tuple(snapped(x) for x in ends.mean(axis=0)), (0, 0, 0))


def _orientations(shapes: list[Shape]) -> tuple[Floats, list[float]]:
    """ETABS's local axes of each line, and their angle in degrees from femseis's own."""
    ends = np.reshape([shape.points for shape in shapes], (-1, 2, 3))
    spans = ends[:, 1] - ends[:, 0]
    axes = local_axes(spans, False, np.radians([shape.record.number("ANG", 0) for shape in shapes]))
    # A leaning column's axes are not ETABS's.
    own = local_axes(spans, np.array([_kind(shape) == "column" for shape in shapes], bool))
    return axes, np.degrees(np.arctan2(dot(axes[:, 1], own[:, 2]), dot(axes[:, 1], own[:, 1]))).tolist()


def _kind(shape: Shape) -> str:
    """By the geometry where it is plain, since a truss's parts and a stub may be drawn with any tool."""
    dx, dy, rise = (shape.points[1] - shape.points[0]).tolist()
    if rise > 0 and math.hypot(dx, dy) <= rise * (1 if shape.kind == "COLUMN" else 1e-3):
        return "column"
    return "beam" if abs(rise) <= TOLERANCE or (shape.kind == "BEAM" and math.hypot(dx, dy) > abs(rise)) else "brace"


def _within(load: Spread, piece: tuple[float, float]) -> Spread | None:
    """The part of a load that lies on a piece of its line."""
    a, b = max(load.extent[0], piece[0]), min(load.extent[1], piece[1])
    if b - a < 1e-6:
        return None
    first, second = np.interp((a, b), load.extent, load.intensity).tolist()
    size = piece[1] - piece[0]
    return replace(load, extent=((a - piece[0]) / size, (b - piece[0]) / size), intensity=(first, second))
