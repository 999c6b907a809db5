"""Placing floors and diaphragms, and giving their masses."""

import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any, Literal

import shapely

from femseis.errors import InputError
from femseis.messages import msg
from femseis.model import validate as v
from femseis.model.grid import TOLERANCE, Grid, Place, points, window
from femseis.model.layout import Layout, Storeys, checked_mesh_size, level_name, storey_numbers, use_of, warn_if_bare
from femseis.model.mass import Use
from femseis.model.modifiers import ShellModifiers
from femseis.model.parts import Floor, FloorMass, Tie
from femseis.model.slabs import RibbedSlab, SolidSlab

_SIZE = v.Range(0.1, 500.0, "m", v.SPAN.forgotten)
_GYRATION = v.Range(0.2, 300.0, "m", {})


class Flooring(Layout):
    def add_floor(
        self,
        *,
        dead: float = 0.0,
        live: float = 0.0,
        storeys: Storeys = None,
        outline: Iterable[Place] | None = None,
        openings: Iterable[Iterable[Place]] = (),
        slab: SolidSlab | RibbedSlab | None = None,
        span: Literal["x", "y"] | float | None = None,
        diaphragm: bool | str = True,
        meshed: bool | Literal["membrane"] = False,
        mesh_size: float | None = None,
        modifiers: ShellModifiers | None = None,
        use: Use | None = None,
        loads: Mapping[str, float] | None = None,
    ) -> None:
        """Add a floor over the whole grid, or inside an `outline`.

        An outline or an opening is a list of corners; two places are opposite corners of a rectangle.
        `dead` adds to the weight of the `slab`, if there is one; `loads` gives area loads in other cases.
        The load spreads two ways, or one way along `span` ("x", "y" or degrees from X).
        Floors that touch share a rigid diaphragm; `diaphragm` may instead be a name, or False for none.
        A `meshed` slab is made of shells, and so adds stiffness and carries its own load; as a "membrane",
        they only stiffen it in its plane. `mesh_size` is that of its shells; the least on a level serves for all.
        `use` tells the mass source what the live load is: "floor", "roof" (the default on top), "storage", "tank".
        """
        if not isinstance(diaphragm, bool):
            v.text("diaphragm (True, False or a name)", diaphragm)
        if not isinstance(meshed, bool):
            v.choice("meshed (True, False or a word)", meshed, ("membrane",))
        _check_slab(slab, span, meshed, modifiers)
        shell = modifiers or ShellModifiers()
        extra = v.instance("loads", {} if loads is None else loads, dict, "a dict of load cases and area loads")
        pressures = [
            (v.choice("The load case", case, self.parts.load_cases), _area_load(case, value))
            for case, value in [("dead", dead), ("live", live), *extra.items()]
        ]
        if slab is not None:
            pressures += [(case, factor * slab.weight * shell.weight) for case, factor in self.self_weight.items()]
        elif diaphragm and not extra:
            v.plausible("The dead load of a rigid floor, its own weight included,", dead, v.FLOOR_WEIGHT, zero=True)
        polygon = self._plan(outline, openings)
        floors = [
            Floor(
                storey=storey,
                polygon=polygon,
                diaphragm=diaphragm,
                slab=slab,
                span=_span_angle(span),
                meshed=bool(meshed),
                membrane=meshed == "membrane",
                mesh_size=checked_mesh_size(mesh_size),
                modifiers=shell,
                loads=tuple((case, value) for case, value in pressures if value),
                use=use_of(self, use, storey),
                covers_grid=outline is None,
            )
            for storey in storey_numbers(self, storeys)
        ]
        self._lay(floors)
        occupied = any(floor.use != "roof" for floor in floors)
        warn_if_bare(self, msg("A floor load"), [dead, *extra.values()], "Pa", "kgf / m**2")
        warn_if_bare(self, msg("A floor load"), [live], "Pa", "kgf / m**2", rare=occupied)

    def add_diaphragm(
        self, *, storeys: Storeys = None, at: Iterable[Place] | None = None, name: str | None = None
    ) -> None:
        """Tie every joint of a level that has no floor into one rigid diaphragm, as in a plane frame.

        Or tie the joints `at` some places into the diaphragm of that `name`, which floors may share.
        """
        chosen = storey_numbers(self, storeys)
        if at is None and name is None:
            self._lay([Floor(storey, None, diaphragm=True) for storey in chosen])
            return
        name, places = v.text("The diaphragm's name (which goes with at=)", name), points(self.grid, "at", at or ())
        self.parts.ties += [Tie(storey, name, tuple(places)) for storey in chosen]

    def set_floor_mass(
        self,
        mass: float | None = None,
        *,
        storeys: Storeys = None,
        centre: Place | None = None,
        rotational_mass: float | None = None,
        radius_of_gyration: float | None = None,
        diaphragm: str | None = None,
    ) -> None:
        """Give a floor's whole mass in kg, its centre, or its rotational mass or radius of gyration.

        What is not given stays as the mass source finds it (or as in a uniform rectangle, if it finds nothing).
        `diaphragm` chooses among several on one level.
        """
        if mass is not None:
            v.plausible("The floor mass", mass, v.FLOOR_MASS)
        what = "The radius of gyration"
        if rotational_mass is not None:
            if mass is None or radius_of_gyration is not None:
                raise InputError("rotational_mass goes with a mass. Give both, or radius_of_gyration alone.")
            radius_of_gyration = math.sqrt(v.number("rotational_mass", rotational_mass, low=0) / mass)
            what += f" from rotational_mass={rotational_mass:g} kg m2"
        if radius_of_gyration is not None:
            v.plausible(what, radius_of_gyration, _GYRATION, zero=True)
        point = None if centre is None else self.grid.point(centre)
        chosen = storey_numbers(self, storeys)
        for other in self.parts.floor_masses:
            if other.storey in chosen and other.diaphragm == diaphragm:
                raise InputError(f"The mass of {level_name(self, other.storey)} is set twice. Check storeys=.")
        self.parts.floor_masses += [FloorMass(s, mass, point, radius_of_gyration, diaphragm) for s in chosen]
        warn_if_bare(self, msg("A floor mass"), [mass], "kg", "tonne")

    def _plan(self, outline: Iterable[Place] | None, openings: Iterable[Iterable[Place]]) -> Any:
        gross = _polygon(self.grid, "The floor outline", window(self.grid, None) if outline is None else outline)
        plan = gross
        for corners in v.listed("openings", openings, empty=True):
            if isinstance(corners, str | Real) or any(
                isinstance(item, Real) for item in v.listed("An opening", corners)
            ):
                raise InputError(f"openings has {corners!r}. Give a list of corners for each: [[(1, 1), (2, 3)]].")
            opening = _polygon(self.grid, "A floor opening", corners)
            if not gross.buffer(TOLERANCE).covers(opening):
                raise InputError(
                    f"The floor opening with bounds {opening.bounds} is not inside the floor, whose bounds are "
                    f"{gross.bounds}. Move the opening or extend the outline."
                )
            plan = plan.difference(opening)
        if plan.area < TOLERANCE:
            raise InputError("The openings leave no floor. Make them smaller, or leave the floor out.")
        return plan

    def _lay(self, floors: list[Floor]) -> None:
        """Add floors of one outline, unless they overlap those already there."""
        new, laid = floors[0].polygon, self.parts.floors_by_storey
        core = new.buffer(-TOLERANCE) if self.strict and new is not None else None
        for storey in sorted({floor.storey for floor in floors} & laid.keys()):
            others = laid[storey]
            if (
                new is None
                or others[0].polygon is None  # such a diaphragm is alone on its level
                or (core is not None and shapely.intersects(core, [other.polygon for other in others]).any())
            ):
                raise InputError(
                    f"Two floors or diaphragms overlap on {level_name(self, storey)}. "
                    "Limit the calls with storeys=, or give outlines that only touch."
                )
        for floor in floors:
            laid[floor.storey] = (*laid.get(floor.storey, ()), floor)
        self.parts.floors += floors


