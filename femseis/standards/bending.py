"""A section in bending, by strain compatibility, under any standard's stress block. SI; values may be arrays."""

from typing import Any, NamedTuple

import numpy as np

from femseis.arrays import Floats

USABLE_STRAIN = 0.05  # of a bar in tension, by ASCE 41


class StressBlock(NamedTuple):
    """Concrete at its strength."""

    fc: Any
    stress: Any  # uniform over the block
    beta: Any  # the block's depth over that of the neutral axis
    strain: float  # at the compressed face


class Flexure(NamedTuple):
    """A section in bending, with the flange on its compressed side."""

    web: Any
    flange: Any
    flange_depth: Any
    concrete: StressBlock
    fy: Any
    es: Any

    def block_force(self, a: Any) -> Floats:
        """In a stress block of depth `a`."""
        wings = np.minimum(a, self.flange_depth)
        return self.concrete.stress * (self.web * a + (self.flange - self.web) * wings)

    def block_moment(self, a: Any) -> Floats:
        """Of that force, about the compressed face."""
        wings = np.minimum(a, self.flange_depth)
        return self.concrete.stress * (self.web * a**2 + (self.flange - self.web) * wings**2) / 2

    def balanced_depth(self, d: Any) -> Floats:
        """Of the neutral axis, when steel at the depth `d` yields as the concrete crushes."""
        return d * self.concrete.strain / (self.concrete.strain + self.fy / self.es)

    def bar_stress(self, c: Any, depth: Any) -> Floats:
        """In a bar at a depth, with the neutral axis at the depth `c`. Compression is positive."""
        elastic = self.es * self.concrete.strain * (1 - depth / c)
        return np.minimum(np.maximum(elastic, -self.fy), self.fy)

    def neutral_depth(self, area: Any, d: Any, area2: Any = 0.0, d2: Any = 0.0) -> Floats:
        """With tension steel at the depth `d` and compression steel at `d2`, by bisection."""
        low, high = 1e-6 * d, 1.0 * d
        for _ in range(40):
            c = (low + high) / 2
            concrete = self.block_force(self.concrete.beta * c)
            too_deep = concrete + area2 * self.bar_stress(c, d2) + area * self.bar_stress(c, d) > 0
            low, high = np.where(too_deep, low, c), np.where(too_deep, c, high)
        return high

    def moment_at(self, c: Any, d: Any, area2: Any = 0.0, d2: Any = 0.0) -> Floats:
        """The nominal moment about the tension steel, with the neutral axis at the depth `c`."""
        a = self.concrete.beta * c
        return self.block_force(a) * d - self.block_moment(a) + area2 * self.bar_stress(c, d2) * (d - d2)

    def nominal_moment(self, area: Any, d: Any, area2: Any = 0.0, d2: Any = 0.0) -> Floats:
        return self.moment_at(self.neutral_depth(area, d, area2, d2), d, area2, d2)

    def steel_for(self, moment: Any, d: Any, d2: Any, most: Any) -> "RequiredSteel":
        """For a nominal moment. Tension steel beyond the area `most` is balanced by compression steel."""
        stress = self.concrete.stress
        wings = (self.flange - self.web) * self.flange_depth
        largest_force = most * self.fy
        deepest = np.maximum(largest_force / stress / self.flange, (largest_force / stress - wings) / self.web)
        by_concrete = np.minimum(moment, largest_force * d - self.block_moment(deepest))

        def block_depth(part: Any, width: Any) -> Floats:
            return d - np.sqrt(np.maximum(d**2 - 2 * part / (stress * width), 0))

        in_flange = block_depth(by_concrete, self.flange)
        in_web = block_depth(by_concrete - stress * wings * (d - self.flange_depth / 2), self.web)
        couple = (moment - by_concrete) / np.maximum(d - d2, 0.1 * d)
        tension = self.block_force(np.where(in_flange <= self.flange_depth, in_flange, in_web)) + couple
        compressed = np.maximum(self.bar_stress(deepest / self.concrete.beta, d2), 0.05 * self.fy)
        return RequiredSteel(tension / self.fy, couple / compressed)


class RequiredSteel(NamedTuple):
    tension: Floats
    compression: Floats
