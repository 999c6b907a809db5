"""Walls, piers and spandrels, against statics and beam theory."""

import numpy as np
import pytest
from kit import CONCRETE, WEIGHTLESS, E, G, dual, e030, empty, push, rectangle
from pytest import approx

import femseis as fs
from femseis.units import kN, kPa

P = 100 * kN
MODELS = ["shell", "wide_column"]


def lone_wall(storeys=3, material=WEIGHTLESS, end=(4, 0), **options):
    wall = {key: options.pop(key) for key in ("openings", "confining_columns", "modifiers") if key in options}
    building = empty(heights=[3] * storeys, **options)
    building.add_wall(start=(0, 0), end=end, thickness=0.2, material=material, name="W", **wall)
    building.add_diaphragm()
    return building


@pytest.mark.parametrize("model", MODELS)
def test_pier_forces_are_those_of_statics(model):
    building = lone_wall(material=CONCRETE, end=(3, 4), wall_model=model)
    piers = push(building, x=0.6 * P, y=0.8 * P, storeys=3).pier_forces("W")
    assert piers.side[:2] == ("bottom", "top")
    assert piers.shear_major == approx([P] * 6)
    assert piers.moment_major == approx(P * np.array([9, 6, 6, 3, 3, 0]), abs=1e-2)
    assert piers.shear_minor == approx([0] * 6, abs=1e-2)
    weight = 5 * 0.2 * 24 * kN
    assert fs.analyse(building).case("dead").pier_forces("W").axial == approx(
        -weight * np.array([9, 6, 6, 3, 3, 0]), abs=1e-3
    )


@pytest.mark.parametrize("model", MODELS)
def test_piers_and_columns_add_up_to_the_storey_shear(model):
    building = dual(wall_model=model)
    case = push(building, y=P)
    for storey, shear in zip((1, 2, 3), (3 * P, 2 * P, P), strict=True):
        columns = sum(case.member_forces(a + b, storey=storey, at=0).shear_minor[0] for a in "ABC" for b in "123")
        walls = case.pier_forces("W1", storeys=storey).shear_major[0]
        walls += case.pier_forces("W2", storeys=storey).shear_minor[0]
        assert columns + walls == approx(shear)
        assert case.wall_share("y").share[storey - 1] == approx(walls / shear)


def test_one_shell_a_storey_bends_as_a_beam():
    """ShellMITC4 would give 45 % of this deflection."""
    building = lone_wall(6, end=(1, 0), mesh_size=3, plane="xz")
    exact = P * (18**3 / (3 * E * 0.2 / 12) + 18 / (G * 5 / 6 * 0.2))
    assert push(building, x=P, storeys=6).displacements("x").centre[-1] == approx(exact, rel=0.02)


@pytest.mark.parametrize("model", MODELS)
def test_walls_that_cross_act_as_one(model):
    """A T: the stem ends in the middle of the flange. Plane sections give its inertia."""
    building = empty(x=[0, 2], y=[-1, 0, 1], heights=[3] * 12, wall_model=model)
    building.add_wall(start="A2", end="B2", thickness=0.2, material=WEIGHTLESS, name="Stem", pier="T")
    building.add_wall(start="A1", end="A3", thickness=0.2, material=WEIGHTLESS, name="Flange", pier="T")
    building.add_diaphragm()
    case = push(building, x=P, storeys=12)
    inertia = 0.2 * 2**3 / 12 + 2 * 0.4 * 0.5**2 + 2 * 0.2**3 / 12
    assert case.displacements("x").centre[-1] == approx(P * 36**3 / (3 * E * inertia), rel=0.02)
    whole = case.pier_forces("T", storeys=1)
    assert (whole.axial[0], whole.moment_major[0]) == approx((0, 36 * P), abs=1)
    assert case.pier_forces("Flange").axial[0] > 10 * P


