"""Loads as arrays: self weight, floor loads, line loads and point loads."""

import math
from collections.abc import Iterator
from functools import cache, cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from femseis.arrays import NONE, Bools, Floats, Ints, norm
from femseis.errors import InputError
from femseis.mesh.data import Deck, Geometry, Loads, SpanLoads
from femseis.mesh.loads.bearers import Bearers, Landed
from femseis.mesh.loads.floor_shares import FloorShare, lost_moments, share_floor
from femseis.mesh.soundness.checker import ModelChecker
from femseis.messages import msg
from femseis.model.geometry import at_height, divisions, lever_rule
from femseis.model.grid import TOLERANCE
from femseis.model.layout import level_name, place_name, storey_list
from femseis.model.mass import Use
from femseis.model.parts import Floor, LineLoad, Point3, PointLoad

_DOWN = (0.0, 0.0, -1.0)
_SAMPLE = 0.2  # m between the points that stand for a loose line load
_MOVED = msg("It goes to the nearest beam, wall or joint, like any other such load.")


def build_loads(geometry: Geometry, decks: tuple[Deck, ...], checker: ModelChecker) -> tuple[Loads, list[str]]:
    parts = geometry.building.parts
    loader = _Loader(geometry, len(decks), checker)
    loader.add_self_weight()
    deck_of = {floor: d for d, deck in enumerate(decks) for floor in deck.floors}
    for index, floor in enumerate(parts.floors):
        if floor.loads:
            loader.add_floor(index, floor, deck_of.get(index))
    for line_load in parts.line_loads:
        loader.add_line_load(line_load)
    for load in parts.point_loads:
        loader.add_point_load(load)
    return loader.finish(), list(loader.notes())


