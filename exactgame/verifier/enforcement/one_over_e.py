"""The claim of `enforce --method one-over-e`: subsidies p + q/e enforce the state.

Every condition on them is linear in 1/e. So they hold if they hold with a rational on each side
of 1/e in its place, and the proof names two such rationals.
"""

from fractions import Fraction
from typing import Any

from ..core.arithmetic import number, total
from ..core.claims import require_enforcing, require_weight
from ..core.equilibrium import require_equilibrium
from ..core.game import Subsidies
from ..core.limits import spend
from ..core.long_numbers import product, product_work
from ..core.notion import with_notion
from ..core.rules import require, show, with_keys
from ..core.state import State

_KEYS = ("problem", "status", "weight", "total", "subsidies")


def is_below_inverse_e(value: Fraction) -> bool:
    """1/e is within 1/k! of the sum of (-1)^j / j! up to k, and it equals no rational."""
    top, factorial, k = 1, 1, 0  # The sum up to k is top / k!.
    while True:
        gap = product(top, value.denominator) - product(value.numerator, factorial)
        if abs(gap) > value.denominator:  # The sum is more than 1/k! away from the value.
            return gap > 0
        spend(4 * k * product_work(factorial.bit_length(), 30))
        for _ in range(k + 1):
            k += 1
            top, factorial = top * k + (-1) ** k, factorial * k


def _pair(value: object) -> tuple[Fraction, Fraction]:
    parts = with_keys(value, "an amount", ["rational", "over_e"])
    return number(parts["rational"], "an amount"), number(parts["over_e"], "an amount")


@with_notion()
def verify_claim(state: State, given: Subsidies, claim: dict[str, Any], proof: object) -> str:
    game = state.game
    with_keys(claim, "the claim", [*_KEYS, "rational_total", "rational_subsidies"])
    require(claim["status"] == "feasible", "status", "these subsidies are only shown feasible")
    weight = require_weight(state, claim["weight"])
    ends = with_keys(proof, "the proof", ["below", "above"])
    below, above = number(ends["below"], "below"), number(ends["above"], "above")
    encloses = is_below_inverse_e(below) and not is_below_inverse_e(above)
    require(encloses, "enclosure", "1/e is not between {} and {}", below, above)

    amounts = {e: _pair(b) for e, b in game.edge_table(claim["subsidies"], "subsidies").items()}
    paid = total(p for p, _ in amounts.values()), total(q for _, q in amounts.values())
    require(paid == _pair(claim["total"]), "total", "the subsidies add up to {} + {}/e", *paid)
    require(paid == (Fraction(0), weight), "share", "the subsidies are not 1/e of the weight")
    for end in (below, above):
        subsidies = game.within_weights({edge: p + q * end for edge, (p, q) in amounts.items()})
        require_equilibrium(state, subsidies)

    rounded = {"total": claim["rational_total"], "subsidies": claim["rational_subsidies"]}
    require_enforcing(state, claim | rounded)
    cost = number(claim["rational_total"], "the rational total")
    require(cost <= weight * below, "rational-share", "the rational subsidies cost {}", cost)
    return (
        f"Subsidies of exactly 1/e of the state's weight, {show(weight)}, make it an equilibrium. "
        f"So do rational subsidies of {show(cost)}, which is no more."
    )
