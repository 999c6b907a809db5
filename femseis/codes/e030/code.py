"""E.030's options, parameters and spectra. Clause numbers in comments are those of 2018."""

from dataclasses import dataclass
from functools import partial
from typing import Literal

from femseis.codes.e030 import site
from femseis.codes.e030.editions import EDITIONS
from femseis.codes.e030.provisions import E030Provisions
from femseis.codes.national import UNDECLARED, NationalCode
from femseis.errors import InputError
from femseis.messages import msg
from femseis.model import validate as v
from femseis.model.spectrum import Spectrum
from femseis.units import g

_U = {"A1": 1.5, "A2": 1.5, "B": 1.3, "C": 1.0, "D": None}  # Table 5
_ONLY_2026 = {"vs30": None, "site_period": None, "orthogonal": "srss", "shear_after_orthogonal": False}


@dataclass(frozen=True, kw_only=True)
class E030(NationalCode):
    """Peru's E.030. See `Code` for the options that all codes share.

    Args:
        edition: 2026 (in force), 2018 or 2016. There is no default, because soil names changed their meaning in 2026.
        zone: 1 to 4.
        soil: "S0" to "S3"; in 2026, to "S4".
        vs30: 2026: the site's shear-wave velocity in m/s, in place of `soil` or beside it.
        site_period: 2026: the H/V period in s, which categories A and B must measure in zone 4.
        category: "A1", "A2", "B", "C" or "D".
        system: Such as "concrete_frame", "concrete_dual", "concrete_wall" or "confined_masonry"; or one for X and
            one for Y.
        setback: The distance to the lot line, or one along X and one along Y.
        ia: The factor for irregularity in height, to declare it. By default the analysis finds it.
        ip: The same, in plan.
        u: The use factor, in place of the table's. Category D needs it.
        s: The soil factor, from a site study.
        tp: The end of the plateau, likewise.
        tl: The start of constant displacement, likewise.
        r0: The basic reduction, in place of the table's.
        ct: The divisor of the empirical period in both directions, in place of that of the system.
        orthogonal: 2026: how the modal analysis joins the 100 % and the 30 %: "srss", or "absolute" to add them.
        shear_after_orthogonal: 2026: True counts the 30 % in the base shear that is held against the minimum.
    """

    edition: int
    zone: int
    soil: str | None = None
    vs30: float | None = None
    site_period: float | None = None
    category: str
    ia: float = UNDECLARED
    ip: float = UNDECLARED
    u: float | None = None
    s: float | None = None
    tp: float | None = None
    tl: float | None = None
    r0: float | None = None
    ct: float | None = None
    orthogonal: Literal["srss", "absolute"] = "srss"
    shear_after_orthogonal: bool = False

    _INPUTS = ("soil", "vs30", "site_period")
    _FACTORS = {"Ia": "ia", "Ip": "ip"}

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.edition in (1977, 1997, 2003):
            raise InputError(f"E030 has the editions 2016, 2018 and 2026. Use fs.codes.historic.E030_{self.edition}.")
        object.__setattr__(self, "edition", v.choice("The E.030 edition", self.edition, EDITIONS))
        object.__setattr__(self, "zone", v.choice("The E.030 zone", self.zone, site.Z))
        v.choice("The E.030 category", self.category, _U)
        v.choice("orthogonal", self.orthogonal, ("srss", "absolute"))
        v.flag("shear_after_orthogonal", self.shear_after_orthogonal)
        systems = EDITIONS[self.edition].systems
        self._check_inputs(self.name, systems, least_factors=(0.5, 0.6))
        self._check_optional(u=(0.5, 3), r0=(1, 10), ct=(20, 100), s=(0.5, 4), tp=(0.1, 3), tl=(0.5, 10))
        self._check_optional(vs30=(50, 5000), site_period=(0.01, 10))
        for name, default in _ONLY_2026.items():
            if self.edition != 2026 and getattr(self, name) != default:
                raise InputError(f"{name}= belongs to E.030-2026, not to {self.name}. Drop it, or give edition=2026.")
        self._site.validate()
        if self.category == "D" and self.u is None:
            raise InputError("E.030 leaves the use factor of category D to the designer. Give it with u=.")
        if self.category == "A1" and self.zone >= 3 and self.u is None:
            raise InputError(
                f"E.030 requires base isolation for category A1 in zone {self.zone}, which femseis does not model. "
                "To study the building on a fixed base, give its use factor with u=."
            )
        for system in self._systems:
            if self.period == "empirical" and not (self.ct or systems[system].ct):
                raise InputError(f"E.030 has no empirical period for {system!r}. Give ct= or period=.")

    @property
    def name(self) -> str:
        return f"E.030-{self.edition}"

    @property
    def _site(self) -> site.Site:
        ground = {name: getattr(self, name) for name in ("soil", "vs30", "s", "tp", "tl")}
        return site.Site(
            edition=self.edition, zone=self.zone, category=self.category, period=self.site_period, **ground
        )

    def _parameters(self) -> dict[str, float]:
        soil = self._site.values
        r0 = self.r0 or EDITIONS[self.edition].systems[self._system].r0
        return {
            "Z": site.Z[self.zone],
            "U": self.u or _U[self.category] or 1.0,
            "S": soil.s,
            "TP": soil.tp,
            "TL": soil.tl,
            "R0": r0,
            "Ia": float(self.ia),
            "Ip": float(self.ip),
            "R": r0 * self.ia * self.ip,
        }

    def _spectrum(self, name: str, factor: float, *, rising: bool) -> Spectrum:
        p = self.parameters
        shape = partial(site.amplification, tp=p["TP"], tl=p["TL"], rising=rising)
        return Spectrum(shape, unit=factor * p["Z"] * p["U"] * p["S"] * g, name=name)

    def elastic_spectrum(self) -> Spectrum:
        return self._spectrum(msg("{code} elastic", code=self.name), 1.0, rising=self.edition == 2026)

    def design_spectrum(self, *, period: float | None = None) -> Spectrum:
        """Sa = Z U C S g / R."""
        name = msg("{code} design", code=self.name)
        return self._spectrum(name, 1 / self._parameter("R"), rising=self.edition == 2026)

    def _provisions(self) -> E030Provisions:
        return E030Provisions(self)
