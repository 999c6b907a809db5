"""Python expressions as data. Each is either evaluated or written out, so a file's text is never run as code."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any, NamedTuple

import femseis
from femseis import units

WIDTH = 120


@dataclass(frozen=True)
class Quantity:
    """`number * top / bottom**power`, in the constants of `femseis.units`."""

    number: float
    top: str
    bottom: str = "m"
    power: int = 0

    @property
    def value(self) -> float:
        return self.number * getattr(units, self.top) / getattr(units, self.bottom) ** self.power


@dataclass(frozen=True)
class Variable:
    name: str


@dataclass(frozen=True)
class Items:
    """A dict that can be hashed."""

    pairs: tuple[tuple[str, Any], ...]


@dataclass(frozen=True)
class Call:
    """A call of a public name of femseis, or of a method `on` something."""

    name: str
    arguments: tuple[Any, ...] = ()
    options: tuple[tuple[str, Any], ...] = ()
    on: "Call | Variable | None" = None

    def adding(self, **options: Any) -> "Call":
        """The same call with more options, even those that are None."""
        return replace(self, options=(*self.options, *options.items()))


class _Parts(NamedTuple):
    """An expression as it is written."""

    opening: str
    items: Sequence[tuple[str, Any]] = ()  # each with what leads it, such as "depth="
    closing: str = ""


def call(name: str, /, *arguments: Any, **options: Any) -> Call:
    """A call of `name`. Options that are None are left out."""
    return Call(name, arguments, tuple((key, value) for key, value in options.items() if value is not None))


def rounded(value: float, digits: int = 6) -> float:
    """To significant digits. ETABS writes seven, so six restore what was typed in other units."""
    return float(f"{value:.{digits}g}") + 0.0


def unless(value: Any, default: Any) -> Any:
    return None if value == default else value


def evaluate(node: Any, variables: Mapping[str, Any]) -> Any:
    match node:
        case Quantity():
            return node.value
        case Variable(name):
            return variables[name]
        case Items(pairs):
            return {key: evaluate(value, variables) for key, value in pairs}
        case Call(name, arguments, options, on):
            function = attrgetter(name)(evaluate(on, variables) if on else femseis)
            return function(*evaluate(arguments, variables), **evaluate(Items(options), variables))
        case tuple() | list():
            return type(node)(evaluate(item, variables) for item in node)
    return node


def write(node: Any, used: set[str], indent: int = 0, lead: int = 0) -> str:
    """An expression as source whose lines fit the width, where they can. `used` gathers the names of units."""
    opening, items, closing = _parts(node, used)
    flat = _flat(node, used)
    if not items or indent + lead + len(flat) < WIDTH:
        return flat
    margin, lines = " " * (indent + 4), [""]
    for label, item in items:
        text = f"{label}{write(item, used, indent + 4, len(label))},"
        if lines[-1] and ("\n" in text + lines[-1] or len(margin + lines[-1] + text) >= WIDTH):
            lines.append("")
        lines[-1] += f" {text}" if lines[-1] else text
    return "\n".join([opening, *(margin + line for line in lines), " " * indent + closing])


def _flat(node: Any, used: set[str]) -> str:
    opening, items, closing = _parts(node, used)
    comma = "," if isinstance(node, tuple) and len(node) == 1 else ""
    return opening + ", ".join(label + _flat(item, used) for label, item in items) + comma + closing


def _parts(node: Any, used: set[str]) -> _Parts:
    match node:
        case Quantity(number, top, bottom, power):
            used.update((top, bottom) if power else (top,))
            divisor = {0: "", 1: f" / {bottom}"}.get(power, f" / {bottom}**{power}")
            return _Parts(f"{_literal(number)} * {top}{divisor}")
        case Variable(name):
            return _Parts(name)
        case Items(pairs):
            return _Parts("{", [(f"{_literal(key)}: ", value) for key, value in pairs], "}")
        case Call(name, arguments, options, on):
            items = [("", value) for value in arguments] + [(f"{key}=", value) for key, value in options]
            return _Parts(f"{_flat(on, used) if on else 'fs'}.{name}(", items, ")")
        case tuple():
            return _Parts("(", [("", item) for item in node], ")")
        case list():
            return _Parts("[", [("", item) for item in node], "]")
    return _Parts(_literal(node))


def _literal(value: object) -> str:
    if isinstance(value, str):
        return repr(value) if '"' in value or "'" in value else f'"{repr(value)[1:-1]}"'
    return repr(float(value)).removesuffix(".0") if isinstance(value, float) else repr(value)
