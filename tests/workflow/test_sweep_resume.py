"""Resuming a sweep, and the file that it resumes from."""

import json
import math
import shutil
import sys
import uuid

import pytest
from kit import ROOT, frame
from sweep_kit import defined, on_threads

import femseis as fs
from femseis.messages import msg
from femseis.workflow.sweeping.store import Store

SAMPLE = ROOT / "tests" / "sweep_format_1.jsonl"


def stamp(x):
    return {"run": uuid.uuid4().hex}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "new folder" / "store.jsonl"


def test_only_new_and_changed_cases_run(path):
    building = frame()
    first = on_threads(stamp, {"x": [1, 2, building]}, resume=path)
    building.add_load_case("wind")
    second = on_threads(stamp, {"x": [3, 2, building, 1, frame()]}, resume=path)
    old = first["run"].tolist()
    assert [old.index(run) if run in old else None for run in second["run"]] == [None, 1, None, 0, 2]
    assert (first.reused, second.reused) == (0, 3)


def test_a_changed_function_setting_or_version_runs_again(path, monkeypatch):
    def reused(factor):
        return on_threads(lambda x: {"y": factor * x}, {"x": [1]}, resume=path).reused

    assert [reused(2), reused(2), reused(3)] == [0, 1, 0]
    with fs.allow_unusual_magnitudes():
        assert reused(2) == 0
    monkeypatch.setattr(fs, "__version__", "99")
    assert reused(2) == 0


def test_messages_are_stored_and_given_as_plain_text(path):
    def study(text, check):
        return {"name": check.name, msg("Note"): msg("Shape of mode {mode}", mode=2)}

    def run(kind):
        check = fs.Check(name=kind(msg("Drift")), clause="5.2")
        return on_threads(study, [{"text": kind(msg("Period")), "check": check}], resume=path)

    first, again, plain = run(lambda message: message), run(lambda message: message), run(str)
    assert (first.reused, again.reused, plain.reused) == (0, 1, 1)
    row = {"text": "Period", "check": "Drift", "name": "Drift", "Note": "Shape of mode 2", "status": "ok", "error": ""}
    for sweep in (first, again, plain):
        assert list(sweep) == [row]
        assert {type(text) for own in sweep for text in (*own, *own.values())} == {str}
    assert json.loads(path.read_text().splitlines()[1])["rows"] == [{"name": "Drift", "Note": "Shape of mode 2"}]


def test_failed_cases_run_again(path, tmp_path):
    def read(name):
        return {"text": (tmp_path / name).read_text()}

    assert on_threads(read, {"name": ["late"]}, resume=path).failures
    (tmp_path / "late").write_text("here")
    assert on_threads(read, {"name": ["late"]}, resume=path)["text"] == ["here"]


def test_equal_cases_keep_their_own_results(path):
    first = on_threads(stamp, [{"x": 1}] * 2, resume=path)["run"].tolist()
    second = on_threads(stamp, [{"x": 1}] * 3, resume=path)["run"].tolist()
    assert second[:2] == first
    assert len(set(second)) == 3


def test_values_come_back_exactly_from_strict_json(path):
    row = {"a": 0.1 + 0.2, "b": 2.0, "c": 2**70, "d": True, "e": None, "f": "nan", "ñ\n": math.nan, "h": -math.inf}
    fresh, stored = (on_threads(lambda: [row, {}], [{}], resume=path) for _ in range(2))
    assert stored.reused == 1
    assert repr(list(stored)) == repr(list(fresh))
    assert all(json.loads(line, parse_constant=pytest.fail) for line in path.read_text("ascii").splitlines())


def test_a_torn_line_costs_one_case(path):
    on_threads(stamp, {"x": range(3)}, resume=path)
    path.write_bytes(path.read_bytes()[:-9])
    assert [on_threads(stamp, {"x": range(3)}, resume=path).reused for _ in range(2)] == [2, 3]


