"""The files that a command leaves. Writers come through the door, so that each loads only when it is needed."""

import contextlib
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from femseis import door
from femseis.io.files import checked_path, write_files
from femseis.progress import progress_line
from femseis.report.exports.results_json import results_json
from femseis.workflow.result import Analysis, Comparison

_EXPORTS = {"results.json": ("model.vtu", "opensees_model.py"), "design.json": (), "pushover.json": ("pushover.pvd",)}
_STEP = "step_[0-9][0-9].vtu"


def save_all(result: Any, folder: Path, lang: str, *, json_only: bool) -> tuple[list[str], list[str]]:
    """What a command leaves in its folder, all of it or none.

    Returns the names, the JSON file's first; and those of an earlier run that were not brought up to date.
    """
    name, text = json_file(result)
    files: dict[Path, bytes | str] = {folder / name: text}
    if not json_only:
        with progress_line(None) as show:
            files[folder / "report.html"] = door.report_html(result, lang, show)
            show("Writing the tables")
            files[folder / "tables.xlsx"] = door.xlsx_bytes(result, lang)
            show("Writing the model")
            if name == "pushover.json":
                files |= door.vtu_files(result, folder / "pushover.pvd")
            elif name == "results.json":
                files |= door.vtu_files(result, folder / "model.vtu")
                files[folder / "opensees_model.py"] = door.opensees_script(result)
    _write_series(files)
    written = [path.name for path in files if path.parent == folder]
    usual = ("report.html", "tables.xlsx", *_EXPORTS[name])
    return written, [file for file in usual if file not in written and (folder / file).exists()]


def _write_series(files: Mapping[Path, bytes | str]) -> None:
    """Write files, and remove the last steps of an earlier and longer pushover, which would pass for this one's."""
    write_files(files)
    for folder in {path.parent for path in files if path.match(f"*_steps/{_STEP}")}:
        for stale in set(folder.glob(_STEP)) - set(files):
            with contextlib.suppress(OSError):
                stale.unlink()


def json_file(result: Any) -> tuple[str, str]:
    """The usual name of a result's JSON file, and its text."""
    if isinstance(result, Analysis | Comparison):
        return "results.json", results_json(result if isinstance(result, Comparison) else Comparison((result,)))
    from femseis.workflow.design_result import Design  # a linear analysis does without these

    if isinstance(result, Design):
        return "design.json", door.design_json(result)
    return "pushover.json", door.pushover_json(result)


def save_vtu(result: Any, path: str | PathLike[str]) -> None:
    _write_series(door.vtu_files(result, checked_path(path)))
