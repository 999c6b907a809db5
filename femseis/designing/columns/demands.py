"""The columns of a building, and the loads that their sections must carry."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from femseis.analysis.measures import section_forces
from femseis.arrays import NONE, Floats, Ints, largest_by, least_by
from femseis.designing import e060, layout
from femseis.designing.interaction import Interaction
from femseis.designing.job import M2, M3, Job, P, concrete_strengths
from femseis.mesh.frames.spans import column_spans
from femseis.model.bars import Bars, Rebar
from femseis.model.materials import Concrete
from femseis.model.reinforcement import ColumnSteel
from femseis.model.sections import Section


@lru_cache(maxsize=512)
def interaction(section: Section, bars: Bars, edge: float, rebar: Rebar) -> Interaction:
    assert isinstance(section.material, Concrete)
    return Interaction(np.array(section.outline), layout.column_cage(section, bars, edge), section.material.fc, rebar)


def strength_of(section: Section, steel: ColumnSteel) -> Interaction:
    return interaction(section, steel.bars, layout.inset(steel), steel.rebar)


class Least(NamedTuple):
    """What another code asks of each column."""

    steel: Floats
    end_spacing: Floats
    spacing: Floats
    end_length: Floats


class Columns:
    """Pairs of values are for major and minor bending."""

    def __init__(self, job: Job, index: Ints) -> None:
        mesh = job.mesh
        self.job, self.members = job, [mesh.members[n] for n in index]
        self.parts = [job.part(member) for member in self.members]
        self.given: list[ColumnSteel | None] = [job.given(member) for member in self.members]
        self.groups = job.groups(self.members, [own is not None for own in self.given])
        self.sections = [member.type.section for member in self.members]
        self.size = np.array([section.size for section in self.sections])
        self.area = np.array([section.properties.area for section in self.sections])
        self.fc = concrete_strengths(self.sections)
        storeys = np.array([member.storey for member in self.members])

        frames, spans = mesh.frames, column_spans(mesh, index)
        self.row = np.searchsorted(index, frames.member[spans.element])
        first, last = (np.searchsorted(frames.member[frames.member >= 0], index, side) for side in ("left", "right"))
        self.joints = np.column_stack([frames.joints[first, 0], frames.joints[last - 1, 1]])
        self.pinned = np.column_stack([frames.released[first, 0], frames.released[last - 1, 1]])
        self.axes = frames.section_axes(first)[:, 1:]
        middles = mesh.xyz[self.joints].mean(axis=1)
        self.in_wall = np.column_stack([mesh.planes.along(middles, self.axes[:, n]) != NONE for n in (0, 1)])
        self.height = np.linalg.norm(np.diff(mesh.xyz[self.joints], axis=1)[:, 0], axis=1)
        clear = np.stack([self._clear_lengths(index, self.axes[:, n]) for n in (0, 1)], axis=2)
        self.shortest, self.longest = np.where(self.in_wall, self.height[:, None], clear)
        self.index = index
        self.least = Least(*np.tile([[0.0], [np.inf], [np.inf], [0.0]], len(self)))

        factors = job.upright_factors(job.solution.probes.uprights.of_frame[first]) * job.sway_magnifiers[storeys - 1]
        self.actions = job.actions(
            section_forces(job.solution.structure, spans.element, spans.at), factors[:, self.row]
        )
        low, high = self.actions.seismic_range()
        self.axial = np.column_stack(
            [least_by(self.row, low[:, P], len(self)), largest_by(self.row, high[:, P], len(self), -np.inf)]
        )
        self.compressed = self.axial[:, 1] > 0.1 * self.fc * self.area  # 21.6.1.1
        self.points = self.actions.factored()
        inertia = np.array([(s.properties.inertia_major, s.properties.inertia_minor) for s in self.sections])
        self.gyration = np.sqrt(inertia / self.area[:, None])
        self.slenderness = self.longest / self.gyration * ~self.in_wall
        if job.options.slenderness:
            self._magnify(inertia, self.actions.gravity[spans.ends][..., [M3, M2]][spans.span])

    def __len__(self) -> int:
        return len(self.members)

    def _clear_lengths(self, index: Ints, across: Floats) -> Floats:
        """The shortest and the longest in each column, between what braces it in a direction."""
        spans = column_spans(self.job.mesh, index, across)
        row, lengths = np.searchsorted(index, self.job.mesh.frames.member[spans.element]), spans.clear[spans.span]
        return np.array([least_by(row, lengths, len(self)), largest_by(row, lengths, len(self))])

    def _magnify(self, inertia: Floats, end_moments: Floats) -> None:
        """For curvature between the ends: 10.12 under gravity loads, and 10.13.5 with the earthquake."""
        row, axial, moments = self.row, np.maximum(self.points[..., :1], 1e-9), self.points[..., 1:]
        larger = np.abs(end_moments).max(axis=1)
        ratio = np.where(larger > 1e-3 * axial[:, 0], end_moments.prod(axis=1) / np.maximum(larger, 1e-9) ** 2, 1.0)
        limit = 35 / np.sqrt(axial / (self.fc * self.area)[row, None, None]) * np.ones(2)
        limit[:, 0] = np.minimum(34 - 12 * ratio, 40)
        cm_factor = np.ones_like(moments)
        cm_factor[:, 0] = np.maximum(0.6 + 0.4 * ratio, 0.4)
        rigidity = inertia * np.array([section.material.elastic_modulus for section in self.sections])[:, None]
        magnifier = e060.non_sway_magnifier(axial, rigidity[row, None], self.longest[row, None], cm_factor)
        least = axial * (0.015 + 0.03 * self.size[row, None])
        magnified = np.copysign(magnifier * np.maximum(np.abs(moments), least), moments)
        self.points[..., 1:] = np.where(self.slenderness[row, None] > limit, magnified, moments)

    def utilisation(self, strength: Interaction, rows: Ints) -> Floats:
        """Of some columns, were they to have this section."""
        chosen = np.isin(self.row, rows)
        worst = strength.utilisation(self.points[chosen, :, 0], self.points[chosen, :, 1:]).max(axis=1)
        return largest_by(self.row[chosen], worst, len(self))[rows]

    def moments(self, strength: Interaction, rows: Ints) -> tuple[Floats, Floats]:
        """The least and the greatest nominal moments over the seismic combinations' axial loads."""
        moments = strength.strengths(np.linspace(self.axial[rows, 0], self.axial[rows, 1], 7, axis=1))
        return moments.min(axis=(1, 3)), moments.max(axis=(1, 3))
