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
# The units of force, and of stress, in each system of display.
_WRITTEN = {
    "tonf-m": ("kgf", Quantity(1, "kgf", "cm", 2)),
    "kN-m": ("kN", Quantity(1, "MPa")),
    "kip-ft": ("kip", Quantity(1, "psi")),
}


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
        """ETABS saves many metric buildings in pounds and inches, which shows in their storey heights."""
        if self._names[0] in ("LB", "KIP") and all(
            abs(h / u.inch * 2 - round(h / u.inch * 2)) < 0.005 for h in heights
        ):
            self.display = "kip-ft"

    def si(self, value: float, force: int = 0, length: int = 0) -> float:
        return value * self.force**force * self.length**length

    def metres(self, value: float) -> float:
        return rounded(value * self.length)

    def load(self, value: float, per: int = 0) -> Quantity:
        """From SI: a force over a power of length."""
        unit = Quantity(1, _WRITTEN[self.display][0], "ft" if self.display == "kip-ft" else "m", per)
        return Quantity(rounded(value / unit.value), unit.top, unit.bottom, per)

    def stress(self, value: float) -> Quantity:
        """From the file's units."""
        unit = _WRITTEN[self.display][1]
        return Quantity(rounded(self.si(value, 1, -2) / unit.value), unit.top, unit.bottom, unit.power)
