"""The building, as the engineer describes it."""

import copy
import difflib
from dataclasses import FrozenInstanceError
from typing import TYPE_CHECKING, Literal, Self

from femseis import door
from femseis.errors import InputError
from femseis.model.flooring import Flooring
from femseis.model.framing import Framing
from femseis.model.loading import Loading
from femseis.model.reinforcing import Reinforcing
from femseis.model.supports import Supporting
from femseis.model.walling import Walling

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Building(Framing, Walling, Flooring, Supporting, Loading, Reinforcing):
    """A building on a grid, with storeys numbered from 1 at the bottom. Fill it with the `add_*` methods.

    Args:
        name: Shown in reports.
        grid: The plan grid.
        storey_heights: Floor to floor, bottom up.
        storey_names: "1", "2"... unless given. `storeys=` takes numbers or names, and defaults to all.
        basements: How many of the lowest storeys are below ground. Codes measure height, weight and base
            shear from the ground up.
        rigid_zone: The share of each end offset that is rigid, from 0 (as ETABS assumes) to 1.
        units: What is displayed: "kN-m", "tonf-m", "kgf-m", "kgf-cm", "N-m", "kip-ft" or "kip-in".
        shear_deformation: False makes members and wide columns Euler-Bernoulli.
        plane: "xz" or "yz" for a plane model, held against moving out of that plane.
        wall_model: "shell", "wide_column" or "panel" (ETABS's unmeshed wall), for walls that do not say.
        mesh_size: Size of wall shells. Walls with openings use half of it, and slabs twice.
        mass_source: In place of each code's own. Without either, dead load plus a quarter of the live load.
        vertical_mass: Whether masses also act vertically, as a vertical spectrum needs.
        modes: How many modes to use. By default all of them, or in large flexible models enough for 90 % of
            the mass.
        p_delta: The gravity combination whose P-Delta effect softens every analysis, as {"dead": 1, "live": 0.25}.
        self_weight: The load cases that hold the self weight, with their factors. By default, {"dead": 1}.
        like_etabs: True follows two more of ETABS's habits: shells are thin plates, which suit a coarse mesh; and
            the mass of a beam's own weight and line loads goes to its two ends.
        strict: False turns the errors for doubtful geometry, such as near misses and overlaps, into warnings.
        notes: Remarks that every result repeats.
    """

    def copy(self) -> Self:
        """An independent building with the same contents."""
        twin = copy.copy(self)
        vars(twin)["parts"] = self.parts.copy()
        return twin

    def plot_plan(
        self,
        storey: int | str = 1,
        *,
        labels: Literal["names", "sections"] | None = "names",
        ax: "Axes | None" = None,
        lang: Literal["en", "es"] = "en",
    ) -> "Axes":
        """A storey's columns and walls, and the beams and floors over them, to scale. Labels show where they fit."""
        return door.plot_plan(self, storey, labels, ax, lang)

    def plot_elevation(
        self,
        line: str,
        *,
        labels: Literal["names", "sections"] | None = "names",
        ax: "Axes | None" = None,
        lang: Literal["en", "es"] = "en",
    ) -> "Axes":
        """The members and walls on a grid line, such as "A" or "2", to scale."""
        return door.plot_elevation(self, line, labels, ax, lang)

    def plot_3d(self, *, ax: "Axes | None" = None, lang: Literal["en", "es"] = "en") -> "Axes":
        """The whole model. `ax` needs projection="3d"."""
        return door.plot_model(self, ax, lang)

    def _repr_png_(self) -> bytes:
        return door.plot_picture(self)

    if not TYPE_CHECKING:  # or a type checker would allow any attribute

        def __setattr__(self, name, value):
            """A misspelt option would otherwise be stored, and change nothing."""
            options = self.__dataclass_fields__
            if name in options:
                raise FrozenInstanceError(f"A building's {name} is set when it is made. Give it to fs.Building(...).")
            if near := difflib.get_close_matches(name.lower(), options, 1, 0.85):
                raise InputError(f"A building has no {name!r}. Give {near[0]}= to fs.Building(...).")
            super().__setattr__(name, value)

    def __repr__(self) -> str:
        parts = self.parts
        return (
            f"<Building {self.name!r}: {len(self.storey_heights)} storeys, {len(parts.members)} members, "
            f"{len(parts.walls)} wall panels, {len(parts.floors)} floors>"
        )
