"""Families of games: the paper's lower bounds, and common test instances."""

import random
from collections.abc import Callable, Iterable
from itertools import accumulate, pairwise

from exactgame.constructions.blueprint import Blueprint, Quantity, quantity
from exactgame.constructions.gadgets.bypass import bypass_blueprint
from exactgame.constructions.size_limits import size_within
from exactgame.errors import InputError
from exactgame.model.game import Game
from exactgame.model.numbers import (
    Number,
    Rational,
    abbreviated,
    exact,
    nonnegative,
    text,
    whole_number,
)
from exactgame.model.validation import as_list

MAX_PLAYERS = 2_000_000
MAX_SIDE = 2000
MAX_SIDE_WITH_COORDINATES = 100
MAX_RANDOM_EDGES = 4_000_000
MAX_RANDOM_WEIGHT = 10**9

_FEWEST_DENSE_EDGES = 10_000

# A convergent of e, less than 3e-10 above it.
_NEAR_E = Rational(49171, 18089)


def bypass(capacity: int, attached: int, *, explicit_leaves: bool = False) -> Game:
    """Lemma 4's gadget. Its connector "c" deviates exactly when `attached` < `capacity`.

    >>> bypass(1, 5).loads
    (8, 7, 6, 0)
    """
    kappa, beta = whole_number(capacity, "capacity", 1), whole_number(attached, "attached")
    comment = f"The Bypass gadget of capacity {text(kappa)}, with {abbreviated(beta)} attached."
    return bypass_blueprint(kappa, beta).game(explicit_leaves=explicit_leaves, comment=comment)


def _path_nodes(n: int) -> list[str]:
    return ["r", *(f"v{number}" for number in range(1, n + 1))]


def cycle(n: int) -> Game:
    """Theorem 11's cycle of unit edges through the root and n players; the last edge is unused."""
    n = size_within(n, "n", 1, MAX_PLAYERS)
    edges = [(u, v, 1) for u, v in pairwise([*_path_nodes(n), "r"])]
    return Game(edges, root="r", tree=range(n), comment=f"Theorem 11's cycle for n = {n}.")


