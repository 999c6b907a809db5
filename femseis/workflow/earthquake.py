"""A code's modal and static analysis along one axis: spectrum, eccentricity and scaling."""

from functools import cache, cached_property, partial

import numpy as np

from femseis.analysis.case import DIRECTIONS
from femseis.analysis.response import Accompanied, Response, Scaled, Shifted
from femseis.analysis.solution import Solution
from femseis.analysis.spectral import mass_positions, spectral_response, static_response
from femseis.analysis.sway import Sway
from femseis.analysis.tables import StoreyStiffness
from femseis.arrays import Floats, sum_from_top
from femseis.codes.base import Code
from femseis.codes.outcome import Facts, Outcome, Scaling
from femseis.errors import InputError
from femseis.model.loading import AXES
from femseis.model.parts import SpectrumCase
from femseis.model.spectrum import Spectrum
from femseis.rules.working import Working, claim
from femseis.units import g


def spectrum_case(code: Code, spectrum: Spectrum, direction: str) -> SpectrumCase:
    return SpectrumCase(spectrum, AXES[direction], code.combination, code.damping, 0.0, code.eccentricity_method, 1.0)


def axes_in_play(solution: Solution) -> list[int]:
    return np.flatnonzero(solution.mesh.in_play[:2]).tolist()


