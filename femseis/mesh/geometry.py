"""From members, walls and slabs to joints and elements. Whatever crosses or touches is joined."""

import math
from dataclasses import replace

import numpy as np

from femseis.arrays import Floats, Ints, cross
from femseis.errors import InputError
from femseis.mesh.data import Frames, Geometry
from femseis.mesh.floors.footprints import find_footprints
from femseis.mesh.floors.slab_grid import grid_slabs
from femseis.mesh.frames import links
from femseis.mesh.frames.members import member_frames
from femseis.mesh.shells import make_shells
from femseis.mesh.walls.grid import grid_walls
from femseis.mesh.walls.planes import WallPlanes, embedments
from femseis.model import limits
from femseis.model.geometry import at_height, crossings, inner_points, merge, pair_keys, ring_edges, split
from femseis.model.grid import TOLERANCE
from femseis.model.layout import Layout, level_name
from femseis.model.parts import Member

_WHOLE = 1000.0  # m, a mesh size that divides nothing


def build_geometry(building: Layout) -> Geometry:
    parts = building.parts
    members, walls = tuple(parts.members.values()), tuple(parts.walls.values())
    _check_size(building)
    planes = WallPlanes(walls, np.array(building.elevations))
    lines = np.array([(member.start, member.end) for member in members]).reshape(-1, 2, 3)
    footings = _footings(building)

    points = _key_points(building, lines, planes, footings)
    embedded = embedments(planes, members, lines, points)
    wall_corners, wall = grid_walls(planes, points, embedded, _wall_sizes(building))
    points = np.concatenate([points, wall_corners.reshape(-1, 3)])
    footprints = find_footprints(building, members, lines, planes)
    slab_lines = np.concatenate([lines, planes.top, planes.bottom, footprints.lines])
    slab_corners, floor = _slab_shells(building, slab_lines, points, footprints.graded)
    if building.vertical_mass:
        points = np.concatenate([_along_beams(members, lines, points, slab_corners, 2 * building.mesh_size), points])
    xyz, label = merge(np.concatenate([points, slab_corners.reshape(-1, 3)]))
    shell_joints = label[len(label) - 4 * (len(wall) + len(floor)) :].reshape(-1, 4)

    member, joints = split(xyz, lines)
    in_wall = planes.contain(xyz[joints].mean(axis=1))
    # Where a member runs along a wall it spreads its own moment, and a link beside it would take its forces.
    edges = shell_joints[: len(wall)].reshape(-1, 2)
    edges = edges[~np.isin(pair_keys(edges), pair_keys(joints))]
    frames = Frames.join(
        member_frames(xyz, members, member, joints, in_wall, building.shear_deformation),
        links.wide_columns(xyz, planes, building.shear_deformation),
        links.arms(xyz, planes, footings),
        links.embedded_links(xyz, embedded, members, edges),
        links.straight_tops(xyz, planes, edges),
        links.footprint_links(xyz, footprints.lines, footprints.columns),
    )
    shells = make_shells(xyz, shell_joints, walls, wall, parts.floors, floor, building.like_etabs)

    # Some key points carry nothing, such as a wall's corner inside a doorway.
    used = np.unique(np.concatenate([frames.joints.ravel(), shells.joints.ravel()]))
    frames = replace(frames, joints=np.searchsorted(used, frames.joints))
    shells = replace(shells, joints=np.searchsorted(used, shells.joints))
    return Geometry(building, members, walls, xyz[used], frames, shells)


def _check_size(building: Layout) -> None:
    parts, sizes, slabs = building.parts, _wall_sizes(building), _slab_sizes(building)
    if not parts.members and not parts.walls:
        raise InputError(f"{building.name!r} has no structure. Add columns and beams, or walls.")
    shells = sum(floor.polygon.area / slabs[floor.storey] ** 2 for floor in parts.floors if floor.meshed) + sum(
        wall.length * building.storey_heights[wall.storey - 1] / size.prod()
        for wall, size in zip(parts.walls.values(), sizes, strict=True)
        if wall.model != "wide_column"
    )
    least = min(sizes.max(axis=1).min(initial=np.inf), slabs.min(), building.mesh_size)
    limits.SHELLS.enforce(shells, f"mesh_size={least:g} m would make about")
    if building.vertical_mass:
        length = sum(math.dist(m.start, m.end) for m in parts.members.values() if m.type.kind == "beam")
        limits.BEAM_PIECES.enforce(length / (2 * building.mesh_size), "With vertical_mass, the mesh would have about")


