"""Reliability branching: probe a variable until its effect is known, then trust the average."""

from collections import Counter
from statistics import fmean

from exactgame.lp.binary.inequalities import Inequality
from exactgame.lp.binary.knapsack_bounds import Pseudocosts, is_set
from exactgame.lp.binary.propagation import Decisions, Domain
from exactgame.lp.binary.relaxation import Relaxation

_RELIABLE = 6
_MEMORY = 32
_LOOKAHEAD = 10
_LEAST_RISE = 1e-6


class Brancher:
    """Learns how fast the relaxation's value rises as each variable is pushed to 0 and to 1."""

    def __init__(self, relaxation: Relaxation, pseudocosts: Pseudocosts) -> None:
        self._relaxation, self._seen = relaxation, pseudocosts
        self._probes: Counter[int] = Counter()
        self._branched: dict[Decisions, tuple[int, float, float]] = {}

    def observe(self, domain: Domain) -> None:
        """Learn from the solution of a node that has just been branched into."""
        branched = self._branched.get(domain.decisions[:-1])
        if branched and domain.decisions and self._relaxation.support:
            variable, x, value = branched
            side, rise = domain.fixed[variable], max(0, self._relaxation.value - value)
            self._learn(variable, side, rise / abs(side - x))

    def choose(self, domain: Domain, limit: int) -> Inequality | None:
        """The decision that promises most on both sides; None if nothing is fractional."""
        relaxation = self._relaxation
        point = {v: x for v, x in relaxation.support.items() if x < 1 and v not in domain.fixed}
        if not point:
            return None
        ceiling = min(limit, sum(relaxation.costs.values())) / relaxation.dearest
        room = max(_LEAST_RISE, ceiling - relaxation.value)
        best, top, misses = 0, -1.0, 0
        for variable in sorted(point, key=lambda v: -_score(self._predict(v, point[v]), room)):
            score = _score(self._rises(variable, point[variable], room), room)
            best, top, misses = (variable, score, 0) if score > top else (best, top, misses + 1)
            if misses == _LOOKAHEAD:
                break
        self._branched[domain.decisions] = best, point[best], relaxation.value
        return is_set(best)

    def _worth(self, variable: int) -> float:
        """The unit of its pseudocosts, in which they hold for every search nested in this one."""
        return max(_LEAST_RISE, self._relaxation.costs[variable] / self._relaxation.dearest)

    def _learn(self, variable: int, side: int, rate: float) -> None:
        self._seen.setdefault((variable, side), []).append(rate / self._worth(variable))

    def _predict(self, variable: int, x: float) -> tuple[float, float]:
        down, up = (fmean(self._seen.get((variable, side), [1])[-_MEMORY:]) for side in (0, 1))
        worth = self._worth(variable)
        return down * x * worth, up * (1 - x) * worth

    def _rises(self, variable: int, x: float, room: float) -> tuple[float, float]:
        if self._probes[variable] >= _RELIABLE:
            return self._predict(variable, x)
        self._probes[variable] += 1
        self._relaxation.clock.check()
        down, up = self._relaxation.probe(variable)
        self._learn(variable, 0, min(down, room) / x)
        self._learn(variable, 1, min(up, room) / (1 - x))
        return down, up


def _score(rises: tuple[float, float], room: float) -> float:
    down, up = (max(_LEAST_RISE, min(rise, room)) for rise in rises)
    return down * up
