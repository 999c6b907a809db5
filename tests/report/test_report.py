"""The calculation report, and the files that the commands write."""

import base64
import json
import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from xml.etree import ElementTree

import matplotlib
import openpyxl
import pytest
import update_catalogue
from kit import CONCRETE, dual, e030, frame, nch433, nec, rectangle
from pytest import approx
from report_kit import Page

import femseis as fs
from femseis.cli.main import main
from femseis.report.html import drawing

NAMES = ["<script>", "=1+1", "$x^$", 'Año "1"']
MODEL = f"""
import femseis as fs

concrete = fs.Concrete(fc=28e6)
building = fs.Building({" ".join(NAMES[::-1])!r}, grid=fs.Grid(x=[0, 5], y=[0, 4]), storey_heights=[3, 3],
                       storey_names={NAMES[:2]!r})
building.add_columns(fs.Rectangle(width=0.45, depth=0.45, material=concrete))
building.add_beams(fs.Rectangle(width=0.3, depth=0.5, material=concrete))
building.add_wall(start="A1", end=(1.5, 0), thickness=0.2, material=concrete, name={NAMES[2]!r})
building.add_floor(dead=5e3, live=2e3)
building.add_load_case({NAMES[3]!r})
codes = [fs.codes.E030(edition=2018, zone=2, soil="S1", category="C", system="concrete_wall", label={NAMES[0]!r})]
"""


@pytest.fixture
def report(tmp_path, no_pictures):
    def report(result, **options):
        result.save_report(tmp_path / "report.html", **options)
        return Page((tmp_path / "report.html").read_text(encoding="utf-8"))

    return report


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """What `femseis run` leaves of a building with awkward names."""
    folder = tmp_path_factory.mktemp("run")
    (folder / "model.py").write_text(MODEL, encoding="utf-8")
    assert main(["run", str(folder / "model.py"), "--out", str(folder / "out"), "--lang", "es"]) == 0
    return folder / "out"


@pytest.fixture(scope="module")
def pushed():
    return fs.pushover(fs.design(dual(2), e030(system="concrete_wall", zone=2)), roof_drift=0.02)


def test_a_run_writes_five_files(folder):
    names = {"results.json", "report.html", "tables.xlsx", "model.vtu", "opensees_model.py"}
    assert {path.name for path in folder.iterdir()} == names


def test_names_stay_text(folder):
    page = Page((folder / "report.html").read_text(encoding="utf-8"))
    assert all(name in page.text for name in NAMES)
    assert [script.get("id") for script in page.all("script")] == ["scene", None]
    cells = [cell for sheet in openpyxl.load_workbook(folder / "tables.xlsx") for row in sheet for cell in row]
    assert set(NAMES) <= {cell.value for cell in cells}
    assert not [cell.value for cell in cells if cell.data_type == "f"]
    assert json.loads((folder / "results.json").read_text(encoding="utf-8"))["building"] == " ".join(NAMES[::-1])
    ElementTree.parse(folder / "model.vtu")
    compile((folder / "opensees_model.py").read_text(encoding="utf-8"), "exported", "exec")


def test_the_report_holds_its_own_pictures(folder):
    page = Page((folder / "report.html").read_text(encoding="utf-8"))
    links = [attributes[key] for _, attributes in page.tags for key in ("src", "href") if key in attributes]
    assert all(link.startswith(("data:", "#")) for link in links)
    assert len(page.all("img")) >= 12
    for image in page.all("img"):
        kind, data = image["src"].split(";base64,")
        assert image["alt"]
        if "svg" in kind:
            assert ElementTree.fromstring(base64.b64decode(data)).tag.endswith("svg")
    assert f"femseis {fs.__version__}, OpenSeesPy {metadata.version('openseespy')}" in page.text


