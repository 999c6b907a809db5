"""One step as a line of text: its formula in symbols, the same with numbers, and its result."""

# ruff: noqa: RUF001

import ast
import math
from collections.abc import Callable

from femseis.report.steps import Sheet, Step
from femseis.rules.symbols import UNITS, unit_of

DIGITS = 4  # significant, in a result
MOST_DIGITS = 12
LENGTHS = {"length", "size"}
_SUM, _PRODUCT, _MEASURE, _ATOM = range(4)  # how tightly a piece of text holds together

_Piece = tuple[str, int]  # a text, and how tightly it holds


def figure(value: float, digits: int = DIGITS) -> str:
    """A number to so many significant digits, with no trailing zeros."""
    if math.isnan(value):
        return "?"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if abs(value) < 1e-12:
        return "0"
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    text = f"{value:.{decimals}f}"
    return (text.rstrip("0").removesuffix(".") if "." in text else text).replace("-", "−")


def rounded(value: float, digits: int = DIGITS) -> float:
    """What `figure` shows."""
    return float(figure(value, digits).replace("−", "-")) if math.isfinite(value) else value


def measure(value: float, unit: tuple[str, float], digits: int = DIGITS) -> str:
    label, size = unit
    return f"{figure(value / size, digits)} {label}".rstrip()


def in_symbols(sheet: Sheet, step: Step) -> str:
    """A step's name, or its expression if it has none."""
    return sheet.symbol(step.name).text if step.name else _formula(sheet, step.expression) if step.expression else ""


def line(sheet: Sheet, step: Step, units: str, quantity: str = "") -> str:
    """Name = formula = numbers = result, with nothing twice. `quantity` is that of a step with no name."""
    quantity = sheet.symbol(step.name).quantity if step.name else quantity
    result = measure(step.value, unit_of(quantity, units))
    if step.expression is None:
        return f"{in_symbols(sheet, step)} = {result}"
    quantities = {term.name: sheet.symbol(term.name).quantity for term in step.terms}
    length = _one_length(quantity, set(quantities.values()))

    def unit(kind: str) -> tuple[str, float]:
        if step.own_units:
            return unit_of(kind, step.own_units, own=True)
        return unit_of(length if kind in LENGTHS else kind, units)

    term_units = {name: unit(kind) for name, kind in quantities.items()}
    values = {term.name: term.value for term in step.terms}
    digits = _digits_needed(sheet, step, term_units)

    def number(value: float, unit: tuple[str, float], digits: int) -> _Piece:
        text = measure(value, unit, digits)
        return text, _SUM if text.startswith("−") else _MEASURE if unit[0] else _ATOM

    numbers, _ = _text(
        step.expression,
        " × ",
        lambda name: number(values[name], term_units[name], digits),
        lambda count, name: number(count * UNITS[name].size, unit(UNITS[name].quantity), digits + 1),
    )
    empirical = [measure(step.value, unit(quantity))] if step.own_units else []
    numbers = result if isinstance(step.expression, ast.Name) else numbers
    forms = [in_symbols(sheet, step), _formula(sheet, step.expression), numbers, *empirical, result]
    return " = ".join(dict.fromkeys(forms))


def _one_length(result: str, terms: set[str]) -> str:
    """The quantity, "length" or "size", whose unit all the lengths of a line take."""
    if result in LENGTHS:
        return result
    return "size" if "length" not in terms or {result, *terms} & {"area", "stress"} else "length"


def _digits_needed(sheet: Sheet, step: Step, units: dict[str, tuple[str, float]]) -> int:
    """The digits with which the terms, as they are shown, give the result. A difference of like numbers needs more."""
    for digits in range(DIGITS, MOST_DIGITS):
        values = {t.name: rounded(t.value / units[t.name][1], digits) * units[t.name][1] for t in step.terms}
        if math.isclose(sheet.result(step, values), step.value, rel_tol=1e-4, abs_tol=1e-11):
            return digits
    return MOST_DIGITS


def _formula(sheet: Sheet, expression: ast.expr) -> str:
    def symbol(name: str) -> _Piece:
        text = sheet.symbol(name).text
        return text, _PRODUCT if "/" in text else _ATOM

    return _text(expression, " · ", symbol, lambda count, name: (f"{count:g} {UNITS[name].label}", _MEASURE))[0]


def _text(
    node: ast.expr, times: str, term: Callable[[str], _Piece], constant: Callable[[float, str], _Piece]
) -> _Piece:
    """An expression as text. `term` writes a name in it, and `constant` a number with a unit."""

    def inner(child: ast.expr, needed: int = _SUM) -> str:
        text, binding = _text(child, times, term, constant)
        return text if binding >= needed else f"({text})"

    match node:
        case ast.Constant(int(number) | float(number)):
            return figure(number, MOST_DIGITS), _ATOM
        case ast.Name(name):
            return term(name)
        case ast.BinOp(ast.Constant(int(count) | float(count)), ast.Mult(), ast.Name(name)) if name in UNITS:
            return constant(count, name)
        case ast.BinOp(left, ast.Add() | ast.Sub() as op, right):
            return f"{inner(left)} {'+' if isinstance(op, ast.Add) else '−'} {inner(right, _PRODUCT)}", _SUM
        case ast.BinOp(left, ast.Mult(), right):
            return f"{inner(left, _PRODUCT)}{times}{inner(right, _PRODUCT)}", _PRODUCT
        case ast.BinOp(left, ast.Div(), right):
            return f"{inner(left, _PRODUCT)} / {inner(right, _MEASURE)}", _PRODUCT
        case ast.BinOp(left, ast.Pow(), right):
            return f"{inner(left, _ATOM)}^{{{inner(right)}}}", _MEASURE
        case ast.Call(ast.Name("sqrt"), [argument]):
            return f"√({inner(argument)})", _MEASURE
        case ast.Call(ast.Name("abs"), [argument]):
            return f"|{inner(argument)}|", _ATOM
        case ast.Call(ast.Name(name), arguments):
            return f"{name}({', '.join(map(inner, arguments))})", _ATOM
    raise SyntaxError(f"A formula cannot hold {ast.unparse(node)!r}.")
