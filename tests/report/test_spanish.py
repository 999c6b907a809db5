"""The Spanish catalogues, against real results and against the phrases in the source."""

import ast
import re
import time
import tomllib
from dataclasses import fields, replace

import drift_rigour
import etabs_kit
import pytest
from design_kit import KSC, stout, walled
from irregular_kit import notched, soft_first
from kit import CONCRETE, ROOT, dual, e030, empty, frame, nch433, nec, nsr10, rectangle, skeleton, turntable
from push_kit import post, pushed_frame, wall

import femseis as fs
from femseis.analysis.table import Table, columns_of
from femseis.assessment import levels
from femseis.codes import nec as ecuador
from femseis.codes.base import Code
from femseis.codes.e030.editions import EDITIONS
from femseis.codes.nch433 import code as chile
from femseis.codes.nsr10 import tables as colombia
from femseis.designing.options import Options
from femseis.nonlinear.solvers.hinge_law import STATES
from femseis.report.language import (
    engine_words,
    in_catalogue,
    spanish,
    translated_cell,
    translated_location,
    translator,
)
from femseis.units import kN, kPa

SOURCE = ROOT / "femseis"
CATALOGUES = {
    path.stem: tomllib.loads(path.read_text(encoding="utf-8")) for path in (SOURCE / "report/spanish").glob("*.toml")
}
ENGINE = {
    phrase: translation
    for name in ("codes", "design", "etabs", "model", "pushover", "tables")
    for phrase, translation in CATALOGUES[name].items()
}
SLOT = re.compile(r"\{(\d)(?::([tnp]))?\}")
PYTHON = re.compile(r"[\w.]+\([^()]*\)|\w+=(?:'\w+')?|\w*_\w*|\w+\.[a-z]\w+|Self mass|--[\w-]+")
ENGLISH = re.compile(
    r"\b(the|of|and|or|is|are|was|to|in|on|at|by|for|with|without|not|that|which|it|its|from|over|along|than|give|"
    r"storeys?|beams?|columns?|walls?|floors?|slabs?|shear|drift|mass|steel|bars|hoops|legs|layers|table|lines?|"
    r"dead|live|none|pass|fail|against|warning|elastic|design|hinges?|more|soft|weak)\b",
    re.IGNORECASE,
)


def numbers(text):
    return sorted(re.findall(r"\d+(?:\.\d+)?", text))


def descendants(kind):
    for child in kind.__subclasses__():
        if child.__module__.startswith("femseis"):
            yield child
            yield from descendants(child)


# What results say.


def of_table(table):
    yield table.title, spanish(table.title)
    for spec, values in columns_of(table):
        yield spec.metadata["heading"], spanish(spec.metadata["heading"])
        if spec.metadata["quantity"] == "text":
            yield from ((value, translated_cell(table, spec.name, value, spanish)) for value in set(values))


def said(*things):
    """Each text within some results, and its translation."""
    for thing in things:
        if isinstance(thing, str):
            yield thing, spanish(thing)
        elif isinstance(thing, Table):
            yield from of_table(thing)
            yield from said(*getattr(thing, "notes", ()))
        elif isinstance(thing, fs.Check):
            yield from said(thing.name, thing.clause, thing.note, thing.status, thing.location)
            yield thing.location, translated_location(thing, spanish)
        elif isinstance(thing, fs.Irregularity):
            yield from said(thing.name, thing.clause, thing.note, thing.status, thing.location)
        elif isinstance(thing, tuple):
            yield from said(*thing)
        elif hasattr(thing, "items"):
            yield from said(*thing.items())
        elif isinstance(thing, fs.Spectrum):
            yield from said(thing.name)
        elif type(thing).__name__ in ("Analysis", "DirectionResult", "Design", "Pushover", "ResponseFactors"):
            own = (spec.name for spec in fields(thing) if spec.name not in ("name", "units") and spec.name[0] != "_")
            yield from said(*(getattr(thing, name) for name in own), getattr(thing, "lines", None))


