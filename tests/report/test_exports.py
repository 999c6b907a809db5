"""The files for ParaView, the OpenSeesPy script, and the viewer."""

import ast
import importlib.util
import json
import re
import subprocess
import sys
from functools import cache
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
from kit import CONCRETE, WEIGHTLESS, dual, e030, empty, frame, nec, rectangle, skeleton
from push_kit import post
from pytest import approx

import femseis as fs
from femseis.cli.main import main
from femseis.report import viewer
from femseis.units import kN, kPa

NAMES = ("<script>", "=1+1", "$x^$", 'Año "1"', "a & b\n\x00'''\"\"\"\\")
P_DELTA = {"dead": 20, "live": 0.25}  # heavy, so that the bowing of members shows in the periods
STATES = ("elastic", "to IO", "IO to LS", "LS to CP", "beyond CP")
FORCES = ("axial_N", "shear_major_N", "shear_minor_N", "torsion_N_m", "moment_minor_N_m", "moment_major_N_m")
SINGLE = 1e-6  # the files hold single precision
needs_vtk = pytest.mark.skipif(importlib.util.find_spec("vtkmodules") is None, reason="the vtk extra is not installed")


def varied(**options):
    """Every kind of section, with releases, rigid zones, shifts and springs."""
    building = empty(x=(0, 6, 12), y=(0, 5), heights=[4, 3, 3], rigid_zone=0.5, **options)
    flanged = {"width": 0.7, "depth": 0.6, "web_thickness": 0.25, "flange_thickness": 0.2, "material": CONCRETE}
    building.add_columns(rectangle(0.4, 0.6), skip=["A1", "B2"])
    building.add_columns(fs.Circle(diameter=0.6, material=CONCRETE), at="B2")
    building.add_columns(fs.LSection(**flanged), at="A1", angle=20)
    building.add_beams(fs.TSection(**flanged), shift=(0, 0, -0.3))
    building.add_beam(rectangle(), start=(3, 0), end=(3, 5), name="Joist", releases="both")
    building.add_brace(rectangle(0.25, 0.25), start="C1", end="C2", storeys=1)
    building.add_floor(dead=5 * kPa, live=2 * kPa)
    building.add_support(fs.Restraint(uz=4e8, rx=3e8, ry=3e8), at=["A1", "A2"])
    return building


def shelled(**floor):
    """A wall with a door, and a slab with triangles."""
    building = skeleton(mesh_size=1.0)
    door = fs.Opening(offset=1.5, width=1, height=2)
    building.add_wall(start="A1", end="B1", thickness=0.2, material=CONCRETE, name="W", openings=door)
    slab, outline = fs.SolidSlab(thickness=0.15, material=CONCRETE), [(0, 0), (6, 0), (6, 4), (3, 4), (0, 1.5)]
    building.add_floor(slab=slab, live=2 * kPa, outline=outline, **{"meshed": True} | floor)
    return building


def plane(**options):
    building = skeleton(x=(0, 5, 10), y=(0,), heights=[3] * 3, plane="xz", **options)
    building.add_diaphragm()
    building.add_line_load(10 * kN, start="A1", end="C1")
    return building


def weighed():
    building = frame(4, basements=1)
    building.add_support("lateral", storeys=1)
    building.set_floor_mass(60e3, centre=(4, 3), radius_of_gyration=4)
    return building


def oddly_named():
    building = fs.Building(NAMES[4], grid=fs.Grid(x=[0, 6], y=[0, 4]), storey_heights=[3], storey_names=[NAMES[3]])
    building.add_columns(rectangle())
    building.add_beams(rectangle())
    building.add_beam(rectangle(), start=(3, 0), end=(3, 4), name=NAMES[4])
    for name in NAMES[:4]:
        building.add_load_case(name, kind="live")
    building.add_floor(dead=5 * kPa, loads=dict.fromkeys(NAMES[:4], 1 * kPa))
    building.add_combination(NAMES[4], {"dead": 1})
    return fs.analyse(building, e030(label=NAMES[0]))


def saved(result, folder):
    result.save_vtu(folder / "model.vtu")
    return meshio.read(folder / "model.vtu")


