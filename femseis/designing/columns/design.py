"""Reinforcing the columns that have no steel, and checking them all with their joints."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from femseis.arrays import Bools, Floats, largest_by
from femseis.designing import e060, tables
from femseis.designing.beams.demands import Faces
from femseis.designing.columns import formulas
from femseis.designing.columns.bars import LEAST_RATIO, MOST_RATIO, assess, choose_bars, least_gap, required_steel
from femseis.designing.columns.demands import Columns, strength_of
from femseis.designing.columns.hoops import ColumnShear
from femseis.designing.columns.joints import Joints
from femseis.designing.job import P
from femseis.designing.ledger import Shown
from femseis.model.bars import SIZES, Hoops
from femseis.model.reinforcement import ColumnSteel, with_hoops
from femseis.rules.working import claim, working


def design_columns(columns: Columns, faces: Faces | None) -> tuple[list[ColumnSteel], tables.ColumnDesigns]:
    joints, required = Joints(columns, faces), required_steel(columns)
    columns.job.require(columns.members, columns.groups, required)
    steels = choose_bars(columns, joints, required)
    _, least, most = assess(columns, steels)
    chosen = _shear(columns, joints, steels, least, most).choose()
    hoops = [own.hoops if own and own.hoops else new for own, new in zip(columns.given, chosen, strict=True)]
    steels = [with_hoops(steel, own) for steel, own in zip(steels, hoops, strict=True)]
    use, least, most = assess(columns, steels)  # again, since hoops of another size move the bars
    shear = _shear(columns, joints, steels, least, most)
    placed = np.array([steel.bars.area for steel in steels])
    _check_section(columns, steels, use, placed)
    confined = _check_hoops(columns, shear, hoops)
    if columns.job.special:
        _check_joints(columns, joints, least, shear.weak & confined)
    text = "Columns under a wall that stops must be confined from end to end (21.6.4.6)"
    columns.job.ledger.note(text, [columns.parts[row] for row in np.flatnonzero(shear.under_walls)])
    _count(columns, steels, hoops, placed)
    return steels, columns.job.table(
        tables.ColumnDesigns,
        "Columns",
        columns.parts,
        axial=largest_by(columns.row, columns.actions.envelope()[1][:, P], len(columns), -np.inf),
        shear=shear.demand.max(axis=1),
        required_steel=required,
        provided_steel=placed,
        interaction_ratio=use,
        bars=[str(steel.bars) for steel in steels],
        hoops=list(map(str, hoops)),
    )


def _shear(columns: Columns, joints: Joints, steels: list[ColumnSteel], least: Floats, most: Floats) -> ColumnShear:
    weak = (joints.strong_column_demand() > joints.with_partner(least)).max(axis=(1, 2))
    return ColumnShear(columns, joints, steels, most, weak)


def _check_section(columns: Columns, steels: Sequence[ColumnSteel], use: Floats, placed: Floats) -> None:
    check, cover = columns.job.ledger.on(columns.parts), np.array([steel.cover for steel in steels])
    sizes = working(A_g=columns.area, b_max=columns.size.max(axis=1), d_b=[steel.bars.largest for steel in steels])
    check("Column axial load and bending", "10.2, 10.3.6", use, 1.0, shown=claim("use <= _"))
    check("Column cover", "7.7.1", 0.04, cover, "length", shown=claim("_ <= cover"))
    least, most = LEAST_RATIO * columns.area, MOST_RATIO * columns.area
    check("Column minimum steel", "10.9.1", least, placed, "area", shown=sizes(f"{LEAST_RATIO} * A_g <= A_st"))
    check("Column maximum steel", "10.9.1", placed, most, "area", shown=sizes(f"A_st <= {MOST_RATIO} * A_g"))
    clear = np.array([strength_of(*pair).cage.least_gap for pair in zip(columns.sections, steels, strict=True)])
    needed = np.array([least_gap(steel.bars) for steel in steels])
    check("Column gap between bars", "7.6.3", needed, clear, "length", shown=sizes("max(1.5 * d_b, 4 * cm) <= gap"))
    if columns.job.options.slenderness:
        rule, terms = "slenderness = 0 if braced else l_n / r_g", {"l_n": columns.longest, "r_g": columns.gyration}
        shown = claim("slenderness <= _", rule, braced=columns.in_wall, **terms)
        check("Column slenderness", "10.11.5", columns.slenderness, 100, shown=shown)
    if columns.job.special:
        least, shown = np.maximum(0.25, columns.size.max(axis=1) / 4), sizes("max(25 * cm, b_max / 4) <= b_min")
        check("Column least side", "21.6.1", least, columns.size.min(axis=1), "length", shown=shown)


def _check_hoops(columns: Columns, shear: ColumnShear, hoops: Sequence[Hoops]) -> Bools:
    """Returns whether each column is confined from end to end."""
    check, special = columns.job.ledger.on(columns.parts), columns.job.special
    legs = np.minimum(shear.most_legs, [h.legs_each_way for h in hoops])  # a leg needs a bar to hook
    spacings, (diameter, bar) = np.array([h.spacings for h in hoops]), np.array([SIZES[h.size] for h in hoops]).T
    capacity, clause = shear.capacity(legs, bar, spacings[:, 1]), "21.6.5" if special else "21.4.3"
    shown: Shown = formulas.shear_strength(shear, legs, bar, spacings[:, 1])
    check("Column shear", f"11.5, {clause}", shear.demand, capacity, "force", shown=shown)
    # Where the close hoops stop short, the others must confine too.
    reach = (
        np.array([h.end_length for h in hoops]) >= np.minimum(shear.end_length, columns.longest.max(axis=1) / 2) - 1e-9
    )
    spacings[:, 0] = np.where(reach, spacings[:, 0], spacings[:, 1])
    widest, clause = shear.widest(legs, bar, diameter), "21.6.4" if special else "21.4.5"
    shown = partial(formulas.hoop_spacing, shear, legs, bar, diameter, widest)
    check("Column hoop spacing", f"7.10.5, {clause}", spacings, widest, "length", shown=shown)
    confining = shear.confining(legs, bar, diameter).min(axis=1)
    if special:
        shown = partial(formulas.confinement, shear, legs, bar, diameter)
        check("Column confinement", "21.6.4.1", spacings[:, 0], confining, "length", shown=shown)
        check("Column pitch of bars", "21.6.4.3", shear.pitch, 0.35, "length", shown=claim("pitch <= _"))
    check(
        "Column hoop size", "7.10.5.1", e060.least_hoop(shear.largest), diameter, "length", shown=claim("d_emin <= d_e")
    )
    check("Column hoop legs", "7.10.5.3", shear.least_legs, legs, shown=claim("legs_min <= legs"))
    return spacings[:, 1] <= np.minimum(widest[:, 0], confining) + 1e-9


def _check_joints(columns: Columns, joints: Joints, moments: Floats, excused: Bools) -> None:
    ledger = columns.job.ledger
    demand = np.where(excused[:, None, None], np.nan, joints.strong_column_demand())
    shown = claim("1.2 * sum_Mnb <= sum_Mnc", sum_Mnb=joints.moment)
    ledger.check(
        "Strong column", "21.6.2.2", columns.parts, demand, joints.with_partner(moments), "moment", shown=shown
    )
    text = "WARNING: these columns are weaker than their beams, and are confined from end to end instead (21.6.2.3)"
    ledger.note(text, [columns.parts[row] for row in np.flatnonzero(excused)])
    split = (columns.parts[row] for row in np.flatnonzero(joints.at_mid_height))
    ledger.leave("Joints within a storey", "21.6.2, 21.7", "make that level a storey to have them checked", split)
    ledger.check("Joint shear", "21.7.4", columns.parts, *joints.shear(), "force", shown=formulas.joint_shear(joints))


def _count(columns: Columns, steels: Sequence[ColumnSteel], hoops: Sequence[Hoops], placed: Floats) -> None:
    volume = float(placed @ columns.height)
    for row, (steel, own) in enumerate(zip(steels, hoops, strict=True)):
        height = columns.height[row]
        close = min(2 * own.end_length + max(height - columns.longest[row].min(), 0), height)
        bar = (columns.size[row] - 2 * steel.cover) @ own.legs_each_way
        volume += SIZES[own.size].area * bar * (close / own.spacings[0] + (height - close) / own.spacing)
    columns.job.ledger.count("columns", float(columns.area @ columns.height), volume)
