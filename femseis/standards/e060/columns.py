"""E.060 on columns: ties (7.10), axial load and slenderness (Chapter 10), shear (11), and 21.4 and 21.6."""

from typing import Any

import numpy as np

from femseis.arrays import NONE, Bools, Floats
from femseis.model.bars import Bars
from femseis.rules import Rules, Working, claim, working
from femseis.standards import remedies
from femseis.standards.e060.building import MODERATE, SPECIAL
from femseis.standards.e060.sections import BASIC, least_hoop
from femseis.standards.e060.shear import WITH_AXIAL_LOAD
from femseis.standards.interface import columns as interface
from femseis.standards.interface.columns import BareColumn, BarredColumn, Column, Joints, SteelRatios

RULES = Rules[Column]()

_RATIOS = SteelRatios(least=0.01, most=0.06)  # 10.9.1
_GAP = claim("max(1.5 * d_b, 4 * cm) <= gap")
_SLENDERNESS = "slenderness = 0 if braced else l_n / r_g"
_WIDEST_PITCH = 0.35  # between the bars that hoops hold, 21.6.4.3


# The section and its bars.


@RULES.check("Column axial load and bending", clause="10.2, 10.3.6", remedy=remedies.ENLARGE_OR_MORE_STEEL)
def axial_load_and_bending(column: Column) -> Working:
    return claim("use <= 1", use=column.interaction_ratio)


@RULES.check("Column cover", clause="7.7.1", quantity="length", remedy=remedies.MORE_COVER)
def cover(column: Column) -> Working:
    return claim("4 * cm <= cover", cover=column.cover)


def steel_ratios(ductility: str) -> SteelRatios:
    return _RATIOS


@RULES.check("Column minimum steel", clause="10.9.1", quantity="area", remedy=remedies.MORE_STEEL)
def minimum_steel(column: Column) -> Working:
    return claim(f"{_RATIOS.least} * A_g <= A_st", A_g=column.gross_area, A_st=column.steel)


@RULES.check("Column maximum steel", clause="10.9.1", quantity="area", remedy=remedies.ENLARGE_OR_LESS_STEEL)
def maximum_steel(column: Column) -> Working:
    return claim(f"A_st <= {_RATIOS.most} * A_g", A_g=column.gross_area, A_st=column.steel)


@RULES.check("Column gap between bars", clause="7.6.3", quantity="length", remedy=remedies.FEWER_BARS)
def gap_between_bars(column: Column) -> Working:
    return _GAP(d_b=column.largest_bar, gap=column.bar_gap)


def least_gap(bars: Bars) -> float:
    return float(_GAP(d_b=bars.largest).demand())


def _slenderness(column: BareColumn) -> Working:
    return working(_SLENDERNESS, braced=column.in_wall, l_n=column.longest, r_g=column.gyration)


@RULES.check("Column slenderness", clause="10.11.5", remedy=remedies.ENLARGE)
def slenderness(column: Column) -> Working:
    return _slenderness(column)("slenderness <= 100").where(column.magnified)


def magnified(column: BareColumn, loads: interface.ColumnLoads) -> Floats:
    """10.12 under gravity loads, and 10.13.5 with the earthquake. k is 1, and 60 % of the load is sustained."""
    row, moments = loads.column, loads.moments
    axial = np.maximum(loads.axial, 1e-9)[..., None]
    gravity = np.s_[:, : loads.end_moments.shape[1]]
    larger = np.abs(loads.end_moments).max(axis=2)
    m1_over_m2 = loads.end_moments.prod(axis=2) / np.maximum(larger, 1e-9) ** 2
    m1_over_m2 = np.where(larger > 1e-3 * axial[gravity], m1_over_m2, 1.0)

    negligible = 35 / np.sqrt(axial / (column.fc * column.gross_area)[row, None, None]) * np.ones(2)  # 10.13.5
    negligible[gravity] = np.minimum(34 - 12 * m1_over_m2, 40)  # 10.12.2
    cm_factor = np.ones_like(moments)
    cm_factor[gravity] = np.maximum(0.6 + 0.4 * m1_over_m2, 0.4)  # 10.12.3.1
    critical = np.pi**2 * 0.4 * column.rigidity[row, None] / 1.6 / column.longest[row, None] ** 2
    magnifier = np.clip(cm_factor / np.maximum(1 - axial / (0.75 * critical), 1e-3), 1, 100)  # 100 if it buckles
    least = axial * (0.015 + 0.03 * column.size[row, None])  # 10.12.3.2
    raised = np.copysign(magnifier * np.maximum(np.abs(moments), least), moments)
    return np.where(_slenderness(column)["slenderness"][row, None] > negligible, raised, moments)