def cells(grid, name):
    return np.concatenate(grid.cell_data[name])


def centres(grid):
    return np.vstack([grid.points[block.data].mean(axis=1) for block in grid.cells])


def nearest(points, point):
    return np.linalg.norm(points - point, axis=1).argmin()


@cache
def compared():
    building = dual(wall_model="wide_column", p_delta={"dead": 1})
    building.add_combination("U", {"dead": 1.25, "live": 1.25})
    building.add_combination("UE", {"dead": 0.9, "seismic": 1})
    return fs.analyse(building, [e030(), nec()])


@pytest.mark.parametrize(
    ("prefix", "code", "case"),
    [
        ("dead: {}", 0, "dead"),
        ("U: {}", 0, "U"),
        ("E.030-2018 UE: peak_{}", 0, "UE"),
        ("E.030-2018 seismic_x: peak_{}", 0, "seismic_x"),
        ("NEC-SE-DS-2015 seismic_y: peak_{}", 1, "seismic_y"),
    ],
)
def test_vtu_has_the_values_of_the_tables(prefix, code, case, tmp_path):
    grid, case = saved(compared(), tmp_path), compared()[code].case(case)
    moved = grid.point_data[prefix.format("elastic_" * ("peak" in prefix) + "displacement_m")]
    table = case.joint_displacements("C3", storeys=3)
    assert moved[nearest(grid.points, (10, 8, 9))] == approx([table.ux[0], table.uy[0], table.uz[0]], rel=SINGLE)
    for name, middle in (("B3-C3", (7.5, 8, 6)), ("C3", (10, 8, 4.5))):
        table = list(case.member_forces(name, storey=2).to_dict().items())[1:]
        expected = {key: max(values[[0, 5, 10]], key=abs) for key, values in table}
        found = {key: cells(grid, prefix.format(key))[nearest(centres(grid), middle)] for key in FORCES}
        assert {re.sub("_N.*", "", key): value for key, value in found.items()} == approx(expected, SINGLE, 1e-3)


def test_vtu_has_sections_and_modes_and_no_links(tmp_path):
    grid, analysis = saved(compared(), tmp_path), compared()[0]
    kind, beam = cells(grid, "kind"), nearest(centres(grid), (7.5, 8, 6))
    assert (np.count_nonzero(kind == 0), np.count_nonzero(kind == 3), kind.min()) == (27, 6, 0)
    ends = grid.points[grid.cells[0].data[kind == 1]]
    assert np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).sum() == approx(3 * (3 * 10 + 3 * 8))
    assert [cells(grid, name)[beam] for name in ("storey", "depth_m", "width_m")] == approx([2, 0.5, 0.3])
    assert cells(grid, "depth_direction")[beam] == approx([0, 0, 1])

    shape, table = grid.point_data[f"mode_02 (T = {analysis.modes.period[1]:.4g} s)"], analysis.mode_shape(2)
    assert np.linalg.norm(shape, axis=1).max() == approx(1)
    corner = shape[[nearest(grid.points, (10, 8, z)) for z in (3, 6, 9)], 0]
    expected = table.ux - table.rz * (8 - analysis.floors.mass_centre_y)
    assert corner / corner[-1] == approx(expected / expected[-1], rel=SINGLE)


def test_wall_shells_add_up_to_the_pier(tmp_path):
    building = empty(x=(0, 4), y=(0, 3))
    building.add_wall(start="A1", end="B2", thickness=0.2, material=WEIGHTLESS, name="W")
    building.add_line_load(100 * kN, start="A1", end="B2")
    building.add_diaphragm()
    building.add_storey_force(case="live", x=40 * kN, y=30 * kN)
    grid = saved(fs.analyse(building), tmp_path)
    assert cells(grid, "thickness_m") == approx(0.2)
    assert cells(grid, "dead: wall_vertical_N_per_m").mean() == approx(-100 * kN, rel=SINGLE)
    assert cells(grid, "live: wall_shear_N_per_m").mean() == approx(50 * kN / 5, rel=SINGLE)


