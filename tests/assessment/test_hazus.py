"""HAZUS's buildings. "The sheet" is the study of Andrade's thesis; the manual's figures are in inches and g."""

import csv
import math

import drift_rigour as study
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from kit import ROOT, e030, nch433, nec, nsr10
from pytest import approx
from scipy.optimize import brentq
from shapely import Polygon

import femseis as fs
from femseis.assessment.demand import reductions
from femseis.assessment.hazus_tables import DESIGNS
from femseis.units import cm, g, inch

TABLES = ROOT.parent / "shared" / "studies" / "drift-rigour"
STATES = ("slight", "moderate", "extensive", "complete")
designs = st.sampled_from(list(DESIGNS))
durations = st.sampled_from(["short", "moderate", "long"])


def hazus(kind="C1L", level="high", **options):
    return fs.HazusBuilding(kind, design_level=level, **options)


def plastic(strength, period, **options):
    """Elastic, then perfectly plastic at `strength` g."""
    return hazus(
        design_coefficient=strength, overstrength=1, mass_ratio=1, ultimate_overstrength=1, period=period, **options
    )


def ra(damping):
    return 2.12 / (3.21 - 0.68 * math.log(100 * damping))


def rv(damping):
    return 1.65 / (2.31 - 0.41 * math.log(100 * damping))


def sd(acceleration, period):
    return acceleration * g * (period / (2 * math.pi)) ** 2


C1L = hazus()


def test_the_sheets_worked_values():
    # Its displacements take g / (4 pi2) as the thesis's 24.9 cm, for 24.84.
    assert C1L.yield_point == approx((0.994 * cm * 24.84 / 24.9, 0.249 * g), rel=2e-3)
    assert C1L.ultimate_point == approx((23.84 * cm * 24.84 / 24.9, 0.748 * g), rel=5e-4)
    curves = C1L.fragility(dispersion=0.7)
    assert curves.medians == approx(np.array([2.25, 4.5, 13.5, 36]) * cm)
    assert curves.exceedance(5 * cm) == approx((0.873, 0.560, 0.078, 0.002), abs=5e-4)
    assert (*reductions(0.05), *reductions(0.20)) == approx((1.002, 1.000, 1.807, 1.525), abs=5e-4)


@pytest.mark.skipif(not TABLES.is_dir(), reason="the study's tables are not beside the project")
def test_the_tables_are_the_sheets():
    capacity, drifts = (
        list(csv.DictReader((TABLES / f"{name}.csv").read_text("utf-8").splitlines()))
        for name in ("capacity_parameters", "damage_state_drifts")
    )
    assert {(row["building_type"], row["design_level"]) for row in capacity} == set(DESIGNS)
    for row in capacity:
        b = hazus(row["building_type"], row["design_level"])
        ours = (
            b.height,
            b.period,
            b.mass_ratio,
            b.height_ratio,
            b.overstrength,
            b.ultimate_overstrength,
            b.design_coefficient,
        )
        assert (*ours, b.ductility, 100 * b.damping, *b.degradation) == approx([*map(float, [*row.values()][2:14])])
    for row in drifts:
        general = row["building_type"] == "all"
        ours = C1L.nonstructural_drifts if general else hazus(row["building_type"], row["design_level"]).drifts
        assert ours == tuple(float(row[f"{state}_drift_ratio"]) for state in STATES)


@pytest.mark.parametrize(
    ("kind", "level", "points"),
    [  # Dy, Ay, Du, Au: Hazus 5.1, Tables 5-7 and 5-10, in SimCenter's transcription
        ("C1L", "high", (0.391, 0.250, 9.387, 0.749)),
        ("C1M", "high", (1.152, 0.208, 18.436, 0.624)),
        ("C1H", "high", (2.011, 0.098, 24.130, 0.293)),
        ("C2L", "high", (0.480, 0.400, 9.592, 1.000)),
        ("C2M", "high", (1.038, 0.333, 13.841, 0.833)),  # the thesis prints its lambda as 250
        ("C2H", "high", (2.939, 0.254, 29.394, 0.635)),
        ("C1L", "pre_code", (0.098, 0.062, 1.467, 0.187)),
        ("C1M", "pre_code", (0.288, 0.052, 2.881, 0.156)),
        ("C1H", "pre_code", (0.503, 0.024, 3.770, 0.073)),
        ("C2L", "pre_code", (0.120, 0.100, 1.499, 0.250)),
        ("C2M", "pre_code", (0.260, 0.083, 2.163, 0.208)),
        ("C2H", "pre_code", (0.735, 0.063, 4.593, 0.159)),
        ("C3L", "pre_code", (0.120, 0.100, 1.349, 0.225)),
        ("C3M", "pre_code", (0.260, 0.083, 1.946, 0.188)),
        ("C3H", "pre_code", (0.735, 0.063, 4.134, 0.143)),
    ],
)
def test_the_manuals_capacity_points(kind, level, points):
    building = hazus(kind, level)
    ours = np.array([*building.yield_point, *building.ultimate_point]) / [inch, g, inch, g]
    assert ours == approx(points, rel=0.03, abs=1e-3)  # the tabulated Cs, Te and mu are rounded


