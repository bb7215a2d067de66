"""Where the nodes go: at the game's coordinates, on a tidy tree, or for a path, on an arc."""

import cmath
import math
from collections import Counter
from collections.abc import Mapping
from itertools import accumulate, chain, count
from statistics import median

from exactgame.drawing.geometry import Box, Point
from exactgame.drawing.graph.game_view import GameView
from exactgame.drawing.graph.tree_layout import TidyTree
from exactgame.model.network import Network
from exactgame.model.numbers import exact, to_float
from exactgame.model.spanning_trees import edges_by_weight, greedy_forest
from exactgame.model.state import Forest, TreeState

PAGE_WIDTH, PAGE_HEIGHT = 1000.0, 760.0
_LEVEL_GAP = 62.0
_ROW_GAP = 48.0
_LONGEST_STRAIGHT_PATH = 12
_NODE_SPACING = 15.0


def has_coordinates(view: GameView) -> bool:
    """Whether enough nodes have coordinates, and not all the same, to draw by them."""
    given = view.game.coordinates
    return 2 * len(given) >= len(view.network.names) and len(set(given.values())) > 1


def spanning_forest(view: GameView) -> Forest:
    """The state if it is a tree; otherwise a spanning forest with as much of it as fits."""
    state, network = view.state, view.network
    if isinstance(state, TreeState):
        return state
    edges = greedy_forest(network, chain(state.edges, edges_by_weight(network)))
    targets = Counter(entry.target for entry in network.entries)
    return Forest(network, edges, targets.most_common(1)[0][0] if targets else 0)


def coordinate_positions(view: GameView, forest: Forest, labelled: bool) -> list[Point]:
    """The coordinates, north up, at a scale that leaves room for labels on a typical edge."""
    network = view.network
    known = _on_unit_square(view)
    _place_by_neighbours(view, known)
    places = [known.get(node, 0j) for node in range(len(network.names))]
    lengths = [abs(places[node] - places[forest.parent[node]]) for node in forest.order]
    typical = median([length for length in lengths if length > 1e-6] or [1])
    scale = min(2 * PAGE_WIDTH, 95 / typical) if labelled else PAGE_WIDTH
    return [place * scale for place in places]


def _on_unit_square(view: GameView) -> dict[int, Point]:
    # Scaled exactly, since coordinates may be beyond floats, or differ only beyond their digits.
    given = view.game.coordinates
    xs, ys = ([exact(point[axis]) for point in given.values()] for axis in (0, 1))
    left, top = min(xs), max(ys)
    side = max(max(xs) - left, top - min(ys))
    return {
        view.network.index[name]: complex(to_float((x - left) / side), to_float((top - y) / side))
        for name, x, y in zip(given, xs, ys, strict=True)
    }


def _place_by_neighbours(view: GameView, known: dict[int, Point]) -> None:
    """Put each node without coordinates near its neighbours."""
    network = view.network

    def neighbours(node: int) -> list[int]:
        edges = dict.fromkeys(network.leaving[node] + network.entering[node])
        return [network.other_end(edge, node) for edge in edges]

    queue = list(known) if len(known) < len(network.names) else []
    for node in queue:
        for unplaced in neighbours(node):
            if unplaced not in known:
                near = [known[other] for other in neighbours(unplaced) if other in known]
                known[unplaced] = sum(near) / len(near) + cmath.rect(0.03, 2.4 * unplaced)
                queue.append(unplaced)


