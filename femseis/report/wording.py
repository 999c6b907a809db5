"""The words and numbers that printed summaries, reports, plots and workbooks share."""

import math
import textwrap
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from femseis.analysis.table import lay_out
from femseis.messages import Message, is_warning, msg, warning_text
from femseis.report.language import translator
from femseis.rules.check import Check, verdict_of
from femseis.units import display_unit

WIDTH = 110
STATUSES = {
    "pass": msg("pass"),
    "fail": msg("FAIL"),
    "incomplete": msg("no check fails"),
    "not_checked": msg("not checked"),
}


class Display:
    """The language and the system of units in which a result is shown."""

    def __init__(self, lang: str, units: str) -> None:
        self.lang, self.units = lang, units
        self._translate = translator(lang)

    def say(self, template: str, /, **values: object) -> str:
        """`msg` and `show` in one. The template is a literal, for Babel to find."""
        return self.show(Message(template, values))

    def show(self, text: str) -> str:
        """A message in the reader's language. A plain `str` is the user's own, and stays as it is."""
        return self._translate(text)


def tally(statuses: Iterable[str]) -> Message:
    count = Counter(statuses)
    counts = {"passed": count["pass"], "failed": count["fail"], "unchecked": count["not_checked"]}
    return msg("{passed} pass, {failed} fail, {unchecked} not checked", **counts)


def verdict_lines(checks: Sequence[Check], notes: Sequence[str], caveat: str = "") -> str:
    """The verdict with its tally, and then the warnings among the notes."""
    verdict = f"Verdict: {STATUSES[verdict_of(checks)]} ({tally(check.status for check in checks)}).{caveat}"
    return "\n".join([verdict, *warning_lines(notes)])


def warning_lines(notes: Sequence[str]) -> list[str]:
    return [wrap("Warning", warning_text(note)) for note in notes if is_warning(note)]


def number(value: float | None, quantity: str, units: str) -> str:
    if value is None:
        return "-"
    value /= display_unit(units, quantity)[1]
    if math.isinf(value):
        return msg("unbounded")
    if quantity in ("force", "moment", "area", "stress"):
        return f"{value:.2f}"
    if 0 < abs(value) < 0.1:
        return f"{value:.5f}"
    return f"{value:.3f}" if value % 1 else f"{value:.0f}"


def with_unit(name: str, quantity: str, units: str) -> str:
    label = display_unit(units, quantity)[0]
    return f"{name}, {label}" if label else name


def check_table(checks: Sequence[Check], units: str) -> str:
    """A table of the checks that were made, failures first; and then a list of the others."""
    rows = [("Check", "Clause", "Demand", "Limit", "Status", "Where")]
    for status in ("fail", "pass"):
        for check in (check for check in checks if check.status == status):
            name = with_unit(check.name, check.quantity, units)
            demand, limit = (number(value, check.quantity, units) for value in (check.demand, check.limit))
            rows.append((name, check.clause, demand, limit, STATUSES[status], check.location or check.note))
    table = lay_out(rows, [True, True, False, False, True, True])
    others = [wrap(f"  {one.name} ({one.clause})", one.note) for one in checks if one.status == "not_checked"]
    return "\n".join([table, "Not checked:", *others]) if others else table


def noted(lines: Mapping[str, str], notes: Sequence[str]) -> str:
    """The lines that have a text, each under its heading, and the notes that are not warnings."""
    headed = [*lines.items(), *(("Note", note) for note in notes if not is_warning(note))]
    return "\n".join(wrap(heading, text) for heading, text in headed if text)


def paragraphs(*blocks: str) -> str:
    """Those that are not empty, with a blank line between them."""
    return "\n\n".join(filter(None, blocks))


def wrap(heading: str, text: str) -> str:
    return textwrap.fill(f"{heading}: {text}", WIDTH, subsequent_indent="    ")
