"""Slabs and decks. Like panels that share an edge become one floor."""

from collections import defaultdict
from dataclasses import dataclass, replace
from statistics import median
from typing import Any

import numpy as np
import shapely

from femseis.arrays import norm
from femseis.etabs.context import Context
from femseis.etabs.drawing import Shape
from femseis.etabs.expressions import Call, Items, call, rounded
from femseis.etabs.joints import Joints
from femseis.etabs.loads import Loads
from femseis.etabs.materials import material_of
from femseis.etabs.shells import AreaSection, default_mesh_size, own_mesh_size, shell_modifiers, within_limits
from femseis.messages import msg
from femseis.model.geometry import components, groups_of, polygons
from femseis.model.grid import TOLERANCE

_RANKS = {"STIFF": 0, "DROP": 1}
_CRACK = 0.002  # m; narrower gaps between panels come from rounding
_SHORTEST_EDGE = 4 * TOLERANCE  # panels that share less meet at a corner
_PRECISION = 1e-4  # m, as in `snapped`


@dataclass(frozen=True, eq=False)
class _Panel:
    shape: Shape
    section: AreaSection | None
    polygon: Any
    pressures: dict[str, float]
    diaphragm: str | None


def plan_of(shape: Shape) -> Any:
    polygon = shapely.Polygon(shape.points[:, :2])
    return polygon if polygon.is_valid else shapely.union_all(polygons(shapely.make_valid(polygon)))


