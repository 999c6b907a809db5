"""A code's modal-spectral procedure: spectrum, eccentricity, scaling, drifts and checks."""

from dataclasses import dataclass, field, replace

import numpy as np

from femseis.analysis import tables
from femseis.analysis.case import Direction
from femseis.analysis.response import Envelope, Response, Scaled, Shifted, Srss
from femseis.analysis.solution import Solution
from femseis.analysis.spectral import mass_positions, spectral_response, static_response
from femseis.arrays import Floats, sum_from_top
from femseis.codes.base import Code
from femseis.codes.check import Check
from femseis.codes.facts import Facts, Outcome, Scaling
from femseis.errors import InputError
from femseis.model.loading import AXES
from femseis.model.parts import SpectrumCase
from femseis.model.spectrum import Spectrum
from femseis.units import g

DIRECTIONS: tuple[Direction, Direction] = ("x", "y")
_PENTHOUSE = 0.3  # a top storey lighter than this share of the one below may be a roof housing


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
    directions: dict[Direction, DirectionResult] = field(default_factory=dict)
    responses: dict[str, Response] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def apply_code(solution: Solution, code: Code) -> CodeRun:
    building = solution.building
    _check_ground(solution)
    run = CodeRun()
    weights = solution.storey_mass[building.basements :]
    if len(weights) > 1 and weights[-1] < _PENTHOUSE * weights[-2] and code.period == "empirical":
        run.notes.append(
            f"The light top storey counts in the height ({building.elevations[-1]:g} m) of the empirical period, "
            "which may lower the minimum shear. If it is a roof housing, give the period of the rest with period=."
        )
    for axis, direction in enumerate(DIRECTIONS):
        if solution.mesh.in_play[axis]:
            _Earthquake(solution, code, axis).record(run)
        else:
            note = f"the model is plane ({building.plane})"
            run.checks.append(Check(name=f"Earthquake along {direction.upper()}", clause="all", note=note))
    horizontal = [run.responses[f"seismic_{direction}"] for direction in run.directions]
    run.responses["seismic"] = Srss(horizontal) if code._DIRECTIONAL == "srss" else Envelope(horizontal)
    if building.vertical_mass and (vertical := code._vertical_spectrum()):
        run.responses["seismic_z"] = spectral_response(solution.dynamics, _spectrum_case(code, vertical, "z"))
    run.checks.extend(code._building_checks(len(weights)))
    return run


def _check_ground(solution: Solution) -> None:
    """Base shear is read in the lowest storey above ground, so no support may take it higher up."""
    building, mesh = solution.building, solution.mesh
    if not solution.storey_mass[building.basements :].any():
        raise InputError(f"{building.name!r} has no seismic mass. Add floors with loads, or use set_floor_mass.")
    held = (mesh.fixed + mesh.springs)[:, :2] @ mesh.in_play[:2] > 0
    for joint in np.flatnonzero(held & (mesh.storey > building.basements)):
        raise InputError(
            f"Joint {mesh.joint_name(joint)} is supported sideways, so the ground is at that level or above. "
            f"Say so with Building(..., basements={mesh.storey[held].max()})."
        )


def _spectrum_case(code: Code, spectrum: Spectrum, direction: str) -> SpectrumCase:
    return SpectrumCase(spectrum, AXES[direction], code.combination, code.damping, 0.0, code.eccentricity_method, 1.0)


