"""A case's displacements and forces, on every point and cell of a grid."""

import numpy as np
from scipy import sparse

from femseis.analysis import measures
from femseis.analysis.case import SECTION_SIGNS
from femseis.analysis.measures import Measure
from femseis.analysis.response import Response, cached, larger_end
from femseis.analysis.structure import Structure, dofs, scatter
from femseis.arrays import NONE, Floats, Ints
from femseis.report.exports.vtu_grid import Grid

_MEMBER = ("axial_N", "shear_major_N", "shear_minor_N", "torsion_N_m", "moment_minor_N_m", "moment_major_N_m")
_WALL = ("wall_horizontal_N_per_m", "wall_vertical_N_per_m", "wall_shear_N_per_m")
_SLAB = ("slab_moment_x_N_m_per_m", "slab_moment_y_N_m_per_m", "slab_twist_N_m_per_m")


class Reader:
    """The measures that read any response of one structure on a grid."""

    def __init__(self, structure: Structure, grid: Grid) -> None:
        self.grid, self._known = grid, dict[int, Response]()
        mesh, frames = grid.mesh, grid.mesh.frames
        translations = sparse.eye_array(structure.size, format="csr")[dofs(grid.joints[:, None])[:, :3].ravel()]
        self._motion = measures.displacements(structure, translations)

        start, end = frames.offsets[grid.lines, 0], (frames.length - frames.offsets[:, 1])[grid.lines]
        places = np.linspace(start, end, 3, axis=1).ravel()
        self._members = measures.section_forces(structure, grid.lines.repeat(3), places)
        # As in member_forces, a stretch within a joint has no forces to design for.
        member, clear = frames.member[grid.lines], end - start > 0.02 * frames.length[grid.lines]
        self._in_joint = ~clear & np.isin(member, member[clear])

        bending = [index for index, floor in enumerate(mesh.building.parts.floors) if floor.bends]
        self._shells = []
        for names, chosen, virtual in (
            (_WALL, mesh.shells.wall != NONE, _unit_strains),
            (_SLAB, np.isin(mesh.shells.floor, bending), _unit_curvatures),
        ):
            rows = np.flatnonzero(chosen[grid.shells])
            if len(shells := grid.shells[rows]):
                self._shells.append((names, rows, _mean_forces(structure, shells, virtual(structure, shells))))

    def read(self, response: Response) -> tuple[Floats, dict[str, Floats]]:
        """The points' displacements, and the cells' forces by name. Of a range, the end that is larger in size."""
        response, grid, forces = cached(response, self._known), self.grid, dict[str, Floats]()
        if len(grid.lines):
            # (least and greatest, lines, three stations, six forces)
            ranges = np.reshape(response.bounds(self._members), (2, -1, 3, 6))
            values = _larger(ranges * SECTION_SIGNS, axis=(0, 2))
            values[self._in_joint] = np.nan
            forces |= {name: grid.cells(column) for name, column in zip(_MEMBER, values.T, strict=True)}
        for names, rows, measure in self._shells:
            values = np.full((len(grid.shells), 3), np.nan)
            values[rows] = _larger(np.reshape(response.bounds(measure), (2, -1, 3)))
            forces |= {name: grid.cells(shells=column) for name, column in zip(names, values.T, strict=True)}
        return _larger(np.reshape(response.bounds(self._motion), (2, -1, 3))), forces


def _larger(values: Floats, axis: tuple[int, ...] = (0,)) -> Floats:
    return larger_end(values.min(axis=axis), values.max(axis=axis))


def _mean_forces(structure: Structure, shells: Ints, virtual: Floats) -> Measure:
    """Three mean stress resultants a shell: the work of its corner forces on uniform unit strains, over its area."""
    mesh, count = structure.mesh, len(shells)
    blocks = virtual.reshape(count, 3, 24) @ structure.shells[shells]
    blocks /= mesh.shells.areas[shells].sum(axis=1)[:, None, None]
    rows, columns = np.arange(3 * count).reshape(-1, 3), dofs(mesh.shells.joints[shells])
    return Measure(scatter(blocks, rows, columns, (3 * count, structure.size)) @ structure.expand, None, "force")


def _unit_strains(structure: Structure, shells: Ints) -> Floats:
    """(shells, strains, corners, DOFs): a stretch along a wall, one up it, and a sway, whose force is a pier's."""
    mesh = structure.mesh
    tangent = mesh.planes.tangent[mesh.shells.wall[shells]]
    along = np.column_stack([tangent, np.zeros(len(shells))])[:, None]
    up = np.array([0.0, 0.0, 1.0])
    arm = _arms(structure, shells)
    s, z = (arm * along).sum(axis=2, keepdims=True), arm[..., 2:]
    motion = np.zeros((len(shells), 3, 4, 6))
    motion[..., :3] = np.stack([s * along, z * up, z * along], axis=1)
    return motion


def _unit_curvatures(structure: Structure, shells: Ints) -> Floats:
    """(shells, curvatures, corners, DOFs): sagging along X, sagging along Y, and twist."""
    x, y, _ = _arms(structure, shells).transpose(2, 0, 1)
    motion = np.zeros((len(shells), 3, 4, 6))
    motion[..., 2] = np.stack([x * x, y * y, x * y], axis=1) / 2
    motion[..., 3] = np.stack([0 * y, y, x / 2], axis=1)
    motion[..., 4] = -np.stack([x, 0 * x, y / 2], axis=1)
    return motion


def _arms(structure: Structure, shells: Ints) -> Floats:
    """(shells, corners, xyz), from each shell's middle."""
    corners = structure.mesh.xyz[structure.mesh.shells.joints[shells]]
    return corners - corners.mean(axis=1, keepdims=True)
