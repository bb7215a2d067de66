"""Finding the steps of a lemma. The search asks the verifier what it can already see."""

from collections.abc import Iterable, Iterator
from math import gcd, lcm
from operator import mul
from typing import Any, NamedTuple, TypeAlias

import sympy
from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.game import Json
from exactgame.verifier.symbolic import lemmas, region as verifier_region
from exactgame.verifier.symbolic.polynomials import (
    MONOMIAL_OF,
    ONE,
    Polynomial,
    constant,
    exponent_in,
    variable,
)
from exactgame.verifier.symbolic.signs import ANY, SIGNS_OF, Fact, Facts, expansion
from proofs_check.algebra.concavity import Tangent, tangents
from proofs_check.algebra.functions import Function, Polynomial as FlintPolynomial
from proofs_check.algebra.regions import Region
from proofs_check.algebra.smt import Answer, find_point
from proofs_check.algebra.zero_sums import zero_sum
from proofs_check.engine.certificates.drafts import Draft

Steps: TypeAlias = list[list[Any]]

_MOST_CASES = 600
_MOST_PROGRAMS = 12
_MOST_HALVINGS = 30  # In several symbols. On a line they are cheap, and only the depth is limited.
_DEEPEST = 150
_RELATION = {signs: relation for relation, signs in SIGNS_OF.items()}


class _Case(NamedTuple):
    """`targets` are the facts that are being contradicted; `halvings` counts cuts of ranges."""

    facts: Facts
    targets: tuple[Polynomial, ...]
    halvings: int = 0
    depth: int = 0


