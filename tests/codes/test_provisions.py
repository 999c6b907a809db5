"""What the procedures read of a code, and the rules that it declares."""

import pickle
from dataclasses import dataclass

import pytest
from kit import check, e030, nch433, nec, nsr10, shear_building
from pytest import approx

import femseis as fs
from femseis.codes.provisions import provisions_of


@pytest.mark.parametrize(
    "code", [e030(edition=2016), e030(edition=2026), nch433(), nec(), nsr10()], ids=lambda c: c.name
)
def test_every_check_is_a_declared_rule(code):
    provisions = provisions_of(code)
    declared = {rule.name for rule in (*provisions.direction_rules.declared, *provisions.building_rules.declared)}
    names = {item.name.removesuffix(" X").removesuffix(" Y") for item in fs.analyse(shear_building([1]), code).checks}
    assert names - declared <= {"Earthquake along"}


def test_the_provisions_follow_a_subclass_that_replaces_a_public_member():
    @dataclass(frozen=True, kw_only=True)
    class Doubled(fs.codes.E030):
        @property
        def parameters(self):
            return super().parameters | {"Z": 0.90}

    site = {"edition": 2018, "zone": 4, "soil": "S1", "category": "C", "system": "concrete_frame"}
    usual, doubled = fs.analyse(shear_building([1]), [fs.codes.E030(**site), Doubled(**site)]).analyses
    assert isinstance(doubled.code, Doubled)
    for name in ("Drift X", "Minimum base shear X"):
        assert check(doubled, name).demand == approx(2 * check(usual, name).demand)


def test_the_separation_is_checked_at_the_floor_that_needs_the_most_even_with_no_setback():
    result = fs.analyse(shear_building([0.1, 0.1]), e030(setback=0))
    separation = check(result, "Separation X")
    assert (separation.demand, separation.status) == (result.x.separation.setback[-1], "fail")
    assert separation.location == "storey 2, to the lot line"


def test_a_displacement_spectrum_survives_pickling():
    spectrum = nec().expected_displacement_spectrum()
    assert pickle.loads(pickle.dumps(spectrum))(0.8) == spectrum(0.8)
