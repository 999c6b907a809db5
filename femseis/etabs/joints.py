"""What is assigned to points: restraints, springs, masses and diaphragms."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from femseis.arrays import Floats
from femseis.etabs.context import Context
from femseis.etabs.drawing import Shape
from femseis.etabs.expressions import Call, call, rounded
from femseis.etabs.loads import DOWN, Loads
from femseis.etabs.records import Record, merged, quoted
from femseis.messages import msg
from femseis.model.geometry import points_on
from femseis.model.grid import TOLERANCE
from femseis.model.parts import Point3
from femseis.units import g

Stiffness = tuple[float, ...]

_DOFS = ("UX", "UY", "UZ", "RX", "RY", "RZ")
_FREE, _FIXED = (0.0,) * 6, (math.inf,) * 6
_NAMED: dict[Stiffness, str] = {
    _FREE: "free",
    _FIXED: "fixed",
    _FIXED[:3] + _FREE[3:]: "pinned",
    _FIXED[:2] + _FREE[2:]: "lateral",
}
_APART = "DISCONNECTED"


class Joints:
    def __init__(self, context: Context, loads: Loads) -> None:
        self.context, self.account = context, context.account
        self._held: dict[Point3, tuple[Stiffness, int]] = {}
        self._tied: dict[Point3, tuple[str | None, int]] = {}
        context.source.each("POINTSPRING", "DIAPHRAGM")
        for lines in context.source.assigned("POINTASSIGN").values():
            record = merged(lines)
            point = context.drawing.joint(record)
            if any(stiffness := self._stiffness(record)):
                before = self._held.get(point, (_FREE,))[0]
                self._held[point] = tuple(a + b for a, b in zip(before, stiffness, strict=True)), record.line
            if record.word("DIAPH", "FROMSHELLOBJECT") != "FROMSHELLOBJECT":
                self._tied[point] = self._rigid(record), record.line
            if (mass := record.number("MASSUXUY", 0)) and (case := loads.patterns.mass_case("Added mass")):
                self.account.read(msg("added masses"), record.line_of("MASSUXUY"))
                weight = g * context.units.si(mass, 1, -1)
                loads.at_point(case, np.array(point), np.append(weight * DOWN, np.zeros(3)), record.line)
            context.close(record, "USERJOINT|INCLUDEINANALYSISMESH|MASSUZ")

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
        values = [rounded(si(spring.number(dof, 0), 1, -1 if n < 3 else 1)) for n, dof in enumerate(_DOFS)]
        return tuple(math.inf if dof in held else value for dof, value in zip(_DOFS, values, strict=True))

    def _rigid(self, record: Record) -> str | None:
        """A semi-rigid diaphragm ties nothing: its slabs do."""
        if record.word("DIAPH", "NONE") in ("NONE", _APART, "FROMSHELLOBJECT"):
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
            if stiffness[:2] == _FIXED[:2] and not drop and level in plans and level < len(levels.heights):
                held[level] += [line] * shapely.dwithin(plans[level], shapely.Point(point[:2]), TOLERANCE).item()
        ground = max((level for level, lines in held.items() if len(lines) > 1), default=0)
        if ground:
            what = msg(
                "Restraints hold the floor of {name}, so codes take the ground there",
                name=quoted(levels.names[ground - 1]),
            )
            self.account.warn(what, held[ground][0])
        return ground

    def all_held(self, points: Floats) -> bool:
        return all(self._held.get((x, y, z), (_FREE,))[0][2] == math.inf for x, y, z in points.tolist())

    def diaphragm_of(self, shape: Shape) -> str | None:
        """An area's own, or the one that ties its corners."""
        own, corners = self._rigid(shape.record), [self._tied.get((x, y, z)) for x, y, z in shape.points.tolist()]
        names = Counter(corner[0] if corner else own for corner in corners)
        name, count = max(
            ((name, count) for name, count in names.items() if name), key=lambda item: item[1], default=(own, 0)
        )
        if count < (1 if own else 2):
            return None
        if count < len(corners):
            self.account.approximated(msg("panels with some corners in a diaphragm, which ties them whole"), shape.line)
        return name

    def place_ties(self, ends: Floats, rigid: Mapping[int, Mapping[str, Any]], floored: set[int]) -> None:
        """Joints of diaphragms that no floor of theirs covers. `ends` are those of members and walls."""
        levels, tree = self.context.levels, KDTree(ends)
        found: dict[tuple[int, str], list[tuple[Point3, int]]] = defaultdict(list)
        for point, (name, line) in self._tied.items():
            level, drop = levels.under(point[2])
            if name is None or tree.query(point)[0] > TOLERANCE or self._held.get(point, (_FREE,))[0][:2] == _FIXED[:2]:
                continue
            under = [
                own
                for own, plan in rigid.get(level, {}).items()
                if shapely.dwithin(plan, shapely.Point(point[:2]), 1.5 * TOLERANCE)
            ]
            if drop or not level:
                self.account.lost(msg("diaphragms at the base or between levels"), line)
            elif not under:
                found[level, name].append((point, line))
            elif under != [name]:
                self.account.approximated(msg("joints on a floor of another diaphragm, which ties them"), line)
        for (level, name), points in found.items():
            there = ends[np.abs(ends[:, 2] - levels.elevations[level]) <= TOLERANCE]
            whole = level not in floored and KDTree([point for point, _ in points]).query(there)[0].max() <= TOLERANCE
            at = tuple(self.context.plan.place(point) for point, _ in sorted(points))
            self.context.program.add(
                "Diaphragms", call("add_diaphragm", **({} if whole else {"at": at, "name": name})), points[0][1], level
            )

    def place_supports(
        self, ends: Floats, lines: Floats, feet: Sequence[tuple[int, str, Floats]], slabs: Mapping[int, Any]
    ) -> None:
        """`lines` are the members and the feet of walls, and `slabs` the plans of each level's meshed slabs."""
        context, program, levels = self.context, self.context.program, self.context.levels
        points = np.reshape(list(self._held), (-1, 3))
        on = np.isin(np.arange(len(points)), points_on(points, lines)[1]) | (KDTree(ends).query(points)[0] <= TOLERANCE)
        held = {}
        for (point, (stiffness, line)), joined in zip(self._held.items(), on, strict=True):
            level, drop = levels.under(point[2])
            if joined or (
                not drop and level in slabs and shapely.dwithin(slabs[level], shapely.Point(point[:2]), TOLERANCE)
            ):
                held[point] = stiffness, line
                self.account.read(msg("supports"), line)
            else:
                self.account.needless(msg("supports under nothing"), line)
        if not held:
            raise context.drawing.storeys[0].error("has no supports under the structure")
        tree, kinds = KDTree(list(held)), [stiffness for stiffness, _ in held.values()]

        def at(places: Floats) -> list[Stiffness]:
            return [kinds[n] if gap <= TOLERANCE else _FREE for gap, n in zip(*tree.query(places), strict=True)]

        base = set(at(ends[ends[:, 2] <= levels.elevations[0] + TOLERANCE]))
        # Springs go point by point, lest the joints of a mesh get them too.
        usual = next(iter(base)) if len(base) == 1 and set(next(iter(base))) <= {0.0, math.inf} else _FREE
        line = next(iter(held.values()))[1]
        if usual != _FIXED:
            program.add("Supports", call("add_support", _restraint(usual)), line)
        for storey, name, corners in feet:
            both = tuple(math.inf if min(pair) == math.inf else 0.0 for pair in zip(*at(corners), strict=True))
            if both != (usual if storey == 1 else _FREE):
                program.add("Supports", call("add_support", _restraint(both)), line, storey - 1, walls=name)
        for point, (stiffness, line) in held.items():
            level, drop = levels.under(point[2])
            if level or stiffness != usual:
                program.add(
                    "Supports",
                    call("add_support", _restraint(stiffness), drop=drop or None),
                    line,
                    level,
                    at=context.plan.place(point),
                )


def _restraint(stiffness: Stiffness) -> str | Call:
    words = {0.0: "free", math.inf: None}
    return _NAMED.get(stiffness) or call(
        "Restraint", **{dof.lower(): words.get(x, x) for dof, x in zip(_DOFS, stiffness, strict=True)}
    )
