"""The hinges of beams: in bending at stations along each span, and in shear at its faces."""

from typing import Any, NamedTuple

import numpy as np

from femseis.arrays import Floats, Ints, largest_by, least_by
from femseis.designing import e060, e070, layout
from femseis.mesh.frames.spans import Spans, beam_spans
from femseis.model.bars import SIZES, Rebar
from femseis.model.materials import Concrete, Masonry
from femseis.model.parts import Member
from femseis.model.reinforcement import BeamSteel
from femseis.nonlinear.hinges import asce41
from femseis.nonlinear.hinges.basis import Offer, Site, cracking_torque, hinge_spacing, places
from femseis.nonlinear.model.hinge_arrays import BENDING, MINOR, SHEAR, TORQUE

STATIONS = 6  # parts of a span
_LEAST_CURTAIN = 0.0025


class _Beam(NamedTuple):
    """Pairs are the bottom and the top steel, which resist sagging and hogging."""

    fc: Any = np.nan
    fy: Any = np.nan
    es: Any = np.nan
    hoops: Any = 0.0  # the area of the legs
    end_spacing: Any = np.inf
    spacing: Any = np.inf
    end_length: Any = 0.0
    area: Any = np.full((2, 3), np.nan)  # by thirds
    offset: Any = np.zeros((2, 3))


def beam_hinges(site: Site, index: Ints) -> list[Offer]:
    mesh, spans = site.mesh, beam_spans(site.mesh, index, STATIONS)
    members = [mesh.members[n] for n in index]
    row = np.searchsorted(index, mesh.frames.member[spans.element])
    beam = _Beam(*(np.array(values)[row] for values in zip(*(_beam(site, m) for m in members), strict=True)))
    sections = [member.type.section for member in members]
    sizes = [(*s.size, layout.web_width(s), getattr(s, "flange_thickness", 0.0)) for s in sections]
    depth, flange, web, slab = np.where(np.isnan(beam.fc[:, None]), 1.0, np.array(sizes)[row]).T

    # A station on the border of two thirds has the bars of both.
    position = mesh.frames.position[spans.element] + spans.at
    first, last = least_by(row, position, len(index))[row], largest_by(row, position, len(index))[row]
    thirds = np.clip(3 * (position - first)[:, None] / np.maximum(last - first, 1e-9)[:, None] + [-1e-6, 1e-6], 0, 2)
    stations = np.arange(len(row))
    areas, offsets = (np.stack([a[stations, :, t] for t in thirds.astype(int).T]) for a in (beam.area, beam.offset))
    area, offset = (np.take_along_axis(a, areas.argmax(axis=0)[None], 0)[0] for a in (areas, offsets))

    d = np.maximum(depth[:, None] - offset, 0.01)
    fc, fy, es = (a[:, None] for a in beam[:3])
    flexure = e060.Flexure(web[:, None], np.column_stack([flange, web]), slab[:, None], fc, fy, es)
    moment = e060.nominal_moment(flexure, area, d, area[:, ::-1], offset[:, ::-1])
    balanced = flexure.block(e060.beta1(fc) * flexure.balanced_depth(d))[0] / fy
    imbalance, d = (area - area[:, ::-1]) / balanced, np.maximum(d.min(axis=1), 0.8 * depth)
    clear, gravity = spans.clear[spans.span], np.abs(site.forces(site.gravity, spans.element, spans.at)[:, 1])
    site.knees[spans.element, TORQUE] = np.nan_to_num(
        cracking_torque(beam.fc, web * depth, 2 * (web + depth)), nan=np.inf
    )

    # A diaphragm keeps a level beam straight in plan. Others may yield sideways: all their bars, at 0.35 of the web.
    frames = mesh.frames
    held = mesh.tied[frames.joints[spans.element]].all(axis=1) & (np.abs(frames.axes[spans.element, 1, 2]) > 0.99)
    minor = np.where(held, np.inf, np.nan_to_num(0.35 * web * area.sum(axis=1) * beam.fy, nan=np.inf))
    np.minimum.at(site.knees[:, MINOR], spans.element, minor)

    def in_hoops(spacing: Floats) -> Floats:
        """ASCE 41 10.3.4 counts half of hoops over d / 2 apart, and none over d apart."""
        counted = np.select([spacing <= d / 2 + 1e-9, spacing <= d], [1.0, 0.5])
        return counted * e060.counted_hoop_shear(beam.hoops, beam.fy, beam.fc, web, d, spacing)

    close, wide = in_hoops(beam.end_spacing), in_hoops(beam.spacing)
    shed = _shed(spans, gravity, beam.end_length)
    shear_strength = e060.concrete_shear(beam.fc, web, d) + np.minimum(close, wide + shed)

    def bending(axial: Floats, shear: Floats, side: Ints) -> Floats:
        demand = shear[:, 0] + gravity
        conforming = (beam.end_spacing <= d / 3 + 1e-9) & (close >= 0.75 * demand)
        return asce41.beam(imbalance[stations, side], conforming, asce41.shear_stress(demand, web * d, beam.fc))

    faces = spans.ends.ravel()
    in_shear = asce41.beam_in_shear(beam.end_spacing[faces] / d[faces])
    where = {"element": spans.element, "at": spans.at, "place": places(spans), "span": spans.span}
    where |= {"share": spans.x / clear, "clear": clear}
    return [
        Offer(bending, action=np.full(len(row), BENDING), strength=moment, **where),
        Offer(
            lambda *_: in_shear,
            action=np.full(len(faces), SHEAR),
            strength=shear_strength[faces, None].repeat(2, axis=1),
            hardens=False,
            **{name: values[faces] for name, values in where.items()},
        ),
    ]


