"""A table that is ready to write: in the display units and the reader's language."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Column:
    heading: str
    values: Any  # a list of texts, or an array of numbers
    unit: str = ""

    @property
    def is_text(self) -> bool:
        return isinstance(self.values, list)

    def listed(self) -> list[Any]:
        return self.values if self.is_text else self.values.tolist()


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: Sequence[Column]
    note: str = ""
    left_out: tuple[str, ...] = ()  # a sentence for each part that is missing

    def __len__(self) -> int:
        return len(self.columns[0].values) if self.columns else 0


def stacked(blocks: Iterable[Sequence[Column]]) -> list[Column]:
    """Blocks with the same columns, one under another."""

    def join(parts: Sequence[Column]) -> Column:
        values = [part.values for part in parts]
        return replace(parts[0], values=list(chain(*values)) if parts[0].is_text else np.concatenate(values))

    return [join(parts) for parts in zip(*blocks, strict=True)]


def picked(columns: Iterable[Column], rows: Iterable[int]) -> list[Column]:
    index = list(rows)
    return [replace(c, values=[c.values[row] for row in index] if c.is_text else c.values[index]) for c in columns]


def upside_down(columns: Iterable[Column]) -> list[Column]:
    """The rows in reverse, as ETABS lists storeys from the top."""
    return [replace(column, values=column.values[::-1]) for column in columns]