class _Earthquake:
    """A code's analysis along one axis."""

    def __init__(self, solution: Solution, code: Code, axis: int) -> None:
        self.solution, self.code, self.axis = solution, code, axis
        self.building, self.dynamics = solution.building, solution.dynamics
        self.direction, self.ground = DIRECTIONS[axis], solution.building.basements
        modes = self.dynamics.modes
        self.facts = Facts(
            axis=axis,
            heights=solution.mesh.elevations[self.ground + 1 :],
            weights=g * solution.storey_mass[self.ground :],
            modal_period=float(modes.periods[self.dynamics.fundamental(modes, np.eye(3)[axis])]),
            rayleigh_period=self._rayleigh_period,
        )
        self.static = code._static_action(self.facts)
        spectrum = code._given_spectrum(self.facts) or code._modal_spectrum(self.facts)
        self.case = _spectrum_case(code, spectrum, self.direction)
        self.eccentricity = self._eccentricity(torques=code.eccentricity_method == "torques")
        self.unscaled = spectral_response(self.dynamics, self.case, self.eccentricity)

    def record(self, run: CodeRun) -> None:
        solution, code, direction, static = self.solution, self.code, self.direction, self.static
        unscaled = solution.case("", self.unscaled)
        storeys = unscaled.stiffness(direction)
        modal_shear = float(storeys.shear[self.ground])
        if not modal_shear > 1e-9 * self.facts.weight:
            raise InputError(
                f"The modal analysis gives no base shear along {self.facts.label} with "
                f"{len(self.dynamics.modes.omega)} modes. Ask for more modes, and check the spectrum."
            )
        scaling = code._scaling(self.facts, static, modal_shear)
        stability = self._stability(storeys)
        p_delta = 1.0 if solution.has_p_delta else code._p_delta_factor(float(stability.max()))
        if p_delta != 1:
            run.notes.append(f"Forces and drifts along {self.facts.label} are raised by {p_delta:.3f} for P-Delta.")
        response = Scaled(self._scaled(scaling, run.notes), p_delta, p_delta)
        forces = static.shear * static.shares
        pushed = static_response(
            self.dynamics, np.eye(2)[self.axis], self._deck_forces(forces), self._eccentricity(torques=True)
        )
        run.responses[f"seismic_{direction}"] = response
        run.responses[f"static_{direction}"] = Scaled(pushed, p_delta, p_delta * static.displacement_scale)

        drift_factor = code.drift_factor or code._drift_factor()
        amplified = Scaled(response, 1.0, drift_factor)
        drifts = solution.case(f"{code.name}, elastic x {drift_factor:.4g}", amplified).drifts(direction)
        positions = mass_positions(self.dynamics, self.case, self.eccentricity)
        outcome = Outcome(
            facts=self.facts,
            scaling=scaling,
            modal_shear=modal_shear,
            mass_ratio=min(float(modes.ratios[:, self.axis].sum()) for modes in positions),
            predominant_modes=self._predominant_modes(),
            drifts=drifts,
            drift_excess=lambda: self._drift_excess(amplified),
            stability=stability,
            storey_names=self.building.storey_names,
        )
        run.checks.extend(code._direction_checks(outcome))
        run.directions[direction] = DirectionResult(
            period=self.facts.modal_period,
            spectrum=self.case.spectrum,
            modal_shear=modal_shear,
            static_period=static.period,
            static_shear=static.shear,
            static_forces=self._static_table(forces),
            minimum_shear=scaling.minimum,
            maximum_shear=scaling.maximum,
            design_shear=p_delta * scaling.force * modal_shear,
            wall_share=float(unscaled.wall_share(direction).share[self.ground]),
            force_scale=p_delta * scaling.force,
            displacement_scale=p_delta * scaling.displacement,
            drift_factor=drift_factor,
            drifts=drifts,
            max_drift=float(drifts.worst.max()),
        )

    def _scaled(self, scaling: Scaling, notes: list[str]) -> Response:
        """The response scaled to the code's limits on base shear."""
        together = Scaled(self.unscaled, scaling.force, scaling.displacement)
        if self.code.eccentricity_method != "shifted_masses":
            return together
        positions = self.unscaled.variants()
        shears = [float(p.peak(self.solution.probes.storey_forces)[6 * self.ground + self.axis]) for p in positions]
        if self.code.scale_each_position:
            own = [self.code._scaling(self.facts, self.static, shear) for shear in shears]
            return Shifted([Scaled(p, s.force, s.displacement) for p, s in zip(positions, own, strict=True)])
        if self.code.scale_shear and (reached := scaling.force * min(shears) / scaling.minimum) < 0.98:
            notes.append(
                f"Along {self.facts.label}, one model with shifted masses has only {reached:.0%} of the minimum shear, "
                "as all take the unshifted model's factor. scale_each_position=True raises each by its own."
            )
        return together

    def _static_table(self, forces: Floats) -> tables.StaticForces:
        return tables.StaticForces(
            title=f"Static forces along {self.direction} ({self.code.name})",
            units=self.building.units,
            storey=self.building.storey_names[self.ground :],
            weight=self.facts.weights,
            force=forces,
            shear=sum_from_top(forces),
        )

    def _rayleigh_period(self, forces: Floats) -> float:
        loads = self.solution.masses.spread(self._deck_forces(forces), np.eye(2)[self.axis])
        return self.dynamics.rayleigh_period(loads)

    def _by_deck(self, values: Floats, below_ground: float) -> Floats:
        return np.concatenate([np.full(self.ground, below_ground), values])[self.solution.masses.deck_level - 1]

    def _deck_forces(self, forces: Floats) -> Floats:
        masses = self.solution.masses
        return self._by_deck(forces, 0.0) * masses.share_of_storey(masses.deck_mass)

    def _eccentricity(self, *, torques: bool) -> Floats:
        """For each deck; basements take that of the lowest floor above ground."""
        if self.code.eccentricity is not None:
            return np.full(self.solution.masses.decks, self.code.eccentricity)
        by_floor = self.code._eccentricity(self.facts, torques=torques)
        return self._by_deck(by_floor, by_floor[0])

    def _predominant_modes(self) -> int | None:
        """How many modes move more mass in this direction than in any other."""
        modes = self.dynamics.modes
        mainly = (modes.ratios.argmax(axis=1) == self.axis) & (modes.ratios[:, self.axis] > 1e-6)
        return None if modes.complete else int(mainly.sum())

    def _stability(self, storeys: tables.StoreyStiffness) -> Floats:
        """P Delta / (V h), with P the whole dead and live load; or the seismic weight, if masses were given."""
        solution = self.solution
        gravity = {case: 1.0 for case, kind in self.building.parts.load_cases.items() if kind != "other"}
        carried = -solution.case("", solution.gravity(gravity)).storey_forces().axial
        load = np.maximum(carried, g * sum_from_top(solution.storey_mass))
        return np.nan_to_num(load / (storeys.stiffness * self.building.storey_heights))

    def _drift_excess(self, response: Response) -> tables.Drifts:
        """The peak drift at the worst point less the peak at the centre of mass, each eccentricity apart."""
        each = [self.solution.case("", variant).maximum.drifts(self.direction) for variant in response.variants()]
        return max((replace(t, worst=t.worst - t.centre) for t in each), key=lambda table: table.worst.max())
