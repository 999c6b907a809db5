"""Many cases in parallel, into one table."""

import linecache
import secrets
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import Any, Protocol

from femseis.errors import InputError
from femseis.model import limits
from femseis.model import validate as v
from femseis.progress import progress_line
from femseis.workflow.sweep_result import Sweep
from femseis.workflow.sweeping.cases import Cases
from femseis.workflow.sweeping.local import run_locally
from femseis.workflow.sweeping.packing import ResultError, pack
from femseis.workflow.sweeping.remote import checked_executor, run_on
from femseis.workflow.sweeping.store import Store
from femseis.workflow.sweeping.task import Outcome, Row, Task, describe, versions


class _DaskClient(Protocol):
    def get_executor(self) -> Executor: ...


def sweep(
    function: Callable[..., Mapping[str, Any] | Iterable[Mapping[str, Any]]],
    cases: Iterable[Mapping[str, Any]] | Mapping[str, Iterable[Any]],
    *,
    workers: int | None = None,
    executor: Executor | _DaskClient | None = None,
    resume: str | PathLike[str] | None = None,
    progress: bool | None = None,
) -> Sweep:
    """Call `function(**case)` for every case, in parallel, and gather what it returns in one table.

    A case that raises an exception or kills its worker is a failed row, and costs no other case.

    Args:
        function: Returns a dict of numbers and text, which is one row, or returns or yields several such dicts.
        cases: A list of dicts of keyword arguments; or a dict of lists, for every combination of them.
        workers: How many local processes to use. By default, one for each core.
        executor: In place of local processes, a `concurrent.futures` executor or a Dask client. It is left open.
        resume: A file that keeps each case as it ends. A case found there is not run again, unless its arguments,
            the function or femseis have changed. Changes in files that the function reads are not seen.
        progress: Whether to show a line of progress on standard error. By default, only on a terminal.

    Raises:
        InputError: An argument is wrong, or `resume` is some other kind of file.
    """
    if not callable(function):
        raise InputError(f"The function is {function!r}. Give the function itself, without calling it.")
    if workers is not None:
        workers = v.whole("workers", workers, low=1)
        limits.SWEEP_WORKERS.enforce(workers, "The sweep asks for")
        if executor is not None:
            raise InputError("Both workers and executor are given. Give one: an executor has its own workers.")
    pool = None if executor is None else checked_executor(executor)
    with progress_line(progress) as show:
        run = _Run(Cases(function, cases), resume)
        count = len(run.cases.keywords) - run.reused
        try:
            show(run.status())
            tasks = run.tasks()
            with closing(run_locally(tasks, count, workers) if pool is None else run_on(pool, tasks, count)) as ends:
                for index, outcome in ends:
                    run.record(index, outcome)
                    show(run.status())
            show(run.status())
        except KeyboardInterrupt as interruption:
            interruption.add_note(run.kept())
            raise
    return Sweep._of(run.cases.inputs, [run.outcomes[n] for n in range(len(run.outcomes))], run.reused)


class _Run:
    """A sweep under way: the cases, those that have ended, and the store that keeps them."""

    def __init__(self, cases: Cases, resume: str | PathLike[str] | None) -> None:
        self.cases = cases
        self.unusual = v.vouched()
        self.copy_modules, obstacle = _try_packing(cases.function)
        self.store = None if resume is None else Store(resume)
        self.keys: dict[int, str] = {}
        self.outcomes: dict[int, Outcome] = {}
        if obstacle:
            warnings.warn(
                f"Workers import your modules from disk and ignore changes made to them in memory, because {obstacle}. "
                f"{'No case can be resumed. ' if self.store else ''}"
                "Move what cannot be copied into a function, or pass the changed values as arguments.",
                stacklevel=3,
            )
        elif self.store:
            self.keys, obstacle = cases.keys(self.unusual)
            if obstacle:
                warnings.warn(f"Not every case can be resumed, because {obstacle}. Those run every time.", stacklevel=3)
            self.outcomes = {n: Outcome(self.store.rows[key]) for n, key in self.keys.items() if key in self.store.rows}
        self.reused, self.failed = len(self.outcomes), 0
        self.start = time.monotonic()

    def tasks(self) -> Iterator[Task]:
        for index, case in enumerate(self.cases.keywords):
            if index in self.outcomes:
                continue
            try:
                call = pack((self.cases.function, case), copy_modules=self.copy_modules)
            except ResultError as error:
                self.record(index, Outcome(error=str(error)))
            except Exception as error:
                remedy = "Pass what it is made from, and make it inside the function."
                self.record(
                    index, Outcome(error=f"An argument cannot be sent to a worker: {describe(error)}. {remedy}")
                )
            else:
                yield Task(index, call, self.unusual, versions(), secrets.token_hex(16))

    def record(self, index: int, outcome: Outcome) -> None:
        inputs = self.cases.inputs[index]
        if error := _located(outcome) or _clash(inputs, outcome.rows):
            outcome = Outcome(error=error)
            self.failed += 1
        elif self.store and index in self.keys:
            self.store.add(self.keys[index], inputs, outcome.rows)
        self.outcomes[index] = outcome

    def status(self) -> str:
        done, total = len(self.outcomes), len(self.cases.keywords)
        parts = [f"Sweep: {done} of {total} cases"]
        parts += [f"{count} {what}" for count, what in ((self.reused, "reused"), (self.failed, "failed")) if count]
        if self.reused < done < total:
            left = (time.monotonic() - self.start) / (done - self.reused) * (total - done)
            parts.append(f"about {left / 60:.0f} min left" if left > 120 else f"about {left:.0f} s left")
        return ", ".join(parts)

    def kept(self) -> str:
        if not self.store:
            return "To keep the finished cases of an interrupted sweep, give fs.sweep a file as resume=."
        count = sum(key in self.store.rows for key in self.keys.values())
        return f"{count} of {len(self.cases.keywords)} cases are kept in {self.store.path}. Run it again to go on."


def _try_packing(function: object) -> tuple[bool, str]:
    """Whether the user's modules can be copied; if not, why. Workers then import what may not be what is here."""
    try:
        pack(function)
    except Exception as error:
        reason = describe(error)
    else:
        return True, ""
    try:
        pack(function, copy_modules=False)
    except ResultError as error:
        raise InputError(f"The function uses a result made outside it. {error}") from None
    except Exception as error:
        raise InputError(
            f"The function, or something that it uses, cannot be sent to a worker: {describe(error)}. "
            "Open files, connections and the like inside the function."
        ) from None
    return False, f"a module that the function uses cannot be copied ({reason})"


def _located(outcome: Outcome) -> str:
    """The error with the user's own line, which is read here because a worker does not have a notebook's cells."""
    if outcome.place is None:
        return outcome.error
    file, number = outcome.place
    linecache.checkcache(file)
    line = linecache.getline(file, number).strip()
    return f"{outcome.error} ({Path(file).name}, line {number}{f': {line}' if line else ''})"


def _clash(inputs: Row, rows: Iterable[Row]) -> str:
    for row in rows:
        for name in (name for name in row if name in inputs):
            if row[name] != inputs[name] and repr(row[name]) != repr(inputs[name]):  # NaN is not equal to itself
                return f"The function returned {name!r} as {row[name]!r}, but an argument has that name. Rename one."
    return ""
