"""Seismic masses, as a list of "rows": displacements that carry a mass.

Each deck has three rows (ux, uy, rz). On a rigid deck they carry the diaphragm's mass; on a flexible one they are
its mean motion and carry none. Joints outside diaphragms, and vertical masses, have rows of their own.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from femseis.analysis.structure import scatter
from femseis.arrays import NONE, Floats, Ints, Sparse, dot
from femseis.errors import InputError
from femseis.mesh.data import Deck, Mesh
from femseis.mesh.floors.decks import deck_named
from femseis.mesh.supports import HELD, IN_PLANE
from femseis.model.grid import TOLERANCE
from femseis.model.layout import level_name
from femseis.model.parts import FloorMass
from femseis.units import g


@dataclass(frozen=True, eq=False)
class Masses:
    """The masses by row, and then their totals by deck."""

    operator: Sparse  # rows from the joints' DOFs
    mass: Floats
    dof: Ints  # 0, 1, 2 or 5
    deck: Ints  # NONE for a vertical row
    point: Floats  # (rows, xy)
    deck_mass: Floats
    deck_tied: Floats  # the part of it that a rigid diaphragm holds
    deck_centre: Floats  # (decks, xy)
    deck_polar: Floats
    deck_level: Ints

    @property
    def decks(self) -> int:
        return len(self.deck_mass)

    def by_storey(self, values: Floats) -> Floats:
        """Sum rows given by deck into rows by storey."""
        totals = np.zeros((self.deck_level.max(), *values.shape[1:]))
        np.add.at(totals, self.deck_level - 1, values)
        return totals

    def share_of_storey(self, values: Floats) -> Floats:
        """Each deck's share of its storey's total."""
        return safe_ratio(values, self.by_storey(values)[self.deck_level - 1])

    def by_deck(self, values: Floats, below: float = 0.0) -> Floats:
        """For each deck, its storey's value. `values` end at the roof, and the storeys under them take `below`."""
        return np.append(np.full(self.deck_level.max() - len(values), below), values)[self.deck_level - 1]

    def deck_forces(self, forces: Floats) -> Floats:
        """Forces on the top storeys, shared among their decks by mass."""
        return self.by_deck(forces) * self.share_of_storey(self.deck_mass)

    def influence(self) -> Floats:
        """(rows, 4): the motion under a unit rigid move along X, Y and Z, and a turn about the centre of mass."""
        moves = (self.dof[:, None] == [0, 1, 2, 5]).astype(float)
        arm = self.point - safe_ratio(self.deck_mass @ self.deck_centre, self.deck_mass.sum())
        moves[:, 3] += moves[:, 1] * arm[:, 0] - moves[:, 0] * arm[:, 1]
        return moves

    def along(self, direction: Floats) -> Sparse:
        """(rows, decks): unit motion of each deck's rows in a horizontal direction."""
        rows = np.flatnonzero(self.dof < 2)
        return sparse.csr_array((direction[self.dof[rows]], (rows, self.deck[rows])), (len(self.mass), self.decks))

    def spread(self, forces: Floats, direction: Floats) -> Floats:
        """Row loads from a force on each deck, in proportion to the masses."""
        rows, loads = np.flatnonzero(self.dof < 2), np.zeros(len(self.mass))
        deck, moved, mass = self.deck[rows], direction[self.dof[rows]], self.mass[rows]
        loads[rows] = mass * moved * safe_ratio(forces, np.bincount(deck, mass * moved**2, self.decks))[deck]
        return loads

    def torques(self, torques: Floats) -> Floats:
        loads = np.zeros(len(self.mass))
        loads[2 : 3 * self.decks : 3] = torques
        return loads

    def at(self, decks: Ints, points: Floats, axis: int) -> Sparse:
        """(n, rows): the motion along X or Y of plan points that move with the given decks."""
        return carried(3 * decks + axis, 3 * decks + 2, points - self.point[3 * decks], axis, len(self.mass))


class _Body(NamedTuple):
    """The mass of one deck."""

    mass: float
    centre: Floats  # in plan
    polar: float  # the moment of inertia about the centre


def carried(moves: Ints, turns: Ints, arm: Floats, axis: int, size: int) -> Sparse:
    """(n, size): the motion along X or Y at the end of rigid plan arms, from the columns that move and turn them."""
    blocks = np.column_stack([np.ones(len(arm)), arm[:, 0] if axis else -arm[:, 1]])[:, None, :]
    return scatter(blocks, np.arange(len(arm))[:, None], np.column_stack([moves, turns]), (len(arm), size))


def safe_ratio(top: Floats, bottom: Floats | float) -> Floats:
    """`top / bottom`, or zero where `bottom` is zero."""
    return np.divide(top, bottom, out=np.zeros(np.broadcast(top, bottom).shape), where=np.not_equal(bottom, 0))


