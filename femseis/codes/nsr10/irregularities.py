"""NSR-10's irregularities (Tables A.3-6 and A.3-7) and redundancy (A.3.3.8)."""

from functools import partial

import numpy as np

from femseis.codes import irregularity as measure
from femseis.codes.irregularity import Outcomes, Reading, Readings
from femseis.codes.outcome import Strengths
from femseis.rules.check import Irregularity


def find(outcomes: Outcomes, strengths: Strengths) -> list[Irregularity]:
    first = outcomes[0]
    in_plan, in_height = partial(measure.judge, symbol="phi_p"), partial(measure.judge, symbol="phi_a")
    return [
        in_plan(measure.TORSION, "1aP", factor=0.9, readings=measure.static_torsion(outcomes, 1.2)),
        in_plan(measure.EXTREME_TORSION, "1bP", factor=0.8, readings=measure.static_torsion(outcomes, 1.4)),
        in_plan("Re-entrant corner", "2P", factor=0.9, readings=measure.plan(first, "notch", 0.15)),
        in_plan("Diaphragm", "3P", factor=0.9, readings=measure.voids_or_stiffness(first, 0.50)),
        in_plan("Offset out of plane", "4P", factor=0.8, readings=measure.offsets(first, out_of_plane=True)),
        in_plan(measure.NON_PARALLEL, "5P", factor=0.9, readings=measure.non_parallel(outcomes, measure.LEAST_SKEW, 0)),
        in_height("Soft storey", "1aA", factor=0.9, readings=measure.soft_storey(outcomes, 0.70, 0.80)),
        in_height("Extreme soft storey", "1bA", factor=0.8, readings=measure.soft_storey(outcomes, 0.60, 0.70)),
        in_height("Mass", "2A", factor=0.9, readings=measure.mass(first, 1.5, heavy_roof=True)),
        in_height("Vertical geometry", "3A", factor=0.9, readings=measure.vertical_geometry(outcomes, 1.3)),
        in_height("Offset in plane", "4A", factor=0.8, readings=measure.offsets(first, out_of_plane=False)),
        in_height("Weak storey", "5aA", factor=0.9, readings=measure.weak_storey(outcomes, strengths, 0.80)),
        in_height("Extreme weak storey", "5bA", factor=0.8, readings=measure.weak_storey(outcomes, strengths, 0.65)),
    ]


def redundancy(outcomes: Outcomes, *, regular_plan: bool) -> Irregularity:
    """By the rule of two bays on each side. The other way to phi_r = 1 needs the members' strengths."""
    readings = _perimeter_bays(outcomes) if regular_plan else [Reading(0, 2, "the plan is irregular", floor=True)]
    return measure.judge("Lack of redundancy", "A.3.3.8", "phi_r", 0.75, readings)


def _perimeter_bays(outcomes: Outcomes) -> Readings:
    yield from measure.unseen_plan(outcomes[0])
    for outcome in outcomes:
        lines, shears = outcome.sway.solution.probes.uprights.lines(outcome.facts.axis), outcome.sway.stiffness.shear
        for n in np.flatnonzero(shears[outcome.ground :] > 0.35 * shears[outcome.ground]).tolist():
            rows = np.flatnonzero(lines.storey == outcome.ground + 1 + n)
            across = lines.across[rows]
            near = 0.05 * np.ptp(across) + 1e-6
            sides = (across <= across.min() + near, across >= across.max() - near)
            bays = min(lines.bays[rows[side]].sum() for side in sides)
            yield Reading(bays, 2, f"{outcome.storey_name(n)}, {outcome.facts.label}", floor=True, measure="bays")
