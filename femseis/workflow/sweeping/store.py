"""The file in which a sweep keeps its finished cases: JSON lines, only ever appended to. See docs/sweeps.md."""

import json
import math
import os
import warnings
from os import PathLike
from pathlib import Path
from typing import Any

from femseis.errors import InputError
from femseis.workflow.sweeping.task import RESERVED, Row, Scalar

FORMAT = 1
_KIND = "femseis sweep"
_START = 4096  # bytes that are enough to hold the header


class Store:
    def __init__(self, path: str | PathLike[str]) -> None:
        if not isinstance(path, str | PathLike) or not os.fspath(path):
            raise InputError(f"resume is {path!r}. Give the name of a file to keep results in, such as 'study.jsonl'.")
        self.path = Path(path).absolute()  # a case on a thread may change the working folder
        self.rows: dict[str, tuple[Row, ...]] = {}
        self.writable = True
        try:
            if self.path.exists() and self.path.stat().st_size:
                self._read()
            self._append("")  # learn now, not hours later, that it cannot be written
        except OSError as error:
            raise InputError(f"Cannot use {path}: {error.strerror}. Give resume a file you can write.") from None

    def add(self, key: str, inputs: Row, rows: tuple[Row, ...]) -> None:
        record = {"fingerprint": key, "inputs": _encoded(inputs), "rows": [_encoded(row) for row in rows]}
        try:
            self._append(json.dumps(record, allow_nan=False) + "\n")
            self.rows[key] = rows
        except OSError as error:  # a full disk must not cost the results that are in memory
            if self.writable:
                warnings.warn(f"Cannot add to {self.path}: {error.strerror}. The sweep goes on.", stacklevel=4)
            self.writable = False

    def _append(self, text: str) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self.path.open("a+b") as file:
            if not file.seek(0, os.SEEK_END):  # new, or emptied or deleted while the sweep runs
                text = json.dumps({"format": FORMAT, "kind": _KIND}) + f"\n{text}"
                self.rows.clear()
            elif text:
                file.seek(-1, os.SEEK_END)
                text = text if file.read(1) == b"\n" else f"\n{text}"  # leave a torn line to itself
                file.seek(0, os.SEEK_END)
            file.write(text.encode("ascii"))
            file.flush()
            os.fsync(file.fileno())

    def _read(self) -> None:
        with self.path.open("rb") as file:
            start = file.read(_START)
            self._check_header(start)
            lines = (start + file.read()).splitlines()
        for line in lines:
            try:
                record = json.loads(line)
                if isinstance(record["rows"], list):
                    self.rows[record["fingerprint"]] = tuple(map(_decoded, record["rows"]))
            except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
                continue  # the header, or a damaged line, whose case is run again

    def _check_header(self, start: bytes) -> None:
        if (header := _header(start)) is None:
            raise InputError(
                f"{self.path} is not the store of a sweep, so it is left as it is. Give resume another name."
            )
        if not (encoding := json.detect_encoding(start)).startswith("utf-8"):
            raise InputError(f"{self.path} has been saved as {encoding.upper()}. Save it again as UTF-8.")
        if not isinstance(version := header.get("format"), int | float):
            raise InputError(f"{self.path} gives its format as {version!r}, not a number. Mend its first line.")
        if version != FORMAT:
            raise InputError(
                f"{self.path} is in format {version!r}, and this femseis reads format {FORMAT}. "
                "Upgrade femseis, or give resume another name."
            )


def is_store(path: str | PathLike[str]) -> bool:
    """Whether the file is the store of a sweep, in any format."""
    try:
        if not Path(path).is_file():
            return False
        with Path(path).open("rb") as file:
            return _header(file.read(_START)) is not None
    except OSError:
        return False


def _header(start: bytes) -> dict[str, Any] | None:
    try:
        header = json.loads(start.decode(json.detect_encoding(start), errors="replace").lstrip().splitlines()[0])
    except (ValueError, IndexError, RecursionError):
        return None
    return header if isinstance(header, dict) and header.get("kind") == _KIND else None


def _encoded(row: Row) -> dict[str, Any]:
    """A row as JSON can hold it, which has no NaN or infinity."""
    return {
        name: {"float": str(value)} if isinstance(value, float) and not math.isfinite(value) else value
        for name, value in row.items()
    }


def _decoded(row: dict[str, Any]) -> Row:
    if any(name in RESERVED or isinstance(value, list) for name, value in row.items()):
        raise ValueError(row)
    return {name: _value(value) for name, value in row.items()}


def _value(value: Any) -> Scalar:
    return float(value["float"]) if isinstance(value, dict) else value