@RULES.check("Column least side", clause={SPECIAL: "21.6.1"}, quantity="length", remedy=remedies.ENLARGE)
def least_side(column: Column) -> Working:
    return claim("max(25 * cm, b_max / 4) <= b_min", b_max=column.size.max(axis=1), b_min=column.size.min(axis=1))


# Which columns 21.6 asks more of. The rules on these are in `joints`.


def is_compressed(column: BareColumn) -> Bools:
    """21.6.1.1."""
    return (column.most_axial > 0.1 * column.fc * column.gross_area) & (column.ductility == SPECIAL)


def strong_column(joints: Joints) -> Working:
    """21.6.2.2, at the joints that have a compressed column."""
    compressed = is_compressed(joints.column)
    at_joint = compressed[:, None] | (compressed[joints.partner] & (joints.partner != NONE))
    return claim("1.2 * sum_Mnb <= sum_Mnc", sum_Mnb=joints.beam_moments).where(joints.framed & at_joint[..., None])


def is_weak(column: BarredColumn) -> Bools:
    return np.any(strong_column(column.joints).demand() > column.joint_strength, axis=(1, 2))


def is_under_wall(column: BarredColumn) -> Bools:
    """21.6.4.6."""
    return column.carries_wall & is_compressed(column) & ~column.in_wall.any(axis=1)


def confined_throughout(column: BarredColumn) -> Bools:
    """21.6.2.3 and 21.6.4.6."""
    return is_weak(column) | is_under_wall(column)


# Shear and hoops.


def earthquake_factor(ductility: str) -> float:
    """21.4.3 b."""
    return 2.5


def round_depth(diameter: float) -> float:
    """11.3.3."""
    return 0.8 * diameter


def shear_strength(fc: Any, fy: Any, web: Any, d: Any, legs: Any, spacing: Any, axial_stress: Any) -> Floats:
    return WITH_AXIAL_LOAD.evaluate(
        "V_c + V_s", fc=fc, fy=fy, b_w=web, d=d, A_v=legs, s=spacing, N_u=axial_stress, A_g=1
    )


def _demand(column: BarredColumn) -> Working:
    """21.6.5.1 or 21.4.3, and never less than the analysis gives."""
    probable = ~column.in_wall & (column.ductility == SPECIAL)
    return WITH_AXIAL_LOAD(
        "",
        "V_u = max(1.25 * sum_Mn / l_n if probable else min(sum_Mn / l_n, V_25), V_ua)",
        probable=probable,
        sum_Mn=np.where(probable, column.shear.from_beams, column.shear.end_moments),
        l_n=column.shortest,
        V_25=column.shear.amplified,
        V_ua=column.shear.analysis,
    )


def design_shear(column: BarredColumn) -> Floats:
    return _demand(column)["V_u"]


def _web(column: Column) -> Working:
    legs = column.web_legs * column.hoops.bar_area[:, None]
    section = {"b_w": column.web, "d": column.d, "A_g": column.gross_area, "fc": column.fc, "fy": column.fy}
    return _demand(column)("", **section, N_u=column.least_axial, A_v=legs)


@RULES.check(
    "Column shear",
    clause={SPECIAL: "11.5, 21.6.5", MODERATE: "11.5, 21.4.3"},
    quantity="force",
    remedy=remedies.ENLARGE_OR_HOOPS,
)
def shear(column: Column) -> Working:
    return _web(column)("V_u <= phi_Vn", s=column.hoops.spacing)


