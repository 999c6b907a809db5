"""Members as frame elements, with ETABS's axes and end offsets."""

import math
from collections.abc import Sequence

import numpy as np

from femseis.arrays import NONE, Bools, Floats, Ints, dot, norm
from femseis.mesh.data import Frames
from femseis.model.geometry import local_axes
from femseis.model.materials import Material
from femseis.model.parts import Member, MemberType
from femseis.model.sections import Circle, SectionProperties

_MOST_RIGID = 0.99  # of an element; the rest keeps its flexibility invertible


def rigidity(section: SectionProperties, material: Material, shear_deformation: bool) -> Floats:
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
    """`member` and `joints` give each element, in order along its member; `in_wall` marks those a wall holds."""
    index: dict[int, int] = {}
    type_of = np.array([index.setdefault(id(m.type), len(index)) for m in members], int)[member]
    types = list({id(m.type): m.type for m in members}.values())

    def each(values: Sequence[object], *shape: int, dtype: type = float) -> Floats:
        return np.array(values, dtype).reshape(-1, *shape)[type_of]

    span = xyz[joints[:, 1]] - xyz[joints[:, 0]]
    length = norm(span)
    ends = np.column_stack([np.diff(member, prepend=-1) != 0, np.diff(member, append=-1) != 0])
    before = np.cumsum(length) - length
    column, beam = (each([t.kind == kind for t in types]).astype(bool) for kind in ("column", "beam"))
    angle = each([t.angle for t in types])
    principal = [_principal(t, shear_deformation) for t in types]
    skew = each([turn for turn, _ in principal])

    outline = each([(*t.section.size, *t.section.properties.centroid) for t in types], 4)
    round_ = each([isinstance(t.section, Circle) for t in types]).astype(bool)
    offsets = _automatic_offsets(joints, local_axes(span, column, angle), column, beam, outline, round_)
    offsets[in_wall] = 0.0
    given = each([t.end_offsets or (math.nan, math.nan) for t in types], 2)
    offsets = np.where(ends & ~np.isnan(given), given, offsets)

    released = each([_released(t) for t in types], 6).astype(bool) & np.tile(ends, 3)
    # As in ETABS, a hinge lies at the face of the support, and the offset behind it is rigid.
    factor = np.where(released[:, :2] | released[:, 2:4], 1.0, each([t.rigid_zone for t in types], 1))
    stiffness = each([values for _, values in principal], 6)
    shift = each([t.shift for t in types], 3)
    return Frames(
        joints=joints,
        length=length,
        axes=local_axes(span, column, angle + skew),
        skew=skew,
        rigidity=stiffness,
        offsets=_fit(offsets, length, ends),
        rigid=_fit(offsets * factor, length, ends),
        released=np.column_stack([released[:, :4], released[:, 4:].any(axis=1) | (stiffness[:, 1] == 0)]),
        weight=each([t.section.properties.area * t.section.material.unit_weight * t.modifiers.weight for t in types]),
        member=member,
        position=before - np.maximum.accumulate(np.where(ends[:, 0], before, 0.0)),
        wall=np.full(len(member), NONE),
        shift=shift - span * (dot(shift, span) / length**2)[:, None],
    )


def _principal(kind: MemberType, shear_deformation: bool) -> tuple[float, Floats]:
    """The angle to the principal axes, and the modified rigidities about them."""
    section, modifiers = kind.section.properties, kind.modifiers
    values = rigidity(section, kind.section.material, shear_deformation)
    turn = 0.0
    # A slab keeps an L beam from bending sideways, so only other members bend about skew axes.
    if kind.kind != "beam" and abs(section.inertia_product) > 1e-9 * section.inertia_major:
        product = kind.section.material.elastic_modulus * section.inertia_product
        half = (values[2] - values[3]) / 2
        turn = math.atan(product / half) / 2 if half else math.pi / 4
        change = half * (math.cos(2 * turn) - 1) + product * math.sin(2 * turn)
        values[2:4] += change, -change
    major, minor = (factor or 1.0 for factor in modifiers.bending_by_axis)
    return turn, values * [modifiers.axial, modifiers.torsion, major, minor, modifiers.shear, modifiers.shear]


def _released(kind: MemberType) -> list[bool]:
    sides = kind.releases.start, kind.releases.end
    return [action in side for action in ("moment_major", "moment_minor", "torsion") for side in sides]


def _automatic_offsets(
    joints: Ints, axes: Floats, column: Bools, beam: Bools, outline: Floats, round_: Bools
) -> Floats:
    """Beams stop at the face of the column below them; columns stop under the deepest beam at their top."""
    count = joints.max(initial=0) + 1
    offsets = np.zeros((len(joints), 2))
    deepest = np.zeros(count)
    np.maximum.at(deepest, joints[beam], outline[beam, :1])
    offsets[column, 1] = deepest[joints[column, 1]]

    carrier = np.full(count, NONE)
    for end in (0, 1):  # the column below overwrites the one above
        carrier[joints[column, end]] = np.flatnonzero(column)
    for end, sign in ((0, 1), (1, -1)):
        beams = np.flatnonzero(beam & (carrier[joints[:, end]] != NONE))
        columns = carrier[joints[beams, end]]
        heading = sign * dot(axes[columns, 1:], axes[beams, :1])
        to_face = outline[columns, :2] / 2 - np.sign(heading) * outline[columns, 2:]
        boxed = np.where(np.abs(heading) > 1e-9, to_face / np.maximum(np.abs(heading), 1e-9), np.inf).min(axis=1)
        offsets[beams, end] = np.where(round_[columns], outline[columns, 0] / 2, np.nan_to_num(boxed, posinf=0))
    return offsets


def _fit(zones: Floats, length: Floats, ends: Bools) -> Floats:
    """Let end zones longer than their element run on into the next one of the member."""
    zones = zones.copy()
    for end, step in ((0, 1), (1, -1)):
        while len(over := np.flatnonzero(zones[:, end] > length)):
            excess = zones[over, end] - length[over]
            zones[over, end] = length[over]
            goes_on = ~ends[over, 1 - end]
            np.maximum.at(zones[:, end], over[goes_on] + step, excess[goes_on])
    room = _MOST_RIGID * length
    return zones * (room / np.maximum(zones.sum(axis=1), room))[:, None]
