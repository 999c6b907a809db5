"""Response spectra, with the building's modes on them."""

from contextlib import suppress

import numpy as np
from matplotlib.axes import Axes

from femseis.analysis.case import Direction, axis_of
from femseis.arrays import Floats
from femseis.errors import InputError
from femseis.messages import msg
from femseis.model import validate as v
from femseis.model.spectrum import Spectrum
from femseis.report.plots.labels import Label
from femseis.report.plots.sheet import BLUE, GREY, RED, Sheet, series
from femseis.report.plots.sources import by_code, source
from femseis.units import g
from femseis.workflow.result import Analysis, Comparison, solution_of

_LEAST_MASS = 0.01


def plot_spectrum(analysis: Analysis, direction: Direction, case: str | None, ax: Axes | None, lang: str) -> Axes:
    results, dynamics = source(analysis, direction, case), solution_of(analysis).dynamics
    if isinstance(results, str):
        cases = solution_of(analysis).building.parts.spectrum_cases
        spectral = cases[v.choice("The spectrum case", results, cases)]
        function, scale, heading, name = spectral.spectrum, spectral.scale, np.array(spectral.direction), results
    else:
        assert analysis.code is not None
        function, scale, heading, name = results.spectrum, 1.0, np.eye(3)[axis_of(direction)], analysis.code.title
    sheet, modes = Sheet(ax, lang), dynamics.modes
    shares = (modes.participation[:, :3] @ heading) ** 2 / (modes.total[:3] @ heading**2)
    marked = np.argsort(-shares)[: max(np.count_nonzero(shares >= _LEAST_MASS), 1)]
    periods = _periods(modes.periods[marked].max())
    main, higher = (scale * _ordinates(function, periods, fundamental=flag) for flag in (True, False))
    sheet.curve(periods, main, name, color=BLUE, linewidth=1.5)
    if not np.allclose(main, higher, equal_nan=True):
        sheet.curve(periods, higher, sheet.say("For the higher modes"), color=BLUE, linewidth=1.0, linestyle="--")
    first, at = dynamics.fundamental(modes, heading), modes.periods[marked]
    heights = [scale * function(t, fundamental=bool(n <= first)) / g for n, t in zip(marked, at.tolist(), strict=True)]
    sheet.ax.vlines(at, 0, heights, colors=GREY, linewidths=0.5, linestyles=":")
    look = {"marker": "o", "markersize": 4.5, "color": RED, "linestyle": "none"}
    sheet.curve(at, heights, sheet.say("Modes (participating mass)"), **look)
    sheet.labels.avoid_line(periods, main)
    for n, period, height in zip(marked, at, heights, strict=True):
        sheet.labels.add(Label(f"{n + 1} ({100 * shares[n]:.0f} %)", (period, height), clearance=2))
    _frame(sheet, periods)
    along = "XYZ"[int(np.abs(heading).argmax())]
    if isinstance(results, str):
        return sheet.finish(sheet.say("Spectrum along {axis}", axis=along))
    return sheet.finish(sheet.say("Design spectrum along {axis}", axis=along))


def plot_compared_spectra(comparison: Comparison, direction: Direction, ax: Axes | None, lang: str) -> Axes:
    results = {name: result for name, (_, result) in by_code(comparison, direction).items()}
    sheet, longest = Sheet(ax, lang), max(result.period for result in results.values())
    periods = _periods(longest)
    for n, (name, result) in enumerate(results.items()):
        samples = np.union1d(periods, [result.period])
        look = series(n) | {"markevery": [int(np.searchsorted(samples, result.period))], "markersize": 5}
        sheet.curve(samples, _ordinates(result.spectrum, samples, fundamental=True), name, **look)
    _frame(sheet, periods)
    title = sheet.say("Design spectra along {axis}", axis=direction.upper())
    return sheet.finish(title, sheet.say("Marked at the fundamental period"))


def _periods(longest: float) -> Floats:
    """The periods to draw a spectrum at: closer at the short end, where spectra turn sharply."""
    return max(np.ceil(1.5 * longest), 2.0 if longest < 0.4 else 3.0) * np.linspace(0, 1, 301) ** 1.5


def _ordinates(function: Spectrum, periods: Floats, *, fundamental: bool) -> Floats:
    """A spectrum's ordinates in g; NaN where the spectrum is not defined, as beyond the end of a table."""
    values = np.full(len(periods), np.nan)
    for n, period in enumerate(periods.tolist()):
        with suppress(InputError):
            values[n] = function(period, fundamental=fundamental) / g
    return values


def _frame(sheet: Sheet, periods: Floats) -> None:
    sheet.chart(sheet.heading(msg("Period"), "period"), sheet.say("Pseudo-acceleration (g)"))
    sheet.ax.set(xlim=(0, 1.04 * periods[-1]), ylim=(0, 1.15 * sheet.ax.dataLim.y1 or 1))
