"""Each storey's shear strength, from its reinforcement, for the codes' rule on weak storeys."""

import numpy as np

from femseis.analysis.solution import Solution
from femseis.arrays import NONE, Floats
from femseis.designing.columns.demands import strength_of
from femseis.designing.columns.hoops import web_hoops
from femseis.mesh.storeys.cuts import confining_columns
from femseis.model.geometry import groups_of
from femseis.model.materials import Concrete, Masonry
from femseis.model.parts import Member, Parts, Wall
from femseis.model.reinforcement import ColumnSteel, WallSteel
from femseis.model.sections import Section
from femseis.standards.interface import ConcreteStandard, Standards


def storey_strengths(solution: Solution, parts: Parts, standards: Standards) -> dict[tuple[int, int], float]:
    """By storey and axis: those given, and the sums over columns and walls where all of theirs is known."""
    mesh = solution.mesh
    uprights, frames = solution.probes.uprights, mesh.frames
    axial = solution.service_gravity().peak(solution.probes.upright_forces[2])
    totals = np.zeros((len(mesh.elevations), 2))
    wall_of, tie = confining_columns(mesh).T
    brick = np.array([isinstance(mesh.walls[n].material, Masonry) for n in wall_of], bool)
    free = np.ones((len(mesh.members), 2))  # along its wall, a confining column's strength is within Vm
    np.minimum.at(free, tie[brick], 1 - mesh.planes.tangent[wall_of[brick]] ** 2)
    members = frames.member != NONE
    clear = np.bincount(frames.member[members], (frames.length - frames.offsets.sum(axis=1))[members])
    first = np.flatnonzero(members & (frames.position == 0) & (uprights.of_frame != NONE) & (mesh.kind != "beam"))
    first = first[np.argsort(mesh.xyz[frames.joints[first, 0], 2])]
    for row, rows in groups_of(uprights.of_frame[first]).items():
        indices = frames.member[first[rows]]
        pieces, index = [mesh.members[n] for n in indices], indices[0]
        member = pieces[0]
        steels = [parts.member_steel.get((piece.storey, piece.name)) for piece in pieces]
        hooped = [steel for steel in steels if isinstance(steel, ColumnSteel) and steel.hoops]
        if len(hooped) < len(pieces):
            totals[member.storey, free[index] > 0.5] = np.nan
            continue
        strengths = _column(
            standards.concrete, pieces, hooped, frames.axes[first[rows], 1:], clear[indices], float(axial[row])
        )
        cosines = np.abs([uprights.along[row], uprights.along[row, ::-1]])
        totals[member.storey] += free[index] * _resolved(strengths, cosines)
    for index, wall in enumerate(mesh.walls):
        row = uprights.of_wall[index]
        if wall.pier:
            load = axial[row] * wall.length / uprights.size[row, 0]
            strength = _wall(standards, wall, parts.wall_steel.get((wall.storey, wall.name)), load)
            totals[wall.storey] += strength * mesh.planes.tangent[index] ** 2
    known = {(int(storey), int(axis)): float(totals[storey, axis]) for storey, axis in np.argwhere(totals > 0)}
    return known | parts.storey_strengths


def _column(
    standard: ConcreteStandard,
    pieces: list[Member],
    steels: list[ColumnSteel],
    axes: Floats,
    clear: Floats,
    axial: float,
) -> Floats:
    """Along its lowest piece's depth and width: the lesser of its shear strength and the shear that hinges it twice.

    The hinges may be at any two ends of its pieces, which come lowest first.
    """
    shears, moments = [], []
    for piece, steel, piece_axes in zip(pieces, steels, axes, strict=True):
        turn = np.abs(piece_axes @ axes[0].T)
        shear, moment = (_resolved(pair, turn) for pair in _section(standard, piece.type.section, steel, axial))
        shears.append(shear)
        moments += [
            moment * ("moment_major" not in end) for end in (piece.type.releases.start, piece.type.releases.end)
        ]
    heights = np.append(0.0, np.cumsum(clear)).repeat(2)[1:-1]
    low, high = np.nonzero(heights[:, None] < heights)
    hinging = (np.array(moments)[low] + np.array(moments)[high]) / (heights[high] - heights[low])[:, None]
    return np.vstack([shears, hinging]).min(axis=0)


def _resolved(strengths: Floats, cosines: Floats) -> Floats:
    """From a section's two axes (the rows of `cosines`) to two other directions, on an ellipse."""
    return 1 / np.hypot(*(cosines / np.maximum(strengths, 1e-9)[:, None]))


def _section(standard: ConcreteStandard, section: Section, steel: ColumnSteel, axial: float) -> tuple[Floats, Floats]:
    """Its strengths in shear and in bending, along its depth and width."""
    assert steel.hoops is not None
    strength = strength_of(section, steel, standard.sections)
    web, d, legs = web_hoops(section, steel, standard.columns)
    fc, fy, spacing = strength.fc, steel.rebar.fy, steel.hoops.spacing
    shear = standard.columns.shear_strength(fc, fy, web, d, legs, spacing, axial / strength.area)
    return shear, strength.strengths(np.array(axial)).mean(axis=1)


def _wall(standards: Standards, wall: Wall, steel: WallSteel | None, axial: float) -> float:
    """In shear alone: a wall's flexure is a matter of its whole height, not of one storey."""
    length = wall.solid_length
    if isinstance(wall.material, Masonry):
        return float(standards.masonry.walls.squat_strength(wall.material, wall.thickness, length, axial))
    if steel is None or not isinstance(wall.material, Concrete):
        return np.nan
    ratio = steel.horizontal.area_per_length / wall.thickness
    stress = standards.concrete.walls.shear_stress(wall.material.fc, steel.rebar.fy, np.inf, ratio)  # as if slender
    return float(stress) * wall.thickness * length
