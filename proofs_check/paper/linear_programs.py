"""Theorem 1 and Lemma 2: the linear programs for enforcement, and the condition Lemma 2 lacks."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, combinations_with_replacement, permutations, product

from flint import fmpq

from exactgame import strategies
from exactgame.formats.certificates import verify
from exactgame.model.game import Game, net_of, state_of
from exactgame.model.numbers import Number
from exactgame.solvers.enforcement.enforce import enforce
from exactgame.solvers.stability.deviations import best_moves
from proofs_check.engine import Claim, Exhaustive, Sampled, require
from proofs_check.paper.small_games import (
    deviators,
    extra_edges,
    path_cost,
    rooted_trees,
    simple_paths,
    tree_edges,
)

Labels = Sequence[tuple[Number, Number]]
_HALF = Fraction(1, 2)


def theorem_1(thorough: bool) -> Claim:
    weights = (0, 1, 3) if thorough else (1, 3)
    return Claim(
        "theorem-1",
        "The LP with a row for every path and the compact LP have the same optimum, which is the "
        "least subsidy; shortest paths find a violated row whenever there is one.",
        Exhaustive(
            lambda: _two_player_games(weights),
            _programs_agree,
            scope=f"two players in every state of a triangle with one edge doubled, "
            f"weights in {_listed(weights)}",
        ),
        Exhaustive(
            lambda: _directed_games(weights),
            _programs_agree,
            scope="two players in every state of the directed triangle with all six arcs, "
            f"weights in {_listed(weights)}, apart from renaming",
        ),
        assumptions=["Linear programs are solvable in polynomial time."],
        cross_checks=[
            Sampled(
                strategies.states(strategies.games(kind="general", max_nodes=5, directed=directed)),
                _programs_agree,
                scope=f"generated {'directed' if directed else 'undirected'} games",
                examples=30,
            )
            for directed in (False, True)
        ],
    )


def _listed(values: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, values)) + "}"


def _two_player_games(weights: Sequence[int]) -> Iterator[Game]:
    for doubled in combinations_with_replacement(weights, 2):
        for others in combinations_with_replacement(weights, 2):
            edges = list(zip("aaab", "bbcc", doubled + others, strict=True))
            yield from _in_every_state(edges, directed=False)


def _directed_games(weights: Sequence[int]) -> Iterator[Game]:
    arcs = list(permutations("abc", 2))
    for chosen in product(weights, repeat=len(arcs)):
        weight = dict(zip(arcs, chosen, strict=True))
        renamed = (tuple(weight[u, v] for u, v in permutations(p, 2)) for p in permutations("abc"))
        if chosen == min(renamed):
            yield from _in_every_state([(u, v, weight[u, v]) for u, v in arcs], directed=True)


def _in_every_state(edges: Sequence[tuple[str, str, int]], directed: bool) -> Iterator[Game]:
    """Two players, with any ends and any paths."""
    graph = Game(edges, root="a", directed=directed)
    pairs = permutations("abc", 2) if directed else combinations("abc", 2)
    choices = [(pair, path) for pair in pairs for path in simple_paths(graph, *pair)]
    for chosen in combinations_with_replacement(choices, 2):
        players, paths = [pair for pair, _ in chosen], [path for _, path in chosen]
        yield Game(edges, players=players, paths=paths, directed=directed)


def _programs_agree(game: Game) -> str:
    by_paths, compact = (enforce(game, formulation=name) for name in ("path", "compact"))
    require(by_paths.total == compact.total, "The two optima differ.", witness=by_paths)
    require(verify(by_paths).valid, "The optimum has no valid dual proof.", witness=by_paths)
    for result in (by_paths, compact):
        enforced = game.with_subsidies(result.subsidies)
        require(not _violated(enforced), "An optimum violates a path's row.", witness=enforced)
    halved = {edge: amount / 2 for edge, amount in by_paths.subsidies.items()}
    for trial in (game, game.with_subsidies(halved), game.with_subsidies(compact.subsidies)):
        found = {move.player for move in best_moves(state_of(trial), net_of(trial))}
        require(found == _violated(trial), "The oracle misjudges a player.", witness=trial)
    return f"both optima are {by_paths.total}"


def _violated(game: Game) -> set[int]:
    """The players with a violated row, found by listing every path."""
    listed = zip(state_of(game).network.players, game.players, game.paths, strict=True)
    return {
        position
        for position, (source, target, _), own in listed
        if min(path_cost(game, own, path) for path in simple_paths(game, source, target))
        < path_cost(game, own, own)
    }


def lemma_2(thorough: bool) -> Claim:
    ranges: list[tuple[int, list[Number]]] = [(4, [1]), (3, [_HALF, 1])] if thorough else [(3, [1])]
    on_tree: Labels = [(1, 0), (2, _HALF), (1, 1)]
    return Claim(
        "lemma-2",
        "With subsidies on the tree only, the rows of the broadcast LP hold exactly when no "
        "player has a better path.",
        *(
            Exhaustive(
                partial(_broadcast_games, players, on_tree, [(weight, 0) for weight in weights]),
                _rows_match_paths,
                scope=f"trees of up to {players} players with (w, b) = (1, 0), (2, 1/2) or (1, 1), "
                f"and up to 2 more edges of weight {' or '.join(map(str, weights))}",
            )
            for players, weights in ranges
        ),
        cross_checks=[
            Sampled(
                strategies.subsidies(strategies.states()),
                _rows_match_paths,
                scope="generated broadcast games",
            )
        ],
    )


def lemma_2_off_tree(thorough: bool) -> Claim:
    return Claim(
        "lemma-2-off-tree",
        "Lemma 2 as printed: any subsidies enforce the tree exactly when the rows of the "
        "broadcast LP hold.",
        Exhaustive(
            lambda: _broadcast_games(2, [(1, 0)], [(2, 0), (2, 2)]),
            _rows_match_paths,
            scope="small games with subsidies on any edge",
        ),
        correction="The rows charge w, not w - b, for the edge outside the tree, so the lemma "
        "needs b = 0 there. The LP's optimum has that, and is not affected.",
    )


def _broadcast_games(players: int, on_tree: Labels, off_tree: Labels) -> Iterator[Game]:
    """Games whose edges carry these pairs of a weight and a subsidy."""
    for tree in rooted_trees(players, on_tree):
        for extra in extra_edges(len(tree) + 1, 2, off_tree):
            labelled = [*tree_edges(tree), *extra]
            yield Game(
                [(u, v, weight) for u, v, (weight, _) in labelled],
                root=0,
                tree=range(len(tree)),
                subsidies={edge: paid for edge, (_, _, (_, paid)) in enumerate(labelled) if paid},
            )


def _rows_match_paths(game: Game) -> str:
    rows_hold = all(slack >= 0 for slack in _row_slacks(game))
    moving = deviators(game)
    if rows_hold:
        require(not moving, "Every row of the LP holds, yet a player has a better path.")
        return "the rows hold, and nobody moves"
    require(moving, "A row of the LP fails, yet no player has a better path.")
    return f"a row fails, and player {moving[0]} moves"


def _row_slacks(game: Game) -> Iterator[fmpq]:
    """The rows as the paper has them: the edge outside the tree counts with its whole weight."""
    state = state_of(game)
    network = state.network
    for player in network.players:
        own = state.path(player)
        for edge in network.leaving[player]:
            if not state.loads[edge]:
                onward = state.path(network.other_end(edge, player))
                yield (
                    network.weights[edge] + path_cost(game, own, onward) - path_cost(game, own, own)
                )
