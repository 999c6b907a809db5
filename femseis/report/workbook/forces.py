"""Reactions, and the forces in storeys, walls and members."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from femseis.analysis.measures import section_forces
from femseis.analysis.solution import Solution
from femseis.arrays import Floats, Ints
from femseis.mesh.data import Mesh
from femseis.messages import msg
from femseis.report.workbook.cases import CaseTable, Component, Readout, measured
from femseis.report.workbook.sheet import Column
from femseis.report.workbook.style import Style


def _components(*headings: tuple[str, int]) -> list[Component]:
    """From each heading and its place among a measure's six values. ETABS's M2 turns against axis 2."""
    return [Component(name, "force" if n < 3 else "moment", n, -1 if name == "M2" else 1) for name, n in headings]


_REACTION = _components(("FX", 0), ("FY", 1), ("FZ", 2), ("MX", 3), ("MY", 4), ("MZ", 5))
_STOREY = _components(("P", 2), ("VX", 0), ("VY", 1), ("T", 5), ("MX", 3), ("MY", 4))
_SECTION = _components(("P", 0), ("V2", 1), ("V3", 2), ("T", 3), ("M2", 4), ("M3", 5))

_AS_ETABS = msg("Axes and signs are ETABS's: tension is positive.")
_AT_FACES = msg("Stations are at the faces of the supports, measured from the start joint.")
_MIDWAY = msg("A third is midway, just past any joint there; the largest moment may lie elsewhere.")
_MEMBERS = {"column": (_AS_ETABS, _AT_FACES), "beam": (_AS_ETABS, _AT_FACES, _MIDWAY), "brace": (_AS_ETABS, _AT_FACES)}
_WALLS = {
    "pier": msg(
        "A wall, its legs between openings and the pier that it belongs to each have rows, so do not add them up."
    ),
    "spandrel": msg("Start and End follow the wall's direction. P is 0 where a rigid diaphragm holds the spandrel."),
}


def base_reactions(style: Style) -> CaseTable:
    def read(solution: Solution) -> Readout:
        _, origins, measure = solution.probes.total_reaction
        return Readout(measure, np.arange(1), points=coordinates(style, origins))

    note = msg(
        "Signs are ETABS's. Moments are about X, Y, Z, under the centre of mass; ETABS takes them about the origin."
    )
    return measured(style, "Base Reactions", [note], _REACTION, read, 1)


def joint_reactions(style: Style, first: Solution) -> CaseTable:
    def read(solution: Solution) -> Readout:
        names, origins, measure = solution.probes.reactions
        return Readout(measure, np.arange(len(names)), [Column("Label", names)], points=coordinates(style, origins))

    note = msg("Signs are ETABS's. A wall's whole foot is one row, with moments about X, Y, Z; ETABS lists each joint.")
    return measured(style, "Joint Reactions", [note], _REACTION, read, len(first.probes.reactions.names))


def storey_forces(style: Style, first: Solution) -> CaseTable:
    def read(solution: Solution) -> Readout:
        probes, names = solution.probes, list(solution.building.storey_names)
        where, points = Column("Location", ["Bottom"] * len(names)), coordinates(style, probes.storey_origins)
        return Readout(probes.storey_forces, np.arange(len(names))[::-1], [Column("Story", names)], [where], points)

    notes = (
        msg(
            "What the building above does to the storey, in global axes: every sign is the opposite of ETABS's, "
            "so weight gives a negative P."
        ),
        msg("Moments are about X, Y, Z, under the centre of the mass above; ETABS takes them about the origin."),
    )
    return measured(style, "Story Forces", notes, _STOREY, read, len(first.building.storey_names))


def part_forces(style: Style, first: Solution) -> Iterator[CaseTable]:
    for kind, note in _WALLS.items():
        if rows := len(getattr(first.probes, f"{kind}s")[0]):
            read = partial(_walls, kind)
            yield measured(style, f"{kind.capitalize()} Forces", (_AS_ETABS, note), _SECTION, read, rows)
    for kind, notes in _MEMBERS.items():
        if count := sum(member.type.kind == kind for member in first.mesh.members):
            read, rows = partial(_members, style, kind), count * (3 if kind == "beam" else 2)
            yield measured(style, f"Element Forces - {kind.capitalize()}s", notes, _SECTION, read, rows)


def coordinates(style: Style, points: Floats) -> list[Column]:
    return [style.numbers(axis, values, "length") for axis, values in zip("XYZ", points.T, strict=True)]


def _walls(kind: str, solution: Solution) -> Readout:
    cuts, measure = getattr(solution.probes, f"{kind}s")
    names = [
        Column("Story", [solution.building.storey_names[cut.storey - 1] for cut in cuts]),
        Column(kind.capitalize(), [cut.name for cut in cuts]),
    ]
    order = sorted(range(len(cuts)), key=lambda n: (-cuts[n].storey, cuts[n].name, cuts[n].side != "top"))
    return Readout(measure, np.array(order), names, [Column("Location", [cut.side.capitalize() for cut in cuts])])


def _members(style: Style, kind: str, solution: Solution) -> Readout:
    mesh = solution.mesh
    elements, positions = _stations(mesh, kind)
    members = [mesh.members[index] for index in mesh.frames.member[elements].tolist()]
    names = [
        Column("Story", [("Base", *solution.building.storey_names)[member.storey] for member in members]),
        Column(kind.capitalize(), [member.name for member in members]),
    ]
    return Readout(
        section_forces(solution.structure, elements, positions - mesh.frames.position[elements]),
        np.argsort([-member.storey for member in members], kind="stable"),
        names,
        [style.numbers("Station", positions, "length")],
    )


def _stations(mesh: Mesh, kind: str) -> tuple[Ints, Floats]:
    """The element and the position along its member of each member's two faces, and of a beam's midpoint."""
    frames = mesh.frames
    elements = np.flatnonzero(mesh.kind == kind)
    elements = elements[np.argsort(frames.member[elements], kind="stable")]
    _, starts, member = np.unique(frames.member[elements], return_index=True, return_inverse=True)
    start, length, offsets = frames.position[elements], frames.length[elements], frames.offsets[elements]
    near, far = start + offsets[:, 0], start + length - offsets[:, 1]

    # As in `member_forces`, an element that lies within a support is passed over, unless they all do.
    clear = far - near > 0.02 * length
    clear |= ~np.logical_or.reduceat(clear, starts)[member]
    row = np.arange(len(elements))
    first = np.minimum.reduceat(np.where(clear, row, len(row)), starts)
    last = np.maximum.reduceat(np.where(clear, row, -1), starts)
    rows, positions = [first, last], [near[first], far[last]]
    if kind == "beam":
        # Forces jump at a joint, so round-off must not choose its side.
        half = (near[first] + far[last]) / 2
        holder = np.maximum.reduceat(np.where(start <= half[member] + 1e-6, row, -1), starts)
        rows.insert(1, holder)
        positions.insert(1, np.maximum(half, start[holder]))
    return elements[np.column_stack(rows).ravel()], np.column_stack(positions).ravel()
