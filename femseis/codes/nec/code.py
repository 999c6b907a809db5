"""NEC's options, parameters and spectra."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from femseis.codes.national import UNDECLARED
from femseis.codes.nec.provisions import NecProvisions
from femseis.codes.nec.tables import ETA, IMPORTANCE, SOILS, SYSTEMS, Z
from femseis.codes.ubc_family import UbcFamily
from femseis.messages import msg
from femseis.model import validate as v
from femseis.model.spectrum import Spectrum
from femseis.units import g


def elastic_shape(period: float, *, eta: float, t0: float, tc: float, r: float) -> float:
    """Sa / (Z Fa), 3.3.1. With `t0` = 0 there is no rising branch, as for the fundamental mode."""
    if period < t0:
        return 1 + (eta - 1) * period / t0
    return eta if period <= tc else eta * (tc / period) ** r


@dataclass(frozen=True, kw_only=True)
class NEC(UbcFamily):
    """Ecuador's NEC-SE-DS 2015. See `Code` for the options that all codes share.

    Args:
        zone: "I" to "VI".
        soil: "A" to "E".
        region: "coast", "sierra", "esmeraldas", "galapagos" or "oriente".
        category: "essential", "special" or "other".
        system: Such as "concrete_frame", "concrete_dual" or "concrete_wall"; or one for X and one for Y, which then
            both take the lower R.
        setback: The building's share of a joint with another part of it, or one along X and one along Y.
        phi_p: The factor for irregularity in plan, to declare it. By default the analysis finds it.
        phi_e: The same, in elevation.
        amplify_torsion: False leaves out Ax.
        z: The zone factor, in place of Table 1's; in zone VI it may exceed 0.50.
        r: The reduction, in place of that of Tables 15 and 16.
    """

    zone: str
    soil: str
    region: str
    category: str
    phi_p: float = UNDECLARED
    phi_e: float = UNDECLARED
    z: float | None = None
    r: float | None = None

    _FACTORS = {"phiP": "phi_p", "phiE": "phi_e"}

    def __post_init__(self) -> None:
        super().__post_init__()
        v.choice("The NEC zone", self.zone, Z)
        v.choice("The NEC soil (F needs a site study)", self.soil, SOILS)
        v.choice("The NEC region", self.region, ETA)
        v.choice("The NEC category", self.category, IMPORTANCE)
        self._check_inputs("NEC", SYSTEMS, least_factors=(0.8, 0.8))
        self._check_optional(z=(0.05, 1), r=(1, 10))

    @property
    def name(self) -> str:
        return "NEC-SE-DS-2015"

    @property
    def unconfirmed(self) -> tuple[str, ...]:
        limited = any(SYSTEMS[system].storeys for system in self._systems)
        in_use = {
            msg("the SRSS of directions"): True,
            msg("the share of a joint"): True,
            msg("Table 16"): limited,
            msg("the lower R for both directions"): len(set(self._systems)) > 1,
        }
        return tuple(name for name, used in in_use.items() if used)

    def _shared_reduction(self, axis: int) -> dict[str, Any]:
        return {"r": self.r or min(SYSTEMS[system].r for system in self._systems)}

    def _parameters(self) -> dict[str, float]:
        fa, fd, fs = (row[list(Z).index(self.zone)] for row in SOILS[self.soil])
        return {
            "Z": self.z or Z[self.zone],
            "I": IMPORTANCE[self.category],
            "eta": ETA[self.region],
            "Fa": fa,
            "Fd": fd,
            "Fs": fs,
            "T0": 0.10 * fs * fd / fa,
            "Tc": 0.55 * fs * fd / fa,
            "r": 1.5 if self.soil == "E" else 1.0,
            "R": self._shared_reduction(0)["r"],
            "phiP": float(self.phi_p),
            "phiE": float(self.phi_e),
        }

    def _spectrum(self, name: str, factor: float) -> Spectrum:
        p = self.parameters
        shape = partial(elastic_shape, eta=p["eta"], tc=p["Tc"], r=p["r"])
        return Spectrum(
            partial(shape, t0=p["T0"]),
            fundamental=partial(shape, t0=0.0),
            unit=factor * p["I"] * p["Z"] * p["Fa"] * g,
            name=name,
        )

    @property
    def _reduction(self) -> float:
        return self.parameters["R"] * self.phi_p * self.phi_e

    def elastic_spectrum(self) -> Spectrum:
        return self._spectrum(msg("{code} elastic", code=self.name), 1.0)

    def design_spectrum(self, *, period: float | None = None) -> Spectrum:
        """I Sa / (R phiP phiE). Its rising branch is for higher modes only."""
        return self._spectrum(msg("{code} design", code=self.name), 1 / self._reduction)

    def _provisions(self) -> NecProvisions:
        return NecProvisions(self)
