"""The table that a sweep makes, and the mistakes that it catches."""

import csv
import io
import random
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from kit import e030, frame, nch433, rectangle
from pytest import approx
from sweep_kit import defined, on_threads

import femseis as fs
from femseis.cli.script import run_script
from femseis.progress import progress_line
from femseis.units import g


def test_every_combination_comes_in_order():
    table = on_threads(lambda a, b: {"sum": a + b, "big": np.float64(a) > 1}, {"a": np.arange(1, 3), "b": [0.5, 7]})
    assert list(table.to_dict()) == ["a", "b", "sum", "big", "status", "error"]
    assert table["sum"].tolist() == [1.5, 8, 2.5, 9]
    assert [table[name].dtype.kind for name in ("a", "b", "big", "status")] == ["i", "f", "b", "O"]
    assert next(iter(table)) == {"a": 1, "b": 0.5, "sum": 1.5, "big": False, "status": "ok", "error": ""}
    assert "sum" in table
    assert not table.failures
    with pytest.raises(fs.InputError, match="The column is 'total'. Choose from 'a', 'b', 'sum'"):
        table["total"]


def test_a_case_gives_any_number_of_rows_and_may_repeat_its_arguments():
    table = on_threads(lambda n, tag="": [{"n": n, "k": k} for k in range(n)], [{"n": 2}, {"n": 0, "tag": "none"}])
    assert [(row["n"], row["tag"], row["k"]) for row in table] == [(2, None, 0), (2, None, 1), (0, "none", None)]


def test_generators_may_yield_one_dict_again_and_again():
    def counting(name, count):
        reused = {}
        for reused[name] in range(count):
            yield reused

    table = on_threads(lambda n: counting("k", n + 1), counting("n", 2))
    assert [(row["n"], row["k"]) for row in table] == [(0, 0), (1, 0), (1, 1)]


def test_a_failure_is_one_row_with_the_users_line():
    def inverse(x):
        if x == 3:
            sys.exit("enough")
        return {"inverse": 1 / x}

    table = on_threads(inverse, {"x": [2, 0, 3]})
    assert table["inverse"] == approx([0.5, np.nan, np.nan], nan_ok=True)
    assert table.failures["x"].tolist() == [0, 3]
    line = inverse.__code__.co_firstlineno
    assert str(table).splitlines() == [
        "Sweep: 3 rows, 2 failed",
        "   x  inverse  status",
        "-  -  -------  ------",
        "1  2      0.5  ok",
        "2  0        -  failed",
        "3  3        -  failed",
        f'Row 2: ZeroDivisionError: division by zero (test_sweep.py, line {line + 3}: return {{"inverse": 1 / x}})',
        f'Row 3: SystemExit: enough (test_sweep.py, line {line + 2}: sys.exit("enough"))',
    ]


def test_a_long_table_prints_its_ends():
    lines = str(on_threads(lambda: [{"k": k} for k in range(500)], [{}])).splitlines()
    assert len(lines) == 64
    assert lines[-1].split() == ["500", "499", "ok"]


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda x: fs.analyse(frame(1)), "returned an object of type Analysis. Return a dict"),
        (lambda x: None, "returned None. Return a dict"),
        (lambda x: [1.0], "returned a list that holds an object of type float"),
        (lambda x: "text", "returned an object of type str. Return a dict"),
        (lambda x: (n for n in [1]), "returned an object of type generator that holds an object of type int"),
        (lambda x: {"drifts": np.ones(3)}, "ndarray as 'drifts'. Give one number"),
        (lambda x: {"status": "pass"}, "the key 'status'"),
        (lambda x: {1: 2}, "the key 1"),
        (lambda x: {"x": 2}, "returned 'x' as 2, but an argument has that name"),
        (lambda x: {"fc": fs.Concrete(fc=210).fc}, "Did you mean 210 * kgf / cm**2"),
    ],
)
def test_what_is_not_a_row_is_explained(function, message):
    assert message in on_threads(function, [{"x": 1}])["error"][0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"function": {"a": 1}}, "without calling it"),
        ({"function": lambda x, lock=threading.Lock(): {}}, "cannot be sent to a worker.*lock"),  # noqa: B008
        ({"cases": []}, "cases is empty"),
        ({"cases": {}}, "cases is empty"),
        ({"cases": {"x": []}}, r"cases\['x'\] is empty"),
        ({"cases": {"x": "S1"}}, "Give a list of values to try"),
        ({"cases": [{"x": 1}, 2]}, "Case 2 is 2. Give a dict"),
        ({"cases": {"y": [1, 2]}}, r"takes \(x\), but the cases give y"),
        ({"cases": {"error": [1]}}, "called 'error'"),
        ({"workers": 0}, "workers is 0"),
        ({"workers": 2, "executor": ThreadPoolExecutor()}, "Both workers and executor"),
        ({"executor": ThreadPoolExecutor}, "Give a concurrent.futures executor"),
        ({"resume": True}, "resume is True"),
        ({"progress": "yes"}, "progress is 'yes'"),
    ],
)
def test_mistakes_are_raised_before_anything_runs(arguments, message):
    with pytest.raises(fs.InputError, match=message):
        fs.sweep(**{"function": lambda x: {}, "cases": [{"x": 1}]} | arguments)


def test_a_bad_case_costs_only_itself():
    table = on_threads(lambda x: {}, [{"x": threading.Lock()}, {"y": 1}, {"x": 1}])
    assert table["status"].tolist() == ["failed", "failed", "ok"]
    assert "cannot be sent to a worker" in table["error"][0]


