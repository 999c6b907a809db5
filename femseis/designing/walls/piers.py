"""Concrete walls as they are designed: straight, one storey high, and each for its own forces."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import chain

import numpy as np

from femseis.analysis.measures import cut_forces
from femseis.arrays import Bools, Floats, Ints
from femseis.designing import e060, layout
from femseis.designing.interaction import Interaction
from femseis.designing.job import M3, V2, Actions, Job, P
from femseis.designing.ledger import Part
from femseis.mesh.storeys.cuts import WallCuts
from femseis.mesh.storeys.uprights import wall_runs
from femseis.model.geometry import groups_of
from femseis.model.materials import Concrete
from femseis.model.parts import Wall
from femseis.model.reinforcement import WallSteel
from femseis.model.reinforcing import reinforceable
from femseis.model.wall_sizes import wall_sizes

_START_CONFINING, _STOP_CONFINING = 0.20, 0.15  # of f'c, 21.9.7.5


@lru_cache(maxsize=1024)
def interaction(length: float, thickness: float, fc: float, steel: WallSteel) -> Interaction:
    outline = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * [length, thickness] / 2
    return Interaction(outline, layout.wall_cage(length, thickness, steel), fc, steel.rebar)


@dataclass(frozen=True)
class Pier:
    """Arrays are by leg; a wall with no openings has one."""

    run: Ints
    panels: list[Wall]
    part: Part
    given: WallSteel | None
    lengths: Floats
    actions: Actions  # at as many sections of each leg, its foot first
    height: float  # of the whole wall
    roof_drift: float  # the design displacement of its top, over that height
    uniform: bool  # whether it is solid and of one length on every storey
    limited: bool  # in ductility, 21.10
    flange_pull: float = 0.0  # the load and yield force of a flange, which the free end must balance
    stress_limit: float = _START_CONFINING

    @property
    def thickness(self) -> float:
        return self.panels[0].thickness

    @property
    def fc(self) -> float:
        assert isinstance(self.panels[0].material, Concrete)
        return self.panels[0].material.fc

    @property
    def areas(self) -> Floats:
        return self.lengths * self.thickness

    @property
    def feet(self) -> Actions:
        return self.actions[:: len(self.actions.dead) // len(self.lengths)]

    @cached_property
    def points(self) -> Floats:
        """(legs, n, 3): P, M3 and M2."""
        return self.actions.factored().reshape(len(self.lengths), -1, 3)

    @cached_property
    def seismic(self) -> Floats:
        """(4, legs): the least and greatest axial load, the shear and the moment in the seismic combinations."""
        low, high = (values.reshape(len(self.lengths), -1, 6) for values in self.actions.seismic_range())
        largest = np.maximum(-low, high).max(axis=1)
        return np.array([low[..., P].min(axis=1), high[..., P].max(axis=1), largest[:, V2], largest[:, M3]])

    @property
    def overstressed(self) -> Bools:
        """The legs whose ends 21.9.7.5 confines."""
        _, axial, _, moment = self.seismic
        return ((axial + 6 * moment / self.lengths) / self.areas > self.stress_limit * self.fc) & (not self.uniform)

    def strengths(self, steel: WallSteel) -> list[Interaction]:
        return [interaction(round(length, 4), self.thickness, self.fc, steel) for length in self.lengths.tolist()]

    def utilisation(self, steel: WallSteel) -> float:
        pairs = zip(self.strengths(steel), self.points, strict=True)
        return max(float(strength.utilisation(points[:, 0], points[:, 1:]).max()) for strength, points in pairs)

    def overstrength(self, steel: WallSteel) -> float:
        """Mn / Mua, 21.9.5.3."""
        least, most, _, moment = self.seismic
        ranges = zip(self.strengths(steel), np.linspace(least, most, 5, axis=1), strict=True)
        nominal = sum(float(strength.strengths(axial)[:, 0].max()) for strength, axial in ranges)
        return max(nominal / max(float(moment.sum()), 1e-9), 1.0)

    def confined_length(self, steel: WallSteel, *, hinging: bool) -> float:
        return float(self.confined_ends(steel, hinging=hinging)[1].max())

    def confined_ends(self, steel: WallSteel, *, hinging: bool) -> tuple[Floats, Floats]:
        """The depth of the neutral axis, and the length to confine.

        21.9.7.6: by neutral axis where a solid wall hinges (21.9.7.4); by stress if it is not uniform (21.9.7.5).
        """
        loads = np.maximum(self.seismic[1], self.feet.with_quakes[0, :, P] + self.flange_pull)
        depth = np.array([s.neutral_depth(load) for s, load in zip(self.strengths(steel), loads, strict=True)])
        needed = self.overstressed
        if hinging and not self.panels[0].holes:
            needed |= depth >= self.lengths / (600 * max(self.roof_drift, 0.005))
        return depth, np.minimum(np.maximum(depth - 0.1 * self.lengths, depth / 2), self.lengths / 2) * needed

    def shear(self, amplification: float) -> Floats:
        gravity = np.abs(self.actions.gravity[:, V2]).reshape(len(self.lengths), -1).max(axis=1)
        return np.maximum(amplification * self.seismic[2], gravity)

    def least_ratios(self, shear: Floats, fy: float) -> tuple[float, float]:
        """Of horizontal and vertical steel, by 11.10.7 and 11.10.10."""
        ratios = self.ratios_for_shear(shear, fy)
        return (0.0020, 0.0015) if ratios is None else (float(ratios[0].max()), float(ratios[1].max()))

    def ratios_for_shear(self, shear: Floats, fy: float) -> tuple[Floats, Floats] | None:
        """None where the shear is too low to ask for any."""
        stress, aspect = shear / self.areas, self.height / self.lengths
        if (stress < 0.27 * e060.root(self.fc)).all():
            return None
        concrete = e060.wall_concrete_stress(self.fc, aspect, self.seismic[0] / self.areas)
        horizontal = np.maximum((stress / e060.PHI_SHEAR - concrete) / min(fy, e060.MOST_HOOP_YIELD), 0.0025)
        return horizontal, e060.wall_vertical_ratio(aspect, horizontal)

    def sliding_ratios(self, shear: Floats, fy: float) -> Floats:
        """The vertical steel for a roughened construction joint, 21.9.8."""
        clamping = 0.9 * self.feet.dead[:, P]
        return (shear / e060.PHI_SHEAR - clamping) / self.areas / min(fy, e060.MOST_HOOP_YIELD)

    def least_layers(self, shear: Floats) -> int:
        """21.9.4.3 and 21.10.2.2."""
        sheared = (shear > 0.53 * e060.root(self.fc) * self.areas).any() and not self.limited
        return 2 if self.thickness >= 0.20 - 1e-9 or sheared else 1


def find_piers(job: Job) -> list[Pier]:
    mesh, steel = job.mesh, job.building.parts.wall_steel
    concrete = [reinforceable(wall) is not None for wall in mesh.walls]
    if not any(concrete):
        return []
    kinds = [
        None if wall.holes else (wall.material, wall.thickness, steel.get((wall.storey, wall.name)))
        for wall in mesh.walls
    ]
    runs = [run for run in groups_of(wall_runs(mesh, kinds)).values() if concrete[run[0]]]
    panels, cutter = [[mesh.walls[n] for n in run] for run in runs], WallCuts(mesh)
    cuts = [cutter.critical(own) for own in panels]
    first = np.repeat([run[0] for run in runs], [len(own) for own in cuts])
    factors = (
        job.upright_factors(job.solution.probes.uprights.of_wall[first])
        * job.sway_magnifiers[mesh.planes.storey[first] - 1]
    )
    actions = job.actions(cut_forces(job.solution.structure, list(chain(*cuts))), factors)
    heights = dict(zip(job.building.parts.walls, wall_sizes(job.building), strict=True))
    shapes = defaultdict(set)
    for own in panels:
        for panel in own if own[0].storey > job.building.basements else ():
            shapes[panel.name].add(None if panel.holes else round(sum(other.length for other in own), 1))
    piers = []
    for run, own in zip(runs, panels, strict=True):
        wall = own[0]
        lengths = np.diff(wall.legs)[:, 0] if wall.holes else np.array([sum(panel.length for panel in own)])
        height = max(heights[panel.storey, panel.name][1] for panel in own)
        part = job.part(*own)
        tangent = mesh.planes.tangent[run[0]]
        drift, limited = _roof_drift(job, tangent, height), job.limited_ductility(tangent)
        uniform = not wall.holes and all(len(shapes[panel.name]) <= 1 for panel in own)
        given = job.given(wall)
        piers.append(Pier(run, own, part, given, lengths, actions[first == run[0]], height, drift, uniform, limited))
    return _carry_confinement_up(piers)


def _carry_confinement_up(piers: list[Pier]) -> list[Pier]:
    """21.9.7.5: ends that stress calls for may stop only where it has fallen below the lower limit."""
    piers, confined = list(piers), set[tuple[int, str]]()
    for n in sorted(range(len(piers)), key=lambda n: piers[n].panels[0].storey):
        if any((panel.storey - 1, panel.name) in confined for panel in piers[n].panels):
            piers[n] = replace(piers[n], stress_limit=_STOP_CONFINING)
        if piers[n].overstressed.any():
            confined |= {(panel.storey, panel.name) for panel in piers[n].panels}
    return piers


def _roof_drift(job: Job, tangent: Floats, height: float) -> float:
    drift = 0.0
    for outcome in job.review.outcomes:
        facts = outcome.facts
        top = min(height, facts.height)
        displacement = np.interp(top, np.append(0, facts.heights), np.append(0, outcome.peak_displacements))
        # NCh433's own displacements are reduced ones, so it gives the design value apart.
        given = job.review.symbols[facts.axis].get("delta_u_m", 0.0) / facts.height
        drift = max(drift, abs(tangent[facts.axis]) * max(float(displacement) / top, given))
    return drift
