"""Lemmas: no point of a region satisfies some facts. A step splits, adds to or closes a case."""

from collections import Counter
from collections.abc import Callable
from math import prod

from ..core.rules import as_list, reject, require
from .polynomials import ONE, ZERO, Polynomial, exponent_in
from .signs import SIGNS_OF, Facts, signs_of_product, signs_of_sum

Reader = Callable[[object], Polynomial]
Tangent = Callable[[Facts, Polynomial, Polynomial], Facts]


def refute(facts: Facts, steps: object, read: Reader, whole: set[int], tangent: Tangent) -> None:
    """Each step acts on the first open case. In the end none may be left."""
    cases = [facts]
    for step in as_list(steps, "the steps of a lemma"):
        require(cases, "cases-closed", "a lemma goes on after its last case")
        match step:
            case ["split", formula]:
                cases += reversed(split(cases.pop(), read(formula)))
            case ["whole", formula]:
                cases += reversed(split_whole(cases.pop(), read(formula), whole))
            case ["tangent", a, b]:
                cases.append(tangent(cases.pop(), read(a), read(b)))
            case ["no-sign", formula]:
                no_sign(cases.pop(), read(formula))
            case ["zero-sum", *terms]:
                zero_sum(cases.pop(), [list(map(read, as_list(t, "a term"))) for t in terms])
            case _:
                reject("shape", "unknown step {}", step)
    require(not cases, "cases-closed", "a lemma leaves {} cases open", len(cases))


def split(facts: Facts, p: Polynomial) -> list[Facts]:
    """Either p < 0 or p >= 0."""
    return [facts.bounded_by(p, SIGNS_OF["<"]), facts.bounded_by(p, SIGNS_OF[">="])]


def split_whole(facts: Facts, p: Polynomial, whole: set[int]) -> list[Facts]:
    """A polynomial in whole symbols is whole, so either p + 1 <= 0 or p >= 0."""
    require(symbols_of(p) <= whole, "whole-split", "a split needs a symbol to be whole that is not")
    return [facts.bounded_by(p + ONE, SIGNS_OF["<="]), facts.bounded_by(p, SIGNS_OF[">="])]


def no_sign(facts: Facts, p: Polynomial) -> None:
    """What is known of p contradicts its expansion."""
    require(not facts.signs(p), "no-sign", "a lemma closes a case that may hold points")


def zero_sum(facts: Facts, terms: list[list[Polynomial]]) -> None:
    """Some products add up to the zero polynomial, but by their factors' signs they cannot."""
    total = sum((prod(factors, start=ONE) for factors in terms), ZERO)
    require(total == ZERO, "sum-identity", "the terms of a sum do not cancel")
    signs = signs_of_sum(signs_of_factors(facts, factors) for factors in terms)
    require(0 not in signs, "sum-signs", "the signs of a sum's terms allow it to be zero")


def signs_of_factors(facts: Facts, factors: list[Polynomial]) -> frozenset[int]:
    """Those of their product. A repeated factor has the same sign each time."""
    found = SIGNS_OF[">"]
    for factor, power in Counter(factors).items():
        found = signs_of_product((sign**power for sign in facts.signs(factor)), found)
    return found


def symbols_of(p: Polynomial) -> set[int]:
    symbols = range(p.last_symbol + 1)
    return {s for s in symbols if any(exponent_in(m, s) for m in p.terms)}
