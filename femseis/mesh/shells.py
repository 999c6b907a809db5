"""Shell elements: their local geometry and sections."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from femseis.arrays import NONE, Bools, Floats, Ints, cross, norm
from femseis.mesh.data import Shells
from femseis.model.modifiers import ShellModifiers
from femseis.model.parts import Floor, Wall
from femseis.model.slabs import SolidSlab

_LIMP = 1e-5  # the bending that keeps a membrane's inner joints from being a mechanism


class ShellFactors(NamedTuple):
    """What multiplies a shell's stiffness."""

    in_plane: float
    shear: float
    out_of_plane: float


class _Plate(NamedTuple):
    """What the shells of one wall or slab have in common."""

    section: tuple[float, float, float] = (0.0, 0.0, 0.0)  # as in `Shells`
    factors: ShellFactors = ShellFactors(0.0, 0.0, 0.0)
    weight: float = 0.0
    thin: bool = False


def shell_factors(modifiers: ShellModifiers, cracking: float = 1.0) -> ShellFactors:
    """The modifiers that were given, or else the cracking factor. Cracking softens bending, not shear."""
    return ShellFactors(
        in_plane=modifiers.in_plane or cracking,
        shear=modifiers.shear or modifiers.in_plane or 1.0,
        out_of_plane=modifiers.out_of_plane or cracking,
    )


def make_shells(
    xyz: Floats, joints: Ints, walls: Sequence[Wall], wall: Ints, floors: Sequence[Floor], floor: Ints, thin: bool
) -> Shells:
    """The shells at `joints`: first one for each item of `wall`, and then one for each item of `floor`."""
    plates = [*map(_wall_plate, walls), *map(_slab_plate, floors)]
    plate_of = np.concatenate([wall, len(walls) + floor])

    points = xyz[joints] - xyz[joints[:, :1]]
    normal = np.cross(points[:, 2], points[:, 3] - points[:, 1])  # of the diagonals
    normal /= norm(normal)[:, None]
    second = np.cross(normal, points[:, 1])
    second /= norm(second)[:, None]
    axes = np.stack([np.cross(second, normal), second, normal], axis=1)
    corners = np.einsum("nij,nkj->nki", axes, points)
    return Shells(
        joints=joints,
        axes=axes,
        corners=corners,
        areas=_corner_areas(corners, triangle=joints[:, 2] == joints[:, 3]),
        section=np.array([plate.section for plate in plates], float).reshape(-1, 3)[plate_of],
        factors=np.array([plate.factors for plate in plates], float).reshape(-1, 3)[plate_of],
        thin=np.array([thin or plate.thin for plate in plates], bool)[plate_of],
        weight=np.array([plate.weight for plate in plates], float)[plate_of],
        wall=np.concatenate([wall, np.full(len(floor), NONE)]),
        floor=np.concatenate([np.full(len(wall), NONE), floor]),
    )


def _wall_plate(wall: Wall) -> _Plate:
    section = wall.thickness, wall.material.elastic_modulus, wall.material.poisson
    weight = wall.thickness * wall.material.unit_weight * wall.modifiers.weight
    return _Plate(section, shell_factors(wall.modifiers), weight, thin=wall.model == "panel")


def _slab_plate(floor: Floor) -> _Plate:
    slab, factors = floor.slab, shell_factors(floor.modifiers)
    if not isinstance(slab, SolidSlab):
        return _Plate()  # it has no shells
    section = slab.thickness, slab.material.elastic_modulus, slab.material.poisson
    return _Plate(section, factors._replace(out_of_plane=_LIMP) if floor.membrane else factors)


def _corner_areas(corners: Floats, triangle: Bools) -> Floats:
    """The integral of each corner's shape function, so that a uniform load keeps its centroid."""
    ahead, behind = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
    at_corner = cross(ahead, behind) / 2
    areas = (at_corner.sum(axis=1, keepdims=True) / 2 + at_corner) / 6
    areas[triangle] = at_corner[triangle, :1] / 3 * [1, 1, 1, 0]
    return areas
