"""Direct displacement-based design. The published chain is in docs/verification.md."""

import math

import arequipa
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from kit import dual, e030, frame, nch433, nec, nsr10
from pytest import approx

import femseis as fs
from femseis.designing import ddbd
from femseis.units import tonf

STRAIN = 1.1 * 4200 / 2e6


def test_one_storey_by_hand():
    building = frame(1)
    design = fs.displacement_design(building, e030(), system="frame", drift=0.02, spectrum=lambda t: 0.1 * t**2)
    ductility = 0.02 / (0.5 * STRAIN * 5 / 0.5)
    damping = 0.05 + 0.565 * (ductility - 1) / (ductility * math.pi)
    period = (0.06 / 0.1 / (0.07 / (0.02 + damping)) ** 0.5) ** 0.5
    mass = fs.analyse(building, e030()).storeys.mass[0]
    assert (design.ductility, design.damping, design.effective_period) == approx((ductility, damping, period))
    assert design.base_shear == approx(mass * (2 * math.pi / period) ** 2 * 0.06)


@pytest.mark.parametrize("code", [e030(soil="S3"), nch433(soil="D"), nec(soil="D"), nsr10()], ids=lambda c: c.name)
@pytest.mark.parametrize("system", ["frame", "wall", "dual"])
def test_the_damped_spectrum_gives_the_design_displacement(code, system):
    design = fs.displacement_design(dual(4), code, system=system, drift=0.012, direction="y")
    reduction = (0.07 / (0.02 + design.damping)) ** 0.5
    assert reduction * code.displacement_spectrum()(design.effective_period) == approx(design.design_displacement)
    assert design.pattern.sum() == approx(1)


def test_a_spectrum_that_peaks_short_of_the_design_displacement():
    code = e030(zone=1)
    design = fs.displacement_design(frame(6), code, system="frame", drift=0.025)
    assert design.effective_period == approx(2.5, abs=0.011)  # TL
    assert design.design_displacement == approx(code.displacement_spectrum()(3.0), rel=1e-3)  # it does not yield
    assert "peaks short" in str(design)


def test_the_dual_procedure_on_the_arequipa_building():
    """An independent calculation with walls of 3 m and 30 % in the frames: 12.7 m, 0.194 m, 0.120, 1.82 s, 840 tonf."""
    options = {"drift": 0.02, "beam_aspect": 6.5 / 0.6, "wall_length": 3, "frame_share": 0.3}
    design = fs.displacement_design(arequipa.building, arequipa.codes[0], system="dual", **options)
    ours = design.contraflexure_height, design.design_displacement, design.damping, design.effective_period
    assert (*ours, design.base_shear / tonf) == approx((12.7, 0.194, 0.120, 1.82, 840), rel=0.004)


def test_a_cantilever_walls_roof():
    """phi_y H^2 / 3 at yield, and a rotation that takes the top storey's slope to the drift."""
    design = fs.displacement_design(dual(4), e030(), system="wall", drift=0.015, wall_length=2, spectrum=lambda t: t)
    curvature = 2 * STRAIN / 2
    assert design.storeys.displacement[-1] == approx(curvature * 12**2 / 3 + (0.015 - curvature * 6) * 12)


def test_its_forces_are_a_load_case():
    building = frame(3)
    design = fs.displacement_design(building, e030(), system="frame", drift=0.02, direction="y")
    design.add_to(building, case="ddbd")
    assert fs.analyse(building).case("ddbd").storey_forces().shear_y == approx(design.storeys.shear)
    with pytest.raises(fs.InputError, match="ddbd"):
        design.add_to(building, case="ddbd")


@given(st.floats(0.01, 0.29))
def test_the_shortest_period_is_taken_on_a_spectrum_that_falls_again(displacement):
    period, _ = ddbd.invert(lambda t: 0.3 * math.sin(t) ** 2, displacement)
    assert period == approx(np.arcsin((displacement / 0.3) ** 0.5))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"drift": 2}, "a ratio, such as 0.02"),
        ({"system": "wall"}, "No concrete wall runs along X"),
        ({"system": "frames"}, "'frame'"),
        ({"wall_length": 3}, "system='dual'"),
        ({"system": "dual", "wall_length": 3, "frame_share": 0.95}, "all the overturning"),
        ({"spectrum": e030().elastic_spectrum()}, "displacement in m"),
        ({"spectrum": lambda t: 10 * t}, "displacement spectrum"),
        ({"spectrum": lambda t: math.nan}, "displacement spectrum"),
    ],
)
def test_mistakes(options, message):
    with pytest.raises(fs.InputError, match=message):
        fs.displacement_design(frame(3), e030(), **{"system": "frame", "drift": 0.02} | options)
