"""E.060's checks on a concrete wall."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from femseis.arrays import Floats
from femseis.designing import e060
from femseis.designing.job import Job, P
from femseis.designing.ledger import Checker, Shown
from femseis.designing.spacing import widest_curtain
from femseis.designing.walls import bars, formulas
from femseis.designing.walls.piers import Pier
from femseis.model.bars import SIZES
from femseis.model.reinforcement import WallSteel
from femseis.rules.working import claim


class Row(NamedTuple):
    shear: float
    shear_strength: float
    interaction_ratio: float
    confined_length: float


def check_wall(job: Job, pier: Pier, steel: WallSteel, amplification: float, hinging: bool) -> Row:
    def check(name: str, clause: str, demand: Any, limit: Any, quantity: str = "", *, shown: Shown) -> None:
        rows = np.reshape(demand, (1, -1)), np.reshape(limit, (1, -1))
        job.ledger.check(name, clause, [pier.part], *rows, quantity, shown=shown)

    height = job.building.storey_heights[pier.panels[0].storey - 1]
    use, shear = pier.utilisation(steel), pier.shear(amplification)
    check("Wall axial load and bending", "21.9.6", use, 1.0, shown=claim("use <= _"))
    _check_section(check, pier, steel, height)
    capacity = _check_web(check, pier, steel, shear, amplification)
    confined = pier.confined_length(steel, hinging=hinging)
    if confined:
        _check_confined(check, pier, steel, confined, hinging)
    _check_ends(check, pier, steel, confined > 0)
    leg = int((shear / capacity).argmax())
    return Row(shear[leg], capacity[leg], use, confined)


def _check_section(check: Checker, pier: Pier, steel: WallSteel, height: float) -> None:
    thickness, thinnest = pier.thickness, 0.10 if pier.limited else 0.15
    bearing = e060.wall_axial_strength(pier.fc, thickness, pier.lengths, 0.8 * height)
    check(
        "Wall gravity load",
        "14.5.2",
        pier.feet.gravity[:, P],
        bearing,
        "force",
        shown=formulas.gravity(pier, height),
    )
    shown = claim(f"max(h_i / 25, {thinnest} * m) <= t", h_i=height)
    check("Wall thickness", "21.9.3.2", max(height / 25, thinnest), thickness, "length", shown=shown)
    least = 0.025 if steel.hoops else 0.02
    check("Wall cover", "7.7.1, 21.9.7.3", least, steel.cover, "length", shown=claim("_ <= cover"))

    layers = steel.vertical.layers
    bar = max(SIZES[steel.vertical.size].diameter, steel.ends.largest if steel.ends else 0)
    across = 2 * steel.cover + layers * (SIZES[steel.horizontal.size].diameter + bar) + 0.025 * (layers - 1)
    sizes = (across, 2 * steel.end_length), (thickness, pier.lengths.min())
    check("Wall room for its steel", "7.6", *sizes, "length", shown=formulas.room(steel, bar))


def _check_web(check: Checker, pier: Pier, steel: WallSteel, shear: Floats, amplification: float) -> Floats:
    """Returns each leg's design strength in shear."""
    thickness, fy, curtains = pier.thickness, steel.rebar.fy, (steel.horizontal, steel.vertical)
    horizontal, vertical = (curtain.area_per_length / thickness for curtain in curtains)
    stress = e060.wall_shear_stress(pier.fc, fy, pier.height / pier.lengths, horizontal, pier.seismic[0] / pier.areas)
    capacity = e060.PHI_SHEAR * stress * pier.areas
    check(
        "Wall shear",
        "11.10, 21.9.5",
        shear,
        capacity,
        "force",
        shown=lambda _: formulas.shear_strength(pier, steel, amplification),
    )
    carried = np.minimum(shear, capacity)
    least, shown = pier.least_ratios(carried, fy), partial(formulas.web_steel, pier, steel, carried)
    check("Wall web steel", "11.10.7, 11.10.10", least, (horizontal, vertical), shown=shown)
    sliding = pier.sliding_ratios(shear, fy).max()
    check("Wall sliding steel", "21.9.8", sliding, vertical, shown=lambda _: formulas.sliding(pier, steel, shear))
    rules = [claim(f"{spacing} <= min(3 * t, 40 * cm)", t=thickness) for spacing in ("s_h", "s_vert")]
    check(
        "Wall bar spacing", "11.10.10", [c.spacing for c in curtains], widest_curtain(thickness), "length", shown=rules
    )
    layers = [curtain.layers for curtain in curtains]
    check("Wall layers of bars", "21.9.4.3", pier.least_layers(shear), layers, shown=claim("layers_min <= layers"))
    return capacity


def _check_confined(check: Checker, pier: Pier, steel: WallSteel, confined: float, hinging: bool) -> None:
    hooped = steel.end_length * bool(steel.hoops)
    check(
        "Wall confined length",
        "21.9.7.6",
        confined,
        hooped,
        "length",
        shown=lambda _: formulas.confined_length(pier, steel, hinging),
    )
    check(
        "Wall confined thickness", "21.9.7.2", bars.THINNEST_CONFINED, pier.thickness, "length", shown=claim("_ <= t")
    )


def _check_ends(check: Checker, pier: Pier, steel: WallSteel, confined: bool) -> None:
    if steel.ends is None:
        return
    thickness, largest = pier.thickness, steel.ends.largest
    shown = claim("A_st <= 0.06 * l_end * t", l_end=steel.end_length, t=thickness)
    check("Wall end steel", "10.9.1", steel.ends.area, 0.06 * steel.end_length * thickness, "area", shown=shown)
    if len(steel.ends) > 2:
        pitches = (largest + 0.025, bars.end_pitch(steel)), (bars.end_pitch(steel), bars.WIDEST_PITCH)
        rules = claim("d_b + 25 * mm <= pitch", d_b=largest), claim("pitch <= _")
        check("Wall pitch of end bars", "7.6.1, 21.9.7.6", *pitches, "length", shown=rules)
    if hoops := steel.hoops:
        widest = bars.widest_hoops(thickness, steel, hoops.size, confined=confined)
        shown = formulas.hoop_spacing(pier, steel, confined)
        check("Wall hoop spacing", "21.9.7.6, 21.9.7.7", hoops.spacing, widest, "length", shown=shown)
        sizes = e060.least_hoop(largest), SIZES[hoops.size].diameter
        check("Wall hoop size", "21.9.7.6", *sizes, "length", shown=claim("d_emin <= d_e"))
        legs = bars.cross_legs(steel), hoops.legs_each_way[1]
        check("Wall hoop legs", "21.9.7.6, 21.9.7.7", *legs, shown=claim("legs_min <= legs"))
    elif thickness >= bars.THINNEST_CONFINED:
        check("Wall ends without hoops", "21.9.7.7", 1, 0, shown=claim("_ <= hoop_sets"))
