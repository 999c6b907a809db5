"""Running a user's model script to get its building and codes."""

import contextlib
import difflib
import linecache
import os
import sys
import tokenize
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any

from femseis.codes.base import Code
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.model.building import Building

_MODULE = "__femseis_model__"  # not "__main__", so that the script's own main block does not run


def run_script(path: Path) -> dict[str, Any]:
    """The names that the script defines."""
    source = _read(path)
    module = sys.modules[_MODULE] = types.ModuleType(_MODULE)
    module.__file__ = str(path.absolute())
    linecache.cache[str(path)] = len(source), None, source.split("\n"), str(path)  # in whatever encoding it was
    sys.path.insert(0, folder := str(path.resolve().parent))  # as `python model.py` would
    arguments, sys.argv = sys.argv, [str(path)]
    try:
        exec(compile(source, str(path), "exec"), vars(module))
    except (Exception, SystemExit) as error:
        from femseis.cli.error_messages import at_users_line

        raise InputError(at_users_line(error) or f"{path}: {error!r}") from None
    finally:
        sys.argv = arguments
        with contextlib.suppress(ValueError):
            sys.path.remove(folder)
        # The script's functions may yet import its neighbours, which must not hide the libraries that femseis loads.
        if folder not in sys.path:
            sys.path.append(folder)
    return vars(module)


def load_model(path: Path) -> tuple[Building, list[Code]]:
    return model_of(path, run_script(path))


def job_options(path: Path, names: dict[str, Any], function: Callable[..., Any]) -> dict[str, Any]:
    """The script's `design_options` for fs.design, and the like."""
    job = function.__name__
    if (wanted := f"{job}_options") not in names:
        # One such as `design_options_2` was put aside on purpose.
        others = {name.lower(): name for name, value in names.items() if isinstance(value, dict) and wanted not in name}
        for near in difflib.get_close_matches(wanted, others, 1, 0.85):
            raise InputError(f"{path} defines `{others[near]}`, which would be ignored. Name it `{wanted}`.")
    given = v.instance(f"`{wanted}` in {path}", names.get(wanted, {}), dict, f"a dict of fs.{job}'s options")
    for key in given:
        v.choice(f"A {job} option", key, function.__kwdefaults__ or ())
    return given


def model_of(path: Path, names: dict[str, Any]) -> tuple[Building, list[Code]]:
    """The `building` and the `codes` among the names that a script defines."""
    if (building := names.get("building")) is not None:
        v.instance(f"`building` in {path}", building, Building, "an fs.Building")
    else:
        for name in (name for name, value in names.items() if isinstance(value, Building)):
            raise InputError(f"{path} does not define `building`. Add the line `building = {name}`.")
        raise InputError(
            f"{path} does not define `building`. Write `building = fs.Building(...)` at its top level, "
            "outside `if __name__ == '__main__':`."
        )
    misnamed = difflib.get_close_matches("codes", [name.lower() for name in names if _holds_code(names[name])], 1, 0.5)
    if "codes" not in names and (misnamed or any(isinstance(value, Code) for value in names.values())):
        raise InputError(f"{path} defines a code but no `codes`. Write `codes = [...]`, or `codes = []` for none.")
    given = names.get("codes") or []
    codes = [given] if isinstance(given, Code) else v.listed(f"`codes` in {path}", given, empty=True)
    return building, [v.instance(f"An item of `codes` in {path}", c, Code, "a code from fs.codes") for c in codes]


def _holds_code(value: object) -> bool:
    return any(isinstance(item, Code) for item in (value if isinstance(value, list | tuple) else [value]))


def _read(path: Path) -> str:
    if os.path.isdir(path):  # noqa: PTH112 - pathlib raises on a name that the system forbids
        raise InputError(f"{path} is a folder. Give the model's own file: a .py, .e2k or .$et.")
    if path.suffix.lower() != ".py":
        raise InputError(
            f"{path} is not a Python script or an ETABS text model. Give a .py, .e2k or .$et file; "
            "`femseis new model.py` writes a script."
        )
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    try:
        if data[:2] in (b"\xff\xfe", b"\xfe\xff"):  # what Windows PowerShell and Notepad call Unicode
            return data.decode("utf-16")
        with tokenize.open(path) as file:
            source = file.read()
    except (SyntaxError, UnicodeError):
        source = "\0"
    if "\0" in source:
        raise InputError(f"{path} is not UTF-8 text. Save it again with the encoding UTF-8.")
    return source
