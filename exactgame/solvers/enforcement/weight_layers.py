"""Theorem 6's algorithm: split the weights into layers, and pack subsidies in each."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from flint import fmpq

from exactgame.clock import Clock
from exactgame.model.numbers import ONE, ZERO, sort_key
from exactgame.model.over_e import sign_over_e
from exactgame.model.state import TreeState
from exactgame.sums import exact_sum


class Layer(NamedTuple):
    """A copy of the graph: edges that reach `threshold` weigh `height` in it, the rest 0."""

    threshold: fmpq
    height: fmpq


def layers_of(weights: Iterable[fmpq]) -> list[Layer]:
    """The layers that add up to these weights, lowest first."""
    layers, below = [], ZERO
    for weight in sorted(weights, key=sort_key):
        if weight != below:
            layers.append(Layer(weight, weight - below))
            below = weight
    return layers


def unpaid_shares(state: TreeState, heavy: list[int]) -> Iterator[tuple[int, int, fmpq]]:
    """(node, p, q): in one layer, players pay the share p + q/e of the edge above the node.

    `heavy` lists, in preorder, the nodes whose edges have weight in the layer. Those that are
    not named are fully subsidised. An edge with m heavy edges at or below it has the virtual
    cost ln(m / (m - 1)). Each path stays unsubsidised until these would add up to 1, that is,
    until the product of the m / (m - 1) would pass e.
    """
    first, after = state.preorder_spans
    starts = [first[node] for node in heavy]
    # For each unsubsidised ancestor: its subtree's end, and its product.
    products = [(len(heavy), ONE)]
    place = 0
    while place < len(heavy):
        while products[-1][0] <= place:
            products.pop()
        node, product = heavy[place], products[-1][1]
        crowd = bisect_left(starts, after[node], place) - place
        if crowd > 1 and _below_e(extended := product * fmpq(crowd, crowd - 1)):
            products.append((place + crowd, extended))
            yield node, 1, ZERO
            place += 1
        else:
            yield node, crowd, -crowd * product
            place += crowd


def _below_e(value: fmpq) -> bool:
    thousandths = (1000 * value).floor()  # Settles nearly every case without long products.
    return thousandths < 2718 if thousandths != 2718 else sign_over_e(-ONE, value) < 0


def packed_subsidies(state: TreeState, clock: Clock) -> dict[int, tuple[fmpq, fmpq]]:
    """(p, q) for each edge of a minimum spanning tree: the subsidies p + q/e enforce it.

    Only the tree's own weights are split, since layers with the same heavy tree edges get
    proportional subsidies.
    """
    weight = {node: state.network.weights[state.parent_edge[node]] for node in state.order}
    heavy = sorted(state.order, key=state.preorder_spans[0].__getitem__)
    constant = dict(weight)
    over_e: dict[int, list[fmpq]] = {node: [] for node in weight}
    layers = layers_of(weight.values())
    for done, (threshold, height) in enumerate(layers):
        clock.check()
        clock.report(f"layer {done + 1:,} of {len(layers):,}")
        heavy = [node for node in heavy if weight[node] >= threshold]
        for node, whole, part in unpaid_shares(state, heavy):
            constant[node] -= height * whole
            if part:
                over_e[node].append(-height * part)
                if len(over_e[node]) > 64:
                    over_e[node] = [exact_sum(over_e[node])]
    subsidies = {}
    for node in weight:
        clock.check()
        subsidies[state.parent_edge[node]] = constant[node], exact_sum(over_e.pop(node))
    return subsidies
