"""ETABS files as people have them, damaged ones, and the command line."""

import ast
import json
import random
import re
import unicodedata

import pytest
from etabs_kit import by_hand, line_of, noted, periods, same_modes, text
from pytest import approx

import femseis as fs
from femseis.cli.main import main
from femseis.cli.script import load_model
from femseis.etabs.records import MOST_MEGABYTES

CODE = ["--code", "E030", "edition=2018", "zone=4", "soil=S1", "category=C", "system=concrete_frame"]
RICH = text(
    'POINT "5"  2 0',
    'POINT "6"  3 0',
    'POINT "7"  2 0 0.8',
    'POINT "8"  3 0 0.8',
    'AREA "W1"  PANEL 4 "1" "2" "2" "1" 1 1 0 0',
    'AREA "O1"  AREA 4 "5" "6" "8" "7" 1 1 0 0',
    'AREAASSIGN "W1" "Piso 1"  SECTION "Muro"  PIER "P1"  PROPMODF22 0.7',
    'AREAASSIGN "O1" "Piso 1"  OPENING "Yes"',
    'LINE "D1"  BRACE "3" "4" 2',
    'LINEASSIGN "D1" "Azotea"  SECTION "C"  RELEASE "PINNED"',
    'LINEASSIGN "B2" "Azotea"  RELEASE "M2I M3I"RIGIDZONE 0.5  TRANSFORMSTIFF "Yes"  PROPMODI33 0.5',
    'LINELOAD "B2" "Azotea"  TYPE "TRAPF"  DIR "GRAV"  LC "CM"  FSTART 1  FEND 3  RDSTART 0.25  RDEND 1',
    'POINTLOAD "3" "Azotea"  TYPE "FORCE"  LC "P"  FX 10  MZ 2',
    'POINTSPRING "K"  UZ 500000',
    'POINTASSIGN "3" "Base"  RESTRAINT "UX UY RZ"  SPRINGPROP "K"',
    'FRAMESECTION "I"  MATERIAL "Hormigón"  SHAPE "Steel I/Wide Flange"  D 0.6 B 0.3 TF 0.1 TW 0.1',
    'LINEASSIGN "B4" "Azotea"  SECTION "I"',
    'LOADPATTERN "E"  TYPE "Seismic"  SELFWEIGHT 0',
    'SEISMIC "E" "User Coefficient"  DIR "X Y+ECC"  ECC 0.05  TOPSTORY "Azotea"  BOTTOMSTORY "Base"  SHEARCOEFF 0.1',
    'FUNCTION "Z"  FUNCTYPE "SPECTRUM"  SPECTYPE "PERU NTE E.030 2014"  ZONE ZONE4 CATEGORY C SOILTYPE S1 R0 8',
    'LOADCASE "SY"  TYPE "Response Spectrum"  MODALCASE "Modal"',
    'LOADCASE "SY"  ACCEL "U2"  FUNC "Z"  SF 9.81',
    'PDELTA  METHOD "ITERATIVE"',
    'PDELTA  LOAD "CM"  FACTOR 1',
    'COMBO "U"  TYPE "Linear Add"',
    'COMBO "U"  LOADCASE "CM"  SF 1.4',
    'COMBO "U"  LOADCASE "SY"  SF 1',
)


@pytest.fixture
def command(tmp_path, monkeypatch, capsys, no_pictures):
    monkeypatch.chdir(tmp_path)

    def command(source, *words):
        (tmp_path / "tower.e2k").write_text(source, encoding="utf-8")
        return main(list(words)), *capsys.readouterr()

    return command


def stored(folder):
    return json.loads((folder / "results.json").read_text(encoding="utf-8"))["analyses"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "latin-1"])
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_encodings(read, encoding, ending):
    building = read(text(swap={"Azotea": "Año"}).replace("\n", ending), encoding=encoding, name="Model.$ET")
    assert building.storey_names == ("Piso 1", "Año")
    assert same_modes(building, by_hand())


def test_an_accent_may_be_composed_or_not(read):
    apart = unicodedata.normalize("NFD", "Hormigón")
    assert same_modes(read(text(swap={'MATERIAL "Hormigón"': f'MATERIAL "{apart}"'})), by_hand())


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_a_spectrum_file_is_found_however_its_accent_is_written(read, tmp_path, form):
    name = unicodedata.normalize(form, "diseño.txt")
    (tmp_path / name).write_text("0 0.2\n0.1 0.2\n")
    source = text(swap={'SPECTYPE "USER"': 'SPECTYPE "FILE"', 'TIMEVAL "0 0.2  0.1 0.2"': f'FILE "{name}"'})
    from_file, typed = (fs.analyse(read(each)).spectrum_cases.base_shear for each in (source, text()))
    assert from_file == approx(typed)


def test_decimal_commas(read):
    commas = re.sub(r"(?<=\d)\.(?=\d)", ",", RICH).replace("E,030", "E.030")
    assert 'TIMEVAL "0 0,2  0,1 0,2"' in commas
    one, other = (fs.analyse(read(source)).spectrum_cases for source in (commas, RICH))
    assert one.base_shear == approx(other.base_shear, rel=1e-12)


