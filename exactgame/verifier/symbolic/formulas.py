"""Reading formulas: integers, symbols, + - * / and brackets, H(...), and ** with an integer."""

import re
from collections.abc import Mapping
from functools import reduce

from ..core.arithmetic import integer
from ..core.limits import spend
from ..core.rules import reject, require
from .harmonic import HarmonicNumbers
from .polynomials import ONE, ZERO, Polynomial, Quotient, constant

NAME = re.compile(r"[^\W\d]\w*")
MAX_POWER = 1000
MAX_DEPTH = 100

_TOKEN = re.compile(rf"[0-9]+|{NAME.pattern}|\*\*|[^ ]")


class Formula:
    """Its `value` is right wherever none of `divisors` is zero, and it is undefined elsewhere."""

    def __init__(
        self, text: object, symbols: Mapping[str, Quotient], harmonic: HarmonicNumbers | None = None
    ) -> None:
        if not isinstance(text, str):
            reject("shape", "a formula must be a string, not {}", text)
        spend(len(text))
        self.text, self._symbols = re.sub(" +", " ", text), symbols
        self._harmonic = harmonic
        self.divisors: list[Polynomial] = []
        self._tokens = ["", *reversed(_TOKEN.findall(text))]
        self.value = self._sum(0)
        self._expect("")

    def _take(self, token: str) -> bool:
        found = self._tokens[-1:] == [token]
        if found:
            self._tokens.pop()
        return found

    def _expect(self, token: str) -> None:
        require(self._take(token), "formula", "cannot read the formula {}", self.text)

    def _sum(self, depth: int) -> Quotient:
        require(depth <= MAX_DEPTH, "size-limit", "a formula is nested too deeply")
        value = Quotient(ZERO) if self._tokens[-1] == "-" else self._product(depth)
        while (adding := self._take("+")) or self._take("-"):
            value = (value.plus if adding else value.minus)(self._product(depth))
        return value

    def _product(self, depth: int) -> Quotient:
        value = self._power(depth)
        while (multiplying := self._take("*")) or self._take("/"):
            factor = self._power(depth)
            value = value.times(factor if multiplying else self._inverse(factor))
        return value

    def _power(self, depth: int) -> Quotient:
        base = self._atom(depth)
        if not self._take("**"):
            return base
        if negative := self._take("("):
            self._expect("-")
            base = self._inverse(base)
        exponent = self._integer()
        if negative:
            self._expect(")")
        require(exponent <= MAX_POWER, "size-limit", "the exponent {} is too high", exponent)
        return reduce(Quotient.times, [base] * exponent, Quotient(ONE))

    def _atom(self, depth: int) -> Quotient:
        if self._take("("):
            value = self._sum(depth + 1)
            self._expect(")")
            return value
        if self._harmonic and self._tokens[-2:] == ["(", "H"]:
            self._expect("H")
            return self._harmonic.value(self._atom(depth))
        if self._tokens[-1] in self._symbols:
            return self._symbols[self._tokens.pop()]
        return Quotient(constant(self._integer()))

    def _integer(self) -> int:
        token = self._tokens.pop()
        is_integer = token.isascii() and token.isdigit()
        require(is_integer, "formula", "unexpected {} in the formula {}", token, self.text)
        return integer(token)

    def _inverse(self, value: Quotient) -> Quotient:
        self.divisors.append(value.top)
        return value.inverse()
