"""Lower bounds on the weight of every state of a subproblem, by dual ascent."""

from fractions import Fraction
from heapq import heappop, heappush
from math import inf
from typing import Any

from ..core.arithmetic import Amount, quick
from ..core.game import Edge, Game, Node
from ..core.limits import allow_pass, spend
from ..core.long_numbers import common_multiple
from ..core.rules import as_list, reject
from ..core.state import find
from .subproblem import Commodity, Subproblem

# The only float is infinity, the bound of a subproblem without states.
Bound = Fraction | float
Account = tuple[Edge, Node]
_LONGEST_SCALE = 4096


class WeightBounds:
    """Weights are multiplied by `scale`, which usually makes them whole and so quick to add."""

    def __init__(self, game: Game) -> None:
        self.game, self.scale = game, 1
        for denominator in {weight.denominator for weight in game.weights}:
            if (wider := common_multiple(self.scale, denominator)).bit_length() <= _LONGEST_SCALE:
                self.scale = wider
        self.weights = [quick(weight * self.scale) for weight in game.weights]

    def lower_bound(self, subproblem: Subproblem, moats: object) -> Bound:
        listed = [self._read_moat(moat) for moat in as_list(moats, "the moats")]
        spend(4 * (len(self.weights) + len(self.game.players)))  # A step may be repeated at will.
        if not all(ways for c in subproblem.commodities for ways in c.tips.values()):
            return inf
        if self.game.root is None or not subproblem.commodities:
            allow_pass(len(listed))
            amount = self._moat_bound(subproblem, listed)
        else:
            amount = _lightest_tree(subproblem.commodities[0], self.weights)
        return inf if amount is None else amount / Fraction(self.scale)

    def _read_moat(self, moat: Any) -> tuple[int, int]:
        if len(as_list(moat, "a moat")) != 2 or type(moat[1]) is not int:
            reject("shape", "a moat must be [player, number of nodes]")
        return self.game.player(moat[0]), moat[1]

    def _moat_bound(self, subproblem: Subproblem, moats: list[tuple[int, int]]) -> Amount | None:
        """A player's path crosses a moat's whole width, and each edge is charged its part of it."""
        unpaid: dict[Account, Amount] = {}
        for commodity in subproblem.commodities:
            spend(len(commodity.fixed) // 4)
            unpaid |= {_account(subproblem, e, tail): 0 for tail, e in commodity.fixed.items()}
        bound = sum(self.weights[edge] for edge, _ in unpaid)
        for player, size in moats:
            if (width := self._grow_moat(subproblem, player, size, unpaid)) is None:
                return None
            bound += width
        return bound

    def _grow_moat(
        self, subproblem: Subproblem, player: int, size: int, unpaid: dict[Account, Amount]
    ) -> Amount | None:
        """Charge the edges among the `size` nodes nearest to her tip, and give the moat's width."""
        commodity, arcs = subproblem.commodity(player), []
        near: dict[Node, Amount] = {}
        heap: list[tuple[Amount, Node]] = [(0, subproblem.tip(player))]
        while not near or (len(near) < size and commodity.target not in near):
            if not heap:
                return None
            distance, node = heappop(heap)
            if node not in near:
                near[node] = width = distance
                for edge in commodity.exits(node):
                    account = _account(subproblem, edge, node)
                    head = self.game.other_end(edge, node)
                    heappush(heap, (width + unpaid.setdefault(account, self.weights[edge]), head))
                    arcs.append((account, node, head))
        for account, tail, head in arcs:
            unpaid[account] -= max(0, near.get(head, width) - near[tail])
        return width


def _account(subproblem: Subproblem, edge: Edge, tail: Node) -> Account:
    """A tree uses an edge in one direction only, so each direction may be charged in full."""
    return edge, tail if subproblem.trees else -1


def _lightest_tree(commodity: Commodity, weights: list[Amount]) -> Amount | None:
    """Edmonds' bound: a group of tips pays for its cheapest exit; a cycle is a new group."""
    groups = _Groups(commodity, weights)
    for start in commodity.tips:
        trail: dict[Node, None] = {}  # The groups along the exits paid since `start`, in order.
        group = find(groups.leader, start)
        while group != commodity.target:
            while group in trail:
                if (member := trail.popitem()[0]) != group:
                    groups.contract(group, member)
            if (head := groups.pay_cheapest_exit(group)) is None:
                return None
            trail[group] = None
            group = find(groups.leader, head)
        groups.leader.update(dict.fromkeys(trail, commodity.target))
    return groups.total + sum(weights[edge] for edge in commodity.fixed.values())


class _Groups:
    """Each group has a heap of exits (key, head), whose unpaid weight is key - paid[group]."""

    def __init__(self, commodity: Commodity, weights: list[Amount]) -> None:
        ahead, other_end = commodity.ahead, commodity.game.other_end
        self.exits = {
            tip: sorted((weights[edge], find(ahead, other_end(edge, tip))) for edge in ways)
            for tip, ways in commodity.tips.items()
        }
        self.paid: dict[Node, Amount] = dict.fromkeys(self.exits, 0)
        self.leader: dict[Node, Node] = {}
        self.total: Amount = 0

    def pay_cheapest_exit(self, group: Node) -> Node | None:
        """Give its head; None if no edge leaves the group."""
        exits = self.exits[group]
        while exits and find(self.leader, exits[0][1]) == group:
            heappop(exits)
        if not exits:
            return None
        key, head = exits[0]
        self.total += key - self.paid[group]
        self.paid[group] = key
        return head

    def contract(self, kept: Node, gone: Node) -> None:
        """Pour the smaller heap of exits into the larger."""
        exits, paid = self.exits, self.paid
        small, large = sorted((kept, gone), key=lambda group: len(exits[group]))
        for key, head in exits[small]:
            heappush(exits[large], (key - paid[small] + paid[large], head))
        self.leader[gone], exits[kept], paid[kept] = kept, exits[large], paid[large]