class Floors:
    """Makes floors of level panels. By level, it gathers the `plans` of all, of `rigid` and of `meshed` ones."""

    def __init__(self, context: Context, loads: Loads, joints: Joints) -> None:
        self.context, self.loads, self.joints = context, loads, joints
        self.rigid: dict[int, dict[str, Any]] = defaultdict(dict)
        self.meshed: dict[int, Any] = {}
        self.plans: dict[int, Any] = {}
        self._panels: dict[int, list[_Panel]] = defaultdict(list)
        self._openings: dict[int, list[Any]] = defaultdict(list)

    def take(self, shape: Shape, section: AreaSection | None, level: int, *, opening: bool) -> None:
        account, polygon = self.context.account, plan_of(shape)
        if opening:
            account.read(msg("openings"), shape.line)
            self._openings[level].append(polygon)
            return
        if section and self._is_dropped(shape):
            return
        pressures = self.loads.of_area(shape, 1.0)
        if section:
            pressures |= self.loads.patterns.excess_mass(section.weight, section.mass_weight)
        if polygon.area <= TOLERANCE:
            account.needless(msg("floors with no area"), shape.line)
        else:
            account.read(msg("floor panels"), shape.line)
            self._panels[level].append(_Panel(shape, section, polygon, pressures, self.joints.diaphragm_of(shape)))

    def _is_dropped(self, shape: Shape) -> bool:
        """Whether to leave a panel out, as ETABS does one of five corners or more that it is to cut into n by m."""
        if len(shape.points) <= 4 or shape.record.word("OBJMESHTYPE", "") != "MESHN1XN2":
            return False
        if self.context.restore_dropped:
            self.context.account.approximated(
                msg("slabs of over four corners that are to be meshed n by m, which ETABS drops and this model keeps"),
                shape.line,
            )
        else:
            self.context.account.warn(
                msg(
                    "ETABS drops slabs of over four corners that are to be meshed n by m, and so does this model: the "
                    "building's real mass is greater. Keep them with --restore-dropped (restore_dropped=True in "
                    "Python), and mesh them otherwise in ETABS"
                ),
                shape.line,
            )
        return not self.context.restore_dropped

    def place(self) -> None:
        for level, panels in sorted(self._panels.items()):
            holes = shapely.union_all(self._openings[level])
            panels = [replace(p, polygon=p.polygon.difference(holes)) if holes.area else p for p in panels]
            panels = self._joining_diaphragms(level, self._overlaid(panels))
            sizes = [self._mesh_size(p) for p in panels if p.section and (p.section.bends or not p.diaphragm)]
            if sizes and max(sizes) > 1.5 * min(sizes):
                self.context.account.approximated(
                    msg("the meshes of a level's slabs, which take their median size"), panels[0].shape.line
                )
            alike: dict[Call, list[_Panel]] = defaultdict(list)
            for panel in panels:
                if panel.section or panel.pressures or panel.diaphragm:
                    alike[self._options(panel, within_limits(median(sizes or [1])))].append(panel)
            for made, group in alike.items():
                for polygon in _joined([panel.polygon for panel in group]):
                    outline, *openings = (
                        tuple(map(self.context.plan.place, ring.coords[:-1])) for ring in shapely.get_rings(polygon)
                    )
                    floor = call("add_floor", outline=outline, openings=tuple(openings) or None, **dict(made.options))
                    self.context.program.add("Floors", floor, group[0].shape.line, level)
            if alike:
                self.plans[level] = shapely.union_all([panel.polygon for group in alike.values() for panel in group])
            self.meshed[level] = shapely.union_all([p.polygon for p in panels if p.section and p.section.bends])

    def _overlaid(self, panels: list[_Panel]) -> list[_Panel]:
        """The panels cut so that none overlap. Slabs keep the greater load; an area with no section adds its own."""
        panels = sorted(panels, key=_precedence)
        plans = [panel.polygon for panel in panels]
        shrunk = shapely.buffer(plans, -TOLERANCE, join_style="mitre")
        pairs = shapely.STRtree(plans).query(shrunk, predicate="intersects")
        pieces = [[panel] for panel in panels]
        for later, earlier in sorted(pairs[:, pairs[0] > pairs[1]].T.tolist()):
            (yielding,) = pieces[later]
            cut = []
            for governing in pieces[earlier]:
                loads = dict(governing.pressures)
                for case, pressure in yielding.pressures.items():
                    before = loads.get(case, 0.0)
                    loads[case] = max(before, pressure, key=abs) if yielding.section else before + pressure
                both = replace(governing, pressures=loads, diaphragm=governing.diaphragm or yielding.diaphragm)
                cut.append(replace(governing, polygon=_solid(governing.polygon - yielding.polygon)))
                cut.append(replace(both, polygon=_solid(governing.polygon & yielding.polygon)))
                yielding = replace(yielding, polygon=_solid(yielding.polygon - governing.polygon))
            pieces[later], pieces[earlier] = [yielding], [piece for piece in cut if piece.polygon.area]
            if yielding.section:
                what = msg("slabs that overlap, where one governs and carries the greater load of each pattern")
                self.context.account.approximated(what, yielding.shape.line)
        return [piece for group in pieces for piece in group if piece.polygon.area]

    def _joining_diaphragms(self, level: int, panels: list[_Panel]) -> list[_Panel]:
        """The panels, with diaphragms that touch made one, since a joint can be in one alone."""
        plans = self.rigid[level]
        for name in dict.fromkeys(panel.diaphragm for panel in panels if panel.diaphragm):
            tied = [panel for panel in panels if panel.diaphragm == name]
            plan = shapely.union_all([panel.polygon for panel in tied])
            for other in [other for other in plans if shapely.dwithin(plans[other], plan, 3 * TOLERANCE)]:
                self.context.account.lost(
                    msg("the difference between diaphragms that touch, which are joined"), tied[0].shape.line
                )
                panels = [replace(panel, diaphragm=name) if panel.diaphragm == other else panel for panel in panels]
                plan = plan.union(plans.pop(other))
            plans[name] = plan
        return panels

    def _options(self, panel: _Panel, mesh_size: float) -> Call:
        context, section, patterns = self.context, panel.section, self.loads.patterns
        pressures = dict(panel.pressures)
        options: dict[str, object] = {}
        if section:
            meshed = section.bends or (not panel.diaphragm and "membrane")
            span = rounded(panel.shape.record.number("ANG", 0) % 180) if section.one_way and not section.bends else None
            factor = 1.0 if meshed else section.factors["W"]
            material = material_of(context, section.record, section.material_key, factor).variable
            if (ribs := section.ribs) and not meshed and ribs.two_way == (span is None):
                sizes = {"depth": ribs.depth, "topping": ribs.topping, "rib_width": ribs.width}
                slab = call(
                    "RibbedSlab", **sizes, rib_spacing=ribs.spacing, two_way=ribs.two_way or None, material=material
                )
            else:
                slab = call("SolidSlab", thickness=section.thickness, material=material)
            for case, share in patterns.self_weight.items():
                pressures[case] = pressures.get(case, 0.0) + share * section.sheeting * section.factors["W"]
            options = {
                "slab": context.program.define("Sections", section.record.name(), slab, section.record.line),
                "span": span,
            }
            if meshed:
                modifiers = shell_modifiers(context, section, panel.shape.line)
                options |= {"meshed": meshed, "mesh_size": mesh_size, "modifiers": modifiers}
        loads = tuple(
            (case, context.units.load(x, 2))
            for case, x in sorted(pressures.items())
            if x and case not in patterns.incomplete
        )
        return call("add_floor", **options, diaphragm=panel.diaphragm or False, loads=Items(loads) if loads else None)

    def _mesh_size(self, panel: _Panel) -> float:
        record = panel.shape.record
        kind, points = record.word("OBJMESHTYPE", "DEFAULT"), panel.shape.points
        sides = norm(np.diff(points[:3], axis=0))
        if kind == "MESHN1XN2" and len(points) <= 4:
            return float((sides / [record.positive("MESHFLOORN1"), record.positive("MESHFLOORN2")]).max())
        if kind == "NOAUTOMESH":
            return float(np.ptp(points, axis=0).max())
        if kind == "DEFAULT":
            return default_mesh_size(self.context, "FLOORMESHMAXSIZE")
        return own_mesh_size(self.context, record, "FLOORMESHMAXSIZE")


