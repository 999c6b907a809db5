"""Labels that show only where they fit."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from femseis.arrays import Floats, cross

AROUND = ((1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (1, 0), (0, -1), (-1, 0))
_SIZE, _GAP = 6.5, 1.5  # points


@lru_cache(maxsize=4096)
def extent(text: str, size: float) -> tuple[float, float]:
    """Width and height in points."""
    font, lines = FontProperties(size=size), text.split("\n")
    widths = [text_to_path.get_text_width_height_descent(line or " ", font, ismath=False)[0] for line in lines]
    return max(widths), size * (1.2 * len(lines) - 0.2)


class Label(NamedTuple):
    text: str
    beside: Any  # a point, or the corners of what it stands beside
    sides: Sequence[tuple[int, int]] = AROUND  # of their box, to be tried in turn
    angle: float = 0.0
    span: Floats | None = None  # the ends of a line that it must not outgrow
    clearance: float = 0.0  # points
    colour: str = "#222222"


class Labels(Artist):
    """The room is known only once the figure is laid out, so they are placed as it is drawn, the first added first."""

    zorder = 10

    def __init__(self) -> None:
        super().__init__()
        self.set_in_layout(False)
        self.wanted: list[Label] = []
        self.shown: list[Text] = []
        self._obstacles: list[Floats] = []

    def add(self, label: Label) -> None:
        self.wanted.append(label)

    def along(self, text: str, ends: Floats, width: float, *, colour: str) -> None:
        """Beside the middle of a line of some width, reading along it."""
        run = ends[1] - ends[0]
        angle = 90 - (90 - round(float(np.degrees(np.arctan2(run[1], run[0]))))) % 180
        middle, half = ends.mean(axis=0), width / 2 * np.abs(run[::-1]) / np.hypot(*run)
        sides = ((0, 1), (0, -1)) if abs(angle) <= 45 else ((-1, 0), (1, 0))
        self.add(Label(text, [middle - half, middle + half], sides, angle=angle, span=ends, colour=colour))

    def avoid(self, points: Any) -> None:
        self._obstacles.append(_box(points))

    def avoid_line(self, x: Any, y: Any) -> None:
        """Keep off a curve, taken as many points."""
        steps = np.linspace(0, len(x) - 1, max(len(x), 200))
        points = np.column_stack([np.interp(steps, np.arange(len(x)), values) for values in (x, y)])
        self._obstacles += list(np.repeat(points[np.isfinite(points).all(axis=1), None], 2, axis=1))

    def draw(self, renderer: RendererBase) -> None:
        self.shown = self._placed() if self.get_visible() else []
        for text in self.shown:
            text.draw(renderer)
        self.stale = False

    def _placed(self) -> list[Text]:
        ax: Any = self.axes
        point, to_pixels, frame = ax.figure.dpi / 72, ax.transData.transform, ax.bbox.get_points()
        taken, placed = to_pixels(np.reshape(self._obstacles, (-1, 2))).reshape(-1, 2, 2), []
        for label in self.wanted:
            width, height = point * np.array(extent(label.text, _SIZE))
            if label.span is not None and width > 0.9 * np.hypot(*np.diff(to_pixels(label.span), axis=0)[0]):
                continue
            heading = np.abs([np.cos(np.radians(label.angle)), np.sin(np.radians(label.angle))])
            half = (width * heading + height * heading[::-1]) / 2
            low, high = to_pixels(_box(label.beside))
            for side in label.sides:
                step = side * (np.abs(high - low) / 2 + half + point * (_GAP + label.clearance))
                if heading.min() > 0.05:  # a sloping label stays by its line, which its box straddles
                    step = _beside(side, label.angle) * (np.hypot(*(high - low)) / 2 + height / 2 + point * _GAP)
                centre = (low + high) / 2 + step
                box = np.array([centre - half, centre + half])
                inside = (box[0] >= frame[0]).all() and (box[1] <= frame[1]).all()
                if inside and not ((box[0] < taken[:, 1]) & (box[1] > taken[:, 0])).all(axis=1).any():
                    taken = np.concatenate([taken, [box + point * _GAP * np.array([[-1], [1]])]])
                    placed.append(self._text(label, centre))
                    break
        return placed

    def _text(self, label: Label, centre: Floats) -> Text:
        text = Text(centre[0], centre[1], label.text, color=label.colour, fontsize=_SIZE, parse_math=False)
        text.set(ha="center", va="center", rotation=label.angle, figure=self.figure)
        # Lines behind it would pass for a minus sign, or hide one.
        text.set_bbox({"facecolor": "white", "edgecolor": "none", "alpha": 0.65, "pad": 0.3})
        return text


def _beside(side: tuple[int, int], angle: float) -> Floats:
    heading = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    return np.sign(cross(heading, np.array(side, float))) * np.array([-heading[1], heading[0]])


def _box(points: Any) -> Floats:
    corners = np.reshape(points, (-1, 2))
    return np.array([corners.min(axis=0), corners.max(axis=0)], float)
