"""A fingerprint changes with the input, and with nothing else."""

import copy
import random
import threading
import types
from functools import partial

import numpy as np
import pytest
import shapely
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from kit import dual, e030, frame, nec, rectangle
from scipy import stats
from sweep_kit import defined, start

import femseis as fs
from femseis.units import g
from femseis.workflow.sweeping.fingerprint import OpaqueError, fingerprint

ATOMS = st.none() | st.booleans() | st.integers(-2, 2) | st.sampled_from([0.0, -0.0, 1.0, "", "1", "end", b"", b"1"])
VALUES = st.recursive(
    ATOMS | st.floats() | st.text(max_size=3) | st.frozensets(ATOMS, max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.tuples(inner, inner) | st.dictionaries(ATOMS, inner, max_size=2),
    max_leaves=6,
)


def spelt(value):
    """An independent account of a value."""
    if isinstance(value, frozenset):
        return "set", sorted(map(repr, value))
    if isinstance(value, list | tuple | dict):
        return type(value).__name__, [spelt(item) for item in (value.items() if isinstance(value, dict) else value)]
    return repr(value)


@seed(1)
@settings(max_examples=60)
@given(st.lists(VALUES, min_size=2, max_size=8))
def test_fingerprints_agree_exactly_when_values_do(values):
    prints = list(map(fingerprint, values))
    assert prints == [fingerprint(copy.deepcopy(value)) for value in values]
    assert [[a == b for a in prints] for b in prints] == [[spelt(a) == spelt(b) for a in values] for b in values]


def floored(corner):
    building = frame()
    building.add_floor(outline=[(10, 0), (corner, 8)], storeys=1)
    return building


def module(value):
    result = types.ModuleType("own_helpers")
    exec(f"K = {value}\ndef helper():\n    return K", vars(result))
    return result


PAIRS = {
    "a declared factor": lambda n: e030(ia=1.0) if n else e030(),
    "a floor's outline": lambda n: floored(11 + n),
    "a polygon": lambda n: shapely.box(0, 0, 1, 1 + n * 1e-15),
    "the middle of an array": lambda n: np.where(np.arange(5000) == 2500, n, 0),
    "an array's shape": lambda n: np.zeros((2, 3) if n else (3, 2)),
    "an array's type": lambda n: np.zeros(2, float if n else np.int64),
    "an array's mask": lambda n: np.ma.array([1, 2], mask=[0, n]),
    "a set": lambda n: {"a", n},
    "nesting": lambda n: [[1], 2] if n else [[1, 2]],
    "a spectrum's closure": lambda n: fs.Spectrum(lambda t: n, unit=g),
    "a code's spectrum": lambda n: e030(zone=3 + n).elastic_spectrum(),
    "a partial": lambda n: partial(max, n),
    "a bound method": lambda n: {"a": n}.get,
    "a random generator": lambda n: np.random.default_rng(n),
    "a generator's method": lambda n: random.Random(n).gauss,
    "a distribution": lambda n: stats.norm(n),
    "a module's constant": lambda n: module(n),
    "a helper's constant": lambda n: module(n).helper,
    "a library's function": lambda n: np.sin if n else np.cos,
}
SOURCES = {
    "a constant": "def f(): return {n}",
    "an operator": "def f(a): return a {sign} 1",
    "an attribute": "def f(a): return a.x{n}",
    "a default": "def f(a={n}): return a",
    "a keyword default": "def f(*, a={n}): return a",
    "a global in a comprehension": "K = {n}\ndef f(): return [K for _ in 'a']",
    "a global in an inner class": "K = {n}\ndef f():\n class A: k = K",
    "a recursive helper": "def h(k): return f(k) + {n}\ndef f(k): return h(k)",
    "a shadowed builtin": "{shadow}\ndef f(): return abs(1)",
    "a function's attribute": "def f(): return f.k\nf.k = {n}",
    "a cached helper": "import functools\n@functools.cache\ndef h(): return {n}\ndef f(): return h()",
    "a decorated helper": "import contextlib\n@contextlib.contextmanager\ndef h(): yield {n}\ndef f(): return h()",
    "a vectorised helper": "import numpy\nh = numpy.vectorize(lambda x: {n})\ndef f(): return h(1)",
    "an inherited property": "class A:\n k = property(lambda self: {n})\nclass B(A): ...\nf = B()",
    "a cached property": "import functools\nclass A:\n k = functools.cached_property(lambda self: {n})\nf = A()",
    "a value over a cached property": (
        "import functools\nclass A:\n k = functools.cached_property(lambda self: 0)\nf = A()\nf.k = {n}"
    ),
    "a slot": "class A: __slots__ = 'k',\nf = A()\nf.k = {n}",
    "an enum": "import enum\nclass A(enum.Enum): k = {n}\nf = A.k",
    "a named tuple": "import typing\nclass A(typing.NamedTuple): k: int\nf = A({n})",
    "a user's code": "import femseis\nclass A(femseis.codes.NEC):\n def k(self): return {n}\nf = A",
}


@pytest.mark.parametrize("what", PAIRS)
def test_a_change_in_a_value_is_seen(what):
    make = PAIRS[what]
    assert fingerprint(make(0)) == fingerprint(make(0)) != fingerprint(make(1))


@pytest.mark.parametrize("what", SOURCES)
def test_a_change_in_the_users_code_is_seen(what):
    same, again, other = (SOURCES[what].format(n=n, sign="+-"[n], shadow="abs = str" * n) for n in (0, 0, 1))
    assert fingerprint(defined(same)) == fingerprint(defined(again)) != fingerprint(defined(other))


def test_comments_and_unused_names_are_not_seen():
    edited = "OTHER = 3\n\nK = 1\ndef f(x):\n    # why\n    return K * x  # and how"
    assert fingerprint(defined(edited)) == fingerprint(defined("K = 1\ndef f(x):\n    return K * x"))


def test_use_leaves_a_fingerprint_as_it_was():
    building, code, section = dual(1), nec(), rectangle()
    building.add_columns(section, at=[(2.5, 4)])
    before, names = fingerprint((building, code)), set(vars(section))
    fs.analyse(building, code)
    assert set(vars(section)) > names
    assert fingerprint((building, code)) == before


def test_a_subclass_keeps_its_own_cached_values_and_drops_femseiss():
    source = "import femseis, functools\nclass f(femseis.Rectangle):\n cost = functools.cached_property(lambda self: 1)"
    section = defined(source)(width=0.3, depth=0.5, material=rectangle().material)
    before, names = fingerprint(section), set(vars(section))
    building = frame(1)
    building.add_columns(section, at=[(2.5, 4)])
    fs.analyse(building)
    assert set(vars(section)) > names
    assert fingerprint(section) == before
    vars(section)["cost"] = 2
    assert fingerprint(section) != before


def test_the_state_of_the_global_generators_is_not_seen():
    users = random.gauss, random.random, stats.norm, stats.norm(1, 2), stats.norm.cdf
    before = fingerprint(users)
    random.gauss(0, 1)
    stats.norm.rvs()
    assert fingerprint(users) == before


def test_what_cannot_be_seen_into_has_no_fingerprint():
    with pytest.raises(OpaqueError, match="lock"):
        fingerprint([threading.Lock()])


def test_every_process_gives_the_same_fingerprint(tmp_path):
    code = """
        import dataclasses, femseis as fs, kit
        from femseis.workflow.sweeping.fingerprint import fingerprint
        from random import gauss
        from scipy.stats import norm
        @dataclasses.dataclass(frozen=True)
        class Site:
            soil: str
            rule: object = lambda: 1
        SITES = {Site(soil) for soil in "abcdef"}
        def f(x):
            return x in {"a", "b", "c", "d"} and SITES and kit.dual()
        print(fingerprint((f, kit.dual(), kit.e030(), kit.nch433().elastic_spectrum(), kit, gauss, norm)))
    """
    folders = [tmp_path / seed for seed in "12"]
    for folder in folders:
        folder.mkdir()
    scripts = [start(folder, code, {"PYTHONHASHSEED": folder.name}) for folder in folders]
    first, second = (script.communicate(timeout=120) for script in scripts)
    assert first == second
    assert len(first[0].strip()) == 64
