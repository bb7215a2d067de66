"""Formal statements, with the part of their proofs that is about paths."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sympy.printing.precedence import PRECEDENCE

from exactgame.model.game import Json
from exactgame.model.numbers import text
from proofs_check.algebra.functions import Expression, Point, Printer, divisors
from proofs_check.algebra.regions import Region
from proofs_check.algebra.signs import NEGATIVE, signs
from proofs_check.algebra.smt import some_point
from proofs_check.algebra.where import Relation
from proofs_check.engine.gadget import Gadget, Pattern
from proofs_check.engine.symbolic_paths import Domain, Explored, PathSearch, Route

_Case = tuple[tuple[tuple[str, bool], ...], bool]


class Draft(NamedTuple):
    """A statement and its proof, which lacks its lemmas. `formulas` may suggest some."""

    statement: Json
    proof: Json
    region: Region
    formulas: Sequence[Expression]


class _FormulaPrinter(Printer):
    def __init__(self, symbols: Sequence[Expression]) -> None:
        super().__init__()
        taken = {symbol.name for symbol in symbols if _is_name(symbol.name)}
        self.names: dict[Expression, str] = {}
        for symbol in symbols:
            name = symbol.name
            if not _is_name(name) or name in self.names.values():
                name = "_" + re.sub(r"\W", "_", name)
                while name in taken or name in self.names.values():
                    name += "_"
            self.names[symbol] = name
        self.formula = lru_cache(maxsize=None)(self.doprint)

    def _print_Symbol(self, symbol: Expression) -> str:
        return self.names[symbol]

    _print_Dummy = _print_Symbol

    def _print_Mul(self, product: Expression) -> str:
        """sympy loses brackets in an unevaluated product: it writes 1/(1/x) as 1/1/x."""
        if product != product.func(*product.args):
            return "*".join(self.parenthesize(each, PRECEDENCE["Mul"]) for each in product.args)
        return str(super()._print_Mul(product))


def _is_name(name: str) -> bool:
    return re.fullmatch(r"[^\W\d]\w*", name) is not None


_printer = lru_cache(maxsize=64)(_FormulaPrinter)


def _written(region: Region, relations: Iterable[Relation]) -> list[list[str]]:
    formula = formula_writer(region)
    return [[formula(left), sign, formula(right)] for left, sign, right in relations]


def region_keys(region: Region, example: Point) -> Json:
    names = _printer(region.field.parameters).names.values()
    kinds = ("whole" if axis.whole else "real" for axis in region.axes[: len(names)])
    arguments = [number.args[0] for number in region.field.symbols[len(names) :]]
    return {
        "symbols": [list(pair) for pair in zip(names, kinds, strict=True)],
        "where": _written(region, _where(region)),
        "example": dict(zip(names, map(text, example), strict=False)),
    } | ({"harmonic": list(map(formula_writer(region), arguments))} if arguments else {})


def formula_writer(region: Region) -> Callable[[Expression], str]:
    return _printer(region.field.parameters).formula


def written_game(gadget: Gadget) -> Json:
    formula = formula_writer(gadget._region)
    weighted = zip(gadget.blueprint.edges, gadget._weights, strict=True)
    edges = [[edge.u, edge.v, formula(weight)] for edge, weight in weighted]
    return {"edges": edges, **gadget._players_and_state(formula)}


def _where(region: Region) -> Iterator[Relation]:
    """For the verifier the latest bound counts, and a divisor's sign must come before it."""
    relations = [each.relation for each in region.constraints]
    dividing = [each for each in relations if any(True for s in each[::2] for _ in divisors(s))]
    yield from (each for each in relations if each not in dividing)
    for symbol, axis in zip(region.field.parameters, region.axes, strict=False):
        for end, sign in ((axis.low, ">"), (axis.high, "<")):
            if end:
                yield symbol, sign if end.open else f"{sign}=", region.field.expression(end.value)
    yield from dividing


def relations_draft(region: Region, relations: Iterable[Relation]) -> Draft:
    relations, example = list(relations), some_point(region)
    assert example is not None, "a region is never empty"
    statement = {"kind": "relations", **region_keys(region, example)}
    statement["relations"] = _written(region, relations)
    return Draft(statement, {}, region, [side for each in relations for side in each[::2]])


class StabilityDraft:
    """Collects what the search found in one gadget, pattern by pattern.

    The statement is about `part` of the search's region, by default all of it.
    """

    def __init__(self, search: PathSearch, players: list[int], part: Region | None = None) -> None:
        self._part = part or search.region
        self._search, self._players = search, players
        self._sets = sorted(search.gadget._subsidizable)
        self._stable: dict[str, bool] = {}
        self._witnesses: Json = {}

    def add(self, pattern: Pattern, stable: bool, explored: list[tuple[Route, Explored]]) -> None:
        digits = "".join(str(int(name in pattern)) for name in self._sets)
        self._stable[digits] = stable
        self._witnesses[digits] = witness(self._search, explored, stable, self._part)

    def finished(self, domain: Domain | None = None) -> Draft:
        """If the search ran along a line, `domain` is that part in the gadget's own symbols."""
        gadget = self._search.gadget
        region, example, _ = domain or Domain(self._part, self._search.example)
        formula, names = formula_writer(region), gadget._state.network.names
        statement = {
            "kind": "stability",
            **region_keys(region, example),
            "game": written_game(gadget),
            "outside": {names[n]: formula(cost) for n, cost in gadget._outside_costs.items()},
            "subsidizable": {name: list(gadget._subsidizable[name]) for name in self._sets},
            "players": list(map(gadget._name, self._players)),
            "cases": [
                {"subsidized": dict(fixed), "stable": stable}
                for fixed, stable in _cases(self._sets, self._stable)
            ],
        }
        return Draft(statement, {"patterns": self._witnesses}, region, gadget._weights)


def witness(
    search: PathSearch, explored: list[tuple[Route, Explored]], stable: bool, region: Region
) -> list[Any]:
    """The players' steps. Or a deviation that always pays, if there is one; else all that may."""
    if stable:
        return [found.steps for _, found in explored]
    routes = {
        search.margin(route, own): route
        for own, found in explored
        for route in found.deviations
        if not route.leaves_gadget
    }
    sure = (route for margin, route in routes.items() if signs(margin, region) <= NEGATIVE)
    possible = (route for margin, route in routes.items() if -1 in signs(margin, region))
    chosen = [route] if (route := next(sure, None)) else possible
    return [{"player": search.gadget._name(r.player), "path": list(r.edges)} for r in chosen]


def _cases(sets: list[str], stable: dict[str, bool]) -> list[_Case]:
    """The table of patterns in few rows: a set that makes no difference to a row is left out."""
    if not sets or not stable:
        return [((), answer) for answer in stable.values()]
    unpaid, paid = (
        _cases(sets[1:], {key[1:]: answer for key, answer in stable.items() if key[0] == digit})
        for digit in "01"
    )
    both = set(unpaid) & set(paid)
    return [case for case in unpaid if case in both] + [
        (((sets[0], subsidized), *fixed), answer)
        for subsidized, cases in ((False, unpaid), (True, paid))
        for fixed, answer in cases
        if (fixed, answer) not in both
    ]
