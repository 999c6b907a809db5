"""The model that a command works on: a script or an ETABS file, with the codes named on the command line."""

import argparse
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import MISSING, dataclass, field, fields
from inspect import isabstract
from pathlib import Path
from typing import Any

from femseis import codes
from femseis.cli.script import job_options, model_of, run_script
from femseis.codes import Code
from femseis.errors import InputError
from femseis.io.files import write_text
from femseis.model import validate as v
from femseis.model.building import Building
from femseis.report.wording import noted, warning_lines

_ETABS = (".e2k", ".$et", ".edb", ".ebk")


@dataclass(frozen=True)
class Model:
    path: Path
    building: Building
    codes: list[Code]
    names: dict[str, Any] = field(default_factory=dict)  # those that a script defines

    def options(self, function: Callable[..., Any]) -> dict[str, Any]:
        return job_options(self.path, self.names, function)


def load(options: argparse.Namespace, *, one: bool = False) -> Model:
    """The model on the command line, with the codes that it asks for.

    Each `--code` is the number of one of a script's codes, or a code's name and settings. A job that takes `one` code
    takes the last of them, and is about the real building.
    """
    path = options.model
    wanted = _wanted(options)[-1:] if one else _wanted(options)
    named = {n: make_code(name, words) for n, (name, *words) in enumerate(wanted) if not _is_number(name, words)}
    if path.suffix.lower() in _ETABS:
        from femseis.etabs.read import read_etabs

        if len(named) < len(wanted):
            raise InputError(f"{path} has no codes to choose by number. Give a code's name and its settings.")
        restore = options.restore_dropped or one or bool(named)
        building = read_etabs(path, accept_skipped=options.accept_skipped, restore_dropped=restore)
        _show_warnings(options, building)
        return Model(path, building, list(named.values()))
    start = Path.cwd()
    names = run_script(path)
    if Path.cwd() != start:  # results go where the command said, wherever the script has moved to
        vars(options)["out"] = start / (vars(options).get("out") or f"{path.stem}_results")
        vars(options)["save"] = (picture := vars(options).get("save")) and start / picture
    building, listed = model_of(path, names)
    _show_warnings(options, building)
    chosen = [
        named.get(n) or listed[v.choice(f"--code (of {path})", int(name), range(1, len(listed) + 1)) - 1]
        for n, (name, *_) in enumerate(wanted)
        if listed or n in named
    ]
    return Model(path, building, chosen or listed, names)


def _show_warnings(options: argparse.Namespace, building: Building) -> None:
    """Print the building's warnings, where no summary will."""
    for line in warning_lines(building.notes) if options.json_only else ():
        print(line, file=sys.stderr)


def write_script(options: argparse.Namespace, file: Path) -> str:
    """Write the script of an ETABS file. Returns the account of the import."""
    from femseis.etabs.expressions import call
    from femseis.etabs.read import import_model

    calls = []
    for name, *words in _wanted(options):
        kind = type(make_code(name, words))
        if ":" in name:
            raise InputError(f"--code {name} is your own. Import without it, and add it to the script's `codes`.")
        home = "codes" if hasattr(codes, kind.__name__) else "codes.historic"
        calls.append(call(f"{home}.{kind.__name__}", **_settings(words)))
    building, program = import_model(options.model, options.accept_skipped, options.restore_dropped or bool(calls))
    write_text(file, program.script(calls))
    return "\n".join([*warning_lines(building.notes), noted({}, building.notes)])


def _wanted(options: argparse.Namespace) -> list[list[str]]:
    """Each `--code` as words: a name, which may be a path with spaces in it, and then its settings."""
    return [re.split(r"\s+(?=\w+=)", text.strip()) for text in options.code]


def _is_number(name: str, settings: Sequence[str]) -> bool:
    return not settings and name.removeprefix("-").isdecimal()


def make_code(source: str, words: Sequence[str]) -> Code:
    """A code from its name, or FILE.py:NAME, and settings such as zone=4."""
    kind, settings = _code_class(source), _settings(words)
    specs = {spec.name: spec for spec in fields(kind) if spec.init}
    for key in settings:
        v.choice(f"A setting of {kind.__name__}", key, specs)
    needed = [key for key, spec in specs.items() if spec.default is MISSING and spec.default_factory is MISSING]
    if missing := [f"{key}=" for key in needed if key not in settings]:
        raise InputError(f"{kind.__name__} also needs {' '.join(missing)}. docs/codes.md lists their values.")
    return kind(**settings)  # type: ignore[arg-type]


def _code_class(source: str) -> type[Code]:
    file, _, name = source.rpartition(":")
    names = run_script(Path(file)) if file else vars(codes) | vars(codes.historic)
    classes = {label: kind for label, kind in names.items() if isinstance(kind, type) and issubclass(kind, Code)}
    known = {label: kind for label, kind in sorted(classes.items()) if not isabstract(kind)}
    return known[v.choice("The code", {_plain(label): label for label in known}.get(_plain(name), name), known)]


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))


def _settings(words: Sequence[str]) -> dict[str, object]:
    settings: dict[str, object] = {}
    for word in words:
        key, equals, text = word.partition("=")
        if not equals or key in settings:
            raise InputError(f"{word!r} is repeated or is not a setting. Give each once, such as zone=4.")
        settings[key] = _value(text)
    return settings


def _value(text: str) -> object:
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            pass
    return {"true": True, "false": False}.get(text.lower(), text)
