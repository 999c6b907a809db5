"""The results of one load case, spectrum case or combination."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias

import numpy as np
from scipy import sparse

from femseis import door
from femseis.analysis import measures, tables
from femseis.analysis.masses import safe_ratio
from femseis.analysis.measures import Measure
from femseis.analysis.probes import Probes, Supports
from femseis.analysis.response import Response, larger_end
from femseis.analysis.structure import dofs
from femseis.arrays import NONE, Bools, Floats, Ints
from femseis.errors import InputError
from femseis.messages import msg
from femseis.model import validate as v
from femseis.model.geometry import at_height
from femseis.model.grid import Place
from femseis.model.layout import BASE, Storeys, place_name, storey_numbers

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Direction: TypeAlias = Literal["x", "y"]
DIRECTIONS: tuple[Direction, Direction] = ("x", "y")

_SECTION = ("axial", "shear_major", "shear_minor", "torsion", "moment_minor", "moment_major")
SECTION_SIGNS = (1, 1, 1, 1, -1, 1)  # ETABS's M2 turns against axis 2


def axis_of(direction: Direction) -> int:
    return "xy".index(v.choice("direction", direction, ("x", "y")))


@dataclass(frozen=True, eq=False, repr=False)
class CaseResult:
    """The results of one case or combination, as tables in SI that print in the building's units.

    A spectral case or an envelope has a range for each value. Tables give the end of it that is larger in size
    (positive for a spectral peak); `maximum` and `minimum` give each end. Values in one row need not be concurrent.
    """

    name: str
    _probes: Probes
    _response: Response
    _sense: int = 0  # 1 for the maximum, -1 for the minimum

    def __repr__(self) -> str:
        return f"<CaseResult {self.name!r} of {self._probes.building.name!r}>"

    @property
    def maximum(self) -> Self:
        """This case, giving the greatest (most positive) of each value."""
        return replace(self, _sense=1)

    @property
    def minimum(self) -> Self:
        """This case, giving the least (most negative) of each value."""
        return replace(self, _sense=-1)

    def storey_forces(self) -> tables.StoreyForces:
        """Shear, overturning and torsion at the bottom of each storey, about the centre of the mass above it."""
        names = ("shear_x", "shear_y", "axial", "overturning_y", "overturning_x", "torsion")
        columns = self._six(self._probes.storey_forces, names, (1, 1, 1, -1, 1, 1))
        return tables.StoreyForces(**self._heading(msg("Storey forces")), storey=self._storey_names, **columns)

    def displacements(self, direction: Direction) -> tables.Displacements:
        """Floor displacements at the centre of mass, the two ends and the worst point."""
        heading = self._heading(msg("Displacements along {direction}", direction=direction))
        return tables.Displacements(**heading, **self._across_floors(direction, "displacement"))

    def drifts(self, direction: Direction) -> tables.Drifts:
        """Elastic drift ratios at the centre of mass, the two ends and the worst point."""
        heading = self._heading(msg("Drift ratios along {direction}", direction=direction))
        return tables.Drifts(**heading, **self._across_floors(direction, "drift"))

    def stiffness(self, direction: Direction) -> tables.StoreyStiffness:
        """Storey shear over drift at the centre of mass, with no accidental eccentricity and no code's scaling."""
        probes, axis = self._probes, axis_of(direction)
        points, masses = probes.drift, probes.masses
        shear = self._nominal(probes.storey_forces)[axis::6]
        ratios, weights = np.zeros((2, masses.decks))
        ratios[points.decks] = self._nominal(points.along(axis).drift)[len(points.points) :]
        weights[points.decks] = masses.deck_mass[points.decks] + 1e-9
        drift = masses.by_storey(ratios * masses.share_of_storey(weights)) * probes.building.storey_heights
        return tables.StoreyStiffness(
            **self._heading(msg("Storey stiffness along {direction}", direction=direction)),
            storey=self._storey_names,
            shear=shear,
            drift=drift,
            stiffness=self._where_sheared(shear, drift, shear),
        )

    def wall_share(self, direction: Direction) -> tables.WallShare:
        """The shear that walls and their confining columns take, with no accidental eccentricity or scaling."""
        probes, axis = self._probes, axis_of(direction)
        shear = self._nominal(probes.storey_forces)[axis::6]
        in_walls = self._nominal(probes.storey_wall_forces[axis])[axis::6] if probes.mesh.walls else 0 * shear
        return tables.WallShare(
            **self._heading(msg("Shear in walls along {direction}", direction=direction)),
            storey=self._storey_names,
            shear=shear,
            wall_shear=in_walls,
            share=self._where_sheared(in_walls, shear, shear),
        )

    def reactions(self) -> tables.Reactions:
        """A row for each supported joint, and one for each wall's whole foot."""
        return self._reactions(msg("Reactions"), self._probes.reactions)

    def total_reaction(self) -> tables.Reactions:
        """All reactions together, about the point of the base under the centre of mass."""
        return self._reactions(msg("Total reaction"), self._probes.total_reaction)

    def joint_displacements(self, at: Place, *, storeys: Storeys = None) -> tables.JointDisplacements:
        """The motion of the joint at a place on the given levels; by default, on every floor that has one."""
        mesh, building = self._probes.mesh, self._probes.building
        point, levels = building.grid.point(at), np.array(storey_numbers(building, storeys, base=True))
        joints = mesh.find(at_height(np.tile(point, (len(levels), 1)), mesh.elevations[levels]))
        exists = joints != NONE
        if not (exists.any() if storeys is None else exists.all()):
            where = place_name(building, point, levels[~exists][0])
            raise InputError(f"There is no joint at {where}. Choose a place where members or walls meet.")
        operator = sparse.eye_array(self._probes.structure.size, format="csr")[dofs(joints[exists, None]).ravel()]
        measure = measures.displacements(self._probes.structure, operator)
        columns = self._six(measure, ("ux", "uy", "uz", "rx", "ry", "rz"))
        names = [(BASE, *building.storey_names)[level] for level in levels[exists]]
        heading = self._heading(msg("Displacements of {place}", place=building.grid.name(point)))
        return tables.JointDisplacements(**heading, storey=tuple(names), **columns)

    def member_forces(
        self, name: str, *, storey: int | str, at: float | Iterable[float] | None = None
    ) -> tables.MemberForces:
        """Forces along a member: from face to face in tenths, or `at` given distances from its start."""
        position, measure = self._probes.member(name, storey, at)
        columns = self._six(measure, _SECTION, SECTION_SIGNS)
        title = msg("Forces in {member}, storey {storey}", member=name, storey=storey)
        return tables.MemberForces(**self._heading(title), position=position, **columns)

    def pier_forces(self, name: str | None = None, *, storeys: Storeys = None) -> tables.WallForces:
        """Forces at the bottom and top of walls, of named piers, and of the legs between openings ("W1.1"...)."""
        return self._wall_forces("pier", name, storeys)

    def spandrel_forces(self, name: str | None = None, *, storeys: Storeys = None) -> tables.WallForces:
        """Forces at both ends of spandrels, and of the wall over each opening ("W1.S1"...)."""
        return self._wall_forces("spandrel", name, storeys)

    def plot_forces(
        self, line: str, *, quantity: str = "moment_major", ax: "Axes | None" = None, lang: Literal["en", "es"] = "en"
    ) -> "Axes":
        """A force diagram on the members and walls of a grid line. Moments are drawn on the tension side.

        `quantity` is a column of `member_forces`; or "moment_in_plane" or "shear_in_plane", for those that act in the
        line's plane whichever way each section is turned.
        """
        return door.plot_forces(self, line, quantity, ax, lang)

    @property
    def _storey_names(self) -> tuple[str, ...]:
        return self._probes.building.storey_names

    def _heading(self, title: str) -> dict[str, Any]:
        return {
            "title": msg("{title} ({case})", title=title, case=label_of(self)),
            "units": self._probes.building.units,
        }

    def _pick(self, low: Floats, high: Floats) -> Floats:
        if self._sense:
            return high if self._sense > 0 else low
        return larger_end(low, high)

    def _nominal(self, measure: Measure) -> Floats:
        return self._pick(*self._response.bounds(replace(measure, kind="nominal")))

    def _six(self, measure: Measure, names: Sequence[str], signs: Sequence[int] = (1,) * 6) -> dict[str, Any]:
        """The columns of a measure that has six values at each place."""
        ends = np.reshape(self._response.bounds(measure), (2, -1, 6)) * signs
        return dict(zip(names, self._pick(ends.min(axis=0), ends.max(axis=0)).T, strict=True))

    def _where_sheared(self, top: Floats, bottom: Floats, shear: Floats) -> Floats:
        """A ratio that means something only in storeys that this case shears."""
        largest = np.abs(self._nominal(self._probes.storey_forces).reshape(-1, 6)[:, :3]).max()
        return np.where((np.abs(shear) > 1e-7 * largest) & (bottom != 0), safe_ratio(top, bottom), np.nan)

    def _across_floors(self, direction: Direction, quantity: str) -> dict[str, Any]:
        """The columns of each floor's "displacement" or "drift"."""
        points, mesh = self._probes.drift, self._probes.mesh
        readings = points.along(axis_of(direction))
        values = self._pick(*self._response.bounds(getattr(readings, quantity)))
        score = self._sense * values if self._sense else np.abs(values)
        slack = 1e-9 * np.abs(values).max()

        def worst(among: Bools | bool) -> Ints:
            """The first of each deck's worst points, so that round-off does not choose among equals."""
            scores = np.where(among, score[points.rows], -np.inf)
            first = np.argmax(scores >= scores.max(axis=1, keepdims=True) - slack, axis=1)
            return points.rows[np.arange(len(first)), first]

        governing = worst(among=True)
        return {
            "storey": [self._storey_names[level - 1] for level in points.levels],
            "floor": [mesh.decks[deck].name for deck in points.decks],
            "centre": values[len(points.points) :],
            "low_end": values[worst(readings.low_end)],
            "high_end": values[worst(readings.high_end)],
            "worst": values[governing],
            "worst_at": [mesh.building.grid.name((x, y)) for x, y in points.points[governing].tolist()],
        }

    def _reactions(self, title: str, supports: Supports) -> tables.Reactions:
        columns = self._six(supports.measure, ("fx", "fy", "fz", "mx", "my", "mz"))
        x, y, z = supports.origins.T
        return tables.Reactions(**self._heading(title), name=tuple(supports.names), x=x, y=y, z=z, **columns)

    def _wall_forces(self, kind: str, name: str | None, storeys: Storeys) -> tables.WallForces:
        cuts, measure = self._probes.piers if kind == "pier" else self._probes.spandrels
        chosen = set(storey_numbers(self._probes.building, storeys))
        rows = [row for row, cut in enumerate(cuts) if cut.storey in chosen]
        if name is not None:
            v.choice(f"The {kind} (on those storeys)", name, dict.fromkeys(cuts[row].name for row in rows))
            rows = [row for row in rows if cuts[row].name == name]
        columns = self._six(measure.rows(dofs(np.array(rows, int)[:, None]).ravel()), _SECTION, SECTION_SIGNS)
        return tables.WallForces(
            **self._heading(msg("Pier forces") if kind == "pier" else msg("Spandrel forces")),
            name=tuple(cuts[row].name for row in rows),
            storey=tuple(self._storey_names[cuts[row].storey - 1] for row in rows),
            side=tuple(cuts[row].side for row in rows),
            **columns,
        )


def probes_of(case: CaseResult) -> Probes:
    """The measures of the model that the case was solved on."""
    return case._probes


def label_of(case: CaseResult) -> str:
    """The case's name, and which end of its range it gives if one was chosen."""
    if case._sense > 0:
        return msg("{case}, maximum", case=case.name)
    return msg("{case}, minimum", case=case.name) if case._sense < 0 else case.name


def range_of(case: CaseResult, measure: measures.Measure) -> Floats:
    """(2, n): the least and the greatest values of a measure. A maximum or a minimum has its own end twice."""
    low, high = case._response.bounds(measure)
    return np.array([case._pick(low, high)] * 2 if case._sense else [low, high])
