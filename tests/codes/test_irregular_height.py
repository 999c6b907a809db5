"""Irregularities in height, on both sides of each threshold. Expected values are closed forms of the geometry."""

import pytest
from irregular_kit import COLOMBIA, ECUADOR, PERU, PERU_2016, PERU_2026, either_side, present, soft_first
from kit import CONCRETE, check, empty, frame, irregularity, rectangle, shear_building
from pytest import approx

import femseis as fs
from femseis.units import kN, kPa


def softer_than_three(ratio):
    return shear_building([ratio, 1, 1, 1])


@pytest.mark.parametrize(
    ("build", "code", "name", "threshold", "symbol", "factor"),
    [
        (soft_first, PERU, "Soft storey", 0.70, "Ia", 0.75),
        (softer_than_three, PERU_2026, "Soft storey", 0.80, "Ia", 0.75),
        (soft_first, PERU, "Extreme soft storey", 0.60, "Ia", 0.50),
        (softer_than_three, PERU, "Extreme soft storey", 0.70, "Ia", 0.50),
        (soft_first, ECUADOR, "Soft storey", 0.70, "phiE", 0.9),
        (softer_than_three, ECUADOR, "Soft storey", 0.80, "phiE", 0.9),
        (soft_first, COLOMBIA, "Soft storey", 0.70, "phi_a", 0.9),
        (softer_than_three, COLOMBIA, "Soft storey", 0.80, "phi_a", 0.9),
        (soft_first, COLOMBIA, "Extreme soft storey", 0.60, "phi_a", 0.8),
        (softer_than_three, COLOMBIA, "Extreme soft storey", 0.70, "phi_a", 0.8),
    ],
)
def test_soft_storey(build, code, name, threshold, symbol, factor):
    either_side(build, code, name, threshold, symbol, factor, floor=True)


@pytest.mark.parametrize(
    ("above", "name", "threshold", "factor"),
    [
        (1, "Soft storey", 1.4, 0.75),
        (3, "Soft storey", 1.25, 0.75),
        (1, "Extreme soft storey", 1.6, 0.5),
        (3, "Extreme soft storey", 1.4, 0.5),
    ],
)
def test_soft_storey_of_2016_goes_by_drift(above, name, threshold, factor):
    def build(ratio):
        """All the mass is on the roof, so that every storey has one shear."""
        return shear_building([1 / ratio] + [1] * above, masses=[500] * above + [2e6])

    either_side(build, PERU_2016, name, threshold, "Ia", factor)


@pytest.mark.parametrize(
    ("code", "name", "threshold", "symbol", "factor"),
    [
        (PERU, "Weak storey", 0.80, "Ia", 0.75),
        (PERU, "Extreme weak storey", 0.65, "Ia", 0.50),
        (COLOMBIA, "Weak storey", 0.80, "phi_a", 0.9),
        (COLOMBIA, "Extreme weak storey", 0.65, "phi_a", 0.8),
    ],
)
def test_weak_storey(code, name, threshold, symbol, factor):
    def build(ratio):
        building = frame(2)
        building.set_storey_strength(x=1000 * kN, y=1000 * kN)
        building.set_storey_strength(y=ratio * 1000 * kN, storeys=1)
        return building

    either_side(build, code, name, threshold, symbol, factor, floor=True)


def test_weak_storey_is_not_checked_without_every_strength():
    building = frame(3)
    building.set_storey_strength(x=900 * kN, y=900 * kN, storeys=[1, 2])
    result = fs.analyse(building, PERU)
    assert irregularity(result, "Weak storey").status == check(result, "Irregularities").status == "not_checked"
    for strength, status in ((1280 * kN, "absent"), (1290 * kN, "present")):  # NEC: 70 %, with no factor
        building.set_storey_strength(x=strength, y=900 * kN, storeys=3)
        result = fs.analyse(building, ECUADOR)
        assert (irregularity(result, "Weak storey").status, result.code.phi_e) == (status, 1)
        assert any("weak storey, which NEC discourages" in note for note in result.notes) == (status == "present")
        assert "Irregularities" not in [item.name for item in result.checks]


@pytest.mark.parametrize(("code", "symbol"), [(PERU, "Ia"), (ECUADOR, "phiE"), (COLOMBIA, "phi_a")])
def test_mass(code, symbol):
    either_side(lambda ratio: shear_building([1] * 3, [30e3, 30e3 * ratio, 15e3]), code, "Mass", 1.5, symbol, 0.9)


def test_roofs_and_basements_in_the_mass_rule():
    def statuses(masses, **options):
        results = fs.analyse(shear_building([1] * len(masses), masses, **options), [PERU, ECUADOR])
        return [irregularity(result, "Mass").status for result in results]

    assert statuses([30e3, 30e3, 60e3]) == ["absent", "present"]
    assert statuses([90e3, 30e3, 30e3, 30e3], basements=1) == ["absent", "absent"]


def podium(ratio, tower=2):
    building = empty(x=(0, 5, 10, 10 * ratio), heights=[3] * (1 + tower))
    for storeys, corner in (([1], "D2"), (range(2, 2 + tower), "C2")):
        building.add_columns(rectangle(), within=("A1", corner), storeys=storeys)
        building.add_beams(rectangle(), within=("A1", corner), storeys=storeys)
        building.add_floor(outline=["A1", corner], storeys=storeys)
    building.set_floor_mass(40e3)
    return building


@pytest.mark.parametrize(("code", "symbol"), [(PERU, "Ia"), (ECUADOR, "phiE"), (COLOMBIA, "phi_a")])
def test_vertical_geometry(code, symbol):
    either_side(podium, code, "Vertical geometry", 1.3, symbol, 0.9)
    assert irregularity(fs.analyse(podium(2, tower=1), code), "Vertical geometry").status == "absent"


@pytest.mark.parametrize("levels", [1, 2])
def test_a_roof_housing_is_not_judged(levels):
    building = empty(x=(0, 6, 12, 18), y=(0, 6, 12), heights=[3] * (3 + levels))
    main, housing = [1, 2, 3], range(4, 4 + levels)
    building.add_columns(rectangle(0.5, 0.5), storeys=main)
    building.add_beams(rectangle(), storeys=main)
    building.add_floor(dead=6 * kPa, storeys=main)
    building.add_columns(rectangle(0.3, 0.3), at=[(9, 6), (9, 12)], storeys=housing)
    building.add_wall(start="B2", end="B3", thickness=0.15, material=CONCRETE, storeys=housing)
    building.add_floor(dead=3 * kPa, outline=[(6, 6), (9, 12)], storeys=housing)
    assert present(building, PERU) == present(building, COLOMBIA) == []


def test_a_level_with_nothing_on_it_does_not_hide_a_tall_storey():
    def soft(heights, floors):
        building = empty(x=(0, 6, 12), y=(0, 6), heights=heights)
        building.add_columns(rectangle(0.4, 0.4))
        building.add_beams(rectangle(), storeys=floors)
        building.add_floor(dead=6 * kPa, storeys=floors)
        result = fs.analyse(building, PERU)
        assert irregularity(result, "Mass").status == "absent"
        return irregularity(result, "Extreme soft storey").value

    assert soft([3] * 4, [2, 3, 4]) == approx(soft([6, 3, 3], [1, 2, 3]), rel=0.02)
