"""The formulas of the columns' checks, for the report. `at` is the worst case's place in the check's arrays."""

from femseis.arrays import Floats
from femseis.designing import e060
from femseis.designing.columns.hoops import ColumnShear
from femseis.designing.columns.joints import Joints
from femseis.designing.formulas import E060, SHEAR
from femseis.rules.working import Case, Working, claim


def shear_strength(shear: ColumnShear, legs: Floats, bar: Floats, spacing: Floats) -> Working:
    columns = shear.columns
    return SHEAR(
        "",
        "V_u = max(1.25 * sum_Mn / l_n if probable else min(sum_Mn / l_n, V_25), V_ua)",
        "_axial = 1 + N_u / (140 * A_g) if N_u > 0 else max(1 + N_u / (35 * A_g), 0)",
        "V_c = 0.53 * _root * b_w * d * _axial @ kgf-cm",
        probable=shear.parts.probable,
        sum_Mn=shear.parts.moments,
        V_25=shear.parts.amplified,
        V_ua=shear.parts.found,
        l_n=columns.shortest,
        N_u=columns.axial[:, :1],
        A_g=columns.area[:, None],
        fc=shear.fc,
        fy=shear.fy,
        b_w=shear.web,
        d=shear.d,
        A_v=shear.web_steel(legs, bar),
        s=spacing[:, None],
        V_c=shear.concrete,
    )


def hoop_spacing(shear: ColumnShear, legs: Floats, bar: Floats, diameter: Floats, widest: Floats, at: Case) -> Working:
    row, zone = at
    return claim(
        ("s <= s_end", "s <= s_max")[zone],
        f"s_max = min(s_shear, 16 * d_b, 48 * d_e, b_min, {'10 * d_b, 25 * cm' if shear.special else '30 * cm'})",
        f"s_end = min({'b_min / 3, 6 * d_b' if shear.special else 'b_min / 2, 8 * d_b'}, 10 * cm, s_max)",
        s_shear=shear.widest_for_shear(legs, bar)[row],
        s_max=widest[row, 1],
        d_b=shear.smallest[row],
        d_e=diameter[row],
        b_min=shear.web[row].min(),
    )


def confinement(shear: ColumnShear, legs: Floats, bar: Floats, diameter: Floats, at: Case) -> Working:
    (row,) = at
    way = shear.confining(legs, bar, diameter)[row].argmin()
    ratio = "max(0.45 * _shell, 0.12) / 2" if shear.round[row] else "max(0.3 * _shell, 0.09)"
    return E060(
        "s <= s_conf",
        "_shell = A_g / A_ch - 1",
        f"s_conf = A_sh * _fyt / ({ratio} * fc * b_c)",
        A_sh=legs[row, way] * bar[row],
        A_g=shear.columns.area[row],
        A_ch=shear.core_area[row],
        b_c=shear.core_sides(diameter)[row, way],
        fc=shear.fc[row, 0],
        fy=shear.fy[row, 0],
    )


def joint_shear(joints: Joints) -> Working:
    heights, factor, area = joints.panels()
    return E060(
        "V_u <= phi_Vn",
        "V_u = 1.25 * (sum_pull - sum_Mnb / h_c) if h_c < 1e9 else 1.25 * sum_pull",
        "phi_Vn = phi * gamma_j * _root * A_j @ kgf-cm",
        sum_pull=joints.pull[:, 1],
        sum_Mnb=joints.moment[:, 1],
        h_c=heights[:, None],
        gamma_j=factor[:, None],
        A_j=area,
        fc=joints.columns.fc[:, None],
        phi=e060.PHI_SHEAR,
    )
