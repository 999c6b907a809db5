"""Slips that could pass for a building: each is refused, or named in a warning. And the limits on size."""

import itertools
import re

import numpy as np
import pytest
from kit import CONCRETE, ROOT, empty, frame, rectangle, skeleton

import femseis as fs
from femseis.mesh.geometry import _check_size
from femseis.model import limits
from femseis.report.language import translator
from femseis.units import cm, g, kg, kgf, kN, kPa, m

WALL = {"start": "A1", "end": "B1", "thickness": 0.2, "material": CONCRETE}
FLAT = fs.Spectrum(lambda period: 0.3, unit=g)
SLAB = fs.SolidSlab(thickness=0.15, material=CONCRETE)
ELL = {"width": 0.6, "depth": 0.6, "web_thickness": 0.25, "flange_thickness": 0.25, "material": CONCRETE}


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: empty(heights=[3.5, 6.5, 9.5, 12.5]), "look like elevations"),
        (lambda: empty(heights=[0, 3, 6]), "look like elevations"),
        (lambda: empty(heights={3.5, 3}), "square brackets"),
        (lambda: empty(heights={1: 3.5, 2: 3}), "square brackets"),
        (lambda: empty(heights=np.array(3.0)), "Give a list"),
        (lambda: empty(heights=[10**400]), "Give a finite number"),
        (lambda: empty(heights=[3, 3], storey_names={"Hall", "Roof"}), "square brackets"),
        (lambda: empty().add_columns(rectangle(), at={4, 1}), "square brackets"),
        (lambda: fs.Spectrum.from_table([0, 1], {0.3, 0.2}, unit=g), "square brackets"),
        (lambda: fs.Spectrum(abs, unit=g, fundamental=0.3), "Give a function"),
        (lambda: rectangle(0.3 * cm, 0.5), "width is 0.003 m"),
        (lambda: empty().add_columns(rectangle(), angle=np.pi / 2), "radians. Give it in degrees: 90"),
        (lambda: fs.LSection(**ELL, mirrored="no"), "True or False"),
        (lambda: fs.Hoops("3/8", spacing=0.1, legs=10**9), "legs is 1e"),
        (lambda: empty().add_wall(**WALL, mesh_size=50), r"50 \* cm"),
        (lambda: empty().add_floor(slab=SLAB, meshed=True, mesh_size=50), r"50 \* cm"),
        (lambda: empty().add_storey_force(case="live", x=kN, at=(300, 200)), "294 m outside the grid"),
        (lambda: setattr(empty(), "rigidzone", 0.5), "Give rigid_zone="),
    ],
)
def test_a_slip_is_refused(make, message):
    with pytest.raises(fs.InputError, match=message):
        make()


def test_what_only_looks_like_a_slip_is_accepted():
    assert empty(heights=[3, 6]).elevations[-1] == 9
    assert rectangle(0.006, 0.1, fs.Steel(fy=250e6)).width == 0.006
    with fs.allow_unusual_magnitudes():
        building = empty(heights=[3, 6, 9])
        building.add_floor(slab=SLAB, live=400, storeys={1, 2})
    building.architect = "Soto"
    assert (building.notes, building.architect, len(building.parts.floors)) == ((), "Soto", 2)


