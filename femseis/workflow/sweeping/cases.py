"""The cases of a sweep: reading them, naming them in the table, and telling whether they have changed."""

import contextlib
import inspect
import itertools
import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from os import PathLike, fspath
from typing import Any, TypeAlias

import femseis
from femseis.errors import InputError
from femseis.model import limits
from femseis.model import validate as v
from femseis.workflow.sweeping.fingerprint import OpaqueError, fingerprint, software
from femseis.workflow.sweeping.task import RESERVED, Row, Scalar, scalar

Case: TypeAlias = dict[str, Any]

_LONGEST = 80  # characters in the name of an object that has none


class Cases:
    def __init__(self, function: Callable[..., object], given: object) -> None:
        self.function = function
        self.keywords = _expand(given)
        _check_signature(function, self.keywords)
        self._digests: dict[int, str] = {}  # by id, since many cases share one building
        self.inputs = self._inputs()

    def _digest(self, value: object) -> str:
        if id(value) not in self._digests:
            self._digests[id(value)] = fingerprint(value)
        return self._digests[id(value)]

    def keys(self, setting: object) -> tuple[dict[int, str], str]:
        """The fingerprint of each case that has one, by index; and why some have none."""
        try:
            common = femseis.__version__, software(), setting, fingerprint(self.function)
        except OpaqueError as error:
            return {}, f"the function cannot be fingerprinted ({error})"
        keys, reason = {}, ""
        repeats = Counter[str]()
        for index, case in enumerate(self.keywords):
            try:
                key = fingerprint([(name, self._digest(case[name])) for name in sorted(case)])
            except OpaqueError as error:
                reason = reason or f"case {index + 1} cannot be fingerprinted ({error})"
                continue
            repeats[key] += 1  # equal cases may be random trials, so each has its own result
            keys[index] = fingerprint((common, key, repeats[key]))
        return keys, reason

    def _inputs(self) -> list[Row]:
        """The cases as the table shows them. Objects that differ but share a name are numbered."""
        rows: list[Row] = [dict.fromkeys(case) for case in self.keywords]
        namesakes: dict[tuple[str, str], list[int]] = defaultdict(list)
        for index, case in enumerate(self.keywords):
            for column, value in case.items():
                try:
                    rows[index][column] = scalar(value)
                except TypeError:
                    rows[index][column] = name = _name(value)
                    namesakes[column, name].append(index)
        for (column, name), indices in namesakes.items():
            values = [self.keywords[index][column] for index in indices]
            if any(value is not values[0] for value in values):
                identities = list(map(self._identity, values))
                numbers = {identity: n for n, identity in enumerate(dict.fromkeys(identities), 1)}
                for index, identity in zip(indices, identities, strict=True):
                    rows[index][column] = f"{name} #{numbers[identity]}" if len(numbers) > 1 else name
        return rows

    def _identity(self, value: object) -> str | int:
        try:
            return self._digest(value)
        except OpaqueError:
            return id(value)


def _expand(given: object) -> list[Case]:
    if isinstance(given, Mapping):
        lists = [_values(name, values) for name, values in given.items()]
        v.listed("cases", given)
        limits.SWEEP_CASES.enforce(math.prod(map(len, lists)), "Every combination would make")
        cases = [dict(zip(given, values, strict=True)) for values in itertools.product(*lists)]
    else:
        example = "a dict of the function's arguments, such as {'zone': 4}"
        if isinstance(given, Iterable) and not isinstance(given, str):
            # Copy each as it comes, since a generator may change one dict and yield it again.
            given = (dict(v.instance(f"Case {n}", case, Mapping, example)) for n, case in enumerate(given, 1))
        cases = v.listed("cases", given)
    for name in dict.fromkeys(name for case in cases for name in case):
        if v.text("The name of an argument", name) in RESERVED:
            raise InputError(f"An argument is called {name!r}, as is a column that the sweep adds. Rename it.")
    return cases


def _values(name: object, values: object) -> list[Any]:
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"cases[{name!r}] is {values!r}. Give a list of values to try, even if it has only one.")
    return v.listed(f"cases[{name!r}]", values)


def _check_signature(function: Callable[..., object], cases: list[Case]) -> None:
    """A mistake in every case is raised at once. One in a few cases is theirs alone."""
    try:
        signature = inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):
        return
    for case in cases[1:]:
        with contextlib.suppress(TypeError):
            signature.bind(**case)
            return
    try:
        signature.bind(**cases[0])
    except TypeError as error:
        raise InputError(
            f"The function takes {signature}, but the cases give {', '.join(cases[0]) or 'nothing'}: {error}. "
            "Name the keys of each case after its arguments."
        ) from None


def _name(value: Any) -> str:
    if isinstance(value, PathLike):
        return str(fspath(value))
    for attribute in ("title", "name", "__name__"):
        with contextlib.suppress(Exception):  # a user's property may raise anything
            if isinstance(name := getattr(value, attribute), str) and name:
                return str.__str__(name)  # plain, though it be a message
    text = " ".join(_spelt_out(value).split())
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 3]}..."


def _spelt_out(value: Any) -> str:
    if isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1:
        return f"[{', '.join(map(_brief, itertools.islice(value, _LONGEST)))}]"
    if is_dataclass(value):
        given = [(spec, getattr(value, spec.name, None)) for spec in fields(value) if spec.repr]
        settings = [
            f"{spec.name}={_brief(item)}"
            for spec, item in given
            if _is_scalar(item) and (spec.default is MISSING or item != spec.default)
        ]
        return f"{type(value).__name__}({', '.join(settings)})"
    return re.sub(r" at 0x[0-9a-fA-F]+", "", repr(value))


def _is_scalar(value: object) -> bool:
    try:
        scalar(value)
    except TypeError:
        return False
    return True


def _brief(value: object) -> str:
    if not _is_scalar(value):
        return _name(value)
    plain: Scalar = scalar(value)
    return f"{plain:g}" if isinstance(plain, float) else str(plain)
