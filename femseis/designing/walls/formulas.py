"""The formulas of a concrete wall's checks, for the report. Arrays are by leg."""

import numpy as np

from femseis.arrays import Floats
from femseis.designing import e060
from femseis.designing.formulas import E060
from femseis.designing.job import P
from femseis.designing.walls.piers import Pier
from femseis.model.bars import SIZES
from femseis.model.reinforcement import WallSteel
from femseis.rules.working import Case, Working, claim


def gravity(pier: Pier, height: float) -> Working:
    rule = "phi_Pn = 0.55 * phi * fc * t * L * max(1 - (0.8 * h_i / (32 * t)) ** 2, 0)"
    return claim(
        "P_u <= phi_Pn", rule, phi=e060.PHI_COMPRESSION, fc=pier.fc, t=pier.thickness, L=pier.lengths, h_i=height
    )


def room(steel: WallSteel, bar: float) -> tuple[Working, Working]:
    """Through the thickness, and along the wall."""
    rule = "t_least = 2 * cover + layers * (d_h + d_b) + 25 * mm * (layers - 1)"
    across = {"cover": steel.cover, "layers": steel.vertical.layers, "d_h": SIZES[steel.horizontal.size].diameter}
    return claim("t_least <= t", rule, d_b=bar, **across), claim("2 * l_end <= L", l_end=steel.end_length)


def shear_strength(pier: Pier, steel: WallSteel, amplification: float) -> Working:
    return _web(pier, steel)(
        "V_u <= phi_Vn",
        "V_u = max(Omega * V_ua, V_ug)",
        "V_s = rho_h * _fyt * t * L",
        "phi_Vn = phi * min(V_c + V_s, V_nmax)",
        "V_nmax = 2.6 * _root * t * L @ kgf-cm",
        Omega=amplification,
        V_ua=pier.seismic[2],
        V_ug=pier.shear(0.0),
    )


def web_steel(pier: Pier, steel: WallSteel, shear: Floats, at: Case) -> Working:
    """`shear` is no more than the wall's strength, since a check of its own holds it against that."""
    way, ratios = at[-1], pier.ratios_for_shear(shear, steel.rebar.fy)
    shown = _web(pier, steel)(("rho_hreq <= rho_h", "rho_vreq <= rho_v")[way])
    if ratios is None:
        return shown
    return shown(
        "",
        "rho_hreq = max((V_ue / phi - V_c) / (t * L * _fyt), 0.0025)",
        "_blend = min(0.0025 + 0.5 * (2.5 - h_m / L) * (rho_hreq - 0.0025), rho_hreq)",
        "rho_vreq = max(rho_hreq if h_m / L <= 2 else _blend, 0.0025)",
        V_ue=shear,
        h_m=pier.height,
        rho_hreq=ratios[0],
    ).at((int(ratios[way].argmax()),))


def sliding(pier: Pier, steel: WallSteel, shear: Floats) -> Working:
    rule = "rho_vreq = (V_u / phi - 0.9 * N_m) / (t * L * _fyt)"
    shown = _web(pier, steel)("rho_vreq <= rho_v", rule, V_u=shear, N_m=pier.feet.dead[:, P])
    return shown.at((int(pier.sliding_ratios(shear, steel.rebar.fy).argmax()),))


def confined_length(pier: Pier, steel: WallSteel, hinging: bool) -> Working:
    depths, lengths = pier.confined_ends(steel, hinging=hinging)
    rule = "l_conf = min(max(c_n - 0.1 * L, c_n / 2), L / 2)"
    return claim("l_conf <= l_hooped", rule, c_n=depths, L=pier.lengths).at((int(lengths.argmax()),))


def hoop_spacing(pier: Pier, steel: WallSteel, confined: bool) -> Working:
    assert steel.ends is not None
    assert steel.hoops is not None
    return claim(
        "s <= s_max",
        f"s_max = min({'10 * d_b' if confined else '16 * d_b, 48 * d_e'}, t, l_end, 25 * cm)",
        d_b=steel.ends.smallest,
        d_e=SIZES[steel.hoops.size].diameter,
        t=pier.thickness,
        l_end=steel.end_length,
    )


def _web(pier: Pier, steel: WallSteel) -> Working:
    aspect, axial, horizontal, vertical = pier.height / pier.lengths, pier.seismic[0], steel.horizontal, steel.vertical
    return E060(
        "",
        "_plain = alpha_c * _root * t * L",
        "V_c = _plain if N_u >= 0 else _plain * max(1 + N_u / (35 * t * L), 0) @ kgf-cm",
        "rho_h = A_h / (s_h * t)",
        "rho_v = A_vert / (s_vert * t)",
        V_c=e060.wall_concrete_stress(pier.fc, aspect, axial / pier.areas) * pier.areas,
        alpha_c=np.interp(aspect, *e060.WALL_ALPHA),
        N_u=axial,
        A_h=horizontal.layers * SIZES[horizontal.size].area,
        s_h=horizontal.spacing,
        A_vert=vertical.layers * SIZES[vertical.size].area,
        s_vert=vertical.spacing,
        fc=pier.fc,
        fy=steel.rebar.fy,
        t=pier.thickness,
        L=pier.lengths,
        phi=e060.PHI_SHEAR,
    )
