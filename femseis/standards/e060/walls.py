"""E.060 on concrete walls: shear (11.10), gravity loads (Chapter 14), and 21.9 and 21.10."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from femseis.arrays import Bools, Floats
from femseis.messages import msg
from femseis.model.bars import SIZES
from femseis.model.reinforcement import WallSteel
from femseis.rules import Rules, Working, claim
from femseis.standards import remedies
from femseis.standards.e060.building import SPANDRELS, has_limited_ductility
from femseis.standards.e060.sections import BASIC, PHI_COMPRESSION, PHI_SHEAR, WIDEST_BARS, least_hoop, root
from femseis.standards.interface.walls import BareWall, ReinforcedWall, WebRatios

RULES = Rules[ReinforcedWall]()

COVER = 0.025  # to the hoops of its ends, 21.9.7.3
THINNEST_CONFINED = 0.15  # 21.9.7.2
SETBACK = 0.8  # femseis's figure, for where 21.9.5.3's hinge may form again
WIDEST_PITCH = 0.35  # 21.9.7.6 c

_STRENGTHEN = msg("Thicken or lengthen the wall, or give more steel.")


# The section.


@RULES.check("Wall axial load and bending", clause="21.9.6", remedy=_STRENGTHEN)
def axial_load_and_bending(wall: ReinforcedWall) -> Working:
    return claim("use <= 1", use=wall.interaction_ratio)


def flange_reach(height: float) -> float:
    """21.9.6.3."""
    return 0.1 * height


BEARING = claim(
    "P_u <= phi_Pn", "phi_Pn = 0.55 * phi * fc * t * L * max(1 - (0.8 * h_i / (32 * t)) ** 2, 0)", phi=PHI_COMPRESSION
)


@RULES.check("Wall gravity load", clause="14.5.2", quantity="force", remedy=remedies.THICKEN_WALL)
def gravity_load(wall: ReinforcedWall) -> Working:
    return BEARING(P_u=wall.gravity_load, fc=wall.fc, t=wall.thickness, L=wall.lengths, h_i=wall.storey_height)


@RULES.check("Wall thickness", clause="21.9.3.2", quantity="length", remedy=remedies.THICKEN_WALL)
def thickness(wall: ReinforcedWall) -> Working:
    thinnest = 0.10 if has_limited_ductility(wall.systems) else 0.15
    return claim(f"max(h_i / 25, {thinnest} * m) <= t", h_i=wall.storey_height, t=wall.thickness)


@RULES.check("Wall cover", clause="7.7.1, 21.9.7.3", quantity="length", remedy=remedies.MORE_COVER)
def cover(wall: ReinforcedWall) -> Working:
    return claim("_least <= cover", _least=COVER if wall.steel.hoops else 0.02, cover=wall.steel.cover)


@RULES.check(
    "Wall room for its steel", clause="7.6", quantity="length", remedy="Give shorter ends, smaller bars or less cover."
)
def room(wall: ReinforcedWall) -> list[Working]:
    steel = wall.steel
    across = claim(
        "t_least <= t",
        "t_least = 2 * cover + layers * (d_h + d_b) + 25 * mm * (layers - 1)",
        cover=steel.cover,
        layers=steel.vertical.layers,
        d_h=SIZES[steel.horizontal.size].diameter,
        d_b=max(SIZES[steel.vertical.size].diameter, steel.ends.largest if steel.ends else 0),
        t=wall.thickness,
    )
    return [across, claim("2 * l_end <= L", l_end=steel.end_length, L=wall.lengths.min())]


# Shear, and the steel of the web.

WEB = BASIC(
    "",
    # 21.9.5.3
    "V_u = max(Omega * V_ua, V_ug)",
    # 11.10.4 to 11.10.6, and 11.10.10.1
    "_plain = alpha_c * _root * t * L",
    "V_c = _plain if N_u >= 0 else _plain * max(1 + N_u / (35 * t * L), 0) @ kgf-cm",
    "V_s = rho_h * _fyt * t * L",
    "V_nmax = 2.6 * _root * t * L @ kgf-cm",
    "_nominal = min(V_c + V_s, V_nmax)",
    "phi_Vn = phi * _nominal",
    # 11.10.10.2, 11.10.10.3 and 21.9.5.2
    "rho_hreq = max((V_ue / phi - V_c) / (t * L * _fyt), 0.0025)",
    "_blend = min(0.0025 + 0.5 * (2.5 - h_m / L) * (rho_hreq - 0.0025), rho_hreq)",
    "rho_vreq = max(rho_hreq if h_m / L <= 2 else _blend, 0.0025)",
    "rho_h = A_h / (s_h * t)",
    "rho_v = A_vert / (s_vert * t)",
    phi=PHI_SHEAR,
)


def _alpha(aspect: Any) -> Floats:
    """11.10.5, by the wall's height over its length."""
    return np.interp(aspect, (1.5, 2.0), (0.80, 0.53))


