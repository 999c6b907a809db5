"""What the parts of an import share."""

import re
from functools import cache

import numpy as np

from femseis.errors import InputError
from femseis.etabs.account import Account
from femseis.etabs.drawing import Drawing
from femseis.etabs.levels import Levels, Plan
from femseis.etabs.program import Program
from femseis.etabs.records import Record, Source, quoted
from femseis.etabs.units import Units
from femseis.messages import msg
from femseis.model.grid import TOLERANCE


class Context:
    """The file, its geometry and its account, and the program that is being made of it."""

    def __init__(self, source: Source, account: Account, restore_dropped: bool) -> None:
        self.source, self.account, self.restore_dropped = source, account, restore_dropped
        self.program = Program(source.file, account)
        self.units = Units(source, account)
        self.drawing = drawing = Drawing(source, self.units)
        solid = [shape.points for shape in (*drawing.lines, *drawing.areas) if shape.section_name]
        points = np.concatenate([np.empty((0, 3)), *solid])
        if not len(points) or np.ptp(points[:, 2]) <= 4 * TOLERANCE:
            raise InputError(
                f"{source.file}, line {drawing.storeys[0].line}: No column or wall stands on the storeys. "
                "Draw the structure and assign its sections, then export the model again."
            )
        self.levels = Levels(drawing, points, account)
        self.plan = Plan(source, self.units, points, account)
        self._objects = cache(source.objects)
        self._names: set[tuple[str, int, str]] = set()

    def defined(self, keyword: str, name: str, user: Record) -> Record:
        """The definition that a record refers to."""
        return user.look_up(keyword, name, self._objects(keyword))

    def free_name(self, kind: str, storey: int, name: str) -> str:
        """A name that no other part of that kind has on the storey."""
        name = name if name.strip() else kind
        free, count = name, 1
        while (kind, storey, free) in self._names:
            count += 1
            free = f"{name} ({count})"
        self._names.add((kind, storey, free))
        return free

    def close(self, record: Record, harmless: str) -> None:
        """Account for the keys that were not read. All but the `harmless` ones, a pattern, may matter."""
        for key in record.unread():
            line = record.line_of(key)
            if re.fullmatch(harmless, key):
                self.account.needless(msg("options for design, output, meshing or nonlinear cases"), line)
            else:
                self.account.lost(msg("{name} on {keyword}", name=quoted(key), keyword=record.keyword), line)
