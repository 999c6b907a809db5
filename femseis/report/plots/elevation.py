"""The elevation of a grid line."""

from collections.abc import Iterator

import numpy as np
import shapely
from matplotlib.axes import Axes

from femseis.arrays import Floats
from femseis.model.layout import Layout
from femseis.model.parts import Member
from femseis.report.plots import shapes
from femseis.report.plots.drafting import GridLine, checked_labels, fill, sizes_remark, stroke
from femseis.report.plots.labels import Label
from femseis.report.plots.sheet import BLUE, GREY, INK, Sheet

_LOOKS = {"brace": ("#DADADA", GREY), "beam": ("#DADADA", GREY), "column": ("#8A8A8A", INK)}


def plot_elevation(building: Layout, label: str, labels: str | None, ax: Axes | None, lang: str) -> Axes:
    line, labels = GridLine(building, label), checked_labels(labels)
    sheet = Sheet(ax, lang, building.units, size=(0.16, 0.13))
    unit, members = sheet.unit("length"), line.members
    line.draw_walls(sheet)
    stroke(sheet, list(_floors(line)), "floors", GREY, 1.0, zorder=1.8)
    stroke(sheet, list(_crossing_walls(line)), "crossing walls", GREY, 1.2, zorder=1.8)
    sides = [_side(m, line.flat(ends)) for m, ends in zip(members, shapes.end_sections(members), strict=True)]
    for kind, look in _LOOKS.items():
        of_kind = [side for member, side in zip(members, sides, strict=True) if member.type.kind == kind]
        fill(sheet, of_kind, f"{kind}s", *look, linewidths=0.4)

    if labels:
        for wall in line.walls:
            corners = line.flat(shapes.wall_rings(building, wall)[0]) / unit
            for angle, span in [(0, corners[:2])] if wall.length > 1.5 else [(90, corners[1:3])]:
                text = shapes.caption(sheet, wall, labels)
                sheet.labels.add(Label(text, corners, [(0, 0)], angle=angle, span=span, colour=BLUE))
        for member, side in sorted(zip(members, sides, strict=True), key=lambda pair: pair[0].type.kind != "column"):
            ends, width = (side[:2] + side[:1:-1]) / 2 / unit, float(np.hypot(*(side[3] - side[0]))) / unit
            colour = INK if member.type.kind == "column" else "#555555"
            sheet.labels.along(shapes.caption(sheet, member, labels), ends, width, colour=colour)
            if member.type.kind != "brace" and np.ptp(ends, axis=0).min() * unit < 0.05:
                sheet.labels.avoid(side / unit)
    line.frame(sheet)
    title = sheet.say("Elevation on line {line}", line=line.label)
    return sheet.finish(title, line.remark(sheet) or sizes_remark(sheet, labels))


def _side(member: Member, sections: Floats) -> Floats:
    """The rectangle that a member shows. A beam that was not shifted is drawn with its top at the floor."""
    ends = sections.mean(axis=1)
    x, z = ends[1] - ends[0]
    across = np.array([-z, x]) / np.hypot(x, z)
    reach = (sections[0] - ends[0]) @ across
    corners = np.vstack([ends + reach.min() * across, ends[::-1] + reach.max() * across])
    if member.type.kind == "beam" and not member.type.shift[2]:
        corners[:, 1] -= sections[0, :, 1].max() - member.start[2]
    return corners


def _floors(line: GridLine) -> Iterator[Floats]:
    for storey, z in enumerate(line.building.elevations[1:], 1):
        for polygon in shapes.floor_polygons(line.building, storey):
            ends = np.reshape(polygon.bounds, (2, 2))
            ends[:, 1 - line.along] = line.at
            for piece in shapely.get_parts(polygon.intersection(shapely.linestrings(ends))):
                if piece.length:
                    yield np.array([(at, z) for at in piece.bounds[line.along :: 2]])


def _crossing_walls(line: GridLine) -> Iterator[Floats]:
    drawn = set(map(id, line.walls))
    for wall in line.building.parts.walls.values():
        a, b = wall.start[1 - line.along] - line.at, wall.end[1 - line.along] - line.at
        if a * b <= 0 and a != b and wall.pier and id(wall) not in drawn:
            at = wall.start[line.along] + (wall.end[line.along] - wall.start[line.along]) * a / (a - b)
            yield np.array([(at, z) for z in line.building.elevations[wall.storey - 1 : wall.storey + 1]])
