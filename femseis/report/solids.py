"""Members, walls and floors as closed surfaces of their true size."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from scipy.spatial import KDTree

from femseis.arrays import NONE, Floats, Ints, dot
from femseis.mesh.data import Geometry
from femseis.model.geometry import at_height, groups_of
from femseis.model.sections import Section
from femseis.model.slabs import SolidSlab
from femseis.report.scene import Solid

_SHEET = 0.04  # m, for a floor that is only a load
# m. Faces in one plane flicker, so each kind stands out by a little more than the next.
_PROUD = {"column": 0.003, "beam": 0.0015, "brace": -0.0015, "slab": -0.003}
_STATIONS = 7


def solids_of(geometry: Geometry, shape: Floats | None) -> dict[str, Solid]:
    """A solid for each kind of part. `shape` is a mode's six displacements at each joint."""
    motion = np.zeros((len(geometry.xyz), 6)) if shape is None else shape
    groups = defaultdict(list)
    for kind, solid in (
        *_members(geometry, motion, 2 if shape is None else _STATIONS),
        *_walls(geometry, motion),
        *_floors(geometry, motion),
    ):
        groups[kind].append(solid)
    return {kind: _joined(solids, np.append(geometry.origin, 0.0)) for kind, solids in groups.items()}


def _joined(solids: list[Solid], origin: Floats) -> Solid:
    """The solids as one, about the middle of the plan, since graphics cards have only seven digits."""
    starts = np.cumsum([0, *(len(solid.points) for solid in solids[:-1])])
    return Solid(
        np.vstack([solid.points for solid in solids]) - origin,
        np.vstack([solid.motion for solid in solids]),
        np.vstack([solid.triangles + start for solid, start in zip(solids, starts, strict=True)]),
    )


def _members(geometry: Geometry, motion: Floats, stations: int) -> Iterator[tuple[str, Solid]]:
    frames, elements = geometry.frames, defaultdict(list)
    for element in np.flatnonzero(frames.member != NONE).tolist():
        kind = geometry.members[frames.member[element]].type
        elements[kind.kind, kind.section].append(element)
    groups = [(name, np.array(rows), _outline(section, _PROUD[name])) for (name, section), rows in elements.items()]
    # A column that nothing continues rises to the top of its beams, which would else leave a notch.
    rise = np.zeros(len(geometry.xyz))
    for _, rows, outline in (group for group in groups if group[0] == "beam"):
        np.maximum.at(rise, frames.joints[rows], outline.bounds[2] + frames.shift[rows, 2:] + _PROUD["column"])
    rise[frames.joints[geometry.kind == "column", 0]] = 0.0
    for name, rows, outline in groups:
        extra = rise[frames.joints[rows, 1]] * (name == "column")
        yield name, _extruded(geometry, motion, rows, outline, stations, extra)


def _outline(section: Section, proud: float) -> Any:
    """A section's polygon, grown by `proud`. One with no size is the rectangle of the same area and major inertia."""
    if all(section.size):
        polygon = shapely.Polygon(section.outline)
    else:
        depth = math.sqrt(12 * section.properties.inertia_major / section.properties.area)
        width = section.properties.area / depth
        polygon = shapely.box(-depth / 2, -width / 2, depth / 2, width / 2)
    grown = polygon.buffer(proud, join_style="mitre")
    return grown if isinstance(grown, shapely.Polygon) and grown.area > polygon.area / 2 else polygon


def _extruded(geometry: Geometry, motion: Floats, rows: Ints, outline: Any, stations: int, extra: Floats) -> Solid:
    frames, (corners, cap) = geometry.frames, _triangulated(outline)
    axes, share = frames.section_axes(rows), np.linspace(0, 1, stations)
    across = (corners @ axes[:, 1:] + frames.shift[rows, None])[:, None]
    along = ((frames.length[rows] + extra)[:, None] * share)[..., None] * axes[:, None, 0]
    points = (geometry.xyz[frames.joints[rows, :1]] + along)[:, :, None] + across
    moved, turned = _bent(geometry, motion, rows, share)
    moves = moved[:, :, None] + np.cross(turned[:, :, None], across)
    faces = _layered(cap, len(corners), stations) + (stations * len(corners) * np.arange(len(rows)))[:, None, None]
    # The elements of one member or wall have no caps between them, so that no seam shows.
    seam, kept = (np.diff(frames.member[rows]) == 0)[:, None], np.ones(faces.shape[:2], bool)
    kept[1:, : len(cap)] = kept[:-1, len(cap) : 2 * len(cap)] = ~seam
    return Solid(points.reshape(-1, 3), moves.reshape(-1, 3), faces[kept])


