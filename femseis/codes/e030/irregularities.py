"""E.030's irregularities, and its restrictions on them."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import chain

import numpy as np

from femseis.codes import irregularity as measure
from femseis.codes.e030.editions import EDITIONS
from femseis.codes.irregularity import Outcomes, Reading, Readings
from femseis.codes.outcome import Review, Strengths
from femseis.rules.check import Check, Irregularity
from femseis.rules.working import claim

_EXTREME = 0.60  # the factors of the extreme irregularities are this or less


def find(edition: int, outcomes: Outcomes, strengths: Strengths, gates: Sequence[float]) -> list[Irregularity]:
    """Torsion counts where the drift passes the gate of its direction."""
    rules, first = EDITIONS[edition], outcomes[0]
    in_height = partial(measure.judge, clause=rules.clauses.in_height, symbol="Ia")
    in_plan = partial(measure.judge, clause=rules.clauses.in_plan, symbol="Ip")
    if edition == 2016:
        soft, softer = measure.drifting_storey(outcomes, 1.4, 1.25), measure.drifting_storey(outcomes, 1.6, 1.4)
    else:
        soft, softer = measure.soft_storey(outcomes, 0.70, 0.80), measure.soft_storey(outcomes, 0.60, 0.70)
    torsion = partial(measure.modal_torsion, outcomes, about_centre=edition == 2016, gates=gates)
    diaphragm = chain(
        measure.plan(first, "openings", 0.50), measure.plan(first, "net_section", rules.net_section, floor=True)
    )
    return [
        in_height("Soft storey", factor=0.75, readings=soft),
        in_height("Extreme soft storey", factor=0.50, readings=softer),
        in_height("Weak storey", factor=0.75, readings=measure.weak_storey(outcomes, strengths, 0.80)),
        in_height("Extreme weak storey", factor=0.50, readings=measure.weak_storey(outcomes, strengths, 0.65)),
        in_height("Mass", factor=0.90, readings=measure.mass(first, 1.5, heavy_roof=False)),
        in_height("Vertical geometry", factor=0.90, readings=measure.vertical_geometry(outcomes, 1.3)),
        in_height("Discontinuity", factor=0.80, readings=_discontinuity(outcomes)),
        in_height("Extreme discontinuity", factor=0.60, readings=_extreme_discontinuity(outcomes)),
        in_plan(measure.TORSION, factor=0.75, readings=torsion(rules.torsion)),
        in_plan(measure.EXTREME_TORSION, factor=0.60, readings=torsion(1.5)),
        in_plan("Re-entrant corner", factor=0.90, readings=measure.plan(first, "notch", 0.20)),
        in_plan("Diaphragm", factor=0.85, readings=diaphragm),
        in_plan(measure.NON_PARALLEL, factor=0.90, readings=measure.non_parallel(outcomes, 30, 0.10)),
    ]


def _discontinuity(outcomes: Outcomes) -> Readings:
    yield from measure.unseen_braces(outcomes[0])
    for outcome in outcomes:
        shares = measure.broken_shares(outcome)
        row = int(shares.argmax())
        where = f"{measure.upright_name(outcome, row)}, {outcome.facts.label}" * bool(shares[row])
        yield Reading(shares[row], 0.10, where, measure="offset_share")


def _extreme_discontinuity(outcomes: Outcomes) -> Readings:
    yield from measure.unseen_braces(outcomes[0])
    for outcome in outcomes:
        yield from measure.storey_shares(outcome, measure.broken_shares(outcome) > 0.10, 0.25, "offset_share")


def _most_irregular_allowed(category: str, zone: int, storeys: int, height: float) -> float:
    """A factor is forbidden if it is this or less."""
    if category in ("A1", "A2"):
        return 1 - 1e-9 if zone > 1 else _EXTREME
    small = category == "C" and zone == 2 and (storeys <= 2 or height <= 8 + 1e-9)
    return 0.0 if zone == 1 or small or category == "D" else _EXTREME


def restrictions(review: Review, clause: str, category: str, zone: int, declared: Mapping[str, float]) -> list[Check]:
    """A declared factor stands in for the model's findings, but cannot make the check pass against them."""
    bound = _most_irregular_allowed(category, zone, review.facts.storeys, review.facts.height)
    if not bound:
        return []
    found = [item for item in review.present if item.factor <= bound]
    binding = [item.name.lower() for item in found if item.symbol not in declared]
    binding += [f"{symbol} = {value:g}" for symbol, value in declared.items() if value <= bound]
    name = "Forbidden irregularities"
    if found and not binding:
        return [Check(name=name, clause=clause, note=f"the model has {found[0].name.lower()}, which was not declared")]
    unseen = (item for item in review.irregularities if item.status == "not_checked" and item.factor <= bound)
    if (unknown := [item.name.lower() for item in unseen if item.symbol not in declared]) and not binding:
        return [
            Check(name=name, clause=clause, note=f"none was found, but these were not checked: {', '.join(unknown)}")
        ]
    shown = claim("forbidden <= _")
    return [Check(name=name, clause=clause, demand=len(binding), limit=0, note=", ".join(binding), _working=shown)]


def transfer(review: Review, clause: str) -> list[Check]:
    """The load on uprights that do not reach the foundation; no row if there are none below the top storey."""
    first = review.outcomes[0]
    solution = first.sway.solution
    probes, storey = solution.probes, solution.probes.uprights.storey
    chosen = probes.continuity.interrupted & (storey < storey.max())
    if not chosen.any():
        return []
    carried = solution.service_gravity().peak(probes.upright_forces[2])
    totals = np.bincount(storey - 1, carried)
    shares = {"gravity": np.bincount(storey - 1, carried * chosen) / np.maximum(totals, 1e-9)}
    shares |= {f"shear {outcome.facts.label}": outcome.sway.share_by_storey(chosen) for outcome in review.outcomes}
    load, worst = max(shares.items(), key=lambda pair: pair[1].max())
    where = f"{first.storey_name(int(worst.argmax()) - first.ground)}, {load}"
    name, shown = "Load on a transfer system", claim("transfer_share <= _")
    return [Check(name=name, clause=clause, demand=float(worst.max()), limit=0.25, location=where, _working=shown)]
