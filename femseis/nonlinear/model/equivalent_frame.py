"""A building as a frame of line elements alone, which is what can take hinges."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from femseis.arrays import Ints
from femseis.errors import InputError
from femseis.mesh.build import build_mesh
from femseis.mesh.data import Mesh
from femseis.mesh.storeys.cuts import abutting_holes
from femseis.mesh.storeys.uprights import wall_runs
from femseis.messages import msg, warning
from femseis.model.building import Building
from femseis.model.geometry import groups_of, points_on
from femseis.model.grid import TOLERANCE, Point
from femseis.model.materials import Masonry, Material
from femseis.model.modifiers import CONTINUOUS, Modifiers
from femseis.model.parts import Hole, LineLoad, Member, MemberType, Wall
from femseis.model.reinforcement import WallSteel
from femseis.model.sections import Rectangle

Key = tuple[int, str]  # a storey and a name
_IN_LINE = 0.7  # a cosine; a spandrel more skew than this does not hold a wall in its plane


@dataclass
class EquivalentFrame:
    """The frame. Straight runs of wall are wide columns, as are the legs between openings; spandrels are beams."""

    mesh: Mesh
    aliases: dict[Key, tuple[str, ...]] = field(default_factory=dict)  # the walls that a new part comes from
    spandrels: dict[Key, WallSteel | None] = field(default_factory=dict)  # with the steel of their wall
    had_shells: bool = False
    notes: list[str] = field(default_factory=list)


def equivalent_frame(mesh: Mesh, reinforced: Building) -> EquivalentFrame:
    """The frame that stands for a mesh. `reinforced` is the mesh's building, with all its steel."""
    building = reinforced.copy()
    vars(building).update(p_delta={}, vertical_mass=False, modes=None)
    frame = EquivalentFrame(replace(mesh, building=building), had_shells=bool(len(mesh.shells)))
    shifted = {key: member for key, member in building.parts.members.items() if any(member.type.shift)}
    if not (mesh.walls or frame.had_shells or reinforced.vertical_mass or shifted):
        return frame
    if shifted:  # a diaphragm would stretch such a beam, and lend it a strength that it does not have
        frame.notes.append(msg("Members that are shifted off their joints are put back on them."))
        building.parts.members |= {k: replace(m, type=replace(m.type, shift=(0, 0, 0))) for k, m in shifted.items()}
    _unmesh_slabs(building, frame.notes)
    faces = _replace_walls(mesh, building, frame)
    try:
        built = build_mesh(building)
    except InputError as error:
        raise InputError(
            f"A pushover takes walls as wide columns and leaves slabs out, and this model does not allow it. {error}"
        ) from None
    frames = built.frames
    offsets, released = frames.offsets.copy(), frames.released.copy()
    for index, wall in enumerate(built.walls):
        ends = np.flatnonzero(frames.wall == index)[[0, -1]]
        bottom, top = faces.get((wall.storey, wall.name), (0.0, 0.0))
        offsets[ends, [0, 1]] = np.minimum((bottom, top), 0.45 * frames.length[ends])
    # E.070's strength of a wall includes that of its confining columns, so they must not add theirs.
    for wall, column in columns_within(built, Masonry).tolist():
        along = np.abs(frames.axes[column, 1:, :2] @ built.planes.tangent[wall]) > 0.7
        released[column, :4] |= along.repeat(2)
    frame.mesh = replace(built, frames=replace(frames, offsets=offsets, released=released))
    return frame


def columns_within(mesh: Mesh, material: type[Material]) -> Ints:
    """Pairs (n, 2) of a wall of that material and the element of a column within it. Masonry must be confined."""
    columns = np.flatnonzero(mesh.kind == "column")
    wall, column, _ = mesh.planes.locate(mesh.xyz[mesh.frames.joints[columns]].mean(axis=1))
    chosen = np.array(
        [isinstance(w.material, material) and (w.confined or material is not Masonry) for w in mesh.walls], bool
    )
    return np.column_stack([wall, columns[column]])[chosen[wall]]


