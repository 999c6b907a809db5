"""Concrete walls, and the beams and columns that meet them."""

import numpy as np
import pytest
from design_kit import FC, FY, HOOPS, KSC, PLAIN, ROOT_FC, cantilever_wall, failed, row, stout, walled
from kit import CONCRETE, WEIGHTLESS, check, e030, empty, rectangle, skeleton
from pytest import approx

import femseis as fs
from femseis.units import MPa, kN, kPa


def test_a_wall_spares_a_joint_only_in_its_own_plane():
    building = stout(1)
    for line in "ABC":
        building.add_wall(start=f"{line}1", end=f"{line}3", thickness=0.15, material=CONCRETE)
    building.reinforce(fs.BeamSteel(top="4x3/4", bottom="2x3/4"))
    assert check(fs.design(building, e030()), "Joint shear").demand == approx(1.25 * FY * 6 * 2.84e-4)


def test_a_short_coupling_beam_needs_diagonals():
    def failures(gap):
        building = empty(x=(0, 3, 3 + gap, 6 + gap), y=(0,), heights=[3] * 3, plane="xz")
        for start, end in (("A1", "B1"), ("C1", "D1")):
            building.add_wall(start=start, end=end, thickness=0.25, material=CONCRETE)
        building.add_beam(rectangle(0.25, 0.7), start="B1", end="C1")
        building.add_diaphragm()
        building.set_floor_mass(80e3)
        building.reinforce(fs.BeamSteel(top="3x3/4", bottom="3x3/4"))
        return set(fs.design(building, e030(system="concrete_wall")).failures.check)

    assert "Coupling beam" in failures(1.0) - failures(1.5)


def test_beams_that_all_lie_in_walls_get_the_minimum():
    building = cantilever_wall(1)
    building.add_beams(rectangle(0.25, 0.3))
    assert fs.design(building, e030(system="concrete_wall")).beams.top_bars == ("2x1/2",)


def test_a_flange_lengthens_the_confined_end_of_its_web():
    def confined(flange):
        building = empty(x=(0, 4), y=(-2, 0, 2), heights=[3] * 6, mesh_size=1.0)
        building.add_wall(start="A2", end="B2", thickness=0.25, material=CONCRETE, name="Web")
        building.add_wall(start=(flange, -2), end=(flange, 2), thickness=0.25, material=CONCRETE)
        building.add_line_load(250 * kN, start="A2", end="B2")
        building.add_line_load(250 * kN, start=(flange, -2), end=(flange, 2))
        building.add_diaphragm()
        return row(fs.design(building, e030(zone=1, system="concrete_wall", ia=1, ip=1)).walls, "Web")[
            "confined_length"
        ]

    assert confined(0) > 1.3 * confined(-0.5)


def test_a_wall_may_yield_again_at_a_setback():
    building = empty(x=(0, 3, 9), y=(0,), heights=[3] * 8, plane="xz", mesh_size=1.5)
    building.add_wall(start="A1", end="B1", thickness=0.25, material=CONCRETE, name="Tower")
    building.add_wall(start="B1", end="C1", thickness=0.25, material=CONCRETE, storeys=[1, 2, 3, 4])
    building.add_line_load(200 * kN, start="A1", end="B1")
    building.add_diaphragm()
    design = fs.design(building, e030(system="concrete_wall"))
    assert row(design.walls, "Tower", "5")["confined_length"] > 0
    assert design.building.reinforcement("Tower", storey=5).hoops.legs[1] > 2


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"end_length": 2.0}, "Wall room for its steel"),
        ({"hoops": None}, "Wall ends without hoops"),
        ({"hoops": fs.Hoops("3/8", spacing=0.1)}, "Wall hoop legs"),
        ({"hoops": fs.Hoops("3/8", spacing=0.3, legs=3)}, "Wall hoop spacing"),
        ({"ends": "4x1/2", "end_length": 0.3}, "Wall axial load and bending"),
        ({"horizontal": fs.Curtain("1/4", spacing=0.3)}, "Wall web steel"),
        ({"vertical": fs.Curtain("5/8", spacing=0.2, layers=1)}, "Wall layers of bars"),
        ({"vertical": fs.Curtain("5/8", spacing=0.45)}, "Wall bar spacing"),
        ({"rebar": fs.Rebar(fy=5600 * KSC)}, "Steel grade"),
    ],
)
def test_given_wall_steel_that_breaks_a_rule(changes, rule):
    building, curtain = cantilever_wall(), fs.Curtain("3/8", spacing=0.2)
    sound = {"vertical": curtain, "horizontal": curtain, "ends": "8x1", "end_length": 0.6, "hoops": HOOPS}
    building.reinforce(fs.WallSteel(**sound | changes))
    assert rule in fs.design(building, e030(system="concrete_wall")).failures.check


def test_wall_shear_follows_its_flexural_strength():
    """21.9.5.3, and 11.10 for a slender wall."""
    building, curtain = cantilever_wall(), fs.Curtain("3/8", spacing=0.2)
    steel = fs.WallSteel(vertical=curtain, horizontal=curtain, ends="8x1", end_length=0.6, hoops=HOOPS)
    building.reinforce(steel)
    design = fs.design(building, e030(system="concrete_wall"), **PLAIN)
    base, wall = design.analysis.case("seismic_x").pier_forces(), row(design.walls, "W")
    diagram = fs.ReinforcedSection(rectangle(0.25, 3), steel).interaction()
    nominal = np.interp(1.25 * 4 * 3 * 150 * kN, diagram.axial, diagram.moment_major)
    assert wall["shear"] == approx(abs(base.shear_major[0] * nominal / base.moment_major[0]), rel=0.01)
    assert wall["shear_strength"] == approx(0.85 * (0.53 * ROOT_FC * 0.75 + 2 * 0.71e-4 / 0.2 * FY * 3))
    assert design.walls.shear[3] == approx(abs(base.shear_major[6]), rel=1e-3)  # above the hinge


