"""Which walls count the columns at their ends as part of their pier."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from femseis.arrays import Bools, Floats, norm
from femseis.etabs.account import Account
from femseis.etabs.expressions import Call
from femseis.messages import msg
from femseis.model.geometry import components, groups_of, parallel
from femseis.model.grid import TOLERANCE, Point


@dataclass(frozen=True, eq=False)
class FullWall:
    """A full-height wall of one storey."""

    ends: Floats  # (end, xy)
    pier: str
    masonry: bool
    call: Call  # that adds it
    line: int


class Column(NamedTuple):
    pier: str  # its label, if any
    line: int


def confined(walls: Sequence[FullWall], columns: Mapping[Point, Column], account: Account) -> Bools:
    """Which of a storey's walls are confined by its columns.

    Masonry that runs from column to column is; any other wall is if a column of its pier ends one of its run.
    """
    is_confined, in_piers = np.zeros(len(walls), bool), set()
    if walls and columns:
        ends, places = np.array([wall.ends for wall in walls]), list(columns)
        tangent = (ends[:, 1] - ends[:, 0]) / norm(ends[:, 1] - ends[:, 0])[:, None]
        pairs = KDTree(ends.reshape(-1, 2)).query_pairs(2 * TOLERANCE, output_type="ndarray") // 2
        kinds = [(wall.pier, wall.masonry) for wall in walls]
        alike = np.array([kinds[a] == kinds[b] for a, b in pairs], bool)
        gap, nearest = KDTree(places).query(ends)
        runs = components(len(walls), pairs[alike & parallel(tangent[pairs[:, 0]], tangent[pairs[:, 1]])])
        for run in groups_of(runs).values():
            wall = walls[run[0]]
            along = (ends[run] @ tangent[run[0]]).ravel()
            has_column = (gap[run] <= 2 * TOLERANCE).ravel()
            at_ends = {places[n] for n in nearest[run].ravel()[has_column]}
            of_pier = {place for place in at_ends if wall.pier and columns[place].pier == wall.pier}
            is_confined[run] = has_column[[along.argmin(), along.argmax()]].all() if wall.masonry else bool(of_pier)
            if is_confined[run[0]]:
                in_piers |= of_pier
                for place in at_ends - of_pier:
                    what = msg("columns that confine a wall, and count in its pier's forces")
                    account.approximated(what, columns[place].line)
    for place, (pier, line) in columns.items():
        if pier and place not in in_piers:
            account.warn(
                msg("Pier forces leave out the columns that have a pier's label but confine none of its walls"), line
            )
    return is_confined
