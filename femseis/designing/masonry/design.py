"""E.070's checks on confined walls and their storeys, and their collar beams."""

import numpy as np

from femseis.analysis.case import DIRECTIONS
from femseis.arrays import Bools, Floats
from femseis.codes.e030 import E030
from femseis.codes.provisions import provisions_of
from femseis.designing import e060, e070, tables
from femseis.designing.job import Job
from femseis.designing.ledger import Part
from femseis.designing.masonry import formulas
from femseis.designing.masonry.confining import Confining, light_bars
from femseis.designing.masonry.walls import Walls
from femseis.model.materials import Concrete
from femseis.rules.working import claim

_COLLAR_DEPTH = 0.20  # where the floor has no slab to take it from
_COLLAR_FC = 175 * e060.KGF_CM2


def check_masonry(job: Job, code: E030, live_share: float) -> tuple[tables.MasonryWalls, Confining]:
    # Art. 22: the severe earthquake is E.030's with R = 3.
    severe = np.array([code.along(direction).parameters["R0"] / 3 for direction in DIRECTIONS])
    walls, ledger = Walls(job, severe, live_share), job.ledger
    thickness, slab = walls.thickness, _slab_depths(job)[walls.storey - 1]
    fm, vm = np.array([(material.fm, e070.shear_strength(material)) for material in walls.materials]).T
    alpha = e070.alpha(walls.shear, walls.moment, walls.length)
    strength = e070.cracking_shear(vm, alpha, thickness, walls.length, walls.gravity)
    _check_walls(walls, code, walls.height - slab, fm)
    shown = formulas.CRACKING(
        vm=vm, alpha=alpha, t=thickness, L=walls.length, P_g=walls.gravity, M_e=walls.moment, V_m=strength
    )
    ledger.check("Masonry cracking", "26.2", walls.parts, walls.shear, e070.UNCRACKED * strength, "force", shown=shown)
    elastic = _check_storeys(walls, code, strength, severe)

    lowest = walls.lowest()
    factor = np.where(elastic, 2.0, e070.amplification(strength, walls.shear)[lowest])
    shear, moment, first = factor * walls.shear, factor * walls.moment, lowest == np.arange(len(walls))
    cracked, tall = (first | (shear >= strength)) & ~elastic, job.review.facts.storeys > 3
    horizontal = (shear >= strength * (1 - 1e-9)) | (walls.stress >= 0.05 * fm) | (first & tall)  # 27.1
    panelled = walls.panelled(cracked, strength, moment * ~elastic)
    fy, collar_area = job.options.rebar.fy, thickness * np.where(slab > 0, slab, _COLLAR_DEPTH)
    pull = np.where(cracked, strength, shear) * panelled.longest / walls.length * ~elastic
    collar = np.maximum(e070.collar_steel(pull, fy), e070.least_steel(collar_area, _COLLAR_FC, fy))
    collar_bars = [light_bars(area, job.options) for area in collar]
    ledger.count("collar beams", collar_area @ walls.length, walls.length @ [bars.area for bars in collar_bars])
    ledger.count("masonry bed joints", 0.0, 0.001 * (horizontal * thickness * (walls.height - slab)) @ walls.length)
    ledger.leave("Masonry out of its plane", "E.070 Art. 29-30", "not made by femseis")
    if any(material.vm is None for material in walls.materials):
        ledger.note("v'm is taken from f'm, as for the clay bricks of E.070 Table 9. Give it with Masonry(vm=).")
    table = job.table(
        tables.MasonryWalls,
        "Masonry walls",
        walls.parts,
        axial_stress=walls.stress,
        gravity=walls.gravity,
        shear=walls.shear,
        moment=walls.moment,
        alpha=alpha,
        strength=strength,
        severe_shear=shear,
        severe_moment=moment,
        horizontal_steel=0.001 * thickness * horizontal,
        collar_steel=collar,
        collar_bars=list(map(str, collar_bars)),
    )
    return table, Confining(walls, panelled)


