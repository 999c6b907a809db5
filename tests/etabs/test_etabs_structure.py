"""The structure of ETABS models, against the same building typed by hand, and against closed forms."""

import math

import pytest
from etabs_kit import BEAM, COLUMN, CONCRETE, FLOORS, MASS, by_hand, line_of, noted, same_modes, text
from pytest import approx

import femseis as fs
from femseis.units import MPa, g, kN

SLAB = 'MODELINGTYPE "Membrane"  SLABTYPE "Slab"  SLABTHICKNESS 0.15'
WALL = 'AREA "W1"  PANEL 4 "1" "2" "2" "1" 1 1 0 0', 'AREAASSIGN "W1" "Piso 1"  SECTION "Muro"'
WALL_OPTIONS = {"thickness": 0.2, "material": CONCRETE, "storeys": 1}


def weight(building, case="CM"):
    return fs.analyse(building).case(case).total_reaction().fz[0] / kN


def section_of(read, *lines):
    return read(text(*lines, 'LINEASSIGN "B1" "Azotea"  SECTION "S"')).parts.members[2, "B1"].type.section.properties


def test_a_frame_is_the_one_typed_by_hand(read):
    building = read(text())
    assert same_modes(building, by_hand())
    beams = 2 * (2 * (6 - 0.5) + 2 * (4 - 0.3)) * 0.25 * 0.6
    assert weight(building) == approx(24 * (4 * 6.5 * 0.15 + beams + 2 * 24 * 0.15))
    assert fs.analyse(building).cases == ("CM", "CV", "P", "SX")


def test_version_9(read):
    old = {
        'TYPE "Concrete"  WEIGHTPERVOLUME 24': f'M {24 / g} W 24 DESIGNTYPE "CONCRETE"',
        "Concrete Rectangular": "Rectangular",
        SLAB: 'TYPE "MEMBRANE"  TM 0.15  TB 0.15',
        "LOADPATTERN": "LOADCASE",
        MASS: 'MASSOPTIONS SOURCE "LOADS"\nMASSOPTIONS LOAD "CM" FACTOR 1\nMASSOPTIONS LOAD "CV" FACTOR 0.25\n',
    }
    source = "\n".join(
        line
        for line in text('RSCASE "SX" FUNC1 "Plano" SF1 9.80665', swap=old).split("\n")
        if "Modal" not in line and "ACCEL" not in line
    )
    one, other = (fs.analyse(read(each)).spectrum_cases.base_shear for each in (source, text()))
    assert one == approx(other)


def test_member_options(read):
    lines = [
        'FRAMESECTION "V"  I3MOD 0.5',
        'LINEASSIGN "B1" "Azotea"  PROPMODI33 0.7  PROPMODW 0.8  RELEASE "M2J M3J"RIGIDZONE 1',
        'LINEASSIGN "B1" "Azotea"  LENGTHOFFI 0.4 LENGTHOFFJ 0.1',
        'LINEASSIGN "C1" "Piso 1"  ANG 30',
    ]
    typed = fs.Building("Frame", grid=fs.Grid(x=[0, 6], y=[0, 4]), storey_heights=[3.5, 3])
    typed.add_columns(COLUMN)
    typed.add_beams(BEAM, modifiers=fs.Modifiers(bending_major=0.5))
    typed.add_floor(slab=fs.SolidSlab(thickness=0.15, material=CONCRETE), live=2 * kN)
    typed.remove_members("A1-B1", storeys=2)
    typed.remove_members("A1", storeys=1)
    own = {"modifiers": fs.Modifiers(bending_major=0.35, weight=0.8), "end_offsets": (0.4, 0.1), "rigid_zone": 1}
    typed.add_beam(BEAM, start="A1", end="B1", releases="end", storeys=2, **own)
    typed.add_column(COLUMN, at="A1", angle=30, storeys=1)
    assert same_modes(read(text(*lines)), typed)


def test_a_column_of_two_storeys_keeps_its_releases_and_loads_at_its_ends(read):
    swap = {'COLUMN "1" "1" 1': 'COLUMN "1" "1" 2', '  LINEASSIGN "C1" "Piso 1"  SECTION "C"\n': ""}
    load = 'LINELOAD "C1" "Azotea"  TYPE "TRAPF"  DIR "2"  LC "P"  FSTART 0  FEND 6  RDSTART 0  RDEND 1'
    case = fs.analyse(read(text('LINEASSIGN "C1" "Azotea"  RELEASE "M3I M3J"', load, swap=swap))).case("P")
    assert case.total_reaction().fx[0] == approx(-6 * kN * 6.5 / 2)
    assert case.total_reaction().my[0] == approx(-6 * kN * 6.5**2 / 3)
    foot, middle = case.member_forces("C1", storey=1).moment_major[[0, -1]]
    assert abs(foot) < 1e-6 * abs(middle)


