"""Columns that start or stop between levels."""

import pytest
from design_kit import row
from etabs_kit import text
from kit import CONCRETE, WEIGHTLESS, e030, empty, frame, push, rectangle
from pytest import approx

import femseis as fs
from femseis.designing.strengths import storey_strengths
from femseis.standards.choice import DEFAULT
from femseis.units import kN, kPa

COLUMN = rectangle(0.4, 0.4)


def stepped(rise=0.3, storey=1, **options):
    building = frame(**options)
    building.remove_members("A1", storeys=list(range(1, storey + 1)))
    building.add_column(COLUMN, at="A1", rise=rise, storeys=storey)
    building.add_support("fixed", at="A1", storeys=storey, drop=3 - rise)
    return building


@pytest.mark.parametrize("tied", [False, True])
def test_storey_forces_count_a_stepped_footing(tied):
    """Statics. A beam may take some of a long column's shear to the raised footing."""
    building = stepped(1.0)
    if tied:
        building.add_beam(rectangle(), start="A1", end="B1", drop=(2, 2), storeys=1, name="Tie")
    forces, dead = push(building, x=10 * kN).storey_forces(), fs.analyse(building).case("dead")
    assert forces.shear_x == approx([30 * kN, 20 * kN, 10 * kN])
    assert abs(forces.overturning_x[0]) == approx(10 * kN * (3 + 6 + 9))
    assert -dead.storey_forces().axial[0] == approx(dead.total_reaction().fz[0])


def test_a_stepped_footing_makes_no_basement():
    """Statics: the base shear is the sum of the reactions."""
    design = fs.design(stepped(), e030(), soil=fs.Soil(depth=1.5, allowable=300 * kPa))
    case = design.analysis.case("seismic_x")
    assert case.storey_forces().shear_x[0] == approx(case.total_reaction().fx[0])
    assert "A1" in design.footings.name


def test_a_stepped_footing_does_not_hide_a_soft_storey():
    """The equivalent model has level footings; 10 cm in one column of nine changes no verdict."""
    level, raised = frame(), stepped(0.1)
    for building in (level, raised):
        building.add_wall(start="B1", end="B3", thickness=0.2, material=CONCRETE, storeys=[2, 3])
    found = [[(i.name, i.status) for i in fs.analyse(b, e030()).irregularities] for b in (level, raised)]
    assert found[0] == found[1]
    assert ("Extreme soft storey", "present") in found[1]


def test_a_footing_in_a_higher_storey_would_take_base_shear():
    with pytest.raises(fs.InputError, match="basements=1"):
        fs.analyse(stepped(storey=2), e030())
    result = fs.analyse(stepped(storey=2, basements=1), e030())
    assert result.case("static_x").storey_forces().shear_x[1] == approx(result.x.static_shear)


def test_an_imported_stepped_footing(tmp_path):
    """Statics: the base shear is the sum of the reactions."""
    swap = {
        'POINTASSIGN "1" "Base"': 'POINTASSIGN "1b" "Piso 1"',
        'LINE "C1"  COLUMN "1" "1" 1': 'POINT "1b" 0 0 3.2\n LINE "C9" COLUMN "1b" "1" 0\n LINE "C1" COLUMN "1" "1" 1',
        'LINEASSIGN "C1" "Piso 1"': 'LINEASSIGN "C9" "Piso 1"',
    }
    (path := tmp_path / "stepped.e2k").write_text(text(swap=swap), encoding="utf-8")
    result = fs.analyse(building := fs.read_etabs(path), e030())
    assert building.basements == 0
    assert result.case("SX").storey_forces().shear_x[0] == approx(result.case("SX").total_reaction().fx[0])
    assert not any("supported sideways" in note for note in result.notes)


@pytest.mark.parametrize("storey", [1, 2])
def test_a_column_in_pieces_drifts_as_a_whole_one(storey):
    """The equivalent model has one member; the elements are exact, so splitting it changes nothing."""
    pieces = frame()
    pieces.remove_members("A1", storeys=storey)
    for name, rise, drop in (("top", 2, 0), ("foot", 0, 2), ("middle", 1, 1)):
        pieces.add_column(COLUMN, at="A1", rise=rise, drop=drop, storeys=storey, name=name)
    whole, split = (fs.analyse(building, e030()) for building in (frame(), pieces))
    for column in ("low_end", "high_end", "worst"):
        assert getattr(split.x.drifts, column) == approx(getattr(whole.x.drifts, column))
    assert [i.status for i in split.irregularities] == [i.status for i in whole.irregularities]


def steel(bars="8x5/8", spacing=0.075):
    return fs.ColumnSteel(bars, hoops=fs.Hoops("1/2", spacing=spacing, legs=4))


def portal(*pieces):
    """Two like columns in 3 m, of pieces given by their bottom, top and steel. They carry no weight."""
    building = empty(y=(0,), plane="xz")
    for at in ("A1", "B1"):
        for bottom, top, own in pieces:
            name = f"{at}-{bottom}"
            building.add_column(rectangle(0.4, 0.4, WEIGHTLESS), at=at, rise=bottom, drop=3 - top, name=name)
            if own:
                building.reinforce(own, names=name)
    building.add_beams(rectangle(material=WEIGHTLESS))
    building.add_diaphragm()
    building.set_floor_mass(20e3)
    return building


def strength(building):
    return storey_strengths(fs.analyse(building)._solution, building.parts, DEFAULT).get((1, 0))


def test_a_column_in_pieces_is_as_strong_as_a_whole_one():
    """The equivalent model has one member."""
    pieces = portal((2, 3, steel()), (0, 1, steel()), (1, 2, steel()))
    assert strength(pieces) == approx(strength(portal((0, 3, steel()))))


def test_a_column_in_unlike_pieces_hinges_where_that_takes_least_shear():
    """Virtual work: V = (M1 + M2) / h between two hinges, with each M from a whole column's 2 M / h."""
    clear, light, heavy = 2.5, steel(), steel("12x3/4")
    weak, strong = (strength(portal((0, 3, own))) * clear / 2 for own in (light, heavy))
    assert strength(portal((0, 2, heavy), (2, 3, light))) == approx((weak + strong) / clear)
    assert strength(portal((0, 0.2, heavy), (0.2, 3, light))) == approx(2 * weak / (clear - 0.2))


def test_a_piece_with_no_steel_leaves_the_strength_unknown():
    assert strength(portal((0, 1, steel()), (1, 3, None))) is None


def test_every_piece_of_a_column_takes_the_redundancy_factor():
    """E.030: a lone frame is designed for 125 % of the earthquake, which is all that loads this one."""
    building = portal((0, 1, None), (1, 2, None), (2, 3, None))
    raised, plain = (fs.design(building, e030(), redundancy=on, slenderness=False).columns for on in (True, False))
    for name in ("A1-0", "A1-1", "A1-2"):
        assert row(raised, name)["axial"] == approx(1.25 * row(plain, name)["axial"])
