"""The three ratios: which shapes to try, how a candidate becomes a game, and who certifies it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import gcd, lcm
from random import Random
from typing import TYPE_CHECKING, NamedTuple

from exactgame.errors import InputError, quoted
from exactgame.model.game import Game, state_of
from exactgame.model.numbers import Rational
from exactgame.model.spanning_trees import greedy_forest
from exactgame.search import shapes
from exactgame.search.shapes import Draft, Shape

if TYPE_CHECKING:
    from exactgame.search.landscape import Landscape
    from exactgame.solvers.result import Result

MAX_TREES = 20_000


class Candidate(NamedTuple):
    """`estimate` is the ratio in floats. It only ranks candidates."""

    estimate: float
    shape: Shape
    weights: tuple[int, ...]


class Objective(ABC):
    name: str
    label: str
    most_players: int
    annealing_moves: int
    hops: int

    @abstractmethod
    def default_steps(self, players: int) -> int: ...

    @abstractmethod
    def landscape(self, shape: Shape) -> Landscape: ...

    @abstractmethod
    def accepts(self, shape: Shape, players: int) -> bool: ...

    @abstractmethod
    def fresh(self, players: int, rng: Random) -> Draft: ...

    @abstractmethod
    def changed(self, shape: Shape, weights: Sequence[float], rng: Random) -> Draft: ...

    @abstractmethod
    def start_from(self, game: Game, players: int) -> tuple[Shape, tuple[int, ...]]:
        """The shape and weights of a game with at least the ratio of this one."""

    @abstractmethod
    def game(self, candidate: Candidate) -> Game: ...

    @abstractmethod
    def certify(self, game: Game, time_limit: float) -> tuple[Rational | None, Result]:
        """The exact ratio by a general solver, if it finishes, and that solver's result."""


class _Share(Objective):
    most_players = 40
    all_or_nothing: bool
    changed = staticmethod(shapes.changed_tree)

    def accepts(self, shape: Shape, players: int) -> bool:
        ordered = all(child == at + 1 > parent >= 0 for at, (child, parent) in enumerate(shape))
        return ordered and len(shape) == players

    def fresh(self, players: int, rng: Random) -> Draft:
        tree = shapes.path(players)
        # Large searches have few steps, so they stray less often from what is known to work.
        if rng.random() > players / 60:
            tree, kind = shapes.random_tree(players, rng), rng.random()
            if kind < 0.4:
                return tree, [rng.uniform(0.2, 1) if kind < 0.2 else 1.0 for _ in tree]
        loads = shapes.loads_of(tree)
        # Heavy leaves, and edges that rise towards them: see docs/open-questions.md.
        leaf, rise = rng.uniform(0.55, 0.62) * players / loads.count(1), rng.uniform(0.6, 0.9)
        return tree, [leaf if load == 1 else max(1, rise * load / (load - 1)) for load in loads]

    def start_from(self, game: Game, players: int) -> tuple[Shape, tuple[int, ...]]:
        own = set(game.tree or ())
        order = sorted(range(len(game.edges)), key=lambda e: (game.edges[e].weight, e not in own))
        minimum = greedy_forest(state_of(game).network, order)
        ends, weights = _numbered(game, minimum, players)
        parent, weight, waiting = {}, {}, [0]
        for node in waiting:
            for (u, v), price in zip(ends, weights, strict=True):
                if node in (u, v) and (child := u + v - node) not in waiting:
                    parent[child], weight[child] = node, price
                    waiting.append(child)
        tree, nodes = shapes.ordered_tree(parent)
        return tree, tuple(weight[node] for node in nodes)

    def game(self, candidate: Candidate) -> Game:
        _, tree, weights = candidate
        paths, loads, shortcuts = shapes.root_paths(tree), shapes.loads_of(tree), []
        for edge, length, heaviest in shapes.tight_stretches(paths, weights):
            stretch = paths[edge][:length]
            if sum(Rational(weights[e], loads[e]) for e in stretch) > weights[heaviest]:
                shortcuts.append((edge + 1, tree[stretch[-1]][1], weights[heaviest]))
        edges = [(u, v, weight) for (u, v), weight in zip(tree, weights, strict=True)]
        return _named(edges + shortcuts).with_state(tree=range(len(tree)))

    def certify(self, game: Game, time_limit: float) -> tuple[Rational | None, Result]:
        from exactgame.solvers.enforcement.enforce import enforce

        result = enforce(game, all_or_nothing=self.all_or_nothing, time_limit=time_limit)
        proved = result.status == "optimal" and result.weight
        return Rational(result.total / result.weight) if proved else None, result


