"""Writing files whole or not at all."""

import contextlib
import os
import re
import secrets
import signal
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path

from femseis.errors import InputError

ENDING_SIGNALS = tuple(getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name))

_ENDS = "new", "old"
_DRAFT = re.compile(r"\.femseis-([0-9]{1,9})-[0-9a-f]{8}-[0-9]+\.(new|old)")


def checked_path(path: object, use: str = "write") -> Path:
    if not isinstance(path, str | PathLike) or "\0" in str(path):
        raise InputError(f"The file to {use} is {path!r}. Give its name, or a pathlib.Path.")
    return Path(path)


def write_text(path: str | PathLike[str], text: str) -> None:
    write_files({checked_path(path): text})


def write_files(files: Mapping[Path, bytes | str]) -> None:
    """Write all the files or none: each is written beside its target, and a failure puts the earlier ones back."""
    with _signals_held():
        _write(files)
    for folder in {path.parent for path in files}:
        _clear_drafts(folder)


def _write(files: Mapping[Path, bytes | str]) -> None:
    stem = f".femseis-{os.getpid()}-{secrets.token_hex(4)}"
    drafts, backups = ({path: path.parent / f"{stem}-{n}.{end}" for n, path in enumerate(files)} for end in _ENDS)
    begun, target = [], Path()
    try:
        for target, contents in files.items():
            _check_replaceable(target)
            target.parent.mkdir(parents=True, exist_ok=True)
            drafts[target].write_bytes(contents.encode("utf-8", "replace") if isinstance(contents, str) else contents)
        for target in files:
            if len(files) > 1 and target.is_file():
                target.replace(backups[target])
            if len(files) > 1:
                begun.append(target)
            drafts[target].replace(target)
    except BaseException as error:
        for done in begun:
            with contextlib.suppress(OSError):
                if backups[done].exists():
                    backups.pop(done).replace(done)
                else:
                    done.unlink()
        if not isinstance(error, OSError):
            raise
        exists = os.path.isfile(target)  # noqa: PTH113 - pathlib raises on a name that the system forbids
        remedy = "Close it if another program has it open, or choose" if exists else "Choose"
        raise InputError(
            f"Cannot write {target}: {error.strerror}. {remedy} a folder you can write in. No file was changed."
        ) from None
    finally:
        for leftover in (*drafts.values(), *backups.values()):
            with contextlib.suppress(OSError):
                leftover.unlink()


@contextlib.contextmanager
def _signals_held() -> Iterator[None]:
    """A request to stop takes effect after the block. Only the main thread is ever interrupted."""
    caught: list[int] = []
    handlers = {}
    try:
        with contextlib.suppress(ValueError):  # on another thread
            for number in (signal.SIGINT, *ENDING_SIGNALS):
                if (handler := signal.getsignal(number)) not in (None, signal.SIG_IGN):
                    signal.signal(number, lambda number, frame: caught.append(number))
                    handlers[number] = handler
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if caught:
            signal.raise_signal(caught[0])


def _clear_drafts(folder: Path) -> None:
    """Delete the drafts of any process that was killed outright while it wrote."""
    with contextlib.suppress(OSError):
        for path in folder.glob(".femseis-*"):
            if draft := _DRAFT.fullmatch(path.name):
                import psutil

                if not psutil.pid_exists(int(draft[1])):
                    path.unlink()


def _check_replaceable(target: Path) -> None:
    if target.exists() and not target.is_file():  # a device or a pipe would be replaced, not written to
        raise InputError(f"Cannot write {target}: it is not a file. Choose another name. No file was changed.")
    # Where the system lets an open workbook be replaced, only its program's lock file shows that it is open.
    for lock in (f"~${target.name}", f".~lock.{target.name}#") if target.suffix.lower() == ".xlsx" else ():
        if (target.parent / lock).exists():
            raise InputError(
                f"{target} is open in a spreadsheet program. Close it, or delete {lock} beside it if it is not open, "
                "and try again. No file was changed."
            )
