"""The price of stability as an exact piecewise function of one parameter."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import sympy

from exactgame.clock import Clock
from exactgame.constructions.blueprint import Blueprint
from exactgame.errors import InputError, quoted
from exactgame.model.game import Json
from exactgame.model.numbers import describe, exact
from exactgame.solvers.network_design.design import design
from exactgame.solvers.stability.check import check
from proofs_check.algebra.cells import Cell
from proofs_check.algebra.conditions import Condition, met_in
from proofs_check.algebra.functions import (
    Expression,
    Field,
    Function,
    as_expression,
    divisors,
    shown,
)
from proofs_check.algebra.regions import Region
from proofs_check.algebra.signs import NONNEGATIVE, NONZERO, signs
from proofs_check.algebra.where import constraint_of, read_relations
from proofs_check.engine.all_states import AllStates, edges_of, key
from proofs_check.engine.certificates import Draft, certified
from proofs_check.engine.certificates.drafts import formula_writer, region_keys, witness
from proofs_check.engine.checks.price_curve import PriceCurve, Stretch
from proofs_check.engine.claim import Check, Shard
from proofs_check.engine.feasible_range import interval_of, pieces_between
from proofs_check.engine.outcomes import (
    Counterexample,
    Interval,
    Outcome,
    Piece,
    Range,
    Row,
    Sketch,
)
from proofs_check.engine.sketches import Finding, sketch_at, with_sketch

_NO_EQUILIBRIUM = "no equilibrium"


class _Expected(NamedTuple):
    """The price is `value` where the `conditions` hold; it must be `defined` there."""

    value: Function | None
    conditions: list[Condition]
    defined: list[Condition]


class PriceOfStability(Check):
    """Derives the price of stability for each value of `parameter`, the game's only symbol.

    `expected` is a formula, or pairs (formula, condition) of which the first that applies counts,
    as in sympy's `Piecewise`. The formula None says that there is no equilibrium.
    """

    def __init__(
        self,
        parameter: Expression,
        blueprint: Blueprint,
        *,
        where: Iterable[Expression] = (),
        expected: object = None,
        scope: str | None = None,
    ) -> None:
        self._states = AllStates(blueprint, where, "PriceOfStability")
        self._line = line = self._states.region
        if line.field.symbols != (parameter,):
            has = ", ".join(map(shown, line.field.symbols)) or "no symbol"
            raise InputError(
                f"PriceOfStability: the game must depend on {quoted(parameter)} alone, without "
                f"harmonic numbers of it, but has {has}"
            )
        if line.whole_values:
            raise InputError(
                f"PriceOfStability: some values of {parameter} may give no whole number of players"
            )
        self._expected = None if expected is None else _read_expected(expected, line.field)
        self.scope = scope or f"the price of stability over {self._states.scope}"

    def _run(self, clock: Clock, shard: Shard) -> Outcome:
        curve, game = PriceCurve(self._states, clock), self._states.gadget
        stretches = curve.stretches()
        pieces = self._pieces(curve, stretches)
        rows = tuple(map(self._row, pieces))
        outcome = Outcome(
            "proved", self.scope, len(rows), rows, by_z3=game._needs_z3, pieces=pieces
        )
        middle = stretches[len(stretches) // 2]
        drawn = Finding(*curve.obligations[min(middle.optimal)][:4])
        outcome = replace(outcome, pictures=(drawn.search.gadget._picture(),))
        if wrong := list(self._surprises(curve, stretches)):
            if rational := [each for each in wrong if not each[0].irrational]:
                simplest = min(rational, key=lambda each: abs(each[0].near.p) + each[0].near.q)
                example = self._counterexample(curve, *simplest)
                sketches = tuple(_sketches(curve, *simplest[:2]))
                return replace(outcome, status="refuted", counterexample=example, sketches=sketches)
            note = "the expected price is wrong only at irrational points, which no game file shows"
            return with_sketch(replace(outcome, status="undecided", note=note), drawn)
        return with_sketch(certified(outcome, self._drafts(curve, stretches), clock), drawn)

    def _pieces(self, curve: PriceCurve, stretches: list[Stretch]) -> tuple[Piece, ...]:
        """Neighbours become one piece if one formula serves for both."""
        merged: list[tuple[Interval, Function | None]] = []
        for stretch in stretches:
            interval = interval_of(stretch.cells[0], stretch.cells[-1], self._line.axes[0].whole)
            price = self._on(interval, curve.price(stretch))
            if stretch.joined:
                before, earlier = merged[-1]
                if (goes_on := self._on(interval, earlier) == price) or self._on(
                    before, price
                ) == earlier:
                    price = earlier if goes_on else price
                    interval = interval._replace(low=before.low, low_open=before.low_open)
                    merged.pop()
            merged.append((interval, price))
        expression = self._line.field.expression
        return tuple(Piece(i, price and sympy.factor(expression(price))) for i, price in merged)

    def _on(self, interval: Interval, price: Function | None) -> Function | None:
        """On a single rational point, the function's value there."""
        low, high, *_ = interval
        if price is None or low is None or low != high or not interval.rational:
            return price
        point = (exact(low),)
        return self._line.field.number(price.at(point)) if price.bottom(*point) else price

    def _row(self, piece: Piece) -> Row:
        values = Range(str(self._line.field.symbols[0]), (piece.interval,), True, "")
        finding = _NO_EQUILIBRIUM
        if piece.value is not None:
            finding = f"the price of stability is {shown(piece.value)}"
        if piece.interval.low == piece.interval.high and not piece.interval.rational:
            finding += " (a lone irrational point, which proofs leave out)"
        return Row(values.text, finding)

    def _surprises(
        self, curve: PriceCurve, stretches: list[Stretch]
    ) -> Iterator[tuple[Cell, Stretch, str]]:
        """The cells on which the price is not the expected one, and what was expected there."""
        if self._expected is None:
            return
        prices = [price for price in map(curve.price, stretches) if price]
        cuts = [each.value - price for each in self._expected if each.value for price in prices]
        cuts += (
            t for each in self._expected for c in each.conditions + each.defined for t in c.terms
        )
        for stretch in curve.stretches(cuts):
            price = curve.price(stretch)
            assert price is None or price in prices, "finer cells leave the stretches as they are"
            for cell in stretch.cells:
                if fault := self._fault(cell, price):
                    yield cell, stretch, fault

    def _fault(self, cell: Cell, price: Function | None) -> str | None:
        applying = (each for each in self._expected or () if met_in(cell, each.conditions, 0))
        if (expected := next(applying, None)) is None:
            return "no expected formula applies"
        if not met_in(cell, expected.defined, 0):
            return "the expected formula divides by zero"
        if expected.value is None:
            return None if price is None else f"{_NO_EQUILIBRIUM} was expected"
        if price is not None and cell.sign(expected.value - price, 0) == 0:
            return None
        return f"{self._line.field.formula(expected.value)} was expected"

    def _counterexample(
        self, curve: PriceCurve, cell: Cell, stretch: Stretch, fault: str
    ) -> Counterexample:
        point, price = (cell.near,), curve.price(stretch)
        case = self._line.describe(point)
        if price is None:
            return Counterexample(case, f"There is {_NO_EQUILIBRIUM}, but {fault}.")
        game = curve.obligations[stretch.states[0]].search.gadget._game_at(point, ())
        reason = f"The price of stability is {describe(price.at(point))}, but {fault}."
        if not self._states.plain:
            return Counterexample(case, reason, check(game))
        solved = design(game)
        if solved.ratio is not None and exact(solved.ratio) != price.at(point):
            raise RuntimeError(f"the symbolic and the numeric price of stability differ at {case}")
        return Counterexample(case, reason, solved)

    def _drafts(self, curve: PriceCurve, stretches: list[Stretch]) -> Iterator[Draft]:
        for stretch in stretches:
            for piece in pieces_between(stretch.cells[0], stretch.cells[-1], self._line):
                region = piece.of(self._line, 0)
                statement, witnesses = self._statement(curve, stretch, region)
                statement |= region_keys(region, next(region.samples()))
                statement["game"] = self._states.written()
                yield Draft(statement, {"states": witnesses}, region, self._states.gadget._weights)

    def _statement(self, curve: PriceCurve, stretch: Stretch, region: Region) -> tuple[Json, Json]:
        states = [each.search.state for each in curve.obligations]
        best, optimum = stretch.states if stretch.best else (None, None)
        witnesses: Json = {}
        for at, each in enumerate(curve.obligations):
            heavy = (
                best is not None
                and best != at
                and (signs(curve.weights[at] - curve.weights[best], region) <= NONNEGATIVE)
            )
            found = [] if heavy else witness(each.search, each.explored, at == best, region)
            witnesses[key(states[at])] = found
        if best is None or optimum is None or (price := curve.price(stretch)) is None:
            return {"kind": "equilibria", "states": [], "stable": True}, witnesses
        return {
            "kind": "price-of-stability",
            "best": edges_of(states[best]),
            "optimum": edges_of(states[optimum]),
            "price": formula_writer(region)(sympy.factor(region.field.expression(price))),
        }, witnesses


