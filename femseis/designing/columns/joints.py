"""What beams bring to the ends of columns. Arrays (m, 2, 2) are by column, foot and head, and major and minor."""

import numpy as np
from scipy import sparse

from femseis.arrays import NONE, Floats, Ints, dot, largest_by
from femseis.designing.beams.demands import Faces
from femseis.designing.columns.demands import Columns
from femseis.standards.interface.beams import BOTTOM, TOP
from femseis.standards.interface.columns import FOOT, HEAD, Joints

_PARALLEL = 0.7  # a cosine
_PAIRS = np.empty((0, 2))
_NO_BEAMS = Faces(np.empty(0, int), np.empty((0, 3)), _PAIRS, _PAIRS, _PAIRS, np.empty(0))


def find_joints(columns: Columns, faces: Faces | None) -> Joints:
    faces, mesh, count = faces or _NO_BEAMS, columns.job.mesh, len(columns)
    # Each pair of a column's end, of which there are 2 m, and the face of a beam at it.
    identity = sparse.eye_array(len(mesh.xyz), format="csr")
    end, face = (identity[columns.joints.ravel()] @ identity[faces.joint].T).nonzero()
    cosine = dot(columns.axes[end // 2], faces.outward[face, None])
    ahead = cosine > 0

    def swaying(values: Floats) -> Floats:
        """As the frame sways, the beams on one side of a joint hog and those on the other sag."""
        senses = np.zeros((2, 2 * count, 2))
        for total, hogs in zip(senses, (ahead, ~ahead), strict=True):
            np.add.at(total, end, np.abs(cosine).round(6) * np.where(hogs, values[:, [TOP]], values[:, [BOTTOM]]))
        return senses.max(axis=0).reshape(count, 2, 2)

    widths = faces.width[face, None] * (np.abs(cosine) > _PARALLEL)
    by_side = [largest_by(end, widths * side, 2 * count).reshape(count, 2, 2) for side in (ahead, ~ahead)]
    moments, partner = swaying(faces.moment[face]), _partners(columns)
    above = partner[:, HEAD]
    within = np.isin(mesh.frames.joints[:, 0], faces.joint) & (mesh.frames.position > 0)
    return Joints(
        column=columns.bare,
        partner=partner,
        framed=(moments > 0) & ~columns.pinned[..., None] & ~columns.bare.in_wall[:, None],
        beam_moments=moments,
        hinge_moments=swaying(faces.hinge_moment[face]),
        beam_pull=swaying(faces.pull[face]),
        face_widths=np.stack(by_side, axis=3),
        mean_height=np.where(above == NONE, np.inf, (columns.height + columns.height[above]) / 2),
        at_mid_height=np.isin(columns.index, mesh.frames.member[within]),
    )


def _partners(columns: Columns) -> Ints:
    below, above = np.full((2, len(columns.job.mesh.xyz)), NONE)
    below[columns.joints[:, HEAD]] = above[columns.joints[:, FOOT]] = np.arange(len(columns))
    return np.column_stack([below[columns.joints[:, FOOT]], above[columns.joints[:, HEAD]]])


def with_partner(columns: Columns, joints: Joints, moments: Floats) -> Floats:
    """The strengths (m, 2) of each column, added to those of the one that it meets at each end."""
    crossed = np.abs(dot(columns.axes[:, None, 0], columns.axes[joints.partner, 0])) < _PARALLEL
    other = np.where(crossed[..., None], moments[joints.partner, ::-1], moments[joints.partner])
    return moments[:, None] + other * (joints.partner != NONE)[..., None]


def share_of_joint(columns: Columns, joints: Joints, moments: Floats) -> Floats:
    """Each column's part of what its joint is asked for, by its strength."""
    moments = np.maximum(moments, 1e-6)
    return moments[:, None] / with_partner(columns, joints, moments)
