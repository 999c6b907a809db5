"""Reinforcing the beams that have no steel, and checking them all."""

from collections.abc import Sequence
from functools import partial
from itertools import compress

import numpy as np

from femseis.arrays import NONE, Floats, largest_by, least_by
from femseis.designing import e060, tables
from femseis.designing.beams import formulas
from femseis.designing.beams.bars import choose_bars
from femseis.designing.beams.demands import Beams, Faces, Strength
from femseis.designing.beams.hoops import BeamShear
from femseis.designing.formulas import E060
from femseis.designing.job import M2, TORSION, P
from femseis.designing.ledger import SPANDRELS
from femseis.model.bars import SIZES, Bars, Hoops
from femseis.model.reinforcement import BeamSteel, with_hoops
from femseis.rules.working import claim, working


def design_beams(beams: Beams) -> tuple[list[BeamSteel], tables.BeamDesigns, Faces]:
    steels = choose_bars(beams)
    chosen = BeamShear(beams, steels, beams.strength(steels)).choose()
    hoops = [own.hoops if own and own.hoops else new for own, new in zip(beams.given, chosen, strict=True)]
    steels = [with_hoops(steel, own) for steel, own in zip(steels, hoops, strict=True)]
    strength = beams.strength(steels)
    shear = BeamShear(beams, steels, strength)
    _check_flexure(beams, strength)
    _check_shape(beams, shear)
    demand = _check_hoops(beams, shear, hoops)
    cover = np.array([steel.cover for steel in steels])
    beams.job.ledger.check("Beam cover", "7.7.1", beams.parts, 0.04, cover, "length", shown=claim("_ <= cover"))
    _check_coupling(beams, shear)
    _leave_other_actions(beams)
    _leave_those_in_walls(beams)
    _count(beams, steels, strength, hoops)

    other = beams.depth[:, None, None] - strength.d[:, ::-1]
    tension, compression = e060.required_steel(beams.flexure, beams.moment / e060.PHI_FLEXURE, strength.d, other)
    required = np.maximum.reduce([tension, compression[:, ::-1], _least_steel(beams, strength)])
    required = np.maximum(required, beams.proportions(required))
    mirrored = np.maximum(required, required[..., ::-1]) if beams.job.options.group else required
    beams.job.require(beams.members, beams.groups, mirrored)
    required = required.max(axis=2)
    moments, placed = beams.moment.max(axis=2), strength.area.max(axis=2)
    table = beams.job.table(
        tables.BeamDesigns,
        "Beams",
        beams.parts,
        hogging=moments[:, 0],
        sagging=moments[:, 1],
        shear=demand.max(axis=1),
        top_steel=required[:, 0],
        bottom_steel=required[:, 1],
        top_provided=placed[:, 0],
        bottom_provided=placed[:, 1],
        top_bars=[_text(steel.top) for steel in steels],
        bottom_bars=[_text(steel.bottom) for steel in steels],
        hoops=list(map(str, hoops)),
    )
    return steels, table, beams.faces(strength)


def _text(thirds: Sequence[Bars]) -> str:
    return " | ".join(map(str, thirds if len(set(thirds)) > 1 else thirds[:1]))


def _least_steel(beams: Beams, strength: Strength) -> Floats:
    return e060.least_steel(beams.flexure.fc, beams.flexure.fy, beams.flexure.web, strength.d)


