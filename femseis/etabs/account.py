"""What an import read, approximated and skipped, with counts and line numbers."""

from collections import defaultdict
from collections.abc import Iterable

from femseis.errors import InputError

_RANGES = 4  # of line numbers shown for each thing
_MOST = 40  # things listed under each heading


class Account:
    """Each method takes a description that like things share, and the line of one of them."""

    def __init__(self) -> None:
        self._lines: dict[str, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))

    def read(self, what: str, line: int) -> None:
        self._lines["read"][what].add(line)

    def approximated(self, what: str, line: int) -> None:
        self._lines["approximated"][what].add(line)

    def needless(self, what: str, line: int) -> None:
        """It has no part in a linear analysis."""
        self._lines["needless"][what].add(line)

    def skipped(self, what: str, line: int) -> None:
        """A result is missing for it, but the others are as they should be."""
        self._lines["skipped"][what].add(line)

    def lost(self, what: str, line: int) -> None:
        """Without it the stiffness or the mass is, or may be, wrong."""
        self._lines["lost"][what].add(line)

    def warn(self, what: str, line: int) -> None:
        """ETABS has the same fault."""
        self._lines["warn"][what].add(line)

    def unusual(self, line: int) -> None:
        self._lines["unusual"]["values far from the usual ones"].add(line)

    def stop_if_lost(self, file: str) -> None:
        if lost := self._items("lost"):
            listed = "".join(f"\n  - {item}" for item in lost)
            raise InputError(
                f"{file} has things that femseis cannot import, and that may change its stiffness or mass:{listed}\n"
                "Replace them in ETABS; or go on without them, with --accept-skipped (accept_skipped=True in Python)."
            )

    def notes(self) -> tuple[str, ...]:
        notes = [f"WARNING: Skipped, so the stiffness or mass may be wrong: {item}." for item in self._items("lost")]
        notes += [f"WARNING: {item}." for item in self._items("warn")]
        notes.append(f"Read from ETABS: {'; '.join(self._items('read'))}.")
        for kind, heading in (("approximated", "Approximated"), ("skipped", "Skipped"), ("unusual", "Kept")):
            notes += [f"{heading}: {item}." for item in self._items(kind)]
        if needless := self._items("needless"):
            notes.append(f"Skipped, with no effect on a linear analysis: {'; '.join(needless)}.")
        return tuple(notes)

    def _items(self, kind: str) -> list[str]:
        found = list(self._lines[kind].items())
        if len(found) > _MOST:
            found[_MOST:] = [("others", set().union(*(lines for _, lines in found[_MOST:])))]
        return [f"{what} ({len(lines)}, {_ranges(lines)})" for what, lines in found]


def _ranges(lines: Iterable[int]) -> str:
    runs: list[list[int]] = []
    for line in sorted(lines):
        if runs and runs[-1][1] + 1 == line:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    words = [str(a) if a == b else f"{a}-{b}" for a, b in runs]
    if len(words) > _RANGES:
        words[_RANGES - 1 : -1] = ["..."]
    return f"line{'s' * (runs[0][0] != runs[-1][1])} {', '.join(words)}"