def spread(places: list[Point]) -> list[Point]:
    """Move any node that would hide another to a free spot close by."""
    taken: dict[tuple[int, int], list[Point]] = {}
    moved = []
    for place in places:
        for attempt in count():
            spot = place + cmath.rect(1.5 * _NODE_SPACING * math.sqrt(attempt), 2.4 * attempt)
            x, y = int(spot.real // _NODE_SPACING), int(spot.imag // _NODE_SPACING)
            near = (taken.get((x + i, y + j), ()) for i in (-1, 0, 1) for j in (-1, 0, 1))
            if all(abs(spot - other) >= _NODE_SPACING for other in chain(*near)):
                break
        taken.setdefault((x, y), []).append(spot)
        moved.append(spot)
    return moved


class TreeLayout:
    """Places with room for labels of these widths; without any, places that fill a page."""

    def __init__(
        self,
        network: Network,
        forest: Forest,
        node_widths: Mapping[int, float],
        edge_widths: Mapping[int, float],
    ) -> None:
        inside = {forest.parent_edge[node] for node in forest.order}
        ends = enumerate(zip(network.tails, network.heads, strict=True))
        self.links = [(u, v) for edge, (u, v) in ends if edge not in inside and u != v]
        self.tree = TidyTree(forest.parent, self.links)
        self.labelled = bool(node_widths)
        self.widths = widths = [node_widths.get(node, 0.0) for node in range(len(forest.parent))]
        for node in forest.order:
            widths[node] = max(widths[node], edge_widths.get(forest.parent_edge[node], 0.0))

    def on_an_arc(self) -> list[Point] | None:
        """A ring or a fan, if the tree is a path that a straight line would serve badly."""
        line, size = _as_path(self.tree), len(self.widths)
        if size < 3 or not line:
            return None
        one_arm = len(self.tree.children[line[0]]) == 1
        if size <= _LONGEST_STRAIGHT_PATH and not (one_arm and self.links):
            return None
        step = min(50, math.pi * PAGE_HEIGHT / size)
        if self.labelled:
            step = min(120, max(62.0, 0.8 * max(self.widths) + 26))
        spokes = sum(line[0] in link for link in self.links)
        return (_fan if spokes > 2 and 2 * spokes > len(self.links) else _ring)(line, step)

    def in_levels(self) -> list[list[Point]]:
        """The tree from the top down and from left to right, the better fit to a page first."""
        tree, widths = self.tree, self.widths
        if not self.labelled:
            return [_squeezed(list(map(complex, tree.offsets([1.0] * len(widths)), tree.depth)))]
        return sorted([self._top_down(), self._left_to_right()], key=page_share)

    def _top_down(self) -> list[Point]:
        across = self.tree.offsets([max(48.0, width + 30) for width in self.widths])
        return list(map(complex, across, self._depths(across, [_LEVEL_GAP] * len(across))))

    def _left_to_right(self) -> list[Point]:
        across = self.tree.offsets([_ROW_GAP] * len(self.widths))
        gaps = [max(_LEVEL_GAP, width + 40) for width in self.widths]
        return list(map(complex, self._depths(across, gaps), across))

    def _depths(self, across: list[float], gaps: list[float]) -> list[float]:
        """Each node's distance from the top. A wide fan needs depth, or its edges merge."""
        depth = self.tree.depth
        needed = [0.0] * (max(depth) + 1)
        for node, parent in enumerate(self.tree.parent):
            if parent >= 0:
                reach = min(abs(across[node] - across[parent]) / 2, 600)
                needed[depth[node]] = max(needed[depth[node]], gaps[node], reach)
        between = (max(depth[u], depth[v]) for u, v in self.links if abs(depth[u] - depth[v]) == 1)
        for level, crossing in Counter(between).items():
            needed[level] += min(30 * (crossing - 1), 120)
        levels = list(accumulate(needed))
        return [levels[level] for level in depth]


def _as_path(tree: TidyTree) -> list[int]:
    """The nodes in order, starting at the top one and wrapping round, if the tree is a path."""
    tops = tree.children[-1]
    arms = [[node] for node in tree.children[tops[0]]]
    if len(tops) > 1 or len(arms) not in (1, 2):
        return []
    for arm in arms:
        while len(below := tree.children[arm[-1]]) == 1:
            arm.append(below[0])
    line = [*tops, *arms[0], *(reversed(arms[1]) if arms[1:] else ())]
    return line if len(line) == len(tree.parent) else []


def _ring(line: list[int], step: float) -> list[Point]:
    places, turn = [0j] * len(line), 2 * math.pi / len(line)
    for position, node in enumerate(line):
        places[node] = cmath.rect(max(step / turn, 72), position * turn - math.pi / 2)
    return places


def _fan(line: list[int], step: float) -> list[Point]:
    """The first node in the middle, and the others on an arc under it."""
    places, gaps = [0j] * len(line), len(line) - 2
    turn = min(math.pi / 5, max(math.pi / gaps, min(math.pi / 9, math.tau / (gaps + 2))))
    for position, node in enumerate(line[1:]):
        places[node] = cmath.rect(step / turn, math.pi / 2 + (gaps / 2 - position) * turn)
    return places


def page_share(places: list[Point]) -> float:
    """How many pages across or down the places reach, whichever is more."""
    box = Box.holding(places)
    return max(box.width / PAGE_WIDTH, box.height / (0.8 * PAGE_HEIGHT))


def _squeezed(places: list[Point]) -> list[Point]:
    box = Box.holding(places)
    across = min(48, PAGE_WIDTH / max(box.width, 1))
    down = min(max(_LEVEL_GAP, across * box.width / 8), PAGE_HEIGHT / max(box.height, 1))
    return [complex(place.real * across, place.imag * down) for place in places]
