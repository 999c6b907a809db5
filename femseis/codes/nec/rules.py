"""NEC's checks and notes, in the order in which results list them."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, TypeAlias

from femseis.codes import cautions
from femseis.codes import common_rules as common
from femseis.codes.nec.tables import IMPORTANCE, SYSTEMS
from femseis.codes.provisions import Analysed
from femseis.messages import joined, lowercase, msg, warning
from femseis.rules import NotChecked, Rules, Working, claim

if TYPE_CHECKING:
    from femseis.codes.nec.code import NEC, NecProvisions

Subject: TypeAlias = "Analysed[NEC, NecProvisions]"
DIRECTION, BUILDING = Rules[Subject](), Rules[Subject]()

DIRECTION.check("Drift", clause="4.2.2, 6.3.9")(common.drift)
DIRECTION.check("Stability index", clause="6.3.8")(common.stability)
DIRECTION.check("Minimum base shear", clause="6.2.2 b", quantity="force")(common.minimum_shear)
DIRECTION.check("Modal mass", clause="6.2.2 e")(common.modal_mass)
DIRECTION.check("Period", clause="6.3.3")(common.given_period)
DIRECTION.notes(cautions.walls_in_frame)
DIRECTION.notes(cautions.half_a_dual)

BUILDING.notes(cautions.about_model)


def _most_storeys(building: Subject) -> int | None:
    """None unless a system has limited ductility."""
    return min(filter(None, (SYSTEMS[system].storeys for system in building.provisions.systems)), default=None)


@BUILDING.check("Storeys allowed", clause=msg("Table 16"))
def storeys(building: Subject) -> Working | None:
    most = _most_storeys(building)
    return claim("N <= _most", N=building.facts.storeys, _most=most) if most else None


@BUILDING.check("Importance allowed", clause=msg("Table 16"))
def importance(building: Subject) -> Working | None:
    return claim("I <= 1", I=IMPORTANCE[building.code.category]) if _most_storeys(building) else None


@BUILDING.unchecked("Use and spans allowed", clause=msg("Table 16"), reason="only houses, with spans up to 5 m")
def use_and_spans(building: Subject) -> bool:
    return "limited_ductility_frame" in building.provisions.systems


BUILDING.notes(cautions.about_factors)
BUILDING.check("Irregularities", clause="5.2.3")(common.unsettled_irregularities)


@BUILDING.notes
def discouraged(building: Subject) -> Iterator[str]:
    if names := joined(", ", [lowercase(item.name) for item in building.review.present if item.factor == 1]):
        yield warning(msg("the model has {names}, which NEC discourages though it sets no factor.", names=names))


BUILDING.never_checked("Short columns", clause=msg("section 5"))


@BUILDING.check("Separation", clause=msg("section 5"), quantity="length")
def separation(building: Subject) -> dict[str, Working] | NotChecked:
    return common.separation(building, measured=msg("as its share of a joint"))


BUILDING.never_checked("Vertical action", clause="3.4")
