"""A chapter for each analysis, and one that compares them."""

from dataclasses import MISSING, fields
from functools import partial
from itertools import takewhile
from typing import cast

import numpy as np

from femseis.analysis.case import DIRECTIONS, Direction
from femseis.codes.base import Code
from femseis.codes.national import FromModel, NationalCode
from femseis.codes.provisions import provisions_of
from femseis.mesh.supports import HELD
from femseis.report.formulas import worked_direction, worked_irregularity
from femseis.report.html.blocks import Block, Facts, Section, Text, Working
from femseis.report.html.checks import check_table, heavy_lines, workings
from femseis.report.html.drawing import Plot, Solid
from femseis.report.html.summary import key_figures
from femseis.report.html.writer import FULL, HALF, THIRD, Column, Writer
from femseis.report.subject import Subject
from femseis.report.text import parameters_of
from femseis.workflow.result import Analysis, Comparison, solution_of

_MODES = 12  # shown, or as many as reach 90 % of the mass
_MOST_CASES = 6
_INPUTS = {
    "vs30": "Vs30, m/s",
    "site_period": "Period of the site, s",
    "setback": "Setback, m",
    "system": "Structural system",
}
_ANSWERS = {True: "yes", False: "no"}


class SeismicChapter:
    def __init__(self, writer: Writer, subject: Subject, analysis: Analysis) -> None:
        self.writer, self.say, self.analysis, self._title = writer, writer.say, analysis, subject.title
        earlier = list(takewhile(lambda other: other is not analysis, subject.analyses))
        self._twin = next((other for other in earlier if solution_of(other) is solution_of(analysis)), None)
        self._first = not earlier
        self._directions = [direction for direction in DIRECTIONS if direction in analysis.directions]

    def chapter(self) -> Section:
        analysis = self.analysis
        parts = {"Parameters and assumptions": self._basis(), "Masses and modes": self._dynamics()}
        if analysis.code:
            parts |= {
                "Spectra": self._pair(analysis.plot_spectrum),
                "Shears and scaling": self._shears(),
                "Drifts": self._drifts(),
                "Irregularities": self._irregularities(),
                "Checks": self._checks(),
            }
        parts["The model's own spectrum cases"] = self._own_cases() if self._first else []
        own = set(solution_of(analysis).mesh.notes)
        parts["Notes"] = self.writer.notes(note for note in analysis.notes if note not in own)
        title = (
            self.writer.phrase("Seismic analysis: {0}", self._title(analysis))
            if analysis.code
            else self.say("Modal analysis")
        )
        return Section(title, [Section(self.say(name), blocks) for name, blocks in parts.items() if blocks])

    def _basis(self) -> list[Block]:
        writer, analysis, say = self.writer, self.analysis, self.say
        blocks: list[Block] = []
        if analysis.code:
            values = ", ".join(f"{symbol} = {value:.4g}" for symbol, value in parameters_of(analysis).items())
            static = {True: "allowed", False: "not allowed", None: ""}[analysis.static_method_allowed]
            pairs = [*_inputs(writer, analysis.code), (say("Parameters"), values), (say("Static method"), say(static))]
            blocks.append(Facts([pair for pair in pairs if pair[1]]))
        blocks += writer.facts(analysis.assumptions)
        if analysis.overrides:
            blocks += [
                Text(say("These were changed from what the code does by default:"), "warning"),
                *writer.facts(analysis.overrides),
            ]
        elif analysis.code:
            blocks.append(Text(say("Nothing was changed from what the code does by default."), "small"))
        return blocks

    def _dynamics(self) -> list[Block]:
        writer, analysis, modes = self.writer, self.analysis, self.analysis.modes
        if self._twin and self._twin.code:
            return [Text(writer.phrase("They are those of the analysis under {0}.", self._title(self._twin)))]
        blocks = writer.downwards(
            analysis.storeys,
            note=writer.phrase("Seismic weight above ground: {0}.", writer.amount(analysis.weight, "force")),
        )
        blocks += writer.downwards(analysis.floors)
        sums = np.cumsum([modes.mass_ratio_x, modes.mass_ratio_y, modes.mass_ratio_rz], axis=1)
        count = (
            min(max(_MODES, int((sums[:2] < np.minimum(0.9, sums[:2, -1:] - 1e-9)).sum(axis=1).max()) + 1), len(modes))
            if len(modes)
            else 0
        )
        ratios = [("Mass X", modes.mass_ratio_x), ("Mass Y", modes.mass_ratio_y), ("Mass RZ", modes.mass_ratio_rz)]
        ratios += [("Mass Z", modes.mass_ratio_z)] * bool(modes.mass_ratio_z.any())
        ratios += list(zip(("Sum X", "Sum Y", "Sum RZ"), sums, strict=True))
        columns = [("Mode", "count", modes.mode[:count]), ("Period", "period", modes.period[:count])]
        note = writer.phrase("{0} of the {1} modes in use are shown.", count, len(modes)) * (count < len(modes))
        blocks += writer.columns(self.say("Modes"), columns + [(name, "", x[:count]) for name, x in ratios], note=note)
        if self._first and len(modes):
            shapes = (Solid(analysis.plot_mode, n + 1) for n in range(min(3, len(modes))))
            blocks += writer.pictures(THIRD, *shapes)
        return blocks

    def _pair(self, plot: Plot) -> list[Block]:
        return self.writer.pictures(HALF, *(partial(plot, direction) for direction in self._directions))

    def _shears(self) -> list[Block]:
        writer, analysis, blocks = self.writer, self.analysis, []
        for direction in self._directions:
            result = analysis.directions[direction]
            if lines := worked_direction(result, writer.units):
                blocks.append(Working(writer.phrase("Base shear along {0}", direction.upper()), lines))
        tables: list[Block] = [block for direction in self._directions for block in self._storey_table(direction)]
        if "seismic_z" in analysis.cases:
            upwards = writer.amount(analysis.case("seismic_z").total_reaction().fz[0], "force")
            tables.append(Text(writer.phrase("The vertical earthquake gives a base reaction of {0}.", upwards)))
        return [*blocks, *self._pair(analysis.plot_storey_shear), *tables]

    def _storey_table(self, direction: Direction) -> list[Block]:
        case, static = self.analysis.case(f"seismic_{direction}"), self.analysis.directions[direction].static_forces
        forces, share = case.storey_forces(), case.wall_share(direction).share
        stiffness = case.stiffness(direction).stiffness
        columns: list[Column] = [("Storey", "text", forces.storey)]
        if static is not None:
            below = np.full(len(forces) - len(static), np.nan)
            columns += [
                ("Static force", "force", np.append(below, static.force)),
                ("Static shear", "force", np.append(below, static.shear)),
            ]
        columns += [
            ("Design shear", "force", getattr(forces, f"shear_{direction}")),
            ("Overturning moment", "moment", getattr(forces, f"overturning_{direction}")),
            ("Torsional moment", "moment", forces.torsion),
            ("Stiffness", "stiffness", np.where(stiffness < HELD / 100, stiffness, np.nan)),  # not of a held storey
            *[("Share in walls", "", share)] * bool(np.nansum(share)),
        ]
        title = self.writer.phrase("Storey forces along {0}", direction.upper())
        note = self.say("The design forces are scaled, and are the largest with accidental eccentricity.")
        return self.writer.columns(
            title, [(heading, kind, values[::-1]) for heading, kind, values in columns], note=note
        )

    def _drifts(self) -> list[Block]:
        blocks = self._pair(self.analysis.plot_drifts)
        for direction in self._directions:
            result = self.analysis.directions[direction]
            note = self.writer.phrase(
                "The elastic drifts, with accidental eccentricity, times {0:.4g}.", result.drift_factor
            )
            blocks += self.writer.downwards(
                result.drifts, note=note, title=self.writer.phrase("Storey drifts along {0}", direction.upper())
            )
        for direction in self._directions:
            blocks += self.writer.downwards(self.analysis.directions[direction].separation)
        return blocks

    def _irregularities(self) -> list[Block]:
        writer, say, found = self.writer, self.say, self.analysis.irregularities
        columns = [
            ("Irregularity", "text", [say(item.name) for item in found]),
            ("Clause", "text", [say(item.clause) for item in found]),
            ("Value", "text", [writer.amount(item.value) for item in found]),
            ("Threshold", "text", [writer.amount(item.threshold) for item in found]),
            ("Status", "text", [say(item.status.replace("_", " ")) for item in found]),
            ("Factor", "text", [f"{item.symbol} = {item.factor:g}" * (item.status == "present") for item in found]),
            ("Where", "text", ["; ".join(say(text) for text in (item.location, item.note) if text) for item in found]),
        ]
        blocks = writer.columns(say("Irregularities"), columns, [item.status for item in found])
        for item in (item for item in found if item.status == "present"):
            if lines := worked_irregularity(item, writer.units):
                blocks.append(
                    Working(say(item.name), lines, say(item.clause), say(item.location), say("present"), "present")
                )
        return blocks

    def _checks(self) -> list[Block]:
        made = [check for check in self.analysis.checks if check.status != "not_checked"]
        table = check_table(self.writer, self.say("Checks"), made)
        return table + workings(self.writer, made) + heavy_lines(self.writer, self.analysis)

    def _own_cases(self) -> list[Block]:
        writer, analysis, cases = self.writer, self.analysis, self.analysis.spectrum_cases
        blocks = writer.table(cases, note=self.say("Along the axis nearest to each case. Drifts are not amplified."))
        for name, case in solution_of(analysis).building.parts.spectrum_cases.items():
            if case.direction[2]:
                upwards = writer.amount(analysis.case(name).total_reaction().fz[0], "force")
                blocks.append(Text(writer.phrase("The vertical case {0} gives a base reaction of {1}.", name, upwards)))
        plots = analysis.plot_spectrum, analysis.plot_storey_shear, analysis.plot_drifts
        for name, direction in list(zip(cases.name, cases.direction, strict=True))[
            : 0 if analysis.code else _MOST_CASES
        ]:
            axis = cast(Direction, direction)
            blocks += writer.pictures(THIRD, *(partial(plot, axis, case=name) for plot in plots))
            blocks += writer.downwards(
                analysis.case(name).storey_forces(), title=writer.phrase("Storey shears of {0}", name)
            )
            blocks += writer.downwards(
                analysis.case(name).drifts(axis),
                title=writer.phrase("Storey drifts of {0}", name),
            )
        return blocks


