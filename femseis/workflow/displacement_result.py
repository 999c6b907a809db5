"""What a displacement-based design returns."""

from dataclasses import dataclass

import numpy as np

from femseis import door
from femseis.analysis.case import Direction, axis_of
from femseis.arrays import Floats
from femseis.designing import tables
from femseis.model import validate as v
from femseis.model.building import Building
from femseis.workflow.result import Analysis


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DisplacementDesign:
    """The substitute structure and its forces. Print it to see them beside the code's force-based ones."""

    system: str
    direction: Direction
    design_displacement: float  # at the effective height
    effective_height: float
    effective_mass: float
    yield_displacement: float  # of the walls, if there are any
    ductility: float
    damping: float
    effective_period: float
    effective_stiffness: float
    base_shear: float
    contraflexure_height: float | None
    storeys: tables.DisplacedStoreys
    inputs: dict[str, float]  # as given, or as read from the model
    notes: tuple[str, ...]
    force_based: Analysis
    _floors: tuple[tuple[str, str, float], ...]  # the storey, the floor and its force

    @property
    def pattern(self) -> Floats:
        """Each floor's share of the base shear, from the ground up."""
        return self.storeys.force / self.base_shear

    def add_to(self, building: Building, *, case: str) -> None:
        """Add the forces to a building as a new load case, at its floors' centres of mass."""
        trial = v.instance("The building", building, Building, "an fs.Building").copy()
        for target in (trial, building):  # so that a mistake leaves the building as it was
            target.add_load_case(case)
            for storey, floor, force in self._floors:
                x, y = force * np.eye(2)[axis_of(self.direction)]
                with v.allow_unusual_magnitudes():
                    target.add_storey_force(case=case, x=x, y=y, storeys=storey, diaphragm=floor)

    def __repr__(self) -> str:
        return door.describe_displacement_design(self)
