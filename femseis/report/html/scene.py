"""The data of the report's 3D view: lines and faces, and how their corners move in each mode."""

import json
from collections.abc import Iterator

import numpy as np
import shapely
from scipy.spatial import KDTree

from femseis.arrays import NONE, Floats
from femseis.mesh.data import Mesh
from femseis.model.geometry import at_height, groups_of
from femseis.report.html.blocks import Scene
from femseis.report.html.writer import Writer
from femseis.workflow.result import Analysis, solution_of

_MODES = 12
_MOST_SHELLS = 4000  # beyond it, a solid wall is one face, so that the view turns smoothly
_COLOURS = {"column": 0, "beam": 1, "brace": 2, "wall": 3, "floor": 4}  # as in viewer.js


def scene(writer: Writer, analysis: Analysis) -> Scene:
    shapes = _shapes(solution_of(analysis).mesh)
    corners = np.concatenate([ring for _, rings in shapes for ring in rings])
    points, index = np.unique(corners.round(3), axis=0, return_inverse=True)
    numbers = iter(index.ravel().tolist())
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    diagonal = float(np.linalg.norm(np.ptp(points, axis=0)))
    data = {
        "points": np.rint(4000 * (points - middle) / diagonal).astype(int).ravel().tolist(),
        "shapes": [[colour, *([next(numbers) for _ in ring] for ring in rings)] for colour, rings in shapes],
        "modes": list(_mode_shapes(analysis, points)),
    }
    periods = enumerate(analysis.modes.period[:_MODES], 1)
    names = [writer.say("Mode {mode}, T = {period:.3f} s", mode=mode, period=period) for mode, period in periods]
    caption = writer.say("The model")
    if analysis.code:
        caption = writer.say("The model, with the modes under {code}", code=analysis.code.title)
    return Scene(json.dumps(data, separators=(",", ":")), names, caption)


def _mode_shapes(analysis: Analysis, points: Floats) -> Iterator[list[int]]:
    """For each mode, the x, y and z by which each point moves, as whole numbers up to 99."""
    solution = solution_of(analysis)
    xyz, dynamics = solution.mesh.xyz, solution.dynamics
    # A corner that is no joint moves with the nearest one on its level, or else with the nearest of all.
    _, joint = KDTree(xyz * [1, 1, 100]).query(points * [1, 1, 100])
    for factors in dynamics.modes.factors.T[:_MODES]:
        motion = (solution.structure.expand @ (dynamics.basis @ factors)).reshape(-1, 6)[joint]
        translation, twist = motion[:, :3], motion[:, 3:] * [0, 0, 1]
        moved = translation + np.cross(twist, points - xyz[joint])
        yield np.rint(99 * moved / (np.abs(moved).max() or 1)).astype(int).ravel().tolist()


def _shapes(mesh: Mesh) -> list[tuple[int, list[Floats]]]:
    """Each a colour, with a line's two ends or a face's rings."""
    frames, shells = mesh.frames, mesh.shells
    shapes = [(_COLOURS[mesh.kind[e]], [mesh.xyz[frames.joints[e]]]) for e in np.flatnonzero(frames.member != NONE)]
    of_wall, coarse = groups_of(shells.wall), np.count_nonzero(shells.wall != NONE) > _MOST_SHELLS
    for n, wall in enumerate(mesh.walls):
        if n in of_wall and (wall.holes or not coarse):
            shapes += [(_COLOURS["wall"], [face]) for face in mesh.xyz[shells.joints[of_wall[n]]]]
        else:
            shapes.append((_COLOURS["wall"], [np.vstack([mesh.planes.bottom[n], mesh.planes.top[n, ::-1]])]))
    for floor in mesh.building.parts.floors:
        for part in shapely.get_parts(floor.polygon) if floor.polygon else ():
            rings = [
                at_height(shapely.get_coordinates(ring)[:-1], mesh.elevations[floor.storey])
                for ring in shapely.get_rings(part)
            ]
            shapes.append((_COLOURS["floor"], rings))
    return shapes
