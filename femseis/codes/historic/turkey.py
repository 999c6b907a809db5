"""Turkey's code of 1997."""

from dataclasses import dataclass

from femseis.codes.historic.base import HistoricCode
from femseis.messages import msg

_A0 = {1: 0.40, 2: 0.30, 3: 0.20, 4: 0.10}
_TA_TB = {"Z1": (0.10, 0.30), "Z2": (0.15, 0.40), "Z3": (0.15, 0.60), "Z4": (0.20, 0.90)}
_I = {"emergency": 1.5, "school": 1.4, "assembly": 1.2, "ordinary": 1.0}
_R = {"concrete_frame": 8, "concrete_dual": 7, "concrete_coupled_wall": 7, "concrete_wall": 6}


@dataclass(frozen=True, kw_only=True)
class Turkey1997(HistoricCode):
    """Turkey's code of 1997: its spectra and drift check only.

    Its two limits, 0.0035 on the reduced drift and 0.02 on R times it, are checked as one on the latter.

    Args:
        zone: 1 (the most seismic) to 4.
        soil: "Z1" to "Z4".
        category: "emergency", "school", "assembly" or "ordinary".
        system: "concrete_frame", "concrete_dual", "concrete_coupled_wall" or "concrete_wall".
    """

    zone: int
    soil: str
    category: str
    system: str

    name = "Turkey-1997"
    _CHOICES = {"zone": _A0, "soil": _TA_TB, "category": _I, "system": _R}
    _LEAST_SHEAR = "0.10 * A0 * I"
    _RECALLED = (msg("that drifts are multiplied by R, not Ra"),)

    @property
    def parameters(self) -> dict[str, float]:
        ta, tb = _TA_TB[self.soil]
        return {"A0": _A0[self.zone], "I": _I[self.category], "TA": ta, "TB": tb, "R": _R[self.system]}

    def ordinate(self, period: float) -> float:
        ta, tb = _TA_TB[self.soil]
        shape = 1 + 1.5 * period / ta if period < ta else 2.5 * (tb / max(period, tb)) ** 0.8
        return _A0[self.zone] * _I[self.category] * shape

    def reduction(self, period: float) -> float:
        """Ra."""
        return 1.5 + (_R[self.system] - 1.5) * min(period / _TA_TB[self.soil][0], 1.0)

    def allowed_drift(self, period: float) -> float:
        return min(0.02, 0.0035 * _R[self.system])
