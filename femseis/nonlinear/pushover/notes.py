"""What a pushover tells its user: why it stopped, what it assumed, and what to beware of."""

from collections.abc import Iterator

import numpy as np

from femseis.arrays import NONE
from femseis.codes.national import NationalCode
from femseis.designing.job import Job
from femseis.designing.options import Options as DesignOptions
from femseis.designing.parts import joints_fail
from femseis.mesh.data import Mesh
from femseis.mesh.loads.self_weight import self_weight_notes
from femseis.model.layout import level_name
from femseis.model.mass import MassSource
from femseis.nonlinear.hinges.candidates import Hinging
from femseis.nonlinear.model.equivalent_frame import EquivalentFrame
from femseis.nonlinear.pushover.elastic import Elastic
from femseis.nonlinear.pushover.options import Options
from femseis.nonlinear.pushover.tables import HingeRecord
from femseis.nonlinear.solvers.pushing import History
from femseis.workflow.analyse import Solver
from femseis.workflow.design_result import Design
from femseis.workflow.result import Analysis

_LEAST_MODAL_MASS = 0.6


def stop_detail(history: History, record: HingeRecord, options: Options) -> str:
    culprit = record.describe(history.culprit)
    return {
        "strength_loss": f"The base shear fell by {options.strength_loss:.0%} of its peak.",
        "collapse": f"Gravity loads can no longer be carried: {culprit}, is spent.",
        "target": f"The roof reached the drift asked for, {options.roof_drift:g}.",
        "gravity": "The building does not stand under gravity: "
        + ("it buckles sideways." if history.culprit == NONE else f"{culprit}, gives way."),
        "solver_failure": history.detail
        or "The solver found no equilibrium, with every algorithm and a much shorter step.",
    }[history.reason]


def assumptions(elastic: Elastic, hinging: Hinging, source: MassSource, design: Design | None) -> dict[str, str]:
    options = elastic.options
    pattern = "given" if isinstance(options.pattern, tuple) else options.pattern
    gravity = " + ".join(f"{factor:g} {case}" for case, factor in (options.gravity or {}).items()) or "none"
    designed = design is not None and design._designed
    return {
        "reinforcement": f"designed by femseis where none was given; steel {options.steel}" if designed else "as given",
        "hinges": f"{len(hinging.hinges)}, {options.backbones}, hardening {options.hardening:g}"
        + f", {len(elastic.building.parts.hinges)} overrides" * bool(elastic.building.parts.hinges),
        "strengths": "{:g} f'c and {:g} fy".format(*options.factors),
        "stiffness": str(options.stiffness),
        "pattern": pattern + f", eccentricity {options.eccentricity:g}" * bool(options.eccentricity),
        "gravity": (str(source) if options.gravity is None else gravity)
        + (", with P-Delta" if options.p_delta else ", no P-Delta"),
        "control": f"centre of mass of {level_name(elastic.building, elastic.level)}",
        "not_checked": "joints, splices, anchorage, diaphragms and foundations, which are taken as strong enough; "
        "and ASCE 41's limit on higher modes",
    }


def gaps(mesh: Mesh, elastic: Elastic, hinging: Hinging, design: Design | None, analysis: Analysis | None) -> list[str]:
    """The ways in which the building could fail and its model cannot. `mesh` still has its shells."""
    found = {
        "some parts stay elastic": bool(hinging.elastic),
        "some parts have no strength in shear": bool(hinging.unsheared),
        "some hinges have no limits": hinging.ungraded,
        "some beams are overloaded where they have no hinge": hinging.overloaded,
        "the pattern leaves part of the building unloaded": elastic.unloaded,
        "braces never yield or buckle": (elastic.mesh.kind == "brace").any(),
        "joints fail in the design and not in the pushover": _weak_joints(design, analysis),
        "flat slabs never fail at their columns": _has_flat_slab(mesh),
    }
    return [text for text, holds in found.items() if holds]


def _weak_joints(design: Design | None, analysis: Analysis | None) -> bool:
    if design:
        return "Joint shear" in design.failures.check
    if analysis is None or not isinstance(analysis.code, NationalCode):
        return False
    return joints_fail(Job(analysis._solution, analysis._responses, analysis._review, analysis.code, DesignOptions()))


