"""Sorting areas into walls, floors and the rest, by how they lie."""

import numpy as np
import shapely

from femseis.arrays import norm
from femseis.etabs.context import Context
from femseis.etabs.drawing import Shape
from femseis.etabs.floors import Floors, plan_of
from femseis.etabs.loads import DOWN, Loads
from femseis.etabs.shells import HARMLESS, AreaSection, area_section_of
from femseis.etabs.walls import Walls, rectangle
from femseis.messages import msg
from femseis.model.grid import TOLERANCE


def sort_areas(context: Context, loads: Loads, walls: Walls, floors: Floors) -> None:
    at_base = []
    for shape in context.drawing.areas:
        record, heights = shape.record, shape.points[:, 2]
        opening = record.yes("OPENING") or (shape.section_name or "").upper() == "OPENING"
        section = area_section_of(context, shape) if shape.section_name and not opening else None
        level, drop = context.levels.under(float(heights.min()))
        flat = np.ptp(heights) <= TOLERANCE
        on_level = flat and not drop and abs(heights[0] - context.levels.elevations[level]) <= TOLERANCE
        if on_level and level:
            floors.take(shape, section, level, opening=opening)
        elif on_level:
            at_base.append((shape, section, opening))
        elif (section or opening) and (ends := rectangle(shape.points)) is not None:
            walls.take(shape, section, ends)
        else:
            if opening:
                context.account.lost(msg("openings that are neither level nor upright rectangles"), shape.line)
            elif section:
                context.account.lost(
                    msg("stairs, ramps, slabs between levels and walls that are no rectangles (their weight is kept)"),
                    shape.line,
                )
            if not opening:
                _keep_weight(context, loads, shape, section)
        context.close(record, HARMLESS + "|PROPMOD.*|TRANSFORMSTIFFNESSFOROFFSETS")
    holes = shapely.union_all([plan_of(shape) for shape, _, opening in at_base if opening])
    for shape, section, opening in at_base:
        stiffens = section and not floors.joints.all_held(shape.points)
        enter = context.account.lost if stiffens else context.account.approximated
        enter(msg("areas at the base, whose weight goes to their corners and whose stiffness is left out"), shape.line)
        if not opening and (plan := plan_of(shape)).area:
            _keep_weight(context, loads, shape, section, plan.difference(holes).area / plan.area)


def _keep_weight(context: Context, loads: Loads, shape: Shape, section: AreaSection | None, solid: float = 1.0) -> None:
    """Keep an area's weight and loads as equal loads at its corners. `solid` is the share that is not open."""
    points = shape.points
    normal = np.cross(points - points[0], np.roll(points - points[0], -1, axis=0)).sum(axis=0) / 2
    share = solid * float(norm(normal)) / len(points)
    pressures = loads.of_area(shape, float(abs(normal[2]) / norm(normal)) if share else 0.0)
    if section:
        for case, factor in loads.patterns.self_weight.items():
            pressures[case] = pressures.get(case, 0.0) + factor * section.weight
    elif pressures:
        context.account.approximated(
            msg("loads on areas with no section that are not floors, put at their corners"), shape.line
        )
    for case, pressure in pressures.items():
        for point in points:
            loads.at_point(case, point, np.append(pressure * share * DOWN, np.zeros(3)), shape.line)
