"""Hypothesis strategies for games and for the problems that reduce to them.

Weights come from a few small numbers, since ties are where claims about equilibria break. Every
strategy builds a valid value without filtering, and shrinks towards few nodes and unit weights.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Literal, TypeAlias

from hypothesis import strategies as st

from exactgame.errors import InputError, quoted
from exactgame.model.game import Game, state_of
from exactgame.model.network import Network
from exactgame.model.numbers import Number, Rational, whole_number
from exactgame.model.spanning_trees import greedy_forest
from exactgame.model.validation import SHARING_RULES

if TYPE_CHECKING:
    from exactgame.constructions import BinPacking, CubicGraph, Formula

__all__ = [
    "cubic_graphs",
    "formulas_3sat4",
    "games",
    "msts",
    "states",
    "strict_packings",
    "subsidies",
    "weights",
]

_Games: TypeAlias = Game | st.SearchStrategy[Game]
_Numbers: TypeAlias = st.SearchStrategy[Number]

_KINDS = ("broadcast", "multicast", "general")
_WHOLE_WEIGHTS = (1, 2, 3, 4, 0, 5, 6)
_RARE_WEIGHTS = ("1/2", "3/2", "1/3", "2/3", "4/3", "5/2", "7/6", "11/6", "7", "8", "9", "10", "12")
_WEIGHTS = (*map(Rational, _WHOLE_WEIGHTS), *map(Rational, _RARE_WEIGHTS))
_SHARES = ("0", "1", "1/2", "1/3", "2/3", "1/4")


def weights() -> st.SearchStrategy[Rational]:
    """Small nonnegative rationals, most often 1, 2 or 3. They shrink towards 1."""
    return st.sampled_from(_WEIGHTS + _WEIGHTS[:3] * 8)


def games(
    *,
    kind: Literal["broadcast", "multicast", "general"] = "broadcast",
    min_nodes: int = 2,
    max_nodes: int = 6,
    weights: _Numbers | None = None,
    counts: _Numbers | None = None,
    player_weights: _Numbers | None = None,
    sharing: Literal["fair", "priority"] = "fair",
    directed: bool = False,
    simple: bool = False,
) -> st.SearchStrategy[Game]:
    """Connected games in their default state, on the nodes r, v1, v2, ...

    Multicast players all travel to r. `counts` draws the number of players at a node or in an
    entry (default: one), and `player_weights` the positive weight of each of them (default: 1).
    Under priority `sharing` the order is drawn too. `simple` rules out parallel edges.
    """
    for place, given, known in (("kind", kind, _KINDS), ("sharing", sharing, SHARING_RULES)):
        if given not in known:
            raise InputError(f"{place}: {quoted(given)} is not one of {', '.join(known)}")
    least, most = _size_range(min_nodes, max_nodes, "nodes", 2)
    palettes = _PALETTES if weights is None else st.just(_strategy(weights, "weights"))
    count = st.just(1) if counts is None else _strategy(counts, "counts")
    drawn = _games(kind, least, most, palettes, count, directed, simple)
    if sharing == "priority":
        drawn = _prioritised(drawn)
    if player_weights is not None:
        drawn = _weighted(drawn, _strategy(player_weights, "player_weights"))
    return drawn


def _palette(size: int) -> _Numbers:
    # One range for all sizes, so that shrinking to a smaller palette keeps the other choices.
    return st.integers(0, len(_WEIGHTS) - 1).map(lambda choice: _WEIGHTS[choice % size])


# A game draws all its weights from one palette, and the small ones make many ties.
_PALETTES = st.sampled_from([_palette(size) for size in (1, 2, 3, 3, 4, 5, 7, len(_WEIGHTS))])


@st.composite
def _games(
    draw: st.DrawFn,
    kind: str,
    least: int,
    most: int,
    palettes: st.SearchStrategy[_Numbers],
    count: _Numbers,
    directed: bool,
    simple: bool,
) -> Game:
    # Each node is one element of a list, with its edges to earlier nodes, so that the shrinker
    # can delete it whole. Positions are taken modulo what exists, so any deletion stays valid.
    position = st.integers(0, most - 1)
    link = st.tuples(position, draw(palettes), st.booleans() if directed else st.just(False))
    node = st.tuples(count, st.lists(link, min_size=1, max_size=3))
    drawn = draw(st.lists(node, min_size=least - 1, max_size=most - 1))
    names = ["r", *(f"v{number}" for number in range(1, len(drawn) + 1))]
    edges: list[tuple[str, str, Number]] = []
    for new, (_, links) in enumerate(drawn, 1):
        taken: set[tuple[int, int]] = set()
        for choice, price, reverse in links:
            # The simplest first edge extends a path, and the simplest later one is a spoke.
            old = choice % new if taken else new - 1 - choice % new
            ends = (old, new) if reverse and taken else (new, old)
            if not (simple and ends in taken):
                taken.add(ends)
                edges.append((names[ends[0]], names[ends[1]], price))
    if kind == "broadcast":
        sizes = {name: size for name, (size, _) in zip(names[1:], drawn, strict=True)}
        return Game(edges, root="r", multiplicity=sizes, directed=directed)
    network = state_of(Game(edges, root="r", directed=directed)).network
    players = []
    entries = st.lists(st.tuples(position, position, count), min_size=1, max_size=4)
    for start, end, size in draw(entries):
        source = names[1 + start % len(drawn)]
        targets = _targets(network, names, source) if kind == "general" else ["r"]
        players.append((source, targets[end % len(targets)], size))
    return Game(edges, players=players, directed=directed)


def _targets(network: Network, names: Sequence[str], source: str) -> list[str]:
    start = network.index[source]
    return [n for n in names if n != source and start in network.reaching(network.index[n])]


@st.composite
def _prioritised(draw: st.DrawFn, source: st.SearchStrategy[Game]) -> Game:
    game = draw(source)
    if game.root is None:
        return Game.from_json(game.to_json() | {"sharing": "priority"})
    # The edges set the order. As built, it would always start next to the root and spread out.
    edges = [
        (v, u, weight) if not game.directed and draw(st.booleans()) else (u, v, weight)
        for u, v, weight in draw(st.permutations(game.edges))
    ]
    return Game(
        edges, root="r", multiplicity=game.multiplicity, directed=game.directed, sharing="priority"
    )


@st.composite
def _weighted(draw: st.DrawFn, source: st.SearchStrategy[Game], weight: _Numbers) -> Game:
    game = draw(source)
    drawn = [(player.source, draw(weight)) for player in game.players]
    given = [each for _, each in drawn] if game.root is None else dict(drawn)
    return Game.from_json(game.to_json() | {"player_weights": given})


def states(game: _Games | None = None) -> st.SearchStrategy[Game]:
    """A game, or games from a strategy, in any state: any spanning tree, or any simple paths."""
    return _states(_as_strategy(game))


@st.composite
def _states(draw: st.DrawFn, source: st.SearchStrategy[Game]) -> Game:
    game = draw(source)
    network = state_of(game).network
    if network.root is not None:
        return game.with_state(tree=sorted(_grow(draw, network, network.root).values()))
    paths = []
    for node, target, _ in network.entries:
        way_out, path = _grow(draw, network, target), []
        while node != target:
            path.append(way_out[node])
            node = network.other_end(way_out[node], node)
        paths.append(path)
    return game.with_state(paths=paths)


def _grow(draw: st.DrawFn, network: Network, target: int) -> dict[int, int]:
    """Any tree that leads to `target`, as each node's edge out."""
    arcs = list(enumerate(zip(network.tails, network.heads, strict=True)))
    if not network.directed:
        arcs = sorted(arcs + [(edge, (head, tail)) for edge, (tail, head) in arcs])
    way_out: dict[int, int] = {}
    reached = {target}
    while entering := [(e, u) for e, (u, v) in arcs if v in reached and u not in reached]:
        edge, node = draw(st.sampled_from(entering))
        way_out[node] = edge
        reached.add(node)
    return way_out


