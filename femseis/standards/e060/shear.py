"""E.060's Chapter 11, for beams and columns. Values are SI, and may be arrays."""

from typing import Any

from femseis.arrays import Floats
from femseis.standards.e060.sections import BASIC, PHI_SHEAR

SHEAR = BASIC(
    "V_u <= phi_Vn",
    "phi_Vn = phi * (V_c + V_s)",
    # 11.3.1.1
    "V_c = 0.53 * _root * b_w * d @ kgf-cm",
    # 11.5.7.2, within the cap of 11.5.7.9; and the spacing at which it is enough
    "V_s = min(A_v * _fyt * d / s, 2.1 * _root * b_w * d) @ kgf-cm",
    "_for_strength = A_v * _fyt * d / max(V_u / phi - V_c, 1e-9)",
    # 11.5.5 and 11.5.6.2
    "s_v = min(d / 4, 30 * cm) if V_u / phi - V_c > 1.1 * _root_in_si * b_w * d else min(d / 2, 60 * cm)",
    "s_a = A_v * _fyt / (max(0.2 * _root, 3.5) * b_w) @ kgf-cm",
    phi=PHI_SHEAR,
)

# 11.3.1.2 and 11.3.2.3
WITH_AXIAL_LOAD = SHEAR(
    "",
    "_axial = 1 + N_u / (140 * A_g) if N_u > 0 else max(1 + N_u / (35 * A_g), 0)",
    "V_c = 0.53 * _root * b_w * d * _axial @ kgf-cm",
)


def concrete_shear(fc: Any, web: Any, d: Any, axial_stress: Any = 0.0) -> Floats:
    """Vc."""
    return WITH_AXIAL_LOAD.evaluate("V_c", fc=fc, b_w=web, d=d, N_u=axial_stress, A_g=1.0)


def hoop_shear(area: Any, fy: Any, fc: Any, web: Any, d: Any, spacing: Any) -> Floats:
    """Vs, of legs with that area."""
    return SHEAR.evaluate("V_s", A_v=area, fy=fy, fc=fc, b_w=web, d=d, s=spacing)
