"""The axes that a plot is drawn on, and what all plots share: words, units, palette, title and legend."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox, ScaledTranslation

from femseis.errors import InputError
from femseis.model import validate as v
from femseis.report.plots.labels import Labels, extent
from femseis.report.plots.ticks import Numbers
from femseis.report.wording import Display
from femseis.units import display_unit, inch

# Okabe and Ito's colours. Dashes and markers repeat what they say, for grey print.
BLUE, RED, GREEN, ORANGE, PURPLE, SKY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"
INK, GREY, PALE, FLOOR, WALL = "#222222", "#777777", "#CCCCCC", "#EEF1F4", "#A9BCCB"
SIZE = 8  # points

_COLOURS = (BLUE, RED, GREEN, INK, ORANGE, PURPLE, SKY, GREY, "#882255", "#999933")
_DASHES = ("-", (0, (5, 2)), (0, (5, 1.5, 1, 1.5)), (0, (1, 1.2)), (0, (9, 2)))
_MARKERS = "os^DvP<X>*h"
_LEGEND_KEY = 5 * SIZE  # points that an entry takes beside its words


def series(n: int) -> dict[str, Any]:
    """The look of the nth of several curves."""
    return {
        "color": _COLOURS[n % len(_COLOURS)],
        "linestyle": _DASHES[n % len(_DASHES)],
        "marker": _MARKERS[n % len(_MARKERS)],
        "markersize": 3.5,
        "linewidth": 1.3,
    }


class Sheet(Display):
    """One plot as it is drawn. Make it once the options are checked, so that an error leaves no empty figure open."""

    def __init__(
        self,
        ax: Axes | None,
        lang: str,
        units: str = "kN-m",
        *,
        solid: bool = False,
        size: tuple[float, float] = (0.16, 0.10),
    ) -> None:
        super().__init__(lang, units)
        if ax is None:
            from matplotlib import pyplot

            figure = pyplot.figure(figsize=(size[0] / inch, size[1] / inch), layout="constrained")
            ax = figure.add_subplot(projection="3d" if solid else None)
        self.ax = v.instance("ax", ax, Axes, "Matplotlib axes, or None for a new figure")
        if (ax.name == "3d") != solid:
            remedy = "axes made with projection='3d'" if solid else "axes made with no projection"
            raise InputError(f"This plot is {3 if solid else 2}D, but ax is not. Give {remedy}.")
        self._entries: list[tuple[Artist, str]] = []
        # In points, before the figure is laid out.
        slot = np.multiply(ax.get_position(original=True).size, ax.figure.bbox.size)
        self.width, self.height = 72 * slot / ax.figure.dpi
        self.labels = Labels()
        if not solid:
            ax.add_artist(self.labels)

    def unit(self, quantity: str) -> float:
        """The size in SI of a quantity's display unit."""
        return display_unit(self.units, quantity)[1]

    def heading(self, name: str, quantity: str) -> str:
        """The label of an axis: a name, as `show` gives it, and its unit."""
        unit = display_unit(self.units, quantity)[0].replace(" ", "·")
        return f"{self.show(name)} ({unit})" if unit else self.show(name)

    def chart(self, x: str, y: str, *, grid: bool = True) -> None:
        """Label both axes."""
        ax = self.ax
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines[:].set_color(GREY)
        for axis, label in ((ax.xaxis, x), (ax.yaxis, y)):
            dress(axis, label)
            axis.set_major_locator(Numbers())
        ax.ticklabel_format(useOffset=False, scilimits=(-5, 9))
        ax.set_axisbelow(True)
        ax.grid(color="#E6E6E6", linewidth=0.5)
        ax.grid(grid)

    def curve(self, x: Any, y: Any, label: str, **look: Any) -> Line2D:
        """Draw a line, and list it in the legend."""
        (line,) = self.ax.plot(x, y, **look)
        self.key(line, label)
        return line

    def key(self, artist: Artist, label: str) -> None:
        artist.set_label(label)
        self._entries.append((artist, label))

    def finish(self, title: str, *remarks: str) -> Axes:
        """Add the title, with the remarks that are not empty under it, and the legend."""
        lines = [self._wrapped(line, 1.05 * self.width, SIZE + 1) for line in (title, *remarks) if line]
        self.ax.set_title("\n".join(lines), fontsize=SIZE + 1, color=INK, parse_math=False)
        self.ax.set_label("\n".join(filter(None, (title, *remarks))))  # unwrapped, for a caption
        if self._entries:
            self._legend(*zip(*self._entries, strict=True))
        if self.ax.name == "3d" or self.ax.get_aspect() != "auto":
            self.ax.add_artist(_Margins())
        return self.ax

    @staticmethod
    def _wrapped(text: str, width: float, size: float) -> str:
        """A text broken into lines. Matplotlib's own wrapping reads dollar signs as mathematics."""
        needed = extent(text, size)[0]
        return text if needed <= width else textwrap.fill(text, max(int(0.95 * len(text) * width / needed), 12))

    def _legend(self, artists: Sequence[Artist], labels: Sequence[str]) -> None:
        """Add the legend under the axes, where it hides nothing."""
        ax, room = self.ax, 1.1 * self.width
        labels = [self._wrapped(label, room - _LEGEND_KEY, SIZE) for label in labels]
        widths = np.array([extent(label, SIZE)[0] + _LEGEND_KEY for label in labels])
        columns_that_fit = (n for n in range(len(labels), 1, -1) if sum(map(max, np.array_split(widths, n))) <= room)
        rows = math.ceil(len(labels) / next(columns_that_fit, 1))
        below = ScaledTranslation(0, -(0 if ax.name == "3d" else 28) / 72, ax.figure.dpi_scale_trans)
        legend = ax.legend(
            artists,
            ["-"] * len(labels),  # the real ones would be dropped if they began with an underscore
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=ax.transAxes + below,
            ncols=math.ceil(len(labels) / rows),
            fontsize=SIZE,
            frameon=False,
            borderaxespad=0.2,
            handlelength=2.8,
            handletextpad=0.6,
            columnspacing=1.4,
            labelspacing=0.35,
        )
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set(text=label, parse_math=False)


def dress(axis: Axis, label: str) -> None:
    axis.set_label_text(label, fontsize=SIZE, parse_math=False)
    axis.set_tick_params(labelsize=SIZE, color=GREY, length=3)
    axis.get_offset_text().set_fontsize(SIZE)


def rounded(value: float) -> str:
    """Three digits or all the whole ones, with no exponent."""
    decimals = int(np.clip(2 - np.floor(np.log10(abs(value))), 0, 6)) if value else 0
    return f"{value:.{decimals}f}".replace("-", "\N{MINUS SIGN}")


class _Margins(Artist):
    """Draws nothing, and claims the margins that axes of a fixed shape would need if they filled their slot.

    Constrained layout counts on the slack around such axes, then takes that slack away, and so crops their words.
    """

    def __init__(self) -> None:
        super().__init__()
        self.set_clip_on(False)

    def get_window_extent(self, renderer: Any = None) -> Bbox:
        ax: Any = self.axes
        self.set_in_layout(False)
        try:
            needed = ax.get_tightbbox(renderer, for_layout_only=True).get_points()
        finally:
            self.set_in_layout(True)
        slot = ax.get_position(original=True).transformed(ax.figure.transSubfigure).get_points()
        cramped = (needed - slot) * [[-1], [1]] > -ax.figure.dpi / 24
        return Bbox(np.where(cramped, slot + needed - ax.bbox.get_points(), needed))
