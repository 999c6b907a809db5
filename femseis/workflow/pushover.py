"""From a building to its capacity curve."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import Literal

import numpy as np

from femseis.codes.base import Code
from femseis.errors import InputError
from femseis.model.building import Building
from femseis.model.mass import MassSource
from femseis.model.modifiers import Cracking
from femseis.nonlinear.hinges.basis import Site
from femseis.nonlinear.hinges.candidates import Candidates
from femseis.nonlinear.model.equivalent_frame import equivalent_frame
from femseis.nonlinear.model.shell_matching import match_shells
from femseis.nonlinear.pushover.elastic import Elastic
from femseis.nonlinear.pushover.notes import assumptions, gaps, model_notes, stop_detail
from femseis.nonlinear.pushover.options import EDITIONS, Options
from femseis.nonlinear.pushover.run import run_push, storey_drifts
from femseis.nonlinear.pushover.tables import Curve, HingeRecord
from femseis.nonlinear.solvers.hinge_law import STATES
from femseis.workflow.analyse import Solver
from femseis.workflow.design_result import Design
from femseis.workflow.pushing.steel import reinforced
from femseis.workflow.pushover_result import Pushover


def pushover(
    building: Building | Design,
    code: Code | None = None,
    *,
    direction: Literal["x", "y", "-x", "-y"] = "x",
    pattern: Literal["mode", "uniform", "static", "spectral"] | Iterable[float] = "mode",
    eccentricity: float = 0.0,
    gravity: Mapping[str, float] | None = None,
    p_delta: bool = True,
    backbones: Literal["ASCE 41-17", "ASCE 41-13"] = "ASCE 41-17",
    hardening: float = 0.1,
    stiffness: Literal["effective", "gross"] | Cracking = "effective",
    strengths: Literal["nominal", "expected"] | tuple[float, float] = "nominal",
    steel: Literal["placed", "required"] = "placed",
    roof_drift: float = 0.05,
    strength_loss: float = 0.2,
    step: float = 0.08,
    roof_storey: int | str | None = None,
    progress: bool | None = None,
) -> Pushover:
    """Load a building with gravity and push it sideways, past its peak. The building is left as it was.

    Hinges come from the reinforcement, and parts that have none are first designed for `code`. To choose how, pass
    the result of `fs.design` in place of the building. If the solver fails, the curve so far is returned.

    Args:
        pattern: The fundamental "mode"; "uniform", in proportion to mass; the code's "static" forces; "spectral",
            which gives the storey shears of the spectral analysis; or a force for each storey above ground, bottom up.
        eccentricity: Of the forces from the centres of mass, as a share of the plan size; positive towards +Y or +X.
        gravity: Factors on load cases, as {"dead": 1, "live": 0.25}. By default, the loads in the seismic weight.
        backbones: The edition whose backbones and acceptance limits are used.
        hardening: The strength that a hinge in bending gains between yield and its drop, as a share of it.
        stiffness: ASCE 41's "effective" one, "gross" sections, or an `fs.Cracking`.
        strengths: "nominal", "expected" (1.5 f'c and 1.25 fy), or factors on f'c and fy.
        steel: Of the beams and columns that were designed: the bars "placed", or the unrounded steel "required".
        roof_drift: The roof's displacement over its height at which to stop.
        strength_loss: The share of the peak base shear whose loss stops the push.
        step: The usual step, as a share of the displacement reached.
        roof_storey: The storey whose centre of mass is controlled; by default the highest with mass.
        progress: Whether to show a line of progress; by default, only on a terminal.
    """
    options = Options(
        direction=direction,
        pattern=pattern,
        eccentricity=eccentricity,
        gravity=gravity,
        p_delta=p_delta,
        backbones=backbones,
        hardening=hardening,
        stiffness=stiffness,
        strengths=strengths,
        steel=steel,
        roof_drift=roof_drift,
        strength_loss=strength_loss,
        step=step,
        roof_storey=roof_storey,
    )
    subject = reinforced(building, code)
    building, code, design = subject.building, subject.code, subject.design
    options.check(building, has_code=code is not None)
    if steel == "required" and design is None:
        raise InputError(
            "steel='required' needs a design, and this building has all its bars. Drop it, or pass fs.design's result."
        )
    solver = Solver(building)
    analysis = solver.analyse(code) if code else None
    source = analysis.mass_source if analysis else building.mass_source or MassSource()
    frame = equivalent_frame(solver.mesh, building)
    if frame.had_shells:
        match_shells(frame, solver.gross(source), source, options.axis)
    elastic = Elastic(frame.mesh, options, source, analysis)
    site = Site(
        frame=frame,
        structure=elastic.structure,
        gravity=elastic.gravity,
        pushed=elastic.pushed,
        edition=EDITIONS[backbones],
        factors=options.factors,
        hardening=hardening,
        required=design._required if design and steel == "required" else {},
    )
    candidates = Candidates(site)
    if not candidates.likely.any():
        raise InputError(
            f"{building.name!r} has no hinges, which come from reinforced concrete and masonry. For other parts, "
            "give them with Building.set_hinges(fs.Hinge(strength=...))."
        )
    hinging, history = run_push(elastic, candidates, progress)
    record, (centre, worst) = HingeRecord(elastic.mesh, hinging, history), storey_drifts(elastic, history)
    counts = [(record.state == state).sum(axis=1) for state in range(len(STATES))]
    return Pushover(
        name=building.name,
        units=building.units,
        direction=direction,
        building=building.copy(),
        design=design,
        analysis=analysis,
        curve=Curve(
            title=f"Capacity curve along {direction}",
            units=building.units,
            roof=record.roof,
            shear=elastic.weight * np.array(history.factor),
            storey_drift=worst.max(axis=1),
            **dict(zip(("elastic", "to_io", "io_to_ls", "ls_to_cp", "beyond_cp"), counts, strict=True)),
        ),
        stop_reason=history.reason,
        stop_detail=stop_detail(history, record, options),
        height=elastic.height,
        assumptions=MappingProxyType(assumptions(elastic, hinging, source, design)),
        notes=tuple(
            dict.fromkeys([*model_notes(solver, frame, elastic, hinging, record, source, design), *site.notes])
        ),
        _oscillator=elastic.oscillator,
        _hinges=record,
        _drifts=(centre, worst),
        _gaps=tuple(gaps(solver.mesh, elastic, hinging, design, analysis)),
    )
