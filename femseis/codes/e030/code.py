"""E.030's parameters and procedure. Clause numbers in comments are those of 2018 unless they say otherwise."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

from femseis.analysis.case import DIRECTIONS
from femseis.codes import cautions
from femseis.codes.e030 import checks, irregularities, site
from femseis.codes.e030.editions import BEARING_WALLS, EDITIONS, Edition, System, allowed_systems
from femseis.codes.irregularity import NON_PARALLEL
from femseis.codes.national import UNDECLARED, NationalCode
from femseis.codes.outcome import (
    HEIGHT_EXPONENT,
    Facts,
    Orthogonal,
    Outcome,
    Review,
    Scaling,
    StaticAction,
    Strengths,
    height_exponent,
)
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.model.mass import MassSource
from femseis.model.modifiers import Cracking
from femseis.model.spectrum import Spectrum
from femseis.rules.check import Irregularity, storeys_check
from femseis.rules.working import Working, working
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
        self._check_inputs(self.name, self._edition.systems, (0.5, 0.6))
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
            if self.period == "empirical" and not (self.ct or self._edition.systems[system].ct):
                raise InputError(f"E.030 has no empirical period for {system!r}. Give ct= or period=.")

    @property
    def name(self) -> str:
        return f"E.030-{self.edition}"

    @property
    def _edition(self) -> Edition:
        return EDITIONS[self.edition]

    @property
    def _rules(self) -> System:
        return self._edition.systems[self._system]

    @property
    def _site(self) -> site.Site:
        ground = {name: getattr(self, name) for name in ("soil", "vs30", "s", "tp", "tl")}
        return site.Site(
            edition=self.edition, zone=self.zone, category=self.category, period=self.site_period, **ground
        )

    def _parameters(self) -> dict[str, float]:
        (s, tp, tl), r0 = self._site.values, self.r0 or self._rules.r0
        return {
            "Z": site.Z[self.zone],
            "U": self.u or _U[self.category] or 1.0,
            "S": s,
            "TP": tp,
            "TL": tl,
            "R0": r0,
            "Ia": float(self.ia),
            "Ip": float(self.ip),
            "R": r0 * self.ia * self.ip,
        }

    @property
    def _regular(self) -> bool:
        return self.ia == self.ip == 1

    def _spectrum(self, kind: str, factor: float, *, rising: bool) -> Spectrum:
        p = self.parameters
        shape = partial(site.amplification, tp=p["TP"], tl=p["TL"], rising=rising)
        return Spectrum(shape, unit=factor * p["Z"] * p["U"] * p["S"] * g, name=f"{self.name} {kind}")

    def elastic_spectrum(self) -> Spectrum:
        return self._spectrum("elastic", 1.0, rising=self.edition == 2026)

    def design_spectrum(self, *, period: float | None = None) -> Spectrum:
        """Sa = Z U C S g / R."""
        return self._spectrum("design", 1 / self._parameter("R"), rising=self.edition == 2026)

    def _vertical_spectrum(self) -> Spectrum:
        """29.2.2, with the lower of the two directions' R."""
        reduction = min(self.along(direction).parameters["R"] for direction in DIRECTIONS)
        return self._spectrum("vertical", 2 / 3 / reduction, rising=self.edition != 2016)

    def _site_class(self) -> str:
        return ("BCDDEF" if self.edition == 2026 else "BCDEF")[int(self._site.profile[1])]

    def _mass_source(self) -> MassSource:
        """Art. 26."""
        return MassSource(live=0.25 if self.category in ("C", "D") else 0.5, roof=0.25, storage=0.8, tank=1.0)

    def _ct(self, facts: Facts) -> float:
        """28.4.1: a concrete frame has its 35 only along a direction with no walls."""
        walls = facts.standing("wall") & facts.solution.probes.uprights.concrete_wall
        return self.ct or (45 if self._system == "concrete_frame" and walls.any() else self._rules.ct or 1.0)

    def _period(self, facts: Facts) -> float:
        """28.4. The model has no partitions, so Rayleigh's period takes the 0.85 of 28.4.3; "modal" does not."""
        if self.period == "empirical":
            return facts.height / self._ct(facts)
        if self.period == "rayleigh":
            return 0.85 * facts.rayleigh_period(facts.shares_by_height(0.85 * facts.modal_period))
        return super()._period(facts)

    def _static_action(self, facts: Facts) -> StaticAction:
        """28.2 and 28.3, never with a rising branch. Displacements do without the floor on C/R (31.2)."""
        p, period = self.parameters, self._period(facts)
        c_over_r = site.amplification(period, tp=p["TP"], tl=p["TL"]) / p["R"]
        used = max(c_over_r, self._edition.least_c_over_r)
        shear = p["Z"] * p["U"] * p["S"] * used * facts.weight
        return StaticAction(period, shear, facts.shares_by_height(period), c_over_r / used)

    def _scaling(self, facts: Facts, static: StaticAction | None, modal_shear: float) -> Scaling:
        """29.4: everything is scaled except displacements."""
        assert static is not None
        minimum = self._least_share * static.shear
        return Scaling(minimum, force=self._raise_to(minimum, modal_shear), displacement=1.0)

    @property
    def _least_share(self) -> float:
        return 0.8 if self._regular else 0.9

    @property
    def _share_of_r(self) -> float:
        """31.1."""
        return 0.75 if self._regular else self._edition.irregular_amplification

    def _drift_factor(self, period: float) -> float:
        return self._share_of_r * self._parameter("R")

    def _direction_working(self, facts: Facts, static: StaticAction | None) -> Working:
        assert static is not None
        p, period = self.parameters, static.period
        rules = {"empirical": ["T = h_n / C_T @ N-m"], "rayleigh": ["T = 0.85 * T_R"], "modal": ["T = T_1"]}
        return working(
            *rules[self.period] if isinstance(self.period, str) else [],
            HEIGHT_EXPONENT,
            "C = 2.5 if T < TP else 2.5 * TP / T if T < TL else 2.5 * TP * TL / T ** 2",
            "R = R0 * Ia * Ip",
            f"V = Z * U * S * max(C / R, {self._edition.least_c_over_r}) * P",
            f"V_min = {self._least_share} * V",
            "_amplifier = R" if self._share_of_r == 1 else f"_amplifier = {self._share_of_r} * R",
            h_n=facts.height,
            C_T=self._ct(facts),
            T_R=period / 0.85,
            T_1=facts.modal_period,
            k=height_exponent(period),
            C=site.amplification(period, tp=p["TP"], tl=p["TL"]),
            P=facts.weight,
            **p,
        )

    def _drift_limit(self, period: float) -> float:
        return self._rules.drift_limit

    @property
    def _drift_limits(self) -> list[float]:
        return [self.along(direction)._limit(0.0) for direction in DIRECTIONS]

    def _orthogonal(self) -> Orthogonal | None:
        """2026: 28.1, 33.3 and Art. 43."""
        return Orthogonal(0.3, self.orthogonal == "srss", self.shear_after_orthogonal) if self.edition == 2026 else None

    def _directional(self) -> Literal["envelope", "srss"]:
        """24.1: the SRSS covers an irregular building's worst direction."""
        return "envelope" if self._regular or self.edition == 2026 else "srss"

    def _irregularities(self, outcomes: Sequence[Outcome], strengths: Strengths) -> list[Irregularity]:
        gates = [self.along(direction)._torsion_gate for direction in DIRECTIONS]
        return irregularities.find(self.edition, outcomes, strengths, gates)

    @property
    def _torsion_gate(self) -> float:
        """Half the drift limit. A milder drift_factor or drift_limit must not hide an irregularity, and so raise R."""
        unchanged = self._drift_limit(0.0) * self._amplification(0.0) / self._drift_factor(0.0)
        return min(self._limit(0.0), unchanged) / 2

    def _review_direction(self, outcome: Outcome, review: Review) -> None:
        clauses, facts, p = self._edition.clauses, outcome.facts, self.parameters
        review.checks += [
            outcome.drift_check("Drift", clauses.drift, self._limit(facts.modal_period)),
            outcome.shear_check(clauses.minimum_shear),
            outcome.mass_check(clauses.modes),
        ]
        review.checks += checks.predominant_modes(outcome, clauses.modes)
        checks.wall_share(self._system, outcome, review, clauses.systems)
        if self._system.startswith("steel"):
            review.notes += cautions.walls_in_frame(outcome, self._system)
        review.checks.append(checks.overturning(outcome, clauses.overturning))
        checks.setback(outcome, review, self.edition, z=p["Z"], s=p["S"])
        review.symbols[facts.axis] = {"R": p["R"]}

    def _review_building(self, review: Review) -> None:
        clauses, facts, p = self._edition.clauses, review.facts, self.parameters
        self._review_model(review)
        if self._site.below_tables:
            review.notes.append(
                "WARNING: the site study's spectrum falls below that of the tables, which E.030 forbids."
            )
        if "limited_ductility_wall" in self._systems:
            review.checks.append(storeys_check(clauses.systems, facts.storeys, self._edition.thin_wall_storeys))
        allowed = allowed_systems(self.edition, self.category, self.zone)
        review.checks += checks.forbidden_systems(review, self._systems, allowed, clauses.allowed_systems)
        self._review_factors(review, clauses.irregularities)
        if self.edition == 2016 and review.found("Soft storey") and not self._declared("Ia"):
            review.notes.append(
                "The 2016 rule compares drifts, so it finds a soft storey wherever they taper towards the roof, even "
                "in a uniform frame. The later editions compare stiffness. To set it aside, declare ia=."
            )
        declared = {symbol: p[symbol] for symbol in self._FACTORS if self._declared(symbol)}
        review.checks += irregularities.restrictions(review, clauses.restrictions, self.category, self.zone, declared)
        if self.zone > 1:
            review.checks += irregularities.transfer(review, clauses.transfer)
        if self.edition == 2026:
            self._review_2026(review)
        elif not self._regular:
            review.checks.append(checks.worst_direction(review, self._drift_limits, clauses.direction))
        checks.redundancy(review, clauses.redundancy)
        self._review_separation(review, clauses.separation)
        review.leave("Vertical action", clauses.vertical, f"{2 / 3 * p['Z'] * p['U'] * p['S']:.3f} of the weight")
        walls = all(system in BEARING_WALLS for system in self._systems)
        review.static_allowed = self.zone == 1 or facts.height <= (30 if self._regular else 15 * walls) + 1e-9

    def _review_2026(self, review: Review) -> None:
        first = review.outcomes[0]
        review.checks += checks.modelling(first, self.cracking or Cracking())
        if "limited_ductility_wall" in self._systems:
            review.checks += checks.thin_walls(first, self._edition.clauses.systems)
        if review.found(NON_PARALLEL):
            review.leave("Earthquake along the skew axes", "28.2", "add spectrum cases along them")
        if self._site.needs_period and self.site_period is None:
            review.leave("Site period", "14.2, 14.8", "measure it by H/V, and give site_period=")
        if self._site.softened:
            review.notes.append(f"The site period is over 0.65 TP, so the soil is taken as {self._site.profile}.")
        review.leave("Partitions", "30.5", "unless they are isolated, analyse with and without them")
