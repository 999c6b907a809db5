"""How strong each hinge is now, and how damaged.

Within a step, OpenSees sees hinges that only harden, which Newton's method solves reliably. What would make them
soften (a change of axial load, or the drop at the end of a backbone) is applied from here, between steps.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from femseis.arrays import NONE, Bools, Floats, Ints, Sparse, norm
from femseis.nonlinear.model.hinge_arrays import LEAST_SLOPE, UNREACHED, Hinges
from femseis.nonlinear.solvers.opensees.stepping import State

A, B, C, IO, LS, CP = range(6)
STATES = ("elastic", "to IO", "IO to LS", "LS to CP", "beyond CP")
_LEAST = 0.01  # of the strength
_YIELDED = 1e-6  # rad
_OVERLOAD = 0.01
_SIDEWAYS = (_YIELDED, 0.005, 0.02, 0.03)  # yield, IO, LS and CP about a minor axis, as for a beam with poor hoops
FALLING = 0.3  # rad; only what is coming down turns this much

# From the largest axial load and shears so far, and the side or axis that governs: (hinges, 6), a to CP.
Limits: TypeAlias = Callable[[Floats, Floats, Ints], Floats]


@dataclass(frozen=True)
class Backbones:
    limits: Limits
    bearing: Bools  # whether gravity loads fall when the hinge is spent
    squash: Floats  # the axial load that crushes its member
    couples: Sparse  # from the axial loads, the moment that its flanges and columns add to a wall's own


class HingeLaw:
    def __init__(self, hinges: Hinges, backbones: Backbones) -> None:
        self.hinges, self.backbones = hinges, backbones
        count = len(hinges)
        self.biaxial, self.fibred = hinges.biaxial, hinges.fibres != NONE
        self.flanged = abs(backbones.couples) @ np.ones(count) > 0
        self.gain = np.zeros(count)  # hardening, in shares for a unit deformation
        self.kept = np.ones(count)  # of its strength
        self.held = np.full(count, UNREACHED)  # the strength of a hinge in series with fibres
        # Of a wall with its flanges and columns, once past a: the moment that it keeps, and what is taken off it.
        self.residual, self.relief = np.zeros((2, count))
        self.rotation, self.sideways = np.zeros((2, count))
        self.state, self.stage = np.zeros((2, count), np.int8)  # stage 1 is past a, and 2 past b
        self.axial, self.shear = np.full(count, -np.inf), np.zeros((count, 2))
        self.limits = np.full((count, 6), np.inf)

    def start(self, axial: Floats) -> None:
        """From the axial loads of gravity. A column's hardening is in proportion to its strength then."""
        self._size = np.where(self.biaxial, self._whole(self.hinges.strength * [1, 0], axial), 1.0)
        self.gain = self.hinges.slope * self._size
        self.limits = self.backbones.limits(axial, self.shear, np.zeros(len(axial), int))

    def share(self, force: Floats) -> Floats:
        """Of `Hinges.strength`, on the side that is loaded."""
        strength = self.hinges.strength
        return norm(force / np.where(self.biaxial[:, None] | (force[:, :1] >= 0), strength, strength[:, ::-1]))

    def capacity(self, force: Floats, axial: Floats) -> Floats:
        """As such a share, in the direction of `force`, without the hardening."""
        return np.maximum(self.kept * self._whole(force, axial), _LEAST)

    def _whole(self, force: Floats, axial: Floats) -> Floats:
        hinges, rows = self.hinges, np.flatnonzero(self.hinges.surface != NONE)
        whole = np.ones(len(hinges))
        if len(rows):
            kind, (levels, bearings) = hinges.surface[rows], hinges.surfaces.shape[1:]
            low, high = hinges.axial_range[kind].T
            level = np.clip((axial[rows] - low) / (high - low), 0, 1 - 1e-9) * (levels - 1)
            angle = np.arctan2(*(force[rows] / self.hinges.strength[rows]).T[::-1])
            turn = np.clip((angle + np.pi) / (2 * np.pi), 0, 1 - 1e-9) * (bearings - 1)
            i, j = level.astype(int), turn.astype(int)
            s, t = level - i, turn - j
            corners = [[hinges.surfaces[kind, i + a, j + b] for b in (0, 1)] for a in (0, 1)]
            whole[rows] = np.einsum("abn,an,bn->n", np.array(corners), [1 - s, s], [1 - t, t])
        return np.where(self.fibred, self.held, whole)

    @property
    def follows(self) -> Bools:
        """The hinges whose strength is set from here. The others still have the two that they were built with."""
        return self.biaxial | self.fibred | (self.stage > 0)

    def _with_flanges(self, state: State) -> Floats:
        return state.force[:, 0] + self.backbones.couples @ state.axial

    def relieve(self, state: State) -> None:
        """A wall's backbone is that of its whole section. What its web's hinge does not shed is taken off as a load."""
        sense, web = np.sign(self.residual), np.abs(state.core[:, 0])
        strength = np.where(state.core[:, 0] >= 0, *self.hinges.strength.T) * np.where(self.fibred, self.held, 1.0)
        shedding = np.maximum(web - self.kept * strength, 0)
        excess = sense * (self._with_flanges(state) - self.relief - self.residual) - shedding
        self.relief = self.relief + sense * excess * (
            excess > _OVERLOAD * np.maximum(np.abs(self.residual), self.hinges.strength[:, 0])
        )

    def overloaded(self, state: State) -> Bools:
        capacity = self.capacity(state.core, state.axial)
        return self.follows & (self.share(state.core) > capacity + _OVERLOAD * self._size)

    def observe(self, state: State) -> None:
        """Take in a state that is in equilibrium."""
        plastic = norm(state.plastic) / self.hinges.gauge + state.bent
        self.rotation = np.maximum(self.rotation, np.where(plastic > _YIELDED, plastic, 0.0))
        self.axial, self.shear = np.maximum(self.axial, state.axial), np.maximum(self.shear, np.abs(state.shear))
        leading = np.where((norm(state.plastic) > _YIELDED)[:, None], state.plastic, state.force / self.hinges.strength)
        side = np.where(self.biaxial, np.abs(leading).argmax(axis=1), leading[:, 0] < 0)
        self.limits = np.where(
            self.stage[:, None] > 0, self.limits, self.backbones.limits(self.axial, self.shear, side)
        )
        beyond = (self.rotation[:, None] > self.limits[:, IO:]).sum(axis=1)
        self.sideways = np.maximum(self.sideways, state.sideways)
        states = (self.rotation > 0) * (1 + beyond), np.searchsorted(_SIDEWAYS, self.sideways), 4 * (self.due == 2)
        self.state = np.max([self.state, *states], axis=0).astype(np.int8)

    def fallen(self, state: State) -> Bools:
        """The hinges whose member no longer carries its gravity load."""
        spent = (self.due == 2) & (self.backbones.bearing | (self.rotation > FALLING))
        return spent | (state.axial > self.backbones.squash) | (self.sideways > _SIDEWAYS[-1])

    @property
    def due(self) -> Ints:
        """The stage that each hinge's rotation calls for."""
        return (self.rotation[:, None] > self.limits[:, [A, B]]).sum(axis=1)

    def give_way(self, state: State) -> Floats:
        """Move hinges on to their due stage. Returns the force that they carry, as a share; NaN for the rest."""
        due = self.due
        moving, first = due > self.stage, (due > 0) & (self.stage == 0)
        walls, hardened = first & self.fibred, 1 + self.hinges.slope * self.rotation
        self.held = np.where(walls, np.abs(state.force[:, 0]) / hardened / self.hinges.strength[:, 0], self.held)
        left = self._with_flanges(state) * np.maximum(self.limits[:, C], _LEAST) / hardened
        self.residual = np.where(walls | (first & self.flanged), left, self.residual)
        self.gain[first] = (LEAST_SLOPE * self._size)[first]
        self.kept[moving] = np.where(due == 1, self.limits[:, C], 0.0)[moving]
        self.stage = np.maximum(self.stage, due).astype(np.int8)
        return np.where(moving, self.share(state.force), np.nan)
