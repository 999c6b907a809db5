"""What a flange in tension asks of the free end of its web."""

from collections.abc import Sequence

import numpy as np

from femseis.arrays import dot
from femseis.designing.job import Job
from femseis.designing.walls.piers import Pier
from femseis.model.reinforcement import WallSteel


def flange_pulls(job: Job, piers: Sequence[Pier], steels: Sequence[WallSteel]) -> list[float]:
    """For each wall, the gravity load and the yield force of its flanges. An end with a flange is not free."""
    planes = job.mesh.planes
    owners = {panel: n for n, pier in enumerate(piers) for panel in pier.run.tolist()}
    pulls = []
    for pier in piers:
        tangent, reach = planes.tangent[pier.run[0]], job.concrete.walls.flange_reach(pier.bare.height)
        extent = dot(planes.plan[pier.run], tangent)
        pull_by_half, flanged_end = np.zeros(2), np.zeros(2, bool)
        junctions = {owners[wall]: place for wall, _, place in planes.junctions(pier.run) if wall in owners}
        for n, place in junctions.items():
            flange, steel = piers[n], steels[n]
            sides = dot(planes.plan[flange.run] - place, planes.tangent[flange.run[0]])
            overhangs = np.abs([sides.min(), sides.max()])
            width = np.minimum(overhangs, reach).sum()
            end_bars = steel.ends.area if steel.ends else 0.0
            bars = width * steel.vertical.area_per_length + (overhangs <= reach).sum() * end_bars
            load = flange.weight_with_quake.sum() * width / overhangs.sum()
            position = (place @ tangent - extent.min()) / np.ptp(extent)
            pull_by_half[[position < 0.6, position > 0.4]] += max(load, 0.0) + bars * steel.rebar.fy
            flanged_end |= [position < 0.1, position > 0.9]
        pulls.append(0.0 if pier.bare.pierced else float((pull_by_half * ~flanged_end[::-1]).max()))
    return pulls
