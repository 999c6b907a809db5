"""Names for sections, materials and repeated codes, so that the report, the plots and the workbook agree."""

from collections.abc import Iterable

from femseis.model.layout import Layout
from femseis.model.materials import Material
from femseis.model.sections import Section


def section_names(building: Layout) -> dict[Section, str]:
    members = sorted(building.parts.members.values(), key=lambda member: -member.storey)
    return {one: f"SEC{n}" for n, one in enumerate(dict.fromkeys(member.type.section for member in members), 1)}


def material_names(building: Layout) -> dict[Material, str]:
    parts = building.parts
    used = [section.material for section in section_names(building)]
    used += [wall.material for wall in parts.walls.values()]
    used += [floor.slab.material for floor in parts.floors if floor.slab]
    return {one: f"MAT{n}" for n, one in enumerate(dict.fromkeys(used), 1)}


def distinct(names: Iterable[str], longest: int | None = None) -> list[str]:
    """The names, cut to `longest` and numbered where one repeats another in any case of letters."""
    taken: dict[str, str] = {}
    for name in names:
        candidate, count = name[:longest], 1
        while candidate.casefold() in taken:
            count += 1
            suffix = f" ({count})"
            candidate = (name[: longest - len(suffix)] if longest else name) + suffix
        taken[candidate.casefold()] = candidate
    return list(taken.values())