def shear_stress(fc: Any, fy: Any, aspect: Any, ratio: Any) -> Floats:
    return WEB.evaluate("_nominal", fc=fc, fy=fy, alpha_c=_alpha(aspect), rho_h=ratio, t=1.0, L=1.0, N_u=0.0)


def _web(wall: BareWall, fy: float) -> Working:
    alpha = _alpha(wall.height / wall.lengths)
    return WEB(fc=wall.fc, fy=fy, t=wall.thickness, L=wall.lengths, alpha_c=alpha, N_u=wall.least_axial)


def _reinforced_web(wall: ReinforcedWall) -> Working:
    horizontal, vertical = wall.steel.horizontal, wall.steel.vertical
    return _web(wall, wall.steel.rebar.fy)(
        A_h=horizontal.layers * SIZES[horizontal.size].area,
        s_h=horizontal.spacing,
        A_vert=vertical.layers * SIZES[vertical.size].area,
        s_vert=vertical.spacing,
        Omega=wall.amplification,
        V_ua=wall.seismic_shear,
        V_ug=wall.gravity_shear,
    )


def hinge_height(wall: BareWall, floors_above: Floats) -> float:
    """21.9.5.3."""
    by_forces = wall.seismic_moment.sum() / max(4 * wall.seismic_shear.sum(), 1e-9)
    return max(min(max(wall.lengths.sum(), by_forces), wall.height), floors_above[:2].max())


def amplification(overstrength: float, reduction: float, *, hinging: bool) -> float:
    """21.9.5.3."""
    return min(overstrength, reduction) if hinging else 1.0


def design_shear(wall: BareWall, amplification: float) -> Floats:
    return WEB(Omega=amplification, V_ua=wall.seismic_shear, V_ug=wall.gravity_shear)["V_u"]


def design_strength(wall: ReinforcedWall) -> Floats:
    return _reinforced_web(wall)["phi_Vn"]


@RULES.check("Wall shear", clause="11.10, 21.9.5", quantity="force", remedy=_STRENGTHEN)
def shear(wall: ReinforcedWall) -> Working:
    return _reinforced_web(wall)("V_u <= phi_Vn")


def _web_steel(wall: BareWall, web: Working, shear: Floats) -> Working:
    if (shear / wall.areas < 0.27 * root(wall.fc)).all():  # 11.10.7
        return web.given("rho_hreq", "rho_vreq")(rho_hreq=0.0020, rho_vreq=0.0015)
    return web(V_ue=shear, h_m=wall.height)


@RULES.check("Wall web steel", clause="11.10.7, 11.10.10", remedy=remedies.MORE_STEEL)
def web_steel(wall: ReinforcedWall) -> list[Working]:
    """For no more shear than the wall's strength, which a rule of its own checks."""
    web = _reinforced_web(wall)
    needed = _web_steel(wall, web, web["min(V_u, phi_Vn)"])
    return [needed("rho_hreq <= rho_h"), needed("rho_vreq <= rho_v")]


def _sliding(wall: BareWall, web: Working, shear: Floats) -> Working:
    """At a roughened construction joint."""
    needed = "rho_vreq = (V_u / phi - 0.9 * N_m) / (t * L * _fyt)"
    return web.given("V_u")("rho_vreq <= rho_v", needed, V_u=shear, N_m=wall.dead_load)


