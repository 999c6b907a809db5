"""The storey-by-storey solver, and what keeps many analyses cheap."""

import gc
import json
import os
import subprocess
import sys
import weakref

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from kit import CONCRETE, ROOT, e030, empty, frame, rectangle
from pytest import approx
from scipy import sparse

import femseis as fs
from femseis.analysis.measures import Measure
from femseis.analysis.response import ModalRule, Spectral
from femseis.analysis.storey_factor import StoreyFactor, suits
from femseis.units import kPa


def tower(dead=5 * kPa, beams=None, pinned=False, **options):
    building = empty(x=(0, 5, 9, 15, 20), y=(0, 4, 9, 13), heights=[3] * 12, **options)
    building.add_columns(rectangle(0.5, 0.6))
    building.add_beams(rectangle(), **beams or {})
    building.add_floor(dead=dead, live=2 * kPa)
    if pinned:
        building.add_support("pinned")
    return building


def by_storeys(result):
    return isinstance(result._solution.structure.factor._solver, StoreyFactor)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 6), min_size=1, max_size=5).filter(any), st.integers(0, 999))
def test_it_solves_what_lapack_does(sizes, seed):
    random = np.random.default_rng(seed)
    storeys = random.permutation(np.repeat(np.arange(len(sizes)), sizes))
    matrix = random.uniform(-1, 1, (len(storeys),) * 2) * (np.abs(storeys[:, None] - storeys) <= 1)
    matrix = matrix + matrix.T + 40 * np.eye(len(storeys))
    loads = random.standard_normal((len(storeys), 3))
    assert StoreyFactor(sparse.csc_array(matrix), storeys).solve(loads) == approx(np.linalg.solve(matrix, loads))


def test_a_coupling_that_skips_a_storey_is_left_to_superlu():
    storeys, chain = np.arange(900) // 30, sparse.eye_array(900, k=30)
    assert suits(chain + chain.T, storeys)
    skipping = sparse.csr_array(([1.0], ([0], [60])), (900, 900))
    assert not suits(chain + chain.T + skipping + skipping.T, storeys)


def test_a_tall_frame_moves_as_opensees_says():
    result = fs.analyse(tower())
    assert by_storeys(result)
    assert result.cross_check() < 1e-8


def test_both_solvers_give_one_answer(monkeypatch):
    building = tower(p_delta={"dead": 1})
    building.add_wall(start="A1", end="A2", thickness=0.2, material=CONCRETE, model="panel")
    dense = fs.analyse(building, e030())
    monkeypatch.setattr("femseis.analysis.factor.suits", lambda *_: False)
    other = fs.analyse(building, e030())
    assert (by_storeys(dense), by_storeys(other)) == (True, False)
    assert dense.modes.period == approx(other.modes.period, rel=1e-8)
    assert dense.y.drifts.worst == approx(other.y.drifts.worst, rel=1e-8)


def test_a_tall_mechanism_and_buckling_are_still_found():
    with pytest.raises(fs.AnalysisError, match="is a mechanism"):
        fs.analyse(tower(beams={"releases": "both"}, pinned=True))
    with pytest.raises(fs.AnalysisError, match="buckles"):
        fs.analyse(tower(dead=40 * kPa, p_delta={"dead": 9}))


@pytest.mark.parametrize("combination", ["cqc", "srss", (0.25, 0.75)])
@pytest.mark.parametrize("rows", [3, 40])
def test_mixed_modes_combine_as_the_modes_do(combination, rows):
    """Against the rule applied mode by mode, with a repeated period and a mode that is not excited."""
    random = np.random.default_rng(1)
    matrix, basis, factors = (random.standard_normal(shape) for shape in ((rows, 8), (8, 6), (6, 5)))
    factors[:, 3] = 0
    rule = ModalRule(np.array([5, 5, 5.4, 9, 20]), combination, 0.05)
    measure = Measure(sparse.csr_array(matrix), None, "force")
    for own in (basis, 2 * basis):  # what the measure keeps of one basis must not serve another
        assert Spectral(own, factors, rule).peak(measure) == approx(rule(matrix @ own @ factors))


def test_the_plain_script_of_the_benchmark_finds_the_same():
    """OpenSees's own eigensolver, on ElasticTimoshenkoBeam elements. It finds half of the modes."""
    folder, sizes = ROOT / "benchmarks/frame", {"STOREYS": "8", "BAYS": "2"}
    ours = "import femseis, model; r = femseis.analyse(model.building, model.codes[0]); "
    ours += "print([r.modes.period[0].item(), r.x.modal_shear, r.x.max_drift / r.x.drift_factor])"
    theirs, ours = (
        json.loads(subprocess.check_output([sys.executable, *words], cwd=folder, env=os.environ | sizes))
        for words in (["plain_opensees.py", "UmfPack"], ["-c", ours])
    )
    assert theirs["period"] == approx(ours[0], rel=1e-8)
    assert [theirs["shear"], theirs["drift"]] == approx(ours[1:], rel=2e-3)


def test_nothing_keeps_an_analysis_alive():
    result = fs.analyse(frame(), e030())
    parts = [weakref.ref(part) for part in (result._solution, result._solution.mesh, result._solution.dynamics.basis)]
    del result
    gc.collect()
    assert [part() for part in parts] == [None] * 3
