"""The plan of a storey."""

import numpy as np
from matplotlib.axes import Axes

from femseis.arrays import Floats
from femseis.model.layout import Layout, storey_number
from femseis.model.parts import Wall
from femseis.report.plots import shapes
from femseis.report.plots.drafting import checked_labels, fill, frame, grid_lines, sizes_remark, stroke
from femseis.report.plots.labels import Label
from femseis.report.plots.sheet import BLUE, FLOOR, GREY, INK, PALE, RED, Sheet

_WALL = "#4F7189"


def plot_plan(building: Layout, storey: int | str, labels: str | None, ax: Axes | None, lang: str) -> Axes:
    number, labels, grid = storey_number(building, storey), checked_labels(labels), building.grid
    sheet = Sheet(ax, lang, building.units, size=(0.16, 0.13))
    members = [member for member in building.parts.members.values() if member.storey == number]
    columns, beams, braces = ([m for m in members if m.type.kind == kind] for kind in ("column", "beam", "brace"))
    walls = [wall for wall in building.parts.walls.values() if wall.storey == number]

    _floors(sheet, shapes.floor_rings(building, number))
    axes = (shapes.member_ends(beams) + np.reshape([beam.type.shift for beam in beams], (-1, 1, 3)))[..., :2]
    strips = [_strip(ends, beam.type.section.size[1]) for beam, ends in zip(beams, axes, strict=True)]
    fill(sheet, strips, "beams", "#DADADA", GREY, linewidths=0.4)
    slopes = shapes.member_ends(braces)[..., :2]
    stroke(sheet, list(slopes), "braces", RED, 1.0, linestyles="--", zorder=3)
    pierced = [_stretch(wall, 0, wall.length) for wall in walls if wall.holes]
    fill(sheet, pierced, "wall openings", "white", _WALL, linewidths=0.4)
    fill(sheet, [_stretch(wall, *leg) for wall in walls for leg in wall.legs], "walls", _WALL, _WALL)
    tops = [ends[1, :, :2] for ends in shapes.end_sections(columns)]
    fill(sheet, tops, "columns", INK, INK, zorder=4)
    for point in (top[0] / sheet.unit("length") for top in tops if not np.ptp(top, axis=0).all()):
        sheet.ax.plot(*point, "s", color=INK, markersize=3, zorder=4)  # a section with no size

    if labels:
        unit, lines = sheet.unit("length"), [np.array([wall.start, wall.end]) for wall in walls]
        for outline in (*tops, *strips, *(_stretch(wall, 0, wall.length) for wall in walls)):
            if np.abs(outline[1] - outline[0]).min() < 0.05:  # the box of a skew part would cover its own label
                sheet.labels.avoid(outline / unit)
        for column, top in zip(columns, tops, strict=True):
            sheet.labels.add(Label(shapes.caption(sheet, column, labels), top / unit))
        for wall, ends in zip(walls, lines, strict=True):
            sheet.labels.along(shapes.caption(sheet, wall, labels), ends / unit, wall.thickness / unit, colour=BLUE)
        for member, ends in zip((*beams, *braces), (*axes, *slopes), strict=True):
            if np.ptp(ends, axis=0).any():
                width = member.type.section.size[1] / unit
                sheet.labels.along(shapes.caption(sheet, member, labels), ends / unit, width, colour="#555555")

    sheet.chart(sheet.heading("X", "length"), sheet.heading("Y", "length"), grid=False)
    frame(sheet, [(grid.x[0], grid.y[0]), (grid.x[-1], grid.y[-1])])
    grid_lines(sheet, 0, grid.x, grid.x_labels)
    grid_lines(sheet, 1, grid.y, grid.y_labels)
    title = sheet.say("Plan of storey {storey}", storey=building.storey_names[number - 1])
    return sheet.finish(title, sizes_remark(sheet, labels))


def _floors(sheet: Sheet, floors: list[list[Floats]]) -> None:
    fill(sheet, [shapes.pierced(rings) for rings in floors], "floors", FLOOR, zorder=1)
    stroke(sheet, [shapes.closed(ring) for rings in floors for ring in rings], "floor edges", GREY, 0.5, zorder=1.6)
    crosses = [hole[n::2] for rings in floors for hole in rings[1:] if len(hole) == 4 for n in (0, 1)]
    stroke(sheet, crosses, "openings", PALE, 0.5, zorder=1.6)


def _stretch(wall: Wall, start: float, end: float) -> Floats:
    ends = wall.start + np.outer([start, end], np.subtract(wall.end, wall.start)) / wall.length
    return _strip(ends, wall.thickness)


def _strip(ends: Floats, width: float) -> Floats:
    x, y = ends[1] - ends[0]
    side = np.array([-y, x]) * width / 2 / max(np.hypot(x, y), 1e-9)
    return np.vstack([ends - side, ends[::-1] + side])
