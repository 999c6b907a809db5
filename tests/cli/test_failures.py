"""How a command ends when something goes wrong, and what it leaves behind."""

import json
import os
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from kit import ROOT, e030, skeleton

import femseis as fs
from femseis.cli.main import main
from femseis.io.files import write_files
from femseis.units import kPa

MODEL = """import femseis as fs
from femseis.units import MPa, kPa
concrete = fs.Concrete(fc=28 * MPa)
building = fs.Building("Hut", grid=fs.Grid(x=[0, 5], y=[0, 4]), storey_heights=[3])
building.add_columns(fs.Rectangle(width=0.4, depth=0.4, material=concrete))
building.add_beams(fs.Rectangle(width=0.3, depth=0.5, material=concrete))
building.add_floor(dead=5 * kPa)
site = dict(edition=2018, zone=4, soil="S1", category="C", system="concrete_frame")
codes = [fs.codes.E030(**site)]
"""
SPECTRUM = "building.add_spectrum_case('E', fs.Spectrum({}, unit=9.81), direction='x')"
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and files")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(source, *options, command="run"):
        Path("model.py").write_text(source, "utf-8")
        return main([command, "model.py", "--json-only", *options]), capsys.readouterr().err

    yield run
    sys.modules.pop("neighbour", None)


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("width=0.4", "widht=0.4", "line 5: .*'widht'. Did you mean '?width"),
        ("storey_heights", "story_heights", "line 4: .*Did you mean '?storey_heights"),
        ("dead=", "weight=", "line 7: .*It takes dead, live"),
        ("width=0.4, depth=0.4, material=", "0.4, 0.4, ", "Name them.*width"),
        ("add_columns", "add_colums", r"Did you mean add_columns\?"),
        ("fs.Concrete", "fs.concrete", r"Did you mean fs.Concrete\?\n"),
        ("fs.Concrete", "Concrete", r"Did you mean fs.Concrete\?"),
        ("fs.codes.E030", "fs.E030", r"Did you mean fs.codes.E030\?"),
        ("fs.codes.E030", "fs.codes.E30", r"Did you mean E030\?"),
        ("import MPa", "import Mpa", r"Did you mean MPa\?"),
        ("import MPa, ", "import ", "Add `from femseis.units import MPa`"),
        ("28 *", "'28' *", "without quotes"),
        ("codes = [", "Codes = [", "no `codes`"),
        ("site)]", "site)]; hut = building; del building", "`building = hut`"),
        ("site)]", "site)]; building.rigid_zone = 1", "Give it to fs.Building"),
        ("site)]", "site)]; import sys; sys.exit()", "line 9: The model ends the program"),
        ("site)]", "site)]\n" + SPECTRUM.format("lambda t: [][1]"), r"line 10: Spectrum.*IndexError.*\n +building"),
        ("site)]", "site)]\n" + SPECTRUM.format("lambda t: __import__('sys').exit(0)"), "line 10: The model ends"),
        (
            "codes = [fs.codes.E030",
            "class Own(fs.codes.E030):\n    def design_spectrum(self, **_): return 1 / 0\ncodes = [Own",
            "line 10: ZeroDivisionError.*\n +def design_spectrum",
        ),
    ],
)
def test_a_mistake_shows_the_users_line_and_the_likely_remedy(run, right, wrong, message):
    status, err = run(MODEL.replace(right, wrong))
    assert (status, err.count("femseis: "), "Traceback" in err) == (2, 1, False)
    assert re.search(message, err)
    assert not Path("model_results").exists()


def test_a_mistake_in_an_imported_module_shows_both_lines(run):
    Path("neighbour.py").write_text("def size():\n    return {}['C1']\n", "utf-8")
    status, err = run("import neighbour\nneighbour.size()\n")
    assert status == 2
    assert re.search(r"neighbour.py, line 2: KeyError.*\n +return {}.*\nCalled from model.py, line 2:\n +neigh", err)


def test_a_scripts_functions_can_import_its_neighbours_and_the_path_is_put_back(run):
    Path("neighbour.py").write_text("PEAK = 0.3\n", "utf-8")
    before = sys.path.copy()
    assert run(MODEL + SPECTRUM.format("lambda t: __import__('neighbour').PEAK")) == (0, "")
    assert sys.path == before


def test_results_stay_where_the_command_said_if_the_script_changes_folder(run, tmp_path):
    Path("data").mkdir()
    assert run(f"{MODEL}import os; os.chdir('data')", "--out", "out") == (0, "")
    assert (tmp_path / "out" / "results.json").exists()


def test_misspelt_options_of_a_job_are_not_ignored(run):
    status, err = run(MODEL + "design_option = {'group': 'floor'}", command="design")
    assert (status, "Name it `design_options`" in err) == (2, True)


def test_warnings_about_units_show_with_json_only(run):
    status, err = run(MODEL + "building.add_line_load(600, members='A1-B1')")
    assert (status, "only 600 N/m" in err) == (0, True)


def test_a_code_of_ones_own_may_lie_in_a_folder_with_spaces(run):
    Path("My codes").mkdir()
    Path("My codes", "own.py").write_text("import femseis as fs\nclass Own(fs.codes.E030): pass\n", "utf-8")
    site = "edition=2018 zone=4 soil=S1 category=C system=concrete_frame"
    assert run(MODEL, "--code", f"{Path('My codes', 'own.py')}:Own", *site.split()) == (0, "")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["run", "model.py", "--jsononly"], r"Did you mean --json-only\?"),
        (["desing", "model.py"], r"Did you mean design\?"),
        (["run", "."], "is a folder"),
        (["import", "model.py"], "not an ETABS text model"),
    ],
)
def test_a_wrong_command_gets_one_line(capsys, words, message):
    with pytest.raises(SystemExit, match="2"):
        sys.exit(main(words))
    assert re.fullmatch(f"femseis: .*{message}.*\n", capsys.readouterr().err)


