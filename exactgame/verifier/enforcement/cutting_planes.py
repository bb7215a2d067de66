"""Replaying a derivation of inequalities over x, where x[edge] is 1 if the edge is paid for.

Every enforcing x that meets the open suppositions meets every inequality and fixed value.
A step lists the inequalities that it uses under the key `lines`.
"""

from collections import defaultdict
from fractions import Fraction
from typing import Any, NamedTuple

from ..core.arithmetic import Ratio, number, sum_ratios
from ..core.cost_sharing import gain_by_edge, times as scaled
from ..core.game import Edge
from ..core.limits import allow_pass, hold, release, spend
from ..core.long_numbers import division_work, product, product_work, quotient
from ..core.rules import as_list, as_table, reject, require, with_keys
from ..core.state import State
from .dual_bound import read_deviation, read_move


class Inequality(NamedTuple):
    """The sum of terms[edge] * x[edge] is at least `least`."""

    terms: dict[Edge, int]
    least: int

    def slack(self) -> int:
        """The most by which any x exceeds `least`."""
        return sum(a for a in self.terms.values() if a > 0) - self.least

    def bits(self) -> int:
        return sum(map(int.bit_length, self.terms.values())) + self.least.bit_length()

    def memory(self) -> int:
        return 64 * len(self.terms) + self.bits() // 7


def _integer(value: object, what: str) -> int:
    if type(value) is int:
        return value
    if (read := number(value, what)).denominator != 1:
        reject("shape", what + " must be a whole number, not {}", value)
    return read.numerator


