"""The measurements behind the codes' irregularities. Each gives readings, or the reason that it cannot."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from femseis.analysis.sway import Sway
from femseis.arrays import NONE, Bools, Floats
from femseis.codes.outcome import Outcome, Strengths
from femseis.model.layout import Layout
from femseis.model.slabs import RibbedSlab
from femseis.rules.check import Irregularity
from femseis.rules.working import Working, claim

Outcomes: TypeAlias = Sequence[Outcome]

TORSION, EXTREME_TORSION, NON_PARALLEL = "Torsion", "Extreme torsion", "Non-parallel systems"
LEAST_SKEW = 5  # degrees, for the codes that set none; less is taken as the lot's being out of square


class Reading(NamedTuple):
    value: float
    threshold: float
    location: str
    floor: bool = False  # the threshold is a least value rather than a greatest
    measure: str = ""  # the value's name in a formula, or the expression that gives it
    terms: Mapping[str, float] | None = None

    @property
    def working(self) -> Working | None:
        order = "_ <= {}" if self.floor else "{} <= _"
        return claim(order.format(self.measure), **self.terms or {}) if self.measure else None

    @property
    def excess(self) -> float:
        return (self.value - self.threshold) * (-1 if self.floor else 1) / (self.threshold or 1.0)


class Unknown(NamedTuple):
    """A place where the model does not hold what a test needs."""

    reason: str


Readings: TypeAlias = Iterable[Reading | Unknown]


def judge(name: str, clause: str, symbol: str, factor: float, readings: Readings) -> Irregularity:
    """The irregularity by its worst reading. With none at all, it does not apply to the building."""
    found = list(readings)
    worst = max((item for item in found if isinstance(item, Reading)), key=lambda item: item.excess, default=None)
    present = worst is not None and worst.excess > 1e-9
    reason = "" if present else next((item.reason for item in found if isinstance(item, Unknown)), "")
    return Irregularity(
        name=name,
        clause=clause,
        symbol=symbol,
        factor=factor,
        status="present" if present else "not_checked" if reason else "absent",
        value=worst and float(worst.value),
        threshold=worst and worst.threshold,
        location=worst.location if worst else "",
        note=reason or ("" if worst else "does not apply"),
        _working=worst.working if worst else None,
    )


def _apart(outcome: Outcome) -> Readings:
    if outcome.tiers.towers:
        yield Unknown("some levels have several floors, which are measured together; analyse each tower alone")


def unseen_plan(outcome: Outcome) -> Readings:
    if outcome.building.plane:
        yield Unknown("the model is plane")


def _against_those_above(
    outcome: Outcome, values: Floats, one: float, three: float | None, floor: bool, name: str
) -> Readings:
    """`values` are by tier, and `name` is theirs in a formula."""
    yield from _apart(outcome)
    for n in range(len(values) - 1):
        where = f"{outcome.storey_name(outcome.tiers.tops[n])}, {outcome.facts.label}"
        for count, threshold, what in ((1, one, "the storey above"), (3, three, "the three above")):
            above = values[n + 1 : n + 1 + count]
            if threshold and len(above) == count and above.mean() > 0 and np.isfinite(values[n]):
                terms = {f"{name}_{step}": value for step, value in enumerate(values[n : n + 1 + count].tolist())}
                measure = ("{0}_0 / {0}_1" if count == 1 else "{0}_0 / (({0}_1 + {0}_2 + {0}_3) / 3)").format(name)
                yield Reading(values[n] / above.mean(), threshold, f"{where}, over {what}", floor, measure, terms)


def soft_storey(outcomes: Outcomes, one: float, three: float) -> Readings:
    """Stiffness over that of the storey above, and over the mean of the three above."""
    for outcome in outcomes:
        stiffness = 1 / outcome.tiers.gather(np.add, 1 / outcome.sway.stiffness.stiffness[outcome.ground :])
        yield from _against_those_above(outcome, stiffness, one, three, True, "stiffness")


def drifting_storey(outcomes: Outcomes, one: float, three: float) -> Readings:
    """As `soft_storey`, on the mean drift of the two ends."""
    for outcome in outcomes:
        heights, drifts = np.diff(outcome.facts.heights, prepend=0.0), outcome.sway.mean_end_drifts()[outcome.ground :]
        moved, height = (outcome.tiers.gather(np.add, values) for values in (drifts * heights, heights))
        yield from _against_those_above(outcome, moved / height, one, three, False, "drift")


def weak_storey(outcomes: Outcomes, known: Strengths, threshold: float) -> Readings:
    for outcome in outcomes:
        storeys = outcome.ground + 1 + np.arange(outcome.facts.storeys)
        strengths = outcome.tiers.gather(
            np.fmin, np.array([known.get((n, outcome.facts.axis), np.nan) for n in storeys.tolist()])
        )
        if len(strengths) > 1 and np.isnan(strengths).any():
            yield Unknown("storey strengths are not known; reinforce the building, or use set_storey_strength")
        yield from _against_those_above(outcome, strengths, threshold, None, True, "strength")


def _adjacent(outcome: Outcome, values: Floats, threshold: float, name: str, what: str = "") -> Readings:
    yield from _apart(outcome)
    names = [outcome.storey_name(top) for top in outcome.tiers.tops]
    for n in range(len(values) - 1):
        (low, small), (high, large) = sorted([(values[n], n), (values[n + 1], n + 1)])
        if low > 0:
            where, terms = f"{names[large]} over {names[small]}{what}", {f"{name}_0": high, f"{name}_next": low}
            yield Reading(high / low, threshold, where, measure=f"{name}_0 / {name}_next", terms=terms)


def mass(outcome: Outcome, threshold: float, *, heavy_roof: bool) -> Readings:
    """The roof is exempt, unless `heavy_roof` and it outweighs the floor below."""
    weights = outcome.tiers.gather(np.add, outcome.facts.weights)
    counted = heavy_roof and len(weights) > 1 and weights[-1] > weights[-2]
    return _adjacent(outcome, weights if counted else weights[:-1], threshold, "weight")


def vertical_geometry(outcomes: Outcomes, threshold: float) -> Readings:
    """The plan size of the lateral system, storey against storey. A smaller top storey is exempt."""
    for outcome in outcomes:
        sizes = outcome.tiers.gather(np.maximum, outcome.tiers.extents[:, outcome.facts.axis])
        exempt = len(sizes) > 1 and sizes[-1] < sizes[-2]
        yield from _adjacent(outcome, sizes[:-1] if exempt else sizes, threshold, "extent", f", {outcome.facts.label}")


def _twisting(outcome: Outcome, sway: Sway, threshold: float, *, about_centre: bool, gate: float) -> Readings:
    yield from unseen_plan(outcome)
    if outcome.eccentricity < 0.05 - 1e-9:
        yield Unknown("the eccentricity is under the code's 5 %")
    ratios, drifts = sway.drift_twist(about_centre=about_centre), sway.drifts
    storeys = (sway.levels > outcome.ground) & (sway.levels <= outcome.tiers.roof)
    for row in np.flatnonzero(sway.rigid & storeys & (np.abs(drifts.worst) > gate)):
        where = f"storey {drifts.storey[row]}, {outcome.facts.label}"
        yield Reading(ratios[row], threshold, where, measure="twist_cm" if about_centre else "twist")


def modal_torsion(outcomes: Outcomes, threshold: float, *, about_centre: bool, gates: Sequence[float]) -> Readings:
    """On the floors whose drift passes the gate of its direction."""
    for outcome in outcomes:
        yield from _twisting(
            outcome, outcome.sway, threshold, about_centre=about_centre, gate=gates[outcome.facts.axis]
        )


def static_torsion(outcomes: Outcomes, threshold: float) -> Readings:
    for outcome in outcomes:
        assert outcome.static_sway is not None
        yield from _twisting(outcome, outcome.static_sway, threshold, about_centre=False, gate=0.0)


def plan(outcome: Outcome, ratio: str, threshold: float, *, floor: bool = False) -> Readings:
    """One of the ratios of `PlanShape`, on every floor above ground."""
    yield from unseen_plan(outcome)
    for top in () if outcome.building.plane else outcome.tiers.tops:
        shape, where = outcome.sway.solution.probes.plans[outcome.ground + top], outcome.storey_name(top)
        yield (
            Reading(getattr(shape, ratio), threshold, where, floor, ratio)
            if shape
            else Unknown(f"{where} has no outline")
        )


def voids_or_stiffness(outcome: Outcome, threshold: float) -> Readings:
    """The openings and notches. A rigid floor has no stiffness to measure, so a change of slab only casts doubt."""
    yield from plan(outcome, "voids", threshold)
    storeys = outcome.ground + 1 + outcome.tiers.tops
    rigid = outcome.sway.worst_by_storey(1.0 * outcome.sway.rigid)[storeys - 1]
    stiffness = np.log([_slab_stiffness(outcome.building, storey) for storey in storeys.tolist()])
    if np.diff(rigid).any() or (np.abs(np.diff(stiffness)) > np.log(1 + threshold) + 1e-9).any():
        yield Unknown("the floors' stiffness in their plane may change by over half from one level to the next")


def _slab_stiffness(building: Layout, storey: int) -> float:
    """G t of a level's largest slab, counting a ribbed one by its topping; NaN if no slab is described."""
    floors = (floor for floor in building.parts.floors if floor.storey == storey and floor.slab)
    largest = max(floors, key=lambda floor: floor.polygon.area, default=None)
    if largest is None or (slab := largest.slab) is None:
        return np.nan
    return slab.material.shear_modulus * (slab.topping if isinstance(slab, RibbedSlab) else slab.thickness)


