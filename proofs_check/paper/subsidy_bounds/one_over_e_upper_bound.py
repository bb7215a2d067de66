"""Theorem 6 with Lemma 7 and Claims 8 and 10: a share of 1/e always suffices."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from math import prod

from flint import arb, fmpq
from sympy import log, symbols

from exactgame import strategies
from exactgame.clock import Clock
from exactgame.constructions import cycle
from exactgame.model.game import Game, state_of
from exactgame.model.numbers import ZERO, Rational, exact
from exactgame.model.over_e import OverE, inverse_e_between
from exactgame.model.state import TreeState
from exactgame.solvers.enforcement.one_over_e import OneOverEResult, one_over_e
from exactgame.solvers.enforcement.weight_layers import layers_of, packed_subsidies
from exactgame.solvers.stability.check import check
from proofs_check.algebra.functions import Expression
from proofs_check.engine import Claim, Exhaustive, Relations, Sampled, require
from proofs_check.paper.small_games import Tree, deviators, hardest_game, is_minimum, rooted_trees

c, y, paid, m, n, t, k = symbols("c y paid m n t k")

_HARDEST = (
    "The subsidies depend on the tree alone. Each tree gets an edge between any two nodes, as "
    "light as keeps it minimum; removing such edges, or making them heavier, only helps."
)
_ENCLOSURE = (
    "Each comparison of two paths is linear in 1/e, so it holds there if it does at both ends of "
    "a rational enclosure."
)
_BY_LEMMA_2 = "On the cycles, equilibria are decided by the test of Lemma 2."
# Numerators of convergents of e. On a path of so many edges, the virtual cost comes very near c.
_NEAR_E = (193, 1264, 1457, 2721)


def theorem_6(thorough: bool) -> Claim:
    players, weights = 5 if thorough else 4, (0, 1, 3)
    longest = 25 if thorough else 12
    return Claim(
        "theorem-6",
        "The layers add up to the graph, and the tree is minimum in each. Their subsidies add up "
        "to ones that lie in [0, w], enforce the tree, and cost exactly wgt(T)/e.",
        Exhaustive(
            lambda: rooted_trees(players, weights),
            lambda tree: _layers_add_up(hardest_game(tree)),
            scope=f"every MST of up to {players} players with weights "
            f"{', '.join(map(str, weights))}, in any graph",
        ),
        Exhaustive(
            lambda: _two_layer_paths(longest),
            lambda tree: _layers_add_up(hardest_game(tree)),
            scope=f"paths of up to {longest} players whose weights fall once from 3 to 1",
        ),
        _cycles(thorough),
        assumptions=[_HARDEST, _ENCLOSURE, _BY_LEMMA_2],
        cross_checks=[
            Sampled(strategies.msts(), _layers_add_up, scope="generated games", examples=60)
        ],
    )


def lemma_7(thorough: bool) -> Claim:
    players, all_heavy = (6, 10) if thorough else (5, 7)
    return Claim(
        "lemma-7",
        "With weights 0 and c, the packed subsidies lie in [0, w], enforce any minimum spanning "
        "tree, and cost exactly wgt(T)/e.",
        Exhaustive(
            lambda: rooted_trees(players, (0, 1)),
            lambda tree: f"subsidies of {_enforced(hardest_game(tree)).total}",
            scope=f"every MST of up to {players} players with weights 0 and c, in any graph",
        ),
        Exhaustive(
            lambda: (tree for tree in rooted_trees(all_heavy, (1,)) if len(tree) > players),
            lambda tree: f"subsidies of {_enforced(hardest_game(tree)).total}",
            scope=f"every MST of {players + 1} to {all_heavy} players with the weight c only",
        ),
        _cycles(thorough),
        assumptions=[
            _HARDEST,
            _ENCLOSURE,
            _BY_LEMMA_2,
            "Scaling all weights changes nothing, so c = 1.",
        ],
    )


def _two_layer_paths(longest: int) -> Iterator[Tree]:
    for size in range(2, longest + 1):
        for heavy in range(1, size):
            yield tuple((parent, 3 if parent < heavy else 1) for parent in range(size))


@cache
def _cycles(thorough: bool) -> Exhaustive:
    """Small trees cannot tell e from 3 as the point where subsidies begin; long paths can."""
    most = 300 if thorough else 90
    return Exhaustive(
        [*range(1, most + 1), *_NEAR_E],
        lambda players: f"subsidies of {_enforced(cycle(players), by_dijkstra=False).total}",
        scope=f"cycles of up to {most} players, and of {', '.join(map(str, _NEAR_E))}",
    )


def _enforced(game: Game, by_dijkstra: bool = True) -> OneOverEResult:
    """`one_over_e` returns only subsidies that work, so its packing is judged before it runs."""
    state = state_of(game)
    assert isinstance(state, TreeState)
    packed, weights = packed_subsidies(state, Clock(None)), state.network.weights
    total = OverE(*(sum(parts, ZERO) for parts in zip(*packed.values(), strict=True)))
    require(total == OverE(0, game.weight), "The total is not wgt(T)/e.", witness=game)
    for end in inverse_e_between(30):
        near = {edge: constant + over_e * end for edge, (constant, over_e) in packed.items()}
        for edge in (edge for edge, b in near.items() if not 0 <= b <= weights[edge]):
            reason = f"The subsidy on edge {edge} is {OverE(*packed[edge])}, outside [0, w]."
            require(False, reason, witness=game)
        subsidized = game.with_subsidies(near)
        stable = not deviators(subsidized) if by_dijkstra else check(subsidized).equilibrium
        require(stable, "A player has a better path.", witness=subsidized)
    result, amounts = one_over_e(game), {e: OverE(*b) for e, b in packed.items() if any(b)}
    same = (result.total, dict(result.subsidies)) == (total, amounts)
    require(same, "The result does not report the packed subsidies.", witness=result)
    return result


def _layers_add_up(game: Game) -> str:
    weights, whole = state_of(game).network.weights, _enforced(game)
    left = list(weights)
    added: defaultdict[int, OverE] = defaultdict(lambda: OverE(0, 0))
    for threshold, height in (layers := layers_of(weights)):
        own = [height if weight >= threshold else fmpq(0) for weight in weights]
        left = [remaining - weight for remaining, weight in zip(left, own, strict=True)]
        edges = [(u, v, weight) for (u, v, _), weight in zip(game.edges, own, strict=True)]
        layer = Game(edges, root=game.root, multiplicity=game.multiplicity, tree=game.tree)
        require(is_minimum(layer), "The tree is not minimum in a layer.", witness=layer)
        for edge, amount in one_over_e(layer).subsidies.items():
            added[edge] += amount
    require(not any(left), "The layers do not add up to the graph.", witness=game)
    require(added == whole.subsidies, "The layers' subsidies do not add up.", witness=whole)
    return f"layers: {len(layers)}; subsidies of {whole.total}"


def _factor(load: Expression, subsidy: Expression) -> Expression:
    """exp(vc / c) of a heavy edge."""
    return load / (load - 1 + subsidy / c)


def claim_8(thorough: bool) -> Claim:
    surplus = c * log(_factor(m, y)) - (c - y) / n
    most = 30 if thorough else 8
    return Claim(
        "claim-8",
        "The virtual cost c ln(m / (m - 1 + y/c)) of a heavy edge is at least its real cost "
        "(c - y)/n.",
        Relations(
            {
                "virtual less real cost, at y = c": (surplus.subs(y, c), "==", 0),
                "its derivative in y": (surplus.diff(y), "<=", 0),
            },
            where=[c > 0, m >= 1, n >= m, y > 0, y <= c],
        ),
        scope="all c > 0, 1 <= m <= n and 0 <= y <= c",
        assumptions=[
            "A function that never rises, and ends at 0, is nonnegative (the mean value theorem).",
            "At y = 0 the virtual cost is its limit, which is infinite if m = 1.",
        ],
        cross_checks=[
            Exhaustive(
                [(load, Rational(j, 4)) for load in range(2, most + 1) for j in range(4)],
                _logarithm_is_larger,
                scope=f"interval arithmetic for c = 1, m = n up to {most}, y in quarters",
            )
        ],
    )


def _logarithm_is_larger(case: tuple[int, Rational]) -> bool:
    load, subsidy = case[0], exact(case[1])
    return bool(arb(load / (load - 1 + subsidy)).log() > arb((1 - subsidy) / load))


def _packed(top: Expression, edges: Expression, subsidy: Expression) -> Expression:
    """exp(vc / c) of a packed path, as Claim 10 has it."""
    return top / (top - edges + subsidy / c)


def _induction(subsidy: Expression) -> dict[str, tuple[Expression, str, Expression]]:
    path = _packed(t, k, subsidy)
    return {
        "one edge": (_factor(t, subsidy), "==", _packed(t, 1, subsidy)),
        "one more on top, unpaid": (path * _factor(t + 1, 0), "==", _packed(t + 1, k + 1, subsidy)),
    }


def claim_10(thorough: bool) -> Claim:
    most = 60 if thorough else 20
    below = _packed(t, k, paid) * _factor(t - k, c), "==", _packed(t, k + 1, paid + c)
    return Claim(
        "claim-10",
        "If the crowds of a path's k heavy edges are t - k + 1 to t, and subsidies y are packed "
        "on the least crowded, its virtual cost is c ln(t / (t - k + y/c)).",
        Relations(
            _induction(paid), where=[c > 0, k >= 1, t >= k, paid > 0], scope="with subsidies"
        ),
        Relations(_induction(0), where=[c > 0, k >= 1, t >= k + 1], scope="without subsidies"),
        Relations(
            {"one more below, paid": below},
            where=[c > 0, k >= 1, t >= k + 1, paid >= 0],
            scope="a further paid edge",
        ),
        scope="all c, t, k and packed subsidies, by induction on k",
        assumptions=[
            "A packed path (Definition 9) grows from one edge by unpaid edges on top and fully "
            "paid ones below. Virtual costs add, so their exponentials multiply.",
            "Without subsidies and with t = k, both sides are infinite.",
        ],
        cross_checks=[
            Exhaustive(
                range(1, most + 1),
                _path_costs_exactly_c,
                scope=f"Lemma 7's subsidies on paths of up to {most} edges",
            )
        ],
    )


def _path_costs_exactly_c(players: int) -> str:
    game = cycle(players)
    result = _enforced(game)
    shares = [(game.loads[e], result.subsidies.get(e, OverE(0, 0))) for e in range(players)]
    unpaid = [load for load, subsidy in shares if not subsidy]
    (load, partial), *full = shares[len(unpaid) :]
    require(partial and all(b == 1 for _, b in full), "They are not packed.", witness=result)
    product = prod((Rational(each, each - 1) for each in unpaid), start=Rational(1))
    is_e = partial + (load - 1) == OverE(0, product * load)
    require(is_e, "The product of the edges' factors is not e.", witness=result)
    require(result.total == OverE(0, players), "The formula does not give e.", witness=result)
    return f"{len(unpaid)} unpaid edges; edge by edge and by the formula, the virtual cost is 1"
