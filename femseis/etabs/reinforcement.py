"""The reinforcement of frame sections. Bars that ETABS is to design are only placeholders, and are left out."""

import math
import re

from femseis.etabs.context import Context
from femseis.etabs.expressions import Call, Variable, call
from femseis.etabs.materials import rebar
from femseis.etabs.records import Record
from femseis.etabs.sections import Profile
from femseis.messages import msg
from femseis.model.bars import SIZES
from femseis.model.sections import Circle, GeneralSection

_BEAM_BARS = ("1/2", "5/8", "3/4", "1")
_HOOP = 0.01  # m, where the file gives only the cover to the bars' centres


class Steels:
    def __init__(self, context: Context) -> None:
        self.context = context
        self._records = context.source.objects("CONCRETESECTION")
        self._known: dict[tuple[Variable, str], Variable | None] = {}

    def give(self, profile: Profile, kind: str, name: str, storey: int) -> None:
        if (record := self._records.get(profile.record.name())) is None or profile.material.kind != "Concrete":
            return
        if (key := (profile.variable, kind)) not in self._known:
            made = self._read(record, profile, kind)
            self._known[key] = (
                self.context.program.define("Sections", f"{record.name()} bars", made, record.line) if made else None
            )
        if steel := self._known[key]:
            self.context.program.add("Reinforcement", call("reinforce", steel), record.line, storey, names=name)

    def _read(self, record: Record, profile: Profile, kind: str) -> Call | None:
        account, drawn = self.context.account, record.word("TYPE", "").lower()
        areas = [self.context.units.si(record.number(key, 0), 0, 2) for key in ("ATI", "ATJ", "ABI", "ABJ")]
        if not (any(areas) if drawn == "beam" else record.word("DESIGNCHECK", "") == "CHECK"):
            account.needless(msg("reinforcement that is still to be designed"), record.line)
            return None
        shapeless = isinstance(profile.section, GeneralSection) or (
            kind == "beam" and isinstance(profile.section, Circle)
        )
        made = (
            None
            if drawn != kind or shapeless
            else self._beam(record, profile, areas)
            if kind == "beam"
            else self._column(record, profile)
        )
        if made is None:
            account.skipped(
                msg("reinforcement that does not suit its member, or has bars of no standard size"), record.line
            )
        else:
            account.approximated(msg("reinforcement, which takes standard bars and femseis's own layout"), record.line)
        return made

    def _beam(self, record: Record, profile: Profile, areas: list[float]) -> Call | None:
        if not 0 < min(areas) <= max(areas) < 0.05:
            return None
        top_i, top_j, bottom_i, bottom_j = areas
        # ETABS gives the ends alone, so the lesser of them runs through.
        top, bottom = (tuple(map(_nearest_bars, (a, min(a, b), b))) for a, b in ((top_i, top_j), (bottom_i, bottom_j)))
        cover = self.context.units.metres(record.number("COVERTOP", 0)) - 2 * _HOOP
        return call(
            "BeamSteel",
            top=top,
            bottom=bottom,
            cover=round(max(cover, 0.01), 4),
            rebar=rebar(self.context, record, profile.record),
        )

    def _column(self, record: Record, profile: Profile) -> Call | None:
        units = self.context.units
        pattern = re.fullmatch(r"R-(\d{1,2})-(\d{1,2})|C-(\d{1,3})", record.word("PATTERN", ""))
        main, corner, tie = (
            self._size(record, key, name)
            for key, name in (("LONGBARAREA", "REBAR"), ("CORNERBARAREA", "CORNERBAR"), ("CONFINEBARAREA", ""))
        )
        if not pattern or not main:
            return None
        count = int(pattern[3]) if pattern[3] else 2 * (int(pattern[1]) + int(pattern[2])) - 4
        if count < 4:
            return None
        bars = (
            f"4x{corner} + {count - 4}x{main}"
            if corner not in (None, main) and count > 4
            else f"{count}x{corner or main}"
        )
        spacing = units.metres(record.number("CONFINEBARSPACING", 0))
        legs = tuple(max(int(record.number(f"NUMCONFINEBARS{axis}", 2)), 2) for axis in (2, 3))
        hoops = call("Hoops", tie, spacing=spacing, legs=legs) if tie and spacing > 0 else None
        # Version 9 measures the cover to the centre of the bars.
        cover = units.metres(record.number("COVER", 0)) - ("REBAR" in record) * (_HOOP + SIZES[main].diameter / 2)
        return call(
            "ColumnSteel",
            bars,
            hoops=hoops,
            cover=round(max(cover, 0.01), 4),
            rebar=rebar(self.context, record, profile.record),
        )

    def _size(self, record: Record, key: str, named: str) -> str | None:
        """The standard bar within a tenth of that area."""
        own = (
            self.context.defined("REBARDEFINITION", record.text(named), record).number("AREA")
            if named in record
            else record.number(key, 0)
        )
        if (area := self.context.units.si(own, 0, 2)) <= 0:
            return None
        size = min(SIZES, key=lambda size: abs(math.log(SIZES[size].area / area)))
        return size if abs(SIZES[size].area / area - 1) < 0.1 else None


def _nearest_bars(area: float) -> str:
    options = [(max(round(area / SIZES[size].area), 2), size) for size in _BEAM_BARS]
    few = [option for option in options if option[0] <= 8] or options[-1:]
    count, size = min(few, key=lambda option: abs(option[0] * SIZES[option[1]].area - area))
    return f"{count}x{size}"
