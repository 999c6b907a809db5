"""Messages, and the Spanish catalogue against the source."""

import ast
import copy
import pickle
import re

import pytest
import update_catalogue
import yaml
from hypothesis import given
from hypothesis import strategies as st
from kit import e030, frame
from update_catalogue import KEYWORDS, SOURCE, called, literal, texts_of_rule

import femseis as fs
from femseis.messages import is_warning, joined, lowercase, msg, msg_in, term, warning, warning_text
from femseis.report.language import translator

spanish, english = translator("es"), translator("en")
FIELD = re.compile(r"\{[^{}]*\}")


@given(st.text() | st.sampled_from(["Roof", "{name}", "{0}", "beam", "WARNING: Thicken the wall."]))
def test_a_users_text_is_never_translated(name):
    place = msg("storey {name}", name=name)
    assert (place, spanish(place), spanish(name)) == (f"storey {name}", f"piso {name}", name)
    assert spanish(joined("; ", [name, place])) == f"{name}; piso {name}"


def test_messages_nest():
    note = warning(joined(", ", [msg("Thicken the wall."), lowercase(msg("Soft storey")), term("beam")]))
    assert note == "WARNING: Thicken the wall., soft storey, beam"
    assert spanish(note) == "ADVERTENCIA: Aumente el espesor del muro., piso blando, viga"
    assert is_warning(note)
    assert spanish(warning_text(note)) == "Aumente el espesor del muro., piso blando, viga"
    assert spanish(warning_text(msg("Thicken the wall."))) == "Aumente el espesor del muro."


@pytest.mark.parametrize("dump", [yaml.safe_dump, yaml.dump])
def test_yaml_writes_the_text_of_a_result_as_text(dump):
    checks = fs.analyse(frame(2), e030()).checks
    texts = {check.name: [check.clause, check.location, check.note, lowercase(check.name)] for check in checks}
    assert yaml.safe_load(dump(texts)) == texts


def test_the_columns_of_a_table_are_read_without_femseis():
    beams = fs.design(frame(1), e030()).beams
    assert b"femseis" not in pickle.dumps(beams.to_dict())
    assert beams.to_dict()["status"] == beams.status


def test_a_context_tells_two_meanings_apart():
    assert (spanish(msg("Ratio")), spanish(msg_in("report", "Ratio"))) == ("Relación", "D/C")


def test_what_has_no_translation_stays_english():
    assert spanish(msg("Nobody wrote {this}", this=term("beam"))) == "Nobody wrote viga"
    assert type(english(msg("Thicken the wall."))) is str


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda message: pickle.loads(pickle.dumps(message))])
def test_a_copy_is_still_a_message(copied):
    assert spanish(copied(msg("{name}, storey {storey}", name=lowercase(msg("Beams")), storey="2"))) == "vigas, piso 2"


@pytest.fixture(scope="module")
def catalogue():
    return {(message.context, message.id): message for message in update_catalogue.read() if message.id}


def test_the_catalogue_translates_every_message_and_no_other(catalogue):
    """If this fails, run `python tests/update_catalogue.py` and translate what it lists."""
    in_source = {(message.context, message.id) for message in update_catalogue.extracted() if message.id}
    assert len(in_source) > 1500
    assert in_source == {key for key, message in catalogue.items() if message.string and not message.fuzzy}


def test_translations_keep_the_fields_numbers_and_options_of_their_messages(catalogue):
    def kept(text):
        return set(FIELD.findall(text)), re.findall(r"\w+=", text), sorted(re.findall(r"\d+", FIELD.sub("", text)))

    # The class of ductility is shown with its clauses.
    differing = [key for key, message in catalogue.items() if kept(message.id) != kept(message.string)]
    assert differing == [(None, "special ductility"), (None, "moderate ductility")]


@pytest.fixture(scope="module")
def trees():
    return {path.relative_to(SOURCE).as_posix(): ast.parse(path.read_text("utf-8")) for path in SOURCE.rglob("*.py")}


def test_every_template_is_a_literal(trees):
    """The catalogue would never hear of any other."""
    computed = [
        f"{path}: {ast.unparse(node)}"
        for path, tree in trees.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and called(node) in ("msg", "say") and literal(node.args[0]) is None
    ]
    assert computed == []


# These layers make results. The rest of their prose is in errors, or in results that no report shows.
_MAKE_RESULTS = ("analysis", "assessment", "codes", "designing", "etabs", "mesh", "nonlinear", "standards", "workflow")
_NO_REPORT = (
    "sweep",
    "hazus",
    "fragility",
    "damage",
    "rigour",
    "program",
    "expressions",
    "records",
    "analysis/table.py",
)
_VALIDATORS = ("v.", "re.", "np.einsum", "limits.", "InputError", "AnalysisError", "bar_size", "check_bar_count")
_NOT_IN_RESULTS = (
    *("move along", "move vertically", "turn about", "A position along", "a factor on the code's spectrum"),
    *("Give the study's", " needs a site study", "NCh433's reduction R*", "the model is plane", "no code was given"),
    *(": roof drift", "Minimum base shear", "Joint shear", "shell modifiers", "line load", "point load"),
    # The chapters of an import's script, and the names that it gives to cases.
    *("Spectrum cases", "Load cases", "Added mass", "Self mass", " (other loads)"),
)


def prose(node):
    """The runs of words that are in no message, docstring, error or `__repr__`."""
    templates = []
    match node:
        case ast.Raise() | ast.Assert() | ast.Expr(ast.Constant()) | ast.FunctionDef("__repr__"):
            return
        case ast.Call() if ast.unparse(node.func).startswith(_VALIDATORS):
            return
        case ast.Call() if called(node) in KEYWORDS:
            templates = node.args
        case ast.Call():
            templates = texts_of_rule(node)
        case ast.keyword(_, value) if node.arg in ("remedy", "reason") and literal(value):
            return
        case ast.Constant(str(text)) if re.search(r"[a-z]{2} [a-z' ]*[a-z]{2}", text):
            if not re.search(r"^\w+ = | <= ", text):  # a formula
                yield text
    for child in ast.iter_child_nodes(node):
        if not (child in templates and literal(child)):
            yield from prose(child)


def test_no_words_for_a_result_are_outside_a_message(trees):
    read = [
        tree
        for path, tree in trees.items()
        if path.startswith(_MAKE_RESULTS) and not any(w in path for w in _NO_REPORT)
    ]
    assert len(read) > 150
    assert [text for tree in read for text in prose(tree) if not text.startswith(_NOT_IN_RESULTS)] == []
    assert list(prose(ast.parse('notes.append(f"walls take {share} of it")'))) == ["walls take ", " of it"]
