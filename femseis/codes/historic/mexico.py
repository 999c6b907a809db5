"""Mexico's MOC-93, for the country, and NTCDS-96, for Mexico City."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from femseis.codes.historic.base import HistoricCode
from femseis.messages import msg
from femseis.model import validate as v


class _Site(NamedTuple):
    c: float
    a0: float
    ta: float
    tb: float
    r: float


_CITY = {
    "I": _Site(0.16, 0.04, 0.20, 1.35, 1.00),
    "II": _Site(0.32, 0.08, 0.20, 1.35, 1.33),
    "IIIa": _Site(0.40, 0.10, 0.53, 1.80, 2.00),
    "IIIb": _Site(0.45, 0.11, 0.85, 3.00, 2.00),
    "IIIc": _Site(0.40, 0.10, 1.25, 4.20, 2.00),
    "IIId": _Site(0.30, 0.10, 0.85, 4.20, 2.00),
}
_SOILS = ("I", "II", "III")
_COUNTRY = {  # on each of _SOILS
    "A": (_Site(0.08, 0.02, 0.2, 0.6, 0.5), _Site(0.16, 0.04, 0.3, 1.5, 0.67), _Site(0.20, 0.05, 0.6, 2.9, 1.0)),
    "B": (_Site(0.14, 0.04, 0.2, 0.6, 0.5), _Site(0.30, 0.08, 0.3, 1.5, 0.67), _Site(0.36, 0.10, 0.6, 2.9, 1.0)),
    "C": (_Site(0.36, 0.36, 0.0, 0.6, 0.5), _Site(0.64, 0.64, 0.0, 1.4, 0.67), _Site(0.64, 0.64, 0.0, 1.9, 1.0)),
    "D": (_Site(0.50, 0.50, 0.0, 0.6, 0.5), _Site(0.86, 0.86, 0.0, 1.2, 0.67), _Site(0.86, 0.86, 0.0, 1.7, 1.0)),
}


@dataclass(frozen=True, kw_only=True)
class _Mexican(HistoricCode):
    zone: str
    q: float
    brittle_finishes: bool = True

    accidental_eccentricity = 0.10
    _RANGES = {"q": (1, 4)}
    _AMPLIFIER, _LEAST_SHEAR = "Q", "0.25 * c / R_T"
    _RECALLED = (msg("the eccentricity of 10 %"), msg("that drifts are multiplied by Q, not Q'"))

    def __post_init__(self) -> None:
        super().__post_init__()
        v.flag("brittle_finishes", self.brittle_finishes)

    @property
    @abstractmethod
    def _site(self) -> _Site: ...

    @property
    def parameters(self) -> dict[str, float]:
        site = self._site
        return {"c": site.c, "a0": site.a0, "Ta": site.ta, "Tb": site.tb, "r": site.r, "Q": self.q}

    def ordinate(self, period: float) -> float:
        c, a0, ta, tb, r = self._site
        return a0 + (c - a0) * period / ta if period < ta else c * (tb / max(period, tb)) ** r

    def reduction(self, period: float) -> float:
        """Q'."""
        return 1 + (self.q - 1) * period / self._site.ta if period < self._site.ta else self.q

    def allowed_drift(self, period: float) -> float:
        return 0.006 if self.brittle_finishes else 0.012


@dataclass(frozen=True, kw_only=True)
class MOC93(_Mexican):
    """MOC-93, for ordinary buildings: its spectra and drift check only.

    Args:
        zone: "A" to "D".
        soil: "I" to "III".
        q: The behaviour factor, 1 to 4.
        brittle_finishes: False where brittle elements are absent or separated, which doubles the drift limit.
    """

    soil: str

    name = "MOC-93"
    _CHOICES = {"zone": _COUNTRY, "soil": _SOILS}

    @property
    def _site(self) -> _Site:
        return _COUNTRY[self.zone][_SOILS.index(self.soil)]


@dataclass(frozen=True, kw_only=True)
class NTCDS96(_Mexican):
    """NTCDS-96, for ordinary buildings: its spectra and drift check only. Its zones match the edition of 2004.

    Args:
        zone: "I", "II" or "IIIa" to "IIId".
        q: The behaviour factor, 1 to 4.
        brittle_finishes: False where brittle elements are absent or separated, which doubles the drift limit.
    """

    name = "NTCDS-96"
    _CHOICES = {"zone": _CITY}

    @property
    def _site(self) -> _Site:
        return _CITY[self.zone]