class Derivation:
    def __init__(self, state: State) -> None:
        self.state = state
        self.inequalities: list[Inequality] = []
        self.fixed: dict[Edge, int] = {}
        self.suppositions: list[tuple[int, int]] = []  # How much was derived and fixed before each.

    def replay(self, step: object) -> None:
        rule = as_table(step, "a step").get("rule")
        if rule not in ("move", "divide", "round", "fix", "suppose", "refute"):
            reject("shape", "a step has the unknown rule {}", rule)
        getattr(self, rule)(step)

    def keep(self, inequality: Inequality) -> None:
        hold(inequality.memory())
        self.inequalities.append(inequality)

    def forget(self, position: int) -> None:
        """Drop the inequalities from this one on."""
        release(sum(map(Inequality.memory, self.inequalities[position:])))
        del self.inequalities[position:]

    def move(self, step: dict[str, Any]) -> None:
        """The deviation gains nothing: scale that inequality, and round both sides up.

        Raising a coefficient is safe as x >= 0. It drops the edges outside the state, whose
        coefficients are negative, and leaves a whole number on the left.
        """
        with_keys(step, "a move", ["rule", "player", "scale"], ["edge", "path"])
        scale = number(step["scale"], "a scale")
        require(scale >= 0, "scale-sign", "a move has a negative scale")
        weights = self.state.game.weights
        if self.state.game.is_plain:
            gains = gain_by_edge(self.state, weights, *read_deviation(self.state, step))
        else:
            rates = read_move(
                self.state, with_keys(step, "a move", ["rule", "player", "scale", "path"])
            )
            gains = {e: scaled(weights[e].as_integer_ratio(), rate) for e, rate in rates.items()}
        _require_room(len(gains) * scale.numerator.bit_length())
        terms = {e: _scaled_up(gain, scale) for e, gain in gains.items() if self.state.loads[e]}
        least = _scaled_up(sum_ratios(gains.values()).as_integer_ratio(), scale)
        self.keep(Inequality(terms, least))

    def divide(self, step: dict[str, Any]) -> None:
        """Divide a sum, and round both sides up."""
        with_keys(step, "a division", ["rule", "lines", "times", "divisor"])
        terms, least = summed = self.combine(step)
        divisor = _divisor(step, summed)
        quotients = {edge: -(-a // divisor) for edge, a in terms.items()}
        self.keep(Inequality(quotients, -(-least // divisor)))

    def round(self, step: dict[str, Any]) -> None:
        """Mixed-integer rounding of a sum, in terms of 1 - x for the flipped edges.

        An inequality may be subtracted, if its surplus is added back as an unrounded variable.
        """
        with_keys(step, "a rounding", ["rule", "lines", "times", "flip", "divisor"])
        parts = self._parts(step)
        terms, least = summed = self._add(parts)
        divisor = _divisor(step, summed)
        flipped = set(self.state.game.edge_list(step["flip"], "flip")).intersection(terms)
        least -= sum(terms[edge] for edge in flipped)
        remainder = (least - 1) % divisor + 1

        _require_room(len(terms) * divisor.bit_length())

        def rounded(a: int) -> int:
            return a // divisor * remainder + min(a % divisor, remainder)

        terms = {e: -rounded(-a) if e in flipped else rounded(a) for e, a in terms.items()}
        inequality = Inequality(terms, rounded(least) + sum(terms[edge] for edge in flipped))
        surpluses = [(part, -times) for part, times in parts if times < 0]
        self.keep(self._add([(inequality, 1), *surpluses]))

    def fix(self, step: dict[str, Any]) -> None:
        """An edge has a value if the other one would cost a sum more than its slack."""
        with_keys(step, "a fixing", ["rule", "lines", "times", "paid", "unpaid"])
        inequality = self.combine(step)
        slack = inequality.slack()
        for key, value, sign in ("paid", 1, 1), ("unpaid", 0, -1):
            for edge in self.state.game.edge_list(step[key], key):
                forced = sign * inequality.terms.get(edge, 0) > slack
                require(forced, "forced", "nothing forces edge {} to be " + key, edge)
                self.fixed.setdefault(edge, value)

    def suppose(self, step: dict[str, Any]) -> None:
        """Any inequality may be supposed, until it is refuted."""
        with_keys(step, "a supposition", ["rule", "edges", "coefficients", "least"])
        edges = self.state.game.edge_list(step["edges"], "edges")
        terms = {e: _integer(a, "a coefficient") for e, a in _pairs(edges, step["coefficients"])}
        if len(terms) < len(edges):
            reject("shape", "a supposition repeats an edge")
        self.suppositions.append((len(self.inequalities), len(self.fixed)))
        self.keep(Inequality(terms, _integer(step["least"], "least")))

    def refute(self, step: dict[str, Any]) -> None:
        """No x meets a sum: the last supposition is false, and all that followed it is void."""
        with_keys(step, "a refutation", ["rule", "lines", "times"])
        require(self.combine(step).slack() < 0, "contradiction", "a supposition is not refuted")
        if not self.suppositions:
            reject("shape", "a refutation has no supposition")
        position, fixed_count = self.suppositions.pop()
        terms, least = self.inequalities[position]
        self.forget(position)
        self.keep(Inequality({edge: -a for edge, a in terms.items()}, 1 - least))
        while len(self.fixed) > fixed_count:
            self.fixed.popitem()

    def combine(self, step: dict[str, Any]) -> Inequality:
        """The sum of `times` multiples of inequalities, none of them negative."""
        parts = self._parts(step)
        require(all(times >= 0 for _, times in parts), "times-sign", "an inequality is subtracted")
        return self._add(parts)

    def _parts(self, step: dict[str, Any]) -> list[tuple[Inequality, int]]:
        parts = []
        for position, times in _pairs(step["lines"], step["times"]):
            if type(position) is not int or not 0 <= position < len(self.inequalities):
                reject("shape", "there is no inequality {}", position)
            parts.append((self.inequalities[position], _integer(times, "a multiplier")))
        allow_pass(len(parts))
        return parts

    def _add(self, parts: list[tuple[Inequality, int]]) -> Inequality:
        """Add multiples of inequalities, and put the fixed values in."""
        terms: dict[Edge, int] = defaultdict(int)
        least = 0
        for inequality, times in parts:
            length, growth = inequality.bits(), len(inequality.terms) * times.bit_length()
            spend(product_work(length, times.bit_length()) + (growth >> 12))
            _require_room(length + growth)
            least += times * inequality.least
            for edge, a in inequality.terms.items():
                terms[edge] += times * a
        for edge in terms.keys() & self.fixed.keys():
            least -= terms.pop(edge) * self.fixed[edge]
        return Inequality({edge: a for edge, a in terms.items() if a}, least)


def _require_room(bits: int) -> None:
    """Before numbers of this length in all are computed."""
    hold(bits // 7)
    release(bits // 7)


def _divisor(step: dict[str, Any], divided: Inequality) -> int:
    divisor = _integer(step["divisor"], "a divisor")
    require(divisor > 0, "divisor-sign", "a step has the divisor {}", divisor)
    spend(division_work(divided.bits(), divisor.bit_length()))
    return divisor


def _pairs(keys: object, values: object) -> list[tuple[Any, Any]]:
    first, second = as_list(keys, "a step's positions"), as_list(values, "a step's numbers")
    if len(first) != len(second):
        reject("shape", "a step has {} numbers for {} positions", len(second), len(first))
    return list(zip(first, second, strict=True))


def _scaled_up(value: Ratio, scale: Fraction) -> int:
    return -quotient(-product(value[0], scale.numerator), product(value[1], scale.denominator))
