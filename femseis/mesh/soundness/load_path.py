"""Checks that every part has a path for its loads."""

from collections.abc import Iterator

import numpy as np

from femseis.arrays import NONE, Bools, Ints
from femseis.errors import InputError
from femseis.mesh.data import Deck, Geometry
from femseis.mesh.soundness.checker import ModelChecker
from femseis.messages import msg
from femseis.model.geometry import components, points_on


def check_connections(geometry: Geometry, supported: Bools, decks: tuple[Deck, ...], checker: ModelChecker) -> None:
    """Everything must lead down to a support, and every wall up to a floor."""
    count, corners = len(geometry.xyz), geometry.shells.joints
    links = np.concatenate([geometry.frames.joints, corners[:, :2], corners[:, 1:3], corners[:, 2:]])
    label = components(count, links)
    for joint in np.flatnonzero(~np.isin(label, label[supported])):
        raise InputError(
            f"The {geometry.owner_name(joint)} is floating: nothing connects it to a support. "
            "Join it to a column or wall that reaches the base, or remove it."
        )
    checker.run(_hanging_parts, geometry, supported)
    checker.run(_walls_without_a_floor, geometry, links, decks)


def _walls_without_a_floor(geometry: Geometry, links: Ints, decks: tuple[Deck, ...]) -> Iterator[str]:
    """A wall on a storey with a floor must reach a floor, by itself or through what is above its foot."""
    count = len(geometry.xyz)
    on_floor = np.zeros(count, bool)
    for deck in decks:
        on_floor[deck.joints] = bool(deck.floors)
    floored = {floor.storey for floor in geometry.building.parts.floors}
    labels: dict[int, Ints] = {}  # by storey: the connected groups of joints above its foot
    for wall, joint in zip(geometry.walls, geometry.find(geometry.planes.top[:, 0]), strict=True):
        if joint == NONE or on_floor[joint] or wall.storey not in floored:
            continue
        above = geometry.storey >= wall.storey
        if wall.storey not in labels:
            labels[wall.storey] = components(count, links[above[links].all(axis=1)])
        if not (on_floor & (labels[wall.storey] == labels[wall.storey][joint])).any():
            yield msg(
                "The {wall} is off the floor plan: neither it nor anything joined to it reaches a floor. "
                "Check its storeys=, or extend the floor's outline.",
                wall=geometry.part_name(wall),
            )


def _hanging_parts(geometry: Geometry, supported: Bools) -> Iterator[str]:
    """A column or wall that stands on a floor with no beam under it would hang from the storey above."""
    frames, shells, count = geometry.frames, geometry.shells, len(geometry.xyz)
    carried = supported.copy()
    carried[frames.joints[(geometry.kind == "beam") | (geometry.kind == "brace")]] = True
    carried[frames.joints[geometry.kind == "column", 1]] = True
    carried[shells.joints[shells.floor != NONE]] = True
    walls_at = np.bincount(geometry.planes.locate(geometry.xyz).point, minlength=count)
    feet = frames.joints[geometry.kind == "column", 0]
    hanging = [geometry.owner_name(joint) for joint in feet[~carried[feet] & (walls_at[feet] == 0)]]
    wall, joint, _ = points_on(geometry.xyz, geometry.planes.bottom)
    standing = set(wall[carried[joint] | (walls_at[joint] > 1)].tolist())
    hanging += [geometry.part_name(w) for i, w in enumerate(geometry.walls) if w.pier and i not in standing]
    for name in hanging:
        yield msg(
            "The {part} stands on nothing: only a meshed slab could carry it. "
            "Add a beam, column or wall under it, or check the storeys= of what should be there.",
            part=name,
        )
