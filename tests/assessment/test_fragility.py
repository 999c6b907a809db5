"""Fragility curves, the accepted drift and the Park-Ang index. "The sheet" is the study of Andrade's thesis."""

import math
import pickle
from dataclasses import FrozenInstanceError, replace
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import femseis as fs
from femseis.assessment.targets import PerformancePoint
from femseis.units import cm

PHI = NormalDist().cdf  # independent of SciPy's
C1L = fs.Fragility(np.array([2.25, 4.5, 13.5, 36]) * cm, dispersion=0.7)
FRAME = fs.HazusBuilding("C1L", design_level="high")
POINT = FRAME.performance_point(sa03_g=1, sa10_g=0.4, duration="long")
BY_NUMBER = {1: 0.1, 2: 0.2, 3: 0.3, 4: 0.4}
MEMBER = {"peak": 0.04, "ultimate": 0.1, "yield_force": 200e3, "energy": 6e3, "beta": 0.15}


def four(low, high):
    return st.lists(st.floats(low, high), min_size=4, max_size=4)


def test_the_sheets_worked_values():
    assert C1L.exceedance(5 * cm) == approx((0.873, 0.560, 0.078, 0.002), abs=5e-4)
    assert C1L.shares(5 * cm) == approx((0.127, 0.313, 0.482, 0.076, 0.002), abs=1e-3)  # their differences


def test_closed_forms_of_the_lognormal():
    assert C1L.exceedance(4.5 * cm).moderate == approx(0.5)
    assert C1L.exceedance(13.5 * cm * math.exp(0.7)).extensive == approx(PHI(1))
    assert C1L.shares(0) == (1, 0, 0, 0, 0)


def test_several_demands():
    demands = [0, 0.01, 0.05, 0.2]  # as many as there are states, so that a swapped axis would pass unseen by shape
    assert np.transpose(C1L.exceedance(demands)) == approx(np.array([C1L.exceedance(d) for d in demands]))
    assert np.transpose(C1L.shares(np.array(demands))) == approx(np.array([C1L.shares(d) for d in demands]))


def test_where_curves_cross_the_worse_state_keeps_its_probability():
    curves = fs.Fragility([1, 2, 4, 8], dispersion=[0.2, 0.2, 0.2, 1.5])
    complete = PHI(math.log(0.5 / 8) / 1.5)  # 3.2 %, against 0.03 % on the slight curve
    assert curves.shares(0.5) == approx((1 - complete, 0, 0, 0, complete))


@given(four(1e-3, 1), four(0.05, 2), st.lists(st.floats(0, 10), min_size=2, max_size=8))
def test_shares_are_probabilities_and_damage_grows_with_demand(medians, dispersions, demands):
    curves = fs.Fragility(sorted(medians), dispersion=dispersions)
    shares, exceedance = np.array(curves.shares(sorted(demands))), np.array(curves.exceedance(sorted(demands)))
    assert (shares >= 0).all()
    assert shares.sum(axis=0) == approx(1)
    assert np.cumsum(shares[:0:-1], axis=0)[::-1] == approx(exceedance)
    assert (np.diff(exceedance) >= -1e-15).all()


def test_risk_ue_by_hand():
    curves = fs.Fragility.from_capacity(2 * cm, 10 * cm)  # ln 5 = 1.6094
    assert curves.medians == approx((0.014, 0.02, 0.04, 0.10))
    assert curves.dispersion == approx((0.3627, 0.4897, 0.7438, 0.9547), abs=5e-5)
    assert fs.Fragility.from_capacity(2 * cm, 10 * cm, dispersion=0.6).dispersion == (0.6,) * 4
    assert fs.Fragility.from_capacity(2 * cm, 2 * cm).exceedance(2 * cm)[1:] == approx((0.5,) * 3)  # brittle


def test_total_dispersion():
    assert fs.Fragility.total_dispersion(capacity=0.2, demand=0.6, threshold=0.3) == approx(0.7)  # 4 + 36 + 9 = 49


