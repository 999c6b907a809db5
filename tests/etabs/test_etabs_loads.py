"""The loads, masses, spectra and cases of ETABS models. Expected values are by statics or from the codes' formulas."""

import math

import numpy as np
import pytest
from etabs_kit import MASS, by_hand, noted, same_modes, text
from pytest import approx

import femseis as fs
from femseis.units import g, kN

PERU = fs.codes.E030(edition=2018, zone=4, soil="S1", category="C", system="concrete_frame")
USER = 'SPECTYPE "USER"\n  FUNCTION "Plano"  TIMEVAL "0 0.2  0.1 0.2"'


def reaction(building, case="P"):
    """Forces, and moments about the origin, in kN and m."""
    total = fs.analyse(building).case(case).total_reaction()
    force, moment = (np.ravel([getattr(total, kind + axis) for axis in "xyz"]) for kind in "fm")
    return np.append(force, moment + np.cross(np.ravel([total.x, total.y, total.z]), force)) / kN


def balancing(force, point, moment=(0, 0, 0)):
    return approx(-np.append(force, np.cross(point, force) + moment), abs=1e-4)


@pytest.mark.parametrize(
    ("load", "force", "point"),
    [
        ('TYPE "UNIFF"  DIR "GRAV"  FVAL 3', (0, 0, -12), (6, 2, 6.5)),
        ('TYPE "UNIFF"  DIR "3"  FVAL 3', (12, 0, 0), (6, 2, 6.5)),  # along +Y, axis 3 is +X
        ('TYPE "UNIFF"  DIR "YPROJ"  FVAL 3', (0, 0, 0), (6, 2, 6.5)),
        ('TYPE "TRAPF"  DIR "Z"  FSTART 0  FEND -6  RDSTART 0.25  RDEND 1', (0, 0, -9), (6, 3, 6.5)),
        ('TYPE "POINTF"  DIR "1"  FVAL 5  RDIST 0.25', (0, 5, 0), (6, 1, 6.5)),
        ('TYPE "POINTF"  DIR "GRAV"  FVAL 5  RDIST 0.25', (0, 0, -5), (6, 1, 6.5)),
    ],
)
def test_loads_on_a_beam(read, load, force, point):
    assert reaction(read(text(f'LINELOAD "B2" "Azotea"  LC "P"  {load}'))) == balancing(force, point)


def test_the_same_load_twice_is_twice_the_load(read):
    load = 'POINTLOAD "3" "Piso 1"  TYPE "FORCE"  LC "P"  FX 10  FZ -4  MY 7'
    assert reaction(read(text(load, load))) == balancing((20, 0, -8), (6, 4, 3.5), (0, 14, 0))


def test_a_partition_on_a_line_with_no_section_reaches_the_beams(read):
    lines = 'POINT "5" 2 1', 'POINT "6" 4 1', 'LINE "L"  LINE "5" "6" 0'
    building = read(text(*lines, 'LINELOAD "L" "Azotea"  TYPE "UNIFF"  DIR "GRAV"  LC "P"  FVAL 5'))
    assert reaction(building) == balancing((0, 0, -10), (3, 0, 6.5))
    assert any("nearest beam" in note for note in fs.analyse(building).notes)


def test_load_sets(read):
    lines = 'SHELLUNIFORMLOADSET "S"  LOADPAT "P"  VALUE 1.5', 'AREALOAD "F1" "Azotea"  TYPE "UNIFLOADSET" "S"'
    assert reaction(read(text(*lines))) == balancing((0, 0, -36), (3, 2, 6.5))


def test_a_pattern_that_lacks_a_load_is_left_out_with_what_uses_it(read):
    building = read(
        text(
            'LINELOAD "B1" "Azotea"  TYPE "UNIFF"  DIR "GRAV"  LC "P"  FVAL 3',
            'LINELOAD "B1" "Azotea"  TYPE "TEMP"  LC "P"  T 10',
            'AREALOAD "F1" "Azotea"  TYPE "UNIFF"  DIR "GRAV"  LC "P"  FVAL 2',
            'COMBO "U"  TYPE "Linear Add"',
            'COMBO "U"  LOADCASE "CM"  SF 1',
            'COMBO "U"  LOADCASE "P"  SF 1',
        )
    )
    assert fs.analyse(building).cases == ("CM", "CV", "SX")
    assert noted(building, "'TEMP'")
    assert noted(building, "combinations of a skipped case")


def test_mass_from_elements_follows_the_mass_modifiers(read):
    dead = read(text(swap={'"CV"  0.25': '"CV"  0'}))
    assert same_modes(read(text(swap={MASS: ""})), dead)
    heavier = read(
        text('AREAASSIGN "F1" "Azotea"  PROPMODM 2', 'POINTASSIGN "1" "Piso 1"  MASSUXUY 3', swap={MASS: ""})
    )
    assert fs.analyse(heavier).storeys.mass - fs.analyse(dead).storeys.mass == approx(
        [3000, 24 * 3.6 * kN / g], rel=1e-5
    )
    assert reaction(heavier, "CM") == approx(reaction(dead, "CM"))


