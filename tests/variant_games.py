"""Weights, priorities, alpha and coalitions from their definitions, one single player at a time."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product
from random import Random

import pytest
from brute_force import Definitions
from hypothesis import assume, strategies as st
from small_games import game_files


class Variant(Definitions):
    """A profile has a path for each single player; `groups` gives the entry of each."""

    def __init__(self, document, alpha=None, coalitions=None):
        super().__init__(document)
        self.groups = [at for at, (*_, count) in enumerate(self.players) for _ in range(count)]
        given = document.get("player_weights")
        if isinstance(given, dict):
            given = [given.get(node, 1) for node, *_ in self.players]
        self.demands = [Fraction(given[group] if given else 1) for group in self.groups]
        self.priority = document.get("sharing") == "priority"
        self.alpha = Fraction(alpha or 1)
        self.most = len(self.groups) if coalitions == "all" else coalitions or 1
        self.moves = cache(self.moves)

    def profile(self, state):
        return tuple(tuple(state[group]) for group in self.groups)

    def profiles(self):
        return product(*(self.strategies[group] for group in self.groups))

    def shares(self, profile, player):
        shares = {}
        for edge in profile[player]:
            users = [other for other, path in enumerate(profile) if edge in path]
            fair = self.demands[player] / sum(self.demands[other] for other in users)
            shares[edge] = Fraction(users[0] == player) if self.priority else fair
        return shares

    def pays(self, shares, subsidies):
        return sum(x * (self.weights[e] - subsidies.get(e, 0)) for e, x in shares.items())

    def each_move(self, profile):
        """For every move of every coalition: each member's shares before it and after it."""
        before = [self.shares(profile, player) for player in range(len(profile))]
        for size in range(1, self.most + 1):
            for members in combinations(range(len(profile)), size):
                for paths in product(*(self.strategies[self.groups[m]] for m in members)):
                    moved = dict(enumerate(profile)) | dict(zip(members, paths, strict=True))
                    yield [(before[m], self.shares(list(moved.values()), m)) for m in members]

    def moves(self, profile):
        return list(self.each_move(profile))

    def is_stable(self, profile, subsidies, moves=None):
        return not any(
            all(
                self.pays(old, subsidies) > self.alpha * self.pays(new, subsidies)
                for old, new in move
            )
            for move in moves or self.each_move(profile)
        )

    def least_alpha(self, profile, subsidies):
        def ratio(old, new):
            cost, better = self.pays(old, subsidies), self.pays(new, subsidies)
            return cost / better if better else float("inf") if cost else 1

        return max(min(ratio(*member) for member in move) for move in self.moves(profile))

    def least(self, profile, whole):
        """The least subsidy, on any edges."""
        if self.is_stable(profile, {}):
            return 0
        if whole:
            edges = range(len(self.edges))
            sets = (chosen for size in edges for chosen in combinations(edges, size + 1))
            patterns = [{edge: self.weights[edge] for edge in chosen} for chosen in sets]
            patterns.sort(key=lambda paid: sum(paid.values()))
            moves = self.moves(profile)
            return next(sum(b.values()) for b in patterns if self.is_stable(profile, b, moves))
        z3 = pytest.importorskip("z3")
        lines = [
            f"(declare-const b{e} Real) (assert (<= 0 b{e} {_real(w)}))"
            for e, w in enumerate(self.weights)
        ]

        def cost(shares):
            terms = (f"(* {_real(x)} (- {_real(self.weights[e])} b{e}))" for e, x in shares.items())
            return f"(+ 0.0 {' '.join(terms)})"

        for move in self.moves(profile):
            stays = (f"(<= {cost(old)} (* {_real(self.alpha)} {cost(new)}))" for old, new in move)
            lines.append(f"(assert (or false {' '.join(stays)}))")
        solver, total = z3.Optimize(), z3.Sum([z3.Real(f"b{e}") for e in range(len(self.edges))])
        solver.from_string("".join(dict.fromkeys(lines)))
        solver.minimize(total)
        assert solver.check() == z3.sat
        return solver.model().eval(total, model_completion=True).as_fraction()


