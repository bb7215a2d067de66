"""Whether a player has a cheaper path as the loads change, for one target and equal shares."""

from collections.abc import Iterable
from fractions import Fraction
from heapq import heappop, heappush
from itertools import accumulate

from ..core.arithmetic import QUICK_BITS, Amount, quick
from ..core.cost_sharing import newcomer_share, share
from ..core.equilibrium import has_better_path
from ..core.game import Edge, Node
from ..core.long_numbers import fraction, quotient
from ..core.state import State

# Bounds are worked out afresh once the searches have taken this many steps for each node.
_STEPS_BETWEEN_RENEWALS = 2


class Detours:
    """Prices here are scaled, and rounded down by less than a unit.

    `onwards` is 0 at the target, and falls along no edge by more than a newcomer's price.
    So nobody pays less than that from a node to the target.
    """

    def __init__(self, state: State, net: list[Fraction], bits: int) -> None:
        self.state, self.net = state, net
        self.game = game = state.game
        self.scaled = [quotient(weight.numerator << bits, weight.denominator) for weight in net]
        self.joining = [0] * len(net)
        self.leaving: list[list[tuple[Edge, Node]]] = [[] for _ in game.index]
        self.entering = [[] for _ in game.index] if game.directed else self.leaving
        for edge, (tail, head) in enumerate(zip(game.tails, game.heads, strict=True)):
            self.leaving[tail].append((edge, head))
            self.entering[head].append((edge, tail))
        self._renew()

    @staticmethod
    def of(state: State, net: list[Fraction]) -> "Detours | None":
        """None unless the game is of this kind, and the scaled prices are short."""
        game = state.game
        if not (game.players and game.shares_equally and game.has_one_target):
            return None
        sizes = (w.numerator.bit_length() - w.denominator.bit_length() for w in net if w)
        magnitude = max(sizes, default=0)
        everyone = sum(sorted(size for *_, size in game.players.values()))
        bits = 64 + 2 * everyone.bit_length() + max(0, -magnitude)
        return Detours(state, net, bits) if bits + max(0, magnitude) < QUICK_BITS else None

    def _renew(self) -> None:
        """Bounds stay true when a price rises, but they rule out less and less."""
        target = next(iter(self.game.players.values()))[1]
        self.onwards = [sum(self.scaled)] * len(self.leaving)
        self.onwards[target] = self.steps = 0
        self._reprice(range(len(self.net)))
        self._lower_from([target])

    def _reprice(self, edges: Iterable[Edge]) -> None:
        for edge in edges:
            top, bottom = newcomer_share((self.scaled[edge], 1), self.state.loads[edge])
            self.joining[edge] = top // bottom

    def _lower_from(self, nodes: Iterable[Node]) -> None:
        onwards, joining = self.onwards, self.joining
        heap = sorted((onwards[node], node) for node in nodes)
        while heap:
            cost, node = heappop(heap)
            for edge, tail in self.entering[node] if cost == onwards[node] else ():
                if (reach := cost + joining[edge]) < onwards[tail]:
                    onwards[tail] = reach
                    heappush(heap, (reach, tail))

    def note_loads(self, changed: list[Edge]) -> None:
        self._reprice(changed)
        self._lower_from({end[e] for e in changed for end in (self.game.tails, self.game.heads)})

    def can_gain(self, player: int) -> bool:
        """Exact prices decide, on the edges of her path and of the detours that may be cheaper."""
        if self.steps > _STEPS_BETWEEN_RENEWALS * len(self.leaving):
            self._renew()
        if not (edges := self._close_detours(player)):
            return False

        def exact(edge: Edge, newcomer: bool) -> Amount:
            rule = newcomer_share if newcomer else share
            return quick(fraction(*rule(self.net[edge].as_integer_ratio(), self.state.loads[edge])))

        return has_better_path(self.state, exact, player, edges.union(self.state.path(player)))

    def _close_detours(self, player: int) -> set[Edge]:
        """The edges tried, if some detour from her path back to it may beat the part passed by."""
        own, loads = self.state.path(player), self.state.loads
        leaving, joining, onwards = self.leaving, self.joining, self.onwards
        nodes = accumulate(
            own, lambda v, e: self.game.other_end(e, v), initial=self.game.players[player][0]
        )
        paid = [0, *accumulate(self.scaled[edge] // loads[edge] for edge in own)]
        paid_at, mine, bound = dict(zip(nodes, paid, strict=True)), set(own), paid[-1] + len(own)
        tried, settled, close = set(), set(paid_at), False
        heap: list[tuple[int, Node]] = []

        def leave(node: Node, cost: int) -> None:
            for edge, head in leaving[node]:
                if edge not in mine and (reach := cost + joining[edge]) + onwards[head] < bound:
                    tried.add(edge)
                    heappush(heap, (reach, head))

        for node, cost in paid_at.items():
            leave(node, cost)
        while heap:
            cost, node = heappop(heap)
            if node not in settled:
                settled.add(node)
                self.steps += 1
                leave(node, cost)
            elif node in paid_at and cost < paid_at[node] + len(own):
                close = True
        return tried if close else set()
