"""The design standards, a package each, and what a design asks of any of them."""

from femseis.standards import symbols  # noqa: F401  declares the names in their formulas
