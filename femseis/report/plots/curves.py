"""Rigour and fragility curves, which belong to no building."""

import re

import numpy as np
from matplotlib.axes import Axes

from femseis.assessment.fragility import Fragility
from femseis.assessment.rigour import RigourCurves, effective_height
from femseis.report.plots.sheet import Sheet, rounded, series

_STATES = (
    "Slight, median {median}",
    "Moderate, median {median}",
    "Extensive, median {median}",
    "Complete, median {median}",
)
_HAZUS = re.compile(r"(HAZUS \S+), (\S+) design level(.*): (structural|nonstructural) damage, Sd in m")


def plot_rigour(curves: RigourCurves, ax: Axes | None, lang: str) -> Axes:
    sheet, count = Sheet(ax, lang), len(curves.periods)
    every = max(count // 6, 1)
    for n, (name, values) in enumerate(curves.index.items()):
        # Staggered, so that curves that coincide still show their markers.
        sheet.curve(curves.periods, values, name, **series(n), markevery=(n * every // len(curves.index), every))
    sheet.chart(sheet.heading("Period", "period"), sheet.say("Drift over its limit"))
    sheet.ax.set_xlim(left=0)
    sheet.ax.set_ylim(bottom=0)
    if curves.relative_to:
        sheet.ax.yaxis.label.set_text(sheet.say("Ratio of indices"))
        return sheet.finish(sheet.say("Rigour index relative to {code}", code=curves.relative_to))
    return sheet.finish(
        sheet.say("Rigour index at an effective height of {height:g} m", height=effective_height(curves))
    )


def plot_fragility(curves: Fragility, ax: Axes | None, lang: str) -> Axes:
    sheet = Sheet(ax, lang)
    end = curves.medians[-1] * min(np.exp(1.3 * curves.dispersion[-1]), 3.0)
    demands = np.union1d(end * np.linspace(0, 1, 201) ** 2, curves.medians)
    for n, (state, median, values) in enumerate(zip(_STATES, curves.medians, curves.exceedance(demands), strict=True)):
        label = sheet.say(state, median=rounded(median))
        sheet.curve(demands, values, label, **series(n), markevery=[int(np.searchsorted(demands, median))])
    demand, basis = _described(sheet, curves.name)
    sheet.chart(sheet.say(demand), sheet.say("Probability of exceedance"))
    sheet.ax.set(xlim=(0, end), ylim=(0, 1.02))
    return sheet.finish(sheet.say("Fragility curves"), basis)


def _described(sheet: Sheet, name: str) -> tuple[str, str]:
    """The measure of demand and a subtitle. Only the names that femseis gives say what is measured."""
    if name == "Risk-UE thresholds, displacement in m":
        return "Displacement (m)", sheet.say("Risk-UE thresholds")
    if found := _HAZUS.fullmatch(name):
        kind, level, changes, part = found.groups()
        phrase = (
            "{kind}, {level}: structural damage" if part == "structural" else "{kind}, {level}: nonstructural damage"
        )
        level = sheet.say(f"{level} design level") + sheet.say(" (modified)") * bool(changes)
        return "Spectral displacement (m)", sheet.say(phrase, kind=kind, level=level)
    return "Demand (in the medians' unit)", name * (name != "Fragility")
