"""Digests of values and functions that are the same in every process, and change whenever the value does.

Neither `==` nor `repr` will do, since values that behave differently may compare and print alike; nor will a pickle,
which varies with the order of sets and with what has been cached. Where in doubt, two things count as different.
"""

import copyreg
import dis
import hashlib
import sys
from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping, MutableMapping
from functools import cached_property, lru_cache, reduce
from pathlib import Path
from types import CellType, CodeType, FunctionType, GetSetDescriptorType, MappingProxyType, MethodType, ModuleType
from typing import Any, cast

import femseis
from femseis.messages import Message
from femseis.workflow.sweeping.libraries import is_library, library_version

_GLOBALS = {"LOAD_GLOBAL", "LOAD_NAME", "LOAD_FROM_DICT_OR_GLOBALS", "STORE_GLOBAL", "DELETE_GLOBAL"}
# What Python itself notes in a class or module: where it lies, and caches.
_NOTES = frozenset({
    "__builtins__", "__cached__", "__dict__", "__doc__", "__file__", "__firstlineno__", "__loader__", "__module__",
    "__name__", "__package__", "__path__", "__slotnames__", "__spec__", "__warningregistry__", "__weakref__",
    "_abc_impl",
})  # fmt: skip
CACHED_FUNCTION: type = type(lru_cache(len))
_HEAP_TYPE = 1 << 9  # the flag of classes that are not built in
_GENERATORS = (("random", "_inst"), ("numpy.random.mtrand", "_rand"))


class OpaqueError(Exception):
    """A value cannot be seen into, so nothing can say whether it has changed."""


def fingerprint(value: object) -> str:
    try:
        return _Walk({}).digest(value)
    except OpaqueError:
        raise
    except Exception as error:  # a user's `__reduce__` may raise anything
        raise OpaqueError(f"{type(error).__name__}: {error}") from None


def software() -> str:
    """Python, OpenSeesPy and femseis. Its source counts too, as a checkout changes without changing its version."""
    from importlib.metadata import distributions

    solver = [package.version for package in distributions(name="openseespy")][:1]
    sources = [path.read_bytes() for path in sorted(Path(femseis.__file__).parent.rglob("*.py"))]
    return fingerprint((sys.implementation.cache_tag, solver, sources))


def global_generator(value: object) -> tuple[str, str] | None:
    """The module and name of the value, if it is the generator that `random.gauss` or SciPy's `norm` draws from."""
    for module, name in _GENERATORS:
        if module in sys.modules and getattr(sys.modules[module], name) is value:
            return module, name
    return None


class _Walk:
    def __init__(self, seen: MutableMapping[int, tuple[int, object]], count: int = 0) -> None:
        self.seen, self.count = seen, count  # holding each object keeps its id from being used again
        self.hash = hashlib.sha256()

    def digest(self, value: object) -> str:
        self.add(value)
        return self.hash.hexdigest()

    def write(self, tag: str, data: bytes = b"") -> None:
        self.hash.update(f"{tag} {len(data)}:".encode() + data)

    def each(self, tag: str, values: Iterable[object]) -> None:
        self.write(tag)
        for value in values:
            self.add(value)
        self.write("end")

    def add(self, value: Any) -> None:
        if isinstance(value, Message):  # it counts as its English text
            value = str(value)
        kind = type(value)
        if value is None or value is ... or value is NotImplemented or kind in (bool, int, float, complex, str):
            self.write(kind.__name__, ascii(value).encode())
        elif kind in (bytes, bytearray):
            self.write(kind.__name__, bytes(value))
        elif kind is tuple:
            self.each("tuple", value)
        elif kind is frozenset:
            self.each("frozenset", self.unordered(value))
        elif id(value) in self.seen:
            self.write(f"again {self.seen[id(value)][0]}")
        else:
            self.seen[id(value)] = self.count, value
            self.count += 1
            self.each(kind.__name__, self.contents(value))

    def unordered(self, values: Iterable[object]) -> list[str]:
        return sorted(_Walk(ChainMap({}, self.seen), self.count).digest(value) for value in values)

    def contents(self, value: Any) -> Iterable[object]:
        kind = type(value)
        if kind is list:
            return value
        if kind in (dict, MappingProxyType):
            return value.items()  # in order, which a loop over it can see
        if isinstance(value, set | frozenset):
            return kind, *self.unordered(value), value.__getstate__()
        if isinstance(value, ModuleType):
            return _name(value.__name__, "") if is_library(value.__name__) else _names(vars(value))
        if isinstance(value, type | FunctionType):
            if _in_library(value):
                return _name(value.__module__, value.__qualname__)
            if isinstance(value, FunctionType):
                return _function(value)
            return value.__qualname__, kind, value.__bases__, *_names(vars(value))
        if home := global_generator(value):  # each worker has its own, so its state here decides nothing
            return _name(*home)
        return _wrapped(value) or _reduced(value)


