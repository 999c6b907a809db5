"""Rigour and fragility curves, which belong to no building."""

import re

import numpy as np
from matplotlib.axes import Axes

from femseis.assessment.fragility import Fragility
from femseis.assessment.rigour import RigourCurves, effective_height
from femseis.messages import msg
from femseis.report.plots.sheet import Sheet, rounded, series

_DESIGN_LEVELS = {
    "high": msg("high design level"),
    "moderate": msg("moderate design level"),
    "low": msg("low design level"),
    "pre_code": msg("pre_code design level"),
}
_HAZUS = re.compile(r"(HAZUS \S+), (\S+) design level(.*): (structural|nonstructural) damage, Sd in m")


def plot_rigour(curves: RigourCurves, ax: Axes | None, lang: str) -> Axes:
    sheet, count = Sheet(ax, lang), len(curves.periods)
    every = max(count // 6, 1)
    for n, (name, values) in enumerate(curves.index.items()):
        # Staggered, so that curves that coincide still show their markers.
        sheet.curve(curves.periods, values, name, **series(n), markevery=(n * every // len(curves.index), every))
    sheet.chart(sheet.heading(msg("Period"), "period"), sheet.say("Drift over its limit"))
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
    states = msg("Slight"), msg("Moderate"), msg("Extensive"), msg("Complete")
    for n, (state, median, values) in enumerate(zip(states, curves.medians, curves.exceedance(demands), strict=True)):
        label = sheet.say("{state}, median {median}", state=state, median=rounded(median))
        sheet.curve(demands, values, label, **series(n), markevery=[int(np.searchsorted(demands, median))])
    demand, basis = _described(sheet, curves.name)
    sheet.chart(demand, sheet.say("Probability of exceedance"))
    sheet.ax.set(xlim=(0, end), ylim=(0, 1.02))
    return sheet.finish(sheet.say("Fragility curves"), basis)


def _described(sheet: Sheet, name: str) -> tuple[str, str]:
    """The measure of demand and a subtitle. Only the names that femseis gives say what is measured."""
    if name == "Risk-UE thresholds, displacement in m":
        return sheet.say("Displacement (m)"), sheet.say("Risk-UE thresholds")
    if hazus := _HAZUS.fullmatch(name):
        kind, level, changes, part = hazus.groups()
        basis: str = _DESIGN_LEVELS.get(level, f"{level} design level")
        if changes:
            basis = msg("{level} (modified)", level=basis)
        if part == "structural":
            subtitle = sheet.say("{kind}, {level}: structural damage", kind=kind, level=basis)
        else:
            subtitle = sheet.say("{kind}, {level}: nonstructural damage", kind=kind, level=basis)
        return sheet.say("Spectral displacement (m)"), subtitle
    return sheet.say("Demand (in the medians' unit)"), "" if name == "Fragility" else name