def test_insertion_points_count_only_where_the_stiffness_follows_them(read):
    assert same_modes(read(text('LINEASSIGN "C1" "Azotea"  OFFSETYI 0.2 OFFSETYJ 0.2')), by_hand())
    lines = (
        'LINEASSIGN "C1" "Azotea"  OFFSETYI 0.2 OFFSETYJ 0.2 TRANSFORMSTIFF "Yes"',
        'LINEASSIGN "B1" "Azotea"  TRANSFORMSTIFF "Yes"',
    )
    members = read(text(*lines)).parts.members
    assert (members[2, "C1"].type.shift, members[2, "B1"].type.shift) == ((0, 0.2, 0), (0, 0, -0.3))


def test_steel_shapes(read):
    """Closed forms for plates."""
    start = 'FRAMESECTION "S"  MATERIAL "Hormigón"  SHAPE '
    wide = section_of(read, start + '"Steel I/Wide Flange"  D 0.4 B 0.2 TF 0.02 TW 0.01')
    assert wide.inertia_major == approx((0.2 * 0.4**3 - 0.19 * 0.36**3) / 12, rel=1e-5)
    assert wide.inertia_minor == approx((0.04 * 0.2**3 + 0.36 * 0.01**3) / 12, rel=1e-5)
    assert wide.shear_area_major == approx(0.4 * 0.01, rel=0.06)
    tube = section_of(read, start + '"Steel Tube"  D 0.2 B 0.2 TF 0.01 TW 0.01')
    assert (tube.area, tube.torsion_constant) == approx((0.2**2 - 0.18**2, 0.19**3 * 0.01), rel=1e-5)
    pipe = section_of(read, start + '"Steel Pipe"  D 0.2 T 0.01')
    assert pipe.inertia_minor == approx(math.pi * (0.2**4 - 0.18**4) / 64, rel=1e-4)
    general = section_of(read, start + '"General"  D 0.3 B 0.2 AREA 0.06 I33 4E-4 I22 2E-4 TORSION 1E-4 AS2 0.05 AS3 0')
    assert (general.inertia_major, general.shear_area_major, general.shear_area_minor) == (4e-4, 0.05, math.inf)


def test_a_drawn_rectangle_is_the_rectangle(read):
    drawn = section_of(
        read,
        'FRAMESECTION "S"  MATERIAL "Hormigón"  SHAPE "SD Section"',
        'SDSECTION "S"  TYPE "FRAME"  NUMSHAPES 3  ANGLE 90',
        'SDSECTION "S"  SHAPE 1  SHAPETYPE "CONCRETE RECTANGULAR"  D 0.2 B 0.25 XC 0 YC 0.5',
        'SDSECTION "S"  SHAPE 2  SHAPETYPE "POLYGON"  NUMCORNERPTS 4',
        *(
            f'SDSECTION "S"  SHAPE 2  POLYCORNER {n}  X {x / 8} Y {y}'
            for n, (x, y) in enumerate([(-1, 0), (1, 0), (1, 0.4), (-1, 0.4)])
        ),
        'SDSECTION "S"  SHAPE 3  SHAPETYPE "REBAR"  XC 0 YC 0',
    )
    own = BEAM.properties
    for name, rel in (("area", 1e-5), ("inertia_major", 1e-5), ("shear_area_minor", 1e-3), ("torsion_constant", 0.05)):
        assert getattr(drawn, name) == approx(getattr(own, name), rel=rel)


