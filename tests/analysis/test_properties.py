"""Laws that hold for any building, on seeded random ones."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from kit import e030, nch433, nec, random_building
from pytest import approx

import femseis as fs
from femseis.units import g, kN, kPa

seeds = st.integers(0, 10**6)


@given(seeds, st.floats(0, 90))
def test_reactions_balance_loads(seed, turn):
    building, area, point = random_building(seed, turn=turn)
    result, z = fs.analyse(building), np.array(building.elevations[1:])
    assert result.case("live").reactions().fz.sum() == approx(2 * kPa * area * len(z))
    dead = result.case("dead")
    assert dead.reactions().fz.sum() == approx(-dead.storey_forces().axial[0])

    r = result.case("wind").reactions()
    arms, forces = np.column_stack([r.x - point[0], r.y - point[1], r.z]), np.column_stack([r.fx, r.fy, r.fz])
    moments = np.cross(arms, forces) + np.column_stack([r.mx, r.my, r.mz])
    assert forces.sum(axis=0) / kN == approx(np.array([-30, 20, 0]) * len(z), abs=1e-4)
    assert moments.sum(axis=0) / kN == approx([-20 * z.sum(), -30 * z.sum(), -15 * len(z)], abs=1e-3)
    assert result.case("wind").storey_forces().shear_x / kN == approx(30 * np.arange(len(z), 0, -1))


@given(seeds)
def test_effective_masses_add_up_to_the_total(seed):
    building = random_building(seed, meshed=False)[0]
    building.add_spectrum_case("rigid", fs.Spectrum(lambda period: 1, unit=g), direction="x", combination="abs")
    result = fs.analyse(building)
    modes = result.modes
    assert [modes.mass_ratio_x.sum(), modes.mass_ratio_y.sum(), modes.mass_ratio_rz.sum()] == approx([1] * 3)
    assert result.case("rigid").total_reaction().fx == approx([result.weight])


def figures(direction):
    return [direction.period, direction.modal_shear, direction.design_shear, *direction.drifts.worst]


codes = st.sampled_from([e030(), nch433(), nec(), e030(eccentricity_method="torques")])


@given(seeds, codes)
def test_a_quarter_turn_swaps_x_and_y(seed, code):
    plain, turned = (fs.analyse(random_building(seed, turn=turn, meshed=False)[0], code) for turn in (0, 90))
    assert figures(turned.y) == approx(figures(plain.x), rel=1e-5)
    assert figures(turned.x) == approx(figures(plain.y), rel=1e-5)


@given(seeds, codes, st.floats(-1e6, 1e6), st.floats(-1e4, 1e4))
def test_moving_the_origin_changes_nothing(seed, code, x, y):
    plain, moved = (fs.analyse(random_building(seed, move=move, meshed=False)[0], code) for move in ((0, 0), (x, y)))
    assert figures(moved.x) + figures(moved.y) == approx(figures(plain.x) + figures(plain.y), rel=1e-5)
    assert moved.floors.rigidity_centre_x - x == approx(plain.floors.rigidity_centre_x, abs=1e-4)
    assert moved.case("seismic").storey_forces().torsion == approx(
        plain.case("seismic").storey_forces().torsion, rel=1e-5
    )


@given(seeds, st.floats(0, 90))
def test_opensees_finds_the_same_displacements(seed, turn):
    assert fs.analyse(random_building(seed, turn=turn)[0]).cross_check() < 1e-5
