"""Masses and modes, which differ from code to code with the mass source and the cracking."""

from collections.abc import Iterator

import numpy as np

from femseis.messages import msg
from femseis.report.workbook.motion import floor_columns
from femseis.report.workbook.sheet import Column, Sheet, upside_down
from femseis.report.workbook.style import Coded, Style
from femseis.workflow.result import Analysis

_BASE_LEFT_OUT = msg("The mass at the base, which ETABS lists, does not move and is left out.")
_WHOLE_FLOOR = msg("Mass and centre are those of the whole floor; ETABS counts only the part in the diaphragm.")
_UNSHIFTED = msg("With the masses in place, not shifted for accidental eccentricity.")


def modal_sheets(style: Style, analyses: Coded) -> Iterator[Sheet]:
    for name, read, note in (
        ("Mass Summary by Story", _masses, _BASE_LEFT_OUT),
        ("Centers of Mass and Rigidity", _centres, _WHOLE_FLOOR),
        ("Modal Periods and Frequencies", _periods, _UNSHIFTED),
        ("Modal Participating Mass Ratios", _ratios, _UNSHIFTED),
    ):
        yield Sheet(name, style.by_code((code, read(style, one)) for code, one in analyses), style.show(note))


def _masses(style: Style, analysis: Analysis) -> list[Column]:
    storeys = analysis.storeys
    masses = (style.numbers(heading, storeys.mass, "mass") for heading in ("UX", "UY"))
    return upside_down([Column("Story", list(storeys.name)), *masses, style.numbers("Weight", storeys.weight, "force")])


def _centres(style: Style, analysis: Analysis) -> list[Column]:
    floors = analysis.floors
    columns = [
        *floor_columns(floors),
        style.numbers("Mass X", floors.mass, "mass"),
        style.numbers("Mass Y", floors.mass, "mass"),
        style.numbers("XCM", floors.mass_centre_x, "length"),
        style.numbers("YCM", floors.mass_centre_y, "length"),
        style.numbers("XCR", floors.rigidity_centre_x, "length"),
        style.numbers("YCR", floors.rigidity_centre_y, "length"),
        style.numbers("MMI", floors.rotational_mass, "rotational_mass"),
        style.numbers(style.say("In diaphragm"), floors.tied_mass, "mass"),
    ]
    return upside_down(columns)


def _modes(style: Style, analysis: Analysis) -> list[Column]:
    modes = analysis.modes
    return [
        Column("Case", ["Modal"] * len(modes)),
        style.numbers("Mode", modes.mode, "count"),
        style.numbers("Period", modes.period, "period"),
    ]


def _periods(style: Style, analysis: Analysis) -> list[Column]:
    frequency = 1 / analysis.modes.period
    return [
        *_modes(style, analysis),
        style.numbers("Frequency", frequency, "frequency"),
        style.numbers("CircFreq", 2 * np.pi * frequency, "circular_frequency"),
        style.numbers("Eigenvalue", (2 * np.pi * frequency) ** 2, "eigenvalue"),
    ]


def _ratios(style: Style, analysis: Analysis) -> list[Column]:
    modes, columns = analysis.modes, _modes(style, analysis)
    moves = {"UX": modes.mass_ratio_x, "UY": modes.mass_ratio_y, "UZ": modes.mass_ratio_z}
    for group in (moves, {"RZ": modes.mass_ratio_rz}):
        columns += [style.numbers(name, ratios) for name, ratios in group.items()]
        columns += [style.numbers(f"Sum{name}", ratios.cumsum()) for name, ratios in group.items()]
    return columns
