"""Load cases, loads, spectrum cases and combinations."""

import math
from collections.abc import Iterable, Mapping
from typing import Literal, get_args

from femseis.errors import InputError
from femseis.messages import msg
from femseis.model import parts
from femseis.model import validate as v
from femseis.model.grid import Place, points, same_point, window
from femseis.model.layout import Layout, Storeys, checked_drop, level_name, storey_numbers, use_of, warn, warn_if_bare
from femseis.model.mass import Use
from femseis.model.parts import CaseKind, CombinationKind, EccentricityMethod, ModalCombination, Point3
from femseis.model.spectrum import Spectrum
from femseis.units import g

# The cases a seismic code adds to a result.
CODE_CASES = ("seismic", "seismic_x", "seismic_y", "seismic_z", "static_x", "static_y")

AXES: dict[str, Point3] = {"x": (1.0, 0.0, 0.0), "y": (0.0, 1.0, 0.0), "z": (0.0, 0.0, 1.0)}
_DIRECTIONS = {"down": (0.0, 0.0, -1.0), **AXES}

LoadDirection = Literal["down", "x", "y", "z"]


class Loading(Layout):
    def add_load_case(self, name: str, *, kind: CaseKind = "other") -> None:
        """Add a static load case beside "dead" (which holds the self weight) and "live".

        Cases of kind "dead" or "live" count towards the seismic mass.
        """
        self.parts.load_cases[self._new_case(name)] = v.choice("kind", kind, get_args(CaseKind))

    def add_line_load(
        self,
        load: float | tuple[float, float],
        *,
        members: str | Iterable[str] | None = None,
        start: Place | None = None,
        end: Place | None = None,
        storeys: Storeys = None,
        case: str = "dead",
        direction: LoadDirection = "down",
        use: Use | None = None,
        extent: tuple[float, float] | Literal["clear"] = (0.0, 1.0),
    ) -> None:
        """Add a load per length on named `members`, or on the beams and walls under a line from `start` to `end`.

        Two values make it vary linearly from start to end. On members, it covers the `extent` between two shares
        of their length, or their "clear" length. `direction` is "down", "x", "y" or "z"; `use` is as in `add_floor`.
        """
        values = v.listed("The line load", load, size=2) if isinstance(load, Iterable) else [load, load]
        a, b = (v.number("The line load", value) for value in values)
        v.plausible("The line load", max(a, b, key=abs), v.LINE_LOAD, signed=True)
        case, vector = self._load_case(case), _DIRECTIONS[v.choice("direction", direction, _DIRECTIONS)]
        clear = isinstance(extent, str) and extent == "clear"
        limits = v.listed("extent (two shares, or 'clear')", (0, 1) if clear else extent, size=2)
        first, last = (v.number("A limit of extent", x, low=0, high=1) for x in limits)
        if first >= last or (members is None and (clear or last - first < 1)):
            raise InputError(f"extent is {extent!r}. Give members=, and two increasing shares of their length.")
        chosen = storey_numbers(self, storeys)
        targets: list[tuple[int, str | None]] = []
        line = None
        if members is not None and start is None and end is None:
            for name in v.one_or_many("members", members):
                having = [storey for storey in chosen if (storey, name) in self.parts.members]
                for storey in chosen if storeys is not None or not having else having:
                    if storey not in having:
                        known = (other for at, other in self.parts.members if at == storey)
                        v.choice(f"The loaded member on {level_name(self, storey)}", name, known)
                    targets.append((storey, name))
        elif members is None and start is not None and end is not None:
            line = self.grid.point(start), self.grid.point(end)
            if same_point(*line):
                raise InputError(f"The line load starts and ends at {self.grid.name(line[0])}. Give two places.")
            targets = [(storey, None) for storey in chosen]
        else:
            raise InputError("A line load needs either members=, or both start= and end=.")
        self.parts.line_loads += [
            parts.LineLoad(case, use_of(self, use, storey), storey, (a, b), vector, name, line, (first, last), clear)
            for storey, name in targets
        ]
        warn_if_bare(self, msg("A line load"), [max(values, key=abs)], "N/m", "kgf / m")

    def add_point_load(
        self,
        load: float = 0.0,
        *,
        at: Place | Iterable[Place],
        storeys: Storeys = None,
        case: str = "dead",
        direction: LoadDirection = "down",
        moment: tuple[float, float, float] = (0.0, 0.0, 0.0),
        use: Use | None = None,
        drop: float = 0.0,
    ) -> None:
        """Add a force, and a `moment` about X, Y and Z, on a joint or anywhere on a member, wall or meshed slab.

        `drop` puts it below the level.
        """
        v.plausible("The point load", load, v.FORCE, signed=True)
        force = (load * part for part in _DIRECTIONS[v.choice("direction", direction, _DIRECTIONS)])
        moments = v.listed("moment", moment, size=3)
        action = (*force, *(v.number("A moment", part) for part in moments))
        self.parts.point_loads += [
            parts.PointLoad(
                self._load_case(case),
                use_of(self, use, storey),
                storey,
                point,
                action,
                checked_drop(self, drop, storey),
            )
            for point in points(self.grid, "at", at)
            for storey in storey_numbers(self, storeys)
        ]
        warn_if_bare(self, msg("A point load"), [load], "N", "kgf")
        warn_if_bare(self, msg("A moment"), moments, "N m", "tonf * m")

    def add_storey_force(
        self,
        *,
        case: str,
        x: float = 0.0,
        y: float = 0.0,
        torque: float = 0.0,
        storeys: Storeys = None,
        at: Place | None = None,
        diaphragm: str | None = None,
    ) -> None:
        """Add a horizontal force and a torque to a floor, at its centre of mass or `at` a place."""
        action = v.number("The storey force x", x), v.number("The storey force y", y), v.number("The torque", torque)
        v.plausible("The storey force", max(x, y, key=abs), v.FORCE, signed=True)
        point = None if at is None else self.grid.point(at)
        if point is not None:
            low, high = window(self.grid, None)
            gap = max(max(a - x, x - b) for a, x, b in zip(low, point, high, strict=True))
            if gap > max(v.SPAN.high, math.dist(low, high)):
                v.unusual(f"The storey force is at {at!r}, {gap:g} m outside the grid. Give its place in metres.")
        self.parts.storey_forces += [
            parts.StoreyForce(self._load_case(case), storey, action, point, diaphragm)
            for storey in storey_numbers(self, storeys)
        ]
        warn_if_bare(self, msg("A storey force"), [x, y], "N", "tonf")
        warn_if_bare(self, msg("A moment"), [torque], "N m", "tonf * m")

    def add_seismic_load(
        self,
        coefficient: float,
        *,
        case: str,
        direction: Literal["x", "y"],
        exponent: float = 1.0,
        eccentricity: float = 0.0,
        storeys: Storeys = None,
    ) -> None:
        """Add a base shear of `coefficient` times the seismic weight of some storeys, by default all.

        It is shared by weight times height to the `exponent`, measured from the foot of the lowest of them.
        `eccentricity` moves the forces by a share of the plan size, towards +Y or +X.
        """
        self.parts.seismic_loads.append(
            parts.SeismicLoad(
                self._load_case(case),
                tuple(storey_numbers(self, storeys)),
                "xy".index(v.choice("direction", direction, ("x", "y"))),
                v.number("The seismic coefficient (a share of the weight)", coefficient, low=-10, high=10),
                v.number("exponent", exponent, low=0, high=4),
                v.number("eccentricity (a share of the plan size, such as 0.05)", eccentricity, low=-0.5, high=0.5),
            )
        )

    def add_spectrum_case(
        self,
        name: str,
        spectrum: Spectrum,
        *,
        direction: Literal["x", "y", "z"] | float,
        combination: ModalCombination = "cqc",
        damping: float = 0.05,
        eccentricity: float = 0.0,
        eccentricity_method: EccentricityMethod = "shifted_masses",
        scale: float = 1.0,
    ) -> None:
        """Add a response-spectrum case of your own, along an axis or at an angle in degrees from X.

        `combination` is "cqc", "srss", "abs", or weights (a, b) for a * ABS + b * SRSS. `damping` sets CQC's
        correlation, not the spectrum. `eccentricity` is a share of the plan size, such as 0.05, and
        `eccentricity_method` is "shifted_masses", or static "torques" as in ETABS. `scale` multiplies the spectrum.
        """
        if isinstance(direction, str):
            vector = AXES[v.choice("direction", direction, AXES)]
        else:
            angle = v.degrees("direction", direction)
            vector = (math.cos(angle), math.sin(angle), 0.0)
        if vector[2] and (eccentricity or not self.vertical_mass):
            raise InputError(f"The vertical case {name!r} needs Building(..., vertical_mass=True) and no eccentricity.")
        check_spectral_options(combination, damping, eccentricity, eccentricity_method)
        self.parts.spectrum_cases[self._new_case(name)] = parts.SpectrumCase(
            v.instance("spectrum", spectrum, Spectrum, "fs.Spectrum(...) or fs.Spectrum.from_table(...)"),
            vector,
            combination,
            damping,
            eccentricity,
            eccentricity_method,
            v.positive("scale", scale),
        )
        if abs(scale / g - 1) < 0.002 and abs(spectrum._unit / g - 1) < 0.002:  # a habit from ETABS
            twice = msg("The spectrum of case {name!r} is already in g, so its scale counts gravity twice.", name=name)
            warn(self, twice)

    def add_combination(self, name: str, factors: Mapping[str, float], *, kind: CombinationKind = "add") -> None:
        """Combine cases, combinations and a code's cases ("seismic_x"...). `kind` is "add", "envelope" or "srss"."""
        terms = v.instance("factors", factors, dict, "a dict such as {'dead': 1.4, 'live': 1.7}").items()
        known = self._case_names()
        self.parts.combinations[self._new_case(name)] = parts.Combination(
            tuple(
                (v.choice(f"A case in {name!r}", case, known), v.number(f"The factor of {case!r}", factor))
                for case, factor in v.listed(f"Combination {name!r}", terms)
            ),
            v.choice("kind", kind, get_args(CombinationKind)),
        )

    def _case_names(self) -> list[str]:
        parts = self.parts
        return [*parts.load_cases, *parts.spectrum_cases, *parts.combinations, *CODE_CASES]

    def _new_case(self, name: str) -> str:
        if v.text("The name of a case", name) in self._case_names():
            raise InputError(f"The case name {name!r} is taken. Choose another.")
        return name

    def _load_case(self, case: str) -> str:
        return v.choice("The load case (see add_load_case)", case, self.parts.load_cases)


def check_spectral_options(
    combination: ModalCombination, damping: float, eccentricity: float, method: EccentricityMethod
) -> None:
    if isinstance(combination, tuple):
        weights = v.listed("combination (the weights of ABS and SRSS)", combination, size=2)
        total = sum(v.number("A combination weight", weight, low=0, high=1) for weight in weights)
        v.number("The sum of the combination weights", total, low=1 - 1e-9, high=2)
    else:
        v.choice(
            "combination (a name, or a tuple of weights for ABS and SRSS)",
            combination,
            ("cqc", "srss", "abs"),
        )
    v.number("damping (a ratio, such as 0.05)", damping, low=0.001, high=0.5)
    v.number("eccentricity (a share of the plan size, such as 0.05)", eccentricity, low=0, high=0.5)
    v.choice("eccentricity_method", method, get_args(EccentricityMethod))
