"""E.030's checks and notes, in the order in which results list them."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from femseis.analysis.case import DIRECTIONS
from femseis.analysis.response import Srss
from femseis.analysis.sway import Sway
from femseis.arrays import NONE, Floats
from femseis.codes import cautions
from femseis.codes import common_rules as common
from femseis.codes.e030.editions import EDITIONS, allowed_systems, highest_forbidden_factor
from femseis.codes.irregularity import NON_PARALLEL, SOFT_STOREY
from femseis.codes.outcome import Outcome
from femseis.codes.provisions import Analysed
from femseis.messages import joined, lowercase, msg, msg_in, term, warning
from femseis.model.materials import Concrete, Masonry
from femseis.model.modifiers import Cracking
from femseis.rules import NotChecked, Rules, Working, claim
from femseis.units import g

if TYPE_CHECKING:
    from femseis.codes.e030.code import E030, E030Provisions

Subject: TypeAlias = "Analysed[E030, E030Provisions]"
DIRECTION, BUILDING = Rules[Subject](), Rules[Subject]()

HEAVILY_LOADED = 0.30  # the share of a storey's shear in one frame or wall
_MOST_IN_WALLS = {"concrete_frame": cautions.FRAME_WALL_SHARE, "concrete_dual": 0.70}


def _by_edition(in_2016: str, in_2018: str, in_2026: str) -> dict[int, str]:
    return {2016: in_2016, 2018: in_2018, 2026: in_2026}


_DRIFT = _by_edition(msg("5.2, Table 11"), msg("Art. 32, Table 11"), msg("Art. 51, Table 14"))
_MINIMUM_SHEAR = _by_edition("4.6.4", "29.4.1", "44.1")
_MODES = _by_edition("4.6.1", "29.1.2", "40.2")
_SYSTEMS = _by_edition("3.2.1", "16.1", msg("Art. 20, Table 8"))
_ALLOWED_SYSTEMS = _by_edition(msg("3.3, Table 6"), msg("Art. 17, Table 6"), msg("Art. 21, Table 9"))
_IRREGULARITIES = _by_edition("3.5-3.6", msg("Art. 19-21"), msg("Art. 23-24"))
_RESTRICTIONS = _by_edition(msg("3.7.1, Table 10"), msg("21.1, Table 10"), msg("25.1, Table 13"))
_SEPARATION = _by_edition("5.3", msg("Art. 33"), msg("Art. 52"))

# Along each direction.

DIRECTION.check("Drift", clause=_DRIFT)(common.drift)
DIRECTION.check("Minimum base shear", clause=_MINIMUM_SHEAR, quantity="force")(common.minimum_shear)
DIRECTION.check("Modal mass", clause=_MODES)(common.modal_mass)


@DIRECTION.check("Predominant modes", clause=_MODES)
def predominant_modes(direction: Subject) -> Working | None:
    modes = direction.outcome.predominant_modes
    return None if modes is None else claim("min(3, N) <= modes", N=direction.facts.storeys, modes=modes)


def _system_in_model(declared: str, outcome: Outcome) -> str:
    """The concrete system that the walls' share of the base shear makes of a building."""
    if declared not in (*_MOST_IN_WALLS, "concrete_wall"):
        return declared
    if outcome.base_wall_share <= _MOST_IN_WALLS["concrete_frame"]:
        return "concrete_frame"
    return "concrete_dual" if outcome.base_wall_share < _MOST_IN_WALLS["concrete_dual"] else "concrete_wall"


def _other_system(direction: Subject) -> str:
    """What the model is, if it is not what was declared."""
    in_model = _system_in_model(direction.provisions.system, direction.outcome)
    return "" if in_model == direction.provisions.system else msg("the model is a {system}", system=term(in_model))


