"""The storeys above ground as a code counts them: without housings, or levels that have no floor or beam."""

import numpy as np

from femseis.analysis.solution import Solution
from femseis.arrays import Floats

LIGHT = 0.3  # of the weight of the floor under it; a roof housing is lighter
_SMALL = 0.5  # of the plan of the storey under it; a roof housing is smaller


class Tiers:
    def __init__(self, solution: Solution) -> None:
        mesh, ground = solution.mesh, solution.building.basements
        levels = {floor.storey for floor in solution.building.parts.floors}
        levels |= {member.storey for member in mesh.members if member.type.kind == "beam"}
        storeys = len(solution.storey_mass) - ground
        self._starts = np.array([0] + [n for n in range(1, storeys) if ground + n in levels or not levels])
        self.count = len(self._starts)
        self.extents = np.maximum(solution.probes.uprights.extents()[ground:], 0.5)  # one line has its own size
        mass = self.gather(np.add, solution.storey_mass[ground:])
        plan = self.gather(np.maximum, self.extents).prod(axis=1)
        for housing in (2, 1):  # its storeys
            roof = self.count - housing - 1
            above = slice(roof + 1, None)
            if roof >= 0 and mass[above].sum() < LIGHT * mass[roof] and plan[above].max() < _SMALL * plan[roof]:
                self.count = roof + 1
                break
        self.tops = (np.append(self._starts[1:], storeys) - 1)[: self.count]  # each one's storey, from 0 at the ground
        self.roof = ground + int(self.tops[-1]) + 1  # as a storey's number
        floors = solution.probes.drift.levels[solution.probes.drift.levels > ground]
        self.towers = len(set(floors)) < len(floors)  # some level has several floors

    def gather(self, how: np.ufunc, values: Floats) -> Floats:
        """Values by storey above ground, joined within each tier."""
        return how.reduceat(values, self._starts)[: self.count]
