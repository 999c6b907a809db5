"""The first sheet: the verdict, the warnings, the list of tables, and what the results rest on."""

import contextlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib import metadata
from platform import python_version

import femseis
from femseis.report.wording import WARNING
from femseis.report.workbook.sheet import Column, Sheet
from femseis.report.workbook.style import Coded, Style
from femseis.rules.check import Check, verdict_of
from femseis.workflow.design_result import Design

Line = tuple[str, str, str]  # the topic in English, then the item and the text as they are shown

_TOPICS = ("Project", "Verdict", "Warning", "Left out", "Table", "Output case", "Assumption", "Override",
           "Unconfirmed value", "Note", "Version")  # fmt: skip
_VERDICTS = {"fail": "FAIL", "incomplete": "no check fails", "not_checked": "not checked", "pass": "pass"}
_CODE_CASES = {
    "seismic_x": "The code's spectrum along X, with eccentricity, scaled and joined with Y as the code says.",
    "seismic_y": "The code's spectrum along Y, with eccentricity, scaled and joined with X as the code says.",
    "seismic": "seismic_x and seismic_y together: their envelope, or their SRSS where the code asks for it.",
    "seismic_z": "The code's vertical spectrum.",
    "static_x": "The code's equivalent static forces along +X, with accidental torques of either sign.",
    "static_y": "The code's equivalent static forces along +Y, with accidental torques of either sign.",
}


def contents(style: Style, name: str, lines: Iterable[Line], sheets: Sequence[Sheet]) -> Sheet:
    say = style.say
    found = [
        ("Project", say("Building"), name),
        ("Project", say("Units"), style.units),
        *lines,
        *(("Left out", sheet.name, text) for sheet in sheets for text in sheet.left_out),
        *(("Table", sheet.name, sheet.note) for sheet in sheets if len(sheet)),
        *(("Version", *pair) for pair in _versions()),
    ]
    topics, items, texts = zip(*sorted(found, key=lambda line: _TOPICS.index(line[0])), strict=True)
    columns = [style.words("Topic", topics), Column(say("Subject"), list(items)), Column(say("Details"), list(texts))]
    return Sheet(say("Contents"), columns)


def analysis_lines(style: Style, analyses: Coded) -> Iterator[Line]:
    say = style.say
    # What holds under every code is said once.
    shared = set.intersection(*(set(one.notes) for _, one in analyses))
    yield from note_lines(style, "", [note for note in analyses[0][1].notes if note in shared])
    for code, one in analyses:
        title = code or (one.code.title if one.code else "")
        caveat = "The analysis does not check member strength." if one.code else "No code was given."
        yield "Verdict", title, f"{_verdict(style, one.checks)} {say(caveat)}"
        yield from note_lines(style, title, [note for note in one.notes if note not in shared])
        yield from named_lines(style, "Assumption", code, one.assumptions)
        yield from named_lines(style, "Override", code, one.overrides)
        yield from (("Unconfirmed value", title, say(text)) for text in one.unconfirmed)
        if one.static_method_allowed is not None:
            allowed = "allows" if one.static_method_allowed else "does not allow"
            yield "Note", title, say(f"The code {allowed} the static method for this building.")
    for name, text in _CODE_CASES.items():
        if any(name in one.cases for _, one in analyses):
            yield "Output case", name, say(text)


def design_lines(style: Style, design: Design) -> Iterator[Line]:
    title = style.say("Design")
    yield "Verdict", title, _verdict(style, design.checks)
    yield from note_lines(style, title, design.notes)
    yield from named_lines(style, "Assumption", title, {"ductility": design.ductility})
    yield from named_lines(style, "Override", title, design.options)


def note_lines(style: Style, item: str, notes: Iterable[str]) -> Iterator[Line]:
    for note in notes:
        yield "Warning" if note.startswith(WARNING) else "Note", item, style.say(note.removeprefix(WARNING))


def named_lines(style: Style, topic: str, owner: str, pairs: Mapping[str, str]) -> Iterator[Line]:
    for name, text in pairs.items():
        yield topic, f"{owner}: {style.say(name)}" if owner else style.say(name), style.say(text)


def tally(style: Style, statuses: Iterable[str]) -> str:
    count = Counter(statuses)
    return style.say(f"{count['pass']} pass, {count['fail']} fail, {count['not_checked']} not checked")


def _verdict(style: Style, checks: Sequence[Check]) -> str:
    word = style.say(_VERDICTS[verdict_of(checks)])
    return f"{word} ({tally(style, (check.status for check in checks))})." if checks else f"{word}."


def _versions() -> Iterator[tuple[str, str]]:
    yield "femseis", femseis.__version__
    for package in ("OpenSeesPy", "NumPy", "SciPy"):
        with contextlib.suppress(metadata.PackageNotFoundError):
            yield package, metadata.version(package)
    yield "Python", python_version()