def test_an_unforeseen_error_has_a_traceback_only_if_asked(run, monkeypatch):
    monkeypatch.setattr("femseis.workflow.analyse.build_mesh", len)
    status, err = run(MODEL)
    assert (status, err.count("\n")) == (2, 1)
    assert re.search(r"unforeseen error in analyse.py, line \d+: TypeError", err)
    assert "Traceback" in run(MODEL, "--verbose")[1]


def test_python_suggests_the_nearest_name():
    with pytest.raises(AttributeError, match=r"Did you mean fs.analyse\?"):
        fs.analyze  # noqa: B018


# Being stopped.


@pytest.fixture
def usual_signals():
    """A test run in the background ignores Ctrl-C."""
    interrupt = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, interrupt)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_command_in_good_order(run, usual_signals, number):
    stop = SPECTRUM.format(f"lambda t: __import__('signal').raise_signal({int(number)})")
    assert run(MODEL + stop) == (128 + number, "femseis: Interrupted.\n")
    assert not Path("model_results").exists()
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


def contents(folder):
    return {path.name: path.read_text("utf-8") for path in folder.iterdir()}


@pytest.mark.parametrize("step", ["write_bytes", "replace", "unlink"])
def test_ctrl_c_waits_until_the_files_are_whole(tmp_path, monkeypatch, usual_signals, step):
    write_files({tmp_path / "a": "old", tmp_path / "b": "old"})
    plain = getattr(Path, step)
    with monkeypatch.context() as patch:
        patch.setattr(Path, step, lambda *arguments: signal.raise_signal(signal.SIGINT) or plain(*arguments))
        with pytest.raises(KeyboardInterrupt):
            write_files({tmp_path / "a": "new", tmp_path / "b": "new"})
    assert contents(tmp_path) == {"a": "new", "b": "new"}


def test_the_drafts_of_a_killed_process_go_with_the_next_write(tmp_path):
    write_files({tmp_path / "a": "old"})
    code = (
        "import os, pathlib, sys; from femseis.io.files import write_text; "
        "pathlib.Path.replace = lambda *_: os._exit(1); write_text(sys.argv[1], 'new')"
    )
    subprocess.run([sys.executable, "-c", code, tmp_path / "a"], cwd=ROOT, check=False)
    assert sorted(contents(tmp_path).values()) == ["new", "old"]
    (tmp_path / (living := f".femseis-{os.getpid()}-0123abcd-0.new")).write_text("in use", "utf-8")
    write_files({tmp_path / "b": "next"})
    assert contents(tmp_path) == {"a": "old", "b": "next", living: "in use"}


@posix
def test_a_pipe_or_a_device_is_not_replaced_by_a_file(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with pytest.raises(fs.InputError, match="not a file"):
        write_files({pipe: "text"})
    assert pipe.is_fifo()


# Other surroundings.


def test_threads_get_what_they_would_get_alone(tmp_path):
    building = skeleton()
    building.add_floor(dead=5 * kPa)
    jobs = [
        lambda: fs.analyse(building, e030()),
        lambda: fs.design(building, e030()),
        lambda: fs.pushover(building, e030(), roof_drift=0.004),
    ]

    def saved(n):
        jobs[n % 3]().save_json(path := tmp_path / f"{n}.json")
        return path.read_bytes()

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(saved, range(3))) == [saved(n) for n in range(3, 6)]


def test_allowing_unusual_magnitudes_does_not_reach_a_thread_already_running():
    with ThreadPoolExecutor(1) as pool:
        pool.submit(int).result()
        with fs.allow_unusual_magnitudes():
            assert isinstance(pool.submit(fs.Concrete, 210).exception(), fs.InputError)


@pytest.mark.parametrize("name", ["codes", "design"])
def test_one_thread_at_a_time_loads_a_name(monkeypatch, name):
    """Two that imported the codes at once would fail with a KeyError, now and then."""
    plain, others = fs.import_module, []

    def importing(module):
        with ThreadPoolExecutor(1) as pool:
            others.append(pool.submit(fs._LOADING.acquire, blocking=False).result())
        return plain(module)

    monkeypatch.setattr(fs, "import_module", importing)
    fs.__getattr__(name)
    assert others == [False]


def test_with_no_console_in_an_ascii_locale_beside_the_users_own_opensees_model(tmp_path):
    """As under pythonw or a daemon. Any use of the default encoding in femseis is an error here."""
    (tmp_path / "model.py").write_text(MODEL.replace("Hut", "Año 塔"), "utf-8")
    code = """if True:
        import os, sys, warnings
        warnings.filterwarnings("error", category=EncodingWarning, module="femseis")
        from femseis.cli.main import main
        from femseis.opensees.library import load
        ops = load()
        ops.model("basic", "-ndm", 2)
        ops.node(7, 1.0, 2.0)
        sys.stdin = sys.stdout = sys.stderr = None
        os.closerange(0, 3)
        found = main(["run", "model.py", "--json-only"]), main(["run", "absent.py"]), ops.getNodeTags()
        sys.exit(found != (0, 2, [7]))
    """
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-X", "warn_default_encoding", "-c", code]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | plain, capture_output=True, timeout=120)
    assert done.returncode == 0, done.stderr
    assert json.loads((tmp_path / "model_results" / "results.json").read_bytes())["building"] == "Año 塔"
