"""Deviations from paths that form a tree towards one target: unused edges, and then the tree."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from heapq import heapify, heappop, heappush

from .arithmetic import quick
from .game import Node
from .limits import allow_pass, release
from .long_numbers import SHORT_BITS, common_multiple, fraction, quotient
from .shortcuts import ShortcutGain
from .state import Forest, State

_LONGEST_ESTIMATE = 10_000
_STEPS_TO_START_A_SEARCH = 200

Arcs = list[list[tuple[Node, int]]]  # For each node, its neighbours by unused edges, with lengths.


def multicast_deviators(
    state: State, net: list[Fraction], can_gain: Callable[[int], bool]
) -> Iterator[int] | None:
    """Under equal shares, some players who gain; none exactly when nobody does.

    None if the paths form no such tree, or if the search would need long numbers.
    `can_gain` is the plain test of one player.
    """
    game, used = state.game, [edge for edge, load in enumerate(state.loads) if load]
    if not used or not game.has_one_target:
        return None
    target = next(iter(game.players.values()))[1]
    ends = {end[edge] for edge in used for end in (game.tails, game.heads)}
    # The paths all meet at the target, so they close no cycle if they have no edge to spare.
    if len(ends | {target}) != len(used) + 1:
        return None
    bits = max(abs(w.numerator.bit_length() - w.denominator.bit_length()) for w in net)
    bits, unit = bits + max(state.loads).bit_length(), 1
    for bottom in {w.denominator for w, load in zip(net, state.loads, strict=True) if not load}:
        if bits + unit.bit_length() <= _LONGEST_ESTIMATE:
            unit = common_multiple(unit, bottom)
    if bits + unit.bit_length() > _LONGEST_ESTIMATE:
        return None
    whole = net if unit == 1 else [weight * unit for weight in net]
    return _Search(state, Forest(game, used, [target]), whole).deviators(can_gain)


class _Search:
    """The unused edges must have whole net weights, so that lengths along them are exact."""

    def __init__(self, state: State, tree: Forest, net: list[Fraction]) -> None:
        self.game = game = state.game
        self.tree = tree
        self.gain = gain = ShortcutGain(state, tree, net)
        self.leaving: Arcs = [[] for _ in game.index]
        entering: Arcs = [[] for _ in game.index] if game.directed else self.leaving
        for edge, load in enumerate(state.loads):
            if not load:
                length = gain.net[edge][0] << gain.bits
                self.leaving[game.tails[edge]].append((game.heads[edge], length))
                entering[game.heads[edge]].append((game.tails[edge], length))
        self.onwards = self._least_costs_onwards(entering)

    def _least_costs_onwards(self, entering: Arcs) -> list[int]:
        """For each node, a lower bound on unused edges to the tree, and the tree as a newcomer."""
        depth, costs = self.tree.depth, self.gain.newcomer_cost
        beyond_all = max(self.gain.cost) + self.gain.error
        onwards = [beyond_all if depth[node] < 0 else cost for node, cost in enumerate(costs)]
        heap = [(cost, node) for node, cost in enumerate(costs) if depth[node] >= 0]
        heapify(heap)
        while heap:
            cost, node = heappop(heap)
            for tail, length in entering[node] if cost == onwards[node] else ():
                if depth[tail] < 0 and cost + length < onwards[tail]:
                    onwards[tail] = cost + length
                    heappush(heap, (cost + length, tail))
        return onwards

    def deviators(self, can_gain: Callable[[int], bool]) -> Iterator[int]:
        """Each player answers for her chain: the nodes of her path that no earlier one has."""
        players, depth, taken = self.game.players, self.tree.depth, set()
        allow_pass(len(players))
        for player in sorted(players, key=lambda each: -depth[players[each][0]]):
            node, chain = players[player][0], []
            while depth[node] > 0 and node not in taken:
                taken.add(node)
                chain.append(node)
                node = self.tree.parent[node]
            gains = self._has_gaining_shortcut(chain) if chain else False
            if gains or (gains is None and can_gain(player)):
                yield player
        release(self.gain.memory)

    def _has_gaining_shortcut(self, chain: list[Node]) -> bool | None:
        """Dijkstra's algorithm from the chain's foot, which stops wherever it meets the tree.

        Her cost up to a start is a whole number and a remainder, so the order is exact.
        None if the exact sums, along the chain and for ties, take longer than a plain search.
        """
        gain, leaving, onwards = self.gain, self.leaving, self.onwards
        bound = gain.cost[chain[0]] + gain.error
        most_steps = gain.steps_on_sums + _STEPS_TO_START_A_SEARCH + len(self.game.weights)
        heap, paid_at, paid = [], {}, quick(Fraction(0))
        for start in chain:
            most_steps -= paid.denominator.bit_length() // SHORT_BITS
            if gain.steps_on_sums > most_steps:
                return None
            whole = paid_at[start] = quotient(paid.numerator, paid.denominator)
            remainder = paid - whole
            for head, length in leaving[start]:
                if whole + length + onwards[head] < bound:
                    heap.append((whole + length, remainder, head, start))
            top, bottom = gain.saved[self.tree.parent_edge[start]]
            paid += quick(fraction(top << gain.bits, bottom))
        heapify(heap)
        settled = set()
        while heap:
            cost, remainder, node, start = heappop(heap)
            if node in settled:
                continue
            settled.add(node)
            if self.tree.depth[node] < 0:
                for head, length in leaving[node]:
                    if cost + length + onwards[head] < bound and head not in settled:
                        heappush(heap, (cost + length, remainder, head, start))
            elif gain.is_positive(start, ((cost - paid_at[start]) >> gain.bits, 1), node):
                return True
            elif gain.steps_on_sums > most_steps:
                return None
        return False
