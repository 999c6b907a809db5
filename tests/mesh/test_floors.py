"""Floor loads, masses and diaphragms, against statics and tributary geometry."""

from itertools import pairwise

import numpy as np
import pytest
import shapely
from kit import CONCRETE, WEIGHTLESS, dual, e030, empty, frame, push, rectangle, skeleton
from pytest import approx

import femseis as fs
from femseis.mesh.loads.tributary import tributary
from femseis.units import g, kgf, kN, kPa

Q = 5 * kPa


def carried(case, name):
    """The load on a beam with no offsets, from the change in its shear."""
    shear = case.member_forces(name, storey=1).shear_major
    return shear[-1] - shear[0]


def panel(**options):
    building = empty(**options)
    building.add_columns(rectangle(0.4, 0.4, WEIGHTLESS))
    building.add_beams(rectangle(material=WEIGHTLESS), end_offsets=(0, 0), releases="both")
    return building


def live(building, **floor):
    building.add_floor(live=Q, **floor)
    return fs.analyse(building).case("live")


def test_two_way_panel_gives_trapezoids_and_triangles():
    case = live(panel())
    assert (carried(case, "A1-B1"), carried(case, "A1-A2")) == approx((Q * 8, Q * 4))
    assert case.member_forces("A1-A2", storey=1, at=2).moment_major == approx([Q * 2 * 4**2 / 12])
    assert case.member_forces("A1-B1", storey=1, at=3).moment_major == approx([Q * 2 * (3 * 6**2 - 4 * 2**2) / 24])


@pytest.mark.parametrize(("span", "long", "short"), [("y", 12, 0), ("x", 0, 12), (90, 12, 0)])
def test_one_way_panel(span, long, short):
    case = live(panel(), span=span)
    assert (carried(case, "A1-B1"), carried(case, "A1-A2")) == approx((Q * long, Q * short), abs=1e-4)


def test_one_way_at_45_degrees_shares_equally_on_a_square():
    case = live(panel(x=[0, 4]), span=45)
    assert [carried(case, name) for name in ("A1-B1", "A1-A2", "B1-B2")] == approx([Q * 4] * 3)


@pytest.mark.parametrize("degrees", [14, 30, 37, 61, 88])
@pytest.mark.parametrize("joints", [(1.0,), (2.4,), (1.0, 2.0, 5.0)])
def test_a_turned_panel_with_rounded_joints_gives_trapezoids_and_triangles(degrees, joints):
    """Closed form for a 6 x 4 m panel. Rounding to 0.1 mm, as on import, kinks the side that has joints along it."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    plan = np.array([(0, 0), *((x, 0) for x in joints), (6, 0), (6, 4), (0, 4)]) @ [[cos, sin], [-sin, cos]]
    points = [tuple(point) for point in plan.round(4).tolist()]
    corners, building = [points[0], *points[-3:]], empty()
    for corner in corners:
        building.add_column(rectangle(0.4, 0.4, WEIGHTLESS), at=corner)
    for n, (start, end) in enumerate(zip(points, [*points[1:], points[0]], strict=True)):
        building.add_beam(rectangle(material=WEIGHTLESS), start=start, end=end, name=f"V{n}", end_offsets=(0, 0))
    case = live(building, outline=corners)
    loads = [carried(case, f"V{n}") / Q for n in range(len(points))]
    assert (loads[0], sum(loads[:-3]), *loads[-3:]) == approx(({1: 0.5, 2.4: 2.8}[joints[0]], 8, 4, 8, 4), abs=1e-3)


def test_a_turned_floor_does_not_load_the_panel_that_it_borders():
    """Statics: the loads add up to the floor's area. At these coordinates, an overlay that does not snap fails."""
    floor = shapely.Polygon([(-4.5, 7.7942), (-1.9019, 9.2942), (2.5981, 1.5), (0, 0)])
    a, b, far = (2.5981, 1.5), (0.3481, 5.3971), [(3.7272, 12.5442), (5.9772, 8.6471), (8.2272, 4.75)]
    level = shapely.Polygon([(-1.9019, 9.2942), *far, a, (0, 0), (-4.5, 7.7942)])
    own, beside = [a, (0, 0), (-4.5, 7.7942), (-1.9019, 9.2942), b, a], [b, (2.4265, 6.5971), (4.6765, 2.7), a]
    lines = [*pairwise(own), *pairwise(beside)][::-1]
    strips = tributary(floor, level, np.array(lines), np.empty((0, 2)), None).strips
    assert np.hypot(*(strips[:, 2:4] - strips[:, :2]).T) @ strips[:, 4:].mean(axis=1) == approx(floor.area, rel=1e-4)


