"""The hinges of walls: fibres at the bottom and top of each storey, and a backbone in shear."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from femseis.arrays import NONE, Floats, Ints, Sparse, dot
from femseis.designing import e060, e070, layout
from femseis.mesh.data import Mesh
from femseis.mesh.storeys.uprights import wall_runs
from femseis.model.bars import Rebar
from femseis.model.geometry import groups_of
from femseis.model.materials import Concrete, Masonry
from femseis.model.parts import Wall
from femseis.nonlinear.hinges import asce41
from femseis.nonlinear.hinges.basis import END, SPAN, START, Offer, Site, cracking_torque
from femseis.nonlinear.model.equivalent_frame import columns_within
from femseis.nonlinear.model.hinge_arrays import BENDING, CRACKING, MINOR, SHEAR, TENSION, TORQUE, Fibres, Hinges

_HINGE_LENGTH = 0.1  # of the wall's length or clear height: short, since cracking is already in its stiffness
_ALONG = np.diff(np.sin(np.linspace(-np.pi / 2, np.pi / 2, 21))) / 2  # the fibres' sizes, finest at the ends
_ACROSS = np.array([0.12, 0.38, 0.38, 0.12])
_WALL_A = 0.015  # rad, over which the fibres' steel hardens
# In total drift, as a, b, c, IO, LS and CP. E.070 allows a confined wall 1/200; EN 1998-3 an unconfined one 0.004.
_MASONRY = np.array([(0.004, 0.004, 0.0, 0.0, 0.003, 0.004), (0.005, 0.010, 0.2, 0.0, 0.005, 0.010)])


class _Wall(NamedTuple):
    fibres: Any = NONE
    fc: Any = np.nan
    moment: Any = np.nan  # rough; it only sets the scale of the hinge
    shear: Any = np.nan
    squash: Any = np.inf
    confined: Any = False
    masonry: Any = False
    pull: Any = np.inf
    minor: Any = np.inf  # rough; these two stand in for the fibres where the user gives the strength


def wall_hinges(site: Site) -> list[Offer]:
    mesh, frames = site.mesh, site.mesh.frames
    own = np.flatnonzero(frames.wall != NONE)
    walls = np.arange(len(mesh.walls))
    first, last = own[np.searchsorted(frames.wall[own], walls)], own[np.searchsorted(frames.wall[own], walls + 1) - 1]
    element = np.column_stack([first, last])
    at = np.column_stack([frames.offsets[first, 0], frames.length[last] - frames.offsets[last, 1]])
    clear = np.diff(mesh.elevations)[mesh.planes.storey - 1] - frames.offsets[first, 0] - frames.offsets[last, 1]
    loads = _pier_forces(site, element, at)
    facts = [_wall(site, wall, *row) for wall, row in zip(mesh.walls, np.column_stack([clear, *loads]), strict=True)]
    wall = _Wall(*map(np.array, zip(*facts, strict=True)))
    area = mesh.planes.length * [each.thickness for each in mesh.walls]
    masonry, fc = wall.masonry, wall.fc
    perimeter = 2 * (mesh.planes.length + area / mesh.planes.length)
    site.knees[own, TORQUE] = np.nan_to_num(cracking_torque(fc, area, perimeter), nan=np.inf)[frames.wall[own]]
    site.knees[own, CRACKING] = np.where(masonry | np.isnan(fc), np.inf, asce41.WALL_CRACKING * wall.shear)[
        frames.wall[own]
    ]
    site.knees[own[:, None], [TENSION, MINOR]] = np.column_stack([wall.pull, wall.minor])[frames.wall[own]]
    elastic = (wall.shear / frames.rigidity[first, 4])[:, None] * [1, 1, 0, 1, 1, 1]
    in_masonry = np.maximum(_MASONRY[[int(each.confined) for each in mesh.walls]] - elastic, 0)
    if masonry.any():
        site.notes.append(
            "Masonry keeps E.070's Vm up to a drift of 1/200 if confined, and 0.004 if not. What follows that drift, "
            "and its limits in bending, are assumptions: see the manual."
        )
    twice = walls.repeat(2)

    def bending(axial: Floats, shear: Floats, _: Ints) -> Floats:
        stress = asce41.shear_stress(shear[:, 0], area[twice], fc[twice])
        return asce41.wall(axial / (area * fc)[twice], stress, wall.confined[twice])

    return [
        Offer(
            bending,
            element=element.ravel(),
            at=at.ravel(),
            action=np.full(len(twice), BENDING),
            strength=wall.moment[twice, None].repeat(2, axis=1),
            place=np.tile([START, END], len(walls)),
            span=twice,
            share=np.tile([0.0, 1.0], len(walls)),
            clear=clear[twice],
            fibres=wall.fibres[twice],
            squash=wall.squash[twice],
        ),
        Offer(
            lambda axial, *_: np.where(masonry[:, None], in_masonry, asce41.wall_in_shear(axial / (area * fc))),
            element=first,
            at=frames.length[first] / 2,
            action=np.full(len(walls), SHEAR),
            strength=wall.shear[:, None].repeat(2, axis=1),
            place=np.full(len(walls), SPAN),
            span=walls,
            share=np.full(len(walls), 0.5),
            clear=clear,
            hardens=False,
        ),
    ]


def flange_couples(mesh: Mesh, hinges: Hinges) -> Sparse:
    """From the hinges' axial loads, the moment that the rest of its section adds to each wall's hinges in bending.

    That is the walls in line with it, the straight runs of wall that cross those, and the columns within any of them.
    """
    frames, planes, count = mesh.frames, mesh.planes, len(mesh.walls)
    own = np.flatnonzero(frames.wall != NONE)
    element_of = dict(zip(frames.wall[own].tolist(), own.tolist(), strict=True))
    run = wall_runs(mesh, [True] * count) if count else np.empty(0, int)
    holder, column = np.concatenate([columns_within(mesh, Concrete), columns_within(mesh, Masonry)]).T
    pairs, centre = [np.empty((0, 2), int)], np.zeros((count, 2))
    for web in groups_of(run).values() if count else ():
        joined = np.flatnonzero(np.isin(run, run[[web[0], *(other for other, *_ in planes.junctions(web))]]))
        others = [element_of[n] for n in joined.tolist() if len(web) > 1 or n != web[0]]
        elements = np.union1d(others, column[np.isin(holder, joined)]).astype(int)
        pairs.append(np.column_stack([web.repeat(len(elements)), np.tile(elements, len(web))]))
        centre[web] = np.average(planes.plan[web].mean(axis=1), axis=0, weights=planes.length[web])
    wall, element = np.concatenate(pairs).T
    arm = dot(mesh.xyz[frames.joints[element, 0], :2] - centre[wall], planes.tangent[wall])
    # Parallel walls share a flange.
    alike = 2 * element + (np.abs(planes.tangent[wall, 0]) > 0.7)
    couples = sparse.csr_array((arm / np.bincount(alike)[alike], (wall, element)), (count, len(frames)))
    rows, webs = np.arange(len(hinges)), (frames.wall[hinges.element] != NONE) & ~hinges.in_shear
    of_wall = sparse.csr_array(
        (np.ones(webs.sum()), (rows[webs], frames.wall[hinges.element[webs]])), (len(rows), len(mesh.walls))
    )
    to_element = sparse.csr_array(
        (1 / np.bincount(hinges.element)[hinges.element], (hinges.element, rows)), (len(frames), len(rows))
    )
    return of_wall @ couples @ to_element


def _pier_forces(site: Site, element: Ints, at: Floats) -> tuple[Floats, Floats, Floats]:
    """Each wall's gravity load, and its shear and moment in the push, with its share of its confining columns."""
    mesh = site.mesh
    gravity = site.forces(site.gravity, element[:, 0], at[:, 0])[:, 0]
    pushed = site.forces(site.pushed, element.ravel(), at.ravel()).reshape(-1, 2, 5)
    wall, column = columns_within(mesh, Masonry).T
    moment = pushed[..., 3]
    if len(wall):
        shares = 1 / np.bincount(column)[column]
        carried, couple = (
            site.forces(case, column, np.zeros(len(column)))[:, 0] for case in (site.gravity, site.pushed)
        )
        arm = mesh.xyz[mesh.frames.joints[column, 0], :2] - mesh.planes.plan[wall].mean(axis=1)
        gravity += np.bincount(wall, shares * carried, len(gravity))
        moment = moment + np.bincount(wall, couple * dot(arm, mesh.planes.tangent[wall]), len(gravity))[:, None]
    return gravity, np.abs(pushed[:, 0, 1]), np.abs(moment).max(axis=1)


