"""The options that models drawn in other programs need. Expected values are closed forms."""

import numpy as np
import pytest
from kit import CONCRETE, WEIGHTLESS, E, e030, empty, frame, push, rectangle, skeleton
from pytest import approx

import femseis as fs
from femseis.units import kN, kPa


def test_a_shifted_column_bends_under_a_load_at_its_joint():
    building = empty(x=[0], y=[0], shear_deformation=False)
    building.add_column(rectangle(material=WEIGHTLESS), at="A1", shift=(0.2, 0, 0))
    building.add_point_load(100 * kN, at="A1")
    result = fs.analyse(building)
    case, inertia = result.case("dead"), 0.3 * 0.5**3 / 12
    assert np.abs(case.member_forces("A1", storey=1).moment_major) == approx(np.full(11, 20 * kN))
    assert case.joint_displacements("A1").ux[0] == approx(-20 * kN * 3**2 / (2 * E * inertia))
    assert case.total_reaction().my[0] == approx(0, abs=1e-6)


def test_a_beam_hung_under_a_diaphragm_agrees_with_opensees_and_stays_in_balance():
    building = empty()
    building.add_columns(rectangle(0.4, 0.4))
    building.add_beams(rectangle(), shift=(0.1, 0, -0.25))
    building.add_floor(dead=5 * kPa)
    result = fs.analyse(building)
    assert result.cross_check() < 1e-8
    forces = result.case("dead").member_forces("A1-B1", storey=1, at=[0.2, 3, 5.8])
    own, slab = 0.15 * 24 * kN * 5.6**2 / 8, 5 * kPa * (2 * 6**2 / 8 - 2**3 / 6 - (4 * 0.2 - 0.2**3 / 6))
    assert forces.moment_major[1] - forces.moment_major[[0, 2]].mean() == approx(own + slab)


def test_self_weight_in_named_cases():
    building = skeleton(self_weight={"own": 1.0, "lifted": 1.5})
    building.add_load_case("own", kind="dead")
    building.add_load_case("lifted")
    building.add_wall(start="A1", end="B1", thickness=0.2, material=CONCRETE, name="W")
    building.add_floor(slab=fs.SolidSlab(thickness=0.1, material=CONCRETE))
    result = fs.analyse(building)
    own, lifted = (result.case(name) for name in ("own", "lifted"))
    assert lifted.total_reaction().fz == approx(1.5 * own.total_reaction().fz)
    assert lifted.storey_forces().axial == approx(-lifted.total_reaction().fz)
    assert result.cases == ("own", "lifted")
    with pytest.raises(fs.InputError, match="A case in self_weight"):
        fs.analyse(skeleton(self_weight={"own": 1}))


@pytest.mark.parametrize(("kind", "factor", "held"), [("other", 1, "0%"), ("dead", 0.5, "50%"), ("dead", 1, None)])
def test_a_code_needs_the_self_weight_in_the_dead_load(kind, factor, held):
    building = frame(1, self_weight={"own": factor})
    building.add_load_case("own", kind=kind)
    notes = [note for note in fs.analyse(building, e030()).notes if "self weight" in note]
    assert [note.split(" of the")[0] for note in notes] == [
        f"WARNING: The {what} has only {held}" for what in ("dead load", "mass") if held
    ]
    assert not any("self weight" in note for note in fs.analyse(building).notes)
    if held:
        with pytest.raises(fs.InputError, match=f"only {held} of the self weight"):
            fs.design(building, e030())
    else:
        assert fs.design(building, e030()).columns.axial == approx(fs.design(frame(1), e030()).columns.axial)


def test_a_weightless_structure_needs_no_self_weight():
    building = skeleton(WEIGHTLESS, self_weight={})
    building.add_floor(dead=5 * kPa)
    assert not any("self weight" in note for note in fs.design(building, e030()).analysis.notes)


def test_pushover_and_displacement_design_warn_of_a_missing_self_weight():
    building = frame(1, self_weight={})
    hoops = fs.Hoops("3/8", spacing=0.1)
    building.reinforce(fs.ColumnSteel("8x3/4", hoops=hoops))
    building.reinforce(fs.BeamSteel(top="3x5/8", bottom="3x5/8", hoops=hoops))
    for result in (fs.pushover(building, e030()), fs.displacement_design(building, e030(), system="frame", drift=0.02)):
        assert any("mass has only 0% of the self weight" in note for note in result.notes)


