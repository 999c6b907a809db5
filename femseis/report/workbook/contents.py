"""The first sheet: the verdict, the warnings, the list of tables, and what the results rest on."""

import contextlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib import metadata
from platform import python_version
from typing import NamedTuple

import femseis
from femseis.messages import is_warning, msg, term, warning_text
from femseis.report.workbook.sheet import Column, Sheet
from femseis.report.workbook.style import Coded, Style
from femseis.rules.check import Check, verdict_of
from femseis.workflow.design_result import Design

# In the order of the sheet.
_TOPICS = {
    "project": msg("Project"),
    "verdict": msg("Verdict"),
    "warning": msg("Warning"),
    "left_out": msg("Left out"),
    "table": msg("Table"),
    "case": msg("Output case"),
    "assumption": msg("Assumption"),
    "override": msg("Override"),
    "unconfirmed": msg("Unconfirmed value"),
    "note": msg("Note"),
    "version": msg("Version"),
}
_VERDICTS = {
    "fail": msg("FAIL"),
    "incomplete": msg("no check fails"),
    "not_checked": msg("not checked"),
    "pass": msg("pass"),
}
_CODE_CASES = {
    "seismic_x": msg("The code's spectrum along X, with eccentricity, scaled and joined with Y as the code says."),
    "seismic_y": msg("The code's spectrum along Y, with eccentricity, scaled and joined with X as the code says."),
    "seismic": msg("seismic_x and seismic_y together: their envelope, or their SRSS where the code asks for it."),
    "seismic_z": msg("The code's vertical spectrum."),
    "static_x": msg("The code's equivalent static forces along +X, with accidental torques of either sign."),
    "static_y": msg("The code's equivalent static forces along +Y, with accidental torques of either sign."),
}


class Line(NamedTuple):
    """A row of the contents. Its subject and details are as they are shown."""

    topic: str  # a key of _TOPICS
    subject: str
    details: str


def contents(style: Style, name: str, result_lines: Iterable[Line], sheets: Sequence[Sheet]) -> Sheet:
    say = style.say
    lines = [
        Line("project", say("Building"), name),
        Line("project", say("Units"), style.units),
        *result_lines,
        *(Line("left_out", sheet.name, text) for sheet in sheets for text in sheet.left_out),
        *(Line("table", sheet.name, sheet.note) for sheet in sheets if len(sheet)),
        *(Line("version", package, version) for package, version in _versions()),
    ]
    lines.sort(key=lambda line: list(_TOPICS).index(line.topic))
    columns = [
        style.words(say("Topic"), (_TOPICS[line.topic] for line in lines)),
        Column(say("Subject"), [line.subject for line in lines]),
        Column(say("Details"), [line.details for line in lines]),
    ]
    return Sheet(say("Contents"), columns)


def analysis_lines(style: Style, analyses: Coded) -> Iterator[Line]:
    say = style.say
    # What holds under every code is said once.
    shared = set.intersection(*(set(one.notes) for _, one in analyses))
    yield from note_lines(style, "", [note for note in analyses[0][1].notes if note in shared])
    for code, one in analyses:
        title = code or (one.code.title if one.code else "")
        caveat = say("The analysis does not check member strength.") if one.code else say("No code was given.")
        yield Line("verdict", title, f"{_verdict(style, one.checks)} {caveat}")
        yield from note_lines(style, title, [note for note in one.notes if note not in shared])
        yield from named_lines(style, "assumption", code, one.assumptions)
        yield from named_lines(style, "override", code, one.overrides)
        yield from (Line("unconfirmed", title, style.show(text)) for text in one.unconfirmed)
        if one.static_method_allowed:
            yield Line("note", title, say("The code allows the static method for this building."))
        elif one.static_method_allowed is not None:
            yield Line("note", title, say("The code does not allow the static method for this building."))
    for name, text in _CODE_CASES.items():
        if any(name in one.cases for _, one in analyses):
            yield Line("case", name, style.show(text))


def design_lines(style: Style, design: Design) -> Iterator[Line]:
    title = style.say("Design")
    yield Line("verdict", title, _verdict(style, design.checks))
    yield from note_lines(style, title, design.notes)
    yield from named_lines(style, "assumption", title, {msg("ductility"): term(design.ductility)})
    yield from named_lines(style, "override", title, design.options)


def note_lines(style: Style, subject: str, notes: Iterable[str]) -> Iterator[Line]:
    for note in notes:
        yield Line("warning" if is_warning(note) else "note", subject, style.show(warning_text(note)))


def named_lines(style: Style, topic: str, owner: str, texts: Mapping[str, str]) -> Iterator[Line]:
    """A line for each assumption or option, whose names are femseis's keywords."""
    for keyword, text in texts.items():
        name = style.show(term(keyword))
        yield Line(topic, f"{owner}: {name}" if owner else name, style.show(text))


def tally(style: Style, statuses: Iterable[str]) -> str:
    count = Counter(statuses)
    passed, failed, unchecked = count["pass"], count["fail"], count["not_checked"]
    return style.say(
        "{passed} pass, {failed} fail, {unchecked} not checked", passed=passed, failed=failed, unchecked=unchecked
    )


def _verdict(style: Style, checks: Sequence[Check]) -> str:
    word = style.show(_VERDICTS[verdict_of(checks)])
    return f"{word} ({tally(style, (check.status for check in checks))})." if checks else f"{word}."


def _versions() -> Iterator[tuple[str, str]]:
    yield "femseis", femseis.__version__
    for package in ("OpenSeesPy", "NumPy", "SciPy"):
        with contextlib.suppress(metadata.PackageNotFoundError):
            yield package, metadata.version(package)
    yield "Python", python_version()
