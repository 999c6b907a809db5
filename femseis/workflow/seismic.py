"""A code's modal-spectral procedure: spectrum, eccentricity, scaling, drifts and checks."""

from dataclasses import dataclass, replace

import numpy as np

from femseis.analysis import tables
from femseis.analysis.case import Direction
from femseis.analysis.response import Envelope, Response, Scaled, Srss
from femseis.analysis.solution import Solution
from femseis.analysis.spectral import mass_positions, spectral_response, static_response
from femseis.arrays import Floats, sum_from_top
from femseis.codes.base import Code
from femseis.codes.check import Check
from femseis.codes.facts import Facts, Outcome
from femseis.errors import InputError
from femseis.model.loading import AXES
from femseis.model.parts import SpectrumCase
from femseis.model.spectrum import Spectrum
from femseis.units import g

DIRECTIONS: tuple[Direction, Direction] = ("x", "y")


@dataclass(frozen=True, kw_only=True, eq=False)
class DirectionResult:
    """A code's results for the earthquake along X or Y. Shears are at ground level, with the masses not shifted."""

    period: float  # of the mode with the most mass in this direction
    spectrum: Spectrum
    modal_shear: float  # before any scaling
    static_period: float
    static_shear: float
    static_forces: tables.StaticForces
    minimum_shear: float
    maximum_shear: float | None
    design_shear: float
    wall_share: float  # of the modal shear
    force_scale: float
    displacement_scale: float
    drift_factor: float
    drifts: tables.Drifts  # with eccentricity, scaled and amplified as the code says
    max_drift: float


@dataclass(frozen=True)
class CodeRun:
    directions: dict[Direction, DirectionResult]
    responses: dict[str, Response]
    checks: list[Check]


def apply_code(solution: Solution, code: Code) -> CodeRun:
    building = solution.building
    if not solution.storey_mass[building.basements :].any():
        raise InputError(f"{building.name!r} has no seismic mass. Add floors with loads, or use set_floor_mass.")
    run = CodeRun({}, {}, [])
    for axis, direction in enumerate(DIRECTIONS):
        if solution.mesh.in_play[axis]:
            _one_direction(solution, code, axis, run)
        else:
            note = f"the model is plane ({building.plane})"
            run.checks.append(Check(name=f"Earthquake along {direction.upper()}", clause="all", note=note))
    horizontal = [run.responses[f"seismic_{direction}"] for direction in run.directions]
    run.responses["seismic"] = Srss(horizontal) if code._DIRECTIONAL == "srss" else Envelope(horizontal)
    if building.vertical_mass and (vertical := code._vertical_spectrum()):
        run.responses["seismic_z"] = spectral_response(solution.dynamics, _spectrum_case(code, vertical, "z"))
    run.checks.extend(code._building_checks(len(building.storey_heights) - building.basements))
    return run


def _spectrum_case(code: Code, spectrum: Spectrum, direction: str) -> SpectrumCase:
    return SpectrumCase(spectrum, AXES[direction], code.combination, code.damping, 0.0, code.eccentricity_method, 1.0)


