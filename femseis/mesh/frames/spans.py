"""The clear spans of beams and columns between their supports, and stations along them."""

from dataclasses import dataclass

import numpy as np

from femseis.arrays import NONE, Bools, Floats, Ints, dot, largest_by
from femseis.mesh.data import Mesh
from femseis.mesh.storeys.uprights import plan_degrees
from femseis.model.geometry import components


@dataclass(frozen=True)
class Spans:
    """A span may be part of a member, or run through several. Stations are sorted along each span."""

    # For each station.
    element: Ints
    at: Floats  # along the element
    span: Ints
    x: Floats  # from the span's first face
    sense: Floats  # 1 where the element runs with the span, -1 against
    # For each span.
    ends: Ints  # (n, 2), stations
    joints: Ints  # (n, 2)
    tangent: Floats  # (n, 3)
    supported: Bools  # (n, 2)

    @property
    def clear(self) -> Floats:
        return self.x[self.ends[:, 1]]


def beam_spans(mesh: Mesh, members: Ints, parts: int = 12) -> Spans:
    """Between the columns and walls that carry them. What lies within a wall is left out."""
    frames, joints = mesh.frames, mesh.frames.joints
    supports = mesh.fixed[:, 2] | mesh.planes.contain(mesh.xyz - [0, 0, 0.01])
    upright = joints[mesh.kind == "column"]
    supports[upright[np.arange(len(upright)), mesh.xyz[upright, 2].argmax(axis=1)]] = True
    elements = np.flatnonzero(np.isin(frames.member, members))
    elements = elements[~mesh.planes.contain(mesh.xyz[joints[elements]].mean(axis=1) - [0, 0, 0.01])]
    return _spans(mesh, elements, supports, plan_degrees(frames.axes[elements, 0, :2]), parts)


def column_spans(mesh: Mesh, members: Ints, across: Floats | None = None) -> Spans:
    """Between the beams, floors and walls that brace them; with `across`, in that direction of each member."""
    frames, shells = mesh.frames, mesh.shells
    elements = np.flatnonzero(np.isin(frames.member, members))
    supports = mesh.tied | mesh.fixed.any(axis=1)
    supports[shells.joints[shells.wall == NONE]] = True
    others = np.flatnonzero((mesh.kind != "column") & (frames.member != NONE))
    if across is None:
        supports[frames.joints[others]] = True
        supports |= mesh.planes.contain(mesh.xyz)
    else:
        heading = np.zeros_like(mesh.xyz)
        heading[frames.joints[elements]] = across[np.searchsorted(members, frames.member[elements]), None]
        bracing = np.abs(dot(heading[frames.joints[others]], frames.axes[others, None, 0])) > 0.5
        supports[frames.joints[others][bracing]] = True
        supports |= mesh.planes.along(mesh.xyz, heading) != NONE
    return _spans(mesh, elements, supports, np.zeros(len(elements), int), 1)


def _spans(mesh: Mesh, elements: Ints, supports: Bools, bearing: Ints, parts: int) -> Spans:
    frames = mesh.frames
    joints = frames.joints[elements]
    own = -1 - np.arange(joints.size).reshape(-1, 2)
    stops, links = np.unique(
        np.where(supports[joints], own, joints * 180 + bearing[:, None]).ravel(), return_inverse=True
    )
    chain = components(len(stops), links.reshape(-1, 2))[links[::2]]
    faces = np.column_stack([frames.offsets[elements, 0], frames.length[elements] - frames.offsets[elements, 1]])
    clear = np.diff(faces)[:, 0]
    keep = clear >= np.minimum(0.02 * frames.length[elements], largest_by(chain, clear, len(stops))[chain])
    _, leader, span = np.unique(chain, return_index=True, return_inverse=True)
    tangent = frames.axes[elements[leader], 0]

    # The joints at a span's ends count the elements that lie wholly within a support.
    reach = dot(mesh.xyz[joints], tangent[span, None]).ravel()
    order = np.lexsort((reach, span.repeat(2)))
    outer = joints.ravel()[order[_first_and_last(span.repeat(2)[order])]]

    elements, faces, clear, span = elements[keep], faces[keep], clear[keep], span[keep]
    count = np.ceil(parts * clear / np.bincount(span, clear)[span] - 1e-9).astype(int).clip(min=1) + 1
    row = np.repeat(np.arange(len(elements)), count)
    step = np.arange(len(row)) - (np.cumsum(count) - count)[row]
    at = faces[row, 0] + clear[row] * step / (count[row] - 1)
    element, span = elements[row], span[row]
    x = dot(mesh.xyz[frames.joints[element, 0]] + at[:, None] * frames.axes[element, 0], tangent[span])
    # By element first, since round-off may swap the stations that two of them share.
    order = np.lexsort((x, (np.bincount(row, x) / count)[row], span))
    element, at, span, x = element[order], at[order], span[order], x[order]
    ends = _first_and_last(span)
    sense = np.sign(dot(frames.axes[element, 0], tangent[span]))
    return Spans(
        element,
        at,
        span,
        x - x[ends[span, 0]],
        sense,
        ends,
        outer,
        tangent,
        supports[outer],
    )


def _first_and_last(labels: Ints) -> Ints:
    """Of each run of equal labels."""
    return np.column_stack([np.flatnonzero(np.diff(labels, prepend=-1)), np.flatnonzero(np.diff(labels, append=-1))])
