"""Frame elements that are no member: wide columns, their rigid arms, and stiff links in walls and slabs."""

from collections.abc import Sequence

import numpy as np

from femseis.arrays import NONE, Floats, Ints, largest_by, norm
from femseis.mesh.data import Frames, Geometry
from femseis.mesh.frames.members import rigidity
from femseis.mesh.shells import shell_factors
from femseis.mesh.walls.planes import SLIVER, Embedment, WallPlanes
from femseis.messages import msg
from femseis.model.geometry import local_axes, pair_keys, split
from femseis.model.parts import Member, Wall
from femseis.model.sections import rectangle_properties

_STIFF = 300.0  # rigid to a fraction of a per cent, yet harmless to the conditioning
_SLACK = 1e-3
_ARM_TWIST = 0.5  # as in a grillage, arms have half of the plate's twisting stiffness


def wide_column_factors(wall: Wall, cracking: float = 1.0) -> Floats:
    """The factors on a wide column's six rigidities that match those on a shell wall."""
    in_plane, shear, out_of_plane = shell_factors(wall.modifiers, cracking)
    return np.array([in_plane, shear, in_plane, out_of_plane, shear, shear])


def wide_columns(xyz: Floats, planes: WallPlanes, shear_deformation: bool) -> Frames:
    wide = np.flatnonzero(planes.wide)
    lines = np.stack([planes.bottom[wide].mean(axis=1), planes.top[wide].mean(axis=1)], axis=1)
    line, joints = split(xyz, lines)
    walls = [planes.walls[w] for w in wide[line]]
    sections = [rectangle_properties(wall.thickness, wall.length) for wall in walls]
    rows = [
        rigidity(section, wall.material, shear_deformation) * wide_column_factors(wall)
        for wall, section in zip(walls, sections, strict=True)
    ]
    stiffness = np.reshape(rows, (-1, 6))
    # An arm twists with the wall only where another wall holds its tip; the column then gives up that share.
    tips = (planes.top[wide[line]] + planes.bottom[wide[line]]).reshape(-1, 3) / 2
    held = np.bincount(planes.locate(tips)[1], minlength=len(tips)).reshape(-1, 2) > 1
    stiffness[:, 1] *= 1 - _ARM_TWIST * held.mean(axis=1)
    weight = [wall.thickness * wall.length * wall.material.unit_weight * wall.modifiers.weight for wall in walls]
    tangent = planes.tangent[wide[line]]
    angle = np.arctan2(tangent[:, 1], tangent[:, 0])
    return _plain(xyz, joints, stiffness, angle, np.array(weight), wide[line])


def arms(xyz: Floats, planes: WallPlanes, footings: Ints) -> Frames:
    """Links along the top and bottom of wide columns, and under walls on a rigid footing."""
    wide = np.flatnonzero(planes.wide)
    walls = np.concatenate([wide, wide, footings])
    lines = np.concatenate([planes.top[wide], planes.bottom[wide], planes.bottom[footings]])
    stiffness = np.empty((len(walls), 6))
    for row, w in enumerate(walls):
        wall, height = planes.walls[w], float(planes.top[w, 0, 2] - planes.bottom[w, 0, 2])
        size = max(height, wall.length)
        stiffness[row] = _STIFF * rigidity(rectangle_properties(wall.thickness, size), wall.material, True)
        if row < 2 * len(wide):
            # Out of the wall's plane an arm is only as stiff as the wall, so that cores can warp.
            plate = rigidity(rectangle_properties(wall.thickness, height), wall.material, True)
            stiffness[row, 1::2] = plate[1::2] * [_ARM_TWIST, 1, 1] * (wall.modifiers.out_of_plane or 1.0)
        else:
            stiffness[row, 1:4] = stiffness[row, 2]
    line, joints = split(xyz, lines)
    return _links(xyz, joints, stiffness[line])


