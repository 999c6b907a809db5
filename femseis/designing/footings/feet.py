"""What stands on each footing: a column, a straight wall, or walls that meet."""

from dataclasses import astuple, dataclass, replace

import numpy as np

from femseis.analysis import measures
from femseis.arrays import Floats, Ints
from femseis.designing import e060
from femseis.designing.job import M2, M3, V2, V3, Actions, Job, P
from femseis.designing.ledger import Part
from femseis.model.geometry import at_height, components, groups_of, points_on
from femseis.model.materials import Concrete, Masonry

_FC = 210 * e060.KGF_CM2  # under masonry and steel


@dataclass(frozen=True)
class Foot:
    """Pairs are along its first wall, or the column's depth, and across it."""

    part: Part
    wall: bool
    masonry: bool
    centre: Floats
    axes: Floats  # (2, 2), in plan
    lines: Floats  # (n, 2, 2), from the centre
    sizes: Floats  # (n, 2), of each wall or of the column
    fc: float
    actions: Actions

    def lowered(self, depth: float) -> "Foot":
        """With its actions taken about a point that much further down."""
        shift = np.eye(6)
        shift[[V2, V3], [M3, M2]] = depth
        return replace(self, actions=Actions(*(values @ shift for values in astuple(self.actions))))

    def factored(self) -> tuple[Floats, Floats, Floats]:
        """Load, moments, and the factor on dead load, in each combination of E.060 9.2."""
        points = self.actions.factored()[0]
        return points[:, 0], points[:, 1:], np.append(1.4, np.repeat([1.25, 0.9], len(points) // 2))

    def service(self) -> tuple[Floats, Floats, Floats]:
        """Load, moments and horizontal force: under gravity, then with 0.8 of each earthquake (E.060 15.2.5)."""
        actions = self.actions
        whole = actions.dead + actions.live
        points = np.vstack([whole[:, [P, M3, M2]], actions.corners(np.array([whole, actions.dead]), 0.8)[0]])
        quakes = np.vstack([[0, 0], actions.quakes[:, 0][:, [V2, V3]]])
        pushes = np.hypot(*(np.abs(whole[0, [V2, V3]]) + 0.8 * quakes).T)
        return points[:, 0], points[:, 1:], np.append(pushes[0], np.tile(pushes[1:].repeat(8), 2))


def find_feet(job: Job, framing: Ints) -> list[Foot]:
    """A column that stands in a wall goes with it, unless the wall is masonry and the column is `framing`."""
    mesh, uprights = job.mesh, job.solution.probes.uprights
    supported = np.flatnonzero(mesh.grounded)
    standing = np.flatnonzero(np.isin(uprights.kind, ("wall", "column")))
    lines = at_height(uprights.foot[standing], uprights.base[standing, None])
    is_wall = uprights.kind[standing] == "wall"
    wall, joint, _ = points_on(mesh.xyz[supported], lines[is_wall])
    columns = mesh.find(lines[~is_wall, 0])
    materials = {(member.storey, member.name): member.type.section.material for member in mesh.members}
    materials |= {(wall.storey, wall.name): wall.material for wall in mesh.walls}
    keys = [(uprights.storey[upright], uprights.name[upright]) for upright in standing]
    brick = np.array([isinstance(materials[key], Masonry) for key in keys], bool)
    padded = mesh.frames.joints[np.isin(mesh.frames.member, framing), 0]
    carried = ~(brick[is_wall][wall] & np.isin(supported[joint], padded))
    wall, joint = wall[carried], joint[carried]
    alone = np.isin(columns, np.setdiff1d(supported, supported[joint]))
    owners = np.concatenate([np.flatnonzero(is_wall)[wall], np.flatnonzero(~is_wall)[alone]])
    joints = np.concatenate([supported[joint], columns[alone]])
    strays = [Part("support", mesh.joint_name(n), "") for n in np.setdiff1d(supported, joints)]
    job.ledger.leave("Other supports", "E.060 Ch. 15", "no column or wall stands on them", strays)
    if not len(joints):
        return []

    links = np.column_stack([owners, len(standing) + joints])
    _, row = np.unique(components(len(standing) + len(mesh.xyz), links)[owners], return_inverse=True)
    groups = [np.unique(owners[rows]) for rows in groups_of(row).values()]
    sizes = np.maximum(uprights.size[standing], 0.1)
    origins = np.array([np.average(lines[own].mean(axis=1), axis=0, weights=sizes[own, 0]) for own in groups])
    along = uprights.along[standing[[own[0] for own in groups]]]
    factors = job.upright_factors(standing)
    actions = job.actions(
        measures.turned(measures.reactions(job.solution.structure, joints, row, origins), along),
        np.column_stack([factors[:, own].max(axis=1) for own in groups]),
    )
    feet = []
    for n, own in enumerate(groups):
        fc = min(material.fc if isinstance(material := materials[keys[k]], Concrete) else _FC for k in own)
        part = Part("footing", " + ".join(keys[k][1] for k in own), "")
        axes, centre = np.array([along[n], along[n, ::-1] * [-1, 1]]), origins[n, :2]
        local = (lines[own, :, :2] - centre) @ axes.T
        masonry = bool(brick[own].any())
        feet.append(Foot(part, bool(is_wall[own[0]]), masonry, centre, axes, local, sizes[own], fc, actions[[n]]))
    return feet
