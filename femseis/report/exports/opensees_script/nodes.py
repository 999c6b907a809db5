"""The script's tables of nodes, and of what holds them and weighs on them."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from femseis.analysis.solution import Solution
from femseis.mesh.supports import HELD, IN_PLANE
from femseis.model.layout import BASE
from femseis.report.exports.opensees_script.literals import table


def node_tables(solution: Solution) -> Iterator[str]:
    """Joints come first, then each diaphragm's master at its centre of mass, then the far ends of springs."""
    mesh, masses = solution.mesh, solution.masses
    levels, place = (BASE, *mesh.building.storey_names), cache(mesh.building.grid.name)
    rigid = [(index, deck) for index, deck in enumerate(mesh.decks) if deck.rigid]
    xyz = mesh.xyz.round(10)
    for _, deck in rigid:
        xyz[deck.joints, 2] = xyz[deck.joints[0], 2]  # OpenSees leaves out a node whose height differs by round-off
    nodes: dict[int, tuple[Any, ...]] = {
        node: (place((x, y)), levels[storey], x, y, z)
        for node, ((x, y, z), storey) in enumerate(zip(xyz.tolist(), mesh.storey.tolist(), strict=True), 1)
    }
    held = mesh.fixed | ~mesh.in_play
    held[np.ix_(mesh.tied, IN_PLANE)] = False
    fixed = {joint + 1: tuple(row) for joint, row in enumerate(held.astype(int).tolist()) if any(row)}
    springs = [(joint + 1, dof, float(mesh.springs[joint, dof])) for joint, dof in np.argwhere(mesh.springs).tolist()]

    own = slice(3 * masses.decks, None)
    at_joints = (masses.operator[own].T @ masses.mass[own]).reshape(-1, 6).tolist()
    mass = {joint + 1: tuple(row) for joint, row in enumerate(at_joints) if any(row)}
    diaphragms = {}
    for master, (index, deck) in enumerate(rigid, len(xyz) + 1):
        centre = *masses.point[3 * index].round(10).tolist(), float(xyz[deck.joints[0], 2])
        nodes[master] = f"diaphragm {deck.name}", levels[deck.level], *centre
        fixed[master], diaphragms[master] = (0, 0, 1, 1, 1, 0), (deck.joints + 1).tolist()
        x, y, turning = masses.mass[3 * index : 3 * index + 3].tolist()
        mass[master] = x, y, 0.0, 0.0, 0.0, turning
        # Were a master fixed in a DOF that it ties, OpenSees would put its joints back to zero at every load step.
        springs += [(master, dof, HELD) for dof in IN_PLANE.tolist() if not mesh.in_play[dof]]

    grounds = {node: ground for ground, node in enumerate(dict.fromkeys(row[0] for row in springs), len(nodes) + 1)}
    for node, ground in grounds.items():
        nodes[ground], fixed[ground] = ("ground", *nodes[node][1:]), (1,) * 6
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
