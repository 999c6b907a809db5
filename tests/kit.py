"""Small buildings and codes that many tests share."""

import math
from pathlib import Path

import numpy as np

import femseis as fs
from femseis.units import GPa, MPa, g, kN, kPa

ROOT = Path(__file__).resolve().parents[1]

E, G = 25 * GPa, 25 * GPa / 2.4
CONCRETE = fs.Concrete(fc=28 * MPa, elastic_modulus=E, unit_weight=24 * kN)
WEIGHTLESS = fs.Concrete(fc=28 * MPa, elastic_modulus=E, unit_weight=0)
LOW, HIGH = (fs.Spectrum(lambda period, value=value: value, unit=g) for value in (0.01, 0.9))


def rectangle(width=0.3, depth=0.5, material=CONCRETE):
    return fs.Rectangle(width=width, depth=depth, material=material)


def empty(x=(0, 6), y=(0, 4), heights=(3,), **options):
    return fs.Building("Test", grid=fs.Grid(x=x, y=y), storey_heights=heights, **options)


def skeleton(material=CONCRETE, **options):
    building = empty(**options)
    building.add_columns(rectangle(0.4, 0.4, material))
    building.add_beams(rectangle(0.3, 0.5, material))
    return building


def frame(storeys=3, **options):
    building = skeleton(x=(0, 5, 10), y=(0, 4, 8), heights=[3] * storeys, **options)
    building.add_floor(dead=5 * kPa, live=2 * kPa)
    return building


def dual(storeys=3, **options):
    """Stiff on one side, so that it twists."""
    building = frame(storeys, **options)
    building.add_wall(start="A1", end="A2", thickness=0.2, material=CONCRETE, name="W1")
    building.add_wall(start="A1", end=(2, 0), thickness=0.2, material=CONCRETE, name="W2")
    return building


def push(building, **force):
    """The case of a force on every floor, unless `storeys` says otherwise."""
    building = building.copy()
    building.add_load_case("push")
    building.add_storey_force(case="push", **force)
    return fs.analyse(building).case("push")


def e030(**options):
    site = {"edition": 2018, "zone": 4, "soil": "S1", "category": "C", "system": "concrete_frame"}
    return fs.codes.E030(**site | options)


def nch433(**options):
    return fs.codes.NCh433(**{"zone": 3, "soil": "B", "category": "II", "system": "concrete_frame"} | options)


def nec(**options):
    site = {"zone": "V", "soil": "C", "region": "sierra", "category": "other", "system": "concrete_frame"}
    return fs.codes.NEC(**site | options)


def check(result, name):
    (found,) = (item for item in result.checks if item.name == name)
    return found


def nsr10(**options):
    site = {"aa": 0.25, "av": 0.25, "soil": "D", "category": "I", "system": "concrete_frame", "detailing": "DES"}
    return fs.codes.NSR10(**site | options)


def irregularity(result, name):
    (found,) = (item for item in result.irregularities if item.name == name)
    return found


def shear_building(stiffness, masses=None, **options):
    """Rigid beams and inextensible columns, so that each storey's stiffness is in proportion to its factor."""
    building = empty(**{"heights": [3] * len(stiffness), "shear_deformation": False} | options)
    for storey, factor in enumerate(stiffness, 1):
        modifiers = fs.Modifiers(bending=factor, axial=1e5, torsion=1e-6)
        building.add_columns(rectangle(0.4, 0.4, WEIGHTLESS), modifiers=modifiers, storeys=storey)
        building.set_floor_mass(masses[storey - 1] if masses else 30e3, storeys=storey)
    building.add_beams(rectangle(material=WEIGHTLESS), modifiers=fs.Modifiers(bending=1e6))
    building.add_diaphragm()
    return building


def turntable(ratio, mass=200e3):
    """A floor of 20 x 20 m on four cantilevers at (+-c, +-c).

    A torque from 5 % of eccentricity moves its ends 1 + 5 / c^2 times as far as its centre.
    """
    c = (5 / (ratio - 1)) ** 0.5
    building = empty(x=(-c, c), y=(-c, c))
    building.add_columns(rectangle(0.5, 0.5, WEIGHTLESS), modifiers=fs.Modifiers(torsion=1e-6))
    building.add_floor(outline=[(-10, -10), (10, 10)])
    building.set_floor_mass(mass, centre=(0, 0), radius_of_gyration=8)
    return building


def with_wall_share(share):
    """Cantilevers of one height: a wide column of 0.2 x 1 m, and four columns that together have the rest."""
    building = empty(x=(-3, 3), y=(-3, 3), wall_model="wide_column", shear_deformation=False)
    building.add_wall(start=(-0.5, 0), end=(0.5, 0), thickness=0.2, material=CONCRETE)
    factor = (1 - share) / share * (0.2 / 12) / (4 * 0.5**4 / 12)
    building.add_columns(rectangle(0.5, 0.5), modifiers=fs.Modifiers(bending=factor))
    building.add_diaphragm()
    building.set_floor_mass(20e3, centre=(0, 0))
    return building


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