@RULES.check("Wall sliding steel", clause="21.9.8", remedy=_STRENGTHEN)
def sliding_steel(wall: ReinforcedWall) -> Working:
    return _sliding(wall, _reinforced_web(wall), design_shear(wall, wall.amplification))


@RULES.notes
def roughened_joints(wall: ReinforcedWall) -> Iterator[str]:
    yield msg("Walls' construction joints are taken as roughened (21.9.8).")


def least_ratios(wall: BareWall, shear: Floats, fy: float) -> WebRatios:
    web = _web(wall, fy)
    for_shear = _web_steel(wall, web, shear)
    vertical = max(for_shear["rho_vreq"].max(), _sliding(wall, web, shear)["rho_vreq"].max())
    return WebRatios(horizontal=float(for_shear["rho_hreq"].max()), vertical=float(vertical))


@RULES.check("Wall bar spacing", clause="11.10.10", quantity="length", remedy=remedies.SMALLER_BARS)
def bar_spacing(wall: ReinforcedWall) -> list[Working]:
    bars = claim(s_h=wall.steel.horizontal.spacing, s_vert=wall.steel.vertical.spacing, t=wall.thickness)
    return [bars(f"s_h <= {WIDEST_BARS}"), bars(f"s_vert <= {WIDEST_BARS}")]


def least_layers(wall: BareWall, shear: Floats) -> int:
    """21.9.4.3 and 21.10.2.2."""
    sheared = (shear > 0.53 * root(wall.fc) * wall.areas).any() and not has_limited_ductility(wall.systems)
    return 2 if wall.thickness >= 0.20 - 1e-9 or sheared else 1


@RULES.check("Wall layers of bars", clause="21.9.4.3", remedy="Give two layers.")
def layers(wall: ReinforcedWall) -> Working:
    least = least_layers(wall, design_shear(wall, wall.amplification))
    fewest = min(wall.steel.horizontal.layers, wall.steel.vertical.layers)
    return claim("layers_min <= layers", layers_min=least, layers=fewest)


# The ends.

_CONFINED = claim("l_conf <= l_hooped", "l_conf = min(max(c_n - 0.1 * L, c_n / 2), L / 2)")


def overstressed(wall: BareWall) -> Bools:
    """21.9.7.5, in a wall that is not uniform. Ends that start at 0.20 f'c stop only below 0.15 f'c."""
    stress = (wall.most_axial + 6 * wall.seismic_moment / wall.lengths) / wall.areas
    return (stress > (0.15 if wall.overstressed_below else 0.20) * wall.fc) & (not wall.uniform)


def confined_lengths(wall: BareWall, neutral_depth: Floats, *, hinging: bool) -> Floats:
    """21.9.7.6: where the stress asks for it, or the neutral axis of a solid wall that hinges (21.9.7.4)."""
    needed = overstressed(wall)
    if hinging and not wall.pierced:
        needed |= neutral_depth >= wall.lengths / (600 * max(wall.roof_drift, 0.005))
    return _CONFINED(c_n=neutral_depth, L=wall.lengths)["l_conf"] * needed if needed.any() else np.zeros(len(needed))


@RULES.check(
    "Wall confined length",
    clause="21.9.7.6",
    quantity="length",
    remedy="Give longer ends, with hoops, in a wall of at least 15 cm.",
)
def confined_length(wall: ReinforcedWall) -> Working | None:
    leg = wall.to_confine.argmax()
    hooped = wall.steel.end_length if wall.steel.hoops else 0.0
    return (
        _CONFINED(c_n=wall.neutral_depth[leg], L=wall.lengths[leg], l_hooped=hooped) if wall.to_confine[leg] else None
    )


@RULES.check("Wall confined thickness", clause="21.9.7.2", quantity="length", remedy=remedies.THICKEN_WALL)
def confined_thickness(wall: ReinforcedWall) -> Working | None:
    return claim(f"{THINNEST_CONFINED} * m <= t", t=wall.thickness) if wall.to_confine.any() else None