def find_masses(mesh: Mesh, pattern_shares: tuple[float, ...]) -> Masses:
    """The masses of a share of each load pattern, or those that the floors were given."""
    building = mesh.building
    shares = np.array(pattern_shares) / g
    lumped = shares @ mesh.loads.lumped
    for joint in np.flatnonzero(lumped < -1e-9 * np.abs(lumped).max()):
        raise InputError(
            f"The loads in the mass source pull joint {mesh.joint_name(joint)} upwards, which makes its mass "
            f"{lumped[joint]:.3g} kg. Gravity loads are positive; put an uplift in a case of kind 'other'."
        )
    lumped = np.maximum(lumped, 0.0)
    lateral = _on_levels(mesh, lumped)
    lost = np.einsum("p,pdk->dk", shares, mesh.loads.lost_moments)
    given = {deck_named(building, mesh.decks, m.storey, m.diaphragm): m for m in building.parts.floor_masses}
    if building.vertical_mass and any(floor.mass for floor in given.values()):
        raise InputError("set_floor_mass does not say where vertical mass is. Drop it, or vertical_mass=True.")

    bodies = []
    for index, deck in enumerate(mesh.decks):
        body = _body(mesh, deck, lateral[deck.joints], lost[index] * deck.rigid)
        if index in given:
            loose = (mesh.deck == index) & ~mesh.tied
            body = _given(mesh, deck, body, given[index], lateral[mesh.deck == index].sum())
            lateral[loose] = 0.0 if deck.rigid else body.mass * _weights(lateral[loose])
        bodies.append(body)
    return _rows(mesh, bodies, lateral, lumped * (mesh.level != 0) * building.vertical_mass)


def _on_levels(mesh: Mesh, mass: Floats) -> Floats:
    """Move the mass of walls and columns to the nearest joints on the floors, as ETABS does. The base keeps none."""
    result = np.where(mesh.deck == NONE, 0.0, mass)
    between = np.flatnonzero((mesh.level == NONE) & (mesh.deck == NONE) & (mass > 0))
    for storey in np.unique(mesh.storey[between]):
        joints = between[mesh.storey[between] == storey]
        below, above = mesh.elevations[storey - 1 : storey + 1]
        upper = (mesh.xyz[joints, 2] - below) / (above - below)
        for level, share in ((storey - 1, 1 - upper), (storey, upper)):
            targets = np.flatnonzero(mesh.level == level)
            distance, nearest = KDTree(mesh.xyz[targets, :2]).query(mesh.xyz[joints, :2], k=4)
            ties = distance <= distance[:, :1] + TOLERANCE
            moved = ties * (share * mass[joints] / ties.sum(axis=1))[:, None]
            np.add.at(result, targets[nearest[ties]], moved[ties])
    return np.where(mesh.level == 0, 0.0, result)


def _weights(mass: Floats) -> Floats:
    return mass / mass.sum() if mass.any() else np.full(len(mass), 1 / len(mass))


def _body(mesh: Mesh, deck: Deck, mass: Floats, lost: Floats) -> _Body:
    """A deck's joint masses as one body. `lost` has the first moments (x, y) and the second that lumping lost."""
    total, plan = mass.sum(), mesh.xyz[deck.joints, :2] - mesh.origin
    if not total:
        return _Body(0.0, (deck.outline.min(axis=0) + deck.outline.max(axis=0)) / 2, 0.0)
    centre = (mass @ plan + lost[:2]) / total
    polar = mass @ dot(plan, plan) + lost[2] - total * centre @ centre
    return _Body(total, centre + mesh.origin, max(polar, 0.0))


def _given(mesh: Mesh, deck: Deck, lumped: _Body, given: FloorMass, total: float) -> _Body:
    """The body with what `set_floor_mass` gives in place of what the loads do."""
    if not deck.rigid and (given.centre is not None or given.radius_of_gyration is not None):
        raise InputError(
            f"The mass of {level_name(mesh.building, deck.level)} has a centre or a rotational mass, but the "
            "floor is not a rigid diaphragm. Give the mass alone, or add a diaphragm."
        )
    if given.centre is not None:
        low, high = deck.outline.min(axis=0), deck.outline.max(axis=0)
        if (np.abs(given.centre - (low + high) / 2) > 0.6 * (high - low) + 0.5).any():
            raise InputError(
                f"The centre of mass {given.centre} of {level_name(mesh.building, deck.level)} is off its floor, which "
                f"runs from ({low[0]:g}, {low[1]:g}) to ({high[0]:g}, {high[1]:g}). Correct the centre."
            )
    if given.radius_of_gyration is not None:
        radius_squared = given.radius_of_gyration**2
    elif lumped.mass:
        radius_squared = lumped.polar / lumped.mass
    else:
        radius_squared = (np.ptp(deck.outline, axis=0) ** 2).sum() / 12
    mass = given.mass or total
    return _Body(mass, lumped.centre if given.centre is None else np.array(given.centre, float), mass * radius_squared)


