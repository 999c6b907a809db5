"""Irregularities in plan, on both sides of each threshold. Expected values are closed forms of the geometry."""

import math
from dataclasses import replace

import pytest
from irregular_kit import COLOMBIA, ECUADOR, PERU, PERU_2016, PERU_2026, either_side, floored, notched
from kit import CONCRETE, WEIGHTLESS, check, empty, frame, irregularity, nsr10, rectangle, skeleton, turntable
from pytest import approx

import femseis as fs
from femseis.units import kPa


@pytest.mark.parametrize(
    ("code", "name", "threshold", "symbol", "factor"),
    [
        (PERU, "Torsion", 1.3, "Ip", 0.75),
        (PERU, "Extreme torsion", 1.5, "Ip", 0.60),
        (PERU_2016, "Torsion", 1.2, "Ip", 0.75),
        (PERU_2016, "Extreme torsion", 1.5, "Ip", 0.60),
        (ECUADOR, "Torsion", 1.2, "phiP", 0.9),
        (COLOMBIA, "Torsion", 1.2, "phi_p", 0.9),
        (COLOMBIA, "Extreme torsion", 1.4, "phi_p", 0.8),
    ],
)
def test_torsion(code, name, threshold, symbol, factor):
    either_side(turntable, code, name, threshold, symbol, factor)


def test_torsion_counts_only_past_half_the_drift_limit():
    drift = fs.analyse(turntable(1.4, 40e3), replace(PERU, ip=1)).x.max_drift
    under, over = fs.analyse(turntable(1.4, 40e3), [replace(PERU, drift_limit=share * drift) for share in (2.02, 1.98)])
    assert [irregularity(result, "Torsion").status for result in (under, over)] == ["absent", "present"]
    assert (under.x.max_drift, over.x.max_drift) == approx((drift, drift * 0.85 / 0.75))


def test_another_irregularity_can_bring_torsion_past_its_gate():
    """The notch raises the drift factor from 0.75 R to 0.85 R, and only the second pass finds the torsion."""
    building = turntable(1.4, 40e3)
    drift = fs.analyse(building, replace(PERU, ip=1)).x.max_drift
    code = replace(PERU, drift_limit=2.1 * drift)
    assert fs.analyse(building, code).code.ip == 1
    assert fs.analyse(building, replace(code, ia=0.9)).code.ip == 0.75


def test_torsion_is_judged_on_a_meshed_slab_but_not_on_a_floor_with_no_diaphragm():
    def torsion(**floor):
        building = skeleton(x=(0, 5, 10))
        building.add_wall(start="A1", end="A2", thickness=0.2, material=CONCRETE)
        building.add_floor(slab=fs.SolidSlab(thickness=0.15, material=CONCRETE), diaphragm=False, **floor)
        return irregularity(fs.analyse(building, ECUADOR), "Torsion")

    assert torsion(meshed=True).status == "present"
    assert (torsion().status, torsion().note) == ("absent", "does not apply")


@pytest.mark.parametrize(("ratio", "ax"), [(1.19, 1), (1.5, (1.5 / 1.2) ** 2), (2.2, 3)])
@pytest.mark.parametrize("code", [ECUADOR, COLOMBIA])
def test_amplified_torsion(code, ratio, ax):
    result, plain = fs.analyse(turntable(ratio), [code, replace(code, amplify_torsion=False)])
    assert result.x.parameters["Ax"] == approx(ax, rel=1e-4)
    assert result.x.drifts.worst / result.x.drifts.centre == approx(1 + ax * (ratio - 1), rel=1e-4)
    assert irregularity(result, "Torsion").value == approx(ratio, rel=1e-4)
    assert plain.x.parameters["Ax"] == 1
    assert ("the amplified torsion Ax" in result.unconfirmed) == (code is ECUADOR and ax > 1)


@pytest.mark.parametrize(
    ("code", "threshold", "symbol"), [(PERU, 0.20, "Ip"), (ECUADOR, 0.15, "phiP"), (COLOMBIA, 0.15, "phi_p")]
)
def test_re_entrant_corner(code, threshold, symbol):
    either_side(notched, code, "Re-entrant corner", threshold, symbol, 0.9)


def test_a_notch_is_measured_in_its_own_axes_and_a_convex_plan_has_none():
    assert irregularity(fs.analyse(notched(0.3, degrees=25), PERU), "Re-entrant corner").value == approx(0.3, rel=1e-3)
    triangle = fs.analyse(floored([(0, 0), (20, 0), (0, 20)]), PERU_2026)
    assert [irregularity(triangle, name).status for name in ("Re-entrant corner", "Diaphragm")] == ["absent"] * 2


def test_a_bare_diaphragm_takes_the_outline_of_its_beams():
    building = empty(x=(0, 5, 10), y=(0, 5, 10))
    building.add_columns(rectangle(), skip=["C3"])
    building.add_diaphragm()
    assert irregularity(fs.analyse(building, PERU), "Re-entrant corner").status == "not_checked"
    building.add_beams(rectangle(), within=("A1", "C2"))
    for start, end in (("A2", "A3"), ("A3", "B3"), ("B2", "B3")):
        building.add_beam(rectangle(), start=start, end=end)
    assert irregularity(fs.analyse(building, PERU), "Re-entrant corner").value == approx(0.5)


@pytest.mark.parametrize(
    ("code", "symbol", "factor"), [(PERU, "Ip", 0.85), (ECUADOR, "phiP", 0.9), (COLOMBIA, "phi_p", 0.9)]
)
def test_diaphragm_openings(code, symbol, factor):
    def build(share):
        half = 10 * share**0.5
        return floored(openings=[[(10 - half,) * 2, (10 + half,) * 2]])

    either_side(build, code, "Diaphragm", 0.50, symbol, factor)


