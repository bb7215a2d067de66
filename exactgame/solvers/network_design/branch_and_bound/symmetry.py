"""Symmetries of an undirected broadcast game, so that like subproblems are searched only once."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any

from exactgame.model.arborescence import Units
from exactgame.model.network import Network
from exactgame.solvers.network_design.branch_and_bound.subproblem import Commodity, Split

_MOST_SYMMETRIES = 400
_MOST_TRIALS = 100_000


class Symmetry:
    """Permutations of the nodes and of the edges, each listing only what it moves."""

    def __init__(self, network: Network, nodes: dict[int, int], edges: dict[int, int]) -> None:
        self.nodes, self.edges = nodes, edges
        ends = {end for edge in edges for end in (network.tails[edge], network.heads[edge])}
        self._touched = sorted(ends, key=lambda node: -len(network.leaving[node]))

    def keeps(self, commodity: Commodity) -> bool:
        """Whether it maps the subproblem to itself."""
        nodes, edges, exits = self.nodes, self.edges, commodity.exits
        for node in self._touched:
            ways, images = exits(node), exits(nodes.get(node, node))
            if len(ways) != len(images) or any(edges.get(e, e) not in images for e in ways):
                return False
        return True

    def step(self, names: Sequence[str]) -> list[Any]:
        nodes = [[names[node], names[image]] for node, image in self.nodes.items()]
        return ["symmetry", nodes, list(map(list, self.edges.items()))]


class Symmetries:
    """Swaps of twins, which have equal counts and neighbourhoods, and some other symmetries."""

    def __init__(self, network: Network, units: Sequence[Units]) -> None:
        self.network = network
        # For each node and neighbour, the edges between them, lightest first, and their weights.
        self._links: list[dict[int, list[int]]] = [defaultdict(list) for _ in network.names]
        for node, edges in enumerate(network.leaving):
            for edge in sorted(edges, key=units.__getitem__):
                self._links[node][network.other_end(edge, node)].append(edge)
        self._weights = [
            {other: tuple(map(units.__getitem__, edges)) for other, edges in links.items()}
            for links in self._links
        ]
        classes: defaultdict[object, list[int]] = defaultdict(list)
        self._twins, self._colours = [], []
        looped = (u for u, v in zip(network.tails, network.heads, strict=True) if u == v)
        pinned = {network.root, *looped}
        for node, weights in enumerate(self._weights):
            size = -node if node in pinned else network.counts[node]
            self._twins.append(twins := classes[size, frozenset(weights.items())])
            # Twins keep their order, or their swaps would crowd out all other symmetries.
            self._colours.append((size, len(twins), sorted(weights.values())))
            twins.append(node)
        self._swap = cache(lambda first, second: self._symmetry({first: second, second: first}))
        self._others = list(map(self._symmetry, islice(self._mappings(), _MOST_SYMMETRIES)))

    def _symmetry(self, nodes: dict[int, int]) -> Symmetry:
        edges: dict[int, int] = {}
        for node, image in nodes.items():
            for other, links in self._links[node].items():
                edges.update(zip(links, self._links[image][nodes.get(other, other)], strict=True))
        return Symmetry(self.network, nodes, {e: f for e, f in edges.items() if e != f})

    def _mappings(self) -> Iterator[dict[int, int]]:
        """Backtracking: each node's image is a neighbour of the image of an earlier neighbour."""
        order, anchor = self._depth_first()
        image: dict[int, int] = {}
        taken: set[int] = set()
        options = [iter(order[:1])]
        for _ in range(_MOST_TRIALS):
            node = order[len(options) - 1]
            taken.discard(image.pop(node, -1))
            fitting = (to for to in options[-1] if to not in taken and self._fits(node, to, image))
            if (chosen := next(fitting, None)) is None:
                options.pop()
                if not options:
                    return
                continue
            image[node] = chosen
            taken.add(chosen)
            if len(options) < len(order):
                options.append(iter(self._weights[image[anchor[order[len(options)]]]]))
            elif moved := {old: new for old, new in image.items() if old != new}:
                yield moved

    def _fits(self, node: int, candidate: int, image: dict[int, int]) -> bool:
        return self._colours[node] == self._colours[candidate] and all(
            self._weights[candidate].get(image[other]) == weights
            for other, weights in self._weights[node].items()
            if other in image
        )

    def _depth_first(self) -> tuple[list[int], dict[int, int]]:
        assert self.network.root is not None
        anchor, stack = {}, [(self.network.root, -1)]
        while stack:
            node, above = stack.pop()
            if node not in anchor:
                anchor[node] = above
                stack += [(other, node) for other in self._weights[node]]
        return list(anchor), anchor

    def orbit(self, commodity: Commodity, split: Split) -> dict[tuple[int, int], Symmetry]:
        """The other tips and edges to which a symmetry of the subproblem maps the split."""
        tip, edge = commodity.tip_of(split.player), split.edge
        head = self.network.other_end(edge, tip)
        swaps = (
            self._swap(min(node, twin), max(node, twin))
            for node in (tip, head)
            for twin in self._twins[node][:_MOST_SYMMETRIES]
            if twin != node
        )
        found: dict[tuple[int, int], Symmetry] = {}
        for symmetry in (*swaps, *self._others):
            image = symmetry.nodes.get(tip, tip), symmetry.edges.get(edge, edge)
            fresh = image != (tip, edge) and image not in found
            if fresh and commodity.is_open(*image) and symmetry.keeps(commodity):
                found[image] = symmetry
        return found