def test_bars_to_be_checked_are_kept_and_those_to_be_designed_are_not(read):
    bars = (
        'MATERIAL "Acero"  TYPE "Rebar"  E 2E8  FY 420000',
        'CONCRETESECTION "C"  LONGBARMATERIAL "Acero"  TYPE "Column"  PATTERN "R-4-3"  DESIGNCHECK "CHECK"  COVER 0.04 '
        "LONGBARAREA 0.000284 CONFINEBARAREA 0.000071 CONFINEBARSPACING 0.1 NUMCONFINEBARS2 2 NUMCONFINEBARS3 3",
        'CONCRETESECTION "V"  LONGBARMATERIAL "Acero"  TYPE "Beam"  COVERTOP 0.06 '
        "ATI 0.000852 ATJ 0.000398 ABI 4E-4 ABJ 4E-4",
    )
    building = read(text(*bars))
    column, beam = (building.reinforcement(name, storey=1) for name in ("C1", "B1"))
    assert (str(column.bars), column.hoops.size, column.rebar.fy) == ("10x3/4", "3/8", 420 * MPa)
    assert [str(third) for third in beam.top] == ["3x3/4", "2x5/8", "2x5/8"]
    assert read(text(*bars).replace('"CHECK"', '"DESIGN"')).reinforcement("C1", storey=1) is None


def test_supports(read):
    lines = (
        'POINTSPRING "K"  STIFFNESSOPTION "USERDEFINED"  UZ 400000 RY 90000',
        'POINTASSIGN "1" "Base"  RESTRAINT "UX UY RX RZ"  SPRINGPROP "K"',
        'POINTASSIGN "2" "Base"  RESTRAINT "UX UY UZ"',
    )
    typed = by_hand(strict=False)
    typed.add_support(fs.Restraint(uz=4e8, ry=9e7), at="A1")
    typed.add_support("pinned", at="B1")
    typed.add_support("free", at="B2")
    unheld = {'  POINTASSIGN "3" "Base"  RESTRAINT "UX UY UZ RX RY RZ"\n': ""}
    assert same_modes(read(text(*lines, swap=unheld)), typed)


def test_a_stepped_footing(read):
    swap = {
        'COLUMN "1" "1" 1': 'COLUMN "1" "1" 1\n  POINT "9"  0 0 2\n  LINE "C9"  COLUMN "9" "1" 0',
        '"C1" "Piso 1"': '"C9" "Piso 1"',
    }
    building = read(text('POINTASSIGN "9" "Piso 1"  RESTRAINT "UX UY UZ RX RY RZ"', swap=swap))
    assert sorted(fs.analyse(building).case("CM").reactions().z - building.elevations[0]) == approx([0, 0, 0, 1.5])


def test_levels_that_nothing_reaches_are_left_out(read):
    swap = {
        'STORY "Azotea"': 'STORY "Sky"  HEIGHT 9\n  STORY "Azotea"',
        'STORY "Base"  ELEV 0': 'STORY "Base"  HEIGHT 2\n  STORY "Pit"  ELEV -7',
    }
    building = read(text(swap=swap))
    assert building.storey_names == FLOORS
    assert same_modes(building, by_hand())


def test_diaphragms_by_points(read):
    points = [f'POINTASSIGN "{n}" "{storey}"  DIAPH "D1"' for n in "1234" for storey in FLOORS]
    assert same_modes(read(text(*points, swap={'"Losa"  DIAPH "D1"': '"Losa"'})), by_hand())
    arm = 'POINT "5"  8 0', 'LINE "B5"  BEAM "2" "5" 0', 'LINEASSIGN "B5" "Azotea"  SECTION "V"'
    loose, tied = (
        fs.analyse(read(text(*arm, *more))).floors for more in ((), ['POINTASSIGN "5" "Azotea"  DIAPH "D1"'])
    )
    assert loose.mass[1] - loose.tied_mass[1] == approx(0.15 * 24 * kN / g * 1.75 * 1.125 / 2)  # by the lever rule
    assert tied.tied_mass == approx(loose.mass)


def test_a_membrane_with_no_rigid_diaphragm_stiffens_only_its_plane(read):
    building = read(text(swap={"TYPE RIGID": "TYPE SEMIRIGID"}))
    result, rigid = fs.analyse(building), fs.analyse(by_hand())
    assert result.floors.tied_mass.sum() == 0
    for along in ("mass_ratio_x", "mass_ratio_y"):
        one, other = (modes.period[getattr(modes, along).argmax()] for modes in (result.modes, rigid.modes))
        assert one == approx(other, rel=0.005)
    ours, typed = result.case("CV").member_forces("B1", storey=1), rigid.case("live").member_forces("A1-B1", storey=1)
    assert ours.moment_major.max() == approx(typed.moment_major.max(), rel=0.02)