def _wall(site: Site, wall: Wall, clear: float, gravity: float, shear: float, moment: float) -> _Wall:
    material, length, thickness = wall.material, wall.length, wall.thickness
    steel, area = site.mesh.building.parts.wall_steel.get((wall.storey, wall.name)), length * thickness
    if isinstance(material, Masonry):
        fc, rebar, bars, confined = material.fm, Rebar(), np.empty((0, 3)), False
        alpha = e070.alpha(shear, moment, length)
        strength = e070.cracking_shear(e070.shear_strength(material), alpha, thickness, length, max(gravity, 0))
    elif isinstance(material, Concrete) and steel:
        fc, rebar = material.fc * site.factors[0], site.rebar(steel.rebar)
        cage = layout.wall_cage(length, thickness, steel)
        bars = np.column_stack([cage.points, cage.areas])
        confined = bool(steel.hoops and steel.ends and steel.hoops.spacings[0] <= 8 * steel.ends.smallest)
        aspect, ratio = site.mesh.elevations[-1] / length, steel.horizontal.area_per_length / thickness
        strength = area * e060.wall_shear_stress(fc, rebar.fy, aspect, ratio)
    else:
        return _Wall()
    hinge, pull = _HINGE_LENGTH * min(length, clear), rebar.fy * bars[:, 2].sum()
    y, z = ((np.cumsum(sizes) - sizes / 2 - 0.5) * whole for sizes, whole in ((_ALONG, length), (_ACROSS, thickness)))
    yield_strain = rebar.fy / rebar.elastic_modulus
    site.sections.append(
        Fibres(
            concrete=np.column_stack([y.repeat(len(z)), np.tile(z, len(y)), area * np.outer(_ALONG, _ACROSS).ravel()]),
            steel=bars,
            crushing=0.85 * fc,
            modulus=material.elastic_modulus,
            fy=rebar.fy,
            steel_modulus=rebar.elastic_modulus,
            # The steel at half the length from the neutral axis gains the hardening by the usual rotation a.
            steel_hardening=max(site.hardening, 0.01) * yield_strain / (_WALL_A * length / 2 / hinge),
            length=hinge,
            yield_curvatures=2 * yield_strain / np.array([length, thickness]),
        )
    )
    scale = (pull + max(gravity, 0.02 * fc * area)) * length / 2
    kind = len(site.sections) - 1
    return _Wall(
        kind,
        fc,
        scale,
        float(strength),
        0.85 * fc * area + pull,
        confined,
        isinstance(material, Masonry),
        max(pull, 1e-4 * fc * area),
        0.9 * scale * thickness / length,
    )
