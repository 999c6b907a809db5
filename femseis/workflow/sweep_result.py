"""What a sweep returns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from femseis import door
from femseis.analysis.table import data_frame, html_table, lay_out
from femseis.model import validate as v
from femseis.workflow.sweeping.task import RESERVED, Outcome, Row, Scalar

_MOST_ROWS, _MOST_ERRORS = 60, 10  # that are printed


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Sweep:
    """One table, in the order of the cases: their arguments, what the function returned, "status" and "error".

    `sweep["period"]` is a column, as a NumPy array, and a loop over the sweep gives each row as a dict.
    The status is "ok" or "failed".
    """

    reused: int  # how many cases came from the `resume` file
    _names: tuple[str, ...]
    _rows: tuple[Row, ...]

    @classmethod
    def _of(cls, inputs: Sequence[Row], outcomes: Sequence[Outcome], reused: int) -> Self:
        outputs = [row for outcome in outcomes for row in outcome.rows]
        names = tuple(dict.fromkeys(name for row in (*inputs, *outputs, RESERVED) for name in row))
        rows = tuple(
            dict.fromkeys(names) | row | case | {"status": "failed" if outcome.error else "ok", "error": outcome.error}
            for case, outcome in zip(inputs, outcomes, strict=True)
            for row in outcome.rows or ({},)
        )
        return cls(reused=reused, _names=names, _rows=rows)

    @property
    def failures(self) -> "Sweep":
        """The rows of the cases that failed. It is empty, and so false, if none did."""
        return Sweep(reused=0, _names=self._names, _rows=tuple(row for row in self._rows if row["error"]))

    def to_dict(self) -> dict[str, NDArray[Any]]:
        """The columns by name; `pandas.DataFrame` takes this as it is."""
        return {name: self[name] for name in self._names}

    def to_pandas(self) -> Any:
        """A data frame of the columns."""
        return data_frame(self.to_dict())

    def save_csv(self, path: str | PathLike[str]) -> None:
        """Write the table for a spreadsheet or pandas. Text that would pass for a formula gets a leading apostrophe."""
        door.write_sweep(self._names, self._rows, path)

    def __getitem__(self, column: str) -> NDArray[Any]:
        """A missing value is NaN among numbers, and None among anything else."""
        name = v.choice("The column", column, self._names)
        values = [row[name] for row in self._rows]
        kinds = set(map(type, values))
        if kinds in ({bool}, {int}):
            return np.array(values)
        return np.array(values, dtype=float if _numeric(values) and name not in RESERVED else object)

    def __contains__(self, column: object) -> bool:
        return column in self._names

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (row.copy() for row in self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        title, rows, left, errors = self._display()
        return "\n".join([title, lay_out(rows, left), *errors])

    def _repr_html_(self) -> str:
        title, rows, left, errors = self._display()
        return html_table(title, rows, left, notes=errors)

    def _display(self) -> tuple[str, list[list[str]], list[bool], list[str]]:
        failed = [(n, row["error"]) for n, row in enumerate(self._rows, 1) if row["error"]]
        title = f"Sweep: {len(self)} {'row' if len(self) == 1 else 'rows'}, {len(failed) or 'none'} failed"
        if self.reused:
            title += f", {self.reused} {'case' if self.reused == 1 else 'cases'} reused"
        names = self._names[:-1]
        cells = [[str(n), *(_cell_text(row[name]) for name in names)] for n, row in enumerate(self._rows, 1)]
        if len(cells) > _MOST_ROWS:
            cells[_MOST_ROWS // 2 : -_MOST_ROWS // 2] = [["..."] * (len(names) + 1)]
        left = [False, *(not _numeric([row[name] for row in self._rows]) for name in names)]
        errors = [f"Row {n}: {error}" for n, error in failed[:_MOST_ERRORS]]
        if len(failed) > _MOST_ERRORS:
            errors.append(f"And {len(failed) - _MOST_ERRORS} more, in the column 'error'.")
        return title, [["", *names], *cells], left, errors


def _numeric(values: Sequence[Scalar]) -> bool:
    return all(value is None or type(value) in (int, float) for value in values)


def _cell_text(value: Scalar) -> str:
    if value is None or value != value:
        return "-"
    if isinstance(value, float):
        return f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value:.4g}"
    return " ".join(str(value).split())
