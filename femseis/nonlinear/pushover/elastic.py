"""The elastic model behind a pushover: its stiffness, its gravity and lateral loads, and its fundamental mode."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from femseis.analysis.measures import section_forces
from femseis.analysis.response import Static
from femseis.analysis.solution import Solution
from femseis.analysis.structure import Structure
from femseis.arrays import NONE, Floats, Ints, largest_by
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

_LEAST_ROOF_FACTOR = 0.5  # a mode that moves the roof less is that of some other part of the building
_LEAST_BLOCK, _LEAST_LOAD = 0.02, 0.5  # of a storey's mass, and of its largest force for a unit mass
_AXIAL, _BENDING = 0, slice(2, 4)  # in `Frames.rigidity`


class _Mode(NamedTuple):
    period: float
    deck_masses: Floats  # its effective mass on each deck: Gamma m phi
    roof_factor: float  # Gamma phi_roof


class ElasticModel:
    """The frame before any hinge yields, under gravity and under the push.

    The lateral loads add up to the weight, so their factor is the base shear over it. `storey_forces` has one for each
    storey above ground, unless the pattern is "mode" or "uniform".
    """

    def __init__(self, mesh: Mesh, options: Options, source: MassSource, storey_forces: Floats | None) -> None:
        self.options, self.building, self.mass_source = options, mesh.building, source
        shares = mesh.mass_shares(source)
        self.gross = Structure(mesh, {})
        # On each load pattern.
        self.gravity_factors = (
            np.array(shares) if options.gravity is None else self.gross.pattern_factors(options.gravity)
        )
        self.mesh = _cracked_mesh(self.gross, self.gravity_factors, options)
        self.structure = self.gross if self.mesh is mesh else Structure(self.mesh, {})
        self.solution = Solution(self.structure, shares)
        self.gravity = Static(self.structure.static, self.gravity_factors, loaded=True)

        self.masses = masses = self.solution.masses
        self.above_ground = masses.deck_level > self.building.basements  # for each deck
        self.weight = float(g * masses.deck_mass[self.above_ground].sum())
        if not self.weight:
            raise InputError(
                f"{self.building.name!r} has no seismic mass. Add floors with loads, or use set_floor_mass."
            )
        highest = int(masses.deck_level[masses.deck_mass > 0].max())
        self.roof_level = highest if options.roof_storey is None else storey_number(self.building, options.roof_storey)
        self.roof_deck = int(np.where(masses.deck_level == self.roof_level, masses.deck_mass, -1).argmax())
        self.height = float(mesh.elevations[self.roof_level])
        self.control, self._to_roof = self._control()

        self.along = np.eye(2)[options.axis]
        mode = self._fundamental_mode()
        self.deck_forces = self._pattern(mode, storey_forces)
        forces = options.sense * self.deck_forces
        torques = forces * self._arms(mesh)
        self.lateral = masses.operator.T @ (masses.spread(forces, self.along) + masses.torques(torques))  # on joints
        self.pushed = Static(_solve(self.structure, self.lateral), np.ones(1))
        self.stiffness = self.stiffness_of(self.structure)
        if not self.stiffness > 0:
            raise InputError(
                f"The pattern does not move {level_name(self.building, self.roof_level)} along {options.direction}. "
                "Check its supports, or control another storey with roof_storey=."
            )
        self.mode_moves_roof = mode.roof_factor > _LEAST_ROOF_FACTOR
        self.mode = mode if self.mode_moves_roof else self._deflected_shape()
        self.mass_ratio = float(g * self.mode.deck_masses @ self.above_ground / self.weight)

    def stiffness_of(self, structure: Structure) -> float:
        """The base shear over the roof's displacement, of a structure with these same joints."""
        moved = structure.expand @ _solve(structure, self.lateral)
        roof = self.options.sense * self._to_roof @ moved[:, 0]
        return float(self.weight / (roof or np.inf))

    def stiffness_of_shells(self, shells: Solution) -> float:
        """The same of the model that still has its shells, under the same storey forces."""
        masses = shells.masses
        forces = masses.deck_forces(self.masses.by_storey(self.deck_forces))
        loads = masses.spread(forces, self.along) + masses.torques(forces * self._arms(shells.mesh))
        motion = shells.dynamics.motion @ (shells.dynamics.motion.T @ loads)
        deck = np.where(masses.deck_level == self.roof_level, masses.deck_mass, -1).argmax(axis=0, keepdims=True)
        (roof,) = masses.at(deck, masses.deck_centre[deck], self.options.axis) @ motion
        return float(self.weight / roof)

    @property
    def partly_unloaded(self) -> bool:
        """Whether a floor gets much less for its mass than another of its storey, as in blocks that sway apart."""
        mass, level = self.masses.deck_mass, self.masses.deck_level
        heavy = self.above_ground & (mass > _LEAST_BLOCK * np.bincount(level, mass)[level])
        per_mass = self.deck_forces[heavy] / mass[heavy]
        largest = largest_by(level[heavy], per_mass, len(self.mesh.elevations))[level[heavy]]
        return bool(((largest > 0) & (per_mass < _LEAST_LOAD * largest)).any())

    def _arms(self, mesh: Mesh) -> Floats:
        """The torque on each deck for a unit force."""
        axis = self.options.axis
        sizes = np.array([np.ptp(deck.outline[:, 1 - axis]) for deck in mesh.decks])
        return self.options.eccentricity * sizes * mesh.in_play[5] * (1 if axis else -1)

    def _control(self) -> tuple[tuple[int, int], Floats]:
        """The node and DOF at the roof's centre of mass, and the row that gives its motion from that of the joints."""
        mesh, masses, axis = self.mesh, self.masses, self.options.axis
        deck, centre = mesh.decks[self.roof_deck], masses.deck_centre[self.roof_deck]
        if deck.rigid:
            node = len(mesh.xyz) + sum(other.rigid for other in mesh.decks[: self.roof_deck])
            row = masses.at(np.array([self.roof_deck]), centre[None], axis) @ masses.operator
            return (node, axis), row.toarray()[0]
        joints = deck.joints[mesh.level[deck.joints] != NONE]
        nearest = int(joints[np.linalg.norm(mesh.xyz[joints, :2] - centre, axis=1).argmin()])
        return (nearest, axis), (np.arange(self.structure.size) == 6 * nearest + axis).astype(float)

    def _fundamental_mode(self) -> _Mode:
        dynamics, masses, axis = self.solution.dynamics, self.masses, self.options.axis
        modes = dynamics.modes
        mode = dynamics.fundamental(modes, np.eye(3)[axis])
        gamma = modes.participation[mode, axis]
        shape = self.structure.expand @ (dynamics.basis @ modes.factors[:, mode])
        return _Mode(
            period=float(modes.periods[mode]),
            deck_masses=gamma * (masses.along(self.along).T @ (masses.mass * modes.motion[:, mode])),
            roof_factor=float(gamma * self._to_roof @ shape),
        )

    def _deflected_shape(self) -> _Mode:
        """The shape under the push as if it were a mode, by Rayleigh's method."""
        masses, loads = self.masses, self.options.sense * self.lateral
        shape = self.structure.expand @ _solve(self.structure, loads)[:, 0]
        motion = masses.operator @ shape
        inertia = masses.along(self.along).T @ (masses.mass * motion)
        modal_mass = masses.mass @ motion**2
        return _Mode(
            period=float(2 * np.pi * np.sqrt(modal_mass / (loads @ shape))),
            deck_masses=inertia * inertia.sum() / modal_mass,
            roof_factor=float(inertia.sum() / modal_mass * self._to_roof @ shape),
        )

    def _pattern(self, mode: _Mode, storey_forces: Floats | None) -> Floats:
        """The force on each deck."""
        pattern = self.options.pattern
        if storey_forces is None:
            forces = mode.deck_masses if pattern == "mode" else self.masses.deck_mass
        else:
            forces = self.masses.deck_forces(storey_forces)
        if isinstance(pattern, tuple) and not np.isclose(forces.sum(), sum(pattern)):
            raise InputError(f"pattern is {list(pattern)}, with a force on a storey that has no mass. Make it zero.")
        return forces * self.above_ground * self.weight / (forces @ self.above_ground)


