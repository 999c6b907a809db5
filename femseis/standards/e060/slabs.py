"""E.060 on joists (8.11) and one-way solid slabs, under gravity loads."""

import numpy as np

from femseis.messages import msg
from femseis.model.slabs import RibbedSlab
from femseis.rules import Rules, Working, working
from femseis.standards.e060 import sections
from femseis.standards.e060.sections import BASIC, KGF_CM2, PHI_SHEAR
from femseis.standards.interface.slabs import BareSpan, Span

RULES = Rules[Span]()
JOIST_RULES = Rules[RibbedSlab]()
LEFT_OUT_RULES = Rules[None]()

COVER = 0.02  # 7.7.1

# Table 9.1: the span over the depth, with 0, 1 and 2 continuous ends, and in a cantilever.
_SLENDEREST_JOIST = (16, 18.5, 21, 8)
_SLENDEREST_SOLID = (20, 24, 28, 10)
_DEEPEN = msg("Deepen the slab.")


def end_restraint(load: float, clear_span: float) -> float:
    """8.3.4, where a slab ends on a beam."""
    return load * clear_span**2 / 24


def shrinkage_ratio(fy: float) -> float:
    """9.7.2."""
    return 0.0018 if fy >= 4200 * KGF_CM2 * (1 - 1e-9) else 0.0020


def least_steel(span: BareSpan) -> float:
    """10.5.2 in a joist, and 10.5.4 in a solid slab."""
    if span.ribbed:
        return sections.least_steel(span.section, span.d).item()
    return shrinkage_ratio(span.section.fy) * span.depth


@JOIST_RULES.check(
    "Joist sizes", clause="8.11", quantity="length", remedy="Use wider or closer ribs, or a thicker topping."
)
def joist_sizes(slab: RibbedSlab) -> list[Working]:
    sizes = working(b_w=slab.rib_width, h=slab.depth, h_f=slab.topping, rib_gap=slab.rib_spacing - slab.rib_width)
    return [
        sizes("10 * cm <= 1.001 * b_w"),
        sizes("h <= 1.001 * 3.5 * b_w"),
        sizes("rib_gap <= 1.001 * 75 * cm"),
        sizes("max(rib_gap / 12, 5 * cm) <= 1.001 * h_f"),
    ]


@RULES.check("Slab flexure", clause="10.2, 10.3.4", quantity="moment", remedy=_DEEPEN)
def flexure(span: Span) -> Working:
    """Steel beyond the most that is allowed does not count."""
    counted = np.minimum(span.steel, sections.most_steel(span.section, span.d))
    c = span.section.neutral_depth(counted, span.d)
    return sections.bending(span.section, c, counted, span.d)("M_u <= phi_Mn", M_u=span.moments)


def _shear(span: BareSpan, *, made_solid: bool = False) -> Working:
    """At d from the face. By 8.11.8, a joist's web has a tenth more strength."""
    return BASIC(
        "V_u <= phi_Vc",
        "V_u = max(V_f - w_u * d, 0)",
        "_web = phi * 1.1 * 0.53 * _root * b_w * d if ribbed else phi * 0.53 * _root * b_w * d",
        "phi_Vc = phi * 0.53 * _root * b * d if made_solid else _web @ kgf-cm",
        V_f=span.shear,
        w_u=span.load,
        d=span.d,
        b=span.width,
        b_w=span.section.web,
        fc=span.section.concrete.fc,
        phi=PHI_SHEAR,
        ribbed=span.ribbed,
        made_solid=made_solid,
    )


def design_shear(span: BareSpan) -> float:
    return float(_shear(span)["V_u"])


def web_strength(span: BareSpan) -> float:
    return float(_shear(span)["phi_Vc"])


@RULES.check("Slab shear", clause="11.3, 8.11.8", quantity="force", remedy=_DEEPEN)
def shear(span: Span) -> Working:
    return _shear(span, made_solid=span.made_solid)


@RULES.unchecked("Slabs on one support", clause="11.6", reason="they twist it, which the analysis leaves out")
def on_one_support(span: Span) -> bool:
    return span.on_one_support


@RULES.unchecked("Slab deflection", clause="9.6.2", reason="thinner than Table 9.1 allows without a calculation")
def deflection(span: Span) -> bool:
    *by_continuous_ends, cantilever = _SLENDEREST_JOIST if span.ribbed else _SLENDEREST_SOLID
    return span.length / span.depth > (cantilever if span.is_cantilever else by_continuous_ends[span.continuous_ends])


@LEFT_OUT_RULES.unchecked(
    "Other floors", clause=msg("E.060 Ch. 13"), reason="only one-way concrete slabs on beams or walls are designed"
)
def other_floors(_: None) -> bool:
    return True
