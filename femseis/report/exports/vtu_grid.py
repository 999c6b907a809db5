"""A mesh's members and shells as the cells of a VTU file."""

import re
import tempfile
from collections.abc import Mapping
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np

from femseis.arrays import NONE, Floats, Ints
from femseis.mesh.data import Mesh

KINDS = ("column", "beam", "brace", "wall", "slab", "hinge")
_NOT_XML = re.compile("[^\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


class Grid:
    """Cells are the lines, the quads and the triangles, and last a vertex for each of `spots`."""

    def __init__(self, mesh: Mesh, spots: Floats | None = None) -> None:
        frames, corners = mesh.frames, mesh.shells.joints
        self.mesh, self.spots = mesh, np.empty((0, 3)) if spots is None else spots
        self.lines = np.flatnonzero((frames.member != NONE) | (frames.wall != NONE))
        triangle = corners[:, 2] == corners[:, 3]
        self.shells = np.argsort(triangle, kind="stable")
        blocks = {"line": frames.joints[self.lines], "quad": corners[~triangle], "triangle": corners[triangle, :3]}
        self.joints = np.unique(np.concatenate([block.ravel() for block in blocks.values()]))
        blocks = {kind: np.searchsorted(self.joints, block) for kind, block in blocks.items()}
        blocks["vertex"] = len(self.joints) + np.arange(len(self.spots))[:, None]
        self._blocks = {kind: block.astype(np.int32) for kind, block in blocks.items() if len(block)}

    def cells(self, lines: Floats | None = None, shells: Floats | None = None, spots: Floats | None = None) -> Floats:
        """One array over all cells. Those that have no value get NaN, or -1 among whole numbers."""
        given = next(values for values in (lines, shells, spots) if values is not None)
        nothing = NONE if given.dtype.kind == "i" else np.nan
        groups = zip((lines, shells, spots), (self.lines, self.shells, self.spots), strict=True)
        return np.concatenate(
            [np.full((len(rows), *given.shape[1:]), nothing) if v is None else v for v, rows in groups]
        )

    def sections(self) -> dict[str, Floats]:
        mesh, frames, shells = self.mesh, self.mesh.frames, self.mesh.shells
        member, wall = frames.member[self.lines], frames.wall[self.lines]
        known: dict[object, int] = {}
        rows = [
            (KINDS.index(m.type.kind), m.storey, known.setdefault(s, len(known) + 1), *s.size, s.properties.area)
            for m, s in ((m, m.type.section) for m in mesh.members)
        ]
        for w in mesh.walls:
            rows.append((KINDS.index("wall"), w.storey, NONE, w.length, w.thickness, w.length * w.thickness))
        table = np.reshape(rows, (-1, 6))[np.where(member != NONE, member, len(mesh.members) + wall)]
        kind, storey, section = table[:, :3].astype(int).T
        in_wall = shells.wall[self.shells]
        owner = np.where(in_wall != NONE, in_wall, len(mesh.walls) + shells.floor[self.shells])
        storeys = np.array([part.storey for part in mesh.walls] + [f.storey for f in mesh.building.parts.floors], int)
        shell_kind = np.where(in_wall != NONE, KINDS.index("wall"), KINDS.index("slab"))
        return {
            "kind": self.cells(kind, shell_kind, np.full(len(self.spots), KINDS.index("hinge"))),
            "storey": self.cells(storey, storeys[owner]),
            "section": self.cells(section),
            "depth_m": self.cells(table[:, 3]),
            "width_m": self.cells(table[:, 4]),
            "area_m2": self.cells(table[:, 5]),
            "depth_direction": self.cells(frames.section_axes(self.lines)[:, 1]),
            "thickness_m": self.cells(shells=shells.section[self.shells, 0]),
        }

    def file(self, point_data: Mapping[str, Floats], cell_data: Mapping[str, Floats]) -> bytes:
        import meshio

        limits = np.cumsum([len(block) for block in self._blocks.values()])[:-1]
        grid = meshio.Mesh(
            np.vstack([self.mesh.xyz[self.joints], self.spots]),
            list(self._blocks.items()),
            point_data=_stored(point_data),
            cell_data={name: np.split(values, limits) for name, values in _stored(cell_data).items()},
        )
        with tempfile.TemporaryDirectory() as folder:  # meshio writes only to a named file
            meshio.vtu.write(path := Path(folder, "grid.vtu"), grid)
            return path.read_bytes()


def attribute(text: str) -> str:
    """For an XML attribute. meshio escapes nothing, and writes in the system's encoding: hence ASCII."""
    return escape(_NOT_XML.sub("?", text), {'"': "&quot;"}).encode("ascii", "xmlcharrefreplace").decode()


def _stored(arrays: Mapping[str, Floats | Ints]) -> dict[str, Floats]:
    stored: dict[str, Floats] = {}
    for name, values in arrays.items():
        key = attribute(name)
        while key in stored:  # names that differ only in what XML cannot hold
            key = f"_{key}"
        stored[key] = values.astype(np.int32 if values.dtype.kind == "i" else np.float32)
    return stored
