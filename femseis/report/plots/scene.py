"""A building in three dimensions."""

from collections.abc import Callable, Sequence
from io import BytesIO
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d import proj3d
from mpl_toolkits.mplot3d.art3d import Line3DCollection, Poly3DCollection

from femseis.arrays import Floats
from femseis.model.geometry import at_height
from femseis.model.layout import Layout
from femseis.report.plots import shapes
from femseis.report.plots.sheet import FLOOR, GREY, INK, PALE, SIZE, WALL, Sheet

Move = Callable[[Floats], Floats]

_VIEWS = {None: (20, -58), "xz": (0, -90), "yz": (0, 0)}
_HALF_VIEW = 0.086  # of Matplotlib's projected coordinates, the part that fills the axes


class Scene:
    """A 3D drawing. Matplotlib sorts by depth only within a collection, so storeys are painted from the bottom up."""

    def __init__(self, building: Layout, ax: Axes | None, lang: str) -> None:
        self.building, self.sheet = building, Sheet(ax, lang, building.units, solid=True, size=(0.14, 0.14))
        self.ax = cast(Any, self.sheet.ax)
        self.ax.computed_zorder = False
        self.members = list(building.parts.members.values())
        self._points: list[Floats] = []
        size = max(len(building.storey_heights), (len(self.members) + len(building.parts.walls)) ** 0.5 / 2)
        self.pen = float(np.clip(6 / size, 0.35, 1.1))

    def lines(self, lines: Sequence[Floats], name: str, colour: str, width: float) -> None:
        if len(lines):
            self._add(Line3DCollection(self._padded(lines), colors=colour, linewidths=width * self.pen), name)

    def faces(self, faces: Sequence[Floats], name: str, colour: str, alpha: float, edge: str = "none") -> None:
        if len(faces):
            look = {"facecolors": colour, "edgecolors": edge, "linewidths": 0.4 * self.pen, "alpha": alpha}
            self._add(Poly3DCollection(self._padded(faces), **look), name)

    def _padded(self, paths: Sequence[Floats]) -> Floats:
        most = max(map(len, paths))
        padded = np.array([path[np.minimum(np.arange(most), len(path) - 1)] for path in paths])
        self._points.append(padded.reshape(-1, 3))
        return padded / self.sheet.unit("length")

    def _add(self, collection: Any, name: str) -> None:
        collection.set(label=name, clip_on=False, in_layout=False, zorder=1)
        self.ax.add_collection(collection, autolim=False)

    def _floors(self, storey: int) -> list[list[Floats]]:
        z = self.building.elevations[storey]
        floors = shapes.floor_rings(self.building, storey)
        return [[at_height(ring, np.full(len(ring), z)) for ring in rings] for rings in floors]

    def wires(self, name: str, colour: str) -> None:
        """The bare outlines, as a background."""
        building = self.building
        rings = [shapes.wall_rings(building, wall)[0] for wall in building.parts.walls.values()]
        self.lines([*shapes.member_ends(self.members), *map(shapes.closed, rings)], name, colour, 0.6)
        edges = (rings[0] for storey in range(1, len(building.elevations)) for rings in self._floors(storey))
        self.lines(list(map(shapes.closed, edges)), f"{name} floors", colour, 0.4)

    def solid(self, members: Sequence[Floats], move: Move = np.asarray, *, colour: str = INK, alpha: float) -> None:
        """Draw the building. `members` has a line for each, and `move` displaces the corners of walls and floors."""
        building = self.building
        for storey in range(1, len(building.elevations)):
            axes = [(m.type.kind, line) for m, line in zip(self.members, members, strict=True) if m.storey == storey]
            walls = [shapes.wall_rings(building, w) for w in building.parts.walls.values() if w.storey == storey]
            walls, floors = ([list(map(move, rings)) for rings in parts] for parts in (walls, self._floors(storey)))
            # A wall's seams run along its foot or to the corner of an opening; only whole walls can show their edges.
            self.faces([shapes.pierced(rings) for rings in walls if len(rings) > 1], "pierced walls", WALL, 0.9)
            self.lines([shapes.closed(r) for rings in walls if len(rings) > 1 for r in rings], "wall edges", GREY, 0.4)
            self.faces([rings[0] for rings in walls if len(rings) == 1], "walls", WALL, 0.9, "#4F7189")
            self.lines([line for kind, line in axes if kind != "beam"], "columns and braces", colour, 1.2)
            self.faces([shapes.pierced(rings) for rings in floors], "floors", FLOOR, alpha)
            self.lines([shapes.closed(ring) for rings in floors for ring in rings], "floor edges", GREY, 0.5)
            self.lines([line for kind, line in axes if kind == "beam"], "beams", colour, 0.8)

    def finish(self, title: str, *remarks: str) -> Axes:
        building, ax, unit = self.building, self.ax, self.sheet.unit("length")
        if not self._points:
            (x, y), z = (building.grid.x, building.grid.y), building.elevations[0]
            lines = [[(a, y[0], z), (a, y[-1], z)] for a in x] + [[(x[0], b, z), (x[-1], b, z)] for b in y]
            self.lines(list(np.array(lines)), "grid", PALE, 1.0)
        self._triad()
        points = np.vstack(self._points) / unit
        low, high = points.min(axis=0), points.max(axis=0)
        half = np.maximum(high - low, 0.01 * (high - low).max()) / 2
        ax.set_axis_off()
        ax.set_proj_type("ortho")
        ax.view_init(*_VIEWS[building.plane])
        for set_limits, middle, reach in zip((ax.set_xlim, ax.set_ylim, ax.set_zlim), low + half, half, strict=True):
            set_limits(middle - reach, middle + reach)
        ax.set_box_aspect(half.copy())
        seen = np.abs(proj3d.proj_transform(*points.T, ax.get_proj())[:2]).max()
        ax.set_box_aspect(half.copy(), zoom=_HALF_VIEW / seen)
        return self.sheet.finish(title, *remarks)

    def _triad(self) -> None:
        """Draw the axes beside the leftmost corner, in place of three scales that would crowd the drawing."""
        points, plane = np.vstack(self._points), self.building.plane
        arm = 0.08 * max(np.ptp(points, axis=0).max(), 1.0)
        axes = ["xyz".index(name) for name in plane or "xyz"]
        origin = points.min(axis=0) - arm * np.array({None: (1.6, 0.9, 0), "xz": (1.9, 0, 0), "yz": (0, 1.9, 0)}[plane])
        tips = arm * np.eye(3)[axes]
        self.lines([np.array([origin, origin + tip]) for tip in tips], "axes", GREY, 0.7 / self.pen)
        for axis, tip in zip(axes, tips, strict=True):
            at = (origin + 1.35 * tip) / self.sheet.unit("length")
            self.ax.text(*at, "XYZ"[axis], fontsize=SIZE - 1, color=GREY, ha="center", va="center")


def plot_model(building: Layout, ax: Axes | None, lang: str) -> Axes:
    scene = Scene(building, ax, lang)
    scene.solid(list(shapes.member_ends(scene.members)), alpha=0.65)
    return scene.finish(building.name)


def plot_picture(building: Layout) -> bytes:
    """A PNG of the model."""
    figure, file = Figure(figsize=(4.5, 4.5), layout="constrained"), BytesIO()
    plot_model(building, figure.add_subplot(projection="3d"), "en")
    figure.savefig(file, format="png", dpi=110)
    return file.getvalue()
