"""Spectral analysis against an independent model: a one-storey building with three degrees of freedom."""

import numpy as np
import pytest
from kit import CONCRETE, WEIGHTLESS, E, dual, e030, empty, frame, nch433, rectangle
from pytest import approx
from scipy.linalg import eigh

import femseis as fs
from femseis.units import g, kN, kPa

MASS, RADIUS, CENTRE = 40e3, 2.5, np.array([3.2, 1.9])
COLUMNS = {(0, 0): 0.5, (6, 0): 0.35, (0, 4): 0.45, (6, 4): 0.4}
FLAT = fs.Spectrum(lambda period: 0.3, unit=g)


def pavilion(**options):
    building = empty(shear_deformation=False, **options)
    for place, side in COLUMNS.items():
        building.add_columns(rectangle(side, side, WEIGHTLESS), at=place, modifiers=fs.Modifiers(torsion=0))
    building.add_floor()
    building.set_floor_mass(MASS, centre=CENTRE, radius_of_gyration=RADIUS)
    return building


def by_hand(shift=0.0):
    """Along Y: the stiffness about the mass, each mode's peak motion and force, and CQC."""
    centre = CENTRE + np.array([shift, 0])

    def at(point):
        x, y = point - centre
        return np.array([[1, 0, -y], [0, 1, x]])

    stiffness = sum(3 * E * side**4 / 12 / 3**3 * at(place).T @ at(place) for place, side in COLUMNS.items())
    mass = MASS * np.diag([1, 1, RADIUS**2])
    squares, shapes = eigh(stiffness, mass)
    motion = shapes * (shapes.T @ mass[:, 1]) * 0.3 * g / squares
    r = np.sqrt(squares[:, None] / squares)
    rho = 8 * 0.05**2 * r**1.5 / ((1 + r) * (1 - r) ** 2 + 4 * 0.05**2 * r * (1 + r))  # as NCh433 writes it
    return stiffness, at, motion, lambda values: np.sqrt(values @ rho @ values)


def case(**options):
    building = pavilion()
    building.add_spectrum_case("E", FLAT, **{"direction": "y"} | options)
    return fs.analyse(building).case("E")


def test_shifted_masses_envelope_three_models():
    ends = [[cqc(at((x, 0))[1] @ motion) for x in (0, 6)] for _, at, motion, cqc in map(by_hand, (0, 0.3, -0.3))]
    found = case(eccentricity=0.05).displacements("y")
    assert [found.low_end[0], found.high_end[0]] == approx(np.max(ends, axis=0))


def test_torques_add_to_the_combined_response():
    stiffness, at, motion, cqc = by_hand()
    shear = cqc((stiffness @ motion)[1])
    twist = np.linalg.solve(stiffness, [0, 0, 0.3 * shear])
    found = case(eccentricity=0.05, eccentricity_method="torques")
    assert found.displacements("y").high_end == approx([cqc(at((6, 0))[1] @ motion) + abs(at((6, 0))[1] @ twist)])
    assert found.storey_forces().shear_y == approx([shear])
    assert found.stiffness("y").stiffness == approx([shear / cqc(motion[1])])


def test_weighted_abs_and_srss():
    shears = (by_hand()[0] @ by_hand()[2])[1]
    expected = 0.25 * np.abs(shears).sum() + 0.75 * np.linalg.norm(shears)
    assert case(combination=(0.25, 0.75), scale=2).storey_forces().shear_y == approx([2 * expected])


def test_the_chilean_excess_is_taken_within_each_mass_position():
    excess = [
        max(cqc(at((x, 0))[1] @ motion) for x in (0, 6)) - cqc(at(CENTRE)[1] @ motion)
        for _, at, motion, cqc in map(by_hand, (0, 0.3, -0.3))
    ]
    result = fs.analyse(pavilion(), nch433(spectrum=FLAT))
    (found,) = (check for check in result.checks if check.clause == "5.9.3" and check.name.endswith("Y"))
    assert found.demand == approx(max(excess) / 3)


def test_a_direction_at_an_angle():
    assert case(direction=90).storey_forces().torsion == approx(case().storey_forces().torsion)
    building = frame(1)
    building.add_spectrum_case("E", FLAT, direction=60)
    result = fs.analyse(building)
    assert result.case("E").storey_forces().shear_x == approx([0.3 * result.weight / 2])