def _shed(spans: Spans, gravity: Floats, end_length: Floats) -> Floats:
    """At the faces: how much less gravity shear there is where the wider hoops begin than the hinge there reads."""
    shed, count = np.zeros(len(gravity)), len(spans.ends)
    for side, distance in enumerate((spans.x, spans.clear[spans.span] - spans.x)):
        least = least_by(spans.span, np.where(distance <= end_length + 1e-9, gravity, np.inf), count)
        face = spans.ends[:, side]
        shed[face] = np.maximum((gravity[face] + gravity[face + 1 - 2 * side]) / 2 - least, 0)
    return shed


def _beam(site: Site, member: Member) -> _Beam:
    key, section = (member.storey, member.name), member.type.section
    if key in site.frame.spandrels:
        return _spandrel(site, member)
    steel = site.mesh.building.parts.member_steel.get(key)
    if not (isinstance(steel, BeamSteel) and steel.hoops and isinstance(section.material, Concrete)):
        return _Beam()
    web, edge, hoops, rebar = layout.web_width(section), layout.inset(steel), steel.hoops, site.rebar(steel.rebar)
    faces = np.array([[layout.beam_face(bars, web, edge)[:2] for bars in face] for face in (steel.bottom, steel.top)])
    return _Beam(
        section.material.fc * site.factors[0],
        rebar.fy,
        rebar.elastic_modulus,
        hoops.legs_each_way[0] * SIZES[hoops.size].area,
        hinge_spacing(hoops, section.size[0]),
        hoops.spacing,
        hoops.end_length,
        area=site.required[key][::-1] if key in site.required else faces[..., 0],
        offset=faces[..., 1],
    )


def _spandrel(site: Site, member: Member) -> _Beam:
    """Its wall's curtains run through it. Half of the horizontal one stands for each face, at the quarter points."""
    steel, section = site.frame.spandrels[member.storey, member.name], member.type.section
    (depth, thickness), material, each = section.size, section.material, np.ones((2, 3))
    rebar = site.rebar(steel.rebar if steel else Rebar())
    grade = rebar.fy, rebar.elastic_modulus
    if isinstance(material, Masonry):
        site.notes.append("WARNING: The steel of masonry spandrels is not known; each has E.070's least collar beam.")
        return _Beam(material.fm, *grade, area=each * e070.LEAST_BARS / 2, offset=each * depth / 2)
    if not isinstance(material, Concrete):
        return _Beam()
    if steel:
        along, spacing = steel.horizontal.area_per_length, steel.vertical.spacing
        across = steel.vertical.area_per_length
    else:
        site.notes.append("WARNING: The steel of free spandrels is not known; each has curtains of 0.25 % both ways.")
        along, across, spacing = _LEAST_CURTAIN * thickness, _LEAST_CURTAIN * thickness, 0.2
    fc = material.fc * site.factors[0]
    return _Beam(fc, *grade, across * spacing, spacing, spacing, 0.0, each * along * depth / 2, each * depth / 4)