@DIRECTION.check("Base shear in walls", clause=_SYSTEMS)
def wall_share(direction: Subject) -> Working | None:
    """It fails only where the declared system has a higher R0 than the one that the model shows."""
    system, share = direction.provisions.system, direction.outcome.base_wall_share
    if system not in _MOST_IN_WALLS or not share:
        return None
    return claim("wall_share <= _most", wall_share=share, _most=_MOST_IN_WALLS[system]).noted(_other_system(direction))


@DIRECTION.notes
def declared_system(direction: Subject) -> Iterator[str]:
    if finding := _other_system(direction):
        yield msg(
            "The system along {axis} is '{system}', but with {share:.0%} of the base shear in walls {finding}.",
            axis=direction.facts.label,
            system=term(direction.provisions.system),
            share=direction.outcome.base_wall_share,
            finding=finding,
        )
    if direction.provisions.system.startswith("steel"):
        yield from cautions.walls_in_frame(direction)


@DIRECTION.check("Overturning", clause=_by_edition("7.3", msg("Art. 46"), msg("Art. 64")))
def overturning(direction: Subject) -> Working | NotChecked:
    """Of the building as one block, about the line of its outermost supports."""
    moment, arm = direction.outcome.sway.overturning()
    if direction.outcome.tiers.towers:
        return NotChecked(msg("some levels have several floors; analyse each tower alone"))
    if abs(arm) < 0.01:
        return NotChecked(msg("it rests on the width of the footings"))
    weight = g * direction.facts.solution.storey_mass.sum()
    formula = "FS = P_all * arm / M_v if arm > 0 else max(P_all * arm / M_v, 0)"
    return claim("1.2 <= FS", formula, P_all=weight, arm=arm, M_v=moment).noted(msg("without the foundation"))


# The system and its irregularities.

BUILDING.notes(cautions.about_model)


@BUILDING.notes
def site_study(building: Subject) -> Iterator[str]:
    if building.provisions.site.below_tables:
        yield warning(msg("the site study's spectrum falls below that of the tables, which E.030 forbids."))


def _has_thin_walls(building: Subject) -> bool:
    return "limited_ductility_wall" in building.provisions.systems


@BUILDING.check("Storeys allowed", clause=_SYSTEMS)
def thin_wall_storeys(building: Subject) -> Working | None:
    most = EDITIONS[building.code.edition].thin_wall_storeys
    return claim("N <= _most", N=building.facts.storeys, _most=most) if _has_thin_walls(building) else None


@BUILDING.check("Forbidden systems", clause=_ALLOWED_SYSTEMS)
def forbidden_systems(building: Subject) -> Working | None:
    """Among those declared along X and Y, and those that the model shows."""
    code, declared = building.code, building.provisions.systems
    allowed = allowed_systems(code.edition, code.category, code.zone)
    if allowed is None:
        return None
    in_model = [_system_in_model(declared[outcome.facts.axis], outcome) for outcome in building.review.outcomes]
    forbidden = sorted({*declared, *in_model} - set(allowed))
    names = joined(", ", map(term, forbidden))
    note = names if allowed else msg("{systems} on a fixed base", systems=names)
    return claim("forbidden <= 0", forbidden=len(forbidden)).noted(note)


BUILDING.notes(cautions.about_factors)
BUILDING.check("Irregularities", clause=_IRREGULARITIES)(common.unsettled_irregularities)


@BUILDING.notes
def soft_storey_by_drift(building: Subject) -> Iterator[str]:
    if building.code.edition == 2016 and building.review.has(SOFT_STOREY) and not building.provisions.is_declared("Ia"):
        yield msg(
            "The 2016 rule compares drifts, so it finds a soft storey wherever they taper towards the roof, even "
            "in a uniform frame. The later editions compare stiffness. To set it aside, declare ia=."
        )


