"""The pieces that printed summaries share."""

import math
import textwrap
from collections import Counter
from collections.abc import Mapping, Sequence

from femseis.analysis.table import lay_out
from femseis.rules.check import Check, verdict_of
from femseis.units import display_unit

WIDTH = 110
WARNING = "WARNING: "


def verdict_lines(checks: Sequence[Check], notes: Sequence[str], caveat: str = "") -> str:
    """With the warnings among the notes."""
    count, verdict = Counter(check.status for check in checks), verdict_of(checks)
    tally = f"{count['pass']} pass, {count['fail']} fail, {count['not_checked']} not checked"
    word = {"fail": "FAIL", "incomplete": "no check fails", "not_checked": "not checked"}.get(verdict, verdict)
    return "\n".join([f"Verdict: {word} ({tally}).{caveat}", *warning_lines(notes)])


def warning_lines(notes: Sequence[str]) -> list[str]:
    return [wrap("Warning", note.removeprefix(WARNING)) for note in notes if note.startswith(WARNING)]


def number(value: float | None, quantity: str, units: str) -> str:
    if value is None:
        return "-"
    value /= display_unit(units, quantity)[1]
    if math.isinf(value):
        return "unbounded"
    if quantity in ("force", "moment", "area", "stress"):
        return f"{value:.2f}"
    return f"{value:.5f}" if 0 < abs(value) < 0.1 else f"{value:.3f}" if value % 1 else f"{value:.0f}"


def with_unit(name: str, quantity: str, units: str) -> str:
    label = display_unit(units, quantity)[0]
    return f"{name}, {label}" if label else name


def check_table(checks: Sequence[Check], units: str) -> str:
    """Failures first, and then what was not checked."""
    rows = [("Check", "Clause", "Demand", "Limit", "Status", "Where")]
    for check in sorted((check for check in checks if check.status != "not_checked"), key=lambda c: c.status != "fail"):
        demand, limit = (number(value, check.quantity, units) for value in (check.demand, check.limit))
        status = "FAIL" if check.status == "fail" else "pass"
        rows.append(
            (
                with_unit(check.name, check.quantity, units),
                check.clause,
                demand,
                limit,
                status,
                check.location or check.note,
            )
        )
    left = [wrap(f"  {check.name} ({check.clause})", check.note) for check in checks if check.status == "not_checked"]
    return "\n".join([lay_out(rows, [True, True, False, False, True, True]), *["Not checked:"] * bool(left), *left])


def noted(lines: Mapping[str, str], notes: Sequence[str]) -> str:
    """The lines that have a text, and the notes that are not warnings."""
    found = [*lines.items(), *(("Note", note) for note in notes if not note.startswith(WARNING))]
    return "\n".join(wrap(heading, text) for heading, text in found if text)


def wrap(heading: str, text: str) -> str:
    return textwrap.fill(f"{heading}: {text}", WIDTH, subsequent_indent="    ")
