"""The public API is what tests/api.txt pins, and docs/api.md describes it."""

import pytest
from api_kit import Surface, commands
from kit import ROOT
from list_api import COMMAND, PAGE, PINS, differences, page, pins, stored_keys

import femseis as fs
from femseis.cli.arguments import _parser
from femseis.report.exports import design_json, pushover_json, results_json
from femseis.workflow.sweeping import store


@pytest.fixture(scope="module")
def surface():
    return Surface()


def test_the_api_is_what_was_pinned(surface):
    pinned, current = PINS.read_text("utf-8"), pins(surface, commands(_parser()), stored_keys())
    broken, added = differences(pinned, current)
    if broken:
        pytest.fail("\n".join(["Removed or changed, which breaks users' programs:", *broken]), pytrace=False)
    if current != pinned:
        pytest.fail("\n".join([f"Nothing breaks. To make these public for good, run {COMMAND}", *added]), pytrace=False)


def test_the_reference_is_current(surface):
    if PAGE.read_text("utf-8") != page(surface, commands(_parser())):
        pytest.fail(f"docs/api.md is out of date. Run {COMMAND}", pytrace=False)


def test_every_public_name_is_described(surface):
    modules = [entries for module, entries in surface.exported.items() if module != "femseis.units"]
    entries = [entry for entries in (*modules, surface.returned) for entry in entries]
    bare = [entry.name for entry in entries if not entry.text]
    bare += [f"{e.name}.{m.name}" for e in entries for m in e.members if not (m.text or m.field or m.name[0] == "_")]
    assert not bare


def test_every_lazy_name_is_exported():
    assert {name for names in fs._HOMES.values() for name in names} | {"codes", "units"} == set(fs.__all__)


def test_a_sample_of_every_format_is_kept_and_read():
    tests = "".join(file.read_text("utf-8") for file in (ROOT / "tests").rglob("test_*.py"))
    for name, module in {
        "results": results_json,
        "design": design_json,
        "pushover": pushover_json,
        "sweep": store,
    }.items():
        for version in range(1, module.FORMAT + 1):
            (sample,) = (ROOT / "tests").glob(f"{name}_format_{version}.*")
            assert sample.name in tests


PINNED = """[femseis]
Base
    save(path) -> None
Result
    inherits Base
    drift -> float
    plot(mode, scale=1, *, lang='en') -> Axes
[commands]
femseis run
    --lang -> en | es | default 'en'
[results.json]
modes[].period_s
"""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("    drift -> float\n", "", "Result.drift was removed"),
        ("drift -> float", "drift -> float | None", "Result.drift changed from float to float | None"),
        ("drift -> float", "drift() -> float", "Result.drift must now be called"),
        ("    inherits Base\n", "", "Result.save was removed"),
        ("lang='en'", "language='en'", "Result.plot lost the argument lang"),
        ("lang='en'", "lang='es'", "Result.plot changed the default of lang from 'en' to 'es'"),
        ("scale=1, *", "*, scale=1", "Result.plot no longer takes scale in position 2"),
        ("lang='en'", "lang='en', ax", "Result.plot now requires ax"),
        ("en | es", "en", "femseis run --lang changed"),
        ("period_s", "period", "modes[].period_s was removed"),
    ],
)
def test_a_break_is_named(old, new, message):
    broken, _ = differences(PINNED, PINNED.replace(old, new))
    assert message in "\n".join(broken)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("lang='en'", "lang='en', ax=None", "Result.plot takes ax"),
        ("    drift", "    period -> float\n    drift", "Result.period"),
        ("en | es", "en | es | pt", "--lang may be en | es | pt"),
        ("period_s", "period_s\nmodes[].number", "modes[].number"),
    ],
)
def test_an_addition_is_no_break(old, new, message):
    broken, added = differences(PINNED, PINNED.replace(old, new))
    assert not broken
    assert message in "\n".join(added)
