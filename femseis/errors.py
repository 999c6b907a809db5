"""The exceptions femseis raises."""

__all__ = ["AnalysisError", "FemseisError", "InputError"]


class FemseisError(Exception):
    """Base of every error femseis raises on purpose."""


class InputError(FemseisError, ValueError):
    """The model or an option is wrong. The message names the thing, its value and the remedy."""


class AnalysisError(FemseisError):
    """The model is well formed but cannot be solved: a mechanism, buckling or a solver failure."""
