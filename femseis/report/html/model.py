"""The chapter on the model."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np

from femseis.mesh.supports import HELD
from femseis.messages import msg, term
from femseis.model.building import Building
from femseis.model.modifiers import Modifiers, ShellModifiers
from femseis.model.sections import Circle, GeneralSection, LSection, TSection
from femseis.model.sections import Section as CrossSection
from femseis.report.glossary import spelled_out
from femseis.report.html.blocks import Block, Facts, Section
from femseis.report.html.building import BuildingChapter
from femseis.report.html.scene import scene
from femseis.report.html.writer import FULL, HALF, Size

_SHAPES = {"Rectangle": msg("rectangle"), "Circle": msg("circle"), "TSection": "T", "LSection": "L"}
_STRENGTHS = {"fc": "f'c", "fm": "f'm", "fy": "fy"}  # a material has one at most
_MOST_PLANS = 3


class ModelChapter(BuildingChapter):
    def chapter(self) -> Section:
        say, building = self.say, self.building
        assert isinstance(building, Building)
        blocks: list[Block] = [self._outline(), scene(self.writer, self.analysis)]
        width, depth = np.ptp(self.mesh.xyz[:, :2], axis=0) + 3  # with room for the grid's labels
        if building.plane is None:
            blocks += self._plans(building, depth / width)
        blocks += self._elevations(building, np.ptp(self.mesh.xyz[:, 2]) / max(width, depth))
        blocks.append(Section(say("Materials and sections"), self._materials() + self._sections() + self._walls()))
        blocks += self._springs()
        if notes := self.writer.notes(self.mesh.notes):
            blocks.append(Section(say("Notes on the model"), notes))
        return Section(say("Model"), blocks)

    def _outline(self) -> Facts:
        writer, mesh, say = self.writer, self.mesh, self.say
        width, depth, height = np.ptp(mesh.xyz, axis=0)
        kinds = Counter(member.type.kind for member in mesh.members)
        members = {"columns": kinds["column"], "beams": kinds["beam"], "braces": kinds["brace"]}
        supports = say(
            "{count}, of which {fixed} fixed and {sprung} on springs",
            count=(mesh.fixed | (mesh.springs > 0)).any(axis=1).sum(),
            fixed=mesh.fixed.all(axis=1).sum(),
            sprung=((mesh.springs > 0) & (mesh.springs < HELD)).any(axis=1).sum(),
        )
        rigid = sum(deck.rigid for deck in mesh.decks)
        facts = {
            msg("Storeys"): str(len(self.building.storey_heights)),
            msg("Of them, below ground"): str(self.building.basements or ""),
            msg("Height"): writer.lengths(height),
            msg("Plan, between axes"): writer.lengths(width, depth),
            msg("Members"): say("{columns} columns, {beams} beams, {braces} braces", **members),
            msg("Wall panels"): str(len(mesh.walls) or ""),
            msg("Supported joints"): supports,
            msg("Diaphragms"): say("{rigid} rigid, {flexible} flexible", rigid=rigid, flexible=len(mesh.decks) - rigid),
        }
        return writer.facts(facts)

    def _plans(self, building: Building, aspect: float) -> list[Block]:
        """The plans that most storeys share."""
        layouts = defaultdict(list)
        for storey in range(1, len(building.storey_heights) + 1):
            layouts[frozenset(self._drawn(storey))].append(storey)
        commonest = sorted(layouts.values(), key=len, reverse=True)[:_MOST_PLANS]
        size = Size(FULL.width, float(np.clip(6.2 * aspect, 2.2, 4.6)))
        blocks = []
        for storeys in sorted(commonest):
            title = self.say("Plan of storeys {names}", names=self._storey_list(storeys)) if len(storeys) > 1 else ""
            plan = partial(building.plot_plan, storeys[0], labels="sections")
            blocks += self.writer.pictures(size, plan, title=title)
        return blocks

    def _drawn(self, storey: int) -> Iterator[object]:
        """All that a storey's plan shows."""
        for member in (member for member in self.mesh.members if member.storey == storey):
            yield member.start[:2], member.end[:2], member.type.section, member.type.angle, member.type.shift
        for wall in (wall for wall in self.mesh.walls if wall.storey == storey):
            yield wall.start, wall.end, wall.thickness, wall.material, tuple((h.left, h.right) for h in wall.holes)
        yield from ((floor.polygon, floor.span) for floor in self.building.parts.floors_by_storey.get(storey, ()))

    def _elevations(self, building: Building, slenderness: float) -> list[Block]:
        """Each way, the grid line with the most members and walls. Those of a slender building go side by side."""
        members = [(member.start[:2], member.end[:2]) for member in self.mesh.members]
        ends = np.array(members + [(wall.start, wall.end) for wall in self.mesh.walls])  # (part, end, x or y)
        grid, plots = building.grid, []
        for axis, (labels, positions) in enumerate(((grid.x_labels, grid.x), (grid.y_labels, grid.y))):
            parts_on_line = (np.abs(ends[:, :, axis, None] - positions) < 0.01).all(axis=1).sum(axis=0)
            if parts_on_line.any() and building.plane != ("xz", "yz")[axis]:
                plots.append(partial(building.plot_elevation, labels[int(parts_on_line.argmax())]))
        if slenderness > 0.8:
            return self.writer.pictures(Size(HALF.width, min(2.4 * slenderness + 0.8, 7.5)), *plots)
        size = Size(FULL.width, float(np.clip(5.6 * slenderness + 1, 2.4, 3.6)))
        return [block for plot in plots for block in self.writer.pictures(size, plot)]

    def _springs(self) -> list[Block]:
        springs = np.where(self.mesh.springs < HELD, self.mesh.springs, 0)
        kinds, counts = np.unique(springs[springs.any(axis=1)], axis=0, return_counts=True)
        rows = [(count, *np.where(kind > 0, kind, np.nan)) for count, kind in zip(counts, kinds, strict=True)]
        quantities: dict[str, str] = {msg("Joints"): "count", "ux": "stiffness", "uy": "stiffness", "uz": "stiffness"}
        quantities |= {"rx": "moment", "ry": "moment", "rz": "moment"}
        note = self.say("Rotational stiffness is for each radian.")
        return self.writer.rows(self.say("Springs at the supports"), quantities, rows, note=note)

    def _materials(self) -> list[Block]:
        writer, rows = self.writer, []
        for material, name in self.materials.items():
            kind = writer.show(term(type(material).__name__))
            strength = "".join(
                f"{text} = {writer.amount(getattr(material, field), 'stress')}"
                for field, text in _STRENGTHS.items()
                if hasattr(material, field)
            )
            weight = writer.per(material.unit_weight, 3)
            rows.append((name, kind, strength, material.elastic_modulus, material.poisson, weight))
        quantities: dict[str, str] = {msg("Material"): "text", msg("Kind"): "text", msg("Strength"): "text"}
        quantities |= {"E": "stress", msg("Poisson's ratio"): "", msg("Unit weight"): "text"}
        return writer.rows(self.say("Materials"), quantities, rows)

    def _sections(self) -> list[Block]:
        groups = defaultdict(list)
        for member in self.mesh.members:
            groups[member.type.kind, member.type.section, member.type.modifiers].append(member.storey)
        rows = [
            (
                self.writer.show(term(kind)),
                self.writer.show(_SHAPES.get(type(section).__name__, msg("general"))),
                self._size(section),
                self.materials[section.material],
                self._modifiers(modifiers),
                str(len(storeys)),
                self._storey_list(storeys),
            )
            for (kind, section, modifiers), storeys in groups.items()
        ]
        headings = [msg("Member"), msg("Shape"), msg("Width × depth"), msg("Material"), msg("Modifiers")]
        return self.writer.texts(self.say("Sections"), [*headings, msg("Count"), msg("Storeys")], rows)

    def _size(self, section: CrossSection) -> str:
        lengths = self.writer.lengths
        if isinstance(section, GeneralSection):
            return f"A = {self.writer.amount(section.area, 'area')}"
        if isinstance(section, Circle):
            return f"Ø {lengths(section.size[0])}"
        size = lengths(*reversed(section.size))
        if isinstance(section, TSection | LSection):
            web, flange = lengths(section.web_thickness), lengths(section.flange_thickness)
            return self.say("{size}, web {web}, flange {flange}", size=size, web=web, flange=flange)
        return size

    def _modifiers(self, modifiers: Modifiers | ShellModifiers) -> str:
        defaults = vars(type(modifiers)())
        changed = {name: factor for name, factor in vars(modifiers).items() if factor != defaults[name]}
        return ", ".join(f"{self.writer.show(spelled_out(name))} {factor:g}" for name, factor in changed.items())

    def _walls(self) -> list[Block]:
        groups = defaultdict(list)
        for wall in self.mesh.walls:
            groups[wall.thickness, wall.material, wall.model, wall.modifiers].append(wall.storey)
        rows = [
            (
                thickness,
                self.materials[material],
                self.writer.show(spelled_out(model)),
                self._modifiers(modifiers),
                str(len(storeys)),
                self._storey_list(storeys),
            )
            for (thickness, material, model, modifiers), storeys in groups.items()
        ]
        texts = [msg("Material"), msg("Modelled as"), msg("Modifiers"), msg("Count"), msg("Storeys")]
        return self.writer.rows(self.say("Walls"), {msg("Thickness"): "length", **dict.fromkeys(texts, "text")}, rows)
