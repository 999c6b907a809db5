"""NCh433's options, parameters and spectra."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from femseis.codes.base import PeriodRule
from femseis.codes.national import NationalCode
from femseis.codes.nch433 import spectra
from femseis.codes.nch433.provisions import Nch433Provisions
from femseis.codes.nch433.spectra import A0, SOILS
from femseis.errors import InputError
from femseis.messages import msg
from femseis.model import validate as v
from femseis.model.spectrum import Spectrum
from femseis.units import g

_I = {"I": 0.6, "II": 1.0, "III": 1.2, "IV": 1.2}  # Table 6.1
_R_R0 = {  # Table 5.1
    "concrete_frame": (7, 11),
    "concrete_dual": (7, 11),
    "concrete_wall": (7, 11),
    "concrete_wall_with_masonry": (6, 9),  # concrete walls take at least half of every storey's shear
    "confined_masonry": (4, 4),
    "grouted_masonry": (4, 4),
    "reinforced_masonry": (3, 3),
    "timber": (5.5, 7),
    "steel_smf": (7, 11),
    "steel_imf": (5, 6),
    "steel_omf": (4, 5),
    "steel_stmf": (6, 10),
    "steel_scbf": (5.5, 8),
    "steel_ocbf": (3, 5),
    "steel_ebf": (6, 10),
}


@dataclass(frozen=True, kw_only=True)
class NCh433(NationalCode):
    """Chile's NCh433 with DS61. See `Code` for the options that all codes share; `period` is T*.

    Args:
        zone: 1 to 3.
        soil: "A" to "E".
        category: "I" to "IV".
        system: Such as "concrete_frame", "concrete_wall" or "confined_masonry"; or one for X and one for Y, which
            then both take the lower reduction.
        setback: The distance to the lot line, or one along X and one along Y.
        crowded: Whether crowds are usual, which puts half the live load in the mass. By default, category III.
        cap_shear: False keeps member forces above the maximum base shear of 6.3.7.2.
        wall_factor: True lowers that maximum by the factor f of 6.2.3.1.3, from the concrete walls' share of shear.
        wall_reduction: True takes R* from the number of storeys, as 6.3.5.4 allows in wall buildings.
        r: The static method's reduction, in place of Table 5.1's.
        r0: The modal reduction, in place of Table 5.1's.
    """

    zone: int
    soil: str
    category: str
    crowded: bool | None = None
    cap_shear: bool = True
    wall_factor: bool = False
    wall_reduction: bool = False
    r: float | None = None
    r0: float | None = None
    period: PeriodRule = "modal"

    _PERIOD_RULES = ("modal",)
    _INPUTS = ("crowded",)

    def __post_init__(self) -> None:
        super().__post_init__()
        v.choice("The NCh433 zone", self.zone, A0)
        v.choice("The NCh433 soil (F needs a special study)", self.soil, SOILS)
        v.choice("The NCh433 category", self.category, _I)
        self._check_inputs("NCh433", _R_R0)
        for name in ("cap_shear", "wall_factor", "wall_reduction"):
            v.flag(name, getattr(self, name))
        if self.crowded is not None:
            v.flag("crowded", self.crowded)
        self._check_optional(r=(1, 10), r0=(1, 15))
        for system in self._systems if self.wall_reduction else ():
            walls = (name for name in _R_R0 if "wall" in name or "masonry" in name)
            v.choice("The system (wall_reduction=True is for wall buildings)", system, walls)

    @property
    def name(self) -> str:
        return "NCh433-DS61"

    def _shared_reduction(self, axis: int) -> dict[str, Any]:
        """5.7.3."""
        r, r0 = map(min, zip(*(_R_R0[system] for system in self._systems), strict=True))
        return {"r": self.r or r, "r0": self.r0 or r0}

    def _parameters(self) -> dict[str, float]:
        soil = SOILS[self.soil]
        site = {"S": soil.s, "T0": soil.t0, "T'": soil.t_prime, "n": soil.n, "p": soil.p}
        r, r0 = self._shared_reduction(0).values()
        return {"A0": A0[self.zone], "I": _I[self.category], **site, "R": r, "R0": r0}

    @property
    def _peak(self) -> float:
        """I S A0, in g."""
        return _I[self.category] * SOILS[self.soil].s * A0[self.zone]

    def _spectrum(self, name: str, reduction: float) -> Spectrum:
        soil = SOILS[self.soil]
        shape = partial(spectra.alpha, t0=soil.t0, p=soil.p)
        return Spectrum(shape, unit=self._peak * g / reduction, name=name)

    def elastic_spectrum(self) -> Spectrum:
        return self._spectrum(msg("{code} elastic", code=self.name), 1.0)

    def _reduction(self, period: float | None, storeys: int | None) -> float:
        """R*."""
        t0, r0 = SOILS[self.soil].t0, self.parameters["R0"]
        if self.wall_reduction:
            if storeys is None:
                raise InputError("With wall_reduction=True, R* depends on the building. Give storeys=, or drop it.")
            return spectra.wall_r_star(v.whole("storeys", storeys, low=1), t0=t0, r0=r0)
        if period is None:
            raise InputError(spectra.NO_PERIOD)
        return spectra.r_star(v.positive("period", period), t0=t0, r0=r0)

    def design_spectrum(self, *, period: float | None = None, storeys: int | None = None) -> Spectrum:
        """Sa = I S A0 alpha / R*, 6.3.5.1, for a building whose T* is `period`; or of `storeys`, by 6.3.5.4."""
        reduction = self._reduction(period, storeys)
        return self._spectrum(msg("{code} design, R* = {r:.3f}", code=self.name, r=reduction), reduction)

    def _provisions(self) -> Nch433Provisions:
        return Nch433Provisions(self)
