"""The script's tables of nodes, and of what holds them and weighs on them."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from femseis.analysis.solution import Solution
from femseis.mesh.data import Mesh
from femseis.mesh.supports import HELD, IN_PLANE
from femseis.model.layout import BASE
from femseis.report.exports.opensees_script.literals import rows_by_tag, table


class _Node(NamedTuple):
    place: str
    storey: str
    x: float
    y: float
    z: float


def node_tables(solution: Solution) -> Iterator[str]:
    """The text of each table. Joints come first, then each diaphragm's master, then the far ends of springs."""
    mesh, masses = solution.mesh, solution.masses
    levels = (BASE, *mesh.building.storey_names)
    nodes = _joints(mesh, levels)
    held = mesh.fixed | ~mesh.in_play
    held[np.ix_(mesh.tied, IN_PLANE)] = False
    fixed = rows_by_tag(held.astype(int))
    of_joints = slice(3 * masses.decks, None)
    mass = rows_by_tag((masses.operator[of_joints].T @ masses.mass[of_joints]).reshape(-1, 6))
    springs = [(joint + 1, dof, float(mesh.springs[joint, dof])) for joint, dof in np.argwhere(mesh.springs).tolist()]

    diaphragms = {}
    rigid = [(index, deck) for index, deck in enumerate(mesh.decks) if deck.rigid]
    for master, (index, deck) in enumerate(rigid, len(nodes) + 1):
        tied = diaphragms[master] = (deck.joints + 1).tolist()
        x, y = masses.point[3 * index].round(10).tolist()  # the centre of mass
        nodes[master] = _Node(f"diaphragm {deck.name}", levels[deck.level], x, y, nodes[tied[0]].z)
        fixed[master] = (0, 0, 1, 1, 1, 0)
        along_x, along_y, turning = masses.mass[3 * index : 3 * index + 3].tolist()
        mass[master] = along_x, along_y, 0.0, 0.0, 0.0, turning
        # Were a master fixed in a DOF that it ties, OpenSees would put its joints back to zero at every load step.
        springs += [(master, dof, HELD) for dof in IN_PLANE.tolist() if not mesh.in_play[dof]]

    on_springs = dict.fromkeys(node for node, _, _ in springs)
    grounds = {node: ground for ground, node in enumerate(on_springs, len(nodes) + 1)}
    for node, ground in grounds.items():
        nodes[ground], fixed[ground] = nodes[node]._replace(place="ground"), (1,) * 6
    tagged = enumerate(springs, len(mesh.frames) + len(mesh.shells) + 1)
    yield table("NODES", "place, storey, x, y, z", nodes)
    yield table("FIXED", "ux, uy, uz, rx, ry, rz. A diaphragm's master is fixed where nothing stiffens it", fixed)
    yield table("MASSES", "ux, uy, uz, rx, ry, rz", mass)
    yield table("DIAPHRAGMS", "the nodes that each master ties", diaphragms)
    yield table(
        "SPRINGS",
        "node, its ground, DOF, stiffness. A node obeys only one constraint, so stiff springs hold a diaphragm",
        {tag: (node, grounds[node], dof + 1, stiffness) for tag, (node, dof, stiffness) in tagged},
    )


def _joints(mesh: Mesh, levels: tuple[str, ...]) -> dict[int, _Node]:
    xyz, place = mesh.xyz.round(10), cache(mesh.building.grid.name)
    for deck in (deck for deck in mesh.decks if deck.rigid):
        xyz[deck.joints, 2] = xyz[deck.joints[0], 2]  # OpenSees leaves out a node whose height differs by round-off
    rows = enumerate(zip(xyz.tolist(), mesh.storey.tolist(), strict=True), 1)
    return {tag: _Node(place((x, y)), levels[storey], x, y, z) for tag, ((x, y, z), storey) in rows}
