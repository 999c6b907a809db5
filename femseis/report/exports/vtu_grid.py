"""A mesh's members and shells as the cells of a VTU file."""

import re
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np

from femseis.arrays import NONE, Floats, Ints
from femseis.mesh.data import Mesh

KINDS = ("column", "beam", "brace", "wall", "slab", "hinge")
_NOT_XML = re.compile("[^\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


class Grid:
    """The points and cells of a VTU file: lines, then quads, then triangles, and last a vertex for each hinge.

    `lines`, `shells` and `joints` are the mesh's elements and joints, in the file's order. Stiff links are left out.
    """

    def __init__(self, mesh: Mesh, hinges: Floats | None = None) -> None:
        frames, corners = mesh.frames, mesh.shells.joints
        self.mesh = mesh
        self.hinges = np.empty((0, 3)) if hinges is None else hinges  # (hinges, xyz)
        self.lines = np.flatnonzero((frames.member != NONE) | (frames.wall != NONE))
        triangle = corners[:, 2] == corners[:, 3]
        self.shells = np.argsort(triangle, kind="stable")
        blocks = {"line": frames.joints[self.lines], "quad": corners[~triangle], "triangle": corners[triangle, :3]}
        self.joints = np.unique(np.concatenate([block.ravel() for block in blocks.values()]))
        blocks = {kind: np.searchsorted(self.joints, block) for kind, block in blocks.items()}
        blocks["vertex"] = len(self.joints) + np.arange(len(self.hinges))[:, None]
        self._blocks = {kind: block.astype(np.int32) for kind, block in blocks.items() if len(block)}

    def cells(self, lines: Floats | None = None, shells: Floats | None = None, hinges: Floats | None = None) -> Floats:
        """One array over all cells. Those that have no value get NaN, or -1 among whole numbers."""
        given = next(values for values in (lines, shells, hinges) if values is not None)
        nothing = NONE if given.dtype.kind == "i" else np.nan
        groups = zip((lines, shells, hinges), (self.lines, self.shells, self.hinges), strict=True)
        blocks = [np.full((len(rows), *given.shape[1:]), nothing) if part is None else part for part, rows in groups]
        return np.concatenate(blocks)

    def sections(self) -> dict[str, Floats]:
        """What each cell is: its kind, storey and size."""
        mesh, frames, shells = self.mesh, self.mesh.frames, self.mesh.shells
        member, wall = frames.member[self.lines], frames.wall[self.lines]
        part = np.where(member != NONE, member, len(mesh.members) + wall)
        kind, storey, section, depth, width, area = np.reshape(list(_line_parts(mesh)), (-1, 6))[part].T

        shell_wall, shell_floor = shells.wall[self.shells], shells.floor[self.shells]
        shell_part = np.where(shell_wall != NONE, shell_wall, len(mesh.walls) + shell_floor)
        storeys = [wall.storey for wall in mesh.walls] + [floor.storey for floor in mesh.building.parts.floors]
        shell_kind = np.where(shell_wall != NONE, KINDS.index("wall"), KINDS.index("slab"))
        return {
            "kind": self.cells(kind.astype(int), shell_kind, np.full(len(self.hinges), KINDS.index("hinge"))),
            "storey": self.cells(storey.astype(int), np.array(storeys, int)[shell_part]),
            "section": self.cells(section.astype(int)),
            "depth_m": self.cells(depth),
            "width_m": self.cells(width),
            "area_m2": self.cells(area),
            "depth_direction": self.cells(frames.section_axes(self.lines)[:, 1]),
            "thickness_m": self.cells(shells=shells.section[self.shells, 0]),
        }

    def file(self, point_data: Mapping[str, Floats], cell_data: Mapping[str, Floats]) -> bytes:
        import meshio

        limits = np.cumsum([len(block) for block in self._blocks.values()])[:-1]
        grid = meshio.Mesh(
            np.vstack([self.mesh.xyz[self.joints], self.hinges]),
            list(self._blocks.items()),
            point_data=_stored(point_data),
            cell_data={name: np.split(values, limits) for name, values in _stored(cell_data).items()},
        )
        with tempfile.TemporaryDirectory() as folder:  # meshio writes only to a named file
            meshio.vtu.write(path := Path(folder, "grid.vtu"), grid)
            return path.read_bytes()


def _line_parts(mesh: Mesh) -> Iterator[tuple[float, ...]]:
    """The kind, storey, section number, depth, width and area of each member, and then of each wall."""
    numbers: dict[object, int] = {}
    for member in mesh.members:
        section = member.type.section
        number = numbers.setdefault(section, len(numbers) + 1)
        yield KINDS.index(member.type.kind), member.storey, number, *section.size, section.properties.area
    for wall in mesh.walls:
        yield KINDS.index("wall"), wall.storey, NONE, wall.length, wall.thickness, wall.length * wall.thickness


def attribute(text: str) -> str:
    """A text as an XML attribute. meshio escapes nothing, and writes in the system's encoding: hence ASCII."""
    return escape(_NOT_XML.sub("?", text), {'"': "&quot;"}).encode("ascii", "xmlcharrefreplace").decode()


def _stored(arrays: Mapping[str, Floats | Ints]) -> dict[str, Floats]:
    """The arrays in single precision, under names that XML can hold."""
    stored: dict[str, Floats] = {}
    for name, values in arrays.items():
        key = attribute(name)
        while key in stored:  # names that differ only in what XML cannot hold
            key = f"_{key}"
        stored[key] = values.astype(np.int32 if values.dtype.kind == "i" else np.float32)
    return stored
