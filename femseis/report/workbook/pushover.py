"""The tables of a pushover."""

from collections.abc import Iterator

from femseis.report.pushover_text import assessment_notes, objective_statuses
from femseis.report.workbook.contents import Line, named_lines, note_lines, tally
from femseis.report.workbook.sheet import Sheet, upside_down
from femseis.report.workbook.style import Style
from femseis.workflow.pushover_result import Pushover, has_curve, usual_performance

_AT_END = "At the end of the curve, not at a performance point."


def pushover_sheets(style: Style, result: Pushover) -> tuple[list[Sheet], list[Line]]:
    """The sheets, and the lines that they add to the contents."""
    say, notes, statuses = style.say, [*result.notes, *assessment_notes(result)], objective_statuses(result)
    sheets = list(_curve(style, result))
    figures: list[tuple[str, float | None, str]] = [
        ("Weight", result.weight, "force"),
        ("Period", result.period, "period"),
        ("Design shear", result.design_shear, "force"),
        ("Elastic shear", result.elastic_shear, "force"),
    ]
    if has_curve(result):
        figures += _landmarks(result)
    if has_curve(result) and result.analysis:
        factors = result.response_factors()
        figures += [
            ("Ductility", factors.ductility, ""),
            ("Effective period", factors.period, "period"),
            ("FEMA P695 overstrength", factors.p695_overstrength, ""),
            ("FEMA P695 ductility", factors.p695_ductility, ""),
        ]
        sheets.append(Sheet(say("Response Factors"), style.table(factors.table), style.sentences(*factors.notes)))
    if isinstance(found := usual_performance(result), str):
        columns = [style.statuses(statuses), style.words("Note", [found])]
        sheets.append(Sheet(say("Seismic Performance"), columns))
    else:
        note = f"{say(found.title)}. {style.sentences(*found.notes)}".strip()
        sheets.append(Sheet(say("Seismic Performance"), style.table(found), note))
    title = say("Pushover")
    lines = [
        ("Verdict", f"{title} {result.direction.upper()}", say(result.stop_detail)),
        ("Verdict", say("Seismic Performance"), tally(style, statuses)),
        *note_lines(style, title, dict.fromkeys(notes)),
        *named_lines(style, "Assumption", title, result.assumptions),
    ]
    return [Sheet(say("Pushover Summary"), style.figures(figures), say(result.stop_detail)), *sheets], lines


def _landmarks(result: Pushover) -> Iterator[tuple[str, float, str]]:
    fit = result.bilinear()
    if fit.yielded:
        yield "Yield shear (ASCE 41)", fit.yield_shear, "force"
        yield "Yield displacement (ASCE 41)", fit.yield_displacement, "displacement"
    yield "Peak shear", result.peak_shear, "force"
    last = "Ultimate displacement" if result.reached_limit else "Last displacement, NOT a structural limit"
    yield last, result.ultimate_displacement, "displacement"


def _curve(style: Style, result: Pushover) -> Iterator[Sheet]:
    say = style.say
    columns = [style.numbers(say("Step"), range(len(result.curve)), "count"), *style.table(result.curve)]
    if has_curve(result):
        columns += style.table(result.capacity_spectrum())
    note = "From the state that gravity left; both senses of a push read positive. Hinges are counted by state."
    yield Sheet(say("Capacity Curve"), columns, say(note))
    note = "The worst first. A hinge has a moment or a shear. A limit that is not known is infinite."
    yield Sheet(say("Hinge States"), style.table(result.hinges()), style.sentences(_AT_END, note))
    yield Sheet(say("Pushover Drifts"), upside_down(style.table(result.drifts())), say(_AT_END))
