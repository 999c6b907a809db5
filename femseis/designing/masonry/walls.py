"""Confined masonry walls and their forces. Panels in one straight line are one wall."""

import numpy as np

from femseis.analysis.measures import cut_forces
from femseis.arrays import Floats, Ints
from femseis.designing import e070
from femseis.designing.job import M3, V2, Actions, Job, P, peaks_of
from femseis.mesh.storeys.cuts import WallCuts
from femseis.mesh.storeys.uprights import wall_runs
from femseis.model.geometry import groups_of
from femseis.model.materials import Masonry
from femseis.model.parts import Wall


def is_confined(wall: Wall) -> bool:
    return isinstance(wall.material, Masonry) and wall.confined and not wall.holes


class Walls:
    """`severe` turns the code's earthquake along each axis into the severe one."""

    def __init__(self, job: Job, severe: Floats, live_share: float) -> None:
        self.job, mesh = job, job.mesh
        kinds = [(wall.material, wall.thickness) if is_confined(wall) else None for wall in mesh.walls]
        self.runs = [run for run in groups_of(wall_runs(mesh, kinds)).values() if kinds[run[0]]]
        self.panels = [[mesh.walls[n] for n in run] for run in self.runs]
        self.parts = [job.part(*own) for own in self.panels]
        self.materials = [own[0].material for own in self.panels if isinstance(own[0].material, Masonry)]
        first = np.array([run[0] for run in self.runs])
        self.storey, self.tangent = mesh.planes.storey[first], mesh.planes.tangent[first]
        self.thickness = np.array([own[0].thickness for own in self.panels])
        self.length, self.longest = np.array(
            [(sum(mesh.planes.length[r]), max(mesh.planes.length[r])) for r in self.runs]
        ).T
        self.height = np.diff(mesh.elevations)[self.storey - 1]

        cutter, structure = WallCuts(mesh), job.solution.structure
        factors = job.upright_factors(job.solution.probes.uprights.of_wall[first]) * severe[:, None] / 2
        # A parapet takes part of the forces at the floor, so a wall beside one is read at its sill too.
        sills = [cutter.sill(own) for own in self.panels]
        actions, self.shear, self.moment = self._forces(cutter, sills, factors)  # in the moderate earthquake
        if any(sills):
            _, shear, moment = self._forces(cutter, [0.0] * len(self), factors)
            self.shear, self.moment = np.maximum(self.shear, shear), np.maximum(self.moment, moment)
        self.gravity = (actions.dead + live_share * actions.live)[:, P]  # with the live load of the seismic weight

        cuts = [cutter.flanged([wall], (), sill) for own, sill in zip(self.panels, sills, strict=True) for wall in own]
        each = job.actions(cut_forces(structure, cuts))
        stresses = (each.dead + each.live)[:, P] / [wall.length * wall.thickness for own in self.panels for wall in own]
        self.stress = np.maximum.reduceat(stresses, np.cumsum([0, *map(len, self.runs)])[:-1])  # in its worst panel

    def __len__(self) -> int:
        return len(self.runs)

    def _forces(self, cutter: WallCuts, heights: list[float], factors: Floats) -> tuple[Actions, Floats, Floats]:
        """At a height in each wall: its actions, its seismic shear, and its seismic moment with its flanges."""
        job, places = self.job, list(zip(self.panels, self.runs, heights, strict=True))
        webs = cut_forces(job.solution.structure, [cutter.flanged(own, (), z) for own, _, z in places])
        actions = job.actions(webs, factors)
        quake = actions.quakes.max(axis=0)
        # A flange has its own bending in the other earthquake, so its part is read in the wall's own.
        whole = cut_forces(job.solution.structure, [cutter.flanged(own, self._flanges(r), z) for own, r, z in places])
        shears, moments = (peaks_of(cut, job.by_axis)[..., n] for cut, n in ((webs, V2), (whole, M3)))
        own = np.abs(self.tangent[:, job.axes]).argmax(axis=1), np.arange(len(self))
        flanged = quake[:, V2] * moments[own] / np.maximum(shears[own], 1e-6)
        return actions, quake[:, V2], np.maximum(quake[:, M3], flanged)

    def _flanges(self, run: Ints) -> list[tuple[Wall, float, float]]:
        """24.6: a quarter of the cross wall, or six thicknesses."""
        if not self.job.options.masonry_flanges:
            return []
        walls = self.job.mesh.walls
        widths = (
            (n, at, max(walls[n].length / 4, 6 * walls[n].thickness))
            for n, at, _ in self.job.mesh.planes.junctions(run)
        )
        return [(walls[n], at - width, at + width) for n, at, width in widths]

    def lowest(self) -> Ints:
        """For each wall, the row of the lowest above ground that shares a name with it; a basement's is its own."""
        rows: dict[str, int] = {}
        lowest = np.arange(len(self))
        for row in np.argsort(self.storey, kind="stable").tolist():
            if self.storey[row] > self.job.building.basements:
                lowest[row] = next((rows[wall.name] for wall in self.panels[row] if wall.name in rows), row)
                rows |= {wall.name: int(lowest[row]) for wall in self.panels[row]}
        return lowest

    def panelled(self, cracked: Floats, strength: Floats, moment: Floats) -> e070.Panelled:
        columns = np.array([len(run) + 1 for run in self.runs])
        longest = np.maximum(self.longest, self.length / 2)
        return e070.Panelled(cracked, strength, moment, self.height, self.length, longest, columns)
