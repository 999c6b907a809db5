"""Stiffness modifiers, cracking and end releases."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from femseis.messages import joined, msg
from femseis.model import validate as v


@dataclass(frozen=True, kw_only=True)
class Modifiers:
    """Factors on a member's stiffness and self weight.

    `bending` covers both axes; `bending_major` and `bending_minor` take precedence over it.
    A bending factor given here replaces a code's cracking factor for that axis.
    """

    axial: float = 1.0
    shear: float = 1.0
    torsion: float = 1.0
    bending: float | None = None
    bending_major: float | None = None
    bending_minor: float | None = None
    weight: float = 1.0

    def __post_init__(self) -> None:
        _check_factors(self, may_be_zero=("torsion", "weight"))

    @property
    def bending_by_axis(self) -> tuple[float | None, float | None]:
        """The major and the minor factor; None where a code's cracking applies."""
        return self.bending_major or self.bending, self.bending_minor or self.bending


@dataclass(frozen=True, kw_only=True)
class ShellModifiers:
    """Factors on the stiffness and self weight of a wall or a meshed slab.

    `in_plane` scales axial and in-plane bending stiffness (ETABS's f11 and f22) and, unless `shear` (f12) is
    given, in-plane shear too. `out_of_plane` scales plate bending. Either one replaces a code's cracking factor.
    """

    in_plane: float | None = None
    shear: float | None = None
    out_of_plane: float | None = None
    weight: float = 1.0

    def __post_init__(self) -> None:
        _check_factors(self, may_be_zero=("weight",))


@dataclass(frozen=True, kw_only=True)
class Cracking:
    """Factors on the gross inertia of concrete beams (and meshed slabs), concrete columns, and walls."""

    beams: float = 1.0
    columns: float = 1.0
    walls: float = 1.0

    def __post_init__(self) -> None:
        for name in ("beams", "columns", "walls"):
            v.number(f"Cracking {name}", getattr(self, name), low=0.01, high=1)

    def __str__(self) -> str:
        factors = [
            (self.beams, msg("beams {factor:g}", factor=self.beams)),
            (self.columns, msg("columns {factor:g}", factor=self.columns)),
            (self.walls, msg("walls {factor:g}", factor=self.walls)),
        ]
        cracked = [text for factor, text in factors if factor != 1]
        return msg("cracked ({factors})", factors=joined(", ", cracked)) if cracked else msg("gross")


def _check_factors(factors: object, may_be_zero: tuple[str, ...]) -> None:
    for name, value in vars(factors).items():
        if value is not None:
            low = 0 if name in may_be_zero else 1e-6
            v.number(f"{type(factors).__name__} {name}", value, low=low, high=1e6)


RELEASABLE = ("moment_major", "moment_minor", "torsion")


@dataclass(frozen=True, init=False)
class Releases:
    """The actions set free at each end of a member: "moment_major", "moment_minor" and "torsion"."""

    start: frozenset[str]
    end: frozenset[str]

    def __init__(self, *, start: str | Iterable[str] = (), end: str | Iterable[str] = ()) -> None:
        for side, given in (("start", start), ("end", end)):
            names = [given] if isinstance(given, str) else v.listed(f"Releases {side}", given, empty=True)
            object.__setattr__(self, side, frozenset(v.choice("The release", n, RELEASABLE) for n in names))


Pinned: TypeAlias = Literal["start", "end", "both"]

_MOMENTS = RELEASABLE[:2]
_PINS = {
    "start": Releases(start=_MOMENTS),
    "end": Releases(end=_MOMENTS),
    "both": Releases(start=_MOMENTS, end=_MOMENTS),
}
CONTINUOUS = Releases()


def checked_releases(releases: Releases | Pinned | None) -> Releases:
    if releases is None:
        return CONTINUOUS
    return releases if isinstance(releases, Releases) else _PINS[v.choice("releases", releases, _PINS)]
