"""Declaring rules, and evaluating the formulas that the report shows. Expected values are by hand."""

import math

import numpy as np
import pytest
from design_kit import design_rules
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from femseis.report.formulas import worked
from femseis.rules import NotChecked, Note, Rules, claim, symbol
from femseis.standards.e060.shear import WITH_AXIAL_LOAD
from femseis.units import cm, kgf


def results(work, subject=None, variant=None, clause="1"):
    rules = Rules()
    rules.check("Own", clause=clause, quantity="length")(work)
    return list(rules.apply(subject, variant))


def test_the_worst_case_that_applies_is_kept_with_its_own_values():
    depth, widths = np.array([1.2, 2.0, 4.0]), np.array([[0.5, 0.2], [0.6, 0.4], [0.1, 0.1]])
    (measured,) = results(lambda _: claim("max(25 * cm, h / 4) <= b_w", h=depth, b_w=widths).where(depth < 3))
    assert measured.ratio[:2] == approx([1.5, 1.25])
    assert worked(measured.check(), "tonf-m") == [
        "max(25 cm, h / 4) = max(25 cm, 120 cm / 4) = 30 cm",
        "max(25 cm, h / 4) = 30 cm > b_{w} = 20 cm",
    ]


def test_each_condition_narrows_a_claim():
    narrowed = claim("h <= 1", h=np.ones((2, 2))).where([[True, False], [True, True]]).where([True, False])
    assert narrowed.sides().applies.tolist() == [[True, False], [False, False]]


def test_each_design_rule_has_its_own_name_and_a_quantity_with_a_unit():
    """Two of one name would be merged, and hide each other's failures."""
    checked = [rule for rule in design_rules() if rule.remedy]
    assert len({rule.name for rule in checked}) == len(checked) > 60
    assert {rule.quantity for rule in checked} <= {"", "force", "moment", "length", "area", "stress"}


def test_several_claims_are_one_rule():
    (measured,) = results(lambda _: [claim("h <= 1", h=[0.5, 0.9]), claim("b_w <= 2", b_w=[1.6, 1.0])])
    assert [(measured.check(row).demand, measured.check(row).limit) for row in (0, 1)] == [(1.6, 2), (0.9, 1)]


def test_a_rule_that_does_not_apply_gives_nothing():
    assert results(lambda _: None) == []
    assert results(lambda _: claim("h <= 1", h=[2, 3]).where(False)) == []
    assert results(lambda _: NotChecked("why", np.zeros(2, bool))) == []
    by_edition = {"clause": {2026: "30.2"}, "work": lambda _: claim("h <= 1", h=2)}
    assert results(**by_edition, variant=2018) == []
    assert [measured.clause for measured in results(**by_edition, variant=2026)] == ["30.2"]


@pytest.mark.parametrize("depths", [math.nan, [0.5, math.nan]])
def test_what_cannot_be_computed_fails(depths):
    (measured,) = results(lambda _: claim("h <= 1", h=depths))
    assert measured.check().status == "fail"


def test_a_note_is_given_only_if_it_concerns_a_part():
    rules = Rules()
    rules.notes(lambda _: ["general", Note("on none", np.zeros(2, bool)), Note("on one", np.arange(2) > 0)])
    assert [note.text for note in rules.apply(None)] == ["general", "on one"]


def test_what_is_not_checked_says_so():
    rules = Rules()
    rules.never_checked("Laps", clause="12")
    (left,) = rules.apply(None)
    assert (left.check().status, left.check().note) == ("not_checked", "not made by femseis")


@given(st.floats(175, 900), st.floats(-50, 100))
def test_an_empirical_formula_is_evaluated_in_its_own_units(fc, stress):
    """E.060 11.3.1.2 and 11.3.2.3, in kgf and cm, on both sides of their conditions."""
    expected = 0.53 * min(fc**0.5, 26.4) * 30 * 44 * max(1 + stress / (140 if stress > 0 else 35), 0)
    values = {"b_w": 30 * cm, "d": 44 * cm, "A_g": cm**2, "N_u": stress * kgf}
    for shape in ((), (3, 2)):
        shear = WITH_AXIAL_LOAD.evaluate("V_c", fc=np.full(shape, fc * kgf / cm**2), **values)
        assert shear / kgf == approx(np.full(shape, expected))


def test_a_name_has_one_meaning():
    with pytest.raises(ValueError, match="'b_w' already means"):
        symbol("b_w", "b_{w}", "size", "something else")