def msts(game: _Games | None = None) -> st.SearchStrategy[Game]:
    """An undirected game in any of its minimum spanning trees, not only in Kruskal's first."""
    return _msts(_as_strategy(game))


@st.composite
def _msts(draw: st.DrawFn, source: st.SearchStrategy[Game]) -> Game:
    game = draw(source)
    if game.directed:
        raise InputError("msts: the game is directed, and spanning trees ignore directions")
    order = draw(st.permutations(range(len(game.edges))))
    by_weight = sorted(order, key=lambda edge: game.edges[edge].weight)
    return game.with_state(tree=sorted(greedy_forest(state_of(game).network, by_weight)))


def subsidies(
    game: _Games | None = None, *, all_or_nothing: bool = False, off_state: bool = False
) -> st.SearchStrategy[Game]:
    """A game with subsidies on its state's edges, or with `off_state` on any of its edges."""
    shares = [Rational(share) for share in _SHARES[: 2 if all_or_nothing else None]]
    return _subsidies(_as_strategy(game), st.sampled_from(shares), off_state)


@st.composite
def _subsidies(
    draw: st.DrawFn,
    source: st.SearchStrategy[Game],
    share: st.SearchStrategy[Rational],
    off_state: bool,
) -> Game:
    game = draw(source)
    allowed = [edge for edge, load in enumerate(game.loads) if load or off_state]
    return game.with_subsidies({edge: game.edges[edge].weight * draw(share) for edge in allowed})


