"""What is assigned to points: restraints, springs, masses and diaphragms."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from femseis.arrays import Floats
from femseis.etabs.context import Context
from femseis.etabs.drawing import Shape
from femseis.etabs.expressions import Call, call, rounded
from femseis.etabs.loads import DOWN, Loads
from femseis.etabs.records import Record, merged, quoted
from femseis.etabs.walls import Foot
from femseis.messages import msg
from femseis.model.geometry import points_on
from femseis.model.grid import TOLERANCE
from femseis.model.parts import Point3
from femseis.units import g

Stiffness = tuple[float, ...]  # for each of `_DOFS`; infinite where it is restrained

_DOFS = ("UX", "UY", "UZ", "RX", "RY", "RZ")
_FREE, _FIXED = (0.0,) * 6, (math.inf,) * 6
_NAMED: dict[Stiffness, str] = {
    _FREE: "free",
    _FIXED: "fixed",
    _FIXED[:3] + _FREE[3:]: "pinned",
    _FIXED[:2] + _FREE[2:]: "lateral",
}
_NO_DIAPHRAGM = ("NONE", "DISCONNECTED", "FROMSHELLOBJECT")


class _Support(NamedTuple):
    stiffness: Stiffness
    line: int


class Joints:
    """Reads the points' assignments at once, and places them when the structure is known."""

    def __init__(self, context: Context, loads: Loads) -> None:
        self.context, self.account = context, context.account
        self._held: dict[Point3, _Support] = {}
        self._tied: dict[Point3, tuple[str | None, int]] = {}  # each one's rigid diaphragm, and its line
        context.source.each("POINTSPRING", "DIAPHRAGM")
        for lines in context.source.assigned("POINTASSIGN").values():
            record = merged(lines)
            point = context.drawing.joint(record)
            if any(stiffness := self._stiffness(record)):
                total = tuple(a + b for a, b in zip(self._stiffness_at(point), stiffness, strict=True))
                self._held[point] = _Support(total, record.line)
            if record.word("DIAPH", "FROMSHELLOBJECT") != "FROMSHELLOBJECT":
                self._tied[point] = self._rigid(record), record.line
            if (mass := record.number("MASSUXUY", 0)) and (case := loads.patterns.mass_case("Added mass")):
                self.account.read(msg("added masses"), record.line_of("MASSUXUY"))
                weight = g * context.units.si(mass, force=1, length=-1)
                loads.at_point(case, np.array(point), np.append(weight * DOWN, np.zeros(3)), record.line)
            context.close(record, "USERJOINT|INCLUDEINANALYSISMESH|MASSUZ")

    def _stiffness_at(self, point: Point3) -> Stiffness:
        return self._held[point].stiffness if point in self._held else _FREE

    def _stiffness(self, record: Record) -> Stiffness:
        held = record.word("RESTRAINT", "").split()
        for word in set(held) - set(_DOFS):
            raise record.error(f"restrains {quoted(word)}, which is none of {', '.join(_DOFS)}", "RESTRAINT")
        spring = record
        if "SPRINGPROP" in record:
            spring = self.context.defined("POINTSPRING", record.text("SPRINGPROP"), record)
            if spring.word("STIFFNESSOPTION", "USERDEFINED") != "USERDEFINED" or "LINKPROP" in spring:
                self.account.lost(msg("springs made of links, or of a footing on a soil profile"), record.line)
            elif any("NONLINEAROPTION" in key or key.startswith("EP") for key in spring.unread()):
                self.account.lost(msg("the nonlinear properties of springs"), record.line)
        si = self.context.units.si
        values = [rounded(si(spring.number(dof, 0), force=1, length=-1 if dof[0] == "U" else 1)) for dof in _DOFS]
        return tuple(math.inf if dof in held else value for dof, value in zip(_DOFS, values, strict=True))

    def _rigid(self, record: Record) -> str | None:
        """The rigid diaphragm that a record names, if any. A semi-rigid one ties nothing: its slabs do."""
        if record.word("DIAPH", "NONE") in _NO_DIAPHRAGM:
            return None
        diaphragm = self.context.defined("DIAPHRAGM", record.text("DIAPH"), record)
        self.account.read(msg("diaphragms"), diaphragm.line)
        return diaphragm.name() if diaphragm.pick("TYPE", {"RIGID": True, "SEMIRIGID": False}, "RIGID") else None

    def basements(self, plans: Mapping[int, Any]) -> int:
        """How many storeys lie under the highest floor that restraints hold in place. Springs do not count."""
        levels = self.context.levels
        held: dict[int, list[int]] = defaultdict(list)
        for point, (stiffness, line) in self._held.items():
            level, drop = levels.under(point[2])
            below_roof = not drop and level in plans and level < len(levels.heights)
            if _holds_sideways(stiffness) and below_roof and _touches(plans[level], point):
                held[level].append(line)
        ground = max((level for level, lines in held.items() if len(lines) > 1), default=0)
        if ground:
            what = msg(
                "Restraints hold the floor of {name}, so codes take the ground there",
                name=quoted(levels.names[ground - 1]),
            )
            self.account.warn(what, held[ground][0])
        return ground

    def all_held(self, points: Floats) -> bool:
        return all(self._stiffness_at((x, y, z))[_DOFS.index("UZ")] == math.inf for x, y, z in points.tolist())

    def diaphragm_of(self, shape: Shape) -> str | None:
        """An area's rigid diaphragm: the one that ties most of its corners, or else the one assigned to it."""
        assigned = self._rigid(shape.record)
        corners = [self._tied.get((x, y, z)) for x, y, z in shape.points.tolist()]
        names = Counter(filter(None, (corner[0] if corner else assigned for corner in corners)))
        name, count = names.most_common(1)[0] if names else (assigned, 0)
        if count < (1 if assigned else 2):
            return None
        if count < len(corners):
            self.account.approximated(msg("panels with some corners in a diaphragm, which ties them whole"), shape.line)
        return name

    def place_ties(self, ends: Floats, rigid: Mapping[int, Mapping[str, Any]], floored: set[int]) -> None:
        """Tie the joints of diaphragms that no floor of theirs covers. `ends` are those of members and walls."""
        levels, tree = self.context.levels, KDTree(ends)
        loose: dict[tuple[int, str], list[tuple[Point3, int]]] = defaultdict(list)
        for point, (name, line) in self._tied.items():
            level, drop = levels.under(point[2])
            if name is None or tree.query(point)[0] > TOLERANCE or _holds_sideways(self._stiffness_at(point)):
                continue
            under = [other for other, plan in rigid.get(level, {}).items() if _touches(plan, point, 1.5 * TOLERANCE)]
            if drop or not level:
                self.account.lost(msg("diaphragms at the base or between levels"), line)
            elif not under:
                loose[level, name].append((point, line))
            elif under != [name]:
                self.account.approximated(msg("joints on a floor of another diaphragm, which ties them"), line)
        for (level, name), points in loose.items():
            there = ends[np.abs(ends[:, 2] - levels.elevations[level]) <= TOLERANCE]
            whole = level not in floored and KDTree([point for point, _ in points]).query(there)[0].max() <= TOLERANCE
            at = tuple(self.context.plan.place(point) for point, _ in sorted(points))
            made = call("add_diaphragm") if whole else call("add_diaphragm", at=at, name=name)
            _, first_line = points[0]
            self.context.program.add("Diaphragms", made, first_line, level)

    def place_supports(self, ends: Floats, lines: Floats, feet: Sequence[Foot], slabs: Mapping[int, Any]) -> None:
        """Support the base as a whole, then the walls and the joints that differ from it.

        `lines` are the members and the feet of walls, and `slabs` the plans of each level's meshed slabs.
        """
        context, program, levels = self.context, self.context.program, self.context.levels
        held = self._loaded_supports(ends, lines, slabs)
        tree, supports = KDTree(list(held)), list(held.values())

        def at(places: Floats) -> list[Stiffness]:
            gaps, nearest = tree.query(places)
            return [supports[n].stiffness if gap <= TOLERANCE else _FREE for gap, n in zip(gaps, nearest, strict=True)]

        base = set(at(ends[ends[:, 2] <= levels.elevations[0] + TOLERANCE]))
        # Springs go point by point, lest the joints of a mesh get them too.
        usual = next(iter(base)) if len(base) == 1 and set(next(iter(base))) <= {0.0, math.inf} else _FREE
        if usual != _FIXED:
            program.add("Supports", call("add_support", _restraint(usual)), supports[0].line)
        for foot in feet:
            both = tuple(math.inf if min(pair) == math.inf else 0.0 for pair in zip(*at(foot.corners), strict=True))
            if both != (usual if foot.storey == 1 else _FREE):
                made = call("add_support", _restraint(both))
                program.add("Supports", made, supports[0].line, foot.storey - 1, walls=foot.name)
        for point, support in held.items():
            level, drop = levels.under(point[2])
            if level or support.stiffness != usual:
                made = call("add_support", _restraint(support.stiffness), drop=drop or None)
                program.add("Supports", made, support.line, level, at=context.plan.place(point))

    def _loaded_supports(self, ends: Floats, lines: Floats, slabs: Mapping[int, Any]) -> dict[Point3, _Support]:
        """The supports that have some part of the structure on them."""
        points = np.reshape(list(self._held), (-1, 3))
        on_lines = np.isin(np.arange(len(points)), points_on(points, lines)[1])
        at_ends = KDTree(ends).query(points)[0] <= TOLERANCE
        loaded = {}
        for (point, support), joined in zip(self._held.items(), on_lines | at_ends, strict=True):
            level, drop = self.context.levels.under(point[2])
            if joined or (not drop and level in slabs and _touches(slabs[level], point)):
                loaded[point] = support
                self.account.read(msg("supports"), support.line)
            else:
                self.account.needless(msg("supports under nothing"), support.line)
        if not loaded:
            raise self.context.drawing.storeys[0].error("has no supports under the structure")
        return loaded


def _holds_sideways(stiffness: Stiffness) -> bool:
    return stiffness[:2] == _FIXED[:2]


def _touches(plan: Any, point: Point3, within: float = TOLERANCE) -> bool:
    return shapely.dwithin(plan, shapely.Point(point[:2]), within)


def _restraint(stiffness: Stiffness) -> str | Call:
    words = {0.0: "free", math.inf: None}
    options = {dof.lower(): words.get(value, value) for dof, value in zip(_DOFS, stiffness, strict=True)}
    return _NAMED.get(stiffness) or call("Restraint", **options)