def _has_flat_slab(mesh: Mesh) -> bool:
    """Whether a column meets a slab that bends, with no beam or wall."""
    floors, joints = mesh.building.parts.floors, mesh.frames.joints
    slabs = mesh.shells.joints[np.isin(mesh.shells.floor, [n for n, floor in enumerate(floors) if floor.bends])]
    bare = np.setdiff1d(np.intersect1d(joints[mesh.kind == "column", 1], slabs), joints[mesh.kind == "beam"])
    return not mesh.planes.contain(mesh.xyz[bare]).all()


def model_notes(
    solver: Solver,
    frame: EquivalentFrame,
    elastic: Elastic,
    hinging: Hinging,
    record: HingeRecord,
    source: MassSource,
    design: Design | None,
) -> Iterator[str]:
    mesh = elastic.mesh
    yield from self_weight_notes(solver.mesh, source)
    if design and len(design.failures):
        rules = ", ".join(dict.fromkeys(design.failures.check))
        yield f"WARNING: The design fails ({rules}); it is pushed with the nearest steel there is."
    if hinging.elastic:
        yield (
            f"WARNING: {len(hinging.elastic)} parts stay elastic, so the curve may be far too high; "
            f"the first is {mesh.part_name(hinging.elastic[0])}. Give them hinges with "
            "Building.set_hinges."
        )
    if (mesh.kind == "brace").any():
        yield "WARNING: Braces neither yield nor buckle along their axis."
    if hinging.unsheared:
        yield (
            f"WARNING: {len(hinging.unsheared)} concrete parts never fail in shear; the first is "
            f"{mesh.part_name(hinging.unsheared[0])}. Give them hoops, or use set_hinges(..., action='shear')."
        )
    if hinging.ungraded:
        yield (
            "WARNING: Some hinges have no known limits, so they may never lose strength and their states may be too "
            "good. Give a, b, c, io, ls and cp."
        )
    if hinging.overloaded:
        yield "WARNING: Some beams pass their strength where they have no hinge, so the curve is too high."
    if elastic.unloaded:
        yield (
            "WARNING: The fundamental mode hardly moves one of a storey's diaphragms, so that part is not pushed. "
            "Model separate blocks one at a time, or use pattern='uniform'."
        )
    loads = (elastic.factors @ mesh.loads.lumped)[mesh.level != 0].sum()
    if loads < 0.8 * elastic.weight:
        yield (
            f"WARNING: The gravity loads are only {loads / elastic.weight:.0%} of the seismic weight, which "
            "understates axial loads and P-Delta. Give floors their loads even where set_floor_mass gives their mass."
        )
    if not elastic.modal:
        yield "WARNING: The fundamental mode hardly moves the roof, so the shape under the push stands for it."
    if (ratio := elastic.oscillator.mass_ratio) < _LEAST_MODAL_MASS:
        yield f"WARNING: The fundamental mode moves only {ratio:.0%} of the mass; a pushover misses the other modes."
    if yielded := np.count_nonzero(record.state[0]):
        yield f"{yielded} hinges yield under gravity alone."
    yield from frame.notes
    if frame.had_shells:
        ratio = elastic.stiffness_of(elastic.gross) / _stiffness_with_shells(solver, elastic, source)
        yield "WARNING: " * (abs(ratio - 1) > 0.1) + (
            f"Shells are replaced by a frame, whose gross stiffness is {ratio:.0%} of theirs under this push."
        )


def _stiffness_with_shells(solver: Solver, elastic: Elastic, source: MassSource) -> float:
    """Both models have the same storeys, so the same storey forces; the roof is the heaviest deck of its level."""
    solution = solver.gross(source)
    masses = solution.masses
    forces = masses.deck_forces(elastic.masses.by_storey(elastic.deck_forces))
    deck = np.where(masses.deck_level == elastic.level, masses.deck_mass, -1).argmax(axis=0, keepdims=True)
    loads = masses.spread(forces, elastic.along) + masses.torques(forces * elastic.arms(solution.mesh))
    motion = solution.dynamics.motion @ (solution.dynamics.motion.T @ loads)
    return float(elastic.weight / (masses.at(deck, masses.deck_centre[deck], elastic.options.axis) @ motion)[0])
