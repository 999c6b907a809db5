"""The user's hinges, laid over those of the reinforcement."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from femseis.arrays import NONE, Bools, Floats
from femseis.errors import InputError
from femseis.model.hinge import HingeRule
from femseis.model.parts import Member, Wall
from femseis.nonlinear.hinges import asce41
from femseis.nonlinear.hinges.basis import PLACES, Offer, Site
from femseis.nonlinear.model.hinge_arrays import CRACKING, SHEAR, TENSION


@dataclass(frozen=True)
class Overrides:
    """NaN where the user gave nothing."""

    limits: Floats  # (n, 6)
    hardening: Floats
    elastic: Bools


def kind_of(part: Member | Wall) -> str:
    return part.type.kind if isinstance(part, Member) else "wall"


def covers(rule: HingeRule, part: Member | Wall, aliases: Sequence[str] = ()) -> bool:
    named = rule.names is None or any(name in rule.names for name in (part.name, *aliases))
    return named and part.storey in rule.storeys and rule.kind in (None, kind_of(part))


def apply_rules(site: Site, every: Offer, parts: Sequence[Member | Wall]) -> Overrides:
    """Strengths are changed in `every` itself."""
    count = len(parts)
    given = Overrides(np.full((count, 6), np.nan), np.full(count, np.nan), np.zeros(count, bool))
    shear = every.action >= SHEAR
    aliases = [site.frame.aliases.get((part.storey, part.name), ()) for part in parts]
    for rule in site.mesh.building.parts.hinges:
        rows = np.array([covers(rule, *pair) for pair in zip(parts, aliases, strict=True)], bool)
        rows &= shear == (rule.action == "shear")
        rows &= every.place == PLACES.index(rule.at) if rule.at else True
        reached = {name for row in np.flatnonzero(rows).tolist() for name in (parts[row].name, *aliases[row])}
        if not rows.any() or not reached.issuperset(rule.names or ()):
            missed = tuple(name for name in rule.names or () if name not in reached) or None
            raise InputError(
                f"set_hinges(kind={rule.kind!r}, names={missed!r}, at={rule.at!r}, action={rule.action!r}) matches no "
                "hinge. Only beams bend in their span, columns and walls have their shear hinge there, and a beam "
                "within a wall has none."
            )
        given.elastic[rows] = rule.hinge is None
        if (hinge := rule.hinge) is None:
            continue
        if hinge.strength is not None:
            pair = np.broadcast_to(hinge.strength, 2)
            every.strength[rows] = np.where((every.action == SHEAR)[rows, None], pair[0], pair)
            every.surface[rows] = every.fibres[rows] = NONE
        values = np.array([hinge.a, hinge.b, hinge.c, hinge.io, hinge.ls, hinge.cp, hinge.hardening], float)
        given.limits[rows] = np.where(np.isnan(values[:6]), given.limits[rows], values[:6])
        given.hardening[rows] = given.hardening[rows] if hinge.hardening is None else hinge.hardening
    _follow_in_walls(site, every, given)
    return given


def _follow_in_walls(site: Site, every: Offer, given: Overrides) -> None:
    cracks = (every.action == SHEAR) & np.isfinite(site.knees[every.element, CRACKING])
    cracking = np.where(given.elastic, np.inf, asce41.WALL_CRACKING * every.strength[:, 0])
    site.knees[every.element[cracks], CRACKING] = cracking[cracks]
    site.knees[every.element[every.fibres != NONE], TENSION] = np.inf  # fibres yield by themselves
    for row in np.flatnonzero((every.fibres != NONE) & ~np.isnan(given.hardening)).tolist():
        fibres, share = site.sections[every.fibres[row]], max(given.hardening[row], 0.01) / max(site.hardening, 0.01)
        every.fibres[row] = len(site.sections)
        site.sections.append(replace(fibres, steel_hardening=share * fibres.steel_hardening))
