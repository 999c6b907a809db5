"""What is done about geometry that is probably a mistake, but can be solved as it is drawn."""

from collections.abc import Callable
from typing import ParamSpec

from femseis.errors import InputError
from femseis.messages import msg, warning

P = ParamSpec("P")

_AS_DRAWN = msg("It is analysed as drawn, like any other such case.")


class ModelChecker:
    """Collects probable mistakes. A strict building stops at the first; any other is warned once of each kind."""

    def __init__(self, strict: bool) -> None:
        self.strict = strict
        self.warnings: dict[object, str] = {}  # by kind

    def flag(self, kind: object, mistake: str, instead: str = _AS_DRAWN) -> None:
        """Raise or note a mistake. `instead` says what is done where it does not stop the analysis."""
        if self.strict:
            raise InputError(mistake)
        self.warnings.setdefault(kind, warning(msg("{mistake} {instead}", mistake=mistake, instead=instead)))

    def run(self, check: Callable[P, None], *arguments: P.args, **options: P.kwargs) -> None:
        """Flag the InputError that a check raises, whose text should therefore be a message."""
        if check in self.warnings:
            return
        try:
            check(*arguments, **options)
        except InputError as error:
            if self.strict:
                raise
            self.flag(check, error.args[0])
