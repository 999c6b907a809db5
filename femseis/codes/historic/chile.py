"""Chile's NCh433.Of96, before its changes of 2009 and 2011."""

from dataclasses import dataclass

from femseis.codes.common_rules import Subject
from femseis.codes.historic.base import HistoricCode
from femseis.codes.nch433 import spectra
from femseis.codes.nch433.rules import DRIFT
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.model.spectrum import Spectrum
from femseis.rules import Rules

_T0_P = {"I": (0.15, 2.0), "II": (0.30, 1.5), "III": (0.75, 1.0), "IV": (1.20, 1.0)}
_I = {"A": 1.2, "B": 1.2, "C": 1.0, "D": 0.6}


@dataclass(frozen=True, kw_only=True)
class NCh433_1996(HistoricCode):
    """NCh433.Of96: its spectra and drift checks only.

    Args:
        zone: 1 to 3.
        soil: "I" to "IV".
        category: "A" to "D".
        r0: The modal reduction; 11 for concrete frames and walls.
    """

    zone: int
    soil: str
    category: str
    r0: float

    name = "NCh433.Of96"
    _CHOICES = {"zone": spectra.A0, "soil": _T0_P, "category": _I}
    _RANGES = {"r0": (1, 15)}
    _AMPLIFIER, _LEAST_SHEAR = "f_d", "I * A0 / 6"

    @property
    def parameters(self) -> dict[str, float]:
        t0, p = _T0_P[self.soil]
        return {"A0": spectra.A0[self.zone], "I": _I[self.category], "T0": t0, "p": p, "R0": self.r0}

    def ordinate(self, period: float) -> float:
        t0, p = _T0_P[self.soil]
        return _I[self.category] * spectra.A0[self.zone] * spectra.alpha(period, t0=t0, p=p)

    def reduction(self, period: float) -> float:
        """R*, for a building of this period; all its modes share it."""
        return spectra.r_star(period, t0=_T0_P[self.soil][0], r0=self.r0)

    def design_spectrum(self, *, period: float | None = None) -> Spectrum:
        if period is None:
            raise InputError(spectra.NO_PERIOD)
        return self._reduced_spectrum(v.positive("period", period))

    def amplification(self, period: float) -> float:
        return 1.0

    def allowed_drift(self, period: float) -> float:
        return 0.002

    def _declare_drift(self, rules: Rules[Subject]) -> None:
        rules.declared += DRIFT.declared