def _check_flexure(beams: Beams, strength: Strength) -> None:
    check, special = beams.job.ledger.on(beams.parts), beams.job.special
    factored, area, d = e060.PHI_FLEXURE * strength.moment, strength.area, strength.d
    most = e060.most_steel(beams.flexure, d, area[:, ::-1], beams.depth[:, None, None] - d[:, ::-1])
    most = np.where(beams.special[:, None, None], np.minimum(most, 0.025 * beams.flexure.web * d), most)
    least, bending = _least_steel(beams, strength), formulas.bending(beams, strength)
    check("Beam flexure", "10.2", beams.moment, factored, "moment", shown=bending)
    check(
        "Beam cracking moment",
        "10.5.1",
        1.2 * beams.cracking,
        factored,
        "moment",
        shown=bending("1.2 * M_cr <= phi_Mn"),
    )
    check("Beam minimum steel", "10.5.2", least, area, "area", shown=bending("A_smin <= A_s"))
    check("Beam maximum steel", "10.3.4, 21.5.2.1", area, most, "area", shown=bending("A_s <= A_smax"))
    clause, asked = "21.5.2.2" if special else "21.4.4.3", beams.proportions(strength.moment)
    shown = partial(formulas.proportions, beams, strength)
    check("Beam strengths in proportion", clause, asked, strength.moment, "moment", shown=shown)
    check("Beam bars in a layer", "7.6.1", 2, strength.in_first_layer, shown=claim("_ <= in_layer"))
    check("Beam layers of bars", "7.6.2", strength.layers, 3, shown=claim("layers <= _"))


def _check_shape(beams: Beams, shear: BeamShear) -> None:
    if not beams.job.special:
        return
    check, spans = beams.job.ledger.on(beams.parts), beams.spans
    sizes = working(h=beams.depth, d_b=shear.largest)
    width = np.where(shear.hinges, np.maximum(0.25, beams.depth / 4), np.nan)
    check("Beam width", "21.5.1.3", width, beams.web, "length", shown=sizes("max(25 * cm, h / 4) <= b_w"))
    clear = least_by(
        beams.row, np.where(beams.hinged.all(axis=1) & ~beams.coupling, spans.clear, np.inf)[spans.span], len(beams)
    )
    clear = np.where(np.isinf(clear), np.nan, clear)
    check("Beam clear span", "21.5.1.2", 4 * beams.depth, clear, "length", shown=sizes("4 * h <= l_n"))
    depth = beams.least_at_faces(np.where(beams.continuous(), beams.column_sizes(), np.inf))
    limit = np.where(np.isinf(depth), np.nan, depth)
    check("Beam bars through joints", "21.7.2.4", 20 * shear.largest, limit, "length", shown=sizes("20 * d_b <= h_col"))
    wide = beams.web > beams.least_at_faces(beams.column_sizes(across=True)) + 1.5 * beams.depth + 1e-9
    note = "they overhang it by more than three quarters of their depth each side"
    beams.job.ledger.leave("Beams much wider than their column", "21.5.1", note, compress(beams.parts, wide))


def _check_coupling(beams: Beams, shear: BeamShear) -> None:
    spans = beams.spans
    short = (beams.coupling[spans.span] & (spans.clear[spans.span] < 2 * beams.depth[beams.row])).astype(float)
    demand = largest_by(beams.row, short * shear.at_stations, len(beams))
    limit = 1.04 * e060.root(beams.fc) * beams.web * beams.depth
    shown = E060("V_u <= V_lim", "V_lim = 1.04 * _root * b_w * h @ kgf-cm", fc=beams.fc, b_w=beams.web, h=beams.depth)
    beams.job.ledger.check(
        "Coupling beam", "21.9.9.3", beams.parts, np.where(demand, demand, np.nan), limit, "force", shown=shown
    )