@pytest.mark.parametrize(("code", "threshold"), [(PERU, 0.25), (PERU_2016, 0.25), (PERU_2026, 0.50)])
def test_diaphragm_net_section(code, threshold):
    def build(share):
        return floored(openings=[[(9, 10 * share), (11, 20 - 10 * share)]])

    either_side(build, code, "Diaphragm", threshold, "Ip", 0.85, floor=True)


def test_a_projecting_stair_is_not_a_narrow_section():
    building = floored([(0, 0), (8, 0), (8, -1.5), (11, -1.5), (11, 0), (20, 0), (20, 20), (0, 20)])
    assert irregularity(fs.analyse(building, PERU_2026), "Diaphragm").status == "absent"


def test_a_balcony_makes_no_notch():
    building = skeleton(x=(0, 8, 16, 24), y=(0, 8))
    building.add_floor(dead=5 * kPa, outline=[(0, 0), (9, 0), (9, -1.5), (12, -1.5), (12, 0), (24, 0), (24, 8), (0, 8)])
    assert irregularity(fs.analyse(building, COLOMBIA), "Re-entrant corner").value == 0


def skewed(share, degrees=40):
    """Two columns, tied by a skew beam that does not bend, take `share` of the shear; all six are cantilevers."""
    building = empty(x=(-10, 10), y=(-10, 10))
    column, limp = rectangle(0.5, 0.5, WEIGHTLESS), fs.Modifiers(bending=1e-6, torsion=1e-6)
    x, y = 3 * math.cos(math.radians(degrees)), 3 * math.sin(math.radians(degrees))
    building.add_columns(column, modifiers=fs.Modifiers(bending=1 - share, shear=1 - share))
    building.add_columns(column, at=[(-x, -y), (x, y)], modifiers=fs.Modifiers(bending=2 * share, shear=2 * share))
    building.add_beams(rectangle(material=WEIGHTLESS), modifiers=limp)
    building.add_beam(rectangle(material=WEIGHTLESS), start=(-x, -y), end=(x, y), modifiers=limp)
    building.add_diaphragm()
    building.set_floor_mass(20e3, centre=(0, 0))
    return building


def test_non_parallel_systems():
    either_side(skewed, PERU, "Non-parallel systems", 0.10, "Ip", 0.90)
    for code, degrees, status in (
        (PERU, 29, "absent"),
        (PERU, 31, "present"),
        *((code, *side) for code in (ECUADOR, COLOMBIA) for side in ((4, "absent"), (6, "present"))),
    ):
        assert irregularity(fs.analyse(skewed(0.3, degrees), code), "Non-parallel systems").status == status
    assert check(fs.analyse(skewed(0.3), PERU_2026), "Earthquake along the skew axes").status == "not_checked"


def test_a_rectangular_building_at_an_angle_has_parallel_systems():
    corners = [(0, 0), (4, 4), (0, 8), (-4, 4)]
    building = empty()
    building.add_columns(rectangle(), at=corners)
    for start, end in zip(corners, [*corners[1:], corners[0]], strict=True):
        building.add_beam(rectangle(), start=start, end=end)
    building.add_floor(outline=corners, dead=5 * kPa)
    result = fs.analyse(building, ECUADOR)
    assert irregularity(result, "Non-parallel systems").status == "absent"
    assert "45 degrees off X and Y" in str(result)


def test_a_ramp_does_not_join_the_lines_of_two_storeys():
    building = frame()
    building.add_beam(rectangle(), start="A2", end="B2", drop=(3, 0), name="ramp", storeys=[2, 3])
    assert fs.analyse(building, PERU).x.lines.storey == tuple("111222333")


def test_nsr10_redundancy():
    three_lines, two_lines = frame(), skeleton(x=(0, 5, 10))
    two_lines.add_floor(dead=5 * kPa)
    assert [fs.analyse(building, COLOMBIA).code.phi_r for building in (three_lines, two_lines)] == [1, 0.75]
    assert fs.analyse(two_lines, nsr10(aa=0.1, av=0.1, detailing="DMI")).code.phi_r == 1
    assert fs.analyse(notched(0.3), COLOMBIA).code.parameters["R"] == approx(7 * 0.9 * 0.75)


def test_a_plane_model_cannot_show_redundancy():
    assert irregularity(fs.analyse(frame(1, plane="xz"), COLOMBIA), "Lack of redundancy").status == "not_checked"


@pytest.mark.parametrize(
    ("above", "status"),
    [
        ({"slab": fs.SolidSlab(thickness=0.149, material=CONCRETE)}, "absent"),
        ({"slab": fs.SolidSlab(thickness=0.151, material=CONCRETE)}, "not_checked"),
        ({"slab": fs.RibbedSlab(depth=0.2, material=CONCRETE), "span": "x"}, "not_checked"),  # by its 5 cm topping
        ({"diaphragm": False}, "not_checked"),
    ],
)
def test_a_diaphragm_that_changes_by_over_half_is_not_passed(above, status):
    """NEC's type 3 and NSR-10's 3P, over a slab of 10 cm."""
    building = skeleton(heights=[3, 3])
    building.add_floor(slab=fs.SolidSlab(thickness=0.10, material=CONCRETE), storeys=1)
    building.add_floor(dead=2 * kPa, storeys=2, **above)
    assert {irregularity(result, "Diaphragm").status for result in fs.analyse(building, [ECUADOR, COLOMBIA])} == {
        status
    }