@pytest.mark.parametrize("thin", [False, True])
def test_slab_moments_are_those_of_a_simply_supported_plate(thin, tmp_path):
    """Navier's series for a 6 x 4 m plate, at a point where all three moments are large."""
    building = empty(heights=[3], mesh_size=0.125, like_etabs=thin)
    building.add_columns(rectangle(0.3, 0.3, WEIGHTLESS), modifiers=fs.Modifiers(axial=1e3), releases="end")
    building.add_beams(rectangle(0.3, 0.5, WEIGHTLESS), modifiers=fs.Modifiers(bending=1e5, torsion=1e-6, shear=1e5))
    building.add_floor(slab=fs.SolidSlab(thickness=0.05, material=WEIGHTLESS), live=1 * kPa, meshed=True)
    grid = saved(fs.analyse(building), tmp_path)
    x, y, _ = centres(grid)[cell := nearest(centres(grid), (1.6, 1.1, 3))]
    a, b = np.meshgrid(*(np.arange(1, 99, 2) * np.pi / side for side in (6, 4)))
    terms = 16 * kPa / (24 * a * b * (a * a + b * b) ** 2)
    sines, cosines = terms * np.sin(a * x) * np.sin(b * y), terms * np.cos(a * x) * np.cos(b * y)
    expected = [(sines * (a * a + 0.2 * b * b)).sum(), (sines * (b * b + 0.2 * a * a)).sum()]
    found = [cells(grid, f"live: slab_{name}_N_m_per_m")[cell] for name in ("moment_x", "moment_y", "twist")]
    assert found == approx([*expected, -0.8 * (cosines * a * b).sum()], rel=0.02)


def test_vtu_keeps_only_the_first_combinations(tmp_path):
    building = frame(1)
    for n in range(120):
        building.add_combination(f"U{n}", {"dead": 1, "seismic": 1 + n})
    grid = saved(fs.analyse(building, [e030(), e030()]), tmp_path)
    assert [name.split(":")[0].removeprefix("E.030-2018 ") for name in grid.point_data if ":" in name] == [
        *("seismic_x", "seismic_y", "seismic_x (2)", "seismic_y (2)", "dead", "live", "U0", "U1", "U2", "U3")
    ]


def test_analyses_of_different_buildings_are_refused(tmp_path):
    with pytest.raises(fs.InputError, match="run apart"):
        fs.Comparison((fs.analyse(frame(1)), fs.analyse(frame(2), e030()))).save_vtu(tmp_path / "model.vtu")


def test_names_do_not_break_the_vtu(tmp_path):
    names = saved(oddly_named(), tmp_path).point_data
    assert {f"{name}: displacement_m" for name in (*NAMES[:4], re.sub("[\n\x00]", "?", NAMES[4]))} <= set(names)
    assert (tmp_path / "model.vtu").read_bytes().isascii()


@needs_vtk
@pytest.mark.parametrize(("make", "types"), [(oddly_named, {3}), (lambda: fs.analyse(shelled()), {3, 5, 9})])
def test_vtk_reads_what_meshio_reads(make, types, tmp_path):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

    grid, reader = saved(make(), tmp_path), vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(tmp_path / "model.vtu"))
    reader.Update()
    read = reader.GetOutput()
    assert {read.GetCellType(n) for n in range(read.GetNumberOfCells())} == types
    for name, values in grid.point_data.items():
        np.testing.assert_array_equal(vtk_to_numpy(read.GetPointData().GetArray(name)), values)
    for name in grid.cell_data:
        np.testing.assert_array_equal(vtk_to_numpy(read.GetCellData().GetArray(name)), cells(grid, name))


@cache
def pushed():
    return fs.pushover(post(), step=0.02)