def test_an_opening_takes_its_load_from_the_nearest_beam():
    case = live(panel(), openings=[[(2.5, 0.5), (3.5, 1.5)]])
    assert (carried(case, "A1-B1"), carried(case, "A2-B2")) == approx((Q * 7, Q * 8), rel=0.002)


@pytest.mark.parametrize("span", [None, "y"])
def test_an_overhang_hangs_on_the_edge_beam(span):
    case = live(panel(), outline=[(0, -1.5), (6, 4)], span=span)
    assert carried(case, "A1-B1") - carried(case, "A2-B2") == approx(Q * 9, rel=0.002)


def test_an_overhang_keeps_its_true_centre_of_mass():
    building = panel()
    building.add_floor(dead=Q, outline=[(0, -2), (6, 4)])
    result = fs.analyse(building)
    assert (result.floors.mass_centre_x[0], result.floors.mass_centre_y[0]) == approx((3, 1))
    assert "not enclosed" in result.notes[0]


def test_a_secondary_beam_divides_the_panel():
    building = panel()
    building.add_beam(rectangle(material=WEIGHTLESS), start=(2, 0), end=(2, 4), name="joist", releases="both")
    assert carried(live(building, span="x"), "joist") == approx(Q * 3 * 4)


def test_a_flat_slab_loads_its_columns_by_area():
    building = empty(x=[0, 4, 10], y=[0, 4])
    building.add_columns(rectangle(material=WEIGHTLESS))
    assert live(building).reactions().fz == approx(Q * np.array([4, 4, 10, 10, 6, 6]))


def test_a_floor_on_walls_alone():
    building = empty()
    for name, start, end in (("South", "A1", "B1"), ("North", "A2", "B2")):
        building.add_wall(start=start, end=end, thickness=0.2, material=WEIGHTLESS, name=name)
    assert live(building).pier_forces("South").axial == approx([-Q * 12] * 2)


def test_walls_need_not_reach_the_floors_corners():
    building = empty(x=[0, 8], y=[0, 8])
    for start, end in (((2, 0), (6, 0)), ((2, 8), (6, 8)), ((0, 2), (0, 6)), ((8, 2), (8, 6))):
        building.add_wall(start=start, end=end, thickness=0.2, material=WEIGHTLESS)
    assert live(building).reactions().fz == approx([Q * 16] * 4)


@pytest.mark.parametrize(("depth", "two_way", "weight"), [(0.20, False, 210), (0.17, False, 192), (0.20, True, 277.5)])
def test_ribbed_slab_weight(depth, two_way, weight):
    """A 5 cm topping on 10 cm ribs every 40 cm, at 2400 kgf/m3."""
    slab = fs.RibbedSlab(depth=depth, two_way=two_way, filler=90 * kgf, material=fs.Concrete(fc=21e6))
    assert slab.weight / kgf == approx(weight + 90)


def test_mass_source_weighs_each_use_and_case():
    source = fs.MassSource(live=0.5, roof=0.1, storage=0.8, cases={"snow": 0.2})
    building = skeleton(WEIGHTLESS, heights=[3] * 3, mass_source=source)
    building.add_load_case("snow")
    building.add_load_case("finishes", kind="dead")
    building.add_floor(dead=Q, live=Q, storeys=1, loads={"finishes": Q})
    building.add_floor(dead=Q, live=Q, storeys=2, use="storage")
    building.add_floor(dead=Q, live=Q, storeys=3, loads={"snow": Q})
    result = fs.analyse(building)
    assert result.storeys.weight == approx(24 * Q * np.array([2.5, 1.8, 1.3]))
    assert result.case("live").total_reaction().fz == approx([72 * Q])  # whatever the use


