"""A coalition's move, and what each of its members gains."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq

from exactgame.model.costs import cost_of, prices_for
from exactgame.model.moves import player_json
from exactgame.model.numbers import ONE, ZERO
from exactgame.model.sharing import in_proportion
from exactgame.model.state import State


class Member(NamedTuple):
    """`size` players of one node or entry, who move to `path`. The rest of their group stays."""

    player: int
    path: tuple[int, ...]
    size: int


Coalition: TypeAlias = Sequence[Member]


def loads_after(state: State, coalition: Coalition) -> list[int]:
    """The players' weight on each edge once the coalition has moved."""
    loads = list(state.sharing.usage)
    for player, path, size in coalition:
        weight = size * state.network.whole_player_weights[player]
        for edge in state.path(player):
            loads[edge] -= weight
        for edge in path:
            loads[edge] += weight
    return loads


def shares_after(state: State, coalition: Coalition) -> list[dict[int, fmpq]]:
    """For each member, her part of each edge of her new path."""
    network = state.network
    if network.priority:
        [(player, path, _)] = coalition
        share_of = prices_for(state, [ONE] * len(network.tails), player)
        return [{edge: share_of(edge) for edge in path}]
    loads, weights = loads_after(state, coalition), network.whole_player_weights
    return [
        {edge: in_proportion(ONE, weights[player], loads[edge]) for edge in path}
        for player, path, _ in coalition
    ]


def member_costs(
    state: State, net: Sequence[fmpq], coalition: Coalition
) -> list[tuple[fmpq, fmpq]]:
    """What each member pays before the move and after it."""
    return [
        (cost_of(state, net, member.player), sum((net[e] * x for e, x in shares.items()), ZERO))
        for member, shares in zip(coalition, shares_after(state, coalition), strict=True)
    ]


def gain_rates(state: State, coalition: Coalition) -> list[dict[int, fmpq]]:
    """For each member: her cost less alpha times her new cost is the sum of rate * net weight."""
    rows = []
    for (player, *_), shares in zip(coalition, shares_after(state, coalition), strict=True):
        rates = {edge: state.sharing.user_pays(player, edge, ONE) for edge in state.path(player)}
        for edge, share in shares.items():
            rates[edge] = rates.get(edge, ZERO) - state.network.alpha * share
        rows.append(rates)
    return rows


def coalition_step(state: State, coalition: Coalition) -> list[Any]:
    """The step of a proof that opens a case for each member: that she does not gain."""
    members = [
        [player_json(state.network, player), list(path), str(fmpq(size))]
        for player, path, size in coalition
    ]
    return ["coalition", members]


def refutation(state: State, coalition: Coalition) -> dict[str, Any]:
    """The proof that a state which this coalition leaves needs some subsidy."""
    cases = [["bound", [[0, "1"]], []] for _ in coalition]
    return {"cases": [coalition_step(state, coalition), *cases]}