def storey_shares(outcome: Outcome, chosen: Bools, threshold: float, name: str) -> Iterator[Reading]:
    """The share of each storey's shear that some uprights take together."""
    for n, share in enumerate(outcome.sway.share_by_storey(chosen)[outcome.ground : outcome.tiers.roof]):
        yield Reading(
            share, threshold, f"{outcome.storey_name(n)}, {outcome.facts.label}" if share else "", measure=name
        )


def non_parallel(outcomes: Outcomes, degrees: float, threshold: float) -> Readings:
    """The share of shear in frames and walls that are at least so far off the building's main axes."""
    yield from unseen_plan(outcomes[0])
    for outcome in outcomes:
        yield from storey_shares(
            outcome, outcome.sway.solution.probes.uprights.skew >= degrees, threshold, "skew_share"
        )


def _counted(outcome: Outcome) -> Bools:
    storey = outcome.sway.solution.probes.uprights.storey
    return (storey > outcome.ground) & (storey <= outcome.tiers.roof)


def unseen_braces(outcome: Outcome) -> Readings:
    if (_counted(outcome) & (outcome.sway.solution.probes.uprights.kind == "brace")).any() and outcome.tiers.count > 1:
        yield Unknown("the continuity of braces is not tested")


def broken_shares(outcome: Outcome) -> Floats:
    """For each upright that does not carry on below, its share of the storey's shear; zero for the rest."""
    probes = outcome.sway.solution.probes
    broken = probes.continuity.broken & _counted(outcome)
    shares = np.zeros(len(broken))
    if broken.any():
        shares[broken] = outcome.sway.shares(np.where(broken, np.cumsum(broken) - 1, NONE))
    return shares


def upright_name(outcome: Outcome, row: int) -> str:
    uprights = outcome.sway.solution.probes.uprights
    return (
        f"{uprights.kind[row]} {uprights.name[row]}, {outcome.storey_name(uprights.storey[row] - 1 - outcome.ground)}"
    )


def offsets(outcome: Outcome, *, out_of_plane: bool) -> Readings:
    """How many uprights stand wholly clear of those below."""
    yield from unseen_braces(outcome)
    continuity = outcome.sway.solution.probes.continuity
    clear = (continuity.offset > 0.999) & (continuity.out_of_plane == out_of_plane)
    rows = np.flatnonzero(clear & _counted(outcome))
    yield Reading(len(rows), 0, upright_name(outcome, rows[0]) if len(rows) else "", measure="offsets")
