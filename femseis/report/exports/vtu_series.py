"""A pushover as a ParaView series: a .pvd file that lists a .vtu for each step."""

from pathlib import Path

import numpy as np

from femseis.arrays import NONE, largest_by
from femseis.report.exports.vtu_grid import Grid, attribute
from femseis.workflow.pushover_result import Pushover, hinge_record_of

_MOST_STEPS = 60


def series_files(result: Pushover, path: Path) -> dict[Path, bytes]:
    """The contents of the .pvd file and of each step's, by path.

    A step's time is its row in the curve. The roof's displacement will not do, as it stands still in a drop.
    """
    record, curve = hinge_record_of(result), result.curve
    frames, grid = record.mesh.frames, Grid(record.mesh, record.points)
    start, end = frames.joints[record.element].T
    share = (record.at / frames.length[record.element])[:, None]  # of the way from start to end, for each hinge
    spread = np.linspace(0, len(curve) - 1, min(len(curve), _MOST_STEPS - 1)).round().astype(int)
    sections, files, entries = grid.sections(), dict[Path, bytes](), []
    del sections["thickness_m"]
    for step in np.union1d(spread, [curve.shear.argmax()]).tolist():
        moved, state, force = record.displacements[step], record.state[step].astype(int), record.force[step]
        at_hinges = (1 - share) * moved[start] + share * moved[end]  # so that they stay on their lines
        displacement = np.vstack([moved[grid.joints], at_hinges])
        points = {
            "displacement_m": displacement,
            "roof_m": np.full(len(displacement), curve.roof[step]),
            "base_shear_N": np.full(len(displacement), curve.shear[step]),
        }
        cells = {
            "hinge_state": grid.cells(largest_by(record.element, state, len(frames), NONE)[grid.lines], hinges=state),
            "hinge_plastic_rotation_rad": grid.cells(hinges=record.rotation[step]),
            "hinge_moment_N_m": grid.cells(hinges=np.where(record.in_shear, np.nan, force)),
            "hinge_shear_N": grid.cells(hinges=np.where(record.in_shear, force, np.nan)),
        }
        name = f"{path.stem}_steps/step_{len(files):02}.vtu"  # numbered anew, so that a later run replaces them
        files[path.parent / name] = grid.file(points, sections | cells)
        entries.append(f'<DataSet timestep="{step}" part="0" file="{attribute(name)}"/>')
    lines = '<?xml version="1.0"?>', '<VTKFile type="Collection" version="0.1">', "<Collection>", *entries
    return {path: "\n".join([*lines, "</Collection>", "</VTKFile>\n"]).encode(), **files}
