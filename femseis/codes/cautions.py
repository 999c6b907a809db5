"""Warnings that the model is not the building that the engineer declared."""

from collections.abc import Iterator, Sequence

from femseis.codes.irregularity import LEAST_SKEW
from femseis.codes.outcome import Outcome
from femseis.model.materials import Masonry

FRAME_WALL_SHARE = 0.20  # the most base shear that walls may take in a frame, in the one code that says


def about_model(outcomes: Sequence[Outcome], systems: Sequence[str]) -> Iterator[str]:
    """Under any code. `systems` are along X and along Y."""
    solution = outcomes[0].sway.solution
    masonry = any(isinstance(wall.material, Masonry) for wall in solution.mesh.walls)
    if masonry and not any("masonry" in system for system in systems):
        yield "WARNING: the model has masonry walls. Where they are structural, masonry's lower R applies."
    if abs(angle := solution.probes.uprights.main_angle) >= LEAST_SKEW:
        yield (
            f"WARNING: most frames and walls lie {abs(angle)} degrees off X and Y, along which the earthquake "
            "and its checks act. Turn the model to its own axes."
        )
    for outcome in outcomes:
        yield from _braces_in_frame(outcome, systems[outcome.facts.axis])


def _is_moment_frame(system: str) -> bool:
    return system.endswith(("frame", "mf"))


def _braces_in_frame(outcome: Outcome, system: str) -> Iterator[str]:
    if not _is_moment_frame(system):
        return
    share = outcome.sway.share_by_storey(outcome.facts.standing("brace"))[outcome.ground]
    if share > FRAME_WALL_SHARE:
        yield (
            f"WARNING: the system along {outcome.facts.label} is {system!r}, but braces take {share:.0%} of the "
            "base shear. Choose a system with braces."
        )


def walls_in_frame(outcome: Outcome, system: str) -> Iterator[str]:
    if _is_moment_frame(system) and outcome.base_wall_share > FRAME_WALL_SHARE:
        yield (
            f"WARNING: the system along {outcome.facts.label} is {system!r}, but walls take "
            f"{outcome.base_wall_share:.0%} of the base shear. Choose a system with walls."
        )


def half_a_dual(outcome: Outcome, system: str) -> Iterator[str]:
    """For the codes that give frames with walls a higher R than either has alone."""
    if not system.endswith(("dual", "combined")):
        return
    facts = outcome.facts
    for kinds, words in ((("column",), "no columns"), (("wall", "brace"), "no walls or braces")):
        if not facts.standing(*kinds).any():
            yield (
                f"WARNING: the system along {facts.label} is {system!r}, but its lowest storey has {words} that way. "
                "Choose the system that it has."
            )
