"""Data as Python source, in ASCII so that the script reads the same in every encoding."""

from collections.abc import Iterator, Mapping
from textwrap import indent, wrap
from typing import Any

import numpy as np

from femseis.arrays import Floats


def literal(value: Any) -> str:
    if isinstance(value, float):
        text = f"{value + 0.0:.13g}"
        return text + ".0" if text.lstrip("-").isdigit() else text  # OpenSeesPy tells a float from an integer
    if isinstance(value, tuple):
        return f"({literal(value[0])},)" if len(value) == 1 else f"({', '.join(map(literal, value))})"
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{literal(key)}: {literal(item)}" for key, item in value.items()) + "}"
    return ascii(str.__str__(value) if isinstance(value, str) else value)  # a subclass of str has its own repr


def table(name: str, heading: str, rows: Mapping[Any, Any]) -> str:
    """A dict with a row on each line. `heading` becomes a comment, so it must hold nothing that a user wrote."""
    return f"{indent(heading + '.', '# ')}\n{name} = {_block(rows)}"


def rows_by_tag(values: Floats) -> dict[int, tuple[float, ...]]:
    """The rows that are not all zero, counted from 1."""
    rows = np.flatnonzero(values.any(axis=1))
    return dict(zip((rows + 1).tolist(), map(tuple, values[rows].tolist()), strict=True))


def _block(rows: Mapping[Any, Any]) -> str:
    return "{\n" + indent("\n".join(_lines(rows)), "    ") + "\n}" if rows else "{}"


def _lines(rows: Mapping[Any, Any]) -> Iterator[str]:
    for key, row in rows.items():
        if isinstance(row, list):  # of tags, and long
            yield f"{literal(key)}: " + "\n    ".join(wrap(literal(row), 104)) + ","
        else:
            yield f"{literal(key)}: {_block(row) if isinstance(row, dict) else literal(row)},"
