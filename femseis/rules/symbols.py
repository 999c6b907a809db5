"""The names in formulas, each with its symbol, quantity and meaning. A name has one meaning in the whole report."""

from functools import cache
from typing import NamedTuple

from femseis.messages import term
from femseis.units import DISPLAY_SYSTEMS, MPa, cm, display_unit, kgf, m, mm


class Symbol(NamedTuple):
    text: str  # as it is printed, with subscripts as in "b_{w}"
    quantity: str  # picks its unit; a "size" is a length that is shown in the unit of displacements
    meaning: str


class Unit(NamedTuple):
    """One that a formula may name, as in `25 * cm`."""

    label: str
    size: float
    quantity: str


SYMBOLS: dict[str, Symbol] = {}
UNITS = {
    "m": Unit("m", m, "length"),
    "cm": Unit("cm", cm, "size"),
    "mm": Unit("mm", mm, "size"),
    "cm2": Unit("cm^{2}", cm**2, "area"),
    "kgf_cm2": Unit("kgf/cm^{2}", kgf / cm**2, "stress"),
    "MPa": Unit("MPa", MPa, "stress"),
}


def symbol(name: str, text: str, quantity: str, meaning: str) -> None:
    """Declare a name for formulas: beside the rule that needs it, or in a `symbols.py` if several do."""
    declared = Symbol(text, quantity, term(meaning))
    if SYMBOLS.setdefault(name, declared) != declared:
        raise ValueError(f"{name!r} already means {SYMBOLS[name].meaning!r} in formulas. Choose another name.")


@cache
def unit_of(quantity: str, system: str, *, own: bool = False) -> tuple[str, float]:
    """Label and SI size. With `own`, as an empirical formula needs: all from the system's force and length."""
    (force, force_size), (length, length_size), (small, small_size), _ = DISPLAY_SYSTEMS[system]
    if quantity == "plan_area" or (own and quantity == "area"):
        return f"{length}^{{2}}", length_size**2
    if own and quantity == "stress":
        return f"{force}/{length}^{{2}}", force_size / length_size**2
    if quantity == "section_modulus":
        return f"{small}^{{3}}", small_size**3
    if quantity == "unit_weight":
        return f"{force}/{length}^{{3}}", force_size / length_size**3
    if quantity == "size":
        quantity = "length" if own else "displacement"
    label, size = display_unit(system, quantity)
    return label.replace("2", "^{2}"), size
