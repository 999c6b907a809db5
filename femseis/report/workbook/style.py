"""Turning SI values and English words into a sheet's columns.

ETABS exists only in English, so its own table and column names are never translated.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from femseis.analysis.table import Table, columns_of
from femseis.report.language import Say, translated_cell
from femseis.report.workbook.sheet import Column, stacked
from femseis.units import cm, display_unit, inch
from femseis.workflow.result import Analysis

Coded = Sequence[tuple[str, Analysis]]  # each analysis with its code's title, which is empty if it is the only one


@dataclass(frozen=True)
class Style:
    units: str
    say: Say

    def unit(self, quantity: str) -> tuple[str, float]:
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
        """None becomes NaN."""
        if quantity == "count":
            return Column(heading, np.array(values, int))
        label, size = self.unit(quantity)
        return Column(heading, np.array(values, float) / size + 0.0, label)  # adding zero clears a negative one

    def words(self, heading: str, values: Iterable[str]) -> Column:
        """femseis's own, never a user's names."""
        return Column(self.say(heading), [self.say(value) for value in values])

    def statuses(self, values: Iterable[str]) -> Column:
        return self.words("Status", (value.replace("_", " ") for value in values))

    def sentences(self, *sentences: str) -> str:
        return " ".join(map(self.say, sentences))

    def table(self, table: Table) -> list[Column]:
        columns = []
        for spec, values in columns_of(table):
            heading, quantity = spec.metadata["heading"], spec.metadata["quantity"]
            if quantity != "text":
                columns.append(self.numbers(self.say(heading), values, quantity))
            elif spec.name == "status":
                columns.append(self.statuses(values))
            else:
                columns.append(
                    Column(self.say(heading), [translated_cell(table, spec.name, x, self.say) for x in values])
                )
        return columns

    def by_code(self, blocks: Iterable[tuple[str, Sequence[Column]]]) -> list[Column]:
        """One under another, after a column that names the code if there are several."""
        return stacked(
            [Column(self.say("Code"), [code] * len(columns[0].values)), *columns] if code else columns
            for code, columns in blocks
        )

    def figures(self, rows: Sequence[tuple[str, float | None, str]]) -> list[Column]:
        """A row for each name, value and quantity."""
        units = [self.unit(quantity) for _, _, quantity in rows]
        values = np.array([value for _, value, _ in rows], float) / [size for _, size in units]
        return [
            self.words("Subject", (name for name, _, _ in rows)),
            Column(self.say("Value"), values),
            Column(self.say("Unit"), [label for label, _ in units]),
        ]
