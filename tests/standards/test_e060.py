"""E.060's clauses, worked by hand from its Annex II."""

from types import SimpleNamespace

import numpy as np
import pytest
from design_kit import FC, FY, KSC, section_of
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from femseis.standards.e060 import footings, sections, shear, walls
from femseis.standards.interface.footings import FootingSlab


@given(st.floats(0.002, 0.024), st.floats(175, 500), st.floats(0.3, 1.5))
def test_required_steel_inverts_the_strength(ratio, fc, flange):
    section = section_of(0.3, fc * KSC, flange, 0.08)
    moment = ratio * 0.3 * 0.5 * FY * 0.45
    tension, compression = section.steel_for(moment, 0.5, 0.06, sections.most_steel(section, 0.5))
    assert section.nominal_moment(tension, 0.5, compression, 0.06) == approx(moment, rel=1e-6)


def widest_hoops(in_hoops):
    terms = {"A_v": 1, "fy": FY, "fc": 225 * KSC, "b_w": 1, "d": 0.8, "V_c": 0}
    return shear.SHEAR.evaluate("min(s_v, s_a)", V_u=0.85 * in_hoops, **terms)


def punching_strength(sides, d):
    """Nominal."""
    _, rule = footings._shear(FootingSlab(225 * KSC, np.array(sides), d, 0, 0))
    return rule["phi_vc"] / 0.85


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (sections.stress_block(280 * KSC).beta, 0.85),
        (sections.stress_block(420 * KSC).beta, 0.75),
        (sections.stress_block(700 * KSC).beta, 0.65),
        (sections.root(900 * KSC) / KSC, 26.4),
        (sections.most_steel(section_of(1, 210 * KSC), 1), 0.75 * 0.02125),
        (sections.least_hoop(np.array([0.0159, 0.0191, 0.0254, 0.0358])), [0.008, 0.0095, 0.0095, 0.012]),
        (
            sections.phi(SimpleNamespace(fc=FC, area=1, balanced=FC), np.array([-1, 0, 0.05, 0.1, 1]) * FC, None),
            [0.9, 0.9, 0.8, 0.7, 0.7],
        ),
        (shear.concrete_shear(225 * KSC, 1, 1, np.array([-70, -7, 0, 70]) * KSC) / KSC, [0, 6.36, 7.95, 11.925]),
        (widest_hoops(np.array([13, 13.4]) * KSC), [0.4, 0.2]),
        (walls.shear_stress(225 * KSC, FY, np.array([1, 1.75, 3]), 0) / KSC, [12, 9.975, 7.95]),
        (walls.shear_stress(225 * KSC, FY, 3, np.array([0.005, 0.01])) / KSC, [28.95, 39]),
        (walls.WEB.evaluate("rho_vreq", h_m=np.array([1, 2.25, 3]), L=1, rho_hreq=0.0065), [0.0065, 0.003, 0.0025]),
        (punching_strength([0.56, 0.14], 0.4) / KSC, 11.925),  # a perimeter of 3 m
        (punching_strength([7.36, 1.84], 0.4) / KSC, 11.34),  # and of 20 m
    ],
)
def test_clauses_on_both_sides_of_their_caps(value, expected):
    assert value == approx(expected)
