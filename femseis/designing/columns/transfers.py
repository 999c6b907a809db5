"""The columns that carry a wall which stops above them."""

import numpy as np

from femseis.arrays import NONE, Bools, Floats
from femseis.designing.columns.demands import Columns
from femseis.mesh.data import Mesh
from femseis.mesh.frames.spans import beam_spans
from femseis.standards.interface.columns import HEAD, Joints

_STEP = np.array([0, 0, 0.01])  # off a floor, into the storey above or below


def carrying_walls(columns: Columns, joints: Joints) -> Bools:
    """Those under such a wall, or under a beam that it stands on, all the way down."""
    mesh, tops = columns.job.mesh, columns.joints[:, HEAD]
    if not mesh.walls:
        return np.zeros(len(columns), bool)
    beams = np.flatnonzero(mesh.kind == "beam")
    loaded = beams[_wall_stops(mesh, mesh.xyz[mesh.frames.joints[beams]].mean(axis=1))]
    carrying = _wall_stops(mesh, mesh.xyz[tops])
    if len(loaded):
        spans = beam_spans(mesh, np.unique(mesh.frames.member[beams]), parts=1)
        carrying |= np.isin(tops, spans.joints[spans.span[np.isin(spans.element, loaded)]])
    above = joints.partner[:, HEAD]
    for row in np.argsort(-mesh.xyz[tops, 2]).tolist():
        carrying[row] |= above[row] != NONE and carrying[above[row]]
    return carrying


def _wall_stops(mesh: Mesh, points: Floats) -> Bools:
    """Whether a wall rises from each point with none under it in its plane."""
    planes = mesh.planes
    wall, point, _ = planes.locate(points + _STEP)
    bearing = np.array([mesh.walls[n].pier is not None for n in wall.tolist()], bool)
    stops = bearing & (planes.along(points[point] - _STEP, planes.tangent[wall]) == NONE)
    return np.isin(np.arange(len(points)), point[stops])
