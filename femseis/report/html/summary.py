"""The first and last chapters: the verdict with what governs it, and what was not checked."""

from collections import defaultdict

import numpy as np

from femseis.analysis.case import DIRECTIONS
from femseis.report.html.blocks import Block, Grid, Section, Text, Verdict
from femseis.report.html.checks import by_severity, check_table, not_checked, strength_first
from femseis.report.html.pushover import landmark_table
from femseis.report.html.writer import Writer
from femseis.report.pushover_text import assessment_notes, objective_statuses
from femseis.report.subject import Subject
from femseis.report.text import side_by_side
from femseis.report.wording import WARNING
from femseis.workflow.pushover_result import Pushover, usual_performance
from femseis.workflow.result import Analysis

_GOVERNING = 3  # checks shown for each code, besides those that fail


def summary(writer: Writer, subject: Subject) -> Section:
    say, design, push = writer.say, subject.design, subject.pushover
    reviews = [(subject.title(analysis), analysis.verdict, analysis.checks) for analysis in subject.checked]
    reviews += [(say("Design of the members"), design.verdict, design.checks)] if design else []
    blocks: list[Block] = [writer.verdict(*review) for review in reviews]
    if not subject.checked:
        blocks.insert(0, Verdict(say("No code was given"), writer.status("not_checked"), "", "not_checked"))
    blocks += [_pushover_verdict(writer, push)] if push else []
    if not design:
        blocks.append(Text(say("The strength of the members is not checked."), "small"))
    blocks += writer.warnings(subject.notes)
    for title, _, checks in reviews:
        ranked = (strength_first if design and checks is design.checks else by_severity)(checks)
        shown = max(_GOVERNING, sum(check.status == "fail" for check in ranked))
        blocks += check_table(writer, writer.phrase("Governing checks: {0}", title), ranked[:shown])
    blocks += [_by_direction(writer, subject.checked[0])] if len(subject.checked) == 1 else []
    blocks += [
        block for analysis in subject.analyses if not analysis.code for block in writer.table(analysis.spectrum_cases)
    ]
    blocks += landmark_table(writer, push) if push else []
    return Section(say("Verdict"), blocks)


def _pushover_verdict(writer: Writer, push: Pushover) -> Verdict:
    found = objective_statuses(push)
    status = "fail" if "fail" in found else "pass" if set(found) == {"pass"} else "not_checked"
    word = writer.status(status)
    if status == "pass" and any(note.startswith(WARNING) for note in (*push.notes, *assessment_notes(push))):
        word, status = writer.say("pass, with warnings"), "incomplete"
    subject = writer.phrase("Performance in the pushover along {0}", push.direction.upper())
    ending = writer.phrase("End of the push: {0}", writer.say(push.stop_detail))
    return Verdict(subject, word, f"{writer.tally(found)}. {ending}", status)


def _by_direction(writer: Writer, analysis: Analysis) -> Grid:
    cells: dict[str, dict[str, str]] = defaultdict(dict)
    for name, axis, quantity, (value,) in side_by_side([analysis]):
        cells[writer.say(name)][axis] = value if isinstance(value, str) else writer.amount(value, quantity)
    axes = [direction.upper() for direction in DIRECTIONS if direction in analysis.directions]
    rows = [[name, *(found.get(axis, found.get("", "-")) for axis in axes)] for name, found in cells.items()]
    return Grid(writer.say("Main results"), ["", *axes], [""] * (len(axes) + 1), rows, [False] + [True] * len(axes))


def key_figures(writer: Writer, subject: Subject) -> list[Block]:
    """In tables of a few codes each, so that they fit the page."""
    analyses, blocks = subject.checked, list[Block]()
    for start in range(0, len(analyses), 4):
        some = analyses[start : start + 4]
        rows = [
            [
                f"{writer.say(name)} {axis}".strip(),
                *(value if isinstance(value, str) else writer.amount(value, quantity) for value in values),
            ]
            for name, axis, quantity, values in side_by_side(some)
        ]
        headings = ["", *map(subject.title, some)]
        blocks.append(
            Grid(writer.say("Main results"), headings, [""] * len(headings), rows, [False] + [True] * len(some))
        )
    return blocks


def limits(writer: Writer, subject: Subject) -> Section:
    say, blocks = writer.say, []
    for analysis in subject.checked:
        assert analysis.code is not None
        blocks += not_checked(writer, subject.title(analysis), analysis.checks)
        if analysis.unconfirmed:
            values = "; ".join(map(say, analysis.unconfirmed))
            blocks.append(
                Text(writer.phrase("Not confirmed against the text of {0}: {1}.", analysis.code.name, values), "small")
            )
    if not subject.checked:
        blocks.append(Text(say("No code was given, so nothing was checked.")))
    if subject.design:
        blocks += not_checked(writer, say("Design of the members"), subject.design.checks)
    else:
        blocks.append(Text(say("The strength of the members is not checked.")))
    blocks += _pushover_limits(writer, subject.pushover) if subject.pushover else []
    notice = (
        "femseis is a calculation aid with no warranty. The engineer who signs answers for the model, for the reading "
        "of the codes and for the results."
    )
    return Section(say("What was not checked"), [*blocks, Text(say(notice), "small")])


def _pushover_limits(writer: Writer, push: Pushover) -> list[Block]:
    say, found = writer.say, usual_performance(push)
    texts = [writer.phrase("The pushover leaves out {0}.", say(push.assumptions["not_checked"]))]
    if isinstance(found, str):
        texts.append(f"{say('Performance')}: {say(found)}")
    elif left := [f"{years:g}" for years in found.return_period[np.array(found.status) == "not_checked"]]:
        texts.append(
            writer.phrase("The performance under the earthquakes of {0} years is not checked.", ", ".join(left))
        )
    return [Text(text) for text in texts]
