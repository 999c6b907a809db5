"""E.060's Chapters 7, 9 and 10, as far as they hold for any section. Values are SI, and may be arrays."""

from functools import lru_cache
from typing import Any

import numpy as np

from femseis.arrays import Floats
from femseis.rules import Working, working
from femseis.standards.bending import Flexure, StressBlock
from femseis.standards.interface.sections import SectionStrength
from femseis.units import cm, kgf

KGF_CM2 = kgf / cm**2
PHI_FLEXURE, PHI_SHEAR, PHI_COMPRESSION = 0.90, 0.85, 0.70  # 9.3.2
WIDEST_BARS = "min(3 * t, 40 * cm)"  # 10.5.4 in slabs and footings; 11.10.10.2 and 11.10.10.4 in walls

# What most formulas share: the root of f'c, capped by 11.1.2, and the hoops' yield stress, capped by 11.5.2.
BASIC = working(
    "_root = sqrt(fc) if fc <= 696.96 * kgf_cm2 else 26.4",
    "_root_in_si = min(sqrt(fc / kgf_cm2), 26.4) * kgf_cm2",  # for conditions, which have no units of their own
    "_fyt = fy if fy < 4200.0001 * kgf_cm2 else 4200 * kgf_cm2",
)

_BENDING = BASIC(
    "M_u <= phi_Mn",
    # 10.2
    "_fs = fy if f_t >= fy else f_t",
    "_pull = A_s * _fs - A_s2 * f_s2 if A_s2 > 0 else A_s * _fs",
    "_b = b if b > b_w else b_w",
    "_flanged = (block > h_f) if b > b_w else 0",
    "a = (_pull / (0.85 * fc) - (b - b_w) * h_f) / b_w if _flanged else _pull / (0.85 * fc * _b)",
    "_tee = 0.85 * fc * (b_w * a * (d - a / 2) + (b - b_w) * h_f * (d - h_f / 2))",
    "_concrete = _tee if _flanged else 0.85 * fc * _b * a * (d - a / 2)",
    "M_n = _concrete + A_s2 * f_s2 * (d - d_2) if A_s2 > 0 else _concrete",
    "phi_Mn = phi * M_n",
    # 10.3.4: three quarters of the balanced steel, and all that the compression steel balances
    "c_b = d * 0.003 / (0.003 + fy / E_s)",
    "_wings = (b - b_w) * min(beta_1 * c_b, h_f)",
    "A_sb = 0.85 * fc * (b_w * beta_1 * c_b + _wings if b > b_w else b_w * beta_1 * c_b) / fy",
    "f_sb = min(max(0.003 * E_s * (1 - d_2 / c_b), 0), fy)",
    "_most = 0.75 * A_sb + A_s2 * f_sb / fy",
    # 10.5.2
    "A_smin = 0.7 * _root / fy * b_w * d @ kgf-cm",
    phi=PHI_FLEXURE,
)


def root(fc: Any) -> Floats:
    """The root of f'c in kgf/cm2, as a stress."""
    return BASIC.evaluate("_root_in_si", fc=fc)


def stress_block(fc: Any) -> StressBlock:
    """10.2.3 and 10.2.7."""
    return StressBlock(fc, stress=0.85 * fc, beta=np.interp(fc / KGF_CM2, (280, 560), (0.85, 0.65)), strain=0.003)


def _terms(section: Flexure) -> dict[str, Any]:
    sizes = {"b_w": section.web, "b": section.flange, "h_f": section.flange_depth}
    return sizes | {"fc": section.concrete.fc, "beta_1": section.concrete.beta, "fy": section.fy, "E_s": section.es}


def bending(section: Flexure, c: Any, area: Any, d: Any, area2: Any = 0.0, d2: Any = 0.0) -> Working:
    """The strength of a section, whose neutral axis was found by trials at the depth `c`, and its limits on steel."""
    block = section.concrete.beta * c
    stresses = {"f_t": -section.bar_stress(c, d), "f_s2": section.bar_stress(c, d2)}
    return _BENDING("", **_terms(section), **stresses, A_s=area, A_s2=area2, d=d, d_2=d2, block=block, a=block)


def most_steel(section: Flexure, d: Any, area2: Any = 0.0, d2: Any = 0.0) -> Floats:
    return _BENDING.evaluate("_most", **_terms(section), d=d, A_s2=area2, d_2=d2)


def least_steel(section: Flexure, d: Any) -> Floats:
    return _BENDING.evaluate("A_smin", **_terms(section), d=d)


def hinge_stress(ductility: str) -> float:
    """21.5.4.1 and 21.6.5.1 raise the nominal moment itself, which their rules do."""
    return 1.0


def phi(section: SectionStrength, axial: Floats, moments: Floats) -> Floats:
    """9.3.2.2, in a tied member. It goes by the axial load alone."""
    squashing = section.fc * section.area
    corner = max(min(0.1 * section.fc * section.area, PHI_COMPRESSION * section.balanced), 1e-6 * squashing)
    return np.interp(axial, (0, corner), (PHI_FLEXURE, PHI_COMPRESSION))


def most_compression(section: SectionStrength) -> float:
    """10.3.6.2."""
    return 0.80 * PHI_COMPRESSION * section.squash


def least_hoop(bar: Any) -> Floats:
    """7.10.5.1: 8 mm around bars of up to 5/8", 3/8" up to 1", and then 12 mm."""
    return np.array([0.008, 0.0095, 0.012])[np.searchsorted([0.0161, 0.0255], bar)]


@lru_cache(maxsize=64)
def widest_bars(thickness: float) -> float:
    return float(working(t=thickness)[WIDEST_BARS])
