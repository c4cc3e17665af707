"""Typed formulas: parsed by our own grammar into array operations, and never run as code."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from functools import reduce
from typing import Any

import numpy as np

from solver.errors import InputError
from solver.language import _, suggestion
from solver.probability.distributions import Array

LONGEST_FORMULA = 20_000  # characters
DEEPEST_NESTING = 50

CONSTANTS = {"pi": math.pi}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": np.sqrt,
    "exp": np.exp,
    "log": np.log,
    "ln": np.log,
    "log10": np.log10,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "abs": np.abs,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}
_OPERATORS: dict[str, Callable[..., Any]] = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
# What word processors put in place of the plain signs.
_PLAIN_SIGNS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/"})
_NAME = r"[^\W\d²³][^\W²³]*"
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>{_NAME})|\*\*|\S"
)

# A variable, a number, or an operation with the count of its operands, in postfix order.
_Step = str | float | tuple[Callable[..., Any], int]


def is_name(text: str) -> bool:
    return re.fullmatch(_NAME, text) is not None


def with_name_changed(text: str, old: str, new: str) -> str:
    """The formula with one variable renamed; a function of the same name stays."""

    def replacement(token: re.Match[str]) -> str:
        return new if token[0] == old and not text[token.end() :].lstrip().startswith("(") else token[0]

    return _TOKEN.sub(replacement, text)


class Formula:
    """`^` and `**` are the power: it binds tighter than a sign, and groups from the right."""

    def __init__(self, text: str, known: Collection[str]) -> None:
        if len(text) > LONGEST_FORMULA:
            message = _("the formula is over {most} characters long: shorten or split it")
            raise InputError(message.format(most=LONGEST_FORMULA))
        self._steps = _Parser(text, known).parse()
        self.variables = frozenset(step for step in self._steps if isinstance(step, str))

    def __call__(self, values: Mapping[str, Array]) -> Array | float:
        """NaN where the formula has no value."""
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for step in self._steps:
                if isinstance(step, tuple):
                    operation, count = step
                    stack[-count:] = [operation(*stack[-count:])]
                else:
                    stack.append(values[step] if isinstance(step, str) else step)
        return stack[0]


def _power(base: Any, exponent: Any) -> Any:
    # The general power is some tens of times slower than multiplying.
    if isinstance(exponent, float) and exponent in (2.0, 3.0, 4.0):
        square = np.multiply(base, base)
        return square if exponent == 2 else square * (base if exponent == 3 else square)
    return np.power(base, exponent)


class _Parser:
    def __init__(self, text: str, known: Collection[str]) -> None:
        self._tokens = list(_TOKEN.finditer(text.translate(_PLAIN_SIGNS)))
        self._known = known
        self._position = self._depth = 0
        self._steps: list[_Step] = []

    def parse(self) -> list[_Step]:
        if not self._tokens:
            raise InputError(_("the formula is empty: type one, such as R - S"))
        self._sum()
        if self._next:
            raise self._unexpected(_("an operator, such as *"))
        return self._steps

    @property
    def _next(self) -> str:
        return self._tokens[self._position][0] if self._position < len(self._tokens) else ""

    def _take(self, *options: str) -> str:
        token = self._next if self._next in options else ""
        self._position += bool(token)
        return token

    def _sum(self) -> None:
        self._product()
        while sign := self._take("+", "-"):
            self._product()
            self._steps.append((_OPERATORS[sign], 2))

    def _product(self) -> None:
        self._signed()
        while sign := self._take("*", "/"):
            self._signed()
            self._steps.append((_OPERATORS[sign], 2))

    def _signed(self) -> None:
        if self._depth > DEEPEST_NESTING:
            message = _("the formula is nested more than {most} deep: simplify it")
            raise InputError(message.format(most=DEEPEST_NESTING))
        self._depth += 1
        if sign := self._take("+", "-"):
            self._signed()
            if sign == "-":
                self._steps.append((np.negative, 1))
        else:
            self._operand()
            if raised := self._take("²", "³"):
                self._steps += [2.0 if raised == "²" else 3.0, (_power, 2)]
            elif self._take("^", "**"):
                self._signed()
                self._steps.append((_power, 2))
        self._depth -= 1

    def _operand(self) -> None:
        if self._take("("):
            self._sum()
            self._close()
            return
        token, kind = self._next, self._tokens[self._position].lastgroup if self._next else None
        if kind is None:
            raise self._unexpected(_("a number, a variable or '('"))
        self._position += 1
        if kind == "number":
            if not math.isfinite(float(token)):
                raise InputError(_("the number {token} is too large: correct it", token=token[:30]))
            self._steps.append(float(token))
        elif self._take("("):
            self._call(token)
        elif token in self._known:
            self._steps.append(token)
        elif token in CONSTANTS:
            self._steps.append(CONSTANTS[token])
        elif token in FUNCTIONS:
            raise InputError(_("the function '{token}' needs brackets: write {token}(…)", token=token))
        else:
            hint = suggestion(token[:60], self._known)
            message = _("'{token}' is not a variable{hint}: correct it, or add the variable")
            raise InputError(message.format(token=token[:60], hint=hint))

    def _call(self, name: str) -> None:
        if name not in FUNCTIONS:
            remedy = _("use {functions}", functions=", ".join(FUNCTIONS))
            if name in self._known:
                remedy = _("put * before the bracket")
            message = _("'{name}' is not a function{hint}: {remedy}")
            raise InputError(
                message.format(name=name[:60], hint=suggestion(name[:60], FUNCTIONS), remedy=remedy)
            )
        self._sum()
        count = 1
        while self._take(","):
            self._sum()
            count += 1
        self._close()
        if (count > 1) != (name in ("min", "max")):
            wanted = _("one value, with a point for decimals") if count > 1 else _("two or more values")
            message = _("'{name}' takes {wanted}, and has {count}: correct it")
            raise InputError(message.format(name=name, wanted=wanted, count=count))
        self._steps.append((FUNCTIONS[name], count))

    def _close(self) -> None:
        if not self._take(")"):
            raise self._unexpected(_("')' or an operator"))

    def _unexpected(self, wanted: str) -> InputError:
        if not self._next:
            return InputError(_("the formula ends too early: add {wanted}", wanted=wanted))
        remedy = _("expected {wanted}", wanted=wanted)
        if self._next in "<>=≤≥":
            remedy = _("type the margin alone, such as R - S; failure is g ≤ 0")
        elif self._next == ",":
            remedy = _("write decimals with a point")
        token, place = self._next[:30], self._tokens[self._position].start() + 1
        message = _("'{token}' at character {place} is not understood: {remedy}")
        return InputError(message.format(token=token, place=place, remedy=remedy))
