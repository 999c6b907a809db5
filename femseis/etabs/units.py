"""The file's units, and those in which its script is written."""

from collections.abc import Sequence

from femseis import units as u
from femseis.errors import InputError
from femseis.etabs.account import Account
from femseis.etabs.expressions import Quantity, rounded
from femseis.etabs.records import EXPORT, Source, quoted
from femseis.messages import msg

_FORCES = {"LB": u.lbf, "KIP": u.kip, "N": u.N, "KN": u.kN, "KGF": u.kgf, "TON": u.tonf, "TONF": u.tonf}
_LENGTHS = {"IN": u.inch, "FT": u.ft, "MICRON": 1e-6, "MM": u.mm, "CM": u.cm, "M": u.m}
# The units in which a script is written, for each system of display.
_FORCE_UNITS = {"tonf-m": "kgf", "kN-m": "kN", "kip-ft": "kip"}
_STRESS_UNITS = {"tonf-m": Quantity(1, "kgf", "cm", 2), "kN-m": Quantity(1, "MPa"), "kip-ft": Quantity(1, "psi")}


class Units:
    def __init__(self, source: Source, account: Account) -> None:
        records = source.each("UNITS")
        if not records:
            raise InputError(f"{source.file}, line 1: The file has no UNITS line, so it is no ETABS model. {EXPORT}")
        force, length = self._names = [records[0].name(n).upper() for n in (0, 1)]
        for name, known in ((force, _FORCES), (length, _LENGTHS)):
            if name not in known:
                raise records[0].error(f"has the unit {quoted(name)}, which is none of {', '.join(known)}")
        for other in records:
            if [other.name(n).upper() for n in (0, 1)] != self._names:
                raise other.error(f"differs from the units on line {records[0].line}")
        self.force, self.length = _FORCES[force], _LENGTHS[length]
        self.display = "kN-m" if force in ("N", "KN") else "tonf-m"
        account.read(msg("units, {force} and {length}", force=force.lower(), length=length.lower()), records[0].line)

    def settle(self, heights: Sequence[float]) -> None:
        """Choose the units of display. ETABS saves many metric buildings in inches, as their storey heights show."""
        half_inches = [height / u.inch * 2 for height in heights]
        if self._names[0] in ("LB", "KIP") and all(abs(count - round(count)) < 0.005 for count in half_inches):
            self.display = "kip-ft"

    def si(self, value: float, *, force: int = 0, length: int = 0) -> float:
        """A value of the file in SI, given the powers of force and length in its unit."""
        return value * self.force**force * self.length**length

    def metres(self, value: float) -> float:
        return rounded(value * self.length)

    def load(self, value: float, per: int = 0) -> Quantity:
        """A force over a power of length, from SI to the units of the script."""
        unit = Quantity(1, _FORCE_UNITS[self.display], "ft" if self.display == "kip-ft" else "m", per)
        return Quantity(rounded(value / unit.value), unit.top, unit.bottom, per)

    def stress(self, value: float) -> Quantity:
        """A stress, from the file's units to those of the script."""
        unit = _STRESS_UNITS[self.display]
        return Quantity(rounded(self.si(value, force=1, length=-2) / unit.value), unit.top, unit.bottom, unit.power)