def _one_direction(solution: Solution, code: Code, axis: int, run: CodeRun) -> None:
    building, dynamics, direction = solution.building, solution.dynamics, DIRECTIONS[axis]
    ground = building.basements
    facts = _facts(solution, axis)
    static = code._static_action(facts)
    forces = static.shear * static.shares
    elastic = static_response(
        dynamics,
        np.eye(2)[axis],
        _deck_forces(solution, forces),
        _eccentricity(solution, code, facts, torques=True),
    )
    run.responses[f"static_{direction}"] = Scaled(elastic, 1.0, static.displacement_scale)

    spectrum = code._given_spectrum(facts) or code._modal_spectrum(facts)
    case = _spectrum_case(code, spectrum, direction)
    eccentricity = _eccentricity(solution, code, facts, torques=code.eccentricity_method == "torques")
    unscaled = spectral_response(dynamics, case, eccentricity)
    storeys = solution.case("", unscaled).stiffness(direction)
    modal_shear = float(storeys.shear[ground])
    if not modal_shear > 1e-9 * facts.weight:
        raise InputError(
            f"The modal analysis gives no base shear along {facts.label} with {len(dynamics.modes.omega)} modes. "
            "Ask for more modes, and check the spectrum and the supports."
        )
    stability = _stability(solution, storeys)
    scaling = code._scaling(facts, static, modal_shear, 0.0 if building.p_delta else float(stability.max()))
    response = run.responses[f"seismic_{direction}"] = Scaled(unscaled, scaling.force, scaling.displacement)

    drift_factor = code.drift_factor or code._drift_factor()
    amplified = Scaled(response, 1.0, drift_factor)
    drifts = solution.case(f"{code.name}, elastic x {drift_factor:.4g}", amplified).drifts(direction)
    modes = dynamics.modes
    positions = mass_positions(dynamics, case, eccentricity)
    outcome = Outcome(
        facts=facts,
        scaling=scaling,
        modal_shear=modal_shear,
        mass_ratio=min(float(position.ratios[:, axis].sum()) for position in positions),
        predominant_modes=None if modes.complete else _predominant(modes.ratios, axis),
        drifts=drifts,
        drift_excess=lambda: _drift_excess(solution, amplified, direction),
        stability=stability,
        storey_names=building.storey_names,
    )
    run.checks.extend(code._direction_checks(outcome))
    run.directions[direction] = DirectionResult(
        period=facts.modal_period,
        spectrum=spectrum,
        modal_shear=modal_shear,
        static_period=static.period,
        static_shear=static.shear,
        static_forces=tables.StaticForces(
            title=f"Static forces along {direction} ({code.name})",
            units=building.units,
            storey=building.storey_names[ground:],
            weight=facts.weights,
            force=forces,
            shear=sum_from_top(forces),
        ),
        minimum_shear=scaling.minimum,
        maximum_shear=scaling.maximum,
        design_shear=scaling.force * modal_shear,
        wall_share=float(solution.case("", unscaled).wall_share(direction).share[ground]),
        force_scale=scaling.force,
        displacement_scale=scaling.displacement,
        drift_factor=drift_factor,
        drifts=drifts,
        max_drift=float(drifts.worst.max()),
    )


def _facts(solution: Solution, axis: int) -> Facts:
    ground, dynamics = solution.building.basements, solution.dynamics

    def rayleigh_period(forces: Floats) -> float:
        return dynamics.rayleigh_period(solution.masses.spread(_deck_forces(solution, forces), np.eye(2)[axis]))

    return Facts(
        axis=axis,
        heights=solution.mesh.elevations[ground + 1 :],
        weights=g * solution.storey_mass[ground:],
        modal_period=float(dynamics.modes.periods[dynamics.modes.ratios[:, axis].argmax()]),
        rayleigh_period=rayleigh_period,
    )


def _by_deck(solution: Solution, values: Floats, below_ground: float) -> Floats:
    padded = np.concatenate([np.full(solution.building.basements, below_ground), values])
    return padded[solution.masses.deck_level - 1]


def _deck_forces(solution: Solution, forces: Floats) -> Floats:
    return _by_deck(solution, forces, 0.0) * solution.masses.share_of_storey(solution.masses.deck_mass)


def _eccentricity(solution: Solution, code: Code, facts: Facts, *, torques: bool) -> Floats:
    """For each deck; basements take that of the lowest floor above ground."""
    if code.eccentricity is not None:
        return np.full(solution.masses.decks, code.eccentricity)
    by_floor = code._eccentricity(facts, torques=torques)
    return _by_deck(solution, by_floor, by_floor[0])


def _predominant(ratios: Floats, axis: int) -> int:
    """How many modes move more mass in this direction than in any other."""
    return int(np.count_nonzero((ratios.argmax(axis=1) == axis) & (ratios[:, axis] > 1e-6)))


def _stability(solution: Solution, storeys: tables.StoreyStiffness) -> Floats:
    """P Delta / (V h), with P the whole dead and live load; or the seismic weight, if masses were given."""
    building = solution.building
    gravity = {case: 1.0 for case, kind in building.parts.load_cases.items() if kind != "other"}
    carried = -solution.case("", solution.gravity(gravity)).storey_forces().axial
    load = np.maximum(carried, g * sum_from_top(solution.storey_mass))
    return np.nan_to_num(load / (storeys.stiffness * building.storey_heights))


def _drift_excess(solution: Solution, response: Response, direction: Direction) -> tables.Drifts:
    """The peak drift at the worst point less the peak at the centre of mass, each position of the masses apart."""
    each = [solution.case("", variant).drifts(direction) for variant in response.variants()]
    return max((replace(t, worst=t.worst - t.centre) for t in each), key=lambda table: table.worst.max())
