"""Small buildings and codes that many tests share."""

from pathlib import Path

import femseis as fs
from femseis.units import GPa, MPa, kN, kPa

ROOT = Path(__file__).resolve().parents[1]

E, G = 25 * GPa, 25 * GPa / 2.4
CONCRETE = fs.Concrete(fc=28 * MPa, elastic_modulus=E, unit_weight=24 * kN)
WEIGHTLESS = fs.Concrete(fc=28 * MPa, elastic_modulus=E, unit_weight=0)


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
