"""Columns and walls that do not carry on below. Expected values are closed forms of the geometry."""

from dataclasses import replace

import pytest
from irregular_kit import COLOMBIA, ECUADOR, PERU, either_side
from kit import CONCRETE, WEIGHTLESS, check, empty, frame, irregularity, rectangle
from pytest import approx

import femseis as fs
from femseis.units import kN, kPa


def planted(shares, offset=3.0, storeys=2):
    """Columns along X that take the given shares of storey 2's shear, and stand on rigid beams off the axis below."""
    building = empty(x=(0, 6, 12), y=(0, 6), heights=[3] * storeys, shear_deformation=False)
    column, stiff = rectangle(0.4, 0.4, WEIGHTLESS), {"axial": 1e5, "torsion": 1e-6}
    building.add_columns(column, storeys=1, modifiers=fs.Modifiers(bending=2, **stiff))
    upper = range(2, storeys + 1)
    corners = ["A1", "A2", "C1", "C2"]
    building.add_columns(column, at=corners, storeys=upper, modifiers=fs.Modifiers(bending=1 - sum(shares), **stiff))
    for share, y in zip(shares, (0, 6), strict=True):
        building.add_columns(
            column,
            at=[(6 + offset * (-1) ** (y > 0), y)],
            storeys=upper,
            modifiers=fs.Modifiers(bending=4 * share, **stiff),
        )
    building.add_beams(rectangle(material=WEIGHTLESS), modifiers=fs.Modifiers(bending=1e6, torsion=1e6))
    building.add_diaphragm()
    building.set_floor_mass(30e3, centre=(6, 3))
    return building


def test_discontinuity():
    either_side(lambda share: planted([share] * 2), PERU, "Discontinuity", 0.10, "Ia", 0.80)
    either_side(lambda share: planted([share / 2] * 2), PERU, "Extreme discontinuity", 0.25, "Ia", 0.60)


@pytest.mark.parametrize(("offset", "status"), [(0.095, "absent"), (0.105, "present")])
def test_discontinuity_needs_a_shift_of_a_quarter_of_the_size(offset, status):
    assert irregularity(fs.analyse(planted([0.12] * 2, offset), PERU), "Discontinuity").status == status


def test_a_column_that_turns_is_discontinuous():
    def status(upper):
        building = empty(heights=[3, 3])
        building.add_columns(rectangle(0.3, 0.6), storeys=1)
        building.add_columns(upper, storeys=2)
        building.add_beams(rectangle())
        building.add_floor(dead=5 * kPa)
        return irregularity(fs.analyse(building, PERU), "Discontinuity").status

    assert [status(rectangle(*size)) for size in ((0.3, 0.5), (0.3, 0.3), (0.6, 0.3))] == [
        "absent",
        "absent",
        "present",
    ]


def walled(below, above, model="shell"):
    building = frame(3, wall_model=model)
    for storeys, pieces in (([1], below), ([2, 3], above)):
        for start, end in pieces:
            building.add_wall(start=start, end=end, thickness=0.2, material=CONCRETE, storeys=storeys)
    return building


@pytest.mark.parametrize("model", ["shell", "wide_column"])
def test_a_wall_is_one_element_however_it_is_typed(model):
    whole, pieces = [("A2", "C2")], [("A2", (2, 4)), ("B2", (2, 4)), ("B2", "C2")]
    assert irregularity(fs.analyse(walled(pieces, whole, model), PERU), "Discontinuity").status == "absent"
    assert irregularity(fs.analyse(walled(whole, [("A2", "B2")], model), PERU), "Discontinuity").status == "absent"
    for length, status in ((7.6, "absent"), (7.4, "present")):
        result = fs.analyse(walled([("A2", (length, 4))], pieces, model), PERU)
        assert irregularity(result, "Discontinuity").status == status


def test_transfer_systems():
    def found(share, **options):
        result = fs.analyse(planted([share / 2] * 2, storeys=options.pop("storeys", 3)), replace(PERU, **options))
        return [(item.status, item.demand) for item in result.checks if item.name == "Load on a transfer system"]

    assert found(0.24) == [("pass", approx(0.24, rel=2e-3))]
    assert found(0.26) == [("fail", approx(0.26, rel=2e-3))]
    assert found(0.26, zone=1) == found(0.26, storeys=2) == []


def test_transfer_of_gravity_load():
    """With no beams above the transfer, each column keeps its own load."""
    for load, status in ((240, "pass"), (260, "fail")):
        building = empty(x=(0, 6), y=(0, 6), heights=[3] * 3)
        building.add_columns(rectangle(0.6, 0.6, WEIGHTLESS))
        building.add_columns(rectangle(0.2, 0.2, WEIGHTLESS), at=[(3, 0)], storeys=[2, 3])
        building.add_beams(rectangle(material=WEIGHTLESS), storeys=1)
        building.add_diaphragm()
        building.add_point_load(load * kN, at=(3, 0), storeys=3)
        building.add_point_load((1000 - load) * kN, at="B2", storeys=3)
        found = check(fs.analyse(building, PERU), "Load on a transfer system")
        assert (found.demand, found.status, found.location[-7:]) == (approx(load / 1000), status, "gravity")


def test_offsets_in_and_out_of_plane():
    def statuses(building, code):
        result = fs.analyse(building, code)
        return [irregularity(result, f"Offset {where} plane").status == "present" for where in ("in", "out of")]

    across = walled([], [((2.5, 0), (2.5, 4))])
    for code in (COLOMBIA, ECUADOR):
        assert statuses(walled([("A2", "B2")], [("A2", "B2")]), code) == [False, False]
        assert statuses(walled([("A2", "B2")], [("B2", "C2")]), code) == [True, False]
        assert statuses(across, code) == [False, True]
    assert statuses(planted([0.05] * 2, 0.39, storeys=3), COLOMBIA) == [False, False]
    assert statuses(planted([0.05] * 2, 0.41, storeys=3), COLOMBIA) == [True, False]
    assert fs.analyse(across, COLOMBIA).code.phi_p == 0.8


def test_a_wall_over_a_garage_door_is_discontinuous():
    def status(width):
        building = frame(3)
        wall = {"start": "A2", "end": "B2", "thickness": 0.2, "material": CONCRETE}
        building.add_wall(**wall, storeys=1, openings=fs.Opening(offset=0.5, width=width, height=2.2))
        building.add_wall(**wall, storeys=[2, 3])
        return irregularity(fs.analyse(building, PERU), "Discontinuity").status

    assert [status(1), status(4)] == ["absent", "present"]
