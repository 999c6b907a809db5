"""Peru: E.030 Diseño Sismorresistente, 2018 text."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from femseis.codes.base import Code, left_to_the_engineer, shares_by_height
from femseis.codes.check import Check
from femseis.codes.facts import Facts, Outcome, Scaling, StaticAction
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.model.mass import MassSource
from femseis.model.spectrum import Spectrum
from femseis.units import g

_Z = {1: 0.10, 2: 0.25, 3: 0.35, 4: 0.45}  # Table 1
_S = {  # Table 3, zones 1 to 4
    "S0": (0.80, 0.80, 0.80, 0.80),
    "S1": (1.00, 1.00, 1.00, 1.00),
    "S2": (1.60, 1.20, 1.15, 1.05),
    "S3": (2.00, 1.40, 1.20, 1.10),
}
_TP_TL = {"S0": (0.3, 3.0), "S1": (0.4, 2.5), "S2": (0.6, 2.0), "S3": (1.0, 1.6)}  # Table 4
_U = {"A1": 1.5, "A2": 1.5, "B": 1.3, "C": 1.0, "D": None}  # Table 5
_LEAST_C_OVER_R = 0.11  # 28.2


class _System(NamedTuple):
    r0: float  # Table 7
    ct: float | None  # 28.4.1
    drift_limit: float  # Table 11


_SYSTEMS = {
    "concrete_frame": _System(8, 35, 0.007),
    "concrete_dual": _System(7, 60, 0.007),
    "concrete_wall": _System(6, 60, 0.007),
    "limited_ductility_wall": _System(4, 60, 0.005),
    "confined_masonry": _System(3, 60, 0.005),
    "reinforced_masonry": _System(3, 60, 0.005),
    "timber": _System(7, None, 0.010),
    "steel_smf": _System(8, 35, 0.010),
    "steel_imf": _System(5, 35, 0.010),
    "steel_omf": _System(4, 35, 0.010),
    "steel_scbf": _System(7, 45, 0.010),
    "steel_ocbf": _System(4, 45, 0.010),
    "steel_ebf": _System(8, 45, 0.010),
}


def _amplification(period: float, *, tp: float, tl: float) -> float:
    """C, Art. 14."""
    if period < tp:
        return 2.5
    return 2.5 * tp / period if period < tl else 2.5 * tp * tl / period**2


def _vertical_amplification(period: float, *, tp: float, tl: float) -> float:
    """C with the rising branch of 29.2.2."""
    return 1 + 7.5 * period / tp if period < 0.2 * tp else _amplification(period, tp=tp, tl=tl)


@dataclass(frozen=True, kw_only=True)
class E030(Code):
    """Peru's E.030. See `Code` for the options that all codes share.

    Args:
        edition: 2018. There is no default, because soil names changed their meaning in 2026.
        zone: 1 to 4.
        soil: "S0" to "S3".
        category: "A1", "A2", "B", "C" or "D".
        system: Such as "concrete_frame", "concrete_dual", "concrete_wall" or "confined_masonry".
        ia: The factor for irregularity in height, as the engineer declares it.
        ip: The factor for irregularity in plan.
        u: The use factor, in place of Table 5's. Category D needs it.
        r0: The basic reduction, in place of Table 7's.
        ct: The divisor of the empirical period; 45 for concrete frames with lift or stair walls.
    """

    edition: int
    zone: int
    soil: str
    category: str
    system: str
    ia: float = 1.0
    ip: float = 1.0
    u: float | None = None
    r0: float | None = None
    ct: float | None = None

    _INPUTS = ("ia", "ip")

    def __post_init__(self) -> None:
        super().__post_init__()
        v.choice("The E.030 edition (of those implemented)", self.edition, (2018,))
        v.choice("The E.030 zone", self.zone, _Z)
        v.choice("The E.030 soil (S4 needs a site study)", self.soil, _S)
        v.choice("The E.030 category", self.category, _U)
        v.choice("The E.030 system", self.system, _SYSTEMS)
        v.number("E030 ia", self.ia, low=0.5, high=1)
        v.number("E030 ip", self.ip, low=0.6, high=1)
        self._check_optional(u=(0.5, 3), r0=(1, 10), ct=(20, 100))
        if self.category == "D" and self.u is None:
            raise InputError("E.030 leaves the use factor of category D to the designer. Give it with u=.")
        if self.category == "A1" and self.zone >= 3 and self.u is None:
            raise InputError(
                f"E.030 requires base isolation for category A1 in zone {self.zone}, which femseis does not model. "
                "To study the building on a fixed base, give its use factor with u=."
            )
        if self.period == "empirical" and not (self.ct or _SYSTEMS[self.system].ct):
            raise InputError(f"E.030 has no empirical period for {self.system!r}. Give ct= or period=.")

    @property
    def name(self) -> str:
        return f"E.030-{self.edition}"

    @property
    def parameters(self) -> dict[str, float]:
        tp, tl = _TP_TL[self.soil]
        r0 = self.r0 or _SYSTEMS[self.system].r0
        return {
            "Z": _Z[self.zone],
            "U": self.u or _U[self.category] or 1.0,
            "S": _S[self.soil][int(self.zone) - 1],
            "TP": tp,
            "TL": tl,
            "R0": r0,
            "Ia": self.ia,
            "Ip": self.ip,
            "R": r0 * self.ia * self.ip,
        }

    @property
    def _regular(self) -> bool:
        return self.ia == self.ip == 1

    def _spectrum(self, kind: str, factor: float, *, vertical: bool = False) -> Spectrum:
        p = self.parameters
        shape = partial(_vertical_amplification if vertical else _amplification, tp=p["TP"], tl=p["TL"])
        return Spectrum(shape, unit=factor * p["Z"] * p["U"] * p["S"] * g, name=f"{self.name} {kind}")

    def elastic_spectrum(self) -> Spectrum:
        return self._spectrum("elastic", 1.0)

    def design_spectrum(self, *, period: float | None = None) -> Spectrum:
        """Sa = Z U C S g / R, 29.2.1."""
        return self._spectrum("design", 1 / self.parameters["R"])

    def _vertical_spectrum(self) -> Spectrum:
        return self._spectrum("vertical", 2 / 3 / self.parameters["R"], vertical=True)

    def _mass_source(self) -> MassSource:
        """Art. 26."""
        return MassSource(live=0.25 if self.category in ("C", "D") else 0.5, roof=0.25, storage=0.8, tank=1.0)

    def _period(self, facts: Facts) -> float:
        """28.4. The model has no partitions, so Rayleigh's period takes the 0.85 of 28.4.3; "modal" does not."""
        if self.period == "empirical":
            return facts.height / (self.ct or _SYSTEMS[self.system].ct or 1.0)
        if self.period == "rayleigh":
            return 0.85 * facts.rayleigh_period(shares_by_height(facts, 0.85 * facts.modal_period))
        return self._given_period(facts) or facts.modal_period

    def _static_action(self, facts: Facts) -> StaticAction:
        """28.2 and 28.3. Displacements do without the floor on C/R (31.2)."""
        p, period = self.parameters, self._period(facts)
        c_over_r = _amplification(period, tp=p["TP"], tl=p["TL"]) / p["R"]
        used = max(c_over_r, _LEAST_C_OVER_R)
        shear = p["Z"] * p["U"] * p["S"] * used * facts.weight
        return StaticAction(period, shear, shares_by_height(facts, period), c_over_r / used)

    def _scaling(self, facts: Facts, static: StaticAction, modal_shear: float) -> Scaling:
        """29.4: everything is scaled except displacements."""
        minimum = (0.8 if self._regular else 0.9) * static.shear
        return Scaling(minimum, force=self._raise_to(minimum, modal_shear), displacement=1.0)

    def _drift_factor(self) -> float:
        """31.1."""
        return (0.75 if self._regular else 0.85) * self.parameters["R"]

    def _direction_checks(self, outcome: Outcome) -> list[Check]:
        limit = self.drift_limit or _SYSTEMS[self.system].drift_limit
        checks = [
            outcome.drift_check("Drift", "Art. 32, Table 11", limit, outcome.drifts),
            outcome.shear_check("29.4.1"),
            outcome.mass_check("29.1.2"),
        ]
        if outcome.predominant_modes is not None:
            name, needed = f"Predominant modes {outcome.facts.label}", min(3, len(outcome.facts.heights))
            checks.append(Check(name=name, clause="29.1.2", demand=needed, limit=outcome.predominant_modes))
        return checks

    def _building_checks(self, storeys: int) -> list[Check]:
        checks = []
        if self.system == "limited_ductility_wall":
            checks.append(Check(name="Storeys allowed", clause="16.1", demand=storeys, limit=8))
        declared = f"Ia = {self.ia:g} and Ip = {self.ip:g} are as declared"
        checks.append(Check(name="Irregularities", clause="Art. 19-21", note=declared))
        return checks + left_to_the_engineer(
            *([] if self._regular else [("Worst direction of the earthquake", "24.1")]),
            ("System and its restrictions", "Art. 16-17"),
            ("Whether the static method is allowed", "28.1.2"),
            ("Vertical action", "28.6"),
            ("Separation", "Art. 33"),
            ("Redundancy", "Art. 34"),
            ("Overturning", "Art. 46"),
        )
