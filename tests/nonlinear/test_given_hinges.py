"""Hinges that the engineer gives, in place of those from the reinforcement."""

import numpy as np
import pytest
from kit import WEIGHTLESS, empty
from push_kit import CURTAIN, PLASTIC, post, worst
from pytest import approx

import femseis as fs
from femseis.units import kN


def test_the_whole_backbone_of_a_given_hinge():
    building = post(steel=None, load=100 * kN)
    building.set_hinges(fs.Hinge(strength=90 * kN, hardening=0.2, a=0.01, b=0.03, c=0.5, io=0.004, ls=0.015, cp=0.025))
    result = fs.pushover(building, stiffness="gross", p_delta=False, strength_loss=0.9, step=0.02)
    flexibility, curve = result.curve.roof[1] / result.curve.shear[1], result.curve
    for rotation, shear, state in (
        (0.002, 31.2, "to IO"),
        (0.008, 34.8, "IO to LS"),
        (0.02, 15, "LS to CP"),
        (0.028, 15, "beyond CP"),
    ):
        roof = 3 * rotation + flexibility * shear * kN
        assert np.interp(roof, curve.roof, curve.shear) == approx(shear * kN, rel=0.015)
        assert (worst(result, roof)["rotation"], worst(result, roof)["state"]) == (approx(rotation, rel=0.01), state)
    assert result.stop_reason == "collapse"
    assert "column 'A1'" in result.stop_detail
    assert curve.roof[-1] == approx(0.09 + flexibility * 15 * kN, rel=0.01)


def test_an_override_changes_only_what_it_gives():
    building = post()
    before = fs.pushover(building)
    building.set_hinges(fs.Hinge(a=0.005), names="A1", at="start")
    building.set_hinges(fs.Hinge(c=0.1), kind="column")
    after = worst(fs.pushover(building))
    assert (after["a"], after["c"], after["b"]) == (0.005, 0.1, approx(worst(before)["b"]))


def test_inherited_limits_give_way_to_a_given_b():
    building = post()
    building.set_hinges(fs.Hinge(b=0.004))
    result = fs.pushover(building)
    assert max(worst(result)[name] for name in ("a", "b", "io", "ls", "cp")) == 0.004
    assert result.stop_reason == "collapse"


def test_a_hinge_past_a_given_a_is_past_immediate_occupancy():
    building = post()
    building.set_hinges(fs.Hinge(a=0.001))
    assert worst(fs.pushover(building))["io"] == 0.001  # IO is within a in every row of ASCE 41's tables


def test_a_wall_keeps_its_strength_across_when_its_hinge_is_given():
    building = empty(x=(0, 3), y=(0,), wall_model="wide_column")
    building.add_wall(start="A1", end="B1", thickness=0.2, material=WEIGHTLESS)
    building.add_line_load(100 * kN, start="A1", end="B1")
    building.reinforce(fs.WallSteel(vertical=CURTAIN, horizontal=CURTAIN))
    own = fs.pushover(building, direction="y", **PLASTIC)
    building.set_hinges(fs.Hinge(strength=5000 * kN))
    assert fs.pushover(building, direction="y", **PLASTIC).peak_shear == approx(own.peak_shear, rel=0.25)
    assert worst(own)["state"] == "beyond CP"


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: fs.Hinge(), "no values"),
        (lambda: fs.Hinge(a=0.03, b=0.02), "a <= b"),
        (lambda: fs.Hinge(a=2.5), "in rad"),
        (lambda: fs.Hinge(strength=12), "12 \\* tonf"),
        (lambda: post().set_hinges(fs.Hinge(a=0.01), names="A2"), "'A1'"),
        (lambda: post().set_hinges({"a": 0.01}), "fs.Hinge"),
    ],
)
def test_mistakes_in_a_hinge(make, message):
    with pytest.raises(fs.InputError, match=message):
        make()


def test_an_override_that_matches_nothing_is_refused():
    building = post()
    building.set_hinges(fs.Hinge(a=0.01), kind="beam")
    with pytest.raises(fs.InputError, match="matches no hinge"):
        fs.pushover(building)