def _name(module: str, name: str) -> tuple[str, str, str]:
    return module, library_version(module), name


def _names(namespace: Mapping[str, object], skip: frozenset[str] = _NOTES) -> list[tuple[str, object]]:
    return [(name, namespace[name]) for name in sorted(namespace) if name not in skip]


def _in_library(value: type | FunctionType) -> bool:
    """Whether the name says all there is to say, as it does not of a closure that a library made."""
    if not is_library(value.__module__):
        return False
    if isinstance(value, type) and not value.__flags__ & _HEAP_TYPE:
        return True
    home: object = sys.modules.get(value.__module__)
    return reduce(lambda owner, name: getattr(owner, name, None), value.__qualname__.split("."), home) is value


def _function(function: FunctionType) -> Iterator[object]:
    yield function.__name__, function.__code__, function.__defaults__, function.__kwdefaults__
    yield function.__closure__, *_names(vars(function), frozenset())
    if is_library(home := function.__globals__.get("__name__")):
        yield _name(str(home), "")
        return
    for name in sorted(set(_globals(function.__code__)) & function.__globals__.keys()):
        yield name, function.__globals__[name]


def _globals(code: CodeType) -> Iterator[str]:
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    for n, step in enumerate(steps):
        if step.opname in _GLOBALS:
            yield step.argval
        elif step.opname == "IMPORT_NAME" and (steps[n - 2].argval or not is_library(step.argval)):  # relative, or own
            raise OpaqueError(f"{code.co_name}() imports {step.argval or '.'!r} as it runs; import it at the top")
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _globals(constant)


def _wrapped(value: Any) -> tuple[object, ...]:
    """The insides of Python's own machinery, which `__reduce__` does not give."""
    if isinstance(value, CodeType):  # without its file and lines, so that comments may change
        names = value.co_names, value.co_varnames, value.co_freevars, value.co_cellvars
        arguments = value.co_argcount, value.co_posonlyargcount, value.co_kwonlyargcount
        return value.co_code, value.co_consts, value.co_exceptiontable, value.co_flags, names, arguments
    if isinstance(value, CellType):
        return ("empty",) if value == CellType() else ("cell", value.cell_contents)
    if isinstance(value, MethodType):
        return value.__func__, value.__self__
    if isinstance(value, staticmethod | classmethod):
        return (value.__func__,)
    if isinstance(value, property):
        return value.fget, value.fset, value.fdel
    if isinstance(value, cached_property):
        return (value.func,)
    if isinstance(value, GetSetDescriptorType):
        return (value.__qualname__,)
    if isinstance(value, CACHED_FUNCTION):
        return (value.__wrapped__,)  # type: ignore[attr-defined]
    return ()


def _reduced(value: Any) -> tuple[object, ...]:
    """What pickle would rebuild the value from, less what libraries have cached in it."""
    kind = type(value)
    reducer = copyreg.dispatch_table.get(kind)
    recipe: Any = reducer(value) if reducer else value.__reduce_ex__(4)
    if isinstance(recipe, str):  # a global name
        module = getattr(value, "__module__", None) or kind.__module__
        if not is_library(module):
            raise OpaqueError(f"{recipe} of {module} is known only by its name")
        return _name(module, recipe)
    make, arguments, state, items, pairs = (*recipe, None, None, None)[:5]
    if type(state) is dict and all(type(name) is str for name in state):
        state = _names(state, _cached_properties(cast(Any, kind)))
    return kind, make, arguments, state, tuple(items or ()), tuple(pairs or ())


@lru_cache(maxsize=256)
def _cached_properties(kind: type) -> frozenset[str]:
    """The names that libraries cache in a class. A user's own may have been assigned, or have gone stale."""
    owners = {name: base for base in reversed(kind.__mro__) for name in vars(base)}
    return frozenset(
        name
        for name, base in owners.items()
        if isinstance(vars(base)[name], cached_property) and is_library(base.__module__)
    )
