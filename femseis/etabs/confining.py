"""Which walls count the columns at their ends as part of their pier."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from femseis.arrays import Bools, Floats, norm
from femseis.etabs.account import Account
from femseis.messages import msg
from femseis.model.geometry import components, groups_of, parallel
from femseis.model.grid import TOLERANCE, Point


@dataclass(frozen=True, eq=False)
class Stretch:
    """A full-height wall of one storey."""

    ends: Floats
    pier: str
    masonry: bool


def confined(walls: Sequence[Stretch], columns: Mapping[Point, tuple[str, int]], account: Account) -> Bools:
    """Masonry that runs from column to column is; any other wall is if a column of its pier ends one of its run.

    `columns` has the pier, if any, and the line of each of the storey's columns.
    """
    found, joined = np.zeros(len(walls), bool), set()
    if walls and columns:
        ends, places = np.array([wall.ends for wall in walls]), list(columns)
        tangent = (ends[:, 1] - ends[:, 0]) / norm(ends[:, 1] - ends[:, 0])[:, None]
        pairs = KDTree(ends.reshape(-1, 2)).query_pairs(2 * TOLERANCE, output_type="ndarray") // 2
        alike = np.array(
            [(walls[a].pier, walls[a].masonry) == (walls[b].pier, walls[b].masonry) for a, b in pairs], bool
        )
        gap, nearest = KDTree(places).query(ends)
        runs = components(len(walls), pairs[alike & parallel(tangent[pairs[:, 0]], tangent[pairs[:, 1]])])
        for run in groups_of(runs).values():
            wall, along, standing = (
                walls[run[0]],
                (ends[run] @ tangent[run[0]]).ravel(),
                (gap[run] <= 2 * TOLERANCE).ravel(),
            )
            within = {places[n] for n in nearest[run].ravel()[standing]}
            own = {place for place in within if wall.pier and columns[place][0] == wall.pier}
            found[run] = standing[[along.argmin(), along.argmax()]].all() if wall.masonry else bool(own)
            if found[run[0]]:
                joined |= own
                for place in within - own:
                    account.approximated(
                        msg("columns that confine a wall, and count in its pier's forces"), columns[place][1]
                    )
    for place, (pier, line) in columns.items():
        if pier and place not in joined:
            account.warn(
                msg("Pier forces leave out the columns that have a pier's label but confine none of its walls"), line
            )
    return found