def _check_walls(walls: Walls, code: E030, clear: Floats, fm: Floats) -> None:
    check, most = walls.job.ledger.on(walls.parts), 25 if code.zone == 1 else 20
    shown = claim(f"h_clear / {most} <= t", h_clear=clear)
    check("Masonry thickness", "19.1 a", clear / most, walls.thickness, "length", shown=shown)
    allowed = np.minimum(*e070.allowable_stresses(fm, clear, walls.thickness))
    shown = formulas.AXIAL_STRESS(fm=fm, h_clear=clear, t=walls.thickness)
    check("Masonry axial stress", "19.1 b", walls.stress, allowed, "stress", shown=shown)
    shown = claim("L_panel <= min(2 * h_i, 5 * m)", h_i=walls.height)
    check("Masonry panel length", "20.1 b", walls.longest, np.minimum(2 * walls.height, 5.0), "length", shown=shown)


def _slab_depths(job: Job) -> Floats:
    """The thinnest on each level."""
    depths = np.full(len(job.building.storey_heights), np.inf)
    for floor in job.building.parts.floors:
        depth = getattr(floor.slab, "depth", None) or getattr(floor.slab, "thickness", 0.0)
        depths[floor.storey - 1] = min(depths[floor.storey - 1], depth)
    return np.where(np.isinf(depths), 0.0, depths)


def _check_storeys(walls: Walls, code: E030, strength: Floats, severe: Floats) -> Bools:
    """19.2 b and 26.4, along the directions whose system is masonry. Returns which walls stay elastic (26.4 e)."""
    job = walls.job
    mesh, planes, facts, p = job.mesh, job.mesh.planes, job.review.facts, code.parameters
    ground, names = job.building.basements, job.building.storey_names
    modulus = max(material.elastic_modulus for material in walls.materials)
    shears, areas = np.zeros((2, len(mesh.walls)))
    first, counted = [run[0] for run in walls.runs], walls.length >= e070.SHORTEST - 1e-9
    shears[first], areas[first] = strength * counted, walls.thickness * walls.length * counted
    for n, wall in enumerate(mesh.walls):
        if isinstance(wall.material, Concrete) and wall.pier:
            length = wall.solid_length
            shears[n] = e060.concrete_shear(wall.material.fc, wall.thickness, 0.8 * length)
            areas[n] = wall.thickness * length * wall.material.elastic_modulus / modulus
    storeys = [Part("storey", name, "") for name in names[ground:]]
    plan, elastic, check = job.solution.probes.plans[ground], np.zeros(len(walls), bool), job.ledger.check
    for axis, response in zip(job.axes, job.by_axis, strict=True):
        if not provisions_of(code).systems[axis].endswith("masonry"):
            continue
        label, share = "XY"[axis], planes.tangent[:, axis] ** 2
        held, area = (np.bincount(planes.storey - 1, share * values, len(names))[ground:] for values in (shears, areas))
        demand = severe[axis] * response.peak(job.solution.probes.storey_forces)[axis::6][ground:]
        check(f"Masonry storey strength {label}", "26.4", storeys, demand, held, "force", shown=claim("V_E <= sum_Vm"))
        elastic |= (held >= 3 * demand).all() & (share[first] > 0.99)
        if plan:
            least = e070.least_density(p["Z"], p["U"], p["S"], facts.storeys)
            shown = formulas.DENSITY(Z=p["Z"], U=p["U"], S=p["S"], N=facts.storeys, A_walls=area[0], A_p=plan.area)
            check(f"Masonry wall density {label}", "19.2 b", storeys[:1], least, area[:1] / plan.area, shown=shown)
        else:
            job.ledger.leave(f"Masonry wall density {label}", "19.2 b", "the floor has no outline")
    whole, size = [Part("building", job.building.name, "")], np.array([[facts.storeys, facts.height]])
    check(
        "Masonry storeys and height",
        "27 a",
        whole,
        size,
        np.array([[5, 15]]),
        shown=(claim("N <= _"), claim("h_n <= _")),
    )
    return elastic
