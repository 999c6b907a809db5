"""The outlines of a building's parts."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from femseis.arrays import Floats
from femseis.model.geometry import local_axes
from femseis.model.layout import Layout
from femseis.model.parts import Member, Wall
from femseis.model.sections import Circle, GeneralSection
from femseis.report.plots.sheet import Sheet
from femseis.units import cm, inch


def member_ends(members: Sequence[Member]) -> Floats:
    """(members, start and end, xyz)."""
    return np.reshape([(member.start, member.end) for member in members], (-1, 2, 3))


def end_sections(members: Sequence[Member]) -> list[Floats]:
    """For each member, the corners (2, k, 3) of its section at both ends."""
    ends, types = member_ends(members), [member.type for member in members]
    upright, angle = np.array([t.kind == "column" for t in types], bool), np.array([t.angle for t in types])
    axes = local_axes(ends[:, 1] - ends[:, 0], upright, angle)
    return [
        pair[:, None] + kind.shift + np.array(kind.section.outline) @ local[1:]
        for pair, kind, local in zip(ends, types, axes, strict=True)
    ]


def on_wall(building: Layout, wall: Wall, left: float, right: float, bottom: float, top: float) -> Floats:
    """The corners of a rectangle that is measured as the wall's openings are."""
    plan = wall.start + np.outer([left, right, right, left], np.subtract(wall.end, wall.start)) / wall.length
    return np.column_stack([plan, building.elevations[wall.storey - 1] + np.array([bottom, bottom, top, top])])


def wall_rings(building: Layout, wall: Wall) -> list[Floats]:
    """A wall's outline and then its openings', which turn the other way."""
    outline = on_wall(building, wall, 0, wall.length, 0, building.storey_heights[wall.storey - 1])
    return [outline, *(on_wall(building, wall, h.left, h.right, h.bottom, h.top)[::-1] for h in wall.holes)]


def floor_polygons(building: Layout, storey: int) -> list[Any]:
    return [floor.polygon for floor in building.parts.floors if floor.storey == storey and floor.polygon is not None]


def floor_rings(building: Layout, storey: int) -> list[list[Floats]]:
    """For each stretch of floor in plan, its outline and then its openings', which turn the other way."""
    # Grown and shrunk, so that slabs that meet within round-off leave no slivers.
    grown = shapely.buffer(floor_polygons(building, storey), 0.002, join_style="mitre")
    whole = shapely.buffer(shapely.union_all(grown), -0.002, join_style="mitre")
    parts = shapely.get_parts(shapely.orient_polygons(whole))
    return [[shapely.get_coordinates(r)[:-1] for r in shapely.get_rings(part)] for part in parts if not part.is_empty]


def closed(ring: Floats) -> Floats:
    return np.vstack([ring, ring[:1]])


def pierced(rings: Sequence[Floats]) -> Floats:
    """One polygon that fills as the first ring less the others. Draw its edges apart, as it has seams."""
    return np.vstack([part for ring in rings for part in (closed(ring), rings[0][:1])])


def size_unit(sheet: Sheet) -> tuple[str, float]:
    return ("in", inch) if sheet.units.startswith("kip") else ("cm", cm)


def caption(sheet: Sheet, part: Member | Wall, labels: str) -> str:
    """A part's name or its size; nothing for a section with no shape."""
    if labels == "names":
        return part.name

    def size(length: float) -> str:
        return f"{round(length / size_unit(sheet)[1], 1):g}"

    if isinstance(part, Wall):
        return sheet.say("t = {thickness}", thickness=size(part.thickness))
    section = part.type.section
    depth, width = section.size
    if isinstance(section, Circle):
        return f"Ø{size(depth)}"
    shape = {"TSection": "T ", "LSection": "L "}.get(type(section).__name__, "")
    bare = isinstance(section, GeneralSection) and not (depth and width)
    return "" if bare else f"{shape}{size(width)}\N{MULTIPLICATION SIGN}{size(depth)}"
