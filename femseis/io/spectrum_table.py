"""Spectrum tables in text files. Whatever can be read in two ways is refused."""

import math
import re
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from femseis.errors import InputError
from femseis.io.decoding import read_lines
from femseis.io.files import checked_path
from femseis.model import validate as v
from femseis.model.spectrum import Spectrum
from femseis.units import cm, g, inch

_UNITS = {"g": g, "m/s2": 1.0, "cm/s2": cm}
_SIZES = {"g": g, "%g": g / 100, "g/10": g / 10, "mg": g / 1000, "gal": cm}
_SIZES |= {"m": 1.0, "cm": cm, "mm": 0.001, "in": inch, "ft": 12 * inch}  # per s2
_SAVE = "Save the sheet as CSV or tab-delimited text (File > Save As), and give that file."
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?", re.I | re.A)
# A spreadsheet's #N/A, #REF! or #### is a damaged cell, not a comment.
_COMMENT = re.compile(r"(?:^|(?<=[\s;,]))(?:#(?!N/[AD]|\S{3,9}[!?]|#+[\t;,]\d)|//|!)|^%")
_DAMAGED = re.compile(r"""["']?([-+\u2212~<>?#]|\.?\d|(o|nan|inf\w*|n/?[ad])\b|[a-z.]+ \d+[.,]\d+[\s;,])""", re.I)
_PERIOD = re.compile(r"[\s#%!/(\[]{0,9}(tn?|s|seg|sec|per[ií]odo?s?)(?![^\W_]|/)")
_OTHER = re.compile(r"(?<![a-z])(hz|fre[qc]\w*|rad/s|ms(?!\^?[-⁻])|s[dv]|[cm]?m/s(?=[)\]]))(?![a-z\d])|^f\b")
# Neither "0.45 g", "g = 9.81" nor "ZUCS/R*g" says what the ordinates are in.
_NAMED = re.compile(
    r"(?<![a-z\d.*])(?<![\d*] )(?:([cm]?m|in|ft)[ /_·]{1,3}s(?:e[cg])?(?:\^?[-⁻]?[2²]|/s|\*\*2)"
    r"|(% ?g|g/10|mg|gal|g)s?(?![a-z\d]|\s{0,9}[=:;,\t]\s{0,9}\d))"
)


class _Table(NamedTuple):
    periods: list[float]
    ordinates: list[float]
    headings: dict[int, str]  # the lines of text, by their numbers


def read_spectrum(
    path: str | PathLike[str],
    *,
    unit: float | str,
    scale: float | None = None,
    column: int | None = None,
    name: str | None = None,
) -> Spectrum:
    """The spectrum in a text file of at most 5 MB, whose first column has periods in s.

    `unit` is "g", "m/s2", "cm/s2", the size of one ordinate in m/s2, or "dimensionless" with that size as `scale`.
    `column` chooses among several columns of ordinates; the periods are column 1. `name` defaults to the file's.
    """
    file = checked_path(path, "read")
    word = v.choice("The spectrum's unit", unit, [*_UNITS, "dimensionless"]) if isinstance(unit, str) else ""
    if (word == "dimensionless") != (scale is not None):
        raise InputError(f'{file}: unit is {unit!r} and scale {scale!r}. Give scale (m/s2) with "dimensionless" only.')
    size = v.positive("The spectrum's unit or scale", _UNITS.get(word, unit) if scale is None else scale)
    periods, ordinates, headings = _read(file, column)
    for n, text in headings.items():
        for named in _NAMED.finditer(text):
            if not math.isclose(_SIZES[(named[1] or named[2]).replace(" ", "")], size, rel_tol=0.005):
                raise _error(file, n, named[0], f"is not the unit given, {unit!r}. Correct `unit`, or this line.")
        if word in _UNITS and re.search(r"dimensionless|adimensional|\tc$", text) and not _NAMED.search(text):
            raise _error(file, n, text, 'names a pure number. Give unit="dimensionless" and its scale.')
    spectrum = Spectrum.from_table(periods, ordinates, unit=size, name=file.name if name is None else name)
    spectrum(periods[ordinates.index(max(ordinates))])  # refuses an absurd peak now rather than in the analysis
    return spectrum


def read_table(path: str | PathLike[str]) -> tuple[list[float], list[float]]:
    """The periods and raw ordinates of a two-column table. Units in its headings are not checked."""
    table = _read(checked_path(path, "read"), None)
    return table.periods, table.ordinates


def _read(file: Path, column: int | None) -> _Table:
    if file.suffix.lower() in (".xlsx", ".xlsm", ".xlsb", ".ods"):
        raise InputError(f"{file} is a spreadsheet. {_SAVE}")
    lines = dict(enumerate(read_lines(file, megabytes=5, remedy=_SAVE), 1))
    texts = _body(file, lines)
    top, bottom = min(texts), max(texts)
    separator = next((s for s in (";", ", ", ",\t", "\t", " ") if s in texts[top]), ",")[0]
    rows = {n: _cells(text, separator) for n, text in texts.items()}
    _check_numbers(file, texts, rows, separator)
    last_cells = [row[-1] for row in rows.values()][-4:]
    decimals = [len(cell.replace(",", ".").partition(".")[2]) for cell in last_cells]
    if bottom == len(lines) and decimals[-1] < min(decimals[:-1] or [0]):
        raise _error(file, bottom, last_cells[-1], "looks cut short. Complete it, or if it is whole, add a line break.")
    filled = [k + 1 for k, cell in enumerate(rows[top]) if cell and k]  # the columns that have ordinates
    if len(filled) > 1 if column is None else v.whole("The spectrum's column", column, low=2) not in filled:
        raise _error(file, top, texts[top], f"has ordinates in columns {filled}. Keep one, or give `column=`.")
    at = (column or filled[0]) - 1
    headings = {n: _heading(file, n, line, len(rows[top]), at) for n, line in lines.items() if line and n not in rows}
    table = _ordinates(file, texts, rows, at)
    if len(table) < 2:
        raise _error(file, top, texts[top], "is the only row. Give at least two periods.")
    # Row numbers would pass for periods, and push the real ones into the second column.
    counted = all(b - a == 1 for a, b in pairwise(table))
    second_column = [_float(row[filled[0] - 1]) for row in rows.values()] if counted else []
    for values in (list(table.values()), second_column):
        if len(values) > 2 and all(a < b for a, b in pairwise(values)):
            raise _error(file, top, texts[top], "starts a second column that only rises. Give periods, then Sa.")
    return _Table(list(table), list(table.values()), headings)


