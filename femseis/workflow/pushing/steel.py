"""The reinforcement that a pushover works from: what the building has, or what a design gives it."""

from dataclasses import dataclass

from femseis.codes.base import Code
from femseis.codes.national import NationalCode
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.model.building import Building
from femseis.model.layout import level_name
from femseis.model.parts import Member, Wall
from femseis.model.reinforcing import reinforceable
from femseis.nonlinear.hinges.overrides import covers
from femseis.workflow.design import design
from femseis.workflow.design_result import Design


@dataclass(frozen=True)
class Subject:
    building: Building
    code: Code | None
    design: Design | None


def reinforced(subject: Building | Design, code: Code | None) -> Subject:
    if code is not None:
        v.instance("The code", code, Code, "one code, such as fs.codes.E030(...)")
    if isinstance(subject, Design):
        return Subject(subject.building, code or subject.analysis.code, subject)
    building = v.instance("The building", subject, Building, "an fs.Building, or the result of fs.design")
    if not (bare := bare_parts(building)):
        return Subject(building, code, None)
    if not isinstance(code, NationalCode):
        part = bare[0]
        raise InputError(
            f"The {reinforceable(part)} {part.name!r} on {level_name(building, part.storey)} has no bars or no hoops, "
            f"so it has no hinges ({len(bare)} parts in all). Give a code that is applied in full, such as "
            "fs.codes.E030(...), to have them designed; or use Building.reinforce or Building.set_hinges."
        )
    designed = design(building, code)
    return Subject(designed.building, code, designed)


def bare_parts(building: Building) -> list[Member | Wall]:
    """Those of concrete that lack their steel, and whose strength in bending the user has not given."""
    parts = building.parts
    rules = [r for r in parts.hinges if r.action == "bending" and r.at != "span" and (not r.hinge or r.hinge.strength)]

    def given(part: Member | Wall) -> bool:
        places = {rule.at for rule in rules if covers(rule, part)}
        return None in places or len(places) == 2

    members: list[Member | Wall] = [
        m for key, m in parts.members.items() if not getattr(parts.member_steel.get(key), "hoops", None)
    ]
    walls: list[Member | Wall] = [wall for key, wall in parts.walls.items() if key not in parts.wall_steel]
    return [part for part in members + walls if reinforceable(part) and not given(part)]
