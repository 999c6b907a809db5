"""The command line and results.json."""

import json
import re
import subprocess
import sys

import pytest
from kit import ROOT
from pytest import approx

from femseis.cli.main import main
from femseis.units import tonf

OFFICES = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.DOTALL)[1]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(source, *options, encoding="utf-8"):
        (tmp_path / "model.py").write_bytes(source.encode(encoding))
        return main(["run", "model.py", *options]), *capsys.readouterr()

    return run


def stored(path):
    return json.loads((path / "results.json").read_text(encoding="utf-8"))


def test_results_json(run, tmp_path):
    """The README's building is frame N3-Z4-S1, for which ETABS gives 0.418 s and 554.28 tonf."""
    status, out, _ = run(OFFICES, "--out", "deep/folder")
    assert status == 0
    assert "Side by side" in out
    document = stored(tmp_path / "deep" / "folder")
    assert document["format"] == 1
    assert [analysis["code"] for analysis in document["analyses"]] == ["E.030-2018", "NCh433-DS61", "NEC-SE-DS-2015"]
    peru = document["analyses"][0]
    assert peru["modes"][0]["period_s"] == approx(0.418, rel=0.005)
    assert sum(storey["mass_kg"] for storey in peru["storeys"]) == approx(554.28e3, rel=0.001)
    assert peru["x"]["modal_shear_N"] == approx(64.498 * tonf, rel=0.02)
    assert {check["status"] for check in peru["checks"]} == {"pass", "fail", "not_checked"}


def keys(value, path=""):
    if isinstance(value, dict):
        return {path}.union(*(keys(item, f"{path}.{key}") for key, item in value.items()))
    return {path}.union(*(keys(item, path) for item in value)) if isinstance(value, list) else {path}


def test_every_key_of_format_1_is_still_written(run, tmp_path):
    run(OFFICES)
    sample = json.loads((ROOT / "tests" / "results_format_1.json").read_text(encoding="utf-8"))
    assert keys(sample) <= keys(stored(tmp_path / "model_results"))


def test_no_code(run, tmp_path):
    status, out, _ = run(OFFICES.split("codes = [")[0], "--strict")
    (analysis,) = stored(tmp_path / "model_results")["analyses"]
    assert (status, analysis["code"], analysis["checks"], analysis["x"]["max_drift"]) == (0, None, [], None)
    assert "not checked" in out


def test_strict_and_json_only(run):
    status, out, _ = run(OFFICES, "--strict", "--json-only")
    assert status == 3
    assert out.count("\n") == 1


def test_new_writes_a_starter_that_runs_and_never_overwrites(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["new", "first.py"]) == 0
    assert main(["run", "first.py", "--strict"]) == 0
    starter = tmp_path / "first.py"
    starter.write_text(re.sub(r"# (building\.|fs\.codes)", r"\1", starter.read_text()))
    done = subprocess.run([sys.executable, "first.py"], capture_output=True, text=True, check=True)
    assert "Base shear in walls" in done.stdout
    assert main(["new", "first.py"]) == 2
    assert "already exists" in capsys.readouterr().err
    assert "\nbuilding.add_wall" in starter.read_text()


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("import femseis as fs\n\nfs.Concrete(fc=210)\n", r"model.py, line 3: Concrete fc is 210 Pa.*\n +fs.Concrete"),
        ("x = 1 / 0", "line 1: ZeroDivisionError"),
        ("building = (", "line 1: .*never closed"),
        ("raise SystemExit(0)", "SystemExit"),
        ("x = 1", "does not define `building`"),
        (OFFICES.replace("codes = [", "code, _, _ = ["), "no `codes`"),
        (OFFICES.replace("building.add_columns", "# "), "reaches the top of storey 1"),
        (OFFICES + "building.add_spectrum_case('E', fs.Spectrum(lambda t: t.x, unit=1), direction='x')", "Spectrum"),
    ],
)
def test_a_bad_model_gives_status_2_and_keeps_earlier_results(run, tmp_path, source, message):
    run(OFFICES)
    before = stored(tmp_path / "model_results")
    status, _, err = run(source)
    assert status == 2
    assert re.search(message, err)
    assert "Traceback" not in err
    assert stored(tmp_path / "model_results") == before


def test_missing_model_and_unwritable_folder(run, tmp_path, capsys):
    assert main(["run", "absent.py"]) == 2
    assert "Cannot read absent.py" in capsys.readouterr().err
    (tmp_path / "taken").write_text("a file")
    status, out, err = run(OFFICES, "--out", "taken")
    assert (status, "Cannot write" in err, "Side by side" in out) == (2, True, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["model.py", "taken"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_names_stay_text_in_any_encoding(run, tmp_path, encoding):
    name = 'Año "1" <b>{0}'
    assert run(OFFICES.replace('"Offices"', repr(name)).replace("\n", "\r\n"), encoding=encoding)[0] == 0
    assert stored(tmp_path / "model_results")["building"] == name


def test_a_legacy_code_page_is_named(run):
    status, _, err = run("# Diseño\n" + OFFICES, encoding="cp1252")
    assert (status, "UTF-8" in err) == (2, True)
