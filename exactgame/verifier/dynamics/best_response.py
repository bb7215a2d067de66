"""The claim of `dynamics`: each step is a best response, with these costs and potentials."""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ..core.arithmetic import sum_ratios, total
from ..core.claims import require_derived, require_weight, state_key
from ..core.cost_sharing import exchange, gain, player_cost
from ..core.equilibrium import has_better_path, prices, require_equilibrium
from ..core.game import Subsidies
from ..core.rules import as_list, reject, require, show, with_keys
from ..core.state import State, read_state

MOST_PLAYERS_FOR_POTENTIAL = 20_000
_STEP_KEYS = ("player", "count", "path", "cost", "better_cost", "potential")


class _MovingState(State):
    """A state that moves. `paths` holds the paths that differ from those of the start."""

    def __init__(self, start: State) -> None:
        super().__init__(start.game)
        self.start, self.loads = start, list(start.loads)

    def path(self, player: int) -> list[int]:
        return self.paths[player] if player in self.paths else self.start.path(player)

    def shift(self, left: list[int], joined: list[int], count: int) -> None:
        for edges, change in ((left, -count), (joined, count)):
            for edge in edges:
                self.loads[edge] += change


def _potential_change(net: list[Fraction], changes: list[tuple[int, int, int]]) -> Fraction:
    """The change of Rosenthal's potential as each edge goes from one load to another.

    An edge adds its net weight over k for each k up to its load; `from_load` collects these terms.
    """
    from_load: dict[int, Fraction] = defaultdict(Fraction)
    for edge, before, after in changes:
        from_load[before] += net[edge]
        from_load[after] -= net[edge]
    terms, weight = [], Fraction(0)
    for low, high in pairwise(sorted(from_load)):
        if weight := weight + from_load[low]:
            terms.append(weight * sum_ratios([(1, k) for k in range(low + 1, high + 1)]))
    return total(terms)


def _replay(
    now: _MovingState, net: list[Fraction], step: dict[str, Any], potential: Fraction | None
) -> Fraction | None:
    """A best response of the first player of a group is one for each who follows her."""
    player = now.game.player(step["player"])
    path, count = now.game.path(player, step["path"]), now.game.players[player][2]
    left, joined = exchange(now, player, path)
    cost, saving = player_cost(now, net, player), gain(now, net, left, joined)
    require(saving > 0, "step-pays", "a step gains {}", saving)
    before = {edge: now.loads[edge] for edge in left + joined}
    now.paths[player] = path
    now.shift(left, joined, 1)
    best = not has_better_path(now, prices(now, net), player)
    require(best, "step-best", "a step is no best response")
    now.shift(left, joined, count - 1)
    if potential is not None:
        changes = [(edge, load, now.loads[edge]) for edge, load in before.items()]
        potential += _potential_change(net, changes)
    costs = {"cost": cost, "better_cost": cost - saving}
    require_derived(step, count=Fraction(count), potential=potential, **costs)
    return potential


def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    game, net, key = state.game, state.game.net_weights(given), state_key(state.game)
    needed = ["problem", "equilibrium", "initial_potential", "steps", "weight", key]
    with_keys(claim, "the claim", needed)
    with_keys(proof, "the proof", [])
    now, potential = _MovingState(state), None
    if claim["initial_potential"] is not None:
        if sum(size for *_, size in game.players.values()) > MOST_PLAYERS_FOR_POTENTIAL:
            reject("shape", "the potential of so many players is not written out")
        potential = _potential_change(net, [(e, 0, n) for e, n in enumerate(state.loads) if n])
    require_derived(claim, initial_potential=potential)
    steps = as_list(claim["steps"], "steps")
    for step in steps:
        potential = _replay(now, net, with_keys(step, "a step", _STEP_KEYS), potential)
    sentence = f"Each step listed ({len(steps)}) is a best response and lowers the potential."
    if claim[key] is None:
        require_derived(claim, equilibrium=None, weight=None)
        return sentence
    final = read_state(game, claim)
    require(_is_reached(now, final, net), "steps-arrive", "the steps end in another state")
    require_derived(claim, equilibrium=True)
    require_equilibrium(final, given)
    weight = require_weight(final, claim["weight"])
    return f"{sentence} The final state is an equilibrium of weight {show(weight)}."


def _is_reached(now: _MovingState, final: State, net: list[Fraction]) -> bool:
    """A final tree may differ from the paths reached, but only in edges that cost nothing."""
    players = now.game.players
    if final.tree is None:
        return all(final.path(player) == now.path(player) for player in players)
    if not now.paths:
        return final.loads == now.loads
    changed = (set(final.path(player)).symmetric_difference(now.path(player)) for player in players)
    return not any(net[edge] for edges in changed for edge in edges)
