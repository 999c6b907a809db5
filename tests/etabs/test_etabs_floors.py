"""Floor panels of ETABS models, whose loads must all reach the supports."""

import math
from itertools import product

import pytest
import shapely
from etabs_kit import CASES, HEAD, MASS, noted, text
from pytest import approx

import femseis as fs
from femseis.etabs.floors import _joined
from femseis.units import kN


def corner(i, j, turn):
    cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    return round(6 * i * cos - 4 * j * sin, 4), round(6 * i * sin + 4 * j * cos, 4)


def bay(i, j):
    return [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]


def floored(panels, turn):
    """Three by three bays of 6 by 4 m, with 2 kN/m2 on the panels."""
    lines = []
    for i, j in product(range(4), repeat=2):
        (x, y), at = corner(i, j, turn), f'"{i}{j}"'
        lines += [f"POINT {at} {x} {y}", f'POINTASSIGN {at} "Base" RESTRAINT "UX UY UZ RX RY RZ"']
        lines += [f"LINE {at} COLUMN {at} {at} 1", f'LINEASSIGN {at} "Piso 1" SECTION "C"']
        for u, v in ((i + 1, j), (i, j + 1)):
            if max(u, v) < 4:
                name = f'"{i}{j}{u}{v}"'
                lines += [f'LINE {name} BEAM {at} "{u}{v}" 0', f'LINEASSIGN {name} "Piso 1" SECTION "V"']
    for n, corners in enumerate(panels):
        lines += [
            f'AREA "F{n}" FLOOR {len(corners)} ' + " ".join(f'"{i}{j}"' for i, j in corners),
            f'AREAASSIGN "F{n}" "Piso 1" SECTION "Losa" DIAPH "D1"',
            f'AREALOAD "F{n}" "Piso 1" TYPE "UNIFF" DIR "GRAV" LC "CV" FVAL 2',
        ]
    return HEAD + "\n".join(lines) + "\n" + MASS + CASES + "END\n"


@pytest.mark.parametrize("turn", [0, 17, 30])
@pytest.mark.parametrize(
    ("panels", "area", "floors"),
    [
        ([bay(0, 0), bay(1, 1)], 48, 2),
        ([bay(i, j) for i, j in product(range(3), repeat=2) if (i, j) not in ((0, 0), (1, 1))], 168, 1),
        ([bay(0, 0)[:3], bay(1, 1)[:3], bay(0, 1)], 48, 3),
    ],
    ids=["diagonal", "ring", "triangles"],
)
def test_panels_that_meet_at_a_corner_keep_their_area(read, panels, area, floors, turn):
    """By statics, the reaction is the pressure times the area drawn."""
    building = read(floored(panels, turn))
    assert fs.analyse(building).case("CV").total_reaction().fz[0] == approx(2 * kN * area, rel=1e-4)
    assert len(building.parts.floors) == floors


def test_every_layout_of_nine_bays_keeps_its_area():
    bays = [shapely.Polygon([corner(*at, 17) for at in bay(i, j)]) for i, j in product(range(3), repeat=2)]
    for layout in range(1, 2**9):
        panels = [panel for n, panel in enumerate(bays) if layout >> n & 1]
        plans = shapely.transform(_joined(panels), lambda xy: xy.round(4))  # as the script has them
        assert shapely.is_valid(plans).all()
        assert shapely.area(plans).sum() == approx(6 * 4 * len(panels), rel=1e-4)


@pytest.mark.parametrize(
    ("model", "modifiers", "told"),
    [
        ("ShellThin", "F11MOD 0.25 F22MOD 0.25", True),
        ("ShellThin", "F11MOD 0.25 F22MOD 0.25 F12MOD 0.25", False),
        ("Membrane", "F11MOD 0.25 F22MOD 0.25", False),
    ],
)
def test_the_account_tells_when_membrane_modifiers_change_twisting(read, model, modifiers, told):
    assert bool(noted(read(text(swap={'"Membrane"': f'"{model}" {modifiers}'})), "twisting")) == told
