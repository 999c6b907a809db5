"""Turning a plot into an image for the report."""

import io
import threading
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

Plot = Callable[..., Any]  # takes `ax` and `lang`

_LARGEST_SVG = 300_000  # bytes; a denser drawing is quicker to show and to print as a bitmap
_DRAWING = threading.Lock()  # Matplotlib's settings are global


class Solid(partial[Any]):
    """A plot that needs 3D axes."""


class Image(NamedTuple):
    subtype: str  # of its media type
    data: bytes
    title_lines: list[str]  # for a caption, as the title is left out of the image


def drawn(plot: Plot, size: tuple[float, float], *, solid: bool) -> Image:
    from matplotlib import rc_context, rcParamsDefault
    from matplotlib.figure import Figure

    settings: dict[Any, Any] = {key: value for key, value in rcParamsDefault.items() if key != "backend"}
    with _DRAWING, rc_context({**settings, "font.size": 8, "svg.hashsalt": "femseis"}):
        figure, file = Figure(figsize=size, layout="constrained"), io.BytesIO()
        ax = plot(ax=figure.add_subplot(projection="3d" if solid else None))
        ax.set_title("")
        lines = ax.get_label().split("\n")
        if not solid:
            figure.savefig(file, format="svg", metadata={"Date": None, "Creator": None})
            if file.tell() <= _LARGEST_SVG:
                return Image("svg+xml", file.getvalue(), lines)
        figure.savefig(file := io.BytesIO(), format="png", dpi=200)
    return Image("png", file.getvalue(), lines)