def _rows(mesh: Mesh, bodies: list[_Body], lateral: Floats, vertical: Floats) -> Masses:
    """Three rows for each deck, and then those of joints. `lateral` and `vertical` are the masses by joint."""
    count, size = len(mesh.decks), 6 * len(mesh.xyz)
    tied_mass, tied_polar, origins = np.zeros(count), np.zeros(count), np.zeros((count, 2))
    fits = []
    for index, (deck, body) in enumerate(zip(mesh.decks, bodies, strict=True)):
        if deck.rigid:
            tied_mass[index], tied_polar[index], origins[index] = body.mass, body.polar, body.centre
            joints, blocks = deck.joints[:1], _rigid_motion(mesh, deck, body.centre)
        else:
            weights = _weights(lateral[deck.joints])
            origins[index] = weights @ mesh.xyz[deck.joints, :2]
            joints, blocks = deck.joints, _mean_motion(mesh.xyz[deck.joints, :2] - origins[index], weights)
        fits.append(scatter(blocks, np.tile(np.arange(3), (len(joints), 1)), 6 * joints[:, None] + IN_PLANE, (3, size)))
    moving = np.array([mesh.in_play[IN_PLANE] & (not _held(mesh, deck)) for deck in mesh.decks])
    of_decks = np.column_stack([tied_mass, tied_mass, tied_polar]) * moving

    loose = np.where(mesh.tied, 0.0, lateral)
    of_joints = np.column_stack([loose, loose, vertical]) * (mesh.in_play & ~mesh.fixed)[:, :3]
    joint, dof = np.nonzero(of_joints)

    # Deck totals count every mass, whether or not supports let it move.
    members = np.flatnonzero(loose)
    owner = np.concatenate([np.arange(count), mesh.deck[members]])
    mass = np.concatenate([tied_mass, loose[members]])
    plan = np.vstack([origins, mesh.xyz[members, :2]])
    total = np.bincount(owner, mass)
    arm = plan - origins[owner]
    centre = origins + np.column_stack([safe_ratio(np.bincount(owner, mass * a), total) for a in arm.T])
    return Masses(
        operator=sparse.vstack([*fits, sparse.eye_array(size, format="csr")[6 * joint + dof]], format="csr"),
        mass=np.concatenate([of_decks.ravel(), of_joints[joint, dof]]),
        dof=np.concatenate([np.tile(IN_PLANE, count), dof]),
        deck=np.concatenate([np.repeat(np.arange(count), 3), np.where(dof < 2, mesh.deck[joint], NONE)]),
        point=np.vstack([np.repeat(origins, 3, axis=0), mesh.xyz[joint, :2]]),
        deck_mass=total,
        deck_tied=tied_mass,
        deck_centre=centre,
        deck_polar=tied_polar + np.bincount(owner, mass * dot(plan - centre[owner], plan - centre[owner])),
        deck_level=np.array([deck.level for deck in mesh.decks]),
    )


def _rigid_motion(mesh: Mesh, deck: Deck, centre: Floats) -> Floats:
    """(1, 3, 3): a diaphragm's ux, uy and rz at its centre, from those of its first joint."""
    blocks = np.eye(3)[None]
    blocks[0, :2, 2] = (centre - mesh.xyz[deck.joints[0], :2])[::-1] * [-1, 1]
    return blocks


def _mean_motion(arm: Floats, weights: Floats) -> Floats:
    """(joints, 3, 3): a flexible floor's ux, uy and rz, as a weighted mean over joints at `arm` from its centre."""
    blocks = weights[:, None, None] * np.eye(3)
    if (polar := weights @ dot(arm, arm)) > TOLERANCE**2:
        blocks[:, 2] = np.column_stack([-arm[:, 1], arm[:, 0], np.zeros(len(arm))]) * (weights / polar)[:, None]
    return blocks


def _held(mesh: Mesh, deck: Deck) -> bool:
    """Whether supports stop a diaphragm altogether, so that its mass moves with the ground."""
    joint, dof = np.nonzero(mesh.springs[np.ix_(deck.joints, IN_PLANE)] >= HELD)
    if not deck.rigid or not len(joint):
        return False
    arm = mesh.xyz[deck.joints[joint], :2] - mesh.origin
    rows = np.eye(3)[dof]
    rows[:, 2] += rows[:, 1] * arm[:, 0] - rows[:, 0] * arm[:, 1]
    in_play = mesh.in_play[IN_PLANE]
    return bool(np.linalg.matrix_rank(rows[:, in_play]) == in_play.sum())