def _solve(structure: Structure, loads: Floats) -> Floats:
    """The structure's unknowns under loads on its joints, as one column."""
    return structure.factor.solve(structure.expand.T @ loads[:, None])


def _cracked_mesh(gross: Structure, gravity_factors: Floats, options: Options) -> Mesh:
    """The mesh with the user's cracking or ASCE 41's effective stiffness; the very same mesh if it is "gross"."""
    mesh, stiffness = gross.mesh, options.stiffness
    if isinstance(stiffness, Cracking):
        return crack(mesh, stiffness, [stiffness.walls] * len(mesh.walls))
    if stiffness == "gross":
        return mesh
    wall_share = asce41.WALL_STIFFNESS[EDITIONS[options.backbones]]
    unloaded_share = float(asce41.column_stiffness(0))
    walls = [wall_share if isinstance(wall.material, Concrete) else 1.0 for wall in mesh.walls]
    cracked = crack(mesh, Cracking(beams=asce41.BEAM_STIFFNESS, columns=unloaded_share), walls)
    rigidity, gross_rigidity = cracked.frames.rigidity.copy(), mesh.frames.rigidity

    # The columns that cracked regain stiffness with their axial load.
    columns = np.flatnonzero(np.isin(mesh.kind, ("column", "brace")))
    fc_factor, _ = options.strength_factors
    axial_ratio = _axial_ratio(gross, gravity_factors, columns) / fc_factor
    regained = asce41.column_stiffness(axial_ratio)[:, None] / unloaded_share
    softened = rigidity[columns, _BENDING] < gross_rigidity[columns, _BENDING]
    rigidity[columns, _BENDING] *= np.where(softened, regained, 1.0)

    wall, boundary = columns_within(mesh, Concrete).T  # these crack with their wall
    shares = [mesh.walls[n].modifiers.in_plane or wall_share for n in wall]
    rigidity[boundary, _AXIAL] = gross_rigidity[boundary, _AXIAL] * shares
    return replace(cracked, frames=replace(cracked.frames, rigidity=rigidity))


def _axial_ratio(structure: Structure, gravity_factors: Floats, columns: Ints) -> Floats:
    """P / (Ag f'c) under gravity, at mid-height; zero if they are not of concrete."""
    mesh = structure.mesh
    sections = [mesh.members[n].type.section for n in mesh.frames.member[columns]]
    squash = np.array([getattr(section.material, "fc", np.inf) * section.properties.area for section in sections])
    gravity = Static(structure.static, gravity_factors, loaded=True)
    forces, _ = gravity.bounds(section_forces(structure, columns, mesh.frames.length[columns] / 2))
    return -forces[::6] / squash