def under_every_code():
    codes = [e030(edition=2016), e030(), e030(edition=2026, category="B"), nch433(), nec(), nsr10(category="IV")]
    yield from fs.analyse(dual(), [*codes, *drift_rigour.codes])
    for building in (soft_first(0.5), turntable(1.6), notched(0.4, degrees=20), wall()):
        yield from fs.analyse(building, codes)


def with_options():
    flat = fs.Spectrum.from_table([0, 10], [9, 9], unit=1)
    source = fs.MassSource(live=0.5, roof=0.25, storage=0.8)
    codes = [
        e030(ia=1, ip=0.9, setback=0.05, eccentricity_method="torques", combination="srss", mass_source=source),
        e030(spectrum=flat, category="A2", system="limited_ductility_wall", edition=2026, period="rayleigh"),
        nch433(soil="E", system="concrete_wall_with_masonry", cap_shear=False, cracking=fs.Cracking(beams=0.5)),
        nec(system="limited_ductility_frame", period="modal", scale_shear=False),
        nsr10(system="concrete_dual", neighbour="level"),
        nsr10(detailing="DMI"),
    ]
    yield from fs.analyse(dual(p_delta={"dead": 0.3, "live": 0.25}, mass_source=fs.MassSource(dead=0.5)), codes)
    building = dual(2)
    building.add_combination("U", {"dead": 1, "seismic_x": 1})
    result = fs.analyse(building, e030())
    yield result.mode_shape(1), result.spectrum_cases
    for case in (result.case("U"), result.case("U").maximum, result.case("U").minimum):
        yield case.storey_forces(), case.reactions(), case.total_reaction(), case.pier_forces(), case.drifts("x")
        yield case.displacements("y"), case.joint_displacements("A1"), case.member_forces("B2", storey=1)
    yield result.case("seismic_x").stiffness("x"), result.case("seismic_x").wall_share("x")


def doubtful():
    building = frame(2, strict=False)
    building.add_beam(rectangle(), start="A1", end=(2, 0), storeys=1)
    building.add_column(rectangle(), at=(2, 4), storeys=2)
    building.add_column(rectangle(), at=(5.03, 4), storeys=1)
    building.add_wall(start=(20, 0), end=(22, 0), thickness=0.2, material=CONCRETE, storeys=1, name="W")
    building.add_point_load(kN, at=(1, 1))
    building.add_line_load(kN, start=(1, 1), end=(3, 1))
    building.add_support("lateral", at="C3", storeys=1)
    result = fs.analyse(building, e030())
    assert sum("like any other" in note for note in result.notes) >= 5
    yield result
    overhung = skeleton(heights=[3, 3], strict=False)
    overhung.add_floor(live=kPa, outline=[(0, 0), (30, 4)], storeys=2)
    yield fs.analyse(overhung)


def designs():
    weak = frame(2, storey_names=["P1", "Azotea"])
    weak.add_load_case("viento")
    weak.add_line_load(150 * kN, start="A1", end="C1")
    yield fs.design(
        weak, nec(), group="floor", bars="metric", strong_column=False, soil=fs.Soil(allowable=20 * kPa, depth=0.5)
    )
    yield fs.design(walled(2, thickness=0.12), e030(system="concrete_wall"), ductility="special")
    house, tie = empty(x=(0, 6), y=(0, 6), heights=[2.6], mesh_size=2.0), rectangle(0.15, 0.15)
    for n, ends in enumerate([("A1", "B1"), ("B1", "B2"), ("A2", "B2"), ("A1", "A2")]):
        brick = fs.Masonry(fm=65 * KSC)
        house.add_wall(start=ends[0], end=ends[1], thickness=0.13, material=brick, confining_columns=tie, name=f"M{n}")
    house.add_floor(slab=fs.RibbedSlab(depth=0.2, material=CONCRETE), span="x", live=30 * kPa)
    yield (design := fs.design(house, e030(system="confined_masonry")))
    assert "slab" in design.failures.kind


