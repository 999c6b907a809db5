"""The chapter on loads."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from femseis.messages import msg, term
from femseis.model.parts import Floor, LineLoad, SpectrumCase
from femseis.model.slabs import RibbedSlab
from femseis.report.glossary import spelled_out
from femseis.report.html.blocks import Block, Section
from femseis.report.html.building import BuildingChapter
from femseis.report.html.writer import unit_label
from femseis.units import display_unit


class LoadsChapter(BuildingChapter):
    def chapter(self) -> Section:
        tables = self._cases() + self._floors() + self._other_loads() + self._spectrum_cases() + self._combinations()
        return Section(self.say("Loads"), tables)

    def _cases(self) -> list[Block]:
        rows = []
        for name, kind in self.building.parts.load_cases.items():
            if name in self.analysis.cases:
                reaction = self.analysis.case(name).total_reaction()
                totals = reaction.fz[0], -reaction.fx[0], -reaction.fy[0]
                self_weight = self.building.self_weight.get(name, 0)
                rows.append((name, self.writer.show(term(kind.capitalize())), self_weight, *totals))
        quantities: dict[str, str] = {msg("Case"): "text", msg("Kind"): "text", msg("Self weight factor"): ""}
        quantities |= dict.fromkeys([msg("Total, down"), msg("Along X"), msg("Along Y")], "force")
        return self.writer.rows(self.say("Load cases"), quantities, rows)

    def _floors(self) -> list[Block]:
        writer, floors = self.writer, self.building.parts.floors
        groups = defaultdict(list)
        for floor in floors:
            if floor.polygon is not None:
                groups[self._slab(floor), self._pressures(floor)].append(floor)
        label, (_, size) = unit_label(writer.units, "length"), display_unit(writer.units, "length")
        rows = []
        for (slab, pressures), alike in groups.items():
            area = sum(floor.polygon.area for floor in alike) / size**2
            rows.append((self._storey_list(floor.storey for floor in alike), slab, f"{area:.1f} {label}²", pressures))
        weighed = any(self.building.self_weight.values()) and any(floor.slab for floor in floors)
        note = self.say("Where a slab is given, the loads include its own weight.") if weighed else ""
        headings = [msg("Storeys"), msg("Slab"), msg("Total area"), msg("Loads")]
        return writer.texts(self.say("Floor loads"), headings, rows, note=note)

    def _slab(self, floor: Floor) -> str:
        say, slab = self.say, floor.slab
        if slab is None:
            return "-"
        kind, depth = (say("ribbed"), slab.depth) if isinstance(slab, RibbedSlab) else (say("solid"), slab.thickness)
        words = [kind, self.writer.lengths(depth), self.materials[slab.material]]
        if floor.meshed:
            words.append(say("membrane") if floor.membrane else say("meshed"))
        if floor.span is not None:
            words.append(say("one-way"))
        return ", ".join(words)

    def _pressures(self, floor: Floor) -> str:
        totals: dict[str, float] = defaultdict(float)
        for case, pressure in floor.loads:
            totals[case] += pressure
        return "; ".join(f"{case}: {self.writer.per(total, 2)}" for case, total in totals.items())

    def _other_loads(self) -> list[Block]:
        parts, say = self.building.parts, self.say
        groups = defaultdict(list)  # the storey of each load, by its case, kind and size
        for line in parts.line_loads:
            groups[line.case, say("line load"), self._intensity(line)].append(line.storey)
        for point in parts.point_loads:
            size = self._action(("FX", "FY", "FZ", "MX", "MY", "MZ"), point.action)
            groups[point.case, say("point load"), size].append(point.storey)
        for force in parts.storey_forces:
            groups[force.case, say("storey force"), self._action(("FX", "FY", "MZ"), force.action)].append(force.storey)
        for load in parts.seismic_loads:
            size = f"{'XY'[load.axis]}: C = {load.coefficient:g}, k = {load.exponent:g}, e = {load.eccentricity:g}"
            groups[load.case, say("seismic coefficient"), size] += load.storeys
        rows = [(*key, str(len(storeys)), self._storey_list(storeys)) for key, storeys in groups.items()]
        headings = [msg("Case"), msg("Kind"), msg("Size"), msg("Count"), msg("Storeys")]
        return self.writer.texts(say("Other loads"), headings, rows, note=say("In the global axes, with Z upwards."))

    def _intensity(self, load: LineLoad) -> str:
        """A line load, signed along the global axis nearest to it."""
        axis = int(np.abs(load.direction).argmax())
        ends = dict.fromkeys(self.writer.per(value * np.sign(load.direction[axis]), 1) for value in load.intensity)
        along = self.say("{axis} (skew)", axis="XYZ"[axis]) if load.direction.count(0) < 2 else "XYZ"[axis]
        return f"w{along} = {' … '.join(ends)}"

    def _action(self, names: Sequence[str], values: Sequence[float]) -> str:
        return ", ".join(
            f"{name} = {self.writer.amount(value, 'force' if name.startswith('F') else 'moment')}"
            for name, value in zip(names, values, strict=True)
            if value
        )

    def _spectrum_cases(self) -> list[Block]:
        rows = []
        for name, case in self.building.parts.spectrum_cases.items():
            rule = case.combination
            combination = rule.upper() if isinstance(rule, str) else "{:g} ABS + {:g} SRSS".format(*rule)
            eccentricity = f"{case.eccentricity:g}"
            if case.eccentricity:
                eccentricity += f", {self.writer.show(spelled_out(case.eccentricity_method))}"
            rows.append((name, self._along(case), f"{case.scale:.5g}", combination, f"{case.damping:g}", eccentricity))
        headings = [msg("Case"), msg("Direction"), msg("Scale factor"), msg("Combination"), msg("Damping")]
        return self.writer.texts(self.say("Definition of the spectrum cases"), [*headings, msg("Eccentricity")], rows)

    def _along(self, case: SpectrumCase) -> str:
        x, y, z = case.direction
        angle = round(math.degrees(math.atan2(y, x)), 2)
        return "Z" if z else {0.0: "X", 90.0: "Y"}.get(angle) or self.say("{angle:g}° from X", angle=angle)

    def _combinations(self) -> list[Block]:
        rows = []
        for name, combination in self.building.parts.combinations.items():
            factors = ", ".join(f"{factor:g} {case}" for case, factor in combination.factors)
            rows.append((name, self.writer.show(term(combination.kind)), factors))
        headings = [msg("Combination"), msg("Kind"), msg("Factors and cases")]
        return self.writer.texts(self.say("Combinations"), headings, rows)
