"""Joists and one-way solid slabs, to E.060, under gravity loads."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from femseis.designing import e060, tables
from femseis.designing.formulas import SHEAR, flexure
from femseis.designing.job import Job, round_up
from femseis.designing.ledger import Part
from femseis.designing.spacing import choose_curtain
from femseis.designing.strips import Strip, find_strips, span_forces
from femseis.model.bars import SIZES, Bars
from femseis.model.materials import Concrete
from femseis.model.parts import Floor
from femseis.model.slabs import RibbedSlab, SolidSlab
from femseis.rules.working import Working, claim

_COVER = 0.02  # 7.7.1
_JOIST_SHEAR = 1.1  # 8.11.8
_SLENDEREST = {True: (16, 18.5, 21, 8), False: (20, 24, 28, 10)}  # Table 9.1, for joists and for solid slabs
_JOIST_SIZES = (
    "_ <= 1.001 * b_w",
    "h <= 1.001 * 3.5 * b_w",
    "rib_gap <= _",
    "max(rib_gap / 12, 5 * cm) <= 1.001 * h_f",
)


class _Span(NamedTuple):
    span: float
    hogging: float
    sagging: float
    top_steel: float
    bottom_steel: float
    top_bars: str
    bottom_bars: str
    solid_length: float


def design_slabs(job: Job) -> tables.SlabSpans:
    """Floors of one level with one slab and span are continuous."""
    groups: dict[tuple[int, SolidSlab | RibbedSlab, float], list[Floor]] = defaultdict(list)
    left = []
    for floor in job.building.parts.floors:
        slab = floor.slab
        if slab and isinstance(slab.material, Concrete):
            volume = (
                (slab.weight - getattr(slab, "filler", 0)) / slab.material.unit_weight
                if slab.material.unit_weight
                else 0
            )
            job.ledger.count(
                "slabs" if floor.span is not None else "slabs not designed", volume * floor.polygon.area, 0.0
            )
        if slab and isinstance(slab.material, Concrete) and floor.span is not None:
            groups[floor.storey, slab, floor.span].append(floor)
        else:
            left.append(Part("storey", job.building.storey_names[floor.storey - 1], ""))
    found = [row for key, floors in groups.items() for row in _floor(job, *key, floors, left)]
    job.ledger.leave("Other floors", "E.060 Ch. 13", "only one-way concrete slabs on beams or walls are designed", left)
    parts, rows = [part for part, _ in found], [row for _, row in found]
    return job.table_of_rows(tables.SlabSpans, "One-way slabs", parts, rows)


def _floor(
    job: Job, storey: int, slab: SolidSlab | RibbedSlab, angle: float, floors: Sequence[Floor], left: list[Part]
) -> Iterator[tuple[Part, _Span]]:
    kinds, name = job.building.parts.load_cases, job.building.storey_names[storey - 1]
    loads = [[sum(w for case, w in f.loads if kinds[case] == kind) for kind in ("dead", "live")] for f in floors]
    panels = [floor.polygon for floor in floors]
    strips = find_strips(job.mesh, storey, panels, np.array(loads) * [1.4, 1.7], angle)
    if isinstance(slab, RibbedSlab):
        gap = slab.rib_spacing - slab.rib_width
        demands = np.array([[0.10, slab.depth, gap, max(gap / 12, 0.05)]])
        limits = np.array([[slab.rib_width, 3.5 * slab.rib_width, 0.75, slab.topping]])
        shown = [claim(rule, b_w=slab.rib_width, h_f=slab.topping, rib_gap=gap) for rule in _JOIST_SIZES]
        job.ledger.check(
            "Joist sizes", "8.11", [Part("storey", name, "")], demands, limits * 1.001, "length", shown=shown
        )
    shrinkage = e060.shrinkage_ratio(job.options.rebar.fy) * (
        slab.topping if isinstance(slab, RibbedSlab) else slab.thickness
    )
    job.ledger.count("slabs", 0.0, shrinkage * sum(panel.area for panel in panels))
    for strip in strips:
        if strip.supports:
            yield from _strip(job, name, slab, angle, strip)
        else:
            left.append(Part("floor", _name(angle, strip, *strip.ends), name))


def _name(angle: float, strip: Strip, start: float, end: float) -> str:
    a, b = (
        np.array([along, strip.across]) @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
        for along in (start, end)
    )
    return " to ".join(f"({round(x, 2) + 0:g}, {round(y, 2) + 0:g})" for x, y in (a, b))


def _strip(
    job: Job, storey: str, slab: SolidSlab | RibbedSlab, angle: float, strip: Strip
) -> Iterator[tuple[Part, _Span]]:
    assert isinstance(slab.material, Concrete)
    fc, rebar, ledger = slab.material.fc, job.options.rebar, job.ledger
    ribbed = isinstance(slab, RibbedSlab)
    width, web, depth, topping = (
        (slab.rib_spacing, slab.rib_width, slab.depth, slab.topping)
        if isinstance(slab, RibbedSlab)
        else (1.0, 1.0, slab.thickness, 0.0)
    )
    sizes = job.options.stock.light[1:]
    d = depth - _COVER - SIZES[sizes[-1]].diameter / 2
    section = e060.Flexure(web, np.array([web, width]), topping, fc, rebar.fy, rebar.elastic_modulus)
    least = e060.least_steel(fc, rebar.fy, web, d) if ribbed else e060.shrinkage_ratio(rebar.fy) * depth
    forces = span_forces(strip, width)
    for n, span in enumerate(forces.length):
        part = Part("slab", _name(angle, strip, forces.start[n], forces.start[n] + span), storey)
        moments = np.array([forces.hogging[n].max(), forces.sagging[n]])
        needed = np.maximum(e060.required_steel(section, moments / e060.PHI_FLEXURE, d, _COVER)[0], least)
        texts, placed = zip(
            *(_joist_bars(area, sizes) if ribbed else _mat(area, depth, sizes) for area in needed), strict=True
        )
        counted = np.minimum(placed, e060.most_steel(section, d))
        c = e060.neutral_depth(section, counted, d)
        strength, shown = e060.PHI_FLEXURE * e060.moment_at(section, c, d), flexure(section, c, counted, d)
        ledger.check("Slab flexure", "10.2, 10.3.4", [part], moments[None], strength[None], "moment", shown=shown)
        shear = max(forces.shear[n] - forces.load[n] * d, 0.0)
        in_web, in_solid = e060.PHI_SHEAR * e060.concrete_shear(
            fc, np.array([web * (_JOIST_SHEAR if ribbed else 1), width]), d
        )
        # Where a joist's web is not enough, the blocks are left out next to the support.
        solid = float(round_up((forces.shear[n] - in_web) / forces.load[n])) if shear > in_web else 0.0
        fits = ribbed and 0 < solid <= span / 4
        shown = _shear_working(ribbed, fits)(V_f=forces.shear[n], w_u=forces.load[n], d=d, fc=fc, b_w=web, b=width)
        ledger.check(
            "Slab shear", "11.3, 8.11.8", [part], shear, np.array([in_solid if fits else in_web]), "force", shown=shown
        )
        continuous = sum(
            abs(end - edge) > 0.3 for end, edge in zip(forces.start[n] + [0, span], strip.ends, strict=True)
        )
        if len(strip.supports) == 1:
            ledger.leave("Slabs on one support", "11.6", "they twist it, which the analysis leaves out", [part])
        if span / depth > _SLENDEREST[ribbed][continuous if forces.supported[n] == 2 else 3]:
            ledger.leave("Slab deflection", "9.6.2", "thinner than Table 9.1 allows without a calculation", [part])
        ledger.count("slabs", 0.0, strip.band / width * span * (placed[0] / 2 + placed[1]))
        yield part, _Span(span, moments[0], moments[1], needed[0], needed[1], texts[0], texts[1], solid * fits)


def _shear_working(ribbed: bool, made_solid: bool) -> Working:
    factor, width = f"{_JOIST_SHEAR} * " * (ribbed and not made_solid), "b" if made_solid else "b_w"
    strength = f"phi_Vc = phi * {factor}0.53 * _root * {width} * d @ kgf-cm"
    return SHEAR("V_u <= phi_Vc", "V_u = max(V_f - w_u * d, 0)", strength)


def _joist_bars(area: float, sizes: Sequence[str]) -> tuple[str, float]:
    """One bar or two."""
    texts = [f"1x{size}" for size in sizes] + [f"1x{a} + 1x{b}" for n, a in enumerate(sizes) for b in sizes[: n + 1]]
    sets = sorted(map(Bars, texts), key=lambda bars: bars.area)
    bars = next((bars for bars in sets if bars.area >= area), sets[-1])
    return str(bars), bars.area


def _mat(area: float, thickness: float, sizes: Sequence[str]) -> tuple[str, float]:
    curtain = choose_curtain(area, thickness, sizes)
    return str(curtain), curtain.area_per_length