def _check_hoops(beams: Beams, shear: BeamShear, hoops: Sequence[Hoops]) -> Floats:
    check, special = beams.job.ledger.on(beams.parts), beams.job.special
    legs = np.minimum([h.legs_each_way[0] for h in hoops], shear.most_legs())
    spacings = np.array([h.spacings for h in hoops])
    diameter, bar = np.array([SIZES[h.size] for h in hoops]).T
    lengths = np.array([h.end_length for h in hoops])
    demand = shear.demand(lengths)
    clause = "21.5.4" if special else "21.4.3"
    shown = partial(formulas.shear_strength, shear, legs * bar, spacings, demand)
    check("Beam shear", f"11.5, {clause}", demand, shear.capacity(legs * bar, spacings), "force", shown=shown)
    widest = shear.widest(legs * bar, diameter, demand)
    # Where the close hoops stop short of twice the depth, the others must confine too.
    spacings[:, 0] = np.where(lengths >= 2 * beams.depth - 1e-9, spacings[:, 0], spacings[:, 1])
    clause = "21.5.3" if special else "21.4.4.4"
    shown = partial(formulas.hoop_spacing, shear, legs * bar, diameter, demand)
    check("Beam hoop spacing", f"11.5.5, {clause}", spacings, widest, "length", shown=shown)
    least = np.maximum(e060.least_hoop(shear.largest), 0.0095 * beams.special)
    check(
        "Beam hoop size",
        clause,
        np.where(shear.hinges, least, np.nan),
        diameter,
        "length",
        shown=claim("d_emin <= d_e"),
    )
    fewest = np.where(shear.least_legs() > 2, shear.least_legs(), np.nan)
    check("Beam hoop legs", "21.5.3.3", fewest, legs, shown=claim("legs_min <= legs"))
    return demand


def _leave_other_actions(beams: Beams) -> None:
    forces = largest_by(beams.row, beams.actions.largest(), len(beams))
    web, depth, root = beams.web, beams.depth, e060.root(beams.fc)
    twisting = e060.PHI_SHEAR * 0.27 * root * (web * depth) ** 2 / (2 * (web + depth))
    pulled = largest_by(beams.row, -beams.actions.envelope()[0][:, P], len(beams)) > 0.5 * root * beams.area
    found = {
        ("Beam torsion", "11.6", "it is too large to neglect"): forces[:, TORSION] > twisting,
        ("Beam axial force", "21.5.1.1", "it is too large to neglect"): pulled
        | (forces[:, P] > 0.1 * beams.fc * beams.area),
        ("Beam lateral bending", "10.18", "it would crack the beam"): forces[:, M2] > 2 * root * depth * web**2 / 6,
    }
    for rule, affected in found.items():
        beams.job.ledger.leave(*rule, compress(beams.parts, affected))


def _leave_those_in_walls(beams: Beams) -> None:
    """A wall carries what lies within it, so those stretches have no forces of their own."""
    mesh = beams.job.mesh
    elements = np.flatnonzero(np.isin(mesh.frames.member, beams.index))
    middles, tangents = mesh.xyz[mesh.frames.joints[elements]].mean(axis=1), mesh.frames.axes[elements, 0]
    below, above = (mesh.planes.along(middles + np.array([0, 0, rise]), tangents) for rise in (-0.01, 0.01))
    pierced, wide = np.array([*(bool(wall.holes) for wall in mesh.walls), False]), np.append(mesh.planes.wide, False)
    found = {
        SPANDRELS: pierced[below],
        ("Beams under wide columns", "10.2", "their forces need the wall in shells"): wide[above] & (below == NONE),
    }
    for rule, affected in found.items():
        rows = np.flatnonzero(np.isin(beams.index, mesh.frames.member[elements[affected]]))
        beams.job.ledger.leave(*rule, [beams.parts[row] for row in rows])


def _count(beams: Beams, steels: Sequence[BeamSteel], strength: Strength, hoops: Sequence[Hoops]) -> None:
    """Concrete between the supports, and bars from axis to axis."""
    whole = np.array([np.linalg.norm(np.subtract(member.end, member.start)) for member in beams.members])
    volume = float(strength.area.sum(axis=1).mean(axis=1) @ whole)
    hinges = np.bincount(beams.face_row[beams.hinged], minlength=len(beams))
    for row, (steel, own) in enumerate(zip(steels, hoops, strict=True)):
        length = beams.length[row] or whole[row]
        close = min(hinges[row] * own.end_length, length)
        bar = 2 * (beams.web[row] - 2 * steel.cover) + own.legs_each_way[0] * (beams.depth[row] - 2 * steel.cover)
        volume += SIZES[own.size].area * bar * (close / own.spacings[0] + (length - close) / own.spacing)
    beams.job.ledger.count("beams", float(beams.area @ beams.length), volume)