def test_given_mass_keeps_what_is_not_given():
    found = fs.analyse(frame()).floors
    building = frame()
    building.set_floor_mass(2 * found.mass[0], storeys=1)
    building.set_floor_mass(centre=(4, 3), radius_of_gyration=2, storeys=2)
    given = fs.analyse(building).floors
    assert given.mass == approx(found.mass * [2, 1, 1])
    assert given.rotational_mass[:2] == approx([2 * found.rotational_mass[0], 4 * found.mass[1]])
    assert given.mass_centre_x == approx([5, 4, 5])


def test_centre_of_rigidity_weighs_the_columns_by_stiffness():
    building = empty(shear_deformation=False)
    building.add_columns(rectangle(0.4, 0.4), at=["A1", "A2"], modifiers=fs.Modifiers(bending=3))
    building.add_columns(rectangle(0.4, 0.4), at=["B1", "B2"])
    building.add_floor(dead=Q)
    floors = fs.analyse(building).floors
    assert (floors.rigidity_centre_x[0], floors.rigidity_centre_y[0]) == approx((1.5, 2))


def test_twin_towers_move_as_two_buildings():
    def towers(*lines):
        building = empty(x=[0, 6, 10, 14], heights=[3, 3])
        for a, b in lines:
            building.add_columns(rectangle(0.4, 0.4), within=(a, b))
            building.add_beams(rectangle(), within=(a, b))
            building.add_floor(dead=Q, outline=[a, b])
        return fs.analyse(building, e030())

    both, one, other = towers(("A1", "B2"), ("C1", "D2")), towers(("A1", "B2")), towers(("C1", "D2"))
    assert both.floors.floor == ("D1", "D2", "D1", "D2")
    assert both.modes.period == approx(sorted([*one.modes.period, *other.modes.period], reverse=True))
    assert both.y.drifts.worst[::2] == approx(one.y.drifts.worst)
    assert both.y.drifts.worst[1::2] == approx(other.y.drifts.worst)


def test_setback_drift_is_read_along_a_vertical():
    building = empty(x=[0, 6, 12], heights=[3, 3])
    for storey, corner in ((1, "C2"), (2, "B2")):
        building.add_columns(rectangle(0.4, 0.4), within=("A1", corner), storeys=storey)
        building.add_floor(dead=Q, outline=["A1", corner], storeys=storey)
    case = push(building, y=100 * kN, storeys=2)
    gaps = [np.diff(case.joint_displacements(place).uy)[0] / 3 for place in ("A1", "B1")]
    drifts = case.drifts("y")
    assert [drifts.low_end[1], drifts.high_end[1], drifts.centre[1]] == approx([*gaps, np.mean(gaps)])


def test_a_held_basement_moves_with_the_ground():
    building = frame(4, basements=1)
    building.add_support("lateral", storeys=1)
    result = fs.analyse(building, e030())
    assert result.storeys.elevation == approx([0, 3, 6, 9])
    assert result.weight == approx(g * result.storeys.mass[1:].sum())
    assert result.x.static_period == approx(9 / 35)
    assert result.modes.mass_ratio_x.sum() == approx(1)
    assert result.x.modal_shear == approx(result.case("seismic_x").stiffness("x").shear[1])
    assert result.case("static_x").total_reaction().fx == approx([-result.x.static_shear])
    assert result.x.drifts.worst[0] < 1e-5 * result.x.max_drift


def test_a_level_without_a_floor_keeps_its_mass():
    building = skeleton(heights=[1.5, 3])
    building.add_floor(dead=Q, storeys=2)
    result = fs.analyse(building)
    beams, columns = 0.15 * 2 * (5.6 + 3.6), 4 * 0.16 * 2.25
    assert result.storeys.weight[0] == approx(24 * kN * (beams + columns))
    assert len(result.modes) == 3 + 2 * 4
    assert "No floor or diaphragm on storey 1" in result.notes[0]


def test_sparse_modes_match_the_dense_ones(monkeypatch):
    def analysed():
        building = skeleton(x=[0, 6, 12], heights=[3, 3])
        building.add_wall(start="A1", end="A2", thickness=0.2, material=CONCRETE)
        building.add_floor(slab=fs.SolidSlab(thickness=0.1, material=CONCRETE), meshed=True, diaphragm=False)
        return fs.analyse(building, e030())

    monkeypatch.setattr("femseis.analysis.modal._DENSE_ROWS", 0)
    sparse = analysed()
    monkeypatch.setattr("femseis.analysis.modal._DENSE_ROWS", 10_000)
    dense = analysed()
    assert len(sparse.modes) < len(dense.modes)
    assert sparse.modes.period == approx(dense.modes.period[: len(sparse.modes)], rel=1e-7)
    assert (sparse.y.modal_shear, sparse.y.max_drift) == approx((dense.y.modal_shear, dense.y.max_drift), rel=1e-3)