def _bent(geometry: Geometry, motion: Floats, rows: Ints, share: Floats) -> tuple[Floats, Floats]:
    """Translations and rotations (n, stations, 3) along cubics. A released end has no curvature."""
    frames, s = geometry.frames, share[:, None]
    ends, axes, length = motion[frames.joints[rows]], frames.axes[rows], frames.length[rows, None, None]
    chord = np.cross(axes[:, :1], ends[:, 1:, :3] - ends[:, :1, :3]) / length
    local = (ends[..., 3:] - chord) @ axes.transpose(0, 2, 1)
    free = frames.released[rows][:, [[4, 2, 0], [4, 3, 1]]] & [False, True, True]
    held = np.where(free, 0.0, local)
    first, last = (np.where(free, -held[:, ::-1] / 2, held) * [0, 1, 1] @ axes).transpose(1, 0, 2)[:, :, None]
    bow = np.cross(s * (1 - s) ** 2 * first - s**2 * (1 - s) * last, axes[:, :1]) * length
    straight = (1 - s) * ends[:, :1] + s * ends[:, 1:]
    twist = dot(straight[..., 3:], axes[:, :1])[..., None] * axes[:, :1]
    return straight[..., :3] + bow, chord + twist + (1 - s) * (1 - 3 * s) * first + s * (3 * s - 2) * last


def _triangulated(polygon: Any) -> tuple[Floats, Ints]:
    triangles = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(polygon)))
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)
    points, index = np.unique(corners, axis=0, return_inverse=True)
    return points, index.reshape(-1, 3)


def _layered(cap: Ints, count: int, layers: int) -> Ints:
    """The triangles that close `layers` copies of a flat piece of `count` points: its two faces and its rim."""
    edges = cap[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2)
    a, b = edges[~np.isin(edges @ [count, 1], edges @ [1, count])].T
    rim = np.concatenate([np.column_stack([a, b, b + count]), np.column_stack([a, b + count, a + count])])
    return np.vstack([cap[:, ::-1], cap + count * (layers - 1), *(rim + count * n for n in range(layers - 1))])


def _plate(points: Floats, motion: Floats, triangles: Ints, thickness: float) -> Solid:
    a, b, c = points[triangles].transpose(1, 0, 2)
    normal = np.cross(b - a, c - a).sum(axis=0)
    half = normal * thickness / (2 * np.linalg.norm(normal))
    faces = _layered(triangles, len(points), 2)
    return Solid(np.vstack([points - half, points + half]), np.vstack([motion, motion]), faces)


def _of_shells(geometry: Geometry, motion: Floats, shells: Ints, proud: float) -> Solid:
    joints, corners = np.unique(geometry.shells.joints[shells], return_inverse=True)
    triangles = corners.reshape(-1, 4)[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)
    triangles = triangles[triangles[:, 1] != triangles[:, 2]]
    return _plate(geometry.xyz[joints], motion[joints, :3], triangles, geometry.shells.section[shells[0], 0] + proud)


def _carried(geometry: Geometry, motion: Floats, points: Floats, joints: Ints) -> Floats:
    """The motion of points that are no joints: each turns in plan with the nearest of `joints`."""
    nearest = joints[KDTree(geometry.xyz[joints]).query(points)[1]]
    return motion[nearest, :3] + np.cross(motion[nearest, 3:] * [0, 0, 1], points - geometry.xyz[nearest])


def _walls(geometry: Geometry, motion: Floats) -> Iterator[tuple[str, Solid]]:
    for wall, shells in groups_of(geometry.shells.wall).items():
        if wall != NONE:
            yield "wall", _of_shells(geometry, motion, shells, 0.0)
    for wall, rows in groups_of(geometry.frames.wall).items():
        if wall != NONE:
            along, across = geometry.walls[wall].length / 2, geometry.walls[wall].thickness / 2
            outline = shapely.box(-along, -across, along, across)
            yield "wall", _extruded(geometry, motion, rows, outline, _STATIONS, np.zeros(len(rows)))


def _floors(geometry: Geometry, motion: Floats) -> Iterator[tuple[str, Solid]]:
    meshed = groups_of(geometry.shells.floor)
    for index, floor in enumerate(geometry.building.parts.floors):
        if index in meshed:
            yield "slab", _of_shells(geometry, motion, meshed[index], _PROUD["slab"])
        elif floor.polygon is not None:
            slab, (plan, triangles) = floor.slab, _triangulated(floor.polygon.segmentize(2.0))
            points = at_height(plan, geometry.elevations[floor.storey])
            joints = np.flatnonzero(geometry.level == floor.storey)
            moved = _carried(geometry, motion, points, joints) if len(joints) else np.zeros_like(points)
            thickness = _SHEET if slab is None else slab.thickness if isinstance(slab, SolidSlab) else slab.depth
            yield "slab", _plate(points, moved, triangles, thickness + _PROUD["slab"])