def _inputs(writer: Writer, code: Code) -> list[tuple[str, str]]:
    """What describes the site and the building, as the engineer gave it."""
    given = {
        spec.name: value
        for spec in fields(code)
        if (value := getattr(code, spec.name)) is not None
        and (spec.default is MISSING or spec.name in (*code._INPUTS, "setback"))
    }
    factors = provisions_of(code).factor_fields.items() if isinstance(code, NationalCode) else ()
    declared = [f"{key} = {x:g}" for key, name in factors if not isinstance(x := getattr(code, name), FromModel)]
    say = writer.say if type(code).__module__.startswith("femseis.") else str  # a user's own names are not translated

    def word(value: object) -> str:
        return say(_ANSWERS[value] if isinstance(value, bool) else str(value).replace("_", " "))

    def words(value: object) -> str:
        if not isinstance(value, tuple):
            return word(value)
        axes = ("X: ", "Y: ") if len(value) == 2 else ("",) * len(value)
        return "; ".join(axis + word(own) for axis, own in zip(axes, value, strict=True))

    pairs = [(say(_INPUTS.get(name, name.capitalize())), words(value)) for name, value in given.items()]
    return [*pairs, (writer.say("Declared by the engineer"), ", ".join(declared))]


def comparison(writer: Writer, subject: Subject) -> Section:
    analyses = subject.checked
    both = Comparison(tuple(analyses))
    directions = [direction for direction in DIRECTIONS if direction in analyses[0].directions]
    blocks = key_figures(writer, subject)
    key = 0.16 * len(analyses)  # inches for the legend
    blocks += writer.pictures((FULL[0], FULL[1] + key / 2), partial(both.plot_spectra, directions[0]))
    for plot in (both.plot_storey_shear, both.plot_drifts):
        blocks += writer.pictures((HALF[0], HALF[1] + key), *(partial(plot, direction) for direction in directions))
    return Section(writer.say("Comparison of the codes"), blocks)
