"""The formulas of a footing's checks, for the report."""

import numpy as np

from femseis.designing import e050, e060
from femseis.designing.footings.feet import Foot
from femseis.designing.footings.plans import Plan
from femseis.designing.formulas import E060
from femseis.model.soil import Soil
from femseis.rules.working import Case, Working, claim

_PRESSURE = claim(
    "q <= q_adm",
    "i_q = (1 - lean / 90) ** 2",
    "i_gamma = max(1 - lean / friction, 0) ** 2",
    "s_c = 1 + 0.2 * B_e / L_e",
    "s_gamma = 1 - 0.2 * B_e / L_e",
    "_cohesion = s_c * i_q * cohesion * N_c if shaped else i_q * cohesion * N_c",
    "_wedge = 0.5 * s_gamma * i_gamma * B_e * N_gamma if shaped else 0.5 * i_gamma * B_e * N_gamma",
    "_weight = gamma * (i_q * D_f * N_q + _wedge if friction else i_q * D_f * N_q)",
    "q_d = _cohesion + _weight if vesic else _weight if friction else _cohesion",
    "_given = 1.3 * q_a if seismic else q_a",
)


def pressure(soil: Soil, plan: Plan, at: Case) -> Working:
    case, by_strength = at[-1], bool(soil.cohesion or soil.friction_angle)
    width, length = np.sort(plan.effective[case])
    allowed = "_given" if not by_strength else "min(_given, q_d / FS)" if soil.allowable else "q_d / FS"
    return _PRESSURE(
        "",
        f"q_adm = {allowed}",
        *["q = P_s / (B_e * L_e)"] * bool(width and not plan.strips),
        P_s=plan.load[case],
        B_e=width,
        L_e=length,
        lean=plan.leaning[case],
        friction=soil.friction_angle,
        cohesion=soil.cohesion,
        gamma=soil.unit_weight,
        D_f=soil.depth,
        q_a=soil.allowable or 0.0,
        FS=e050.SAFETY[case > 0],
        seismic=case > 0,
        vesic=soil.method == "vesic",
        shaped=soil.method == "e050" and 0 < length < np.inf,
        **dict(zip(("N_c", "N_q", "N_gamma"), e050.capacity_factors(soil), strict=True)),
    )


def shear(foot: Foot, d: float, at: Case) -> Working:
    """One-way, and then punching."""
    size, punching = foot.sizes[0], "min(0.53 * (1 + 2 / beta), 1.06, 0.27 * (40 * d / b_o + 2))"
    return E060(
        "v_u <= phi_vc",
        f"phi_vc = phi * {('0.53', punching)[at[-1]]} * _root @ kgf-cm",
        phi=e060.PHI_SHEAR,
        fc=foot.fc,
        d=d,
        beta=size.max() / size.min(),
        b_o=2 * (size.sum() + 2 * d),
    )
