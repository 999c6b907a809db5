"""The columns that confine masonry walls, to E.070 27.3 and 27.4."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial

import numpy as np

from femseis.arrays import Floats, Ints, largest_by
from femseis.designing import e060, e070, layout, tables
from femseis.designing.columns.demands import Least
from femseis.designing.job import Job, concrete_strengths, round_down, round_up
from femseis.designing.masonry import formulas
from femseis.designing.masonry.walls import Walls
from femseis.designing.options import Options, Stock
from femseis.mesh.storeys.cuts import confining_columns
from femseis.model.bars import SIZES, Bars, Hoops
from femseis.model.reinforcement import ColumnSteel, with_hoops
from femseis.model.reinforcing import reinforceable
from femseis.model.sections import Circle
from femseis.rules.working import Case, Working, claim

_COVER, _WIDEST = 0.02, 0.25


@lru_cache(maxsize=64)
def _catalogue(stock: Stock, least: int) -> list[Bars]:
    sizes = dict.fromkeys((*stock.light, *stock.main[:3]))
    sets = (Bars(f"{n}x{size}") for n in range(least, 13, 2) for size in sizes)
    return sorted(sets, key=lambda bars: bars.area + 0.5e-4 * len(bars))


def light_bars(area: float, options: Options, least: int = 4) -> Bars:
    """The cheapest even set with that area, or the heaviest."""
    sets = _catalogue(options.stock, least)
    return next((bars for bars in sets if bars.area >= area * (1 - 1e-9)), sets[-1])


def columns_of(job: Job, walls: Ints) -> Ints:
    """Pairs of one of these walls and a concrete column at its end."""
    pairs = confining_columns(job.mesh)
    concrete = np.array([bool(reinforceable(job.mesh.members[n])) for n in pairs[:, 1]], bool)
    return pairs[np.isin(pairs[:, 0], walls) & concrete]


class Confining:
    """A column where walls cross is designed for the more demanding."""

    def __init__(self, walls: Walls, panelled: e070.Panelled) -> None:
        self.job, mesh = walls.job, walls.job.mesh
        run_of = np.zeros(len(mesh.walls), int)
        run_of[np.concatenate(walls.runs)] = np.repeat(np.arange(len(walls)), list(map(len, walls.runs)))
        panel, column = columns_of(self.job, np.concatenate(walls.runs)).T
        self.index, column = np.unique(column, return_inverse=True)
        pairs, pair, panels = np.unique(
            run_of[panel] * len(self.index) + column, return_inverse=True, return_counts=True
        )
        wall, self._row = np.divmod(pairs, max(len(self.index), 1))
        share = np.bincount(pair, mesh.planes.length[panel] / 2, len(pairs)) / walls.length[wall]
        own = e070.Panelled(*(values[wall] for values in panelled))
        self._cracked, self._forces = own.cracked, e070.column_forces(own, panels == 1, share * walls.gravity[wall])
        self.cracked, self.thickness = self._worst(own.cracked) > 0, self._worst(walls.thickness[wall])

        self.members = [mesh.members[n] for n in self.index]
        self.sections = [member.type.section for member in self.members]
        self.gross = np.array([section.properties.area for section in self.sections])
        self.fc = concrete_strengths(self.sections)
        self.sides = np.sort(np.reshape([section.size for section in self.sections], (-1, 2)), axis=1)
        self.end_length = np.maximum(0.45, 1.5 * self.sides[:, 1] * self.cracked)

    def _worst(self, values: Floats) -> Floats:
        return largest_by(self._row, values, len(self.index))

    def _core(self, cover: Floats) -> Floats:
        return self.gross * (1 - 2 * cover[:, None] / self.sides).clip(min=0.05).prod(axis=1)

    def _required(self, fy: Floats) -> Floats:
        steel = self._worst(e070.column_steel(self._forces, self._cracked, fy[self._row]))
        return np.maximum(steel, e070.least_steel(self.gross, self.fc, fy))

    def _steel_working(self, fy: Floats, at: Case) -> Working:
        """With the forces of the wall that asks most of that column."""
        steel = e070.column_steel(self._forces, self._cracked, fy[self._row])
        pair = np.where(self._row == at[0], steel, -1).argmax()
        forces = {"V_col": self._forces.shear[pair], "T_col": self._forces.tension[pair], "A_force": steel[pair]}
        phi = 0.85 if self._cracked[pair] else 0.9
        return formulas.COLUMN_STEEL(mu=e070.FRICTION, phi=phi, fc=self.fc, fy=fy, A_g=self.gross, **forces)

    def _core_thickness(self, cover: Floats) -> Floats:
        return np.maximum(self.sides[:, 0] - 2 * cover, 0.01)

    def _widest(self, legs: Floats | float, fy: Floats, cover: Floats) -> Floats:
        core = self._core_thickness(cover)
        confining = e070.hoop_spacing(legs, fy, self.fc, core, self.gross / self._core(cover), self.sides[:, 1])
        return np.where(self.cracked, confining, 0.10)

    def least(self, cover: float, hoop: str) -> Least:
        """What they need, in the design's own steel."""
        fy, covers = (np.full(len(self.index), value) for value in (self.job.options.rebar.fy, cover))
        # Steel that spares the core is added, up to 4 %, before the section is called too small.
        sparing = (self._worst(self._forces.compression) / 0.7 - 0.68 * self.fc * self._core(covers)) / (
            fy - 0.68 * self.fc
        )
        steel = np.maximum(self._required(fy), np.minimum(sparing, 0.04 * self.gross))
        return Least(steel, self._widest(2 * SIZES[hoop].area, fy, covers), np.full(len(fy), _WIDEST), self.end_length)

    def design(self, framed: Mapping[int, ColumnSteel]) -> tuple[list[ColumnSteel], tables.ConfiningColumns]:
        """Those that are `framed` already have their steel, and their place in the quantities."""
        options, steels = self.job.options, []
        given = [framed.get(n) or self.job.given(m, _COVER) for n, m in zip(self.index, self.members, strict=True)]
        covers = {own.cover if own else _COVER for own in given}
        sizes = (options.stock.tie, *options.stock.hoops)
        needs = {(cover, size): self.least(cover, size) for cover in covers for size in sizes}
        for row, (steel, section) in enumerate(zip(given, self.sections, strict=True)):
            cover = steel.cover if steel else _COVER
            size = next((size for size in sizes if needs[cover, size].end_spacing[row] >= 0.05), sizes[-1])
            area, close, _, length = (values[row] for values in needs[cover, size])
            corners = 4 if isinstance(section, Circle) else len(section.outline)
            steel = steel or ColumnSteel(light_bars(area, options, corners), cover=cover, rebar=options.rebar)
            ends = {"end_spacing": float(round_down(close)), "end_length": float(round_up(length))}
            steels.append(with_hoops(steel, steel.hoops or Hoops(size, spacing=_WIDEST, legs=2, **ends)))
        return steels, self._check(steels, list(framed))

    def _check(self, steels: Sequence[ColumnSteel], counted: Sequence[int]) -> tables.ConfiningColumns:
        job, hoops = self.job, [steel.hoops for steel in steels if steel.hoops]
        parts = [job.part(member) for member in self.members]
        check = job.ledger.on(parts)
        fy, cover, placed = np.reshape([(s.rebar.fy, s.cover, s.bars.area) for s in steels], (-1, 3)).T
        required, (shear, _, compression) = self._required(fy), map(self._worst, self._forces)
        core = e070.core_area(compression, placed, self.fc, fy) * self.gross / self._core(cover)
        area = np.maximum.reduce([e070.friction_area(shear, self.fc), core, 0.15 * self.thickness])
        terms = {"fc": self.fc, "fy": fy, "A_g": self.gross, "A_ch": self._core(cover), "A_st": placed}
        shown = formulas.COLUMN_AREA(V_col=shear, C_col=compression, t=self.thickness, **terms)
        check("Confining column steel", "27.3 a.2", required, placed, "area", shown=partial(self._steel_working, fy))
        check("Confining column area", "27.3 a.1", area, self.gross, "area", shown=shown)
        sides = np.column_stack([self.thickness, np.full(len(parts), 0.15)])
        check(
            "Confining column sides",
            "20.3, 20.5",
            sides,
            self.sides,
            "length",
            shown=(claim("t <= b_min"), claim("_ <= b_max")),
        )
        least = 175 * e060.KGF_CM2 / 1.001
        check("Confining column concrete", "20.1 f", least, self.fc, "stress", shown=claim("_ <= fc"))
        cages = (layout.column_cage(s, t.bars, layout.inset(t)) for s, t in zip(self.sections, steels, strict=True))
        gaps = np.array([cage.least_gap for cage in cages])
        check("Confining column gap between bars", "11.2", 0.025, gaps, "length", shown=claim("_ <= gap"))
        close, rest, length, bar = np.reshape(
            [(*h.spacings, h.end_length, SIZES[h.size].area) for h in hoops], (-1, 4)
        ).T
        close = close + (rest - close) * (length < self.end_length - 1e-9)
        legs = bar * [min(own.legs_each_way) for own in hoops]
        widest = self._widest(legs, fy, cover), np.full(len(parts), _WIDEST)
        demand, limit = np.column_stack([close, rest]), np.column_stack(widest)
        terms |= {"A_v": legs, "t_n": self._core_thickness(cover), "b_max": self.sides[:, 1], "cracked": self.cracked}
        ends = formulas.COLUMN_HOOPS(**{name: values[:, None] for name, values in terms.items()})
        check("Confining column hoops", "27.3 a.3", demand, limit, "length", shown=(ends, claim("s <= _")))

        heights = np.array([member.end[2] - member.start[2] for member in self.members]) * ~np.isin(self.index, counted)
        rings = heights / rest + np.minimum(2 * self.end_length, heights) * (1 / close - 1 / rest)
        ties = rings * 2 * (self.sides.sum(axis=1) - 4 * cover) @ bar
        job.ledger.count("confining columns", self.gross @ heights, placed @ heights + ties)
        rows = zip(area, required, placed, (str(steel.bars) for steel in steels), map(str, hoops), strict=True)
        return job.table_of_rows(tables.ConfiningColumns, "Confining columns", parts, list(rows))