def _body(file: Path, lines: dict[int, str]) -> dict[int, str]:
    """The lines from the first row of numbers to the last, without their comments."""
    texts = {n: text for n, line in lines.items() if (text := _COMMENT.split(line, 1)[0].strip().strip(" \t;,"))}
    numeric = [n for n, text in texts.items() if _is_row(text)]
    if not numeric:
        raise InputError(f"{file} has no rows of numbers. Give a period and an ordinate on each line.")
    return {n: text for n, text in texts.items() if numeric[0] <= n <= numeric[-1]}


def _ordinates(file: Path, texts: dict[int, str], rows: dict[int, list[str]], at: int) -> dict[float, float]:
    """The cell `at` of each row, by its period. A row may be repeated."""
    table: dict[float, float] = {}
    last = -1.0
    for n, row in rows.items():
        period, ordinate = _float(row[0]), _float(row[at])
        if not (0 <= period <= 100 and 0 <= ordinate < math.inf):
            raise _error(file, n, texts[n], "is out of range. Give periods of 0 to 100 s, and ordinates of 0 or more.")
        if period <= last and (period, ordinate) != (last, table[last]):
            raise _error(file, n, texts[n], f"follows period {last:g}. Give increasing periods, in the first column.")
        table[period], last = ordinate, period
    return table


def _is_row(text: str) -> bool:
    """Whether a line is data, even damaged, rather than a title such as "5 % damped spectrum"."""
    first, *rest = re.findall(r"""[^\s;,"']+""", text) or [""]
    if _NUMBER.fullmatch(first):
        return not re.match(r"[\d.]+ [ %-]*[^\W\d]{2,} .*[^\W\d]{2}", text)
    return bool(rest and _DAMAGED.match(text) and all(map(_NUMBER.fullmatch, rest)))


def _cells(text: str, separator: str) -> list[str]:
    if separator == " " or (separator == "\t" and "\t" not in text):
        cells = re.split(r"(?<!\s)\s++(?![(\[])", text)  # "Sa (g)" is one heading
    else:
        cells = re.findall(rf'{separator} *("[^"]*"(?![^{separator}])|[^{separator}]*)', separator + text)
    return [re.sub(r"""^(["'])(.*)\1$""", r"\2", cell.strip()).strip() for cell in cells]


def _check_numbers(file: Path, texts: dict[int, str], rows: dict[int, list[str]], separator: str) -> None:
    start, whole = min(rows), "\n".join(texts.values())
    bare = separator == "," and re.search(r"\d,\d", whole) and not re.search(r"""[."']""", whole)
    if bare or (separator in ", " and all(re.search(r"[,\s]\d\d?[,\s]\d{3}\b", text) for text in texts.values())):
        raise _error(file, start, texts[start], "can be split in several ways. Put semicolons between the columns.")
    marked: dict[str, list[tuple[int, str]]] = {}
    for n, row in rows.items():
        for cell in filter(None, row):
            if not _NUMBER.fullmatch(cell):
                raise _error(file, n, cell, "is not a number. Remove text and thousands marks, or put # before it.")
            for mark in set(cell) & {".", ","}:
                marked.setdefault(mark, []).append((n, cell))
        if len(row) < 2 or not row[0] or list(map(bool, row)) != list(map(bool, rows[start])):
            raise _error(file, n, texts[n], "has cells missing or extra. Give each row a period and its ordinates.")
    if len(marked) > 1:
        raise _error(file, *min(marked.values(), key=len)[0], "mixes points with commas. Use one, for decimals only.")
    for cells in marked.values():
        if all(re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell) for _, cell in cells):
            raise _error(file, *cells[0], "may have a thousands separator. Remove it, or add a decimal zero.")


def _heading(file: Path, n: int, line: str, width: int, at: int) -> str:
    """What a line of text says about the two columns read: all of it, unless it has a cell for each column."""
    text = line.lower().strip().strip(" \t;,#%")
    cells = _cells(text, next((s for s in ";\t," if s in text), " "))
    if len(cells) == width and _PERIOD.match(cells[0]):
        text = f"{cells[0]}\t{cells[at]}"
    elif len(cells) == width and any(map(_PERIOD.match, cells)):
        raise _error(file, n, line, "does not name the period first. Move the periods to the first column.")
    if _OTHER.search(text):
        raise _error(file, n, line, "names another quantity. Give periods in s and accelerations, or remove this line.")
    return text


def _float(cell: str) -> float:
    return float(cell.replace(",", "."))


def _error(file: Path, line: int, value: str, problem: str) -> InputError:
    return InputError(f"{file}, line {line}: {value[:60]!r} {problem}")
