"""Running OpenSees in a reusable child process.

OpenSees has one global domain, prints banners and ends the process on some bad input, so it is kept out of the
user's. This is a plain subprocess rather than a process pool because it must also start from notebooks, unguarded
scripts and the daemonic workers of multiprocessing, and must end by itself when its parent is killed.
"""

import atexit
import contextlib
import marshal
import os
import pickle
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar, cast

from femseis.errors import AnalysisError
from femseis.messages import msg

T = TypeVar("T")

_BOOT = (
    "import marshal, sys; sys.path[:], *given = marshal.loads(sys.stdin.buffer.read(int(sys.argv[1]))); "
    "from femseis.opensees.serve import main; main(*given)"
)
_BY_PIPE = sys.platform == "linux"  # how the worker learns that its parent has ended
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # or Windows opens a console for it under a windowed program


class _Process:
    def __init__(self) -> None:
        with contextlib.ExitStack() as kept, contextlib.ExitStack() as passed:
            self.log = kept.enter_context(tempfile.TemporaryFile(buffering=0))
            lifeline = None
            if _BY_PIPE:
                lifeline, held_end = os.pipe()
                while lifeline < 3:  # a daemon has closed its standard streams, and the worker needs their numbers
                    passed.callback(os.close, lifeline)
                    passed.callback(os.close, held_end)
                    lifeline, held_end = os.pipe()
                passed.callback(os.close, lifeline)
                kept.enter_context(os.fdopen(held_end, "wb", buffering=0))
            # The path goes by pipe, since Windows limits the length of a command.
            start = marshal.dumps((_search_path(), os.getpid(), lifeline))
            self.child = subprocess.Popen(
                [sys.executable, "-c", _BOOT, str(len(start))],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self.log,
                cwd=tempfile.gettempdir(),  # Windows cannot remove or rename a folder that a process is in
                pass_fds=() if lifeline is None else (lifeline,),
                creationflags=_NO_WINDOW,
            )
            self.files = kept.pop_all()
        assert self.child.stdin is not None
        with contextlib.suppress(OSError):  # the first request reports a process that has died
            self.child.stdin.write(start)
            self.child.stdin.flush()

    def ask(self, request: object) -> tuple[bool, Any]:
        """Whether the request succeeded; and its answer, or why it did not."""
        assert self.child.stdin is not None
        assert self.child.stdout is not None
        try:
            pickle.dump(request, self.child.stdin)
            self.child.stdin.flush()
            return pickle.load(self.child.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.child.wait(timeout=5)
            if self.child.returncode == -9:
                return False, msg("its process ended with status -9, as when it is killed for lack of memory")
            return False, msg("its process ended with status {status}", status=self.child.returncode)

    def last_words(self) -> str:
        self.log.seek(max(0, self.log.seek(0, os.SEEK_END) - 400))
        return " ".join(self.log.read().decode(errors="replace").split())

    def stop(self) -> None:
        self.child.kill()
        with contextlib.suppress(OSError), self.child, self.files:
            pass


def _search_path() -> list[str]:
    folders = []
    for entry in sys.path:
        with contextlib.suppress(OSError):  # the working folder may have been removed
            folders.append(str(Path(str(entry)).absolute()))
    return folders


class _Worker:
    """The one process, which is started again whenever it has died."""

    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self.lock = threading.Lock()
        self.process: _Process | None = None

    def running(self) -> _Process:
        if self.process is None or self.process.child.poll() is not None:
            self.stop()
            try:
                self.process = _Process()
            except OSError as error:
                text = msg("The process for OpenSees cannot be started: {error}.", error=error)
                raise AnalysisError(text) from None
        return self.process

    def stop(self) -> None:
        if self.process is not None:
            self.process.stop()
            self.process = None


_WORKER = _Worker()
atexit.register(_WORKER.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_WORKER.forget)  # a forked copy must not share the parent's pipes


def warm_up() -> None:
    """Start the worker without waiting for it, so that OpenSees loads while the caller meshes."""
    with _WORKER.lock:
        _WORKER.running()


@contextlib.contextmanager
def _asking() -> Iterator[Callable[..., Any]]:
    with _WORKER.lock:
        process = _WORKER.running()

        def ask(*request: object) -> Any:
            succeeded, answer = process.ask(request)
            if not succeeded:
                output = process.last_words() or msg("none")
                raise AnalysisError(msg("OpenSees failed: {why}. Its last output: {output}", why=answer, output=output))
            return answer

        try:
            yield ask
        except BaseException:
            _WORKER.stop()  # after a failure or Ctrl-C its state is unknown
            raise
        process.log.seek(0)  # so that the log does not grow, nor a later failure quote this work
        process.log.truncate()


def run(function: Callable[..., T], *arguments: object) -> T:
    """Call `function(ops, *arguments)` in the worker, on an empty domain."""
    with _asking() as ask:
        return ask("run", function, arguments)


@contextlib.contextmanager
def session(kind: Callable[..., T], *arguments: object) -> Iterator[T]:
    """Make `kind(ops, *arguments)` in the worker, on an empty domain, and yield a stand-in that calls its methods."""
    with _asking() as ask:
        ask("keep", kind, arguments)
        yield cast(T, _Remote(ask))


class _Remote:
    def __init__(self, ask: Callable[..., Any]) -> None:
        self._ask = ask

    def __getattr__(self, name: str) -> Callable[..., Any]:
        return lambda *arguments: self._ask("call", name, arguments)
