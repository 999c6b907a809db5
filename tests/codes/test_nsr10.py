"""NSR-10. Expected values are worked by hand from the clause each test names."""

from dataclasses import replace

import numpy as np
import pytest
from kit import CONCRETE, check, dual, frame, nsr10, shear_building, skeleton, turntable
from pytest import approx

import femseis as fs
from femseis.units import g, kPa

LOW = fs.Spectrum(lambda period: 0.005, unit=g)
REGULAR = {"phi_a": 1, "phi_p": 1, "phi_r": 1}


def test_spectrum():
    code = nsr10()
    assert [code.parameters[s] for s in ("Fa", "Fv", "T0", "TC", "TL")] == approx(
        [1.3, 1.9, 0.146, 0.702, 4.56], abs=5e-4
    )
    expected = [0.4 * 0.8125, 0.8125, 0.8125, 1.2 * 0.25 * 1.9 / 2, 1.2 * 0.25 * 1.9 * 4.56 / 25]
    assert code.elastic_spectrum()([0, 0.15, 0.7, 2, 5]) / g == approx(expected)
    assert code.design_spectrum()(0, fundamental=True) / g == approx(0.8125 / 7)
    assert [nsr10(category=group).parameters["I"] for group in ("I", "II", "III", "IV")] == [1, 1.1, 1.25, 1.5]


@pytest.mark.parametrize(
    ("soil", "fa", "fv"),
    [
        ("A", [0.8] * 5, [0.8] * 5),
        ("B", [1.0] * 5, [1.0] * 5),
        ("C", [1.2, 1.2, 1.1, 1.0, 1.0], [1.7, 1.6, 1.5, 1.4, 1.3]),
        ("D", [1.6, 1.4, 1.2, 1.1, 1.0], [2.4, 2.0, 1.8, 1.6, 1.5]),
        ("E", [2.5, 1.7, 1.2, 0.9, 0.9], [3.5, 3.2, 2.8, 2.4, 2.4]),
    ],
)
def test_site_coefficients(soil, fa, fv):
    found = [nsr10(soil=soil, aa=a, av=a).parameters for a in (0.05, 0.1, 0.2, 0.3, 0.4, 0.5)]
    assert [p["Fa"] for p in found] == approx([fa[0], *fa])
    assert [p["Fv"] for p in found] == approx([fv[0], *fv])


@pytest.mark.parametrize(
    ("system", "r0"),
    [
        ("concrete_frame", {"DES": 7, "DMO": 5, "DMI": 2.5}),
        ("concrete_combined", {"DES": 7, "DMO": 5, "DMI": 2.5}),
        ("concrete_dual", {"DES": 8, "DMO": 6}),
        ("concrete_wall", {"DES": 5, "DMO": 4, "DMI": 2.5}),
        ("steel_frame", {"DES": 7, "DMO": 5, "DMI": 3}),
        ("reinforced_masonry", {"DES": 3.5, "DMO": 2.5}),
        ("confined_masonry", {"DMO": 2}),
    ],
)
def test_systems(system, r0):
    assert {level: nsr10(system=system, detailing=level).parameters["R0"] for level in r0} == r0


def test_one_direction_may_exceed_the_other_by_a_quarter():
    assert nsr10(system=("concrete_frame", "concrete_wall")).parameters["R X"] == 6.25
    assert nsr10(system=("concrete_dual", "concrete_frame")).parameters["R X"] == 8


@pytest.mark.parametrize(
    ("options", "height", "status"),
    [
        ({"detailing": "DMO", "aa": 0.2, "av": 0.21}, 10, "fail"),
        ({"detailing": "DMO", "aa": 0.2, "av": 0.2}, 10, None),
        ({"detailing": "DMI", "aa": 0.11, "av": 0.1}, 10, "fail"),
        ({"detailing": "DMI", "aa": 0.1, "av": 0.1}, 10, None),
        ({"system": "concrete_wall"}, 50, "pass"),
        ({"system": "concrete_wall"}, 51, "fail"),
        ({"system": "concrete_combined"}, 72, "pass"),
        ({"system": "concrete_combined"}, 73, "fail"),
    ],
)
def test_height_allowed(options, height, status):
    result = fs.analyse(shear_building([1e3] * 5, heights=[height / 5] * 5), nsr10(**options))
    assert next((item.status for item in result.checks if item.name == "Height allowed"), None) == status


def test_confined_masonry_is_for_small_ordinary_buildings():
    code = nsr10(system="confined_masonry", detailing="DMO")
    small, large = fs.analyse(frame(2), code), fs.analyse(frame(3), replace(code, category="II"))
    for name in ("Storeys allowed", "Importance allowed"):
        assert [check(result, name).status for result in (small, large)] == ["pass", "fail"]
    assert check(small, "Drift X").limit == 0.005


def test_drift_is_that_of_the_unreduced_spectrum_at_the_centre_of_mass():
    building = frame()
    building.add_spectrum_case(
        "elastic", spectrum=nsr10(category="IV").elastic_spectrum(), direction="x", eccentricity=0
    )
    code = nsr10(category="IV", eccentricity=0, scale_shear=False, cracking=fs.Cracking(beams=0.5))
    result, eased = fs.analyse(building, [code, replace(code, importance_in_drift=False, reduce_cracked_drift=True)])
    elastic = result.case("elastic")
    assert check(result, "Drift X").demand == approx(elastic.drifts("x").centre.max())
    assert result.x.design_shear == approx(elastic.storey_forces().shear_x[0] / 7)
    assert check(eased, "Drift X").demand == approx(0.7 / 1.5 * check(result, "Drift X").demand)