def pushovers():
    short = fs.pushover(stout(1), nch433(), roof_drift=0.001, pattern="uniform", eccentricity=0.05)
    for result in (pushed_frame(), short):
        factors = result.response_factors()
        yield result, result.hinges(), result.drifts(), result.capacity_spectrum(), factors, repr(result.bilinear())
        yield tuple(line for line in repr(factors).split("\n") if line.startswith(("Ductility", "FEMA")))
        yield tuple(result.performance(levels=name) for name in levels.LEVELS)
        yield tuple(repr(result.performance_point(0.5, method=m)) for m in ("asce41", "fema440", "atc40", "n2"))
    crushed = fs.pushover(post(load=20_000 * kN))
    shells = fs.pushover(wall(storeys=1, model="shell"), e030(system="concrete_wall"), gravity={"dead": 1})
    for result in (crushed, shells, fs.pushover(post())):
        yield result, result._usual_performance


def assert_spanish(pairs):
    left = {text: translated for text, translated in pairs if ENGLISH.search(PYTHON.sub("", translated))}
    assert not left
    assert not [text for text, translated in pairs if numbers(text) != numbers(translated)]


@pytest.mark.parametrize("results", [under_every_code, with_options, doubtful, designs, pushovers])
def test_results_keep_their_numbers_and_no_english(results):
    pairs = set(said(*results()))
    assert len(pairs) > 50
    assert_spanish(pairs)


def test_an_import_keeps_its_numbers_and_no_english(read):
    source = etabs_kit.text(
        'LINEASSIGN "B1" "Azotea"  RELEASE "V2I"  ODDKEY 1',
        'LINELOAD "B2" "Azotea"  TYPE "TEMP"  LC "P"  T 20',
        'AREALOAD "F1" "Azotea"  TYPE "UNIFF"  DIR "X"  LC "CV"  FVAL 2',
        'LOADCASE "Push"  TYPE "Nonlinear Static"',
        'FUNCTION "Otro"  FUNCTYPE "SPECTRUM"  SPECTYPE "USER"',
        'TENDON "T1"',
        swap={'INCLUDEELEMENTS "No"': 'INCLUDEELEMENTS "Yes"'},
    )
    result = fs.analyse(read(source, accept_skipped=True), e030())
    assert len(result.notes) > 7
    assert all(map(in_catalogue, result.notes))
    assert_spanish(set(said(result, result.spectrum_cases)))


# What the source can say.

_READ = ("analysis", "assessment", "codes", "designing", "io/etabs", "mesh", "workflow")
# These give results of other kinds, or write Python.
_UNREAD = ("sweep", "hazus", "assessment/fragility", "damage", "rigour", "etabs/program", "expressions", "records")
_UNREAD += ("formulas", "symbols", "working", "analysis/table.py")
# Their exceptions become notes in a building that is not strict.
_DOUBTS = ("_check_duplicates", "_check_wall_plan", "_check_floor_edges", "_check_feet", "_check_wall_tops")
_DOUBTS += ("_check_overhang",)
_VALIDATORS = ("v.", "self.code", "self._check", "elastic_spectrum", "for_each_direction", "re.", "np.einsum")
_VALIDATORS += ("limits.",)
_NOT_IN_RESULTS = {
    # Parts of error messages, and the progress line
    *("A position along", "A size in bars", "The section", "needs a site study", "Pushing"),
    *("Give the study's s=, tp= and tl=", "no code was given. Use fs.analyse(building, code"),
    "NCh433's reduction R* depends on the building. Give its period: period=0.5",
    *("The structure buckles under p_delta=", "Stiffen its columns, or check the loads"),
    *("The structure is a mechanism: joint", "freely. Check the releases, supports and members there"),
    *("move along X", "move along Y", "move vertically", "turn about X", "turn about Y", "turn about Z"),
    # Classes and symbols
    *("Actions", "Circle", "Frames", "Gamma", "Grid", "Measure", "Opening", "Rebar", "Rectangle", "Releases"),
    *("Section", "Teff", "Tsec", "Axes", "Axes | None"),
    # The chapters of an import's script, and the names that it gives to cases
    *("Combinations", "Floors", "Load cases", "Loads", "Materials", "Reinforcement", "Sections", "Spectra"),
    *("Supports", "Added mass", "Self mass", "other loads"),
}