@pytest.mark.parametrize(
    ("names", "force", "length"),
    [('"LB"  "IN"', 4.4482216152605e-3, 0.0254), ('"KIP"  "FT"', 4.4482216152605, 0.3048), ('"N"  "MM"', 1e-3, 1e-3),
     ('"Kgf"  "cm"', 9.80665e-3, 0.01), ('"TONF"  "M"', 9.80665, 1), ('"TON"  "M"', 9.80665, 1)],
)  # fmt: skip
def test_units_govern_every_number(read, names, force, length):
    sizes = {"HEIGHT|COORD|D|B|SLABTHICKNESS|SF": length, "E|FC|FVAL": force / length**2}
    source = text(swap={'"KN"  "M"': names})
    for keys, size in (sizes | {"WEIGHTPERVOLUME": force / length**3}).items():
        source = re.sub(rf"\b({keys}) ([\d.E+]+)", lambda m, size=size: f"{m[1]} {float(m[2]) / size:.7G}", source)
    source = re.sub(
        r'(POINT "\d") +(\d) (\d)', lambda m: f"{m[1]} {int(m[2]) / length:.7G} {int(m[3]) / length:.7G}", source
    )
    building = read(source)
    assert same_modes(building, by_hand(), rel=1e-5)
    assert building.units == ("kN-m" if '"N"' in names else "tonf-m")  # its heights are round in metres
    shears = [fs.analyse(b).spectrum_cases.base_shear for b in (building, read(text()))]
    assert shears[0] == approx(shears[1], rel=1e-5)


def test_the_log_may_hold_anything(read):
    assert same_modes(read(text("STARTCOMMENTS", '\0 "saved by #', "ENDCOMMENTS")), by_hand())


@pytest.mark.parametrize("name", ["tower.EDB", "tower.e2k"])
def test_a_binary_model_is_told_how_to_export(read, name):
    with pytest.raises(fs.InputError, match="File > Export"):
        read("ETABS\0\0\1\2" * 50, name=name)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.e2k").open("wb") as file:
        file.truncate(MOST_MEGABYTES * 10**6 + 10**6)
    with pytest.raises(fs.InputError, match=f"the limit is {MOST_MEGABYTES} MB"):
        fs.read_etabs(tmp_path / "huge.e2k")


def test_a_truncated_file_gives_its_last_line(read):
    lines = text().split("\n")
    for count in range(3, len(lines) - 2):
        with pytest.raises(fs.InputError, match=f"line {count}: .* truncated"):
            read("\n".join(lines[:count]))
    assert noted(read("\n".join(lines[:-3]), accept_skipped=True), "truncated")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("HEIGHT 3.5", "HEIGHT 3.5.1", "'3.5.1' where a number belongs"),
        ("HEIGHT 3.5", "HEIGHT nan", "where a number belongs"),
        ("HEIGHT 3.5", "HEIGHT 3 5", "more than one value"),
        ("HEIGHT 3.5", "HEIGHT 0", "above zero"),
        ("D 0.6 B 0.25", "D 0.6 B", "no value for B"),
        ('"KN"  "M"', '"KN"  "YD"', "'YD'"),
        ('"B2" "Azotea"  SECTION "V"', '"B2" "Azotea"  SECTION "V2"', "names the FRAMESECTION 'V2'"),
        ('"B2" "Azotea"  SECTION', '"B2" "Techo"  SECTION', "names the storey 'Techo'"),
        ('"B2" "Azotea"  SECTION "V"', '"B2" "Azotea"  SECTION "V', "never closed"),
        ('BEAM "2" "3" 0', 'BEAM "2" "9" 0', "names the point '9'"),
        ('"CV"  0.25', '"L"  0.25', "names the load pattern 'L'"),
        ("0 0.2  0.1 0.2", "0 0.2  0.1", "a period with no value"),
        ('DIAPHRAGM "D1"', '%&/ "D1"', "not a line of an ETABS model"),
        ('DIAPHRAGM "D1"', 'DIAPH\0\0 "D1"', "damaged"),
    ],
)
def test_damage_gets_its_line(read, old, new, words):
    with pytest.raises(fs.InputError, match=f"line {line_of(text(), old)}: .*{re.escape(words)}"):
        read(text(swap={old: new}))


def mutated(source, rng):
    lines = source.split("\n")
    for _ in range(rng.choice([1, 1, 2, 4])):
        n = rng.randrange(len(lines))
        words = lines[n].split(" ")
        k = rng.randrange(len(words))
        odd = ["0", "-1", "1e29", "1e-29", "999999999", "0.001", "2", '""', '"', "NONE", '"Base"', '"1"', "$", "ñ\x85"]
        words[k : k + 1] = rng.choice([[], [rng.choice(odd)], [rng.choice(source.split())], [words[k]] * 2])
        numbers = list(re.finditer(r"(?<= )[\d.]+(?= |$)", lines[n]))
        at = rng.choice(numbers).span() if numbers else (0, 0)
        lines[n : n + 1] = rng.choice(
            [[], [lines[n]] * 2, [lines[n][: rng.randrange(len(lines[n]) + 1)]], [" ".join(words)], [" ".join(words)]]
            + [[lines[n][: at[0]] + rng.choice(odd[:7]) + lines[n][at[1] :]]] * 3
        )
    return "\n".join(lines)


