"""An import's account in Spanish, whether it comes from the ETABS file or from the script made of it."""

import ast
from pathlib import Path
from string import Formatter

import pytest
from etabs_kit import text

import femseis as fs
from femseis.cli.main import main
from femseis.cli.script import load_model
from femseis.etabs.account import Account
from femseis.messages import Message, msg
from femseis.report.language import translator

spanish = translator("es")

# As `femseis import` has written them into users' scripts.
STORED = {
    "WARNING: A spectrum peaks at 0.0014 g: check the units of its case's scale factor (2, lines 2435, 2438).": (
        "ADVERTENCIA: Un espectro tiene un máximo de 0.0014 g: revise las unidades del factor de escala de su caso "
        "(2, líneas 2435, 2438)."
    ),
    "WARNING: Skipped, so the stiffness or mass may be wrong: LINK lines (48, lines 670-717).": (
        "ADVERTENCIA: Omitido, por lo que la rigidez o la masa pueden ser incorrectas: líneas LINK "
        "(48, líneas 670-717)."
    ),
    "Read from ETABS: units, lb and in (1, line 7); grid lines (12, lines 26-37).": (
        "Leído de ETABS: unidades, lb y in (1, línea 7); ejes (12, líneas 26-37)."
    ),
    "Approximated: thick shells, taken as thin (1, line 9).": (
        "Aproximado: elementos de área gruesos, tomados como delgados (1, línea 9)."
    ),
    "Skipped: the patterns with generated wind loads (1, line 9).": (
        "Omitido: los patrones con cargas de viento automáticas (1, línea 9)."
    ),
    "Kept: values far from the usual ones (1, line 94).": (
        "Conservado: valores muy alejados de los habituales (1, línea 94)."
    ),
    "Skipped, with no effect on a linear analysis: design settings (50, lines 2446-2456, ..., 2502-2505).": (
        "Omitido, sin efecto en un análisis lineal: preferencias de diseño (50, líneas 2446-2456, ..., 2502-2505)."
    ),
}
SAMPLES = {"name": "'beams'", "keyword": "LINK", "method": "add_beam", "what": msg("generated wind loads")}


def kept(notes):
    """The notes of a building that is given them as plain text."""
    grid = fs.Grid(x=[0, 5], y=[0, 5])
    return fs.Building("B", grid=grid, storey_heights=[3], notes=["".join(note) for note in notes]).notes


def descriptions():
    """Every item that the source can enter in an account."""
    for path in (Path(fs.__file__).parent / "etabs").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "msg" and path.name != "account.py":
                template = node.args[0].value
                fields = [field for _, field, _, _ in Formatter().parse(template) if field]
                yield Message(template, {field: SAMPLES.get(field, "12") for field in fields})


def test_stored_notes_keep_their_spanish():
    notes = kept(STORED)
    assert {note: spanish(note) for note in notes} == STORED
    assert all(isinstance(note, Message) for note in notes)


def test_every_item_keeps_its_spanish_through_a_script():
    items = list(descriptions())
    assert len(items) > 100
    for item in items:
        account = Account()
        for enter in (account.read, account.approximated, account.skipped, account.lost, account.warn):
            enter(item, 7)
        assert list(map(spanish, kept(account.notes()))) == list(map(spanish, account.notes()))


@pytest.mark.parametrize("note", ["beams", "Skipped: beams.", "WARNING: beams", "Kept: beams (2, line 3).", "{x}"])
def test_a_users_note_stays_plain_text(note):
    assert [(type(each), each) for each in kept([note])] == [(str, note)]


def test_the_script_has_the_same_spanish_as_its_file(tmp_path):
    source = text('LINEASSIGN "B1" "Azotea"  ODDKEY 1', 'LINELOAD "B2" "Azotea"  TYPE "TEMP"  LC "CV"  T 20')
    (file := tmp_path / "tower.e2k").write_text(source, encoding="utf-8")
    assert main(["import", str(file), "--accept-skipped", "--out", str(tmp_path)]) == 0
    direct, scripted = fs.read_etabs(file, accept_skipped=True), load_model(tmp_path / "tower.py")[0]
    assert list(map(spanish, scripted.notes)) == list(map(spanish, direct.notes))
    assert "cargas lineales de tipo 'TEMP', en el patrón 'CV'" in " ".join(map(spanish, scripted.notes))
