"""Members against closed forms of beam theory."""

import math

import numpy as np
import pytest
from kit import CONCRETE, WEIGHTLESS, E, G, empty, push, rectangle, skeleton
from pytest import approx

import femseis as fs
from femseis.units import MPa, kN

W, SPAN = 20 * kN, 6.0


def clamped_beam(**options):
    """A beam whose ends cannot move, on columns 0.4 m wide."""
    building = empty(y=[0], shear_deformation=options.pop("shear_deformation", False))
    building.add_columns(rectangle(0.4, 0.4, WEIGHTLESS))
    building.add_beams(rectangle(material=WEIGHTLESS), **{"end_offsets": (0, 0)} | options)
    building.add_support("fixed", storeys=1, at=["A1", "B1"])
    return building


def forces(building, at=(0, SPAN / 2, SPAN)):
    return fs.analyse(building).case("dead").member_forces("A1-B1", storey=1, at=at)


@pytest.mark.parametrize(
    ("releases", "moments"),
    [(None, [-1 / 12, 1 / 24, -1 / 12]), ("end", [-1 / 8, 1 / 16, 0]), ("both", [0, 1 / 8, 0])],
)
def test_uniform_load(releases, moments):
    building = clamped_beam(releases=releases)
    building.add_line_load(W, members="A1-B1")
    assert forces(building).moment_major == approx(np.multiply(moments, W * SPAN**2), abs=1e-5)


def test_signs_follow_etabs():
    building = clamped_beam()
    building.add_line_load(W, members="A1-B1")
    building.add_line_load(W, members="A1-B1", direction="y")
    building.add_line_load(W, members="A1-B1", direction="x")
    found = forces(building, at=0)
    assert (found.axial[0], found.shear_major[0], found.shear_minor[0]) == approx(np.array([1, -1, -1]) * W * SPAN / 2)
    assert found.moment_minor[0] == approx(-W * SPAN**2 / 12)  # axis 3 is -Y, so +Y is "down" in that plane


def test_triangular_load():
    building = clamped_beam()
    building.add_line_load((0, W), start="A1", end="B1")
    assert forces(building, (0, SPAN)).moment_major == approx([-W * SPAN**2 / 30, -W * SPAN**2 / 20])


def test_point_load_anywhere_on_a_beam():
    building = clamped_beam()
    building.add_point_load(W, at=(2, 0))
    a, b = 2, 4
    expected = [-W * a * b**2 / SPAN**2, 2 * W * a**2 * b**2 / SPAN**3, -W * a**2 * b / SPAN**2]
    assert forces(building, (0, 2, SPAN)).moment_major == approx(expected)
    along = forces(building, None)
    assert np.diff(along.shear_major[np.isclose(along.position, 2)]) == approx(W)  # both sides of the load


def test_propped_timoshenko_beam():
    building = clamped_beam(releases="end", shear_deformation=True)
    building.add_line_load(W, members="A1-B1")
    phi = 12 * E * 0.3 * 0.5**3 / 12 / (G * 5 / 6 * 0.15 * SPAN**2)
    assert forces(building, 0).moment_major[0] == approx(-W * SPAN**2 / 8 / (1 + phi / 4))


def test_rigid_zones_clamp_the_clear_span():
    building = clamped_beam(end_offsets=(0.5, 0.3), rigid_zone=1, shear_deformation=True)
    building.add_line_load(W, members="A1-B1")
    found = forces(building, None)
    assert found.position[[0, -1]] == approx([0.5, 5.7])
    assert found.moment_major[[0, 5, -1]] == approx(np.array([-2, 1, -2]) * W * 5.2**2 / 24)


def test_hinges_lie_at_the_faces():
    building = clamped_beam(end_offsets=(0.5, 0.3), releases="both")
    building.add_line_load(W, members="A1-B1")
    assert forces(building, None).moment_major[[0, 5, -1]] == approx([0, W * 5.2**2 / 8, 0], abs=1e-5)


def test_splitting_a_member_inside_its_rigid_zone_changes_nothing():
    whole = skeleton(rigid_zone=1)
    split = whole.copy()
    split.add_point_load(0, at=[(0.1, 0), (3.3, 0)])
    assert push(split, x=W).drifts("x").worst == approx(push(whole, x=W).drifts("x").worst, rel=0.005)


def cantilever(section, **options):
    building = empty(x=[0], y=[0], shear_deformation=options.pop("shear_deformation", False))
    building.add_columns(section, **options)
    return building


def tip(building, **force):
    moved = push(building, **force).joint_displacements("A1")
    return np.array([moved.ux[0], moved.uy[0], moved.rz[0]])


def test_timoshenko_cantilever_with_a_rigid_top():
    """ElasticTimoshenkoBeam with joint offsets is 39 % off in OpenSees; the element in use must be exact."""
    building = cantilever(rectangle(), end_offsets=(0, 0.6), rigid_zone=1, shear_deformation=True)
    exact = W * ((3**3 - 0.6**3) / (3 * E * 0.3 * 0.5**3 / 12) + 2.4 / (G * 5 / 6 * 0.15))
    assert tip(building, x=W)[0] == approx(exact)