def _sketches(curve: PriceCurve, cell: Cell, stretch: Stretch) -> Iterator[Sketch]:
    """The states whose weights give the price in this cell."""
    best, optimum = stretch.states if stretch.best else (None, min(stretch.optimal))
    titles = {best: "A lightest equilibrium", optimum: "A lightest state"}
    if best == optimum:
        titles[best] += ", and an equilibrium"
    for state, title in titles.items():
        if state is not None:
            finding = Finding(*curve.obligations[state][:4])
            yield sketch_at(finding, (cell.near,), f"{title}, in the counterexample")


def _read_expected(given: object, field: Field) -> list[_Expected]:
    pairs = given.args if isinstance(given, sympy.Piecewise) else given
    found = []
    for pair in pairs if isinstance(pairs, list | tuple) else [(given, True)]:
        if not (isinstance(pair, list | tuple | sympy.Tuple) and len(pair) == 2):
            raise InputError(f"expected: {quoted(pair)} is not a pair (formula, condition)")
        formula, condition = pair
        if isinstance(condition, sympy.Or):  # sympy joins neighbouring pieces of one formula so.
            found += _read_expected([(formula, each) for each in condition.args], field)
            continue
        value = None if formula is None else as_expression(formula, "expected")
        relations = list(read_relations(() if condition is True else condition, "expected"))
        written = [side for each in relations for side in each[::2]]
        for each in written if value is None else [value, *written]:
            if others := each.free_symbols - set(field.symbols):
                raise InputError(f"expected: the game has no symbol {quoted(min(others, key=str))}")
        limits = [constraint_of(field, relation) for relation in relations]
        conditions = [Condition((each.polynomial,), each.allowed) for each in limits]
        conditions += (c for side in written for c in _defined(side, field))
        if value is None:
            found.append(_Expected(None, conditions, []))
        else:
            found.append(
                _Expected(field.read(value, "expected"), conditions, _defined(value, field))
            )
    return found


def _defined(formula: Expression, field: Field) -> list[Condition]:
    tops = (Function(field.read(each, "expected").top) for each in divisors(formula))
    return [Condition((top,), NONZERO) for top in tops]
