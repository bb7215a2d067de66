"""The claim of `check`: the state is an equilibrium, or this player has this better path."""

from typing import Any

from ..core.arithmetic import number
from ..core.claims import require_weight, setting
from ..core.cost_sharing import exchange, gain, player_cost
from ..core.equilibrium import require_equilibrium
from ..core.game import Subsidies
from ..core.rules import as_flag, as_list, require, show, with_keys
from ..core.state import State

_DEVIATION_KEYS = ("player", "source", "target", "cost", "better_cost", "gain", "path", "nodes")


def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    with_keys(claim, "the claim", ["problem", "equilibrium", "weight", "deviation"])
    with_keys(proof, "the proof", [])
    subject = f"The state, of weight {show(require_weight(state, claim['weight']))},"
    stable = as_flag(claim["equilibrium"], "equilibrium")
    reason = "a deviation must be given exactly when the state is no equilibrium"
    require(stable == (claim["deviation"] is None), "verdict", reason)
    if claim["deviation"] is None:
        require_equilibrium(state, given)
        return f"{subject} is an equilibrium{setting(given)}."
    deviation = with_keys(claim["deviation"], "the deviation", _DEVIATION_KEYS)
    move = _verify_deviation(state, given, deviation)
    return f"{subject} is not an equilibrium{setting(given)}: {move}."


def _verify_deviation(state: State, given: Subsidies, deviation: dict[str, Any]) -> str:
    game, net = state.game, state.game.net_weights(given)
    player = game.player(deviation["player"])
    path = game.path(player, deviation["path"])
    nodes = [game.players[player][0]]
    for edge in path:
        nodes.append(game.other_end(edge, nodes[-1]))
    named = [deviation["source"], *as_list(deviation["nodes"], "nodes"), deviation["target"]]
    along = list(map(game.node, named)) == [nodes[0], *nodes, nodes[-1]]
    require(along, "deviation-nodes", "the deviation's nodes are not those of its path")
    cost = player_cost(state, net, player)
    saving = gain(state, net, *exchange(state, player, path))
    for key, value in (("cost", cost), ("better_cost", cost - saving), ("gain", saving)):
        claimed = number(deviation[key], key)
        require(claimed == value, "deviation-costs", key + " is {}, not {}", value, claimed)
    require(saving > 0, "deviation-pays", "the deviation gains {}", saving)
    return f"a player from {show(named[0])} pays {show(cost)} and could pay {show(cost - saving)}"
