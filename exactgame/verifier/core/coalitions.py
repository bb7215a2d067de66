"""Coalitions: what their members pay, and the search that shows that none gains."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from .arithmetic import Ratio, add_ratios, number
from .cost_sharing import Rates, player_cost, rate_of, rates_along, times
from .game import Edge
from .limits import allow_pass, hold, release, spend
from .long_numbers import metered, product
from .rules import reject, require
from .state import State


class Member(NamedTuple):
    """`size` players of one node or entry take `path`."""

    player: int
    path: list[Edge]
    size: int


def read_coalition(state: State, entries: list[list[object]]) -> list[Member]:
    """From [player, path, count] for each member."""
    game, members, moving = state.game, [], Counter[int]()
    for name, path, count in entries:
        player, size = game.player(name), number(count, "a count")
        if size.denominator != 1 or size < 1:
            reject("shape", "{} is no count of members", size)
        members.append(Member(player, game.path(player, path), size.numerator))
        moving[player] += size.numerator
    if not members:
        reject("shape", "a coalition has no member")
    exist = all(size <= game.players[player][2] for player, size in moving.items())
    require(exist, "coalition-members", "a coalition takes more players than a group has")
    reason = "{} players move together, and at most {} need to"
    require(
        moving.total() <= game.coalitions, "coalition-size", reason, moving.total(), game.coalitions
    )
    return members


def _usage_after(state: State, members: list[Member]) -> list[int]:
    usage = list(state.usage)
    for player, path, size in members:
        weight = product(size, state.game.whole_player_weights[player])
        for edge in state.path(player):
            usage[edge] -= weight
        for edge in path:
            usage[edge] += weight
    return usage


def rates_after(state: State, members: list[Member]) -> list[Rates]:
    """Each member's part of each edge of her new path. Under priority there is one member."""
    allow_pass(len(members))
    if state.game.priority:
        return [rates_along(state, player, path) for player, path, _ in members]
    usage = _usage_after(state, members)
    return [{e: rate_of(state.game, player, usage[e]) for e in path} for player, path, _ in members]


# For each option still possible, by its number: the least and the most players who take it.
Ranges = dict[int, tuple[int, int]]


class CoalitionSearch:
    """An option is a group with a path other than its own: whoever stays need not be a member.

    Nothing in the certificate bounds this work, so all of it is counted.
    """

    def __init__(self, state: State, net: list[Fraction]) -> None:
        self.state, self.game = state, state.game
        self.net = [weight.as_integer_ratio() for weight in net]
        self.weights, players = self.game.whole_player_weights, self.game.players
        self.own = {player: set(state.path(player)) for player in players}
        self.to_beat = {
            player: (metered(player_cost(state, net, player)) / self.game.alpha).as_integer_ratio()
            for player in players
        }
        self.heaviest = max(self.weights.values())
        self.everyone = sum(product(self.weights[p], size) for p, (*_, size) in players.items())
        self.step = 3 + (self.everyone.bit_length() >> 10)
        self.options: list[tuple[int, list[Edge]]] = []
        self.memory = 0

    def finds_one(self) -> bool:
        for player in self.game.players:
            self.options += ((player, path) for path in self._paths(player))
        stack = [{at: (0, self.game.players[p][2]) for at, (p, _) in enumerate(self.options)}]
        held = deepest = 0
        while stack and (parts := self._parts(stack.pop())) is not None:
            stack += parts
            if len(stack) > deepest:
                deepest = len(stack)
                hold(memory := 50 * self.step * len(stack[-1]))
                held += memory
        release(held + self.memory)
        return parts is None

    def _gains(self, player: int, path: list[Edge], usage: list[int]) -> bool:
        spend(self.step * (1 + len(path)))
        shares = [times(self.net[edge], rate_of(self.game, player, usage[edge])) for edge in path]
        cost: Ratio = add_ratios(shares)
        top, bottom = self.to_beat[player]
        return product(cost[0], bottom) < product(top, cost[1])

    def _paths(self, player: int) -> Iterator[list[Edge]]:
        """Her other paths that would gain if the heaviest coalition joined her all along."""
        game, own = self.game, self.own[player]
        source, target, _ = game.players[player]
        spend(self.step * len(game.weights))
        company = product(game.coalitions - 1, self.heaviest)
        usage = [
            min(self.everyone, load + company + (0 if edge in own else self.weights[player]))
            for edge, load in enumerate(self.state.usage)
        ]
        path: list[Edge] = []
        exits = {source: iter(game.leaving[source] if source != target else ())}
        while exits:
            spend(1)
            node = next(reversed(exits))
            if (edge := next(exits[node], None)) is None:
                del exits[node], path[-1:]
            elif (head := game.other_end(edge, node)) not in exits and self._gains(
                player, longer := [*path, edge], usage
            ):
                if head != target:
                    path, exits[head] = longer, iter(game.leaving[head])
                elif set(longer) != own:
                    hold(memory := 200 + 8 * len(longer))
                    self.memory += memory
                    yield longer

    def _parts(self, ranges: Ranges) -> list[Ranges] | None:
        """Smaller ranges that hold every gaining coalition of these. None if the least is one."""
        members = [Member(*self.options[at], least) for at, (least, _) in ranges.items() if least]
        usage = _usage_after(self.state, members)
        if not (ranges := self._narrowed(ranges, members, usage)):
            return []
        losers = (path for player, path, _ in members if not self._gains(player, path, usage))
        if members and not (needy := set(next(losers, []))):
            return None

        def helps(at: int) -> bool:
            player, path = self.options[at]
            return not members or not needy.isdisjoint(set(path) - self.own[player])

        # Any open option would do. One that helps exists, or that member would have been dropped.
        at = next(at for at, (least, most) in ranges.items() if least < most and helps(at))
        least, most = ranges[at]
        middle = least and (least + most) // 2
        return [ranges | {at: (least, middle)}, ranges | {at: (middle + 1, most)}]

    def _narrowed(self, ranges: Ranges, members: list[Member], usage: list[int]) -> Ranges:
        """Drop each option that loses even if all who may still join its edges do."""
        room = self.game.coalitions - sum(member.size for member in members)
        spare = {player: size for player, (*_, size) in self.game.players.items()}
        for player, _, size in members:
            spare[player] -= size
        while True:
            spend(self.step * (len(usage) + len(spare) + len(ranges)) // 2)
            capped, joining, extra = {}, Counter[tuple[int, Edge]](), Counter[Edge]()
            for at, (least, most) in ranges.items():
                player, path = self.options[at]
                if most := min(most, least + room, least + spare[player]):
                    capped[at] = least, most
                    for edge in set(path) - self.own[player]:
                        joining[player, edge] += most - least
            for (player, edge), size in joining.items():
                extra[edge] += product(min(size, spare[player]), self.weights[player])
            limit = product(room, self.heaviest)
            best = [load + min(extra[edge], limit) for edge, load in enumerate(usage)]
            ranges = {at: capped[at] for at in capped if self._gains(*self.options[at], best)}
            if any(least and at not in ranges for at, (least, _) in capped.items()):
                return {}
            if len(ranges) == len(capped):
                return ranges