def test_what_cannot_be_fingerprinted_is_never_reused(path):
    late = defined("def f(x):\n    import kit\n    return {'y': kit.E}")
    for _ in range(2):
        with pytest.warns(UserWarning, match=r"f\(\) imports 'kit' as it runs"):
            table = on_threads(late, {"x": [1]}, resume=path)
        assert (table.reused, table["status"][0]) == (0, "ok")
    for expected in (0, 1):
        with pytest.warns(UserWarning, match="case 2 cannot be fingerprinted"):
            assert on_threads(stamp, {"x": [1, late]}, resume=path).reused == expected


def test_a_module_that_cannot_be_copied_is_imported_and_never_reused(path, tmp_path, monkeypatch):
    (tmp_path / "locking.py").write_text(
        "import threading\nLOCK = threading.Lock()\ndef f(x):\n    with LOCK:\n        return {'y': x}\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    from locking import f

    monkeypatch.setitem(sys.modules, "locking", sys.modules.pop("locking"))
    for _ in range(2):
        with pytest.warns(UserWarning, match="cannot be copied.*No case can be resumed"):
            table = on_threads(f, {"x": [4]}, resume=path)
        assert (table.reused, table["y"][0]) == (0, 4)
    with pytest.warns(UserWarning, match="ignore changes made to them in memory.*lock") as warned:
        on_threads(f, {"x": [4]})
    assert "resumed" not in str(warned[0].message)


@pytest.mark.parametrize(
    "lose", [lambda path: path.unlink(), lambda path: path.write_text(""), lambda path: shutil.rmtree(path.parent)]
)
def test_a_store_lost_during_a_sweep_starts_again(path, lose):
    store = Store(path)
    store.add("first", {}, ({"y": 1},))
    lose(path)
    store.add("second", {}, ({"y": 2},))
    assert Store(path).rows == store.rows == {"second": ({"y": 2},)}


def test_a_full_disk_does_not_end_the_sweep(path, monkeypatch):
    def full(self, text):
        if "fingerprint" in text:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(Store, "_append", full)
    with pytest.warns(UserWarning, match="No space left") as warned:
        assert on_threads(stamp, {"x": range(3)}, resume=path)["status"].tolist() == ["ok"] * 3
    assert len(warned) == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"zone,drift\n4,0.005\n", "not the store of a sweep"),
        (b'{"format": 1, "analyses": []}', "not the store of a sweep"),
        (b"PK\x03\x04\xff\x00", "not the store of a sweep"),
        (b'{"format": "1", "kind": "femseis sweep"}\n', "not a number"),
        (b'{"format": 2, "kind": "femseis sweep"}\n', "in format 2.*Upgrade femseis"),
        ('{"format": 1, "kind": "femseis sweep"}\n'.encode("utf-16"), "saved as UTF-16"),
    ],
)
def test_other_files_are_refused_and_untouched(tmp_path, content, message):
    (other := tmp_path / "other").write_bytes(content)
    with pytest.raises(fs.InputError, match=message):
        on_threads(stamp, {"x": [1]}, resume=other)
    assert other.read_bytes() == content


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(fs.InputError, match="Give resume a file you can write"):
        on_threads(stamp, {"x": [1]}, resume=tmp_path)


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n")])
def test_format_1_opens_and_grows(tmp_path, encoding, newline):
    copy = tmp_path / SAMPLE.name
    copy.write_text(SAMPLE.read_text("ascii"), encoding, newline=newline)
    before = copy.read_bytes()
    first, second = Store(copy).rows.values()
    assert first == ({"period": 0.418, "modes": 9, "regular": True, "note": "año", "ratio": math.inf},)
    assert second == ({"direction": "x", "drift": 0.00725}, {"direction": "y", "drift": None})
    assert [on_threads(stamp, {"x": [1]}, resume=copy).reused for _ in range(2)] == [0, 1]
    assert copy.read_bytes().startswith(before)
