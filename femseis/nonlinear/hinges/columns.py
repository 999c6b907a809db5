"""The hinges of columns and braces: P-M-M at the faces of each span, and in shear both ways at its middle."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from femseis.arrays import NONE, Floats, Ints
from femseis.designing import layout
from femseis.designing.columns.hoops import web_hoops
from femseis.designing.interaction import Interaction
from femseis.mesh.frames.spans import column_spans
from femseis.model.bars import Bars, Rebar
from femseis.model.materials import Concrete
from femseis.model.parts import Member
from femseis.model.reinforcement import ColumnSteel
from femseis.model.sections import Circle, Section
from femseis.nonlinear.hinges import asce41
from femseis.nonlinear.hinges.basis import SPAN, Offer, Site, cracking_torque, hinge_spacing, places
from femseis.nonlinear.model.equivalent_frame import columns_within
from femseis.nonlinear.model.hinge_arrays import BIAXIAL, BIAXIAL_SHEAR, COMPRESSION, CRACKING

_LEVELS, _BEARINGS = 61, 73
_BENT = 0.01  # of the moment about the other axis
_UNKNOWN = np.full(2, np.nan)


class _Surface(NamedTuple):
    table: Floats
    axial_range: tuple[float, float]
    largest: Floats  # the major and the minor moment


class _Column(NamedTuple):
    """Pairs are for major and minor bending."""

    surface: Any = NONE
    fc: Any = np.nan
    fy: Any = np.nan
    area: Any = np.nan
    end_spacing: Any = np.nan
    spacing: Any = np.nan
    round_: Any = False
    tension: Any = np.inf
    squash: Any = np.inf
    torque: Any = np.inf
    largest: Any = _UNKNOWN
    hoops: Any = _UNKNOWN  # the area of the legs
    web: Any = _UNKNOWN
    d: Any = _UNKNOWN


def column_hinges(site: Site, index: Ints) -> list[Offer]:
    mesh, frames = site.mesh, site.mesh.frames
    spans = column_spans(mesh, index)
    skews = frames.skew[np.searchsorted(frames.member[frames.member != NONE], index)]
    known: dict[int, int] = {}
    columns = [_column(site, mesh.members[n], skew, known) for n, skew in zip(index, skews.tolist(), strict=True)]
    each = _Column(*map(np.array, zip(*columns, strict=True)))
    elements = np.flatnonzero(np.isin(frames.member, index))
    # A column within a concrete wall is its boundary: it sheds load to the wall, whose limits count the overturning.
    walled = np.isin(np.arange(len(frames)), columns_within(mesh, Concrete)[:, 1])
    site.knees[elements, :CRACKING] = np.column_stack([each.tension, each.squash, each.torque])[
        np.searchsorted(index, frames.member[elements])
    ]
    site.knees[~walled, COMPRESSION] = np.inf

    faces = spans.ends.ravel()
    element, at, clear = spans.element[faces], spans.at[faces], spans.clear.repeat(2)
    own = _Column(*(values[np.searchsorted(index, frames.member[element])] for values in each))
    fc, fy, area, end_spacing, spacing = (values[:, None] for values in own[1:6])
    axial = site.forces(site.gravity, element, at)[:, :1]
    side = (spans.sense[faces] * np.tile([-1, 1], len(spans.clear)) > 0).astype(int)
    fixed = ~frames.released[element[:, None], side[:, None] + [0, 2]]
    yielding = (_moments(site, own.surface, axial[:, 0]) * own.largest * fixed).reshape(-1, 2, 2).sum(axis=1)
    yielding = yielding.repeat(2, axis=0) / clear[:, None]
    arm = clear[:, None] * _shear_span(site.forces(site.pushed, element, at)).repeat(2, axis=0)
    near, anywhere = (
        asce41.column_shear(own.hoops, fy, own.d, s, fc, area, axial, arm) for s in (end_spacing, spacing)
    )

    def limits(rows: Ints, load: Floats, shear: Floats, axis: Ints, *, sheared: bool) -> Floats:
        pick, gap = (rows, axis), (spacing if sheared else end_spacing)[rows, 0]
        demand = np.maximum(shear[np.arange(len(rows)), axis], yielding[pick])
        ratio = np.maximum(demand / anywhere[pick], 1.001) if sheared else demand / near[pick]
        load = np.where(walled[element[rows]], axial[rows, 0], load)
        load, hoops = load / (area * fc)[rows, 0], own.hoops[pick] / (own.web[pick] * gap)
        if site.edition == 2017:
            return asce41.column_2017(load, hoops, ratio, (fc / fy)[rows, 0], own.round_[rows])
        stress = asce41.shear_stress(demand, own.web[pick] * own.d[pick], fc[rows, 0])
        return asce41.column_2013(load, hoops, ratio, stress, gap / own.d[pick])

    ends, lower = np.arange(len(faces)), np.arange(0, len(faces), 2)
    return [
        Offer(
            lambda load, shear, axis: limits(ends, load, shear, axis, sheared=False),
            element=element,
            at=at,
            action=np.full(len(faces), BIAXIAL),
            strength=own.largest,
            place=places(spans)[faces],
            span=spans.span[faces],
            share=ends % 2,
            clear=clear,
            surface=own.surface,
            squash=np.where(walled[element], np.inf, own.squash),
        ),
        Offer(
            lambda load, shear, axis: limits(lower, load, shear, axis, sheared=True),
            element=element[lower],
            at=(frames.length[element] + frames.offsets[element] @ [1, -1])[lower] / 2,
            action=np.full(len(lower), BIAXIAL_SHEAR),
            strength=anywhere[lower],
            place=np.full(len(lower), SPAN),
            span=spans.span[faces[lower]],
            share=np.full(len(lower), 0.5),
            clear=clear[lower],
            hardens=False,
        ),
    ]


def _shear_span(forces: Floats) -> Floats:
    """(spans, 2): the largest M / V over the clear length, from the forces at the faces. It is 1 in a cantilever.

    About an axis that the push hardly bends, it is that of double curvature.
    """
    moments = np.abs(forces[:, 3:]).reshape(-1, 2, 2)
    largest, total = moments.max(axis=1), moments.sum(axis=1)
    bent = largest > _BENT * largest.max(axis=1, keepdims=True)
    reversed_ = forces[::2, 3:] * forces[1::2, 3:] < 0
    return np.where(bent, np.divide(largest, total, out=np.ones_like(total), where=reversed_), 0.5)


def _moments(site: Site, surface: Ints, axial: Floats) -> Floats:
    """(n, 2): the major and minor strength under those loads, as shares of the largest."""
    shares = np.full((len(surface), 2), np.nan)
    for kind in np.unique(surface[surface != NONE]):
        (table, reach, _), rows = site.surfaces[kind], surface == kind
        for axis, bearings in enumerate(((0, _BEARINGS // 2), (_BEARINGS // 4, 3 * (_BEARINGS // 4)))):
            shares[rows, axis] = np.interp(axial[rows], np.linspace(*reach, _LEVELS), table[:, bearings].mean(axis=1))
    return shares


def _column(site: Site, member: Member, skew: float, known: dict[int, int]) -> _Column:
    key, section = (member.storey, member.name), member.type.section
    steel = site.mesh.building.parts.member_steel.get(key)
    if not (isinstance(steel, ColumnSteel) and steel.hoops and isinstance(section.material, Concrete)):
        return _Column()
    fc, rebar, edge = section.material.fc * site.factors[0], site.rebar(steel.rebar), layout.inset(steel)
    share = round(float(site.required.get(key, steel.bars.area)) / steel.bars.area, 3)
    surface = _surface(section, steel.bars, edge, share, fc, rebar, round(skew, 6))
    if id(surface) not in known:
        known[id(surface)] = len(site.surfaces)
        site.surfaces.append(surface)
    area, (web, d, legs) = section.properties.area, web_hoops(section, steel)
    return _Column(
        known[id(surface)],
        fc,
        rebar.fy,
        area,
        hinge_spacing(steel.hoops, max(section.size)),
        steel.hoops.spacing,
        round_=isinstance(section, Circle),
        tension=-surface.axial_range[0],
        squash=surface.axial_range[1],
        torque=float(cracking_torque(fc, area, _perimeter(section))),
        largest=surface.largest,
        hoops=legs,
        web=web,
        d=d,
    )


@lru_cache(maxsize=256)
def _perimeter(section: Section) -> float:
    return float(shapely.Polygon(section.outline).length)


@lru_cache(maxsize=512)
def _surface(section: Section, bars: Bars, edge: float, share: float, fc: float, rebar: Rebar, skew: float) -> _Surface:
    """With `share` of the bars' area. Moments are about the principal axes, with OpenSees's signs."""
    cage = layout.column_cage(section, bars, edge)
    strength = Interaction(np.array(section.outline), layout.Cage(cage.points, share * cage.areas), fc, rebar)
    reach = -strength.tension, strength.squash
    contours = (strength.contours(np.linspace(*reach, _LEVELS)) * np.exp(-1j * skew)).conj()
    largest = np.array([np.abs(contours.real).max(), np.abs(contours.imag).max()])
    contours = contours.real / largest[0] + 1j * contours.imag / largest[1]
    bearings = np.linspace(-np.pi, np.pi, _BEARINGS)
    table = np.array([np.interp(bearings, np.angle(c), np.abs(c), period=2 * np.pi) for c in contours])
    # Near either end, an unsymmetric section's contour no longer goes round the origin.
    turns = np.angle(np.roll(contours, -1, axis=1) * contours.conj()).sum(axis=1)
    return _Surface(table * (np.abs(turns) > np.pi)[:, None], reach, largest)
