"""The value of a spreadsheet's formula, if it is plain arithmetic on numbers and cells."""

import math
import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal
from operator import add, mul, sub, truediv

from pumpwright.files.tables.sheets.sheet import Place

# The numbers from one corner to the other on a sheet, or on the formula's own if none is named.
Lookup = Callable[[str | None, Place, Place | None], list[float]]

_CELL = r"\$?[A-Z]{1,3}\$?[0-9]{1,7}"
_TOKEN = re.compile(
    r"\s*(?:(?P<function>[A-Z][A-Z0-9]*)\("
    rf"|(?:(?P<sheet>'(?:[^']|'')+'|\w+)!)?(?P<first>{_CELL})(?::(?P<last>{_CELL}))?"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:E[-+]?[0-9]+)?)|(?P<sign>\S))",
    re.IGNORECASE,
)
_LONGEST = 500
_OPERATORS: tuple[dict[str, Callable[[float, float], float]], ...] = (  # the loosest first
    {"+": add, "-": sub},
    {"*": mul, "/": truediv},
    {"^": math.pow},
)


def _rounded(value: float, digits: float) -> float:
    return float(Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-int(digits)), ROUND_HALF_UP))


_OF_NUMBERS: dict[str, Callable[..., float]] = {
    "ABS": abs, "SQRT": math.sqrt, "EXP": math.exp, "LN": lambda value: math.log(value),
    "LOG10": math.log10, "POWER": math.pow, "ROUND": _rounded, "PI": lambda: math.pi,
}  # fmt: skip
_OF_RANGES: dict[str, Callable[[list[float]], float]] = {
    "SUM": math.fsum, "MIN": min, "MAX": max, "AVERAGE": lambda each: math.fsum(each) / len(each),
}  # fmt: skip


class NotArithmeticError(ValueError):
    """The formula, or a cell that it names, takes a spreadsheet to work out."""


def place_of(name: str, shift: Place = (0, 0)) -> Place:
    """Of a cell like B7. What is not fixed by a $ moves by `shift`, as in a copied formula."""
    if not (match := re.fullmatch(r"(\$?)([A-Z]{1,3})(\$?)([0-9]{1,7})", name.upper())):
        raise NotArithmeticError(name)
    column = sum(26**i * (ord(letter) - 64) for i, letter in enumerate(match[2][::-1])) - 1
    return int(match[4]) - 1 + shift[0] * (not match[3]), column + shift[1] * (not match[1])


def evaluate(formula: str, lookup: Lookup, shift: Place = (0, 0)) -> float | None:
    """None for anything but + - * / ^ % and a few functions, or if the result is an error."""
    if len(formula) > _LONGEST:
        return None
    parser = _Parser(formula.removeprefix("="), lookup, shift)
    try:
        value = parser.expression()
    except (ValueError, ArithmeticError, TypeError, IndexError):
        return None
    return value if math.isfinite(value) and not parser.tokens else None


class _Parser:
    def __init__(self, formula: str, lookup: Lookup, shift: Place) -> None:
        self.tokens = list(_TOKEN.finditer(formula))[::-1]
        self.lookup, self.shift = lookup, shift

    def _take(self, signs: str) -> str | None:
        sign: str | None = self.tokens[-1]["sign"] if self.tokens else None
        if sign is None or sign not in signs:
            return None
        self.tokens.pop()
        return sign

    def expression(self, level: int = 0) -> float:
        if level == len(_OPERATORS):
            return self._signed()
        value = self.expression(level + 1)
        while sign := self._take("".join(_OPERATORS[level])):
            value = _OPERATORS[level][sign](value, self.expression(level + 1))
        return value

    def _signed(self) -> float:
        """In a spreadsheet a sign binds tighter than a power: -2^2 is 4."""
        if sign := self._take("+-"):
            return self._signed() * (-1 if sign == "-" else 1)
        value = self._operand()
        while self._take("%"):
            value /= 100
        return value

    def _operand(self) -> float:
        token = self.tokens.pop()
        if token["number"]:
            return float(token["number"])
        if token["first"] and not token["last"]:
            return self._cells(token, None)[0]
        if token["function"]:
            return self._call(token["function"].upper())
        if token["sign"] == "(":
            value = self.expression()
            if self._take(")"):
                return value
        raise NotArithmeticError(token[0])

    def _cells(self, token: re.Match[str], last: str | None) -> list[float]:
        sheet = token["sheet"] and token["sheet"].strip("'").replace("''", "'")
        corner = place_of(last, self.shift) if last else None
        return self.lookup(sheet, place_of(token["first"], self.shift), corner)

    def _choice(self) -> float:
        left, signs = self.expression(), ""
        while sign := self._take("<=>"):
            signs += sign
        # A spreadsheet compares to 15 digits.
        left, right = (float(f"{one:.15g}") for one in (left, self.expression()))
        holds = ("<" if left < right else ">" if left > right else "=") in signs
        values = [self.expression() for _ in range(2) if self._take(",")]
        if not (signs and len(values) == 2 and self._take(")")):
            raise NotArithmeticError("IF")
        return values[not holds]

    def _call(self, name: str) -> float:
        if name == "IF":
            return self._choice()
        if name not in _OF_RANGES and name not in _OF_NUMBERS:
            raise NotArithmeticError(name)
        values: list[float] = []
        while not self._take(")"):
            token = self.tokens[-1]
            if name in _OF_RANGES and token["first"] and self.tokens[-2]["sign"] in (",", ")"):
                values += self._cells(self.tokens.pop(), token["last"] or token["first"])
            else:
                values.append(self.expression())
            if not self._take(",") and self.tokens[-1]["sign"] != ")":
                raise NotArithmeticError(name)
        return _OF_RANGES[name](values) if name in _OF_RANGES else _OF_NUMBERS[name](*values)
