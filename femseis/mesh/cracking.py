"""Cracked stiffness, applied to a mesh of gross sections."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from femseis.arrays import NONE
from femseis.mesh.data import Mesh
from femseis.mesh.frames.links import wide_column_factors
from femseis.mesh.shells import shell_factors
from femseis.messages import msg
from femseis.model.materials import Concrete, Masonry, Material
from femseis.model.modifiers import Cracking
from femseis.model.parts import MemberType


def crack(mesh: Mesh, cracking: Cracking, wall_factors: Sequence[float]) -> Mesh:
    """Soften concrete members, and concrete and masonry walls, except where they have modifiers of their own."""
    walls = [
        f if isinstance(w.material, Concrete | Masonry) else 1.0 for w, f in zip(mesh.walls, wall_factors, strict=True)
    ]
    if cracking.beams == cracking.columns == 1 and all(factor == 1 for factor in walls):
        return mesh
    frames, shells = mesh.frames, mesh.shells
    types = {id(member.type): member.type for member in mesh.members}
    by_type = {key: _member_factors(kind, cracking) for key, kind in types.items()}
    rigidity = frames.rigidity.copy()
    rigidity[:, 2:4] *= np.array([by_type[id(m.type)] for m in mesh.members] + [(1.0, 1.0)])[frames.member]
    pairs = list(zip(mesh.walls, walls, strict=True))
    wide = [wide_column_factors(wall, factor) / wide_column_factors(wall) for wall, factor in pairs]
    rigidity *= np.array([*wide, np.ones(6)])[frames.wall]
    factors = shells.factors.copy()
    in_walls = shells.wall != NONE
    factors[in_walls] = np.reshape([shell_factors(w.modifiers, f) for w, f in pairs], (-1, 3))[shells.wall[in_walls]]

    # A meshed slab bends with the beams, or instead of them.
    slabs = [(floor.slab if floor.bends else None, floor.modifiers) for floor in mesh.building.parts.floors]
    plain = [slab is not None and isinstance(slab.material, Concrete) and not own.out_of_plane for slab, own in slabs]
    factors[np.isin(shells.floor, np.flatnonzero(plain)), 2] = cracking.beams

    notes = list(mesh.notes)
    if any(any(kind.modifiers.bending_by_axis) for kind in types.values()) or any(
        wall.modifiers.in_plane or wall.modifiers.out_of_plane for wall in mesh.walls
    ):
        notes.append(
            msg("Members and walls with bending modifiers of their own keep them, in place of cracking factors.")
        )
    materials = [kind.section.material for kind in types.values()] + [wall.material for wall in mesh.walls]
    if any(type(material) is Material for material in materials):
        notes.append(
            msg("Parts made of a plain Material are not cracked. Use Concrete or Masonry where they should be.")
        )
    return replace(
        mesh,
        frames=replace(frames, rigidity=rigidity),
        shells=replace(shells, factors=factors),
        notes=tuple(notes),
    )


def _member_factors(kind: MemberType, cracking: Cracking) -> tuple[float, ...]:
    factor = cracking.beams if kind.kind == "beam" else cracking.columns
    concrete = isinstance(kind.section.material, Concrete)
    return tuple(factor if concrete and own is None else 1.0 for own in kind.modifiers.bending_by_axis)