def test_a_meshed_slab_stiffens_the_frame_and_balances_its_load():
    slab = fs.SolidSlab(thickness=0.15, material=CONCRETE)
    outline, hole = [(0, 0), (6, 0), (7, 2), (6, 4), (0, 4)], [(1.2, 1.1), (2.3, 2.6)]
    results = []
    for meshed in (False, True):
        building = skeleton()
        building.add_floor(slab=slab, live=Q, meshed=meshed, outline=outline, openings=[hole])
        results.append(fs.analyse(building))
    plain, meshed = results
    assert meshed.weight == approx(plain.weight)
    assert meshed.floors.mass_centre_x == approx(plain.floors.mass_centre_x)
    assert meshed.modes.period[0] < 0.98 * plain.modes.period[0]
    assert meshed.case("live").total_reaction().fz == approx([Q * (26 - 1.1 * 1.5)])


def test_walls_send_half_their_mass_to_each_floor():
    extra = fs.analyse(dual()).storeys.weight - fs.analyse(frame()).storeys.weight
    beams_in_full = 0.15 * (0.4 + 0.2)  # a beam on a wall has no end offset there
    assert extra == approx(24 * kN * (6 * 0.2 * np.array([3, 3, 1.5]) + beams_in_full))


@pytest.mark.parametrize("span", [None, "x"])
def test_drawing_a_floor_in_strips_changes_nothing(span):
    whole, building = live(panel(), span=span), panel()
    for a, b in ((0, 1), (1, 2.5)):
        building.add_floor(live=Q, span=span, outline=[(a, 0), (b, 4)])
    strips = live(building, span=span, outline=[(2.5, 0), (6, 4)])
    assert strips.reactions().fz == approx(whole.reactions().fz, rel=0.005)
    assert carried(strips, "A1-A2") == approx(carried(whole, "A1-A2"), rel=0.005)


def test_a_corridor_loads_its_joists_by_the_lever_rule():
    building = panel()
    building.add_floor(dead=Q, span="x", outline=[(1.5, 0), (6, 4)])
    case = live(building, dead=Q, span="x", outline=[(0, 0), (1.5, 4)])
    assert (carried(case, "A1-A2"), carried(case, "B1-B2")) == approx((Q * 6 * 7 / 8, Q * 6 / 8))


@pytest.mark.parametrize(("x", "y"), [([0, 4, 8], [0, 4, 8]), ([0, 5], [0, 4.5]), ([0, 3, 6], [0, 5])])
def test_a_slab_edge_all_round_loads_the_corners_alike(x, y):
    building = skeleton(x=x, y=y)
    found = live(building, outline=[(-0.15, -0.15), (x[-1] + 0.15, y[-1] + 0.15)]).reactions()
    corners = found.fz[np.isin(found.x, [0, x[-1]]) & np.isin(found.y, [0, y[-1]])]
    assert corners == approx([corners[0]] * 4)


def test_a_one_way_floor_also_rests_on_free_columns():
    building = empty()
    building.add_wall(start="A1", end="A2", thickness=0.2, material=WEIGHTLESS)
    building.add_columns(rectangle(material=WEIGHTLESS), at=["B1", "B2"])
    assert live(building, span="x").reactions().fz[:2].sum() > 10 * Q


def test_a_gable_keeps_its_mass_at_the_eaves():
    building = empty(x=[0, 4, 8], y=[0], heights=[8], plane="xz")
    for eave in ("A1", "C1"):
        building.add_column(rectangle(material=WEIGHTLESS), at=eave, drop=3)
        building.add_beam(rectangle(material=WEIGHTLESS), start=eave, end="B1", drop=(3, 0))
        building.add_line_load(10 * kN, members=f"{eave}-B1")
    building.add_column(rectangle(material=WEIGHTLESS), at="B1")
    assert fs.analyse(building).weight == approx(100 * kN)


