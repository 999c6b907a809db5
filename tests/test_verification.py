"""Every row of docs/verification.md. The problems name their sources."""

import pytest
import verification

SLOW = ("chile", "r_factor_pushovers", "r_factor_steel", "without_results")
PROBLEMS = [
    pytest.param(problem, id=problem.__name__, marks=[pytest.mark.slow] if problem.__name__ in SLOW else [])
    for problem in verification.PROBLEMS
]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_problem(problem):
    if problem in verification.etabs.PROBLEMS and not verification.etabs.FILES.is_dir():
        pytest.skip("the real ETABS models are not ours to distribute, and are not in ../shared/e2k")
    rows = problem()
    assert any(row.tolerance is not None for row in rows)
    assert [row for row in rows if not row.passes] == []
    page = verification.PAGE.read_text(encoding="utf-8")
    title = verification.section(problem, rows).split("\n")[0]
    assert title in page, "run benchmarks/verification.py"
