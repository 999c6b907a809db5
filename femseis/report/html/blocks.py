"""What a report is made of. Every text is plain, and the template escapes it."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Text:
    text: str
    style: str = ""  # "small", "warning", or a verdict


@dataclass(frozen=True)
class Items:
    items: Sequence[str]


@dataclass(frozen=True)
class Facts:
    pairs: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Verdict:
    subject: str
    word: str
    tally: str
    style: str


@dataclass(frozen=True)
class Grid:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]  # of each column
    units: Sequence[str] = ()  # under the headings
    styles: Sequence[str] = ()  # of each row
    note: str = ""
    details: Sequence[str] = ()  # a second line for each row


@dataclass(frozen=True)
class Picture:
    source: str  # a data URL
    caption: str


@dataclass(frozen=True)
class Pictures:
    """Pictures side by side."""

    pictures: Sequence[Picture]
    share: float  # of the page's width, for each


@dataclass(frozen=True)
class Working:
    """Lines of a calculation, in which `_{}` and `^{}` mark subscripts and superscripts."""

    title: str
    lines: Sequence[str]
    clause: str = ""
    place: str = ""
    status: str = ""
    style: str = ""


@dataclass(frozen=True)
class Symbols:
    meanings: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Scene:
    """The view that turns. `data` holds only numbers."""

    data: str
    modes: Sequence[str]
    caption: str


@dataclass(frozen=True)
class Section:
    title: str
    blocks: list["Block"]


Block = Text | Items | Facts | Verdict | Grid | Pictures | Working | Symbols | Scene | Section