def test_combinations_keep_both_signs():
    building = dual()
    for name in "xy":
        building.add_spectrum_case(name, FLAT, direction=name)
    building.add_combination("100/30", {"x": 1, "y": 0.3})
    building.add_combination("SRSS", {"x": 1, "y": 1}, kind="srss")
    building.add_combination("U1", {"dead": 1.4, "live": 1.7})
    building.add_combination("U2", {"dead": 0.9, "100/30": -1})
    building.add_combination("All", {"U1": 1, "U2": 1}, kind="envelope")
    result = fs.analyse(building)

    def moment(view):
        return view.member_forces("B2-C2", storey=1).moment_major

    dead, live, x, y = (moment(result.case(name)) for name in ("dead", "live", "x", "y"))
    assert moment(result.case("SRSS")) == approx(np.hypot(x, y))
    assert moment(result.case("U2").minimum) == approx(0.9 * dead - x - 0.3 * y)
    assert moment(result.case("All").maximum) == approx(np.maximum(1.4 * dead + 1.7 * live, 0.9 * dead + x + 0.3 * y))
    assert moment(result.case("All"))[0] == approx(moment(result.case("All").minimum)[0])  # hogging governs there


def test_equal_periods_are_aligned_with_the_axes():
    building = empty(x=[0, 5, 10], y=[0, 5, 10], heights=[3] * 3)
    building.add_columns(rectangle(0.4, 0.4))
    building.add_beams(rectangle())
    building.add_floor(dead=5 * kPa)
    result = fs.analyse(building)
    modes = result.modes
    assert len(modes) == 9  # ARPACK in OpenSees finds only four of them
    assert modes.mass_ratio_y[[0, 3, 6]] == approx([0] * 3, abs=1e-12)
    assert modes.mass_ratio_x[[0, 3, 6]] == approx(modes.mass_ratio_y[[1, 4, 7]])
    shape = result.mode_shape(1)
    assert (shape.ux > 0).all()
    assert result.storeys.mass @ shape.ux**2 == approx(1)


def test_vertical_spectrum_on_a_column():
    building = empty(x=[0], y=[0], vertical_mass=True)
    building.add_columns(rectangle(material=WEIGHTLESS))
    building.add_point_load(500 * kN, at="A1")
    building.add_spectrum_case("V", FLAT, direction="z")
    result = fs.analyse(building, e030())
    period = 2 * np.pi * np.sqrt(500 * kN / g * 3 / (E * 0.15))
    assert result.modes.period[result.modes.mass_ratio_z.argmax()] == approx(period)
    assert result.case("V").storey_forces().axial == approx([0.3 * 500 * kN])
    rising = 1 + 7.5 * period / 0.4  # E.030 29.2.2
    assert result.case("seismic_z").reactions().fz == approx([2 / 3 * 0.45 * rising / 8 * 500 * kN])


def test_rayleigh_period_holds_the_plan_against_turning():
    lateral = sum(3 * E * side**4 / 12 / 3**3 for side in COLUMNS.values())
    result = fs.analyse(pavilion(), e030(period="rayleigh"))
    assert result.y.static_period == approx(0.85 * 2 * np.pi * np.sqrt(MASS / lateral))


def test_p_delta_softens_sway_by_the_weight_over_the_height():
    def period(**options):
        building = empty(y=[0], plane="xz", **options)
        building.add_columns(rectangle(material=WEIGHTLESS), at="A1")
        building.add_columns(rectangle(material=WEIGHTLESS), at="B1", releases="both")  # leans on the other
        building.add_point_load(1000 * kN, at="B1")
        building.add_diaphragm()
        return fs.analyse(building).modes.period[0]

    def stiffness(period):
        return 1000 * kN / g * (2 * np.pi / period) ** 2

    assert stiffness(period()) - stiffness(period(p_delta={"dead": 1})) == approx(1000 * kN / 3)


def test_member_moments_include_p_delta():
    building = empty(x=[0], y=[0], heights=[5], p_delta={"dead": 1})
    building.add_columns(rectangle(0.5, 0.3, CONCRETE), modifiers=fs.Modifiers(weight=0))
    building.add_point_load(1000 * kN, at="A1")
    building.add_load_case("push")
    building.add_point_load(10 * kN, at="A1", direction="x", case="push")
    found = fs.analyse(building).case("push")
    second_order = 50 * kN + 1000 * kN * found.displacements("x").centre[0]
    assert found.member_forces("A1", storey=1, at=(0, 5)).moment_major == approx([second_order, 0], abs=1e-3)


@pytest.mark.parametrize("modes", [1, 2])
def test_too_few_modes_are_flagged(modes):
    result = fs.analyse(frame(modes=modes))
    assert len(result.modes) == modes
    assert "too low" in result.notes[0]
