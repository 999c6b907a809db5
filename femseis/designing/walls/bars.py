"""Choosing a concrete wall's curtains, end bars and hoops."""

from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from femseis.designing import layout
from femseis.designing.spacing import choose_curtain, round_down, round_up
from femseis.designing.walls.piers import Pier
from femseis.model.bars import SIZES, Bars, Curtain, Hoops
from femseis.model.reinforcement import WallSteel, with_hoops

_PITCH = 0.10  # of the end bars, where nothing asks for a longer end
_SHORTEST_END = 0.08
_BAR_COST = 0.4e-4  # m2 of steel that placing one more bar is worth


class _Web(NamedTuple):
    vertical: Curtain
    horizontal: Curtain


def end_pitch(steel: WallSteel) -> float:
    return float(np.diff(layout.end_bar_depths(steel, steel.end_length)).max(initial=0)) if steel.ends else 0.0


@lru_cache(maxsize=256)
def _catalogue(length: float, thickness: float, sizes: tuple[str, ...]) -> list[Bars]:
    """In steps of area of at least 8 %, each the set with the fewest bars that is no thicker than suits the wall."""
    usable = [size for size in sizes if SIZES[size].diameter <= thickness / 9] or sizes[:1]
    counts = range(4, max(2 * int(length / 2 / _PITCH), 4) + 1, 2)
    sets = [Bars(f"{count}x{size}") for count in counts for size in usable]
    kept: list[Bars] = []
    for bars in sorted(sets, key=lambda bars: bars.area + _BAR_COST * len(bars)):
        if not kept or bars.area >= 1.08 * kept[-1].area:
            kept.append(bars)
    return kept


def choose_steel(pier: Pier, amplification: Callable[[WallSteel], float], *, hinging: bool) -> WallSteel:
    """More vertical steel raises the design shear, which may ask for more of it; so this repeats."""
    wall, options, provisions = pier.bare, pier.job.options, pier.job.concrete.walls
    widest = pier.job.concrete.sections.widest_bars(wall.thickness)
    catalogue = _catalogue(round(float(wall.lengths.min()), 4), wall.thickness, options.stock.main)
    shear, vertical, steel = provisions.design_shear(wall, 1.0), 0.0, None
    for _ in range(8):
        least = provisions.least_ratios(wall, shear, options.rebar.fy)
        vertical = max(vertical, least.vertical)
        layers = 2 if wall.thickness >= provisions.THINNEST_CONFINED else provisions.least_layers(wall, shear)
        curtain = partial(choose_curtain, widest=widest, sizes=options.stock.light, layers=layers)
        web = _Web(curtain(vertical * wall.thickness), curtain(least.horizontal * wall.thickness))
        if steel and web == (steel.vertical, steel.horizontal):
            break
        steel = _lightest(pier, web, catalogue, hinging=hinging)
        shear = np.maximum(shear, provisions.design_shear(wall, amplification(steel)))
    assert steel is not None
    return steel


def _lightest(pier: Pier, web: _Web, catalogue: list[Bars], *, hinging: bool) -> WallSteel:
    """With the first end bars that carry the loads, or the heaviest."""

    def serves(bars: Bars) -> bool:
        return pier.utilisation(_with_ends(pier, web, bars, hinging=hinging)[0]) <= 1

    first = 0 if serves(catalogue[0]) else bisect_left(catalogue, True, key=serves)
    steel, confined = _with_ends(pier, web, catalogue[min(first, len(catalogue) - 1)], hinging=hinging)
    return _with_hoops(pier, steel, confined=confined)


def _with_ends(pier: Pier, web: _Web, bars: Bars, *, hinging: bool) -> tuple[WallSteel, bool]:
    """The steel, and whether its ends are confined.

    The ends are lengthened to what must be confined, with light bars added to keep their pitch.
    """
    options, provisions = pier.job.options, pier.job.concrete.walls
    room, pairs = float(pier.bare.lengths.min()) / 2, len(bars) // 2
    length = min(float(round_up(_PITCH * pairs)), room)
    for _ in range(6):
        extra = 2 * (int(np.ceil(length / provisions.WIDEST_PITCH - 1e-9)) + 1 - pairs)
        steel = WallSteel(
            vertical=web.vertical,
            horizontal=web.horizontal,
            ends=Bars(f"{bars} + {extra}x{options.stock.main[0]}") if extra > 0 else bars,
            end_length=max(length, _SHORTEST_END),
            cover=provisions.COVER,
            rebar=options.rebar,
        )
        confined = provisions.confined_lengths(pier.bare, pier.neutral_depths(steel), hinging=hinging).max()
        if confined <= length + 1e-9 or length >= room:
            break
        length = min(float(round_up(confined)), room)
    return steel, bool(confined > 0)


def _with_hoops(pier: Pier, steel: WallSteel, *, confined: bool) -> WallSteel:
    stock, provisions = pier.job.options.stock, pier.job.concrete.walls
    if pier.bare.thickness < provisions.THINNEST_CONFINED:
        return steel
    assert steel.ends is not None
    size = pier.job.hoop_around(steel.ends.largest, (stock.light[0], *stock.hoops))
    spacing = float(round_down(provisions.widest_hoops(pier.bare, steel, size, confined=confined)))
    legs = provisions.cross_legs(len(steel.ends) // 2, end_pitch(steel))
    return with_hoops(steel, Hoops(size, spacing=spacing, legs=(2, legs)))