class Earthquake:
    """`torsion` multiplies each floor's accidental eccentricity. `across` is set where the code joins directions."""

    def __init__(self, solution: Solution, code: Code, axis: int, torsion: Floats | None = None) -> None:
        self.solution, self.axis, self.direction = solution, axis, DIRECTIONS[axis]
        self.code, self.torsion = code.along(self.direction), torsion
        self.dynamics, self.ground = solution.dynamics, solution.building.basements
        self.across: Earthquake | None = None
        self.notes: list[str] = []
        modes = self.dynamics.modes
        self.facts = Facts(
            solution=solution,
            axis=axis,
            heights=solution.mesh.elevations[self.ground + 1 :],
            weights=g * solution.storey_mass[self.ground :],
            modal_period=float(modes.periods[self.dynamics.fundamental(modes, np.eye(3)[axis])]),
            rayleigh_period=self._rayleigh_period,
            concrete_wall_shares=cache(partial(_concrete_wall_shares, solution, code)),
        )
        self.static = self.code._static_action(self.facts)
        self.case = spectrum_case(code, self.code._modal_spectrum(self.facts), self.direction)
        self.eccentricity = self._eccentricity(torques=code.eccentricity_method == "torques")
        self.unscaled = spectral_response(self.dynamics, self.case, self.eccentricity)

    @cached_property
    def outcome(self) -> Outcome:
        code, facts = self.code, self.facts
        drift_factor = self._drift_factor
        positions = mass_positions(self.dynamics, self.case, self.eccentricity)
        response = self._with_across(self._alone, self.across._alone if self.across else None, modal=True)
        static = (
            self._with_across(pushed, self.across._pushed if self.across else None, modal=False)
            if (pushed := self._pushed)
            else None
        )
        return Outcome(
            facts=facts,
            static=self.static,
            scaling=self._scaling,
            modal_shear=self._modal_shear,
            mass_ratio=min(float(modes.ratios[:, self.axis].sum()) for modes in positions),
            predominant_modes=self._predominant_modes(),
            stability=self._stability,
            p_delta=self._p_delta,
            eccentricity=float(self.eccentricity.max()),
            torsion_factor=1.0 if self.torsion is None else float(self.torsion.max()),
            sway=Sway(self.solution, self.axis, response, drift_factor, f"{code.name}, elastic x {drift_factor:.4g}"),
            static_sway=Sway(self.solution, self.axis, static, drift_factor) if static else None,
            working=self._working(),
            stability_working=self._stability_working(),
        )

    def _working(self) -> Working:
        """What holds under any code, and then the code's own formulas."""
        code, facts, scaling = self.code, self.facts, self._scaling
        own = code._direction_working(facts, self.static)
        values = {"f_d": self._drift_factor, "V_t": self._modal_shear, "f_s": scaling.force}
        values |= {"T": self.static.period, "V": self.static.shear} if self.static else {"T": code._period(facts)}
        values |= {name: x for name, x in (("V_min", scaling.minimum), ("V_max", scaling.maximum)) if x}
        formulas = ["_amplifier = f_d", "V_d = f_s * V_t"]
        if code.scale_shear and scaling.minimum:
            formulas.append("f_s = max(1, V_min / V_t)")
        if self._p_delta != 1:
            formulas += ["V_d = f_p * f_s * V_t", "f_p = 1 / (1 - (Q_i if Q_i <= 0.9 else 0.9))"]
            values |= {"f_p": self._p_delta, "Q_i": float(self._stability.max())}
        formulas += [*own.formulas, *["_amplifier = f_d"] * bool(code.drift_factor)]
        values["V_d"] = self._p_delta * scaling.force * self._modal_shear
        return Working(tuple(formulas), {**own.values, **values}, spelling=own.spelling)

    def _stability_working(self) -> Working:
        load, table = self._storey_loads, self._storey_stiffness
        return claim(
            "Q_i <= _",
            "Q_i = P_i * Delta_i / (V_i * h_i) if V_i * Delta_i > 0 else 0",
            P_i=load,
            Delta_i=table.drift,
            V_i=table.shear,
            h_i=self.solution.building.storey_heights,
        )

    @cached_property
    def _drift_factor(self) -> float:
        return self.code._amplification(self.code._period(self.facts))

    def _with_across(self, response: Response, across: Response | None, *, modal: bool) -> Response:
        """The earthquake across has no accidental eccentricity, and its displacements keep their own R."""
        if across is None or self.across is None or (rule := self.code._orthogonal()) is None:
            return response
        own = self.across._drift_factor / self._drift_factor
        return Accompanied(response, Scaled(across.centred(), rule.share, rule.share * own), srss=modal and rule.srss)

    def _base_shear(self, response: Response) -> float:
        return float(response.peak(self.solution.probes.storey_forces)[6 * self.ground + self.axis])

    @cached_property
    def _modal_shear(self) -> float:
        response, rule = self.unscaled.centred(), self.code._orthogonal()
        if self.across and rule and rule.counts_in_shear:
            response = self._with_across(response, self.across.unscaled, modal=True)
        shear = self._base_shear(response)
        if not shear > 1e-9 * self.facts.weight:
            raise InputError(
                f"The modal analysis gives no base shear along {self.facts.label} with "
                f"{len(self.dynamics.modes.omega)} modes. Ask for more modes, and check the spectrum."
            )
        return shear

    @cached_property
    def _scaling(self) -> Scaling:
        return self.code._scaling(self.facts, self.static, self._modal_shear)

    @cached_property
    def _storey_loads(self) -> Floats:
        """The whole dead and live load; or the seismic weight, if masses were given."""
        solution = self.solution
        carried = -solution.case("", solution.service_gravity()).storey_forces().axial
        return np.maximum(carried, g * sum_from_top(solution.storey_mass))

    @cached_property
    def _storey_stiffness(self) -> StoreyStiffness:
        return self.solution.case("", self.unscaled).stiffness(self.direction)

    @cached_property
    def _stability(self) -> Floats:
        """P Delta / (V h)."""
        heights = self.solution.building.storey_heights
        return np.nan_to_num(self._storey_loads / (self._storey_stiffness.stiffness * heights))

    @cached_property
    def _p_delta(self) -> float:
        factor = 1.0 if self.solution.has_p_delta else self.code._p_delta_factor(float(self._stability.max()))
        if factor != 1:
            self.notes.append(f"Forces and drifts along {self.facts.label} are raised by {factor:.3f} for P-Delta.")
        return factor

    @cached_property
    def _alone(self) -> Response:
        return Scaled(self._within_limits(), self._p_delta, self._p_delta)

    def _within_limits(self) -> Response:
        """The response scaled to the code's limits on base shear."""
        scaling = self._scaling
        together = Scaled(self.unscaled, scaling.force, scaling.displacement)
        if self.code.eccentricity_method != "shifted_masses" or not scaling.minimum:
            return together
        positions = self.unscaled.variants()
        shears = np.array([self._base_shear(position) for position in positions])
        shears *= self._modal_shear / shears[0]
        if self.code.scale_each_position:
            own = [self.code._scaling(self.facts, self.static, shear) for shear in shears.tolist()]
            return Shifted([Scaled(p, s.force, s.displacement) for p, s in zip(positions, own, strict=True)])
        if self.code.scale_shear and (reached := scaling.force * shears.min() / scaling.minimum) < 0.98:
            self.notes.append(
                f"Along {self.facts.label}, one model with shifted masses has only {reached:.0%} of the minimum shear, "
                "as all take the unshifted model's factor. scale_each_position=True raises each by its own."
            )
        return together

    @cached_property
    def _pushed(self) -> Response | None:
        if (static := self.static) is None:
            return None
        forces = self.solution.masses.deck_forces(static.shear * static.shares)
        pushed = static_response(self.dynamics, np.eye(2)[self.axis], forces, self._eccentricity(torques=True))
        return Scaled(pushed, self._p_delta, self._p_delta * static.displacement_scale)

    def _rayleigh_period(self, forces: Floats) -> float:
        loads = self.solution.masses.spread(self.solution.masses.deck_forces(forces), np.eye(2)[self.axis])
        return self.dynamics.rayleigh_period(loads)

    def _eccentricity(self, *, torques: bool) -> Floats:
        """For each deck; basements take that of the lowest floor above ground."""
        if self.code.eccentricity is not None:
            return np.full(self.solution.masses.decks, self.code.eccentricity)
        by_floor = self.code._eccentricity(self.facts, torques=torques) * (
            1.0 if self.torsion is None else self.torsion
        )
        return self.solution.masses.by_deck(by_floor, by_floor[0])

    def _predominant_modes(self) -> int | None:
        """How many modes move more mass in this direction than in any other."""
        modes = self.dynamics.modes
        mainly = (modes.ratios.argmax(axis=1) == self.axis) & (modes.ratios[:, self.axis] > 1e-6)
        return None if modes.complete else int(mainly.sum())


def _concrete_wall_shares(solution: Solution, code: Code) -> Floats:
    shares = []
    for axis in axes_in_play(solution):
        case = spectrum_case(code, code._given_spectrum(axis) or code.elastic_spectrum(), DIRECTIONS[axis])
        sway = Sway(solution, axis, spectral_response(solution.dynamics, case))
        shares.append(sway.share_by_storey(solution.probes.uprights.concrete_wall))
    return np.min(shares, axis=0)[solution.building.basements :]