@pytest.mark.parametrize("model", MODELS)
def test_thickness_and_modifiers_by_storey(model):
    building = empty(x=[0, 1.5], y=[0], heights=[3] * 8, plane="xz", wall_model=model)
    wall = {"start": "A1", "end": "B1", "material": WEIGHTLESS, "name": "W"}
    building.add_wall(thickness=0.3, storeys=range(1, 5), modifiers=fs.ShellModifiers(in_plane=0.5), **wall)
    building.add_wall(thickness=0.2, storeys=range(5, 9), **wall)
    exact = P / (3 * E * 1.5**3 / 12) * ((24**3 - 12**3) / 0.15 + 12**3 / 0.2)
    assert push(building, x=P, storeys=8).displacements("x").centre[-1] == approx(exact, rel=0.01)


@pytest.mark.parametrize("model", MODELS)
def test_confining_columns_make_a_transformed_section(model):
    building = lone_wall(8, end=(2, 0), confining_columns=rectangle(0.3, 0.3, WEIGHTLESS), plane="xz", wall_model=model)
    case = push(building, x=P, storeys=8)
    inertia = 0.2 * 2**3 / 12 + 2 * (0.09 + 0.3**4 / 12)
    exact = P * (24**3 / (3 * E * inertia) + 24 / (G * 0.4))
    assert case.displacements("x").centre[-1] == approx(exact, rel=0.02)
    assert case.pier_forces("W").moment_major[0] == approx(24 * P)
    assert case.wall_share("x").share == approx([1] * 8)
    assert case.reactions().name == ("W",)


def test_legs_and_spandrels_of_a_pierced_wall_balance():
    door = fs.Opening(offset=1.5, width=1, height=2)
    case = push(lone_wall(openings=door, plane="xz"), x=P, storeys=3)
    left, right = case.pier_forces("W.1"), case.pier_forces("W.2")
    assert left.shear_major + right.shear_major == approx([P] * 6)
    assert left.moment_major[0] + right.moment_major[0] + 2.5 * left.axial[0] == approx(9 * P)
    lintels = case.spandrel_forces("W.S1")
    assert lintels.shear_major[::2].sum() == approx(left.axial[0])
    assert np.diff(lintels.moment_major)[::2] == approx(-lintels.shear_major[::2] * 1.0)
    assert not lintels.axial.any()


def test_a_lintel_with_no_diaphragm_is_in_equilibrium():
    building = empty(heights=[3] * 2, plane="xz")
    door = fs.Opening(offset=1.5, width=1, height=2)
    building.add_wall(start=(0, 0), end=(4, 0), thickness=0.2, material=WEIGHTLESS, name="W", openings=door)
    lintel = push(building, x=P, storeys=2).spandrel_forces("W.S1", storeys=1)
    assert lintel.side == ("start", "end")
    assert np.diff(lintel.moment_major) == approx(-lintel.shear_major[0] * 1.0)


def test_a_window_spandrel_takes_in_the_sill_above():
    window = fs.Opening(offset=1.5, width=1, height=1.2, sill=1)
    case = push(lone_wall(openings=window, plane="xz"), x=P, storeys=3)
    leg = case.pier_forces("W.1").axial[::2]
    assert case.spandrel_forces("W.S1").shear_major[::2] == approx(leg - np.append(leg[1:], 0))


def test_a_spandrel_between_walls_is_a_wall_with_a_door():
    building = empty(heights=[3] * 3, plane="xz", mesh_size=0.25)
    wall = {"thickness": 0.2, "material": WEIGHTLESS}
    building.add_wall(start=(0, 0), end=(1.5, 0), **wall)
    building.add_wall(start=(2.5, 0), end=(4, 0), **wall)
    building.add_spandrel(start=(1.5, 0), end=(2.5, 0), depth=1, name="S", **wall)
    building.add_diaphragm()
    ours = push(building, x=P, storeys=3).spandrel_forces("S")
    door = lone_wall(openings=fs.Opening(offset=1.5, width=1, height=2), plane="xz")
    assert ours.shear_major == approx(push(door, x=P, storeys=3).spandrel_forces("W.S1").shear_major, rel=0.02)


