"""The values that a statement is about, and the goals that must hold at all of them."""

from collections.abc import Callable
from typing import Any

from ..core.arithmetic import number
from ..core.rules import as_list, reject, require, with_keys
from .formulas import NAME, Formula
from .harmonic import HarmonicNumbers
from .lemmas import refute
from .polynomials import MAX_SYMBOLS, Polynomial, Quotient, constant, variable
from .signs import ANY, SIGNS_OF, Fact, Facts, normal, read_relation

KEYS = ("symbols", "where", "example")

# Told of each goal that lacks a lemma: the region, the facts that would refute it, and its name.
Unproved = Callable[["Region", frozenset[Fact], str], None]


class Region:
    """The points at which every relation of `where` is defined and true."""

    def __init__(self, statement: dict[str, Any], unproved: Unproved) -> None:
        self.names, self.whole = _read_symbols(statement["symbols"])
        self._symbols = {name: Quotient(variable(at)) for at, name in enumerate(self.names)}
        self._unproved = unproved
        self._impossible: set[frozenset[Fact]] = set()
        self._defined: dict[str, Formula] = {}
        self._where = []
        self.facts = Facts()
        for relation in as_list(statement["where"], "where"):
            left, sign, right = as_triple(relation)
            signs, sides = read_relation(sign), [Formula(f, self._symbols) for f in (left, right)]
            for divisor in sides[0].divisors + sides[1].divisors:
                self.facts = self.facts.knowing(divisor, SIGNS_OF["!="])
            difference = self._same_sign(sides[0].value.minus(sides[1].value))
            self.facts = self.facts.bounded_by(difference, signs)
            self._where.append((sides[0].text, sign, sides[1].text))
        self._require_example(statement["example"])
        self._harmonic = HarmonicNumbers(self.whole)
        for text in as_list(statement.get("harmonic", []), "harmonic"):
            self._declare_harmonic(Formula(text, self._symbols))

    def _declare_harmonic(self, argument: Formula) -> None:
        require(len(self.names) < MAX_SYMBOLS, "size-limit", "there are too many symbols")
        require(not argument.divisors, "harmonic-argument", "H's argument divides")
        self.facts = self._harmonic.declare(argument.value, len(self.names), self.facts)
        self.names.append(f"H({argument.text})")

    def _require_example(self, example: object) -> None:
        """Of an empty region everything is true, which would mislead."""
        point = {}
        for name, given in with_keys(example, "the example", self.names).items():
            top, bottom = number(given, "a value").as_integer_ratio()
            fits = bottom == 1 or self.names.index(name) not in self.whole
            require(fits, "example", "the example's {} is not whole", name)
            point[name] = Quotient(constant(top), bottom)
        for left, sign, right in self._where:
            difference = Formula(left, point).value.minus(Formula(right, point).value)
            holds = Facts().signs(difference.top) <= SIGNS_OF[sign]
            require(holds, "example", "the example fails {}", f"{left} {sign} {right}")

    def learn(self, lemmas: object) -> None:
        for lemma in as_list(lemmas, "lemmas"):
            fields = with_keys(lemma, "a lemma", ["impossible", "steps"])
            assumed, facts = set(), self.facts
            for relation in as_list(fields["impossible"], "what is impossible"):
                left, sign, right = as_triple(relation)
                difference = self._polynomial(left) + -self._polynomial(right)
                assumed.add(fact := normal(difference, read_relation(sign)))
                facts = facts.knowing(*fact)
            refute(facts, fields["steps"], self._polynomial, self.whole, self.with_tangent)
            self._impossible.add(frozenset(assumed))

    def with_tangent(self, facts: Facts, a: Polynomial, b: Polynomial) -> Facts:
        """Add what ties H(b) to H(a). Its divisors are some m + k with k >= 1, and so not zero."""
        for gap in self._harmonic.tangent_gaps(a, b):
            facts = facts.knowing(self._same_sign(gap), SIGNS_OF[">="])
        return facts

    def _polynomial(self, text: object) -> Polynomial:
        formula = Formula(text, self._symbols, self._harmonic)
        plain = formula.value == Quotient(formula.value.top)
        require(plain and not formula.divisors, "formula", "a lemma's formula {} divides", text)
        return formula.value.top

    def read(self, text: object) -> Formula:
        """A formula, which must be defined on the whole region."""
        if not isinstance(text, str) or text not in self._defined:
            formula = Formula(text, self._symbols, self._harmonic)
            for divisor in formula.divisors:
                self.require_some([Quotient(divisor)], "!=", "defined")
            self._defined[str(text)] = formula
        return self._defined[str(text)]

    def require_some(self, values: list[Quotient], relation: str, rule: str) -> None:
        """At each point, one of the values stands in this relation to zero."""
        self.require_one_of([(value, relation) for value in values], rule)

    def require_one_of(self, options: list[tuple[Quotient, str]], rule: str) -> None:
        """At each point, one of the values stands in its own relation to zero."""
        wanted = [(self._same_sign(value), SIGNS_OF[relation]) for value, relation in options]
        if not any(self.facts.signs(polynomial) <= allowed for polynomial, allowed in wanted):
            denial = frozenset(normal(polynomial, ANY - allowed) for polynomial, allowed in wanted)
            if denial not in self._impossible:
                self._unproved(self, denial, rule)

    def _same_sign(self, value: Quotient) -> Polynomial:
        """A polynomial with the sign of a value whose divisors are known not to be zero."""
        polynomial = value.top
        for divisor, power in value.divisors:
            if power % 2 and -1 in (signs := self.facts.signs(divisor)):
                polynomial = polynomial * divisor if 1 in signs else -polynomial
        return polynomial

    def __str__(self) -> str:
        kinds = (
            f"{'whole' if s in self.whole else 'real'} {n}" for s, n in enumerate(self._symbols)
        )
        where = ", ".join(" ".join(relation) for relation in self._where)
        head = f"For all {', '.join(kinds)}{where and ' with '}{where}"
        harmonic = ", where H(m) is 1 + 1/2 + ... + 1/m" * (len(self.names) > len(self._symbols))
        return (head if self._symbols else "Exactly") + harmonic


def _read_symbols(symbols: object) -> tuple[list[str], set[int]]:
    names: list[str] = []
    whole = set()
    for entry in as_list(symbols, "symbols"):
        match entry:
            case [str(name), "real" | "whole" as kind] if NAME.fullmatch(name):
                require(name not in names, "shape", "the symbol {} is declared twice", name)
                require(len(names) < MAX_SYMBOLS, "size-limit", "there are too many symbols")
                whole |= {len(names)} if kind == "whole" else set()
                names.append(name)
            case _:
                reject("shape", "a symbol must be [name, 'real' or 'whole'], not {}", entry)
    return names, whole


def as_triple(value: object) -> list[Any]:
    require(len(triple := as_list(value, "a triple")) == 3, "shape", "{} is no triple", value)
    return triple
