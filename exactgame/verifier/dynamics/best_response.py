"""The claim of `dynamics`: each step is a best response, with these costs and potentials."""

from collections import defaultdict
from fractions import Fraction
from functools import cached_property, reduce
from itertools import pairwise
from typing import Any

from ..core.arithmetic import Amount, quick, sum_ratios, total
from ..core.claims import require_derived, require_weight, setting, state_key
from ..core.cost_sharing import cost_at, exchange, gain, player_cost, rates_along
from ..core.equilibrium import can_gain, has_path_below, require_equilibrium
from ..core.game import Subsidies
from ..core.limits import allow_pass, spend
from ..core.long_numbers import metered
from ..core.notion import with_notion
from ..core.rules import as_list, reject, require, show, with_keys
from ..core.state import Forest, State, read_state
from .detours import Detours

MOST_PLAYERS_FOR_POTENTIAL = 20_000
_STEP_KEYS = ("player", "count", "path", "cost", "better_cost", "potential")


class _MovingState(State):
    """A state that moves. `paths` holds the paths that differ from those of the start."""

    def __init__(self, start: State, net: list[Fraction]) -> None:
        super().__init__(start.game)
        self.start, self.loads, self.net = start, list(start.loads), net

    @cached_property
    def detours(self) -> Detours | None:
        return Detours.of(self, self.net)

    def can_gain(self, player: int) -> bool:
        return (self.detours.can_gain if self.detours else can_gain(self, self.net))(player)

    def path(self, player: int) -> list[int]:
        return self.paths[player] if player in self.paths else self.start.path(player)

    def shift(self, left: list[int], joined: list[int], count: int) -> None:
        for edges, change in ((left, -count), (joined, count)):
            for edge in edges:
                self.loads[edge] += change
        vars(self).pop("usage", None)
        if count and self.detours:
            self.detours.note_loads(left + joined)

    def changes(self) -> dict[int, list[int]]:
        allow_pass(len(self.paths))
        return {p: path for p, path in self.paths.items() if path != self.start.path(p)}


def _potential_change(net: list[Fraction], changes: list[tuple[int, int, int]]) -> Fraction:
    """The change of Rosenthal's potential as each edge goes from one load to another.

    An edge adds its net weight over k for each k up to its load; `from_load` collects these terms.
    """
    from_load: dict[int, Amount] = defaultdict(int)
    for edge, before, after in changes:
        from_load[before] += quick(net[edge])
        from_load[after] -= quick(net[edge])
    terms, weight = [], Fraction(0)
    for low, high in pairwise(sorted(from_load)):
        if weight := weight + from_load[low]:
            spend(high - low)
            terms.append(weight * sum_ratios([(1, k) for k in range(low + 1, high + 1)]))
    return total(terms)


def _replay(
    now: _MovingState, net: list[Fraction], step: dict[str, Any], potential: Fraction | None
) -> Fraction | None:
    """A best response of the first player of a group is one for each who follows her."""
    allow_pass(4)
    player = now.game.player(step["player"])
    path, count = now.game.path(player, step["path"]), now.game.players[player][2]
    left, joined = exchange(now, player, path)
    if now.game.shares_equally:  # Her two paths share most edges, so these are summed just once.
        cost = gain(now, net, now.path(player), [])
        better = metered(cost) - gain(now, net, left, joined)
    else:
        cost, better = player_cost(now, net, player), cost_at(net, rates_along(now, player, path))
    pays = cost > metered(better) * now.game.alpha
    require(pays, "step-pays", "a step from a cost of {} to {} gains too little", cost, better)
    beaten = not now.game.shares_equally and has_path_below(now, net, player, better)
    before = {edge: now.loads[edge] for edge in left + joined}
    now.paths[player] = path
    now.shift(left, joined, 1)
    beaten = beaten or (now.game.shares_equally and now.can_gain(player))
    require(not beaten, "step-best", "a step is no best response")
    now.shift(left, joined, count - 1)
    if potential is not None and count == 1:  # Then it falls by just her gain.
        potential -= metered(cost) - better
    elif potential is not None:
        changes = [(edge, load, now.loads[edge]) for edge, load in before.items()]
        potential += _potential_change(net, changes)
    costs = {"cost": cost, "better_cost": better}
    require_derived(step, count=Fraction(count), potential=potential, **costs)
    return potential