@BUILDING.check("Forbidden irregularities", clause=_RESTRICTIONS)
def forbidden_irregularities(building: Subject) -> Working | NotChecked | None:
    """A declared factor stands in for the model's findings, but cannot make the check pass against them."""
    code, provisions, facts = building.code, building.provisions, building.facts
    bound = highest_forbidden_factor(code.category, code.zone, facts.storeys, facts.height)
    if not bound:
        return None
    declared = {symbol: provisions.parameters[symbol] for symbol in ("Ia", "Ip") if provisions.is_declared(symbol)}
    severe = [item for item in building.review.irregularities if item.factor <= bound]
    present = [item for item in severe if item.status == "present"]
    unseen = [lowercase(item.name) for item in severe if item.status == "not_checked" and item.symbol not in declared]
    forbidden: list[str] = [lowercase(item.name) for item in present if item.symbol not in declared]
    forbidden += [f"{symbol} = {factor:g}" for symbol, factor in declared.items() if factor <= bound]
    if present and not forbidden:
        return NotChecked(msg("the model has {name}, which was not declared", name=lowercase(present[0].name)))
    if unseen and not forbidden:
        return NotChecked(msg("none was found, but these were not checked: {names}", names=joined(", ", unseen)))
    return claim("forbidden <= 0", forbidden=len(forbidden)).noted(joined(", ", forbidden))


@BUILDING.check("Load on a transfer system", clause=_by_edition("3.7.2", "21.2", "25.2"))
def transfer(building: Subject) -> Working | None:
    """The load on uprights, below the top storey, that do not reach the foundation."""
    if building.code.zone == 1:
        return None
    solution, storey = building.facts.solution, building.facts.uprights.storey
    transferred = solution.probes.continuity.interrupted & (storey < storey.max())
    if not transferred.any():
        return None
    axial = solution.service_gravity().peak(solution.probes.upright_forces[2])
    totals = np.maximum(np.bincount(storey - 1, axial), 1e-9)
    shares = {msg_in("load", "gravity"): np.bincount(storey - 1, axial * transferred) / totals}  # by storey
    for outcome in building.review.outcomes:
        shares[msg("shear {axis}", axis=outcome.facts.label)] = outcome.sway.share_by_storey(transferred)
    load = max(shares, key=lambda name: shares[name].max())
    location = joined(", ", [building.facts.storey_labels[shares[load].argmax()], load])
    return claim("transfer_share <= 0.25", transfer_share=shares[load].max()).noted(location=location)


# What 2026 adds.


@BUILDING.check("Gross sections", clause={2026: "30.2"})
def gross_sections(building: Subject) -> Working:
    mesh, cracking = building.facts.solution.mesh, building.code.cracking or Cracking()
    types = {id(member.type): member.type for member in mesh.members}.values()
    concrete = [kind for kind in types if isinstance(kind.section.material, Concrete)]
    modifiers = [factor for kind in concrete for factor in kind.modifiers.bending_by_axis]
    modifiers += [wall.modifiers.in_plane for wall in mesh.walls if isinstance(wall.material, Concrete | Masonry)]
    lowest = min(1.0, cracking.beams, cracking.columns, cracking.walls, *filter(None, modifiers))
    return claim("1 <= inertia_factor", inertia_factor=lowest)


@BUILDING.check("Slab bending left out", clause={2026: "30.8"})
def slab_bending(building: Subject) -> Working | None:
    shells, negligible = building.facts.solution.mesh.shells, 0.01
    bending = shells.factors[shells.floor != NONE, 2]
    if not len(bending):
        return None
    note = msg("give meshed floors ShellModifiers(out_of_plane={factor})", factor=negligible)
    return claim("slab_factor <= _negligible", slab_factor=bending.max(), _negligible=negligible).noted(note)


@BUILDING.check("Wall thickness", clause={2026: _SYSTEMS[2026]}, quantity="length")
def thin_wall_thickness(building: Subject) -> Working | None:
    if not _has_thin_walls(building):
        return None
    return claim("0.10 * m <= t", t=min((wall.thickness for wall in building.facts.solution.mesh.walls), default=0.0))