def confined_length(column: BarredColumn) -> Floats:
    """21.4.5.3 and 21.6.4.4; under a wall that stops, half the column from each end."""
    of_height = np.where(is_under_wall(column), 1 / 2, 1 / 6) * column.longest.max(axis=1)
    return np.maximum(np.maximum(column.size.max(axis=1), of_height), 0.5)


def _spacing_at_ends(column: Column) -> Floats:
    return column.hoops.spacing_over(np.minimum(confined_length(column), column.longest.max(axis=1) / 2))


def _spacing(column: Column) -> Working:
    return working(
        "_special = min(s_shear, 16 * d_b, 48 * d_e, b_min, 10 * d_b, 25 * cm)",
        "s_max = _special if special else min(s_shear, 16 * d_b, 48 * d_e, b_min, 30 * cm)",
        "s_end = min(b_min / 3, 6 * d_b, 10 * cm, s_max) if special else min(b_min / 2, 8 * d_b, 10 * cm, s_max)",
        s_shear=_web(column)["min(s_v, s_a)"].min(axis=1),
        d_b=column.smallest_bar,
        d_e=column.hoops.diameter,
        b_min=column.web.min(axis=1),
        special=column.ductility == SPECIAL,
    )


@RULES.check(
    "Column hoop spacing",
    clause={SPECIAL: "7.10.5, 21.6.4", MODERATE: "7.10.5, 21.4.5"},
    quantity="length",
    remedy=remedies.CLOSER_HOOPS,
)
def hoop_spacing(column: Column) -> list[Working]:
    spacing = _spacing(column)
    return [spacing("s <= s_end", s=_spacing_at_ends(column)), spacing("s <= s_max", s=column.hoops.spacing)]


def _confinement(column: Column) -> Working:
    hoops = column.hoops
    return BASIC(
        "s <= s_conf",
        "_shell = A_g / A_ch - 1",
        "_ratio = max(0.45 * _shell, 0.12) / 2 if is_round else max(0.3 * _shell, 0.09)",
        "s_conf = A_sh * _fyt / (_ratio * fc * b_c)",
        A_sh=hoops.legs * hoops.bar_area[:, None],
        A_g=column.gross_area,
        A_ch=column.core_area,
        b_c=np.maximum(column.size[:, ::-1] - (2 * column.cover + hoops.diameter)[:, None], 1e-15),  # across the legs
        fc=column.fc,
        fy=column.fy,
        is_round=column.is_round,
    )


@RULES.check("Column confinement", clause={SPECIAL: "21.6.4.1"}, quantity="length", remedy=remedies.ENLARGE_OR_HOOPS)
def confinement(column: Column) -> Working:
    return _confinement(column)(s=_spacing_at_ends(column))


def hoop_spacings(column: Column) -> interface.ColumnSpacings:
    spacing = _spacing(column)
    return interface.ColumnSpacings(
        for_strength=_web(column)["_for_strength"],
        for_confinement=np.where(column.ductility == SPECIAL, _confinement(column)["s_conf"], np.inf),
        at_ends=spacing["s_end"],
        between=spacing["s_max"],
    )


@RULES.check("Column pitch of bars", clause={SPECIAL: "21.6.4.3"}, quantity="length", remedy=remedies.SMALLER_BARS)
def pitch_of_bars(column: Column) -> Working:
    return claim(f"pitch <= {_WIDEST_PITCH} * m", pitch=column.pitch)


@RULES.check("Column hoop size", clause="7.10.5.1", quantity="length", remedy=remedies.THICKER_HOOPS)
def hoop_size(column: Column) -> Working:
    return claim("d_emin <= d_e", d_emin=least_hoop(column.largest_bar), d_e=column.hoops.diameter)


def least_legs(lines: int, pitch: float, smallest_bar: float) -> int:
    """7.10.5.3 and 21.6.4.3: every other bar is held, or all where they are far apart."""
    every = pitch - smallest_bar > 0.15 or 2 * pitch > _WIDEST_PITCH
    return max(lines if every else lines // 2 + 1, 2)


@RULES.check("Column hoop legs", clause="7.10.5.3", remedy=remedies.CROSSTIES)
def hoop_legs(column: Column) -> Working:
    return claim("legs_min <= legs", legs_min=column.least_legs, legs=column.hoops.legs)
