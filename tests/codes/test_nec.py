"""NEC-SE-DS. Expected values are worked by hand from the clause each test names."""

import pytest
from kit import CONCRETE, LOW, check, dual, empty, frame, nec, rectangle
from pytest import approx

import femseis as fs
from femseis.units import MPa, g, kN, kPa


def test_nec_spectrum():
    code = nec(soil="D")
    assert (code.parameters["T0"], code.parameters["Tc"]) == approx((0.127, 0.698), abs=5e-4)
    spectrum = code.elastic_spectrum()
    assert spectrum([0, 0.5, 2 * code.parameters["Tc"]]) / g == approx([0.48, 1.1904, 0.5952])
    assert spectrum(0, fundamental=True) / g == approx(1.1904)
    soft = nec(soil="E", zone="I", region="coast", category="essential", phi_p=0.9)
    assert soft.design_spectrum()(4 * 0.9625) / g == approx(1.5 * 1.8 * 0.15 * 1.8 / 4**1.5 / 7.2)


@pytest.mark.parametrize(
    ("soil", "fa", "fd", "fs_"),
    [
        ("A", [0.9] * 6, [0.9] * 6, [0.75] * 6),
        ("B", [1.0] * 6, [1.0] * 6, [0.75] * 6),
        (
            "C",
            [1.4, 1.3, 1.25, 1.23, 1.2, 1.18],
            [1.36, 1.28, 1.19, 1.15, 1.11, 1.06],
            [0.85, 0.94, 1.02, 1.06, 1.11, 1.23],
        ),
        (
            "D",
            [1.6, 1.4, 1.3, 1.25, 1.2, 1.12],
            [1.62, 1.45, 1.36, 1.28, 1.19, 1.11],
            [1.02, 1.06, 1.11, 1.19, 1.28, 1.4],
        ),
        ("E", [1.8, 1.4, 1.25, 1.1, 1.0, 0.85], [2.1, 1.75, 1.7, 1.65, 1.6, 1.5], [1.5, 1.6, 1.7, 1.8, 1.9, 2.0]),
    ],
)
def test_nec_site_tables(soil, fa, fd, fs_):
    found = [nec(zone=zone, soil=soil).parameters for zone in ("I", "II", "III", "IV", "V", "VI")]
    assert [[p[symbol] for p in found] for symbol in ("Z", "Fa", "Fd", "Fs")] == [
        [0.15, 0.25, 0.3, 0.35, 0.4, 0.5],
        fa,
        fd,
        fs_,
    ]


def test_nec_systems():
    expected = {"concrete_dual": 8, "concrete_wall": 5, "band_beam_frame": 5, "band_beam_dual": 7, "steel_smf": 8}
    expected |= {"steel_dual": 8, "limited_ductility_wall": 3, "confined_masonry": 3, "unreinforced_masonry": 1}
    assert {system: nec(system=system).parameters["R"] for system in expected} == expected
    pair = fs.analyse(frame(), nec(system=("concrete_frame", "concrete_wall")))
    assert (pair.x.parameters["R"], pair.x.static_period, pair.y.static_period) == approx(
        (5, 0.055 * 9**0.9, 0.055 * 9**0.75)
    )


@pytest.mark.parametrize(("site", "corner"), [({}, 2.4 * 1.11), ({"soil": "E", "zone": "I"}, 4.0)])
def test_nec_displacement_is_constant_beyond_tl(site, corner):
    before, at, beyond = nec(**site).displacement_spectrum()([corner - 0.01, corner, 6])
    assert before < at == approx(beyond)


def test_nec_separation_and_static_method():
    regular, irregular = fs.analyse(frame(), [nec(), nec(phi_e=0.9)])
    assert regular.x.separation.setback == approx(0.75 * 8 * regular.case("seismic_x").displacements("x").worst / 2)
    assert (regular.static_method_allowed, irregular.static_method_allowed) == (True, False)


def test_nec_fundamental_mode_has_no_rising_branch():
    result = fs.analyse(frame(1), nec(soil="E", scale_shear=False))
    assert result.x.period < result.code.parameters["T0"]
    assert result.x.modal_shear == approx(2.48 * 0.4 * 1.0 / 8 * result.weight)


@pytest.mark.parametrize(("irregular", "share"), [({}, 0.80), ({"phi_e": 0.9}, 0.85)])
def test_nec_scales_drifts_too(irregular, share):
    scaled, raw = fs.analyse(frame(), [nec(spectrum=LOW, scale_shear=s, **irregular) for s in (True, False)])
    assert scaled.x.static_shear == approx(1.1904 / 8 / irregular.get("phi_e", 1) * scaled.weight)
    assert scaled.x.design_shear == approx(share * scaled.x.static_shear)
    elastic = raw.case("seismic_x").drifts("x").worst.max()
    assert scaled.x.max_drift == approx(0.75 * 8 * scaled.x.force_scale * elastic)


