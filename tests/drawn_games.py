"""One game for each gadget, reduction and family, for the tests of drawings."""

from exactgame import Game, constructions as build

K4 = [(u, v) for u in range(4) for v in range(u)]
PRISM = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)]


def literal():
    blueprint = build.Blueprint()
    build.add_auxiliary(blueprint, build.add_literal(blueprint, "c1", 1, load=7, heavy=100))
    return blueprint.game()


def clause():
    blueprint = build.Blueprint()
    loads = [build.label_load(label) for label in (1, 8, 9)]
    gadget = build.add_clause(blueprint, "c1", [1, -2, 3], loads=loads, heavy=100)
    build.add_auxiliary(blueprint, gadget)
    return blueprint.game()


def consistency(add, second_literal):
    blueprint = build.Blueprint()
    pair = [
        build.add_literal(blueprint, name, sign, load=196, heavy=100)
        for name, sign in (("c1", 1), ("c2", second_literal))
    ]
    between = add(blueprint, *pair, heavy=100)
    for gadget in pair:
        build.add_auxiliary(blueprint, gadget, consistency=[between])
    return blueprint.game()


GAMES = {
    "bypass": lambda: build.bypass(3, 2),
    "bypass with leaves": lambda: build.bypass(3, 2, explicit_leaves=True),
    "literal": literal,
    "clause": clause,
    "same": lambda: consistency(build.add_same_consistency, 1),
    "opposite": lambda: consistency(build.add_opposite_consistency, -1),
    "cycle": lambda: build.cycle(12),
    "path": lambda: build.all_or_nothing_path(8),
    "fan": lambda: build.fan([1] * 9 + [2, 7]),
    "harmonic": lambda: build.directed_harmonic(4),
    "packing": lambda: (
        build.reduce_bin_packing(build.BinPacking([2, 2, 4], capacity=4, bins=2)).game
    ),
    "k4": lambda: build.reduce_independent_set(K4).game,
    "prism": lambda: build.reduce_independent_set(PRISM).game,
    "sat": lambda: build.reduce_sat([[1, 2, 3], [-1, 2, -3]]).game,
    "grid": lambda: build.grid(5),
}


def crossing():
    """Routes that share an edge, run against each other on it, and take parallel edges."""
    edges = [("a", "m", 1), ("b", "m", 1), ("m", "n", 4), ("m", "n", 5), ("n", "c", 1)]
    edges += [("n", "d", "0.9000000001"), ("a", "c", 3)]
    players = [("a", "c"), ("d", "b", 3), ("b", "c"), ("a", "d")]
    paths = [(0, 2, 4), (5, 2, 1), (1, 3, 4), (0, 2, 5)]
    return Game(edges, players=players, paths=paths, subsidies={2: "1.00000001"})


def commuters(count):
    """A multicast game on a binary tree, with a player at each of its last nodes."""
    edges = [(node, node // 2, 1 + node % 3) for node in range(2, 2 * count)]
    return Game(edges, players=[(node, 1) for node in range(count, 2 * count)])


GENERAL_GAMES = {
    "crossing": crossing,
    "two-way": lambda: Game(
        [("a", "b", 1), ("b", "a", 2), ("a", "b", 3), ("b", "c", 1), ("c", "b", 1)],
        players=[("a", "c"), ("c", "a"), ("a", "b"), ("a", "b"), ("b", "b")],
        paths=[(0, 3), (4, 1), (2,), (2,), ()],
        directed=True,
    ),
    "eight": lambda: commuters(8),
    "eight on one edge": lambda: build.directed_harmonic(8),
}
