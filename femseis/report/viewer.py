"""A building in a window, or as a picture. VTK crashes where it cannot draw, so it runs in a child process."""

import importlib.util
import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

from femseis.errors import FemseisError, InputError
from femseis.io.files import checked_path, write_files
from femseis.mesh.geometry import build_geometry
from femseis.model import validate as v
from femseis.model.building import Building
from femseis.report.scene import NO_VTK, PICTURE, Scene
from femseis.report.solids import solids_of
from femseis.workflow.analyse import analyse
from femseis.workflow.result import solution_of

_BOOT = "import sys; sys.path[:] = sys.argv[1:]; from femseis.report.render import main; main()"
_INSTALL = 'Install it with: pip install "femseis[vtk]"'
_NO_WINDOW = "Save a picture instead with --save FILE.png, or open the model.vtu of `femseis run` in ParaView."
_NO_PICTURE = "On Linux, install Mesa's EGL or OSMesa (apt install libegl1 libgl1-mesa-dri), or run under xvfb-run."


def view(building: Building, *, picture: Path | None = None, mode: int | None = None) -> None:
    """Open a window and wait until it is closed, or save a PNG `picture`. A `mode` is that of the gross sections."""
    v.instance("The building", building, Building, "an fs.Building")
    if picture is not None and (picture := checked_path(picture)).suffix.lower() != ".png":
        raise InputError(f"The picture is {picture}. Give a name that ends in .png.")
    if mode is not None:
        v.whole("mode", mode, low=1)
    if importlib.util.find_spec("vtkmodules") is None:
        raise FemseisError(f"Viewing a model needs vtk. {_INSTALL}")
    if picture is None and sys.platform.startswith("linux") and not os.environ.get("DISPLAY"):
        raise FemseisError(f"There is no display for a window. {_NO_WINDOW}")
    image = _draw(scene_of(building, mode), window=picture is None)
    if picture is not None:
        write_files({picture: image})


def scene_of(building: Building, mode: int | None) -> Scene:
    """What to draw. Without a mode nothing is solved, so that a model which does not yet stand can be seen."""
    if mode is None:
        return Scene(building.name, "", solids_of(build_geometry(building), None))
    solution = solution_of(analyse(building))
    modes = solution.dynamics.modes
    if mode > (count := len(modes.periods)):
        remedy = f"Choose one from 1 to {count}." if count else "Give it some mass."
        raise InputError(f"mode is {mode}, and {building.name!r} has {count} modes. {remedy}")
    shape = solution.structure.expand @ (solution.dynamics.basis @ modes.factors[:, mode - 1])
    caption = f"Mode {mode}, T = {modes.periods[mode - 1]:.3f} s (no code's cracking)"
    return Scene(building.name, caption, solids_of(solution.mesh, shape.reshape(-1, 6)))


def _draw(scene: Scene, *, window: bool) -> bytes:
    command = [sys.executable, "-c", _BOOT, *(str(Path(entry).resolve()) for entry in sys.path)]
    with tempfile.TemporaryDirectory() as folder:  # it also takes the core file of a crash
        child = subprocess.run(command, input=pickle.dumps((scene, window)), capture_output=True, cwd=folder)
        if child.returncode == 0:
            return b"" if window else Path(folder, PICTURE).read_bytes()
    reason = (child.stderr.decode(errors="replace").strip().splitlines() or [""])[-1][-200:]
    if child.returncode == NO_VTK:
        raise FemseisError(f"vtk does not load ({reason}). {_INSTALL}")
    reason = reason if child.returncode > 0 and reason else f"it ended with status {child.returncode}"
    if window:
        raise FemseisError(f"vtk could not show a window ({reason}). Check the display and its OpenGL. {_NO_WINDOW}")
    raise FemseisError(f"vtk could not draw the picture ({reason}). It needs OpenGL 3.2. {_NO_PICTURE}")
