"""The properties of sections that femseis has no class for, from their outlines. X is across, and Y along axis 2."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import affinity

from femseis.arrays import cross
from femseis.etabs.records import Record
from femseis.model.geometry import ring_edges
from femseis.model.sections import rectangle_torsion

Size = Callable[[str], float]
_STRIPS = 400


class _Plate(NamedTuple):
    width: float
    depth: float
    x: float  # of its centre
    y: float


def steel_outline(kind: str, record: Record, size: Size) -> tuple[Any, float]:
    """The outline of a steel shape, and its torsion constant by thin-walled theory."""
    depth = size("D")
    if kind == "PIPE":
        inner = max(depth - 2 * size("T"), 0.0)
        return disc(depth).difference(disc(inner)), math.pi * (depth**4 - inner**4) / 32
    width, flange, web = size("B"), size("TF"), size("TW")
    if kind == "TUBE":
        mid_width, mid_depth = width - web, depth - flange
        torsion = 2 * (mid_width * mid_depth) ** 2 / max(mid_width / flange + mid_depth / web, 1e-9)
        return box(width, depth).difference(box(width - 2 * web, depth - 2 * flange)), torsion
    bottom_width = bottom_flange = 0.0
    if kind in ("I", "CHANNEL"):
        bottom_width, bottom_flange = size(record.first_of("BB", "B")), size(record.first_of("TFB", "TF"))
    top = _Plate(width, flange, 0.0, (depth - flange) / 2)
    flanges = [top, _Plate(bottom_width, bottom_flange, 0.0, (bottom_flange - depth) / 2)]
    web_centres = {"I": [0.0], "TEE": [0.0], "DOUBLE ANGLE": [-web / 2, web / 2]}.get(kind, [(web - width) / 2])
    if kind == "DOUBLE ANGLE" and record.number("DIS", 0) > 0:
        gap = size("DIS") / 2
        flanges = [_Plate(width / 2 - gap, flange, sign * (width / 4 + gap / 2), top.y) for sign in (-1, 1)]
        web_centres = [x + math.copysign(gap, x) for x in web_centres]
    webs = [_Plate(web, depth - flange - bottom_flange, x, (bottom_flange - flange) / 2) for x in web_centres]
    plates = [plate for plate in flanges + webs if min(plate.width, plate.depth) > 0]
    torsion = sum(rectangle_torsion(plate.width, plate.depth) for plate in plates)
    return shapely.union_all([box(*plate) for plate in plates]), torsion


def drawn_outline(lines: Sequence[Record], size: Callable[[Record, str], float]) -> Any:
    """One shape of the Section Designer; None if it is of a kind that is not known. Bars have an empty one."""
    first = lines[0]
    kind = first.word("SHAPETYPE").removeprefix("CONCRETE ").removeprefix("CONC ")
    if "REBAR" in kind or kind.startswith("REF"):
        return shapely.Polygon()
    if kind == "POLYGON":
        corners = [(size(line, "X"), size(line, "Y")) for line in lines if "POLYCORNER" in line]
        return shapely.Polygon(corners).buffer(0) if len(corners) > 2 else None
    if kind.startswith("RECTANG"):
        shape = box(size(first, "B"), size(first, "D"))
    elif kind.startswith("CIRC"):
        shape = disc(size(first, "D"))
    elif kind in ("TEE", "L") and min(size(first, key) for key in ("B", "D", "TF", "TW")) > 0:
        shape = steel_outline("TEE" if kind == "TEE" else "ANGLE", first, lambda key: size(first, key))[0]
    else:
        return None
    shape = affinity.scale(shape, *(-1 if first.yes(f"MIRROR{axis}") else 1 for axis in (2, 3)), origin=(0, 0))
    shape = affinity.rotate(shape, first.number("ROT", first.number("ROTN", 0)), origin=(0, 0))
    return affinity.translate(shape, size(first, "XC"), size(first, "YC"))


def box(width: float, depth: float, x: float = 0.0, y: float = 0.0) -> Any:
    if min(width, depth) <= 0:
        return shapely.Polygon()
    return shapely.box(x - width / 2, y - depth / 2, x + width / 2, y + depth / 2)


def disc(diameter: float) -> Any:
    return shapely.Point(0, 0).buffer(diameter / 2, quad_segs=256)


def properties(outline: Any, torsion: float | None) -> dict[str, float]:
    """The arguments of a GeneralSection. Without a torsion constant, Saint-Venant's A^4 / (40 Ip) stands for it."""
    centre = shapely.get_coordinates(outline.centroid)[0]
    edges = ring_edges(shapely.orient_polygons(outline)) - centre
    a, b = edges[:, 0], edges[:, 1]
    minor, major = cross(a, b) @ (a * a + a * b + b * b) / 12
    low, high = np.reshape(outline.bounds, (2, 2))
    return {
        "area": outline.area,
        "inertia_major": major,
        "inertia_minor": minor,
        "torsion_constant": torsion or outline.area**4 / (40 * (major + minor)),
        "shear_area_major": _shear_area(outline, 1, major),
        "shear_area_minor": _shear_area(outline, 0, minor),
        "depth": high[1] - low[1],
        "width": high[0] - low[0],
    }


def _shear_area(outline: Any, axis: int, inertia: float) -> float:
    """The shear area along an axis: I^2 over the integral of Q^2 / b."""
    low, high = np.reshape(outline.bounds, (2, 2))
    edges = np.union1d(np.linspace(low[axis], high[axis], _STRIPS), shapely.get_coordinates(outline)[:_STRIPS, axis])
    middle, step = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    cuts = np.tile([low - 1, high + 1], (len(middle), 1, 1))
    cuts[:, :, axis] = middle[:, None]
    width = shapely.length(shapely.intersection(outline, shapely.linestrings(cuts)))
    moment = width * step * (middle - shapely.get_coordinates(outline.centroid)[0, axis])
    solid = width > 0
    return float(inertia**2 / ((np.cumsum(moment) - moment / 2)[solid] ** 2 / width[solid] @ step[solid]))
