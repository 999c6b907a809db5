"""An exception as one message that shows the user's own line, in place of a traceback."""

import builtins
import difflib
import inspect
import linecache
import re
import sys
import traceback
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import FrameType

import femseis
from femseis import units
from femseis.errors import FemseisError
from femseis.workflow.sweeping.libraries import is_library


def at_users_line(error: BaseException) -> str | None:
    """An error with the line of the user's code that led to it; None if none took part."""
    message = str(error) if isinstance(error, FemseisError) else _described(error)
    if isinstance(error, SyntaxError) and error.lineno and not (error.filename or "<").startswith("<"):
        return f"{error.filename}, line {error.lineno}: {error.msg}{_quoted(error.text)}"
    frames = list(_users_frames(error))
    if isinstance(error, FemseisError) and error.__cause__:  # its own words on what the user's function raised
        frames += _users_frames(error.__cause__)
    if not frames:
        return None
    places = [(frame.f_code.co_filename, line) for frame, line in frames]
    file, line = places[-1]
    text = f"{file}, line {line}: {message}{_hint(error, frames[-1][0])}{_quoted(linecache.getline(file, line))}"
    script = places[0][0]
    if script != file:
        caller = [number for name, number in places if name == script][-1]
        text += f"\nCalled from {script}, line {caller}:{_quoted(linecache.getline(script, caller))}"
    return text


def unforeseen(error: BaseException) -> str:
    """An exception that femseis did not foresee, with the last line of femseis that it passed through."""
    ours = [(frame, line) for frame, line in traceback.walk_tb(error.__traceback__) if _module(frame) == "femseis"]
    place = "".join(f" in {Path(frame.f_code.co_filename).name}, line {line}" for frame, line in ours[-1:])
    return f"An unforeseen error{place}: {_described(error)}"


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def _users_frames(error: BaseException) -> Iterator[tuple[FrameType, int]]:
    for frame, line in traceback.walk_tb(error.__traceback__):
        if not frame.f_code.co_filename.startswith("<") and not is_library(_module(frame)):
            yield frame, line


def _described(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return (
            f"The model ends the program, with SystemExit({error.code!r}). "
            "Remove that, or put it under `if __name__ == '__main__':`."
        )
    return f"{type(error).__name__}: {error}".removesuffix(": ")


def _quoted(line: str | None) -> str:
    return f"\n    {line.strip()}" if line and line.strip() else ""


def _hint(error: BaseException, frame: FrameType) -> str:
    """The likeliest remedy for a wrong name."""
    text = str(error)
    if isinstance(error, NameError) and (name := error.name):
        if name in units.__all__:
            return f". Add `from femseis.units import {name}`."
        if name == "fs":
            return ". Add `import femseis as fs`."
        if name in femseis.__all__:
            return f". Did you mean fs.{name}?"
        return _nearest(name, [*frame.f_locals, *frame.f_globals, *vars(builtins)])
    if isinstance(error, AttributeError) and error.name:
        return _nearest(error.name, _public(error.obj))
    if isinstance(error, ImportError) and (match := re.match(r"cannot import name '(\w+)'", text)):
        return _nearest(match[1], _public(sys.modules.get(error.name or "")))
    if isinstance(error, TypeError):
        if match := re.fullmatch(r"([\w.]+)\(\) got an unexpected keyword argument '(\w+)'", text):
            known = _keywords(match[1])
            return _nearest(match[2], known) or (f". It takes {', '.join(known)}." if known else "")
        if (match := re.match(r"([\w.]+)\(\) takes .* positional argument", text)) and (known := _keywords(match[1])):
            return f". Name them, as in keyword=value. It takes {', '.join(known)}."
        if re.search(r"multiply sequence by non-int|for \^: 'float'", text):
            return ". Multiply each number by its unit, without quotes or brackets, and write a power as m**2."
    return ""


def _public(owner: object) -> list[str]:
    return getattr(owner, "__all__", None) or dir(owner) if inspect.ismodule(owner) else dir(owner)


def _nearest(name: str, names: Iterable[str]) -> str:
    known = {other.lower(): other for other in sorted(names) if not other.startswith("_") and other != name}
    return "".join(f". Did you mean {known[near]}?" for near in difflib.get_close_matches(name.lower(), known, 1))


def _keywords(qualified: str) -> list[str]:
    """The parameters of a function or method of femseis, which Python's message names by its defining class."""
    first, _, method = qualified.partition(".")
    for name, module in list(sys.modules.items()):
        owner = vars(module).get(first) if name.startswith("femseis.") else None
        if inspect.isfunction(function := getattr(owner, method, None) if method else owner):
            parameters = inspect.signature(function).parameters.values()
            return [one.name for one in parameters if one.name != "self" and one.kind != one.VAR_KEYWORD]
    return []
