"""Spanish for what femseis says in English.

The catalogues in `spanish/` map each phrase to its translation. `{0}`, `{1}`... in a phrase stand for what varies, and
the translation says what each is:

    {0}     anything, such as a user's name, which is left as it is
    {0:t}   another phrase, or a list of them, which is translated
    {0:n}   numbers and symbols; the phrase does not apply if there are words here
    {0:p}   parts of a building, of which only the words around the names are translated
"""

import re
import tomllib
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from importlib import resources
from itertools import islice

from femseis.analysis.table import Table
from femseis.messages import Message
from femseis.model import validate as v
from femseis.rules.check import Check

LANGUAGES = ("en", "es")
Say = Callable[[str], str]

_SLOT = re.compile(r"\{(\d)(?::([tnp]))?\}")
_WORD = re.compile(r"\b(?!inf\b|nan\b)(?:[A-Za-z][a-z]{2,}|a[nst]|by|i[ns]|no|o[fnr]|to)\b(?!-\d)")
_WARNING = "WARNING: "
_SEPARATORS = ("\n", "; ", ", ", " + ")
# These two bound the work on a long text that fits a phrase in many ways.
_READINGS, _DEPTH = 24, 7

_SPAN = "({0}) to ({1})"
_JOINTS = ("{0} on storey {1}", "{0} on the base")  # they would fit too many sentences, so they are only for places
_PLACES = ("and {0} more", "({0}) to ({1}), storey {2}", "{0}, storey {1}", "storey {0}", *_JOINTS)
# The count that ends an item of an import comes off before the item is read, and after the heading of its note.
_RANKS = {"{0} ({1}, line {2})": -1, "{0} ({1}, lines {2})": -1, "{0} ({1}, line {2}).": 1, "{0} ({1}, lines {2}).": 1}
_ENGINE_COLUMNS = {
    "Parts": {"status"},
    "BeamDesigns": {"top_bars", "bottom_bars", "hoops"},
    "ColumnDesigns": {"bars", "hoops"},
    "WallDesigns": {"vertical", "horizontal", "ends", "hoops"},
    "MasonryWalls": {"collar_bars"},
    "ConfiningColumns": {"bars", "hoops"},
    "SlabSpans": {"name", "top_bars", "bottom_bars"},
    "Footings": {"long_bars", "cross_bars"},
    "Quantities": {"item"},
    "Failures": {"kind", "check", "reason"},
    "_Cuts": {"side"},
    "HingeStates": {"kind", "at", "action", "state"},
    "Performance": {"demand", "worst_hinge", "level", "objective", "status"},
    "Reductions": {"method"},
}


def translator(lang: str) -> Say:
    """A phrase that has no translation stays in English."""
    return spanish if v.choice("lang", lang, LANGUAGES) == "es" else str


def engine_words(table: Table | type[Table], column: str) -> bool:
    """Whether a column, named as in `to_dict`, holds femseis's words rather than users' names or numbers."""
    kinds = (table if isinstance(table, type) else type(table)).__mro__
    return any(column in _ENGINE_COLUMNS.get(kind.__name__, ()) for kind in kinds)


def translated_cell(table: Table, column: str, value: str, say: Say) -> str:
    """A text cell. Unlike `engine_words`, this also reaches femseis's few words in columns of users' names."""
    if isinstance(value, Message) or engine_words(table, column):
        return say(value)
    if say is spanish and column == "name":
        if table.title.startswith("Total reaction"):
            return say(value)
        if type(table).__name__ == "ResistingLines" and value.count(" to ") == 1:
            return value.replace(" to ", " a ")
        return _phrase(_SPAN).translate(value, _DEPTH, strict=True) or value
    return value


def translated_location(check: Check, say: Say) -> str:
    """A design check's location may be a user's name alone, which `say` could mistake for a phrase."""
    if isinstance(check.location, Message):
        return say(check.location)
    return (
        _places(check.location) if say is spanish and not check.location.startswith("storey ") else say(check.location)
    )


def spanish(text: str) -> str:
    return text.render(_in_spanish) if isinstance(text, Message) else _best(text, _DEPTH)


def _in_spanish(context: str, template: str) -> str:
    return _translations("es").get((context, template), template)


@cache
def _translations(lang: str) -> dict[tuple[str, str], str]:
    """By context and template. Babel reads the .po file itself, so there is no compiled copy to go stale."""
    from babel.messages.pofile import read_po

    with resources.files("femseis").joinpath("locale", lang, "LC_MESSAGES", "femseis.po").open("rb") as file:
        catalogue = read_po(file)
    reviewed = (message for message in catalogue if message.id and message.string and not message.fuzzy)
    return {(message.context or "", str(message.id)): str(message.string) for message in reviewed}


def in_catalogue(text: str) -> bool:
    """Whether the whole of a text has a translation, or needs none."""
    return _known(text, _DEPTH) is not None