@pytest.mark.parametrize(
    ("kind", "level", "component", "medians", "dispersions"),
    [  # Medians of HAZUS-MH 2.1; dispersions of Hazus 6.1, Tables 5-19 to 5-27, another transcription than ours
        ("C1L", "high", "structural", (0.90, 1.80, 5.40, 14.40), (0.81, 0.84, 0.86, 0.80)),
        ("C2H", "moderate", "structural", (1.73, 3.64, 10.00, 25.92), (0.66, 0.68, 0.70, 0.87)),
        ("C3M", "pre_code", "structural", (0.72, 1.44, 3.60, 8.40), (0.90, 0.86, 0.90, 0.96)),
        ("C1M", "low", "nonstructural", (1.80, 3.60, 11.25, 22.50), (0.79, 0.88, 0.99, 1.06)),
    ],
)
def test_the_manuals_fragility(kind, level, component, medians, dispersions):
    curves = hazus(kind, level).fragility(component=component)
    assert np.array(curves.medians) / inch == approx(medians, rel=0.02)  # its heights are in whole feet
    assert curves.dispersion == approx(dispersions, abs=0.011)


@given(st.floats(1.05, 5), st.floats(2, 12))
def test_the_curve_is_steelman_and_hajjars_ellipse(ultimate_overstrength, ductility):
    building = hazus(ultimate_overstrength=ultimate_overstrength, ductility=ductility)
    (dy, ay), (du, au) = building.yield_point, building.ultimate_point
    centre = (au**2 * dy - ay**2 * du) / (2 * au * dy - ay * dy - ay * du)  # their B3 to B5, as SimCenter cites them
    wide = (au - centre) * math.sqrt(dy * (du - dy) / (ay * (ay - centre)))
    d = np.linspace(dy, du, 9)
    assert building.capacity(d) == approx(centre + (au - centre) * np.sqrt(1 - ((d - du) / wide) ** 2))
    assert building.capacity([0, dy / 2, 3 * du]) == approx([0, ay / 2, au])
    assert building.capacity(dy * (1 + 1e-9)) - ay == approx(ay * 1e-9, rel=1e-2)  # no kink at yield


@pytest.mark.parametrize(
    ("kind", "demand", "expected"),
    [  # closed form: the elastic spectrum at Te, reduced to 7 %
        ("C1L", {"sa03_g": 0.2, "sa10_g": 0.2}, sd(0.2 / ra(0.07), 0.4)),
        ("C1H", {"sa03_g": 0.2, "sa10_g": 0.1}, sd(0.1 / 1.45 / rv(0.07), 1.45)),
        ("C1H", {"sa03_g": 0.2, "sa10_g": 0.1, "magnitude": 5}, sd(0.1 / 1.45**2 / rv(0.07), 1.45)),  # TVD is 1 s
        ("C1L", {"demand": fs.Spectrum(lambda t: 0.05 + 0.25 * t, unit=g)}, sd(0.15 / ra(0.07), 0.4)),  # rising
    ],
)
def test_elastic_points(kind, demand, expected):
    point = hazus(kind).performance_point(**demand, duration="long")
    assert (point.displacement, point.damping, point.period) == approx((expected, 0.07, hazus(kind).period))
    assert (point.found, point.notes) == (True, ())


