"""NCh433's checks and notes, in the order in which results list them."""

from typing import TYPE_CHECKING, Any, TypeAlias

from femseis.codes import cautions
from femseis.codes import common_rules as common
from femseis.codes.provisions import Analysed
from femseis.errors import InputError
from femseis.messages import msg
from femseis.rules import NotChecked, Rules, Working, claim

if TYPE_CHECKING:
    from femseis.codes.nch433.code import NCh433, Nch433Provisions

Subject: TypeAlias = "Analysed[NCh433, Nch433Provisions]"
DIRECTION, BUILDING = Rules[Subject](), Rules[Subject]()
DRIFT = Rules[Any]()  # which the edition of 1996 has too

DRIFT.check("Drift at the centre of mass", clause="5.9.2")(common.drift_at_centre)


@DRIFT.check("Drift beyond the centre's", clause="5.9.3")
def drift_beyond_centre(direction: common.Subject) -> Working | NotChecked:
    if direction.outcome.building.plane:
        return NotChecked(common.PLANE)
    excess = direction.outcome.sway.drift_excess()
    row = int(excess.worst.argmax())
    location = common.worst_point(excess, row)
    return claim("drift_beyond <= 0.001", drift_beyond=excess.worst[row]).noted(location=location)


DIRECTION.declared += DRIFT.declared
DIRECTION.check("Minimum base shear", clause="6.3.7.1", quantity="force")(common.minimum_shear)
DIRECTION.check("Modal mass", clause="6.3.3")(common.modal_mass)


@DIRECTION.check("Design roof displacement", clause="5.9.5")
def roof_displacement(direction: Subject) -> NotChecked | None:
    """It has no limit, so there is a row only where it cannot be found."""
    try:
        direction.provisions.roof_displacement(direction.outcome)
    except InputError as error:
        return NotChecked(error.args[0])
    return None


BUILDING.notes(cautions.about_model)


@BUILDING.check("Shear in concrete walls", clause=msg("Table 5.1"))
def concrete_wall_share(building: Subject) -> Working | None:
    if "concrete_wall_with_masonry" not in building.provisions.systems:
        return None
    shares = building.facts.concrete_wall_shares()
    storey = int(shares.argmin())
    return claim("0.5 <= wall_share", wall_share=shares[storey]).noted(location=building.outcome.storey_name(storey))


BUILDING.check("Separation", clause="5.10", quantity="length")(common.separation)
BUILDING.never_checked("Diaphragms and walls without them", clause="5.5.2, 5.9.4")
BUILDING.never_checked("Vertical action", clause="5.8.2", reason="1.3 (dead + live) on cantilevers and canopies")
BUILDING.never_checked("Footings in compression", clause="7.2.1")
