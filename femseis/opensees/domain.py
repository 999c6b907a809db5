"""The whole building as an OpenSees domain, solved by OpenSees itself. Runs in the worker."""

from typing import Any

import numpy as np

from femseis.arrays import Bools, Floats, Ints
from femseis.mesh.data import Frames, Shells
from femseis.mesh.supports import HELD, IN_PLANE
from femseis.opensees.elements import define_frame, define_shell
from femseis.opensees.stiffness import frame_rows, shell_rows


def build_domain(
    ops: Any,
    xyz: Floats,
    frames: Frames,
    shells: Shells,
    fixed: Bools,
    springs: Floats,
    in_play: Bools,
    diaphragms: list[Ints],
) -> None:
    """The linear model. Joint i is node i + 1. `fixed` holds the supports alone; `in_play` makes a model plane."""
    centres = np.reshape([xyz[joints, :2].mean(axis=0) for joints in diaphragms], (-1, 2))
    define_joints(ops, xyz, fixed, in_play, diaphragms, centres)
    rows = frame_rows(frames)
    rows[frames.released[:, 4], 4] = 0.0  # the torsional rigidity
    faces = np.column_stack([frames.offsets[:, 0], frames.length - frames.offsets[:, 1]])
    for e, row in enumerate(rows.tolist()):
        releases = [(k // 2, float(faces[e, k % 2])) for k in np.flatnonzero(frames.released[e, :4]).tolist()]
        nodes, third_axis = (frames.joints[e] + 1).tolist(), frames.axes[e, 2].tolist()
        define_frame(ops, e + 1, nodes, third_axis, row, releases, frames.shift[e].tolist())
    tag = len(frames)
    for joints, axes, row in zip(shells.joints.tolist(), shells.axes, shell_rows(shells).tolist(), strict=True):
        tag += 1
        define_shell(ops, tag, [joint + 1 for joint in dict.fromkeys(joints)], axes[0].tolist(), row)
    define_springs(ops, springs, in_play, len(diaphragms), tag)


def define_joints(ops: Any, xyz: Floats, fixed: Bools, in_play: Bools, diaphragms: list[Ints], centres: Floats) -> None:
    """Nodes, supports and diaphragms. The diaphragms' own nodes, at `centres`, are numbered after the joints."""
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    xyz = xyz.copy()
    for joints in diaphragms:
        xyz[joints, 2] = xyz[joints[0], 2]  # OpenSees leaves out a node whose height differs by round-off
    for node, point in enumerate(xyz.tolist(), 1):
        ops.node(node, *point)
    held = fixed | ~in_play
    for node, (joints, centre) in enumerate(zip(diaphragms, centres.tolist(), strict=True), len(xyz) + 1):
        held[np.ix_(joints, IN_PLANE)] = False
        ops.node(node, *centre, float(xyz[joints[0], 2]))
        # Nothing stiffens the master out of its plane; left free, those DOFs give nonsense and no error.
        ops.fix(node, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, node, *(joints + 1).tolist())
    for joint in np.flatnonzero(held.any(axis=1)).tolist():
        ops.fix(joint + 1, *held[joint].astype(int).tolist())


def define_springs(ops: Any, springs: Floats, in_play: Bools, diaphragms: int, tag: int) -> None:
    """The supports' springs, and those that keep a plane model's diaphragms in its plane. Their tags follow `tag`.

    Were a master fixed in a DOF that it ties, OpenSees would put its joints back to zero at every load step.
    """
    held = HELD * (~in_play & np.isin(np.arange(6), IN_PLANE))
    springs = np.vstack([springs, np.tile(held, (diaphragms, 1))])
    spare = len(springs)
    for joint, dof in np.argwhere(springs > 0).tolist():
        tag, spare = tag + 1, spare + 1
        ops.node(spare, *ops.nodeCoord(joint + 1))
        ops.fix(spare, 1, 1, 1, 1, 1, 1)
        ops.uniaxialMaterial("Elastic", tag, float(springs[joint, dof]))
        ops.element("zeroLength", tag, spare, joint + 1, "-mat", tag, "-dir", dof + 1)


def define_loads(ops: Any, pattern: int, series: int, forces: Floats) -> None:
    ops.pattern("Plain", pattern, series)
    for joint in np.flatnonzero(forces.any(axis=1)).tolist():
        ops.load(joint + 1, *forces[joint].tolist())


def solve(ops: Any, loads: Floats, *model: Any) -> Floats:
    """Displacements under each set of joint loads; both are (cases, joints, 6). `model` is for build_domain."""
    build_domain(ops, *model)
    ops.constraints("Transformation")  # the Plain handler ignores diaphragms without a word
    ops.numberer("RCM")
    ops.system("UmfPack")  # unlike Mumps, it is in every platform's wheel
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.timeSeries("Constant", 1)
    displacements = np.empty_like(loads)
    for case, forces in enumerate(loads):
        define_loads(ops, pattern=case + 1, series=1, forces=forces)
        if ops.analyze(1) != 0:
            raise RuntimeError("the static analysis did not finish")
        displacements[case] = [ops.nodeDisp(node) for node in range(1, len(forces) + 1)]
        ops.remove("loadPattern", case + 1)
        ops.reset()
    return displacements
