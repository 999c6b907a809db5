"""NSR-10's checks and notes, in the order in which results list them."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, TypeAlias

from femseis.codes import cautions
from femseis.codes import common_rules as common
from femseis.codes.irregularity import TORSION
from femseis.codes.nsr10.irregularities import NO_REDUNDANCY
from femseis.codes.nsr10.tables import HAZARDS, SYSTEMS
from femseis.codes.provisions import Analysed
from femseis.messages import msg, term
from femseis.rules import NotChecked, Rules, Working, claim

if TYPE_CHECKING:
    from femseis.codes.nsr10.code import NSR10, Nsr10Provisions

Subject: TypeAlias = "Analysed[NSR10, Nsr10Provisions]"
DIRECTION, BUILDING = Rules[Subject](), Rules[Subject]()


@DIRECTION.check("Drift", clause="A.6.3.1, A.6.4.1")
def drift(direction: Subject) -> Working:
    sway = direction.outcome.sway
    if any(item.name == TORSION and item.status != "absent" for item in direction.review.irregularities):
        return common.drift(direction, sway.vector_drifts())
    # A floor with no diaphragm has no centre that speaks for it.
    return common.drift_at_centre(direction) if sway.rigid.all() else common.drift(direction)


DIRECTION.check("Stability index", clause="A.6.2.3")(common.stability)
DIRECTION.check("Minimum base shear", clause="A.5.4.5", quantity="force")(common.minimum_shear)
DIRECTION.check("Modal mass", clause="A.5.4.2")(common.modal_mass)
DIRECTION.check("Period", clause="A.4.2.1")(common.given_period)
DIRECTION.notes(cautions.walls_in_frame)
DIRECTION.notes(cautions.half_a_dual)


@DIRECTION.check("Dual system", clause="A.3.2.1.4")
def dual_system(direction: Subject) -> NotChecked | None:
    if direction.provisions.system != "concrete_dual":
        return None
    share = direction.outcome.base_wall_share
    return NotChecked(
        msg("design the frames alone for 25 % and the walls for 75 %; they take {share:.0%}", share=share)
    )


BUILDING.notes(cautions.about_model)


@BUILDING.check("Height allowed", clause=msg("Tables A.3-1 to A.3-4"), quantity="length")
def height(building: Subject) -> Working | None:
    detailing, hazard = building.code.detailing, building.provisions.hazard
    rows = [SYSTEMS[system].by_detailing[detailing] for system in building.provisions.systems]
    tallest = min(row.heights[HAZARDS.index(hazard)] for row in rows)
    if math.isinf(tallest):
        return None
    barred = msg("{detailing} is barred in {hazard} hazard", detailing=detailing, hazard=term(hazard, "hazard"))
    return claim("h_n <= _tallest", h_n=building.facts.height, _tallest=tallest).noted("" if tallest else barred)


@BUILDING.check("Importance allowed", clause=msg("Table A.3-1"))
def masonry_importance(building: Subject) -> Working | None:
    provisions = building.provisions
    return claim("I <= 1", I=provisions.parameters["I"]) if "confined_masonry" in provisions.systems else None


@BUILDING.check("Storeys allowed", clause=msg("Table A.3-1"))
def masonry_storeys(building: Subject) -> Working | None:
    applies = "confined_masonry" in building.provisions.systems and building.provisions.hazard == "high"
    return claim("N <= 2", N=building.facts.storeys) if applies else None


BUILDING.notes(cautions.about_factors)
BUILDING.check("Irregularities", clause="A.3.3")(common.unsettled_irregularities)


@BUILDING.notes
def redundancy(building: Subject) -> Iterator[str]:
    if building.review.has(NO_REDUNDANCY) and not building.provisions.is_declared("phi_r"):
        yield msg("phi_r is 0.75 by the rule of two bays a side. If A.3.3.8.2 a to d hold, give phi_r=1.")


BUILDING.check("Separation", clause="A.6.5", quantity="length")(common.separation)


@BUILDING.notes
def site_welding(building: Subject) -> Iterator[str]:
    """Table A.3-3, note 3."""
    code = building.code
    if "steel_frame" in building.provisions.systems and code.detailing != "DMI" and code.r0 is None:
        r0 = 0.9 * SYSTEMS["steel_frame"].by_detailing[code.detailing].r0
        yield msg("If the steel frames' connections are welded on site, give r0={r0:g}.", r0=r0)


BUILDING.never_checked(
    "Overstrength",
    clause="A.3.3.9",
    reason="on brittle elements, connections, and what carries an offset column or wall",
)
BUILDING.never_checked("Vertical action", clause="A.3.6.13")


@BUILDING.unchecked("Damage threshold", clause="A.12")
def damage_threshold(building: Subject) -> bool:
    return building.code.category in ("III", "IV")


@BUILDING.unchecked("Soil-structure interaction", clause="A.3.4.2.2 e", reason="the period exceeds 2 TC on soft soil")
def soil_interaction(building: Subject) -> bool:
    return building.provisions.is_long_on_soft_soil(building.review)
