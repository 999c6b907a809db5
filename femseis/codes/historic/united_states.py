"""The Uniform Building Code of 1997 and the International Building Code of 2000."""

from dataclasses import dataclass

import numpy as np

from femseis.codes.common_rules import Subject
from femseis.codes.historic.base import HistoricCode
from femseis.errors import InputError
from femseis.rules import Rules, Working, claim

_ZONES = ("1", "2A", "2B", "3", "4")
_CA_CV = {  # in each of _ZONES
    "SA": ((0.06, 0.12, 0.16, 0.24, 0.32), (0.06, 0.12, 0.16, 0.24, 0.32)),
    "SB": ((0.08, 0.15, 0.20, 0.30, 0.40), (0.08, 0.15, 0.20, 0.30, 0.40)),
    "SC": ((0.09, 0.18, 0.24, 0.33, 0.40), (0.13, 0.25, 0.32, 0.45, 0.56)),
    "SD": ((0.12, 0.22, 0.28, 0.36, 0.44), (0.18, 0.32, 0.40, 0.54, 0.64)),
    "SE": ((0.19, 0.30, 0.34, 0.36, 0.36), (0.26, 0.50, 0.64, 0.84, 0.96)),
}
_UBC_I = {"essential": 1.25, "hazardous": 1.25, "special": 1.0, "ordinary": 1.0}

_SS, _S1 = (0.25, 0.50, 0.75, 1.00, 1.25), (0.1, 0.2, 0.3, 0.4, 0.5)
_FA_FV = {  # at each of _SS and _S1; soil E needs a study beyond its last
    "A": ((0.8,) * 5, (0.8,) * 5),
    "B": ((1.0,) * 5, (1.0,) * 5),
    "C": ((1.2, 1.2, 1.1, 1.0, 1.0), (1.7, 1.6, 1.5, 1.4, 1.3)),
    "D": ((1.6, 1.4, 1.2, 1.1, 1.0), (2.4, 2.0, 1.8, 1.6, 1.5)),
    "E": ((2.5, 1.7, 1.2, 0.9), (3.5, 3.2, 2.8, 2.4)),
}
_IBC_I = {"I": 1.00, "II": 1.25, "III": 1.50}
_IBC_LIMITS = {  # for use groups I to III
    "other": (0.020, 0.015, 0.010),
    "low_with_tolerant_finishes": (0.025, 0.020, 0.015),
    "masonry_cantilever_wall": (0.010, 0.010, 0.010),
    "masonry_wall": (0.007, 0.007, 0.007),
    "masonry_wall_frame": (0.013, 0.013, 0.010),
}


def _shape(period: float, plateau: float, at_one_second: float) -> float:
    corner = at_one_second / plateau
    return plateau * min(0.4 + 3 * period / corner, corner / max(period, corner))


@dataclass(frozen=True, kw_only=True)
class UBC97(HistoricCode):
    """UBC 1997: its spectra and drift check only.

    Args:
        zone: "1", "2A", "2B", "3" or "4".
        soil: "SA" to "SE".
        category: "essential", "hazardous", "special" or "ordinary".
        r: The reduction. Drift does not depend on it.
        na: The near-source factor on Ca, which zone 4 needs.
        nv: The same, on Cv.
    """

    zone: str | int
    soil: str
    category: str
    r: float
    na: float | None = None
    nv: float | None = None

    name = "UBC-97"
    _CHOICES = {"zone": _ZONES, "soil": _CA_CV, "category": _UBC_I}
    _RANGES = {"r": (1, 8.5)}
    _STUDY = "SF"
    _AMPLIFIER = "0.7 * R"

    def __post_init__(self) -> None:
        if type(self.zone) is int:
            object.__setattr__(self, "zone", str(self.zone))
        super().__post_init__()
        self._check_optional(na=(1, 1.5), nv=(1, 2))
        if any((factor is None) == (self.zone == "4") for factor in (self.na, self.nv)):
            raise InputError(f"UBC97 has zone={self.zone!r}, na={self.na}, nv={self.nv}. Give both in zone 4 alone.")

    @property
    def parameters(self) -> dict[str, float]:
        ca, cv = (row[_ZONES.index(str(self.zone))] for row in _CA_CV[self.soil])
        return {"Ca": ca * (self.na or 1), "Cv": cv * (self.nv or 1), "I": _UBC_I[self.category], "R": self.r}

    def ordinate(self, period: float) -> float:
        p = self.parameters
        return p["I"] * _shape(period, 2.5 * p["Ca"], p["Cv"])

    def reduction(self, period: float) -> float:
        return self.r

    def allowed_drift(self, period: float) -> float:
        return 0.025 if period < 0.7 else 0.020


@dataclass(frozen=True, kw_only=True)
class IBC2000(HistoricCode):
    """IBC 2000: its spectra and drift check only.

    Args:
        ss: The mapped acceleration at short periods, in g.
        s1: The same, at 1 s.
        soil: The site class, "A" to "E".
        category: The use group, "I" to "III".
        r: The reduction.
        cd: The deflection amplification.
        structure: For the drift limit: "other", "low_with_tolerant_finishes" (up to four storeys),
            "masonry_cantilever_wall", "masonry_wall" or "masonry_wall_frame".
    """

    ss: float
    s1: float
    soil: str
    category: str
    r: float
    cd: float
    structure: str = "other"

    name = "IBC-2000"
    _CHOICES = {"soil": _FA_FV, "category": _IBC_I, "structure": _IBC_LIMITS}
    _RANGES = {"ss": (0.01, 4), "s1": (0.01, 2), "r": (1, 8), "cd": (1, 8)}
    _STUDY = "F"
    _AMPLIFIER, _LEAST_SHEAR = "Cd / I", "0.044 * SDS * I"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.soil == "E" and (self.ss > 1.0 or self.s1 > 0.4):
            raise InputError(
                f"IBC-2000 soil 'E' with ss={self.ss:g} and s1={self.s1:g} needs a site study; its table ends at "
                "ss=1 and s1=0.4. Choose from 'A', 'B', 'C', 'D'."
            )

    @property
    def parameters(self) -> dict[str, float]:
        mapped = zip((self.ss, self.s1), (_SS, _S1), _FA_FV[self.soil], strict=True)
        fa, fv = (float(np.interp(value, columns[: len(row)], row)) for value, columns, row in mapped)
        site = {"Fa": fa, "Fv": fv, "SDS": 2 / 3 * fa * self.ss, "SD1": 2 / 3 * fv * self.s1}
        return {**site, "I": _IBC_I[self.category], "R": self.r, "Cd": self.cd}

    def ordinate(self, period: float) -> float:
        p = self.parameters
        return p["I"] * _shape(period, p["SDS"], p["SD1"])

    def reduction(self, period: float) -> float:
        return self.r

    def allowed_drift(self, period: float) -> float:
        return _IBC_LIMITS[self.structure][list(_IBC_I).index(self.category)]

    def _declare_scope(self, rules: Rules[Subject]) -> None:
        @rules.check("Storeys allowed", clause=self.drift_clause)
        def storeys(building: Subject) -> Working:
            return claim("N <= 4", N=building.facts.storeys).where(self.structure == "low_with_tolerant_finishes")

        super()._declare_scope(rules)
