"""Response-spectrum functions: tables, and the codes' spectra that ETABS stores by their parameters."""

import math
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

import numpy as np

from femseis.codes.nch433.spectra import SOILS
from femseis.codes.nec import elastic_shape
from femseis.errors import InputError
from femseis.etabs.account import reason
from femseis.etabs.context import Context
from femseis.etabs.expressions import Call, Quantity, Variable, call, evaluate, rounded
from femseis.etabs.records import Record, merged, quoted
from femseis.io.spectrum_table import read_table
from femseis.messages import msg
from femseis.units import g

_LONGEST = 30.0  # s; no analysis has a longer period
_PEAKS = np.arange(0, 2, 0.05)


@dataclass(frozen=True)
class Function:
    """An imported function. Its values are those of the spectrum `variable`, in g, times `factor`."""

    variable: Variable
    factor: float
    damping: float
    peak: float  # of its values


class _Curve(NamedTuple):
    spectrum: Call
    factor: float


class Spectra:
    def __init__(self, context: Context) -> None:
        self.context = context
        self._lines = context.source.grouped("FUNCTION")
        self._known: dict[str, Function | None] = {}

    def get(self, name: str, user: Record) -> Function | None:
        """The function of that name; None, and noted, if it cannot be imported."""
        lines = user.look_up("function", name, self._lines)
        if name not in self._known:
            record, account = merged(lines), self.context.account
            self._known[name] = None
            kind = record.word("SPECTYPE", "USER")
            builder = next((build for start, build in _BUILT_IN.items() if kind.startswith(start)), None)
            try:
                curve = builder(self.context, record) if builder else self._table(record, lines)
                peak = evaluate(curve.spectrum, {})(_PEAKS).max() / g * curve.factor if curve else 0.0
            except InputError as error:
                if str(error).startswith(f"{record.file}, line") and not builder:
                    raise
                account.skipped(msg("the spectrum {name}: {what}", name=quoted(name), what=reason(error)), record.line)
                return None
            if curve:
                variable = self.context.program.define("Spectra", name, curve.spectrum, record.line)
                self._known[name] = Function(variable, curve.factor, record.positive("DAMPRATIO", 0.05), peak)
                account.read(msg("spectra"), record.line)
            else:
                account.skipped(
                    msg("spectra of type {name} (in ETABS, convert them to user-defined)", name=quoted(kind)),
                    record.line,
                )
        return self._known[name]

    def close(self) -> None:
        for name, lines in self._lines.items():
            if name not in self._known:
                self.context.account.needless(msg("functions that no imported case uses"), lines[0].line)

    def _table(self, record: Record, lines: list[Record]) -> _Curve | None:
        numbers = [
            line.parse(word, "TIMEVAL") for line in lines for text in line.values("TIMEVAL") for word in text.split()
        ]
        if len(numbers) % 2:
            raise lines[-1].error("has a period with no value")
        periods, values = numbers[::2], numbers[1::2]
        if not numbers and "FILE" in record:
            # The path is of another computer, and no file is read but one beside the model.
            if record.word("DATATYPE", "T").startswith("F"):
                raise InputError(msg("its file is in frequencies. Convert it to user-defined in ETABS"))
            periods, values = read_table(_beside(Path(record.file), PureWindowsPath(record.text("FILE")).name))
        return _tabulated(periods, values, record.name()) if periods else None


def _beside(model: Path, name: str) -> Path:
    """The file of that name beside the model. Accents are read composed, and a disk may hold them apart."""
    composed, apart = (model.parent / unicodedata.normalize(form, name) for form in ("NFC", "NFD"))
    with suppress(OSError):  # reading it reports that
        if apart.exists() and not composed.exists():
            return apart
    return composed


