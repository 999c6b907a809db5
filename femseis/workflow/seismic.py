"""A code's whole procedure: both directions, the irregularities that feed back into R, and the checks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from femseis.analysis.case import Direction
from femseis.analysis.response import Envelope, Response, Srss
from femseis.analysis.solution import Solution
from femseis.analysis.spectral import spectral_response
from femseis.arrays import NONE, Floats
from femseis.codes.base import Code
from femseis.codes.outcome import Review, Strengths
from femseis.errors import InputError
from femseis.mesh.soundness.checker import ModelChecker
from femseis.workflow.direction import DirectionResult, direction_result
from femseis.workflow.earthquake import Earthquake, axes_in_play, spectrum_case


@dataclass(frozen=True)
class CodeRun:
    code: Code | None = None  # with the irregularity factors that were found
    review: Review = field(default_factory=lambda: Review(()))
    directions: dict[Direction, DirectionResult] = field(default_factory=dict)
    responses: dict[str, Response] = field(default_factory=dict)


def apply_code(solution: Solution, code: Code, strengths: Strengths) -> CodeRun:
    warnings = _check_ground(solution)
    settled = code._with_factors(None)
    while True:  # factors only fall, and have few values
        code = settled
        earthquakes = _earthquakes(solution, code, {})
        found = code._irregularities([earthquake.outcome for earthquake in earthquakes], strengths)
        if (settled := code._with_factors(found)) is code:
            break
    # Irregularities are judged on the plain eccentricity, so the amplified one comes last.
    torsion = {
        e.axis: factors for e in earthquakes if (factors := code._torsion_amplification(e.outcome, found)) is not None
    }
    if torsion:
        earthquakes = _earthquakes(solution, code, torsion)

    review = Review([earthquake.outcome for earthquake in earthquakes], found, unconfirmed=list(code.unconfirmed))
    review.notes += warnings
    for earthquake in earthquakes:
        review.notes += earthquake.notes
        earthquake.code._review_direction(earthquake.outcome, review)
    if len(earthquakes) == 1:
        review.leave(
            f"Earthquake along {'YX'[earthquakes[0].axis]}", "all", f"the model is plane ({solution.building.plane})"
        )
    code._review_building(review)
    directions = {earthquake.direction: direction_result(earthquake, review) for earthquake in earthquakes}
    return CodeRun(code._as_found(), review, directions, _responses(solution, code, earthquakes))


def _earthquakes(solution: Solution, code: Code, torsion: Mapping[int, Floats]) -> list[Earthquake]:
    earthquakes = [Earthquake(solution, code, axis, torsion.get(axis)) for axis in axes_in_play(solution)]
    if len(earthquakes) == 2 and code._orthogonal():
        earthquakes[1].across, earthquakes[0].across = earthquakes
    return earthquakes


def _responses(solution: Solution, code: Code, earthquakes: Sequence[Earthquake]) -> dict[str, Response]:
    responses = {}
    for earthquake in earthquakes:
        responses[f"seismic_{earthquake.direction}"] = earthquake.outcome.sway.response
        if static := earthquake.outcome.static_sway:
            responses[f"static_{earthquake.direction}"] = static.response
    horizontal = [earthquake.outcome.sway.response for earthquake in earthquakes]
    responses["seismic"] = Srss(horizontal) if code._directional() == "srss" else Envelope(horizontal)
    if solution.building.vertical_mass and (vertical := code._vertical_spectrum()):
        responses["seismic_z"] = spectral_response(solution.dynamics, spectrum_case(code, vertical, "z"))
    return responses


def _check_ground(solution: Solution) -> list[str]:
    """Base shear is read in the lowest storey above ground, so no support may take it higher up."""
    building, mesh = solution.building, solution.mesh
    if not solution.storey_mass[building.basements :].any():
        raise InputError(f"{building.name!r} has no seismic mass. Add floors with loads, or use set_floor_mass.")
    held = (mesh.fixed + mesh.springs)[:, :2] @ mesh.in_play[:2] > 0
    level = mesh.storey - (mesh.level == NONE)  # a stepped footing is in its storey's cut, like those under it
    checker = ModelChecker(building.strict)
    for joint in np.flatnonzero(held & (level > building.basements))[:1]:
        checker.flag(
            "ground",
            f"Joint {mesh.joint_name(joint)} is supported sideways, so the ground is at that level or above. "
            f"Say so with Building(..., basements={level[held].max()}).",
            "As it is, the base shear leaves out what such supports take, and is scaled up to the whole minimum.",
        )
    return list(checker.warnings.values())