@pytest.mark.parametrize("model", ["panel", "shell"])
def test_thin_shells_agree_with_opensees(model):
    building = skeleton(like_etabs=True, wall_model=model)
    building.add_wall(start="A1", end=(2.2, 0), thickness=0.2, material=CONCRETE)
    building.add_floor(slab=fs.SolidSlab(thickness=0.15, material=CONCRETE), meshed=True, mesh_size=1.5)
    assert fs.analyse(building).cross_check() < 1e-6


def test_one_thin_shell_bends_like_a_cantilever():
    building = empty(x=[0, 1], y=[0], wall_model="panel")
    material = fs.Material(elastic_modulus=E, poisson=0, unit_weight=0)
    building.add_wall(start="A1", end="B1", thickness=0.2, material=material)
    building.add_diaphragm()
    assert push(building, y=1 * kN).displacements("y").centre[0] == approx(
        1 * kN * 27 / (3 * E * 0.2**3 / 12), rel=0.01
    )


def test_doubtful_geometry_is_an_error_or_a_warning():
    results = []
    for strict in (False, True):
        building = frame(1, strict=strict, notes=["Drawn elsewhere."])
        building.add_beam(rectangle(), start="A1", end="B1", name="Twin")
        results.append(building)
    notes = fs.analyse(results[0]).notes
    assert notes[0] == "Drawn elsewhere."
    assert notes[1].startswith("WARNING: Duplicate members")
    with pytest.raises(fs.InputError, match="Duplicate members"):
        fs.analyse(results[1])


def test_a_floor_that_rests_on_nothing_keeps_its_load_when_not_strict():
    building = empty(x=(0, 6), strict=False)
    building.add_columns(rectangle())
    building.add_floor(slab=fs.SolidSlab(thickness=0.2, material=WEIGHTLESS), meshed=True)
    building.add_floor(live=2 * kPa, outline=[(2, 1), (4, 3)], diaphragm=False)
    assert fs.analyse(building).case("live").total_reaction().fz[0] == approx(8 * kN)


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda b: b.add_line_load(1 * kN, members="A1-B1", extent=(0.6, 0.2)), "increasing shares"),
        (lambda b: b.add_line_load(1 * kN, start="A1", end="B1", extent=(0, 0.5)), "Give members="),
        (lambda b: b.add_support("fixed", drop=1, storeys=1), "Give at="),
        (lambda b: b.add_point_load(1 * kN, at="A1", drop=4), "from 0 to 3"),
        (lambda b: b.add_diaphragm(at=["A1"]), "name"),
        (lambda b: b.add_beams(rectangle(), shift=(0, 0, -25)), "A shift"),
        (lambda b: b.add_seismic_load(12, case="live", direction="x"), "share of the weight"),
        (lambda b: (b.add_diaphragm(at=[(1, 1)], name="D1"), fs.analyse(b)), "where there is no joint"),
    ],
)
def test_mistakes(mistake, words):
    with pytest.raises(fs.InputError, match=words):
        mistake(frame(1))


def test_a_split_level_drifts_against_its_own_columns():
    """Statics: two towers that do not touch, of which only the first is pushed."""
    building = fs.Building("Split", grid=fs.Grid(x=[0, 4, 6, 10], y=[0, 4]), storey_heights=[1.5, 1.5])
    building.add_columns(rectangle(0.4, 0.4))
    building.add_floor(dead=5000, storeys=[1], outline=["A1", "B1", "B2", "A2"])
    building.add_floor(dead=5000, storeys=[2], outline=["C1", "D1", "D2", "C2"])
    low, high = push(building, x=1e5, storeys=[1]).drifts("x").centre
    assert low > 1e-4
    assert high == approx(0, abs=1e-12)


def test_a_corner_drifts_against_the_floor_below_beside_a_loose_column():
    """Kinematics: rigid floors drift linearly across the plan, so a corner continues the line through two columns."""
    building = empty(x=(0, 6), y=(0, 4, 8), heights=(3, 3))
    building.add_columns(rectangle(0.4, 0.4))
    building.add_floor(dead=5 * kPa, storeys=[1], outline=["A1", "B1", "B2", "A2"])
    building.add_floor(dead=5 * kPa, storeys=[2], outline=["A1", "B1", (6, 10), (0, 10)])
    case = push(building, torque=100 * kN, storeys=[1])
    low, high = (np.diff(case.joint_displacements(at, storeys=[1, 2]).ux)[0] for at in ("A1", "A2"))
    assert abs(case.drifts("x").high_end[1]) == approx(abs(low + 2.5 * (high - low)) / 3)
