"""What the JSON files have in common."""

import json
import math
from typing import Any

import femseis
from femseis.analysis.table import Table
from femseis.rules.check import Check

UNITS = {"force": "N", "length": "m", "moment": "N_m", "area": "m2", "stress": "Pa", "volume": "m3", "steel_mass": "kg"}


def json_text(version: int, building: str, contents: dict[str, Any]) -> str:
    document = {"format": version, "femseis": femseis.__version__, "building": building, **contents}
    return json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def rows(table: Table | None, **keys: str) -> list[dict[str, Any]]:
    """The table's columns as records; each keyword is a JSON key and its value the column."""
    if table is None:
        return []
    columns = [[plain(value) for value in getattr(table, column)] for column in keys.values()]
    return [dict(zip(keys, row, strict=True)) for row in zip(*columns, strict=True)]


def same(*columns: str) -> dict[str, str]:
    """Keywords for `rows`, for columns whose JSON keys are their own names."""
    return {name: name for name in columns}


def plain(value: Any) -> Any:
    """A value as JSON can hold it: NaN and infinity become null."""
    if value is None or isinstance(value, str):
        return value
    return float(value) if math.isfinite(value) else None


def check_record(check: Check) -> dict[str, Any]:
    return {
        "name": check.name,
        "clause": check.clause,
        "demand": plain(check.demand),
        "limit": plain(check.limit),
        "unit": UNITS.get(check.quantity, ""),
        "status": check.status,
        "location": check.location,
        "note": check.note,
    }