def _slab_sizes(building: Layout) -> Floats:
    """For each level; infinite where no floor is meshed."""
    sizes = np.full(len(building.elevations), np.inf)
    for floor in building.parts.floors:
        if floor.meshed:
            sizes[floor.storey] = min(sizes[floor.storey], floor.mesh_size or 2 * building.mesh_size)
    return sizes


def _wall_sizes(building: Layout) -> Floats:
    """(walls, 2): the width and height of shells. They are no wider than a slab's, whose joints must be theirs."""
    walls, slabs = building.parts.walls.values(), _slab_sizes(building)
    # Corners of openings concentrate strain, and converge more slowly than solid walls do.
    own = [_WHOLE if w.model == "panel" else w.mesh_size or building.mesh_size / (2 if w.holes else 1) for w in walls]
    return np.column_stack([np.minimum(own, [slabs[wall.storey - 1 : wall.storey + 1].min() for wall in walls]), own])


def _footings(building: Layout) -> Ints:
    """The walls that stand on springs."""
    parts = building.parts
    last = {(s.level + 1, s.wall): s for s in parts.supports if s.wall is not None}
    return np.array([i for i, key in enumerate(parts.walls) if key in last and last[key].elastic], int)


def _key_points(building: Layout, lines: Floats, planes: WallPlanes, footings: Ints) -> Floats:
    """The points that must be joints whatever the mesh size."""
    parts, z = building.parts, building.elevations
    edges = [(at_height(ring_edges(f.polygon), z[f.storey]), f.storey) for f in parts.floors if f.meshed]
    segments = np.concatenate([lines, planes.top, planes.bottom, *(edge for edge, _ in edges)])
    storeys = np.concatenate(
        [
            [member.storey for member in parts.members.values()],
            planes.storey,
            planes.storey - 1,
            *(np.full(len(edge), storey) for edge, storey in edges),
        ]
    ).astype(int)
    named = [(*load.point, z[load.storey] - load.drop) for load in parts.point_loads]
    named += [(*support.point, z[support.level] - support.drop) for support in parts.supports if support.point]
    middles = [planes.top[planes.wide], planes.bottom[planes.wide], planes.bottom[footings]]
    points = [
        segments.reshape(-1, 3),
        *(edge.mean(axis=1) for edge in middles),
        crossings(segments, storeys),
        np.reshape(named, (-1, 3)),
    ]
    return merge(np.concatenate(points))[0]


def _along_beams(members: tuple[Member, ...], lines: Floats, points: Floats, slabs: Floats, size: float) -> Floats:
    """Joints that let beams carry vertical mass between their supports."""
    joints = merge(np.concatenate([points, slabs.reshape(-1, 3)]))[0]
    beams = lines[[member.type.kind == "beam" for member in members]]
    return inner_points(joints[split(joints, beams)[1]], size)


def _slab_shells(building: Layout, lines: Floats, points: Floats, graded: Floats) -> tuple[Floats, Ints]:
    floors = building.parts.floors
    corners, owners = [np.empty((0, 4, 3))], [np.empty(0, int)]
    known: dict[tuple[bytes, ...], list[Floats]] = {}
    sizes = _slab_sizes(building)
    for storey in sorted({floor.storey for floor in floors if floor.meshed}):
        z = building.elevations[storey]
        own = [i for i, floor in enumerate(floors) if floor.meshed and floor.storey == storey]
        outlines = [floors[i].polygon for i in own]
        on_level = np.unique(lines[(np.abs(lines[..., 2] - z) <= TOLERANCE).all(axis=1), :, :2], axis=0)
        nodes = np.unique(points[np.abs(points[:, 2] - z) <= TOLERANCE, :2], axis=0)
        extra = graded[np.abs(graded[:, 2] - z) <= TOLERANCE, :2]
        key = (*(a.tobytes() for a in (on_level, nodes, extra, sizes[storey])), *(outline.wkb for outline in outlines))
        if key not in known:
            known[key] = grid_slabs(outlines, on_level, nodes, extra, sizes[storey])
        for index, plan in zip(own, known[key], strict=True):
            area = cross(plan[:, 2] - plan[:, 0], plan[:, 3] - plan[:, 1]).sum() / 2
            if abs(area / floors[index].polygon.area - 1) > 0.01:
                raise InputError(
                    f"The slab on {level_name(building, storey)} has details finer than its mesh, which covers "
                    f"{area:.3g} of its {floors[index].polygon.area:.3g} m2. Give a smaller mesh_size."
                )
            corners.append(at_height(plan, z))
            owners.append(np.full(len(plan), index))
    return np.concatenate(corners), np.concatenate(owners)
