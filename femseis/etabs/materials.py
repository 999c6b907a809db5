"""The materials of sections, and the steel of their bars."""

from dataclasses import dataclass

from femseis.etabs.context import Context
from femseis.etabs.expressions import Call, Variable, call, rounded
from femseis.etabs.records import Record
from femseis.messages import msg
from femseis.units import g

# The class of each type, and the key of its strength.
_KINDS = {
    "CONCRETE": ("Concrete", "FC"),
    "MASONRY": ("Masonry", "FM"),
    "STEEL": ("Steel", "FY"),
    "COLDFORMED": ("Steel", "FY"),
}


@dataclass(frozen=True)
class MaterialProperty:
    variable: Variable
    kind: str  # the name of femseis's class
    weight: float  # per volume
    mass_weight: float  # that of its mass, which version 9 gives apart


def material_of(context: Context, user: Record, key: str = "MATERIAL", weight_factor: float = 1.0) -> MaterialProperty:
    """The material that a record names."""
    units, account = context.units, context.account
    record = context.defined("MATERIAL", user.text(key), user)
    weight = mass = units.si(record.number("WEIGHTPERVOLUME", record.number("W", 0)), force=1, length=-3)
    for mass_key in ("MASSPERVOLUME", "M"):
        if mass_key in record:
            mass = g * units.si(record.number(mass_key), force=1, length=-4)
    kind, strength_key = _KINDS.get(record.word("TYPE", ""), _KINDS.get(record.word("DESIGNTYPE", ""), ("", "")))
    strength = record.number(strength_key, 0)
    strengths = {strength_key.lower(): units.stress(strength)} if strength > 0 else {}
    modulus_key = record.first_of("E", "E1")
    if modulus_key == "E1":
        account.lost(msg("orthotropic materials, taken as isotropic with E1"), record.line_of("E1"))
    made = call(
        kind if strengths else "Material",
        **strengths,
        elastic_modulus=units.stress(record.positive(modulus_key)),
        poisson=rounded(record.number("U", 0.3 if record.word("SYMTYPE", "") == "UNIAXIAL" else 0)),
        unit_weight=units.load(weight * weight_factor, 3),
    )
    account.read(msg("materials"), record.line)
    name = record.name() if weight_factor == 1 else f"{record.name()} reweighted"
    return MaterialProperty(context.program.define("Materials", name, made, record.line), made.name, weight, mass)


def rebar(context: Context, steel: Record, concrete: Record) -> Call:
    """The steel of a section's bars. Version 9 gives its strength with the concrete."""
    stress = context.units.stress
    if "LONGBARMATERIAL" not in steel:
        record = context.defined("MATERIAL", concrete.text("MATERIAL"), concrete)
        return call("Rebar", fy=stress(record.positive("FY")))
    record = context.defined("MATERIAL", steel.text("LONGBARMATERIAL"), steel)
    return call("Rebar", fy=stress(record.positive("FY")), elastic_modulus=stress(record.positive("E")))