def literals(node, raises=False):
    """The strings that are neither docstrings nor messages of errors, each as its pieces of fixed text."""
    if isinstance(node, ast.FunctionDef):
        raises = node.name in _DOUBTS
    if (
        (isinstance(node, ast.Raise) and not raises)
        or (isinstance(node, ast.FunctionDef) and node.name == "__repr__")
        or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))
        or (isinstance(node, ast.Call) and ast.unparse(node.func).startswith(_VALIDATORS))
    ):
        return
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    for child in ast.iter_child_nodes(node):
        yield from literals(child, raises)


@pytest.fixture(scope="module")
def trees():
    paths = [path for folder in _READ for path in (SOURCE / folder).rglob("*.py")]
    wanted = (path for path in paths if not any(word in path.relative_to(SOURCE).as_posix() for word in _UNREAD))
    return [ast.parse(path.read_text(encoding="utf-8")) for path in wanted]


def test_every_run_of_words_in_the_source_is_in_a_phrase(trees):
    phrases = "\n".join(ENGINE)
    runs = {text.removeprefix("WARNING: ").strip(" .,:;()") for tree in trees for text in literals(tree)}
    prose = {text for text in runs if re.search(r"[a-z]{2} .*[a-z]{2}|^[A-Z][a-z]{2,}( |$)", text)}
    prose = {text for text in prose if not re.search(r"^\w+ (=|<=) |^[^ ]+( [*/+-] |\().* (=|<=) ", text)}  # formulas
    assert len(prose) > 500
    assert not [text for text in prose - _NOT_IN_RESULTS if text not in phrases and not in_catalogue(text)]


def test_every_check_and_title_in_the_source_is_a_phrase(trees):
    """Whole, and not only as a part of a longer one."""
    names = set()
    for call in (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call)):
        called = getattr(call.func, "attr", getattr(call.func, "id", ""))
        given = [k.value for k in call.keywords if k.arg == "title" or (called == "Check" and k.arg != "quantity")]
        if called in ("leave", "check", "judge", "in_plan", "in_height", "discouraged", "_of_rows"):
            given += call.args[:2]
        names |= {node.value for node in given if isinstance(node, ast.Constant) and isinstance(node.value, str)}
    assert len(names) > 150
    assert not [name for name in names if not in_catalogue(name)]


def test_every_heading_is_a_phrase():
    headings = {spec.metadata["heading"] for kind in descendants(Table) for spec in fields(kind) if spec.metadata}
    assert len(headings) > 100
    assert not [heading for heading in headings if not in_catalogue(heading)]


def test_every_text_column_holds_names_or_words():
    names = {"name", "storey", "floor", "worst_at", "code", "direction"}
    for kind in descendants(Table):
        for spec in (spec for spec in fields(kind) if spec.metadata):
            words = spec.metadata["quantity"] == "text" and spec.name not in names
            assert engine_words(kind, spec.name) == (words or (kind.__name__, spec.name) == ("SlabSpans", "name"))


def test_every_option_system_and_level_is_a_phrase():
    symbols = {"vs30", "phi_a", "phi_e", "phi_p", "phi_r", "stock"}
    options = {spec.name for kind in (*descendants(Code), Options) for spec in fields(kind) if len(spec.name) > 2}
    systems = {*EDITIONS[2026].systems, *EDITIONS[2018].systems, *ecuador._SYSTEMS, *chile._R_R0, *colombia.SYSTEMS}
    assert not {*options - symbols, *systems, *STATES, *levels.VISION, *levels.ASCE, *levels.LEVELS} - set(ENGINE)


# The catalogues themselves.


def test_translations_have_the_slots_and_numbers_of_their_phrases():
    for catalogue in CATALOGUES.values():
        for phrase, translation in catalogue.items():
            slots = [slot for slot, _ in SLOT.findall(phrase)]
            assert sorted(slots) == sorted({slot for slot, _ in SLOT.findall(translation)}), phrase
    for phrase, translation in ENGINE.items():
        assert numbers(SLOT.sub("", phrase)) == numbers(SLOT.sub("", translation)), phrase
        assert re.findall(r"\w+=", phrase) == re.findall(r"\w+=", translation), phrase


