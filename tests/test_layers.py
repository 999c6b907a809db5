"""What the import contracts of pyproject.toml cannot see: no package uses another's private names."""

import ast
from collections import defaultdict

from kit import ROOT

SOURCE = ROOT / "femseis"
OF_NAMED_TUPLES = {"_replace", "_asdict", "_fields", "_make"}


def is_private(name):
    return name.startswith("_") and not name.endswith("_") and name not in OF_NAMED_TUPLES


def defined(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.attr


def used(tree):
    """Each attribute, keyword and imported name, with its line."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            yield node.attr, node.lineno
        elif isinstance(node, ast.keyword) and node.arg:
            yield node.arg, node.lineno
        elif isinstance(node, ast.alias):
            yield node.name, node.lineno


def foreign_private_names(trees):
    """`trees` are by path within the package."""
    homes = defaultdict(set)
    for path, tree in trees.items():
        for name in defined(tree):
            homes[name].add(path.split("/")[0])
    return [
        f"{path}:{line} {name}"
        for path, tree in trees.items()
        for name, line in used(tree)
        if is_private(name) and homes[name] and path.split("/")[0] not in homes[name]
    ]


def test_no_package_uses_the_private_names_of_another():
    trees = {
        path.relative_to(SOURCE).as_posix(): ast.parse(path.read_text(encoding="utf-8"))
        for path in SOURCE.rglob("*.py")
    }
    assert len(trees) > 200
    assert not foreign_private_names(trees)


def test_a_private_name_of_another_package_is_found():
    trees = {
        "codes/base.py": ast.parse("class Code:\n    def _period(self): ..."),
        "codes/nec.py": ast.parse("code._period()"),
        "workflow/seismic.py": ast.parse("code._period()"),
    }
    assert foreign_private_names(trees) == ["workflow/seismic.py:1 _period"]
