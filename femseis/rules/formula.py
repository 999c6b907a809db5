"""Reading a formula's text, and doing its arithmetic."""

import ast
import operator
from collections.abc import Callable, Mapping, Sequence
from functools import cache, reduce
from typing import Any, NamedTuple, Protocol, TypeAlias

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


class Scope(Protocol):
    """Where a formula finds what it names."""

    functions: Mapping[str, Callable[..., Any]]

    def value(self, name: str) -> Any: ...

    def holds(self, condition: "Arithmetic") -> Any: ...


Arithmetic: TypeAlias = Callable[[Scope], Any]


class Formula(NamedTuple):
    name: str
    expression: ast.expr
    own_units: str  # those that an empirical formula needs, such as "kgf-cm"
    compute: Arithmetic


@cache
def parse(text: str) -> Formula:
    """From "name = expression", or "name = expression @ units"."""
    name, _, rest = text.partition(" = ")
    source, _, own_units = rest.partition(" @ ")
    expression = ast.parse(source, mode="eval").body
    return Formula(name, expression, own_units, arithmetic(expression))


def arithmetic(node: ast.expr) -> Arithmetic:
    """The function that computes an expression."""
    match node:
        case ast.Name(name):
            return lambda scope: scope.value(name)
        case ast.Constant(number):
            return lambda scope: number
        case ast.BinOp(base, ast.Pow(), exponent):
            return _call("pow", [base, exponent])
        case ast.Call(ast.Name(name), arguments):
            return _call(name, arguments)
        case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
            operate, first, second = _OPERATORS[type(op)], arithmetic(left), arithmetic(right)
            return lambda scope: operate(first(scope), second(scope))
        case ast.IfExp(test, body, otherwise):
            return _choice(arithmetic(test), arithmetic(body), arithmetic(otherwise))
    raise SyntaxError(f"A formula cannot hold {ast.unparse(node)!r}.")


def _call(name: str, arguments: Sequence[ast.expr]) -> Arithmetic:
    terms = [arithmetic(argument) for argument in arguments]
    return lambda scope: scope.functions[name](*[term(scope) for term in terms])


def _choice(condition: Arithmetic, if_so: Arithmetic, otherwise: Arithmetic) -> Arithmetic:
    def choose(scope: Scope) -> Any:
        holds = scope.holds(condition)
        if getattr(holds, "ndim", 0):
            return np.where(holds, if_so(scope), otherwise(scope))
        return if_so(scope) if holds else otherwise(scope)  # the other branch may lack its values

    return choose