def test_no_phrase_has_two_translations():
    found = {}
    for name, catalogue in CATALOGUES.items():
        for phrase, translation in catalogue.items():
            found.setdefault(phrase, {})[translation] = name
    assert not {phrase: ways for phrase, ways in found.items() if len(ways) > 1}


@pytest.mark.parametrize("name", ["Roof", "<script>", "{0}", r"\1 Añejo"])
def test_each_phrase_is_reached_and_leaves_names_alone(name):
    samples = {
        "": (name, name),
        "n": ("1.5", "1.5"),
        "t": ("soft storey", "piso blando"),
        "p": (f"Mass, storey {name}; {name}", f"Mass, piso {name}; {name}"),
    }
    wrong = {}
    for phrase, translation in ENGINE.items():
        text, expected = filled(phrase, translation, samples)
        if expected not in (spanish(text), translated_location(fs.Check(name="", clause="", location=text), spanish)):
            wrong[text] = spanish(text)
    assert not wrong


def filled(phrase, translation, samples):
    kinds = dict(SLOT.findall(translation))
    return (
        SLOT.sub(lambda slot: samples[kinds[slot[1]]][0], phrase),
        SLOT.sub(lambda slot: samples[kinds[slot[1]]][1], translation),
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("WARNING: Thicken the wall.", "ADVERTENCIA: Aumente el espesor del muro."),
        ("WARNING: Nobody wrote this, mass.", "ADVERTENCIA: Nobody wrote this, mass."),
        ("Drift of my own", "Drift of my own"),
        ("", ""),
        ("mass, soft storey; the model finds Ia = 0.75", "masa, piso blando; del modelo resulta Ia = 0.75"),
        ("1 dead + 0.5 Roof + 0.25 live", "1 carga muerta + 0.5 Roof + 0.25 carga viva"),
        ("storey Roof, X, over the three above", "piso Roof, X, respecto de los tres superiores"),
        ("3/8, 2x3 legs @0.1 over 1, rest @0.25", "3/8, 2x3 ramas @0.1 en 1, resto @0.25"),
        (
            "Beam shear (11.5, 21.5.4): unbounded against 12.5 tonf. Add crossties.",
            "Cortante en viga (11.5, 21.5.4): sin límite frente a 12.5 tonf. Añada ganchos suplementarios.",
        ),
        (
            "Gravity loads can no longer be carried: column 'wall' on storey top, in bending at its end, is spent.",
            "Ya no se pueden sostener las cargas de gravedad: columna 'wall' del piso top, en flexión en su extremo "
            "final, agotó su capacidad.",
        ),
    ],
)
def test_phrases_nest_and_unknown_ones_stay(text, expected):
    assert translator("es")(text) == expected
    assert translator("en")(text) == text


def test_names_that_are_also_phrases_stay():
    storeys = replace(fs.analyse(frame(1)).storeys, name=["Roof"])
    assert spanish("Roof") != "Roof"
    assert translated_cell(storeys, "name", "Roof", spanish) == "Roof"
    check = fs.Check(name="Wall shear", clause="11.10", location="Roof")
    assert translated_location(check, spanish) == "Roof"
    assert translated_location(replace(check, location="wall 1, storey Roof"), spanish) == "wall 1, piso Roof"


@pytest.mark.parametrize(
    "piece", ["a (1, lines 2); ", "x (y): z against w. ", "WARNING: ", "1 x ", "it, floored", ", "]
)
def test_a_long_text_that_nearly_fits_takes_no_time(piece):
    start = time.process_time()
    assert spanish(f"Read from ETABS: {piece * 500}b (1, line 2).").startswith("Leído de ETABS")
    assert time.process_time() - start < 2


def test_an_unknown_language_is_refused():
    with pytest.raises(fs.InputError, match="lang"):
        translator("pt")
