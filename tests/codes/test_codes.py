"""The codes' clauses. Expected values are worked by hand from the clause each test names."""

from dataclasses import replace

import numpy as np
import pytest
from kit import CONCRETE, HIGH, LOW, check, dual, e030, frame, nch433, nec, nsr10, push, skeleton
from pytest import approx

import femseis as fs
from femseis.units import g, kN, kPa


@pytest.mark.parametrize(
    ("site", "period", "expected"),
    [
        ({"zone": 4, "soil": "S1"}, 0.0, 0.45 * 2.5),
        ({"zone": 4, "soil": "S0"}, 0.6, 0.45 * 0.8 * 2.5 * 0.3 / 0.6),
        ({"zone": 3, "soil": "S2", "category": "B"}, 1.0, 0.35 * 1.3 * 1.15 * 1.5),
        ({"zone": 2, "soil": "S3", "category": "A2"}, 0.99, 0.25 * 1.5 * 1.4 * 2.5),
        ({"zone": 1, "soil": "S3"}, 2.0, 0.10 * 2.0 * 2.5 * 1.6 / 4),
        ({"zone": 1, "soil": "S2", "category": "D", "u": 0.8}, 0.5, 0.10 * 0.8 * 1.6 * 2.5),
    ],
)
def test_e030_spectrum(site, period, expected):
    assert e030(**site).elastic_spectrum()(period) / g == approx(expected)
    assert e030(**site, ia=0.75, ip=0.9).design_spectrum()(period) / g == approx(expected / 5.4)


def test_nch433_spectrum():
    code = nch433(zone=2, soil="D", category="III")
    assert code.elastic_spectrum()([0, 0.75]) / g == approx(np.array([1, 2.75]) * 1.2 * 1.2 * 0.3)
    assert code.elastic_spectrum()(1.0) / code.design_spectrum(period=0.5)(1.0) == approx(5.151, abs=5e-4)


def test_a_result_lists_the_unconfirmed_values_that_it_uses():
    bare, walled = (fs.analyse(building, nec()) for building in (frame(), dual()))
    assert set(walled.unconfirmed) - set(bare.unconfirmed) == {"where walls crack", "the amplified torsion Ax"}
    assert "Unconfirmed against the standard's text: the SRSS of directions" in str(bare)
    assert [result.unconfirmed for result in fs.analyse(frame(), [e030(), nsr10()])] == [(), ()]


@pytest.mark.parametrize(
    ("code", "floor", "roof", "storage"),
    [
        (e030(), 0.25, 0.25, 0.8),
        (e030(category="B"), 0.5, 0.25, 0.8),
        (nch433(), 0.25, 0.25, 0.5),
        (nch433(category="III"), 0.5, 0.25, 0.5),
        (nch433(crowded=True), 0.5, 0.25, 0.5),
        (nec(), 0, 0, 0.25),
    ],
)
def test_seismic_weight(code, floor, roof, storage):
    building = skeleton(heights=[3] * 3)
    building.add_floor(live=2 * kPa, storeys=[1, 3])
    building.add_floor(live=2 * kPa, storeys=2, use="storage")
    dead = fs.analyse(building, replace(code, mass_source=fs.MassSource(live=0))).storeys.weight
    assert fs.analyse(building, code).storeys.weight - dead == approx(48 * kN * np.array([floor, storage, roof]))


@pytest.mark.parametrize(
    ("period", "c_over_r", "k"), [("empirical", 2.5 / 8, 1), (1.0, 1 / 8, 1.25), (1.5, 0.11, 1.5), (3.0, 0.11, 2)]
)
def test_e030_static_forces(period, c_over_r, k):
    result = fs.analyse(frame(), e030(period=period))
    shares = result.storeys.weight * np.array([3, 6, 9]) ** k
    assert result.x.static_forces.force == approx(0.45 * c_over_r * result.weight * shares / shares.sum())
    assert result.case("static_x").storey_forces().shear_x == approx(result.x.static_forces.shear)
    assert result.case("static_x").maximum.storey_forces().torsion == approx(0.05 * 8 * result.x.static_forces.shear)