def test_slabs_and_decks_weigh_what_their_shapes_do(read):
    frame = weight(read(text())) - 48 * 0.15 * 24
    ribs = 'SLABTYPE "Ribbed" OVERALLDEPTH 0.25 SLABTHICKNESS 0.05 '
    ribs += "SLABRIBWIDTHTOP 0.12 SLABRIBWIDTHBOTTOM 0.08 SLABRIBSPACING 0.4"
    for kind in ('"Membrane"  ONEWAYLOADDIST "Yes"', '"Membrane"', '"ShellThin"'):
        building = read(text('AREAASSIGN "F1" "Azotea"  PROPMODW 0.5', swap={SLAB: f"MODELINGTYPE {kind} {ribs}"}))
        assert weight(building) - frame == approx(1.5 * 24 * (0.05 + 0.2 / 4) * 24, rel=1e-5)
    deck = 'PROPTYPE "Deck" DECKTYPE "Filled" CONCMATERIAL "Hormigón" DECKSLABDEPTH 0.06 DECKRIBDEPTH 0.08 '
    deck += "DECKRIBWIDTHTOP 0.2 DECKRIBWIDTHBOTTOM 0.1 DECKRIBSPACING 0.3 DECKUNITWEIGHT 0.1"
    building = read(
        text('AREAASSIGN "F1" "Azotea"  ANG 90', swap={f'PROPTYPE "Slab"  MATERIAL "Hormigón"  {SLAB}': deck})
    )
    assert weight(building) - frame == approx(48 * (0.1 * 24 + 0.1), rel=1e-5)
    live = fs.analyse(building).case("CV")
    shears = [live.member_forces("B1", storey=storey, at=[0, 6]).shear_major for storey in (1, 2)]
    assert [abs(b - a) for a, b in shears] == approx([0, 2 * kN * 12], abs=1e-3)


def test_an_opening_takes_its_part_of_a_floor(read):
    points = 'POINT "5" 1 1', 'POINT "6" 3 1', 'POINT "7" 3 2', 'POINT "8" 1 2'
    hole = 'AREA "O"  AREA 4 "5" "6" "7" "8" 0 0 0 0', 'AREAASSIGN "O" "Azotea"  OPENING "Yes"'
    assert weight(read(text(*points, *hole)), "CV") == approx(2 * (48 - 2))


def test_slabs_that_etabs_drops_are_dropped_with_a_warning_or_kept(read):
    five = {'FLOOR 4 "1" "2" "3" "4" 0': 'FLOOR 5 "1" "5" "2" "3" "4" 0 0'}
    source = text(
        'POINT "5" 3 0', 'AREAASSIGN "F1" "Azotea"  OBJMESHTYPE "MESHN1XN2" MESHFLOORN1 2 MESHFLOORN2 2', swap=five
    )
    dropped, kept = read(source), read(source, restore_dropped=True)
    assert (weight(dropped, "CV"), weight(kept, "CV")) == approx((48, 96))
    assert noted(dropped, "real mass is greater")[0].startswith("WARNING")
    assert "Warning: ETABS drops" in str(fs.analyse(dropped))


def test_a_wall_with_a_door_and_its_pier(read):
    door = (
        'POINT "5" 2 0',
        'POINT "6" 3 0',
        'POINT "7" 3 0 1.4',
        'POINT "8" 2 0 1.4',
        'AREA "O" AREA 4 "5" "6" "7" "8" 1 1 0 0',
    )
    lines = (
        *WALL,
        *door,
        'AREAASSIGN "O" "Piso 1"  OPENING "Yes"',
        'AREAASSIGN "W1" "Piso 1"  PIER "P1"  PROPMODF22 0.5 PROPMODF11 0.5',
    )
    typed = by_hand(like_etabs=True)
    own = {"openings": fs.Opening(offset=2, width=1, height=2.1), "modifiers": fs.ShellModifiers(in_plane=0.5, shear=1)}
    typed.add_wall(start="A1", end="B1", mesh_size=1.25, **own, **WALL_OPTIONS)
    building = read(text(*lines))
    assert same_modes(building, typed)
    assert len(fs.analyse(building).case("SX").pier_forces("P1")) == 2


