"""Warnings that the model, or a given spectrum, is not what the engineer declared."""

import pytest
from kit import CONCRETE, dual, e030, empty, frame, nch433, nec, nsr10, rectangle

import femseis as fs
from femseis.units import kPa


def warned(building, codes, words):
    return [any(n.startswith("WARNING") and words in n for n in result.notes) for result in fs.analyse(building, codes)]


@pytest.mark.parametrize(("r0", "words"), [(8.5, "below the code's"), (7.5, "above the code's")])
def test_a_given_spectrum_that_holds_another_r_is_pointed_out(r0, words):
    """Drift is multiplied by the code's own R of 8, whichever R the spectrum was divided by."""
    codes = [e030(spectrum=e030(r0=reduction).design_spectrum()) for reduction in (r0, 8)]
    assert warned(frame(1), codes, words) == [True, False]


def test_braces_in_a_moment_frame_are_pointed_out():
    building = frame(1)
    building.add_brace(rectangle(0.2, 0.2), start="A2", end="B2")
    codes = [e030(system="steel_smf"), nch433(system="steel_smf"), nec(), nsr10(), e030(system="steel_scbf")]
    assert warned(building, codes, "but braces take") == [True] * 4 + [False]


def test_walls_in_a_steel_frame_are_pointed_out():
    """E.030 18.2 takes the lower R0 of the two."""
    assert warned(dual(1), [e030(system="steel_smf"), e030(system="concrete_dual")], "but walls take") == [True, False]


def test_a_dual_system_needs_both_its_parts():
    """Without one, NEC's R is 5 and not 7 or 8, and NSR-10's bearing walls have 5 and not 7."""
    box = empty(mesh_size=3.0)
    for start, end in (("A1", "B1"), ("B1", "B2"), ("B2", "A2"), ("A2", "A1")):
        box.add_wall(start=start, end=end, thickness=0.2, material=CONCRETE)
    box.add_floor(dead=5 * kPa)
    codes = [nec(system="band_beam_dual"), nsr10(system="concrete_combined"), nec(system="concrete_wall")]
    assert warned(box, codes, "has no columns") == [True, True, False]
    assert warned(frame(1), codes, "has no walls or braces") == [True, True, False]
    assert warned(dual(1), codes, "has no") == [False] * 3
