"""Frame sections."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import shapely
from shapely import affinity

from femseis.errors import InputError
from femseis.etabs import outlines
from femseis.etabs.context import Context
from femseis.etabs.expressions import Call, Variable, call, evaluate, rounded
from femseis.etabs.materials import MaterialProperty, material_of
from femseis.etabs.records import Record, quoted
from femseis.messages import Message, msg
from femseis.model.materials import Material
from femseis.model.sections import Section
from femseis.model.validate import allow_unusual_magnitudes

_SHAPES = {
    "RECTANGLE": ("CONCRETE RECTANGULAR", "RECTANGULAR", "STEEL PLATE", "BUCKLING RESTRAINED BRACE"),
    "CIRCLE": ("CONCRETE CIRCLE", "CIRCLE", "STEEL ROD"),
    "T": ("CONCRETE TEE", "TEE"),
    "L": ("CONCRETE L", "ANGLE"),
    "I": ("STEEL I/WIDE FLANGE", "I/WIDE FLANGE"),
    "CHANNEL": ("STEEL CHANNEL", "CHANNEL"),
    "TEE": ("STEEL TEE",),
    "ANGLE": ("STEEL ANGLE",),
    "DOUBLE ANGLE": ("STEEL DOUBLE ANGLE", "DOUBLE ANGLE"),
    "TUBE": ("STEEL TUBE", "BOX/TUBE", "CONCRETE BOX"),
    "PIPE": ("STEEL PIPE", "PIPE", "CONCRETE PIPE"),
    "GENERAL": ("GENERAL",),
    "DRAWN": ("SD SECTION",),
}
_KIND = {name: kind for kind, names in _SHAPES.items() for name in names}
# For each argument of a GeneralSection: its key, and the power of length in its unit.
_GENERAL = {
    "area": ("AREA", 2),
    "inertia_major": ("I33", 4),
    "inertia_minor": ("I22", 4),
    "torsion_constant": ("TORSION", 4),
}
_GENERAL_OPTIONAL = {
    "shear_area_major": ("AS2", 2),
    "shear_area_minor": ("AS3", 2),
    "depth": ("D", 1),
    "width": ("B", 1),
}
_HARMLESS = r"NOTIONAL.*|.*RIGIDZONEAREA|NOTES|FILE|COLOR|[SRZ](22|33).*|OFFSET.*|R|RAD|MIRROR[23]"


@dataclass(frozen=True)
class FrameSection:
    variable: Variable
    record: Record
    material: MaterialProperty
    geometry: Section  # its material is a stand-in
    weighed_area: float


class FrameSections:
    def __init__(self, context: Context) -> None:
        self.context = context
        self._known: dict[tuple[str, str], FrameSection | None] = {}
        self._drawn = context.source.grouped("SDSECTION")

    def of(self, member: Record) -> FrameSection | None:
        """A member's section; None if the file does not say enough about it."""
        key = member.text("SECTION"), member.text("MATERIALOVERWRITE", "")
        if key not in self._known:
            self._known[key] = self._read(self.context.defined("FRAMESECTION", key[0], member), member)
        return self._known[key]

    def _read(self, record: Record, member: Record) -> FrameSection | None:
        context, shape = self.context, record.word("SHAPE")
        rolled = shape[:1] in ("W", "H", "I") and all(key in record for key in ("D", "B", "TF", "TW"))
        kind = _KIND.get(shape, "I" if rolled else None)
        if kind is None or (made := self._geometry(kind, record)) is None:
            return None
        if "MATERIALOVERWRITE" in member:
            material = material_of(context, member, "MATERIALOVERWRITE")
        else:
            material = material_of(context, record)
        try:
            with allow_unusual_magnitudes():
                section = evaluate(made.adding(material=Material(elastic_modulus=1e9, unit_weight=0)), {})
        except InputError as error:
            raise record.error(f"cannot be made: {str(error).rstrip('.')}") from None
        area = section.properties.area
        if kind in ("T", "L") and record.yes("IGNOREFLANGEAREA"):  # the slab weighs it
            area = section.depth * section.web_thickness
        context.account.read(msg("frame sections"), record.line)
        variable = context.program.define(
            "Sections", record.name(), made.adding(material=material.variable), record.line
        )
        return FrameSection(variable, record, material, section, area)

    def close(self) -> None:
        for section in filter(None, self._known.values()):
            self.context.close(section.record, _HARMLESS + "|MATERIAL|.{1,2}MOD")

    def _geometry(self, kind: str, record: Record) -> Call | None:
        units, account = self.context.units, self.context.account

        def size(key: str) -> float:
            if not 1e-5 < (metres := units.metres(record.positive(key))) < 1e3:
                raise record.error(f"has {key} of {metres:g} m", key)
            return metres

        if kind == "RECTANGLE":
            return call("Rectangle", width=size("B"), depth=size("D"))
        if kind == "CIRCLE":
            return call("Circle", diameter=size("D"))
        if kind in ("T", "L"):
            web = rounded((size("TW") + size("TWB" if "TWB" in record else "TW")) / 2)
            if web >= size("B") or size("TF") >= size("D"):
                return call("Rectangle", width=size("B"), depth=size("D"))
            account.approximated(msg("the torsion, shear areas and taper of T and L sections"), record.line)
            # ETABS draws the web of an L on the side of +3. A half turn stands for a mirror about axis 3.
            mirrored = record.yes("MIRROR2") == record.yes("MIRROR3") if kind == "L" else None
            sizes = {"width": size("B"), "depth": size("D"), "web_thickness": web, "flange_thickness": size("TF")}
            return call(f"{kind}Section", **sizes, mirrored=mirrored)
        if kind == "GENERAL":
            if record.number("I23", 0):
                account.approximated(msg("products of inertia, which are left out"), record.line_of("I23"))
            values = {
                name: rounded(units.si(record.number(key, 0), length=power))
                for name, (key, power) in (_GENERAL | _GENERAL_OPTIONAL).items()
            }
            return call("GeneralSection", **{name: x for name, x in values.items() if x or name in _GENERAL})
        outline, torsion = (
            (self._designed(record), None) if kind == "DRAWN" else outlines.steel_outline(kind, record, size)
        )
        if outline is None or outline.area < 1e-10:
            return None
        account.approximated(
            msg(
                "sections given by their outline, whose torsion and shear areas are estimates; "
                "fillets and the product of inertia are left out"
            ),
            record.line,
        )
        return call("GeneralSection", **{name: rounded(x) for name, x in outlines.properties(outline, torsion).items()})

    def _designed(self, record: Record) -> Any:
        """The outline of a section from the Section Designer; None unless it is all known and of one material."""
        shapes, angle = defaultdict(list), 90.0
        for line in self._drawn.get(record.name(), ()):
            if "SHAPE" in line:
                shapes[line.text("SHAPE")].append(line)
            else:
                angle = line.number("ANGLE", angle)

        def size(line: Record, key: str) -> float:
            if abs(metres := self.context.units.metres(line.number(key, 0))) > 1e3:
                raise line.error(f"has {key} of {metres:g} m", key)
            return metres

        parts = [
            (outlines.drawn_outline(lines, size), lines[0].text("MATERIAL", record.text("MATERIAL")))
            for lines in shapes.values()
        ]
        if any(part is None or (part.area and material != record.text("MATERIAL")) for part, material in parts):
            return None
        return affinity.rotate(shapely.union_all([part for part, _ in parts]), 90 - angle, origin=(0, 0))


def unknown_shape(context: Context, member: Record) -> Message:
    shape = context.defined("FRAMESECTION", member.text("SECTION"), member).text("SHAPE")
    return msg(
        "members of shape {name}, whose properties the file does not give (use a General section)", name=quoted(shape)
    )