@pytest.mark.parametrize(
    ("units", "call", "warning"),
    [
        ("kN-m", lambda b: b.add_floor(slab=SLAB, dead=300), "floor load is only 300 Pa"),
        ("kN-m", lambda b: b.add_floor(slab=SLAB, live=400 * kg / m**2), "floor load is only 400 Pa"),
        ("tonf-m", lambda b: b.add_line_load(600 * kg / m, members="A1-B1"), "line load is only 600 N/m"),
        ("kN-m", lambda b: b.add_point_load(500, at="A1"), "point load is only 500 N"),
        ("kN-m", lambda b: b.add_point_load(at="A1", moment=(0, 12, 0)), "moment is only 12 N m"),
        ("kN-m", lambda b: b.add_storey_force(case="live", x=90 * kN, y=27), "storey force is only 27 N"),
        ("kN-m", lambda b: b.set_floor_mass(550), "floor mass is only 550 kg"),
        ("kN-m", lambda b: b.add_spectrum_case("E", FLAT, direction="x", scale=9.81), "gravity twice"),
        ("kN-m", lambda b: b.add_floor(slab=SLAB, dead=0.5 * kPa, live=0.5 * kPa, storeys=2), None),
        ("tonf-m", lambda b: b.add_floor(slab=SLAB, dead=50 * kgf / m**2, live=2000), None),
    ],
)
def test_a_value_that_is_possible_in_si_gets_a_warning(units, call, warning):
    building = skeleton(heights=[3, 3], units=units)
    earlier = building.copy()
    call(building)
    assert (earlier.notes, len(building.notes)) == ((), bool(warning))
    for note in building.notes:
        assert note.startswith("WARNING")
        assert warning in note
        assert translator("es")(note).startswith("ADVERTENCIA")
        assert " is " not in translator("es")(note)


def test_a_warning_reaches_the_summary():
    building = frame(1)
    building.add_line_load(600, members="A1-B1")
    assert "A line load is only 600 N/m" in str(fs.analyse(building))


def many_walls():
    building = empty(heights=[3] * 500)
    building.parts.walls.update(dict.fromkeys(range(limits.WALL_PANELS.most - 499)))
    building.add_wall(**WALL)


def fine_beams():
    building = empty(x=range(0, 501, 50), y=range(0, 501, 50), heights=[3] * 4, vertical_mass=True, mesh_size=0.02)
    building.add_beams(rectangle())
    fs.analyse(building)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: empty(heights=[3] * 10**6), "1,000,000 storeys; the limit is 500"),
        (lambda: empty(heights=itertools.repeat(3)), "items; the limit is 1,000,000"),
        (lambda: empty(x=range(5000), y=range(5000)), "5,000 lines; the limit is 500"),
        (lambda: empty(range(50), range(50), [3] * 500).add_columns(rectangle()), "1,250,000 members; the limit"),
        (many_walls, "50,001 wall panels; the limit"),
        (fine_beams, "1,100,000 pieces of beams; the limit"),
        (lambda: empty(mesh_size=0.001), "from 0.02"),
        (lambda: fs.sweep(dict, dict.fromkeys("abcd", range(1000))), "1,000,000,000,000 cases; the limit"),
        (lambda: fs.sweep(dict, [{}], workers=10**4), "workers; the limit"),
    ],
)
def test_what_is_too_large_is_refused_before_it_is_made(make, message):
    with pytest.raises(fs.InputError, match=message):
        make()


def test_more_modes_than_there_are_means_all(monkeypatch):
    assert len(fs.analyse(frame(2, modes=10**6)).modes) == 6
    monkeypatch.setattr(limits, "MODES", limits.MODES._replace(most=5))
    with pytest.raises(fs.InputError, match="6 modes; the limit is 5"):
        fs.analyse(frame(2, modes=10**6))


def test_the_largest_real_buildings_are_within_the_limits():
    building = empty(x=range(0, 101, 5), y=range(0, 101, 5), heights=[3] * 52, mesh_size=0.5)
    building.add_columns(rectangle())
    building.add_beams(rectangle())
    for y in (0, 50, 100):
        building.add_wall(**WALL | {"start": (0, y), "end": (100, y)})  # 62 400 shells each
    _check_size(building)
    assert len(building.parts.members) > 65_000


def test_the_manual_states_every_limit():
    page = (ROOT / "docs" / "reliability.md").read_text("utf-8")
    for limit in (value for value in vars(limits).values() if isinstance(value, limits.Limit)):
        most = f"{limit.most:,}".replace(",", " ")
        assert re.search(rf"^\| [^|]*{limit.things}[^|]*\| {most} \|", page, re.MULTILINE | re.IGNORECASE), limit
