"""E.060 on beams: bending (Chapter 10), shear (11), and seismic frames (21.4 and 21.5)."""

import numpy as np

from femseis.arrays import Bools, Floats, largest_by
from femseis.messages import msg
from femseis.model.bars import Bars
from femseis.rules import Rules, Working, claim, working
from femseis.standards import remedies
from femseis.standards.e060 import sections
from femseis.standards.e060.building import MODERATE, SPANDRELS, SPECIAL
from femseis.standards.e060.sections import BASIC, PHI_FLEXURE, PHI_SHEAR, root
from femseis.standards.e060.shear import SHEAR
from femseis.standards.interface import beams as interface
from femseis.standards.interface.beams import MIDDLE, BareBeam, BarredBeam, Beam, Stations, opposite_face

RULES = Rules[Beam]()

_TOO_LARGE = msg("it is too large to neglect")


def is_special(beam: BareBeam) -> Bools:
    """Those that follow 21.5: all in a special frame, and coupling beams (21.9.9.2)."""
    return beam.coupling | (beam.ductility == SPECIAL)


# Bending.


def _bending(beam: BarredBeam) -> Working:
    compression = opposite_face(beam.steel), beam.compression_depth
    return sections.bending(beam.flexure, beam.neutral_depth, beam.steel, beam.d, *compression)(M_n=beam.strength)


@RULES.check("Beam flexure", clause="10.2", quantity="moment", remedy=remedies.ENLARGE_OR_MORE_STEEL)
def flexure(beam: Beam) -> Working:
    return _bending(beam)("M_u <= phi_Mn", M_u=beam.moment)


def _cracking(beam: BareBeam, bending: Working = BASIC) -> Working:
    formulas = "f_r = 2 * _root @ kgf-cm", "M_cr = f_r * S_g"
    return bending("1.2 * M_cr <= phi_Mn", *formulas, fc=beam.fc, S_g=beam.section_modulus)


@RULES.check("Beam cracking moment", clause="10.5.1", quantity="moment", remedy=remedies.MORE_STEEL)
def cracking_moment(beam: Beam) -> Working:
    return _cracking(beam, _bending(beam))


def needed_strength(beam: BareBeam) -> Floats:
    return np.maximum(beam.moment, _cracking(beam)["1.2 * M_cr"][..., None]) / PHI_FLEXURE


@RULES.check("Beam minimum steel", clause="10.5.2", quantity="area", remedy=remedies.MORE_STEEL)
def minimum_steel(beam: Beam) -> Working:
    return _bending(beam)("A_smin <= A_s")


least_steel = sections.least_steel


@RULES.check("Beam maximum steel", clause="10.3.4, 21.5.2.1", quantity="area", remedy=remedies.ENLARGE_OR_LESS_STEEL)
def maximum_steel(beam: Beam) -> Working:
    most = "A_smax = min(_most, 0.025 * b_w * d) if special else _most"
    return _bending(beam)("A_s <= A_smax", most, special=is_special(beam))


def _proportions(beam: BareBeam, at_supports: interface.AtSupports) -> Working:
    return working(
        "_of_hogging = M_hog / 2 if special else M_hog / 3",
        "M_least = max(M_face / 4, _of_hogging) if M_hog > 0 else M_face / 4",
        M_face=at_supports.largest,
        M_hog=at_supports.hogging,
        special=is_special(beam),
    )


@RULES.check(
    "Beam strengths in proportion",
    clause={SPECIAL: "21.5.2.2", MODERATE: "21.4.4.3"},
    quantity="moment",
    remedy=remedies.MORE_STEEL,
)
def proportions(beam: Beam) -> Working:
    return _proportions(beam, beam.at_supports)("M_least <= M_n", M_n=beam.strength)


def in_proportion(beam: BareBeam, at_supports: interface.AtSupports) -> Floats:
    return _proportions(beam, at_supports)["M_least"]


# The bars and the section.


def bar_gaps(bars: Bars) -> interface.BarGaps:
    """7.6.1 and 7.6.2."""
    return interface.BarGaps(in_layer=max(bars.largest, 0.025), between_layers=0.025)


@RULES.check("Beam bars in a layer", clause="7.6.1", remedy=remedies.FEWER_BARS)
def bars_in_a_layer(beam: Beam) -> Working:
    return claim("2 <= in_layer", in_layer=beam.in_first_layer)


