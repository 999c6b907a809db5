"""Values that are possible in SI, and so are kept, but are more often a slip of units. They get a warning."""

from collections.abc import Iterable
from numbers import Integral

from femseis.messages import msg, warning
from femseis.model import validate as v
from femseis.model.layout import Layout

_SMALL = 1000  # in SI; the usual loads in kgf lie below it, and those in N above


def warn(layout: Layout, message: str) -> None:
    """Add a warning to the building's notes, which every result repeats."""
    if not v.vouched() and (note := warning(message)) not in layout.notes:
        vars(layout)["notes"] = (*layout.notes, note)


def warn_if_bare(
    layout: Layout, what: str, values: Iterable[float | None], unit: str, likely: str, *, rare: bool = False
) -> None:
    """Warn of small whole numbers, which were probably typed in the `likely` unit and not multiplied by it.

    Any unit makes an int a float, and kgf makes it a fraction. `rare` says that no real value is so small.
    """
    in_kgf = "f-" in layout.units
    for value in values:
        if value and abs(value) < _SMALL and value % 1 == 0 and (rare or in_kgf or isinstance(value, Integral)):
            text = msg(
                "{what} is only {value:g} {unit}. If it was meant in other units, multiply it by `{likely}`.",
                what=what,
                value=value,
                unit=unit,
                likely=likely,
            )
            warn(layout, text)
