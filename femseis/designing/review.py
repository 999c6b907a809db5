"""What holds for the whole building, and what a design left out."""

import numpy as np

from femseis.arrays import Ints
from femseis.codes.e030 import E030
from femseis.designing import e060
from femseis.designing.job import LEAST_CRACKED, Job
from femseis.designing.ledger import SPANDRELS, Part
from femseis.designing.masonry.walls import is_confined
from femseis.model.building import Building
from femseis.model.materials import Concrete, Masonry
from femseis.rules.working import claim
from femseis.units import MPa

_MOST_SWAY = 2.5  # 10.13.6


def review_building(job: Job, reinforced: Building, concrete: Ints, designed: Ints) -> None:
    """`concrete` are the members that E.060 governs, among those `designed`."""
    _check_materials(job, reinforced, concrete)
    ledger, mesh, parts, code = job.ledger, job.mesh, reinforced.parts, job.code
    if job.sway_magnifiers.max() > 1:
        storeys = [Part("storey", name, "") for name in reinforced.storey_names]
        shown = claim("delta_s <= _", f"delta_s = 1 / (1 - min(1.25 * Q_i / {LEAST_CRACKED}, 0.99))", Q_i=job.stability)
        ledger.check("Sway magnifier", "10.13", storeys, job.sway_magnifiers, _MOST_SWAY, shown=shown)

    others = [job.part(mesh.members[n]) for n in np.setdiff1d(np.arange(len(mesh.members)), designed)]
    ledger.leave("Other members", "-", "only concrete beams and columns of known shape are designed", others)
    masonry = [wall for wall in mesh.walls if isinstance(wall.material, Masonry)]
    if not isinstance(code, E030):
        ledger.leave("Masonry", "E.070", "it needs the earthquakes of E.030", map(job.part, masonry))
        ledger.note(
            f"WARNING: E.060's load factors go with E.030. {code.name} has its own concrete code and combinations."
        )
    else:
        note = "give it confining_columns, and write a wall on each side of an opening"
        ledger.leave(
            "Masonry that is not confined", "E.070 20.1", note, [job.part(w) for w in masonry if not is_confined(w)]
        )
    plain = (wall for wall in mesh.walls if not isinstance(wall.material, Concrete | Masonry))
    ledger.leave("Other walls", "-", "they are neither concrete nor masonry", map(job.part, plain))
    free = (wall for wall in mesh.walls if wall.pier is None and isinstance(wall.material, Concrete))
    ledger.leave(*SPANDRELS, map(job.part, free))
    if cases := [name for name, kind in parts.load_cases.items() if kind == "other"]:
        ledger.leave("Other load cases", "9.2", f"the combinations leave out {', '.join(cases)}")
    if any(floor.mass for floor in parts.floor_masses):
        ledger.note("WARNING: set_floor_mass gives mass but no load. Members carry only the loads that were added.")
    ledger.leave("Anchorage, laps and cut-offs", "Ch. 12, 21.7.5", "not made by femseis")
    ledger.leave("Beam deflection, and patterns of live load", "9.6, 8.9", "not made by femseis")
    ledger.leave("Diaphragms, and the vertical earthquake", "21.11", "not made by femseis")
    if job.options.soil is None:
        ledger.leave("Footings", "Ch. 15", "give soil=")


def _check_materials(job: Job, reinforced: Building, concrete: Ints) -> None:
    mesh, parts = job.mesh, reinforced.parts
    members = [mesh.members[n] for n in concrete]
    rows = [(m.type.section.material, parts.member_steel[m.storey, m.name].rebar, (1.0, 1.0)) for m in members]
    for wall, tangent in zip(mesh.walls, mesh.planes.tangent, strict=True):
        if steel := parts.wall_steel.get((wall.storey, wall.name)):
            rows.append((wall.material, steel.rebar, tangent))
    found = [
        (material.fc, rebar.fy, (175 if job.limited_ductility(tangent) else 210) * e060.KGF_CM2)
        for material, rebar, tangent in rows
        if isinstance(material, Concrete)
    ]
    if found:
        fc, fy, least = np.transpose(found)[:, None]
        check = job.ledger.on([Part("building", reinforced.name, "")])
        check("Concrete strength", "21.3.2", least, fc, "stress", shown=claim("_ <= fc"))
        check("Highest concrete strength", "21.3.2.2", fc, 55 * MPa, "stress", shown=claim("fc <= _"))
        check("Steel grade", "21.3.3", fy, 420 * MPa, "stress", shown=claim("fy <= _"))
