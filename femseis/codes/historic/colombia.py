"""Colombia's NSR-98."""

from dataclasses import dataclass

from femseis.codes.historic.base import HistoricCode
from femseis.messages import msg

_AA = dict(enumerate((0.05, 0.075, 0.10, 0.15, 0.20, 0.25, 0.30, 0.35, 0.40, 0.45), 1))
_S = {"S1": 1.0, "S2": 1.2, "S3": 1.5, "S4": 2.0}
_I = {"I": 1.0, "II": 1.1, "III": 1.2, "IV": 1.3}
_LIMITS = {"concrete": 0.010, "steel": 0.010, "timber": 0.010, "masonry": 0.005}


@dataclass(frozen=True, kw_only=True)
class NSR98(HistoricCode):
    """NSR-98: its spectra and drift check only.

    Args:
        region: 1 to 10.
        soil: "S1" to "S4".
        category: The use group, "I" to "IV".
        r: The reduction. Drift does not depend on it.
        material: "concrete", "steel", "timber" or "masonry", for the drift limit.
    """

    region: int
    soil: str
    category: str
    r: float
    material: str = "concrete"

    name = "NSR-98"
    _CHOICES = {"region": _AA, "soil": _S, "category": _I, "material": _LIMITS}
    _RANGES = {"r": (1, 8)}
    _RECALLED = (msg("that the rising branch is for higher modes only"),)

    @property
    def parameters(self) -> dict[str, float]:
        return {"Aa": _AA[self.region], "S": _S[self.soil], "I": _I[self.category], "R": self.r}

    def ordinate(self, period: float) -> float:
        s = _S[self.soil]
        return _AA[self.region] * _I[self.category] * max(1.2 * s / max(period, 0.48 * s), 0.5)

    def higher_mode_ordinate(self, period: float) -> float:
        return self.ordinate(period) * min((1 + 5 * period) / 2.5, 1.0)

    def reduction(self, period: float) -> float:
        return self.r

    def allowed_drift(self, period: float) -> float:
        return _LIMITS[self.material]
