"""What plans and elevations share: a true scale, grid bubbles, and the parts that lie on a grid line."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection

from femseis.arrays import Bools, Floats
from femseis.messages import msg
from femseis.model import validate as v
from femseis.model.layout import Layout
from femseis.model.parts import Member, Wall
from femseis.report.plots import shapes
from femseis.report.plots.sheet import GREY, INK, PALE, WALL, Sheet, dress
from femseis.report.plots.ticks import name_ticks

_NEAR = 0.3  # m; walls and beams are often flush with a column's face, and so off its grid line


def checked_labels(labels: str | None) -> str | None:
    return None if labels is None else v.choice("labels (or None)", labels, ("names", "sections"))


def sizes_remark(sheet: Sheet, labels: str | None) -> str:
    return sheet.say("Sections in {unit}", unit=shapes.size_unit(sheet)[0]) if labels == "sections" else ""


def fill(sheet: Sheet, polygons: Sequence[Floats], name: str, face: str, edge: str = "none", **look: Any) -> None:
    """Draw filled polygons, whose corners are in m."""
    scaled = [polygon / sheet.unit("length") for polygon in polygons]
    look = {"linewidths": 0.5, "zorder": 2} | look
    sheet.ax.add_collection(PolyCollection(scaled, facecolors=face, edgecolors=edge, label=name, **look))


def stroke(sheet: Sheet, lines: Sequence[Floats], name: str, colour: str, width: float, **look: Any) -> None:
    scaled = [line / sheet.unit("length") for line in lines]
    sheet.ax.add_collection(LineCollection(scaled, colors=colour, linewidths=width, label=name, **look))


def frame(sheet: Sheet, otherwise: Sequence[Any], stretch: float = 1.0) -> None:
    """Show what was drawn, or else these points, with the horizontal scale `stretch` times the vertical."""
    ax = sheet.ax
    if not np.isfinite(ax.dataLim.get_points()).all():
        ax.update_datalim(np.array(otherwise) / sheet.unit("length"))
    low, high = ax.dataLim.get_points()
    x, y = max(0.07 * ((high - low) * [stretch, 1]).max(), 0.5 / sheet.unit("length")) / np.array([stretch, 1])
    # A plane frame's plan is a line, which still needs room for its labels and its scale.
    x, y = np.maximum([x, y], (0.25 * (high - low)[::-1] * [1 / stretch, stretch] - (high - low)) / 2)
    ax.set(xlim=(low[0] - x, high[0] + x), ylim=(low[1] - y, high[1] + y), aspect=1 / stretch)


def grid_lines(sheet: Sheet, axis: int, places: Sequence[float], names: Sequence[str], *, bubbles: bool = True) -> None:
    """Lines across the drawing, named along its top or its right side."""
    ax, at = sheet.ax, [place / sheet.unit("length") for place in places]
    lines = [np.array([(a, 0), (a, 1)])[:, :: 1 - 2 * axis] for a in at]
    across = ax.get_yaxis_transform() if axis else ax.get_xaxis_transform()
    look: dict[str, Any] = {"colors": PALE, "linewidths": 0.5, "linestyles": [(0, (10, 3, 2, 3))], "zorder": 1.5}
    ax.add_collection(LineCollection(lines, transform=across, **look), autolim=False)
    side = ax.secondary_yaxis("right") if axis else ax.secondary_xaxis("top")
    side.spines[:].set_visible(False)
    named = side.yaxis if axis else side.xaxis
    # Layouts allow for a tick's text but not for its bubble; a blank label makes the room.
    blank = " " if axis else ""
    dress(named, blank if bubbles else sheet.say("Storey"))
    name_ticks(named, at, names, bubbles=bubbles)


class GridLine:
    """The vertical plane through a grid line, and the members and walls in it."""

    def __init__(self, building: Layout, label: str) -> None:
        grid = building.grid
        self.building, self.label = building, v.choice("The grid line", label, grid.x_labels + grid.y_labels)
        self.along = int(label in grid.x_labels)  # the axis that it runs along
        places, labels = (grid.x, grid.x_labels) if self.along else (grid.y, grid.y_labels)
        self.at = places[labels.index(label)]
        self._near = min([_NEAR, *(abs(other - self.at) / 2 for other in places if other != self.at)])
        self.members = [m for m in building.parts.members.values() if self._lies(m.start, m.end)]
        self.walls = [wall for wall in building.parts.walls.values() if self._lies(wall.start, wall.end)]

    def _lies(self, start: Sequence[float], end: Sequence[float]) -> bool:
        a, b = start[1 - self.along] - self.at, end[1 - self.along] - self.at
        return max(abs(a), abs(b)) <= self._near and abs(a - b) <= 0.5 * np.linalg.norm(np.subtract(start, end))

    def holds(self, points: Floats) -> Bools:
        return np.abs(points[..., 1 - self.along] - self.at) <= self._near

    def flat(self, points: Floats) -> Floats:
        return points[..., [self.along, 2]]

    def remark(self, sheet: Sheet) -> str:
        return "" if self.members or self.walls else sheet.say("No member or wall lies on this line")

    def draw_walls(self, sheet: Sheet, face: str = WALL, edge: str = GREY) -> None:
        walls = [[self.flat(ring) for ring in shapes.wall_rings(self.building, wall)] for wall in self.walls]
        fill(sheet, [shapes.pierced(rings) for rings in walls], "walls", face, zorder=1)
        stroke(sheet, [shapes.closed(ring) for rings in walls for ring in rings], "wall edges", edge, 0.5, zorder=1.6)

    def draw_skeleton(self, sheet: Sheet) -> None:
        """Pale walls and the members' axes, as a background for results."""
        self.draw_walls(sheet, "#F0F0F0", PALE)
        stroke(sheet, list(self.flat(shapes.member_ends(self.members))), "members", INK, 0.7, zorder=3)

    def stretch(self, sheet: Sheet) -> float:
        """The factor on widths that makes a slender elevation fill the axes, which leaves room for its results."""
        parts: list[Member | Wall] = [*self.members, *self.walls]
        places = [end[self.along] for part in parts for end in (part.start, part.end)]
        slenderness = sum(self.building.storey_heights) / max(np.ptp(places or [0.0]), 3.0)
        return float(np.clip(0.9 * slenderness * sheet.width / sheet.height, 1, 3))

    def frame(self, sheet: Sheet, stretch: float = 1.0) -> None:
        building, grid = self.building, self.building.grid
        places, names = (grid.y, grid.y_labels) if self.along else (grid.x, grid.x_labels)
        sheet.chart(sheet.heading("XY"[self.along], "length"), sheet.heading(msg("Elevation"), "length"), grid=False)
        frame(sheet, [(places[0], building.elevations[0]), (places[-1], building.elevations[-1])], stretch)
        grid_lines(sheet, 0, places, names)
        grid_lines(sheet, 1, building.elevations, (sheet.say("Base"), *building.storey_names), bubbles=False)
