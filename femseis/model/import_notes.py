"""The notes of an import from ETABS, turned back into messages.

The script that `femseis import` writes holds its account as finished English, in `Building(notes=[...])`. Users keep
those scripts, so these forms are a stored format: add to them, and change none. Any other note is the user's own.
"""

import re
from collections.abc import Sequence

from femseis.messages import Message, is_warning, joined, msg, term, warning, warning_text

_HEADINGS = (
    msg("Read from ETABS: {items}."),
    msg("Approximated: {item}."),
    msg("Skipped: {item}."),
    msg("Kept: {item}."),
    msg("Skipped, with no effect on a linear analysis: {items}."),
)
_WARNINGS = (msg("Skipped, so the stiffness or mass may be wrong: {item}."), msg("{item}."))
# The descriptions that have fields, each before any that its `what` may hold. The catalogue has the rest as they stand.
_DESCRIPTIONS = (
    msg("what {method} refuses: {text}"),
    msg("the spectrum {name}: {what}"),
    msg("{what}, in the pattern {name}"),
    msg("the patterns with {what}"),
    msg("units, {force} and {length}"),
    msg("{keyword} lines"),
    msg("{name} on {keyword}"),
    msg("Restraints hold the floor of {name}, so codes take the ground there"),
    msg("members of shape {name}, whose properties the file does not give (use a General section)"),
    msg("line loads of type {text}"),
    msg("point loads of type {name}"),
    msg("line loads with {name}"),
    msg("area loads with {name}"),
    msg("point loads with {name}"),
    msg("generated seismic loads of {name}"),
    msg("spectrum cases with {name}"),
    msg("A spectrum peaks at {text}: check the units of its case's scale factor"),
    msg("spectra of type {name} (in ETABS, convert them to user-defined)"),
    msg("its plateau would end at {text} s"),
)
_COUNT = r" \((\d{1,9}), lines? ([-\d., ]+)\)"
# What a field may hold, where that is not any text. A `name` is quoted as Python would.
_FIELDS = {
    "item": f".+{_COUNT}",
    "items": f".+{_COUNT}",
    "name": r"'(?:[^'\\]|\\.)*'|\"[^\"]*\"",
    "keyword": "[A-Z][A-Z0-9_]*",
    "method": r"\w+",
}


def counted(what: str, count: int, lines: str) -> Message:
    """An item of the account: a description, how many such things there are, and their lines in the file."""
    if count == 1:
        return msg("{what} ({count}, line {lines})", what=what, count=count, lines=lines)
    return msg("{what} ({count}, lines {lines})", what=what, count=count, lines=lines)


def restored(note: str) -> str:
    """The message that an import wrote as this text; any other note as it is."""
    if isinstance(note, Message):
        return note
    if is_warning(note):
        text = _matched(warning_text(note), _WARNINGS)
        message = warning(text) if text else None
    else:
        message = _matched(note, _HEADINGS)
    return message if message and message == note else note


def _matched(text: str, forms: Sequence[Message]) -> Message | None:
    """The message of the first form that the text has."""
    for index, form in enumerate(forms):
        if match := re.fullmatch(_pattern(form), text):
            values = {field: _value(field, part, forms[index + 1 :]) for field, part in match.groupdict().items()}
            return Message(form.template, values)
    return None


def _pattern(form: str) -> str:
    return re.sub(r"\\{(\w+)\\}", lambda field: f"(?P<{field[1]}>{_FIELDS.get(field[1], '.+')})", re.escape(form))


def _value(field: str, text: str, inner_forms: Sequence[Message] = ()) -> str:
    """Items and descriptions are femseis's words. Any other field holds the file's, or numbers."""
    if field == "items":
        return joined("; ", [_value("item", item) for item in re.split(r"(?<=\d\)); ", text)])
    if field == "item" and (match := re.fullmatch(f"(.+){_COUNT}", text)):
        what, count, lines = match.groups()
        return counted(_value("what", what, _DESCRIPTIONS), int(count), lines)
    if field == "what":
        return _matched(text, inner_forms) or term(text)
    return text