def test_plastic_points_in_closed_form():
    """At a ductility of 4 the period doubles, and the loop's damping is (2 / pi) (1 - 1 / 4). Solve for the demand."""
    building, damping = plastic(0.2, 0.5), 0.07 + 0.6 * 1.5 / math.pi
    for demand in ({"sa03_g": 0.2 * ra(damping), "sa10_g": 2}, {"sa03_g": 2, "sa10_g": 0.2 * rv(damping)}):
        point = building.performance_point(**demand, duration="moderate")
        assert (point.displacement, point.acceleration) == approx((4 * sd(0.2, 0.5), 0.2 * g))
        assert (point.period, point.damping, point.drift) == approx((1, damping, point.displacement / 4.5))


def test_beyond_tvd_the_reduction_is_that_at_tvd():
    # By hand: TVD = 1 s for M 5, reached at a ductility of 4, and from there the displacement is constant.
    point = plastic(0.1, 0.5).performance_point(sa03_g=2, sa10_g=0.5, magnitude=5)
    assert point.displacement == approx(sd(0.5, 1) / rv(0.07 + 0.9 * 1.5 / math.pi))


@given(designs, durations, st.floats(0.1, 1.2), st.floats(0.3, 0.6))  # short of TVD, even for the weakest
def test_the_point_is_the_fixed_point_of_the_usual_iteration(design, duration, sa03_g, corner):
    """Rebuilt from the public curve alone: draw the loop, measure it, reduce the spectrum and intersect."""
    building = hazus(*design)
    point = building.performance_point(sa03_g=sa03_g, sa10_g=sa03_g * corner, duration=duration, up_to=3)
    d, a = point.displacement, point.acceleration
    elastic = building.yield_point.acceleration / building.yield_point.displacement
    area = 0
    if d > 1.0001 * building.yield_point.displacement:
        tangent = (building.capacity(d * (1 + 1e-6)) - building.capacity(d * (1 - 1e-6))) / (2e-6 * d)
        vertex = np.linalg.solve([[-elastic, 1], [-tangent, 1]], [a - elastic * d, tangent * d - a])
        area = Polygon([(d, a), vertex, (-d, -a), -vertex]).area
    kappa = building.degradation[["short", "moderate", "long"].index(duration)]
    damping = 0.07 + kappa * area / (2 * math.pi * d * a)

    def demand(x):  # in g, against displacement
        return min(sa03_g / ra(damping), sd(1, 1) * (sa03_g * corner / rv(damping)) ** 2 / x)

    assert point.damping == approx(damping, abs=1e-5)
    assert demand(d) == approx(a / g, rel=1e-4)
    if d < 0.9 * building.ultimate_point.displacement:  # two plateaus have no one crossing
        assert brentq(lambda x: demand(x) - building.capacity(x) / g, 1e-6, 3) == approx(d, rel=1e-3)


@given(designs, st.floats(0.05, 1), st.floats(1.01, 1.5))
def test_stronger_or_longer_shaking_moves_the_building_further(design, sa03_g, factor):
    def moved(scale, duration):
        demand = {"sa03_g": scale * sa03_g, "sa10_g": scale * sa03_g / 2}
        return hazus(*design).performance_point(**demand, duration=duration, up_to=3).displacement

    assert moved(1, "short") <= moved(1, "long") * (1 + 1e-9) < moved(factor, "long")


def test_a_code_its_spectrum_and_its_two_ordinates_agree():
    # E.030-2018, zone 4 on S1: a plateau of 2.5 * 0.45 g to 0.4 s.
    expected = C1L.performance_point(sa03_g=1.125, sa10_g=0.45, duration="long").displacement
    for demand in (e030(), e030().elastic_spectrum()):
        assert C1L.performance_point(demand, duration="long").displacement == approx(expected)


@pytest.mark.parametrize("code", [e030(), nch433(), nec(), nsr10(), *study.codes], ids=lambda code: code.name)
def test_every_code_is_taken_elastic_and_for_the_first_mode(code):
    stiff = plastic(1.5, 0.05)
    elastic = code.elastic_spectrum()(0.05, fundamental=True)
    assert stiff.performance_point(code, duration="long").acceleration == approx(elastic / ra(0.07))
    with pytest.raises(fs.InputError, match="reduced by R"):
        stiff.performance_point(code.design_spectrum(period=0.5), duration="long")