def test_nec_caps_the_computed_period():
    empirical = 0.055 * 9**0.9
    heavy = frame()
    heavy.set_floor_mass(150e3)
    soft, stiff = (fs.analyse(b, nec(period="modal")).y for b in (heavy, dual()))
    assert soft.period > 1.3 * empirical
    assert (soft.static_period, stiff.static_period) == approx((1.3 * empirical, stiff.period))
    given = fs.analyse(heavy, nec(period=(1.29 * empirical, 1.31 * empirical)))
    assert [check(given, f"Period {label}").status for label in "XY"] == ["pass", "fail"]


@pytest.mark.parametrize(("side", "status"), [(0.40, "none"), (0.18, "amplified"), (0.14, "fail")])
def test_nec_stability_index(side, status):
    building = empty(heights=[4])
    building.add_columns(rectangle(side, side))
    building.add_floor(dead=5 * kPa, live=2 * kPa)
    result = fs.analyse(building, nec(scale_shear=False))
    load = 7 * kPa * 24 + 4 * side**2 * 4 * 24 * kN
    index = load / (4 * result.case("seismic_x").stiffness("x").stiffness[0])
    found = check(result, "Stability index X")
    assert found.demand == approx(index)
    assert status == ("none" if index < 0.1 else "amplified" if found.status == "pass" else "fail")
    assert result.x.displacement_scale == approx(1 if status == "none" else 1 / (1 - index))


def test_nec_cracks_concrete_members_once():
    def periods(code, material=CONCRETE, beams=None, columns=None):
        building = empty()
        building.add_columns(rectangle(material=material), modifiers=fs.Modifiers(bending=columns))
        building.add_beams(rectangle(material=material), modifiers=fs.Modifiers(bending=beams))
        building.add_floor(dead=5 * kPa)
        return fs.analyse(building, code).modes.period

    assert periods(nec()) == approx(periods(None, beams=0.5, columns=0.8))
    assert periods(nec(), beams=0.35) == approx(periods(None, beams=0.35, columns=0.8))
    assert periods(nec(cracking=fs.Cracking())) == approx(periods(None))
    steel = fs.Steel(fy=250 * MPa)
    assert periods(nec(), steel) == approx(periods(None, steel))


@pytest.mark.parametrize("model", ["shell", "wide_column"])
@pytest.mark.parametrize(
    ("material", "length", "factors"),
    [
        (CONCRETE, 4, [0.6, 0.6, 1, 1]),
        (CONCRETE, 7, [0.6, 0.6, 0.6, 1]),
        (fs.Masonry(fm=6.5 * MPa), 3, [0.5] * 4),
        (fs.Masonry(fm=6.5 * MPa), 6, [1 - 0.5 / 3] * 4),
    ],
)
def test_nec_wall_cracking(material, length, factors, model):
    def period(code, factors):
        building = empty(x=[0, length], y=[0], heights=[3] * 4, plane="xz", wall_model=model)
        for storey, factor in enumerate(factors, 1):
            modifiers = factor and fs.ShellModifiers(in_plane=factor, shear=1)
            building.add_wall(
                start="A1", end="B1", thickness=0.2, material=material, storeys=storey, modifiers=modifiers
            )
        building.add_diaphragm()
        return fs.analyse(building, code).modes.period[0]

    assert period(nec(), [None] * 4) == approx(period(None, factors), rel=1e-6)


def test_nec_cracks_a_meshed_slab_as_it_does_beams():
    def period(code, columns, slab):
        building = empty()
        building.add_columns(rectangle(), modifiers=fs.Modifiers(bending=columns))
        modifiers = fs.ShellModifiers(out_of_plane=slab)
        building.add_floor(slab=fs.SolidSlab(thickness=0.2, material=CONCRETE), meshed=True, modifiers=modifiers)
        return fs.analyse(building, code).modes.period[0]

    assert period(nec(), None, None) == approx(period(None, 0.8, 0.5))


def test_nec_wall_cracking_does_not_depend_on_how_the_wall_is_typed():
    def period(pieces):
        building = empty(x=[0, 8], y=[0], heights=[3] * 4, plane="xz")
        for start, end in pieces:
            building.add_wall(start=(start, 0), end=(end, 0), thickness=0.2, material=CONCRETE)
        building.add_diaphragm()
        return fs.analyse(building, nec()).modes.period[0]

    assert period([(0, 4), (8, 4)]) == approx(period([(0, 8)]))


def test_nec_p_delta_factor_gives_way_to_the_analysis():
    def scale(**options):
        building = empty(heights=[4], **options)
        building.add_columns(rectangle(0.18, 0.18))
        building.add_floor(dead=5 * kPa, live=2 * kPa)
        return fs.analyse(building, nec(scale_shear=False)).x.displacement_scale

    assert scale(p_delta={"dead": 1}) == 1
    assert scale(p_delta={"live": 0.25}) > scale() > 1.1


def test_nec_lists_what_it_does_not_look_for():
    result = fs.analyse(frame(2), nec(system="limited_ductility_frame"))
    assert [check(result, name).status for name in ("Use and spans allowed", "Short columns")] == ["not_checked"] * 2


def test_nec_asks_for_a_share_of_a_joint_and_not_for_a_setback_from_the_lot_line():
    needed, given = fs.analyse(frame(1), [nec(), nec(setback=0.1)])
    assert "share of a joint" in check(needed, "Separation").note
    assert check(given, "Separation X").location == "storey 1, as its share of a joint"
