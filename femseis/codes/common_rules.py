"""The rules that several codes have. Each code declares those that it has, with its own clause."""

from typing import Any, TypeAlias

from femseis.analysis.tables import Drifts
from femseis.codes.base import Code
from femseis.codes.national import National
from femseis.codes.provisions import Analysed, Provisions, for_each_direction
from femseis.messages import joined, lowercase, msg
from femseis.rules import NotChecked, Rules, Working, claim

Subject: TypeAlias = Analysed[Code, Provisions[Any]]


PLANE = msg("the model is plane")
TO_THE_LOT_LINE = msg("to the lot line")

EVERY_CODE = Rules[Subject]()  # these come before each code's own rules on the building


@EVERY_CODE.check("Earthquake along", clause=msg("all"))
def missing_direction(building: Subject) -> dict[str, NotChecked] | None:
    if len(building.review.outcomes) > 1:
        return None
    reason = msg("the model is plane ({plane})", plane=building.outcome.building.plane)
    return {"YX"[building.facts.axis]: NotChecked(reason)}


def drift(direction: Subject, drifts: Drifts | None = None) -> Working:
    """At the worst point of the worst storey."""
    drifts = direction.outcome.sway.drifts if drifts is None else drifts
    row = int(drifts.worst.argmax())
    return _drift(direction, float(drifts.worst[row])).noted(location=worst_point(drifts, row))


def drift_at_centre(direction: Subject) -> Working:
    drifts = direction.outcome.sway.drifts
    row = int(drifts.centre.argmax())
    location = msg("storey {name}, centre of mass", name=drifts.storey[row])
    return _drift(direction, float(drifts.centre[row])).spelt(drift="drift_cm").noted(location=location)


def _drift(direction: Subject, amplified: float) -> Working:
    outcome = direction.outcome
    factor = outcome.sway.drift_factor
    formulas = [] if factor == 1 else ["drift = _amplifier * drift_e"]
    limit = direction.provisions.drift_limit(outcome.period)
    return outcome.working("drift <= _limit", *formulas, drift=amplified, drift_e=amplified / factor, _limit=limit)


def worst_point(drifts: Drifts, row: int) -> str:
    return joined(", ", [msg("storey {name}", name=drifts.storey[row]), drifts.worst_at[row]])


def stability(direction: Subject) -> Working:
    outcome = direction.outcome
    storey = int(outcome.stability.argmax())
    location = outcome.storey_name(storey - outcome.ground)
    return outcome.stability_working("Q_i <= 0.30").at((storey,)).noted(location=location)


def minimum_shear(direction: Subject) -> Working | None:
    scaling = direction.outcome.scaling
    if not scaling.minimum:
        return None
    note = "" if scaling.force == 1 else msg("forces scaled by {factor:.3f}", factor=scaling.force)
    return direction.outcome.working.given("V")("V_min <= f_s * V_t").noted(note)


def modal_mass(direction: Subject) -> Working:
    ratio = direction.outcome.mass_ratio
    note = "" if ratio >= 0.9 else msg("ask for more with Building(..., modes=)")
    return claim("0.9 <= modal_mass", modal_mass=ratio).noted(note)


def given_period(direction: Subject) -> Working | None:
    """A period that the engineer gives is not capped, but checked."""
    if direction.provisions.given_period(direction.facts.axis) is None:
        return None
    return direction.outcome.working("T <= T_max", "T_max = _cap * T_a")


def unsettled_irregularities(building: National) -> NotChecked | None:
    """A factor in use is milder than the model's, or an irregularity could not be looked for."""
    provisions, irregularities = building.provisions, building.review.irregularities
    reasons = [
        msg("the model finds {symbol} = {factor:g}", symbol=symbol, factor=factor)
        for symbol, factor in provisions.model_factors(irregularities).items()
        if provisions.factor_in_use(symbol) > factor + 1e-9
    ]
    reasons += [lowercase(item.name) for item in irregularities if item.status == "not_checked"]
    return NotChecked(joined("; ", reasons)) if reasons else None


def separation(building: National, measured: str = TO_THE_LOT_LINE) -> dict[str, Working] | NotChecked:
    """The setback along each direction, at the floor that needs the most."""
    review, given = building.review, building.code.setback
    if given is None:
        needs = [
            msg("{setback:.3f} m along {axis}", setback=setback["s_min"].max(), axis="XY"[axis])
            for axis, setback in review.setbacks.items()
        ]
        both = needs[0] if len(needs) == 1 else msg("{first} and {second}", first=needs[0], second=needs[1])
        return NotChecked(msg("needs {setbacks} {measured}; give setback=", setbacks=both, measured=measured))
    claims = {}
    for axis, setback in review.setbacks.items():
        floor = int(setback["s_min"].argmax())
        location = joined(", ", [building.outcome.storey_name(floor), measured])
        every_floor = setback("s_min <= s_lot", s_lot=for_each_direction("setback", given)[axis])
        claims["XY"[axis]] = every_floor.at((floor,)).noted(location=location)
    return claims
