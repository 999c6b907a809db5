"""Walls as vertical rectangles, and the places where members meet them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from femseis.arrays import NONE, Bools, Floats, Ints, cross, dot, norm
from femseis.model.geometry import at_height, points_on
from femseis.model.grid import TOLERANCE
from femseis.model.parts import Member, Wall

SLIVER = 0.08  # m; an embedment ends on an existing mesh line if one is this close
_APART = 1000.0  # m between storeys, when they are pulled apart to search them all at once


class WallPlanes:
    def __init__(self, walls: Sequence[Wall], elevations: Floats) -> None:
        self.walls = walls
        self.elevations = elevations
        self.plan = np.array([(wall.start, wall.end) for wall in walls]).reshape(-1, 2, 2)
        self.storey = np.array([wall.storey for wall in walls], int)
        self.wide = np.array([wall.model == "wide_column" for wall in walls], bool)
        self.length = norm(self.plan[:, 1] - self.plan[:, 0])
        self.tangent = (self.plan[:, 1] - self.plan[:, 0]) / self.length[:, None]
        self.bottom = at_height(self.plan, elevations[self.storey - 1, None])
        self.top = at_height(self.plan, elevations[self.storey, None])

    def locate(self, points: Floats) -> tuple[Ints, Ints, Floats]:
        """Wall, point and distance along the wall for every point on a wall, its edges included."""
        below, above = (np.searchsorted(self.elevations, points[:, 2] + gap) for gap in (-TOLERANCE, TOLERANCE))
        on_level = np.flatnonzero(above != below)
        index = np.concatenate([np.arange(len(points)), on_level])
        apart = at_height(points[index, :2], _APART * np.concatenate([below, above[on_level]]))
        wall, point, along = points_on(apart, at_height(self.plan, _APART * self.storey[:, None]))
        return wall, index[point], along

    def contain(self, points: Floats) -> Bools:
        """Whether each point is on a wall."""
        return np.isin(np.arange(len(points)), self.locate(points)[1])

    def along(self, points: Floats, directions: Floats) -> Ints:
        """For each point, a wall that it is on and that runs roughly in its direction; or NONE."""
        wall, point, _ = self.locate(points)
        fits = np.abs(dot(self.tangent[wall], directions[point, :2])) > 0.7
        found = np.full(len(points), NONE)
        found[point[fits]] = wall[fits]
        return found

    def junctions(self, run: Ints) -> list[tuple[int, float, Floats]]:
        """The walls that meet these at an angle: each with the distance along it, and the place in plan."""
        start, tangent = self.plan[run[0], 0], self.tangent[run[0]]
        reach, sine = dot(self.plan[run] - start, tangent), cross(tangent, self.tangent)
        at = cross(self.plan[:, 0] - start, tangent) / np.where(np.abs(sine) > 0.5, sine, np.nan)
        places = self.plan[:, 0] + at[:, None] * self.tangent
        own, slack = dot(places - start, tangent), 2 * TOLERANCE
        meet = (np.abs(at - self.length / 2) <= self.length / 2 + slack) & (self.storey == self.storey[run[0]])
        meet &= (own >= reach.min() - slack) & (own <= reach.max() + slack)
        return [(n, float(at[n]), places[n]) for n in np.flatnonzero(meet).tolist() if self.walls[n].pier]

    def point(self, wall: int, along: float, z: float) -> Floats:
        return np.append(self.plan[wall, 0] + along * self.tangent[wall], z)


@dataclass(frozen=True)
class Embedment:
    """A stiff line in a shell wall that spreads a member's end moment over a fixed length.

    A moment on a single shell node has no converged answer; the same moment on a fixed length has.
    """

    line: Floats  # (2, 3)
    member: int
    in_plane: bool
    out_of_plane: bool


def embedments(planes: WallPlanes, members: Sequence[Member], lines: Floats, points: Floats) -> list[Embedment]:
    """One for each place where a member leaves a shell wall."""
    wall, point, along = planes.locate(points)
    keep = ~planes.wide[wall] & (points[point, 2] > planes.elevations[0] + TOLERANCE)
    wall, point, along = wall[keep], point[keep], along[keep]
    contacts, contact = np.unique(point, return_inverse=True)
    member, touch, position = points_on(points[contacts], lines)
    span = lines[member, 1] - lines[member, 0]
    length = norm(span)
    # Each member may leave a contact backwards, forwards or both.
    leaves = np.concatenate([position > 4 * TOLERANCE, position < length - 4 * TOLERANCE])
    direction = np.concatenate([-span, span]) / np.tile(length, 2)[:, None]
    member, touch = np.tile(member, 2), np.tile(touch, 2)
    leaves[planes.locate(points[contacts[touch]] + 4 * TOLERANCE * direction)[1]] = False

    found = []
    for m, t, away in zip(member[leaves], touch[leaves], direction[leaves], strict=True):
        depth, width = members[m].type.section.size
        if not depth:
            properties = members[m].type.section.properties
            depth = width = float(np.sqrt(12 * properties.inertia_major / properties.area))
        z = float(points[contacts[t], 2])
        for w, s in zip(wall[contact == t], along[contact == t], strict=True):
            cosine = abs(float(dot(away[:2], planes.tangent[w])))
            upright = members[m].type.kind == "column"
            in_plane, out_of_plane = upright or cosine > 0.2, upright or cosine < 0.98
            # The lengths are those over which the real joint spreads its stresses.
            beam_reach = 2 * depth if in_plane else width / 2 + planes.walls[w].thickness
            reach = max(depth, width) if upright else beam_reach
            low, high = _solid_stretch(planes, int(w), float(s), z, reach)
            if high - low > 4 * TOLERANCE:
                line = np.array([planes.point(w, low, z), planes.point(w, high, z)])
                found.append(Embedment(line, int(m), in_plane, out_of_plane))
    return found


def _solid_stretch(planes: WallPlanes, index: int, at: float, z: float, reach: float) -> tuple[float, float]:
    """Up to `reach` each way along a wall, stopping at its ends and short of openings, lest a lintel be stiffened."""
    wall = planes.walls[index]
    low, high = max(at - reach, 0.0), min(at + reach, wall.length)
    height = z - planes.elevations[wall.storey - 1]
    for hole in wall.holes:
        if hole.right <= at + TOLERANCE:
            low = max(low, hole.right)
        elif hole.left >= at - TOLERANCE:
            high = min(high, hole.left)
        elif hole.bottom - TOLERANCE < height < hole.top - TOLERANCE:
            return at, at
    return (low, high) if wall.pier is not None or 0 < at < wall.length else (at, at)
