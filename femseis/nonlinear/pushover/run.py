"""From the elastic model and its hinges to the history of a push."""

from dataclasses import replace

import numpy as np
from scipy.sparse.linalg import splu

from femseis.arrays import NONE, Floats, largest_by
from femseis.nonlinear.hinges.beams import STATIONS
from femseis.nonlinear.hinges.candidates import Candidates, Hinging
from femseis.nonlinear.model.loads import gravity_loads
from femseis.nonlinear.pushover.elastic import Elastic
from femseis.nonlinear.solvers.opensees.stepping import Model
from femseis.nonlinear.solvers.pushing import History, Plan, push
from femseis.progress import progress_line
from femseis.units import display_unit

_TOLERANCE = 2e-4  # of the base shear at which steps begin to grow
# Steps do not shrink with the displacement below the lesser of this share of the weight, and this drift.
_FIRST_SHEAR, _FIRST_DRIFT = 0.05, 0.002
_MOST_PUSHES = 4


def run_push(elastic: Elastic, candidates: Candidates, progress: bool | None) -> tuple[Hinging, History]:
    """Where a span hinges depends on what its faces come to carry, so a push that overloads one is made again."""
    keep = candidates.likely
    for _ in range(_MOST_PUSHES):
        hinging = candidates.hinging(keep)
        history = _push(elastic, hinging, progress)
        if (revised := candidates.revised(keep, history.moments)) is None:
            return hinging, history
        if (revised == keep).all():
            break
        keep = revised
    return replace(hinging, overloaded=True), history


def _push(elastic: Elastic, hinging: Hinging, progress: bool | None) -> History:
    mesh, options = elastic.mesh, elastic.options
    rigid = [n for n, deck in enumerate(mesh.decks) if deck.rigid]
    nodal, points = gravity_loads(mesh, elastic.factors, STATIONS)
    target = options.roof_drift * elastic.height
    scale = min(_FIRST_SHEAR * elastic.weight / elastic.stiffness, _FIRST_DRIFT * elastic.height, target)
    model = Model(
        xyz=mesh.xyz,
        frames=mesh.frames,
        fixed=mesh.fixed,
        springs=mesh.springs,
        in_play=mesh.in_play,
        diaphragms=[mesh.decks[n].joints for n in rigid],
        centres=elastic.masses.deck_centre[rigid],
        hinges=hinging.hinges,
        stations=hinging.stations,
        p_delta=((mesh.frames.member != NONE) | (mesh.frames.wall != NONE)) & options.p_delta,
        gravity=nodal,
        point_loads=points,
        lateral=elastic.lateral.reshape(-1, 6) * mesh.in_play,
        control=elastic.control,
        tolerance=_TOLERANCE * scale * elastic.stiffness,
    )
    plan = Plan(
        sense=options.sense,
        target=target,
        step=options.step,
        scale=scale,
        strength_loss=options.strength_loss,
        gravity_force=hinging.force,
        gravity_axial=hinging.axial,
    )
    label, size = display_unit(mesh.building.units, "force")
    with progress_line(progress) as show:

        def watch(history: History) -> None:
            drift, shear = history.roof[-1] / elastic.height, history.factor[-1] * elastic.weight / size
            yielded = np.count_nonzero(history.state[-1])
            show(f"Pushing {mesh.building.name}: roof drift {drift:.2%}, shear {shear:.1f} {label}, {yielded} hinges")

        return push(model, hinging.backbones, plan, watch)


def storey_drifts(elastic: Elastic, history: History) -> tuple[Floats, Floats]:
    """(points, storeys) along the push: the largest at a centre of mass, and anywhere in plan."""
    points, expand = elastic.solution.probes.drift, elastic.structure.expand
    unknowns = splu((expand.T @ expand).tocsc()).solve(
        expand.T @ np.reshape(history.displacements, (len(history.roof), -1)).T
    )
    drifts = np.abs(points.along(elastic.options.axis).drift.matrix @ unknowns)
    storeys, count = len(elastic.building.storey_heights), len(points.points)
    levels = np.repeat(points.levels, [len(rows) for rows in points.rows])
    return largest_by(points.levels - 1, drifts[count:], storeys).T, largest_by(levels - 1, drifts[:count], storeys).T