def path_blueprint(n: int, x: Quantity) -> Blueprint:
    """Theorem 21's graph for any x, which may be a symbol."""
    nodes = _path_nodes(size_within(n, "n", 2, MAX_PLAYERS // 4))
    blueprint = Blueprint()
    blueprint.add_path(nodes[:-1], x, tree=True, role="path.light")
    blueprint.add_edge(nodes[-2], nodes[-1], 1, tree=True, role="path.last")
    blueprint.add_edge("r", nodes[-2], x, role="path.light-shortcut")
    blueprint.add_edge("r", nodes[-1], 1, role="path.last-shortcut")
    return blueprint


def all_or_nothing_path(n: int, *, x: Number | None = None) -> Game:
    """Theorem 21's path. Its x = 1/(n − n/e + 1) is irrational, so 49171/18089 stands for e.

    >>> str(all_or_nothing_path(10).edges[0].weight)
    '49171/359991'
    """
    n = whole_number(n, "n", 2)
    weight = 1 / (n - n / _NEAR_E + 1) if x is None else quantity(exact(x, "x"), "x")
    if not 0 < weight <= 1:
        raise InputError("x: it must lie in (0, 1], where the path is a minimum spanning tree")
    origin = f", which is 1/(n - n/e + 1) with {_NEAR_E} for e" if x is None else ""
    blueprint = path_blueprint(n, weight)
    return blueprint.game(comment=f"Theorem 21's path for n = {n} and x = {weight}{origin}.")


def fan(weights: Iterable[Number]) -> Game:
    """A path from the root with these weights, and the cheapest spokes that keep it minimum.

    Each player but the first has a spoke to the root, as heavy as the heaviest edge of her path.

    >>> [(u, v, int(weight)) for u, v, weight in fan([2, 1]).edges]
    [('r', 'v1', 2), ('v1', 'v2', 1), ('r', 'v2', 2)]
    """
    listed = as_list(weights, "weights")
    nodes = _path_nodes(size_within(len(listed), "number of weights", 1, MAX_PLAYERS))
    path = [nonnegative(weight, f"weights[{at}]") for at, weight in enumerate(listed)]
    edges = [(u, v, weight) for (u, v), weight in zip(pairwise(nodes), path, strict=True)]
    spokes = [("r", v, weight) for v, weight in zip(nodes[1:], accumulate(path, max), strict=True)]
    comment = f"A fan of {len(path)} players."
    return Game(edges + spokes[1:], root="r", tree=range(len(path)), comment=comment)


def directed_harmonic(n: int, *, epsilon: Number = "1/10") -> Game:
    """The game of Anshelevich et al., in the state where all n players share one edge.

    Its price of stability is H(n)/(1 + epsilon), as long as that exceeds 1.
    """
    n = size_within(n, "n", 1, MAX_PLAYERS // 4)
    if (extra := exact(epsilon, "epsilon")) <= 0:
        raise InputError("epsilon: it must be positive")
    edges: list[tuple[str, str, Number]] = []
    for number in range(1, n + 1):
        edges += [(f"s{number}", "t", f"1/{number}"), (f"s{number}", "v", 0)]
    return Game(
        [*edges, ("v", "t", 1 + extra)],
        directed=True,
        players=[(f"s{number}", "t") for number in range(1, n + 1)],
        paths=[(2 * player + 1, 2 * n) for player in range(n)],
        comment=f"The directed harmonic game for n = {n} and epsilon = {extra}.",
    )


def _seeded(seed: int) -> random.Random:
    return random.Random(whole_number(seed, "seed"))


def _draws(source: random.Random) -> Callable[[int], int]:
    """Draws from range(size). Only `random()` is promised to repeat in every Python version."""
    uniform = source.random
    return lambda size: int(uniform() * size)


def grid(side: int, *, seed: int = 0) -> Game:
    """A square grid with random weights from 10 to 20, rooted in the corner "0,0"."""
    side = size_within(side, "side", 2, MAX_SIDE)
    draw = _draws(_seeded(seed))
    names = [f"{row},{column}" for row in range(side) for column in range(side)]
    edges = []
    for at, name in enumerate(names):
        if (at + 1) % side:
            edges.append((name, names[at + 1], 10 + draw(11)))
        if at + side < len(names):
            edges.append((name, names[at + side], 10 + draw(11)))
    placed = names if side <= MAX_SIDE_WITH_COORDINATES else []
    return Game(
        edges,
        root=names[0],
        coordinates={name: (at % side, at // side) for at, name in enumerate(placed)},
        comment=f"A grid of side {side} with seed {text(seed)}.",
    )


def random_game(n: int, *, edges: int | None = None, max_weight: int = 20, seed: int = 0) -> Game:
    """A broadcast game of n players on a random connected simple graph, by default of 2n edges."""
    n = size_within(n, "n", 1, MAX_PLAYERS)
    most = min(n * (n + 1) // 2, MAX_RANDOM_EDGES)
    count = min(2 * n, most) if edges is None else size_within(edges, "edges", n, most)
    heaviest = size_within(max_weight, "max weight", 1, MAX_RANDOM_WEIGHT)
    draw = _draws(source := _seeded(seed))
    pairs = dict.fromkeys((draw(node), node) for node in range(1, n + 1))
    if count > max(_FEWEST_DENSE_EDGES, n * n // 4):
        _add_dense_pairs(pairs, count, n + 1, source)
    while len(pairs) < count:
        u, v = draw(n + 1), draw(n + 1)
        if u != v:
            pairs[min(u, v), max(u, v)] = None
    names = _path_nodes(n)
    return Game(
        [(names[u], names[v], 1 + draw(heaviest)) for u, v in pairs],
        root="r",
        comment=f"A random game with weights from 1 to {heaviest} and seed {text(seed)}.",
    )


def _add_dense_pairs(
    pairs: dict[tuple[int, int], None], count: int, nodes: int, source: random.Random
) -> None:
    """The same draws as one by one, in blocks: near full density, almost all are repeats."""
    import numpy as np

    # Python and numpy's frozen generator make the same floats from the same state.
    version, (*words, place), _ = source.getstate()
    twister = np.random.RandomState()
    twister.set_state(("MT19937", np.array(words, np.uint32), place, 0, 0.0))
    taken = np.eye(nodes, dtype=bool)
    taken[tuple(np.array(list(pairs)).T)] = True
    while len(pairs) < count:
        before = twister.get_state()
        ends = (twister.random_sample((1 << 16, 2)) * nodes).astype(np.intp)
        low, high = np.minimum(*ends.T), np.maximum(*ends.T)
        fresh = np.flatnonzero(~taken[low, high])
        low, high = low[fresh], high[fresh]
        taken[low, high] = True
        for at, u, v in zip(fresh.tolist(), low.tolist(), high.tolist(), strict=True):
            pairs[u, v] = None
            if len(pairs) == count:  # The rest of the block belongs to the weights.
                twister.set_state(before)
                twister.random_sample(2 * (at + 1))
                break
    state = twister.get_state(legacy=False)["state"]
    source.setstate((version, (*state["key"].tolist(), state["pos"]), None))
