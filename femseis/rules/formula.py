"""Reading a formula's text, and doing its arithmetic."""

import ast
import operator
from collections.abc import Callable, Mapping
from functools import cache, reduce
from typing import Any, NamedTuple

import numpy as np

FUNCTIONS: Mapping[str, Callable[..., Any]] = {
    "min": lambda *terms: reduce(np.minimum, terms),
    "max": lambda *terms: reduce(np.maximum, terms),
    "abs": np.abs,
    "sqrt": np.sqrt,
    "pow": np.power,
}
_OPERATORS: Mapping[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
}


class Formula(NamedTuple):
    name: str
    expression: ast.expr
    own_units: str  # those that an empirical formula needs, such as "kgf-cm"


@cache
def parse(text: str) -> Formula:
    """From "name = expression", or "name = expression @ units"."""
    name, _, rest = text.partition(" = ")
    expression, _, own_units = rest.partition(" @ ")
    return Formula(name, ast.parse(expression, mode="eval").body, own_units)


def evaluate(
    node: ast.expr,
    value_of: Callable[[str], Any],
    condition_of: Callable[[ast.expr], Any],
    functions: Mapping[str, Callable[..., Any]] = FUNCTIONS,
) -> Any:
    """The value of an expression, from those of its names and of the conditions in its `if`s."""

    def value(node: ast.expr) -> Any:
        match node:
            case ast.Name(name):
                return value_of(name)
            case ast.Constant(number):
                return number
            case ast.BinOp(base, ast.Pow(), exponent):
                return functions["pow"](value(base), value(exponent))
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
                return _OPERATORS[type(op)](value(left), value(right))
            case ast.Call(ast.Name(name), arguments):
                return functions[name](*map(value, arguments))
            case ast.IfExp(test, body, otherwise):
                holds = condition_of(test)
                if np.ndim(holds) == 0:  # the other branch may then lack its values
                    return value(body if holds else otherwise)
                return np.where(holds, value(body), value(otherwise))
        raise SyntaxError(f"A formula cannot hold {ast.unparse(node)!r}.")

    return value(node)
