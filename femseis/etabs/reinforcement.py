"""The reinforcement of frame sections. Bars that ETABS is to design are only placeholders, and are left out."""

import math
import re

from femseis.etabs.context import Context
from femseis.etabs.expressions import Call, Variable, call
from femseis.etabs.materials import rebar
from femseis.etabs.records import Record
from femseis.etabs.sections import FrameSection
from femseis.messages import msg
from femseis.model.bars import SIZES
from femseis.model.sections import Circle, GeneralSection

_BEAM_BARS = ("1/2", "5/8", "3/4", "1")
_HOOP = 0.01  # m, where the file gives only the cover to the bars' centres


class Reinforcement:
    """Gives members the bars of their sections, reading each section once for beams and once for columns."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self._records = context.source.objects("CONCRETESECTION")
        self._known: dict[tuple[Variable, str], Variable | None] = {}

    def give(self, section: FrameSection, kind: str, name: str, storey: int) -> None:
        if (record := self._records.get(section.record.name())) is None or section.material.kind != "Concrete":
            return
        if (key := (section.variable, kind)) not in self._known:
            made = self._read(record, section, kind)
            self._known[key] = (
                self.context.program.define("Sections", f"{record.name()} bars", made, record.line) if made else None
            )
        if steel := self._known[key]:
            self.context.program.add("Reinforcement", call("reinforce", steel), record.line, storey, names=name)

    def _read(self, record: Record, section: FrameSection, kind: str) -> Call | None:
        account, drawn = self.context.account, record.word("TYPE", "").lower()
        areas = [self.context.units.si(record.number(key, 0), length=2) for key in ("ATI", "ATJ", "ABI", "ABJ")]
        if not (any(areas) if drawn == "beam" else record.word("DESIGNCHECK", "") == "CHECK"):
            account.needless(msg("reinforcement that is still to be designed"), record.line)
            return None
        unsuitable = (GeneralSection, Circle) if kind == "beam" else GeneralSection
        made = None
        if drawn == kind and not isinstance(section.geometry, unsuitable):
            made = self._beam(record, section, areas) if kind == "beam" else self._column(record, section)
        if made is None:
            account.skipped(
                msg("reinforcement that does not suit its member, or has bars of no standard size"), record.line
            )
        else:
            account.approximated(msg("reinforcement, which takes standard bars and femseis's own layout"), record.line)
        return made

    def _beam(self, record: Record, section: FrameSection, areas: list[float]) -> Call | None:
        if not 0 < min(areas) <= max(areas) < 0.05:
            return None
        top_i, top_j, bottom_i, bottom_j = areas
        # ETABS gives the ends alone, so the lesser of them runs through.
        top, bottom = (tuple(map(_nearest_bars, (a, min(a, b), b))) for a, b in ((top_i, top_j), (bottom_i, bottom_j)))
        cover = self.context.units.metres(record.number("COVERTOP", 0)) - 2 * _HOOP
        steel = rebar(self.context, record, section.record)
        return call("BeamSteel", top=top, bottom=bottom, cover=round(max(cover, 0.01), 4), rebar=steel)

    def _column(self, record: Record, section: FrameSection) -> Call | None:
        units = self.context.units
        pattern = re.fullmatch(r"R-(\d{1,2})-(\d{1,2})|C-(\d{1,3})", record.word("PATTERN", ""))
        main = self._size(record, "LONGBARAREA", "REBAR")
        corner = self._size(record, "CORNERBARAREA", "CORNERBAR")
        tie = self._size(record, "CONFINEBARAREA")
        if not pattern or not main:
            return None
        count = int(pattern[3]) if pattern[3] else 2 * (int(pattern[1]) + int(pattern[2])) - 4
        if count < 4:
            return None
        mixed = corner not in (None, main) and count > 4
        bars = f"4x{corner} + {count - 4}x{main}" if mixed else f"{count}x{corner or main}"
        spacing = units.metres(record.number("CONFINEBARSPACING", 0))
        legs = tuple(max(int(record.number(f"NUMCONFINEBARS{axis}", 2)), 2) for axis in (2, 3))
        hoops = call("Hoops", tie, spacing=spacing, legs=legs) if tie and spacing > 0 else None
        cover = units.metres(record.number("COVER", 0))
        if "REBAR" in record:  # version 9 measures the cover to the centre of the bars
            cover -= _HOOP + SIZES[main].diameter / 2
        steel = rebar(self.context, record, section.record)
        return call("ColumnSteel", bars, hoops=hoops, cover=round(max(cover, 0.01), 4), rebar=steel)

    def _size(self, record: Record, area_key: str, name_key: str = "") -> str | None:
        """The standard bar within a tenth of the area of one that the record gives by name or by area."""
        if name_key in record:
            given = self.context.defined("REBARDEFINITION", record.text(name_key), record).number("AREA")
        else:
            given = record.number(area_key, 0)
        if (area := self.context.units.si(given, length=2)) <= 0:
            return None
        size = min(SIZES, key=lambda size: abs(math.log(SIZES[size].area / area)))
        return size if abs(SIZES[size].area / area - 1) < 0.1 else None


def _nearest_bars(area: float) -> str:
    """The bars of one size whose area is nearest: at least two, and at most eight where a size allows it."""
    counts = {size: max(round(area / SIZES[size].area), 2) for size in _BEAM_BARS}
    sizes = [size for size in _BEAM_BARS if counts[size] <= 8] or [_BEAM_BARS[-1]]
    nearest = min(sizes, key=lambda size: abs(counts[size] * SIZES[size].area - area))
    return f"{counts[nearest]}x{nearest}"
