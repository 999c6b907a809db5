"""What is done about geometry that is probably a mistake, but can be solved as it is drawn."""

from collections.abc import Callable, Iterator

from femseis.errors import InputError
from femseis.messages import msg, warning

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

    def run(self, check: Callable[..., Iterator[str]], *arguments: object) -> None:
        """Flag the first mistake that a check yields."""
        if check not in self.warnings and (mistake := next(check(*arguments), None)):
            self.flag(check, mistake)
