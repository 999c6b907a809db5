"""The strength of reinforced sections, and what a design asks of a column."""

import numpy as np
from matplotlib.axes import Axes

from femseis.designing.section import ReinforcedSection, compressed_side
from femseis.messages import msg
from femseis.model import validate as v
from femseis.model.layout import level_name, storey_number
from femseis.report.plots.sheet import BLUE, GREY, INK, RED, Sheet, rounded
from femseis.units import display_unit
from femseis.workflow.design_result import Design, column_loads


def plot_interaction(section: ReinforcedSection, angle: float, ax: Axes | None, lang: str) -> Axes:
    compressed_side(section, angle)
    sheet = Sheet(ax, lang, section.units, size=(0.11, 0.12))
    _strengths(sheet, section, angle)
    return sheet.finish(sheet.say("Interaction diagram"))


def plot_column_interaction(
    design: Design, name: str, storey: int | str, angle: float, ax: Axes | None, lang: str
) -> Axes:
    building, table = design.building, design.columns
    number = storey_number(building, storey)
    level = building.storey_names[number - 1]
    rows = {label: row for row, label in enumerate(table.name) if table.storey[row] == level}
    key = number, v.choice(f"The designed column on {level_name(building, number)}", name, rows)
    section = ReinforcedSection(building.parts.members[key].type.section, building.parts.member_steel[key])
    normal, ratio = compressed_side(section, angle), float(table.interaction_ratio[rows[name]])
    sheet = Sheet(ax, lang, building.units, size=(0.11, 0.12))
    _strengths(sheet, section, angle)
    loads = column_loads(design, key)
    points = loads[:, 1:] @ normal / sheet.unit("moment"), loads[:, 0] / sheet.unit("force")
    look = {"marker": "x", "markersize": 3.5, "markeredgewidth": 0.7, "color": RED, "linestyle": "none"}
    sheet.curve(*points, sheet.say("Factored loads"), **look)
    remark = sheet.say("{bars}; biaxial ratio {ratio:.2f}", bars=table.bars[rows[name]], ratio=ratio)
    return sheet.finish(sheet.say("Column {name}, storey {storey}", name=name, storey=level), remark)


def _strengths(sheet: Sheet, section: ReinforcedSection, angle: float) -> None:
    """Draw the nominal and design strengths, each in both senses of bending as one closed curve."""
    normal = compressed_side(section, angle)
    ahead, back = (section.interaction(angle=turn % 360).to_dict() for turn in (angle, angle + 180))

    def draw(names: tuple[str, ...], label: str, **look: object) -> None:
        axial, *moments = (np.concatenate([ahead[name], back[name][::-1]]) for name in names)
        sheet.curve(normal @ moments / sheet.unit("moment"), axial / sheet.unit("force"), label, **look)

    draw(("axial", "moment_major", "moment_minor"), sheet.say("Nominal strength"), color=INK, linestyle="--", lw=1.0)
    draw(("design_axial", "design_major", "design_minor"), sheet.say("Design strength (E.060)"), color=BLUE, lw=1.5)
    sheet.ax.axhline(0, color=GREY, linewidth=0.5, zorder=1)
    sheet.ax.axvline(0, color=GREY, linewidth=0.5, zorder=1)
    sheet.chart(_moment(sheet, angle), sheet.heading(msg("Axial load, compression positive"), "force"))


def _moment(sheet: Sheet, angle: float) -> str:
    if angle % 360 in (0, 90):
        return sheet.heading(msg("Moment M2") if angle % 360 else msg("Moment M3"), "moment")
    moment = sheet.heading(msg("Moment"), "moment")
    return sheet.say("{moment} at {angle:g}°", moment=moment, angle=angle)


def plot_moment_curvature(section: ReinforcedSection, axial: float, angle: float, ax: Axes | None, lang: str) -> Axes:
    curve = section.moment_curvature(axial=axial, angle=angle)
    sheet = Sheet(ax, lang, section.units)
    (length, size), (force, step) = (display_unit(section.units, name) for name in ("length", "force"))
    points = curve.curvature * size, curve.moment / sheet.unit("moment")
    sheet.ax.plot(*points, color=BLUE, linewidth=1.5, marker="o", markersize=4, markevery=[-1])
    sheet.chart(sheet.say("Curvature (1/{length})", length=length), _moment(sheet, angle))
    sheet.ax.set_xlim(left=0)
    sheet.ax.set_ylim(bottom=min(points[1].min(), 0))
    return sheet.finish(sheet.say("Moment and curvature"), f"P = {rounded(axial / step)} {force}")