@with_notion("alpha")
def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    game, net, key = state.game, state.game.net_weights(given), state_key(state.game)
    needed = ["problem", "equilibrium", "initial_potential", "steps", "weight", key]
    with_keys(claim, "the claim", needed + ([] if game.is_plain else ["paths", "cycle_start"]))
    with_keys(proof, "the proof", [])
    now, potential = _MovingState(state, net), None
    if claim["initial_potential"] is not None:
        require(game.shares_equally, "potential-applies", "only equal shares have this potential")
        if sum(size for *_, size in game.players.values()) > MOST_PLAYERS_FOR_POTENTIAL:
            reject("shape", "the potential of so many players is not written out")
        allow_pass(4)
        potential = _potential_change(net, [(e, 0, n) for e, n in enumerate(state.loads) if n])
    require_derived(claim, initial_potential=potential)
    steps = as_list(claim["steps"], "steps")
    start, at_start = claim.get("cycle_start"), None
    if start is not None and (type(start) is not int or not 0 <= start < len(steps)):
        reject("shape", "a cycle cannot start after {} steps", start)
    for made, step in enumerate(steps):
        at_start = now.changes() if made == start else at_start
        potential = _replay(now, net, with_keys(step, "a step", _STEP_KEYS), potential)
    sentence = f"Each step listed ({len(steps)}) is a best response{setting(given)}"
    sentence += " and lowers the potential." if game.shares_equally else "."
    if claim[key] is None and claim.get("paths") is None:
        require_derived(claim, equilibrium=None if start is None else False, weight=None)
        if start is None:
            return sentence
        require(now.changes() == at_start, "cycle-closes", "the steps do not return to a state")
        return f"{sentence} The last {len(steps) - start} form a cycle."
    if not game.is_plain:
        weight = _require_final(now, given, claim)
        return f"{sentence} The final state is an equilibrium of weight {show(weight)}."
    final = read_state(game, claim)
    require(_is_reached(now, final, net), "steps-arrive", "the steps end in another state")
    used = all(now.loads[e] for e, load in enumerate(final.loads) if load and not net[e])
    require(used, "final-used", "the final tree has a free edge that nobody uses after the steps")
    require_derived(claim, equilibrium=True)
    require_equilibrium(final, given)
    weight = require_weight(final, claim["weight"])
    if final.loads != now.loads:
        within = "The paths reached hold a tree that gives everyone the same costs. It"
        return f"{sentence} {within} is an equilibrium of weight {show(weight)}."
    return f"{sentence} The final state is an equilibrium of weight {show(weight)}."


def _require_final(now: _MovingState, given: Subsidies, claim: dict[str, Any]) -> Fraction:
    """Unless a game is plain, its final state is just the paths reached, be they a tree or not."""
    paths = [now.path(player) for player in now.game.players]
    if claim.get("tree") is None:
        listed = [now.game.edge_list(path, "a path") for path in as_list(claim["paths"], "paths")]
    else:
        require_derived(claim, paths=None)
        listed = list(map(read_state(now.game, {"tree": claim["tree"]}).path, now.game.players))
    require(listed == paths, "steps-arrive", "the steps end in another state")
    require_derived(claim, equilibrium=True, cycle_start=None)
    require_equilibrium(now, given)
    return require_weight(now, claim["weight"])


def _is_reached(now: _MovingState, final: State, net: list[Fraction]) -> bool:
    """A final tree may differ from the paths reached, but only in edges that cost nothing."""
    players = now.game.players
    if final.tree is None or now.start.tree is None:
        return all(final.path(player) == now.path(player) for player in players)
    routes: dict[tuple[int, int], int] = {}

    def extend(route: int, edge: int) -> int:
        """A number for each sequence of edges from the root that cost something."""
        return routes.setdefault((route, edge), len(routes) + 1) if net[edge] else route

    def routes_in(tree: Forest) -> list[int]:
        route = [0] * len(tree.parent)
        for node in tree.order:
            route[node] = extend(route[tree.parent[node]], tree.parent_edge[node])
        return route

    reached = routes_in(now.start.tree)
    for player, path in now.paths.items():
        reached[player] = reduce(extend, reversed(path), 0)
    return reached == routes_in(final.tree)
