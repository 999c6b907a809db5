"""The calls that make a building. Running them and writing them as a script give the same one."""

import keyword
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, count, groupby
from typing import Any

from femseis import units
from femseis.errors import InputError
from femseis.etabs.account import Account, reason
from femseis.etabs.expressions import Call, Variable, evaluate, write
from femseis.messages import msg
from femseis.model.building import Building
from femseis.model.validate import allow_unusual_magnitudes

CHAPTERS = (
    "Materials", "Sections", "Spectra", "The building", "Load cases", "Columns", "Beams", "Braces", "Walls", "Floors",
    "Diaphragms", "Supports", "Reinforcement", "Loads", "Spectrum cases", "Combinations",
)  # fmt: skip
_DISPENSABLE = ("Reinforcement", "Spectrum cases", "Combinations")
_BUILDING = Variable("building")
_RESERVED = {"fs", "building", "codes", "print", "range", "design_options", "pushover_options", *units.__all__}


@dataclass
class _Statement:
    chapter: str
    call: Call
    line: int
    variable: str | None = None
    storeys: list[int] = field(default_factory=list)
    plural: tuple[str, Any] | None = None  # an option that takes a list, and this statement's item of it
    unusual: bool = False


class Program:
    """The statements of a building's script, gathered in any order and then sorted into chapters."""

    def __init__(self, file: str, account: Account) -> None:
        self._file, self._account = file, account
        self._statements: list[_Statement] = []
        self._variables: dict[tuple[str, Call], Variable] = {}
        self._taken = set(_RESERVED)
        self._open: dict[object, _Statement] = {}
        self._repeats: Counter[object] = Counter()

    def define(self, chapter: str, name: str, made: Call, line: int) -> Variable:
        """A variable whose name resembles the file's."""
        if (name, made) not in self._variables:
            letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
            stem = re.sub("[^a-z0-9]+", "_", letters).strip("_")[:40]
            if not stem[:1].isalpha() or keyword.iskeyword(stem):
                stem = f"{chapter.lower().removesuffix('s')}_{stem}".rstrip("_")
            candidates = chain([stem], (f"{stem}_{number}" for number in count(2)))
            free = next(candidate for candidate in candidates if candidate not in self._taken)
            self._taken.add(free)
            self._variables[name, made] = Variable(free)
            self._statements.append(_Statement(chapter, made, line, free))
        return self._variables[name, made]

    def add(self, chapter: str, made: Call, line: int, storey: int | None = None, **plural: Any) -> None:
        """Call a method of the building. Calls that differ only in storey, or in one `plural` option, are joined."""
        item = next(iter(plural.items()), None)
        self._repeats[made, item, storey] += 1  # the same load twice is twice the load
        key = made, item, self._repeats[made, item, storey]
        if key not in self._open:
            self._open[key] = _Statement(chapter, replace(made, on=_BUILDING), line, plural=item)
            self._statements.append(self._open[key])
        if storey is not None:
            self._open[key].storeys.append(storey)

    def run(self, start: Call, line: int, storeys: int) -> Building:
        """Make the building, which `start` begins. Its notes are the import's account."""
        self._statements.append(first := _Statement("The building", start, line, _BUILDING.name))
        self._statements = sorted(self._joined(storeys), key=lambda statement: CHAPTERS.index(statement.chapter))
        variables: dict[str, Any] = {}
        self._statements = [statement for statement in self._statements if self._carry_out(statement, variables)]
        building, notes = variables[_BUILDING.name], self._account.notes()
        vars(building)["notes"] = notes
        first.call = start.adding(notes=list(notes))
        return building

    def _joined(self, storey_count: int) -> Iterator[_Statement]:
        """The statements with their storeys. Of those that differ only in a plural option, the first takes all."""
        lists: dict[object, list[Any]] = {}
        repeats: Counter[object] = Counter()
        for statement in self._statements:
            storeys = sorted(statement.storeys)
            if statement.plural:
                option, item = statement.plural
                alike = statement.call, option, *storeys
                repeats[alike, item] += 1
                items = lists.setdefault((alike, repeats[alike, item]), [])
                items.append(item)
                if len(items) > 1:
                    continue
                statement.call = statement.call.adding(**{option: items})
            if storeys and (storeys != list(range(1, storey_count + 1)) or statement.call.name == "add_support"):
                statement.call = statement.call.adding(storeys=_compact(storeys))
            yield statement

    def _carry_out(self, statement: _Statement, variables: dict[str, Any]) -> bool:
        """Whether the statement could be run. One that femseis refuses goes to the account."""
        try:
            try:
                value = evaluate(statement.call, variables)
            except InputError:
                with allow_unusual_magnitudes():
                    value = evaluate(statement.call, variables)
                statement.unusual = True
                self._account.unusual(msg("values far from the usual ones"), statement.line)
        except InputError as error:
            if statement.variable:
                raise InputError(f"{self._file}, line {statement.line}: {error}") from None
            enter = self._account.skipped if statement.chapter in _DISPENSABLE else self._account.lost
            enter(msg("what {method} refuses: {text}", method=statement.call.name, text=reason(error)), statement.line)
            return False
        variables[statement.variable or "_"] = value
        return True

    def script(self, codes: list[Call]) -> str:
        """The program as a Python script, which lists those codes. Only after `run`."""
        used: set[str] = set()
        body = []
        for chapter, statements in groupby(self._statements, lambda statement: statement.chapter):
            body += ["", f"# {chapter}"]
            for unusual, group in groupby(statements, lambda statement: statement.unusual):
                indent = 4 if unusual else 0
                if unusual:
                    body.append("with fs.allow_unusual_magnitudes():")
                for statement in group:
                    lead = f"{statement.variable} = " if statement.variable else ""
                    body.append(" " * indent + lead + write(statement.call, used, indent, len(lead)))
        example = 'fs.codes.E030(edition=2018, zone=4, soil="S1", category="C", system="concrete_frame")'
        body += [""] if codes else ["", "# To check it, list codes here, such as", f"# {example}"]
        body.append(f"codes = {write(codes, used, lead=len('codes = '))}")
        heading = ['"""Imported from ETABS. Lengths are in metres, and storeys count from 1 at the bottom."""', ""]
        heading.append("import femseis as fs")
        if used:
            heading.append(f"from femseis.units import {', '.join(sorted(used))}")
        ending = ["", 'if __name__ == "__main__":', "    print(fs.analyse(building, codes or None))", ""]
        return "\n".join([*heading, *body, *ending])


def _compact(storeys: list[int]) -> int | range | list[int]:
    if len(storeys) == 1:
        return storeys[0]
    run = range(storeys[0], storeys[-1] + 1)
    return run if len(storeys) == len(run) > 3 else storeys
