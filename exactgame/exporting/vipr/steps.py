"""The steps of our proofs, as derivations in VIPR."""

from flint import fmpq

from exactgame.exporting.vipr.derivation import Derivation, Fact, Parts, Terms
from exactgame.lp.binary.inequalities import (
    Divide,
    Fix,
    Given,
    Inequality,
    Refute,
    Round,
    Step,
    Sum,
    Suppose,
    combine,
)
from exactgame.model.moves import Move, move_from_json
from exactgame.model.numbers import ONE, exact
from exactgame.model.state import State


def move_parts(state: State, derivation: Derivation, move: Move, times: fmpq) -> Parts:
    """The rows of the program that add up to the row of a move."""
    network, (player, route) = state.network, move
    if isinstance(route, int):
        # A row is left out of the program only if the bounds imply it.
        row = derivation.rows.get(f"d{player}_{route}")
        return [(row, times)] if row else []
    nodes = network.nodes_along(network.demand(player).source, route)
    arcs = (f"a{player}_{node}_{edge}" for node, edge in zip(nodes, route, strict=False))
    return [(derivation.rows[name], times) for name in (f"c{player}", *arcs)]


class Translator:
    def __init__(self, state: State, derivation: Derivation) -> None:
        self._state, self._derivation = state, derivation
        self._column = {edge: derivation.column[f"x{edge}"] for edge in state.edges}
        self._facts: dict[Inequality, Fact] = {}
        self._fixed: dict[int, int] = {}
        self._plain_bounds = dict(derivation.upper), dict(derivation.lower)
        self._suppositions: list[tuple[Fact, int]] = []

    def translate(self, step: Step) -> None:
        match step:
            case Given(row, origin):
                move = move_from_json(self._state.network, origin)
                parts = move_parts(self._state, self._derivation, move, exact(origin["scale"]))
                self._facts[row] = self._conclude(row, parts, rounding=True)
            case Divide(row, whole, divisor):
                parts = self.parts(whole, fmpq(1, divisor))
                self._facts[row] = self._conclude(row, parts, rounding=True)
            case Suppose(row):
                self._facts[row] = self._assume(row)
                self._suppositions.append((self._facts[row], len(self._fixed)))
            case Round():
                self._round(step)
            case Fix():
                self._fix(step)
            case Refute():
                self._refute(step)

    def parts(self, whole: Sum, factor: fmpq = ONE) -> Parts:
        return [(self._facts[row], factor * times) for row, times in whole]

    def _terms(self, row: Inequality) -> Terms:
        return {self._column[edge]: fmpq(a) for edge, a in row.terms.items()}

    def _assume(self, row: Inequality) -> Fact:
        return self._derivation.assume(self._terms(row), fmpq(row.least))

    def _conclude(self, row: Inequality, parts: Parts, *, rounding: bool = False) -> Fact:
        return self._derivation.conclude(
            self._terms(row), fmpq(row.least), parts, rounding=rounding
        )

    def _round(self, step: Round) -> None:
        """A mixed-integer rounding holds on both sides of a split on its whole part."""
        whole, divisor, flipped = combine(step.parts, self._fixed), step.divisor, step.flipped
        least = whole.least - sum(whole.terms[edge] for edge in flipped)
        remainder = (least - 1) % divisor + 1
        terms = {}
        for edge, a in whole.terms.items():
            sign = -1 if edge in flipped else 1
            terms[edge] = sign * ((sign * a - remainder) // divisor + 1)
        above = self._assume(
            Inequality(terms, -(-least // divisor) + sum(terms[e] for e in flipped))
        )
        below = self._derivation.assume_opposite(above)
        added = self.parts([(row, times) for row, times in step.parts if times > 0])
        subtracted = self.parts([(row, -times) for row, times in step.parts if times < 0])
        if_above = self._conclude(step.row, [(above, fmpq(remainder)), *subtracted])
        if_below = self._conclude(step.row, [(below, fmpq(divisor - remainder)), *added])
        self._facts[step.row] = self._derivation.unsplit(if_above, above, if_below, below)

    def _fix(self, step: Fix) -> None:
        """Show that all the values hold at once, then halve: one by one would be quadratic."""
        forcing = combine(step.parts, self._fixed).terms
        parts = self.parts(step.parts, fmpq(1, min(abs(forcing[edge]) for edge in step.values)))
        pending, bounds = [(list(step.values), parts)], {}
        while pending:
            edges, parts = pending.pop()
            signs = {edge: 2 * step.values[edge] - 1 for edge in edges}
            row = Inequality(signs, sum(step.values[edge] for edge in edges))
            fact = self._conclude(row, parts, rounding=True)
            if half := len(edges) // 2:
                pending += [(edges[:half], [(fact, ONE)]), (edges[half:], [(fact, ONE)])]
            else:
                bounds[edges[0]] = fact
        for edge, value in step.values.items():
            self._fixed[edge] = value
            self._bounds(value)[self._column[edge]] = bounds[edge]

    def _refute(self, step: Refute) -> None:
        absurd = self._conclude(Inequality({}, 1), self.parts(step.parts))
        supposed, fixed_count = self._suppositions.pop()
        opposite = self._derivation.assume_opposite(supposed)
        self._facts[step.row] = self._derivation.unsplit(absurd, supposed, opposite, opposite)
        while len(self._fixed) > fixed_count:
            edge, value = self._fixed.popitem()
            column = self._column[edge]
            self._bounds(value)[column] = self._plain_bounds[value][column]

    def _bounds(self, value: int) -> dict[int, Fact]:
        return self._derivation.lower if value else self._derivation.upper