def test_a_code_warns_of_a_light_mass_source(read):
    notes = fs.analyse(read(text(swap={'"CV"  0.25': '"CV"  0'})), PERU).notes
    assert any(note.startswith("WARNING") and "6% less weight" in note for note in notes)
    assert not any("less weight" in note for note in fs.analyse(read(text()), PERU).notes)


def test_a_second_self_weight_pattern_is_not_added_to_the_dead_load(read):
    building = read(text('LOADPATTERN "SW"  TYPE "Dead"  SELFWEIGHT 1'))
    assert reaction(building, "SW") == approx(reaction(building, "CM"))
    steel = [fs.design(b, PERU).beams.top_steel for b in (building, read(text()))]
    assert steel[0] == approx(steel[1])


@pytest.mark.parametrize(
    "swap",
    [
        {'"CM"  TYPE "Dead"': '"CM"  TYPE "Other"'},
        {"SELFWEIGHT 1": "SELFWEIGHT 0", 'INCLUDEELEMENTS "No"': 'INCLUDEELEMENTS "Yes"'},
    ],
)
def test_self_weight_in_the_mass_alone_is_not_designed_for(read, swap):
    building = read(text(swap=swap))
    result = fs.analyse(building, PERU)
    assert result.weight == approx(fs.analyse(read(text()), PERU).weight)
    assert [note[:31] for note in result.notes if "of the self weight" in note] == ["WARNING: The dead load has only"]
    with pytest.raises(fs.InputError, match="pattern of type Dead"):
        fs.design(building, PERU)


def test_p_delta(read):
    lines = 'PDELTA  METHOD "ITERATIVE"  TOL 0.0001', 'PDELTA  LOAD "CM"  FACTOR 1.2'
    assert same_modes(read(text(*lines)), by_hand(p_delta={"dead": 1.2}))
    assert same_modes(read(text('PDELTA  METHOD "NONITERATIVE"')), by_hand(p_delta={"dead": 1, "live": 0.25}))


def test_seismic_coefficients(read):
    line = 'SEISMIC "P" "User Coefficient"  DIR "X X+ECC" ECC 0.05 TOPSTORY "Azotea" BOTTOMSTORY "Base" '
    line += "SHEARCOEFF 0.2 HEIGHTEXPONENT 2"
    building = read(text(line))
    weights, heights = fs.analyse(building).storeys.weight / kN, np.array([3.5, 6.5])
    lever = np.average(heights, weights=weights * heights**2)
    assert reaction(building, "P (X+ECC)") == balancing((0.2 * weights.sum(), 0, 0), (3, 2.2, lever))
    assert reaction(building, "P")[0] == approx(-0.2 * weights.sum())


def test_static_cases_and_combinations(read):
    building = read(
        text(
            'LOADCASE "CM"  TYPE "Linear Static"',
            'LOADCASE "CM"  LOADPAT "CM"  SF 1',
            'LOADCASE "CM"  LOADPAT "CV"  SF 0.5',
            'COMBO "ENV"  TYPE "Envelope"',
            'COMBO "ENV"  LOADCOMBO "U"  SF 1',
            'COMBO "ENV"  LOADCOMBO "U"  SF -2',
            'COMBO "U"  TYPE "Linear Add"',
            'COMBO "U"  LOADCASE "CM"  SF 1.4',
        )
    )
    dead = reaction(read(text()), "CM")[2]
    assert reaction(building, "CM")[2] == approx(dead + 48)
    envelope = fs.analyse(building).case("ENV")
    assert [end.total_reaction().fz[0] / kN for end in (envelope.maximum, envelope.minimum)] == approx(
        np.array([1.4, -2.8]) * (dead + 48)
    )


def acceleration(building, period):
    case = building.parts.spectrum_cases["SX"]
    return case.spectrum(period) * case.scale / g


@pytest.mark.parametrize(
    ("function", "period", "expected"),
    [
        (
            '"PERU NTE E.030 2014"  ZONE ZONE3 CATEGORY B SOILTYPE S2 IA 0.9 IP 0.75 R0 7',
            1.2,
            0.35 * 1.3 * 1.25 * 1.15 / 4.725,
        ),
        ('"CHILE NORMA NCH433+DS61"  ZONE ZONE2 SOILTYPE 4 CATEGORY 3', 0.75, 1.2 * 0.3 * 1.2 * 5.5 / 2),
        ('"CHILE NORMA NCH433+DS61"  ZONE ZONE3 SOILTYPE 1 CATEGORY 2', 0.15, 0.4 * 5.5 / 2),  # S = 1 for 0.9
        (
            '"ECUADOR NORMA NEC-SE-DS 2015"  Z 0.4 ETA 2.48 FA 1.2 FD 1.19 FS 1.28 SOILTYPE D I 1.3 R 8',
            1.5,
            2.48 * 0.48 * (0.55 * 1.28 * 1.19 / 1.2 / 1.5) * 1.3 / 8,
        ),
        ('"USER"\n  FUNCTION "Plano"  TIMEVAL "0.5 400  1 200"', 2.0, 200),
        ('"USER"\n  FUNCTION "Plano"  TIMEVAL "0.5 0.4  1 0.2  1 0.1"', 0.1, 0.4),
    ],
)
def test_spectra(read, function, period, expected):
    building = read(text(swap={USER: f"SPECTYPE {function}", "SF 9.80665": "SF 0.0980665"}))
    assert acceleration(building, period) == approx(expected / 100, rel=1e-3)


