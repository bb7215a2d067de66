"""A VIPR file under construction: a program's constraints, and what is derived from them."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from flint import fmpq

from exactgame.exporting.programs import NamedProgram
from exactgame.model.numbers import ONE, ZERO

Terms: TypeAlias = Mapping[int, fmpq]


class Fact(NamedTuple):
    """Constraint number `position` says terms . x >= least; negated there if `sign` is -1."""

    position: int
    terms: Terms
    least: fmpq
    sign: int


Parts: TypeAlias = list[tuple[Fact, fmpq]]


class Derivation:
    """`lower` and `upper` hold each column's bounds, which an assumption may tighten."""

    def __init__(self, program: NamedProgram) -> None:
        self._program = program
        self.column = {column.name: index for index, column in enumerate(program.columns)}
        self._lines: list[str] = []
        self.lower, self.upper = {}, {}
        for index, (name, _, upper, _) in enumerate(program.columns):
            self.lower[index] = self._state(f"{name}_lower", {index: ONE}, ZERO, 1)
            if upper is not None:
                self.upper[index] = self._state(f"{name}_upper", {index: -ONE}, -upper, -1)
        self._bound_count = len(self._lines)
        self.rows: dict[str, Fact] = {}
        for name, listed, sense, side in program.rows(lambda name, a: (self.column[name], a)):
            sign = 1 if sense == ">=" else -1
            terms = {index: sign * a for index, a in listed}
            self.rows[name] = self._state(name, terms, sign * side, sign)
        self._constraint_count = len(self._lines)

    def _state(self, name: str, terms: Terms, least: fmpq, sign: int, reason: str = "") -> Fact:
        written = _vector({index: sign * a for index, a in terms.items()})
        self._lines.append(f"{name} {'G' if sign > 0 else 'L'} {sign * least} {written}{reason}")
        return Fact(len(self._lines) - 1, terms, least, sign)

    def _derive(self, terms: Terms, least: fmpq, sign: int, reason: str) -> Fact:
        return self._state(f"s{len(self._lines)}", terms, least, sign, f" {{ {reason} }} -1")

    def assume(self, terms: Terms, least: fmpq) -> Fact:
        return self._derive(terms, least, 1, "asm")

    def assume_opposite(self, fact: Fact) -> Fact:
        return self._derive({i: -a for i, a in fact.terms.items()}, 1 - fact.least, -1, "asm")

    def conclude(self, terms: Terms, least: fmpq, parts: Parts, *, rounding: bool = False) -> Fact:
        """Derive terms . x >= least from a sum, with bounds making up the difference."""
        reason = f"{'rnd' if rounding else 'lin'} {self._multipliers(terms, parts)}"
        return self._derive(terms, least, 1, reason)

    def unsplit(self, shown: Fact, assumed: Fact, also_shown: Fact, opposite: Fact) -> Fact:
        """`also_shown` holds outright, as it follows from an assumption and from its opposite."""
        positions = " ".join(str(fact.position) for fact in (shown, assumed, also_shown, opposite))
        return self._derive(also_shown.terms, also_shown.least, also_shown.sign, f"uns {positions}")

    def _multipliers(self, terms: Terms, parts: Parts) -> str:
        missing = defaultdict(fmpq, terms)
        for fact, times in parts:
            for index, a in fact.terms.items():
                missing[index] -= times * a
        bounds = [
            ((self.lower if a > 0 else self.upper)[i], abs(a)) for i, a in missing.items() if a
        ]
        multipliers: dict[int, fmpq] = defaultdict(fmpq)
        for fact, times in parts + bounds:
            multipliers[fact.position] += fact.sign * times
        return _vector(multipliers)

    def finished(self, parts: Parts, optimum: fmpq, point: Mapping[str, fmpq]) -> str:
        """The whole file, in which `parts` bounds the objective by the cost of `point`."""
        columns, split = self._program.columns, self._constraint_count
        costs = {index: column.cost for index, column in enumerate(columns) if column.cost}
        binary = [index for index, column in enumerate(columns) if column.binary]
        last = f"optimum G {optimum} OBJ {{ lin {self._multipliers(costs, parts)} }} -1"
        lines = (
            *(f"% {comment}" for comment in self._program.comments()),
            "VER 1.0",
            f"VAR {len(columns)}",
            *self.column,
            f"INT {len(binary)}",
            *binary,
            "OBJ min",
            _vector(costs),
            f"CON {split} {self._bound_count}",
            *self._lines[:split],
            # viprchk aborts when asked to prove that an objective without terms is at least 0.
            f"RTP range {optimum if costs else '-inf'} {optimum}",
            "SOL 1",
            f"best {_vector({self.column[name]: x for name, x in point.items()})}",
            f"DER {len(self._lines) - split + 1}",
            *self._lines[split:],
            last,
        )
        return "".join(f"{line}\n" for line in lines)


def _vector(terms: Terms) -> str:
    entries = [f"{index} {a}" for index, a in sorted(terms.items()) if a]
    return " ".join([str(len(entries)), *entries])
