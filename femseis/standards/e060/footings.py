"""E.060 on footings: Chapter 15, and punching (11.12)."""

from typing import Any

import numpy as np

from femseis.arrays import Bools, Floats
from femseis.messages import msg
from femseis.rules import Rules, Working
from femseis.standards import remedies
from femseis.standards.e060 import sections
from femseis.standards.e060.sections import BASIC, KGF_CM2, PHI_SHEAR
from femseis.standards.interface.building import Combination, Combinations
from femseis.standards.interface.footings import Footing, FootingSlab, Foundation

RULES = Rules[Footing]()
FOUNDATION_RULES = Rules[Foundation]()

COVER = 0.07  # 7.7.1
LEAST_DEPTH = 0.30  # 15.7
LEAST_FC = 210 * KGF_CM2  # 21.3.2

# 15.2.5
SERVICE = Combinations(
    gravity=(Combination(dead=1.0, live=1.0),),
    seismic=(Combination(dead=1.0, live=1.0, quake=0.8), Combination(dead=1.0, quake=0.8)),
)


def moment_arm(overhang: Floats, masonry_thickness: float) -> Floats:
    """15.4.2: at the face; under masonry, halfway between the face and the axis."""
    return overhang + masonry_thickness / 4


def shear_arm(overhang: Any, d: Any) -> Floats:
    """15.5.2: at d from the face."""
    return np.maximum(overhang - d, 0)


def short_way_factor(sides: Floats) -> float:
    """15.4.4.2's central band, at its spacing all along."""
    return 2 * sides.max() / sides.sum()


def punching_stress(column: Floats, sides: Floats, d: Floats, load: Floats, moments: Floats) -> Floats:
    """At the worst corner of the section at d / 2, with the share of each moment that 11.12.6 gives to shear."""
    along = column[:, None] + d  # (2, depths): the sides of that section
    across = along[::-1]
    within_footing = (along < sides[:, None]).all(axis=0)
    if not within_footing.any():
        return np.zeros(len(d))
    force = np.abs(load)[:, None] * (1 - along.prod(axis=0) / sides.prod())
    in_shear = 1 - 1 / (1 + 2 / 3 * np.sqrt(along / across))
    polar = d * along**3 / 6 + along * d**3 / 6 + d * across * along**2 / 2
    stress = force / (2 * along.sum(axis=0) * d) + np.abs(moments) @ (in_shear * along / 2 / polar)
    return within_footing * stress.max(axis=0)


def _shear(slab: FootingSlab) -> list[Working]:
    """One-way, by 11.3.1.1; and punching at an interior column, by 11.12.2.1."""
    shear = BASIC("v_u <= phi_vc", phi=PHI_SHEAR, fc=slab.fc, d=slab.d)
    return [
        shear("", "phi_vc = phi * 0.53 * _root @ kgf-cm", v_u=slab.one_way),
        shear(
            "",
            "phi_vc = phi * min(0.53 * (1 + 2 / beta), 1.06, 0.27 * (40 * d / b_o + 2)) * _root @ kgf-cm",
            v_u=slab.punching,
            beta=slab.support.max() / slab.support.min(),
            b_o=2 * (slab.support.sum() + 2 * slab.d),
        ),
    ]


def bears_shear(slab: FootingSlab) -> Bools:
    return np.all([rule["v_u <= phi_vc"] for rule in _shear(slab)], axis=0)


@RULES.check("Footing shear", clause="15.5, 11.12", quantity="stress", remedy=remedies.TIE_FOOTING)
def shear(footing: Footing) -> list[Working]:
    return _shear(footing.slab)


@RULES.check("Footing flexure", clause="15.4", quantity="moment", remedy="Allow larger bars.")
def flexure(footing: Footing) -> Working:
    d = footing.slab.d
    c = footing.section.neutral_depth(footing.steel, d)
    return sections.bending(footing.section, c, footing.steel, d)("M_u <= phi_Mn", M_u=footing.moments)


@FOUNDATION_RULES.unchecked("Other supports", clause=msg("E.060 Ch. 15"), reason="no column or wall stands on them")
def other_supports(foundation: Foundation) -> Bools:
    return foundation.without_footing


@FOUNDATION_RULES.unchecked(
    "Footings that overlap", clause="E.060 15.10", reason="each counts on the same soil, so join them"
)
def overlapping(foundation: Foundation) -> Bools:
    return foundation.overlapping
