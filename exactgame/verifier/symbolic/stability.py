"""Statements of who stays and who moves in a gadget, under sets of full subsidies."""

from collections import Counter
from collections.abc import Iterator
from functools import reduce
from itertools import product
from typing import Any, NamedTuple

from ..core.game import Edge, Node
from ..core.limits import hold, spend
from ..core.rules import as_flag, as_list, as_table, reject, require, with_keys
from .formula_game import quoted
from .gadget import Gadget, read_gadget
from .polynomials import ZERO, Quotient, constant
from .region import KEYS, Region, as_triple

STATEMENT_KEYS = (*KEYS, "game", "outside", "subsidizable", "players", "cases")
MAX_SUBSIDIZABLE = 20

Cost = tuple[Quotient, ...]  # The prices that add up to it. None of them is ever negative.


class Route(NamedTuple):
    nodes: tuple[Node, ...]
    cost: Cost


class Replay:
    """The rules for one gadget. `paid` are the edges that are fully subsidised."""

    def __init__(self, region: Region, gadget: Gadget) -> None:
        self.region, self.gadget, self.game = region, gadget, gadget.game
        self._compared: set[frozenset[tuple[Quotient, int]]] = set()

    def all_stay(self, players: list[int], paid: set[Edge], witness: object) -> None:
        searches = as_list(witness, "the steps of the players")
        require(len(searches) == len(players), "every-player", "a player is left out")
        for player, steps in zip(players, searches, strict=True):
            self.stays(player, paid, steps)

    def stays(self, player: int, paid: set[Edge], steps: object) -> None:
        """Every way onwards from a listed route costs at least another, or her own path."""
        own = self._cost(player, self.gadget.paths[player], paid)
        routes, covering = self._routes(player, paid, steps)
        for at, (nodes, cost) in enumerate(routes):
            if (here := nodes[-1]) == self.game.players[player][1]:
                self._require_no_cheaper(cost, own)
                continue
            if here in self.gadget.outside:
                self._require_no_cheaper((*cost, self.gadget.outside[here].value), own)
            for edge in self.game.leaving[here]:
                spend(len(nodes))
                if self.game.other_end(edge, here) not in nodes:
                    longer = cost + self._cost(player, [edge], paid)
                    self._require_no_cheaper(longer, covering.get((at, edge), own))

    def _routes(
        self, player: int, paid: set[Edge], steps: object
    ) -> tuple[list[Route], dict[tuple[int, Edge], Cost]]:
        """A step [r, e, s] says that route r and then edge e is covered by route s.

        If s is the next free number, that way becomes route s. Route 0 is her source alone.
        """
        routes, covering = [Route((self.game.players[player][0],), ())], {}
        for step in as_list(steps, "the steps of a player"):
            start, edge, end = as_triple(step)
            known = type(start) is type(end) is int and 0 <= start < len(routes) >= end >= 0
            require(known, "route-known", "a step names a route that is not listed")
            nodes, cost = routes[start]
            joined = self.game.leaves(self.game.edge(edge), nodes[-1])
            require(joined, "route-joined", "a route breaks at edge {}", edge)
            node = self.game.other_end(edge, nodes[-1])
            hold(16 * len(nodes))
            if end == len(routes):
                routes.append(Route((*nodes, node), cost + self._cost(player, [edge], paid)))
            alike = routes[end].nodes[-1] == node
            require(alike, "route-covers", "route {} ends elsewhere than the way it covers", end)
            covering[start, edge] = routes[end].cost
        return routes, covering

    def moves(self, players: list[int], paid: set[Edge], deviations: object) -> None:
        """At each point, one of the listed paths is cheaper than its player's own."""
        self.region.require_some(self.margins(players, paid, deviations), "<", "moves")

    def margins(self, players: list[int], paid: set[Edge], deviations: object) -> list[Quotient]:
        """What each listed path costs, less what its player pays."""
        margins = []
        for deviation in as_list(deviations, "deviations"):
            fields = with_keys(deviation, "a deviation", ["player", "path"])
            player = self.game.player(fields["player"])
            require(
                player in players, "mover-named", "{} is not in the statement", fields["player"]
            )
            paths = self.game.path(player, fields["path"]), self.gadget.paths[player]
            margins.append(excess(*(self._cost(player, path, paid) for path in paths)))
        return margins

    def _cost(self, player: int, edges: list[Edge], paid: set[Edge]) -> Cost:
        spend(len(edges) * len(self.gadget.paths[player]) // 16)
        return tuple(self.gadget.price(player, edge) for edge in edges if edge not in paid)

    def _require_no_cheaper(self, cost: Cost, other: Cost) -> None:
        margin = _difference(cost, other)
        if margin not in self._compared and any(times < 0 for _, times in margin):
            self.region.require_some([_total(margin)], ">=", "stays")
            self._compared.add(margin)


def excess(cost: Cost, other: Cost) -> Quotient:
    return _total(_difference(cost, other))


def _difference(cost: Cost, other: Cost) -> frozenset[tuple[Quotient, int]]:
    """How often each price counts. Those that both pay cancel, with their divisors."""
    spend(5 + len(cost) + len(other))
    counts = Counter(cost)
    counts.subtract(other)
    return frozenset((price, times) for price, times in counts.items() if times and price.top.terms)


def _total(margin: frozenset[tuple[Quotient, int]]) -> Quotient:
    terms = (price._replace(top=price.top * constant(times)) for price, times in margin)
    return reduce(Quotient.plus, terms, Quotient(ZERO))


def verify_statement(region: Region, statement: dict[str, Any], proof: object) -> list[str]:
    gadget = read_gadget(region, statement["game"], statement["outside"])
    game, replay = gadget.game, Replay(region, gadget)
    players = [game.player(name) for name in as_list(statement["players"], "players")]
    sets = as_table(statement["subsidizable"], "subsidizable")
    require(len(sets) <= MAX_SUBSIDIZABLE, "size-limit", "there are too many subsidizable sets")
    edge_sets = {name: game.edge_list(sets[name], "a subsidizable set") for name in sorted(sets)}
    witnesses = as_table(
        with_keys(proof, "a proof", ["lemmas", "patterns"])["patterns"], "patterns"
    )
    cases = as_list(statement["cases"], "cases")
    require(cases and players, "states-something", "a statement lists no case or no player")
    lines = gadget.lines()
    lines += [f"The set {quoted(name)} is the edges {edges}." for name, edges in edge_sets.items()]
    lines.append(f"Of the players {', '.join(map(gadget.formulas.player_name, players))}:")
    covered = set()
    for case in cases:
        fields = with_keys(case, "a case", ["subsidized", "stable"])
        fixed = with_keys(fields["subsidized"], "a case's subsidies", [], edge_sets)
        stable = as_flag(fields["stable"], "stable")
        for pattern in _patterns(list(edge_sets), fixed):
            if pattern not in witnesses:
                reject("every-pattern", "nothing is shown for the subsidy pattern {}", pattern)
            chosen = zip(edge_sets.values(), pattern, strict=True)
            paid = {edge for edges, bit in chosen if bit == "1" for edge in edges}
            spend(sum(map(len, edge_sets.values())) + len(players))
            if stable:
                replay.all_stay(players, paid, witnesses[pattern])
            else:
                replay.moves(players, paid, witnesses[pattern])
            covered.add(pattern)
        lines.append(f"  {'none' if stable else 'some'} can pay less{_condition(fixed, edge_sets)}")
    if left := 2 ** len(edge_sets) - len(covered):
        lines.append(f"Nothing is stated of the other {left:,} subsidy patterns.")
    return lines


def _patterns(names: list[str], fixed: dict[str, Any]) -> Iterator[str]:
    """A digit for each set, in the order of their names: 1 if it is subsidised."""
    digits = (str(int(as_flag(fixed[n], "a subsidy"))) if n in fixed else "01" for n in names)
    return map("".join, product(*digits))


def _condition(fixed: dict[str, Any], edge_sets: dict[str, list[Edge]]) -> str:
    if not fixed:
        return ", whichever sets are subsidised" if edge_sets else ""
    paid, free = (
        ", ".join(quoted(name) for name in edge_sets if fixed.get(name) is wanted)
        for wanted in (True, None)
    )
    return f" if the fully subsidised sets are {{{paid}}}" + (free and f" and any of {{{free}}}")