def test_a_heavily_loaded_wall_is_confined_at_its_base():
    light, heavy = (
        fs.design(cantilever_wall(load=load * kN), e030(zone=2, system="concrete_wall")) for load in (100, 400)
    )
    assert not light.walls.confined_length.any()
    assert heavy.walls.confined_length[0] > 0.5
    assert heavy.walls.confined_length[3] == 0
    assert heavy.building.reinforcement("W", storey=1).end_length >= heavy.walls.confined_length[0]
    assert not failed(heavy)


def test_walls_set_the_ductility_and_spandrels_are_not_checked():
    design = fs.design(walled(openings=fs.Opening(offset=1.5, width=1, height=2)), e030(system="concrete_wall"))
    assert design.ductility == "moderate"
    assert check(design, "Spandrels").status == "not_checked"
    assert "pass" not in design.walls.status
    assert fs.design(stout(), e030()).ductility == "special"


def test_thin_walls_of_limited_ductility_take_one_layer():
    limited, plain = (fs.design(walled(2, 0.125), e030(system=s)) for s in ("limited_ductility_wall", "concrete_wall"))
    assert "wall" not in limited.failures.kind
    assert not any("layers" in text for text in limited.walls.horizontal)
    assert "Wall thickness" in plain.failures.check


def test_limited_ductility_holds_only_along_its_own_system():
    design = fs.design(walled(1, 0.125), e030(system=("limited_ductility_wall", "concrete_wall")))
    assert {name for name, _, rule in failed(design) if rule == "Wall thickness"} == {"W", "E"}  # those along Y


@pytest.mark.parametrize(
    ("fc", "along_y", "rules"),
    [
        (175 * KSC, "limited_ductility_wall", set()),
        (175 * KSC, "concrete_frame", {"Concrete strength"}),
        (55 * MPa, "concrete_frame", set()),
        (56 * MPa, "concrete_frame", {"Highest concrete strength"}),
    ],
)
def test_the_range_of_concrete_strengths(fc, along_y, rules):
    """21.3.2 and 21.10."""
    building = skeleton(fs.Concrete(fc=fc))
    building.add_floor(dead=kPa)
    failures = fs.design(building, e030(system=("limited_ductility_wall", along_y))).failures.check
    assert {rule for rule in failures if "oncrete strength" in rule} == rules


@pytest.mark.parametrize(("base", "third", "confined"), [(0.19, 0.16, False), (0.21, 0.16, True), (0.21, 0.14, False)])
def test_ends_that_stress_confines_go_on_up_to_the_lower_limit(base, third, confined):
    """21.9.7.5, in a wall that changes length. Stresses are over f'c, and the third storey is above the hinge."""
    building = empty(x=(0, 3), y=(0,), heights=[3] * 4, plane="xz", wall_model="wide_column")
    for storeys, end in (([1, 2, 3], 3), (4, 2)):
        building.add_wall(start=(0, 0), end=(end, 0), thickness=0.25, material=WEIGHTLESS, name="W", storeys=storeys)
    for storey, stress in ((2, base - third), (3, third)):
        building.add_line_load(stress * FC * 0.25 / 1.25, start="A1", end="B1", storeys=storey)
    building.add_diaphragm()
    building.set_floor_mass(500)
    design = fs.design(building, e030(zone=1, system="concrete_wall"), **PLAIN)
    assert list(design.walls.confined_length[2:] > 0) == [confined, False]


@pytest.mark.parametrize(
    ("ends", "storeys", "confined"),
    [
        (("A1", "B1"), [3], {"A1", "B1"}),
        (((1, 4), (4, 4)), [3], {"A1", "B1"}),  # on their beam
        (("A1", "B1"), [1, 2, 3], set()),
    ],
)
def test_columns_under_a_wall_that_stops_are_confined_throughout(ends, storeys, confined):
    """21.6.4.6."""
    building = empty(x=(0, 5, 10), y=(4,), heights=[3] * 3, plane="xz", mesh_size=1.5)
    building.add_columns(rectangle(0.5, 0.5))
    building.add_beams(rectangle(0.3, 0.5))
    building.add_point_load(600 * kN, at=["A1", "B1", "C1"], storeys=3)
    building.add_diaphragm()
    building.add_wall(start=ends[0], end=ends[1], thickness=0.2, material=CONCRETE, storeys=storeys)
    design = fs.design(building, e030(zone=1), ductility="special")
    for storey in (1, 2):
        hoops = {name: design.building.reinforcement(name, storey=storey).hoops for name in ("A1", "B1", "C1")}
        assert {name for name, own in hoops.items() if own.spacing <= 0.1} == confined
    if confined:
        usual = design.building.reinforcement("C1", storey=1)
        building.reinforce(usual, storeys=1)
        failures = failed(fs.design(building, e030(zone=1), ductility="special"))
        assert {name for name, _, rule in failures if rule == "Column hoop spacing"} == confined
