"""The size of the whole wall that each panel belongs to, however it was typed."""

import numpy as np

from femseis.arrays import dot, norm
from femseis.model.grid import TOLERANCE
from femseis.model.layout import Layout


def wall_sizes(building: Layout) -> list[tuple[float, float]]:
    """For each panel: the length of the straight run it is part of, and the height of the stack at its middle."""
    walls = list(building.parts.walls.values())
    ends = np.reshape([(wall.start, wall.end) for wall in walls], (-1, 2, 2))
    storey = np.array([wall.storey for wall in walls])
    solid = np.array([wall.pier is not None for wall in walls])  # a spandrel does not join two walls into one
    sizes = []
    for wall, (start, end) in zip(walls, ends, strict=True):
        tangent = (end - start) / wall.length
        along = dot(ends - start, tangent)
        in_line = solid & (norm(ends - start - along[..., None] * tangent) <= TOLERANCE).all(axis=1)
        along.sort(axis=1)
        low, high = 0.0, wall.length
        beside = along[in_line & (storey == wall.storey)].tolist()
        for a, b in sorted(beside):
            high = max(high, b) if a <= high + TOLERANCE else high
        for a, b in sorted(beside, reverse=True):
            low = min(low, a) if b >= low - TOLERANCE else low
        stacked = set(storey[in_line & (along[:, 0] <= wall.length / 2) & (along[:, 1] >= wall.length / 2)].tolist())
        bottom = top = wall.storey
        while bottom - 1 in stacked:
            bottom -= 1
        while top + 1 in stacked:
            top += 1
        sizes.append((high - low, building.elevations[top] - building.elevations[bottom - 1]))
    return sizes