def arm_notes(geometry: Geometry) -> list[str]:
    frames = geometry.frames
    keys = pair_keys(frames.joints)
    for element in np.flatnonzero((frames.member != NONE) & np.isin(keys, keys[frames.member == NONE])):
        name = geometry.part_name(geometry.members[frames.member[element]])
        return [
            msg(
                "Members that lie on a wall's rigid arm, as {member} does, report almost no force along it.",
                member=name,
            )
        ]
    return []


def embedded_links(xyz: Floats, embedded: Sequence[Embedment], members: Sequence[Member], edges: Ints) -> Frames:
    """Links along those horizontal `edges` of wall shells that an embedment covers."""
    stiffness = np.empty((len(embedded), 6))
    for row, embedment in enumerate(embedded):
        section = members[embedment.member].type.section
        own = rigidity(section.properties, section.material, False)
        bending = own[2:4].max()
        stiffness[row] = [
            _SLACK * own[0],
            bending * (_STIFF if embedment.out_of_plane else _SLACK),
            bending * (_STIFF if embedment.in_plane else _SLACK),
            _SLACK * own[3],
            np.inf,
            np.inf,
        ]
    lines = np.reshape([embedment.line for embedment in embedded], (-1, 2, 3))
    span = lines[:, 1:] - lines[:, :1]
    line, joints = split(xyz, lines + SLIVER * span / norm(span)[..., None] * [[-1], [1]])
    # The extra reach must not carry a link across a gap, from one wall to another.
    on_wall = np.isin(pair_keys(joints), pair_keys(edges))
    return _links(xyz, joints[on_wall], stiffness[line[on_wall]])


def straight_tops(xyz: Floats, planes: WallPlanes, edges: Ints) -> Frames:
    """Links that keep the top of each panel straight, as in ETABS, where it is the edge of one element.

    They lie only on `edges` of wall shells. A spandrel has none, since it would then be rigid.
    """
    panels = np.flatnonzero([wall.model == "panel" and wall.pier is not None for wall in planes.walls])
    walls = [planes.walls[w] for w in panels.tolist()]
    own = np.reshape([rigidity(rectangle_properties(w.thickness, w.length), w.material, True) for w in walls], (-1, 6))
    line, joints = split(xyz, planes.top[panels])
    on_wall = np.isin(pair_keys(joints), pair_keys(edges))
    return _links(xyz, joints[on_wall], (own * [_SLACK, _SLACK, _STIFF, _SLACK, _STIFF, _SLACK])[line[on_wall]])


def footprint_links(xyz: Floats, lines: Floats, columns: Sequence[Member]) -> Frames:
    """Links that make a flat slab rigid over its columns; `columns` has the column of each line."""
    sections = [column.type.section for column in columns]
    own = np.reshape([rigidity(s.properties, s.material, False) for s in sections], (-1, 6))
    own[:, 1:3] = own[:, 2:4].max(axis=1, keepdims=True)
    line, joints = split(xyz, lines)
    return _links(xyz, joints, (own * [_SLACK, _STIFF, _STIFF, _SLACK, 1, 1])[line])


def _links(xyz: Floats, joints: Ints, stiffness: Floats) -> Frames:
    """Where links coincide, one with the greatest of their rigidities stands for them all."""
    pairs, pair = np.unique(np.sort(joints, axis=1), axis=0, return_inverse=True)
    greatest = largest_by(pair.ravel(), stiffness, len(pairs))
    nothing = np.zeros(len(pairs))
    return _plain(xyz, pairs, greatest, nothing, nothing, np.full(len(pairs), NONE))


def _plain(xyz: Floats, joints: Ints, stiffness: Floats, angle: Floats, weight: Floats, wall: Ints) -> Frames:
    count = len(joints)
    span = xyz[joints[:, 1]] - xyz[joints[:, 0]]
    return Frames(
        joints=joints,
        length=norm(span),
        axes=local_axes(span, wall != NONE, angle),
        skew=np.zeros(count),
        rigidity=stiffness,
        offsets=np.zeros((count, 2)),
        rigid=np.zeros((count, 2)),
        released=np.zeros((count, 5), bool),
        weight=weight,
        member=np.full(count, NONE),
        position=np.zeros(count),
        wall=wall,
        shift=np.zeros((count, 3)),
    )
