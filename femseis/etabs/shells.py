"""The properties of walls, slabs and decks, as each area has them."""

from dataclasses import dataclass
from statistics import geometric_mean

from femseis.etabs.context import Context
from femseis.etabs.drawing import Shape
from femseis.etabs.expressions import Variable, call, rounded, unless
from femseis.etabs.materials import MaterialProperty, material_of
from femseis.etabs.records import Record
from femseis.messages import msg
from femseis.model.grid import TOLERANCE

HARMLESS = r".*MESH.*|ADDRESTRAINT|LINECONSTRAINT|CARDINALPOINT|PIER|SPANDREL|ANG|DIAPH|OPENING|HINGE.*|DESIGN.*"
_HARMLESS_PROPERTY = (
    r"NOTIONAL.*|.*RIGIDZONEAREA|NOTES|COLOR|.*STUD.*|DECK.*|PLATETYPE|TYPE|TB|.*RIB.*|.*DEPTH|CONCMATERIAL|ONEWAY.*"
)
_LEAST = 1e-6  # the least stiffness modifier
_LIMP = 1e-4  # the bending of a wall that is a membrane
_BENDING = ("M11", "M22", "M12")
_FACTORS = ("F11", "F22", "F12", *_BENDING, "V13", "V23", "M", "W")  # the last two are of the mass and the weight


@dataclass(frozen=True)
class Ribs:
    depth: float  # overall
    topping: float
    width: float
    spacing: float
    two_way: bool = False

    @property
    def thickness(self) -> float:
        """That of the solid slab of the same weight."""
        void = (1 - self.width / self.spacing) ** (2 if self.two_way else 1)
        return self.topping + (self.depth - self.topping) * (1 - void)

    @property
    def inertia(self) -> float:
        """The second moment per width; with ribs one way, the geometric mean of the two directions."""
        rib = (self.depth - self.topping) * self.width / self.spacing
        centroidal = (self.topping**3 + rib * (self.depth - self.topping) ** 2) / 12
        along = centroidal + self.topping * rib / (self.topping + rib) * (self.depth / 2) ** 2
        return along if self.two_way else geometric_mean((along, self.topping**3 / 12))


@dataclass(frozen=True)
class AreaSection:
    """The section of one wall, slab or deck, with the modifiers of both its property and its area."""

    record: Record
    material_key: str
    material: MaterialProperty
    thickness: float
    bends: bool
    one_way: bool
    ribs: Ribs | None
    sheeting: float  # the weight per area of a deck's steel
    factors: dict[str, float]

    @property
    def weight(self) -> float:
        """Its weight per area."""
        return (self.thickness * self.material.weight + self.sheeting) * self.factors["W"]

    @property
    def mass_weight(self) -> float:
        return (self.thickness * self.material.mass_weight + self.sheeting) * self.factors["M"]


