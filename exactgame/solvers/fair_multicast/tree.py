"""A multicast state whose paths form a tree, seen as a broadcast game on that tree's nodes.

docs/certificates.md shows that such a state is an equilibrium exactly if no shortcut pays.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from flint import fmpq

from exactgame.model.moves import Move
from exactgame.model.network import Network
from exactgame.model.sharing import Profile
from exactgame.model.state import PathState, State, TreeState
from exactgame.solvers.fair_broadcast.shortcuts import is_plain_fair
from exactgame.sums import exact_sum

# Below this many players times edges, a search for each player takes a moment.
LEAST_SIZE = 20_000


class Shortcut(NamedTuple):
    """Unused edges that lead from one node of the tree to another, and touch no third."""

    start: int
    landing: int
    edges: tuple[int, ...]


def common_target(profile: Profile) -> int | None:
    """The one target of all players of a plain game."""
    targets = {entry.target for entry in profile.network.entries}
    if len(targets) > 1 or not is_plain_fair(profile):
        return None
    return targets.pop() if targets else profile.network.root


class MulticastTree:
    """The tree's nodes are numbered by their place in `nodes`, and its edges as in `state.edges`.

    `bare` is the broadcast game without any shortcut. A node of it may hold no player.
    """

    def __init__(self, state: PathState, nodes: list[int]) -> None:
        self.state, self.nodes = state, nodes
        self.number = {node: at for at, node in enumerate(nodes)}

    @staticmethod
    def of(state: State) -> "MulticastTree | None":
        """None unless the state is such a tree, and large enough to repay the work."""
        network = state.network
        size = len(network.entries) * len(network.tails)
        if not isinstance(state, PathState) or network.root is not None or size < LEAST_SIZE:
            return None
        if (target := common_target(state)) is None:
            return None
        ends = (end[edge] for edge in state.edges for end in (network.tails, network.heads))
        nodes = list(dict.fromkeys([target, *ends]))
        # The paths all meet at the target, so they close no cycle if they have no edge to spare.
        return MulticastTree(state, nodes) if len(nodes) == len(state.edges) + 1 else None

    @cached_property
    def bare(self) -> TreeState:
        return self.with_shortcuts([])

    def with_shortcuts(self, shortcuts: Sequence[Shortcut]) -> TreeState:
        """The broadcast game in which each shortcut is a directed edge, after those of the tree."""
        network, number, edges = self.state.network, self.number, self.state.edges
        counts = [0] * len(self.nodes)
        for source, _, size in network.entries:
            counts[number[source]] += size
        weights = [network.weights[edge] for edge in edges] + list(map(self.weight, shortcuts))
        broadcast = Network(
            names=[network.names[node] for node in self.nodes],
            index={},
            tails=[number[network.tails[edge]] for edge in edges] + [s.start for s in shortcuts],
            heads=[number[network.heads[edge]] for edge in edges] + [s.landing for s in shortcuts],
            distinct_weights=weights,
            weight_ids=range(len(weights)),
            directed=True,
            root=0,
            counts=counts,
            entries=(),
        )
        return TreeState(broadcast, range(len(edges)))

    def weight(self, shortcut: Shortcut) -> fmpq:
        weights, edges = self.state.network.weights, shortcut.edges
        return weights[edges[0]] if len(edges) == 1 else exact_sum(weights[e] for e in edges)

    def single_edges(self) -> Iterator[Shortcut]:
        """The shortcuts that pass no node outside the tree."""
        network, number, loads = self.state.network, self.number, self.state.loads
        for edge, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True)):
            if not loads[edge] and tail != head and tail in number and head in number:
                yield Shortcut(number[tail], number[head], (edge,))
                if not network.directed:
                    yield Shortcut(number[head], number[tail], (edge,))

    @cached_property
    def nearest_player(self) -> dict[int, int]:
        """For each node, a player with a shortest path among those who pass it."""
        network, paths, parent = self.state.network, self.state.paths, self.bare.parent
        nearest: dict[int, int] = {}
        for player in sorted(network.players, key=lambda each: len(paths[each])):
            node = self.number[network.entries[player].source]
            while node >= 0 and node not in nearest:
                nearest[node], node = player, parent[node]
        return nearest

    def move(self, shortcut: Shortcut) -> Move:
        """The whole path of a player who takes the shortcut. It must not land below its start."""
        start, landing = (self.state.paths[self.nearest_player[end]] for end in shortcut[:2])
        before = start[: len(start) - self.bare.depth[shortcut.start]]
        after = landing[len(landing) - self.bare.depth[shortcut.landing] :]
        return Move(self.nearest_player[shortcut.start], before + shortcut.edges + after)