@pytest.mark.parametrize(
    ("magnitude", "duration"), [(5.5, "short"), (5.6, "moderate"), (7.4, "moderate"), (7.5, "long")]
)
def test_duration_from_magnitude(magnitude, duration):  # the bounds in SimCenter's reading of the manual
    assert C1L.performance_point(e030(), magnitude=magnitude) == C1L.performance_point(e030(), duration=duration)


def test_no_point_before_complete_damage():
    weak = hazus("C3L", "pre_code")
    point = weak.performance_point(e030(), duration="long")
    assert (point.found, point.displacement, point.drift) == (False, None, None)
    assert "No performance point\n  The demand still exceeds the capacity at 0.1260 m" in repr(point)  # 0.028 * 4.5 m
    further = weak.performance_point(e030(), duration="long", up_to=1)
    assert further.displacement == approx(sd(1, 1) * (0.45 / rv(0.07)) ** 2 / 0.225)  # closed form, since kappa is 0
    assert "Past the ultimate point" in repr(further)
    assert not C1L.performance_point(e030(), duration="long", up_to=0.001).found


def test_of_several_points_the_last_is_given_and_the_others_are_named():
    humped = fs.Spectrum.from_table([0, 0.6, 0.8, 1.2, 1.5, 9], [0.1, 0.1, 0.5, 0.5, 0.1, 0.1], unit=g)
    point = plastic(0.2, 0.5, degradation=0).performance_point(humped, duration="long")
    assert point.period == approx(1.2 + 0.3 * (0.5 - 0.2 * rv(0.07)) / 0.4)  # by hand, on the hump's far side
    assert f"also meet earlier, at {sd(0.1 / ra(0.07), 0.5):.4f} m" in point.notes[0]


def test_damping_beyond_atc_40s_caps_is_noted():
    assert "ATC-40" in repr(plastic(0.1, 0.5).performance_point(sa03_g=1, sa10_g=0.5, duration="short"))


def test_overrides_are_used_and_shown():
    own = hazus(height=9, drifts=[0.004, 0.008, 0.02, 0.04], nonstructural_drifts=[0.002, 0.004, 0.01, 0.02])
    assert own.fragility().medians == approx((0.027, 0.054, 0.135, 0.27))  # times 0.75 * 9 m
    assert own.fragility(component="nonstructural").medians == approx((0.0135, 0.027, 0.0675, 0.135))
    assert "own height, drifts, nonstructural_drifts" in repr(own)
    assert own.yield_point == C1L.yield_point


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: hazus("W1"), "Choose from 'C1L'"),
        (lambda: hazus("C3L", "high"), "design_level of C3L .* 'low', 'pre_code'"),
        (lambda: hazus(ultimate_overstrength=250), "ultimate_overstrength is 250"),
        (lambda: hazus(damping=7), "damping is 7"),
        (lambda: hazus(height=600), "height is 600"),
        (lambda: hazus(ductility=1.5), "more than 1.667"),
        (lambda: hazus(degradation=[0.9, 0.6]), "exactly 3"),
        (lambda: hazus(drifts=[0.5, 1, 3, 8]), "0.02 for 2 %"),
        (lambda: C1L.capacity(-1), "displacement is -1"),
        (lambda: C1L.fragility(component="contents"), "'structural', 'nonstructural'"),
        (lambda: C1L.performance_point(e030()), "duration .* is None"),
        (lambda: C1L.performance_point(duration="long"), "Give the demand once"),
        (lambda: C1L.performance_point(e030(), sa03_g=1, duration="long"), "Give the demand once"),
        (lambda: C1L.performance_point(sa03_g=1, duration="long"), "sa10_g"),
        (lambda: C1L.performance_point(sa03_g=1 * g, sa10_g=0.4 * g, duration="long"), "in g, not m/s2"),
        (lambda: C1L.performance_point((1, 0.4), duration="long"), "sa03_g= and sa10_g="),
        (lambda: C1L.performance_point(e030(), duration="long", up_to=30), r"30 \* cm"),
        (lambda: C1L.performance_point(e030(spectrum=e030().design_spectrum()), duration="long"), "has spectrum="),
        (lambda: C1L.performance_point(fs.Spectrum.from_table([0, 1], [1, 1], unit=g), duration="long"), "Extend"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(fs.InputError, match=message):
        make()