def test_a_pushover_is_a_series(tmp_path):
    result = pushed()
    result.save_vtu(tmp_path / "a & ñ.vtu")
    entries = {int(e.get("timestep")): e.get("file") for e in ElementTree.parse(tmp_path / "a & ñ.pvd").iter("DataSet")}
    assert len(entries) <= 60 < len(result.curve)
    assert {0, result.curve.shear.argmax(), len(result.curve) - 1} <= set(entries)
    for step in list(entries)[:: -len(entries) // 4]:
        grid, roof = meshio.read(tmp_path / entries[step]), result.curve.roof[step]
        assert grid.point_data["displacement_m"][nearest(grid.points, (0, 0, 3)), 0] == approx(roof, rel=SINGLE)
        assert grid.point_data["base_shear_N"] == approx(result.curve.shear[step], rel=SINGLE)
        table, (line, hinges) = result.hinges(roof), grid.cell_data["hinge_state"]
        assert sorted(hinges) == sorted(map(STATES.index, table.state))
        assert line == max(hinges)
        assert grid.cell_data["hinge_plastic_rotation_rad"][1].max() == approx(table.rotation.max(), rel=SINGLE)
        assert np.nanmax(grid.cell_data["hinge_moment_N_m"][1]) == approx(np.nanmax(table.moment), rel=SINGLE)


def run(*arguments, folder):
    """With nothing of femseis's on the path."""
    done = subprocess.run([sys.executable, "-E", *arguments], cwd=folder, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, done.stderr
    assert not re.search("WARNING(?! - the 'fullGenLapack')|Input|outside", done.stderr)
    return done.stdout


SCRIPTS = {
    "one storey": lambda: fs.analyse(frame(1)),
    "members, cracked": lambda: fs.analyse(varied(), nec()),
    "members, P-Delta": lambda: fs.analyse(varied(p_delta=P_DELTA | {"dead": 4})),
    "shell walls, P-Delta": lambda: fs.analyse(dual(2, mesh_size=1.0, p_delta=P_DELTA), nec()),
    "panels": lambda: fs.analyse(dual(wall_model="panel")),
    "wide columns, two codes": compared,
    "meshed floor": lambda: fs.analyse(shelled()),
    "flexible floor": lambda: fs.analyse(shelled(meshed="membrane", diaphragm=False)),
    "plane, P-Delta": lambda: fs.analyse(plane(p_delta=P_DELTA)),
    "vertical mass": lambda: fs.analyse(frame(1, vertical_mass=True)),
    "given masses, basement": lambda: fs.analyse(weighed()),
    "names": oddly_named,
    "design": lambda: fs.design(frame(1), e030()),
    "pushover with no code": pushed,
}


@pytest.mark.parametrize("name", SCRIPTS)
def test_the_script_gives_the_same_periods(name, tmp_path):
    result = SCRIPTS[name]()
    result.save_opensees(tmp_path / "model.py")
    analysis = result[0] if isinstance(result, fs.Comparison) else getattr(result, "analysis", result)
    analysis = analysis or fs.analyse(result.building)
    printed = run("model.py", folder=tmp_path)
    periods = [float(period) for period in re.findall(r"^ *\d+ +(\S+) .*%$", printed, re.MULTILINE)]
    assert periods == approx(analysis.modes.period[:12], rel=1e-5)
    weight = sum(
        analysis.case(case).total_reaction().fz[0] for case in analysis.cases if case in ("dead", "live", *NAMES[:4])
    )
    assert float(re.search(r"GRAVITY: (\S+)", printed)[1]) == approx(weight, rel=1e-6)


def test_the_script_gives_the_same_displacements_and_member_forces(tmp_path):
    result = fs.analyse(frame(1))
    result.save_opensees(tmp_path / "model.py")
    printed = run(
        "-c",
        "from model import *; build(); solve({'live': 3}); solve({'dead': 1});"
        "(beam,) = (tag for tag, row in MEMBERS.items() if row[0] == 'A1-B1');"
        "print([ops.nodeDisp(MEMBERS[beam][2]), end_forces(beam, {'dead': 1})])",
        folder=tmp_path,
    )
    (moved, forces), case = json.loads(printed), result.case("dead")
    joint, start = case.joint_displacements("A1"), case.member_forces("A1-B1", storey=1, at=0)
    assert moved[2:5] == approx([joint.uz[0], joint.rx[0], joint.ry[0]], rel=1e-6)
    assert [-forces[2], forces[4]] == approx([start.shear_major[0], start.moment_major[0]], rel=1e-6)


def test_names_are_only_data_in_the_script(tmp_path):
    oddly_named().save_opensees(tmp_path / "model.py")
    source = (tmp_path / "model.py").read_text("ascii")
    nodes = list(ast.walk(ast.parse(source)))
    assert set(NAMES) <= {node.value for node in nodes if isinstance(node, ast.Constant)}
    assert not re.search(r"^\s*(from|import) (femseis|numpy)", source, re.MULTILINE)


def volume(solid):
    a, b, c = solid.points[solid.triangles].transpose(1, 0, 2)
    return np.einsum("ij,ij", a, np.cross(b, c)) / 6


def test_the_viewer_draws_true_sizes():
    """Each kind is drawn up to 3 mm proud, so that no two faces coincide."""
    solids = viewer.scene_of(shelled(), None).solids
    assert volume(solids["wall"]) == approx(0.2 * (6 * 3 - 2))
    assert volume(solids["slab"]) == approx(0.147 * (24 - 3 * 2.5 / 2))
    assert volume(solids["beam"]) == approx(0.303 * 0.503 * 20)
    ell = fs.LSection(width=0.7, depth=0.6, web_thickness=0.25, flange_thickness=0.2, material=CONCRETE)
    assert volume(viewer.scene_of(post(ell, None), None).solids["column"]) == approx(3 * (0.24 + 2.6 * 0.003), rel=1e-3)


def test_a_mode_bends_a_cantilever_as_a_cubic():
    building = empty(x=(0,), y=(0,), shear_deformation=False)
    building.add_columns(rectangle())
    column = viewer.scene_of(building, 1).solids["column"]
    share, sway = column.points[:, 2] / 3, np.hypot(*column.motion[:, :2].T)
    assert sway / sway.max() == approx(share**2 * (3 - share) / 2, abs=1e-9)


@needs_vtk
def test_the_view_command_saves_a_picture(tmp_path, capsys):
    from matplotlib.image import imread

    model, picture = tmp_path / "model.py", tmp_path / "view.png"
    model.write_text("import kit\nbuilding, codes = kit.frame(1), [kit.e030()]\n")
    status, message = main(["view", str(model), "--save", str(picture), "--mode", "1"]), capsys.readouterr().err
    if "found no OpenGL" in message or "ended with status" in message:
        pytest.skip("vtk has no OpenGL here")
    assert status == 0
    red, _, blue = imread(picture)[..., :3].transpose(2, 0, 1)
    assert (red - blue > 0.2).mean() > 0.01  # the roof, which moves most
    assert (blue - red > 0.2).mean() > 0.002  # the feet of the columns


def test_the_viewer_without_vtk(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "vtkmodules", None)
    with pytest.raises(fs.FemseisError, match=r'pip install "femseis\[vtk\]"'):
        viewer.view(frame(1), picture=tmp_path / "view.png")


@needs_vtk
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux names its display")
@pytest.mark.parametrize("display", ["", "nonsense"])
def test_the_viewer_without_a_display(display, monkeypatch):
    monkeypatch.setenv("DISPLAY", display)
    with pytest.raises(fs.FemseisError, match="--save FILE.png"):
        viewer.view(frame(1))


@needs_vtk
def test_a_crash_while_drawing_is_an_error(monkeypatch, tmp_path):
    monkeypatch.setattr(viewer, "_BOOT", "import os; os.abort()")
    with pytest.raises(fs.FemseisError, match="could not draw the picture.*OSMesa"):
        viewer.view(frame(1), picture=tmp_path / "view.png")
    assert not list(tmp_path.iterdir())


@needs_vtk
@pytest.mark.parametrize(
    ("name", "mode", "message"), [("a.jpg", None, "ends in .png"), ("a.png", 0, "at least 1"), ("a.png", 4, "1 to 3")]
)
def test_the_viewer_refuses_bad_options(name, mode, message, tmp_path):
    with pytest.raises(fs.InputError, match=message):
        viewer.view(frame(1), picture=tmp_path / name, mode=mode)
