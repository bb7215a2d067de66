"""Answers to two questions of the paper's Section 6. docs/open-questions.md has the arguments."""

from collections.abc import Iterator

from exactgame import strategies
from exactgame.constructions import all_or_nothing_path
from exactgame.model.game import Game
from exactgame.model.numbers import Rational, harmonic
from exactgame.solvers.enforcement.greedy import greedy_all_or_nothing
from exactgame.solvers.network_design.approximate import approximate_design
from proofs_check.engine import Claim, Exhaustive, Sampled, require
from proofs_check.paper.small_games import deviators, hardest_game, rooted_trees

_BUDGETS = (Rational(1, 100), Rational(1), Rational(3))


def all_or_nothing_upper_bound(thorough: bool) -> Claim:
    players, weights = 5 if thorough else 4, (0, 2, 3)
    longest = 60 if thorough else 20
    return Claim(
        "all-or-nothing-upper-bound",
        "Any minimum spanning tree of an undirected broadcast game is enforced by all-or-nothing "
        "subsidies of at most 15/23 of its weight, and so of at most 133/193.",
        Exhaustive(
            lambda: rooted_trees(players, weights),
            lambda tree: _greedy_share(hardest_game(tree)),
            scope=f"every MST of up to {players} players with weights "
            f"{', '.join(map(str, weights))}, in any graph",
        ),
        Exhaustive(
            range(3, longest + 1),
            lambda n: _greedy_share(all_or_nothing_path(n)),
            scope=f"Theorem 21's paths of up to {longest} players",
        ),
        assumptions=[
            "The subsidies are the greedy rule's, which looks at the tree alone. Each enumerated "
            "tree gets an edge between any two nodes, as light as keeps it minimum; fewer or "
            "heavier edges only help."
        ],
        cross_checks=[
            Sampled(strategies.msts(), _greedy_share, scope="generated games", examples=25)
        ],
    )


def _greedy_share(game: Game) -> str:
    result = greedy_all_or_nothing(game)
    whole = all(amount == game.edges[edge].weight for edge, amount in result.subsidies.items())
    require(whole, "An edge is subsidised in part.", witness=game)
    total = sum(result.subsidies.values())
    require(23 * total <= 15 * game.weight, "The share is above 15/23.", witness=game)
    _require_stable(game.with_subsidies(result.subsidies))
    return f"subsidies of {total} for a weight of {game.weight}"


def small_budget(thorough: bool) -> Claim:
    players, weights = 4 if thorough else 3, (Rational(1, 10), 2, 3)
    longest = 25 if thorough else 12
    budgets = ", ".join(map(str, _BUDGETS))
    return Claim(
        "small-budget",
        "In an undirected broadcast game of N players, swaps that gain a fixed share lead from a "
        "minimum spanning tree to a tree that any given budget B > 0 enforces, and that weighs at "
        "most H(N) times as much.",
        Exhaustive(
            lambda: rooted_trees(players, weights),
            lambda tree: _budgets_suffice(hardest_game(tree)),
            scope=f"budgets {budgets} on every tree of up to {players} players with weights "
            f"{', '.join(map(str, weights))}, with all other edges as light as keeps it minimum",
        ),
        Exhaustive(
            lambda: _paths(longest),
            _budgets_suffice,
            scope=f"the same on paths of up to {longest} players with one light edge",
        ),
        assumptions=[
            "The running time is not checked. Each swap lowers Rosenthal's potential by an amount "
            "that bounds their number by a polynomial in the game and wgt(MST)/B."
        ],
        cross_checks=[
            Sampled(strategies.games(), _budgets_suffice, scope="generated games", examples=25)
        ],
    )


def _paths(longest: int) -> Iterator[Game]:
    for size in range(2, longest + 1):
        weights = [Rational(1, 100) if at == size // 2 else 1 for at in range(size)]
        yield hardest_game(tuple(enumerate(weights)))


def _budgets_suffice(game: Game) -> str:
    heaviest = harmonic(sum(player.size for player in game.players)) * game.with_state().weight
    weights = []
    for budget in _BUDGETS:
        result = approximate_design(game, budget=budget)
        designed = game.with_state(tree=result.tree).with_subsidies(result.subsidies)
        affordable = sum(result.subsidies.values()) <= budget
        require(affordable, f"The subsidies exceed {budget}.", witness=designed)
        require(designed.weight <= heaviest, "The tree is too heavy.", witness=designed)
        _require_stable(designed)
        weights.append(str(designed.weight))
    return f"weights {', '.join(weights)}"


def _require_stable(game: Game) -> None:
    require(not deviators(game), "A player has a better path.", witness=game)
