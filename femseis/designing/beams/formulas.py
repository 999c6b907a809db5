"""The formulas of the beams' checks, for the report. `at` is the worst case's place in the check's arrays."""

import numpy as np

from femseis.arrays import Floats
from femseis.designing import e060
from femseis.designing.beams.demands import Beams, Strength
from femseis.designing.beams.hoops import BeamShear
from femseis.designing.formulas import SHEAR, flexure
from femseis.rules.working import Case, Working, claim


def bending(beams: Beams, strength: Strength) -> Working:
    """For every check on the bars' area; its own claim is on the factored moment."""
    d2 = beams.depth[:, None, None] - strength.d[:, ::-1]
    return flexure(beams.flexure, strength.neutral_depth, strength.area, strength.d, strength.area[:, ::-1], d2)(
        "",
        "f_r = 2 * _root @ kgf-cm",
        "M_cr = f_r * S_g",
        "A_smin = 0.7 * _root / fy * b_w * d @ kgf-cm",
        "c_b = d * 0.003 / (0.003 + fy / E_s)",
        "_wings = (b - b_w) * min(beta_1 * c_b, h_f)",
        "A_sb = 0.85 * fc * (b_w * beta_1 * c_b + _wings if b > b_w else b_w * beta_1 * c_b) / fy",
        "f_sb = min(max(0.003 * E_s * (1 - d_2 / c_b), 0), fy)",
        "_most = 0.75 * A_sb + A_s2 * f_sb / fy",
        "A_smax = min(_most, 0.025 * b_w * d) if special else _most",
        M_n=strength.moment,
        M_cr=beams.cracking,
        S_g=beams.modulus[..., None],
        E_s=beams.flexure.es,
        beta_1=e060.beta1(beams.flexure.fc),
        c_b=beams.flexure.balanced_depth(strength.d),
        special=beams.special[:, None, None],
    )


def proportions(beams: Beams, strength: Strength, at: Case) -> Working:
    largest, hogging = beams.face_values(strength.moment)
    rule = f"M_least = max(M_face / 4, M_hog / {2 if beams.special[at[0]] else 3}) if M_hog > 0 else M_face / 4"
    return claim("M_least <= M_n", rule, M_face=largest, M_hog=hogging)


def shear_strength(shear: BeamShear, area: Floats, spacings: Floats, demand: Floats, at: Case) -> Working:
    beams, shown = shear.beams, _section(shear, area)(s=spacings)
    stations = np.flatnonzero((beams.row == at[0]) & (shear.at_stations == demand[at]))
    if not len(stations):
        return shown
    gravity, moments, clear, amplified, found, hinged = (values[stations[0]] for values in shear.parts)
    sway = "V_g + 1.25 * sum_Mn / l_n" if beams.special[at[0]] else "min(V_g + sum_Mn / l_n, V_25)"
    rule = [f"V_u = max({sway}, V_ua)"] * bool(hinged)
    return shown("", *rule, V_g=gravity, sum_Mn=moments, l_n=clear, V_25=amplified, V_ua=found)


def hoop_spacing(shear: BeamShear, area: Floats, diameter: Floats, demand: Floats, at: Case) -> Working:
    row, zone = at
    confined = zone == 0 and shear.hinges[row]
    by_bars = "d / 4, 8 * d_b" if shear.beams.special[row] else "max(d / 4, 15 * cm), 10 * d_b"
    return _section(shear, area)(
        "s <= s_max",
        "s_v = min(d / 4, 30 * cm) if V_u / phi - V_c > 1.1 * _root_in_si * b_w * d else min(d / 2, 60 * cm)",
        "s_a = A_v * _fyt / (max(0.2 * _root, 3.5) * b_w) @ kgf-cm",
        f"s_max = min(s_v, s_a, {by_bars}, 24 * d_e, 30 * cm)" if confined else "s_max = min(s_v, s_a)",
        V_u=demand[row, 0 if confined else 1],
        d_b=shear.smallest[row],
        d_e=diameter[row],
    )


def _section(shear: BeamShear, area: Floats) -> Working:
    return SHEAR(fc=shear.fc, fy=shear.fy, b_w=shear.web, d=shear.d, A_v=area[:, None], V_c=shear.concrete)
