"""The record of a design: the worst case of each rule, every part that fails one, and the quantities."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, compress
from typing import Any, NamedTuple

import numpy as np

from femseis.messages import is_warning, joined, msg, term, warning, warning_text
from femseis.rules import Note, Rules
from femseis.rules.check import SLACK, Check
from femseis.rules.rule import Measured, Open, Subject
from femseis.units import display_unit

_NAMED = 4  # parts in a note
_STEEL_DENSITY = 7850  # kg/m3
_KINDS = msg("slab"), msg("floor"), msg("footing"), msg("support"), msg("storey"), msg("building"), msg("wall")


class Part(NamedTuple):
    kind: str  # a member's, or one of _KINDS
    name: str
    storey: str = ""

    def __str__(self) -> str:
        if self.kind == "storey":
            return msg("storey {name}", name=self.name)
        return msg("{name}, storey {storey}", name=self.name, storey=self.storey) if self.storey else self.name


class Failure(NamedTuple):
    ratio: float
    reason: str


class _Worst(NamedTuple):
    ratio: float
    measured: Measured
    row: int
    part: Part


@dataclass
class Quantity:
    concrete: float = 0.0  # m3
    steel: float = 0.0  # kg


class Ledger:
    """`ductility` picks the variant of each rule."""

    def __init__(self, units: str, ductility: str) -> None:
        self._units, self._ductility = units, ductility
        self._worst: dict[str, _Worst] = {}
        self._open: dict[Check, list[Part]] = defaultdict(list)
        self.failures: dict[Part, dict[str, Failure]] = defaultdict(dict)
        self.notes: list[str] = []
        self.quantities: dict[str, Quantity] = defaultdict(Quantity)

    def apply(self, rules: Rules[Subject], subject: Subject, parts: Sequence[Part], *, along: str = "") -> None:
        """The subject has a row for each part. If there is only one part, all its rows are that part's."""
        for finding in rules.apply(subject, self._ductility, along=along) if parts else ():
            if isinstance(finding, Measured):
                self._record(finding, parts)
                continue
            concerned = None
            if finding.where is not None:
                concerned = list(compress(parts, np.broadcast_to(finding.where, len(parts))))
            if isinstance(finding, Open):
                self.leave(finding.name, finding.clause, finding.reason, concerned)
            elif isinstance(finding, Note):
                self.note(finding.text, concerned)

    def _record(self, measured: Measured, parts: Sequence[Part]) -> None:
        name, ratios = measured.name, measured.ratio
        if len(parts) == 1:
            parts = [parts[0]] * len(ratios)
        elif len(ratios) == 1:  # it is the same for them all
            ratios = ratios.repeat(len(parts))
        assert len(ratios) == len(parts), f"{name} has not a row for each part"
        for row in np.flatnonzero(ratios > SLACK).tolist():
            failed = self.failures[parts[row]]
            if name not in failed or ratios[row] > failed[name].ratio:
                failed[name] = Failure(float(ratios[row]), self._reason(measured, row % len(measured.ratio)))
        row = int(ratios.argmax())
        # A demand that is negative, and larger than the limit, is no demand at all.
        if ratios[row] > (self._worst[name].ratio if name in self._worst else -1.0):
            self._worst[name] = _Worst(float(ratios[row]), measured, row, parts[row])

    def _reason(self, measured: Measured, row: int) -> str:
        unit, size = display_unit(self._units, measured.rule.quantity)
        limit = _amount(measured.limit[row] / size)
        return msg(
            "{rule} ({clause}): {demand} against {limit}. {remedy}",
            rule=measured.name,
            clause=measured.clause,
            demand=_amount(measured.demand[row] / size),
            limit=joined(" ", [limit, unit]) if unit else limit,
            remedy=measured.rule.remedy,
        )

    def leave(self, name: str, clause: str, reason: str, parts: Iterable[Part] | None = None) -> None:
        """Record what is not checked: in general, or for some parts if there are any."""
        concerned = [] if parts is None else list(parts)
        if parts is None or concerned:
            self._open[Check(name=name, clause=clause, note=reason)] += concerned

    def note(self, text: str, parts: Sequence[Part] | None = None) -> None:
        """Record a note, once: in general, or on some parts if there are any."""
        if parts is None or parts:
            note = warning(_about(warning_text(text), parts)) if is_warning(text) else _about(text, parts)
            if note not in self.notes:
                self.notes.append(note)

    def count(self, item: str, *, concrete: Any = 0.0, steel: Any = 0.0) -> None:
        """Add volumes to the quantities."""
        self.quantities[item].concrete += concrete
        self.quantities[item].steel += _STEEL_DENSITY * steel

    def first_columns(self, parts: Sequence[Part]) -> dict[str, Any]:
        """The name, storey and status of each part, with which its table starts."""
        passed, incomplete, failed = msg("pass"), msg("incomplete"), msg("fail")
        open_parts = set(chain(*self._open.values()))
        status = [failed if part in self.failures else incomplete if part in open_parts else passed for part in parts]
        return {"name": [part.name for part in parts], "storey": [part.storey for part in parts], "status": status}

    @property
    def checks(self) -> list[Check]:
        made = [worst.measured.check(worst.row, str(worst.part)) for worst in self._worst.values()]
        left = [Check(name=c.name, clause=c.clause, note=_about(c.note, parts)) for c, parts in self._open.items()]
        return made + left

    def failure_rows(self) -> list[tuple[Any, ...]]:
        """Those of `tables.Failures`."""
        return [
            (term(part.kind), part.name, part.storey, rule, failure.ratio, failure.reason)
            for part, failed in self.failures.items()
            for rule, failure in failed.items()
        ]


def named(parts: Sequence[Part]) -> str:
    """The first few, and how many more."""
    distinct = list(dict.fromkeys(parts))
    names = [str(part) for part in distinct[:_NAMED]]
    if len(distinct) > _NAMED:
        names.append(msg("and {count} more", count=len(distinct) - _NAMED))
    return joined("; ", names)


def _about(text: str, parts: Sequence[Part] | None) -> str:
    return joined(": ", [text, named(parts)]) if parts else text


def _amount(value: float) -> str:
    return msg("unbounded") if math.isinf(value) else f"{value:.4g}"
