"""A rule of a standard, declared once: its clause, where it applies, its formula and its remedy.

A name, a remedy and a reason are messages as they stand, and need no `msg`. With `RULES = Rules[Beam]()`:

    @RULES.check("Beam width", clause="21.5.1.3", quantity="length", remedy="Widen the section.")
    def width(beam: Beam) -> Working:
        return claim("max(25 * cm, h / 4) <= b_w", h=beam.depth, b_w=beam.web).where(beam.hinged)
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

import numpy as np

from femseis.arrays import Floats, Ints
from femseis.messages import joined, msg, term
from femseis.rules.check import Check, with_working
from femseis.rules.workings import Working

Subject = TypeVar("Subject")
Work = TypeVar("Work", bound=Callable[..., Any])

# One clause, or one for each variant of the standard that has the rule: its editions, or its classes of ductility.
Clause: TypeAlias = str | Mapping[Any, str]
_NOT_MADE = msg("not made by femseis")
_UNBOUNDED = 1e6  # a larger ratio has a limit of nothing


class NotChecked(NamedTuple):
    """What a rule gives when it concerns the subject but cannot be checked."""

    reason: str
    where: Any = None  # the parts that it concerns, unless it is general


class Note(NamedTuple):
    """Something that the engineer should know."""

    text: str
    where: Any = None  # the parts that it concerns, unless it is general


Finding: TypeAlias = Working | Sequence[Working] | NotChecked | None


@dataclass(frozen=True)
class Rule(Generic[Subject]):
    name: str
    clause: Clause
    work: Callable[[Subject], Finding | dict[str, Finding] | Iterator[str | Note]]
    quantity: str = ""  # of the demand and the limit, as in `Check`
    remedy: str = ""


class Open(NamedTuple):
    """A rule that was not checked."""

    name: str
    clause: str
    reason: str
    where: Any

    def check(self) -> Check:
        return Check(name=self.name, clause=self.clause, note=self.reason)


class Measured:
    """A rule that was checked. `demand`, `limit` and `ratio` are those of the worst case in each row."""

    def __init__(self, rule: Rule[Any], name: str, clause: str, claims: Sequence[Working]) -> None:
        self.rule, self.name, self.clause, self._claims = rule, name, clause, claims
        sides = [claim.sides() for claim in claims]
        rows = max(len(side.demand) for side in sides)
        self._shapes = [side.demand.shape[1:] for side in sides]
        demands, limits, applies = (_side_by_side(arrays, rows) for arrays in zip(*sides, strict=True))
        ratios = demands / np.maximum(limits, 1e-12)
        # What could not be computed fails, rather than drop out of the results unseen.
        ratios = np.where(applies, np.where(ratios <= _UNBOUNDED, ratios, np.inf), -np.inf)
        self._worst: Ints = ratios.argmax(axis=1)
        worst = np.arange(rows), self._worst
        self.demand: Floats = demands[worst]
        self.limit: Floats = limits[worst]
        self.ratio: Floats = ratios[worst]

    def check(self, row: int | None = None, location: str = "") -> Check:
        """The worst case of a row; by default, of the worst row."""
        row = int(self.ratio.argmax()) if row is None else row
        shown = self._working(row)
        check = Check(
            name=self.name,
            clause=self.clause,
            demand=float(self.demand[row]),
            limit=float(self.limit[row]),
            quantity=self.rule.quantity,
            location=location or shown.location,
            note=shown.note,
        )
        return with_working(check, shown)

    def _working(self, row: int) -> Working:
        shapes = zip(self._claims, self._shapes, strict=True)
        claim, at = [(claim, at) for claim, shape in shapes for at in product(*map(range, shape))][self._worst[row]]
        return claim.at((row, *at))


def _side_by_side(arrays: Sequence[Floats], rows: int) -> Floats:
    flat = [array.reshape(len(array), -1) for array in arrays]
    if len(flat) == 1:
        return flat[0]
    return np.hstack([array if len(array) == rows else array.repeat(rows, axis=0) for array in flat])


class Rules(Generic[Subject]):
    """The rules on one kind of subject, such as beams, in the order in which results list them."""

    def __init__(self) -> None:
        self.declared: list[Rule[Subject]] = []

    def check(self, name: str, *, clause: Clause, quantity: str = "", remedy: str = "") -> Callable[[Work], Work]:
        """Declare a rule. Its function gives a claim, several claims, `NotChecked`, or None if it does not apply.

        A dict of those, by direction, gives a row for each direction.
        """

        def declare(work: Work) -> Work:
            self.declared.append(Rule(term(name), clause, work, quantity, remedy and term(remedy)))
            return work

        return declare

    def unchecked(self, name: str, *, clause: Clause, reason: str = _NOT_MADE) -> Callable[[Work], Work]:
        """Declare a rule that femseis does not check. Its function says whether, or for which parts, it matters."""

        def declare(concerns: Work) -> Work:
            self.declared.append(Rule(term(name), clause, lambda subject: NotChecked(term(reason), concerns(subject))))
            return concerns

        return declare

    def never_checked(self, name: str, *, clause: Clause, reason: str = _NOT_MADE) -> None:
        """Declare a rule that femseis does not check, and that always matters."""
        self.declared.append(Rule(term(name), clause, lambda _: NotChecked(term(reason))))

    def notes(self, work: Work) -> Work:
        """Declare a function that yields any number of notes: their texts, or a `Note` on some of the parts."""
        self.declared.append(Rule("", "", lambda subject: iter(work(subject))))
        return work

    def apply(self, subject: Subject, variant: Hashable = None, *, along: str = "") -> Iterator[Measured | Open | Note]:
        """What each rule finds, less those that do not apply. `along` is a direction, to add to their names."""
        for rule in self.declared:
            clause = rule.clause if isinstance(rule.clause, str) else rule.clause.get(variant)
            if clause is None:
                continue
            found = rule.work(subject)
            if isinstance(found, Iterator):
                notes = (note if isinstance(note, Note) else Note(note) for note in found)
                yield from filter(_concerns_any, notes)
                continue
            for direction, finding in found.items() if isinstance(found, dict) else [(along, found)]:
                yield from _results(rule, clause, finding, direction)


def _results(rule: Rule[Any], clause: str, found: Finding, along: str) -> Iterator[Measured | Open]:
    name = joined(" ", [rule.name, along]) if along else rule.name
    if isinstance(found, NotChecked):
        if _concerns_any(found):
            yield Open(name, clause, found.reason, found.where)
    elif found is not None:
        measured = Measured(rule, name, clause, [found] if isinstance(found, Working) else found)
        if (measured.ratio > -np.inf).any():
            yield measured


def _concerns_any(finding: Note | NotChecked) -> bool:
    return finding.where is None or bool(np.any(finding.where))
