"""The shape of a mode."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from scipy.spatial import KDTree

from femseis.arrays import Floats, dot, norm
from femseis.mesh.data import Mesh
from femseis.model import validate as v
from femseis.model.geometry import groups_of
from femseis.report.plots import shapes
from femseis.report.plots.scene import Scene
from femseis.report.plots.sheet import BLUE, WALL
from femseis.workflow.result import Analysis, solution_of

_SWING = 0.1  # the largest motion, as a share of the building's size
_UNDEFORMED = "#A0A0A0"
_STEPS = np.linspace(0, 1, 7)[:, None]


def plot_mode_shape(analysis: Analysis, mode: int, ax: Axes | None, lang: str) -> Axes:
    v.number("mode", v.whole("mode", mode, low=1), low=1, high=len(analysis.modes))
    solution, modes = solution_of(analysis), analysis.modes
    mesh, dynamics = solution.mesh, solution.dynamics
    motion = (solution.structure.expand @ (dynamics.basis @ dynamics.modes.factors[:, mode - 1])).reshape(-1, 6)
    swing = _SWING * np.ptp(mesh.xyz, axis=0).max()
    motion *= swing / norm(motion[:, :3]).max()
    # Heights count for more, so that a corner with no joint follows one on its own level.
    stretch = np.array([1, 1, 100])
    joints = KDTree(mesh.xyz * stretch)

    def move(points: Floats) -> Floats:
        near = joints.query(points * stretch)[1]
        return points + motion[near, :3] + np.cross(motion[near, 3:] * [0, 0, 1], points - mesh.xyz[near])

    scene = Scene(mesh.building, ax, lang)
    sheet = scene.sheet
    scene.wires("undeformed", _UNDEFORMED)
    scene.solid(_bent_members(mesh, motion), move, colour=BLUE, alpha=0.45)
    # A wall or a slab that flaps between its corners shows only in its shells.
    corners = [shapes.wall_rings(mesh.building, wall)[0] for wall in mesh.walls]
    drawn = np.vstack([*corners, mesh.xyz[mesh.frames.joints.ravel()]])
    if norm(move(drawn) - drawn).max() < swing / 2:
        moving = mesh.shells.joints[norm(motion[:, :3])[mesh.shells.joints].max(axis=1) > swing / 20]
        scene.faces(list((mesh.xyz + motion[:, :3])[moving]), "shells", WALL, 0.9, BLUE)
    sheet.key(Line2D([], [], color=BLUE), sheet.say("Deformed"))
    sheet.key(Line2D([], [], color=_UNDEFORMED), sheet.say("Undeformed"))
    ratios = {"X": modes.mass_ratio_x, "Y": modes.mass_ratio_y, "Z": modes.mass_ratio_z, "RZ": modes.mass_ratio_rz}
    shares = ", ".join(f"{name} {100 * r[mode - 1]:.0f} %" for name, r in ratios.items() if r[mode - 1] >= 0.005)
    title = sheet.say("Mode {mode}, T = {period:.3f} s", mode=mode, period=modes.period[mode - 1])
    return scene.finish(title, sheet.say("Participating mass: {shares}", shares=shares or "< 1 %"))


def _bent_members(mesh: Mesh, motion: Floats) -> list[Floats]:
    """Each element as the cubic that its joints' motions give; a released end takes no moment."""
    frames, t = mesh.frames, _STEPS
    ends, axis = mesh.xyz[frames.joints] + motion[frames.joints, :3], frames.axes[:, :1]
    chord = np.diff(motion[frames.joints, :3], axis=1)
    chord -= axis * dot(chord, axis)[..., None]
    slopes = np.cross(motion[frames.joints, 3:], axis) * frames.length[:, None, None] - chord
    pinned = (frames.released[:, :2] | frames.released[:, 2:4])[..., None]
    slopes = np.where(pinned, np.where(pinned[:, ::-1], 0.0, -slopes[:, ::-1] / 2), slopes)
    curves = (1 - t) * ends[:, :1] + t * ends[:, 1:] + t * (1 - t) * ((1 - t) * slopes[:, :1] - t * slopes[:, 1:])
    elements = groups_of(frames.member)
    # A member in many pieces curves enough with their ends alone.
    lines = (curves[elements[n]] for n in range(len(mesh.members)))
    return [(line if len(line) < 4 else line[:, [0, -1]]).reshape(-1, 3) for line in lines]
