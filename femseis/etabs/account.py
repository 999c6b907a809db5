"""What an import read, approximated and skipped, with counts and line numbers."""

from collections import defaultdict
from collections.abc import Iterable

from femseis.errors import InputError
from femseis.messages import Message, joined, msg, warning
from femseis.model.import_notes import counted

_RANGES = 4  # of line numbers shown for each thing
_MOST = 40  # things listed under each heading


class Account:
    """The items of an import, by heading. Each method takes a description that like things share, and one's line.

    A description that has fields must also be listed in `model.import_notes`, to keep its Spanish in a script.
    """

    def __init__(self) -> None:
        self._lines: dict[str, dict[Message, set[int]]] = defaultdict(lambda: defaultdict(set))  # by heading and item

    def read(self, what: Message, line: int) -> None:
        self._lines["read"][what].add(line)

    def approximated(self, what: Message, line: int) -> None:
        self._lines["approximated"][what].add(line)

    def needless(self, what: Message, line: int) -> None:
        """It has no part in a linear analysis."""
        self._lines["needless"][what].add(line)

    def skipped(self, what: Message, line: int) -> None:
        """A result is missing for it, but the others are as they should be."""
        self._lines["skipped"][what].add(line)

    def lost(self, what: Message, line: int) -> None:
        """Without it the stiffness or the mass is, or may be, wrong."""
        self._lines["lost"][what].add(line)

    def warn(self, what: Message, line: int) -> None:
        """ETABS has the same fault."""
        self._lines["warn"][what].add(line)

    def unusual(self, line: int) -> None:
        self._lines["unusual"][msg("values far from the usual ones")].add(line)

    def stop_if_lost(self, file: str) -> None:
        if lost := self._items("lost"):
            listed = "".join(f"\n  - {item}" for item in lost)
            raise InputError(
                f"{file} has things that femseis cannot import, and that may change its stiffness or mass:{listed}\n"
                "Replace them in ETABS; or go on without them, with --accept-skipped (accept_skipped=True in Python)."
            )

    def notes(self) -> tuple[Message, ...]:
        """The account as the building's notes, warnings first."""
        notes = [
            warning(msg("Skipped, so the stiffness or mass may be wrong: {item}.", item=item))
            for item in self._items("lost")
        ]
        notes += [warning(msg("{item}.", item=item)) for item in self._items("warn")]
        notes.append(msg("Read from ETABS: {items}.", items=joined("; ", self._items("read"))))
        notes += [msg("Approximated: {item}.", item=item) for item in self._items("approximated")]
        notes += [msg("Skipped: {item}.", item=item) for item in self._items("skipped")]
        notes += [msg("Kept: {item}.", item=item) for item in self._items("unusual")]
        if needless := self._items("needless"):
            notes.append(msg("Skipped, with no effect on a linear analysis: {items}.", items=joined("; ", needless)))
        return tuple(notes)

    def _items(self, heading: str) -> list[Message]:
        entries = list(self._lines[heading].items())
        if rest := entries[_MOST:]:
            entries[_MOST:] = [(msg("others"), set().union(*(lines for _, lines in rest)))]
        return [counted(what, len(lines), _ranges(lines)) for what, lines in entries]


def reason(error: InputError) -> str:
    """An error's text as part of an item, which has no full stop. A message that has none stays a message."""
    text = error.args[0]
    return text.rstrip(".") if text.endswith(".") else text


def _ranges(lines: Iterable[int]) -> str:
    """Line numbers, as in "4, 8-11, 74-79, ..., 2513"."""
    runs: list[list[int]] = []
    for line in sorted(lines):
        if runs and runs[-1][1] + 1 == line:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    ranges = [str(first) if first == last else f"{first}-{last}" for first, last in runs]
    if len(ranges) > _RANGES:
        ranges[_RANGES - 1 : -1] = ["..."]
    return ", ".join(ranges)
