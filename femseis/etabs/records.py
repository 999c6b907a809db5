"""The syntax of an ETABS text model: each line is a keyword, some names, and then keys with their values."""

import re
import sys
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import TypeVar

from femseis.errors import InputError
from femseis.io.decoding import read_lines

T = TypeVar("T")

MOST_MEGABYTES = 200
EXPORT = "In ETABS, choose File > Export > ETABS .e2k Text File, or use the .$et file beside the model."

# A quote within a name is doubled; version 9 leaves the inch mark at a name's end single.
_TOKEN = re.compile(r'"(?:[^"]|"")*+"|"[^"]*+""(?=\s|$)|[^\s"]++|"')
_NUMBER = re.compile(r"[-+]?(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][-+]?\d{1,3})?", re.ASCII)
_KEYWORD = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_LARGEST = 1e30


def quoted(text: str) -> str:
    """The file's own words, safe to print."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


class Record:
    """One line, or all the lines of one object. It remembers which keys were read."""

    __slots__ = ("_fields", "_read", "file", "keyword", "line", "names")

    def __init__(self, file: str, line: int, keyword: str, names: list[str]) -> None:
        self.file, self.line, self.keyword, self.names = file, line, keyword, names
        self._fields: dict[str, tuple[list[str], int]] = {}
        self._read: set[str] = set()

    def error(self, problem: str, key: str | None = None) -> InputError:
        subject = " ".join([self.keyword, *map(quoted, self.names[:2])])
        return InputError(
            f"{self.file}, line {self.line_of(key)}: {subject} {problem}. Correct the line, or export the model again."
        )

    def look_up(self, what: str, name: str, defined: Mapping[str, T]) -> T:
        """The thing that this record refers to by a name."""
        if name not in defined:
            raise self.error(f"names the {what} {quoted(name)}, which the file does not define")
        return defined[name]

    def line_of(self, key: str | None) -> int:
        return self._fields[key][1] if key in self._fields else self.line

    def name(self, index: int = 0) -> str:
        if index >= len(self.names):
            raise self.error("lacks a name or a value")
        return self.names[index]

    def __contains__(self, key: str) -> bool:
        return key in self._fields

    def values(self, key: str) -> list[str]:
        if key not in self._fields:
            return []
        self._read.add(sys.intern(key))
        return self._fields[key][0]

    def text(self, key: str, default: str | None = None) -> str:
        if values := self.values(key):
            return values[0]
        if default is None or key in self:
            raise self.error(f"has no value for {key}", key)
        return default

    def word(self, key: str, default: str | None = None) -> str:
        return self.text(key, default).strip().upper()

    def yes(self, key: str, default: bool = False) -> bool:
        return self.pick(key, {"YES": True, "NO": False, "TRUE": True, "FALSE": False}, "YES" if default else "NO")

    def pick(self, key: str, options: Mapping[str, T], default: str | None = None) -> T:
        if (word := self.word(key, default)) not in options:
            raise self.error(f"has {key} {quoted(word)}, which is none of {', '.join(options)}", key)
        return options[word]

    def number(self, key: str, default: float | None = None) -> float:
        if default is not None and key not in self._fields:
            return default
        text = self.text(key)
        if len(self.values(key)) > 1:
            raise self.error(f"has more than one value for {key}", key)
        return self.parse(text, key)

    def positive(self, key: str, default: float | None = None) -> float:
        if (value := self.number(key, default)) <= 0:
            raise self.error(f"has {key} {value:g}, which must be above zero", key)
        return value

    def first_of(self, *keys: str) -> str:
        """Of the keys that versions of ETABS have for one thing, the one that is here; or else the first."""
        return next((key for key in keys if key in self), keys[0])

    def parse(self, text: str, key: str | None = None) -> float:
        """A number. ETABS writes no thousands separators, so a comma is decimal."""
        if not _NUMBER.fullmatch(text) or abs(value := float(text.replace(",", "."))) > _LARGEST:
            raise self.error(f"has {quoted(text)} where a number belongs", key)
        return value

    def unread(self) -> list[str]:
        return [key for key in self._fields if key not in self._read]


class Source:
    """A file's records by keyword. It remembers which keywords were read."""

    def __init__(self, path: Path) -> None:
        self.file = str(path)
        if path.suffix.lower() in (".edb", ".ebk"):
            raise InputError(f"{path} is in ETABS's binary format, which is not public. {EXPORT}")
        self._records: dict[str, list[Record]] = defaultdict(list)
        self._read: set[str] = set()
        self.headings: dict[str, str] = {}  # of the section in which each keyword first appears
        self.cut_at: int | None = None  # the last line, if the file stops short of its end
        self._split(read_lines(path, megabytes=MOST_MEGABYTES, remedy=EXPORT, until="STARTCOMMENTS"))

    def _split(self, lines: list[str]) -> None:
        heading, last = "", 0
        for number, line in enumerate(map(str.strip, lines), 1):
            last = number if line else last
            if line.startswith("$"):
                heading = line[1:].strip().upper()
            if heading == "END OF MODEL FILE" or line.upper() in ("END", "STARTCOMMENTS"):  # the log is free text
                break
            if line and not line.startswith("$"):
                record = self._record(number, line)
                self._records[record.keyword].append(record)
                self.headings.setdefault(record.keyword, heading)
        else:
            self.cut_at = last
        if not self._records:
            raise InputError(f"{self.file}, line {max(last, 1)}: The file ends with no model in it. {EXPORT}")

    def _record(self, number: int, line: str) -> Record:
        first, *tokens = _TOKEN.findall(unicodedata.normalize("NFC", line))  # an accent has two spellings
        if not _KEYWORD.fullmatch(first):
            raise InputError(
                f"{self.file}, line {number}: {quoted(line)} is not a line of an ETABS model. "
                f"The file is damaged, or is something else. {EXPORT}"
            )
        record = Record(self.file, number, sys.intern(first.upper()), [])
        values, after_key = record.names, False
        for token in tokens:
            if token == '"':
                if record.keyword.startswith("TITLE"):
                    continue
                raise record.error("has a quote that is never closed")
            if token[0] == '"':
                values.append(token[1:-1].replace('""', '"'))
            elif after_key or token[0] in "+-.,0123456789":
                values.append(token)
            else:
                values, after_key = record._fields.setdefault(sys.intern(token.upper()), ([], number))[0], True
                continue
            after_key = False
        return record

    def each(self, *keywords: str) -> list[Record]:
        self._read.update(keywords)
        return [record for keyword in keywords for record in self._records.get(keyword, ())]

    def objects(self, keyword: str) -> dict[str, Record]:
        return {name: merged(lines) for name, lines in self.grouped(keyword).items()}

    def grouped(self, keyword: str) -> dict[str, list[Record]]:
        return self._by(keyword, Record.name)

    def assigned(self, keyword: str) -> dict[tuple[str, str], list[Record]]:
        """The records of a keyword, by the name of an object and that of its storey."""
        return self._by(keyword, lambda record: (record.name(), record.name(1)))

    def _by(self, keyword: str, key: Callable[[Record], T]) -> dict[T, list[Record]]:
        groups = defaultdict(list)
        for record in self.each(keyword):
            groups[key(record)].append(record)
        return dict(groups)

    def unread(self) -> Iterator[Record]:
        return (record for keyword, lines in self._records.items() if keyword not in self._read for record in lines)


def merged(lines: Iterable[Record]) -> Record:
    """As one record, in which a later value replaces an earlier one."""
    first, *rest = lines
    if not rest:
        return first
    whole = Record(first.file, first.line, first.keyword, first.names)
    for record in (first, *rest):
        whole._fields.update(record._fields)
    return whole
