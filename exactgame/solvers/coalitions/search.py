"""Finding a coalition whose members all gain, by branch and bound on how many take each path."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.costs import better_response, cost_of
from exactgame.model.numbers import ZERO
from exactgame.model.sharing import in_proportion
from exactgame.model.shortest_paths import cheapest_path
from exactgame.model.state import State
from exactgame.solvers.coalitions.members import Coalition, Member, loads_after


class _Option(NamedTuple):
    """From `least` to `most` players of a group take `path`, and so join the edges `joined`."""

    player: int
    path: tuple[int, ...]
    joined: frozenset[int]
    least: int
    most: int


def lone_movers(state: State, net: Sequence[fmpq], clock: Clock) -> Iterator[Member]:
    for player in clock.watching(state.network.players):
        if better := better_response(state, net, player):
            yield Member(player, better[1], 1)


def gaining_coalition(state: State, net: Sequence[fmpq], clock: Clock) -> Coalition | None:
    """A coalition within the network's size limit; None iff the state is an equilibrium."""
    if alone := next(lone_movers(state, net, clock), None):
        return [alone]
    return _Search(state, net, clock).run() if state.network.coalitions > 1 else None


class _Search:
    """A member who keeps her path can be left out, so only other paths are options."""

    def __init__(self, state: State, net: Sequence[fmpq], clock: Clock) -> None:
        self.state, self.network, self.net, self.clock = state, state.network, net, clock
        self.weights = self.network.whole_player_weights
        self.sizes = {p: self.network.demand(p).size for p in self.network.players}
        alpha = self.network.alpha
        self.to_beat = {p: cost_of(state, net, p) / alpha for p in clock.watching(self.sizes)}
        self.heaviest = max(map(self.weights.__getitem__, self.sizes))
        self.everyone = sum(size * self.weights[p] for p, size in self.sizes.items())

    def run(self) -> Coalition | None:
        stack = [[option for player in self.sizes for option in self._options(player)]]
        while stack:
            self.clock.report("looking for a coalition")
            if not (options := self._narrowed(stack.pop())):
                continue
            sure = _sure_members(options)
            loser = self._loser(sure)
            if sure and loser is None:
                return self._without_idle_members(sure)
            # A member who does not gain yet needs company on her path.
            at, option = next(
                (at, option)
                for at, option in enumerate(options)
                if option.least < option.most
                and (loser is None or not option.joined.isdisjoint(loser.path))
            )
            middle = option.least and (option.least + option.most) // 2
            for part in option._replace(most=middle), option._replace(least=middle + 1):
                stack.append([*options[:at], part, *options[at + 1 :]])
        return None

    def _options(self, player: int) -> Iterator[_Option]:
        """The paths on which she would gain with the best company that the size limit allows."""
        network, own, weight = self.network, self.state.path(player), self.weights[player]
        source, target, size = network.demand(player)
        company = (network.coalitions - 1) * self.heaviest
        prices = [
            in_proportion(
                cost, weight, min(self.everyone, load + weight * (e not in own) + company)
            )
            for e, (cost, load) in enumerate(zip(self.net, self.state.sharing.usage, strict=True))
        ]
        ahead: dict[int, fmpq] = {}
        limit = self.to_beat[player]
        stack: list[tuple[tuple[int, ...], tuple[int, ...], fmpq]] = [((source,), (), ZERO)]
        while stack:
            self.clock.check()
            nodes, path, cost = stack.pop()
            if (node := nodes[-1]) not in ahead:
                onward = cheapest_path(network, node, target, prices.__getitem__, ZERO, limit)
                ahead[node] = onward[0] if onward else limit
            if cost + ahead[node] >= limit:
                continue
            if node != target:
                for edge in network.leaving[node]:
                    if (head := network.other_end(edge, node)) not in nodes:
                        stack.append(((*nodes, head), (*path, edge), cost + prices[edge]))
            elif path != own:
                yield _Option(player, path, frozenset(path).difference(own), 0, size)

    def _narrowed(self, options: list[_Option]) -> list[_Option]:
        """Drop the options that cannot gain even with all their company; all, if a sure one."""
        sure = _sure_members(options)
        room, spare = self.network.coalitions - sum(m.size for m in sure), dict(self.sizes)
        for player, _, size in sure:
            spare[player] -= size
        options = [
            o._replace(most=most)
            for o in options
            if (most := min(o.most, o.least + min(room, spare[o.player])))
        ]
        loads = loads_after(self.state, sure)
        while True:
            most_loads, kept = self._most_loads(options, loads, spare, room), []
            for option in self.clock.watching(options):
                if self._gains(option.player, option.path, most_loads):
                    kept.append(option)
                elif option.least:
                    return []
            if len(kept) == len(options):
                return kept
            options = kept

    def _most_loads(
        self, options: list[_Option], loads: list[int], spare: dict[int, int], room: int
    ) -> list[int]:
        joiners: defaultdict[int, Counter[int]] = defaultdict(Counter)
        for player, _, joined, least, most in options:
            for edge in joined:
                joiners[edge][player] += most - least
        most_loads = list(loads)
        for edge, sizes in joiners.items():
            weight = sum(min(size, spare[p]) * self.weights[p] for p, size in sizes.items())
            most_loads[edge] += min(weight, room * self.heaviest)
        return most_loads

    def _gains(self, player: int, path: tuple[int, ...], loads: list[int]) -> bool:
        shares = (in_proportion(self.net[e], self.weights[player], loads[e]) for e in path)
        return bool(sum(shares, ZERO) < self.to_beat[player])

    def _loser(self, coalition: Coalition) -> Member | None:
        loads = loads_after(self.state, coalition)
        return next((m for m in coalition if not self._gains(m.player, m.path, loads)), None)

    def _without_idle_members(self, coalition: list[Member]) -> Coalition:
        for member in list(coalition):
            rest = [other for other in coalition if other != member]
            if rest and self._loser(rest) is None:
                coalition = rest
        return coalition


def _sure_members(options: list[_Option]) -> list[Member]:
    return [Member(option.player, option.path, option.least) for option in options if option.least]