class _Phrase:
    """One with slots."""

    def __init__(self, english: str, translation: str) -> None:
        pieces = _SLOT.split(english)
        self.words, self.slots, self.translation = pieces[::3], pieces[1::3], translation
        self.kinds: dict[str, str] = dict(_SLOT.findall(translation))

    def translate(self, text: str, depth: int, *, strict: bool) -> str | None:
        """If `strict`, the phrases within must be known too, and a name may not run on into the rest of a list."""
        if not (text.startswith(self.words[0]) and text.endswith(self.words[-1])):
            return None
        inside = text[len(self.words[0]) : len(text) - len(self.words[-1])]
        for reading in islice(_readings(inside, self.words[1:-1]), _READINGS):
            if (translated := self._filled(dict(zip(self.slots, reading, strict=True)), depth, strict)) is not None:
                return translated
        return None

    def _filled(self, values: dict[str, str], depth: int, strict: bool) -> str | None:
        for slot, kind in self.kinds.items():
            if (kind == "n" and _WORD.search(values[slot])) or (strict and not kind and "; " in values[slot]):
                return None
        for slot, kind in self.kinds.items():
            if kind == "p":
                values[slot] = _places(values[slot])
            elif kind == "t":
                if (inner := (_known if strict else _best)(values[slot], depth - 1)) is None:
                    return None
                values[slot] = inner
        return _SLOT.sub(lambda slot: values[slot[1]], self.translation)


def _readings(text: str, words: Sequence[str]) -> Iterator[tuple[str, ...]]:
    """The ways to cut a text at these words, in order, leaving something on each side of each."""
    # Working back from the end finds the last cut that leaves room for the rest, so no cut leads to a dead end.
    last = len(text)
    for word in reversed(words):
        if (last := text.rfind(word, 1, max(last - 1, 0))) < 0:
            return
    if not words:
        yield from [(text,)] * bool(text)
        return
    at = 0
    while 0 < (at := text.find(words[0], at + 1)) <= last:
        yield from ((text[:at], *rest) for rest in _readings(text[at + len(words[0]) :], words[1:]))


@lru_cache(maxsize=8192)
def _known(text: str, depth: int) -> str | None:
    whole, phrases = _catalogue()
    if text in whole:
        return whole[text]
    if depth > 0:
        if text.startswith(_WARNING):
            rest = _known(text.removeprefix(_WARNING), depth - 1)
            return None if rest is None else whole[_WARNING] + rest
        for phrase in phrases:
            if (translated := phrase.translate(text, depth, strict=True)) is not None:
                return translated
        if separator := _separator(text):
            items = [_known(item, depth - 1) for item in text.split(separator)]
            if len(found := [item for item in items if item is not None]) == len(items):
                return separator.join(found)
    return None if _WORD.search(text) else text


@lru_cache(maxsize=8192)
def _best(text: str, depth: int) -> str:
    """As much as is known."""
    if (translated := _known(text, depth)) is not None or depth <= 0:
        return translated or text
    whole, phrases = _catalogue()
    if text.startswith(_WARNING):
        return whole[_WARNING] + _best(text.removeprefix(_WARNING), depth - 1)
    for phrase in phrases:
        if (translated := phrase.translate(text, depth, strict=False)) is not None:
            return translated
    # A comma is more often part of an unknown sentence, or of a name, than of a list.
    if (separator := _separator(text)) and separator != ", ":
        return separator.join(_best(item, depth - 1) for item in text.split(separator))
    return text


def _separator(text: str) -> str | None:
    return next((separator for separator in _SEPARATORS if separator in text), None)


def _places(text: str) -> str:
    phrases = [_phrase(phrase) for phrase in _PLACES]
    return "; ".join(
        next(filter(None, (phrase.translate(place, _DEPTH, strict=True) for phrase in phrases)), place)
        for place in text.split("; ")
    )


@cache
def _entries() -> dict[str, str]:
    found: dict[str, str] = {}
    for file in sorted(resources.files("femseis.report").joinpath("spanish").iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            found |= tomllib.loads(file.read_text(encoding="utf-8"))
    return found


@cache
def _phrase(english: str) -> _Phrase:
    return _Phrase(english, _entries()[english])


@cache
def _catalogue() -> tuple[dict[str, str], list[_Phrase]]:
    """The phrases without slots, and those with them. The more words one has of its own, the sooner it is tried."""
    whole = {phrase: translation for phrase, translation in _entries().items() if not _SLOT.search(phrase)}
    slotted = [phrase for phrase in _entries() if phrase not in whole and phrase not in _JOINTS]
    slotted.sort(key=lambda phrase: (_RANKS.get(phrase, 0), -len(_SLOT.sub("", phrase))))
    return whole, list(map(_phrase, slotted))
