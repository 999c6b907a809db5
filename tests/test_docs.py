"""The manual's examples and commands run, it quotes what they print, and its links lead somewhere."""

import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import etabs_kit
import pytest
from kit import ROOT, e030, frame
from pytest import approx

import femseis as fs
from femseis.cli.main import main
from femseis.report.html import page as report
from femseis.report.workbook import book as workbook

PAGES = {page.name: page for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
FENCE = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
BLOCKS = {name: FENCE.findall(page.read_text("utf-8")) for name, page in PAGES.items()}
SCRIPTS = {"tutorial.md": "offices.py", "inicio.md": "vivienda.py"}  # these pages write a model, and run commands on it
EXAMPLES = [name for name, blocks in BLOCKS.items() if "python" in dict(blocks) and name not in SCRIPTS]
READERS_FILES = {
    "tower.e2k": etabs_kit.text(),
    "site.csv": "0,0.2\n4,0.05\n",
    "soils.txt": "0 2 3\n4 1 2\n",
    "factor_C.txt": "0 2.5\n4 0.2\n",
}


def words(line):
    return [float(word) if re.fullmatch(r"\d+\.\d+", word) else word for word in line.split()]


def assert_quoted(quoted, printed):
    """Each line, in order. A figure may move in its last digits from one version of OpenSees to another."""
    lines = map(words, printed.splitlines())
    for line in quoted.splitlines():
        wanted = [approx(word, rel=0.002) if isinstance(word, float) else word for word in words(line)]
        assert line == "..." or wanted in lines, f"The page has\n{line}\nbut this was printed:\n{printed}"


@pytest.mark.parametrize("page", EXAMPLES)
def test_examples_run(page, tmp_path, monkeypatch, capsys, no_pictures):
    monkeypatch.chdir(tmp_path)
    for name, text in READERS_FILES.items():
        Path(name).write_text(text, "utf-8")
    names, printed = {"__name__": "__main__"}, ""
    if "Given a `building`" in " ".join(PAGES[page].read_text("utf-8").split()):
        names |= {"fs": fs, "building": frame(1, units="tonf-m"), "codes": [e030()]}
    for kind, text in BLOCKS[page]:
        if kind == "text":
            assert_quoted(text, printed)
        elif kind == "python" and text.startswith("import opensees_model"):  # OpenSees stays out of this process
            printed += subprocess.run([sys.executable, "-c", text], capture_output=True, text=True, check=True).stdout
        elif kind == "python":
            if "to_pandas" in text:
                pytest.importorskip("pandas", reason="pandas is an optional extra")
            exec(text, names)
            printed += capsys.readouterr().out
    assert re.search(r"\d\.\d", printed)
    assert not re.search(r"\bnan\b", printed)


@pytest.mark.parametrize("page", SCRIPTS)
def test_commands_run(page, tmp_path, monkeypatch, capsys):
    """Each `python` block is added to the end of the model, as the reader does."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(report, "report_html", lambda *_: "")  # both are slow, and have their own tests
    monkeypatch.setattr(workbook, "xlsx_bytes", lambda *_: b"")
    source = printed = ""
    for kind, text in BLOCKS[page]:
        if kind == "python":
            Path(SCRIPTS[page]).write_text(source := source + text, "utf-8")
        elif kind == "text":
            assert_quoted(text, printed)
        elif "pip install" not in text:
            for program, *arguments in (shlex.split(line, comments=True) for line in text.splitlines()):
                if program == "python":
                    runpy.run_path(*arguments, run_name="__main__")
                else:
                    assert (program, main(arguments)) == ("femseis", 0)
            printed = capsys.readouterr().out
    named = re.findall(r"`(\w+/\w+\.\w+|\w+_results)`", PAGES[page].read_text("utf-8"))
    assert named
    assert [name for name in named if not Path(name).exists()] == []


def test_the_tutorials_prose_quotes_its_output():
    figures = re.findall(r"(?<![\w.])\d+\.\d{3}", FENCE.sub("", PAGES["tutorial.md"].read_text("utf-8")))
    assert figures
    assert set(figures) <= {word for kind, text in BLOCKS["tutorial.md"] if kind == "text" for word in text.split()}


def test_the_quick_starts_codes_are_valid():
    calls = re.findall(r"`(fs\.codes\..*?)`", PAGES["inicio.md"].read_text("utf-8"))
    assert len({eval(call, {"fs": fs}).name for call in calls}) == 4


def test_only_the_cluster_example_is_neither_run_nor_quoted_from_the_source():
    source = (ROOT / "femseis/standards/e060/beams.py").read_text("utf-8")
    not_run = [(name, code) for name, blocks in BLOCKS.items() for kind, code in blocks if kind == "py"]
    assert [name for name, code in not_run if code not in source] == ["sweeps.md"]


@pytest.mark.parametrize("page", PAGES.values(), ids=PAGES)
def test_links(page):
    for file, anchor in set(re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8"))):
        target = (page.parent / (file or page.name)).read_text("utf-8", "replace")
        headings = re.findall(r"^#+ (.*)", target, re.MULTILINE) + re.findall(r'<a name="(\w+)">', target)
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    assert set(re.findall(r"\| \[.*?\]\(docs/(.*?)\)", PAGES["README.md"].read_text("utf-8"))) == set(PAGES) - {
        "README.md"
    }


def test_the_example_of_a_rule_is_the_source():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    (rule,), (entry,) = (re.findall(rf"```{kind}\n(.*?)```", page, re.DOTALL) for kind in ("py", "po"))
    assert rule in (ROOT / "femseis/standards/e060/beams.py").read_text(encoding="utf-8")
    assert entry in (ROOT / "femseis/locale/es/LC_MESSAGES/femseis.po").read_text(encoding="utf-8")