def _precedence(panel: _Panel) -> tuple[int, float]:
    """Where panels overlap the least governs: a stiff slab, then a drop, then the smaller, then a bare area."""
    if panel.section is None:
        return 3, 0
    return _RANKS.get(panel.section.record.word("SLABTYPE", ""), 2), panel.polygon.area


def _solid(shape: Any) -> Any:
    return shapely.MultiPolygon(polygons(shape))


def _joined(parts: list[Any]) -> list[Any]:
    """The plans of the floors that panels make: valid, and with their corners as the script has them."""
    panels = shapely.get_parts(parts)
    grown = shapely.buffer(panels, _CRACK, join_style="mitre")
    pairs = shapely.STRtree(grown).query(grown).T
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    shared = shapely.area(shapely.intersection(*grown[pairs.T])) / (2 * _CRACK)  # the length of common edge
    plans = []
    for group in groups_of(components(len(panels), pairs[shared > _SHORTEST_EDGE])).values():
        closed = shapely.union_all(grown[group]).buffer(-_CRACK, join_style="mitre")
        whole = _snapped_plans(shapely.normalize(closed).simplify(_CRACK / 4))
        changed = shapely.union_all(whole) ^ shapely.union_all(panels[group])
        if changed.buffer(-TOLERANCE).is_empty:
            plans += whole
        else:  # mitres can fill or cut more than cracks
            plans += [plan for panel in panels[group] for plan in _snapped_plans(panel)]
    return polygons(shapely.normalize(shapely.MultiPolygon(plans)))


def _snapped_plans(shape: Any) -> list[Any]:
    """A plan with its corners rounded, and parted at any neck where that would make a ring touch itself."""
    valid = shapely.make_valid(shape, method="structure", keep_collapsed=False)
    return polygons(shapely.set_precision(shapely.set_precision(valid, _PRECISION), 0))
