"""Each check's formulas with the numbers put in, as lines of plain text that have no words.

Subscripts are written `V_{min}` and superscripts `T^{2}`. `units` is a display system, such as "tonf-m".
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache

from femseis.report.notation import DIGITS, MOST_DIGITS, in_symbols, line, measure, rounded
from femseis.report.steps import Sheet, Step
from femseis.rules import Working
from femseis.rules.check import Check, Irregularity, working_of
from femseis.rules.symbols import SYMBOLS, UNITS, unit_of
from femseis.units import DISPLAY_SYSTEMS
from femseis.workflow.direction import DirectionResult, minimum_shear_check, outcome_of

_DIRECTION = ("T", "k", "V", "R_star", "V_min", "V_max", "V_t", "f_s", "V_d")


def worked(check: Check, units: str) -> list[str]:
    """The steps to a check's demand and limit, and then their comparison. There are none if it was not made."""
    if check.demand is None or check.limit is None:
        return []
    sheet = Sheet(working_of(check) or Working())
    return _compared(sheet, sheet.sides(check.demand, check.limit), check.status == "pass", check.quantity, units)


def worked_irregularity(item: Irregularity, units: str) -> list[str]:
    """Its worst measure against the threshold, in the order that gives ≤ if it is absent and > if it is present."""
    if item.value is None or item.threshold is None or item.status == "not_checked":
        return []
    absent, working = item.status == "absent", working_of(item)
    sheet = Sheet(working or Working())
    is_minimum = working.claim.startswith("_") if working else (item.value > item.threshold) == absent
    sides = sheet.sides(item.threshold, item.value) if is_minimum else sheet.sides(item.value, item.threshold)
    return _compared(sheet, sides, absent, "", units)


def worked_direction(direction_result: DirectionResult, units: str) -> list[str]:
    """The period, the static base shear, its limits, and the scaling of the modal shear to them."""
    sheet, check = Sheet(outcome_of(direction_result).working), minimum_shear_check(direction_result)
    steps = [sheet.step(name) for name in _DIRECTION if name in sheet]
    lines = [line(sheet, step, units) for last in steps for step in list(last.chain()) or [last]]
    return [*dict.fromkeys(lines), *(worked(check, units)[-1:] if check else [])]


def legend(lines: Iterable[str]) -> dict[str, str]:
    """What each symbol in such lines means, in the order in which they appear."""
    meanings, pattern = _meanings(len(SYMBOLS))
    return {name: meanings[name] for text in lines for name in pattern.findall(text) if name}


def _compared(sheet: Sheet, sides: Sequence[Step], holds: bool, quantity: str, units: str) -> list[str]:
    """The steps to both sides, and then a line that compares them."""
    if quantity == "length" and any(side.terms for side in sides):
        quantity = "size"
    quantity = next((sheet.symbol(side.name).quantity for side in sides if side.name), quantity)
    lines = dict.fromkeys(line(sheet, step, units, quantity) for side in sides for step in side.chain())
    unit, digits = unit_of(quantity, units), DIGITS
    # Rounding must not hide a narrow failure, nor make a narrow pass look like one.
    demand, limit = (side.value / unit[1] for side in sides)
    while digits < MOST_DIGITS and holds != (rounded(demand, digits) <= rounded(limit, digits)):
        digits += 1
    left, right = (" = ".join(filter(None, (in_symbols(sheet, s), measure(s.value, unit, digits)))) for s in sides)
    return [*lines, f"{left} {'≤' if holds else '>'} {right}"]


@cache
def _meanings(count: int) -> tuple[dict[str, str], re.Pattern[str]]:
    """The symbols' meanings, and a pattern that finds symbols but not units, though "s" and "N" are both.

    `count` renews them when a standard that was loaded later has declared more symbols.
    """
    meanings = {symbol.text: symbol.meaning for symbol in SYMBOLS.values()}
    quantities = {symbol.quantity for symbol in SYMBOLS.values()}
    labels = {unit_of(q, system, own=own)[0] for q in quantities for system in DISPLAY_SYSTEMS for own in (False, True)}
    labels = (labels | {unit.label for unit in UNITS.values()}) - {""}
    units, symbols = ("|".join(map(re.escape, sorted(texts, key=len, reverse=True))) for texts in (labels, meanings))
    return meanings, re.compile(rf"[\d∞] (?:{units})(?!\w)|(?<![\w'])({symbols})(?![\w'*])")