def test_the_sheets_accepted_drifts():
    found = [fs.accepted_drift(0.02, dispersion=beta, exceedance=0.1) for beta in (0.4, 0.6, 0.8, 1.0)]
    assert found == approx([0.0120, 0.0093, 0.0072, 0.0056], abs=5e-5)


@given(st.floats(1e-3, 0.1), st.floats(0.1, 1.5), st.floats(1e-4, 0.999))
def test_the_accepted_drift_inverts_the_curve(median, dispersion, accepted):
    limit = fs.accepted_drift(median, dispersion=dispersion, exceedance=accepted)
    assert fs.Fragility([median] * 4, dispersion=dispersion).exceedance(limit).slight == approx(accepted)


def test_park_ang_by_hand():
    found = fs.park_ang(**MEMBER)
    assert (found.index, found.state) == (approx(0.4 + 0.15 * 6 / 20), "severe")
    assert (found.storeys, repr(found)) == ({}, "Park-Ang index 0.445, damage: severe")


def test_park_ang_classes_start_at_their_bounds():
    peaks = [0, 0.299, 0.3, 0.749, 0.75, 1.199, 1.2, 2.999, 3, 9]  # the sheet's 0.1, 0.25, 0.4 and 1, times 3
    found = fs.park_ang(peak=peaks, ultimate=3, yield_force=1, energy=0, beta=0.1)
    assert found.member_states[::2] == found.member_states[1::2] == ("none", "minor", "moderate", "severe", "collapse")


def test_park_ang_storeys_by_hand():
    found = fs.park_ang(
        peak=[0.1, 0.7, 0.2, 0.02, 0.05],
        ultimate=1,
        yield_force=1,
        energy=[1, 3, 1, 0, 0],
        beta=0.1,
        storeys=["1", "1", "2", "3", "3"],
    )
    assert found.members == approx([0.2, 1.0, 0.3, 0.02, 0.05])
    assert found.storeys == approx({"1": (0.2 + 3) / 4, "2": 0.3, "3": 0.05})  # the third is elastic: its worst
    assert found.storey_states == {"1": "severe", "2": "moderate", "3": "none"}
    assert found.index == approx((0.8 * 4 + 0.3) / 5)
    assert "collapse" in repr(found).splitlines()[-1]
    assert found.worst == approx(1.0)


@pytest.mark.parametrize("storeys", [[2, 2, 1], np.array([2, 2, 1]), [1, 1, "1"], [("A", 1), ("A", 1), "roof"]])
def test_park_ang_keeps_the_storeys_labels(storeys):
    found = fs.park_ang(**MEMBER | {"peak": [0.01, 0.03, 0.05], "energy": 0}, storeys=storeys)
    assert found.storeys == approx({storeys[0]: 0.3, storeys[2]: 0.5})
    assert found.storey_states == {storeys[0]: "moderate", storeys[2]: "severe"}
    assert repr(found).splitlines()[-2].split() == [str(storeys[2]), "0.500", "severe"]


def test_an_absurd_park_ang_index_can_be_allowed():
    with fs.allow_unusual_magnitudes():
        assert fs.park_ang(**MEMBER | {"peak": 4}).index == approx(40.045)


