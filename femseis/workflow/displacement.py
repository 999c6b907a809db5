"""Direct displacement-based design of a building, beside the force-based one."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np

from femseis.analysis.case import Direction, axis_of
from femseis.analysis.solution import Solution
from femseis.arrays import sum_from_top
from femseis.codes.base import Code
from femseis.designing import ddbd, tables
from femseis.errors import InputError
from femseis.mesh.frames.spans import beam_spans
from femseis.mesh.loads.self_weight import self_weight_notes
from femseis.model import validate as v
from femseis.model.bars import SIZES, Rebar, bar_size
from femseis.model.building import Building
from femseis.model.reinforcing import reinforceable
from femseis.model.spectrum import Spectrum
from femseis.units import g
from femseis.workflow.analyse import analyse
from femseis.workflow.displacement_result import DisplacementDesign
from femseis.workflow.result import results_along

_EXPECTED = 1.1  # the expected yield stress over the specified one


def displacement_design(
    building: Building,
    code: Code,
    *,
    system: Literal["frame", "wall", "dual"],
    drift: float,
    direction: Direction = "x",
    rebar: Rebar | None = None,
    beam_aspect: float | None = None,
    wall_length: float | None = None,
    wall_bar: str = "3/4",
    frame_share: float | None = None,
    damping_law: Literal["frame", "wall"] | None = None,
    spectrum: Callable[[float], float] | None = None,
) -> DisplacementDesign:
    """Find the base shear that holds a concrete building to a drift, by Priestley's direct method.

    Args:
        code: Gives the masses, the displacement spectrum, and the force-based design to compare with.
        system: How the building resists along `direction`: "frame", "wall" or "dual".
        drift: The design drift ratio, such as 0.02.
        rebar: The steel; its expected yield stress is 1.1 times the specified one.
        beam_aspect: The beams' span between axes over their depth. By default, the model's mean.
        wall_length: By default, that of the model's longest wall at the ground.
        wall_bar: The size of the walls' vertical bars, for their plastic hinge.
        frame_share: Of the base shear, in a dual system. By default, what the elastic analysis gives the frames.
        damping_law: One law for the whole structure, in place of each part's own.
        spectrum: The displacement in m at a period in s, at 5 % damping, in place of the code's.
    """
    v.choice("system", system, ("frame", "wall", "dual"))
    v.number("drift (a ratio, such as 0.02)", drift, low=0.001, high=0.06)
    steel = v.instance("rebar", Rebar() if rebar is None else rebar, Rebar, "fs.Rebar(fy=...)")
    law = None if damping_law is None else v.choice("damping_law", damping_law, ddbd.HYSTERESIS)
    others = {"frame": {"wall_length": wall_length}, "wall": {"beam_aspect": beam_aspect}}
    for name, value in (others[system] | {"frame_share": frame_share} if system != "dual" else {}).items():
        if value is not None:
            raise InputError(f"{name}={value!r} has no use in a {system} system. Drop it, or give system='dual'.")
    if spectrum is not None and (isinstance(spectrum, Spectrum) or not callable(spectrum)):
        raise InputError(
            f"spectrum is {spectrum!r}. Give a function from the period to the displacement in m, such as "
            "code.displacement_spectrum()."
        )
    bar = SIZES[bar_size("wall_bar", wall_bar)].diameter
    analysis = analyse(building, v.instance("The code", code, Code, "one code, such as fs.codes.E030(...)"))
    if (declared := getattr(code, "_systems", ("", ""))[axis_of(direction)]).endswith("masonry"):
        raise InputError(
            f"The system along {direction} is {declared!r}, but the method is for concrete. Use fs.design."
        )
    axis, solution, based = axis_of(direction), analysis._solution, results_along(analysis, direction)
    heights, masses = solution.mesh.elevations[building.basements + 1 :], analysis.storeys.mass[building.basements :]

    strain, inputs, yield_drift = _EXPECTED * steel.fy / steel.elastic_modulus, {"drift": drift}, math.inf
    if system != "wall":
        aspect = (
            _beam_aspect(solution, axis)
            if beam_aspect is None
            else v.number("beam_aspect", beam_aspect, low=2, high=40)
        )
        inputs["beam_aspect"], yield_drift = aspect, 0.5 * strain * aspect
    if system == "frame":
        profile = ddbd.frame_profile(heights, drift, yield_drift)
    else:
        length = (
            _wall_length(solution, axis) if wall_length is None else v.plausible("wall_length", wall_length, v.SPAN)
        )
        share = 0.0 if system == "wall" else max(1 - based.wall_share, 0.0) if frame_share is None else frame_share
        inputs |= {"wall_length": length, "frame_share": v.number("frame_share", share, low=0, high=1)}
        walls = ddbd.Walls(length, bar, _EXPECTED * steel.fy, (steel.fu or 1.5 * steel.fy) / steel.fy, strain)
        profile = ddbd.wall_profile(heights, masses, drift, walls, share, yield_drift)

    curve = spectrum or code.along(direction).displacement_spectrum()
    single, period, scale = ddbd.solve(profile, heights, masses, lambda t: _ordinate(curve, t), law)
    stiffness = single.mass * (2 * math.pi / period) ** 2
    shear = stiffness * single.displacement
    shares = masses * profile.displacements / (masses @ profile.displacements)
    if system == "frame" and len(heights) >= 10:  # a tenth goes to the roof, against higher modes
        shares = 0.9 * shares + 0.1 * (heights == heights[-1])
    case, ground = analysis.case(f"seismic_{direction}"), building.basements
    by_deck = solution.masses.deck_forces(shear * shares)
    return DisplacementDesign(
        system=system,
        direction=direction,
        design_displacement=float(single.displacement),
        effective_height=float(single.height),
        effective_mass=float(single.mass),
        yield_displacement=float(single.yield_displacement),
        ductility=float(single.ductility),
        damping=float(single.damping),
        effective_period=period,
        effective_stiffness=float(stiffness),
        base_shear=float(shear),
        contraflexure_height=profile.contraflexure,
        storeys=tables.DisplacedStoreys(
            title=f"Storeys along {direction}",
            units=building.units,
            storey=building.storey_names[ground:],
            height=heights,
            displacement=scale * profile.displacements,
            force=shear * shares,
            shear=shear * sum_from_top(shares),
            code_shear=getattr(case.storey_forces(), f"shear_{direction}")[ground:],
            code_displacement=based._outcome.peak_displacements,
        ),
        inputs=inputs,
        notes=(
            *self_weight_notes(solution.mesh, analysis.mass_source),
            *_notes(single, scale, g * masses.sum() / (stiffness * single.height), system),
        ),
        force_based=analysis,
        _floors=tuple(
            row for row in zip(analysis.floors.storey, analysis.floors.floor, by_deck.tolist(), strict=True) if row[2]
        ),
    )


def _ordinate(curve: Callable[[float], float], period: float) -> float:
    """NaN past the end of a table. No earthquake moves more than a metre for each second of period."""
    try:
        value = curve(period)
    except InputError:
        if period <= 0.01:
            raise
        return math.nan
    return v.number(f"The displacement spectrum at {period:.3g} s (in m)", value, low=0, high=max(period, 0.05))


def _notes(single: ddbd.Substitute, scale: float, stability: float, system: str) -> list[str]:
    elastic = single.ductility < 1
    notes = {
        f"The spectrum peaks short of the design displacement, so the building reaches only {scale:.0%} of it. The "
        "shear is the most that is needed: less would give the same displacement.": scale < 1,
        "WARNING: the building does not yield at this displacement, so the shear is an elastic one. Its members yield "
        f"at a fixed drift, so they are stiff enough only with {1 / single.ductility:.2f} times it.": elastic,
        f"WARNING: the stability index is {stability:.2f}, and the shear has nothing for P-Delta.": stability > 0.1,
        "The wall and dual procedures were not checked against the book.": system != "frame",
    }
    return [note for note, applies in notes.items() if applies]


def _beam_aspect(solution: Solution, axis: int) -> float:
    mesh = solution.mesh
    spans = beam_spans(mesh, np.flatnonzero([reinforceable(member) == "beam" for member in mesh.members]), parts=1)
    depths = np.array(
        [mesh.members[n].type.section.size[0] for n in mesh.frames.member[spans.element[spans.ends[:, 0]]]]
    )
    framing = spans.supported.all(axis=1) & (np.abs(spans.tangent[:, axis]) > 0.7)
    if not framing.any():
        raise InputError(
            f"No concrete beam spans between supports along {'XY'[axis]}. Give beam_aspect=, or system='wall'."
        )
    return float(
        np.mean(np.linalg.norm(np.diff(mesh.xyz[spans.joints[framing]], axis=1)[:, 0], axis=1) / depths[framing])
    )


def _wall_length(solution: Solution, axis: int) -> float:
    uprights = solution.probes.uprights
    walls = (
        (uprights.kind == "wall")
        & uprights.concrete_wall
        & (uprights.storey == solution.building.basements + 1)
        & (np.abs(uprights.along[:, axis]) > 0.7)
    )
    if not walls.any():
        raise InputError(
            f"No concrete wall runs along {'XY'[axis]} at the ground. Give wall_length=, or system='frame'."
        )
    longest = np.flatnonzero(walls)[uprights.size[walls, 0].argmax()]
    if uprights.openings[longest]:
        raise InputError(f"Wall {uprights.name[longest]!r} has openings, so it is no cantilever. Give wall_length=.")
    return float(uprights.size[longest, 0])