@RULES.check("Beam layers of bars", clause="7.6.2", remedy=remedies.FEWER_BARS)
def layers(beam: Beam) -> Working:
    return claim("layers <= 3", layers=beam.layers)


@RULES.check("Beam width", clause={SPECIAL: "21.5.1.3"}, quantity="length", remedy="Widen the section.")
def width(beam: Beam) -> Working:
    return claim("max(25 * cm, h / 4) <= b_w", h=beam.depth, b_w=beam.web).where(beam.hinged)


@RULES.check("Beam clear span", clause={SPECIAL: "21.5.1.2"}, quantity="length", remedy="Make it shallower.")
def clear_span(beam: Beam) -> Working:
    return claim("4 * h <= l_n", h=beam.depth, l_n=beam.frame_span).where(np.isfinite(beam.frame_span))


_JOINT_DEPTH = 20  # in diameters of the bars that run through it, 21.7.2.4


@RULES.check(
    "Beam bars through joints",
    clause={SPECIAL: "21.7.2.4"},
    quantity="length",
    remedy="Deepen the column, or use smaller bars.",
)
def bars_through_joints(beam: Beam) -> Working:
    rule = claim(f"{_JOINT_DEPTH} * d_b <= h_col", d_b=beam.largest_bar, h_col=beam.through_depth)
    return rule.where(np.isfinite(beam.through_depth))


def thickest_bar(beam: BareBeam) -> Floats:
    return np.where(beam.ductility == SPECIAL, beam.column_depth / _JOINT_DEPTH, np.inf)


@RULES.unchecked(
    "Beams much wider than their column",
    clause={SPECIAL: "21.5.1"},
    reason="they overhang it by more than three quarters of their depth each side",
)
def wider_than_column(beam: Beam) -> Bools:
    return beam.web > beam.column_width + 1.5 * beam.depth + 1e-9


# Shear and hoops.


def earthquake_factor(ductility: str) -> float:
    """21.4.3 b."""
    return 2.5


def _from_strength(beam: BareBeam, stations: Stations, shear: Working = claim) -> Working:
    """21.5.4.1 or 21.4.3, and never less than the analysis gives."""
    return shear(
        "",
        "_hinging = V_g + 1.25 * (sum_Mn / l_n) if special else min(V_g + sum_Mn / l_n, V_25)",
        "V_u = max(_hinging, V_ua)",
        V_g=stations.gravity,
        sum_Mn=stations.end_moments,
        l_n=stations.clear_span,
        V_25=stations.amplified,
        V_ua=stations.analysis,
        special=is_special(beam)[stations.beam],
    )


def design_shear(beam: BareBeam, stations: Stations) -> Floats:
    return np.where(stations.hinged, _from_strength(beam, stations)["V_u"], stations.analysis)


def _web(beam: Beam) -> Working:
    hoops = beam.hoops
    return SHEAR(fc=beam.fc, fy=beam.fy, b_w=beam.web, d=beam.d.min(axis=(1, 2)), A_v=hoops.legs * hoops.bar_area)


@RULES.check(
    "Beam shear",
    clause={SPECIAL: "11.5, 21.5.4", MODERATE: "11.5, 21.4.3"},
    quantity="force",
    remedy=remedies.ENLARGE_OR_HOOPS,
)
def shear(beam: Beam) -> list[Working]:
    web = _web(beam)("V_u <= phi_Vn", s=np.column_stack([beam.hoops.end_spacing, beam.hoops.spacing]))
    stations = beam.governing
    return [
        _from_strength(beam, stations, web).where(stations.hinged),
        web(V_u=stations.analysis).where(~stations.hinged),
    ]


def confined_length(beam: BareBeam) -> Floats:
    """21.4.4.4 and 21.5.3.1."""
    return 2 * beam.depth


def _spacing(beam: Beam) -> Working:
    """21.5.3.2 or 21.4.4.4 at the ends that hinge. Elsewhere, the rules on shear."""
    confined = np.column_stack([beam.hinged, np.zeros_like(beam.hinged)])
    demand = design_shear(beam, beam.governing)
    return _web(beam)(
        "s <= s_max",
        "_special = min(s_v, s_a, d / 4, 8 * d_b, 24 * d_e, 30 * cm)",
        "_moderate = min(s_v, s_a, max(d / 4, 15 * cm), 10 * d_b, 24 * d_e, 30 * cm)",
        "s_max = (_special if special else _moderate) if confined else min(s_v, s_a)",
        V_u=np.where(confined, demand, demand[:, [MIDDLE]]),
        d_b=beam.smallest_bar,
        d_e=beam.hoops.diameter,
        special=is_special(beam),
        confined=confined,
    )


