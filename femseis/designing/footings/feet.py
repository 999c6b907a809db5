"""What stands on each footing: a column, a straight wall, or walls that meet."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from femseis.analysis import measures
from femseis.arrays import Bools, Floats, Ints, norm
from femseis.designing.actions import M2, M3, V2, V3, Actions
from femseis.designing.job import Job
from femseis.designing.ledger import Part
from femseis.model.geometry import at_height, components, groups_of, points_on
from femseis.model.materials import Concrete, Masonry
from femseis.standards.interface.building import Combinations


class Factored(NamedTuple):
    """For each combination."""

    load: Floats
    moments: Floats  # (n, 2)
    dead_factor: Floats


class Service(NamedTuple):
    """For each combination that the soil is checked under."""

    load: Floats
    moments: Floats  # (n, 2)
    push: Floats  # the horizontal force
    seismic: Bools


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
        forces = {name: getattr(self.actions, name) @ shift for name in ("dead", "live", "quakes")}
        return replace(self, actions=replace(self.actions, **forces))

    @cached_property
    def factored(self) -> Factored:
        actions = self.actions
        (load,), (moments,) = actions.loads()
        gravity, seismic = actions.combinations.gravity, actions.combinations.seismic
        return Factored(load, moments, actions.for_each_load([c.dead for c in gravity], [[c.dead] for c in seismic]))

    def service(self, combinations: Combinations) -> Service:
        actions, shears = replace(self.actions, combinations=combinations), [V2, V3]
        (load,), (moments,) = actions.loads()
        # Every seismic combination takes the horizontal force of the heaviest.
        by_quakes = np.multiply.outer([c.quake for c in combinations.seismic], actions.quakes[:, 0, shears])
        with_quakes = np.abs(actions.heaviest_with_quake[0, shears]) + by_quakes
        push = actions.for_each_load(norm(actions.gravity[:, 0, shears]), norm(with_quakes))
        return Service(load, moments, push, seismic=np.arange(len(load)) >= len(combinations.gravity))


def find_feet(job: Job, framing: Ints) -> tuple[list[Foot], list[Part]]:
    """The feet, and the supports on which no column or wall stands.

    A column that stands in a wall goes with it, unless the wall is masonry and the column is `framing`.
    """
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
    strays = [Part("support", mesh.joint_name(n)) for n in np.setdiff1d(supported, joints)]
    if not len(joints):
        return [], strays

    links = np.column_stack([owners, len(standing) + joints])
    _, row = np.unique(components(len(standing) + len(mesh.xyz), links)[owners], return_inverse=True)
    groups = [np.unique(owners[rows]) for rows in groups_of(row).values()]
    sizes = np.maximum(uprights.size[standing], 0.1)
    origins = np.array([np.average(lines[group].mean(axis=1), axis=0, weights=sizes[group, 0]) for group in groups])
    along = uprights.along[standing[[group[0] for group in groups]]]
    factors = job.upright_factors(standing)
    actions = job.actions(
        measures.turned(measures.reactions(job.solution.structure, joints, row, origins), along),
        np.column_stack([factors[:, group].max(axis=1) for group in groups]),
    )
    feet, least_fc = [], job.concrete.footings.LEAST_FC  # under masonry and steel
    for n, group in enumerate(groups):
        axes, centre = np.array([along[n], along[n, ::-1] * [-1, 1]]), origins[n, :2]
        foot = Foot(
            part=Part("footing", " + ".join(keys[k][1] for k in group)),
            wall=bool(is_wall[group[0]]),
            masonry=bool(brick[group].any()),
            centre=centre,
            axes=axes,
            lines=(lines[group, :, :2] - centre) @ axes.T,
            sizes=sizes[group],
            fc=min(material.fc if isinstance(material := materials[keys[k]], Concrete) else least_fc for k in group),
            actions=actions[[n]],
        )
        feet.append(foot)
    return feet, strays
