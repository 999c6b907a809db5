"""The grid, storeys and options that every part of a building refers to."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from numbers import Integral
from typing import Literal, TypeAlias

from femseis.arrays import Floats
from femseis.errors import InputError
from femseis.messages import msg, warning
from femseis.model import limits
from femseis.model import validate as v
from femseis.model.grid import Grid, Point
from femseis.model.import_notes import restored
from femseis.model.mass import USES, MassSource, Use
from femseis.model.parts import Parts, WallModel
from femseis.units import DISPLAY_SYSTEMS

Storeys: TypeAlias = int | str | Iterable[int | str] | None

BASE = "base"
_SMALL = 1000  # in SI; the usual loads in kgf lie below it, and those in N above


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Layout:
    name: str
    grid: Grid
    storey_heights: tuple[float, ...]
    storey_names: tuple[str, ...]
    elevations: tuple[float, ...]  # of the base and then of each floor; the ground is at zero
    basements: int
    rigid_zone: float
    units: str
    shear_deformation: bool
    plane: Literal["xz", "yz"] | None
    wall_model: WallModel
    mesh_size: float
    mass_source: MassSource | None
    vertical_mass: bool
    modes: int | None
    p_delta: Mapping[str, float]
    self_weight: Mapping[str, float]
    like_etabs: bool
    strict: bool
    notes: tuple[str, ...]
    parts: Parts = field(default_factory=Parts)

    def __init__(
        self,
        name: str,
        *,
        grid: Grid,
        storey_heights: Iterable[float],
        storey_names: Iterable[str] | None = None,
        basements: int = 0,
        rigid_zone: float = 0.0,
        units: str = "kN-m",
        shear_deformation: bool = True,
        plane: Literal["xz", "yz"] | None = None,
        wall_model: WallModel = "shell",
        mesh_size: float = 0.5,
        mass_source: MassSource | None = None,
        vertical_mass: bool = False,
        modes: int | None = None,
        p_delta: Mapping[str, float] | None = None,
        self_weight: Mapping[str, float] | None = None,
        like_etabs: bool = False,
        strict: bool = True,
        notes: Iterable[str] = (),
    ) -> None:
        heights = _heights(storey_heights)
        if v.whole("basements", basements, low=0) >= len(heights):
            raise InputError(f"basements is {basements} of {len(heights)} storeys. Leave a storey above ground.")
        if mass_source is not None:
            v.instance("mass_source", mass_source, MassSource, "a mass source, such as fs.MassSource(live=0.25)")
        vars(self).update(
            name=v.text("The building's name", name),
            grid=v.instance("grid", grid, Grid, "a grid, such as fs.Grid(x=[0, 5], y=[0, 5])"),
            storey_heights=heights,
            storey_names=_storey_names(storey_names, len(heights)),
            elevations=tuple(z - sum(heights[:basements]) for z in accumulate(heights, initial=0.0)),
            basements=basements,
            rigid_zone=v.number("rigid_zone", rigid_zone, low=0, high=1),
            units=v.choice("units", units, DISPLAY_SYSTEMS),
            shear_deformation=v.flag("shear_deformation", shear_deformation),
            plane=None if plane is None else v.choice("plane", plane, ("xz", "yz")),
            wall_model=checked_wall_model(wall_model),
            mesh_size=v.number("mesh_size (in m)", mesh_size, low=0.02, high=10),
            mass_source=mass_source,
            vertical_mass=v.flag("vertical_mass", vertical_mass),
            modes=None if modes is None else v.whole("modes", modes, low=1),
            p_delta=_factors("p_delta", {} if p_delta is None else p_delta),
            self_weight=_factors("self_weight", {"dead": 1} if self_weight is None else self_weight),
            like_etabs=v.flag("like_etabs", like_etabs),
            strict=v.flag("strict", strict),
            notes=tuple(restored(v.text("A note", note)) for note in v.listed("notes", notes, empty=True)),
            parts=Parts(),
        )


def _heights(given: Iterable[float]) -> tuple[float, ...]:
    v.check_ordered("storey_heights", given)
    values = v.listed("storey_heights", given)
    limits.STOREYS.enforce(len(values), "storey_heights has")
    numbers = [v.number(f"The height of storey {n}", height) for n, height in enumerate(values, 1)]
    steps = [upper - lower for lower, upper in pairwise(numbers)]
    if len(steps) > 1 and all(2 <= step <= 6 for step in steps):
        rest = ", ..." if len(numbers) > 3 else ""
        v.unusual(
            f"storey_heights is [{numbers[0]:g}, {numbers[1]:g}, {numbers[2]:g}{rest}], "
            "which look like elevations. Give the height of each storey, from floor to floor."
        )
    return tuple(v.plausible(f"The height of storey {n}", h, v.STOREY_HEIGHT) for n, h in enumerate(numbers, 1))


def _factors(what: str, given: Mapping[str, float]) -> dict[str, float]:
    factors = v.instance(what, given, dict, "a dict such as {'dead': 1}")
    return {case: v.number(f"The {what} factor of {case!r}", factor) for case, factor in factors.items()}


def checked_mesh_size(size: float | None) -> float | None:
    if isinstance(size, int) and 10 < size < 100:  # an import writes 100 for "whole"
        v.unusual(f"mesh_size is {size} m, which would divide nothing. Did you mean {size} * cm?")
    return None if size is None else v.number("mesh_size (in m)", size, low=0.02, high=100)


def checked_drop(layout: Layout, drop: float, storey: int, what: str = "drop") -> float:
    """A distance within the height of a storey. At the base it can only be zero."""
    return v.number(what, drop, low=0, high=(0.0, *layout.storey_heights)[storey] + 1e-9)


def checked_wall_model(model: WallModel) -> WallModel:
    options: tuple[WallModel, ...] = ("shell", "wide_column", "panel")
    return v.choice("The wall model", model, options)


def _storey_names(names: Iterable[str] | None, count: int) -> tuple[str, ...]:
    if names is None:
        return tuple(str(n + 1) for n in range(count))
    result = tuple(v.text("A storey name", name) for name in v.listed("storey_names", names, size=count))
    if len({BASE, *result}) <= count:
        raise InputError(f"storey_names is {list(result)}. Give each storey its own name, other than {BASE!r}.")
    return result


def storey_number(layout: Layout, storey: int | str, *, base: bool = False) -> int:
    """The number of a storey given by number or by name. With `base`, 0 and "base" are accepted too."""
    names = (BASE, *layout.storey_names)
    first = 0 if base else 1
    if isinstance(storey, str):
        return names.index(v.choice("The storey", storey, names[first:]))
    if isinstance(storey, bool) or storey not in range(first, len(names)):
        raise InputError(
            f"There is no storey {storey!r}: {layout.name!r} has storeys 1 to {len(names) - 1}, counted from "
            "the bottom. Correct the number, or add the storey to storey_heights."
        )
    return int(storey)


def storey_numbers(layout: Layout, storeys: Storeys, *, base: bool = False) -> list[int]:
    if storeys is None:
        return list(range(1, len(layout.elevations)))
    numbers = [storey_number(layout, storey, base=base) for storey in v.one_or_many("storeys", storeys)]
    if len(set(numbers)) < len(numbers):
        raise InputError(f"storeys is {numbers}, which repeats a storey. Name each once.")
    return numbers


def level_name(layout: Layout, level: int) -> str:
    """Such as "storey 3" or "the base", for messages."""
    return msg("storey {storey}", storey=layout.storey_names[level - 1]) if level else msg("the base")


def storey_list(layout: Layout, storeys: Iterable[int]) -> str:
    """Such as "storeys 1, 2", for messages."""
    names = [layout.storey_names[storey - 1] for storey in sorted(set(storeys))]
    if len(names) > 1:
        return msg("storeys {storeys}", storeys=", ".join(names))
    return msg("storey {storey}", storey="".join(names))


def place_name(layout: Layout, point: Point | Floats, level: int) -> str:
    """Such as "B2 on storey 3", for messages."""
    place = layout.grid.name((float(point[0]), float(point[1])))
    if not level:
        return msg("{place} on the base", place=place)
    return msg("{place} on storey {storey}", place=place, storey=layout.storey_names[level - 1])


def use_of(layout: Layout, use: Use | None, storey: int) -> Use:
    """The use that a live load was given; by default the top level is a roof."""
    if use is not None:
        return v.choice("use", use, USES)
    return "roof" if storey == len(layout.storey_heights) else "floor"


def warn(layout: Layout, message: str) -> None:
    """Add a warning to the building's notes, which every result repeats."""
    if not v.vouched() and (note := warning(message)) not in layout.notes:
        vars(layout)["notes"] = (*layout.notes, note)


def warn_if_bare(
    layout: Layout, what: str, values: Iterable[float | None], unit: str, likely: str, *, rare: bool = False
) -> None:
    """Warn of small whole numbers, which were probably typed in the `likely` unit and not multiplied by it.

    They are possible in SI, and so are kept. Any unit makes an int a float, and kgf makes it a fraction.
    `rare` says that no real value is so small.
    """
    in_kgf = "f-" in layout.units
    for value in values:
        if value and abs(value) < _SMALL and value % 1 == 0 and (rare or in_kgf or isinstance(value, Integral)):
            text = msg(
                "{what} is only {value:g} {unit}. If it was meant in other units, multiply it by `{likely}`.",
                what=what,
                value=value,
                unit=unit,
                likely=likely,
            )
            warn(layout, text)
