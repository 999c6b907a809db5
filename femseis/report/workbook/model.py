"""What the building is made of, and how its loads are combined."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from femseis.messages import msg
from femseis.model.layout import BASE, Layout
from femseis.model.materials import Material
from femseis.model.parts import Member
from femseis.model.sections import Section
from femseis.report.naming import material_names, section_names
from femseis.report.workbook.sheet import Column, Sheet, upside_down
from femseis.report.workbook.style import Style

_STRENGTHS = {"fc": "Fc", "fm": "Fm", "fy": "Fy"}
_PROPERTIES = (
    ("Area", "area", "area"),
    ("As2", "shear_area_major", "area"),
    ("As3", "shear_area_minor", "area"),
    ("J", "torsion_constant", "inertia"),
    ("I22", "inertia_minor", "inertia"),
    ("I33", "inertia_major", "inertia"),
)
_COMBINATIONS = {"add": "Linear Add", "envelope": "Envelope", "srss": "SRSS"}
_NUMBERED = msg("Materials and sections have no names in femseis, so they are numbered here.")


def model_sheets(style: Style, building: Layout) -> Iterator[Sheet]:
    parts = building.parts
    members = sorted(parts.members.values(), key=lambda member: -member.storey)
    sections, materials = section_names(building), material_names(building)
    yield _storeys(style, building)
    yield _materials(style, materials)
    yield _sections(style, sections, materials)
    yield _assignments(style, building, members, sections)
    yield _walls(style, building, materials)
    yield _combinations(style, building)


def _storeys(style: Style, building: Layout) -> Sheet:
    columns = [
        Column("Story", [BASE, *building.storey_names]),
        style.numbers("Height", [None, *building.storey_heights], "length"),
        style.numbers("Elevation", building.elevations, "length"),
    ]
    return Sheet("Story Definitions", upside_down(columns))


def _materials(style: Style, materials: Mapping[Material, str]) -> Sheet:
    columns = [
        Column("Material", list(materials.values())),
        Column("Type", [type(material).__name__ for material in materials]),
        style.numbers("Unit Weight", [material.unit_weight for material in materials], "unit_weight"),
        style.numbers("E", [material.elastic_modulus for material in materials], "stress"),
        style.numbers("G", [material.shear_modulus for material in materials], "stress"),
        style.numbers("Poisson", [material.poisson for material in materials]),
    ]
    for name, heading in _STRENGTHS.items():
        if any(values := [getattr(material, name, None) for material in materials]):
            columns.append(style.numbers(heading, values, "stress"))
    return Sheet("Material Properties", columns, style.show(_NUMBERED))


def _sections(style: Style, sections: Mapping[Section, str], materials: Mapping[Material, str]) -> Sheet:
    depth, width = np.reshape([section.size for section in sections], (-1, 2)).T
    columns = [
        Column("Name", list(sections.values())),
        Column("Material", [materials[section.material] for section in sections]),
        Column("Shape", [type(section).__name__ for section in sections]),
        style.numbers("t3", depth, "size"),
        style.numbers("t2", width, "size"),
        *(
            style.numbers(heading, [getattr(section.properties, name) for section in sections], quantity)
            for heading, name, quantity in _PROPERTIES
        ),
    ]
    note = msg("Gross properties, before modifiers and a code's cracking. t3 is the depth and t2 the width.")
    return Sheet("Frame Section Properties", columns, style.sentences(note, _NUMBERED))


def _assignments(style: Style, building: Layout, members: Sequence[Member], sections: Mapping[Section, str]) -> Sheet:
    levels = (BASE, *building.storey_names)
    columns = [
        Column("Story", [levels[member.storey] for member in members]),
        Column("Label", [member.name for member in members]),
        Column("Design Type", [member.type.kind.capitalize() for member in members]),
        style.numbers("Length", [math.dist(member.start, member.end) for member in members], "length"),
        Column("Section", [sections[member.type.section] for member in members]),
    ]
    return Sheet("Frame Assignments", columns)


def _walls(style: Style, building: Layout, materials: Mapping[Material, str]) -> Sheet:
    walls = sorted(building.parts.walls.values(), key=lambda wall: -wall.storey)
    columns = [
        Column("Story", [building.storey_names[wall.storey - 1] for wall in walls]),
        Column("Label", [wall.name for wall in walls]),
        Column("Pier", [wall.pier or "" for wall in walls]),
        style.numbers("Length", [wall.length for wall in walls], "length"),
        style.numbers("Thickness", [wall.thickness for wall in walls], "size"),
        Column("Material", [materials[wall.material] for wall in walls]),
    ]
    return Sheet("Wall Assignments", columns)


def _combinations(style: Style, building: Layout) -> Sheet:
    rows = [(name, one.kind, *term) for name, one in building.parts.combinations.items() for term in one.factors]
    columns = [
        Column("Name", [name for name, _, _, _ in rows]),
        Column("Type", [_COMBINATIONS[kind] for _, kind, _, _ in rows]),
        Column("Load Name", [case for _, _, case, _ in rows]),
        style.numbers("SF", [factor for _, _, _, factor in rows]),
    ]
    note = msg("A combination has results only where the analysis has all of its cases.")
    return Sheet("Load Combination Definitions", columns, style.show(note))
