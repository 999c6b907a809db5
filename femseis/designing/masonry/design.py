"""Checking confined walls and their storeys, and reinforcing their collar beams."""

import numpy as np

from femseis.arrays import Bools, Floats
from femseis.designing import tables
from femseis.designing.job import Job
from femseis.designing.masonry.confining import ConfiningColumns, light_bars
from femseis.designing.masonry.walls import Walls
from femseis.messages import msg
from femseis.model.materials import Concrete
from femseis.standards.interface.masonry import Earthquakes, MasonryStoreys


def check_masonry(
    job: Job, earthquakes: Earthquakes, live_share: float
) -> tuple[tables.MasonryWalls, ConfiningColumns]:
    walls, ledger, provisions = Walls(job, earthquakes.moderate, live_share), job.ledger, job.standards.masonry.walls
    wall = walls.described
    ledger.apply(provisions.RULES, wall, walls.parts)
    elastic = _check_storeys(walls, earthquakes.severe)
    ledger.apply(provisions.BUILDING_RULES, wall, job.whole)

    design = provisions.severe_design(wall, elastic, job.options.rebar.fy)
    collar_bars = [
        light_bars(area, job.options, job.standards.masonry.confining.FEWEST_BARS) for area in design.collar_steel
    ]
    collar_steel = wall.length @ [bars.area for bars in collar_bars]
    ledger.count(msg("collar beams"), concrete=design.collar_area @ wall.length, steel=collar_steel)
    horizontal_steel = design.horizontal_ratio * wall.thickness
    ledger.count(msg("masonry bed joints"), steel=(horizontal_steel * (wall.height - wall.slab_depth)) @ wall.length)
    table = job.table(
        tables.MasonryWalls,
        msg("Masonry walls"),
        walls.parts,
        axial_stress=wall.stress,
        gravity=wall.gravity,
        shear=wall.shear,
        moment=wall.moment,
        alpha=design.alpha,
        strength=design.strength,
        severe_shear=design.shear,
        severe_moment=design.moment,
        horizontal_steel=horizontal_steel,
        collar_steel=design.collar_steel,
        collar_bars=list(map(str, collar_bars)),
    )
    return table, ConfiningColumns(walls, design)


def _check_storeys(walls: Walls, severe: Floats) -> Bools:
    """Along the directions whose system is masonry. Returns which walls stay elastic."""
    job, provisions = walls.job, walls.job.standards.masonry.walls
    mesh, probes, ground = job.mesh, job.solution.probes, job.building.basements
    strengths, areas = np.zeros((2, len(mesh.walls)))
    strengths[walls.first_panel], areas[walls.first_panel] = provisions.counted(walls.described)
    for n, wall in enumerate(mesh.walls):
        if isinstance(wall.material, Concrete) and wall.pier:
            strengths[n], areas[n] = provisions.counted_concrete(wall, walls.described)

    def by_storey(values: Floats) -> Floats:
        return np.bincount(mesh.planes.storey - 1, values, len(job.building.storey_names))[ground:]

    plan, elastic = probes.plans[ground], np.zeros(len(walls), bool)
    for axis, response in zip(job.axes, job.by_axis, strict=True):
        if not job.systems[axis].endswith("masonry"):
            continue
        share = mesh.planes.tangent[:, axis] ** 2
        storeys = MasonryStoreys(
            code=job.code,
            shear=severe[axis] * response.peak(probes.storey_forces)[axis::6][ground:],
            strength=by_storey(share * strengths),
            wall_area=by_storey(share * areas),
            floor_area=plan.area if plan else None,
        )
        job.ledger.apply(provisions.STOREY_RULES, storeys, job.storey_parts[ground:], along="XY"[axis])
        elastic |= provisions.stay_elastic(storeys) & (share[walls.first_panel] > 0.99)
    return elastic
