"""What a design returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from femseis import door
from femseis.analysis.table import table_of_rows
from femseis.arrays import Floats
from femseis.codes.national import NationalCode
from femseis.designing import tables
from femseis.designing.columns.demands import Columns
from femseis.designing.job import Job
from femseis.designing.options import Options
from femseis.model.building import Building
from femseis.rules.check import Check, Verdict, verdict_of
from femseis.workflow.outputs import Lang, Outputs
from femseis.workflow.result import Analysis, responses_of, review_of, solution_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Design(Outputs):
    """A reinforced building, and how it meets the design codes. Print it for a summary.

    `checks` has the worst case of each rule, and `failures` every part that fails one. Such a part is given the
    nearest steel that there is, which is not to be built.
    """

    building: Building
    analysis: Analysis  # of the reinforced building
    ductility: str
    checks: tuple[Check, ...]
    failures: tables.Failures
    beams: tables.BeamDesigns
    columns: tables.ColumnDesigns
    walls: tables.WallDesigns
    masonry: tables.MasonryWalls
    confining_columns: tables.ConfiningColumns
    slabs: tables.SlabSpans
    footings: tables.Footings
    quantities: tables.Quantities
    options: Mapping[str, str]  # those that were changed
    notes: tuple[str, ...]
    _required: Mapping[tuple[int, str], Any] = field(default_factory=dict)
    _designed: bool = False  # whether any steel was chosen
    _options: Options = field(default_factory=Options)
    _designed_for: Analysis | None = None

    @classmethod
    def _of(cls, job: Job, basis: Analysis, building: Building, analysis: Analysis, found: Mapping[str, Any]) -> Self:
        ledger, units = job.ledger, building.units
        given, usual = (
            {s.name: getattr(one, s.name) for s in fields(one) if s.init} for one in (job.options, Options())
        )
        failed = [(*part, check, *how) for part, found in ledger.failures.items() for check, how in found.items()]
        amounts = np.reshape(list(ledger.quantities.values()), (-1, 2))
        concrete, steel = np.vstack([amounts, amounts.sum(axis=0)]).T
        return cls(
            building=building,
            analysis=analysis,
            ductility="special" if job.special else "moderate",
            checks=tuple(ledger.checks),
            failures=table_of_rows(tables.Failures, "Cannot be designed, or fails", units, failed),
            quantities=tables.Quantities(
                title="Quantities", units=units, item=(*ledger.quantities, "total"), concrete=concrete, steel=steel
            ),
            options=MappingProxyType({name: str(value) for name, value in given.items() if value != usual[name]}),
            notes=tuple(ledger.notes),
            _required=job.required,
            _options=job.options,
            _designed_for=basis,
            _designed=any(
                getattr(job.building.parts, n) != getattr(building.parts, n) for n in ("member_steel", "wall_steel")
            ),
            **found,
        )

    @property
    def _basis(self) -> Analysis:
        """The analysis whose forces it is for. Its R may be lower than that of `analysis`."""
        return self._designed_for or self.analysis

    @property
    def verdict(self) -> Verdict:
        """Of the design's checks alone; drift and the like are in `analysis.verdict`."""
        return verdict_of(self.checks)

    def plot_interaction(
        self, name: str, *, storey: int | str, angle: float = 0, ax: "Axes | None" = None, lang: Lang = "en"
    ) -> "Axes":
        """A column's interaction diagram with its factored loads. `angle` is 0 for major bending and 90 for minor."""
        return door.plot_column_interaction(self, name, storey, angle, ax, lang)

    def __str__(self) -> str:
        return door.describe_design(self)

    def __repr__(self) -> str:
        return f"<Design of {self.building.name!r}: {self.verdict}>"


def options_of(design: Design) -> Options:
    """All its options, changed or not."""
    return design._options


def basis_of(design: Design) -> Analysis:
    """The analysis whose forces it is for."""
    return design._basis


def column_loads(design: Design, key: tuple[int, str]) -> Floats:
    """A column's P, M3 and M2 in every combination, at both ends."""
    analysis = basis_of(design)
    assert isinstance(analysis.code, NationalCode)
    job = Job(solution_of(analysis), responses_of(analysis), review_of(analysis), analysis.code, options_of(design))
    return Columns(job, np.array([job.mesh.member_index[key]])).points.reshape(-1, 3)
