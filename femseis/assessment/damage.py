"""The damage index of Park and Ang."""

from bisect import bisect_right
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from femseis.analysis.table import lay_out
from femseis.arrays import Floats
from femseis.assessment.fragility import amounts, refuse_mapping
from femseis.errors import InputError
from femseis.model import validate as v

_STATES = ("none", "minor", "moderate", "severe", "collapse")
_BOUNDS = (0.10, 0.25, 0.40, 1.0)
_LARGEST = 10.0  # far past collapse, yet below what a slip between cm and m, or kN and N, usually gives


@dataclass(frozen=True, eq=False, repr=False)
class ParkAng:
    """Park-Ang indices. A state is "none", "minor", "moderate", "severe" or "collapse"."""

    index: float  # of the one member, or of all of them weighted by energy: the building's
    members: Floats
    storeys: Mapping[Any, float]  # by the labels given, in the order first named; empty if none was

    @property
    def worst(self) -> float:
        """The largest index of a member, which the weighted mean can hide."""
        return float(self.members.max())

    @property
    def state(self) -> str:
        """The state of `index`."""
        return _state(self.index)

    @property
    def member_states(self) -> tuple[str, ...]:
        """The state of each member."""
        return tuple(map(_state, self.members.tolist()))

    @property
    def storey_states(self) -> dict[Any, str]:
        """The state of each storey."""
        return {name: _state(index) for name, index in self.storeys.items()}

    def __repr__(self) -> str:
        heading = f"Park-Ang index {self.index:.3f}, damage: {self.state}"
        if len(self.members) == 1:
            return heading
        parts = [*self.storeys.items(), (f"Worst of {len(self.members)} members", self.worst)]
        rows = [("Part", "Index", "Damage"), *((str(name), f"{index:.3f}", _state(index)) for name, index in parts)]
        return f"{heading}\n{lay_out(rows, [True, False, True])}"


def park_ang(
    *,
    peak: float | Iterable[float],
    ultimate: float | Iterable[float],
    yield_force: float | Iterable[float],
    energy: float | Iterable[float],
    beta: float | Iterable[float],
    storeys: Iterable[Hashable] | None = None,
) -> ParkAng:
    """D = peak / ultimate + beta * energy / (yield_force * ultimate). Give each as one value, or one for each member.

    Args:
        peak: The size of the largest deformation, in m or rad.
        ultimate: The deformation at failure under monotonic load.
        yield_force: In N; a moment in N m if the deformations are rotations.
        energy: Dissipated, in J: the work done, less what unloading returns.
        beta: The weight of the energy, which stands for the loss of strength under cycles.
        storeys: Each member's storey, for an index of each storey.
    """
    given = {"peak": peak, "ultimate": ultimate, "yield_force": yield_force, "energy": energy, "beta": beta}
    arrays = {name: amounts(name, values) for name, values in given.items()}
    for name in ("ultimate", "yield_force"):
        v.positive(name, arrays[name].min())
    v.number("beta", arrays["beta"].max(), low=0, high=2)
    sizes = {name: len(arrays[name]) for name, values in given.items() if isinstance(values, Iterable)}
    labels = [] if storeys is None else _labels(storeys)
    sizes |= {"storeys": len(labels)} if labels else {}
    if len(set(sizes.values())) > 1:
        counts = ", ".join(f"{name} has {size}" for name, size in sizes.items())
        raise InputError(f"The lists differ in length: {counts}. Give one item for each member, or a single number.")
    count = max(sizes.values(), default=1)
    reached, failure, force, work, weight = (np.broadcast_to(values, count) for values in arrays.values())
    members = (reached + weight * work / force) / failure
    if members.max() > _LARGEST and not v.vouched():
        n = int(members.argmax())
        raise InputError(
            f"The Park-Ang index{f' of member {n + 1}' if len(members) > 1 else ''} is {members[n]:.4g}, where 1 is "
            f"collapse. Check the units of peak ({reached[n]:g}) and ultimate ({failure[n]:g}), in m or rad; of "
            f"yield_force ({force[n]:g}), in N or N m; and of energy ({work[n]:g}), in J. "
            "If they are right, give them inside `with fs.allow_unusual_magnitudes():`."
        )
    members.flags.writeable = False
    groups: dict[Hashable, list[int]] = {}
    for row, label in enumerate(labels):
        groups.setdefault(label, []).append(row)
    by_storey = {name: _weighted(members[rows], work[rows]) for name, rows in groups.items()}
    # Weighting the storeys by their energy comes to the same as weighting the members.
    return ParkAng(_weighted(members, work), members, by_storey)


def _labels(storeys: object) -> list[Hashable]:
    refuse_mapping("storeys", storeys)
    labels = [label.item() if isinstance(label, np.generic) else label for label in v.listed("storeys", storeys)]
    for label in labels:
        if not isinstance(label, Hashable):
            raise InputError(f"An item of storeys is {label!r}. Give one name or number for each member.")
    return labels


def _weighted(indices: Floats, energy: Floats) -> float:
    """Where nothing has yielded there are no weights, and the worst member stands for the rest."""
    return float(indices @ (energy / energy.sum()) if energy.any() else indices.max())


def _state(index: float) -> str:
    return _STATES[bisect_right(_BOUNDS, round(index, 12))]  # 0.3 / 3 falls just short of 0.1
