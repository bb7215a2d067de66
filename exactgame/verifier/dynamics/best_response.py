"""The claim of `dynamics`: each step is a best response, with these costs and potentials."""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ..core.arithmetic import sum_ratios, total
from ..core.equilibrium import exchange, gain, has_better_path, require_equilibrium
from ..core.game import Subsidies
from ..core.rules import as_list, reject, require, show, with_keys
from ..core.state import State, read_state
from ..network_design.proof_tree import require_keys, state_key
from ..stability.check import require_weight

MOST_PLAYERS_FOR_POTENTIAL = 20_000
_STEP_KEYS = ("player", "count", "path", "cost", "better_cost", "potential")


class _Play(State):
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


def _rise(net: list[Fraction], changes: list[tuple[int, int, int]]) -> Fraction:
    """The change of potential as each edge goes from one load to another.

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
    play: _Play, net: list[Fraction], step: dict[str, Any], potential: Fraction | None
) -> Fraction | None:
    """A best response of the first player of a group is one for each who follows her."""
    player = play.game.player(step["player"])
    path, count = play.game.path(player, step["path"]), play.game.players[player][2]
    left, joined = exchange(play, player, path)
    cost, saving = gain(play, net, play.path(player), []), gain(play, net, left, joined)
    require(saving > 0, "step-pays", "a step gains {}", saving)
    before = {edge: play.loads[edge] for edge in left + joined}
    play.paths[player] = path
    play.shift(left, joined, 1)
    require(not has_better_path(play, net, player), "step-best", "a step is no best response")
    play.shift(left, joined, count - 1)
    if potential is not None:
        potential += _rise(net, [(edge, load, play.loads[edge]) for edge, load in before.items()])
    costs = {"cost": cost, "better_cost": cost - saving}
    require_keys(step, count=Fraction(count), potential=potential, **costs)
    return potential


def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    game, net, key = state.game, state.game.net_weights(given), state_key(state.game)
    needed = ["problem", "equilibrium", "initial_potential", "steps", "weight", key]
    with_keys(claim, "the claim", needed)
    with_keys(proof, "the proof", [])
    play, potential = _Play(state), None
    if claim["initial_potential"] is not None:
        if sum(size for *_, size in game.players.values()) > MOST_PLAYERS_FOR_POTENTIAL:
            reject("shape", "the potential of so many players is not written out")
        potential = _rise(net, [(edge, 0, load) for edge, load in enumerate(state.loads) if load])
    require_keys(claim, initial_potential=potential)
    for step in as_list(claim["steps"], "steps"):
        potential = _replay(play, net, with_keys(step, "a step", _STEP_KEYS), potential)
    words = f"Each step listed ({len(claim['steps'])}) is a best response and lowers the potential."
    if claim[key] is None:
        require_keys(claim, equilibrium=None, weight=None)
        return words
    final = read_state(game, claim)
    require(_is_reached(play, final, net), "steps-arrive", "the steps end in another state")
    require_keys(claim, equilibrium=True)
    require_equilibrium(final, given)
    weight = require_weight(final, claim["weight"])
    return f"{words} The final state is an equilibrium of weight {show(weight)}."


def _is_reached(play: _Play, final: State, net: list[Fraction]) -> bool:
    """A final tree may differ from the paths reached, but only in edges that cost nothing."""
    players = play.game.players
    if final.tree is None:
        return all(final.path(player) == play.path(player) for player in players)
    if not play.paths:
        return final.loads == play.loads
    changed = (
        set(final.path(player)).symmetric_difference(play.path(player)) for player in players
    )
    return not any(net[edge] for edges in changed for edge in edges)
