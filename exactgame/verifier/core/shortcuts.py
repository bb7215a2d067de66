"""Deviations in a broadcast game: one edge outside the tree, and then the tree to the root."""

from collections.abc import Iterator
from fractions import Fraction

from .arithmetic import Ratio, add_ratios, in_common_unit
from .cost_sharing import newcomer_share, share
from .game import Edge, Node
from .limits import allow_pass, hold, release
from .long_numbers import product, quotient
from .path_sums import PathSums
from .state import Forest, State

_STEPS_TO_START_A_SUM = 20


def shortcut_takers(state: State, tree: Forest, net: list[Fraction]) -> Iterator[Node]:
    """The players who gain by a shortcut."""
    game, gain = state.game, ShortcutGain(state, tree, net)
    unused = [edge for edge, load in enumerate(state.loads) if not load]
    forwards, backwards = (game.tails, game.heads), (game.heads, game.tails)
    for starts, ends in [forwards] if game.directed else [forwards, backwards]:
        for edge in unused:
            if gain.is_positive(starts[edge], gain.net[edge], ends[edge]):
                yield starts[edge]
    release(gain.memory)


class ShortcutGain:
    """The sign of a shortcut's gain: exactly, and by an estimate that rules most shortcuts out."""

    def __init__(self, state: State, tree: Forest, net: list[Fraction]) -> None:
        self.tree, self.steps_on_sums = tree, 0
        self.net = weights = in_common_unit(net)
        in_tree = (weights[tree.parent_edge[node]] for node in tree.order)
        magnitude = max((a.bit_length() - b.bit_length() for a, b in in_tree if a), default=0)
        # Tiny weights need finer estimates, and a huge one lengthens those of all nodes below it.
        self.bits = bits = 64 + 2 * max(state.loads).bit_length() + max(0, -magnitude)
        self.memory = len(tree.parent) * max(0, magnitude) // 4
        hold(self.memory)
        # Exactly, for each tree edge: the gain of leaving it, and the negative one of joining it.
        self.saved: dict[Edge, Ratio] = {}
        self.paid: dict[Edge, Ratio] = {}
        # In units of 2**-bits, for each node: what its path costs a player on it, and a newcomer.
        self.cost = cost = [0] * len(tree.parent)
        self.newcomer_cost = newcomer_cost = [0] * len(tree.parent)
        for node in tree.order:
            edge, parent = tree.parent_edge[node], tree.parent[node]
            top, bottom = self.saved[edge] = share(weights[edge], state.loads[edge])
            cost[node] = cost[parent] + quotient(top << bits, bottom)
            top, bottom = newcomer_share(weights[edge], state.loads[edge])
            self.paid[edge] = -top, bottom
            newcomer_cost[node] = newcomer_cost[parent] + quotient(top << bits, bottom)
        # Each term of an estimate is rounded down by less than a unit, and a cycle has fewer terms.
        self.error = len(tree.parent) + 1
        self._saved_on, self._paid_on = PathSums(tree, self.saved), PathSums(tree, self.paid)

    def is_positive(self, player: Node, price: Ratio, landing: Node) -> bool:
        """Whether her gain on the tree edges exceeds the price of the unused ones."""
        if self._is_clearly_negative(player, price, landing):
            return False
        allow_pass()
        meeting = self.tree.meeting_point(player, landing)
        terms = self._saved_on.terms(player, meeting) + self._paid_on.terms(landing, meeting)
        self.steps_on_sums += _STEPS_TO_START_A_SUM + len(terms)
        top, bottom = add_ratios(terms)
        return product(top, price[1]) > product(price[0], bottom)

    def _is_clearly_negative(self, player: Node, price: Ratio, landing: Node) -> bool:
        """Compare the two whole ways to the root, and then take out the part that they share."""
        top, bottom = price
        estimate = self.cost[player] - quotient(top << self.bits, bottom)
        estimate -= self.newcomer_cost[landing]
        if estimate > -self.error:  # Otherwise the correction is idle: it only lowers the estimate.
            meeting = self.tree.meeting_point(player, landing)
            estimate -= self.cost[meeting] - self.newcomer_cost[meeting]
        return estimate <= -self.error
