"""Cross-sections. Axis 2 runs along the depth and axis 3 along the width; major bending is about axis 3."""

import math
from dataclasses import dataclass
from functools import cached_property

from femseis.errors import InputError
from femseis.model import validate as v
from femseis.model.materials import Concrete, Masonry, Material, checked_material


@dataclass(frozen=True, kw_only=True)
class SectionProperties:
    """Geometric properties about the centroid. An infinite shear area means no shear deformation."""

    area: float
    inertia_major: float
    inertia_minor: float
    torsion_constant: float
    shear_area_major: float
    shear_area_minor: float
    inertia_product: float = 0.0
    centroid: tuple[float, float] = (0.0, 0.0)  # along axes 2 and 3, from the middle of the bounding box


def rectangle_torsion(a: float, b: float) -> float:
    """Saint-Venant constant of a solid rectangle (Roark's approximation, which ETABS uses)."""
    long, short = max(a, b), min(a, b)
    return long * short**3 * (1 / 3 - 0.21 * short / long * (1 - short**4 / (12 * long**4)))


def rectangle_properties(width: float, depth: float) -> SectionProperties:
    area = width * depth
    return SectionProperties(
        area=area,
        inertia_major=area * depth**2 / 12,
        inertia_minor=area * width**2 / 12,
        torsion_constant=rectangle_torsion(width, depth),
        shear_area_major=5 / 6 * area,
        shear_area_minor=5 / 6 * area,
    )