@pytest.mark.parametrize("angle", [0, 30, 90])
def test_rotated_column(angle):
    c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    major, minor = W * 3**3 / (3 * E * np.array([0.3 * 0.5**3, 0.5 * 0.3**3]) / 12)
    expected = [c * c * major + s * s * minor, c * s * (major - minor)]
    assert tip(cantilever(rectangle(), angle=angle), x=W)[:2] == approx(expected, abs=1e-12)


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("depth", [0.4, 0.6, 0.9])
def test_l_column_bends_about_its_principal_axes(depth, mirrored):
    """Unsymmetrical bending, with the inertia tensor summed over a fine raster."""
    sizes = {"width": 0.6, "depth": depth, "web_thickness": 0.2, "flange_thickness": 0.25}
    x, y = np.meshgrid(np.arange(0.0005, depth, 0.001), np.arange(0.0005, 0.6, 0.001))
    solid = (x > depth - 0.25) | ((y > 0.4) if mirrored else (y < 0.2))
    inertia = np.cov(x[solid], y[solid], bias=True) * solid.sum() * 1e-6
    case = push(cantilever(fs.LSection(**sizes, mirrored=mirrored, material=CONCRETE)), x=W)
    moved, base = case.joint_displacements("A1"), case.member_forces("A1", storey=1, at=0)
    assert [moved.ux[0], moved.uy[0]] == approx(np.linalg.solve(3 * E * inertia, [W * 3**3, 0]), rel=1e-4)
    assert [base.shear_major[0], base.shear_minor[0], base.moment_major[0]] == approx([W, 0, 3 * W], abs=1e-4)


def test_t_and_circle_properties():
    tee = fs.TSection(width=1.0, depth=0.5, web_thickness=0.3, flange_thickness=0.1, material=CONCRETE).properties
    top_to_centroid = (0.1 * 0.05 + 0.12 * 0.3) / 0.22
    assert tee.inertia_major == approx(0.7 * 0.1**3 / 3 + 0.3 * 0.5**3 / 3 - 0.22 * top_to_centroid**2)
    twist = tip(cantilever(fs.Circle(diameter=0.5, material=CONCRETE)), torque=W)[2]
    assert twist == approx(W * 3 / (G * math.pi * 0.5**4 / 32))


def test_modifiers_scale_their_own_axis():
    plain, soft = (
        cantilever(rectangle()),
        cantilever(rectangle(), modifiers=fs.Modifiers(bending_minor=0.5, torsion=0.1)),
    )
    load = {"x": W, "y": W, "torque": W}
    assert tip(soft, **load) / tip(plain, **load) == approx([1, 2, 10])


def test_automatic_offsets_reach_the_faces():
    building = empty(y=[0])
    building.add_columns(rectangle(0.3, 0.8), at="A1", angle=90)
    building.add_columns(fs.Circle(diameter=0.5, material=CONCRETE), at="B1")
    building.add_beams(rectangle(depth=0.6))
    case = fs.analyse(building).case("dead")
    assert case.member_forces("A1-B1", storey=1).position[[0, -1]] == approx([0.15, 5.75])
    assert case.member_forces("A1", storey=1).position[[0, -1]] == approx([0, 2.4])


def test_springs_and_pins():
    building = cantilever(rectangle())
    rigid = tip(building, x=W)[0]
    building.add_support(fs.Restraint(ux=2e7, ry=5e7))
    assert tip(building, x=W)[0] == approx(rigid + W / 2e7 + W * 3**2 / 5e7)
    assert push(building, x=W).reactions().my == approx([-3 * W])

    portal = skeleton(y=[0], plane="xz")
    portal.add_support("pinned")
    found = push(portal, x=W).reactions()
    assert (found.fz, found.my) == (approx([-W / 2, W / 2]), approx([0, 0], abs=1e-6))


def test_braced_bay_is_a_truss():
    """Every end is pinned, so the joints' rotations are idle but the bay is no mechanism."""
    steel = fs.Steel(fy=350 * MPa, unit_weight=0)
    bar = fs.GeneralSection(material=steel, area=0.002, inertia_major=1e-5, inertia_minor=1e-5, torsion_constant=1e-7)
    building = empty(x=[0, 4], y=[0], plane="xz")
    building.add_columns(bar, releases="both")
    building.add_beams(bar, releases="both")
    building.add_brace(bar, start="A1", end="B1")
    building.add_support("pinned")
    building.add_diaphragm()
    case = push(building, x=W)
    assert case.member_forces("A1/B1", storey=1).axial == approx(W * 5 / 4)
    virtual_work = W * (1.25**2 * 5 + 0.75**2 * 3) / (200e9 * 0.002)
    assert case.displacements("x").centre == approx([virtual_work])


def test_crossing_beams_are_joined():
    building = skeleton(WEIGHTLESS, x=[0, 6], y=[0, 6])
    for start, end in (((3, 0), (3, 6)), ((0, 3), (6, 3))):
        building.add_beam(rectangle(material=WEIGHTLESS), start=start, end=end, releases="both", name=f"from {start}")
    building.add_point_load(W, at=(3, 3))
    case = fs.analyse(building).case("dead")
    for name in ("from (3, 0)", "from (0, 3)"):
        assert case.member_forces(name, storey=1, at=3).moment_major == approx([W / 2 * 6 / 4])


def test_sloping_beam_carries_its_weight_along_its_length():
    building = empty(x=[0, 4], y=[0], heights=[6], plane="xz")
    column = rectangle(material=WEIGHTLESS)
    building.add_column(column, at="A1", drop=3)
    building.add_column(column, at="B1")
    building.add_beam(rectangle(), start="A1", end="B1", drop=(3, 0), releases="both", end_offsets=(0, 0))
    found = fs.analyse(building).case("dead").member_forces("A1-B1", storey=1, at=2.5)
    assert found.moment_major == approx([0.15 * 24 * kN * 5 * 4 / 8])


def test_leaning_column():
    building = empty(x=[0, 1], y=[0])
    building.add_column(rectangle(material=WEIGHTLESS), at="A1", top="B1")
    building.add_point_load(W, at="B1")
    base = fs.analyse(building).case("dead").member_forces("A1", storey=1, at=0)
    assert (base.axial[0], base.moment_major[0]) == approx((-W * 3 / math.sqrt(10), W))
