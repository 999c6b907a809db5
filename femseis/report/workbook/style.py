"""Turning SI values and English words into a sheet's columns.

ETABS exists only in English, so its own table and column names are never translated.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from femseis.analysis.table import Table, columns_of
from femseis.messages import term
from femseis.report.wording import Display
from femseis.report.workbook.sheet import Column, stacked
from femseis.units import cm, display_unit, inch
from femseis.workflow.result import Analysis

Coded = Sequence[tuple[str, Analysis]]  # each analysis with its code's title, which is empty if it is the only one


class Figure(NamedTuple):
    name: str
    value: float | None  # in SI
    quantity: str = ""


class Style(Display):
    """Makes a workbook's columns. Its methods take headings as they are to be shown."""

    def unit(self, quantity: str) -> tuple[str, float]:
        """The label of a quantity's display unit, and its size in SI."""
        force, length = (display_unit(self.units, name) for name in ("force", "length"))
        size = ("in", inch) if self.units.startswith("kip") else ("cm", cm)
        return {
            "size": size,
            "inertia": (f"{size[0]}4", size[1] ** 4),
            "unit_weight": (f"{force[0]}/{length[0]}3", force[1] / length[1] ** 3),
            "frequency": ("Hz", 1.0),
            "circular_frequency": ("rad/s", 1.0),
            "eigenvalue": ("rad2/s2", 1.0),
        }.get(quantity) or display_unit(self.units, quantity)

    def numbers(self, heading: str, values: Any, quantity: str = "") -> Column:
        """A column of values given in SI. None becomes NaN."""
        if quantity == "count":
            return Column(heading, np.array(values, int))
        label, size = self.unit(quantity)
        return Column(heading, np.array(values, float) / size + 0.0, label)  # adding zero clears a negative one

    def words(self, heading: str, values: Iterable[str]) -> Column:
        """A column of text, in which the messages are translated."""
        return Column(heading, list(map(self.show, values)))

    def statuses(self, values: Iterable[str]) -> Column:
        return self.words(self.say("Status"), (term(value.replace("_", " ")) for value in values))

    def sentences(self, *sentences: str) -> str:
        return " ".join(map(self.show, sentences))

    def table(self, table: Table) -> list[Column]:
        columns = []
        for spec, values in columns_of(table):
            heading, quantity = self.show(spec.metadata["heading"]), spec.metadata["quantity"]
            if quantity != "text":
                columns.append(self.numbers(heading, values, quantity))
            elif spec.name == "status":
                columns.append(self.statuses(values))
            else:
                columns.append(self.words(heading, values))
        return columns

    def by_code(self, blocks: Iterable[tuple[str, Sequence[Column]]]) -> list[Column]:
        """One under another, after a column that names the code if there are several."""
        return stacked(
            [Column(self.say("Code"), [code] * len(columns[0].values)), *columns] if code else columns
            for code, columns in blocks
        )

    def figures(self, figures: Sequence[Figure]) -> list[Column]:
        """A row for each, with its own unit."""
        units = [self.unit(figure.quantity) for figure in figures]
        values = np.array([figure.value for figure in figures], float) / [size for _, size in units]
        return [
            self.words(self.say("Subject"), (figure.name for figure in figures)),
            Column(self.say("Value"), values),
            Column(self.say("Unit"), [label for label, _ in units]),
        ]