@given(four(0, 0.2), four(0, 1e5), st.floats(0.01, 100), st.floats(0.01, 100))
def test_park_ang_is_a_mean_and_has_no_unit(peak, energy, length, force):
    found = fs.park_ang(**MEMBER | {"peak": peak, "energy": energy})
    assert found.members.min() - 1e-12 <= found.index <= found.members.max() + 1e-12
    scaled = fs.park_ang(
        peak=np.multiply(peak, length),
        ultimate=0.1 * length,
        yield_force=200e3 * force,
        energy=np.multiply(energy, length * force),
        beta=0.15,
    )
    assert scaled.members == approx(found.members)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: fs.Fragility([1, 2, 3], dispersion=0.7), "exactly 4"),
        (lambda: fs.Fragility([1, 3, 2, 4], dispersion=0.7), "from slight to complete"),
        (lambda: fs.Fragility([0, 1, 2, 3], dispersion=0.7), "above zero"),
        (lambda: fs.Fragility([1, 2, 3, 4], dispersion=70), "dispersion .* is 70"),
        (lambda: fs.Fragility([1, 2, 3, 4], dispersion=0), "dispersion .* is 0"),
        (lambda: fs.Fragility([1, 2, 3, 4], dispersion=[0.7, 0.8]), "exactly 4"),
        (lambda: fs.Fragility.from_capacity(0.1, 0.05), "at least the yield_displacement"),
        (lambda: fs.Fragility.from_capacity(1, 24), r"24 \* cm"),
        (lambda: fs.Fragility.total_dispersion(capacity=-0.2, demand=0.5, threshold=0.4), "capacity dispersion"),
        (lambda: C1L.shares(-0.01), "demand is -0.01"),
        (lambda: C1L.shares([0.01, math.nan]), "finite"),
        (lambda: C1L.shares(None), "performance point"),
        (lambda: C1L.shares({1: 0.04}), "demand is the mapping"),
        (lambda: fs.Fragility(BY_NUMBER, dispersion=0.7), "medians is the mapping"),
        (lambda: fs.Fragility([1, 2, 3, 4], dispersion=BY_NUMBER), "dispersion is the mapping"),
        (lambda: C1L.shares(POINT), "demand is a performance point. Give its `.displacement`"),
        (lambda: C1L.shares([POINT]), "item of demand is a performance point"),
        (lambda: C1L.shares(FRAME.yield_point), "Give its `.displacement`"),
        (lambda: C1L.shares(PerformancePoint(method="n2", demand="site", units="SI")), "Give its `.roof`"),
        (lambda: fs.park_ang(**MEMBER | {"peak": BY_NUMBER}), "peak is the mapping"),
        (lambda: fs.park_ang(**MEMBER, storeys={"C1": 1}), "storeys is the mapping"),
        (lambda: fs.park_ang(**MEMBER, storeys=[[1]]), "one name or number for each member"),
        (lambda: fs.park_ang(**MEMBER | {"yield_force": 200}), r"index is 45.4,.*yield_force \(200\)"),
        (lambda: fs.park_ang(**MEMBER | {"peak": [0.04, 4]}), r"index of member 2 is 40.*peak \(4\)"),
        (lambda: fs.accepted_drift(2, dispersion=0.6, exceedance=0.1), "0.02 for 2 %"),
        (lambda: fs.accepted_drift(0.02, dispersion=0.6, exceedance=10), "0.1 for 10 %"),
        (lambda: fs.accepted_drift(0.02, dispersion=0.6, exceedance=0), "above 0"),
        (lambda: fs.park_ang(**MEMBER | {"peak": -0.04}), "peak is -0.04"),
        (lambda: fs.park_ang(**MEMBER | {"ultimate": [0.1, 0]}), "ultimate is 0"),
        (lambda: fs.park_ang(**MEMBER | {"beta": 15}), "beta is 15"),
        (lambda: fs.park_ang(**MEMBER | {"peak": [0.1, 0.2], "energy": [1]}), "peak has 2, energy has 1"),
        (lambda: fs.park_ang(**MEMBER | {"peak": [0.1, 0.2]}, storeys=[1]), "storeys has 1"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(fs.InputError, match=message):
        make()


def test_results_are_frozen_and_print():
    with pytest.raises(FrozenInstanceError):
        C1L.medians = ()
    for array in (C1L.shares([0.05]).none, C1L.exceedance([0.05]).slight, fs.park_ang(**MEMBER).members):
        assert not array.flags.writeable
    assert replace(C1L, name="Frames").dispersion == (0.7,) * 4
    assert pickle.loads(pickle.dumps(C1L)) == C1L
    assert repr(C1L).splitlines()[-1].split() == ["complete", "0.3600", "0.70"]
    assert repr(C1L.shares(5 * cm)).splitlines()[-1].split() == ["12.7", "31.3", "48.2", "7.6", "0.2"]
