"""A proof by cases that covers every state, and the optimum that all such claims report."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ..core.arithmetic import number
from ..core.game import Game
from ..core.rules import as_list, reject, require, show, with_keys
from ..core.state import State, read_state
from ..enforcement.all_or_nothing import proved_whole_bound
from .deviation_cuts import least_need
from .lower_bounds import Floor, Floors
from .subproblem import Case
from .symmetry import Symmetry, read_symmetry

_LENGTH_OF_STEP = {
    "split": 3,
    "symmetry": 3,
    "orbit": 4,
    "floor": 2,
    "heavy": 2,
    "unstable": 2,
    "all-or-nothing": 2,
    "listed": 1,
}


@dataclass
class Goal:
    """Every state weighs `limit` or more, or `is_listed`, or needs a subsidy that `is_too_much`.

    That is judged from lower bounds on the weight and on the subsidy. `net` is what players share.
    """

    limit: Floor
    net: list[Fraction]
    trees: bool
    is_too_much: Callable[[Floor, Fraction], bool] = lambda floor, need: False
    is_listed: Callable[[State], bool] | None = None
    all_or_nothing: bool = False


def has_one_target(game: Game) -> bool:
    return len({target for _, target, _ in game.players.values()}) <= 1


def require_coverage(game: Game, goal: Goal, steps: object, known: Floor) -> None:
    """Each step splits or closes the case on top of a stack. `known` is a floor for all states."""
    if steps == [["heavy", []]] and known >= goal.limit:
        return
    floors, stack = Floors(game), [(Case(game, goal.trees), known)]
    symmetries: list[Symmetry] = []
    for step in as_list(steps, "the cases"):
        kind = step[0] if as_list(step, "a step") else None
        if not isinstance(kind, str) or _LENGTH_OF_STEP.get(kind) != len(step) or not stack:
            reject("shape", "a step is malformed, or comes after the last case is closed")
        if kind == "symmetry":
            reason = "a list must hold each state itself, not just an image of it"
            require(goal.is_listed is None, "symmetry-listed", reason)
            symmetries.append(read_symmetry(game, step[1], step[2]))
            continue
        case, floor = stack.pop()
        if kind in ("floor", "heavy"):
            floor = max(floor, floors.floor(case, step[1]))
        if kind in ("split", "orbit"):
            stack += [(half, floor) for half in _halves(case, step, symmetries)]
        elif kind == "floor":
            stack.append((case, floor))
        elif kind == "heavy":
            require(floor >= goal.limit, "case-heavy", "a case may weigh as little as {}", floor)
        else:
            _require_excluded(case, floor, goal, step)
    require(not stack, "cases-closed", "the proof leaves {} of its cases open", len(stack))


def _halves(case: Case, step: list[Any], symmetries: list[Symmetry]) -> list[Case]:
    """The states that avoid the player's next edge and its images, and those that take it."""
    player, edge = case.game.player(step[1]), case.game.edge(step[2])
    layer, tip = case.layer(player), case.tip(player)
    if edge not in layer.exits(tip):
        reject("shape", "a split names edge {}, which its player cannot take next", edge)
    shut = {(tip, edge)}
    for place in as_list(step[3], "an orbit") if step[0] == "orbit" else []:
        if type(place) is not int or not 0 <= place < len(symmetries):
            reject("shape", "there is no symmetry {}", place)
        symmetries[place].require_keeping(layer)
        shut.add(symmetries[place].image(tip, edge))
    others = {(tip, way) for way in layer.exits(tip) if way != edge}
    return [case.without(player, shut), case.without(player, others)]


def _require_excluded(case: Case, floor: Floor, goal: Goal, step: list[Any]) -> None:
    def is_unpaid(edge: int) -> bool:
        return goal.all_or_nothing and goal.is_too_much(floor, goal.net[edge])

    if step[0] == "unstable":
        need = least_need(case, goal.net, step[1], is_unpaid)
    elif (state := case.only_state()) is None:
        reject("shape", "a step about one state is applied to a case with open paths")
    elif step[0] == "listed":
        listed = goal.is_listed and goal.is_listed(state)
        require(listed, "case-listed", "a state is missing from the list")
        return
    else:
        reason = "an all-or-nothing bound says nothing of fractional subsidies"
        require(goal.all_or_nothing, "case-whole", reason)
        need = proved_whole_bound(state, step[1])
    reason = "a case is closed, but a subsidy of {} may be enough for it"
    require(goal.is_too_much(floor, need), "case-unstable", reason, need)


def state_key(game: Game) -> str:
    return "paths" if game.root is None else "tree"


def number_or_null(value: object, what: str) -> Fraction | None:
    return None if value is None else number(value, what)


def require_keys(claim: dict[str, Any], **derived: object) -> None:
    """The keys that merely restate what the rest of a claim implies."""
    for key, value in derived.items():
        given = number_or_null(claim[key], key) if isinstance(value, Fraction) else claim[key]
        same = given == value and type(given) is type(value)
        require(same, "derived-key", key + " must be {}, not {}", value, given)


def ratio_of(weight: Fraction | None, optimum: Fraction | None) -> Fraction | None:
    if weight is None or optimum is None or (weight and not optimum):
        return None
    return weight / optimum if optimum else Fraction(1)


def _as_steiner_tree(game: Game) -> Game:
    """If the players' pairs link all their ends, a state joins each end to the first."""
    if game.directed or has_one_target(game):
        return game
    partners: dict[int, list[int]] = defaultdict(list)
    for source, target, _ in game.players.values():
        if source != target:
            partners[source].append(target)
            partners[target].append(source)
    ends = list(partners)
    linked = ends[:1]
    for end in linked:
        linked += partners.pop(end, [])
    joining = {place: (end, ends[0], 1) for place, end in enumerate(ends)}
    return game if partners else replace(game, players=joining)


def verify_optimum(
    game: Game, claim: dict[str, Any], proof: object
) -> tuple[Fraction, Fraction | None, str]:
    """Check `optimum` and its bounds. Give the lower one, the optimum if it is known, and words."""
    parts = with_keys(proof, "the proof", ["lightest", "optimum", "cases"])
    if len(bounds := as_list(claim["optimum_bounds"], "optimum_bounds")) != 2:
        reject("shape", "optimum_bounds must be two numbers")
    lower, upper = (number(bound, "a bound on the optimum") for bound in bounds)
    lightest = read_state(game, with_keys(parts["lightest"], "a state", [state_key(game)]))
    reason = "the lightest state given weighs {}, not {}"
    require(lightest.weight() == upper, "optimum-attained", reason, lightest.weight(), upper)
    steiner = _as_steiner_tree(game)
    goal = Goal(lower, game.weights, has_one_target(steiner))
    require_coverage(steiner, goal, parts["optimum"], Fraction(0))
    optimum = lower if lower == upper else None
    require_keys(claim, optimum=optimum)
    return lower, optimum, f"The lightest state of all weighs {between(lower, upper)}."


def between(lower: Fraction, upper: Fraction | None) -> str:
    if upper is None:
        return f"at least {show(lower)}"
    return show(lower) if lower == upper else f"between {show(lower)} and {show(upper)}"
