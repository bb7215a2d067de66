"""A spanning tree that exchanges edges in place, and keeps its loads up to date."""

from exactgame.model.state import TreeState


class MovingTree:
    """A node also stands for the edge to its parent, whose load is `below[node]`."""

    def __init__(self, state: TreeState) -> None:
        self.network, self.nodes = state.network, state.order
        self.parent, self.parent_edge = state.parent.copy(), state.parent_edge.copy()
        self.below = state.players_below.copy()
        self.below[state.root] += 1

    def state(self) -> TreeState:
        return TreeState(self.network, [self.parent_edge[node] for node in self.nodes])

    def cycle(self, node: int, edge: int) -> tuple[list[int], list[int]]:
        """The ways up from a node, and from its edge's other end, to where they meet."""
        parent, below = self.parent, self.below
        left, joined, here, there = [], [], node, self.network.other_end(edge, node)
        # Loads grow towards the root, so the side with the smaller one is not yet at the meeting.
        while here != there:
            if below[here] <= below[there]:
                left.append(here)
                here = parent[here]
            else:
                joined.append(there)
                there = parent[there]
        return left, joined

    def exchange(self, left: list[int], edge: int, joined: list[int], dropped: int = 0) -> None:
        """Take `edge` for that of `left[dropped]`. The edges between them turn round."""
        parent, parent_edge, below = self.parent, self.parent_edge, self.below
        moving = load = below[left[dropped]]
        for node in left[dropped + 1 :]:
            below[node] -= moving
        for node in joined:
            below[node] += moving
        above = self.network.other_end(edge, left[0])
        for node in left[: dropped + 1]:
            parent[node], above = above, node
            parent_edge[node], edge = edge, parent_edge[node]
            below[node], load = load, moving - below[node]

    def load_changes(
        self, left: list[int], edge: int, joined: list[int], dropped: int
    ) -> list[tuple[int, int, int]]:
        """Each edge of the cycle, with its load before and after that exchange."""
        up, below, moving = self.parent_edge, self.below, self.below[left[dropped]]
        # An edge that turns round carries the movers who did not use it before.
        changes = [(up[node], below[node], abs(below[node] - moving)) for node in left]
        changes += [(up[node], below[node], below[node] + moving) for node in joined]
        return [(edge, 0, moving), *changes]
