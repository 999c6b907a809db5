"""A code's results along one direction."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any

import numpy as np

from femseis.analysis import tables
from femseis.arrays import sum_from_top
from femseis.codes.outcome import Outcome, Review
from femseis.model.geometry import groups_of
from femseis.model.spectrum import Spectrum
from femseis.workflow.earthquake import Earthquake

_LEAST_SHARE = 0.01  # a line that takes less is left out of the table


@dataclass(frozen=True, kw_only=True, eq=False)
class DirectionResult:
    """A code's results for the earthquake along X or Y. Shears are at ground level, with the masses not shifted.

    The static results and `separation` are None under a code that has only a drift check.
    """

    period: float  # of the mode with the most mass in this direction
    spectrum: Spectrum
    parameters: Mapping[str, float]  # those that depend on the building, such as R, R* or Ax
    modal_shear: float  # before any scaling
    static_period: float | None
    static_shear: float | None
    static_forces: tables.StaticForces | None
    minimum_shear: float
    maximum_shear: float | None
    design_shear: float
    wall_share: float  # of the modal shear
    force_scale: float
    displacement_scale: float
    drift_factor: float
    drifts: tables.Drifts  # with eccentricity, scaled and amplified as the code says
    max_drift: float
    rigour_index: float  # drift over its limit, in the code's governing drift check
    separation: tables.Separation | None
    _outcome: Outcome = field(repr=False)
    _review: Review = field(repr=False)

    @property
    def lines(self) -> tables.ResistingLines:
        """The frames and walls that act along this direction, with eccentricity."""
        outcome, axis = self._outcome, self._outcome.facts.axis
        uprights, shares = outcome.sway.solution.probes.uprights, outcome.sway.line_shares
        lines = uprights.lines(axis)
        rows = np.lexsort((lines.across, lines.storey))
        rows = rows[shares[rows] >= _LEAST_SHARE]
        members = groups_of(lines.of_upright)
        ends = (members[row][np.argsort(uprights.foot[members[row], 0, axis])[[0, -1]]] for row in rows)
        return tables.ResistingLines(
            **_heading("Resisting lines", outcome),
            storey=tuple(outcome.building.storey_names[storey - 1] for storey in lines.storey[rows]),
            name=tuple(" to ".join(dict.fromkeys(uprights.name[end] for end in pair)) for pair in ends),
            share=shares[rows],
            design_factor=self._review.line_factors.get(axis, np.ones(len(shares)))[rows],
        )


def direction_result(earthquake: Earthquake, review: Review) -> DirectionResult:
    outcome = earthquake.outcome
    facts, static, scaling, sway = outcome.facts, outcome.static, outcome.scaling, outcome.sway
    storeys = outcome.building.storey_names[outcome.ground :]
    static_forces = separation = None
    if static:
        forces = static.shear * static.shares
        heading = _heading("Static forces", outcome, f" ({earthquake.code.name})")
        static_forces = tables.StaticForces(
            **heading, storey=storeys, weight=facts.weights, force=forces, shear=sum_from_top(forces)
        )
    if facts.axis in review.setbacks:
        separation = tables.Separation(
            **_heading("Separation", outcome, f" ({earthquake.code.name})"),
            storey=storeys,
            height=facts.heights,
            displacement=outcome.peak_displacements,
            setback=review.setbacks[facts.axis],
        )
    drift_checks = (c for c in review.checks if c.name.startswith("Drift") and c.name.endswith(facts.label))
    return DirectionResult(
        period=facts.modal_period,
        spectrum=earthquake.case.spectrum,
        parameters=MappingProxyType(review.symbols.get(facts.axis, {})),
        modal_shear=outcome.modal_shear,
        static_period=static.period if static else None,
        static_shear=static.shear if static else None,
        static_forces=static_forces,
        minimum_shear=scaling.minimum,
        maximum_shear=scaling.maximum,
        design_shear=outcome.p_delta * scaling.force * outcome.modal_shear,
        wall_share=outcome.base_wall_share,
        force_scale=outcome.p_delta * scaling.force,
        displacement_scale=outcome.p_delta * scaling.displacement,
        drift_factor=sway.drift_factor,
        drifts=sway.drifts,
        max_drift=float(sway.drifts.worst.max()),
        rigour_index=max(check.ratio or 0.0 for check in drift_checks),
        separation=separation,
        _outcome=outcome,
        _review=review,
    )


def _heading(title: str, outcome: Outcome, suffix: str = "") -> dict[str, Any]:
    return {"title": f"{title} along {outcome.facts.label.lower()}{suffix}", "units": outcome.building.units}


def outcome_of(result: DirectionResult) -> Outcome:
    """The code's analysis behind these results."""
    return result._outcome