def _unmesh_slabs(building: Building, notes: list[str]) -> None:
    floors = building.parts.floors
    if any(floor.bends for floor in floors):
        note = msg("Slabs have no hinges, so their bending is left out; a flat slab's strength is missing.")
        notes.append(warning(note))
    if any(floor.meshed and not floor.diaphragm for floor in floors):
        notes.append(warning(msg("Meshed floors with no diaphragm are taken as rigid in their plane.")))
    floors[:] = [
        replace(f, meshed=False, diaphragm=f.diaphragm or True, covers_grid=False) if f.meshed else f for f in floors
    ]


def _replace_walls(mesh: Mesh, building: Building, frame: EquivalentFrame) -> dict[Key, tuple[float, float]]:
    """Put wide columns and spandrels in their place. Returns each one's offsets from the floors below and above."""
    parts, faces = building.parts, {}
    steel_of, supports = parts.wall_steel, [s for s in parts.supports if s.wall is not None]
    alike = [
        None if w.holes else (w.material, w.thickness, w.modifiers, w.confined, steel_of.get((w.storey, w.name)))
        for w in mesh.walls
    ]
    abutting = abutting_holes(mesh, _IN_LINE)
    parts.walls, parts.wall_steel = {}, {}
    parts.supports = [support for support in parts.supports if support.wall is None]
    for run in groups_of(wall_runs(mesh, alike)).values() if mesh.walls else ():
        wall, names = mesh.walls[run[0]], tuple(mesh.walls[n].name for n in run)
        steel, pieces = steel_of.get((wall.storey, wall.name)), [_whole_run(mesh, run)]  # a piece is one wide column
        jambs = [jamb for n in run for jamb in abutting.get(n, ())]
        holes_beside = [[hole for _, hole in jambs]]
        if wall.holes:
            pieces = [_leg(wall, number, *leg) for number, leg in enumerate(wall.legs, 1)]
            jambs += [(x, hole) for hole in wall.holes for x in (hole.left, hole.right)]
            holes_beside = [[h for x, h in jambs if a - 2 * TOLERANCE <= x <= b + 2 * TOLERANCE] for a, b in wall.legs]
            for beam in _spandrels(mesh, wall):
                _add_spandrel(building, frame, beam, wall, steel)
        for piece, holes in zip(pieces, holes_beside, strict=True):
            key, height = (piece.storey, piece.name), building.storey_heights[wall.storey - 1]
            if holes:
                faces[key] = min(h.bottom for h in holes), height - max(h.top for h in holes)
            parts.walls[key], frame.aliases[key] = piece, names
            parts.wall_steel |= {key: steel} if steel else {}
        for support in (s for s in supports if s.wall in names and s.level + 1 == wall.storey):
            if support.elastic and [piece.name for piece in pieces] != [support.wall]:
                raise InputError(
                    f"Wall {support.wall!r} stands on springs, and a pushover cannot share them among the legs or "
                    "panels of one wall. Write it as one solid wall, or fix its base."
                )
            parts.supports += [replace(support, wall=piece.name) for piece in pieces]
    return faces


def _add_spandrel(
    building: Building, frame: EquivalentFrame, beam: Member, wall: Wall, steel: WallSteel | None
) -> None:
    """Add it, unless a beam spans its opening. A beam within a concrete wall gives way to the spandrel instead."""
    key, ends, parts = (wall.storey, beam.name), np.array([beam.start, beam.end]), building.parts
    members = [member for member in parts.members.values() if member.storey == wall.storey]
    middle = ends[:1] + np.array([[0.45], [0.55]]) * (ends[1] - ends[0])
    over = points_on(middle, np.reshape([(m.start, m.end) for m in members], (-1, 2, 3)))[0]
    top = np.array([[(*wall.start, beam.start[2]), (*wall.end, beam.start[2])]])
    for other in (members[n] for n in np.flatnonzero(np.bincount(over) == 2)):
        if isinstance(wall.material, Masonry) or len(points_on(np.array([other.start, other.end]), top)[0]) < 2:
            _as_load(building, beam)
            frame.notes.append(msg("Where a beam runs over an opening, it alone couples the legs of the wall."))
            return
        _as_load(building, parts.members.pop((other.storey, other.name)))
    parts.members[key], frame.spandrels[key], frame.aliases[key] = beam, steel, (wall.name,)


