"""The model as the script's tables of plain Python data."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np

from femseis.analysis.solution import Solution
from femseis.arrays import NONE, Floats
from femseis.mesh.data import Mesh
from femseis.model.parts import Member, Wall
from femseis.model.sections import GeneralSection
from femseis.report.exports.opensees_script.literals import literal, table
from femseis.report.exports.opensees_script.nodes import node_tables
from femseis.workflow.result import Analysis, solution_of

_MODES = 12
_RELEASES = ("major", "major", "minor", "minor", "torsion")


def settings(analysis: Analysis) -> str:
    building = solution_of(analysis).building
    gravity = dict.fromkeys(_gravity_cases(solution_of(analysis).mesh), 1.0)
    lines = [
        f"NAME = {literal(analysis.name)}",
        f"CODE = {literal(analysis.code.title if analysis.code else None)}",
        f"PERIODS = {literal([float(f'{period:.8g}') for period in analysis.modes.period[:_MODES]])}  # by femseis",
        f"GRAVITY = {literal(gravity)}  # the dead and live cases",
    ]
    return "\n".join(lines + [f"P_DELTA = {literal(dict(building.p_delta))}"] * bool(building.p_delta))


def model_tables(solution: Solution) -> str:
    """Joint n is node n + 1. Elements are numbered from 1: frames, shells, and then springs."""
    mesh = solution.mesh
    return "\n\n".join([*node_tables(solution), *_member_tables(mesh), *_shell_tables(mesh), *_load_tables(solution)])


def _gravity_cases(mesh: Mesh) -> list[str]:
    """Not every case with self weight: an imported model may repeat it in one of another kind, for its mass."""
    return [case for case, kind in mesh.building.parts.load_cases.items() if kind != "other"]


def _section_name(part: Member | Wall | None) -> str:
    if part is None:
        return "stiff link"
    if isinstance(part, Wall):
        return f"wall {part.thickness:g} x {part.length:g}"
    section = part.type.section
    sizes = [getattr(section, spec.name) for spec in fields(section)]
    shape = " x ".join(f"{size:g}" for size in sizes if not isinstance(size, bool) and isinstance(size, int | float))
    shape = f"of {section.area:g} m2" if isinstance(section, GeneralSection) else shape
    return f"{part.type.kind}, {type(section).__name__} {shape}, {type(section.material).__name__}"


def _number(known: dict[Any, int], row: tuple[Any, ...]) -> int:
    return known.setdefault(row, len(known) + 1)


def _member_tables(mesh: Mesh) -> Iterator[str]:
    frames, storeys = mesh.frames, mesh.building.storey_names
    faces = np.column_stack([frames.offsets[:, 0], frames.length - frames.offsets[:, 1]]).tolist()
    columns = frames.member, frames.wall, frames.joints + 1, frames.rigidity, frames.axes[:, 2].round(12), frames.rigid
    rows = zip(*(column.tolist() for column in (*columns, frames.released, frames.shift.round(12))), strict=True)
    sections: dict[Any, int] = {}
    names: dict[int, str] = {}
    members = {}
    for e, (member, wall, nodes, rigidity, axis, rigid, released, shift) in enumerate(rows):
        part = mesh.members[member] if member != NONE else mesh.walls[wall] if wall != NONE else None
        if (key := id(getattr(part, "type", part))) not in names:
            names[key] = _section_name(part)
        section = _number(sections, (names[key], *(float(f"{value:.11g}") for value in rigidity)))
        releases = tuple((action, faces[e][k % 2]) for k, action in enumerate(_RELEASES) if released[k])
        given = 3 if any(shift) else 2 if releases else 1 if any(rigid) else 0
        label = (part.name, storeys[part.storey - 1]) if part else (None, None)
        members[e + 1] = (*label, *nodes, section, tuple(axis), *(tuple(rigid), releases, tuple(shift))[:given])
    yield table(
        "SECTIONS",
        "name, EA, GJ, EI major, EI minor, GA major, GA minor; about the principal axes",
        {number: row for row, number in sections.items()},
    )
    yield table(
        "MEMBERS",
        "name, storey, node i, node j, section, local axis 3; then, where needed, the rigid length at each end,\n"
        "releases with their distance from node i, and the shift of the axis off the nodes.\n"
        "A member has a row for each stretch between nodes. Rows with no name are stiff links in walls and slabs",
        members,
    )


def _shell_tables(mesh: Mesh) -> Iterator[str]:
    shells, building = mesh.shells, mesh.building
    properties = np.column_stack([shells.section, shells.factors])
    columns = shells.wall, shells.floor, shells.joints + 1, properties, shells.thin, shells.axes[:, 0].round(12)
    plates: dict[Any, int] = {}
    found, first = {}, len(mesh.frames) + 1
    for tag, (wall, floor, corners, row, thin, axis) in enumerate(
        zip(*(c.tolist() for c in columns), strict=True), first
    ):
        nodes = tuple(dict.fromkeys(corners))
        kind = (("ASDShellT3", "ASDShellQ4"), ("ShellDKGT", "ShellDKGQ"))[thin][len(nodes) == 4]
        part = mesh.walls[wall] if wall != NONE else building.parts.floors[floor]
        plate = _number(plates, (f"{'wall' if wall != NONE else 'slab'} {row[0]:g}", *row))
        label = getattr(part, "name", "slab"), building.storey_names[part.storey - 1]
        found[tag] = (*label, kind, nodes, plate, () if thin else tuple(axis))
    yield table(
        "PLATES",
        "name, thickness, modulus, Poisson's ratio, and the factors in plane, in shear and in bending",
        {number: row for row, number in plates.items()},
    )
    yield table("SHELLS", "name, storey, element, nodes, plate, local axis 1 (where the element takes one)", found)
    if building.p_delta:
        yield f"WALL_SHELLS = range({first}, {first + np.count_nonzero(shells.wall != NONE)})"


def _load_tables(solution: Solution) -> Iterator[str]:
    mesh, structure = solution.mesh, solution.structure
    cases = dict.fromkeys([*_gravity_cases(mesh), *mesh.building.self_weight, *mesh.building.p_delta])

    def by_case(patterns: Floats) -> dict[str, dict[int, tuple[float, ...]]]:
        return {case: _loaded(np.tensordot(structure.pattern_factors({case: 1.0}), patterns, 1)) for case in cases}

    yield table(
        "NODE_LOADS",
        "by gravity case and node: Fx, Fy, Fz, Mx, My, Mz. Storey forces and seismic loads are left out",
        by_case(mesh.loads.nodal),
    )
    yield table(
        "FIXED_END_FORCES",
        "by gravity case and member: the same six at node i and at node j, which hold the loads along it",
        by_case(structure.frames.fixed_end),
    )


def _loaded(loads: Floats) -> dict[int, tuple[float, ...]]:
    """The rows that are not zero, by tag, with round-off cleared."""
    loads = np.where(np.abs(loads) > 1e-10 * np.abs(loads).max(axis=1, keepdims=True), loads, 0.0)
    rows = np.flatnonzero(loads.any(axis=1))
    return dict(zip((rows + 1).tolist(), map(tuple, loads[rows].tolist()), strict=True))