def test_beams_vibrate_under_a_vertical_spectrum():
    building = empty(x=[0, 12], y=[0], plane="xz", vertical_mass=True, shear_deformation=False)
    building.add_columns(rectangle(material=WEIGHTLESS), modifiers=fs.Modifiers(axial=1e4))
    building.add_beams(rectangle(), releases="both", end_offsets=(0, 0))
    modes = fs.analyse(building).modes
    simple_span = 2 * 12**2 / np.pi * np.sqrt(0.15 * 24 * kN / g / (25e9 * 0.3 * 0.5**3 / 12))
    assert modes.period[modes.mass_ratio_z.argmax()] == approx(simple_span, rel=0.001)


def test_doubtful_floors_get_a_note():
    building = skeleton(heights=[3, 3], p_delta={"dead": 1})
    building.add_floor(live=Q)
    building.set_floor_mass(90e3, storeys=1)
    notes = " ".join(fs.analyse(building, e030()).notes)
    assert all(words in notes for words in ("no slab or dead load", "P-Delta is underestimated", "light top storey"))


def test_named_diaphragms_on_one_level_are_linked_only_by_their_beams():
    building = skeleton(x=[0, 6, 8, 14])
    building.add_floor(dead=Q, outline=["A1", "B2"], diaphragm="West")
    building.add_floor(dead=Q, outline=["C1", "D2"], diaphragm="East")
    case = push(building, x=100 * kN, diaphragm="West")
    west, east = case.displacements("x").centre
    link = case.member_forces("B1-C1", storey=1).axial
    assert case.displacements("x").floor == ("West", "East")
    assert link == approx(25e9 * 0.15 / 2 * (east - west))
    with pytest.raises(fs.InputError, match="Choose from 'West', 'East'"):
        push(building, x=100 * kN)


def test_a_floor_laid_in_a_copy_is_no_overlap_in_the_original():
    """By statics, the floor's load is carried once."""
    building = panel()
    twin = building.copy()
    twin.add_floor(dead=Q)
    building.add_floor(dead=Q)
    with pytest.raises(fs.InputError, match="overlap"):
        twin.add_floor(dead=Q)
    area = building.parts.floors[0].polygon.area
    assert fs.analyse(building).case("dead").total_reaction().fz[0] == approx(Q * area)


@pytest.mark.parametrize("degrees", [0, 25])
@pytest.mark.parametrize("extra", ["", "post", "stub", "opening"])
def test_rectangles_shared_together_load_their_sides_as_any_panel_does(monkeypatch, degrees, extra):
    """Against the general method, on two panels of which one may hold something more."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    turn = np.array([[cos, sin], [-sin, cos]])
    ring = [(0, 0), (6, 0), (9, 0), (9, 4), (6, 4), (2, 4), (0, 4), (0, 0)]
    lines = np.array([*pairwise(ring), ((6, 0), (6, 4)), *[((2, 4), (2, 2))] * (extra == "stub")]) @ turn
    posts = np.reshape([(3, 2)] * (extra == "post"), (-1, 2)) @ turn
    holes = [np.array([(1, 1), (2, 1), (2, 2)]) @ turn] * (extra == "opening")
    floor = shapely.Polygon(np.array(ring) @ turn, holes)

    def shares():
        found = tributary(floor, floor, lines, posts, None)
        ends, widths = found.strips[:, :4].reshape(-1, 2, 2), found.strips[:, 4:]
        loads = np.hypot(*(ends[:, 1] - ends[:, 0]).T) * widths.mean(axis=1)
        side = shapely.STRtree(shapely.linestrings(lines)).nearest(shapely.points(ends.mean(axis=1)))
        on_top = np.isin(side, (4, 5))  # one side of the panel, whose loads either method may cut anywhere
        return [*np.bincount(np.where(on_top, 4, side), loads, len(lines)), *found.posts]

    together = shares()
    monkeypatch.setattr(
        "femseis.mesh.loads.tributary._plain_rectangles", lambda panels, *_: (panels == 0, np.empty((0, 4, 2)))
    )
    assert together == approx(shares(), abs=1e-5)
    assert sum(together) == approx(floor.area, rel=1e-3)
