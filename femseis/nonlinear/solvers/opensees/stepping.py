"""An inelastic domain that is loaded step by step. It lives in the worker for the length of a session."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from femseis.arrays import NONE, Bools, Floats, Ints
from femseis.mesh.data import Frames
from femseis.model.geometry import groups_of
from femseis.nonlinear.model.hinge_arrays import Hinges
from femseis.nonlinear.solvers.opensees.elements import define_elements
from femseis.opensees.domain import define_joints, define_springs

# The one retry ladder: each algorithm, its iterations, and how often its unbalanced forces may rise. After the last,
# the caller shortens the step. The elastic stiffness does not overshoot where many hinges unload at once.
_LADDER = (
    (("Newton",), 10, 3),
    (("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 20), 80, 80),
    (("NewtonLineSearch", "-type", "Bisection"), 25, 12),
)
_MOST_REBUILDS = 8
_MISMATCH = 0.02  # of a hinge's strength
_LINEAR, _CONSTANT = 1, 2
_REFERENCE = 100.0  # times the lateral loads: OpenSees takes whatever is out of balance for a part of them


@dataclass(frozen=True)
class Model:
    xyz: Floats
    frames: Frames
    fixed: Bools
    springs: Floats
    in_play: Bools
    diaphragms: list[Ints]
    centres: Floats  # of the diaphragms, whose nodes follow the joints'
    hinges: Hinges
    stations: tuple[Ints, Floats]  # elements, and places along them, whose major moment is reported
    p_delta: Bools  # for each element
    gravity: Floats  # (joints, 6)
    point_loads: Floats  # (n, 5): element, share of its length, and force along its axes
    lateral: Floats  # (joints, 6)
    control: tuple[int, int]  # node and DOF, from 0
    tolerance: float  # on the unbalanced forces


@dataclass(frozen=True)
class State:
    factor: float  # on the loads being applied
    control: float
    displacements: Floats  # (joints, 6)
    force: Floats  # (hinges, 2); a hinge that is not biaxial has only the first
    core: Floats  # that, less the hardening
    plastic: Floats  # (hinges, 2), rotation or slip
    bent: Floats  # the plastic rotation of the fibres in series with each hinge
    sideways: Floats  # that of a beam or a wall about its minor axis
    axial: Floats  # in its element; compression positive
    shear: Floats  # (hinges, 2) in its element, without span loads
    moments: Floats  # at `Model.stations`


class Domain:
    def __init__(self, ops: Any, model: Model) -> None:
        self.ops, self.model, hinges = ops, model, model.hinges
        # Statics is asked about the hinges, and then the stations.
        self._element, self._at = map(np.concatenate, zip((hinges.element, hinges.at), model.stations, strict=True))
        self._in_shear = np.pad(hinges.in_shear, (0, len(model.stations[0])))
        self._from_span_loads = _simple_span(model, self._element, self._at, self._in_shear)
        self.done: list[Callable[[], object]] = []  # all that led to its present state
        self.rebuilds = 0
        self._build()

    def _build(self) -> None:
        ops, model = self.ops, self.model
        define_joints(ops, model.xyz, model.fixed, model.in_play, model.diaphragms, model.centres)
        self.hinges = define_elements(ops, model.frames, model.hinges, model.p_delta)
        define_springs(ops, model.springs, model.in_play, len(model.diaphragms), len(model.frames))
        ops.timeSeries("Linear", _LINEAR)
        ops.timeSeries("Constant", _CONSTANT)
        self._load(1, model.gravity)
        for element, at, x, y, z in model.point_loads.tolist():
            ops.eleLoad("-ele", int(element) + 1, "-type", "-beamPoint", y, z, at, x)
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system("UmfPack")
        self.rung, self.increment, self.pushing = NONE, 0.0, False
        self._climb(0)
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")

    def _load(self, tag: int, forces: Floats, series: int = _LINEAR) -> None:
        self.ops.pattern("Plain", tag, series)
        for joint in np.flatnonzero(forces.any(axis=1)).tolist():
            self.ops.load(joint + 1, *forces[joint].tolist())

    def start_pushing(self) -> None:
        self.done.append(self.start_pushing)
        self.ops.loadConst("-time", 0.0)
        self._load(2, _REFERENCE * self.model.lateral)
        self.pushing, self.increment = True, 0.0

    def set_hinges(self, rows: Ints, strength: Floats, hardening: Floats) -> None:
        """Both are (rows, 2), and NaN where they stay as they are."""
        self.done.append(partial(self.set_hinges, rows, strength, hardening))
        for row, *values in zip(rows.tolist(), strength, hardening, strict=True):
            self.hinges.change(row, *(None if np.isnan(pair[0]) else pair for pair in values))

    def relieve(self, moments: Floats) -> None:
        """Take these major moments off the hinges' elements, as a pair of loads on their joints."""
        self.done.append(partial(self.relieve, moments))
        frames, element = self.model.frames, self.model.hinges.element
        forces, pairs = np.zeros_like(self.model.lateral), moments[:, None] * frames.axes[element, 2]
        np.add.at(forces[:, 3:], frames.joints[element], pairs[:, None] * [[-1], [1]])
        self.ops.remove("loadPattern", 3)
        self._load(3, forces * self.model.in_play, _CONSTANT)

    def advance(self, increment: float) -> State | None:
        """By a share of the gravity loads, or by a displacement. None leaves the domain as it was."""
        if not self._solve(increment):
            return None
        if (state := self._read()) is not None:
            self.done.append(partial(self._repeat, increment))
            return state
        # OpenSees has committed a false equilibrium, and the only way back is to do it all again.
        self.rebuilds += 1
        if self.rebuilds > _MOST_REBUILDS:
            raise RuntimeError("its elements keep converging with their hinges out of equilibrium")
        self._replay(self.done)
        return None

    def undo(self) -> None:
        """Take back the advance that has just succeeded."""
        self._replay(self.done[:-1])

    def _replay(self, done: list[Callable[[], object]]) -> None:
        self.done = []
        self.ops.wipe()
        self._build()
        for action in done:
            action()

    def _repeat(self, increment: float) -> None:
        self.done.append(partial(self._repeat, increment))
        if not (self._solve(increment) and self._read()):
            raise RuntimeError("a step that had converged could not be repeated")

    def _solve(self, increment: float) -> bool:
        if increment != self.increment:
            node, dof = self.model.control
            kind = ("DisplacementControl", node + 1, dof + 1) if self.pushing else ("LoadControl",)
            self.ops.integrator(*kind, increment)
            self.increment = increment
        for rung in range(len(_LADDER)):
            self._climb(rung)
            if self.ops.analyze(1) == 0:
                return True
        return False

    def _climb(self, rung: int) -> None:
        if rung != self.rung:
            algorithm, iterations, rises = _LADDER[rung]
            self.ops.test("NormUnbalance", self.model.tolerance, iterations, 0, 2, rises)
            self.ops.algorithm(*algorithm)
            self.rung = rung

    def _read(self) -> State | None:
        """None unless every hinge carries what statics asks, which an element's own test does not ensure."""
        ops, model, hinges = self.ops, self.model, self.model.hinges
        force, core, plastic, sideways = self.hinges.read()
        bent, reported = np.zeros(len(hinges)), force[:, 0].copy()
        for row in np.flatnonzero(hinges.fibres != NONE).tolist():
            fibres, number = hinges.sections[hinges.fibres[row]], int(self.hinges.number[row]) + 1
            _, major, minor, _, _, reported[row], *_ = ops.eleResponse(
                int(hinges.element[row]) + 1, "section", number, "forceAndDeformation"
            )
            rotations = np.maximum(np.abs([major, minor]) - fibres.yield_curvatures, 0) * fibres.length
            bent[row], sideways[row] = rotations
        elements, element = np.unique(self._element, return_inverse=True)
        basic = np.reshape([ops.basicForce(e + 1) for e in elements.tolist()], (-1, 6))[element]
        node, dof = model.control
        shear = (basic[:, [1, 3]] + basic[:, [2, 4]]) / model.frames.length[self._element, None]
        share = self._at / model.frames.length[self._element]
        statics = np.where(self._in_shear, shear[:, 0], (share - 1) * basic[:, 1] + share * basic[:, 2])
        statics += self._from_span_loads * (1.0 if self.pushing else ops.getTime())
        count = len(hinges)
        errors = np.abs([force[:, 0], reported] - statics[:count]).max(axis=0)
        if not (errors <= _MISMATCH * hinges.strength.max(axis=1)).all():
            return None
        return State(
            factor=ops.getTime() * (_REFERENCE if self.pushing else 1),
            control=ops.nodeDisp(node + 1, dof + 1),
            displacements=np.array([ops.nodeDisp(joint) for joint in range(1, len(model.xyz) + 1)]),
            force=force,
            core=core,
            plastic=plastic,
            bent=bent,
            sideways=sideways,
            axial=-basic[:count, 0],
            shear=shear[:count],
            moments=statics[count:],
        )


def _simple_span(model: Model, element: Ints, places: Floats, in_shear: Bools) -> Floats:
    """The major moment or shear at each place from the loads along its element, with OpenSees's signs."""
    found, loads = np.zeros(len(element)), groups_of(model.point_loads[:, 0].astype(int))
    for row in np.flatnonzero(np.isin(element, list(loads))).tolist():
        length, (_, at, _, force, _) = model.frames.length[element[row]], model.point_loads[loads[element[row]]].T
        x = places[row] / length
        found[row] = -force @ (
            (x <= at) - at if in_shear[row] else length * np.minimum(x, at) * (1 - np.maximum(x, at))
        )
    return found