def _as_load(building: Building, beam: Member) -> None:
    """Keep the weight of a beam that is left out, and its loads."""
    section, line, loads = beam.type.section, (beam.start[:2], beam.end[:2]), building.parts.line_loads
    weight = section.properties.area * section.material.unit_weight * beam.type.modifiers.weight
    for n, load in enumerate(loads):
        if (load.storey, load.member) == (beam.storey, beam.name):
            start, end = (tuple((line[0] + share * np.subtract(*line[::-1])).tolist()) for share in load.extent)
            loads[n] = replace(load, member=None, line=(start, end), extent=(0.0, 1.0))
    for case, factor in building.self_weight.items():
        loads.append(LineLoad(case, "floor", beam.storey, (factor * weight,) * 2, (0, 0, -1), None, line))


def _whole_run(mesh: Mesh, run: Ints) -> Wall:
    start, end = map(tuple, mesh.planes.extent(run).tolist())
    name = " + ".join(mesh.walls[n].name for n in run)
    return replace(mesh.walls[run[0]], name=name, start=start, end=end, model="wide_column")


def _at(wall: Wall, along: float) -> Point:
    x, y = (a + (b - a) * along / wall.length for a, b in zip(wall.start, wall.end, strict=True))
    return x, y


def _leg(wall: Wall, number: int, start: float, end: float) -> Wall:
    name = f"{wall.name}.{number}"
    return replace(wall, name=name, start=_at(wall, start), end=_at(wall, end), holes=(), model="wide_column")


def _spandrels(mesh: Mesh, wall: Wall) -> list[Member]:
    """A beam across each gap between legs: its lintel, with the sill of a window above."""
    floor, ceiling = mesh.elevations[wall.storey - 1 : wall.storey + 1].tolist()
    jambs = [0.0, *(x for leg in wall.legs for x in leg), wall.length]
    beams = []
    for a, b in list(pairwise(jambs))[::2]:
        if not (holes := _holes_at(wall, a, b)):
            continue
        depth = ceiling - floor - max(hole.top for hole in holes)
        above, _, along = mesh.planes.locate(np.array([[*_at(wall, (a + b) / 2), ceiling + 0.01]]))
        for index, at in zip(above.tolist(), along.tolist(), strict=True):
            depth += min((hole.bottom for hole in _holes_at(mesh.walls[index], at, at)), default=0.0)
        shell, shear = wall.modifiers, wall.modifiers.shear or wall.modifiers.in_plane or 1.0
        modifiers = Modifiers(bending_major=shell.in_plane, shear=shear, weight=shell.weight)
        if depth <= TOLERANCE:
            raise InputError(
                f"A pushover cannot take the parapet {wall.name!r}, which has no lintel over it. Write it as a beam."
            )
        section = Rectangle(width=wall.thickness, depth=min(depth, 5.0), material=wall.material)
        name = f"{wall.name}.S{wall.holes.index(holes[0]) + 1}" if wall.pier else wall.name
        kind = MemberType("beam", section, 0.0, modifiers, CONTINUOUS, 0.0, (0.0, 0.0))
        beams.append(Member(name, wall.storey, (*_at(wall, a), ceiling), (*_at(wall, b), ceiling), kind))
    return beams


def _holes_at(wall: Wall, start: float, end: float) -> list[Hole]:
    return [hole for hole in wall.holes if hole.left < end - TOLERANCE and hole.right > start + TOLERANCE]