_CHANGE_ENDS = msg("Change the ends' length or their bars.")


@RULES.check("Wall end steel", clause="10.9.1", quantity="area", remedy=_CHANGE_ENDS)
def end_steel(wall: ReinforcedWall) -> Working | None:
    if not (ends := wall.steel.ends):
        return None
    return claim("A_st <= 0.06 * l_end * t", A_st=ends.area, l_end=wall.steel.end_length, t=wall.thickness)


@RULES.check("Wall pitch of end bars", clause="7.6.1, 21.9.7.6", quantity="length", remedy=_CHANGE_ENDS)
def pitch_of_end_bars(wall: ReinforcedWall) -> list[Working] | None:
    if not (ends := wall.steel.ends) or len(ends) <= 2:
        return None
    bars = claim(d_b=ends.largest, pitch=wall.end_pitch)
    return [bars("d_b + 25 * mm <= pitch"), bars(f"pitch <= {WIDEST_PITCH} * m")]


def _hoop_spacing(wall: BareWall, steel: WallSteel, hoop: str, confined: bool) -> Working:
    """21.9.7.6 e, or 21.9.7.7."""
    assert steel.ends is not None
    return claim(
        "s <= s_max",
        "s_max = min(10 * d_b, t, l_end, 25 * cm) if confined else min(16 * d_b, 48 * d_e, t, l_end, 25 * cm)",
        d_b=steel.ends.smallest,
        d_e=SIZES[hoop].diameter,
        t=wall.thickness,
        l_end=steel.end_length,
        confined=confined,
    )


def widest_hoops(wall: BareWall, steel: WallSteel, hoop: str, *, confined: bool) -> float:
    return float(_hoop_spacing(wall, steel, hoop, confined)["s_max"])


@RULES.check("Wall hoop spacing", clause="21.9.7.6, 21.9.7.7", quantity="length", remedy=remedies.CLOSER_HOOPS)
def hoop_spacing(wall: ReinforcedWall) -> Working | None:
    if not (wall.steel.ends and (hoops := wall.steel.hoops)):
        return None
    return _hoop_spacing(wall, wall.steel, hoops.size, bool(wall.to_confine.any()))(s=hoops.spacing)


@RULES.check("Wall hoop size", clause="21.9.7.6", quantity="length", remedy=remedies.THICKER_HOOPS)
def hoop_size(wall: ReinforcedWall) -> Working | None:
    if not ((ends := wall.steel.ends) and (hoops := wall.steel.hoops)):
        return None
    return claim("d_emin <= d_e", d_emin=least_hoop(ends.largest), d_e=SIZES[hoops.size].diameter)


def cross_legs(pairs: int, pitch: float) -> int:
    """21.9.7.6 c: they leave no more than the widest pitch between them."""
    spaces_per_leg = max(int(WIDEST_PITCH / max(pitch, 1e-9) + 1e-9), 1)
    return max(int(np.ceil((pairs - 1) / spaces_per_leg)) + 1, 2)


@RULES.check("Wall hoop legs", clause="21.9.7.6, 21.9.7.7", remedy=remedies.CROSSTIES)
def hoop_legs(wall: ReinforcedWall) -> Working | None:
    if not ((ends := wall.steel.ends) and (hoops := wall.steel.hoops)):
        return None
    _, through_thickness = hoops.legs_each_way
    return claim("legs_min <= legs", legs_min=cross_legs(len(ends) // 2, wall.end_pitch), legs=through_thickness)


@RULES.check("Wall ends without hoops", clause="21.9.7.7", remedy="Give the end bars hoops.")
def ends_without_hoops(wall: ReinforcedWall) -> Working | None:
    bare = wall.steel.ends and not wall.steel.hoops
    return claim("1 <= hoop_sets", hoop_sets=0) if bare and wall.thickness >= THINNEST_CONFINED else None


@RULES.unchecked(**SPANDRELS)
def spandrels(wall: ReinforcedWall) -> bool:
    return wall.pierced