class _Loader:
    def __init__(self, geometry: Geometry, decks: int, checker: ModelChecker) -> None:
        self.geometry, self.checker = geometry, checker
        parts = geometry.building.parts
        used = [(case, floor.use) for floor in parts.floors for case, _ in floor.loads]
        used += [(load.case, load.use) for load in parts.line_loads]
        used += [(load.case, load.use) for load in parts.point_loads]
        keys: list[tuple[str, Use]] = [(case, "floor") for case in parts.load_cases] + [self._key(*key) for key in used]
        self.patterns = {key: i for i, key in enumerate(dict.fromkeys(keys))}
        own = geometry.building.self_weight
        self.self_weight = np.array([own.get(case, 0.0) * (use == "floor") for case, use in self.patterns])
        self.nodal = np.zeros((len(self.patterns), len(geometry.xyz), 6))
        self.lost = np.zeros((len(self.patterns), decks, 3))
        self.spans: list[tuple[Ints, Ints, Floats, Floats, Floats]] = []
        self.own: list[Bools] = []  # whether each span load was put on its member, and did not land there
        self._add_spans(0, np.empty(0, int), np.empty((0, 2)), np.empty((0, 2)), _DOWN)  # there may be no others
        self.bearers = cache(lambda level: Bearers(geometry, level))
        self.shares: dict[object, FloorShare] = {}
        self.open_floors: dict[int, float] = {}

    def _key(self, case: str, use: Use) -> tuple[str, Use]:
        return case, use if self.geometry.building.parts.load_cases[case] == "live" else "floor"

    def pattern(self, case: str, use: Use) -> int:
        return self.patterns[self._key(case, use)]

    def _add_spans(
        self, pattern: int, element: Ints, extent: Floats, intensity: Floats, direction: Point3, *, own: bool = True
    ) -> None:
        count = len(element)
        self.own.append(np.full(count, own))
        self.spans.append((np.full(count, pattern), element, extent, intensity, np.tile(direction, (count, 1))))

    def add_self_weight(self) -> None:
        frames, shells = self.geometry.frames, self.geometry.shells
        extent = np.column_stack([np.zeros(len(frames)), frames.length])
        # As in ETABS, a beam weighs over its clear length and a column over its full height.
        beam = self.geometry.kind == "beam"
        extent[beam] += frames.offsets[beam] * [1, -1]
        heavy = np.flatnonzero(frames.weight)
        for pattern in np.flatnonzero(self.self_weight).tolist():
            factor = self.self_weight[pattern]
            self._add_spans(pattern, heavy, extent[heavy], factor * frames.weight[heavy, None].repeat(2, axis=1), _DOWN)
            np.subtract.at(self.nodal[pattern, :, 2], shells.joints, factor * shells.areas * shells.weight[:, None])

    def _add_landed(self, pattern: int, bearers: Bearers, landed: Landed, scale: float, direction: Point3) -> None:
        element, intensity = bearers.element[landed.bearer], scale * landed.intensity
        framed = element != NONE
        self._add_spans(pattern, element[framed], landed.extent[framed], intensity[framed], direction, own=False)
        forces = scale * bearers.to_joints(landed)[~framed, :, None] * direction
        np.add.at(self.nodal[pattern, :, :3], bearers.joints[landed.bearer[~framed]], forces)

    def add_floor(self, index: int, floor: Floor, deck: int | None) -> None:
        loads = [(self.pattern(case, floor.use), pressure) for case, pressure in floor.loads]
        if floor.bends:
            shells = self.geometry.shells
            own = shells.floor == index
            areas = shells.areas[own] * floor.polygon.area / shells.areas[own].sum()
            for pattern, pressure in loads:
                np.subtract.at(self.nodal[pattern, :, 2], shells.joints[own], pressure * areas)
            return
        bearers = self.bearers(floor.storey)
        try:
            landed, posts, open_area = share_floor(self.geometry, floor, bearers, self.checker, self.shares)
        except InputError as error:
            self.checker.flag("floor", error.args[0], _MOVED)
            pieces = shapely.get_parts(shapely.constrained_delaunay_triangles(floor.polygon.segmentize(5 * _SAMPLE)))
            points = at_height(
                shapely.get_coordinates(shapely.centroid(pieces)), self.geometry.elevations[floor.storey]
            )
            for pattern, pressure in loads:
                self._add_loose(
                    pattern, floor.storey, points, np.outer(pressure * shapely.area(pieces), [*_DOWN, 0, 0, 0])
                )
            return
        if open_area > 0.01 * floor.polygon.area:
            self.open_floors[floor.storey] = self.open_floors.get(floor.storey, 0.0) + open_area
        joints = np.concatenate([bearers.joints[landed.bearer].ravel(), bearers.posts])
        areas = np.concatenate([bearers.to_joints(landed).ravel(), posts])
        origin = self.geometry.origin
        lost = lost_moments(floor.polygon, self.geometry.xyz[joints, :2] - origin, areas, origin)
        for pattern, pressure in loads:
            self._add_landed(pattern, bearers, landed, pressure, _DOWN)
            self.nodal[pattern, bearers.posts, 2] -= pressure * posts
            if deck is not None:
                self.lost[pattern, deck] += pressure * lost

    def add_line_load(self, load: LineLoad) -> None:
        geometry, pattern = self.geometry, self.pattern(load.case, load.use)
        storey = level_name(geometry.building, load.storey)
        if load.line is not None:
            bearers = self.bearers(load.storey)
            landed = bearers.land(np.array([[*load.line[0], *load.line[1], *load.intensity]]))
            length = math.dist(*load.line)
            if landed.length < length - 3 * TOLERANCE:
                start, end = map(geometry.building.grid.name, load.line)
                self.checker.flag(
                    "line load",
                    msg(
                        "Only {borne:.3g} of the {length:.3g} m of the line load from {start} to {end} on "
                        "{storey} has a beam or wall under it. Move it, or add a beam.",
                        borne=landed.length,
                        length=length,
                        start=start,
                        end=end,
                        storey=storey,
                    ),
                    _MOVED,
                )
                share = (np.arange(count := divisions(length, _SAMPLE)) + 0.5) / count
                ends = np.column_stack([load.line, [geometry.elevations[load.storey]] * 2, load.intensity])
                samples = ends[0] + share[:, None] * (ends[1] - ends[0])
                actions = samples[:, 3:] * length / count * [*load.direction, 0, 0, 0]
                self._add_loose(pattern, load.storey, samples[:, :3], actions)
                return
            self._add_landed(pattern, bearers, landed, length / landed.length, load.direction)
            return
        member = geometry.member_index.get((load.storey, load.member or ""))
        if member is None:
            raise InputError(f"Member {load.member!r} on {storey} has a line load but was removed. Drop the load.")
        frames = geometry.frames
        elements = np.flatnonzero(frames.member == member)
        along = frames.position[elements, None] + frames.length[elements, None] * [0.0, 1.0]
        limits = along[-1, 1] * np.array(load.extent)
        limits += load.clear * frames.offsets[elements].sum(axis=0) * [1, -1]
        along = np.clip(along, *limits)
        under = np.diff(along)[:, 0] > 1e-9
        elements, along = elements[under], along[under]
        intensity = np.interp(along, limits, load.intensity)
        self._add_spans(pattern, elements, along - frames.position[elements, None], intensity, load.direction)

    def add_point_load(self, load: PointLoad) -> None:
        geometry, pattern = self.geometry, self.pattern(load.case, load.use)
        point = np.array([*load.point, geometry.elevations[load.storey] - load.drop])
        joint = geometry.find(point)
        if joint != NONE and self.borne[joint]:
            self.nodal[pattern, joint] += load.action
            return
        self.checker.flag(
            "point load",
            msg(
                "The point load at {place} is on no member, wall or meshed slab. "
                "Move it, add a beam under it, or use add_storey_force.",
                place=place_name(geometry.building, load.point, load.storey),
            ),
            _MOVED,
        )
        self._add_loose(pattern, load.storey, point[None], np.array([load.action]))

    @cached_property
    def borne(self) -> Bools:
        """Whether each joint can carry a load, as one within a membrane cannot."""
        geometry, floors = self.geometry, self.geometry.building.parts.floors
        stiff = ~np.isin(geometry.shells.floor, [n for n, floor in enumerate(floors) if floor.membrane])
        joints = np.concatenate([geometry.frames.joints.ravel(), geometry.shells.joints[stiff].ravel()])
        return np.bincount(joints, minlength=len(geometry.xyz)) > 0

    def _add_loose(self, pattern: int, storey: int, points: Floats, actions: Floats) -> None:
        """Loads with nothing under them go to the nearest bearer, or to a joint if one is nearer."""
        geometry, bearers = self.geometry, self.bearers(storey)
        joints = np.flatnonzero(self.borne & np.isin(geometry.storey, (storey - 1, storey)))
        gap, nearest = KDTree(geometry.xyz[joints]).query(points)
        bearer, extent, distance = bearers.nearest(points[:, :2])
        for n, action in enumerate(actions):
            if (
                math.hypot(distance[n], geometry.elevations[storey] - points[n, 2]) < gap[n]
                and not action[3:].any()
                and (size := float(norm(action[:3])))
            ):
                landed = Landed(bearer[[n]], extent[[n]], np.ones((1, 2)) / np.diff(extent[n]))
                self._add_landed(pattern, bearers, landed, size, tuple(action[:3] / size))
            else:
                self.nodal[pattern, joints[nearest[n]]] += action

    def finish(self) -> Loads:
        spans = SpanLoads(*(np.concatenate(column) for column in zip(*self.spans, strict=True)))
        frames = self.geometry.frames
        lumped = -self.nodal[..., 2]
        joints, length, start = frames.joints[spans.element], frames.length[spans.element], np.zeros(len(spans.element))
        if self.geometry.building.like_etabs and not self.geometry.building.vertical_mass:
            whole, ends, lengths = self._whole_beams()
            member = frames.member[spans.element]
            rows = np.flatnonzero(whole[member] & np.concatenate(self.own))
            joints[rows], length[rows] = ends[member[rows]], lengths[member[rows]]
            start[rows] = frames.position[spans.element[rows]]
        downward = lever_rule(spans.extent + start[:, None], -spans.direction[:, 2:] * spans.intensity, length)
        np.add.at(lumped, (spans.pattern[:, None], joints), downward)
        return Loads(tuple(self.patterns), self.self_weight, self.nodal, spans, lumped, self.lost)

    def _whole_beams(self) -> tuple[Bools, Ints, Floats]:
        """For each member: whether it is a beam that no shell divides; its end joints; and its length."""
        geometry, frames = self.geometry, self.geometry.frames
        ends = np.reshape([(member.start, member.end) for member in geometry.members], (-1, 2, 3))
        whole = np.array([member.type.kind == "beam" for member in geometry.members] + [False])
        whole[frames.member[(frames.position > 0) & np.isin(frames.joints[:, 0], geometry.shells.joints)]] = False
        return whole, geometry.find(ends.reshape(-1, 3)).reshape(-1, 2), norm(ends[:, 1] - ends[:, 0])

    def notes(self) -> Iterator[str]:
        building = self.geometry.building
        if self.open_floors:
            yield msg(
                "Up to {area:.3g} m2 of floor on {storeys} is not enclosed by beams or walls. "
                "It loads the supports it touches, with no cantilever moment.",
                area=max(self.open_floors.values()),
                storeys=storey_list(building, self.open_floors),
            )
        kinds = [(f.storey, {building.parts.load_cases[case] for case, _ in f.loads}) for f in building.parts.floors]
        if weightless := [storey for storey, found in kinds if "live" in found and "dead" not in found]:
            yield msg(
                "A floor on {storeys} has live load but no slab or dead load.",
                storeys=storey_list(building, weightless),
            )
