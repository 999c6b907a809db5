"""From an ETABS text model to a building."""

import re
from os import PathLike
from pathlib import Path

import numpy as np
import shapely

from femseis.arrays import norm
from femseis.errors import InputError
from femseis.etabs.account import Account
from femseis.etabs.cases import Cases
from femseis.etabs.context import Context
from femseis.etabs.drawing import Shape
from femseis.etabs.expressions import Items, call
from femseis.etabs.floors import Floors, plan_of
from femseis.etabs.joints import Joints
from femseis.etabs.loads import DOWN, Loads
from femseis.etabs.members import Members
from femseis.etabs.patterns import Patterns
from femseis.etabs.program import Program
from femseis.etabs.records import Source
from femseis.etabs.shells import HARMLESS, AreaSection, area_section_of
from femseis.etabs.walls import Walls, rectangle
from femseis.io.files import checked_path
from femseis.messages import msg
from femseis.model import validate as v
from femseis.model.building import Building
from femseis.model.grid import TOLERANCE

# Keywords that do not bear on a linear analysis: settings, labels, and properties that act only where assigned.
_NEEDLESS = re.compile(
    r"PROGRAM|TITLE\d|RLLF|.*PREFERENCE.*|.*DATA|DIM.*LINE|PROJECTINFO|GROUP|ELEVATION|REFERENCE.*|SECTIONCUT|GENDISPL"
    r"|PIER.*|SPANDREL.*|.*HINGE.*|NAMED.*|STATICNLCASE|AUTOCONSTRUCTION.*|STRIP.*|SUPPORTLINE|SLAB.*|PUNCHING.*"
    r"|.*GAUGE.*|.*ACCEPTANCE|PERFORMANCE.*|.*VIBRATION.*|.*PLOT.*|.*TABLESET.*|WINDEXPOSURE|AUTOMESHOPTIONS|AUTORECTMESH"
    r"|LINKPROP.*|PANELZONE|TENDONSECTION|AUTOSECTION|REBARDEFINITION|(LINE|AREA)SPRING|SOILPROFILE|ISOLATED.*"
    r"|MATERIAL|SHELLPROP|.*SECTION"
)
_GEOMETRY = re.compile(r"(LINE|AREA)CURVEDATA|AREAJOINTOFFSETDATA")
_PLANES = {"UX UY UZ RX RY RZ": None, "UX UZ RY": "xz", "UY UZ RX": "yz"}


def read_etabs(path: str | PathLike[str], *, accept_skipped: bool = False, restore_dropped: bool = False) -> Building:
    """Read an ETABS text model (.e2k or .$et), with its loads, mass source, spectrum cases and combinations.

    The building's `notes` list what was read, approximated and skipped, and every result repeats them.
    `restore_dropped` keeps the slabs that ETABS itself fails to mesh and leaves out of its analysis.

    Raises:
        InputError: The file is damaged. Or something in it that may change the stiffness or the mass cannot be
            imported, and `accept_skipped` is not set.
    """
    flags = v.flag("accept_skipped", accept_skipped), v.flag("restore_dropped", restore_dropped)
    return import_model(checked_path(path, "read"), *flags)[0]


def import_model(path: Path, accept_skipped: bool, restore_dropped: bool) -> tuple[Building, Program]:
    """The building in a file, and the program that made it."""
    source, account = Source(path), Account()
    if source.cut_at is not None:
        if not accept_skipped:
            raise InputError(
                f"{path}, line {source.cut_at}: The file stops here, before its END line, so it is truncated. "
                "Export the model again; or read what there is, with --accept-skipped (accept_skipped=True in Python)."
            )
        account.lost(msg("the rest of the file, which is truncated"), source.cut_at)
    context = Context(source, account, restore_dropped)
    patterns = Patterns(context)
    loads = Loads(context, patterns)
    loads.read_generated()
    loads.read_point_loads()
    options = _structure(context, loads)
    loads.finish()
    cases = Cases(context, patterns)
    patterns.declare()
    start = call(
        "Building",
        path.stem.strip() or "ETABS model",
        grid=context.plan.grid,
        storey_heights=context.levels.heights,
        storey_names=context.levels.names,
        **options,
        units=context.units.display,
        plane=_plane(context),
        self_weight=Items(tuple(patterns.self_weight.items())),
        mass_source=patterns.mass_source(),
        vertical_mass=patterns.vertical_mass or None,
        p_delta=patterns.p_delta(),
        modes=cases.modes,
        wall_model="panel",
        like_etabs=True,
        strict=False,
    )
    _account_for_the_rest(source, account)
    building = context.program.run(start, context.drawing.storeys[-1].line, len(context.levels.heights))
    if not accept_skipped:
        account.stop_if_lost(source.file)
    return building, context.program


def _structure(context: Context, loads: Loads) -> dict[str, object]:
    """Place the members, walls, floors and supports. Returns the building's options that follow from them."""
    joints = Joints(context, loads)
    walls, floors = Walls(context, loads), Floors(context, loads, joints)
    _sort_areas(context, loads, walls, floors)
    members = Members(context, loads, walls.storeys)
    walls.place(members.columns)
    floors.place()
    lines = np.reshape([*members.lines, *(foot.corners for foot in walls.feet)], (-1, 2, 3))
    ends = np.concatenate([lines.reshape(-1, 3), *walls.corners])
    if not len(ends):
        context.account.stop_if_lost(context.source.file)
        raise context.drawing.storeys[0].error("carries no member and no wall")
    joints.place_ties(ends, floors.rigid, set(floors.plans))
    joints.place_supports(ends, lines, walls.feet, floors.meshed)
    basements = joints.basements(floors.plans)
    return {"basements": basements or None, "rigid_zone": members.rigid_zone or None}


def _plane(context: Context) -> str | None:
    for record in context.source.each("ACTIVEDOF"):
        if (active := " ".join(record.name().upper().split())) in _PLANES:
            return _PLANES[active]
        context.account.lost(msg("a choice of active degrees of freedom that is no vertical plane"), record.line)
    return None


def _account_for_the_rest(source: Source, account: Account) -> None:
    source.each("MATERIAL", "FRAMESECTION", "SHELLPROP")
    for record in source.unread():
        keyword, heading = record.keyword, source.headings[record.keyword]
        if "DESIGN" in heading:
            account.needless(msg("design settings"), record.line)
        elif _NEEDLESS.fullmatch(keyword) and not _GEOMETRY.fullmatch(keyword):
            account.needless(msg("labels, options and unused definitions"), record.line)
        else:
            account.lost(msg("{keyword} lines", keyword=keyword[:60]), record.line)


def _sort_areas(context: Context, loads: Loads, walls: Walls, floors: Floors) -> None:
    """Sort areas into walls, floors and the rest, by how they lie."""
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
        elif opening:
            context.account.lost(msg("openings that are neither level nor upright rectangles"), shape.line)
        else:
            if section:
                context.account.lost(
                    msg("stairs, ramps, slabs between levels and walls that are no rectangles (their weight is kept)"),
                    shape.line,
                )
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