def test_with_torsion_drift_is_the_resultant_at_every_point():
    result = fs.analyse(turntable(1.3), nsr10(eccentricity_method="torques", amplify_torsion=False))
    assert check(result, "Drift X").demand == approx(np.hypot(1.3, 0.3) * result.x.drifts.centre[0], rel=1e-4)


@pytest.mark.parametrize(("irregular", "share"), [({}, 0.8), ({"phi_a": 0.9}, 0.9)])
def test_minimum_shear_scales_drifts_too(irregular, share):
    scaled, raw = fs.analyse(frame(), [nsr10(spectrum=LOW, scale_shear=s, **irregular) for s in (True, False)])
    assert scaled.x.design_shear == approx(share * 0.8125 / scaled.code.parameters["R"] * scaled.weight)
    assert scaled.x.max_drift == approx(scaled.x.force_scale * raw.x.max_drift)


@pytest.mark.parametrize(("av", "cu"), [(0.1, 1.75 - 1.2 * 0.1 * 2.4), (0.25, 1.2)])
def test_the_period_is_capped(av, cu):
    soft, stiff = (fs.analyse(shear_building([k] * 3), nsr10(av=av)).x for k in (0.1, 1))
    assert (soft.static_period, stiff.static_period) == approx((cu * 0.047 * 9**0.9, stiff.period))


@pytest.mark.parametrize(
    ("storeys", "options", "share"),
    [
        (2, {}, 0),
        (3, {}, 0.01),
        (3, {"neighbour": "level"}, 0),
        (4, {}, 0.03),
        (4, {"neighbour": "level"}, 0.02),
        (4, {"neighbour": "none"}, 0.01),
        (4, {"aa": 0.1, "av": 0.1}, 0),
    ],
)
def test_separation(storeys, options, share):
    assert fs.analyse(frame(storeys), nsr10(**options)).x.separation.setback[-1] == approx(share * 3 * storeys)


@pytest.mark.parametrize(
    ("storeys", "height", "options", "allowed"),
    [
        (20, 3.0, {}, True),
        (21, 2.5, {}, False),
        (20, 3.1, {}, False),
        (21, 3.0, {"aa": 0.2, "av": 0.2}, True),
        (21, 3.0, {"aa": 0.2, "av": 0.2, "category": "II"}, False),
        (6, 3.0, {"phi_p": 0.9}, True),
        (7, 2.5, {"phi_p": 0.9}, False),
        (6, 3.1, {"phi_p": 0.9}, False),
    ],
)
def test_where_the_static_method_is_allowed(storeys, height, options, allowed):
    building = shear_building([10] * storeys, heights=[height] * storeys)
    assert fs.analyse(building, nsr10(**REGULAR | options)).static_method_allowed is allowed


def test_a_long_period_on_soft_soil_needs_more():
    result = fs.analyse(shear_building([0.02] * 3), nsr10())
    assert result.x.period > 2 * 0.702
    assert (result.static_method_allowed, check(result, "Soil-structure interaction").status) == (False, "not_checked")


def test_walls_in_a_frame_are_pointed_out():
    assert "Warning: the system along Y is 'concrete_frame', but walls take" in str(fs.analyse(dual(), nsr10()))


def test_a_floor_with_no_diaphragm_is_checked_at_its_worst_point():
    building = skeleton(x=(0, 8, 16))
    building.add_floor(dead=5 * kPa, diaphragm=False)
    for line in "AC":
        building.add_wall(start=f"{line}1", end=f"{line}2", thickness=0.2, material=CONCRETE)
    result = fs.analyse(building, nsr10(system="concrete_combined"))
    assert check(result, "Drift Y").demand == result.y.max_drift > 1.5 * result.y.drifts.centre[0]


def test_a_given_spectrum_above_the_codes_is_pointed_out():
    assert "still sets the static" in fs.analyse(frame(), nsr10(spectrum=nsr10(aa=0.5).design_spectrum())).notes[0]


def test_the_centre_speaks_for_a_floor_only_once_torsion_is_ruled_out():
    """With 2.5 % of eccentricity the ends move 1.15 times the centre, where the code's 5 % gives 1.3."""
    result = fs.analyse(turntable(1.3), nsr10(eccentricity=0.025, eccentricity_method="torques"))
    assert check(result, "Drift X").demand == approx(np.hypot(1.15, 0.15) * result.x.drifts.centre[0], rel=1e-4)


def test_overstrength_is_listed_and_site_welds_are_pointed_out():
    concrete, steel, given = fs.analyse(
        frame(1), [nsr10(), *(nsr10(system="steel_frame", r0=r0) for r0 in (None, 6.3))]
    )
    assert check(concrete, "Overstrength").status == "not_checked"
    assert [any("r0=6.3" in note for note in result.notes) for result in (concrete, steel, given)] == [
        False,
        True,
        False,
    ]
