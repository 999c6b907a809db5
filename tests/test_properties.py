"""Laws that hold for any building, on seeded random ones."""

import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from kit import CONCRETE, e030, nch433, nec, rectangle
from pytest import approx

import femseis as fs
from femseis.units import g, kN, kPa

seeds = st.integers(0, 10**6)


def random_building(seed, *, turn=0.0, move=(0.0, 0.0), meshed=None):
    """An unsymmetric frame with a brace, a wall, an opening and an overhang; and the loads it was given."""
    rng = np.random.default_rng(seed)
    xs, ys = (np.cumsum([0, *rng.uniform(3, 6, rng.integers(2, 4))]) for _ in range(2))
    cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))

    def at(x, y):
        return (cos * x - sin * y + move[0], sin * x + cos * y + move[1])

    building = fs.Building(
        "Random",
        grid=fs.Grid(x=[move[0]], y=[move[1]]),
        storey_heights=rng.uniform(2.5, 3.5, rng.integers(1, 4)),
        rigid_zone=rng.uniform(),
        wall_model=rng.choice(["shell", "wide_column"]),
        mesh_size=1.0,
    )
    for x in xs:
        for y in ys:
            building.add_column(rectangle(*rng.uniform(0.3, 0.6, 2)), at=at(x, y), angle=turn + rng.choice([0, 20, 90]))
    beam = rectangle(0.25, rng.uniform(0.4, 0.6))
    for y in ys:
        building.add_beam(beam, start=at(0, y), end=at(xs[-1], y))
    for x in xs:
        building.add_beam(beam, start=at(x, 0), end=at(x, ys[-1]), releases=rng.choice([None, "end", "both"]))
    building.add_brace(rectangle(0.2, 0.2), start=at(0, ys[-1]), end=at(xs[1], ys[-1]))
    building.add_wall(start=at(0, 0), end=at(0, rng.uniform(1.5, 2.4)), thickness=0.2, material=CONCRETE, name="W")

    overhang, width = rng.uniform(0.5, 1.5), rng.uniform(0.8, 1.6)
    outline = [at(0, 0), at(xs[-1] + overhang, 0), at(xs[-1] + overhang, ys[-1]), at(0, ys[-1])]
    hole = [at(xs[1] + a, 0.7 + b) for a, b in ((0.7, 0), (0.7 + width, 0), (0.7 + width, 1.2), (0.7, 1.2))]
    span, shells, rigid = rng.choice([None, turn, turn + 90]), rng.uniform() < 0.3, rng.uniform() < 0.7
    shells = shells if meshed is None else meshed
    building.add_floor(
        slab=fs.SolidSlab(thickness=0.15, material=CONCRETE),
        live=2 * kPa,
        outline=outline,
        openings=[hole],
        span=None if shells else span,
        meshed=bool(shells),
        diaphragm=bool(rigid),
    )
    building.add_load_case("wind")
    building.add_storey_force(case="wind", x=30 * kN, y=-20 * kN, torque=15 * kN, at=at(1, 1))
    return building, (xs[-1] + overhang) * ys[-1] - 1.2 * width, at(1, 1)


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
