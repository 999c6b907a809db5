"""Geometry that is probably a mistake, but can be solved as it is drawn."""

from collections.abc import Callable
from typing import ParamSpec

from femseis.errors import InputError

P = ParamSpec("P")


class Doubts:
    """A strict building stops at the first. Any other gets a warning for the first of each kind."""

    def __init__(self, strict: bool) -> None:
        self.strict = strict
        self.warnings: dict[object, str] = {}

    def add(self, kind: object, message: str, instead: str = "") -> None:
        """`instead` says what is done where the doubt does not stop the analysis."""
        if self.strict:
            raise InputError(message)
        self.warnings.setdefault(
            kind, f"WARNING: {message} {instead or 'It is analysed as drawn, like any other such case.'}"
        )

    def run(self, check: Callable[P, None], *arguments: P.args, **options: P.kwargs) -> None:
        if check not in self.warnings:
            try:
                check(*arguments, **options)
            except InputError as error:
                if self.strict:
                    raise
                self.add(check, str(error))