def _tabulated(periods: list[float], values: list[float], name: str, factor: float = 1.0) -> _Curve:
    """The spectrum of a table. ETABS holds the end values beyond it, and allows a step at a repeated period."""
    rows = [(0.0, values[0])] if periods[0] > 0 else []
    for period, value in zip(periods, values, strict=True):
        repeated = rows and rows[-1][0] - 1e-5 < period <= rows[-1][0]
        rows.append((rows[-1][0] + 1e-6 if repeated else period, value))
    rows += [(max(_LONGEST, periods[-1] + 1), values[-1])]
    # Ordinates may be in any unit, which the case's scale factor supplies.
    size = 10.0 ** math.ceil(math.log10(max(values) / 10)) if max(values) > 10 else 1.0
    table = call(
        "Spectrum.from_table", *zip(*rows, strict=True), unit=Quantity(1 / size, "g"), name=name.strip() or "table"
    )
    return _Curve(table, factor * size)


def _elastic(code: str, **options: object) -> Call:
    return replace(call("elastic_spectrum"), on=call(f"codes.{code}", **options, system="concrete_frame"))


def _peru(context: Context, record: Record) -> _Curve | None:
    """E.030's Z U C S / R, with no floor on C / R. Editions 2014 to 2018 share it."""
    zone = record.pick("ZONE", {f"{prefix}{n}": n for n in range(1, 5) for prefix in ("ZONE", "")})
    use = record.pick("CATEGORY", {"A": 1.5, "A1": 1.5, "A2": 1.5, "B": 1.3, "C": 1.0})
    reduction = record.positive("R0") * record.positive("IA", 1) * record.positive("IP", 1)
    elastic = _elastic("E030", edition=2018, zone=zone, soil=record.word("SOILTYPE"), category="C")
    return _Curve(elastic, use / reduction)


def _chile(context: Context, record: Record) -> _Curve | None:
    """NCh433's elastic spectrum: R* is in the case's scale factor."""
    zone = record.pick("ZONE", {f"{prefix}{n}": n for n in range(1, 4) for prefix in ("ZONE", "")})
    soil = record.pick("SOILTYPE", {key: soil for n, soil in enumerate(SOILS, 1) for key in (str(n), soil)})
    category = record.pick(
        "CATEGORY", {key: c for n, c in enumerate(("I", "II", "III", "IV"), 1) for key in (str(n), c)}
    )
    # On soil A, ETABS 2016's results fit a spectrum without S. The greater of the two readings is taken.
    context.account.approximated(
        msg("ETABS's NCh433 spectrum, with the code's soil factor S but no less than 1; compare the base shears"),
        record.line,
    )
    return _Curve(_elastic("NCh433", zone=zone, soil=soil, category=category), 1 / min(SOILS[soil].s, 1.0))


def _ecuador(context: Context, record: Record) -> _Curve | None:
    """NEC's spectrum from the site's factors, as ETABS takes them, with no rising branch."""
    z = record.positive(record.first_of("Z", "ZONE", "ZONECOEFF"))
    eta, fa, fd, fs = map(record.positive, ("ETA", "FA", "FD", "FS"))
    corner, soft = 0.55 * fs * fd / fa, record.word("SOILTYPE") in ("E", "5")
    if not 0.01 < corner < _LONGEST / 2:
        raise InputError(msg("its plateau would end at {text} s", text=format(corner, "g")))
    periods = [rounded(t, 5) for t in np.geomspace(corner, _LONGEST, 120).tolist()]
    values = [rounded(z * fa * elastic_shape(t, eta=eta, t0=0, tc=corner, r=1.5 if soft else 1), 5) for t in periods]
    context.account.approximated(
        msg("ETABS's NEC spectrum, rebuilt from its parameters; compare the base shears"), record.line
    )
    return _tabulated(periods, values, record.name(), record.positive("I") / record.positive("R"))


_BUILT_IN: dict[str, Callable[[Context, Record], _Curve | None]] = {
    "PERU NTE E.030 201": _peru,
    "CHILE NORMA NCH433": _chile,
    "ECUADOR": _ecuador,
}
