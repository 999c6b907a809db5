"""Rows of parts that are reinforced alike."""

from collections.abc import Iterable

import numpy as np

from femseis.arrays import Floats, Ints, largest_by, least_by


def group_largest(groups: Ints, values: Floats) -> Floats:
    """Each row's values, raised to the largest in its group."""
    return largest_by(groups, values, len(groups), -np.inf)[groups]


def group_least(groups: Ints, values: Floats) -> Floats:
    return least_by(groups, values, len(groups))[groups]


def rows_by(keys: Iterable[object]) -> list[Ints]:
    """The rows that have each key, less those whose key is None."""
    rows_of: dict[object, list[int]] = {}
    for row, key in enumerate(keys):
        if key is not None:
            rows_of.setdefault(key, []).append(row)
    return [np.array(rows) for rows in rows_of.values()]
