"""What an import read, approximated and skipped, with counts and line numbers."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from femseis.errors import InputError
from femseis.messages import Message, joined, msg, warning
from femseis.model.import_notes import counted

_RANGES = 4  # of line numbers shown for each thing
_MOST = 40  # things listed under each heading


class _Heading:
    """The things of one heading. Call it with a description that like things share, and one's line."""

    def __init__(self) -> None:
        self._lines: dict[Message, set[int]] = defaultdict(set)

    def __call__(self, what: Message, line: int) -> None:
        self._lines[what].add(line)

    def items(self) -> list[Message]:
        entries = list(self._lines.items())
        if rest := entries[_MOST:]:
            entries[_MOST:] = [(msg("others"), set().union(*(lines for _, lines in rest)))]
        return [counted(what, len(lines), _ranges(lines)) for what, lines in entries]


class Account:
    """The items of an import, by heading.

    A description that has fields must also be listed in `model.import_notes`, to keep its Spanish in a script.
    """

    def __init__(self) -> None:
        self.read = _Heading()
        self.approximated = _Heading()
        self.needless = _Heading()  # it has no part in a linear analysis
        self.skipped = _Heading()  # a result is missing for it, but the others are as they should be
        self.lost = _Heading()  # without it the stiffness or the mass is, or may be, wrong
        self.warn = _Heading()  # ETABS has the same fault
        self.unusual = _Heading()  # it is kept as it is

    def stop_if_lost(self, file: str) -> None:
        if lost := self.lost.items():
            listed = "".join(f"\n  - {item}" for item in lost)
            raise InputError(
                f"{file} has things that femseis cannot import, and that may change its stiffness or mass:{listed}\n"
                "Replace them in ETABS; or go on without them, with --accept-skipped (accept_skipped=True in Python)."
            )

    def notes(self) -> tuple[Message, ...]:
        """The account as the building's notes, warnings first."""
        notes = [
            warning(msg("Skipped, so the stiffness or mass may be wrong: {item}.", item=item))
            for item in self.lost.items()
        ]
        notes += [warning(msg("{item}.", item=item)) for item in self.warn.items()]
        notes.append(msg("Read from ETABS: {items}.", items=joined("; ", self.read.items())))
        notes += [msg("Approximated: {item}.", item=item) for item in self.approximated.items()]
        notes += [msg("Skipped: {item}.", item=item) for item in self.skipped.items()]
        notes += [msg("Kept: {item}.", item=item) for item in self.unusual.items()]
        if needless := self.needless.items():
            notes.append(msg("Skipped, with no effect on a linear analysis: {items}.", items=joined("; ", needless)))
        return tuple(notes)


def reason(error: InputError) -> str:
    """An error's text as part of an item, which has no full stop. A message that has none stays a message."""
    text = error.args[0]
    return text.rstrip(".") if text.endswith(".") else text


def _ranges(lines: Iterable[int]) -> str:
    """Line numbers, as in "4, 8-11, 74-79, ..., 2513"."""
    numbers = np.array(sorted(lines))
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    ranges = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    if len(ranges) > _RANGES:
        ranges[_RANGES - 1 : -1] = ["..."]
    return ", ".join(ranges)