def test_a_spectrum_in_a_file_is_sought_beside_the_model(read, tmp_path):
    source = text(swap={USER: r'FILE "C:\Obra\espectro.txt"  DATATYPE "T&V"'})
    assert "SX" not in fs.analyse(building := read(source)).cases
    assert noted(building, "espectro.txt")
    (tmp_path / "espectro.txt").write_text("0\t0,3\n1\t0,1\n", encoding="utf-8")
    assert acceleration(read(source), 0.5) == approx(0.2)


def test_a_spectrum_of_another_code_takes_its_cases_with_it(read):
    building = read(text(swap={USER: 'SPECTYPE "EUROCODE8 2004"  AG 0.4'}))
    assert fs.analyse(building).cases == ("CM", "CV", "P")
    assert noted(building, "'EUROCODE8 2004'")


def test_a_scale_factor_in_the_wrong_units_is_warned_of(read):
    assert noted(read(text(swap={"SF 9.80665": "SF 0.0981"})), "scale factor")[0].startswith("WARNING")
    assert not noted(read(text()), "scale factor")


def test_damping_other_than_the_functions(read):
    """Newmark and Hall: 2.31 - 0.41 ln(damping in per cent)."""
    building = read(text('LOADCASE "SX"  MODALDAMPTYPE "Constant"  CONSTDAMP 0.02'))
    assert acceleration(building, 1) == approx(
        0.2 * (2.31 - 0.41 * math.log(2)) / (2.31 - 0.41 * math.log(5)), rel=1e-5
    )


def test_two_directions_and_eccentricity(read):
    typed, flat = by_hand(), fs.Spectrum(lambda _: 0.2, unit=g)
    for name, scale in (("x", 1), ("y", 0.3)):
        typed.add_spectrum_case(
            name, flat, direction=name, scale=scale, eccentricity=0.05, eccentricity_method="torques"
        )
    typed.add_combination("SX", {"x": 1, "y": 1}, kind="srss")
    building = read(
        text('LOADCASE "SX"  ACCEL "U2"  FUNC "Plano"  SF 2.941995', 'LOADCASE "SX"  ECCENRATIOTYPICAL 0.05')
    )
    one, other = (fs.analyse(b).case("SX").total_reaction() for b in (building, typed))
    assert np.ravel([one.fx, one.fy, one.mz]) == approx(np.ravel([other.fx, other.fy, other.mz]))


def test_weightless_masses_are_taken_off_where_the_weight_is(read):
    wall = 'AREA "W1"  PANEL 4 "1" "2" "2" "1" 1 1 0 0', 'AREAASSIGN "W1" "Azotea"  SECTION "Muro"'
    masses = [
        fs.analyse(
            read(text(*wall, f'SHELLPROP "Muro"  {key} 0', f'FRAMESECTION "V"  {key} 0', swap=swap))
        ).storeys.mass
        for key, swap in (("MMOD", {MASS: ""}), ("WMOD", {'"CV"  0.25': '"CV"  0'}))
    ]
    assert masses[0] == approx(masses[1], rel=1e-5)


def test_a_seismic_pattern_of_several_directions_keeps_its_other_loads(read):
    generated = (
        'SEISMIC "P" "User Coefficient"  DIR "X X+ECC" ECC 0.05 TOPSTORY "Azotea" BOTTOMSTORY "Base" SHEARCOEFF 0.2'
    )
    alone, both = (
        read(text(generated, *more)) for more in ((), ['POINTLOAD "1" "Azotea"  TYPE "FORCE"  LC "P"  FX 100'])
    )
    assert reaction(both)[0] == approx(reaction(alone)[0] - 100)


def test_a_combination_may_have_a_patterns_name(read):
    terms = {"CM": 'LOADCASE "CM"  SF 2', "U": 'LOADCOMBO "CM"  SF 1'}
    building = read(text(*(f'COMBO "{name}"  TYPE "Linear Add"  {term}' for name, term in terms.items())))
    assert reaction(building, "U") == approx(2 * reaction(building, "CM"))


def test_cases_with_settings_that_are_not_imported_are_skipped_whole(read):
    lines = 'LOADCASE "P"  TYPE "Linear Static"  INITCOND "Gravity"  LOADPAT "P"', 'LOADCASE "SX"  ECCENOVERWRITE 0.4'
    assert fs.analyse(read(text(*lines))).cases == ("CM", "CV", "P (pattern)")


def test_a_projected_load_on_a_pitched_roof(read):
    roof = (
        'AREA "R"  AREA 4 "1" "2" "3" "4" 1 1 0 0',
        'AREALOAD "R" "Azotea"  TYPE "UNIFF"  DIR "GRAVPROJ"  LC "P"  FVAL 1',
    )
    assert reaction(read(text(*roof))) == balancing((0, 0, -24), (3, 2, 5))