def test_the_3d_view_turns_in_a_browser(folder):
    webdriver = pytest.importorskip("selenium.webdriver")
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not (browser and (driver := shutil.which("chromedriver"))):
        pytest.skip("needs Chromium and chromedriver")
    from selenium.webdriver.support.ui import Select, WebDriverWait

    options = webdriver.ChromeOptions()
    options.binary_location = browser
    for flag in ("--headless=new", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage"):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        chrome.get_log("performance")  # forget the browser's own start
        chrome.get((folder / "report.html").as_uri())
        canvas = chrome.find_element("id", "view")

        def picture():
            return chrome.execute_script("return arguments[0].toDataURL()", canvas)

        def changes_from(earlier):
            return WebDriverWait(chrome, 20, 0.05).until(lambda _: (now := picture()) != earlier and now)

        chrome.execute_script("arguments[0].scrollIntoView({block: 'center'})", canvas)
        still = picture()
        webdriver.ActionChains(chrome).drag_and_drop_by_offset(canvas, 90, 20).perform()
        turned = changes_from(still)
        Select(chrome.find_element("id", "mode")).select_by_value("0")
        changes_from(changes_from(turned))
        events = [json.loads(entry["message"])["message"] for entry in chrome.get_log("performance")]
        asked = [event["params"] for event in events if event["method"] == "Network.requestWillBeSent"]
        urls = [request["request"]["url"] for request in asked if not request["documentURL"].startswith("chrome")]
        assert [url for url in urls if not url.startswith("data:")] == [(folder / "report.html").as_uri()]
        assert chrome.get_log("browser") == []


def test_the_verdict_and_what_fails_come_first(report):
    result = fs.analyse(frame(6), e030(soil="S3"))
    failed = [check for check in result.checks if check.status == "fail"]
    first = report(result).text.split("Contents")[0]
    assert failed
    assert f"{result.code.title} FAIL" in first
    assert all(check.name in first for check in failed)
    assert f"{result.y.max_drift:.5f}" in first
    assert "The strength of the members is not checked." in first


def test_every_check_assumption_and_override_is_stated(report):
    results = fs.analyse(dual(), [e030(eccentricity=0.1), nch433()])
    text = report(results).text
    checked, left = text.rsplit("What was not checked", 1)
    for analysis in results:
        for check in analysis.checks:
            assert (f"{check.name} {check.clause}" in left) == (check.status == "not_checked")
            assert (f"{check.name} ({check.clause})" in checked) == (check.status != "not_checked")
        assert all(value in checked for value in analysis.assumptions.values())
    assert "by default: Eccentricity 0.1" in checked
    assert "Comparison of the codes" in checked
    assert not re.search(r"[{}]|\bnan\b|\bNone\b", text)


def test_the_static_shear_is_worked_out(report):
    """E.030 28.2.1: V = Z U C S P / R, with Z = 0.45, C = 2.5 and R = 8."""
    result = fs.analyse(frame(), e030())
    found = re.search(r"V = Z · U .*? = 0\.45 .*? ([\d.]+) kN = ([\d.]+) kN", report(result).text)
    assert float(found[1]) == approx(result.weight / 1e3, rel=1e-3)
    assert float(found[2]) == approx(0.45 * 2.5 / 8 * result.weight / 1e3, rel=1e-3)


def test_with_no_code_nothing_passes(report):
    text = report(fs.analyse(frame())).text
    assert "No code was given not checked" in text
    assert "pass" not in text


def test_a_pushover_reports_its_design_too(report, pushed):
    text = report(pushed).text
    assert all(title in text for title in ("Seismic analysis", "Design of the members", "Pushover along X"))
    assert pushed.design.columns.bars[0] in text
    assert f"{pushed.response_factors().ductility:.2f}" in text
    assert all(check.name in text for check in pushed.design.checks)


def test_every_rule_that_fails_in_a_design_is_listed(report):
    building = fs.Building("Thin", grid=fs.Grid(x=[0, 8, 16], y=[0, 8]), storey_heights=[3] * 4)
    building.add_columns(rectangle(0.3, 0.3, CONCRETE))
    building.add_beams(rectangle(0.25, 0.35, CONCRETE))
    building.add_floor(dead=6e3, live=3e3)
    design = fs.design(building, e030())
    listed = report(design).text.split("Parts that fail")[1].split("Each rule is shown")[0]
    assert len(design.failures) > 20
    assert all(rule in listed for rule in design.failures.check)


def test_a_spanish_report_has_no_english(report, pushed):
    english = r"\b(?:the|and|of|is|not|with|along|storey|storeys|shear|drift|pass|fail|beam|column|wall|mass|check)\b"
    for result in (pushed, fs.analyse(dual(), [e030(), nch433()]), fs.analyse(frame())):
        text = report(result, lang="es").text
        assert "Memoria de cálculo" in text
        assert not re.findall(rf".{{0,30}}{english}.{{0,30}}", text, re.IGNORECASE)


def test_a_codes_inputs_are_in_the_reports_own_spanish(report):
    code = nec(system="limited_ductility_frame", region="coast", category="other")
    text = report(fs.analyse(frame(1), code), lang="es").text
    assert "Sistema estructural pórticos de ductilidad limitada" in text
    assert "Región costa Categoría otras" in text


def test_the_reports_phrases_keep_their_slots():
    phrases = {message.id: message.string for message in update_catalogue.read() if message.id}
    assert all(sorted(re.findall("{.*?}", a)) == sorted(re.findall("{.*?}", b)) for a, b in phrases.items())


def test_results_show_their_verdict_in_a_notebook(pushed):
    building = fs.Building("<b>", grid=fs.Grid(x=[0, 5], y=[0, 4]), storey_heights=[3])
    building.add_columns(rectangle(0.4, 0.4))
    building.add_floor(dead=5e3)
    building.add_beams(rectangle())
    for result in (fs.analyse(building, e030()), pushed):
        page = Page(result._repr_html_())
        assert "Governing checks" in page.text
        assert not page.all("script")
    assert "<b>" in Page(fs.analyse(building)._repr_html_()).text


@pytest.mark.parametrize(
    ("obstacle", "message"),
    [("~$tables.xlsx", "is open in a spreadsheet program"), ("model.vtu/taken", "Cannot write")],
)
def test_a_run_that_cannot_write_leaves_the_earlier_results(folder, tmp_path, capsys, no_pictures, obstacle, message):
    earlier = {name: (folder / name).read_bytes() for name in ("results.json", "report.html", "tables.xlsx")}
    for name, contents in (earlier | {obstacle: b""}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(contents)
    assert main(["run", str(folder.parent / "model.py"), "--out", str(tmp_path)]) == 2
    assert message in capsys.readouterr().err
    assert {name: (tmp_path / name).read_bytes() for name in earlier} == earlier
    assert len(list(tmp_path.iterdir())) == 4


def test_the_terminal_is_brief_unless_asked(folder, tmp_path, capsys, no_pictures):
    words = ["run", str(folder.parent / "model.py"), "--out", str(tmp_path)]
    assert main(words) == 0
    brief = capsys.readouterr().out
    assert len(brief.splitlines()) < 45
    assert all(text in brief for text in ("Verdict", "Design shear X", str(tmp_path), "report.html"))
    assert main([*words, "--verbose"]) == 0
    assert "Not checked:" in capsys.readouterr().out


def test_an_unknown_language_is_refused(tmp_path):
    with pytest.raises(fs.InputError, match="lang"):
        fs.analyse(frame()).save_report(tmp_path / "report.html", lang="fr")


def test_reports_take_turns_at_matplotlibs_global_settings():
    """Two that overlapped would restore each other's settings, and leave the user's changed."""
    held = []

    def plot(ax):
        with ThreadPoolExecutor(1) as pool:
            held.append(not pool.submit(drawing._DRAWING.acquire, blocking=False).result())
        return ax

    size = matplotlib.rcParams["font.size"]
    drawing.drawn(plot, (1, 1), solid=False)
    assert (held, matplotlib.rcParams["font.size"]) == ([True], size)