def test_e030_static_displacements_ignore_the_floor_on_c_over_r():
    stiffness = fs.analyse(frame(1), e030(period=2.0)).case("static_x")
    assert stiffness.displacements("x").centre == approx(stiffness.stiffness("x").drift * (0.5 / 8) / 0.11)


@pytest.mark.parametrize(("irregular", "share", "factor"), [({}, 0.8, 0.75 * 8), ({"ip": 0.75}, 0.9, 0.85 * 6)])
def test_e030_scales_forces_but_not_drifts(irregular, share, factor):
    scaled, raw = fs.analyse(frame(), [e030(spectrum=LOW, scale_shear=s, **irregular) for s in (True, False)])
    assert scaled.x.design_shear == approx(share * scaled.x.static_shear)
    assert scaled.case("seismic_x").total_reaction().fx == approx([scaled.x.design_shear])
    assert scaled.x.max_drift == approx(factor * raw.case("seismic_x").drifts("x").worst.max())
    assert [check(result, "Minimum base shear X").status for result in (scaled, raw)] == ["pass", "fail"]


def test_a_shear_above_the_minimum_is_left_alone():
    for result in fs.analyse(frame(), [e030(spectrum=HIGH), nec(spectrum=HIGH)]):
        assert result.x.design_shear == result.x.modal_shear


def test_nch433_minimum_scales_drifts_and_maximum_does_not():
    up, up_raw, down, down_raw, uncapped = fs.analyse(
        frame(),
        [
            *(nch433(spectrum=spectrum, scale_shear=s) for spectrum in (LOW, HIGH) for s in (True, False)),
            nch433(spectrum=HIGH, cap_shear=False),
        ],
    )
    assert up.x.design_shear == approx(0.4 / 6 * up.weight)
    assert up.x.max_drift / up_raw.x.max_drift == approx(up.x.design_shear / up.x.modal_shear)
    assert down.x.design_shear == approx(0.35 * 0.4 * down.weight)
    assert down.x.max_drift == approx(down_raw.x.max_drift)
    assert uncapped.x.design_shear == uncapped.x.modal_shear
    assert fs.analyse(frame(), nch433(spectrum=HIGH, system="steel_imf")).x.maximum_shear is None  # R = 5


@pytest.mark.parametrize(("period", "coefficient"), [(0.1, 0.14), (0.5, 2.75 * 0.4 / 7 * 0.7**1.33), (3.0, 0.4 / 6)])
def test_nch433_static_forces(period, coefficient):
    result = fs.analyse(frame(), nch433(period=period))
    shares = result.storeys.weight * -np.diff(np.sqrt([1, 2 / 3, 1 / 3, 0]))
    forces = coefficient * result.weight * shares / shares.sum()
    assert result.x.static_forces.force == approx(forces)
    torque = forces @ (0.10 * 8 * np.array([1, 2, 3]) / 3)  # 6.2.8
    assert result.case("static_x").maximum.storey_forces().torsion[0] == approx(torque)


def test_nch433_reduces_each_direction_by_its_own_period():
    result = fs.analyse(dual(), nch433())
    for direction in (result.x, result.y):
        reduction = 1 + direction.period / (0.03 + direction.period / 11)
        assert direction.spectrum(0.3) / g == approx(0.4 * 2.75 / reduction)


def test_nch433_drift_rules_fail_apart():
    twisting = frame()
    twisting.add_wall(start="A1", end="A3", thickness=0.3, material=CONCRETE)
    result = fs.analyse(twisting, nch433(spectrum=fs.Spectrum(lambda period: 0.35, unit=g)))
    assert check(result, "Drift at the centre of mass Y").status == "pass"
    assert check(result, "Drift beyond the centre's Y").status == "fail"
    assert check(result, "Drift at the centre of mass X").status == "fail"
    assert check(result, "Drift beyond the centre's X").status == "pass"