@RULES.check(
    "Beam hoop spacing",
    clause={SPECIAL: "11.5.5, 21.5.3", MODERATE: "11.5.5, 21.4.4.4"},
    quantity="length",
    remedy=remedies.CLOSER_HOOPS,
)
def hoop_spacing(beam: Beam) -> Working:
    at_ends = beam.hoops.spacing_over(confined_length(beam))
    return _spacing(beam)(s=np.column_stack([at_ends, beam.hoops.spacing]))


def hoop_spacings(beam: Beam) -> interface.BeamSpacings:
    for_strength = _web(beam)(V_u=design_shear(beam, beam.governing))["_for_strength"]
    return interface.BeamSpacings(for_strength, allowed=_spacing(beam)["s_max"])


@RULES.check(
    "Beam hoop size", clause={SPECIAL: "21.5.3", MODERATE: "21.4.4.4"}, quantity="length", remedy=remedies.THICKER_HOOPS
)
def hoop_size(beam: Beam) -> Working:
    least = np.maximum(sections.least_hoop(beam.largest_bar), np.where(is_special(beam), 0.0095, 0.0))
    return claim("d_emin <= d_e", d_emin=least, d_e=beam.hoops.diameter).where(beam.hinged)


def least_legs(beam: BarredBeam) -> Floats:
    """21.5.3.3: no more than 30 cm apart."""
    across = np.ceil((beam.web - 2 * beam.cover) / 0.30 - 1e-9) + 1
    return np.where(beam.hinged & is_special(beam), across, 2).clip(min=2)


@RULES.check("Beam hoop legs", clause="21.5.3.3", remedy=remedies.CROSSTIES)
def hoop_legs(beam: Beam) -> Working:
    least = least_legs(beam)
    return claim("legs_min <= legs", legs_min=least, legs=beam.hoops.legs).where(least > 2)


@RULES.check("Beam cover", clause="7.7.1", quantity="length", remedy=remedies.MORE_COVER)
def cover(beam: Beam) -> Working:
    return claim("4 * cm <= cover", cover=beam.cover)


@RULES.check(
    "Coupling beam",
    clause="21.9.9.3",
    quantity="force",
    remedy="It needs diagonal bars, which femseis does not design; or make it shallower.",
)
def short_coupling_beam(beam: Beam) -> Working:
    stations = beam.stations
    short = stations.coupling & (stations.clear_span < 2 * beam.depth[stations.beam])
    demand = largest_by(stations.beam, short * design_shear(beam, stations), len(beam.depth))
    limit = "V_lim = 1.04 * _root * b_w * h @ kgf-cm"
    return BASIC("V_u <= V_lim", limit, V_u=demand, fc=beam.fc, b_w=beam.web, h=beam.depth).where(demand > 0)


# What is not designed.


@RULES.unchecked("Beam torsion", clause="11.6", reason=_TOO_LARGE)
def torsion(beam: Beam) -> Bools:
    perimeter = 2 * (beam.web + beam.depth)
    return beam.torsion > PHI_SHEAR * 0.27 * root(beam.fc) * (beam.web * beam.depth) ** 2 / perimeter


@RULES.unchecked("Beam axial force", clause="21.5.1.1", reason=_TOO_LARGE)
def axial_force(beam: Beam) -> Bools:
    return (beam.tension > 0.5 * root(beam.fc) * beam.gross_area) | (beam.axial > 0.1 * beam.fc * beam.gross_area)


@RULES.unchecked("Beam lateral bending", clause="10.18", reason="it would crack the beam")
def lateral_bending(beam: Beam) -> Bools:
    return beam.lateral_moment > _cracking(beam)["f_r"] * beam.depth * beam.web**2 / 6


@RULES.unchecked(**SPANDRELS)
def over_openings(beam: Beam) -> Bools:
    return beam.over_opening


@RULES.unchecked("Beams under wide columns", clause="10.2", reason="their forces need the wall in shells")
def under_wide_columns(beam: Beam) -> Bools:
    return beam.under_wide_column
