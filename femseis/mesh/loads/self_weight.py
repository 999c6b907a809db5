"""Whether the structure's own weight reaches the dead load and the mass."""

from femseis.mesh.data import Mesh
from femseis.messages import msg, warning
from femseis.model.mass import MassSource

_WHOLE = 1 - 1e-6


def dead_load_fault(mesh: Mesh) -> str | None:
    """What is wrong, if the dead cases lack some of the self weight."""
    building = mesh.building
    share = sum(factor for case, factor in building.self_weight.items() if building.parts.load_cases[case] == "dead")
    slabs = any(floor.slab and floor.slab.weight * floor.modifiers.weight for floor in building.parts.floors)
    if share >= _WHOLE or not (slabs or mesh.frames.weight.any() or mesh.shells.weight.any()):
        return None
    return msg(
        "The dead load has only {share:.0%} of the self weight, so gravity forces are too low. "
        'Put it in a case of kind "dead" with Building(self_weight=); in ETABS, in a pattern of type Dead.',
        share=share,
    )


def self_weight_notes(mesh: Mesh, source: MassSource) -> list[str]:
    """Warnings that self weight is missing. The mass may take it from a case that is not dead, or be given."""
    if (fault := dead_load_fault(mesh)) is None:
        return []
    share = float(mesh.loads.self_weight @ mesh.mass_shares(source))
    given = sum(bool(floor.mass) for floor in mesh.building.parts.floor_masses)
    notes: list[str] = [warning(fault)]
    if share < _WHOLE and given < len(mesh.decks):
        light = msg("The mass has only {share:.0%} of the self weight, so the seismic forces are too low.", share=share)
        notes.append(warning(light))
    return notes