@dataclass(frozen=True, kw_only=True)
class Section:
    """Base of the sections."""

    material: Material

    def _check(self, *sizes: str) -> None:
        name = type(self).__name__
        checked_material(name, self.material)
        # Only steel comes as thin as 0.3 * cm, which is a size in metres given a unit as well.
        usual = v.CONCRETE_SIZE if isinstance(self.material, Concrete | Masonry) else v.SECTION_SIZE
        for size in sizes:
            v.plausible(f"{name} {size}", getattr(self, size), usual)

    @cached_property
    def properties(self) -> SectionProperties:
        """Area, inertias, torsion constant and shear areas, without modifiers."""
        raise NotImplementedError

    @property
    def size(self) -> tuple[float, float]:
        """Overall depth and width, from which end offsets are found."""
        raise NotImplementedError

    @property
    def outline(self) -> list[tuple[float, float]]:
        """Corners along axes 2 and 3, counter-clockwise, from the centroid."""
        depth, width = self.size
        return [(a * depth / 2, b * width / 2) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


@dataclass(frozen=True, kw_only=True)
class Rectangle(Section):
    """A solid rectangle. `depth` is vertical in a beam and along X in an unrotated column."""

    width: float
    depth: float

    def __post_init__(self) -> None:
        self._check("width", "depth")

    @cached_property
    def properties(self) -> SectionProperties:
        return rectangle_properties(self.width, self.depth)

    @property
    def size(self) -> tuple[float, float]:
        return self.depth, self.width


@dataclass(frozen=True, kw_only=True)
class Circle(Section):
    """A solid circle."""

    diameter: float

    def __post_init__(self) -> None:
        self._check("diameter")

    @cached_property
    def properties(self) -> SectionProperties:
        area = math.pi * self.diameter**2 / 4
        inertia = math.pi * self.diameter**4 / 64
        return SectionProperties(
            area=area,
            inertia_major=inertia,
            inertia_minor=inertia,
            torsion_constant=2 * inertia,
            shear_area_major=0.9 * area,
            shear_area_minor=0.9 * area,
        )

    @property
    def size(self) -> tuple[float, float]:
        return self.diameter, self.diameter

    @property
    def outline(self) -> list[tuple[float, float]]:
        """A polygon of the same area."""
        step = 2 * math.pi / 48
        radius = self.diameter / 2 * math.sqrt(step / math.sin(step))
        return [(radius * math.cos(n * step), radius * math.sin(n * step)) for n in range(48)]


@dataclass(frozen=True, kw_only=True)
class _Flanged(Section):
    width: float
    depth: float
    web_thickness: float
    flange_thickness: float

    def __post_init__(self) -> None:
        self._check("width", "depth", "web_thickness", "flange_thickness")
        if self.web_thickness >= self.width or self.flange_thickness >= self.depth:
            raise InputError(
                f"{type(self).__name__} has a web of {self.web_thickness:g} m and a flange of "
                f"{self.flange_thickness:g} m in a section {self.width:g} m wide and {self.depth:g} m deep. "
                "The web must be thinner than the width, and the flange thinner than the depth."
            )

    @property
    def size(self) -> tuple[float, float]:
        return self.depth, self.width

    @property
    def _web_position(self) -> float:
        return 0.0

    @property
    def outline(self) -> list[tuple[float, float]]:
        top, side, under = self.depth / 2, self.width / 2, self.depth / 2 - self.flange_thickness
        low, high = self._web_position - self.web_thickness / 2, self._web_position + self.web_thickness / 2
        left = [(under, low), (under, -side)] if low > 1e-9 - side else []
        right = [(under, side), (under, high)] if high < side - 1e-9 else []
        c2, c3 = self.properties.centroid
        return [(y - c2, z - c3) for y, z in [(-top, low), *left, (top, -side), (top, side), *right, (-top, high)]]

    @cached_property
    def properties(self) -> SectionProperties:
        web, flange = self.web_thickness, self.flange_thickness
        stem = self.depth - flange
        # Each part: its depth and width, then its centre along axes 2 and 3.
        parts = [(flange, self.width, stem / 2, 0.0), (stem, web, -flange / 2, self._web_position)]
        area = sum(d * b for d, b, _, _ in parts)
        c2 = sum(d * b * y for d, b, y, _ in parts) / area
        c3 = sum(d * b * z for d, b, _, z in parts) / area
        return SectionProperties(
            area=area,
            inertia_major=sum(d * b * (d**2 / 12 + (y - c2) ** 2) for d, b, y, _ in parts),
            inertia_minor=sum(d * b * (b**2 / 12 + (z - c3) ** 2) for d, b, _, z in parts),
            inertia_product=sum(d * b * (y - c2) * (z - c3) for d, b, y, z in parts),
            # Any split into rectangles is a lower bound, so take the better of the two.
            torsion_constant=max(
                rectangle_torsion(self.width, flange) + rectangle_torsion(stem, web),
                rectangle_torsion(self.depth, web) + rectangle_torsion(self.width - web, flange),
            ),
            shear_area_major=web * self.depth,
            shear_area_minor=5 / 6 * flange * self.width,
            centroid=(c2, c3),
        )


@dataclass(frozen=True, kw_only=True)
class TSection(_Flanged):
    """A T. The flange is on top in a beam, and on the +X side in an unrotated column."""


@dataclass(frozen=True, kw_only=True)
class LSection(_Flanged):
    """An L. In an unrotated column the flange is on the +X side and the web on the -Y side (+Y if mirrored)."""

    mirrored: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.mirrored not in (0, 1, None):
            v.flag("LSection mirrored", self.mirrored)

    @property
    def _web_position(self) -> float:
        return (self.width - self.web_thickness) / 2 * (1 if self.mirrored else -1)


@dataclass(frozen=True, kw_only=True)
class GeneralSection(Section):
    """A section given by its properties.

    Without shear areas it does not deform in shear. `depth` and `width` serve only for end offsets.
    """

    area: float
    inertia_major: float
    inertia_minor: float
    torsion_constant: float
    shear_area_major: float | None = None
    shear_area_minor: float | None = None
    depth: float = 0.0
    width: float = 0.0

    def __post_init__(self) -> None:
        self._check(*(size for size in ("depth", "width") if getattr(self, size) != 0))
        v.plausible("GeneralSection area", self.area, v.AREA)
        v.plausible("GeneralSection inertia_major", self.inertia_major, v.INERTIA)
        v.plausible("GeneralSection inertia_minor", self.inertia_minor, v.INERTIA)
        v.plausible("GeneralSection torsion_constant", self.torsion_constant, v.INERTIA, zero=True)
        for name in ("shear_area_major", "shear_area_minor"):
            if getattr(self, name) is not None:
                v.plausible(f"GeneralSection {name}", getattr(self, name), v.AREA)

    @cached_property
    def properties(self) -> SectionProperties:
        return SectionProperties(
            area=self.area,
            inertia_major=self.inertia_major,
            inertia_minor=self.inertia_minor,
            torsion_constant=self.torsion_constant,
            shear_area_major=self.shear_area_major or math.inf,
            shear_area_minor=self.shear_area_minor or math.inf,
        )

    @property
    def size(self) -> tuple[float, float]:
        return self.depth, self.width
