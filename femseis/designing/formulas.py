"""The clauses of `e060` as formulas for the report. Each kind of part adds its own, and the values."""

from typing import Any

import femseis.standards.symbols  # noqa: F401  declares the names in its formulas
from femseis.designing import e060
from femseis.rules.working import Working, working

E060 = working(
    "_root = sqrt(fc) if fc <= 696.96 * kgf_cm2 else 26.4",
    "_root_in_si = min(sqrt(fc / kgf_cm2), 26.4) * kgf_cm2",  # for conditions, which have no units of their own
    "_fyt = fy if fy < 4200.0001 * kgf_cm2 else 4200 * kgf_cm2",
)

SHEAR = E060(
    "V_u <= phi_Vn",
    "V_c = 0.53 * _root * b_w * d @ kgf-cm",
    "V_s = min(A_v * _fyt * d / s, 2.1 * _root * b_w * d) @ kgf-cm",
    "phi_Vn = phi * (V_c + V_s)",
    phi=e060.PHI_SHEAR,
)

_FLEXURE = E060(
    "M_u <= phi_Mn",
    "_fs = fy if f_t >= fy else f_t",
    "_pull = A_s * _fs - A_s2 * f_s2 if A_s2 > 0 else A_s * _fs",
    "_b = b if b > b_w else b_w",
    "_flanged = (block > h_f) if b > b_w else 0",
    "a = (_pull / (0.85 * fc) - (b - b_w) * h_f) / b_w if _flanged else _pull / (0.85 * fc * _b)",
    "_tee = 0.85 * fc * (b_w * a * (d - a / 2) + (b - b_w) * h_f * (d - h_f / 2))",
    "_concrete = _tee if _flanged else 0.85 * fc * _b * a * (d - a / 2)",
    "M_n = _concrete + A_s2 * f_s2 * (d - d_2) if A_s2 > 0 else _concrete",
    "phi_Mn = phi * M_n",
    phi=e060.PHI_FLEXURE,
)


def flexure(section: e060.Flexure, c: Any, area: Any, d: Any, area2: Any = 0.0, d2: Any = 0.0) -> Working:
    """Of `e060.moment_at`. The bars' stresses come from the neutral axis `c`, which was found by trials."""
    block = e060.beta1(section.fc) * c
    return _FLEXURE(
        b_w=section.web,
        b=section.flange,
        h_f=section.flange_depth,
        fc=section.fc,
        fy=section.fy,
        A_s=area,
        A_s2=area2,
        d=d,
        d_2=d2,
        f_t=-section.stress(c, d),
        f_s2=section.stress(c, d2),
        block=block,
        a=block,
    )
