"""What the codes find: checks, irregularities, shears and amplified drifts."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from femseis.report.language import translated_location
from femseis.report.workbook.motion import floor_columns
from femseis.report.workbook.sheet import Column, Sheet, upside_down
from femseis.report.workbook.style import Coded, Style
from femseis.rules.check import Check
from femseis.workflow.direction import DirectionResult
from femseis.workflow.result import Analysis

CHECK_NOTE = (
    "A check passes when its demand does not exceed its limit. For a minimum, the demand is what the code asks and "
    "the limit is what the building has."
)
_SHEARS = (
    ("Period", "period", "period"),
    ("Static period", "static_period", "period"),
    ("Static shear", "static_shear", "force"),
    ("Modal shear", "modal_shear", "force"),
    ("Minimum shear", "minimum_shear", "force"),
    ("Maximum shear", "maximum_shear", "force"),
    ("Design shear", "design_shear", "force"),
    ("Force scale", "force_scale", ""),
    ("Displacement scale", "displacement_scale", ""),
    ("Drift factor", "drift_factor", ""),
    ("Largest amplified drift", "max_drift", ""),
    ("Drift over limit", "rigour_index", ""),
)


def code_sheets(style: Style, analyses: Coded) -> Iterator[Sheet]:
    say = style.say

    def along(read: Callable[[DirectionResult], list[Column]]) -> list[Column]:
        return style.by_code(
            (code, [Column(say("Direction"), [direction.upper()] * len(columns[0].values)), *columns])
            for code, one in analyses
            for direction, result in one.directions.items()
            if (columns := read(result))
        )

    def table(name: str) -> list[Column]:
        return along(lambda result: upside_down(style.table(found)) if (found := getattr(result, name)) else [])

    checks = style.by_code((code, check_columns(style, one.checks)) for code, one in analyses)
    yield Sheet(say("Code Checks"), checks, say(CHECK_NOTE))
    yield Sheet(say("Irregularities"), style.by_code((code, _irregularities(style, one)) for code, one in analyses))
    yield Sheet(say("Code Parameters"), style.by_code((code, _parameters(style, one)) for code, one in analyses))
    yield Sheet(
        say("Seismic Summary"),
        along(lambda result: [style.numbers(say(text), [getattr(result, name)], q) for text, name, q in _SHEARS]),
        say("Shears are at ground level, with the masses not shifted. The modal shear is before any scaling."),
    )
    yield Sheet(
        say("Amplified Story Drifts"),
        along(lambda result: _drifts(style, result)),
        say(
            "AMPLIFIED: the elastic drift ratios of seismic_x and seismic_y times the code's drift factor. "
            "The limits, and the drift that the code holds against each, are with the checks."
        ),
    )
    yield Sheet(say("Equivalent Static Forces"), table("static_forces"))
    yield Sheet(say("Seismic Separation"), table("separation"), say("AMPLIFIED: displacements as the code takes them."))


def check_columns(style: Style, checks: Sequence[Check]) -> list[Column]:
    say, units = style.say, [style.unit(check.quantity) for check in checks]
    values = np.array([(check.demand, check.limit) for check in checks], float).reshape(-1, 2)
    demand, limit = values.T / [size for _, size in units]
    return [
        style.words("Check", (check.name for check in checks)),
        style.words("Clause", (check.clause for check in checks)),
        style.statuses(check.status for check in checks),
        Column(say("Demand"), demand),
        Column(say("Limit"), limit),
        Column(say("Unit"), [label for label, _ in units]),
        style.numbers(say("Demand over limit"), [check.ratio for check in checks]),
        Column(say("Where"), [translated_location(check, say) for check in checks]),
        style.words("Note", (check.note for check in checks)),
    ]


def _irregularities(style: Style, analysis: Analysis) -> list[Column]:
    found, say = analysis.irregularities, style.say
    return [
        style.words("Irregularity", (item.name for item in found)),
        style.words("Clause", (item.clause for item in found)),
        style.statuses(item.status for item in found),
        style.numbers(say("Value"), [item.value for item in found]),
        style.numbers(say("Threshold"), [item.threshold for item in found]),
        Column(say("Symbol"), [item.symbol for item in found]),
        style.numbers(say("Factor if present"), [item.factor for item in found]),
        style.words("Where", (item.location for item in found)),
        style.words("Note", (item.note for item in found)),
    ]


def _parameters(style: Style, analysis: Analysis) -> list[Column]:
    rows = [("", *pair) for pair in (analysis.code.parameters if analysis.code else {}).items()]
    rows += [
        (name.upper(), *pair) for name, result in analysis.directions.items() for pair in result.parameters.items()
    ]
    return [
        Column(style.say("Direction"), [row[0] for row in rows]),
        Column(style.say("Symbol"), [row[1] for row in rows]),
        style.numbers(style.say("Value"), [row[2] for row in rows]),
    ]


def _drifts(style: Style, result: DirectionResult) -> list[Column]:
    table, say = result.drifts, style.say
    columns = [
        *floor_columns(table),
        style.numbers(say("Drift factor"), [result.drift_factor] * len(table)),
        style.numbers(say("Amplified drift"), table.worst),
        Column("Label", list(table.worst_at)),
        style.numbers(say("At CM"), table.centre),
        style.numbers(say("Low end"), table.low_end),
        style.numbers(say("High end"), table.high_end),
    ]
    return upside_down(columns)
