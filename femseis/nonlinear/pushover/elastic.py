"""The elastic model behind a pushover: its stiffness, its lateral loads, and its fundamental mode."""

from dataclasses import replace

import numpy as np

from femseis.analysis.measures import section_forces
from femseis.analysis.response import Static
from femseis.analysis.solution import Solution
from femseis.analysis.structure import Structure
from femseis.arrays import NONE, Floats, largest_by
from femseis.assessment.targets import Oscillator
from femseis.errors import InputError
from femseis.mesh.cracking import crack
from femseis.mesh.data import Mesh
from femseis.model.layout import level_name, storey_number
from femseis.model.mass import MassSource
from femseis.model.materials import Concrete
from femseis.model.modifiers import Cracking
from femseis.nonlinear.hinges import asce41
from femseis.nonlinear.model.equivalent_frame import columns_within
from femseis.nonlinear.pushover.options import EDITIONS, Options
from femseis.units import g
from femseis.workflow.result import Analysis

_LEAST_ROOF_FACTOR = 0.5  # a mode that moves the roof less is that of some other part of the building
_LEAST_BLOCK, _LEAST_LOAD = 0.02, 0.5  # of a storey's mass, and of its largest force for a unit mass


class Elastic:
    """The lateral loads add up to the weight, so their factor is the base shear over it."""

    def __init__(self, mesh: Mesh, options: Options, source: MassSource, analysis: Analysis | None) -> None:
        self.options, self.building, shares = options, mesh.building, mesh.mass_shares(source)
        self.gross = Structure(mesh, {})
        self.factors = np.array(shares) if options.gravity is None else self.gross.pattern_factors(options.gravity)
        softened = self._softened(mesh)
        self.structure = self.gross if softened is mesh else Structure(softened, {})
        self.mesh, self.solution = softened, Solution(self.structure, shares)
        self.gravity = Static(self.structure.static, self.factors, loaded=True)
        self.masses = masses = self.solution.masses
        self.along = np.eye(2)[options.axis]
        self.above = masses.deck_level > self.building.basements
        self.weight = float(g * masses.deck_mass[self.above].sum())
        if not self.weight:
            raise InputError(
                f"{self.building.name!r} has no seismic mass. Add floors with loads, or use set_floor_mass."
            )

        massive = masses.deck_level[masses.deck_mass > 0].max()
        self.level = int(massive) if options.roof_storey is None else storey_number(self.building, options.roof_storey)
        self.deck = int(np.where(masses.deck_level == self.level, masses.deck_mass, -1).argmax())
        self.height = float(mesh.elevations[self.level])
        self.control, self._roof = self._control()
        self._fundamental_mode()
        self.deck_forces = self._pattern(analysis)
        forces = options.sense * self.deck_forces
        torques = forces * self.arms(mesh)
        self.lateral = masses.operator.T @ (masses.spread(forces, self.along) + masses.torques(torques))
        self.pushed = Static(self.structure.factor.solve(self.structure.expand.T @ self.lateral[:, None]), np.ones(1))
        self.stiffness = self.stiffness_of(self.structure)
        if not self.stiffness > 0:
            raise InputError(
                f"The pattern does not move {level_name(self.building, self.level)} along {options.direction}. "
                "Check its supports, or control another storey with roof_storey=."
            )
        self.modal = self._roof_factor > _LEAST_ROOF_FACTOR
        if not self.modal:
            self._deflected_shape()

    def arms(self, mesh: Mesh) -> Floats:
        """The torque on each deck for a unit force."""
        axis = self.options.axis
        sizes = np.array([np.ptp(deck.outline[:, 1 - axis]) for deck in mesh.decks])
        return self.options.eccentricity * sizes * mesh.in_play[5] * (1 if axis else -1)

    def stiffness_of(self, structure: Structure) -> float:
        moved = structure.expand @ structure.factor.solve(structure.expand.T @ self.lateral[:, None])
        return float(self.weight / (self.options.sense * self._roof @ moved[:, 0] or np.inf))

    def _softened(self, mesh: Mesh) -> Mesh:
        stiffness = self.options.stiffness
        if isinstance(stiffness, Cracking):
            return crack(mesh, stiffness, [stiffness.walls] * len(mesh.walls))
        if stiffness == "gross":
            return mesh
        share, least = asce41.WALL_STIFFNESS[EDITIONS[self.options.backbones]], float(asce41.column_stiffness(0))
        walls = [share if isinstance(wall.material, Concrete) else 1.0 for wall in mesh.walls]
        cracked = crack(mesh, Cracking(beams=asce41.BEAM_STIFFNESS, columns=least), walls)
        frames = mesh.frames
        columns = np.flatnonzero(np.isin(mesh.kind, ("column", "brace")))
        sections = [mesh.members[n].type.section for n in frames.member[columns]]
        squash = np.array([getattr(s.material, "fc", np.inf) * s.properties.area for s in sections])
        gravity = Static(self.gross.static, self.factors, loaded=True)
        load = -gravity.bounds(section_forces(self.gross, columns, frames.length[columns] / 2))[0][::6]
        rigidity = cracked.frames.rigidity.copy()
        raised = asce41.column_stiffness(load / squash / self.options.factors[0])[:, None] / least
        softened = rigidity[columns, 2:4] < frames.rigidity[columns, 2:4]
        rigidity[columns, 2:4] *= np.where(softened, raised, 1.0)
        wall, boundary = columns_within(mesh, Concrete).T  # these crack with their wall
        rigidity[boundary, 0] = frames.rigidity[boundary, 0] * [mesh.walls[n].modifiers.in_plane or share for n in wall]
        return replace(cracked, frames=replace(cracked.frames, rigidity=rigidity))

    def _control(self) -> tuple[tuple[int, int], Floats]:
        """The node and DOF at the roof's centre of mass, and its motion from that of the joints."""
        mesh, masses, axis = self.mesh, self.masses, self.options.axis
        deck, centre = mesh.decks[self.deck], masses.deck_centre[self.deck]
        if deck.rigid:
            node = len(mesh.xyz) + sum(other.rigid for other in mesh.decks[: self.deck])
            return (node, axis), (masses.at(np.array([self.deck]), centre[None], axis) @ masses.operator).toarray()[0]
        joints = deck.joints[mesh.level[deck.joints] != NONE]
        joint = int(joints[np.linalg.norm(mesh.xyz[joints, :2] - centre, axis=1).argmin()])
        return (joint, axis), (np.arange(self.structure.size) == 6 * joint + axis).astype(float)

    def _fundamental_mode(self) -> None:
        dynamics, axis = self.solution.dynamics, self.options.axis
        modes = dynamics.modes
        mode = dynamics.fundamental(modes, np.eye(3)[axis])
        gamma = modes.participation[mode, axis]
        self.period = float(modes.periods[mode])
        self._inertia = gamma * (self.masses.along(self.along).T @ (self.masses.mass * modes.motion[:, mode]))
        self._roof_factor = float(
            gamma * self._roof @ (self.structure.expand @ (dynamics.basis @ modes.factors[:, mode]))
        )

    def _deflected_shape(self) -> None:
        """In place of the mode, by Rayleigh's method."""
        masses, loads = self.masses, self.options.sense * self.lateral
        moved = self.structure.expand @ self.structure.factor.solve(self.structure.expand.T @ loads[:, None])[:, 0]
        motion = masses.operator @ moved
        inertia, modal_mass = masses.along(self.along).T @ (masses.mass * motion), masses.mass @ motion**2
        self.period = float(2 * np.pi * np.sqrt(modal_mass / (loads @ moved)))
        self._inertia = inertia * inertia.sum() / modal_mass
        self._roof_factor = float(inertia.sum() / modal_mass * self._roof @ moved)

    def _pattern(self, analysis: Analysis | None) -> Floats:
        """The force on each deck."""
        pattern, masses, axis = self.options.pattern, self.masses, self.options.axis
        if pattern in ("mode", "uniform"):
            forces = self._inertia if pattern == "mode" else masses.deck_mass
        else:
            forces = masses.deck_forces(
                np.array(pattern) if isinstance(pattern, tuple) else _of_code(analysis, pattern, axis)
            )
        if isinstance(pattern, tuple) and not np.isclose(forces.sum(), sum(pattern)):
            raise InputError(f"pattern is {list(pattern)}, with a force on a storey that has no mass. Make it zero.")
        return forces * self.above * self.weight / (forces @ self.above)

    @property
    def unloaded(self) -> bool:
        """Whether a floor gets much less for its mass than another of its storey, as in blocks that sway apart."""
        mass, level = self.masses.deck_mass, self.masses.deck_level
        heavy = self.above & (mass > _LEAST_BLOCK * np.bincount(level, mass)[level])
        shape, level = self.deck_forces[heavy] / mass[heavy], level[heavy]
        most = largest_by(level, shape, len(self.mesh.elevations))[level]
        return bool(((most > 0) & (shape < _LEAST_LOAD * most)).any())

    @property
    def oscillator(self) -> Oscillator:
        mass, moving = self.masses.deck_mass, self.masses.deck_mass * self.above > 0
        shape = (self.deck_forces / np.where(moving, mass, np.inf))[moving]
        at_roof = self.deck_forces[self.deck] / (mass[self.deck] or np.inf)
        n2_mass = float(mass[moving] @ shape / at_roof) if at_roof > 0 else np.nan
        return Oscillator(
            weight=self.weight,
            period=self.period,
            stiffness=self.stiffness,
            roof_factor=self._roof_factor,
            mass_ratio=float(g * self._inertia @ self.above / self.weight),
            n2_mass=n2_mass,
            n2_factor=float(n2_mass * at_roof**2 / (mass[moving] @ shape**2)),
        )


def _of_code(analysis: Analysis | None, pattern: str, axis: int) -> Floats:
    """By storey above ground."""
    assert analysis is not None
    result, solution = analysis.directions["xy"[axis]], analysis._solution
    if pattern == "spectral":
        shears = result._outcome.sway.response.centred().peak(solution.probes.storey_forces)[axis::6]
        return np.maximum(-np.diff(shears, append=0.0), 0)[solution.building.basements :]
    if result.static_forces is None:
        raise InputError(
            f"pattern='static' needs a code with static forces, which {analysis.code!r} lacks. Use 'mode'."
        )
    return result.static_forces.force
