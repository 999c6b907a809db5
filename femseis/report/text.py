"""Summaries for the terminal."""

from collections.abc import Callable, Iterator, Sequence

from femseis.analysis.case import DIRECTIONS
from femseis.analysis.table import lay_out
from femseis.report.wording import WIDTH, check_table, noted, number, verdict_lines, warning_lines, with_unit, wrap
from femseis.workflow.direction import DirectionResult
from femseis.workflow.result import Analysis, Comparison, solution_of

_MODES_SHOWN = 12

_SUMMARY: tuple[tuple[str, str, Callable[[DirectionResult], float | None]], ...] = (
    ("Period", "period", lambda result: result.period),
    ("Static shear", "force", lambda result: result.static_shear),
    ("Modal shear", "force", lambda result: result.modal_shear),
    ("Minimum shear", "force", lambda result: result.minimum_shear),
    ("Maximum shear", "force", lambda result: result.maximum_shear),
    ("Design shear", "force", lambda result: result.design_shear),
    ("Largest drift", "", lambda result: result.max_drift),
)


def describe(analysis: Analysis) -> str:
    blocks = [f"{analysis.name}: {_title(analysis)}\n{_verdict(analysis)}"]
    if analysis.code:
        blocks += [check_table(analysis.checks, analysis.units), *_irregularities(analysis), figures_table([analysis])]
        blocks += [str(result.drifts) for result in analysis.directions.values()]
    elif len(own := analysis.spectrum_cases):
        blocks.append(str(own))
    return "\n\n".join([*blocks, str(analysis.storeys), _modes(analysis, _MODES_SHOWN), _basis(analysis)])


def _modes(analysis: Analysis, count: int) -> str:
    lines = str(analysis.modes).split("\n")
    if (hidden := len(analysis.modes) - count) > 0:
        lines[-hidden:] = [f"and {hidden} more"]
    return "\n".join(lines)


def brief_comparison(comparison: Comparison) -> str:
    """The verdicts with what fails, and the main figures."""
    first, blocks = comparison[0], []
    for analysis in comparison:
        failed = [check for check in analysis.checks if check.status == "fail"]
        lines = [_title(analysis), _verdict(analysis), *([check_table(failed, first.units)] if failed else [])]
        blocks.append("\n".join(lines))
    if first.code:
        blocks.append("Side by side\n" * (len(comparison) > 1) + figures_table(comparison))
    else:
        blocks += [*[str(first.spectrum_cases)] * bool(len(first.spectrum_cases)), _modes(first, 3)]
    imported = noted({}, solution_of(first).mesh.building.notes)
    return "\n\n".join([first.name, *blocks, *[imported] * bool(imported)])


def compare(comparison: Comparison) -> str:
    if len(comparison) == 1:
        return describe(comparison[0])
    blocks = [
        "\n\n".join(
            [
                f"{_title(analysis)}\n{_verdict(analysis)}",
                check_table(analysis.checks, analysis.units),
                *_irregularities(analysis),
                _basis(analysis),
            ]
        )
        for analysis in comparison
    ]
    rule = f"\n\n{'=' * WIDTH}\n"
    return rule.join([comparison[0].name, *blocks, f"Side by side\n\n{figures_table(comparison)}"])


def _title(analysis: Analysis) -> str:
    return analysis.code.title if analysis.code else "no code"


def _verdict(analysis: Analysis) -> str:
    if not analysis.checks:
        return "\n".join(["Verdict: not checked, as no code was given.", *warning_lines(analysis.notes)])
    return verdict_lines(analysis.checks, analysis.notes, " Member strength is not checked.")


def _irregularities(analysis: Analysis) -> list[str]:
    """A table of those that are present, and a list of those that are not."""
    rows = [("Irregularity", "Clause", "Value", "Threshold", "Factor", "Where")]
    for item in (item for item in analysis.irregularities if item.status == "present"):
        value, threshold = (number(x, "", analysis.units) for x in (item.value, item.threshold))
        rows.append((item.name, item.clause, value, threshold, f"{item.symbol} {item.factor:g}", item.location))
    lines = [lay_out(rows, [True, True, False, False, True, True])] if len(rows) > 1 else []
    if absent := [item.name.lower() for item in analysis.irregularities if item.status == "absent"]:
        lines.append(wrap("Irregularities not found", ", ".join(absent)))
    return ["\n".join(lines)] if lines else []


def side_by_side(analyses: Sequence[Analysis]) -> Iterator[tuple[str, str, str, Sequence[float | str | None]]]:
    """The main figures: each a name, an axis and a quantity, with its value under each code."""
    yield "Seismic weight", "", "force", [analysis.weight for analysis in analyses]
    for direction in (direction for direction in DIRECTIONS if direction in analyses[0].directions):
        axis, results = direction.upper(), [analysis.directions[direction] for analysis in analyses]
        for name, quantity, read in _SUMMARY:
            if any(value is not None for value in map(read, results)):
                yield name, axis, quantity, list(map(read, results))
        if any(result.wall_share for result in results):
            yield "Base shear in walls", axis, "", [f"{result.wall_share:.0%}" for result in results]
        yield "Drift over limit", axis, "", [f"{result.rigour_index:.0%}" for result in results]


def figures_table(analyses: Sequence[Analysis]) -> str:
    units = analyses[0].units
    codes = [analysis.code for analysis in analyses if analysis.code]
    rows = [["", *(code.name for code in codes)], ["", *(code.label or "" for code in codes)]]
    for name, axis, quantity, values in side_by_side(analyses):
        cells = (value if isinstance(value, str) else number(value, quantity, units) for value in values)
        rows.append([with_unit(f"{name} {axis}".strip(), quantity, units), *cells])
    rows.append(
        ["Verdict", *({"incomplete": "none fails", "fail": "FAIL"}.get(a.verdict, a.verdict) for a in analyses)]
    )
    return lay_out(rows, [True] + [False] * len(analyses), heading=2)


def parameters_of(analysis: Analysis) -> dict[str, float]:
    """The code's, and those of each direction."""
    parameters = dict(analysis.code.parameters) if analysis.code else {}
    for direction, result in analysis.directions.items():
        parameters |= {
            f"{name} {direction.upper()}": x for name, x in result.parameters.items() if name not in parameters
        }
    return parameters


def _basis(analysis: Analysis) -> str:
    parameters = parameters_of(analysis)
    lines = {
        "Parameters": ", ".join(f"{symbol}={value:.4g}" for symbol, value in parameters.items()),
        "Static method": {True: "allowed", False: "not allowed", None: ""}[analysis.static_method_allowed],
        "Assumed": "; ".join(f"{name}: {value}" for name, value in analysis.assumptions.items()),
        "Overridden": "; ".join(f"{name}: {value}" for name, value in analysis.overrides.items()),
        "Unconfirmed against the standard's text": "; ".join(analysis.unconfirmed),
    }
    return noted(lines, analysis.notes)