def test_openings_remove_weight():
    building = lone_wall(1, CONCRETE, openings=[fs.Opening(offset=0, width=1, height=2)])
    assert fs.analyse(building).case("dead").total_reaction().fz == approx([(12 - 2) * 0.2 * 24 * kN])


@pytest.mark.parametrize("model", MODELS)
def test_a_wall_rocks_on_its_footing(model):
    building = lone_wall(plane="xz", wall_model=model)
    fixed = push(building, x=P, storeys=3).displacements("x").centre[-1]
    building.add_support(fs.Restraint(uz=1e9, ry=2e9), walls="W")
    case = push(building, x=P, storeys=3)
    assert case.displacements("x").centre[-1] == approx(fixed + P * 9**2 / 2e9, rel=0.002)
    assert case.reactions().my == approx([-9 * P])


def test_a_column_standing_on_a_wall_converges():
    def sway(size):
        building = empty(y=[0], heights=[3, 3], plane="xz", mesh_size=size)
        building.add_wall(start="A1", end="B1", thickness=0.3, material=WEIGHTLESS, storeys=1)
        building.add_columns(rectangle(0.3, 0.4, WEIGHTLESS), at=(2, 0), storeys=2)
        return push(building, x=P, storeys=2).displacements("x").centre[-1]

    assert sway(0.5) == approx(sway(0.125), rel=0.03)


def test_pier_forces_are_combined_after_they_are_formed():
    """The walls' peaks are not concurrent, so the whole's is not their sum; but it is the storey's."""
    building = empty(heights=[3] * 4)
    for start, end in (("A1", "B1"), ("A1", "A2"), ("B1", "B2")):
        building.add_wall(start=start, end=end, thickness=0.2, material=CONCRETE, name=start + end, pier="Core")
    building.add_floor(dead=5 * kPa)
    case = fs.analyse(building, e030()).case("seismic_x")
    assert case.pier_forces("Core").shear_major[::2] == approx(case.storey_forces().shear_x)
    assert case.pier_forces("Core").axial[0] < 1e-6 * case.pier_forces("A1A2").axial[0]


def test_both_wall_models_agree_on_a_building():
    shell, wide = (fs.analyse(dual(6, wall_model=model), e030()) for model in MODELS)
    assert wide.modes.period[:3] == approx(shell.modes.period[:3], rel=0.06)


def test_a_shared_confining_column_does_not_depend_on_the_order_of_calls():
    def axial(names, columns_first):
        building = empty(heights=[3] * 2)
        ends = {"WX": "B1", "WY": "A2"}
        if columns_first:
            building.add_columns(rectangle(), at=["A1", "B1", "A2"])
        for name in names:
            wall = {"thickness": 0.15, "material": CONCRETE, "confining_columns": rectangle()}
            building.add_wall(start="A1", end=ends[name], name=name, **wall)
        case = fs.analyse(building).case("dead")
        piers = case.pier_forces(storeys=1).axial[::2]
        assert piers.sum() == approx(case.storey_forces().axial[0])
        assert sorted(-piers) == approx(sorted(case.reactions().fz), rel=0.02)
        return piers

    assert axial(["WX", "WY"], False) == approx(axial(["WY", "WX"], True))


def test_a_transfer_beam_keeps_its_moment_under_the_walls_edge():
    building = empty(y=[0], heights=[3, 3], plane="xz")
    building.add_columns(rectangle(), storeys=1)
    building.add_beams(rectangle(depth=0.8), storeys=1)
    building.add_wall(start=(2, 0), end=(4, 0), thickness=0.2, material=CONCRETE, storeys=2)
    outside, inside = fs.analyse(building).case("dead").member_forces("A1-B1", storey=1, at=[1.99, 2.01]).moment_major
    assert inside == approx(outside, rel=0.2)


def test_vertical_mass_leaves_the_walls_mesh_whole():
    plain, vertical = (push(dual(2, vertical_mass=on), y=1e5, at=(5, 4)) for on in (False, True))
    assert vertical.displacements("y").centre == approx(plain.displacements("y").centre, rel=0.005)