def _area_load(case: str, value: float) -> float:
    gravity = case in ("dead", "live")
    return v.plausible(f"The floor's {case} load", value, v.AREA_LOAD, zero=True, signed=not gravity)


def _span_angle(span: str | float | None) -> float | None:
    if isinstance(span, str):
        span = 90 * "xy".index(v.choice("span", span, ("x", "y")))
    return None if span is None else v.degrees("span", span)


def _check_slab(slab: object, span: object, meshed: bool | str, modifiers: object) -> None:
    if not isinstance(slab, SolidSlab | RibbedSlab | None):
        raise InputError(f"slab is {slab!r}. Give fs.SolidSlab(...) or fs.RibbedSlab(...).")
    if isinstance(slab, RibbedSlab) and slab.two_way != (span is None):
        raise InputError(
            f"The ribbed slab has two_way={slab.two_way} and the floor span={span!r}. "
            "Give a one-way slab the direction of its ribs (span='x' or 'y'), and a two-way slab none."
        )
    if meshed and not (isinstance(slab, SolidSlab) and (span is None or meshed == "membrane")):
        raise InputError("A meshed floor needs slab=fs.SolidSlab(...) and no span. Add the slab, or drop meshed=.")
    if modifiers is not None:
        v.instance("The floor's modifiers", modifiers, ShellModifiers, "fs.ShellModifiers(...)")
        if not meshed:
            raise InputError("Only a meshed floor has stiffness to modify. Add meshed=True, or drop modifiers=.")


def _polygon(grid: Grid, what: str, places: Iterable[Place]) -> Any:
    corners = [grid.point(place) for place in v.listed(f"{what} (a list of corners)", places)]
    if len(corners) > 2:
        v.check_ordered(what, places)
    if len(corners) == 2:
        (x0, y0), (x1, y1) = corners
        corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
    polygon = shapely.Polygon(corners if len(corners) > 2 else None)
    if not polygon.is_valid or polygon.area < TOLERANCE:
        raise InputError(
            f"{what} {corners} has no area or crosses itself. List the corners in order around it. "
            "For a plane frame, use add_diaphragm and line loads."
        )
    x0, y0, x1, y1 = polygon.bounds
    v.plausible(f"{what}'s size", max(x1 - x0, y1 - y0), _SIZE)
    return polygon
