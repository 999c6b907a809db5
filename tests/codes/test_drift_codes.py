"""The superseded codes, a user's own, and the rigour index. Worked by hand from the equations of Andrade's Annex 1."""

import csv
import pickle
from dataclasses import dataclass, replace

import drift_rigour as study
import numpy as np
import pytest
from kit import ROOT, check, e030, frame, nch433, nec, nsr10, shear_building
from pytest import approx

import femseis as fs
from femseis.codes import historic
from femseis.units import g

TABLES = ROOT.parent / "shared" / "studies" / "drift-rigour"
needs_tables = pytest.mark.skipif(not TABLES.is_dir(), reason="the study's tables are not beside the project")
PERU_1977, PERU_1997 = study.OTHERS["peru_1977"], study.OTHERS["peru_1997"]
TEN = [*study.codes, PERU_1977, PERU_1997]


def rows(name):
    with (TABLES / name).open() as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("code", "ordinates"),
    [
        (study.peru, {0: 1, 0.4: 1, 0.8: 0.5}),
        (PERU_1997, {0.4: 1, 0.8: 0.5**1.25}),
        (PERU_1977, {0.29: 0.4, 0.5: 0.3, 1.19: 0.8 / (1.19 / 0.3 + 1), 1.21: 0.16}),
        (study.chile, {0: 0.4, 0.3: 1.1}),
        (study.colombia, {0: 0.4, 0.1: 0.6, 0.3: 1, 0.48: 1, 1: 0.48, 2.3: 0.48 / 2.3, 2.5: 0.2}),
        (study.moc, {0: 0.5, 0.6: 0.5, 2.4: 0.25}),
        (study.ntcds, {0: 0.04, 0.1: 0.1, 0.2: 0.16, 1.35: 0.16, 2.7: 0.08}),
        (study.turkey, {0: 0.4, 0.075: 0.7, 0.15: 1, 0.4: 1, 0.8: 0.5**0.8}),
        (study.ubc, {0: 0.4, 0.04: 0.7, 0.08: 1, 0.4: 1, 1: 0.4}),
        (study.ibc, {0: 0.48, 0.1: 1.2, 0.38: 1.2, 1: 0.7 * 2 / 3}),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_elastic_spectra(code, ordinates):
    assert code.elastic_spectrum()(ordinates) / g == approx(list(ordinates.values()))
    assert code.displacement_spectrum()(1.0) == approx(code.elastic_spectrum()(1.0) / (2 * np.pi) ** 2)


@pytest.mark.parametrize(
    ("code", "period", "reduction", "k", "limit"),
    [
        (study.peru, 0.5, 7, 0.75, 0.007),
        (replace(study.peru, regular=False, system=None, r=6, material="masonry"), 0.5, 4.5, 0.75, 0.005),
        (PERU_1997, 0.5, 10, 1, 0.007),
        (PERU_1977, 0.5, 5, 0.75, 0.010),
        (study.chile, 0.33, 6.5, 1 / 6.5, 0.002),
        (study.colombia, 0.5, 8, 1, 0.010),
        (study.ntcds, 0.1, 2, 1.5, 0.012),
        (replace(study.ntcds, brittle_finishes=True), 0.3, 3, 1, 0.006),
        (study.turkey, 0.075, 4.25, 7 / 4.25, 0.02),
        (study.ubc, 0.69, 8.5, 0.7, 0.025),
        (study.ubc, 0.70, 8.5, 0.7, 0.020),
        (replace(study.ibc, category="III"), 0.5, 8, 6.5 / 8 / 1.5, 0.010),
    ],
)
def test_reduction_and_drift_rule(code, period, reduction, k, limit):
    assert code.elastic_spectrum()(period) / code.design_spectrum(period=period)(period) == approx(reduction)
    assert code.expected_displacement_spectrum()(period) == approx(k * code.displacement_spectrum()(period))
    assert code.allowed_drift(period) == limit


@pytest.mark.parametrize(
    ("code", "coefficient"),
    [(study.chile, 0.4 / 6), (study.ntcds, 0.04 / 3), (study.turkey, 0.04), (study.ibc, 0.044 * 1.2), (study.ubc, 0)],
)
def test_minimum_force_scales_drifts(code, coefficient):
    building = shear_building([0.0004])
    scaled, raw, floored = fs.analyse(
        building, [replace(code, eccentricity=0, **o) for o in ({}, {"scale_shear": False}, {"floor_spectrum": True})]
    )
    assert scaled.x.period > 5.4
    assert scaled.x.design_shear == approx(max(coefficient * scaled.weight, raw.x.modal_shear))
    assert scaled.x.max_drift == approx(raw.x.max_drift * scaled.x.design_shear / raw.x.modal_shear)
    assert floored.x.max_drift == approx(scaled.x.max_drift)
    assert fs.analyse(shear_building([1]), code).x.force_scale == 1


@pytest.mark.parametrize("code", [*TEN, e030(edition=2026), nch433(), nec(), nsr10()], ids=lambda code: code.name)
def test_the_curve_is_the_index_of_a_building_with_one_mode(code):
    code = replace(
        code, eccentricity=0, cracking=fs.Cracking(), **({"period": "modal"} if code.name.startswith("NEC") else {})
    )
    found = fs.analyse(shear_building([0.6]), code).x
    curves = fs.rigour_curves([code], periods=[found.period], height=3)
    assert curves.index[code.name] == approx([found.rigour_index])
    assert pickle.loads(pickle.dumps(code)) == code


@pytest.mark.parametrize("code", TEN, ids=lambda code: code.name)
def test_they_say_that_they_cover_only_drift(code, tmp_path):
    result = fs.analyse(shear_building([100, 100]), code)
    assert (result.verdict, check(result, "Everything but drift").status) == ("incomplete", "not_checked")
    assert result.x.static_shear is result.x.separation is result.static_method_allowed is None
    assert "Unconfirmed against the standard's text: every value" in str(result)
    assert fs.analyse(shear_building([0.01, 0.01]), code).verdict == "fail"
    result.save_json(tmp_path / "results.json")


def test_ibc_keeps_its_larger_drift_for_four_storeys():
    code = replace(study.ibc, structure="low_with_tolerant_finishes")
    assert [check(fs.analyse(frame(n), code), "Storeys allowed").status for n in (4, 5)] == ["pass", "fail"]


def test_mexico_has_twice_the_eccentricity():
    twice, given = fs.analyse(frame(), [study.moc, replace(study.moc, eccentricity=0.1)])
    assert twice.x.max_drift == given.x.max_drift


@needs_tables
def test_site_tables():
    for row in rows("mexico_spectrum_parameters.csv"):
        site = {"zone": row["zone"], "q": 2}
        code = historic.MOC93(**site, soil=row["soil"]) if row["soil"] else historic.NTCDS96(**site)
        assert list(code.parameters.values())[:5] == [float(row[key]) for key in ("c_g", "a0_g", "Ta_s", "Tb_s", "r")]
    for row in rows("ubc97_site_coefficients.csv"):
        near = (1.2, 1.6) if row["zone"] == "4" else (None, None)
        found = replace(study.ubc, zone=row["zone"], soil=row["soil"], na=near[0], nv=near[1]).parameters
        assert (found["Ca"], found["Cv"]) == approx(
            (float(row["Ca_g"]) * (near[0] or 1), float(row["Cv_g"]) * (near[1] or 1))
        )
    for row in rows("ibc2000_site_coefficients.csv"):
        site = {
            "ss": 0.25,
            "s1": 0.1,
            "ss" if row["coefficient"] == "Fa" else "s1": float(row["mapped_acceleration_g"]),
        }
        if row["value"]:
            assert replace(study.ibc, soil=row["site_class"], **site).parameters[row["coefficient"]] == float(
                row["value"]
            )
        else:
            with pytest.raises(fs.InputError, match="site study"):
                replace(study.ibc, soil=row["site_class"], **site)


@needs_tables
def test_zone_soil_and_use_tables():
    codes = {
        "peru_2003": study.peru,
        "chile": study.chile,
        "colombia": study.colombia,
        "turkey": study.turkey,
        "ibc2000": study.ibc,
    }
    words = {"emergency or hazardous": "emergency", "school, prison or museum": "school"}
    compared = 0
    for row in rows("code_parameters.csv"):
        if row["code"] in codes and row["table"] in ("zone", "region", "soil", "use"):
            choice = int(row["class"]) if row["class"].isdigit() else words.get(row["class"], row["class"])
            found = replace(codes[row["code"]], **{row["table"].replace("use", "category"): choice}).parameters
            if (symbol := {"Tp": "TP", "IE": "I"}.get(row["parameter"], row["parameter"])) in found:
                assert found[symbol] == float(row["value"])
                compared += 1
    assert compared == 64


def test_the_headline():
    """On the thesis's grid of 0.05 s, the lead changes at 0.45 and 1.45 s."""
    curves = fs.rigour_curves(study.CASES.values(), relative_to=study.peru)
    peru, colombia, *chile = curves.strictest
    assert (peru.codes, colombia.codes) == (("E.030-2003",), ("NSR-98",))
    assert np.ceil(np.array([peru.end, colombia.end]) / 0.05) * 0.05 == approx([0.45, 1.45])
    assert all("NCh433.Of96" in lead.codes for lead in chile)
    assert peru.end == approx(0.75 / 0.007 * 0.4 * 0.01, abs=1e-6)  # closed form: Peru's branch meets the plateau
    assert (approx(peru.end), "NSR-98", "E.030-2003") in curves.crossings
    assert curves.index["E.030-2003"] == approx(1)


@pytest.mark.parametrize("row", study.PUBLISHED["statements"], ids=lambda row: f"{row['quantity']} {row['case']}")
def test_spectral_statements(row):
    assert round(abs(study.statement(**row) - row["value"]), 9) <= 0.04


def test_rigour_of_a_building():
    codes = [study.peru, nch433(), study.ubc]
    results = fs.analyse(frame(), codes)
    absolute, relative = results.rigour(), results.rigour(relative_to=codes[1])
    assert absolute.y[0] == approx(results[0].y.max_drift / 0.007)
    assert relative.x == approx(absolute.x / absolute.x[1])
    with pytest.raises(fs.InputError, match="label="):
        fs.rigour_curves([study.ntcds, replace(study.ntcds, zone="II")])


@dataclass(frozen=True, kw_only=True)
class Mine(fs.codes.DriftCode):
    peak: float = 0.8
    name = "Mine"

    def ordinate(self, period):
        return self.peak

    def reduction(self, period):
        return 4

    def amplification(self, period):
        return 3

    def allowed_drift(self, period):
        return 0.01


def test_a_users_code():
    result = fs.analyse(shear_building([1]), Mine(peak=0.6, eccentricity=0))
    assert result.x.modal_shear == approx(0.15 * result.weight)
    assert check(result, "Drift X").demand == approx(3 * 0.15 * g * (result.x.period / 2 / np.pi) ** 2 / 3)
    assert (result.code.parameters, set(result.overrides)) == ({"peak": 0.6}, {"eccentricity"})


@pytest.mark.parametrize(
    ("method", "body", "message"),
    [
        ("allowed_drift", lambda self, period: 2, "is 2. Give a value from 0.0001 to 0.05"),
        ("amplification", lambda self, period: 1 / 0, "fails: ZeroDivisionError"),
        ("reduction", lambda self, period: 0, "Mine design.* fails at"),
        ("ordinate", lambda self, period: None, "Mine design.* fails at"),
    ],
)
def test_a_mistake_in_a_users_code(method, body, message):
    with pytest.raises(fs.InputError, match=message):
        fs.analyse(frame(1), type("Wrong", (Mine,), {method: body})())
