"""Members as frame elements, with ETABS's axes and end offsets."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from femseis.arrays import NONE, Bools, Floats, Ints, dot, norm
from femseis.mesh.data import Frames
from femseis.model.geometry import local_axes
from femseis.model.materials import Material
from femseis.model.modifiers import RELEASABLE
from femseis.model.parts import Member, MemberType
from femseis.model.sections import Circle, SectionProperties

_MOST_RIGID = 0.99  # of an element; the rest keeps its flexibility invertible

AXIAL, TORSION, MAJOR, MINOR, SHEAR_MAJOR, SHEAR_MINOR = range(6)  # the columns of `Frames.rigidity`
BENDING = [MAJOR, MINOR]


class Factors(NamedTuple):
    """What multiplies each rigidity."""

    axial: float = 1.0
    torsion: float = 1.0
    major: float = 1.0
    minor: float = 1.0
    shear_major: float = 1.0
    shear_minor: float = 1.0


def rigidity(section: SectionProperties, material: Material, *, shear_deformation: bool = True) -> Floats:
    """EA, GJ, EI major, EI minor, GA major and GA minor. The last two are infinite without shear deformation."""
    e, g = material.elastic_modulus, material.shear_modulus
    shear = g if shear_deformation else math.inf
    return np.array(
        [
            e * section.area,
            g * section.torsion_constant,
            e * section.inertia_major,
            e * section.inertia_minor,
            shear * section.shear_area_major,
            shear * section.shear_area_minor,
        ]
    )


def member_frames(
    xyz: Floats,
    members: Sequence[Member],
    member: Ints,
    joints: Ints,
    in_wall: Bools,
    shear_deformation: bool,
) -> Frames:
    """The elements that `member` and `joints` give, in order along each member. `in_wall` marks those in a wall."""
    types = list({id(m.type): m.type for m in members}.values())
    type_number = {id(kind): number for number, kind in enumerate(types)}
    type_of = np.array([type_number[id(m.type)] for m in members], int)[member]

    def by_element(by_type: Sequence[object], *shape: int, dtype: type = float) -> Floats:
        return np.array(by_type, dtype).reshape(-1, *shape)[type_of]

    span = xyz[joints[:, 1]] - xyz[joints[:, 0]]
    length = norm(span)
    # (n, 2): whether each end of an element is an end of its member
    outer = np.column_stack([np.diff(member, prepend=-1) != 0, np.diff(member, append=-1) != 0])
    length_before = np.cumsum(length) - length
    member_start = np.maximum.accumulate(np.where(outer[:, 0], length_before, 0.0))

    column = by_element([t.kind == "column" for t in types], dtype=bool)
    beam = by_element([t.kind == "beam" for t in types], dtype=bool)
    angle = by_element([t.angle for t in types])
    principal = [_principal(t, shear_deformation) for t in types]
    skew = by_element([turn for turn, _ in principal])
    rigidities = by_element([values for _, values in principal], 6)
    weights = [t.section.properties.area * t.section.material.unit_weight * t.modifiers.weight for t in types]
    shift = by_element([t.shift for t in types], 3)

    size = by_element([t.section.size for t in types], 2)  # depth, width
    centroid = by_element([t.section.properties.centroid for t in types], 2)  # along axes 2 and 3, from the middle
    circular = by_element([isinstance(t.section, Circle) for t in types], dtype=bool)
    automatic = _automatic_offsets(joints, local_axes(span, column, angle), column, beam, size, centroid, circular)
    automatic[in_wall] = 0.0
    given = by_element([t.end_offsets or (math.nan, math.nan) for t in types], 2)
    offsets = np.where(outer & ~np.isnan(given), given, automatic)

    free_major, free_minor, free_torsion = (
        outer & by_element([(action in t.releases.start, action in t.releases.end) for t in types], 2, dtype=bool)
        for action in RELEASABLE
    )
    no_torsion = free_torsion.any(axis=1) | (rigidities[:, TORSION] == 0)
    # As in ETABS, a hinge lies at the face of the support, and the offset behind it is rigid.
    rigid_zone = np.where(free_major | free_minor, 1.0, by_element([t.rigid_zone for t in types], 1))
    return Frames(
        joints=joints,
        length=length,
        axes=local_axes(span, column, angle + skew),
        skew=skew,
        rigidity=rigidities,
        offsets=_fit(offsets, length, outer),
        rigid=_fit(offsets * rigid_zone, length, outer),
        released=np.column_stack([free_major, free_minor, no_torsion]),
        weight=by_element(weights),
        member=member,
        position=length_before - member_start,
        wall=np.full(len(member), NONE),
        shift=shift - span * (dot(shift, span) / length**2)[:, None],
    )


def _principal(kind: MemberType, shear_deformation: bool) -> tuple[float, Floats]:
    """The angle to the principal axes, and the modified rigidities about them."""
    section, material, modifiers = kind.section.properties, kind.section.material, kind.modifiers
    rigidities = rigidity(section, material, shear_deformation=shear_deformation)
    turn = 0.0
    # A slab keeps an L beam from bending sideways, so only other members bend about skew axes.
    if kind.kind != "beam" and abs(section.inertia_product) > 1e-9 * section.inertia_major:
        product = material.elastic_modulus * section.inertia_product
        half_difference = (rigidities[MAJOR] - rigidities[MINOR]) / 2
        turn = math.atan(product / half_difference) / 2 if half_difference else math.pi / 4
        change = half_difference * (math.cos(2 * turn) - 1) + product * math.sin(2 * turn)
        rigidities[MAJOR] += change
        rigidities[MINOR] -= change
    major, minor = (factor or 1.0 for factor in modifiers.bending_by_axis)
    factors = Factors(modifiers.axial, modifiers.torsion, major, minor, modifiers.shear, modifiers.shear)
    return turn, rigidities * factors


def _automatic_offsets(
    joints: Ints, axes: Floats, column: Bools, beam: Bools, size: Floats, centroid: Floats, circular: Bools
) -> Floats:
    """End offsets (n, 2). Beams stop at the face of the column below; columns under the deepest beam at their top."""
    joint_count, depth = joints.max(initial=0) + 1, size[:, 0]
    offsets = np.zeros((len(joints), 2))
    deepest_beam = np.zeros(joint_count)
    np.maximum.at(deepest_beam, joints[beam], depth[beam, None])
    offsets[column, 1] = deepest_beam[joints[column, 1]]

    column_at = np.full(joint_count, NONE)
    for end in (0, 1):  # the column below overwrites the one above
        column_at[joints[column, end]] = np.flatnonzero(column)
    for end, sign in ((0, 1), (1, -1)):
        beams = np.flatnonzero(beam & (column_at[joints[:, end]] != NONE))
        columns = column_at[joints[beams, end]]
        heading = sign * dot(axes[columns, 1:], axes[beams, :1])  # of the beam, along the column's axes 2 and 3
        to_faces = size[columns] / 2 - np.sign(heading) * centroid[columns]
        along_beam = np.where(np.abs(heading) > 1e-9, to_faces / np.maximum(np.abs(heading), 1e-9), np.inf)
        nearest_face = np.nan_to_num(along_beam.min(axis=1), posinf=0)
        offsets[beams, end] = np.where(circular[columns], depth[columns] / 2, nearest_face)
    return offsets


def _fit(zones: Floats, length: Floats, outer: Bools) -> Floats:
    """End zones (n, 2) that fit their elements. One that is too long runs on into the member's next element."""
    zones = zones.copy()
    for end, step in ((0, 1), (1, -1)):
        while len(too_long := np.flatnonzero(zones[:, end] > length)):
            excess = zones[too_long, end] - length[too_long]
            zones[too_long, end] = length[too_long]
            goes_on = ~outer[too_long, 1 - end]
            np.maximum.at(zones[:, end], too_long[goes_on] + step, excess[goes_on])
    room = _MOST_RIGID * length
    return zones * (room / np.maximum(zones.sum(axis=1), room))[:, None]