def cubic_graphs(*, min_nodes: int = 4, max_nodes: int = 10) -> st.SearchStrategy[CubicGraph]:
    """Simple cubic graphs, connected or not. They shrink towards K4."""
    least, most = _size_range(min_nodes, max_nodes, "nodes", 4)
    if (least + 1) // 2 > most // 2:
        raise InputError(f"nodes: a cubic graph has an even number of nodes, not {least}")
    return _cubic_graphs((least + 1) // 2, most // 2)


@st.composite
def _cubic_graphs(draw: st.DrawFn, least_half: int, most_half: int) -> CubicGraph:
    from exactgame.constructions import CubicGraph

    # Exchanging the ends of two edges leads from any cubic graph to any other on the same nodes.
    half = draw(st.integers(least_half, most_half))
    size = 2 * half
    edges = [(node, (node + 1) % size) for node in range(size)]
    edges += [(node, node + half) for node in range(half)]
    position = st.integers(0, len(edges) - 1)
    exchanges = st.tuples(position, position, st.booleans())
    for first, second, crossed in draw(st.lists(exchanges, min_size=3 * size, max_size=3 * size)):
        (a, b), (c, d) = edges[first], edges[second][:: -1 if crossed else 1]
        if len({a, b, c, d}) == 4 and not {(a, c), (c, a), (b, d), (d, b)}.intersection(edges):
            edges[first], edges[second] = (a, c), (b, d)
    return CubicGraph(sorted(sorted(edge) for edge in edges))


def strict_packings(*, max_bins: int = 3, max_capacity: int = 10) -> st.SearchStrategy[BinPacking]:
    """Even items that fit only by filling every bin exactly. Some do fit and some do not."""
    bins = whole_number(max_bins, "max_bins", least=1)
    return _strict_packings(bins, whole_number(max_capacity, "max_capacity", least=2) // 2)


@st.composite
def _strict_packings(draw: st.DrawFn, most_bins: int, most_half: int) -> BinPacking:
    from exactgame.constructions import BinPacking

    bins, half = draw(st.integers(1, most_bins)), draw(st.integers(1, most_half))
    # Large items make instances that do not pack, so some draws leave the small ones out.
    smallest = draw(st.integers(1, half // 2 + 1))
    cuts = [0]
    while cuts[-1] < bins * half:
        cuts.append(min(bins * half, cuts[-1] + half - draw(st.integers(0, half - smallest))))
    sizes = [2 * (after - before) for before, after in pairwise(cuts)]
    return BinPacking(sizes, capacity=2 * half, bins=bins)


def formulas_3sat4(*, min_clauses: int = 1, max_clauses: int = 4) -> st.SearchStrategy[Formula]:
    """Clauses of three different variables, each variable in at most four clauses.

    Variables repeat often. Small formulas of this kind are all satisfiable.
    """
    return _formulas(*_size_range(min_clauses, max_clauses, "clauses", 1))


@st.composite
def _formulas(draw: st.DrawFn, least: int, most: int) -> Formula:
    from exactgame.constructions import Formula

    literal = st.tuples(st.integers(0, 3 * most), st.booleans())
    drawn = draw(st.lists(st.tuples(literal, literal, literal), min_size=least, max_size=most))
    uses: dict[int, int] = {}
    clauses = []
    for literals in drawn:
        clause: dict[int, int] = {}
        for choice, negated in literals:
            free = [v for v, used in uses.items() if used < 4 and v not in clause]
            free.append(len(uses) + 1)
            variable = free[choice % len(free)]
            uses[variable] = uses.get(variable, 0) + 1
            clause[variable] = -variable if negated else variable
        clauses.append(list(clause.values()))
    return Formula(clauses)


def _as_strategy(game: _Games | None) -> st.SearchStrategy[Game]:
    if game is None:
        return games()
    if not isinstance(game, Game | st.SearchStrategy):
        raise InputError(f"game: expected a Game or a strategy for games, got {quoted(game)}")
    return st.just(game) if isinstance(game, Game) else game


def _strategy(given: _Numbers, place: str) -> _Numbers:
    if not isinstance(given, st.SearchStrategy):
        raise InputError(f"{place}: expected a Hypothesis strategy, got {quoted(given)}")
    return given


def _size_range(least: int, most: int, what: str, smallest: int) -> tuple[int, int]:
    least = whole_number(least, f"min_{what}", least=smallest)
    return least, whole_number(most, f"max_{what}", least=least)
