"""The beams, wall tops and column heads of a level, on which floor and line loads land."""

from dataclasses import dataclass

import numpy as np
import shapely

from femseis.arrays import NONE, Floats, Ints, dot, norm
from femseis.mesh.data import Geometry
from femseis.model.geometry import lever_rule, pair_keys, points_on
from femseis.model.grid import TOLERANCE


@dataclass(frozen=True)
class Landed:
    """Line loads cut into one piece for each bearer under them."""

    bearer: Ints
    extent: Floats  # (n, 2), along the bearer
    intensity: Floats  # (n, 2)

    @property
    def length(self) -> float:
        return float(np.diff(self.extent).sum())

    @property
    def total(self) -> float:
        return float(np.diff(self.extent)[:, 0] @ self.intensity.mean(axis=1))


class Bearers:
    def __init__(self, geometry: Geometry, level: int) -> None:
        frames, shells, planes = geometry.frames, geometry.shells, geometry.planes
        on_level = geometry.level[frames.joints] == level
        flat = np.flatnonzero(on_level.all(axis=1))
        links = flat[frames.member[flat] == NONE]
        tops = planes.top[planes.wide & (planes.storey == level)]
        arms = links[np.unique(points_on(geometry.xyz[frames.joints[links]].mean(axis=1), tops)[1])]
        elements = np.concatenate([flat[frames.member[flat] != NONE], arms])
        edges = shells.joints[(shells.wall != NONE) & (geometry.level[shells.joints[:, 2]] == level), 2:]
        joints = np.concatenate([frames.joints[elements], edges])
        # Where a beam runs along a wall, the beam comes first and takes the load.
        first = np.sort(np.unique(pair_keys(joints), return_index=True)[1])
        self.joints = joints[first]
        self.element = np.concatenate([elements, np.full(len(edges), NONE)])[first]
        self.lines = geometry.xyz[self.joints, :2]
        from_below = (geometry.xyz[frames.joints, 2] < geometry.elevations[level] - TOLERANCE).any(axis=1)
        self.posts = np.unique(frames.joints[on_level & from_below[:, None]])
        self.post_points = geometry.xyz[self.posts, :2]

    def to_joints(self, landed: Landed) -> Floats:
        """(n, 2): what each piece of load gives to the ends of its bearer."""
        lines = self.lines[landed.bearer]
        return lever_rule(landed.extent, landed.intensity, norm(lines[:, 1] - lines[:, 0]))

    def nearest(self, points: Floats) -> tuple[Ints, Floats, Floats]:
        """For each plan point: the nearest bearer, a short stretch (n, 2) of it there, and the distance."""
        if not len(self.lines):
            return np.full(len(points), NONE), np.zeros((len(points), 2)), np.full(len(points), np.inf)
        lines, places = shapely.linestrings(self.lines), shapely.points(points)
        (_, bearer), distance = shapely.STRtree(lines).query_nearest(places, all_matches=False, return_distance=True)
        along = shapely.line_locate_point(lines[bearer], places)[:, None] + [-TOLERANCE, TOLERANCE]
        return bearer, np.clip(along, 0, shapely.length(lines[bearer])[:, None]), distance

    def land(self, strips: Floats) -> Landed:
        """Place line loads (n, 6: x, y, x, y and the intensity at each end) on the bearers that lie under them."""
        ends = strips[:, :4].reshape(-1, 2, 2)
        low, high = ends.min(axis=1) - TOLERANCE, ends.max(axis=1) + TOLERANCE
        strip, bearer = shapely.STRtree(shapely.linestrings(self.lines)).query(shapely.box(*low.T, *high.T))
        start, span = self.lines[bearer, :1], np.diff(self.lines[bearer], axis=1)
        length = norm(span)
        tangent = span / length[..., None]
        along, across = (dot(ends[strip] - start, t) for t in (tangent, tangent[..., ::-1] * [-1, 1]))
        extent = np.clip(np.sort(along, axis=1), 0, length)
        keep = np.flatnonzero(np.diff(extent)[:, 0] > 1e-7)
        strip, bearer, along, across, extent = (a[keep] for a in (strip, bearer, along, across, extent))
        fraction = (extent - along[:, :1]) / np.diff(along)
        gap = np.abs(across[:, :1] + fraction * np.diff(across)).max(axis=1)
        under = (gap <= 1.5 * TOLERANCE) & (np.abs(np.diff(across)) < 0.1 * np.abs(np.diff(along)))[:, 0]
        intensity = strips[strip, 4:5] + fraction * np.diff(strips[strip, 4:])
        return Landed(bearer[under], extent[under], intensity[under])
