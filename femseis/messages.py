"""Text for people, kept as a template and its values until it is shown.

A message is its English text wherever a `str` is wanted, and `report.language` shows it in another language. A plain
`str` is the user's own, and is never translated. So whatever joins or reshapes messages must be one of the functions
here: an f-string, `+` or `str.join` gives a plain `str`.
"""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from numbers import Real
from typing import Any, Self

WARNING = "WARNING: "  # starts the notes that are warnings

Gettext = Callable[[str, str], str]  # from a context and a template to its translation


class Message(str):
    """English text that remembers the template and the values that it was made from."""

    __slots__ = ("context", "template", "values")
    template: str
    values: Mapping[str, Any]
    context: str

    def __new__(cls, template: str, values: Mapping[str, Any], context: str = "") -> Self:
        message = super().__new__(cls, cls._filled(template, values))
        message.template, message.values, message.context = template, values, context
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.template, self.values, self.context)

    @staticmethod
    def _filled(template: str, values: Mapping[str, Any]) -> str:
        return template.format_map(values) if values else template


class _Lowercase(Message):
    __slots__ = ()

    @staticmethod
    def _filled(template: str, values: Mapping[str, Any]) -> str:
        return template.format_map(values).lower()


# PyYAML goes by a value's exact class, and would refuse the name of a check. So tell it, where it is installed.
with suppress(ImportError):
    from yaml.representer import Representer, SafeRepresenter

    for _writer in (Representer, SafeRepresenter):
        _writer.add_multi_representer(Message, lambda writer, message: writer.represent_str(str(message)))


def rendered(value: Any, gettext: Gettext) -> Any:
    """A message in another language, with the messages among its values; anything else as it is."""
    if not isinstance(value, Message):
        return value
    values = {name: rendered(inner, gettext) for name, inner in value.values.items()}
    return value._filled(gettext(value.context, value.template), values)


def msg(template: str, /, **values: object) -> Message:
    """A message. The template is a literal, for Babel to find, with a `str.format` field for each value.

    A value that is neither a number nor text is kept as its `str`, which may itself be a message.
    """
    return msg_in("", template, **values)


def msg_in(context: str, template: str, /, **values: object) -> Message:
    """A message whose English is also that of another, with another translation. `context` tells them apart."""
    kept = {name: value if isinstance(value, str | float | Real) else str(value) for name, value in values.items()}
    return Message(template, kept, context)


def term(word: str, context: str = "") -> Message:
    """One of femseis's own keywords, such as a status or a system, where it is at hand only as a value.

    Babel cannot see it here, so `msg` must have it as a literal elsewhere: best where it is declared.
    """
    return word if isinstance(word, Message) and not context else Message(word, {}, context)


def joined(separator: str, items: Iterable[str]) -> Message:
    """Like `separator.join(items)`, keeping the items that are messages."""
    values = {f"item{n}": item for n, item in enumerate(items)}
    return Message(separator.join(f"{{{name}}}" for name in values), values)


def lowercase(text: str) -> Message:
    """A name as it reads within a sentence."""
    return _Lowercase("{text}", {"text": text})


def warning(text: str) -> Message:
    """A note that summaries and reports put first."""
    return msg("WARNING: {text}", text=text)


def is_warning(note: str) -> bool:
    return note.startswith(WARNING)


def warning_text(note: str) -> str:
    """What a note says, without the heading of a warning."""
    if isinstance(note, Message) and note.template == warning("").template:
        return note.values["text"]
    return note.removeprefix(WARNING) if is_warning(note) else note
