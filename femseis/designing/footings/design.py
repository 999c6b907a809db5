"""The thickness and the bars of each footing, and its checks."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
import shapely

from femseis.arrays import Floats, Ints
from femseis.designing import e060, tables
from femseis.designing.footings import formulas
from femseis.designing.footings.feet import Foot, find_feet
from femseis.designing.footings.plans import BURIED, Plan, choose_plan, uniform_pressure
from femseis.designing.formulas import flexure
from femseis.designing.job import Job, round_up
from femseis.designing.ledger import Part
from femseis.designing.spacing import choose_curtain
from femseis.model.bars import SIZES
from femseis.model.soil import Soil
from femseis.rules.working import claim

_COVER, _LEAST_DEPTH = 0.07, 0.30  # 7.7.1 and 15.7


class _Row(NamedTuple):
    length: float
    width: float
    thickness: float
    pressure: float
    allowable: float
    long_bars: str
    cross_bars: str


def design_footings(job: Job, soil: Soil, framing: Ints) -> tables.Footings:
    feet, ledger = find_feet(job, framing), job.ledger
    plans, rows = [], []
    for foot in feet:
        plan, row = _design(job, soil, foot)
        plans.append(plan)
        rows.append(row)
    shapes = [_in_place(foot, plan).buffer(-0.01) for foot, plan in zip(feet, plans, strict=True)]
    a, b = shapely.STRtree(shapes).query(np.array(shapes, object), predicate="intersects")
    note = "each counts on the same soil, so join them"
    ledger.leave("Footings that overlap", "E.060 15.10", note, [feet[n].part for n in np.unique(a[a != b])])
    ledger.leave("Settlement, sliding, and top steel for uplift", "E.050 Art. 18-19", "not made by femseis")
    if soil.method == "e050" and soil.cohesion and soil.friction_angle:
        ledger.note("WARNING: E.050 leaves out the cohesion of a soil with friction. Soil(method='vesic') counts both.")
    soil_part = [Part("building", job.building.name, "")]
    ledger.check(
        "Footing depth", "E.050 26.2", soil_part, 0.80, np.array([soil.depth]), "length", shown=claim("_ <= D_f")
    )
    return job.table_of_rows(tables.Footings, "Footings", [foot.part for foot in feet], rows)


def _in_place(foot: Foot, plan: Plan) -> Any:
    return shapely.transform(plan.shape, lambda points: foot.centre + points @ foot.axes)


def cantilever(pressure: Any, overhang: Any, d: Any) -> tuple[Floats, Floats]:
    """For each metre of width, the shear at `d` from the face and the moment at the face (15.4.2 and 15.5.2)."""
    return pressure * np.maximum(overhang - d, 0), pressure * overhang**2 / 2


def _overhang_forces(soil: Soil, foot: Foot, plan: Plan, d: Floats) -> tuple[Floats, Floats]:
    """For each metre, along and across: the largest factored shear at each depth `d`, and the largest moment."""
    load, moments, factor = foot.factored()
    fill = factor * BURIED * soil.depth
    load = np.maximum(load + fill * plan.shape.area, 1e-6)
    # Under masonry, the moment is taken halfway between the face and the axis.
    arm = plan.overhang + foot.masonry * foot.sizes[:, 1].max() / 4
    if plan.strips:  # the largest pressure, up to what breaks the soil, under every overhang
        moments = moments + (fill * plan.shape.area)[:, None] * shapely.get_coordinates(plan.shape.centroid)
        net = (np.minimum(uniform_pressure(plan.shape, load, moments), 3 * plan.allowed[0]) - fill).max()
        return cantilever(net, plan.overhang[:, None], d)[0], cantilever(net, arm, 0)[1]
    # The pressure is uniform over a length from the edge, which shrinks to nothing as the footing tips.
    bearing = np.maximum(plan.sides - 2 * np.abs(moments) / load[:, None], 1e-3)
    pressure, beyond = load[:, None] / plan.sides[::-1] / bearing, np.maximum(plan.overhang[:, None] - d, 0)
    shear = pressure[..., None] * np.minimum(beyond, bearing[..., None]) - fill[:, None, None] * beyond
    loaded = np.minimum(arm, bearing)
    moment = pressure * loaded * (arm - loaded / 2) - fill[:, None] * arm**2 / 2
    return shear.max(axis=0).clip(min=0), moment.max(axis=0).clip(min=0)


def _shear_stresses(soil: Soil, foot: Foot, plan: Plan, d: Floats) -> tuple[Floats, Floats]:
    """One-way and punching, and their limits, for each depth."""
    size, one_way = foot.sizes[0], _overhang_forces(soil, foot, plan, d)[0].max(axis=0) / d
    demands = np.vstack([one_way, np.zeros(len(d)) if foot.wall else _punching(foot, plan.sides, d)])
    punching = e060.punching_stress(foot.fc, size.max() / size.min(), d, 2 * (size.sum() + 2 * d))
    return demands, e060.PHI_SHEAR * np.vstack([e060.concrete_shear(foot.fc, 1.0, np.ones(len(d))), punching])


def _design(job: Job, soil: Soil, above: Foot) -> tuple[Plan, _Row]:
    """The supports are at its top, so a thicker footing takes more moment from their shear."""
    check, rebar, sizes = job.ledger.on([above.part]), job.options.rebar, job.options.stock.main
    bar = SIZES[sizes[-1]].diameter
    thickness = round_up(_LEAST_DEPTH + _COVER + bar) + 0.05 * np.arange(40)
    d, n = thickness - _COVER - bar, 0
    while True:
        foot = above.lowered(thickness[n])
        plan = choose_plan(soil, foot)
        demands, limits = _shear_stresses(soil, foot, plan, d)
        if (enough := int(np.argmax(np.append(np.all(demands[:, :-1] <= limits[:, :-1], axis=0), True)))) <= n:
            break
        n = enough
    pressure, allowed, sides = plan.pressure[None], plan.allowed[None], plan.sides
    check(
        "Footing pressure", "E.050 Art. 22", pressure, allowed, "stress", shown=partial(formulas.pressure, soil, plan)
    )
    shown = partial(formulas.shear, foot, d[n])
    check("Footing shear", "15.5, 11.12", demands[None, :, n], limits[None, :, n], "stress", shown=shown)

    moment = _overhang_forces(soil, foot, plan, d)[1]
    section = e060.rectangular(1.0, foot.fc, rebar.fy, rebar.elastic_modulus)
    needed = e060.required_steel(section, moment / e060.PHI_FLEXURE, d[n], _COVER)[0]
    if not foot.wall:  # 15.4.4.2's central band, at its spacing all along
        needed[sides.argmin()] *= 2 * sides.max() / sides.sum()
    least = e060.shrinkage_ratio(rebar.fy) * thickness[n]
    mats = [choose_curtain(area, thickness[n], sizes) for area in np.maximum(needed, least)]
    placed = np.array([mat.area_per_length for mat in mats])
    c = e060.neutral_depth(section, placed, d[n])
    strength = e060.PHI_FLEXURE * e060.moment_at(section, c, d[n])
    check(
        "Footing flexure",
        "15.4",
        moment[None],
        strength[None],
        "moment",
        shown=lambda _: flexure(section, c, placed, d[n]),
    )
    job.ledger.count("footings", plan.shape.area * float(thickness[n]), plan.shape.area * float(placed.sum()))
    worst = int((plan.pressure / np.maximum(plan.allowed, 1e-9)).argmax())
    return plan, _Row(sides[0], sides[1], thickness[n], plan.pressure[worst], plan.allowed[worst], *map(str, mats))


def _punching(foot: Foot, sides: Floats, d: Floats) -> Floats:
    """The stress at the worst corner around a column, with the share of each moment that 11.12.6 gives to shear."""
    b = foot.sizes[0, :, None] + d
    if not (inside := (b < sides[:, None]).all(axis=0)).any():
        return np.zeros(len(d))
    load, moments, _ = foot.factored()
    force = np.abs(load)[:, None] * (1 - b.prod(axis=0) / sides.prod())
    share = 1 - 1 / (1 + 2 / 3 * np.sqrt(b / b[::-1]))
    polar = d * b**3 / 6 + b * d**3 / 6 + d * b[::-1] * b**2 / 2
    return inside * (force / (2 * b.sum(axis=0) * d) + np.abs(moments) @ (share * b / 2 / polar)).max(axis=0)
