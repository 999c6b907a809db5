"""Making blocks in one language and one system of units."""

import base64
import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from importlib import resources
from typing import Any

import numpy as np

from femseis.analysis.table import Table, columns_of, format_numbers
from femseis.report.html.blocks import Block, Facts, Grid, Items, Picture, Pictures, Text, Verdict
from femseis.report.html.drawing import Plot, Solid, drawn
from femseis.report.language import translated_cell, translated_location, translator
from femseis.report.wording import WARNING, number
from femseis.rules.check import Check
from femseis.units import display_unit

FULL, HALF, THIRD = (6.6, 3.2), (3.3, 2.8), (2.2, 2.6)  # inches
_MOST_ROWS = 120
_STATUS = {"pass": "pass", "fail": "FAIL", "not_checked": "not checked"}
_VERDICTS = {**_STATUS, "pass": "Every check passes", "incomplete": "No check fails, but some were not made"}

Column = tuple[str, str, Any]  # a heading, a quantity or "text", and the values in SI


class Writer:
    def __init__(self, lang: str, units: str, progress: Callable[[str], None] | None = None) -> None:
        self.engine, self.lang, self.units = translator(lang), lang, units
        self._own = _spanish() if lang == "es" else {}
        self._progress, self._drawn = progress, 0

    def say(self, text: str) -> str:
        return self._own.get(text) or self.engine(text)

    def phrase(self, template: str, *values: object) -> str:
        """The values, which may be users' names, are put in after the translation."""
        return self.say(template).format(*values)

    def amount(self, value: float | None, quantity: str = "") -> str:
        text = self.say(number(value, quantity, self.units))
        return text if value is None else f"{text} {unit_label(self.units, quantity)}".strip()

    def per(self, value: float, power: int) -> str:
        """A force over a power of length."""
        (force, size), (length, step) = (display_unit(self.units, kind) for kind in ("force", "length"))
        return f"{value * step**power / size:.4g} {force}/{length}{' ²³'[power - 1].strip()}"

    def lengths(self, *lengths: float) -> str:
        label, step = display_unit(self.units, "length")
        return f"{' × '.join(f'{length / step:.4g}' for length in lengths)} {label}"

    def status(self, status: str) -> str:
        return self.say(_STATUS[status])

    def place(self, check: Check) -> str:
        return translated_location(check, self.engine)

    def verdict(self, subject: str, verdict: str, checks: Sequence[Check]) -> Verdict:
        tally = self.tally([check.status for check in checks]) if checks else ""
        return Verdict(subject, self.say(_VERDICTS[verdict]), tally, verdict)

    def tally(self, statuses: Sequence[str]) -> str:
        return self.phrase("{0} pass, {1} fail, {2} not checked", *map(statuses.count, _STATUS))

    def facts(self, pairs: Mapping[str, str]) -> list[Block]:
        """Of the engine's own words."""
        named = [
            (self.say(key).replace("p_delta", "P-Delta").replace("_", " "), self.engine(value))
            for key, value in pairs.items()
        ]
        return [Facts([(key[:1].upper() + key[1:], value) for key, value in named])] if pairs else []

    def warnings(self, notes: Iterable[str]) -> list[Block]:
        found = [self.say(note.removeprefix(WARNING)) for note in dict.fromkeys(notes) if note.startswith(WARNING)]
        return [Text(f"{self.say('Warning')}: {text}", "warning") for text in found]

    def notes(self, notes: Iterable[str]) -> list[Block]:
        """All of them, the warnings first."""
        notes = list(dict.fromkeys(notes))
        plain = [self.say(note) for note in notes if not note.startswith(WARNING)]
        return [*self.warnings(notes), *[Items(plain, "small")] * bool(plain)]

    def columns(self, title: str, columns: Sequence[Column], styles: Sequence[str] = (), note: str = "") -> list[Block]:
        """Nothing, if there are no rows. The title and the texts are in the report's language already."""
        count = len(columns[0][2])
        if count > _MOST_ROWS:
            note = f"{note} {self.phrase('The first {0} of {1} rows are shown.', _MOST_ROWS, count)}".strip()
        largest: dict[str, float] = {}
        for _, quantity, values in (column for column in columns if column[1] != "text"):
            sizes = np.abs(np.asarray(values, float))
            largest[quantity] = max(largest.get(quantity, 0.0), float(sizes[np.isfinite(sizes)].max(initial=0)))
        cells = []
        for _, quantity, values in columns:
            size = display_unit(self.units, quantity)[1]
            shown = values[:_MOST_ROWS]
            cells.append(
                shown
                if quantity == "text"
                else format_numbers(np.asarray(shown, float) / size, largest[quantity] / size)
            )
        grid = Grid(
            title,
            [self.say(heading) for heading, _, _ in columns],
            [unit_label(self.units, quantity) for _, quantity, _ in columns],
            list(zip(*cells, strict=True)),
            [quantity != "text" for _, quantity, _ in columns],
            styles,
            note,
        )
        return [_folded(grid)] * bool(count)

    def rows(
        self, title: str, headings: Mapping[str, str], rows: Sequence[Sequence[Any]], note: str = ""
    ) -> list[Block]:
        """`headings` has the quantity of each column."""
        columns = [(heading, kind, [row[n] for row in rows]) for n, (heading, kind) in enumerate(headings.items())]
        return self.columns(self.say(title), columns, note=note)

    def table(
        self,
        table: Table | None,
        *,
        rows: Sequence[int] | None = None,
        skip: Sequence[str] = (),
        note: str = "",
        title: str = "",
        lead: Sequence[Column] = (),
    ) -> list[Block]:
        """The `lead` columns, which have a value for each row shown, follow the table's first."""
        if table is None:
            return []
        order = list(range(len(table)) if rows is None else rows)
        columns: list[Column] = []
        for spec, values in columns_of(table):
            if spec.name not in skip:
                own = [values[row] for row in order]
                if spec.metadata["quantity"] == "text":
                    own = [translated_cell(table, spec.name, value, self.engine) for value in own]
                columns.append((spec.metadata["heading"], spec.metadata["quantity"], own))
        columns[1:1] = lead
        styles = [table.status[row] for row in order] if hasattr(table, "status") else []
        return self.columns(title or self.say(table.title), columns, styles, note)

    def downwards(self, table: Table | None, **options: Any) -> list[Block]:
        """A table by storey, from the top down."""
        return self.table(table, rows=range(len(table or ()))[::-1], **options)

    def pictures(self, size: tuple[float, float], *plots: Plot, title: str = "") -> list[Block]:
        """Side by side. Each plot's own title becomes its caption; `title` replaces its first line."""
        return [Pictures([self._picture(size, plot, title) for plot in plots], size[0] / FULL[0])] if plots else []

    def _picture(self, size: tuple[float, float], plot: Plot, title: str) -> Picture:
        self._drawn += 1
        if self._progress:
            self._progress(f"Drawing figure {self._drawn} of the report")
        kind, data, lines = drawn(partial(plot, lang=self.lang), size, solid=isinstance(plot, Solid))
        caption = ". ".join([title or lines[0], *lines[1:]])
        return Picture(f"data:image/{kind};base64,{base64.b64encode(data).decode()}", caption)


def _folded(grid: Grid) -> Grid:
    """Long texts at the end of a wide table would be squeezed, so they take a second line."""
    kept = max((n + 1 for n, numeric in enumerate(grid.numeric) if numeric), default=0)
    if kept < 7 or max((len("".join(row[kept:])) for row in grid.rows), default=0) < 50:
        return grid
    details = [
        " \N{BULLET} ".join(
            f"{name}: {text}" for name, text in zip(grid.headings[kept:], row[kept:], strict=True) if text
        )
        for row in grid.rows
    ]
    cut: dict[str, Any] = {name: getattr(grid, name)[:kept] for name in ("headings", "units", "numeric")}
    return replace(grid, rows=[row[:kept] for row in grid.rows], details=details, **cut)


@cache
def _spanish() -> dict[str, str]:
    return tomllib.loads(resources.files(__package__).joinpath("spanish.toml").read_text(encoding="utf-8"))


def unit_label(units: str, quantity: str) -> str:
    return display_unit(units, quantity)[0].replace("2", "²").replace("3", "³")
