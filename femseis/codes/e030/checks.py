"""E.030's requirements on the system, the model and the building's stability."""

from collections.abc import Sequence

import numpy as np

from femseis.analysis.response import Srss
from femseis.analysis.sway import Sway
from femseis.arrays import NONE
from femseis.codes.cautions import FRAME_WALL_SHARE
from femseis.codes.outcome import Outcome, Review
from femseis.model.materials import Concrete, Masonry
from femseis.model.modifiers import Cracking
from femseis.rules.check import Check
from femseis.rules.working import claim, working
from femseis.units import g

_MOST_IN_WALLS = {"concrete_frame": FRAME_WALL_SHARE, "concrete_dual": 0.70}
_HEAVILY_LOADED = 0.30
_NEGLIGIBLE_BENDING = 0.01


def _system_in_model(system: str, wall_share: float) -> str:
    """The concrete system that a share of base shear in walls makes of a building."""
    if system not in (*_MOST_IN_WALLS, "concrete_wall"):
        return system
    if wall_share <= FRAME_WALL_SHARE:
        return "concrete_frame"
    return "concrete_dual" if wall_share < _MOST_IN_WALLS["concrete_dual"] else "concrete_wall"


def wall_share(system: str, outcome: Outcome, review: Review, clause: str) -> None:
    """Fails only where the declared system has a higher R0 than the one that the model shows."""
    share, label = outcome.base_wall_share, outcome.facts.label
    in_model = _system_in_model(system, share)
    note = "" if in_model == system else f"the model is a {in_model}"
    if system in _MOST_IN_WALLS and share:
        name, most, shown = f"Base shear in walls {label}", _MOST_IN_WALLS[system], claim("wall_share <= _")
        review.checks.append(Check(name=name, clause=clause, demand=share, limit=most, note=note, _working=shown))
    if note:
        review.notes.append(
            f"The system along {label} is {system!r}, but with {share:.0%} of the base shear in walls {note}."
        )


def forbidden_systems(
    review: Review, systems: Sequence[str], allowed: Sequence[str] | None, clause: str
) -> list[Check]:
    """Of those declared along X and Y, and those that the model shows; no row where any is allowed."""
    if allowed is None:
        return []
    in_model = (_system_in_model(systems[outcome.facts.axis], outcome.base_wall_share) for outcome in review.outcomes)
    barred = sorted({*systems, *in_model} - set(allowed))
    note, shown = ", ".join(barred) + " on a fixed base" * (not allowed), claim("forbidden <= _")
    return [Check(name="Forbidden systems", clause=clause, demand=len(barred), limit=0, note=note, _working=shown)]


def predominant_modes(outcome: Outcome, clause: str) -> list[Check]:
    """No row if every mode of the model was used."""
    facts, found = outcome.facts, outcome.predominant_modes
    if found is None:
        return []
    name, shown = f"Predominant modes {facts.label}", claim("min(3, N) <= modes", N=facts.storeys)
    return [Check(name=name, clause=clause, demand=min(3, facts.storeys), limit=found, _working=shown)]


def setback(outcome: Outcome, review: Review, edition: int, *, z: float, s: float) -> None:
    """From the lot line, on each floor."""
    facts, peaks = outcome.facts, outcome.peak_displacements
    rate, formula = (0.02 * z * s, "0.02 * Z * S") if edition == 2026 else (0.006, "0.006")
    joint = np.maximum(rate * facts.heights, 0.03)
    review.setbacks[facts.axis] = np.maximum(2 / 3 * peaks, joint / 2)
    review.setback_workings[facts.axis] = working(
        f"s_joint = max({formula} * h_x, 0.03 * m)",
        "s_min = max(2 / 3 * D_max, s_joint / 2)",
        s_joint=joint,
        h_x=facts.heights,
        D_max=peaks,
        Z=z,
        S=s,
    )


def thin_walls(outcome: Outcome, clause: str) -> list[Check]:
    """2026: the density and thickness of limited-ductility walls."""
    probes = outcome.sway.solution.probes
    uprights, plans = probes.uprights, probes.plans[outcome.ground :]
    walls = uprights.concrete_wall & (uprights.storey > outcome.ground)
    thinnest = min((wall.thickness for wall in probes.mesh.walls), default=0.0)
    shown = claim("_ <= t")
    checks = [
        Check(name="Wall thickness", clause=clause, demand=0.10, limit=thinnest, quantity="length", _working=shown)
    ]
    if not all(plans):
        return [*checks, Check(name="Wall density", clause=clause, note="a floor has no outline")]
    areas = np.bincount(
        uprights.storey[walls] - 1 - outcome.ground,
        (uprights.size[walls, 0] - uprights.openings[walls]) * uprights.size[walls, 1],
        len(plans),
    )
    floors = [plan.area for plan in plans if plan]
    density = areas / floors
    row = int(density.argmin())
    where, shown = outcome.storey_name(row), claim("_ <= A_walls / A_p", A_walls=areas[row], A_p=floors[row])
    return [
        *checks,
        Check(
            name="Wall density", clause=clause, demand=0.025, limit=float(density[row]), location=where, _working=shown
        ),
    ]


