"""The beams of a building, and what is asked of them. Arrays (m, 2, 3) are by beam, top and bottom, and third."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from femseis.analysis.measures import Measure, about_joints, section_forces
from femseis.arrays import NONE, Bools, Floats, Ints, dot, largest_by, least_by
from femseis.designing import e060, layout
from femseis.designing.job import M3, V2, Job, concrete_strengths
from femseis.mesh.frames.spans import beam_spans
from femseis.model.reinforcement import BeamSteel
from femseis.model.reinforcing import reinforceable


@dataclass(frozen=True)
class Strength:
    area: Floats
    d: Floats
    layers: Ints
    in_first_layer: Ints
    moment: Floats
    neutral_depth: Floats


class ShearParts(NamedTuple):
    """What makes the design shear at each station."""

    gravity: Floats  # as in a simple span
    moments: Floats  # the strengths of the span's two ends, added in the worse sense
    clear: Floats
    amplified: Floats  # with 2.5 times the earthquake
    found: Floats  # in the analysis
    hinged: Bools


@dataclass(frozen=True)
class Faces:
    """The ends of beams that can hinge at a support."""

    joint: Ints
    outward: Floats  # (n, 3)
    moment: Floats  # (n, 2): hogging and sagging strength
    pull: Floats  # (n, 2): the yield force of the top and the bottom bars
    width: Floats


class Beams:
    def __init__(self, job: Job, index: Ints) -> None:
        mesh, options = job.mesh, job.options
        self.job, self.members = job, [mesh.members[n] for n in index]
        self.parts = [job.part(member) for member in self.members]
        self.given: list[BeamSteel | None] = [job.given(member) for member in self.members]
        self.groups = job.groups(self.members, [own is not None for own in self.given])
        sections = [member.type.section for member in self.members]
        rebars = [own.rebar if own else options.rebar for own in self.given]
        self.depth, flange = np.array([section.size for section in sections]).T
        self.web = np.array([layout.web_width(section) for section in sections])
        self.area = np.array([section.properties.area for section in sections])
        self.fc = concrete_strengths(sections)
        self.fy, es = np.array([(rebar.fy, rebar.elastic_modulus) for rebar in rebars]).T
        slab = np.array([getattr(section, "flange_thickness", 0.0) for section in sections])
        web, slab, fc, fy, es = (a[:, None, None] for a in (self.web, slab, self.fc, self.fy, es))
        self.flexure = e060.Flexure(web, np.column_stack([self.web, flange])[..., None], slab, fc, fy, es)
        inertia, rise = np.array([(s.properties.inertia_major, s.properties.centroid[0]) for s in sections]).T
        self.modulus = inertia[:, None] / (self.depth[:, None] / 2 + rise[:, None] * [-1, 1])
        self.cracking = (e060.rupture_modulus(self.fc)[:, None] * self.modulus)[..., None]

        spans = self.spans = beam_spans(mesh, index)
        self.row = np.searchsorted(index, mesh.frames.member[spans.element])
        storeys = np.array([member.storey for member in self.members])[self.row]
        middles = mesh.xyz[spans.joints].mean(axis=1)[spans.span]
        factors = job.beam_factors(storeys, middles, spans.tangent[spans.span]) * job.sway_magnifiers[storeys - 1]
        self.actions = job.actions(self._forces(), factors)

        # A stretch lies between two stations. It counts in every third of the beam that it reaches into.
        position = mesh.frames.position[spans.element] + spans.at
        first, last = least_by(self.row, position, len(index)), largest_by(self.row, position, len(index))
        self.thirds = 3 * (position - first[self.row]) / np.maximum(last - first, 1e-9)[self.row]
        start = np.flatnonzero(np.diff(spans.element) == 0)
        self.stretches = np.column_stack([start, start + 1])
        reach = np.sort(self.thirds[self.stretches], axis=1)
        self._covers = (reach[:, :1] < np.arange(1, 4) - 1e-6) & (reach[:, 1:] > np.arange(3) + 1e-6)
        self.length = np.bincount(self.row[start], np.diff(spans.x)[start], len(index))
        low, high = self.actions.envelope()
        self.moment = np.stack([self.by_third(-low[:, M3]), self.by_third(high[:, M3])], axis=1)
        self.hinged = self._hinged()
        self.end_walls = mesh.planes.along(mesh.xyz[spans.joints.ravel()], spans.tangent.repeat(2, axis=0)).reshape(
            -1, 2
        )
        concrete = np.array([*(reinforceable(wall) is not None for wall in mesh.walls), False])
        self.coupling = (concrete[self.end_walls] & self.hinged).all(axis=1)  # for each span
        self.special = job.special | (largest_by(self.row, self.coupling[spans.span], len(index)) > 0)  # 21.9.9.2
        self.index = index
        self.face_row, self.face_third = self.row[spans.ends], np.minimum(self.thirds[spans.ends].astype(int), 2)

    def __len__(self) -> int:
        return len(self.members)

    def _forces(self) -> Measure:
        """A floor and a beam shifted off it carry part of the moment as a couple, which the bars must carry too."""
        mesh, spans, structure = self.job.mesh, self.spans, self.job.solution.structure
        forces = section_forces(structure, spans.element, spans.at)
        floored = mesh.tied.copy()
        floored[mesh.shells.joints[mesh.shells.floor != NONE]] = True
        held = floored[mesh.frames.joints[spans.element]].all(axis=1) | floored[spans.joints[spans.span]].all(axis=1)
        coupled = held & (mesh.frames.shift[spans.element, 2] != 0)
        self.job.ledger.note(
            "Beams shifted off their floor are designed for the moment about the floor line, M + N e",
            [self.parts[row] for row in np.unique(self.row[coupled])],
        )
        return about_joints(structure, forces, spans.element, coupled) if coupled.any() else forces

    def by_third(self, values: Floats) -> Floats:
        """(m, 3): the largest of some values at the stations, or zero."""
        worst = values[self.stretches].max(axis=1, keepdims=True) * self._covers
        return largest_by(self.row[self.stretches[:, 0]], worst, len(self))

    def _hinged(self) -> Floats:
        """(spans, 2): whether an end is held by a support as the frame sways. A cantilever's is not."""
        mesh, spans = self.job.mesh, self.spans
        element = spans.element[spans.ends]
        end = (spans.sense[spans.ends] * [-1, 1] > 0).astype(int)
        meeting = np.bincount(np.concatenate([mesh.frames.joints.ravel(), mesh.shells.joints.ravel()]))
        free = (meeting[spans.joints] == 1) & ~spans.supported
        return spans.supported & ~mesh.frames.released[element, end] & ~free.any(axis=1, keepdims=True)

    def strength(self, steels: Sequence[BeamSteel]) -> Strength:
        faces = [
            [[layout.beam_face(bars, web, layout.inset(steel)) for bars in face] for face in (steel.top, steel.bottom)]
            for steel, web in zip(steels, self.web.tolist(), strict=True)
        ]
        area, offset, layers, in_first = np.moveaxis(np.array(faces), 3, 0)
        d = np.maximum(self.depth[:, None, None] - offset, 0.01)
        other = area[:, ::-1], offset[:, ::-1]
        c = e060.neutral_depth(self.flexure, area, d, *other)
        return Strength(area, d, layers, in_first, e060.moment_at(self.flexure, c, d, *other), c)

    def at_faces(self, values: Floats) -> Floats:
        """(spans, 2 ends, top and bottom); zero where the end does not hinge."""
        return values[self.face_row, :, self.face_third] * self.hinged[..., None]

    def proportions(self, values: Floats) -> Floats:
        """What 21.4.4.3 or 21.5.2.2 asks of strengths, or areas, that are in proportion to those at the faces."""
        largest, hogging = self.face_values(values)
        return np.maximum(largest / 4, hogging / np.where(self.special, 2, 3)[:, None, None])

    def face_values(self, values: Floats) -> tuple[Floats, Floats]:
        """The largest at the faces of each third's span; and for the bottom at a face, that of the top there."""
        faces, hogging = self.at_faces(values), np.zeros(values.shape)
        np.maximum.at(hogging[:, 1], (self.face_row, self.face_third), faces[..., 0])
        return self.by_third(faces.max(axis=(1, 2), initial=0)[self.spans.span])[:, None], hogging

    def shear_parts(self, strength: Strength) -> ShearParts:
        spans, gravity = self.spans, self.actions.with_quakes[0]
        faces, clear = self.at_faces(strength.moment), np.maximum(spans.clear, 1e-6)
        moments = np.maximum(faces[:, 0, 0] + faces[:, 1, 1], faces[:, 0, 1] + faces[:, 1, 0])
        gradient = (np.diff(gravity[spans.ends, M3])[:, 0] / clear)[spans.span]
        return ShearParts(
            gravity=np.abs(spans.sense * gravity[:, V2] + gradient),
            moments=moments[spans.span],
            clear=clear[spans.span],
            amplified=self.actions.largest(2.5)[:, V2],
            found=self.actions.largest()[:, V2],
            hinged=self.hinged[spans.span].max(axis=1) > 0,
        )

    def design_shear(self, parts: ShearParts) -> Floats:
        """At each station: 21.5.4.1 or 21.4.3, and never less than the analysis gives."""
        sway = parts.moments / parts.clear
        moderate = np.minimum(parts.gravity + sway, parts.amplified)
        capacity = np.where(self.special[self.row], parts.gravity + 1.25 * sway, moderate)
        return np.maximum(capacity * parts.hinged, parts.found)

    def from_hinges(self) -> Floats:
        """Each station's distance to the nearest face that hinges."""
        spans = self.spans
        distances = np.column_stack([spans.x, spans.clear[spans.span] - spans.x])
        return np.where(self.hinged[spans.span], distances, np.inf).min(axis=1)

    def column_sizes(self, *, across: bool = False) -> Floats:
        """(spans, 2): the size along the beam, or across it, of the column at each end that hinges; else infinite."""
        mesh, spans = self.job.mesh, self.spans
        columns = np.flatnonzero(mesh.kind == "column")
        carrier = np.full(len(mesh.xyz), NONE)
        carrier[mesh.frames.joints[columns, 1]] = columns
        column = carrier[spans.joints]
        sizes = np.array([member.type.section.size for member in mesh.members])[mesh.frames.member[column]]
        heading = np.abs(dot(mesh.frames.axes[column, 1:], spans.tangent[:, None, None]))
        size = (sizes / np.maximum(heading[..., ::-1] if across else heading, 1e-9)).min(axis=2)
        return np.where(self.hinged & (column != NONE) & (size > 0) & (self.end_walls == NONE), size, np.inf)

    def continuous(self) -> Bools:
        """(spans, 2): whether bars run through each end, into another span."""
        spans, pull = self.spans, np.zeros((len(self.job.mesh.xyz), 3))
        np.add.at(pull, spans.joints, spans.tangent[:, None] * np.array([1, -1])[:, None])
        return np.abs(dot(pull[spans.joints], spans.tangent[:, None])) < 0.5

    def least_at_faces(self, values: Floats) -> Floats:
        """For each beam, from (spans, 2)."""
        return least_by(self.face_row.ravel(), values.ravel(), len(self))

    def faces(self, strength: Strength) -> Faces:
        hinged, spans = self.hinged, self.spans
        return Faces(
            joint=spans.joints[hinged],
            outward=(spans.tangent[:, None] * np.array([1, -1])[:, None])[hinged],
            moment=self.at_faces(strength.moment)[hinged],
            pull=self.at_faces(strength.area * self.flexure.fy)[hinged],
            width=self.web[self.face_row[hinged]],
        )
