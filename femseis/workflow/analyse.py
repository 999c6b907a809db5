"""Linear analysis of a building under any number of codes."""

from collections.abc import Iterable
from types import MappingProxyType
from typing import Any, overload

from femseis.analysis.solution import Solution
from femseis.analysis.structure import Structure
from femseis.codes.base import Code
from femseis.designing.strengths import storey_strengths
from femseis.mesh.build import build_mesh
from femseis.mesh.cracking import crack
from femseis.mesh.loads.self_weight import self_weight_notes
from femseis.model import validate as v
from femseis.model.building import Building
from femseis.model.layout import storey_list
from femseis.model.mass import MassSource
from femseis.model.modifiers import Cracking
from femseis.opensees import worker
from femseis.units import g
from femseis.workflow.result import Analysis, Comparison
from femseis.workflow.seismic import CodeRun, apply_code


@overload
def analyse(building: Building, code: Code | None = None) -> Analysis: ...
@overload
def analyse(building: Building, code: Iterable[Code]) -> Comparison: ...
def analyse(building: Building, code: Code | Iterable[Code] | None = None) -> Analysis | Comparison:
    """Find the building's modes, solve its load cases, and check it under a code or a list of codes.

    The building is left as it was. Codes that assume the same stiffness share one factorisation.

    Raises:
        InputError: The model is wrong in a way that shows only once it is whole.
        AnalysisError: It is a mechanism, it buckles, or the solver failed.
    """
    v.instance("The building", building, Building, "an fs.Building")
    several = isinstance(code, Iterable) and not isinstance(code, str)
    codes: list[Any] = v.listed("The list of codes", code) if several else [code]
    for item in codes if code is not None else ():
        v.instance("The code", item, Code, "a code, such as fs.codes.E030(...), or a list of codes")
    solver = Solver(building)
    analyses = tuple(map(solver.analyse, codes))
    return Comparison(analyses) if several else analyses[0]


class Solver:
    def __init__(self, building: Building) -> None:
        worker.warm_up()
        self.mesh = build_mesh(building)
        self.building = self.mesh.building
        self.structures: dict[object, Structure] = {}
        self.solutions: dict[tuple[Structure, tuple[float, ...]], Solution] = {}

    def _structure(self, code: Code | None) -> Structure:
        cracking = (code.cracking or code._cracking()) if code else Cracking()
        walls = [cracking.walls] * len(self.mesh.walls)
        if code and not code.cracking:
            walls = code._wall_cracking(self.building)
        key = cracking.beams, cracking.columns, *walls
        if key not in self.structures:
            self.structures[key] = Structure(crack(self.mesh, cracking, walls), self.building.p_delta)
        return self.structures[key]

    def _solution(self, structure: Structure, source: MassSource) -> Solution:
        key = structure, self.mesh.mass_shares(source)
        if key not in self.solutions:
            self.solutions[key] = Solution(*key)
        return self.solutions[key]

    def gross(self, source: MassSource) -> Solution:
        return self._solution(self._structure(None), source)

    def analyse(self, code: Code | None, reinforced: Building | None = None) -> Analysis:
        """`reinforced` is this building with other steel."""
        building = self.building
        given = (code.mass_source if code else None) or building.mass_source
        source = given or (code._mass_source() if code else MassSource())
        solution = self._solution(self._structure(code), source)
        run = (
            apply_code(solution, code, storey_strengths(solution, (reinforced or building).parts))
            if code
            else CodeRun()
        )
        code, review = run.code, run.review
        overrides = {**code.overrides, **({"mass_source": given} if given else {})} if code else {}
        weighing = [*self_weight_notes(self.mesh, source), *_mass_notes(solution, code, source)] if code else []
        return Analysis(
            name=building.name,
            units=building.units,
            code=code,
            mass_source=source,
            weight=float(g * solution.storey_mass[building.basements :].sum()),
            storeys=solution.storeys(),
            floors=solution.floors(),
            modes=solution.modes(),
            directions=MappingProxyType(dict(run.directions.items())),
            checks=tuple(review.checks),
            irregularities=tuple(review.irregularities),
            static_method_allowed=review.static_allowed,
            unconfirmed=tuple(review.unconfirmed),
            assumptions=MappingProxyType(_assumptions(solution, code, source)),
            overrides=MappingProxyType({name: str(value) for name, value in overrides.items()}),
            notes=(*solution.mesh.notes, *solution.notes(), *weighing, *review.notes),
            _solution=solution,
            _review=review,
            _responses=solution.responses(run.responses),
        )


def _mass_notes(solution: Solution, code: Code, source: MassSource) -> list[str]:
    """A mass source that came with the building was not chosen with this code in mind."""
    mesh = solution.mesh
    if code.mass_source or not solution.building.mass_source or solution.building.parts.floor_masses:
        return []
    weights = mesh.loads.lumped[:, mesh.level != 0].sum(axis=1)
    used, asked = (float(weights @ mesh.mass_shares(one)) for one in (source, code._mass_source()))
    if used >= 0.99 * asked:
        return []
    return [
        f"WARNING: The building's mass source gives {1 - used / asked:.0%} less weight than that of {code.name} "
        f"({code._mass_source()}), so the seismic forces are too low. Correct it, or give the code a mass_source=."
    ]


def _assumptions(solution: Solution, code: Code | None, source: MassSource) -> dict[str, str]:
    building, mesh = solution.building, solution.mesh
    given = sorted(floor.storey for floor in building.parts.floor_masses if floor.mass)
    own = any(member.type.rigid_zone != building.rigid_zone for member in mesh.members)
    everywhere = len(given) == len(mesh.decks)
    found = {
        "model": f"{len(mesh.xyz)} joints, {len(mesh.members)} members, {len(mesh.shells)} shells",
        "mass": "given for each floor"
        if everywhere
        else str(source) + (f"; given on {storey_list(building, given)}" if given else ""),
        "rigid_zone": f"{building.rigid_zone:g}" + ("; some members have their own" if own else ""),
        "p_delta": " + ".join(f"{factor:g} {case}" for case, factor in building.p_delta.items()) or "none",
    }
    if code is not None:
        weights = code.combination
        found["sections"] = str(code.cracking or code._cracking())
        found["eccentricity"] = "none" if code.eccentricity == 0 else code.eccentricity_method.replace("_", " ")
        found["combination"] = weights.upper() if isinstance(weights, str) else "{:g} ABS + {:g} SRSS".format(*weights)
        found["directions"] = f"drifts each apart, forces by {code._directional().replace('srss', 'SRSS')}"
        if rule := code._orthogonal():
            found["directions"] = f"each with {rule.share:.0%} of the other, {'by SRSS' if rule.srss else 'added'}"
    return found