def test_a_design_or_an_analysis_is_refused_with_what_to_pass():
    design = fs.design(frame(1), e030())
    errors = on_threads(lambda x: {}, {"x": [design, [design.analysis], design.building]})["error"]
    assert "Pass `design.building`" in errors[0]
    assert "call fs.analyse inside the function" in errors[1]
    assert errors[2] == ""
    with pytest.raises(fs.InputError, match="made outside it.*Pass `design.building`"):
        on_threads(lambda x: {"weight": design.analysis.weight}, {"x": [1]})


def test_a_seed_set_in_the_function_reaches_names_imported_from_random_and_scipy():
    source = """
        import random, numpy
        from random import gauss
        from scipy.stats import norm
        def f(seed):
            random.seed(seed)
            numpy.random.seed(seed)
            return {"python": gauss(0, 1), "scipy": norm.rvs()}
    """
    table = fs.sweep(defined(source), {"seed": [1, 2]}, workers=1)
    assert table["python"].tolist() == [random.Random(seed).gauss(0, 1) for seed in (1, 2)]
    assert table["scipy"].tolist() == [np.random.RandomState(seed).standard_normal() for seed in (1, 2)]


def test_objects_are_named_and_namesakes_numbered():
    spectrum = fs.Spectrum(lambda t: 0.3, unit=g, name="flat")
    things = [frame(), nch433(label="rock"), spectrum, rectangle(), (3, 2.5), e030(), e030(zone=3), e030()]
    assert on_threads(lambda thing: {}, {"thing": things})["thing"].tolist() == [
        "Test", nch433(label="rock").title, "flat", "Rectangle(width=0.3, depth=0.5)", "[3, 2.5]",
        "E.030-2018 #1", "E.030-2018 #2", "E.030-2018 #1",
    ]  # fmt: skip


def test_each_case_has_its_own_copy_of_everything():
    shared = []

    def grow(building, n):
        shared.append(n)
        building.add_load_case("wind")
        return {"seen": len(shared)}

    building = frame()
    assert on_threads(grow, {"building": [building], "n": range(3)})["seen"].tolist() == [1, 1, 1]
    assert (shared, list(building.parts.load_cases)) == ([], ["dead", "live"])


def test_classes_and_caches_of_a_notebook_travel_and_are_left_as_they_were():
    source = """
        import enum, functools, dataclasses
        Soil = enum.Enum("Soil", "rock clay")
        @functools.cache
        def factorial(n):
            return n * factorial(n - 1) if n else 1
        @dataclasses.dataclass
        class Site:
            soil: Soil
            @functools.cached_property
            def factor(self):
                return factorial(self.soil.value + 2)
            def method(self): ...
        def f(site):
            return {"factor": site.factor, "same": isinstance(site, Site) and site.soil is Soil.clay}
    """
    names = defined(source).__globals__
    method = names["Site"].method
    (row,) = on_threads(names["f"], [{"site": names["Site"](names["Soil"].clay)}])
    assert (row["factor"], row["same"]) == (24, True)
    assert names["Site"].method is method


def test_unusual_magnitudes_are_allowed_in_the_workers_too():
    with fs.allow_unusual_magnitudes():
        assert on_threads(lambda size: {"area": rectangle(size, size).width ** 2}, {"size": [9]})["area"] == [81]


def test_a_model_script_sweeps_with_its_neighbours_as_they_are_in_memory(tmp_path, monkeypatch):
    (tmp_path / "site_data.py").write_text("ZONE, SOIL = 1, 1\ndef product():\n    return ZONE * SOIL\n")
    (tmp_path / "model.py").write_text(
        "import site_data\nsite_data.SOIL = 10\n"
        "def case(zone):\n    site_data.ZONE = zone\n    return {'product': site_data.product()}\n"
    )
    case = run_script(tmp_path / "model.py")["case"]
    monkeypatch.setitem(sys.modules, "site_data", sys.modules.pop("site_data"))
    (tmp_path / "site_data.py").unlink()
    assert fs.sweep(case, {"zone": [2, 3]}, workers=1)["product"].tolist() == [20, 30]


def test_csv_keeps_numbers_exact_and_text_as_text(tmp_path):
    texts = ["=1+1", " @x", "-2+3", 'año, "1"\n2']
    on_threads(lambda text: {"=n": -0.1 - 0.2, "gap": np.nan}, {"text": texts}).save_csv(tmp_path / "a.csv")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["text", "'=n", "gap", "status", "error"]
    assert [row[0] for row in rows] == ["'=1+1", "' @x", "'-2+3", texts[3]]
    assert rows[0][1:] == ["-0.30000000000000004", "", "ok", ""]


def test_csv_replaces_a_csv_but_not_a_store(tmp_path):
    store, other = tmp_path / "study.jsonl", tmp_path / "a.csv"
    table = on_threads(lambda x: {}, {"x": [1]}, resume=store)
    before = store.read_bytes()
    with pytest.raises(fs.InputError, match="study.jsonl is the store of a sweep.*another name"):
        table.save_csv(store)
    assert store.read_bytes() == before
    other.write_text("old")
    table.save_csv(other)
    assert other.read_text("utf-8-sig").startswith("x,status")


def test_progress_in_a_log_is_sparing_and_only_on_request(capsys):
    on_threads(lambda x: {"y": 1 / x}, {"x": range(20)})
    assert capsys.readouterr().err == ""
    on_threads(lambda x: {"y": 1 / x}, {"x": range(20)}, progress=True)
    lines = capsys.readouterr().err.splitlines()
    assert (lines[0], lines[-1]) == ("Sweep: 0 of 20 cases", "Sweep: 20 of 20 cases, 1 failed")
    assert len(lines) < 20


def test_progress_on_a_terminal_rewrites_one_line(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress_line(None) as show:
        show("a long text")
        show("short")
    assert terminal.getvalue() == "\ra long text\rshort      \n"
