"""E.060 on the joints of special frames (21.6.2 and 21.7), and on the columns that are confined from end to end."""

from collections.abc import Iterator

import numpy as np

from femseis.arrays import Bools, Floats
from femseis.messages import msg, warning
from femseis.rules import Note, Rules, Working
from femseis.rules.check import SLACK
from femseis.standards.e060 import columns
from femseis.standards.e060.building import SPECIAL
from femseis.standards.e060.sections import BASIC, PHI_SHEAR
from femseis.standards.interface.columns import HEAD, Column, Joints

RULES = Rules[Column]()


def needed_strength(joints: Joints) -> Floats:
    return columns.strong_column(joints).demand()


def _is_excused(column: Column) -> Bools:
    """21.6.2.3: a weak column that is confined from end to end."""
    widest = columns.hoop_spacings(column)
    confining = np.minimum(widest.at_ends, widest.for_confinement.min(axis=1))
    return columns.is_weak(column) & (column.hoops.spacing <= confining + 1e-9)


@RULES.check(
    "Strong column",
    clause={SPECIAL: "21.6.2.2"},
    quantity="moment",
    remedy="Strengthen the column, or confine it from end to end (21.6.2.3).",
)
def strong_column(column: Column) -> Working:
    return columns.strong_column(column.joints)(sum_Mnc=column.joint_strength).where(~_is_excused(column))


@RULES.notes
def weak_columns(column: Column) -> Iterator[Note]:
    text = msg("these columns are weaker than their beams, and are confined from end to end instead (21.6.2.3)")
    yield Note(warning(text), _is_excused(column))


@RULES.unchecked(
    "Joints within a storey", clause={SPECIAL: "21.6.2, 21.7"}, reason="make that level a storey to have them checked"
)
def within_a_storey(column: Column) -> Bools:
    return column.joints.at_mid_height


def _shear(joints: Joints) -> Working:
    """In the joint at the head of each column."""
    size = joints.column.size
    across = size[:, ::-1]
    confining = joints.face_widths[:, HEAD] >= 0.75 * across[..., None] - 1e-9  # 21.7.4.1
    both_sides = np.all(confining, axis=2).sum(axis=1)  # in how many directions
    area = size * np.minimum(across, joints.face_widths[:, HEAD].max(axis=2) + size)
    return BASIC(
        "V_u <= phi_Vn",
        "V_u = 1.25 * (sum_pull - sum_Mnb / h_c) if h_c < 1e9 else 1.25 * sum_pull",
        "phi_Vn = phi * gamma_j * _root * A_j @ kgf-cm",
        sum_pull=joints.beam_pull[:, HEAD],
        sum_Mnb=joints.hinge_moments[:, HEAD],
        h_c=joints.mean_height,
        gamma_j=np.array([3.2, 4.0, 5.3])[both_sides],
        A_j=np.minimum(area, joints.column.gross_area[:, None]),
        fc=joints.column.fc,
        phi=PHI_SHEAR,
    ).where(joints.framed[:, HEAD])


@RULES.check(
    "Joint shear",
    clause={SPECIAL: "21.7.4"},
    quantity="force",
    remedy="Enlarge the column, or deepen the beams at its top.",
)
def shear(column: Column) -> Working:
    return _shear(column.joints)


def too_weak(joints: Joints) -> Bools:
    demand, strength, framed = _shear(joints).sides()
    return np.any(framed & (demand > SLACK * strength), axis=1) & (joints.column.ductility == SPECIAL)


@RULES.notes
def under_walls(column: Column) -> Iterator[Note]:
    text = msg("Columns under a wall that stops must be confined from end to end (21.6.4.6)")
    yield Note(text, columns.is_under_wall(column))