def test_directional_combination():
    peru, ecuador = fs.analyse(dual(), [e030(ip=1), nec()])
    for result, rule in ((peru, np.maximum), (ecuador, np.hypot)):
        x, y, both = (result.case(name).reactions().fz for name in ("seismic_x", "seismic_y", "seismic"))
        assert both == approx(rule(x, y))


def test_drift_check_names_its_place_and_limit():
    result = fs.analyse(dual(), e030(system="confined_masonry"))
    found, drifts = check(result, "Drift Y"), result.y.drifts
    assert (found.limit, found.demand) == (0.005, result.y.max_drift)
    assert found.location == f"storey {drifts.storey[drifts.worst.argmax()]}, C1"
    around = [replace(result.code, drift_limit=share * found.demand) for share in (0.99, 1.01)]
    assert [check(other, "Drift Y").status for other in fs.analyse(dual(), around)] == ["fail", "pass"]


def test_mode_rules():
    result = fs.analyse(frame(6, modes=3), e030())
    assert [check(result, name).status for name in ("Modal mass X", "Predominant modes X")] == ["fail", "fail"]
    result = fs.analyse(frame(6, modes=9), e030())
    assert [check(result, name).status for name in ("Modal mass X", "Predominant modes X")] == ["pass", "pass"]


def test_limited_ductility_systems_have_a_storey_limit():
    statuses = [check(fs.analyse(frame(n), nec(system="confined_masonry")), "Storeys allowed").status for n in (2, 3)]
    assert statuses == ["pass", "fail"]


def test_what_is_not_checked_never_passes():
    result = fs.analyse(frame(), e030(zone=1))
    assert check(result, "Irregularities").status == "not_checked"
    assert result.verdict == "incomplete"
    assert fs.analyse(dual()).verdict == "not_checked"
    plane = skeleton(y=[0], plane="xz")
    assert check(fs.analyse(plane, e030()), "Earthquake along Y").status == "not_checked"


def test_overrides_are_reported():
    assert dict(fs.analyse(frame(), e030(ia=0.9)).overrides) == {}
    result = fs.analyse(frame(mass_source=fs.MassSource(live=0.5)), e030(eccentricity_method="torques", r0=7))
    assert set(result.overrides) == {"mass_source", "eccentricity_method", "r0"}
    assert "Overridden: eccentricity_method: torques" in str(result)


def test_several_codes_give_what_each_gives_alone():
    codes = [e030(), nch433(), nec(), e030(category="B")]
    together = fs.analyse(dual(), codes)
    assert [result.y.max_drift for result in together] == approx([fs.analyse(dual(), c).y.max_drift for c in codes])
    assert all(code.name in str(together).split("Side by side")[1] for code in codes)


def test_static_case_matches_a_users_own_forces():
    result = fs.analyse(frame(1), e030(eccentricity=0))
    own = push(frame(1), x=result.x.static_shear)
    assert result.case("static_x").drifts("x").worst == approx(own.drifts("x").worst)


def test_each_mass_position_can_be_scaled_by_its_own_shear():
    common, own = fs.analyse(frame(), [nch433(spectrum=LOW, scale_each_position=each) for each in (False, True)])
    assert ["scale_each_position=True" in str(result.notes) for result in (common, own)] == [True, False]
    assert own.x.design_shear == common.x.design_shear
    assert own.x.max_drift > 1.02 * common.x.max_drift


def test_heavy_basements_do_not_claim_the_fundamental_mode():
    building = frame(5, basements=2)
    building.set_floor_mass(600e3, storeys=[1, 2])
    for start, end in (("A1", "C1"), ("C1", "C3"), ("C3", "A3"), ("A3", "A1")):
        building.add_wall(start=start, end=end, thickness=0.3, material=CONCRETE, storeys=[1, 2])
    result = fs.analyse(building, nch433())
    assert result.modes.mass_ratio_x.argmax() > 2
    assert max(result.x.period, result.y.period) == result.modes.period[0]
