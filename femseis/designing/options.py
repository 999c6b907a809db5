"""What the engineer may choose in a design."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from femseis.model import validate as v
from femseis.model.bars import SIZES, Rebar, bar_size
from femseis.model.soil import Soil


class Stock(NamedTuple):
    """The sizes to choose from, smallest first."""

    main: tuple[str, ...]
    hoops: tuple[str, str]
    light: tuple[str, ...]  # for walls' webs, slabs and confining members
    tie: str


_STOCKS = {
    "inch": Stock(("1/2", "5/8", "3/4", "1"), ("3/8", "1/2"), ("8mm", "3/8", "1/2", "5/8"), "1/4"),
    "metric": Stock(("12mm", "16mm", "18mm", "22mm", "25mm"), ("10mm", "12mm"), ("8mm", "10mm", "12mm", "16mm"), "6mm"),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    group: Literal["floor"] | None = None
    bars: str | Iterable[str] = "inch"
    rebar: Rebar = field(default_factory=Rebar)
    cover: float = 0.04
    soil: Soil | None = None
    ductility: str | None = None  # one of the standard's classes
    strong_column: bool = True
    slenderness: bool = True
    redundancy: bool = True
    masonry_flanges: bool = True
    stock: Stock = field(init=False)

    def __post_init__(self) -> None:
        if self.group is not None:
            v.choice("group (or None)", self.group, ("floor",))
        if self.soil is not None:
            v.instance("soil", self.soil, Soil, "fs.Soil(...)")
        v.instance("rebar", self.rebar, Rebar, "fs.Rebar(fy=...)")
        v.number("cover (in m)", self.cover, low=0.015, high=0.10)
        for name in ("strong_column", "slenderness", "redundancy", "masonry_flanges"):
            v.flag(name, getattr(self, name))
        if isinstance(self.bars, str):
            stock = _STOCKS[v.choice("bars (or a list of sizes)", self.bars, _STOCKS)]
        else:
            main = sorted(
                {bar_size("A size in bars", size) for size in v.listed("bars", self.bars)}, key=SIZES.__getitem__
            )
            stock = _STOCKS["metric" if main[-1].endswith("mm") else "inch"]._replace(main=tuple(main))
        object.__setattr__(self, "stock", stock)
