"""A working, evaluated: the steps that lead to a value, each held against what the code computed."""

import ast
import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from femseis.rules import Working
from femseis.rules.formula import Arithmetic, arithmetic, parse
from femseis.rules.symbols import SYMBOLS, UNITS, Symbol, unit_of

_ON_NUMBERS: Mapping[str, Callable[..., Any]] = {"min": min, "max": max, "abs": abs, "sqrt": math.sqrt, "pow": math.pow}


class _Numbers:
    """Plain numbers for a formula whose conditions are decided. Unlike NumPy's, they refuse to divide by zero."""

    functions = _ON_NUMBERS

    def __init__(self, value: Callable[[str], float]) -> None:
        self.value = value

    def holds(self, condition: Arithmetic) -> Any:
        return condition(self)


class Step(NamedTuple):
    """Values are SI. With no `expression` the value is simply given."""

    name: str  # none for a side of the claim that is a number or an expression
    value: float
    expression: ast.expr | None = None
    terms: tuple["Step", ...] = ()
    own_units: str = ""  # those of an empirical formula

    def chain(self) -> Iterator["Step"]:
        """The formulas that lead to this one, and itself."""
        for term in self.terms:
            yield from term.chain()
        if self.expression is not None:
            yield self


class Sheet:
    """`refuted` lists what disagrees with the code's own value, and so is only given."""

    def __init__(self, working: Working) -> None:
        self._working, self._values = working, dict(working.values)
        self._formulas = {formula.name: formula for formula in map(parse, working.formulas)}
        self._steps: dict[str, Step] = {}
        self.refuted: list[str] = []

    def __contains__(self, name: str) -> bool:
        return name in self._formulas or name in self._values

    def symbol(self, name: str) -> Symbol:
        return SYMBOLS[self._working.spelling.get(name, name)]

    def sides(self, demand: float, limit: float) -> list[Step]:
        """Those of the claim."""
        sides = [(text, float(x)) for text, x in zip(self._working.claim.split(" <= "), (demand, limit), strict=True)]
        for text, value in sides:
            if text.isidentifier() and not text.startswith("_"):
                if not _agree(self._values.get(text, value), value):
                    self.refuted.append(text)
                self._values[text] = value
        return [self._side(text, value) for text, value in sides]

    def _side(self, text: str, value: float) -> Step:
        if text.isidentifier():
            return Step("", value) if text.startswith("_") else self.step(text)
        step = self._worked("", parse(f"_ = {text}").expression, "", value)
        return step if step.terms else Step("", value)

    def step(self, name: str) -> Step:
        if name not in self._steps:
            if name in self._formulas:
                formula = self._formulas[name]
                self._steps[name] = self._worked(name, formula.expression, formula.own_units, self._values.get(name))
            else:
                self._steps[name] = Step(name, float(self._values[name]))
        return self._steps[name]

    def _worked(self, name: str, tree: ast.expr, own_units: str, known: float | None) -> Step:
        tree = self._resolved(tree)
        terms = tuple(map(self.step, _names(tree)))
        step = Step(name, math.nan, tree, terms, own_units)
        found = self.result(step, {term.name: term.value for term in terms})
        if known is None:
            return step._replace(value=found)
        if _agree(found, known):
            return step._replace(value=float(known))
        # A quotient by zero has no value to disagree with.
        self.refuted += [name or ast.unparse(tree)] * (not math.isnan(found))
        return Step(name, float(known))

    def result(self, step: Step, values: Mapping[str, float]) -> float:
        """Of a step's expression with these values, or NaN if it has none."""
        assert step.expression is not None

        def size(name: str) -> float:
            if not step.own_units:
                return 1.0
            return unit_of((UNITS.get(name) or self.symbol(name)).quantity, step.own_units, own=True)[1]

        def term(name: str) -> float:
            return (UNITS[name].size if name in UNITS else values[name]) / size(name)

        try:
            return float(arithmetic(step.expression)(_Numbers(term))) * size(step.name)
        except (ArithmeticError, ValueError):
            return math.nan

    def _in_si(self, name: str) -> float:
        return UNITS[name].size if name in UNITS else self.step(name).value

    def _holds(self, condition: ast.expr) -> bool:
        return bool(arithmetic(self._resolved(condition))(_Numbers(self._in_si)))

    def _resolved(self, node: ast.expr) -> ast.expr:
        """With its conditions decided, and the expressions that have no line of their own put in."""
        match node:
            case ast.IfExp():
                return self._resolved(node.body if self._holds(node.test) else node.orelse)
            case ast.Name() if node.id.startswith("_"):
                return self._resolved(self._formulas[node.id].expression)
            case ast.BinOp():
                return ast.BinOp(self._resolved(node.left), node.op, self._resolved(node.right))
            case ast.Compare():
                return ast.Compare(self._resolved(node.left), node.ops, [self._resolved(node.comparators[0])])
            case ast.Call():
                return ast.Call(node.func, [self._resolved(argument) for argument in node.args], [])
        return node


def _names(tree: ast.expr) -> Iterator[str]:
    """From left to right, each once."""

    def every(node: ast.AST) -> Iterator[str]:
        if isinstance(node, ast.Name) and node.id not in _ON_NUMBERS and node.id not in UNITS:
            yield node.id
        for child in ast.iter_child_nodes(node):
            yield from every(child)

    return iter(dict.fromkeys(every(tree)))


def _agree(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-7, abs_tol=1e-11)
