"""The pushover itself: gravity, and then adaptive steps of the roof's displacement until something ends it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import numpy as np

from femseis.arrays import NONE, Floats, Ints
from femseis.errors import AnalysisError
from femseis.nonlinear.solvers.hinge_law import FALLING, A, B, Backbones, HingeLaw
from femseis.nonlinear.solvers.opensees.stepping import Domain, Model, State
from femseis.opensees import worker

StopReason: TypeAlias = Literal["strength_loss", "collapse", "target", "solver_failure", "gravity"]

_HALVINGS = 6
_STAGES = 60
_NUDGE = 1e-3  # of a step: an element notices a new strength only when it moves
_RESEND = 0.003  # the change in a strength that is worth telling OpenSees
_STRAIGHT = 0.02  # of the first slope; while the slope changes by less, steps grow
_LONGEST, _SHORTEST = 3.0, 0.2  # times the usual step
_FIRST = 0.2  # of the scale: elastic, yet well above the solver's tolerance
_MOST_POINTS = 5000
_LEAP, _GENTLEST = 0.05, 1 / 8  # rad of a wall's fibres with the roof held; and the share of a drop that is believed


@dataclass(frozen=True)
class Plan:
    sense: float  # of the push, along the control's DOF
    target: float  # of the roof
    step: float  # as a share of the displacement reached, or of `scale` if that is more
    scale: float
    strength_loss: float
    gravity_force: Floats  # in the hinges, and axially in their members, by a linear analysis
    gravity_axial: Floats


@dataclass
class History:
    """Rows for each point of the curve. Displacements are from where gravity left the building."""

    roof: list[float] = field(default_factory=list)
    factor: list[float] = field(default_factory=list)  # on the lateral loads
    displacements: list[Floats] = field(default_factory=list)
    force: list[Floats] = field(default_factory=list)
    rotation: list[Floats] = field(default_factory=list)
    state: list[Ints] = field(default_factory=list)
    limits: list[Floats] = field(default_factory=list)
    reason: StopReason = "solver_failure"
    culprit: int = NONE  # the hinge that collapsed
    detail: str = ""  # of a crash
    moments: list[Floats] = field(default_factory=list)  # at the stations, under gravity and after each step forward


class _StopError(Exception):
    def __init__(self, reason: StopReason, culprit: int = NONE) -> None:
        self.reason, self.culprit = reason, culprit


def push(model: Model, backbones: Backbones, plan: Plan, watch: Callable[[History], None]) -> History:
    """The history has a point at the origin, whatever happens."""
    history, law = History(), HingeLaw(model.hinges, backbones)
    law.start(plan.gravity_axial)
    _record(history, law, 0.0, 0.0, np.zeros((len(model.xyz), 6)), plan.gravity_force)
    try:
        with worker.session(Domain, model) as domain:
            try:
                _Pusher(domain, law, plan, history, watch).run()
            except _StopError as stop:
                history.reason, history.culprit = stop.reason, stop.culprit
    except AnalysisError as error:
        history.detail = str(error)
    return history


def _record(history: History, law: HingeLaw, roof: float, factor: float, moved: Floats, force: Floats) -> None:
    row = roof, factor, moved, force, np.maximum(law.rotation, law.sideways), law.state, law.limits.astype(np.float32)
    for values, value in zip(vars(history).values(), row, strict=False):
        values.append(value)


class _Pusher:
    def __init__(
        self, domain: Domain, law: HingeLaw, plan: Plan, history: History, watch: Callable[[History], None]
    ) -> None:
        self.domain, self.law, self.plan, self.history, self.watch = domain, law, plan, history, watch
        # Each hinge's strength and hardening: as OpenSees has them, and as they were at the last equilibrium.
        self.sent = self.settled = np.full((2, len(law.hinges)), np.nan)
        self.relief = self.relieved = law.relief  # likewise

    def run(self) -> None:
        plan, law, history = self.plan, self.law, self.history
        self._load_gravity()
        before, stretch = self.state, _FIRST / plan.step
        slopes: list[float] = []
        turning = np.zeros(len(law.hinges))  # plastic rotation for a unit roof displacement
        while (left := plan.target - history.roof[-1]) > 1e-4 * plan.target:
            usual = self._usual_step()
            to_go = np.take_along_axis(law.limits[:, [A, B, B]], law.stage[:, None].astype(int), 1)[:, 0] - law.rotation
            coming = (turning > 0) & (law.stage < 2)
            next_drop = (to_go[coming] / turning[coming]).min(initial=np.inf)
            next_yield = max(self._next_yield(before), usual) if slopes else np.inf
            size = min(stretch * usual, next_yield, max(1.02 * next_drop, _SHORTEST * usual), left)
            start, rotation = self.state, law.rotation
            taken = self._step(size, before)
            if not slopes and self.state.factor <= 0:
                raise _StopError("gravity")  # it buckles sideways
            history.moments.append(self.state.moments)
            self._accept()
            before, turning = start, (law.rotation - rotation) / taken
            slopes.append((self.state.factor - start.factor) / taken)
            straight = len(slopes) > 1 and abs(slopes[-1] - slopes[-2]) < _STRAIGHT * slopes[0]
            longer = min(1.5 * max(stretch, 1), _LONGEST)
            stretch = min(2 * taken / usual, longer) if taken < size else longer if straight else 1.0
            while (law.due > law.stage).any():
                self._shed()
                before = self.state
        raise _StopError("target")

    def _next_yield(self, before: State) -> float:
        """How far the roof can go before the first hinge yields, by the trend since `before`."""
        law, now = self.law, self.state
        if law.rotation.any():
            return np.inf
        used, earlier = (law.share(state.core) / law.capacity(state.core, state.axial) for state in (now, before))
        rising = used > earlier
        return float(
            ((1 - used[rising]) / (used - earlier)[rising]).min(initial=1e6) * abs(now.control - before.control)
        )

    def _usual_step(self) -> float:
        return self.plan.step * max(self.history.roof[-1], self.plan.scale)

    def _load_gravity(self) -> None:
        plan, law, history = self.plan, self.law, self.history
        self._send(self._wanted(plan.gravity_force, plan.gravity_axial))
        self.settled = self.sent
        elastic = (law.share(plan.gravity_force) < law.capacity(plan.gravity_force, plan.gravity_axial)).all()
        done, share = 0.0, 1.0 if elastic else 1 / 8
        while done < 1:
            if (state := self.domain.advance(share)) is not None:
                done, self.state = done + share, state
                law.observe(state)
            elif (share := share / 2) < 0.5**_HALVINGS:
                raise _StopError("gravity" if (law.due > 0).any() else "solver_failure", self._worst(law.due > 0))
        self.origin = self.state
        history.force[0], history.rotation[0], history.state[0] = self.state.force, law.rotation, law.state
        history.limits[0] = law.limits
        history.moments.append(self.state.moments)
        if (failed := (law.due > 0) | law.fallen(self.state)).any():
            raise _StopError("gravity", self._worst(failed))
        self.domain.start_pushing()
        self.state = replace(self.state, factor=0.0)

    def _worst(self, among: Floats) -> int:
        return int(np.where(among, self.law.rotation + self.law.sideways, -1).argmax()) if among.any() else NONE

    def _wanted(self, force: Floats, axial: Floats) -> Floats:
        """The strength and the hardening of each hinge under these forces."""
        law = self.law
        return np.where(law.follows, [law.capacity(force, axial), law.gain], np.nan)

    def _send(self, wanted: Floats) -> None:
        changed = ~(np.abs(wanted - self.sent) <= _RESEND * wanted) & ~np.isnan(wanted)
        rows, law = np.flatnonzero(changed.any(axis=0)), self.law
        self.sent = np.where(changed, wanted, self.sent)
        strength, gain = np.where(changed, wanted, np.nan)[:, rows, None] * law.hinges.strength[rows]
        self.domain.set_hinges(rows, strength, gain / law.hinges.gauge[rows, None])

    def _advance(self, size: float, wanted: Floats, share: float, leap: float = np.inf) -> bool:
        """With the hinges that share of the way from what they were to what is wanted."""
        self._send(self.settled + share * (wanted - self.settled))
        if (self.relieved != self.law.relief).any():
            self.relief = self.law.relief - (1 - share) * (self.law.relief - self.relieved)
            self.domain.relieve(self.relief)
        if (state := self.domain.advance(self.plan.sense * size)) is None:
            return False
        # Fibres are so soft once they yield that a sudden drop can throw them to an equilibrium metres away.
        if (state.bent - self.state.bent > leap).any():
            self.domain.undo()
            return False
        self.state, self.settled, self.relieved = state, self.sent, self.relief
        return True

    def _step(self, size: float, before: State) -> float:
        """Advance by `size` or less, with strengths for the forces that the trend since `before` points to."""
        now = self.state
        moved = abs(now.control - before.control)
        ahead = size / moved if moved else 0.0
        wanted = self._wanted(
            now.core + ahead * (now.core - before.core), now.axial + ahead * (now.axial - before.axial)
        )
        for share in (0.5 ** np.arange(_HALVINGS + 1)).tolist():
            if self._advance(share * size, wanted, share):
                self._settle()
                return share * size
        raise _StopError("solver_failure")

    def _settle(self, *, record: bool = False) -> None:
        """With the roof held, bring the hinges that carry too much back to their strength; in stages if need be."""
        share = 1.0
        for _ in range(_STAGES):
            if (self.relieved == self.law.relief).all():
                self.law.relieve(self.state)
            if not (self.law.overloaded(self.state) | (self.relieved != self.law.relief)).any():
                return
            wanted, leap = self._wanted(self.state.core, self.state.axial), _LEAP if share > _GENTLEST else np.inf
            if self._advance(_NUDGE * self._usual_step(), wanted, share, leap):
                share = min(2 * share, 1.0)
                if record:
                    self._accept()
            elif (share := share / 2) < 0.5**_HALVINGS:
                break
        raise _StopError("solver_failure")

    def _shed(self) -> None:
        """Let the hinges that are past a or b lose their strength."""
        carried = np.maximum(self.law.give_way(self.state), _RESEND)
        # They start from the force that they carry, which includes the hardening that they now lose.
        self.settled = np.where(np.isnan(carried), self.settled, [carried, self.law.gain])
        self._settle(record=True)

    def _accept(self) -> None:
        law, state, history = self.law, self.state, self.history
        law.observe(state)
        roof = self.plan.sense * (state.control - self.origin.control)
        fallen = law.fallen(state)
        if not (fallen & (law.rotation > FALLING)).any():  # such a point means nothing
            _record(history, law, roof, state.factor, state.displacements - self.origin.displacements, state.force)
            self.watch(history)
        if fallen.any():
            raise _StopError("collapse", self._worst(fallen))
        if state.factor <= (1 - self.plan.strength_loss) * max(history.factor):
            raise _StopError("strength_loss")
        if len(history.roof) > _MOST_POINTS:
            raise _StopError("solver_failure")