def test_mutations_give_a_building_or_a_line_number(read):
    rng, outcomes = random.Random(7), []
    for _ in range(500):
        try:
            outcomes.append(type(read(mutated(RICH, rng), accept_skipped=rng.random() < 0.5)))
        except fs.InputError as error:
            outcomes.append("refused" if re.search(r"lines? \d+", str(error)) else str(error))
    assert set(outcomes) == {fs.Building, "refused"}


def test_what_changes_the_stiffness_stops_the_run_unless_accepted(command, tmp_path):
    source = text('LINKASSIGN "K1" "Azotea"  PROPERTY "Damper"', 'LINKASSIGN "K2" "Azotea"  PROPERTY "Damper"')
    first = line_of(source, '"K1"')
    status, _, error = command(source, "run", "tower.e2k")
    assert (status, list(tmp_path.glob("*_results"))) == (2, [])
    assert f"LINKASSIGN lines (2, lines {first}-{first + 1})" in error
    assert "--accept-skipped" in error
    status, out, _ = command(source, "run", "tower.e2k", "--accept-skipped")
    assert status == 0
    assert "Warning: Skipped, so the stiffness or mass may be wrong: LINKASSIGN" in out
    assert any("LINKASSIGN" in note for note in stored(tmp_path / "tower_results")[0]["notes"])
    assert "LINKASSIGN" in command(source, "run", "tower.e2k", "--accept-skipped", "--json-only")[2]


def test_with_no_code_the_files_own_cases_are_run(command, tmp_path):
    """Under a flat spectrum of 0.2 g, each mode's shear is 0.2 of its weight; the two along X are far apart."""
    status, out, _ = command(text(), "run", "tower.e2k")
    (found,) = stored(tmp_path / "tower_results")
    shear = 0.2 * found["weight_N"] * sum(mode["mass_ratio_x"] ** 2 for mode in found["modes"]) ** 0.5
    assert (status, found["code"], found["verdict"]) == (0, None, "not_checked")
    assert "columns (8, lines" in " ".join(out.split())
    assert found["spectrum_cases"][0]["base_shear_N"] == found["x"]["modal_shear_N"] == approx(shear, rel=2e-3)
    assert (found["x"]["case"], found["y"]["modal_shear_N"]) == ("SX", None)


def test_codes_on_the_command_line(command, tmp_path):
    chile = "NCh433 zone=3 soil=B category=II system=concrete_frame"
    assert command(text(), "run", *CODE, "tower.e2k", "--code", chile, "--json-only")[0] == 0
    peru = fs.codes.E030(edition=2018, zone=4, soil="S1", category="C", system="concrete_frame")
    found = stored(tmp_path / "tower_results")
    assert [analysis["code"] for analysis in found] == ["E.030-2018", "NCh433-DS61"]
    assert found[0]["x"]["max_drift"] == approx(fs.analyse(by_hand(), peru).x.max_drift)
    assert "--code E030" in command(text(), "design", "tower.e2k")[2]
    assert "no codes to choose by number" in command(text(), "run", "tower.e2k", "--code", "1")[2]
    assert command(text(), "design", "tower.e2k", *CODE, "--json-only")[0] == 0


def test_the_script_gives_the_same_results(command, tmp_path):
    assert command(RICH, "import", "tower.e2k", *CODE)[0] == 0
    assert command(RICH, "run", "tower.e2k", *CODE, "--out", "file")[0] == 0
    assert command(RICH, "run", "tower.py", "--out", "script")[0] == 0
    assert stored(tmp_path / "file") == stored(tmp_path / "script")
    written = (tmp_path / "tower.py").read_text(encoding="utf-8")
    assert 'building.add_column(c, at="A1", name="C1")' in written
    status, _, error = command(text(), "import", "tower.e2k")
    assert (status, (tmp_path / "tower.py").read_text(encoding="utf-8")) == (2, written)
    assert "already exists" in error


@pytest.mark.parametrize(
    "name", ["'); raise SystemExit(1) #", '"""; 1/0; """', "import", "fs", "a\\", "{x}\x0c\u2028y", "9"]
)
def test_names_stay_data_in_the_script(command, tmp_path, name):
    quoted = '"' + name.replace('"', '""') + '"'
    source = text(swap={f'"{old}"': quoted for old in ("Azotea", "Hormigón", "V", "B1", "CV", "Plano", "D1", "Losa")})
    assert command(source, "import", "tower.e2k", "--out", "made")[0] == 0
    building, _ = load_model(tmp_path / "made" / "tower.py")
    assert building.storey_names[-1] == name
    assert periods(building) == approx(periods(by_hand()))
    calls = ast.walk(ast.parse((tmp_path / "made" / "tower.py").read_text(encoding="utf-8")))
    assert {node.func.id for node in calls if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)} == {
        "print"
    }
