"""Ticks that thin out rather than overlap."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axis import Axis
from matplotlib.ticker import Formatter, Locator, MaxNLocator

from femseis.report.plots.labels import extent

_SIZE = 7  # points


def _length(axis: Any) -> float:
    """The length of an axis, in points."""
    box = axis.axes.bbox
    return 72 * (box.width if axis.axis_name == "x" else box.height) / axis.figure.dpi


class Numbers(MaxNLocator):
    """Matplotlib's own leaves room for about four digits, and drifts and forces have more."""

    def __init__(self) -> None:
        super().__init__(steps=[1, 2, 5, 10])

    def __call__(self) -> Sequence[float]:
        axis: Any = self.axis
        digits = max(len(f"{tick:.9g}") for tick in MaxNLocator(5).tick_values(*axis.get_view_interval()))
        room = 6 * digits + 10 if axis.axis_name == "x" else 18
        self.set_params(nbins=int(min(max(_length(axis) / room, 2), 9)))
        return super().__call__()


class _Names(Formatter):
    def __init__(self, names: dict[float, str]) -> None:
        self.names = names

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.names.get(x, "")


class _Thinned(Locator):
    def __init__(self, sizes: dict[float, float]) -> None:
        self.sizes = sizes

    def __call__(self) -> Sequence[float]:
        axis: Any = self.axis
        low, high = sorted(axis.get_view_interval())
        scale, kept, edge = _length(axis) / (high - low), [], -float("inf")
        # From the top, so that the roof is always named.
        for at, size in sorted(self.sizes.items(), reverse=True):
            if low <= at <= high and (high - at) * scale - size / 2 >= edge:
                kept.append(at)
                edge = (high - at) * scale + size / 2
        return kept[::-1]


def name_ticks(axis: Axis, places: Sequence[float], names: Sequence[str], *, bubbles: bool = False) -> None:
    """Users' names in place of numbers."""
    shape = "circle,pad=0.3" if max(map(len, names)) <= 2 else "round,pad=0.35,rounding_size=0.8"
    box = {"boxstyle": shape, "facecolor": "white", "edgecolor": "#777777", "linewidth": 0.5} if bubbles else None
    across = getattr(axis, "axis_name", "") == "x"
    widths = [max(extent(name, _SIZE)[0], _SIZE) if across or (bubbles and len(name) <= 2) else _SIZE for name in names]
    sizes = {at: width + (6.5 if bubbles else 1.5) for at, width in zip(places, widths, strict=True)}
    axis.set_major_locator(_Thinned(sizes))
    axis.set_major_formatter(_Names(dict(zip(places, names, strict=True))))
    axis.set_tick_params(labelsize=_SIZE, length=0 if bubbles else 3, pad=5 if bubbles else 3.5)
    # All that may ever be needed, since ticks made later would read dollar signs as mathematics.
    for tick in axis.get_major_ticks(len(places)):
        for label in (tick.label1, tick.label2):
            label.set(parse_math=False, bbox=box)
