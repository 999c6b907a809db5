"""The door through which results print, plot and save themselves."""

import ast
import subprocess
import sys
from importlib import import_module
from pathlib import Path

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


def test_the_typed_imports_agree_with_the_table():
    tree = ast.parse(Path(door.__file__).read_text("utf-8"))
    (typed,) = (node for node in tree.body if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING")
    imported = [(alias.name, line.module) for line in typed.body for alias in line.names]
    assert sorted(imported) == sorted(HOMES.items())
    assert len(HOMES) == sum(map(len, door._HOMES.values()))  # no name has two homes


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