class LemmaSearch:
    def __init__(self, draft: Draft, region: verifier_region.Region, clock: Clock) -> None:
        self._draft, self._region, self._clock = draft, region, clock
        self._field = draft.region.field
        self._cases_left, self._programs_left = _MOST_CASES, _MOST_PROGRAMS

    def lemma(self, denial: frozenset[Fact]) -> Json | None:
        facts, ordered = self._region.facts, sorted(denial, key=self._relation)
        for fact in ordered:
            facts = facts.knowing(*fact)
        first: Steps = []
        for tangent in self._needed_tangents(ordered):
            a, b = self._from_flint(tangent.a.top), self._from_flint(tangent.b.top)
            facts = self._region.with_tangent(facts, a, b)
            first.append(["tangent", self._text(a), self._text(b)])
        if (steps := self._refute(_Case(facts, tuple(p for p, _ in ordered)), True)) is None:
            return None
        return {"impossible": list(map(self._relation, ordered)), "steps": first + steps}

    def has_point(self, facts: Iterable[Fact]) -> bool:
        answer = self._ask(facts)
        return answer.settled and not answer.empty

    def _ask(self, facts: Iterable[Fact], using: Iterable[Tangent] = ()) -> Answer:
        given = self._draft.region
        region = Region(given.field, given.axes, given.constraints)
        clauses = [*self._clauses(facts), *(clause for each in using for clause in each.clauses)]
        return find_point(region, clauses, self._clock)

    def _needed_tangents(self, denial: list[Fact]) -> list[Tangent]:
        """As few as z3 needs, since each fact multiplies the products that the search tries."""
        needed = tangents(self._draft.region)
        if not needed or self._ask(denial).empty or not self._ask(denial, needed).empty:
            return []
        for each in needed[::-1]:
            fewer = [other for other in needed if other is not each]
            if fewer and self._ask(denial, fewer).empty:
                needed = fewer
        return needed

    def _clauses(self, facts: Iterable[Fact]) -> list[list[tuple[Function, frozenset[int]]]]:
        return [[(Function(self._in_flint(p)), signs)] for p, signs in facts]

    def _refute(self, case: _Case, fresh: bool) -> Steps | None:
        """`fresh` says that the case has a new kind of fact, which is worth the costly methods."""
        self._clock.check()
        self._cases_left -= 1
        for polynomial in case.facts.known:
            if not case.facts.signs(polynomial):
                return [["no-sign", self._text(polynomial)]]
        if self._cases_left < 0 or case.depth > _DEEPEST:
            return None
        if steps := self._by_product(case):
            return steps
        if cut := self._rounding(case):
            return self._split(case, "whole", cut, fresh)
        if fresh and (steps := self._by_sum(case) or self._by_coefficient(case)):
            return steps
        if cut := self._open_factor(case):
            return self._split(case._replace(targets=(*case.targets, cut)), "split", cut, fresh)
        return self._by_halving(case)

    def _split(self, case: _Case, rule: str, cut: Polynomial, fresh: bool) -> Steps | None:
        steps: Steps = [[rule, self._text(cut)]]
        whole = self._region.whole
        facts = case.facts
        for side in (
            lemmas.split(facts, cut) if rule == "split" else lemmas.split_whole(facts, cut, whole)
        ):
            if (
                more := self._refute(case._replace(facts=side, depth=case.depth + 1), fresh)
            ) is None:
                return None
            steps += more
        return steps

    def _factors(self, polynomial: Polynomial) -> list[Polynomial]:
        """Of a primitive polynomial, with repeats."""
        factors = self._in_flint(polynomial).factor()[1]
        return [self._from_flint(f).primitive()[1] for f, power in factors for _ in range(power)]

    def _by_product(self, case: _Case) -> Steps | None:
        for polynomial in case.facts.known:
            factors = self._factors(polynomial)
            if not lemmas.signs_of_factors(case.facts, factors) & case.facts.signs(polynomial):
                return [self._sum_step([[-ONE, polynomial], factors])]
        return None

    def _open_factor(self, case: _Case) -> Polynomial | None:
        """A split that tells more of the sign of a target's factor, or of one of a hypothesis."""
        for polynomial in dict.fromkeys(
            [*(p.primitive()[1] for p in case.targets), *case.facts.known]
        ):
            factors = self._factors(polynomial)
            if len(factors) > 1 and (
                polynomial in case.targets
                or not lemmas.signs_of_factors(case.facts, factors) <= case.facts.known[polynomial]
            ):
                for factor in sorted(factors, key=lambda f: factors.count(f) % 2 == 0):
                    if len(signs := case.facts.signs(factor)) > 1:
                        return factor if -1 in signs else -factor
        return None

    def _rounding(self, case: _Case) -> Polynomial | None:
        """A split that rounds a linear fact about whole numbers, such as 2n > 1 to n >= 1."""
        for polynomial, signs in case.facts.known.items():
            linear = self._in_flint(polynomial).total_degree() == 1
            if not linear or not lemmas.symbols_of(polynomial) <= self._region.whole:
                continue
            for side in (side for side in (1, -1) if -side not in signs):
                terms = {m: side * factor for m, factor in polynomial.terms.items()}
                offset = terms.pop(0, 0) - (0 not in signs)
                step = gcd(*terms.values())
                cut = Polynomial({m: factor // step for m, factor in terms.items()})
                cut += constant(offset // step)
                if -1 in case.facts.signs(cut) and 1 in case.facts.signs(cut + ONE):
                    return cut
        return None

    def _by_sum(self, case: _Case) -> Steps | None:
        self._programs_left -= 1
        if self._programs_left < 0:
            return None
        facts = [(self._in_flint(p), case.facts.signs(p)) for p in case.facts.known]
        terms = zero_sum(facts, list(self._written_squares()), self._clock)
        if terms is None:
            return None
        # Each factor is scaled to whole coefficients, and all terms by one common number.
        scaled = []
        for weight, factors in terms:
            for factor in factors:
                weight /= _denominator(factor)
            scaled.append((weight, list(map(self._from_flint, factors))))
        common = lcm(*(int(weight.q) for weight, _ in scaled))
        return [self._sum_step([constant(int(w * common)), *factors] for w, factors in scaled)]

    def _written_squares(self) -> Iterator[FlintPolynomial]:
        powers = {power for each in self._draft.formulas for power in each.atoms(sympy.Pow)}
        for power in sorted(powers, key=sympy.default_sort_key):
            if power.exp > 1 and not power.base.is_Atom:
                yield self._field.read(power.base, "a square").top ** (int(power.exp) // 2)

    def _by_coefficient(self, case: _Case) -> Steps | None:
        """Prove first that a term of a target's expansion has the sign that would be needed."""
        facts = case.facts
        for target in (p for p in case.targets if len(lemmas.symbols_of(p)) > 1):
            if len(opposite := ANY - facts.signs(target) - {0}) != 1:
                continue
            turn, wanted = constant(min(opposite)), SIGNS_OF[">="]
            ranges = facts.ranges(target.last_symbol)
            terms = [turn * term for ends in ranges for term in expansion(target, *ends)]
            terms = [term for term in terms if -1 in facts.signs(term)]
            known = [fact for fact in facts.known.items() if fact[0] not in case.targets]
            if terms and not any(self.has_point([*known, (t, ANY - wanted)]) for t in terms):
                below, rest = lemmas.split(facts, terms[0])
                first = self._refute(_Case(below, (terms[0].primitive()[1],)), True)
                second = first and self._refute(case._replace(facts=rest), True)
                if first and second:
                    return [["split", self._text(terms[0])], *first, *second]
        return None

    def _by_halving(self, case: _Case) -> Steps | None:
        facts = case.facts
        symbols = {symbol for target in case.targets for symbol in lemmas.symbols_of(target)}
        for polynomial in [*facts.known] * 2:
            if symbols & (linked := lemmas.symbols_of(polynomial)):
                symbols |= linked
        cuts = [cut for symbol in sorted(symbols) if (cut := self._middle(facts, symbol))]
        if not cuts or (len(cuts) > 1 and case.halvings >= _MOST_HALVINGS):
            return None
        cut = cuts[case.halvings % len(cuts)]
        rule = "whole" if lemmas.symbols_of(cut) <= self._region.whole else "split"
        return self._split(case._replace(halvings=case.halvings + 1), rule, cut, False)

    def _middle(self, facts: Facts, symbol: int) -> Polynomial | None:
        """A polynomial that changes sign in the middle of the symbol's range."""
        x, low, high = variable(symbol), facts.lows.get(symbol), facts.highs.get(symbol)
        if low and high:
            left, right = low.top * high.bottom, high.top * low.bottom
            if left == right:
                return None
            return (constant(2) * low.bottom * high.bottom * x + -(left + right)).primitive()[1]
        if end := low or high:
            reach = end.bottom + constant(abs(end.top.terms.get(0, 0)))
            return (end.bottom * x + -(end.top + (reach if low else -reach))).primitive()[1]
        return x

    def _sum_step(self, terms: Iterable[list[Polynomial]]) -> list[Any]:
        return ["zero-sum", *([self._text(factor) for factor in term] for term in terms)]

    def _relation(self, fact: Fact) -> list[str]:
        polynomial, signs = fact
        if polynomial == ONE:
            return ["1", ">" if 1 in signs else "<", "0"]
        return [self._text(polynomial), _RELATION[signs], "0"]

    def _powers(self, monomial: int) -> tuple[int, ...]:
        symbols = range(len(self._region.names))
        return tuple(exponent_in(monomial, symbol) for symbol in symbols)

    def _text(self, polynomial: Polynomial) -> str:
        terms = []
        for monomial, factor in sorted(polynomial.terms.items(), reverse=True):
            powers = zip(self._region.names, self._powers(monomial), strict=True)
            parts = [name if p == 1 else f"{name}**{p}" for name, p in powers if p]
            size = [] if parts and abs(factor) == 1 else [str(fmpq(abs(factor)))]
            terms.append(f"{'-' if factor < 0 else '+'} {'*'.join([*size, *parts])}")
        return " ".join(terms).removeprefix("+ ") or "0"

    def _in_flint(self, polynomial: Polynomial) -> FlintPolynomial:
        return self._field.polynomial({self._powers(m): c for m, c in polynomial.terms.items()})

    def _from_flint(self, polynomial: FlintPolynomial) -> Polynomial:
        """Its least multiple that has whole coefficients."""
        terms = (polynomial * _denominator(polynomial)).terms()
        return Polynomial(
            {sum(map(mul, map(int, powers), MONOMIAL_OF)): int(c) for powers, c in terms}
        )


def _denominator(polynomial: FlintPolynomial) -> int:
    return lcm(*(int(factor.q) for factor in polynomial.coeffs()))