def test_part_height_panels_become_walls_lintels_and_parapets(read):
    """From 0 to 2 m, two panels over one another; from 2 to 4, a window; from 4 to 6, a parapet alone."""
    points = [f'POINT "{x}/{down}"  {x} 0 {down}' for x in (0, 2, 4, 6) for down in (0, 0.8, 2.5, 3.5)]
    panels = [(0, 2, 3.5, 2.5), (0, 2, 2.5, 0), (2, 4, 0.8, 0), (2, 6, 3.5, 2.5)]
    for n, (a, b, low, high) in enumerate(panels):
        points.append(f'AREA "W{n}"  PANEL 4 "{a}/{low}" "{b}/{low}" "{b}/{high}" "{a}/{high}" 0 0 0 0')
        points.append(f'AREAASSIGN "W{n}" "Piso 1"  SECTION "Muro"' + '  SPANDREL "S1"' * (n == 2))
    building = read(text(*points, *(f'POINTASSIGN "{x}/3.5" "Piso 1"  RESTRAINT "UX UY UZ RX RY RZ"' for x in (2, 4))))
    typed = by_hand(like_etabs=True, wall_model="panel")
    typed.add_wall(start="A1", end=(2, 0), **WALL_OPTIONS)
    typed.add_spandrel(start=(2, 0), end=(4, 0), depth=0.8, sill=1, **WALL_OPTIONS)
    typed.add_spandrel(start=(4, 0), end="B1", depth=0, sill=1, **WALL_OPTIONS)
    assert same_modes(building, typed)
    walled = fs.analyse(building).case("CM").storey_forces().axial[0]
    assert walled == approx(-weight(building) * kN)
    assert len(fs.analyse(building).case("SX").spandrel_forces("S1")) == 2


@pytest.mark.parametrize(
    ("mesh", "shells"), [('"DEFAULT"', 1), ('"AUTOMESH"', 5 * 3), ('"AUTOMESH"  MAXMESHSIZE 0.5', 12 * 7)]
)
def test_walls_are_meshed_as_the_file_says(read, mesh, shells):
    apart = 'POINT "5" 0 -2', 'POINT "6" 6 -2', 'AREA "W1"  PANEL 4 "5" "6" "6" "5" 1 1 0 0'
    feet = (f'POINTASSIGN "{n}" "Base"  RESTRAINT "UX UY UZ RX RY RZ"' for n in "56")
    building = read(text(*apart, *feet, f'AREAASSIGN "W1" "Piso 1"  SECTION "Muro"  OBJMESHTYPE {mesh}'))
    assert fs.analyse(building).assumptions["model"].endswith(f" {shells} shells")


def test_a_stair_stops_the_import_and_keeps_its_weight(read):
    source = text('AREA "R"  RAMP 4 "1" "2" "3" "4" 1 1 0 0', 'AREAASSIGN "R" "Azotea"  SECTION "Losa"')
    with pytest.raises(fs.InputError, match=f"stairs.*1, line {line_of(source, 'ASSIGN ' + chr(34) + 'R')}"):
        read(source)
    assert weight(read(source, accept_skipped=True)) - weight(read(text())) == approx(6 * 5 * 0.15 * 24)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('LINEASSIGN "B1" "Azotea"  PARFIXM3I 500', "'PARFIXM3I' on LINEASSIGN"),
        ('LINEASSIGN "B1" "Azotea"  RELEASE "V2I"', "releases of shear"),
        ('LINEASSIGN "B1" "Azotea"  LENGTHOFFI 4 LENGTHOFFJ 4', "take up all"),
        ('POINTASSIGN "1" "Azotea"  PANELZONE "Z"', "'PANELZONE' on POINTASSIGN"),
        ('POINTASSIGN "1" "Azotea"  MASSRZ 50', "'MASSRZ' on POINTASSIGN"),
        ('AREAASSIGN "F1" "Azotea"  SPRINGPROP "Soil"', "'SPRINGPROP' on AREAASSIGN"),
        ('FRAMESECTION "V"  SHAPE "W12X26"', "shape 'W12X26'"),
        ('SHELLPROP "Losa"  MODELINGTYPE "Layered"', "layered"),
        ('LINECURVEDATA "B1"  CURVETYPE "Circular"', "LINECURVEDATA lines"),
        ('LOADCASE "Modal"  INITCOND "Gravity"', "stiffness of the modal case"),
        ('LINELOAD "B1" "Azotea"  TYPE "UNIFM"  DIR "1"  LC "CM"  MVAL 2', "in the pattern 'CM'"),
    ],
)
def test_what_cannot_be_imported_is_never_passed_over(read, line, words):
    with pytest.raises(fs.InputError, match=f"may change its stiffness or mass:(?s:.*){words}"):
        read(text(line))
    assert noted(read(text(line), accept_skipped=True), words)[0].startswith("WARNING")