def area_section_of(context: Context, shape: Shape) -> AreaSection | None:
    """An area's section; None, and noted, if its kind is not known."""
    area, units = shape.record, context.units
    record = context.defined("SHELLPROP", area.text("SECTION"), area)
    model, deck = record.word("MODELINGTYPE", record.word("TYPE", "")), record.word("PROPTYPE") == "DECK"

    def size(*keys: str) -> float:
        return units.metres(record.positive(record.first_of(*keys)))

    ribs, sheeting, key = None, 0.0, "MATERIAL"
    if deck:
        kind, key = record.word("DECKTYPE"), "CONCMATERIAL"
        sheet_weight = units.si(record.number("DECKUNITWEIGHT", record.number("WEIGHT", 0)), force=1, length=-2)
        sheeting = sheet_weight if kind in ("FILLED", "UNFILLED") else 0.0
        if kind == "UNFILLED":
            key, thickness = "DECKMATERIAL", size("DECKSHEARTHICKNESS", "SHEARTHICKNESS")
            sheeting -= thickness * material_of(context, record, key).weight
        else:
            thickness = size("DECKSLABDEPTH", "SLABDEPTH")
        if kind == "FILLED":
            width = (size("DECKRIBWIDTHTOP", "RIBWIDTH") + size("DECKRIBWIDTHBOTTOM", "RIBWIDTH")) / 2
            depth = rounded(thickness + size("DECKRIBDEPTH", "RIBDEPTH"))
            ribs = Ribs(depth, topping=thickness, width=rounded(width), spacing=size("DECKRIBSPACING", "RIBSPACING"))
    elif model in ("SHELLTHIN", "SHELLTHICK", "MEMBRANE", "SHELL", "PLATE"):
        thickness = size("WALLTHICKNESS", "SLABTHICKNESS", "TM")
        if model == "SHELLTHICK" or record.word("PLATETYPE", "") == "THICK":
            context.account.approximated(msg("thick shells, taken as thin"), record.line)
        if (kind := record.word("SLABTYPE", "")) in ("RIBBED", "WAFFLE"):
            width = (size("SLABRIBWIDTHTOP") + size("SLABRIBWIDTHBOTTOM")) / 2
            spacing = (size("SLABRIBSPACING", "SLABRIBSPACING1") + size("SLABRIBSPACING", "SLABRIBSPACING2")) / 2
            ribs = Ribs(size("OVERALLDEPTH"), thickness, rounded(width), rounded(spacing), two_way=kind == "WAFFLE")
    else:
        context.account.lost(msg("walls and slabs that are layered or composite"), shape.line)
        return None
    if ribs and (ribs.width >= ribs.spacing or ribs.depth <= ribs.topping):
        thickness, ribs = ribs.depth, None
    factors = {name: record.number(f"{name}MOD", 1) * area.number(f"PROPMOD{name}", 1) for name in _FACTORS}
    if "TB" in record and not deck:  # version 9 has a thickness for bending
        factors |= {name: factors[name] * (size("TB") / thickness) ** 3 for name in _BENDING}
    if area.yes("TRANSFORMSTIFFNESSFOROFFSETS") and area.word("CARDINALPOINT", "MIDDLE") != "MIDDLE":
        context.account.lost(msg("the offsets of areas whose stiffness follows their insertion point"), shape.line)
    section = AreaSection(
        record,
        one_way=deck or record.yes("ONEWAYLOADDIST") or record.yes("ONEWAY"),
        material_key=key,
        material=material_of(context, record, key),
        thickness=rounded(ribs.thickness if ribs else thickness),
        bends=not deck and model != "MEMBRANE",
        ribs=ribs,
        sheeting=sheeting,
        factors=factors,
    )
    context.close(record, _HARMLESS_PROPERTY)
    context.account.read(msg("wall and slab properties"), record.line)
    return section


def shell_modifiers(context: Context, section: AreaSection, line: int, along: str | None = None) -> Variable | None:
    """A section's modifiers: one in the plane and one out of it. `along` is the axis that governs in a wall."""
    factor = {name: max(value, _LEAST) for name, value in section.factors.items()}
    in_plane = factor[f"F{along}"] if along else geometric_mean((factor["F11"], factor["F22"]))
    bending = factor[f"M{along}"] if along else geometric_mean((factor["M11"], factor["M22"]))
    shear = factor["F12"]
    if factor["F11"] != factor["F22"] or (section.bends and len({factor[name] for name in _BENDING}) > 1):
        context.account.approximated(msg("shell modifiers that differ by direction"), line)
    if section.ribs:
        context.account.approximated(msg("ribbed slabs and decks of shells, made alike in all directions"), line)
        in_plane, shear = (value * section.ribs.topping / section.thickness for value in (in_plane, shear))
        bending *= 12 * section.ribs.inertia / section.thickness**3
    if not section.bends:
        bending = _LIMP if along else 1.0
    in_plane, shear, bending = (rounded(max(value, _LEAST)) for value in (in_plane, shear, bending))
    if section.bends and shear != in_plane:
        context.account.approximated(
            msg(
                "the twisting stiffness of shells, which is also multiplied by their F12 modifier "
                "over that of F11 or F22"
            ),
            line,
        )
    made = call(
        "ShellModifiers",
        in_plane=unless(in_plane, 1),
        shear=unless(shear, in_plane),
        out_of_plane=unless(bending, 1),
        weight=unless(section.factors["W"], 1),
    )
    return context.program.define("Sections", "shell modifiers", made, line) if made.options else None


def default_mesh_size(context: Context, key: str) -> float:
    options = context.source.each("AUTOMESHOPTIONS", "AUTORECTMESH")
    sizes = [context.units.metres(record.positive(key)) for record in options if key in record]
    return sizes[0] if sizes else 1.25


def own_mesh_size(context: Context, record: Record, key: str) -> float:
    """The size of the elements of an area that is meshed automatically."""
    size = context.units.metres(record.positive("MAXMESHSIZE")) if "MAXMESHSIZE" in record else None
    return size or default_mesh_size(context, key)


def within_limits(size: float) -> float:
    return round(min(max(size, 20 * TOLERANCE), 100.0), 3)
