"""The door through which results print, plot and save themselves."""

import ast
import subprocess
import sys
from importlib import import_module
from inspect import signature

import pytest
from kit import ROOT

from femseis import door

HOMES = {name: f"femseis.report.{module}" for module, names in door._HOMES.items() for name in names}


def test_every_name_resolves():
    for name, module in HOMES.items():
        assert callable(getattr(door, name))
        assert getattr(door, name) is getattr(import_module(module), name)
    with pytest.raises(AttributeError, match="plot_nothing"):
        door.plot_nothing()


def test_every_call_fits_its_function_and_every_function_is_called():
    """mypy cannot see through the door."""
    trees = (ast.parse(path.read_text("utf-8")) for path in (ROOT / "femseis").rglob("*.py"))
    calls = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call)]
    through = [
        call for call in calls if isinstance(call.func, ast.Attribute) and getattr(call.func.value, "id", "") == "door"
    ]
    for call in through:
        signature(getattr(door, call.func.attr)).bind(*call.args, **{keyword.arg: None for keyword in call.keywords})
    assert sorted({call.func.attr for call in through}) == sorted(
        name for names in door._HOMES.values() for name in names
    )


def test_printing_a_result_loads_no_matplotlib():
    code = """
import sys
sys.path[:0] = sys.argv[1:]
import femseis as fs
from kit import e030, frame, nch433
from push_kit import post
compared = fs.analyse(frame(1), [e030(), nch433()])
print(compared, compared[0], compared[0].modes, fs.design(frame(1), e030()), fs.pushover(post()))
print(fs.displacement_design(frame(1), e030(), system="frame", drift=0.02))
assert "matplotlib" not in sys.modules
"""
    child = subprocess.run([sys.executable, "-c", code, ROOT, ROOT / "tests"], capture_output=True, text=True)
    assert child.returncode == 0, child.stderr
    assert "Verdict" in child.stdout