class _AllOrNothing(_Share):
    name, label = "all-or-nothing", "All-or-nothing share of the minimum spanning tree"
    all_or_nothing, annealing_moves, hops = True, 100, 12

    def default_steps(self, players: int) -> int:
        return max(2, min(96, 300_000 // players**3))

    def landscape(self, shape: Shape) -> Landscape:
        from exactgame.search.subsidy_ratio import AllOrNothingShare

        return AllOrNothingShare(shape)


class _Subsidy(_Share):
    name, label = "subsidy", "Subsidised share of the minimum spanning tree"
    all_or_nothing, annealing_moves, hops = False, 40, 2

    def default_steps(self, players: int) -> int:
        return 48

    def landscape(self, shape: Shape) -> Landscape:
        from exactgame.search.subsidy_ratio import FractionalShare

        return FractionalShare(shape)


class _PriceOfStability(Objective):
    name, label = "price-of-stability", "Price of stability"
    most_players, annealing_moves, hops = 10, 300, 12
    fresh = staticmethod(shapes.random_graph)
    changed = staticmethod(shapes.changed_graph)

    def default_steps(self, players: int) -> int:
        return {2: 16, 3: 48, 9: 64, 10: 32}.get(players, 160)

    def landscape(self, shape: Shape) -> Landscape:
        from exactgame.search.price_of_stability import PriceOfStability

        return PriceOfStability(shape)

    def accepts(self, shape: Shape, players: int) -> bool:
        within = all(players >= u > v >= 0 for u, v in shape) and len(shape) <= 6 * players
        return within and 0 < shapes.tree_count(shape, players) <= MAX_TREES

    def start_from(self, game: Game, players: int) -> tuple[Shape, tuple[int, ...]]:
        proper = [at for at, (u, v, _) in enumerate(game.edges) if u != v]
        ends, weights = _numbered(game, proper, players)
        if not self.accepts(ends, players):
            raise InputError(
                f"start: the limits are {6 * players} edges and {MAX_TREES:,} spanning trees"
            )
        return ends, weights

    def game(self, candidate: Candidate) -> Game:
        _, shape, weights = candidate
        return _named([(u, v, weight) for (u, v), weight in zip(shape, weights, strict=True)])

    def certify(self, game: Game, time_limit: float) -> tuple[Rational | None, Result]:
        from exactgame.solvers.network_design.design import design

        result = design(game, time_limit=time_limit)
        return result.ratio, result


OBJECTIVES: dict[str, Objective] = {
    objective.name: objective for objective in (_AllOrNothing(), _Subsidy(), _PriceOfStability())
}


def objective_named(name: object) -> Objective:
    if not (isinstance(name, str) and name in OBJECTIVES):
        raise InputError(f"objective: {quoted(name)} is not one of {', '.join(OBJECTIVES)}")
    return OBJECTIVES[name]


def _named(edges: Sequence[tuple[int, int, int]]) -> Game:
    return Game([(f"v{u}", f"v{v}" if v else "r", weight) for u, v, weight in edges], root="r")


def _numbered(game: Game, edges: Sequence[int], players: int) -> tuple[Shape, tuple[int, ...]]:
    """These edges on numbered nodes with whole weights, and a node for each of `players`.

    A multiplicity becomes leaves on free edges, and so do missing players, at the root.
    """
    number = {game.root: 0} | {source: at for at, (source, _, _) in enumerate(game.players, 1)}
    chosen = [game.edges[edge] for edge in edges]
    ends = [(max(number[u], number[v]), min(number[u], number[v])) for u, v, _ in chosen]
    hosts = [number[source] for source, _, size in game.players for _ in range(size - 1)]
    hosts += [0] * (players - len(game.players) - len(hosts))
    scale = lcm(*(weight.denominator for *_, weight in chosen))
    weights = [int(weight * scale) for *_, weight in chosen] + [0] * len(hosts)
    divisor = gcd(*weights)
    return (*ends, *enumerate(hosts, len(number))), tuple(weight // divisor for weight in weights)
