"""The lower bound against coalitions: in each, some member must not gain, which makes cases."""

from fractions import Fraction
from itertools import chain
from typing import Any

from ..core.arithmetic import sum_ratios
from ..core.coalitions import rates_after, read_coalition
from ..core.cost_sharing import Rates, move_rates, times
from ..core.game import Edge
from ..core.limits import allow_pass, hold, release, spend
from ..core.rules import as_list, reject, require, with_keys
from ..core.state import State
from .dual_bound import least_term, read_multiplier, weighted_moves, weighted_sum

# What a case adds to those around it: a member does not gain, or an edge is paid for, or is not.
Premise = Rates | tuple[Edge, bool]


def has_cases(proof: object) -> bool:
    return isinstance(proof, dict) and "cases" in proof


def bound_by_cases(state: State, net: list[Fraction], proof: object, whole: bool) -> Fraction:
    """A total below which no subsidies on top of `net`, all-or-nothing if `whole`, are enough."""
    waiting: list[tuple[int, Premise]] = [(0, {})]  # Each with the number of premises around it.
    premises: list[Premise] = []
    bounds, held = [], 0
    for step in as_list(with_keys(proof, "the proof", ["cases"])["cases"], "the cases"):
        if not waiting:
            reject("shape", "a step comes after the last case is closed")
        depth, premise = waiting.pop()
        premises[depth:] = [premise]
        parts: list[Premise] = []
        match as_list(step, "a step"):
            case ["coalition", members]:
                parts += _member_rates(state, members)
            case ["edge", edge]:
                require(whole, "edge-whole", "a fractional subsidy may pay for part of an edge")
                parts += [(state.game.edge(edge), paid) for paid in (True, False)]
            case ["bound", multipliers, deviations]:
                bounds.append(_bound(state, net, premises[1:], multipliers, deviations))
            case _:
                reject("shape", "a step is malformed")
        hold(memory := 150 * sum(map(len, parts)))
        held += memory
        waiting += [(depth + 1, part) for part in reversed(parts)]
    release(held)
    require(not waiting, "members-covered", "the proof leaves {} of its cases open", len(waiting))
    return min(bounds)


def _member_rates(state: State, listed: object) -> list[Rates]:
    entries: list[Any] = as_list(listed, "a coalition")
    if any(len(as_list(entry, "a member")) != 3 for entry in entries):
        reject("shape", "a member must be [player, path, count]")
    members = read_coalition(state, entries)
    after = rates_after(state, members)
    return [move_rates(state, m.player, rates) for m, rates in zip(members, after, strict=True)]


def _bound(
    state: State, net: list[Fraction], premises: list[Premise], listed: object, deviations: object
) -> Fraction:
    """As in `dual_bound`, each edge adds the least of b + p * (w - b) that its premises allow."""
    spend(len(premises))
    members = [premise for premise in premises if isinstance(premise, dict)]
    fixed = dict(premise for premise in premises if isinstance(premise, tuple))
    rows = []
    for pair in as_list(listed, "the multipliers"):
        if len(as_list(pair, "a multiplier")) != 2 or type(pair[0]) is not int:
            reject("shape", "a multiplier must be [premise, number]")
        if not 0 <= pair[0] < len(members):
            reject("shape", "a case has no premise {}", pair[0])
        allow_pass()
        rows.append((members[pair[0]], read_multiplier(pair[1])))
    rates = weighted_sum(chain(rows, weighted_moves(state, deviations)))
    terms = [least_term(net[edge], p) for edge, p in rates.items() if edge not in fixed]
    for edge, paid in fixed.items():
        terms.append(
            times(net[edge].as_integer_ratio(), (1, 1) if paid else rates.get(edge, (0, 1)))
        )
    return sum_ratios(terms)
