"""The claim of `check`: the state is an equilibrium, or these players have these better paths."""

from typing import Any

from ..core.arithmetic import number
from ..core.claims import require_weight, setting
from ..core.coalitions import rates_after, read_coalition
from ..core.cost_sharing import Rates, cost_at, player_cost, rates_along
from ..core.equilibrium import require_equilibrium, require_nobody_moves_alone
from ..core.game import Subsidies
from ..core.long_numbers import metered
from ..core.notion import with_notion
from ..core.rules import as_flag, as_list, require, show, with_keys
from ..core.state import State

_DEVIATION_KEYS = ("player", "source", "target", "cost", "better_cost", "gain", "path", "nodes")


@with_notion("alpha", "coalitions")
def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    with_keys(claim, "the claim", ["problem", "equilibrium", "weight", "deviation"], ["coalition"])
    with_keys(proof, "the proof", [])
    subject = f"The state, of weight {show(require_weight(state, claim['weight']))},"
    stable = as_flag(claim["equilibrium"], "equilibrium")
    alone, together = claim["deviation"], claim.get("coalition", claim["deviation"])
    reason = "a deviation must be given exactly when the state is no equilibrium"
    require(stable == (together is None) and (alone is None or not stable), "verdict", reason)
    if alone is None and together is None:
        require_equilibrium(state, given)
        return f"{subject} is an equilibrium{setting(given)}."
    if claim.get("coalition") is not None:
        move = _verify_coalition(state, given, together)
    if alone is None:
        require_nobody_moves_alone(state, given)
    else:
        player = state.game.player(with_keys(alone, "the deviation", _DEVIATION_KEYS)["player"])
        rates = rates_along(state, player, state.game.path(player, alone["path"]))
        move = _verify_deviation(state, given, alone, rates)
    return f"{subject} is not an equilibrium{setting(given)}: {move}."


def _verify_coalition(state: State, given: Subsidies, listed: object) -> str:
    keys = [*_DEVIATION_KEYS, "count"]
    entries = [with_keys(each, "a member", keys) for each in as_list(listed, "the coalition")]
    members = read_coalition(state, [[e["player"], e["path"], e["count"]] for e in entries])
    moves = [
        _verify_deviation(state, given, entry, rates)
        for entry, rates in zip(entries, rates_after(state, members), strict=True)
    ]
    size = show(sum(member.size for member in members))
    return f"nobody moves alone, but {size} players gain together; among them, {moves[0]}"


def _verify_deviation(
    state: State, given: Subsidies, deviation: dict[str, Any], rates: Rates
) -> str:
    """`rates` are her parts of the edges of her new path, in its order."""
    game, net = state.game, state.game.net_weights(given)
    player = game.player(deviation["player"])
    nodes = [game.players[player][0]]
    for edge in rates:
        nodes.append(game.other_end(edge, nodes[-1]))
    named = [deviation["source"], *as_list(deviation["nodes"], "nodes"), deviation["target"]]
    along = list(map(game.node, named)) == [nodes[0], *nodes, nodes[-1]]
    require(along, "deviation-nodes", "the deviation's nodes are not those of its path")
    cost, better = player_cost(state, net, player), metered(cost_at(net, rates))
    for key, value in (("cost", cost), ("better_cost", better), ("gain", cost - better)):
        claimed = number(deviation[key], key)
        require(claimed == value, "deviation-costs", key + " is {}, not {}", value, claimed)
    require(
        cost > better * game.alpha, "deviation-pays", "the deviation gains only {}", cost - better
    )
    return f"a player from {show(named[0])} pays {show(cost)} and could pay {show(better)}"
