"""The tables that results are given in. Storeys run bottom up."""

from typing import TypeAlias

from femseis.analysis.table import Table, column
from femseis.arrays import Floats, Ints

Names: TypeAlias = tuple[str, ...]


class Storeys(Table):
    """Each level above the base, with its seismic mass."""

    name: Names = column("Storey", "text")
    elevation: Floats = column("Elevation", "length")
    height: Floats = column("Height", "length")
    mass: Floats = column("Mass", "mass")
    weight: Floats = column("Weight", "force")


class ByFloor(Table):
    """One row for each diaphragm or flexible floor; usually one a storey."""

    storey: Names = column("Storey", "text")
    floor: Names = column("Floor", "text")


class Floors(ByFloor):
    """The mass, and the centres of mass and of rigidity, of each diaphragm or flexible floor."""

    mass: Floats = column("Mass", "mass")
    rotational_mass: Floats = column("Rotational mass", "rotational_mass")
    mass_centre_x: Floats = column("CM x", "length")
    mass_centre_y: Floats = column("CM y", "length")
    rigidity_centre_x: Floats = column("CR x", "length")
    rigidity_centre_y: Floats = column("CR y", "length")
    tied_mass: Floats = column("In diaphragm", "mass")  # the rest is on joints beside it


class SpectrumCases(Table):
    """Along each case's nearest axis, as it is scaled. The shear is that of all the supports."""

    name: tuple[str, ...] = column("Case", "text")
    direction: tuple[str, ...] = column("Along", "text")
    base_shear: Floats = column("Base shear", "force")
    roof_displacement: Floats = column("Roof displacement", "displacement")  # at its centre of mass
    max_drift: Floats = column("Largest drift")


class ModeTable(Table):
    """The longest period first, with the share of the mass that each mode moves. Masses are not shifted."""

    mode: Ints = column("Mode", "count")
    period: Floats = column("Period", "period")
    mass_ratio_x: Floats = column("Mass X")
    mass_ratio_y: Floats = column("Mass Y")
    mass_ratio_z: Floats = column("Mass Z")
    mass_ratio_rz: Floats = column("Mass RZ")


class ModeShape(ByFloor):
    """At the centres of mass, scaled to a modal mass of 1 kg."""

    ux: Floats = column("ux")
    uy: Floats = column("uy")
    rz: Floats = column("rz", "turn")


class StoreyForces(Table):
    """What the building above does to the bottom of each storey. `overturning_x` comes from forces along X."""

    storey: Names = column("Storey", "text")
    axial: Floats = column("Axial", "force")
    shear_x: Floats = column("Shear X", "force")
    shear_y: Floats = column("Shear Y", "force")
    overturning_x: Floats = column("Overturning X", "moment")
    overturning_y: Floats = column("Overturning Y", "moment")
    torsion: Floats = column("Torsion", "moment")


class StoreyStiffness(Table):
    """Storey shear over `drift`, which here is a length: that between the centres of mass."""

    storey: Names = column("Storey", "text")
    shear: Floats = column("Shear", "force")
    drift: Floats = column("Drift at CM", "displacement")
    stiffness: Floats = column("Stiffness", "stiffness")


class WallShare(Table):
    """The part of each storey's shear that walls and their confining columns take."""

    storey: Names = column("Storey", "text")
    shear: Floats = column("Storey shear", "force")
    wall_shear: Floats = column("In walls", "force")
    share: Floats = column("Share")


class Drifts(ByFloor):
    """Drift ratios. The ends are the plan's least and greatest coordinates across the direction."""

    centre: Floats = column("At CM")
    low_end: Floats = column("Low end")
    high_end: Floats = column("High end")
    worst: Floats = column("Worst")
    worst_at: Names = column("At", "text")


class Displacements(ByFloor):
    """The ends are the plan's least and greatest coordinates across the direction."""

    centre: Floats = column("At CM", "displacement")
    low_end: Floats = column("Low end", "displacement")
    high_end: Floats = column("High end", "displacement")
    worst: Floats = column("Worst", "displacement")
    worst_at: Names = column("At", "text")


class JointDisplacements(Table):
    """Translations and rotations in global axes."""

    storey: Names = column("Storey", "text")
    ux: Floats = column("ux", "displacement")
    uy: Floats = column("uy", "displacement")
    uz: Floats = column("uz", "displacement")
    rx: Floats = column("rx", "rotation")
    ry: Floats = column("ry", "rotation")
    rz: Floats = column("rz", "rotation")


class Reactions(Table):
    """What the supports do to the building, in global axes, with moments about (x, y, z)."""

    name: Names = column("Support", "text")
    x: Floats = column("x", "length")
    y: Floats = column("y", "length")
    z: Floats = column("z", "length")
    fx: Floats = column("Fx", "force")
    fy: Floats = column("Fy", "force")
    fz: Floats = column("Fz", "force")
    mx: Floats = column("Mx", "moment")
    my: Floats = column("My", "moment")
    mz: Floats = column("Mz", "moment")


class SectionForces(Table):
    """ETABS's P, V2, V3, T, M2 and M3: tension is positive, and so is a beam's sagging moment."""

    axial: Floats = column("P", "force")
    shear_major: Floats = column("V2", "force")
    shear_minor: Floats = column("V3", "force")
    torsion: Floats = column("T", "moment")
    moment_minor: Floats = column("M2", "moment")
    moment_major: Floats = column("M3", "moment")


class _Stations(Table):
    position: Floats = column("Position", "length")


class MemberForces(SectionForces, _Stations):
    """At positions measured from the member's start joint."""


class _Cuts(Table):
    name: Names = column("Name", "text")
    storey: Names = column("Storey", "text")
    side: Names = column("Side", "text")


class WallForces(SectionForces, _Cuts):
    """Two rows a storey: a pier's bottom and top, or a spandrel's start and end."""


class StaticForces(Table):
    """The code's equivalent static forces on the storeys above ground."""

    storey: Names = column("Storey", "text")
    weight: Floats = column("Weight", "force")
    force: Floats = column("Force", "force")
    shear: Floats = column("Shear", "force")


class Separation(Table):
    """The least distance from each floor to the lot line, or its share of a seismic joint."""

    storey: Names = column("Storey", "text")
    height: Floats = column("Height", "length")
    displacement: Floats = column("Displacement", "displacement")
    setback: Floats = column("Setback", "displacement")


class ResistingLines(Table):
    """Each frame or wall's share of its storey's shear, and the factor on its seismic forces in design."""

    storey: Names = column("Storey", "text")
    name: Names = column("Line", "text")
    share: Floats = column("Share")
    design_factor: Floats = column("Design factor")


class Rigour(Table):
    """Each code's drift over its limit, along X and along Y."""

    code: Names = column("Code", "text")
    x: Floats = column("X")
    y: Floats = column("Y")