@BUILDING.check("Wall density", clause={2026: _SYSTEMS[2026]})
def thin_wall_density(building: Subject) -> Working | NotChecked | None:
    if not _has_thin_walls(building):
        return None
    uprights, ground = building.facts.uprights, building.outcome.ground
    plans = building.facts.solution.probes.plans[ground:]
    if not all(plans):
        return NotChecked(msg("a floor has no outline"))
    walls = uprights.concrete_wall & (uprights.storey > ground)
    length, thickness = uprights.size[walls, 0] - uprights.openings[walls], uprights.size[walls, 1]
    wall_areas = np.bincount(uprights.storey[walls] - 1 - ground, length * thickness, len(plans))
    floor_areas = np.array([plan.area for plan in plans if plan])
    storey = int((wall_areas / floor_areas).argmin())
    density = claim("0.025 <= A_walls / A_p", A_walls=wall_areas[storey], A_p=floor_areas[storey])
    return density.noted(location=building.outcome.storey_name(storey))


@BUILDING.unchecked("Earthquake along the skew axes", clause={2026: "28.2"}, reason="add spectrum cases along them")
def skew_axes(building: Subject) -> bool:
    return building.review.has(NON_PARALLEL)


@BUILDING.unchecked("Site period", clause={2026: "14.2, 14.8"}, reason="measure it by H/V, and give site_period=")
def site_period(building: Subject) -> bool:
    return building.provisions.site.needs_period and building.code.site_period is None


@BUILDING.notes
def softened_soil(building: Subject) -> Iterator[str]:
    site = building.provisions.site
    if site.softened:
        yield msg("The site period is over 0.65 TP, so the soil is taken as {soil}.", soil=site.profile)


BUILDING.never_checked(
    "Partitions", clause={2026: "30.5"}, reason="unless they are isolated, analyse with and without them"
)

# Both directions together.


@BUILDING.check("Worst direction of the earthquake", clause={2016: "4.1", 2018: "24.1"})
def worst_direction(building: Subject) -> Working | NotChecked | None:
    """The SRSS of the responses to X and to Y bounds an irregular building's response to any direction."""
    outcomes = building.review.outcomes
    if building.provisions.regular:
        return None
    if len(outcomes) < 2:
        return NotChecked(common.PLANE)
    both = Srss([outcome.sway.amplified for outcome in outcomes])
    drifts = [float(Sway(building.facts.solution, axis, both).drifts.worst.max()) for axis in (0, 1)]
    limits = [building.provisions.along(direction).drift_limit(0.0) for direction in DIRECTIONS]
    axis = int(np.argmax(np.divide(drifts, limits)))
    if drifts[axis] > limits[axis]:
        return NotChecked(msg("the drift may reach {drift:.5f}; try skew spectrum cases", drift=drifts[axis]))
    return claim("drift_any <= _limit", drift_any=drifts[axis], _limit=limits[axis]).noted(msg("a bound on the drift"))


def line_shares(outcome: Outcome) -> Floats:
    """The share of its storey's shear that each frame or wall takes; zero in the basements."""
    above_ground = outcome.facts.uprights.lines(outcome.facts.axis).storey > outcome.ground
    return outcome.sway.line_shares * above_ground


@BUILDING.check("Redundancy", clause=_by_edition("5.4", msg("Art. 34"), msg("Art. 53")))
def redundancy(building: Subject) -> Working | NotChecked:
    largest = max(line_shares(outcome).max() for outcome in building.review.outcomes)
    if largest >= HEAVILY_LOADED:
        return NotChecked(msg("some frames or walls must be designed for 125 %; see x.lines and y.lines"))
    return claim("line_share <= _most", line_share=largest, _most=HEAVILY_LOADED)


BUILDING.check("Separation", clause=_SEPARATION, quantity="length")(common.separation)


@BUILDING.check("Vertical action", clause=_by_edition("4.5.6", "28.6", msg("Art. 38")))
def vertical_action(building: Subject) -> NotChecked:
    p = building.provisions.parameters
    return NotChecked(msg("{share:.3f} of the weight", share=2 / 3 * p["Z"] * p["U"] * p["S"]))
