"""Materials."""

from dataclasses import dataclass

from femseis.etabs.context import Context
from femseis.etabs.expressions import Call, Variable, call, rounded
from femseis.etabs.records import Record
from femseis.messages import msg
from femseis.units import g

# The class of each type, and the key and keyword of its strength.
_KINDS = {
    "CONCRETE": ("Concrete", "FC", "fc"),
    "MASONRY": ("Masonry", "FM", "fm"),
    "STEEL": ("Steel", "FY", "fy"),
    "COLDFORMED": ("Steel", "FY", "fy"),
}


@dataclass(frozen=True)
class Substance:
    variable: Variable
    kind: str
    modulus: float
    weight: float  # per volume
    mass_weight: float  # that of its mass, which version 9 gives apart


def substance(context: Context, user: Record, key: str = "MATERIAL", weight_factor: float = 1.0) -> Substance:
    """The material that a record names."""
    units, account = context.units, context.account
    record = context.defined("MATERIAL", user.text(key), user)
    weight = mass = units.si(record.number("WEIGHTPERVOLUME", record.number("W", 0)), 1, -3)
    for own in ("MASSPERVOLUME", "M"):
        mass = g * units.si(record.number(own), 1, -4) if own in record else mass
    kind, strength, keyword = _KINDS.get(
        record.word("TYPE", ""), _KINDS.get(record.word("DESIGNTYPE", ""), ("", "", ""))
    )
    strengths = {keyword: units.stress(record.number(strength))} if record.number(strength, 0) > 0 else {}
    if "E" not in record and "E1" in record:
        account.lost(msg("orthotropic materials, taken as isotropic with E1"), record.line_of("E1"))
    modulus = units.stress(record.positive("E1" if "E" not in record and "E1" in record else "E"))
    made = call(
        kind if strengths else "Material",
        **strengths,
        elastic_modulus=modulus,
        poisson=rounded(record.number("U", 0.3 if record.word("SYMTYPE", "") == "UNIAXIAL" else 0)),
        unit_weight=units.load(weight * weight_factor, 3),
    )
    account.read(msg("materials"), record.line)
    name = record.name() + " reweighted" * (weight_factor != 1)
    return Substance(
        context.program.define("Materials", name, made, record.line), made.name, modulus.value, weight, mass
    )


def rebar(context: Context, steel: Record, concrete: Record) -> Call:
    """Version 9 gives the strength of the bars with the concrete."""
    if "LONGBARMATERIAL" not in steel:
        return call(
            "Rebar",
            fy=context.units.stress(context.defined("MATERIAL", concrete.text("MATERIAL"), concrete).positive("FY")),
        )
    record = context.defined("MATERIAL", steel.text("LONGBARMATERIAL"), steel)
    return call(
        "Rebar",
        fy=context.units.stress(record.positive("FY")),
        elastic_modulus=context.units.stress(record.positive("E")),
    )
