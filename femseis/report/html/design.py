"""The chapter on design."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np

from femseis.analysis.table import columns_of
from femseis.report.html.blocks import Block, Section, Text
from femseis.report.html.checks import check_table, strength_first, workings
from femseis.report.html.design_basis import basis
from femseis.report.html.writer import HALF, Writer
from femseis.workflow.design_result import Design

_RANKS = {
    "columns": "interaction_ratio",
    "beams": "top_provided",
    "walls": "interaction_ratio",
    "masonry": "shear",
    "confining_columns": "provided_steel",
    "slabs": "top_steel",
    "footings": "width",
}
# What is built besides the bars, to the precision that it is shown with.
_SIZES = {"confined_length": 2, "horizontal_steel": 6, "solid_length": 2, "length": 2, "width": 2, "thickness": 2}
_READING = (
    "Each rule is shown where it comes nearest to its limit. Clauses are of E.070 for masonry and its confinement, "
    "and of E.060 unless another standard is named."
)
_WORST = 4
_WHOLE = 60  # rows; a longer table gives one part for each set of bars on each storey


def design_chapter(writer: Writer, design: Design) -> Section:
    say, made = writer.say, [check for check in design.checks if check.status != "not_checked"]
    checks = [Text(say(_READING), "small")]
    parts = {
        "Basis": basis(writer, design),
        "Parts that fail": _failures(writer, design),
        "Checks": [*checks, *check_table(writer, say("Checks"), strength_first(made)), *workings(writer, made)],
        "Reinforcement": [block for name in _RANKS for block in _schedule(writer, design, name)]
        + _diagrams(writer, design),
        "Quantities": writer.table(design.quantities, note=say("Net of laps, hooks and waste.")),
        "Notes": writer.notes(design.notes),
    }
    return Section(
        say("Design of the members"), [Section(say(name), blocks) for name, blocks in parts.items() if blocks]
    )


def _failures(writer: Writer, design: Design) -> list[Block]:
    table, by_rule = design.failures, defaultdict(list)
    for row in np.argsort(-table.ratio, kind="stable").tolist():
        by_rule[table.check[row]].append(row)
    rows = [row for own in by_rule.values() for row in own[:_WORST]]
    note = writer.phrase("The worst {0} under each rule. The workbook has all {1}.", _WORST, len(table))
    warning = writer.say("A part that fails is given the nearest steel that there is, which is not to be built.")
    shown = writer.table(table, rows=rows, skip=["check"], note=note * (len(rows) < len(table)))
    return [Text(warning, "warning"), *shown] if rows else []


def _schedule(writer: Writer, design: Design, name: str) -> list[Block]:
    table = getattr(design, name)
    if len(table) <= _WHOLE:
        return writer.table(table)
    parts = design.building.parts
    storeys = design.building.storey_names
    sizes: dict[tuple[str, str], object] = {(storeys[s - 1], n): m.type.section for (s, n), m in parts.members.items()}
    sizes |= {(storeys[s - 1], n): (wall.thickness, round(wall.length, 2)) for (s, n), wall in parts.walls.items()}
    keys: list[Sequence[object]] = [[sizes.get(part) for part in zip(table.storey, table.name, strict=True)]]
    for spec, values in columns_of(table):
        if spec.name in _SIZES:
            keys.append(np.nan_to_num(values).round(_SIZES[spec.name]).tolist())
        elif spec.metadata["quantity"] == "text" and spec.name != "name":
            keys.append(values)
    alike = defaultdict(list)
    for row in np.argsort(getattr(table, _RANKS[name]), kind="stable").tolist():
        alike[tuple(values[row] for values in keys)].append(row)
    groups = sorted(alike.values(), key=lambda rows: (table.status[rows[-1]] != "fail", rows[-1]))
    note = writer.phrase(
        "One part stands for those of its storey with the same size and steel. The workbook has all {0}.", len(table)
    )
    counts = "Count", "count", [len(rows) for rows in groups]
    return writer.table(table, rows=[rows[-1] for rows in groups], note=note, lead=[counts])


def _diagrams(writer: Writer, design: Design) -> list[Block]:
    columns = design.columns
    rows = dict.fromkeys(
        int(np.nan_to_num(values).argmax()) for values in (columns.interaction_ratio, columns.axial) if len(values)
    )
    plots = (partial(design.plot_interaction, columns.name[row], storey=columns.storey[row]) for row in rows)
    return writer.pictures((HALF[0], 3.4), *plots)