PATCH = 'POINT "5" 2 1', 'POINT "6" 4 1', 'POINT "7" 4 3', 'POINT "8" 2 3', 'AREA "N"  FLOOR 4 "5" "6" "7" "8" 0 0 0 0'


def test_of_two_slabs_that_overlap_one_governs(read):
    drop = 'SHELLPROP "Abaco"  PROPTYPE "Slab"  MATERIAL "Hormigón"  MODELINGTYPE "Membrane"  '
    drop += 'SLABTYPE "Drop"  SLABTHICKNESS 0.3'
    lines = (
        'AREAASSIGN "N" "Azotea"  SECTION "Abaco"',
        'AREALOAD "N" "Azotea"  TYPE "UNIFF"  DIR "GRAV"  LC "CV"  FVAL 2',
    )
    building = read(text(*PATCH, drop, *lines))
    assert (weight(building) - weight(read(text())), weight(building, "CV")) == approx((4 * 0.15 * 24, 96))
    assert noted(building, "slabs that overlap")


@pytest.mark.parametrize("kind", ["Membrane", "ShellThin"])
def test_an_area_with_no_section_loads_the_slab_under_it(read, kind):
    load = 'AREALOAD "N" "Azotea"  TYPE "UNIFF"  DIR "GRAV"  LC "CV"  FVAL 10'
    building = read(text(*PATCH, load, swap={"Membrane": kind}))
    assert (weight(building, "CV"), weight(building)) == approx((96 + 40, weight(read(text()))))


def test_a_slab_at_the_base_weighs_on_the_supports_alone(read):
    building = read(text('AREAASSIGN "F1" "Base"  SECTION "Losa"'))
    assert weight(building) - weight(read(text())) == approx(24 * 0.15 * 24)
    assert same_modes(building, by_hand())


def test_the_ground_rises_only_to_a_floor_that_is_held(read):
    code = fs.codes.E030(edition=2018, zone=4, soil="S1", category="C", system="concrete_frame")
    plain = fs.analyse(read(text()), code)
    sprung = fs.analyse(read(text('POINTSPRING "K"  UX 1', 'POINTASSIGN "1" "Piso 1"  SPRINGPROP "K"')), code)
    assert (sprung.weight, sprung.x.design_shear) == approx((plain.weight, plain.x.design_shear), rel=1e-3)
    assert any("supported sideways" in note for note in sprung.notes)
    held = read(text(*(f'POINTASSIGN "{n}" "Piso 1"  RESTRAINT "UX UY"' for n in "1234")))
    assert (held.basements, noted(held, "take the ground there")[0][:7]) == (1, "WARNING")


def test_columns_count_in_the_pier_whose_label_they_have(read):
    """The pier is all that stands in its plane, so the only other path for the overturning moment is the far frame."""
    labels = (
        f'{kind}ASSIGN "{name}" "Piso 1"  PIER "P1"' for kind, name in (("AREA", "W1"), ("LINE", "C1"), ("LINE", "C2"))
    )
    push = 'POINTLOAD "1" "Piso 1"  TYPE "FORCE"  LC "P"  FX 100'
    case = fs.analyse(read(text(*WALL, *labels, push))).case("P")
    assert abs(case.pier_forces("P1").moment_major[0]) == approx(100 * kN * 3.5, rel=0.03)
    stray = read(text(*WALL, 'LINEASSIGN "C3" "Piso 1"  PIER "P1"'))
    assert noted(stray, "Pier forces leave out")[0].startswith("WARNING")


def test_masonry_between_columns_is_confined(read):
    brick = (
        'MATERIAL "Ladrillo"  TYPE "Masonry"  WEIGHTPERVOLUME 18  E 3.25E6  U 0.25  FM 6500',
        'SHELLPROP "Muro"  MATERIAL "Ladrillo"',
    )
    short = 'POINT "5" 3 0', 'AREA "W1"  PANEL 4 "1" "5" "5" "1" 1 1 0 0'
    assert [read(text(*WALL, *brick, *more)).parts.walls[1, "W1"].confined for more in ((), short)] == [True, False]
