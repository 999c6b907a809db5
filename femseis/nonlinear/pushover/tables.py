"""The tables of a pushover, and the record of its hinges that some are drawn from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from femseis.analysis.table import Table, column
from femseis.arrays import Floats, Ints, norm
from femseis.mesh.data import Mesh
from femseis.nonlinear.hinges.basis import PLACES
from femseis.nonlinear.hinges.candidates import Hinging
from femseis.nonlinear.hinges.overrides import kind_of
from femseis.nonlinear.solvers.hinge_law import IO, STATES
from femseis.nonlinear.solvers.pushing import History


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Curve(Table):
    """A row for each step, from the state that gravity left. Both senses of a push read positive.

    The last five columns count the hinges in each state.
    """

    roof: Floats = column("Roof", "displacement")
    shear: Floats = column("Base shear", "force")
    storey_drift: Floats = column("Storey drift", "drift")  # the largest, of any storey and anywhere in plan
    elastic: Ints = column("Elastic", "count")
    to_io: Ints = column("To IO", "count")
    io_to_ls: Ints = column("IO-LS", "count")
    ls_to_cp: Ints = column("LS-CP", "count")
    beyond_cp: Ints = column("> CP", "count")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CapacitySpectrum(Table):
    """Spectral displacement and acceleration at each step."""

    displacement: Floats = column("Sd", "displacement")
    acceleration: Floats = column("Sa, m/s2", "acceleration")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StoreyDrifts(Table):
    """Drift ratios along the push, at the centre of mass and at the worst point."""

    storey: tuple[str, ...] = column("Storey", "text")
    centre: Floats = column("Centre of mass", "drift")
    worst: Floats = column("Worst point", "drift")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class HingeStates(Table):
    """The worst first. A hinge has a moment or a shear, and the other is NaN. A limit that is not known is infinite."""

    kind: tuple[str, ...] = column("Kind", "text")
    name: tuple[str, ...] = column("Name", "text")
    storey: tuple[str, ...] = column("Storey", "text")
    at: tuple[str, ...] = column("At", "text")
    action: tuple[str, ...] = column("Action", "text")
    moment: Floats = column("Moment", "moment")
    shear: Floats = column("Shear", "force")
    rotation: Floats = column("Plastic", "rotation")
    a: Floats = column("a", "rotation")
    b: Floats = column("b", "rotation")
    c: Floats = column("c", "share")
    io: Floats = column("IO", "rotation")
    ls: Floats = column("LS", "rotation")
    cp: Floats = column("CP", "rotation")
    state: tuple[str, ...] = column("State", "text")


def between(roofs: Floats, roof: float, *series: Floats) -> list[Floats]:
    """Rows by step, interpolated at a roof displacement."""
    after = min(max(int(np.searchsorted(roofs, roof)), 1), len(roofs) - 1)
    share = float(np.interp(roof, roofs[[after - 1, after]], [0, 1])) if after else 0.0
    return [(1 - share) * values[max(after - 1, 0)] + share * values[after] for values in series]


class HingeRecord:
    def __init__(self, mesh: Mesh, hinging: Hinging, history: History) -> None:
        hinges, frames, parts = hinging.hinges, mesh.frames, hinging.parts
        self.units, self.roof = mesh.building.units, np.array(history.roof)
        self.labels: dict[str, Sequence[str]] = {
            "kind": [kind_of(part) for part in parts],
            "name": [part.name for part in parts],
            "storey": [mesh.building.storey_names[part.storey - 1] for part in parts],
            "at": [PLACES[place] for place in hinging.place],
            "action": np.where(hinges.in_shear, "shear", "bending").tolist(),
        }
        self.points = mesh.xyz[frames.joints[hinges.element, 0]] + hinges.at[:, None] * frames.axes[hinges.element, 0]
        self.in_shear = hinges.in_shear
        # For drawing the push: the frame that was pushed, where each hinge is on it, and the joints' translations.
        self.mesh, self.element, self.at = mesh, hinges.element, hinges.at
        self.displacements = np.array([moved[:, :3] for moved in history.displacements], np.float32)
        self.force, self.rotation = norm(np.array(history.force)), np.array(history.rotation)
        self.state, self.limits = np.array(history.state), np.array(history.limits)

    def describe(self, hinge: int) -> str:
        kind, name, storey, at, action = (values[hinge] for values in self.labels.values())
        return f"{kind} {name!r} on storey {storey}, in {action}" + f" at its {at}" * (at != "span")

    def _step(self, roof: float) -> int:
        """The first at or beyond that displacement."""
        return min(int(np.searchsorted(self.roof, roof)), len(self.roof) - 1)

    def states(self, roof: float) -> Ints:
        step, (rotation,) = self._step(roof), between(self.roof, roof, self.rotation)
        reached = (rotation > 0) * (1 + (rotation[:, None] > self.limits[step, :, IO:]).sum(axis=1))
        return np.clip(reached, self.state[step - (roof < self.roof[step])], self.state[step])

    def table(self, roof: float, title: str) -> HingeStates:
        force, rotation = between(self.roof, roof, self.force, self.rotation)
        states = self.states(roof)
        rows = np.lexsort((-rotation, -states))
        limits = self.limits[self._step(roof), rows].astype(float).round(7)
        labels: dict[str, Any] = {name: [values[row] for row in rows] for name, values in self.labels.items()}
        return HingeStates(
            title=title,
            units=self.units,
            **labels,
            moment=np.where(self.in_shear, np.nan, force)[rows],
            shear=np.where(self.in_shear, force, np.nan)[rows],
            rotation=rotation[rows],
            **dict(zip(("a", "b", "c", "io", "ls", "cp"), limits.T, strict=True)),
            state=tuple(STATES[state] for state in states[rows]),
        )
