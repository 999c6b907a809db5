"""The thickness and the bars of each footing, and its checks."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from femseis.arrays import Floats, Ints
from femseis.designing import tables
from femseis.designing.footings.feet import Foot, find_feet
from femseis.designing.footings.plans import BURIED, Plan, Planner, uniform_pressure
from femseis.designing.job import Job, Row
from femseis.designing.spacing import choose_curtain, round_up
from femseis.messages import msg
from femseis.model.bars import SIZES, Curtain
from femseis.model.soil import Soil
from femseis.standards.bending import Flexure
from femseis.standards.interface.footings import Footing, FootingSlab, Foundation

_EXTRA_THICKNESSES = 0.05 * np.arange(40)  # to try, over the least


class Cantilever(NamedTuple):
    """Factored forces, for each metre of width."""

    shear: Floats
    moment: Floats


def design_footings(job: Job, soil: Soil, framing: Ints) -> tables.Footings:
    feet, without_footing = find_feet(job, framing)
    designs = [_design(job, soil, foot) for foot in feet]
    shapes = [_in_place(foot, plan).buffer(-0.01) for foot, (plan, _) in zip(feet, designs, strict=True)]
    one, other = shapely.STRtree(shapes).query(np.array(shapes, object), predicate="intersects")
    parts = [foot.part for foot in feet]
    rows = np.arange(len(parts) + len(without_footing))
    foundation = Foundation(overlapping=np.isin(rows, one[one != other]), without_footing=rows >= len(parts))
    job.ledger.apply(job.concrete.footings.FOUNDATION_RULES, foundation, parts + without_footing)
    job.ledger.apply(job.standards.soil.SITE_RULES, soil, job.whole)
    return job.table_of_rows(tables.Footings, msg("Footings"), parts, [row for _, row in designs])


def _in_place(foot: Foot, plan: Plan) -> Any:
    return shapely.transform(plan.shape, lambda points: foot.centre + points @ foot.axes)


def cantilever(pressure: Any, shear_arm: Any, moment_arm: Any) -> Cantilever:
    """Under a uniform pressure. The arms run from the edge to the critical sections."""
    return Cantilever(pressure * shear_arm, pressure * moment_arm**2 / 2)


def _overhang_forces(job: Job, foot: Foot, plan: Plan, d: Floats) -> Cantilever:
    """Along and across: the largest shear for each depth `d`, and the largest moment."""
    provisions, factored = job.concrete.footings, foot.factored
    fill = factored.dead_factor * BURIED * plan.bearing.soil.depth
    load = np.maximum(factored.load + fill * plan.shape.area, 1e-6)
    shear_arm = provisions.shear_arm(plan.overhang[:, None], d)
    moment_arm = provisions.moment_arm(plan.overhang, foot.masonry * foot.sizes[:, 1].max())
    if plan.strips:  # the largest pressure, up to what breaks the soil, under every overhang
        moments = factored.moments + (fill * plan.shape.area)[:, None] * shapely.get_coordinates(plan.shape.centroid)
        breaking = job.standards.soil.breaking_pressure(plan.allowed[0])
        net = np.minimum(uniform_pressure(plan.shape, load, moments), breaking) - fill
        return cantilever(net.max(), shear_arm, moment_arm)
    # The pressure is uniform over the effective length, from the edge, which shrinks to nothing as the footing tips.
    contact = np.maximum(job.standards.soil.effective_sides(load, factored.moments, plan.sides), 1e-3)
    pressure = load[:, None] / plan.sides[::-1] / contact
    shear = pressure[..., None] * np.minimum(shear_arm, contact[..., None]) - fill[:, None, None] * shear_arm
    loaded = np.minimum(moment_arm, contact)
    moment = pressure * loaded * (moment_arm - loaded / 2) - fill[:, None] * moment_arm**2 / 2
    return Cantilever(shear.max(axis=0).clip(min=0), moment.max(axis=0).clip(min=0))


def _slab(job: Job, foot: Foot, plan: Plan, d: Floats, shear: Floats) -> FootingSlab:
    support, factored, punching = foot.sizes[0], foot.factored, np.zeros(len(d))
    if not foot.wall:
        punching = job.concrete.footings.punching_stress(support, plan.sides, d, factored.load, factored.moments)
    return FootingSlab(foot.fc, support, d, one_way=shear.max(axis=0) / d, punching=punching)


def _design(job: Job, soil: Soil, above: Foot) -> tuple[Plan, Row]:
    """The supports are at its top, so a thicker footing takes more moment from their shear."""
    provisions, bar = job.concrete.footings, SIZES[job.options.stock.main[-1]].diameter
    thicknesses = round_up(provisions.LEAST_DEPTH + provisions.COVER + bar) + _EXTRA_THICKNESSES
    depths, n = thicknesses - provisions.COVER - bar, 0
    while True:
        foot = above.lowered(thicknesses[n])
        plan = Planner(job, soil, foot).choose()
        forces = _overhang_forces(job, foot, plan, depths)
        trials = _slab(job, foot, plan, depths, forces.shear)
        enough = int(np.argmax(np.append(provisions.bears_shear(trials)[:-1], True)))  # or else the thickest
        if enough <= n:
            break
        n = enough
    thickness = float(thicknesses[n])
    slab = trials._replace(d=depths[n], one_way=trials.one_way[n], punching=trials.punching[n])

    rebar = job.options.rebar
    section = Flexure(1.0, 1.0, 0.0, job.concrete.sections.stress_block(foot.fc), rebar.fy, rebar.elastic_modulus)
    along, across = _choose_bars(job, section, forces.moment, slab.d, thickness, None if foot.wall else plan.sides)
    steel = np.array([along.area_per_length, across.area_per_length])
    job.ledger.apply(job.standards.soil.RULES, plan.bearing, [foot.part])
    job.ledger.apply(provisions.RULES, Footing(slab, section, forces.moment, steel), [foot.part])
    job.ledger.count(msg("footings"), concrete=plan.shape.area * thickness, steel=plan.shape.area * float(steel.sum()))

    worst = (plan.bearing.pressure / np.maximum(plan.allowed, 1e-9)).argmax()
    sizes = {"length": plan.sides[0], "width": plan.sides[1], "thickness": thickness}
    pressures = {"pressure": plan.bearing.pressure[worst], "allowable": plan.allowed[worst]}
    return plan, sizes | pressures | {"long_bars": str(along), "cross_bars": str(across)}


def _choose_bars(
    job: Job, section: Flexure, moments: Floats, d: float, thickness: float, pad: Floats | None
) -> list[Curtain]:
    """Along and across. `pad` has the sides of a footing under a column."""
    sections, provisions = job.concrete.sections, job.concrete.footings
    most = sections.most_steel(section, d)
    needed = section.steel_for(moments / sections.PHI_FLEXURE, d, provisions.COVER, most).tension
    if pad is not None:
        needed[pad.argmin()] *= provisions.short_way_factor(pad)
    least = job.concrete.slabs.shrinkage_ratio(section.fy) * thickness
    widest = sections.widest_bars(thickness)
    return [choose_curtain(area, widest, job.options.stock.main) for area in np.maximum(needed, least)]
