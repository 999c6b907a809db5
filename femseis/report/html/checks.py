"""Checks in a report: as a table, and each with its working."""

from collections.abc import Sequence

import numpy as np

from femseis.report.formulas import legend, worked
from femseis.report.html.blocks import Block, Grid, Symbols, Working
from femseis.report.html.writer import Writer
from femseis.rules.check import Check
from femseis.workflow.result import Analysis

_MET_BY_PROCEDURE = ("Minimum base shear", "Maximum base shear", "Modal mass")
_OF_STRENGTH = ("flexure", "bending", "shear", "load", "pressure")


def by_severity(checks: Sequence[Check]) -> list[Check]:
    """Those that were made: failures, then the nearest to their limits, then those that scaling or modes satisfy."""
    made = (check for check in checks if check.status != "not_checked")
    return sorted(made, key=lambda c: (c.status != "fail", c.name.startswith(_MET_BY_PROCEDURE), -(c.ratio or 0)))


def strength_first(checks: Sequence[Check]) -> list[Check]:
    """Of a design, whose bars are chosen to meet the rules of detailing exactly."""
    return sorted(by_severity(checks), key=lambda c: c.status != "fail" and not c.name.endswith(_OF_STRENGTH))


def check_table(writer: Writer, title: str, checks: Sequence[Check]) -> list[Block]:
    say = writer.say
    rows = [
        (
            say(check.name),
            say(check.clause),
            writer.amount(check.demand, check.quantity),
            writer.amount(check.limit, check.quantity),
            f"{check.ratio:.2f}" if check.ratio is not None and check.ratio < 1e3 else "-",
            writer.status(check.status),
            writer.place(check) or say(check.note),
        )
        for check in checks
    ]
    headings = [say(word) for word in ("Check", "Clause", "Demand", "Limit or capacity", "Ratio", "Status", "Where")]
    numeric = [False, False, True, True, True, False, False]
    return [Grid(title, headings, [""] * 7, rows, numeric, [check.status for check in checks])] * bool(rows)


def not_checked(writer: Writer, title: str, checks: Sequence[Check]) -> list[Block]:
    left = [check for check in checks if check.status == "not_checked"]
    columns = [
        (heading, "text", [writer.say(getattr(check, name)) for check in left])
        for heading, name in (("Requirement", "name"), ("Clause", "clause"), ("Why not", "note"))
    ]
    return writer.columns(title, columns)


def heavy_lines(writer: Writer, analysis: Analysis) -> list[Block]:
    """The frames and walls whose forces the code raises, for lack of redundancy."""
    blocks = []
    for direction, result in analysis.directions.items():
        rows = np.flatnonzero(result.lines.design_factor > 1).tolist()[::-1]
        title = writer.phrase("Heavily loaded frames and walls along {0}", direction.upper())
        blocks += writer.table(result.lines, rows=rows, title=title)
    return blocks


def workings(writer: Writer, checks: Sequence[Check]) -> list[Block]:
    say = writer.say
    return [
        Working(
            say(check.name),
            worked(check, writer.units),
            say(check.clause),
            "; ".join(filter(None, (writer.place(check), say(check.note)))),
            writer.status(check.status),
            check.status,
        )
        for check in checks
        if check.status != "not_checked"
    ]


def symbols(writer: Writer, lines: Sequence[str]) -> list[Block]:
    meanings = [(symbol, writer.say(meaning)) for symbol, meaning in legend(lines).items()]
    return [Symbols(meanings)] * bool(meanings)