def _real(value):
    return f"(/ {value.numerator}.0 {value.denominator}.0)"


WEIGHTS = st.sampled_from(["0", "1", "2", "2", "3", "4", "5", "6", "7", "8", "5/2"])


@st.composite
def questions(draw, coalitions=(None, None, 2, 3, "all"), most_profiles=150, **keys):
    """A game file, and the keywords of a notion of equilibrium."""
    counts = st.sampled_from([1, 1, 2, 3])
    document = draw(game_files(nodes=4, weights=WEIGHTS, counts=counts, **keys))
    plain = Variant(document)
    profiles = 1
    for group in plain.groups:
        profiles *= len(plain.strategies[group])
    assume(1 < profiles <= most_profiles and len(plain.groups) <= 5)
    if draw(st.booleans()):
        weights = [draw(st.sampled_from(["1", "2", "5", "1/3"])) for _ in plain.players]
        by_node = {node: w for (node, *_), w in zip(plain.players, weights, strict=True)}
        document["player_weights"] = by_node if "root" in document else weights
    document["sharing"] = draw(st.sampled_from(["fair", "fair", "priority"]))
    alpha = draw(st.sampled_from([None, None, "11/10", "3/2", 2]))
    return document, {"alpha": alpha, "coalitions": draw(st.sampled_from(coalitions))}


def _ring(chance, weighted):
    """The players behind b go round by a, or take a dearer edge of their own to r."""
    first, second = chance.randint(1, 6), chance.randint(1, 9)
    edges = [["a", "r", first], ["b", "a", second], ["b", "r", second + chance.randint(1, first)]]
    edges += [["c", chance.choice("abbb"), chance.choice([0, 0, 1, 3])]]
    edges += [["c", chance.choice("ar"), chance.randint(3, 12)]] * chance.randint(0, 1)
    chance.shuffle(edges)
    counts = dict(zip(chance.sample("abc", 3), chance.sample([1, 1, 1, 2], 3), strict=True))
    weights = {node: chance.choice(["1", "2", "5", "1/3"]) for node in counts}
    document = {"edges": edges, "directed": chance.random() < 0.5}
    if chance.random() < 0.5:
        document |= {"root": "r", "multiplicity": counts}
    else:
        document["players"] = [[node, chance.choice("rrra"), n] for node, n in counts.items()]
        weights = list(weights.values())
    return document | ({"player_weights": weights} if weighted else {})


@cache
def question_with_unstable_optimum(weighted, sharing, alpha, coalitions, whole):
    """Its state is an optimum, and none is stable. Few of `questions` are of this kind.

    Where a coalition can do more than its members, it takes one to leave the state. Under priority
    it cannot: its first member would gain alone.
    """
    chance = Random(str((weighted, sharing, alpha, coalitions, whole)))
    while True:
        document = _ring(chance, weighted) | {"sharing": sharing}
        if not all(Definitions(document).strategies):
            continue
        brute, single = Variant(document, alpha, coalitions), Variant(document, alpha)
        state = min(states := brute.states(), key=brute.weight)
        if coalitions and sharing == "fair" and not single.is_stable(brute.profile(state), {}):
            continue
        optima = (each for each in states if brute.weight(each) == brute.weight(state))
        if not any(brute.is_stable(brute.profile(each), {}) for each in optima):
            break
    if "root" in document:
        document["tree"] = sorted(set().union(*state))
    else:
        document["paths"] = list(map(list, state))
    return document, {"alpha": alpha, "coalitions": coalitions}


every_combination = pytest.mark.parametrize(
    ("weighted", "sharing", "alpha", "coalitions", "whole"),
    [
        *product(
            [False, True], ["fair", "priority"], [None, "11/10"], [None, 2, "all"], [False, True]
        )
    ],
)
