"""The first sheet: the verdict, the warnings, the list of tables, and what the results rest on."""

import contextlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib import metadata
from platform import python_version
from typing import NamedTuple

import femseis
from femseis.messages import is_warning, msg, term, warning_text
from femseis.report.wording import STATUSES, tally
from femseis.report.workbook.sheet import Column, Sheet
from femseis.report.workbook.style import Coded, Style
from femseis.rules.check import Check, verdict_of
from femseis.workflow.design_result import Design

_ORDER = ("Project", "Verdict", "Warning", "Left out", "Table", "Output case", "Assumption", "Override",
          "Unconfirmed value", "Note", "Version")  # fmt: skip
_CODE_CASES = {
    "seismic_x": msg("The code's spectrum along X, with eccentricity, scaled and joined with Y as the code says."),
    "seismic_y": msg("The code's spectrum along Y, with eccentricity, scaled and joined with X as the code says."),
    "seismic": msg("seismic_x and seismic_y together: their envelope, or their SRSS where the code asks for it."),
    "seismic_z": msg("The code's vertical spectrum."),
    "static_x": msg("The code's equivalent static forces along +X, with accidental torques of either sign."),
    "static_y": msg("The code's equivalent static forces along +Y, with accidental torques of either sign."),
}


class Line(NamedTuple):
    topic: str  # a message, one of _ORDER
    subject: str  # already translated, as are the details
    details: str


def contents(style: Style, name: str, result_lines: Iterable[Line], sheets: Sequence[Sheet]) -> Sheet:
    say = style.say
    lines = [
        Line(msg("Project"), say("Building"), name),
        Line(msg("Project"), say("Units"), style.units),
        *result_lines,
        *(Line(msg("Left out"), sheet.name, text) for sheet in sheets for text in sheet.left_out),
        *(Line(msg("Table"), sheet.name, sheet.note) for sheet in sheets if len(sheet)),
        *(Line(msg("Version"), package, version) for package, version in _versions()),
    ]
    lines.sort(key=lambda line: _ORDER.index(line.topic))
    columns = [
        style.words(say("Topic"), (line.topic for line in lines)),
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
        yield Line(msg("Verdict"), title, f"{_verdict(style, one.checks)} {caveat}")
        yield from note_lines(style, title, [note for note in one.notes if note not in shared])
        yield from named_lines(style, msg("Assumption"), code, one.assumptions)
        yield from named_lines(style, msg("Override"), code, one.overrides)
        yield from (Line(msg("Unconfirmed value"), title, style.show(text)) for text in one.unconfirmed)
        if one.static_method_allowed:
            yield Line(msg("Note"), title, say("The code allows the static method for this building."))
        elif one.static_method_allowed is not None:
            yield Line(msg("Note"), title, say("The code does not allow the static method for this building."))
    for name, text in _CODE_CASES.items():
        if any(name in one.cases for _, one in analyses):
            yield Line(msg("Output case"), name, style.show(text))


def design_lines(style: Style, design: Design) -> Iterator[Line]:
    title = style.say("Design")
    yield Line(msg("Verdict"), title, _verdict(style, design.checks))
    yield from note_lines(style, title, design.notes)
    yield from named_lines(style, msg("Assumption"), title, {msg("ductility"): term(design.ductility)})
    yield from named_lines(style, msg("Override"), title, {name: term(x) for name, x in design.options.items()})


def note_lines(style: Style, subject: str, notes: Iterable[str]) -> Iterator[Line]:
    for note in notes:
        yield Line(msg("Warning") if is_warning(note) else msg("Note"), subject, style.show(warning_text(note)))


def named_lines(style: Style, topic: str, owner: str, texts: Mapping[str, str]) -> Iterator[Line]:
    """A line for each assumption or option, whose names are femseis's keywords."""
    for keyword, text in texts.items():
        name = style.show(term(keyword))
        yield Line(topic, f"{owner}: {name}" if owner else name, style.show(text))


def _verdict(style: Style, checks: Sequence[Check]) -> str:
    word = style.show(STATUSES[verdict_of(checks)])
    return f"{word} ({style.show(tally(check.status for check in checks))})." if checks else f"{word}."


def _versions() -> Iterator[tuple[str, str]]:
    yield "femseis", femseis.__version__
    for package in ("OpenSeesPy", "NumPy", "SciPy"):
        with contextlib.suppress(metadata.PackageNotFoundError):
            yield package, metadata.version(package)
    yield "Python", python_version()
