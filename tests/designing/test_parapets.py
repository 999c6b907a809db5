"""Walls beside parapets and lintels, which carry part of their shear past the floors."""

import pytest
from design_kit import KSC, PLAIN, row
from kit import CONCRETE, WEIGHTLESS, e030, empty, push, rectangle
from pytest import approx

import femseis as fs
from femseis.analysis.measures import cut_forces
from femseis.mesh.storeys.cuts import WallCuts

BRICK = fs.Masonry(fm=65 * KSC, vm=8.1 * KSC)


def plane(*, width=6, **options):
    building = empty(x=(0, width), y=(0,), heights=[3] * 3, plane="xz", mesh_size=0.5, **options)
    building.add_diaphragm()
    building.set_floor_mass(40e3)
    return building


def twin_walls(material=WEIGHTLESS, model="shell", **wall):
    """Two like walls, and between them a window from 1 to 2.2 m."""
    building, size = plane(wall_model=model), {"thickness": 0.2, "material": material}
    building.add_wall(start=(0, 0), end=(2, 0), name="A", **size, **wall)
    building.add_wall(start=(4, 0), end=(6, 0), name="B", **size, **wall)
    building.add_spandrel(start=(2, 0), end=(4, 0), depth=0.8, sill=1, **size)
    return building


@pytest.mark.parametrize("model", ["shell", "panel"])
def test_twin_walls_share_the_storey_shear_at_the_window(model):
    """Statics and symmetry. The top storey does not hinge, so its shear is not amplified."""
    design = fs.design(twin_walls(model=model), e030(system="concrete_wall"), **PLAIN)
    case = design.analysis.case("seismic_x")
    half = case.storey_forces().shear_x / 2
    assert case.pier_forces("A.1").shear_major == approx(half.repeat(2))
    assert row(design.walls, "A", "3")["shear"] == approx(half[2])


def test_walls_beside_a_spandrel_are_designed_as_the_legs_of_one_wall():
    """The equivalent model has an opening, and the same shells."""
    pierced = plane()
    window = fs.Opening(offset=2, width=2, height=1.2, sill=1)
    pierced.add_wall(
        start="A1", end="B1", thickness=0.2, material=WEIGHTLESS, name="A", openings=window, mesh_size=0.25
    )
    written = plane()
    size = {"thickness": 0.2, "material": WEIGHTLESS, "mesh_size": 0.25}
    written.add_wall(start=(0, 0), end=(2, 0), name="A", **size)
    written.add_wall(start=(4, 0), end=(6, 0), name="B", **size)
    written.add_spandrel(start=(2, 0), end=(4, 0), depth=0.8, sill=1, **size)
    one, other = (fs.design(b, e030(system="concrete_wall"), **PLAIN).walls for b in (pierced, written))
    assert row(other, "A", "3")["shear"] == approx(row(one, "A", "3")["shear"])


def test_a_leg_between_a_door_and_a_window_is_cut_at_the_window():
    """Statics: at the sill, the legs' shears add up to the storey's."""
    building = plane(width=7)
    openings = [fs.Opening(offset=1, width=1, height=0.8, sill=1), fs.Opening(offset=4, width=1, height=2.6)]
    openings.append(fs.Opening(offset=5.5, width=0.5, height=0.8, sill=1))
    building.add_wall(start="A1", end="B1", thickness=0.2, material=WEIGHTLESS, name="A", openings=openings)
    case = push(building, x=10e3)
    structure = case._probes.structure
    cuts = WallCuts(structure.mesh).critical([structure.mesh.walls[1]])
    sills = {cut.origin[0]: cut for cut in cuts if cut.origin[2] == approx(3 + 1)}
    shears = case._response.bounds(cut_forces(structure, list(sills.values())))[1][1::6]
    assert (len(shears), shears.sum()) == approx((4, 20e3))


def test_masonry_beside_a_parapet_takes_the_storey_shear():
    """Statics and symmetry; the moderate earthquake is half the code's."""
    building = twin_walls(BRICK, confining_columns=rectangle(0.2, 0.2))
    design = fs.design(building, e030(system="confined_masonry", ia=1, ip=1), **PLAIN)
    shears = [row(design.masonry, "A", storey)["shear"] for storey in "123"]
    assert shears == approx(design.analysis.case("seismic_x").storey_forces().shear_x / 4)


@pytest.mark.parametrize("sill", [0, 1])
def test_walls_beside_a_spandrel_are_pushed_as_the_legs_of_one_wall(sill):
    """The equivalent model has an opening, and the curtains that a free spandrel is given: 0.25 %, at 0.2 m."""
    curtain = fs.Curtain("3/8", spacing=0.2)
    size = {"thickness": curtain.area_per_length / 0.0025, "material": CONCRETE, "mesh_size": 0.25}
    pierced, written = plane(), plane()
    window = fs.Opening(offset=2, width=2, height=2.2 - sill, sill=sill)
    pierced.add_wall(start="A1", end="B1", name="A", openings=window, **size)
    written.add_wall(start=(0, 0), end=(2, 0), name="A", **size)
    written.add_wall(start=(4, 0), end=(6, 0), name="B", **size)
    written.add_spandrel(start=(2, 0), end=(4, 0), depth=0.8, sill=sill, **size)
    for building in (pierced, written):
        building.reinforce(fs.WallSteel(vertical=curtain, horizontal=curtain))
    one, other = (fs.pushover(building, roof_drift=0.003) for building in (pierced, written))
    assert other.peak_shear == approx(one.peak_shear, rel=1e-3)