def modelling(outcome: Outcome, cracking: Cracking) -> list[Check]:
    """2026: gross sections, and no bending stiffness in slabs."""
    mesh = outcome.sway.solution.mesh
    members = {id(m.type): m.type for m in mesh.members if isinstance(m.type.section.material, Concrete)}.values()
    factors = [factor for kind in members for factor in kind.modifiers.bending_by_axis]
    factors += [wall.modifiers.in_plane for wall in mesh.walls if isinstance(wall.material, Concrete | Masonry)]
    least = min(1.0, cracking.beams, cracking.columns, cracking.walls, *(factor for factor in factors if factor))
    checks = [
        Check(name="Gross sections", clause="30.2", demand=1.0, limit=least, _working=claim("_ <= inertia_factor"))
    ]
    if len(bending := mesh.shells.factors[mesh.shells.floor != NONE, 2]):
        note = f"give meshed floors ShellModifiers(out_of_plane={_NEGLIGIBLE_BENDING})"
        name, demand, shown = "Slab bending left out", float(bending.max()), claim("slab_factor <= _")
        checks.append(
            Check(name=name, clause="30.8", demand=demand, limit=_NEGLIGIBLE_BENDING, note=note, _working=shown)
        )
    return checks


def redundancy(review: Review, clause: str) -> None:
    """A frame or wall with 30 % of a storey's shear is designed for 125 % of its forces."""
    largest = 0.0
    for outcome in review.outcomes:
        above = outcome.sway.solution.probes.uprights.lines(outcome.facts.axis).storey > outcome.ground
        shares = outcome.sway.line_shares * above
        review.line_factors[outcome.facts.axis] = np.where(shares >= _HEAVILY_LOADED, 1.25, 1.0)
        largest = max(largest, float(shares.max()))
    if largest >= _HEAVILY_LOADED:
        review.leave("Redundancy", clause, "some frames or walls must be designed for 125 %; see x.lines and y.lines")
    else:
        shown = claim("line_share <= _")
        review.checks.append(
            Check(name="Redundancy", clause=clause, demand=largest, limit=_HEAVILY_LOADED, _working=shown)
        )


def overturning(outcome: Outcome, clause: str) -> Check:
    """Of the building as one block, about the line of its outermost supports."""
    name = f"Overturning {outcome.facts.label}"
    moment, arm = outcome.sway.overturning()
    if outcome.tiers.towers:
        return Check(name=name, clause=clause, note="some levels have several floors; analyse each tower alone")
    if abs(arm) < 0.01:
        return Check(name=name, clause=clause, note="it rests on the width of the footings")
    weight = g * outcome.sway.solution.storey_mass.sum()
    safety = max(weight * arm / moment, 0.0)
    formula = "FS = P_all * arm / M_v if arm > 0 else max(P_all * arm / M_v, 0)"
    shown = claim("_ <= FS", formula, P_all=weight, arm=arm, M_v=moment)
    return Check(
        name=name, clause=clause, demand=1.2, limit=float(safety), note="without the foundation", _working=shown
    )


def worst_direction(review: Review, limits: list[float], clause: str) -> Check:
    """The SRSS of the responses to X and to Y bounds the response to an earthquake in any direction."""
    name = "Worst direction of the earthquake"
    if len(review.outcomes) < 2:
        return Check(name=name, clause=clause, note="the model is plane")
    both = Srss([outcome.sway.amplified for outcome in review.outcomes])
    drifts = [
        float(Sway(outcome.sway.solution, outcome.facts.axis, both).drifts.worst.max()) for outcome in review.outcomes
    ]
    drift, limit = max(zip(drifts, limits, strict=True), key=lambda pair: pair[0] / pair[1])
    if drift > limit:
        return Check(name=name, clause=clause, note=f"the drift may reach {drift:.5f}; try skew spectrum cases")
    shown = claim("drift_any <= _")
    return Check(name=name, clause=clause, demand=drift, limit=limit, note="a bound on the drift", _working=shown)
